"""What the solver returns. Stresses are over the nominal stress, and lengths over d."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from reportgen.fem.arrays import Indices, Reals


@dataclass(frozen=True)
class Refinement:
    """One mesh and its answer."""

    edges: int  # on the arc
    elements: int
    unknowns: int
    kt: float
    kt_mises: float


@dataclass(frozen=True)
class Concentration:
    """The settled factors, by the greatest principal stress and by von Mises, and the meshes that led to them."""

    kt: float
    kt_mises: float
    meshes: tuple[Refinement, ...]
    change: float  # of kt between the last two meshes: relative, without sign


@dataclass(frozen=True)
class Field:
    """The stress over the part that is modelled: y ≥ 0, and z ≥ 0 too for a groove or a hole.

    z runs along the bar from the root of the notch, and y across it from the centre line.
    """

    points: Reals  # (n, 2) as (z, y)
    triangles: Indices  # (m, 3), anticlockwise
    stress: Reals  # (n,) the greatest principal stress; in torsion, the shear stress
    outline: Reals  # (k, 2), anticlockwise; the first point is not repeated
    peak: tuple[float, float]
