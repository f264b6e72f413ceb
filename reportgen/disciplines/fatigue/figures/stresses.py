"""Nominal stress against time: one cycle, the blocks of one pass, or a recorded history."""

from __future__ import annotations

from math import nan, pi, sin

from reportgen.calc.units import Unit
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Level, Part, Record, stress_name
from reportgen.document.charts import chart
from reportgen.document.charts.chart import ACCENT, GREY, INK, Area, Axis, Curve, Mark, Note, Panel, Point, span
from reportgen.document.charts.graphic import Graphic
from reportgen.document.charts.labels import Labels, value
from reportgen.messages import Message

_STYLES = ((ACCENT, chart.SOLID), (INK, chart.DASHED), (GREY, chart.DASH_DOT))
_COLUMNS = 400  # of a history's envelope
_WAVED = 12  # more blocks than these are drawn by their extremes


def plots(part: Part, labels: Labels) -> list[Graphic]:
    if part.record:
        return [_history(part, part.record, labels)]
    return [_blocks(part, labels) if part.is_spectrum else _cycle(part, labels)]


def _swing(level: Level, load: LoadKind) -> Point:
    """The mean and the amplitude."""
    if not level.has(load):
        return 0.0, 0.0
    return value(level.scope, stress_name(load, "m")), value(level.scope, stress_name(load, "a"))


def _stress_axis(part: Part, labels: Labels) -> tuple[Axis, Unit]:
    swings = [_swing(level, load) for level in part.levels for load in part.loads]
    low, high = span([0, *(mean + side * amplitude for mean, amplitude in swings for side in (1, -1))], 0.12)
    unit = labels.stress_unit(high - low)
    return Axis(labels.with_unit(labels.say("nominal"), unit), unit.from_base(low), unit.from_base(high)), unit


def _wave(mean: float, amplitude: float, start: float, length: float, periods: int) -> list[Point]:
    steps = 32 * periods if amplitude else 1
    return [(start + length * step / steps, mean + amplitude * sin(2 * pi * step / 32)) for step in range(steps + 1)]


def _cycle(part: Part, labels: Labels) -> Graphic:
    """A panel for each load, all to one scale."""
    level = part.levels[0]
    axis, unit = _stress_axis(part, labels)
    panels: list[Panel] = []
    for load in part.loads:
        mean, amplitude = map(unit.from_base, _swing(level, load))
        names = [stress_name(load, component) for component in "ma"]
        marks: list[Mark] = [
            Curve([(0, 0), (2.8, 0)], width=0.5),
            Curve(_wave(mean, amplitude, 0, 2, 2), "", ACCENT, 1.6),
        ]
        side = -1 if amplitude or mean < 0 else 1  # the line of the peak runs above the mean
        marks.append(Note((2.03, mean), labels.symbol(level.scope, names[0]), (1, side), on_white=bool(amplitude)))
        if amplitude:
            marks += [
                Curve([(0, mean), (2.8, mean)], "", INK, 0.7, chart.DASHED),
                Curve([(1.25, mean + amplitude), (2.8, mean + amplitude)], "", GREY, 0.5, chart.DOTTED),
            ]
        if amplitude > 0.08 * (axis.high - axis.low):
            marks += [
                Curve([(2.1, mean), (2.1, mean + amplitude)], width=0.7, marker="_", size=4, hollow=True),
                Note((2.1, mean + amplitude / 2), labels.symbol(level.scope, names[1]), (1, 0)),
            ]
        values = ("; " if len(part.loads) < 3 else "\n").join(labels.stated(level.scope, name) for name in names)
        time = Axis(labels.say("time"), 0, 2.8, ticks=[(at, str(at)) for at in range(3)])
        stress = Axis("", axis.low, axis.high) if panels else axis
        share = 1.0 if panels else 1 + 0.06 * len(part.loads)
        panels.append(Panel(time, stress, marks, f"{labels.say(load)}\n{values}", share))
    caption = Message(
        "figure.cycle_caption", section=part.title, sine=Message("figure.sine") if part.alternating else ""
    )
    return Graphic(f"cycle-{part.name}", caption, labels.chart(*panels, height=65))


def _blocks(part: Part, labels: Labels) -> Graphic:
    axis, unit = _stress_axis(part, labels)
    count = len(part.written_levels)
    marks: list[Mark] = [Curve([(0.5, 0), (count + 0.5, 0)], width=0.5)]
    gap = (nan, nan)
    for load, (colour, dashes) in zip(part.loads, _STYLES, strict=False):
        curve = []
        means = []
        for number, level in enumerate(part.written_levels, 1):
            mean, amplitude = map(unit.from_base, _swing(level, load))
            if count <= _WAVED:
                curve += [*_wave(mean, amplitude, number - 0.45, 0.9, 3 if count < 7 else 1), gap]
            else:
                at = number + 0.2 * part.loads.index(load)
                curve += [(at, mean - amplitude), (at, mean + amplitude), gap]
            means += [(number - 0.5, mean), (number + 0.5, mean), gap]
        marks += [
            Curve(curve, labels.say(load), colour, 1.2, dashes),
            Curve(means, labels.say("mean"), INK, 0.7, chart.DOTTED),
        ]
    ticks = None
    if count <= 6:
        ticks = [
            (number, f"{number}\n{labels.stated(level.scope, 'cycles')}" if count < 5 else str(number))
            for number, level in enumerate(part.written_levels, 1)
        ]
    blocks = Axis(labels.say("block"), 0.5, count + 0.5, "whole", ticks)
    caption = Message("figure.blocks_caption", section=part.title)
    return Graphic(f"cycle-{part.name}", caption, labels.chart(Panel(blocks, axis, marks), height=65))


def _history(part: Part, record: Record, labels: Labels) -> Graphic:
    axis, unit = _stress_axis(part, labels)
    samples = record.samples.values
    scale = unit.from_base(value(part.scope, stress_name(record.load, "unit")))
    time = Axis(labels.say("sample"), 1, max(len(samples), 2), "whole")
    if record.history.duration:
        duration = labels.edition.quantity(part.scope.graph.step(part.scope.resolve("duration")))
        clock = labels.edition.unit(duration)
        time = Axis(labels.with_unit(labels.say("elapsed"), clock), 0, clock.from_base(duration.value))
    pace = (time.high - time.low) / max(len(samples) - 1, 1)
    name = labels.say(record.load) if len(part.loads) > 1 else ""
    dense = len(samples) > 3 * _COLUMNS
    marks: list[Mark] = [Curve([(time.low, 0), (time.high, 0)], width=0.5)]
    drawn = _envelope(record) if dense else enumerate(samples.tolist())
    points = [(time.low + at * pace, scale * sample) for at, sample in drawn]
    marks.append(Area(points, name, ACCENT, ACCENT) if dense else Curve(points, name, ACCENT, 0.7))
    for load, (colour, dashes) in zip([load for load in part.loads if load != record.load], _STYLES[1:], strict=False):
        steady = unit.from_base(_swing(part.levels[0], load)[0])
        marks.append(Curve([(time.low, steady), (time.high, steady)], labels.say(load), colour, 1.2, dashes))
    caption = Message(
        "figure.history_caption",
        section=part.title,
        load=Message(f"term.in_{record.load}"),
        envelope=Message("figure.history_envelope") if dense else "",
    )
    return Graphic(f"history-{part.name}", caption, labels.chart(Panel(time, axis, marks), height=65))


def _envelope(record: Record) -> list[Point]:
    """Out along the greatest sample of each stretch and back along the least, so that no peak is lost."""
    import numpy as np

    samples = record.samples.values
    starts = np.linspace(0, len(samples), _COLUMNS, endpoint=False).astype(int)
    places = np.linspace(0, len(samples) - 1, _COLUMNS).tolist()
    upper, lower = (
        list(zip(places, pick.reduceat(samples, starts).tolist(), strict=True)) for pick in (np.maximum, np.minimum)
    )
    return upper + lower[::-1]
