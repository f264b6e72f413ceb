"""Curved six-node triangles over a profile."""

from dataclasses import dataclass, replace
from math import sqrt

import numpy as np
from scipy.spatial import ConvexHull
from skfem import MeshTri1, MeshTri2

from reportgen.fem.arrays import Indices, Points, Reals
from reportgen.fem.notch import Unsolvable
from reportgen.fem.profile import Boundary, Profile
from reportgen.fem.seeding import Seeding, pairs


@dataclass(frozen=True)
class Mesh:
    """The nodes are the vertices, with those of the outline first and in its order, and then the mid-side nodes."""

    elements: MeshTri2
    nodes: Points
    triangles: Indices  # (m, 3), anticlockwise
    boundary: dict[Boundary, Indices]  # the edges in the outline's order, each as (start, middle, end)
    arc_edges: int


def edge_shapes(at: Reals) -> Reals:
    """The shape functions of a three-node edge, for a coordinate from −1 at its start to 1 at its end."""
    return np.array([at * (at - 1) / 2, 1 - at**2, at * (at + 1) / 2])


def edge_slopes(at: Reals) -> Reals:
    return np.array([at - 0.5, -2 * at, at + 0.5])


def triangulate(profile: Profile, density: int) -> Mesh:
    seeding = Seeding(profile, density)
    stretches = [seeding.along(side) for side in profile.sides]
    outline = np.concatenate(stretches)
    sides = np.repeat(np.arange(len(stretches)), [len(stretch) for stretch in stretches])
    roles = np.array([side.role for side in profile.sides])[sides]
    notched = np.flatnonzero(roles == Boundary.NOTCHED)
    vertices = np.concatenate([outline, seeding.within(outline, outline[notched[0] : notched[-1] + 2])])
    triangles = _delaunay(vertices - profile.root)
    triangles = triangles[profile.covers(vertices[triangles].mean(axis=1))]
    elements = MeshTri2.from_mesh(MeshTri1(pairs(vertices).T.copy(), triangles.T.copy()))

    edges = _outline_edges(elements, len(outline))
    middles = edges[sides == profile.sides.index(profile.arc), 1]
    nodes = elements.doflocs[0] + 1j * elements.doflocs[1]
    nodes[middles] = profile.arc.at(profile.arc.nearest(nodes[middles]))
    curved = replace(elements, doflocs=pairs(nodes).T.copy())
    return Mesh(curved, nodes, triangles, {role: edges[roles == role] for role in Boundary}, len(middles))


def _delaunay(points: Points) -> Indices:
    """Anticlockwise triangles, as the convex hull of the points' stereographic image.

    The usual lift to a paraboloid squares the ratio of the bar to the finest element, and loses a sharp
    notch in round-off. A sphere whose size lies between the two resolves both.
    """
    distances = np.sort(np.abs(points))
    # A far frame keeps the outline's straight runs off the rim of the triangulation, where they make slivers.
    frame = 10 * distances[-1] * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])
    plane = np.concatenate([points, frame]) / sqrt(distances[1] * distances[-1])
    square = np.abs(plane) ** 2
    sphere = np.column_stack([2 * pairs(plane), square - 1]) / (square + 1)[:, None]
    triangles = ConvexHull(sphere).simplices
    triangles = triangles[(triangles < len(points)).all(axis=1)]
    first, second, third = points[triangles.T]
    is_clockwise = ((third - first) / (second - first)).imag < 0
    return np.asarray(np.where(is_clockwise[:, None], triangles[:, ::-1], triangles))


def _outline_edges(elements: MeshTri2, count: int) -> Indices:
    """The boundary's edges as (start, middle, end), once it is certain that they are the outline and no more."""
    facets = elements.boundary_facets()
    low, high = np.sort(elements.facets[:, facets], axis=0)
    order = np.argsort(np.where(high == low + 1, low, high))
    start = np.arange(count)
    end = np.roll(start, -1)
    if not np.array_equal([low[order], high[order]], np.sort([start, end], axis=0)):
        raise Unsolvable("unsettled", "the mesh does not follow the outline")
    return np.column_stack([start, elements.nvertices + facets[order], end])
