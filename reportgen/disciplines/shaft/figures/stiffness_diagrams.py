"""The deflection, slope, twist and first mode of a shaft under its bending moment, with their limits."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import hypot

from reportgen.analysis.outcome import Outcome
from reportgen.calc.number_format import Quantity
from reportgen.calc.units import LENGTH, MOMENT, Unit, unit_of
from reportgen.disciplines.shaft.beam import Loading, PointLoad, supported
from reportgen.disciplines.shaft.deflection import READ, DisplacementKind, size_at
from reportgen.disciplines.shaft.discipline import ShaftStatics
from reportgen.disciplines.shaft.elastic import ElasticLayout
from reportgen.disciplines.shaft.figures.axis_labels import END, START, draw_axis, write_heading
from reportgen.disciplines.shaft.layout import PLANES
from reportgen.disciplines.shaft.requirements import TWIST
from reportgen.disciplines.shaft.step_infos import DEGREE, MILLIRADIAN
from reportgen.disciplines.shaft.twist import intervals, steepest_run, twist_ids
from reportgen.disciplines.shaft.vibration import mode_ids, mode_of
from reportgen.document.charts.graphic import Graphic
from reportgen.document.edition import Edition
from reportgen.document.sketching.measured_text import SMALL, plain, symbol, words
from reportgen.document.sketching.page import ACCENT, FAIL, INK, Point, SketchPage, room
from reportgen.messages import Message

_SAMPLES = 80
_LOW, _TALL = 46.0, 76.0
_LABEL_ROOM = 14.0
_IN_VIEW = 4.0  # times the curve's peak: a limit any further would flatten the curve
_COMPONENT_STYLES = ("second", "thin")


@dataclass(frozen=True)
class _Limit:
    line: Sequence[Point]  # one point, or the two ends of a line
    is_met: bool
    label: str = ""  # in place of its value


@dataclass(frozen=True)
class _Plot:
    """Its points are positions along the shaft and values, in base units."""

    symbol: str
    title: str
    unit: Unit
    curve: Sequence[Point]
    components: Sequence[tuple[str, Sequence[Point]]] = ()  # each with its line style
    limits: Sequence[_Limit] = ()
    height: float = _LOW
    has_scale: bool = True


def draw_stiffness(outcome: Outcome, discipline: ShaftStatics, edition: Edition) -> list[Graphic]:
    """Empty where nothing is known to deform."""
    layout = discipline.layout
    plots = [*_bending(outcome, discipline, edition), *_twist(outcome, layout, edition), *_mode(outcome, layout)]
    plots = [plot for plot in plots if any(value for _, value in plot.curve)]
    if not plots:
        return []

    def at(x: float) -> float:
        return START + (END - START) * x / layout.length

    canvas = SketchPage()
    top = 0.0
    for plot in plots:
        _draw(canvas, plot, edition, at, top, [support.x for support in layout.supports])
        top += plot.height
    positions = sorted({round(x, 6) for x in (0.0, layout.length, *(point.x for point in layout.points))})
    canvas.draw("guide", *([(at(x), 0), (at(x), top)] for x in positions))
    draw_axis(canvas, at, positions, edition)
    caption = Message("sketch.stiffness")
    if any(plot.limits for plot in plots):
        caption = Message("sketch.with_limits", caption=caption)
    return [Graphic("shaft-stiffness", caption, canvas.svg())]


def _places(length: float, breaks: Sequence[float]) -> list[float]:
    return sorted({*breaks, *(length * index / _SAMPLES for index in range(_SAMPLES + 1))})


def _bending(outcome: Outcome, discipline: ShaftStatics, edition: Edition) -> Iterator[_Plot]:
    layout = discipline.layout
    if "shaft.greatest_deflection" not in outcome.steps:
        return
    curves = layout.all_curves()
    peaks = [step.value for step in outcome.steps.values() if step.owner == "shaft" and step.info.group == "peak"]
    breaks = [x for curve in curves[0] for x in curve.breaks]
    places = _places(layout.length, [*breaks, *peaks, outcome.value("shaft.x_greatest")])
    moments = [
        (x, max(hypot(*(curve.moment(x, on_right=side) for curve in planes)) for planes in curves))
        for x in places
        for side in (False, True)
    ]
    yield _Plot("M", "resultant", edition.unit(Quantity(1.0, MOMENT)), moments)
    kinds: tuple[tuple[DisplacementKind, str, Unit], ...] = (
        ("deflection", "δ", edition.unit(Quantity(1.0, LENGTH))),
        ("slope", "θ", MILLIRADIAN),
    )
    for kind, name, unit in kinds:
        components = [
            (style, [(x, READ[kind](curve, x)) for x in places])
            for style, plane, curve in zip(_COMPONENT_STYLES, PLANES, curves[0], strict=True)
            if layout.is_loaded(plane)
        ]
        points = {step_id: point for step_id, point in discipline.displacements.items() if point.kind == kind}
        limits = [
            _Limit([(outcome.value(points[each.reached].position), outcome.value(each.limit))], outcome.meets(each))
            for each in outcome.requirements_of(discipline)
            if each.reached in points and isinstance(each.limit, str)
        ]
        yield _Plot(name, kind, unit, [(x, size_at(curves, kind, x)) for x in places], components, limits, _TALL)


def _twist(outcome: Outcome, layout: ElasticLayout, edition: Edition) -> Iterator[_Plot]:
    if "shaft.twist" not in outcome.steps or not outcome.value("shaft.twist"):
        return
    known = layout.values(twist_ids(layout))
    by_state = [intervals(layout, known, state) for state in layout.states("torque")]
    steepest = steepest_run(layout, known)
    pieces = next(each for each in by_state if steepest[0] in each)
    angles = [0.0, *accumulate(piece.angle for piece in pieces)]
    curve = list(zip([pieces[0].start, *(piece.end for piece in pieces)], angles, strict=True))
    limits = []
    if requirement := outcome.tightest_of(TWIST):
        allowed = outcome.step("requirement.twist").quantity
        start, angle = curve[pieces.index(steepest[0])]
        end = steepest[-1].end
        rise = allowed.value * (end - start) * (1 if steepest[0].angle > 0 else -1)
        limits.append(_Limit([(start, angle), (end, angle + rise)], outcome.meets(requirement), edition.text(allowed)))
    curve = [(0.0, 0.0), *curve, (layout.length, angles[-1])]
    yield _Plot("φ", "twist", DEGREE, curve, limits=limits, height=_TALL if limits else _LOW)


def _mode(outcome: Outcome, layout: ElasticLayout) -> Iterator[_Plot]:
    if "shaft.critical_speed" not in outcome.steps:
        return
    known = layout.values(mode_ids(layout))
    inertia = Loading(tuple(PointLoad(lump.x, lump.mass * lump.shape) for lump in mode_of(layout, known).lumps))
    curve = supported(layout.beam(known), inertia)
    points = [(x, curve.deflection(x)) for x in _places(layout.length, curve.beam.supports)]
    yield _Plot("u", "mode", unit_of(()), points, has_scale=False)


def _draw(
    canvas: SketchPage,
    plot: _Plot,
    edition: Edition,
    at: Callable[[float], float],
    top: float,
    supports: Sequence[float],
) -> None:
    peak_x, peak = max(plot.curve, key=lambda point: abs(point[1]))
    curves = [plot.curve, *(points for _, points in plot.components)]
    values = [value for curve in curves for _, value in curve]
    near = [limit for limit in plot.limits if abs(limit.line[-1][1]) <= _IN_VIEW * abs(peak)]
    values += [value for limit in near for _, value in limit.line]
    low, high = min(0.0, *values), max(0.0, *values)
    above = _LABEL_ROOM if (peak > 0 and plot.has_scale) or plot.limits else 6.0
    below = _LABEL_ROOM if peak < 0 and plot.has_scale else 6.0
    scale = (plot.height - above - below) / (high - low)
    zero = top + above + high * scale

    def placed(points: Sequence[Point]) -> list[Point]:
        return [(at(x), zero - value * scale) for x, value in points]

    def number(value: float) -> str:
        return edition.number(plot.unit.from_base(value), trim=True)

    canvas.draw("area", [(START, zero), *placed(plot.curve), (END, zero)])
    canvas.draw("thin", [(START, zero), (END, zero)])
    canvas.draw("load", placed(plot.curve))
    for style, points in plot.components:
        canvas.draw(style, placed(points))
    for x in map(at, supports):
        canvas.draw("ink", [(x, zero), (x + 3, zero + 5), (x - 3, zero + 5)])
    unit = plot.unit.spelled(edition.language)
    title = [symbol(plot.symbol, f" ({unit})" if unit else "", SMALL), *words(edition, plot.title)]
    write_heading(canvas, title, top + plot.height / 2)
    for limit in plot.limits:
        text = f"≤ {limit.label or number(limit.line[-1][1])}"
        line = placed(limit.line)
        x, y = line[-1]
        if limit not in near:
            y = top + above
        elif len(line) == 1:
            canvas.draw("outline" if limit.is_met else "failing", [(x - 8, y), (x + 8, y)])
        else:
            canvas.draw("hidden" if limit.is_met else "failing", line)
        _write_label(canvas, text, x, y - 7, INK if limit.is_met else FAIL)
    if plot.has_scale:
        _write_label(canvas, number(peak), at(peak_x), zero - peak * scale + (-7 if peak > 0 else 7), ACCENT)


def _write_label(canvas: SketchPage, text: str, x: float, y: float, colour: str) -> None:
    """Beside its point if another label is there, and not at all if there is no room: the table has it too."""
    label = plain(text)
    for align in (0.5, 0.0, 1.0, -0.6, 1.6):
        if canvas.is_free(room(label, x, y, align)):
            canvas.write(label, x, y, align, colour)
            return
