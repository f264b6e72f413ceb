"""Warns where loads that vary would bend the shaft more if they were paired otherwise."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import cos, hypot, pi, sin

from reportgen.calc.number_format import Quantity
from reportgen.calc.step import CaseWarning
from reportgen.calc.units import MOMENT
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.shaft.beam import Beam, ElasticCurve, supported
from reportgen.disciplines.shaft.elastic import ElasticShaft, load_ids, loading, present_values
from reportgen.disciplines.shaft.layout import MAX, MIN, PLANES, TRANSVERSE, Action, ShaftLayout
from reportgen.messages import Message

_WORSE = 1.02
_ROUNDING = 1e-3  # N·mm
Vector = tuple[float, float]
_Curves = Sequence[Sequence[ElasticCurve]]  # by state, and then by plane


def cyclic_components(layout: ShaftLayout) -> list[tuple[str, str]]:
    """The step ids of each transverse one that varies."""
    components = (load.parts[name] for load in layout.loads for name in TRANSVERSE if name in load.parts)
    return [ids for ids in components if ids[MAX] != ids[MIN]]


def lucky_pairing(shaft: ElasticShaft, points: Sequence[Part]) -> Iterator[CaseWarning]:
    """Every load is at its `max` at once. Written as least and greatest, opposed loads then never act together."""
    layout = shaft.layout
    sources = _sources(shaft.layout)
    step = layout.scope.graph.step
    ends = [(step(high).value, step(low).value) for high, low in cyclic_components(layout)]
    if layout.shaft.paired or len(sources) < 2 or _rise_together(ends):
        return
    together = _curves(shaft, layout.applied)
    each_alone = [_curves(shaft, source) for source in sources]
    found = []
    for part in points:
        x = part.scope.quantity("x").value
        cube = part.scope.quantity("d").value ** 3
        # A clamp at the left end holds the shaft to its right.
        on_right = layout.coincide(x, 0) or part.side == "right"
        mean, as_written = _mean_and_swing(together, x, on_right)
        swings = [_mean_and_swing(curves, x, on_right)[1] for curves in each_alone]
        written = max(hypot(mean[0] + sign * as_written[0], mean[1] + sign * as_written[1]) for sign in (1, -1))
        worst, swing = _greatest_sum(mean, swings), _greatest_sum((0, 0), swings)
        if worst > _WORSE * written + _ROUNDING:
            found.append((worst / cube, worst, written, part))
        elif not layout.rotating and swing > _WORSE * hypot(*as_written) + _ROUNDING:
            found.append((swing / cube, swing, hypot(*as_written), part))
    if found:
        _, worst, written, part = max(found, key=lambda each: each[0])
        moments = {"worst": Quantity(worst, MOMENT), "written": Quantity(written, MOMENT)}
        yield CaseWarning(part.scope.id("M"), Message("warning.load_pairing", x=part.scope.quantity("x"), **moments))


def _sources(layout: ShaftLayout) -> list[list[Action]]:
    """The loads that vary, each apart. Two drive elements that pass one torque between them vary as one."""
    is_one_torque = sum("torque" in load.parts for load in layout.actions) == 2
    sources = []
    geared = []
    for load, action in zip(layout.shaft.loads, layout.loads, strict=True):
        if any(len(set(action.parts[name])) > 1 for name in TRANSVERSE if name in action.parts):
            if load.element and is_one_torque:
                geared.append(action)
            else:
                sources.append([action])
    return [*sources, geared] if geared else sources


def _rise_together(ends: Sequence[tuple[float, float]]) -> bool:
    """Loads in one proportion, and not fully reversed, plainly come from one source."""
    first_high, first_low = max(ends, key=lambda pair: abs(pair[0]))
    in_proportion = all(abs(high * first_low - low * first_high) <= 1e-6 * abs(high * first_high) for high, low in ends)
    return in_proportion and abs(first_high + first_low) > 1e-6 * abs(first_high)


def _curves(shaft: ElasticShaft, loads: Sequence[Action]) -> _Curves:
    """Under these loads alone, and the reactions to them."""
    layout = shaft.layout
    states = (MAX, MIN)
    beam = Beam.uniform(layout.ends[-1], (support.x for support in layout.supports))
    if layout.inner_supports:
        beam = shaft.beam(present_values(layout, shaft.beam_ids))
    known = present_values(
        layout, (each for plane in PLANES for state in states for each in load_ids(loads, plane, state))
    )
    return [[supported(beam, loading(known, loads, plane, state)) for plane in PLANES] for state in states]


def _mean_and_swing(curves: _Curves, x: float, on_right: bool) -> tuple[Vector, Vector]:
    high, low = ([curve.moment(x, on_right=on_right) for curve in planes] for planes in curves)
    return ((high[0] + low[0]) / 2, (high[1] + low[1]) / 2), ((high[0] - low[0]) / 2, (high[1] - low[1]) / 2)


def _greatest_sum(mean: Vector, swings: Sequence[Vector]) -> float:
    """The longest of mean ± each swing, from its reach in each of many directions."""
    directions = [(cos(pi * step / 90), sin(pi * step / 90)) for step in range(90)]
    return max(
        abs(mean[0] * c + mean[1] * s) + sum(abs(swing[0] * c + swing[1] * s) for swing in swings)
        for c, s in directions
    )
