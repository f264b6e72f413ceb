"""The twist of a shaft."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise
from math import pi

from reportgen.calc.rules import Rule
from reportgen.calc.units import LENGTH, NUMBER
from reportgen.disciplines.fatigue.sources import MECHANICS
from reportgen.disciplines.shaft.elastic import SHEAR_MODULUS, ElasticShaft, numeric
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


def _torques(elastic: ElasticShaft) -> list[Action]:
    return [action for action in elastic.layout.actions if "torque" in action.components]


def twist_ids(elastic: ElasticShaft) -> list[str]:
    loads = [step_id for action in _torques(elastic) for step_id in (*action.components["torque"], action.position)]
    return [*elastic.size_ids, SHEAR_MODULUS, *loads]


def intervals(elastic: ElasticShaft, known: Values, state: int) -> list[TwistInterval]:
    """From the first torque to the last, cut at each joint of segments and at each torque."""
    torques = _torques(elastic)
    joints = [x for x in elastic.layout.ends if torques[0].x < x < torques[-1].x]
    found = []
    for start, end in pairwise(sorted({*joints, *(action.x for action in torques)})):
        if not elastic.layout.coincide(start, end):
            middle = (start + end) / 2
            d, di = diameter_and_bore(known, bisect_left(elastic.layout.ends, middle) + 1)
            left = [known[action.components["torque"][state]] for action in torques if action.x < middle]
            found.append(TwistInterval(start, end, -sum(left), known[SHEAR_MODULUS] * pi * (d**4 - di**4) / 32))
    return found


def steepest_run(elastic: ElasticShaft, known: Values) -> list[TwistInterval]:
    """The length under one torque that twists most per metre. A longer one would hide it in the mean."""
    runs = []
    for state in elastic.layout.states("torque"):
        by_torque = groupby(intervals(elastic, known, state), key=lambda interval: round(interval.torque, 3))
        runs += [list(run) for _, run in by_torque]
    return max(runs, key=_rate_of, default=[])


def _rate_of(run: list[TwistInterval]) -> float:
    return abs(sum(interval.angle for interval in run)) / (run[-1].end - run[0].start) if run else 0.0


def define_twist(elastic: ElasticShaft) -> None:
    scope = elastic.scope

    def greatest(known: Values) -> float:
        ranges = []
        for state in elastic.layout.states("torque"):
            angles = [0.0, *accumulate(interval.angle for interval in intervals(elastic, known, state))]
            ranges.append(max(angles) - min(angles))
        return max(ranges)

    def steepest(known: Values) -> float:
        return _rate_of(steepest_run(elastic, known))

    def rule(function: Callable[[Values], float]) -> Rule:
        return (
            numeric(function, twist_ids(elastic), source=MECHANICS) if _torques(elastic) else scope.rule(0, hidden=True)
        )

    scope.define("twist", rule(greatest), shaft_info("twist", "φ", NUMBER, "twist", DEGREE))
    scope.define(
        "twist_rate", rule(steepest), shaft_info("twist_rate", "φ|L", NUMBER / LENGTH, "twist", DEGREE_PER_METRE)
    )
    scope.offer("twist", "twist_rate")
