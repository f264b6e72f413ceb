"""The twist of a shaft."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise
from math import pi

from reportgen.disciplines.fatigue.sources import MECHANICS
from reportgen.disciplines.shaft.elastic import SHEAR_MODULUS, ElasticLayout, numeric
from reportgen.disciplines.shaft.layout import Action, Values, diameter_and_bore
from reportgen.disciplines.shaft.step_infos import DEGREE, DEGREE_PER_METRE, shaft_info


@dataclass(frozen=True)
class TwistInterval:
    start: float
    end: float
    torque: float
    stiffness: float  # G·J

    @property
    def angle(self) -> float:
        return self.torque * (self.end - self.start) / self.stiffness


def _torques(layout: ElasticLayout) -> list[Action]:
    return [action for action in layout.actions if "torque" in action.components]


def twist_ids(layout: ElasticLayout) -> list[str]:
    loads = [step_id for action in _torques(layout) for step_id in (*action.components["torque"], action.position)]
    return [*layout.geometry_ids, SHEAR_MODULUS, *loads]


def intervals(layout: ElasticLayout, known: Values, state: int) -> list[TwistInterval]:
    """The intervals from the first torque to the last, cut at each joint of segments and at each torque."""
    torques = _torques(layout)
    joints = [x for x in layout.ends if torques[0].x < x < torques[-1].x]
    found = []
    for start, end in pairwise(sorted({*joints, *(action.x for action in torques)})):
        if not layout.coincide(start, end):
            middle = (start + end) / 2
            d, di = diameter_and_bore(known, bisect_left(layout.ends, middle) + 1)
            left = [known[action.components["torque"][state]] for action in torques if action.x < middle]
            found.append(TwistInterval(start, end, -sum(left), known[SHEAR_MODULUS] * pi * (d**4 - di**4) / 32))
    return found


def steepest_run(layout: ElasticLayout, known: Values) -> list[TwistInterval]:
    """The length under one torque that twists most per metre. A longer one would hide it in the mean."""
    runs = []
    for state in layout.states("torque"):
        by_torque = groupby(intervals(layout, known, state), key=lambda interval: round(interval.torque, 3))
        runs += [list(run) for _, run in by_torque]
    return max(runs, key=_rate_of, default=[])


def _rate_of(run: list[TwistInterval]) -> float:
    return abs(sum(interval.angle for interval in run)) / (run[-1].end - run[0].start) if run else 0.0


def define_twist(layout: ElasticLayout) -> None:
    scope = layout.scope

    def greatest(known: Values) -> float:
        ranges = []
        for state in layout.states("torque"):
            angles = [0.0, *accumulate(interval.angle for interval in intervals(layout, known, state))]
            ranges.append(max(angles) - min(angles))
        return max(ranges)

    def steepest(known: Values) -> float:
        return _rate_of(steepest_run(layout, known))

    for name, function, symbol, unit in (
        ("twist", greatest, "φ", DEGREE),
        ("twist_rate", steepest, "φ|L", DEGREE_PER_METRE),
    ):
        info = shaft_info(name, symbol, unit.dimension, "twist", unit)
        if _torques(layout):
            scope.define(name, numeric(function, twist_ids(layout), source=MECHANICS), info)
        else:
            scope.define(name, scope.rule(0, hidden=True), info)
    scope.offer("twist", "twist_rate")
