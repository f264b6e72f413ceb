"""The points between two checked ones where a spread load makes the bending moment greatest."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import pairwise
from math import hypot

from reportgen.calc.rules import Numeric
from reportgen.calc.units import LENGTH
from reportgen.disciplines.fatigue.sources import STATICS
from reportgen.disciplines.shaft.beam import ElasticCurve, highest_point
from reportgen.disciplines.shaft.elastic import Curves, load_ids, solve_each, uniform_beam
from reportgen.disciplines.shaft.layout import PLANES, TRANSVERSE, Action, ShaftLayout
from reportgen.disciplines.shaft.step_infos import row_info
from reportgen.messages import Message

_Measure = Callable[[Sequence[float], Sequence[float]], float]  # of the moments in both planes, at max and at min
_Peaks = dict[tuple[int, int], float]  # the position, by interval and by measure
_APART = 0.005  # of an interval: peaks any closer are one


def _greatest(high: Sequence[float], low: Sequence[float]) -> float:
    return max(hypot(*high), hypot(*low))


def _weighted(mean_weight: float, high: Sequence[float], low: Sequence[float]) -> float:
    return hypot(high[0] - low[0], high[1] - low[1]) + mean_weight * hypot(high[0] + low[0], high[1] + low[1])


# On a shaft that stands still, the amplitude and the mean peak apart, and each criterion gives the mean another weight.
_STILL_MEASURES: tuple[_Measure, ...] = tuple(partial(_weighted, weight) for weight in (0.0, 0.15, 0.35, 1.0))


def define_peaks(layout: ShaftLayout, checked: Sequence[float]) -> list[Action]:
    """`checked` holds the positions of the other points."""
    spread = [
        action for action in layout.applied if action.extent and not action.components.keys().isdisjoint(TRANSVERSE)
    ]
    if not spread:
        return []
    intervals = [pair for pair in pairwise(sorted({0.0, *checked, layout.length})) if not layout.coincide(*pair)]
    actions = layout.actions
    states = layout.bending_states
    ids = list(dict.fromkeys(load_ids(actions, PLANES, states)))
    measures = _STILL_MEASURES if len(states) > 1 and not layout.rotating else (_greatest,)
    beam = uniform_beam(layout)

    @lru_cache(maxsize=1)
    def peaks(values: tuple[float, ...]) -> _Peaks:
        known = dict(zip(ids, values, strict=True))
        return _search(solve_each(ElasticCurve, beam, known, actions, states), intervals, measures)

    def position(key: tuple[int, int], values: Sequence[float]) -> float:
        return peaks(tuple(values))[key]

    scope = layout.scope
    found = []
    for number, key in enumerate(scope.graph.decide(lambda values: list(peaks(tuple(values))), ids), 1):
        rule = Numeric(partial(position, key), ids, {"source": STATICS, "note": Message("note.moment_peak")})
        scope.define(f"x_peak{number}", rule, row_info("peak", number, f"x|M{number}", LENGTH, "peak"))
        # The formulas there hold anywhere in the interval, so a replay need not stop when the peak moves.
        x = scope.quantity(f"x_peak{number}").value
        found.append(Action(scope.id(f"x_peak{number}"), x, spread[0].place, {}))
    return found


def _search(curves: Curves, intervals: Sequence[tuple[float, float]], measures: Sequence[_Measure]) -> _Peaks:
    def height(measure: _Measure, middle: float, x: float) -> float:
        moments = [[curve.moment(x, on_right=x < middle) for curve in planes] for planes in curves]
        return measure(moments[0], moments[-1])

    rounding = 1e-9 * max(height(_greatest, end, (start + end) / 2) for start, end in intervals)
    peaks: _Peaks = {}
    for index, (start, end) in enumerate(intervals):
        here: list[float] = []
        for number, measure in enumerate(measures):
            along = partial(height, measure, (start + end) / 2)
            x = highest_point(along, start, end)
            is_inside = along(x) > (1 + 1e-7) * max(along(start), along(end)) + rounding
            if is_inside and all(abs(x - other) > _APART * (end - start) for other in here):
                here.append(x)
                peaks[index, number] = x
    return peaks
