"""The two-dimensional forms of linear elasticity, one for each shape and load.

Young's modulus is 1, and in torsion so is the shear modulus: Kt depends on neither.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.fem.arrays import Reals
from reportgen.fem.notch import Load, Shape

POISSON = 0.3

# The unknowns at a node. Round bending has u_z = W cos θ, u_y = U cos θ and u_θ = (S − U) sin θ, so that
# the axis needs only W = S = 0. Torsion has the angle of twist u_θ/y alone, in the place of W.
W, U, S = range(3)

# Given the shape functions, their derivatives by z and by y, and y: what each unknown adds to each strain.
Strains = Sequence[dict[int, Reals]]
Kinematics = Callable[[Reals, Reals, Reals, Reals], Strains]


@dataclass(frozen=True)
class Formulation:
    """Strains and stresses come in the order zz, yy, zy, θθ, yθ, zθ; torsion has only the last two."""

    unknowns: int
    strains: Kinematics
    moduli: Reals
    zero_on_axis: tuple[int, ...]


def _plane(n: Reals, n_z: Reals, n_y: Reals, y: Reals) -> Strains:
    return {W: n_z}, {U: n_y}, {W: n_y, U: n_z}


def _axisymmetric(n: Reals, n_z: Reals, n_y: Reals, y: Reals) -> Strains:
    return *_plane(n, n_z, n_y, y), {U: n / y}


def _first_harmonic(n: Reals, n_z: Reals, n_y: Reals, y: Reals) -> Strains:
    return *_plane(n, n_z, n_y, y), {S: n / y}, {U: -n_y, S: n_y - n / y}, {W: -n / y, U: -n_z, S: n_z}


def _twist(n: Reals, n_z: Reals, n_y: Reals, y: Reals) -> Strains:
    return {W: y * n_y}, {W: y * n_z}


def _hooke(lame: float, strains: int) -> Reals:
    is_normal = np.array([1, 1, 0, 1, 0, 0])[:strains]
    return np.asarray(lame * np.outer(is_normal, is_normal) + np.diag(1 + is_normal) / (2 * (1 + POISSON)))


_LAME = POISSON / ((1 + POISSON) * (1 - 2 * POISSON))
_PLANE_STRESS = _hooke(POISSON / (1 - POISSON**2), 3)

FORMULATIONS: dict[tuple[Shape, Load], Formulation] = {
    ("flat", "axial"): Formulation(2, _plane, _PLANE_STRESS, (U,)),
    ("flat", "bending"): Formulation(2, _plane, _PLANE_STRESS, (W,)),
    ("round", "axial"): Formulation(2, _axisymmetric, _hooke(_LAME, 4), (U,)),
    ("round", "bending"): Formulation(3, _first_harmonic, _hooke(_LAME, 6), (W, S)),
    ("round", "torsion"): Formulation(1, _twist, np.eye(2), ()),
}
