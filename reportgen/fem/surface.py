"""Stress on the free surfaces, where it peaks.

A free surface has no traction, so its stress follows from its own stretching. That converges faster than
the stress in the elements beside it, most of all at the two Gauss points of each edge.
"""

from dataclasses import dataclass
from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from reportgen.fem.arrays import Indices, Reals
from reportgen.fem.elasticity import POISSON, S, U, W
from reportgen.fem.mesh import edge_shapes, edge_slopes
from reportgen.fem.profile import Boundary
from reportgen.fem.solver import StressSolution

GAUSS_POINTS = np.array([-1, 1]) / sqrt(3)
NEIGHBOURS = 3  # the samples to each side of a peak that its cubic is fitted to


class Peak(NamedTuple):
    stress: float
    distance: float  # along the surface


@dataclass(frozen=True)
class Surface:
    vertices: Indices
    stations: Reals  # the distance along the surface of each vertex
    samples: Reals  # and of each Gauss point, where the stresses are
    principal: Reals
    mises: Reals

    def peak(self, stress: Reals) -> Peak:
        # Each surface ends on a plane of symmetry or where the stress is uniform, so it can be mirrored there.
        length = self.stations[-1]
        distances = np.concatenate([-self.samples[::-1], self.samples, 2 * length - self.samples[::-1]])
        mirrored = np.concatenate([stress[::-1], stress, stress[::-1]])
        greatest = len(stress) + int(np.argmax(stress))
        after = greatest + int(mirrored[greatest + 1] > mirrored[greatest - 1])
        window = slice(after - NEIGHBOURS, after + NEIGHBOURS)
        cubic = Polynomial.fit(distances[window], mirrored[window], 3)
        trials = np.linspace(distances[greatest - 1], distances[greatest + 1], 201)
        fitted = cubic(trials)
        return Peak(float(fitted.max()), float(trials[fitted.argmax()]))


def surfaces(solution: StressSolution) -> list[Surface]:
    """The notched surface and the one that faces it: in a thin tube the bore can govern."""
    chains = (solution.mesh.boundary[role] for role in (Boundary.NOTCHED, Boundary.OPPOSITE))
    return [_surface(solution, edges) for edges in chains if len(edges)]


def _surface(solution: StressSolution, edges: Indices) -> Surface:
    nodes = solution.mesh.nodes[edges]
    lengths = np.abs(np.diff(nodes)).sum(axis=1)
    stations = np.concatenate([[0], np.cumsum(lengths)])
    samples = stations[:-1, None] + lengths[:, None] * (1 + GAUSS_POINTS) / 2
    principal, mises = _stresses(solution, edges)
    return Surface(np.append(edges[:, 0], edges[-1, 2]), stations, samples.ravel(), principal.ravel(), mises.ravel())


def _stresses(solution: StressSolution, edges: Indices) -> tuple[Reals, Reals]:
    """The greatest principal and the von Mises stress, each over its own nominal value."""
    notch = solution.notch
    nodes = solution.mesh.nodes[edges]
    moved = solution.displacements[edges]
    y = nodes.imag @ edge_shapes(GAUSS_POINTS)
    tangent = nodes @ edge_slopes(GAUSS_POINTS)
    if notch.load == "torsion":
        shear = y * np.abs(moved[..., W] @ edge_slopes(GAUSS_POINTS) / tangent)
        return shear, shear
    stretch = ((moved[..., W] + 1j * moved[..., U]) @ edge_slopes(GAUSS_POINTS) / tangent).real
    if notch.shape == "flat":
        return stretch, np.abs(stretch)
    hoop_stretch = moved[..., S if notch.load == "bending" else U] @ edge_shapes(GAUSS_POINTS) / y
    meridian = (stretch + POISSON * hoop_stretch) / (1 - POISSON**2)
    hoop = (hoop_stretch + POISSON * stretch) / (1 - POISSON**2)
    return np.maximum(meridian, hoop), np.sqrt(meridian**2 - meridian * hoop + hoop**2)
