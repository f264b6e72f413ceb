"""The outline of a shaft: its segments, bores, fillets, grooves and keyseats."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from math import ceil

from reportgen.analysis.outcome import Outcome
from reportgen.disciplines.fatigue.discipline import parts_of
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.shaft.layout import ShaftLayout
from reportgen.document.sketching import drafting
from reportgen.document.sketching.page import Point, SketchPage, arc, mirrored, rectangle

_LEAST_DIAMETER, _GREATEST_DIAMETER = 20.0, 132.0  # of the largest segment, on the page


@dataclass(frozen=True)
class DrawnSegment:
    left: float  # on the page
    right: float
    diameter: float  # in mm
    bore: float
    fillet: float


def checked_points(outcome: Outcome) -> list[tuple[Part, float]]:
    """The sections that lie on the shaft, each with its position."""
    return [(part, outcome.value(part.scope.id("x"))) for part in parts_of(outcome).values() if part.has("x")]


class Body:
    """The shaft drawn from `start` to `end` on the page, with its centre line at y = 0.

    Its diameters are enlarged or reduced by a whole factor where it would be too slender or too stout.
    """

    def __init__(self, outcome: Outcome, layout: ShaftLayout, start: float, end: float) -> None:
        self._outcome = outcome
        self._layout = layout
        self._along = (end - start) / layout.length
        largest = self._along * max(map(outcome.value, layout.diameter_ids))
        self.enlargement = ceil(_LEAST_DIAMETER / largest)
        self.reduction = ceil(largest / _GREATEST_DIAMETER)
        self._across = self._along * self.enlargement / self.reduction
        self._start = start
        self._end = self.at(layout.length)

        def size(name: str) -> float:
            return outcome.value(layout.scope.id(name)) if layout.scope.find(name) else 0.0

        self.segments = [
            DrawnSegment(self.at(left), self.at(right), size(f"d{k}"), size(f"di{k}"), size(f"r{k}"))
            for k, (left, right) in enumerate(layout.segment_bounds, 1)
        ]
        self.half = max(map(self._half, self.segments))  # the greatest radius, on the page

    def at(self, x: float) -> float:
        return self._start + x * self._along

    def half_at(self, x: float) -> float:
        """Half the diameter at `x`. At a shoulder it is the larger."""
        return max(map(self._half, self._touching(x)))

    def draw(self, canvas: SketchPage) -> None:
        top = self._profile()
        for part, position in checked_points(self._outcome):
            if part.notch in ("groove", "ring-groove", "v-notch"):
                top = self._with_groove(canvas, top, part, self.at(position))
            elif part.notch in ("keyseat", "sled-keyseat"):
                self._draw_keyseat(canvas, part, position)
            elif part.notch in ("press-fit", "spline"):
                self._draw_seat(canvas, part, self.at(position))
        outline = [*top, *reversed(mirrored(top)), top[0]]
        canvas.draw("body", outline)
        canvas.draw("outline", outline)
        canvas.draw("centre", [(self._start - 7, 0), (self._end + 7, 0)])
        for before, after in pairwise(self.segments):
            x = after.left
            half = self.half_at(after.left)
            if before.diameter != after.diameter:
                canvas.draw("outline", [(x, -half), (x, half)])
            wall = [(x, before.bore * self._across / 2), (x, after.bore * self._across / 2)]
            if before.bore != after.bore:
                canvas.draw("hidden", wall, mirrored(wall))
        for segment in self.segments:
            if y := segment.bore * self._across / 2:
                canvas.draw("hidden", *([(segment.left, side), (segment.right, side)] for side in (-y, y)))

    def _half(self, segment: DrawnSegment) -> float:
        return max(segment.diameter * self._across / 2, 1.5)

    def _touching(self, x: float) -> list[DrawnSegment]:
        return [segment for segment in self.segments if segment.left - 0.01 <= x <= segment.right + 0.01]

    def _profile(self) -> list[Point]:
        top = [(self._start, -self._half(self.segments[0]))]
        for before, after in pairwise(self.segments):
            small, side = (before, 1) if before.diameter < after.diameter else (after, -1)
            step = abs(self._half(before) - self._half(after))
            if step > 0.01 and after.fillet:
                # A fillet may not run past the middle of its segment, where another may begin.
                room = (small.right - small.left) / 2
                greatest = room if room <= step else (room**2 + step**2) / (2 * step)
                radius = min(after.fillet * self._across, greatest)
                root = (after.left - side * drafting.reach(radius, step), -self._half(small))
                top += drafting.flank(root, radius, step, side)[::side]
        return [*top, (self._end, -self._half(self.segments[-1]))]

    def _with_groove(self, canvas: SketchPage, top: list[Point], part: Part, x: float) -> list[Point]:
        half = min(map(self._half, self._touching(x)))
        depth = min(2.5, half / 2)
        radius = 1.5
        if part.notch == "ring-groove":
            notch = rectangle(x - 2, depth - half, x + 2, -half)
            notch = [notch[3], *notch[:3]]
        elif part.notch == "v-notch":
            notch = [(x - depth, -half), (x, depth - half), (x + depth, -half)]
        else:
            depth = max(depth / 2, half - part.scope.quantity("d").value * self._across / 2)
            radius = max(radius, part.scope.quantity("r").value * self._across)
            notch = drafting.groove((x, depth - half), radius, depth)
        notch = [(min(max(along, self._start), self._end), y) for along, y in notch]
        left, right = notch[0][0], notch[-1][0]
        canvas.draw("thin", *([(edge, -half), (edge, half)] for edge in (left, right)))
        return [*(point for point in top if point[0] < left), *notch, *(point for point in top if point[0] > right)]

    def _draw_seat(self, canvas: SketchPage, part: Part, x: float) -> None:
        """A hub or a spline, at a usual length: the case gives none."""
        segment = min(self._touching(x), key=self._half)
        half = self._half(segment)
        left, right = max(x - half, segment.left), min(x + half, segment.right)
        if part.notch == "spline":
            teeth = (-0.75 * half, -0.3 * half, 0.3 * half, 0.75 * half)
            canvas.draw("thin", *([(left, y), (right, y)] for y in teeth))
            canvas.draw("thin", *([(end, -half), (end, half)] for end in (left, right)))
            return
        wall = rectangle(left, half, right, half + 4)
        for side in (wall, mirrored(wall)):
            drafting.hatch(canvas, side, pitch=3)
            canvas.draw("outline", side)

    def _draw_keyseat(self, canvas: SketchPage, part: Part, position: float) -> None:
        """Seen from above, at a usual width. It has its key's length, or else a usual one."""
        x = self.at(position)
        segment = min(self._touching(x), key=self._half)
        width = max(0.27 * self._half(segment), 2.0)
        run = max(0.0, min(4 * width, (segment.right - segment.left) / 2 - width - 2))
        x = min(max(x, segment.left + run + width), segment.right - run - width)
        for k, load, action in self._layout.numbered_loads:
            if load.key and self._layout.coincide(action.x, position):
                x = self.at(position)
                run = max(0.0, self._outcome.value(f"shaft.key_length{k}") * self._along / 2 - width)
        if part.notch == "keyseat":
            slot = [*arc((x - run, 0), width, 90, 270), *arc((x + run, 0), width, -90, 90), (x - run, -width)]
        else:
            slot = rectangle(x - run - width, -width, x + run + width, width)
        canvas.draw("outline", slot)
