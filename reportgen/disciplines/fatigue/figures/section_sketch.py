"""The dimensioned sketch of one section: a side view between its loads, and the cross-section beside it."""

from __future__ import annotations

from collections.abc import Mapping
from math import pi, sin, sqrt

from reportgen.analysis.outcome import Outcome
from reportgen.disciplines.fatigue.figures.cross_section import draw_cross_section
from reportgen.disciplines.fatigue.figures.proportions import Proportions, proportions
from reportgen.disciplines.fatigue.geometry import ESTIMATED_NOTCHES
from reportgen.disciplines.fatigue.section_setup import LETTERS, Part, stress_name
from reportgen.disciplines.fatigue.tested_notches import TESTED_NOTCHES
from reportgen.document.edition import Edition
from reportgen.document.sketching import drafting
from reportgen.document.sketching.measured_text import NORMAL, Label, plain, symbol
from reportgen.document.sketching.page import ACCENT, Point, SketchPage, arc, mirrored, rectangle
from reportgen.messages import Message

_SYMBOLS = {"d": "d", "D": "D", "r": "r", "di": "d|i", "w": "w", "t": "t", "dh": "d|h"}
_LEFT = 98.0
_CUT = 228.0
_RIGHT = 358.0
_RING_DEPTH = 4.0
_RING_HALF_WIDTH = 4.0
_SEAT_HALF_LENGTH = 42.0
_HUB_WALL = 11.0


def sketch_section(outcome: Outcome, part: Part, edition: Edition, *, cropped: bool = False) -> tuple[str, Message]:
    """The SVG and its caption."""
    steps = {name: outcome.calculation.graph.step(part.scope.resolve(name)) for name in _SYMBOLS if part.has(name)}
    steps = {name: step for name, step in steps.items() if step.value > 0}
    if part.notch == "hole":
        steps.pop("r", None)
    labels = {name: symbol(_SYMBOLS[name], f" = {edition.text(step.quantity)}") for name, step in steps.items()}
    sizes = proportions({name: step.value for name, step in steps.items()}, part.notch)
    canvas = SketchPage()
    view = _SideView(canvas, part, sizes, labels)
    view.draw()
    compressed = "axial" in part.loads and all(
        outcome.value(level.scope.resolve(stress_name("axial", "m"))) < 0 for level in part.levels if level.has("axial")
    )
    _draw_loads(canvas, part, _LEFT, -1, compressed)
    _draw_loads(canvas, part, _RIGHT, 1, compressed)
    draw_cross_section(canvas, part, sizes, labels, edition, view.margin)

    caption = Message("sketch.section", name=part.title)
    if part.notch in (*ESTIMATED_NOTCHES, *TESTED_NOTCHES):
        caption = Message("sketch.schematic_notch", caption=caption)
    if not sizes.to_scale:
        caption = Message("sketch.not_to_scale", caption=caption)
    return canvas.svg(cropped=cropped), caption


class _SideView:
    def __init__(self, canvas: SketchPage, part: Part, sizes: Proportions, labels: Mapping[str, Label]) -> None:
        self._canvas = canvas
        self._sizes = sizes
        self._labels = labels
        self._notch = part.notch
        self._round = part.section.shape == "round"
        # A shaft's ring groove is cut into the segment whose diameter is d. On its own, a section is d at the root.
        self._root, self._outer = sizes.half, sizes.outer
        if part.notch == "ring-groove" and not sizes.step:
            if part.section.at:
                self._root -= _RING_DEPTH
            else:
                self._outer += _RING_DEPTH
        elif part.notch == "spline":
            self._outer = sizes.tooth_tip
        reach = self._outer + _HUB_WALL if part.notch == "press-fit" else self._outer
        self.margin = max(reach, sizes.thickness / 2, 30.0) + 12  # from the centre line to the lettering

    def draw(self) -> None:
        canvas = self._canvas
        top = self._profile()
        left, right = _break(_LEFT, top[0][1]), _break(_RIGHT, top[-1][1])
        canvas.draw("body", [*top, *right, *reversed(mirrored(top)), *reversed(left)])
        canvas.draw("outline", top, mirrored(top))
        canvas.draw("thin", left, right)
        canvas.draw("centre", [(_LEFT - 7, 0), (_RIGHT + 7, 0)])
        if bore := self._sizes.bore:
            canvas.draw("hidden", *([(_LEFT, y), (_RIGHT, y)] for y in (-bore, bore)))
        if self._notch == "hole":
            self._hole()
        elif self._notch in ("keyseat", "sled-keyseat"):
            self._keyseat()
        elif self._notch == "press-fit":
            self._hub()
        elif self._notch == "spline":
            self._spline()
        elif self._notch and self._round:
            edges = [top[1]] if self._notch == "shoulder" else [top[1], top[-2]]
            for x, y in edges:
                canvas.draw("outline", [(x, y), (x, -y)])
        self._dimensions()
        self._cutting_plane()

    def _profile(self) -> list[Point]:
        """The upper outline, from left to right."""
        sizes = self._sizes
        outer = -self._outer
        root = -self._root
        notch: list[Point] = []
        if self._notch == "shoulder":
            return [(_LEFT, outer), *drafting.flank((_CUT, root), sizes.radius, sizes.step, -1)[::-1], (_RIGHT, root)]
        if self._notch == "groove":
            notch = drafting.groove((_CUT, root), sizes.radius, sizes.step)
        elif self._notch == "ring-groove":
            left, right = _CUT - _RING_HALF_WIDTH, _CUT + _RING_HALF_WIDTH
            notch = [(left, outer), (left, root), (right, root), (right, outer)]
        elif self._notch == "v-notch":
            opening = 0.58 * sizes.step
            notch = [(_CUT - opening, outer), (_CUT, root), (_CUT + opening, outer)]
        elif self._notch == "hole" and self._round:
            # Where the drill breaks through the curved surface.
            notch = [(x, -sqrt(sizes.half**2 - y**2)) for x, y in arc((_CUT, 0), sizes.hole, 180, 0)]
        return [(_LEFT, outer), *notch, (_RIGHT, outer)]

    def _hole(self) -> None:
        canvas = self._canvas
        half = self._sizes.half
        hole = self._sizes.hole
        if self._round:
            canvas.draw("hidden", *([(x, -half), (x, half)] for x in (_CUT - hole, _CUT + hole)))
            tip = (_CUT + hole, -half)
        else:
            canvas.draw("body", arc((_CUT, 0), hole, 0, 360))
            canvas.draw("outline", arc((_CUT, 0), hole, 0, 360))
            tip = arc((_CUT, 0), hole, 60, 0)[0]
        self._point_at(tip, "dh")

    def _hub(self) -> None:
        """Draws the hub of a press fit, in section."""
        wall = rectangle(_CUT - _SEAT_HALF_LENGTH, self._outer, _CUT + _SEAT_HALF_LENGTH, self._outer + _HUB_WALL)
        for half in (wall, mirrored(wall)):
            drafting.hatch(self._canvas, half)
            self._canvas.draw("outline", half)

    def _spline(self) -> None:
        """Draws a spline by the usual convention: its root is a thin line."""
        self._canvas.draw("thin", *([(_LEFT + 3, y), (_RIGHT - 3, y)] for y in (-self._root, self._root)))

    def _keyseat(self) -> None:
        """Draws the keyseat in a local section."""
        canvas = self._canvas
        half = self._sizes.half
        depth = self._sizes.key_depth
        floor = depth - half
        radius, run = (1.5, 34) if self._notch == "keyseat" else (45.0, 16)
        ends = [drafting.flank((_CUT + side * run, floor), radius, depth, side) for side in (-1, 1)]
        pocket = [*reversed(ends[0]), *ends[1]]
        cut_away = min(1.9 * depth, half - self._sizes.bore)
        edge = arc((_CUT, -half), cut_away, 0, -180, 62 / cut_away)
        torn = [(x, y + sin(x / 3) * (y + half) / 12) for x, y in edge]
        drafting.hatch(canvas, [*pocket, *torn])
        canvas.draw("outline", pocket)
        canvas.draw("thin", torn)
        self._point_at((_CUT + run, floor), "r")

    def _dimensions(self) -> None:
        canvas = self._canvas
        sizes = self._sizes
        at = _RIGHT - 44
        if self._notch in ("groove", "ring-groove", "v-notch") and sizes.half < self._outer:
            canvas.draw("thin", *([(_CUT + 2, y), (at + 5, y)] for y in (-sizes.half, sizes.half)))
        self._across(at, sizes.half, "d" if self._round else "w")
        self._across(_LEFT + 44, sizes.outer, "D")
        if self._notch == "shoulder":
            fillet = drafting.flank((_CUT, -sizes.half), sizes.radius, sizes.step, -1)
            self._point_at(fillet[len(fillet) // 2 - 1], "r")
        elif self._notch == "groove":
            self._point_at(drafting.flank((_CUT, -sizes.half), sizes.radius, sizes.step, 1)[1], "r")
        elif self._notch == "ring-groove":
            self._point_at((_CUT + _RING_HALF_WIDTH, -self._root), "r")

    def _across(self, x: float, half: float, name: str) -> None:
        if name in self._labels:
            drafting.measure(self._canvas, (x, -half), (x, half))
            self._canvas.draw("thin", [(x, half), (x, self.margin)])
            self._canvas.write(self._labels[name], x, self.margin + 8)

    def _point_at(self, tip: Point, name: str) -> None:
        if name in self._labels:
            knee = (max(tip[0] + 14, _CUT + 30), -self.margin)
            drafting.leader(self._canvas, tip, knee, self._labels[name])

    def _cutting_plane(self) -> None:
        self._canvas.draw("cut", [(_CUT, -self.margin), (_CUT, self.margin)])
        for side in (-1, 1):
            self._canvas.draw("governing", [(_CUT, side * (self.margin - 8)), (_CUT, side * self.margin)])
            self._canvas.write(plain("A", NORMAL, bold=True), _CUT, side * (self.margin + 8), colour=ACCENT)


def _break(x: float, top: float) -> list[Point]:
    """The freehand line that says that the part goes on."""
    return [(x + min(3.5, -top / 5) * sin(pi * step / 8), top * (1 - step / 8)) for step in range(17)]


def _draw_loads(canvas: SketchPage, part: Part, end: float, side: int, compressed: bool) -> None:
    """Outwards from one end. The two ends balance each other."""
    x = end + side * 12
    for load in (load for load in ("torsion", "bending", "axial") if load in part.loads):
        middle = x + side * 7
        height = 31
        length = 23
        if load == "torsion":
            drafting.arrow(canvas, arc((middle, 0), 21, 25, 335, squash=0.36)[::side])
        elif load == "axial":
            outwards = [(x, 0.0), (x + side * 32, 0.0)]
            drafting.arrow(canvas, outwards[::-1] if compressed else outwards)
            middle = x + side * 18
            height = 12
        elif part.section.bent == "flatwise":
            drafting.arrow(canvas, [(middle, -21 * side), (middle, 21 * side)], double=True)
        else:
            drafting.arrow(canvas, arc((x - side * 14, 0), 27, -52, 52, squash=side))
        canvas.write(symbol(LETTERS[load]), middle, -height, colour=ACCENT)
        x += side * length
