"""The Haigh diagram of a section: alternating against mean stress."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from math import isfinite

from reportgen.analysis.outcome import Outcome
from reportgen.calc.units import Unit
from reportgen.disciplines.fatigue.counting import Spectrum
from reportgen.disciplines.fatigue.criteria import available
from reportgen.disciplines.fatigue.figures.haigh_lines import Limits
from reportgen.disciplines.fatigue.first_cycle import static_factor
from reportgen.disciplines.fatigue.history import spectrum
from reportgen.disciplines.fatigue.requirements import OF_CYCLES, OF_FIRST_CYCLE
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.document.charts import chart, lettering
from reportgen.document.charts.chart import (
    ACCENT,
    GREY,
    INK,
    Area,
    Axis,
    Curve,
    Mark,
    Note,
    Panel,
    Point,
    dots,
)
from reportgen.document.charts.graphic import Graphic
from reportgen.document.charts.labels import Labels, value, verdict_colour
from reportgen.document.draft import SMALL_DIAGRAM
from reportgen.messages import Message

_DASHES = {
    "soderberg": chart.DASHED,
    "goodman": chart.SOLID,
    "gerber": chart.LONG_DASH,
    "asme": chart.DOTTED,
    "morrow": chart.DASH_DOT_DOT,
    "swt": (2.2, 2.2),
}
_NUMBERED = 12  # blocks


def plot(outcome: Outcome, part: Part, labels: Labels, *, beside_table: bool = False) -> Graphic:
    """Beside a table of the criteria's factors it is narrower, and its legend leaves them out."""
    limits = Limits(part)
    chosen = part.setup.options.criterion
    points = list(_points(outcome, limits, labels))
    left, right, top = frame([limits], [at for mark in points for at in mark.points])
    marks: list[Mark] = [
        *points,
        *_load_line(limits, labels, (left, right, top)),
        *_lines(limits, labels, left, with_factors=not beside_table and not part.is_spectrum),
        *_regions(limits, labels, left),
    ]
    if part.is_spectrum and not part.record and len(part.levels) <= _NUMBERED:
        blocks = [limits.point(level) for level in part.levels]
        marks += numbered([level.label for level in part.levels], blocks, (left, right, top))
    judged = part.judged()
    for name in (limits.fatigue_name, limits.static_name):
        if limits.strength(name) < top:
            marks.append(Note((0, limits.strength(name)), labels.symbol(judged, name)))
    reading = "finite" if part.short_life else "point"
    if part.is_spectrum:
        reading = "spectrum"
    caption = Message(
        "figure.haigh_caption",
        section=part.title,
        kind=Message("figure.haigh_in_shear") if part.in_shear else "",
        criterion=Message(f"term.{chosen}"),
        reading=Message(f"figure.haigh_{reading}"),
        apart=Message("figure.haigh_apart") if limits.is_static_apart and not beside_table else "",
    )
    drawn = labels.chart(
        panel([part], labels, marks, (left, right, top)),
        height=68 if beside_table else 80,
        width=122 if beside_table else 160,
    )
    return Graphic(f"haigh-{part.name}", caption, drawn)


def small_plot(outcome: Outcome, part: Part, labels: Labels) -> Graphic:
    """The diagram on page one: the chosen criterion, the first-cycle line, the allowed region and the points."""
    limits = Limits(part)
    chosen = part.setup.options.criterion
    points = [replace(mark, label="") for mark in _points(outcome, limits, labels)]
    left, right, top = frame([limits], [at for mark in points for at in mark.points])
    criterion = limits.line(chosen, left)
    marks: list[Mark] = [
        *points,
        Curve(criterion, "", ACCENT, 1.6),
        Curve(limits.static_line(), "", INK, 0.8, chart.DASH_DOT),
        *(replace(region, label="") for region in _regions(limits, labels, left)),
    ]
    drawn = panel([part], labels, marks, (left, right, top))
    unit = labels.stress_unit(right)
    scope = part.levels[0].scope
    x, y = (labels.with_unit(labels.symbol(scope, name), unit) for name in ("sigma_m", "sigma_a"))
    drawn = replace(drawn, x=replace(drawn.x, label=x), y=replace(drawn.y, label=y))
    width, height = SMALL_DIAGRAM
    return Graphic(
        "overview-haigh",
        Message("figure.haigh_small", criterion=Message(f"term.{chosen}")),
        labels.chart(drawn, height=height, width=width),
    )


def frame(limits: Sequence[Limits], points: Sequence[Point], *, static_line: bool = True) -> tuple[float, float, float]:
    """The least and the greatest mean stress to show, and the greatest amplitude."""
    means, amplitudes = ([at[index] for at in points if isfinite(at[index])] for index in (0, 1))
    static = max(each.strength(each.static_name) for each in limits)
    right = max(static, *(each.strength("Sut") for each in limits), *means)
    highest = max([*(each.strength(each.fatigue_name) for each in limits), *amplitudes])
    # A far yield line must not flatten the rest.
    top = max(highest, static) if static < 3.2 * highest else 2 * highest
    top = top if static_line else 1.1 * highest
    least = min(means, default=0)
    left = 0.0
    if least < 0:
        share_of_static = 1.04 if least < -0.4 * static else 0.35
        left = min(1.1 * least, -share_of_static * static)
    return left, 1.06 * right, 1.1 * top


def panel(parts: Sequence[Part], labels: Labels, marks: Iterable[Mark], box: tuple[float, float, float]) -> Panel:
    """A panel of the marks, converted from base units to those of the report."""
    left, right, top = box
    unit = labels.stress_unit(right)
    shear = {part.in_shear for part in parts}
    titles = []
    for key, name in (("mean", "sigma_m"), ("alternating", "sigma_a")):
        symbols = dict.fromkeys(labels.symbol(part.levels[0].scope, name) for part in parts)
        titles.append(labels.with_unit(labels.say(f"{key}_shear" if shear == {True} else key, *symbols), unit))
    upright = [Curve([(0, 0), (0, top)], width=0.6)] if left else []
    return Panel(
        Axis(titles[0], unit.from_base(left), unit.from_base(right)),
        Axis(titles[1], 0, unit.from_base(top)),
        [_converted(mark, unit) for mark in (*marks, *upright)],
    )


def numbered(numbers: Sequence[object], points: list[Point], box: tuple[float, float, float]) -> list[Note]:
    """Points that all but coincide share one note."""
    left, right, top = box
    groups: dict[Point, list[object]] = {}
    for number, (mean, amplitude) in zip(numbers, points, strict=True):
        near = ((x, y) for x, y in groups if abs(x - mean) < 0.04 * (right - left) and abs(y - amplitude) < 0.035 * top)
        groups.setdefault(next(near, (mean, amplitude)), []).append(number)
    return [
        Note(at, lettering.inert(", ".join(map(str, group)), 24), (1, 0), on_white=True) for at, group in groups.items()
    ]


def _converted(mark: Mark, unit: Unit) -> Mark:
    if isinstance(mark, Note):
        return replace(mark, at=(unit.from_base(mark.at[0]), unit.from_base(mark.at[1])))
    return replace(mark, points=[(unit.from_base(x), unit.from_base(y)) for x, y in mark.points])


def _points(outcome: Outcome, limits: Limits, labels: Labels) -> Iterator[Curve]:
    part = limits.part
    points = [limits.point(level) for level in part.levels]
    others = [other for level in part.levels if (other := limits.static_point(level))]
    if part.record:
        if part.alternating:
            cycles = spectrum(part, part.record)
            yield dots(_thinned(cycles, limits), labels.say("counted"), "#6c90b4", "s", 2.2)
        yield dots(points, labels.say("largest"), INK)
    elif part.is_spectrum:
        yield dots(points, labels.say("blocks"), INK, size=4.5)
    else:
        stresses = [labels.stated(part.scope, name) for name in ("sigma_m", "sigma_a")]
        label = "\n".join([labels.say("operating_point"), *stresses])
        topics = OF_CYCLES if others else OF_CYCLES + OF_FIRST_CYCLE
        yield dots(points, label, verdict_colour(outcome, part.name, *topics), size=6.5)
    if others:
        key = "yield_point" if part.setup.has_yield else "rupture_point"
        yield dots(others, labels.say(key), verdict_colour(outcome, part.name, *OF_FIRST_CYCLE), "D", 6.5, hollow=True)


def _thinned(cycles: Spectrum, limits: Limits) -> list[Point]:
    """One real cycle for each cell of a grid about as fine as the markers."""
    import numpy as np

    points = np.column_stack([cycles.sigma_m, cycles.sigma_a])
    size = np.maximum(np.abs(points).max(axis=0), [limits.strength("Sut"), limits.strength(limits.static_name)])
    cells = np.round(points / size * (110, 90)) @ (1000, 1)
    return [(x, y) for x, y in points[np.unique(cells, return_index=True)[1]].tolist()]


def _load_line(limits: Limits, labels: Labels, box: tuple[float, float, float]) -> Iterator[Curve]:
    mean, amplitude = limits.point(limits.part.levels[0])
    left, right, top = box
    reach = max(abs(mean) / (right - left), amplitude / top)
    if reach and not limits.part.is_spectrum:
        width = 0.6 if mean and amplitude else 1.4  # along an axis, it must stand out from it
        yield Curve([(0, 0), (mean / reach, amplitude / reach)], labels.say("load_line"), INK, width)


def _lines(limits: Limits, labels: Labels, left: float, *, with_factors: bool) -> Iterator[Curve]:
    part = limits.part
    chosen = limits.part.setup.options.criterion
    for name in sorted(available(part), key=lambda name: name != chosen):
        label = labels.say(name)
        if with_factors:
            label += ", " + labels.equation(labels.symbol(part.scope, "n"), value(part.scope, f"n_{name}"))
        if name == chosen:
            yield Curve(limits.line(name, left), label, ACCENT, 1.9)
        else:
            yield Curve(limits.line(name), label, GREY, 0.7, _DASHES[name])
    explained = all(map(limits.explains_static_factor, part.levels))
    factor = labels.stated(part.scope, static_factor(part)) if explained else ""
    label = labels.say("yield_line" if part.setup.has_yield else "rupture_line", factor)
    yield Curve(limits.static_line(), label, INK, 1.1, chart.DASH_DOT)


def _regions(limits: Limits, labels: Labels, left: float) -> Iterator[Area]:
    """Where the static check has a point of its own, its line must not bound the region of the other point."""
    part = limits.part
    chosen = limits.part.setup.options.criterion
    apart = limits.is_static_apart
    by_miner = part.is_spectrum and part.setup.requires_finite_life
    key = "fatigue_region" if apart else "safe_region"
    if part.is_spectrum:
        key = "endless_region"
    yield Area(limits.region(chosen, left, 1, None if apart else 1), labels.say(key))
    factor = value(part.scope, "safety")
    static = value(part.scope, "yield_safety") if part.setup.has_yield else 1.0
    if not by_miner and (factor > 1 or (static > 1 and not apart)):
        demands = [labels.equation(labels.symbol(part.scope, "n"), factor, "≥")]
        if not apart:
            demands.append(labels.equation(labels.symbol(part.scope, static_factor(part)), static, "≥"))
        region = limits.region(chosen, left, factor, None if apart else static)
        yield Area(region, labels.say("required_region") + "\n" + "; ".join(demands), chart.TINT)
