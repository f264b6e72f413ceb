"""Where the vertices of a mesh go: close together at the notch, and ever further apart away from it."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, log2, sqrt

import numpy as np
from scipy.spatial import KDTree

from reportgen.fem.arrays import Points, Reals
from reportgen.fem.profile import Arc, Line, Profile

GROWTH = 5.0  # of the element size with distance, times the density
ROOT_WALLS = 2.0  # the size at the root, in net walls, times the density; it governs when the arc is long
LOCAL_WALLS = 32.0  # the greatest size, in local walls, times the density; it governs along a thin tube
ROWS = 3  # of regular triangles under the notched surface
CLEARANCE = 0.6  # between an inner vertex and those placed before it, in element sizes


@dataclass(frozen=True)
class Seeding:
    """Every size is inversely proportional to the density, so no part of the error escapes refinement."""

    profile: Profile
    density: int  # the least number of edges on the arc

    def size(self, points: Points) -> Reals:
        profile = self.profile
        bottom, top = profile.span(points.real)
        by_arc = profile.arc.length + GROWTH * np.abs(points - profile.arc.at(profile.arc.nearest(points)))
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

    def within(self, outline: Points, surface: Points) -> Points:
        """Regular rows under the notched surface, and a quadtree's centres beyond them."""
        taken = np.concatenate([outline, (outline + np.roll(outline, -1)) / 2])
        outline_count = len(taken)
        for candidates in (*self._rows(surface), self._centres()):
            candidates = candidates[self.profile.covers(candidates)]
            distance, _ = KDTree(pairs(taken)).query(pairs(candidates))
            taken = np.concatenate([taken, candidates[distance > CLEARANCE * self.size(candidates)]])
        return taken[outline_count:]

    def _rows(self, row: Points) -> Iterator[Points]:
        """The apexes of equilateral triangles, row upon row. Irregular ones would scatter the surface stress."""
        for _ in range(ROWS):
            row = row[:-1] + np.diff(row) * complex(0.5, sqrt(3) / 2)
            yield row

    def _centres(self) -> Points:
        """The centres of the leaves of a quadtree that is split until its cells are of the local size."""
        profile = self.profile
        finest = float(self.size(np.array([profile.root]))[0])
        reach = finest * 2.0 ** ceil(log2((profile.ends[1] - profile.ends[0]) / finest))
        cells = np.array([profile.root])
        leaves = []
        while cells.size:
            is_leaf = 2 * reach <= sqrt(2) * self.size(cells)
            leaves.append(cells[is_leaf])
            reach /= 2
            cells = (cells[~is_leaf, None] + reach * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])).ravel()
            cells = cells[profile.covers(cells, reach)]
        return np.concatenate(leaves)


def pairs(points: Points) -> Reals:
    """Points as rows of (z, y)."""
    return np.column_stack([points.real, points.imag])
