"""A panel's place on the page: it maps values to points, and cuts off what falls outside."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf, isfinite, log10

from reportgen.document.charts.chart import Axis, Point

_FAR_BELOW = -1000  # where zero lies on a logarithmic axis, in decades


def _share(axis: Axis, value: float) -> float:
    """0 at the axis's low end, and 1 at its high end."""
    low, high = axis.low, axis.high
    if axis.scale == "log":
        low, high, value = (_FAR_BELOW if each <= 0 else log10(each) for each in (low, high, value))
    return (value - low) / (high - low) if high != low else 0.5


@dataclass(frozen=True)
class Frame:
    x: Axis
    y: Axis
    left: float
    bottom: float
    width: float
    height: float

    def place(self, point: Point) -> Point:
        x, y = float(point[0]), float(point[1])
        return self.left + self.width * _share(self.x, x), self.bottom + self.height * _share(self.y, y)

    def points(self, points: Iterable[Point]) -> list[Point]:
        """The points that fall inside."""
        placed = map(self.place, points)
        return [point for point in placed if all(_depth(point, edge) >= 0 for edge in self._edges(1))]

    def lines(self, points: Iterable[Point]) -> list[list[Point]]:
        """The stretches inside. A point that is not finite leaves a gap."""
        edges = self._edges(0.01)
        stretches: list[list[Point]] = []
        for ends in pairwise(map(self.place, points)):
            if segment := _clipped_segment(*ends, edges):
                if stretches and stretches[-1][-1] == segment[0]:
                    stretches[-1].append(segment[1])
                else:
                    stretches.append(list(segment))
        return stretches

    def polygon(self, points: Iterable[Point]) -> list[Point]:
        """The part inside, by Sutherland and Hodgman's method."""
        corners = [point for point in map(self.place, points) if all(map(isfinite, point))]
        for edge in self._edges(0):
            kept = []
            for start, end in pairwise(corners[-1:] + corners):
                if (_depth(start, edge) >= 0) != (_depth(end, edge) >= 0):
                    kept.append(_crossing(start, end, edge))
                if _depth(end, edge) >= 0:
                    kept.append(end)
            corners = kept
        return corners

    def _edges(self, margin: float) -> list[_Edge]:
        right, top = self.left + self.width, self.bottom + self.height
        return [
            (0, self.left - margin, 1),
            (0, right + margin, -1),
            (1, self.bottom - margin, 1),
            (1, top + margin, -1),
        ]


_Edge = tuple[int, float, int]  # the coordinate that it bounds, its value, and the direction of the inside


def _depth(point: Point, edge: _Edge) -> float:
    """How far inside the edge the point lies. It is negative outside."""
    coordinate, bound, inwards = edge
    return (point[coordinate] - bound) * inwards if isfinite(point[coordinate]) else -inf


def _crossing(start: Point, end: Point, edge: _Edge) -> Point:
    if abs(_depth(start, edge)) > abs(_depth(end, edge)):  # from the nearer end, which keeps its digits
        start, end = end, start
    share = _depth(start, edge) / (_depth(start, edge) - _depth(end, edge))
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _clipped_segment(start: Point, end: Point, edges: Sequence[_Edge]) -> tuple[Point, Point] | None:
    if not all(map(isfinite, (*start, *end))):
        return None
    for edge in edges:
        starts_outside = _depth(start, edge) < 0
        ends_outside = _depth(end, edge) < 0
        if starts_outside and ends_outside:
            return None
        if starts_outside:
            start = _crossing(start, end, edge)
        elif ends_outside:
            end = _crossing(start, end, edge)
    return start, end
