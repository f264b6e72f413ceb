"""The internal loads along a shaft as plain numbers, for drawing and for finding where shear governs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from reportgen.disciplines.shaft.layout import PLANES, Action, ShaftLayout, Values

_POINTS = 16  # in each span: the resultant of two straight diagrams is a curve


@dataclass(frozen=True)
class InternalLoads:
    """In N and N·mm. Shear is the sum of the forces on the left, sagging is positive, and so is tension."""

    x: float
    shear: Sequence[float]  # in the planes xy and xz
    moment: Sequence[float]
    torque: float
    axial: float


def diagram(layout: ShaftLayout, state: int, peaks: Iterable[float] = ()) -> list[InternalLoads]:
    """The internal loads from end to end, with two cuts wherever a load may jump, and at each of the `peaks`."""
    known = layout.values(layout.component_ids)
    joints = layout.ends if layout.weights else [layout.length]
    cuts = []
    for start, end in pairwise(sorted({0.0, *joints, *peaks, *(point.x for point in layout.points)})):
        if layout.coincide(start, end):
            continue
        for index in range(_POINTS + 1):
            x = start + (end - start) * index / _POINTS
            left, here, _ = layout.divide(x)
            if index == 0:
                left += here
            shear = shear_forces(known, left, state)
            moment = bending_moments(known, left, x, state)
            torque = -total(known, left, "torque", state)
            axial = -total(known, left, "axial", state)
            cuts.append(InternalLoads(x, shear, moment, torque, axial))
    return cuts


def total(known: Values, actions: Sequence[Action], component: str, state: int) -> float:
    return sum(
        action.share * known[action.components[component][state]]
        for action in actions
        if component in action.components
    )


def shear_forces(known: Values, left: Sequence[Action], state: int) -> list[float]:
    return [total(known, left, plane.force, state) for plane in PLANES]


def bending_moments(known: Values, left: Sequence[Action], x: float, state: int) -> list[float]:
    return [
        sum(total(known, [action], plane.force, state) * (x - action.x) for action in left)
        - plane.couple_sign * total(known, left, plane.couple, state)
        for plane in PLANES
    ]
