"""The outline of a shaft: its segments, bores, fillets, grooves and keyseats."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

from reportgen.analysis.outcome import Outcome
from reportgen.disciplines.fatigue.discipline import parts_of
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.shaft.figures.axis_labels import START
from reportgen.disciplines.shaft.layout import ShaftLayout
from reportgen.document.sketching import drafting
from reportgen.document.sketching.page import Point, SketchPage, arc, mirrored, rectangle


@dataclass(frozen=True)
class DrawnSegment:
    left: float  # on the sheet
    right: float
    diameter: float  # in mm
    bore: float
    fillet: float


class Body:
    """Its centre line is at y = 0."""

    def __init__(
        self, outcome: Outcome, layout: ShaftLayout, along: float, across: float, start: float = START
    ) -> None:
        self._outcome, self._along, self._across = outcome, along, across
        self._layout, self._start = layout, start
        self._end = self.at(layout.ends[-1])

        def size(name: str) -> float:
            return outcome.value(layout.scope.id(name)) if layout.scope.find(name) else 0.0

        self.segments = [
            DrawnSegment(self.at(start), self.at(end), size(f"d{k}"), size(f"di{k}"), size(f"r{k}"))
            for k, (start, end) in enumerate(pairwise([0.0, *layout.ends]), 1)
        ]
        self.half = max(map(self._half, self.segments))

    def at(self, x: float) -> float:
        return self._start + x * self._along

    def half_at(self, x: float) -> float:
        """At a shoulder, the larger."""
        return max(map(self._half, self._touching(x)))

    def draw(self, canvas: SketchPage) -> None:
        top = self._profile()
        for part in parts_of(self._outcome).values():
            if part.has("x") and part.notch in ("groove", "ring-groove", "v-notch"):
                top = self._with_groove(canvas, top, part)
            elif part.has("x") and part.notch in ("keyseat", "sled-keyseat"):
                self._keyseat(canvas, part)
            elif part.has("x") and part.notch in ("press-fit", "spline"):
                self._seat(canvas, part)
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
                radius, room = after.fillet * self._across, (small.right - small.left) / 2
                radius = min(radius, room if room <= step else (room**2 + step**2) / (2 * step))
                root = (after.left - side * drafting.reach(radius, step), -self._half(small))
                top += drafting.flank(root, radius, step, side)[::side]
        return [*top, (self._end, -self._half(self.segments[-1]))]

    def _with_groove(self, canvas: SketchPage, top: list[Point], part: Part) -> list[Point]:
        def size(name: str) -> float:
            return self._outcome.value(part.scope.id(name))

        x = self.at(size("x"))
        half = min(map(self._half, self._touching(x)))
        depth = min(2.5, half / 2)
        radius = 1.5
        if part.notch == "ring-groove":
            notch = rectangle(x - 2, depth - half, x + 2, -half)
            notch = [notch[3], *notch[:3]]
        elif part.notch == "v-notch":
            notch = [(x - depth, -half), (x, depth - half), (x + depth, -half)]
        else:
            depth = max(depth / 2, half - size("d") * self._across / 2)
            radius = max(radius, size("r") * self._across)
            notch = drafting.groove((x, depth - half), radius, depth)
        notch = [(min(max(along, self._start), self._end), y) for along, y in notch]
        (left, _), (right, _) = notch[0], notch[-1]
        canvas.draw("thin", *([(edge, -half), (edge, half)] for edge in (left, right)))
        return [*(point for point in top if point[0] < left), *notch, *(point for point in top if point[0] > right)]

    def _seat(self, canvas: SketchPage, part: Part) -> None:
        """A hub or a spline, at a usual length: the case gives none."""
        x = self.at(self._outcome.value(part.scope.id("x")))
        segment = min(self._touching(x), key=self._half)
        half = self._half(segment)
        left = max(x - half, segment.left)
        right = min(x + half, segment.right)
        if part.notch == "spline":
            canvas.draw(
                "thin", *([(left, y), (right, y)] for y in (-0.75 * half, -0.3 * half, 0.3 * half, 0.75 * half))
            )
            canvas.draw("thin", *([(end, -half), (end, half)] for end in (left, right)))
            return
        wall = rectangle(left, half, right, half + 4)
        for side in (wall, mirrored(wall)):
            drafting.hatch(canvas, side, pitch=3)
            canvas.draw("outline", side)

    def _keyseat(self, canvas: SketchPage, part: Part) -> None:
        """Seen from above, at a usual width. It has its key's length, or else a usual one."""
        position = self._outcome.value(part.scope.id("x"))
        x = self.at(position)
        segment = min(self._touching(x), key=self._half)
        width = max(0.27 * self._half(segment), 2.0)
        run = max(0.0, min(4 * width, (segment.right - segment.left) / 2 - width - 2))
        x = min(max(x, segment.left + run + width), segment.right - run - width)
        layout = self._layout
        for k, (load, action) in enumerate(zip(layout.shaft.loads, layout.loads, strict=True), 1):
            if load.key and layout.coincide(action.x, position):
                x = self.at(position)
                run = max(0.0, self._outcome.value(layout.scope.id(f"key_length{k}")) * self._along / 2 - width)
        if part.notch == "keyseat":
            slot = [*arc((x - run, 0), width, 90, 270), *arc((x + run, 0), width, -90, 90), (x - run, -width)]
        else:
            slot = rectangle(x - run - width, -width, x + run + width, width)
        canvas.draw("outline", slot)
