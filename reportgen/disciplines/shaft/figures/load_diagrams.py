"""The diagrams of a shaft's internal loads, one under another."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from reportgen.calc.units import FORCE, MOMENT, Dimension
from reportgen.disciplines.shaft.diagrams import Cut, diagram
from reportgen.disciplines.shaft.figures.axis_labels import END, GUTTER, START, write_heading
from reportgen.disciplines.shaft.layout import COMPONENTS, MAX, MIN, ShaftLayout
from reportgen.document.edition import Edition
from reportgen.document.sketching.measured_text import heading, magnitude, plain, words
from reportgen.document.sketching.page import ACCENT, INK, Bounds, Point, SketchPage, rectangle, room

_LOWEST, _TALLEST = 54.0, 92.0
_LETTERING = 14.0  # above and below each curve
_MOST_VALUES = 9
_SLIGHT = 0.002  # of the peak: more than what rounded torques may leave unbalanced


@dataclass(frozen=True)
class _Kind:
    symbol: str
    title: str
    dimension: Dimension
    read: Callable[[Cut], float]


_KINDS = (
    _Kind("V|y", "shear", FORCE, lambda cut: cut.shear[0]),
    _Kind("V|z", "shear", FORCE, lambda cut: cut.shear[1]),
    _Kind("M|xy", "bending", MOMENT, lambda cut: cut.moment[0]),
    _Kind("M|xz", "bending", MOMENT, lambda cut: cut.moment[1]),
    _Kind("M", "resultant", MOMENT, lambda cut: cut.resultant),
    _Kind("T", "torque", MOMENT, lambda cut: cut.torque),
    _Kind("F", "axial", FORCE, lambda cut: cut.axial),
)


def draw_diagrams(
    canvas: SketchPage,
    layout: ShaftLayout,
    edition: Edition,
    at: Callable[[float], float],
    positions: Sequence[float],
    height: float,
) -> bool:
    """Within `height`, if they can be read at that size. Returns whether there are any."""
    cyclic = layout.is_cyclic(*COMPONENTS)
    peaks = positions if any(action.stretch for action in layout.applied) else ()
    states = [diagram(layout, state, peaks) for state in ((MAX, MIN) if cyclic else (MAX,))]
    kinds = _present(states, layout.ends[-1])
    each = min(max(height / max(len(kinds), 1), _LOWEST), _TALLEST)
    first = canvas.bottom + 6
    for index, kind in enumerate(kinds):
        curves = [[(at(cut.x), kind.read(cut)) for cut in cuts] for cuts in states]
        _Panel(canvas, kind, edition, curves[:1] if curves[0] == curves[-1] else curves, first + index * each, each)
    last = first + len(kinds) * each
    canvas.draw("guide", *([(at(x), first), (at(x), last)] for x in positions))
    return bool(kinds)


def _present(states: Sequence[Sequence[Cut]], length: float) -> list[_Kind]:
    """Those that are more than rounding noise. In one plane, the resultant would only repeat that plane's moment."""
    peaks = {
        kind.symbol: max(abs(kind.read(cut)) for cuts in states for cut in cuts)
        * (length if kind.dimension == FORCE else 1)
        for kind in _KINDS
    }
    present = {name for name, peak in peaks.items() if peak > 1e-9 * max(peaks.values())}
    if not {"M|xy", "M|xz"} <= present:
        present.discard("M")
    return [kind for kind in _KINDS if kind.symbol in present]


class _Panel:
    def __init__(
        self,
        canvas: SketchPage,
        kind: _Kind,
        edition: Edition,
        curves: Sequence[list[Point]],
        top: float,
        height: float,
    ) -> None:
        """`curves` hold a place on the sheet and a value, for each state."""
        self._canvas, self._kind, self._edition = canvas, kind, edition
        values = [value for curve in curves for _, value in curve]
        high = max(0.0, *values)
        low = min(0.0, *values)
        self._slight = _SLIGHT * max(high, -low)
        above, below = (_LETTERING if extreme > self._slight else 6.0 for extreme in (high, -low))
        self._scale = (height - above - below - 2) / (high - low)
        self._zero = top + above + high * self._scale
        self._frame = Bounds(GUTTER, top, END + 40, top + height)
        self._lines = [
            _corners([(START, self._zero), *((x, self._y(value)) for x, value in curve), (END, self._zero)])
            for curve in curves
        ]
        canvas.draw("area", self._lines[0])
        canvas.draw("thin", [(START, self._zero), (END, self._zero)])
        for pen, line in zip(("load", "second"), self._lines, strict=False):
            canvas.draw(pen, line)
        write_heading(
            canvas, [heading(edition, kind.symbol, kind.dimension), *words(edition, kind.title)], top + height / 2
        )
        self._letter(curves)

    def _y(self, value: float) -> float:
        return self._zero - value * self._scale

    def _letter(self, curves: Sequence[list[Point]]) -> None:
        """From the greatest down, so that the extremes come first, and the others where they find room."""
        marks = []
        for state, curve in enumerate(curves):
            points = sorted(_landmarks(curve), key=lambda point: point[1])
            # Among many, a reader could not tell which point a number belongs to.
            shown = points if len(points) <= _MOST_VALUES else (points[0], points[-1])
            marks += [(x, value, state) for x, value in shown]
        for x, value, state in sorted(marks, key=lambda mark: -abs(mark[1])):
            if abs(value) <= self._slight:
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
        frame = self._frame
        axis = [(START, self._zero), (END, self._zero)]
        inside = frame.left <= box.left and frame.top <= box.top and box.bottom <= frame.bottom
        edges = (edge for line in (*self._lines, axis) for edge in pairwise(line))
        return inside and self._canvas.is_free(box) and not any(_crosses(box, *edge) for edge in edges)


def _landmarks(curve: Sequence[Point]) -> Iterator[Point]:
    """The middle of each level stretch, and each end of a sloping one that no level stretch already gives."""
    # Two cuts share the point where two spans meet.
    ends = [curve[0], *(end for pair in pairwise(curve) if pair[0][0] == pair[1][0] for end in pair), curve[-1]]
    peak = max(abs(value) for _, value in curve) or 1.0
    for _, level in groupby(ends, key=lambda end: round(end[1] / peak, 6)):
        points = list(level)
        yield (points[0][0] + points[-1][0]) / 2, points[0][1]


def _corners(line: Sequence[Point]) -> list[Point]:
    """Without the points that lie straight between their neighbours."""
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
