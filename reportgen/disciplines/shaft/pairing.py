"""Warns where loads that vary would bend the shaft more if they were paired otherwise."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import cos, hypot, pi, sin

from reportgen.calc.number_format import Quantity
from reportgen.calc.step import CaseWarning
from reportgen.calc.units import MOMENT
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.shaft.beam import supported
from reportgen.disciplines.shaft.elastic import Curves, ElasticLayout, load_ids, solve_each, uniform_beam
from reportgen.disciplines.shaft.layout import MAX, MIN, PLANES, TRANSVERSE, Action, ShaftLayout, StateIds
from reportgen.messages import Message

_NOTABLY_MORE = 1.02
_ROUNDING = 1e-3  # N·mm
Vector = tuple[float, float]


def cyclic_components(layout: ShaftLayout) -> list[StateIds]:
    """The step ids of each transverse one that varies."""
    return [load.components[name] for load in layout.loads for name in TRANSVERSE if load.varies(name)]


def pairing_warnings(layout: ElasticLayout, points: Sequence[Part]) -> Iterator[CaseWarning]:
    """Every load is at its `max` at once. Written as least and greatest, opposed loads then never act together."""
    groups = _independent_loads(layout)
    step = layout.scope.graph.step
    ends = [(step(high).value, step(low).value) for high, low in cyclic_components(layout)]
    if layout.shaft.paired or len(groups) < 2 or _rise_together(ends):
        return
    together = _curves(layout, layout.applied)
    each_alone = [_curves(layout, group) for group in groups]
    found = []
    for part in points:
        x = part.scope.quantity("x").value
        cube = part.scope.quantity("d").value ** 3
        # A clamp at the left end holds the shaft to its right.
        on_right = layout.coincide(x, 0) or part.side == "right"
        mean, as_written = _mean_and_swing(together, x, on_right)
        swings = [_mean_and_swing(curves, x, on_right)[1] for curves in each_alone]
        written = max(hypot(mean[0] + sign * as_written[0], mean[1] + sign * as_written[1]) for sign in (1, -1))
        worst = _greatest_sum(mean, swings)
        swing = _greatest_sum((0, 0), swings)
        if worst > _NOTABLY_MORE * written + _ROUNDING:
            found.append((worst / cube, worst, written, part))
        elif not layout.rotating and swing > _NOTABLY_MORE * hypot(*as_written) + _ROUNDING:
            found.append((swing / cube, swing, hypot(*as_written), part))
    if found:
        _, worst, written, part = max(found, key=lambda each: each[0])
        moments = {"worst": Quantity(worst, MOMENT), "written": Quantity(written, MOMENT)}
        yield CaseWarning(part.scope.id("M"), Message("warning.load_pairing", x=part.scope.quantity("x"), **moments))


def _independent_loads(layout: ShaftLayout) -> list[list[Action]]:
    """A group for each load that varies. Two drive elements that pass one torque between them vary as one."""
    is_one_torque = sum("torque" in load.components for load in layout.actions) == 2
    groups = []
    geared = []
    for _, load, action in layout.numbered_loads:
        if action.varies(*TRANSVERSE):
            if load.element and is_one_torque:
                geared.append(action)
            else:
                groups.append([action])
    return [*groups, geared] if geared else groups


def _rise_together(ends: Sequence[tuple[float, float]]) -> bool:
    """Loads in one proportion, and not fully reversed, plainly come from one source."""
    first_high, first_low = max(ends, key=lambda pair: abs(pair[0]))
    in_proportion = all(abs(high * first_low - low * first_high) <= 1e-6 * abs(high * first_high) for high, low in ends)
    return in_proportion and abs(first_high + first_low) > 1e-6 * abs(first_high)


def _curves(layout: ElasticLayout, loads: Sequence[Action]) -> Curves:
    """The elastic lines under these loads alone, and the reactions to them."""
    states = (MAX, MIN)
    beam = layout.beam(layout.values(layout.beam_ids)) if layout.inner_supports else uniform_beam(layout)
    return solve_each(supported, beam, layout.values(load_ids(loads, PLANES, states)), loads, states)


def _mean_and_swing(curves: Curves, x: float, on_right: bool) -> tuple[Vector, Vector]:
    high, low = ([curve.moment(x, on_right=on_right) for curve in planes] for planes in curves)
    return ((high[0] + low[0]) / 2, (high[1] + low[1]) / 2), ((high[0] - low[0]) / 2, (high[1] - low[1]) / 2)


def _greatest_sum(mean: Vector, swings: Sequence[Vector]) -> float:
    """The longest of mean ± each swing, from its projections on many directions."""
    directions = [(cos(pi * step / 90), sin(pi * step / 90)) for step in range(90)]
    return max(
        abs(mean[0] * c + mean[1] * s) + sum(abs(swing[0] * c + swing[1] * s) for swing in swings)
        for c, s in directions
    )
