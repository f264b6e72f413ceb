"""Where the vertices of a mesh go: close together at the notch, and ever further apart away from it."""

from dataclasses import dataclass
from math import ceil, log2, sqrt

import numpy as np
from scipy.spatial import KDTree

from reportgen.fem.arrays import Points, Reals
from reportgen.fem.profile import Arc, Line, Profile

GROWTH = 5.0  # of the element size with distance, times the density
ROOT_WALLS = 2.0  # the size at the root, in net walls, times the density; it governs when the arc is long
LOCAL_WALLS = 32.0  # the greatest size, in local walls, times the density; it governs along a thin tube
CLEARANCE = 0.6  # between an inner vertex and the outline, in element sizes


@dataclass(frozen=True)
class Seeding:
    """Every size is inversely proportional to the density, so no part of the error escapes refinement."""

    profile: Profile
    density: int  # the least number of edges on the arc

    def size(self, points: Points) -> Reals:
        profile, arc = self.profile, self.profile.arc
        bottom, top = profile.span(points.real)
        by_arc = arc.length + GROWTH * np.abs(points - arc.at(arc.nearest(points)))
        by_root = ROOT_WALLS * (profile.net[1] - profile.net[0]) + GROWTH * np.abs(points - profile.root)
        return np.asarray(np.minimum(np.minimum(by_arc, by_root), LOCAL_WALLS * (top - bottom)) / self.density)

    def along(self, side: Line | Arc) -> Points:
        """Vertices from the start of a side up to its end, which is left to the next side."""
        # Sizes span seven decades, so the samples that count them crowd towards the root as well.
        offsets = np.geomspace(1e-9, 1, 200)
        focus = side.nearest(np.array([self.profile.root]))
        samples = np.unique(np.clip(np.concatenate([focus - offsets, focus + offsets]), 0, 1))
        steps = side.length * np.diff(samples) / self.size(side.at((samples[1:] + samples[:-1]) / 2))
        count = np.concatenate([[0], np.cumsum(steps)])
        edges = max(1, round(count[-1]))
        return side.at(np.interp(np.linspace(0, count[-1], edges, endpoint=False), count, samples))

    def within(self, outline: Points) -> Points:
        """The centres of a quadtree's leaves, but for those that would crowd the outline."""
        profile = self.profile
        finest = float(self.size(np.array([profile.root]))[0])
        reach = finest * 2.0 ** ceil(log2((profile.ends[1] - profile.ends[0]) / finest))
        cells, leaves = np.array([profile.root]), []
        while cells.size:
            is_leaf = 2 * reach <= sqrt(2) * self.size(cells)
            leaves.append(cells[is_leaf])
            reach /= 2
            cells = (cells[~is_leaf, None] + reach * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])).ravel()
            cells = cells[profile.covers(cells, reach)]
        centres = np.concatenate(leaves)
        centres = centres[profile.covers(centres)]
        fence = np.concatenate([outline, (outline + np.roll(outline, -1)) / 2])
        distance, _ = KDTree(pairs(fence)).query(pairs(centres))
        return np.asarray(centres[distance > CLEARANCE * self.size(centres)])


def pairs(points: Points) -> Reals:
    """Points as rows of (z, y)."""
    return np.column_stack([points.real, points.imag])
