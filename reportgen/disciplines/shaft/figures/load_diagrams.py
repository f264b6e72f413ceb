"""The diagrams of a shaft's internal loads, one under another."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, groupby, pairwise
from math import hypot

from reportgen.calc.units import FORCE, MOMENT, Dimension
from reportgen.disciplines.shaft.diagrams import InternalLoads, diagram
from reportgen.disciplines.shaft.figures.axis_labels import END, GUTTER, START, draw_axis, write_heading
from reportgen.disciplines.shaft.layout import COMPONENTS, ShaftLayout
from reportgen.document.charts.graphic import Graphic
from reportgen.document.edition import Edition
from reportgen.document.sketching.measured_text import heading, magnitude, plain, words
from reportgen.document.sketching.page import ACCENT, INK, Bounds, Point, SketchPage, rectangle, room
from reportgen.messages import Message

_TOTAL_HEIGHT = 340.0  # unless that leaves each diagram too low to read
_LOWEST, _TALLEST = 54.0, 92.0
_LABEL_ROOM = 14.0  # above and below each curve
_MOST_VALUES = 9
_NEGLIGIBLE = 0.002  # of the peak: more than what rounded torques may leave unbalanced


@dataclass(frozen=True)
class _DiagramKind:
    symbol: str
    name: str  # its heading is the entry `sketch.<name>`
    dimension: Dimension
    read: Callable[[InternalLoads], float]


_KINDS = (
    _DiagramKind("V|y", "shear", FORCE, lambda cut: cut.shear[0]),
    _DiagramKind("V|z", "shear", FORCE, lambda cut: cut.shear[1]),
    _DiagramKind("M|xy", "bending", MOMENT, lambda cut: cut.moment[0]),
    _DiagramKind("M|xz", "bending", MOMENT, lambda cut: cut.moment[1]),
    _DiagramKind("M", "resultant", MOMENT, lambda cut: hypot(*cut.moment)),
    _DiagramKind("T", "torque", MOMENT, lambda cut: cut.torque),
    _DiagramKind("F", "axial", FORCE, lambda cut: cut.axial),
)


def load_diagrams(
    layout: ShaftLayout, edition: Edition, at: Callable[[float], float], positions: list[float]
) -> list[Graphic]:
    """One figure, unless the shaft carries nothing. `at` takes a position on the shaft to the page."""
    peaks = positions if any(action.extent for action in layout.applied) else ()
    states = [diagram(layout, state, peaks) for state in layout.states(*COMPONENTS)]
    kinds = _present(states, layout.length)
    if not kinds:
        return []
    canvas = SketchPage()
    panel_height = min(max(_TOTAL_HEIGHT / len(kinds), _LOWEST), _TALLEST)
    first = canvas.bottom + 6
    for index, kind in enumerate(kinds):
        curves = [[(at(cut.x), kind.read(cut)) for cut in cuts] for cuts in states]
        if curves[0] == curves[-1]:
            curves = curves[:1]
        _Panel(canvas, kind, edition, curves, first + index * panel_height, panel_height)
    last = first + len(kinds) * panel_height
    canvas.draw("guide", *([(at(x), first), (at(x), last)] for x in positions))
    draw_axis(canvas, at, positions, edition)
    caption = Message("sketch.shaft_diagrams")
    if len(states) > 1:
        caption = Message("sketch.two_states", caption=caption)
    return [Graphic("shaft-diagrams", caption, canvas.svg())]


def _present(states: Sequence[Sequence[InternalLoads]], length: float) -> list[_DiagramKind]:
    """The diagrams that are more than rounding noise.

    In one plane, the resultant would only repeat that plane's moment.
    """
    peaks = {}  # as moments, so that they can be compared
    for kind in _KINDS:
        peak = max(abs(kind.read(cut)) for cuts in states for cut in cuts)
        peaks[kind] = peak * length if kind.dimension == FORCE else peak
    present = [kind for kind, peak in peaks.items() if peak > 1e-9 * max(peaks.values())]
    bent_planes = sum(kind.name == "bending" for kind in present)
    return [kind for kind in present if kind.name != "resultant" or bent_planes == 2]


class _Panel:
    def __init__(
        self,
        canvas: SketchPage,
        kind: _DiagramKind,
        edition: Edition,
        curves: Sequence[list[Point]],
        top: float,
        height: float,
    ) -> None:
        """`curves` hold a place on the page and a value, for each state."""
        self._canvas = canvas
        self._kind = kind
        self._edition = edition
        values = [value for curve in curves for _, value in curve]
        low, high = min(0.0, *values), max(0.0, *values)
        self._negligible = _NEGLIGIBLE * max(high, -low)
        above, below = (_LABEL_ROOM if extreme > self._negligible else 6.0 for extreme in (high, -low))
        self._scale = (height - above - below - 2) / (high - low)
        self._zero = top + above + high * self._scale
        self._top, self._bottom = top, top + height
        self._lines = [
            _corners([(START, self._zero), *((x, self._y(value)) for x, value in curve), (END, self._zero)])
            for curve in curves
        ]
        canvas.draw("area", self._lines[0])
        canvas.draw("thin", [(START, self._zero), (END, self._zero)])
        for style, line in zip(("load", "second"), self._lines, strict=False):
            canvas.draw(style, line)
        title = [heading(edition, kind.symbol, kind.dimension), *words(edition, kind.name)]
        write_heading(canvas, title, top + height / 2)
        self._write_values(curves)

    def _y(self, value: float) -> float:
        return self._zero - value * self._scale

    def _write_values(self, curves: Sequence[list[Point]]) -> None:
        """Labels the values from the greatest down, so that the extremes are the first to find room."""
        marks = []
        for state, curve in enumerate(curves):
            points = sorted(_labelled_points(curve), key=lambda point: point[1])
            # Among many, a reader could not tell which point a number belongs to.
            shown = points if len(points) <= _MOST_VALUES else (points[0], points[-1])
            marks += [(x, value, state) for x, value in shown]
        for x, value, state in sorted(marks, key=lambda mark: -abs(mark[1])):
            if abs(value) <= self._negligible:
                break
            label = plain(magnitude(self._edition, value, self._kind.dimension))
            outwards = -7.5 if value > 0 else 7.5
            for rise, align in ((outwards, 0.5), (outwards, 0.0), (outwards, 1.0), (-outwards, 0.5)):
                box = room(label, x, self._y(value) + rise, align)
                if self._has_room(box):
                    self._canvas.write(label, x, self._y(value) + rise, align, INK if state else ACCENT)
                    if rise == outwards and not state:
                        self._canvas.draw("backing", rectangle(*box))
                    break

    def _has_room(self, box: Bounds) -> bool:
        axis = [(START, self._zero), (END, self._zero)]
        inside = box.left >= GUTTER and self._top <= box.top and box.bottom <= self._bottom
        edges = (edge for line in (*self._lines, axis) for edge in pairwise(line))
        return inside and self._canvas.is_free(box) and not any(_crosses(box, *edge) for edge in edges)


def _labelled_points(curve: Sequence[Point]) -> Iterator[Point]:
    """The middle of each level line, and each end of a sloping one that no level line already gives."""
    # Two cuts share the point where two spans meet.
    joints = [(before, after) for before, after in pairwise(curve) if before[0] == after[0]]
    ends = [curve[0], *chain(*joints), curve[-1]]
    peak = max(abs(value) for _, value in curve) or 1.0
    for _, level in groupby(ends, key=lambda end: round(end[1] / peak, 6)):
        points = list(level)
        yield (points[0][0] + points[-1][0]) / 2, points[0][1]


def _corners(line: Sequence[Point]) -> list[Point]:
    """The line without the points that lie straight between their neighbours."""
    kept = [line[0]]
    for (x1, y1), (x2, y2) in pairwise(line[1:]):
        x0, y0 = kept[-1]
        if abs((x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0)) > 1e-6 or (y1 - y0) * (y2 - y1) < -1e-6:
            kept.append((x1, y1))
    return [*kept, line[-1]]


def _crosses(box: Bounds, start: Point, end: Point) -> bool:
    (x0, y0), (x1, y1) = sorted((start, end))
    if x1 < box.left or x0 > box.right:
        return False
    if x1 - x0 > 1e-6:
        slope = (y1 - y0) / (x1 - x0)
        y0, y1 = y0 + slope * (max(x0, box.left) - x0), y0 + slope * (min(x1, box.right) - x0)
    return min(y0, y1) < box.bottom and max(y0, y1) > box.top
