"""Warnings and reservations about a shaft's stiffness, and the list of what a case leaves unchecked."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from math import hypot, sqrt
from typing import TypeVar

from reportgen.analysis.requirement import Requirement, is_met
from reportgen.calc.step import CaseWarning
from reportgen.disciplines.shaft.beam import Beam, Loading, inner_reactions, supported
from reportgen.disciplines.shaft.deflection import Displacement, size_at
from reportgen.disciplines.shaft.elastic import MODULUS, SHEAR_MODULUS, ElasticLayout, solve_each
from reportgen.disciplines.shaft.layout import ShaftLayout, Values
from reportgen.disciplines.shaft.requirements import BEARING_SLOPE, CRITICAL_SPEED, DEFLECTION, SLOPE, TWIST
from reportgen.disciplines.shaft.vibration import mode_ids, mode_of
from reportgen.errors import Refusal
from reportgen.messages import Message

_Result = TypeVar("_Result")
_NEAR_CRITICAL = 0.8
_MORE_DEFLECTION = 1.1
_OTHER_REACTION = 0.05  # of the greatest reaction
_HOT = "150 °C"  # a steel has lost about 4 % of its modulus


def stiffness_warnings(
    layout: ElasticLayout, points: Mapping[str, Displacement], requirements: Sequence[Requirement]
) -> Iterator[CaseWarning]:
    if any(each.topic is CRITICAL_SPEED for each in requirements):
        for k, load in enumerate(layout.shaft.loads, 1):
            if load.element and not load.mass:
                yield CaseWarning("shaft.critical_speed", Message("warning.massless_element", number=str(k)))
    elif layout.shaft.speed:
        with suppress(Refusal):  # the material's constants may not be known
            speed = layout.scope.quantity("speed")
            critical = layout.scope.quantity("critical_speed")
            if speed.value > _NEAR_CRITICAL * critical.value:
                message = Message("warning.near_critical_speed", speed=speed, critical=critical)
                yield CaseWarning("shaft.critical_speed", message)
    if not layout.shaft.shear:
        changes = [*_limits_with_shear(layout, points, requirements), *_reactions_with_shear(layout)]
        yield from changes[:1]


def _values_for_shear(layout: ElasticLayout, ids: Sequence[str]) -> Values:
    known = layout.values(ids)
    with suppress(Refusal):  # without it, the beam estimates one
        known |= layout.values([SHEAR_MODULUS])
    return known


def solve_with_shear(layout: ElasticLayout, solve: Callable[[Beam, Loading], _Result]) -> list[list[_Result]]:
    known = _values_for_shear(layout, layout.all_curve_ids())
    beam = layout.beam(known, with_shear=True)
    return solve_each(solve, beam, known, layout.applied, layout.bending_states)


def _shear_warning(layout: ShaftLayout, step_id: str, value: float) -> CaseWarning:
    step = layout.scope.graph.step(step_id)
    sheared = replace(step.quantity, value=value)
    message = Message("warning.shear_deflection", title=step.title, plain=step.quantity, sheared=sheared)
    return CaseWarning(step_id, message)


def _limits_with_shear(
    layout: ElasticLayout, points: Mapping[str, Displacement], requirements: Sequence[Requirement]
) -> Iterator[CaseWarning]:
    """Warns where shear would fail a limit that is met, or add a tenth to a deflection that has a limit."""
    step = layout.scope.graph.step
    curves = solve_with_shear(layout, supported) if any(each.reached in points for each in requirements) else []
    for requirement in requirements:
        plain, limit = (step(step_id).value for step_id in requirement.steps)
        if point := points.get(requirement.reached):
            sheared = size_at(curves, point.kind, step(point.position).value)
        elif requirement.topic is CRITICAL_SPEED:
            known = _values_for_shear(layout, mode_ids(layout))
            sheared = plain * sqrt(mode_of(layout, known).mode_sag / mode_of(layout, known, with_shear=True).mode_sag)
        else:
            continue
        would_fail = is_met(requirement.margin([plain, limit])) and not is_met(requirement.margin([sheared, limit]))
        if would_fail or (requirement.topic is DEFLECTION and sheared > _MORE_DEFLECTION * plain + 1e-9):
            yield _shear_warning(layout, requirement.reached, sheared)


def _reactions_with_shear(layout: ElasticLayout) -> Iterator[CaseWarning]:
    if not layout.inner_supports:
        return
    by_state = solve_with_shear(layout, inner_reactions)
    plain = [layout.scope.quantity(f"R{k}").value for k in range(1, len(layout.supports) + 1)]
    for index, k in enumerate(layout.inner_supports):
        sheared = max(hypot(*(reactions[index] for reactions in planes)) for planes in by_state)
        if abs(sheared - plain[k - 1]) > _OTHER_REACTION * max(plain):
            yield _shear_warning(layout, layout.scope.id(f"R{k}"), sheared)


def stiffness_reservations(layout: ShaftLayout, requirements: Sequence[Requirement]) -> Iterator[Message]:
    if any(each.topic is CRITICAL_SPEED for each in requirements):
        yield Message("reservation.rigid_bearings")
    steps = layout.scope.graph.steps
    scope = layout.scope.with_aliases(temperature="/conditions.temperature")
    if requirements and scope.holds(f"temperature > {_HOT}"):
        origins = (steps[name].entry for name in (MODULUS, SHEAR_MODULUS) if name in steps)
        if not any(origin and origin.typed for origin in origins):
            yield Message("reservation.cold_modulus")
    if names := unchecked(layout, requirements):
        yield Message("reservation.shaft_turning" if layout.rotating else "reservation.shaft_still", names=names)


def unchecked(layout: ShaftLayout, requirements: Sequence[Requirement]) -> list[Message]:
    """The names of what this shaft is not checked for."""
    topics = {each.topic for each in requirements}
    turns = bool(layout.rotating)
    has_torque = any("torque" in load.components for load in layout.loads)
    is_unchecked = {
        "deflection": DEFLECTION not in topics,
        "slope": topics.isdisjoint((SLOPE, BEARING_SLOPE)),
        "twist": has_torque and TWIST not in topics,
        "critical_speed": turns and CRITICAL_SPEED not in topics,
        "bearings" if turns else "supports": "bearings" not in layout.checked,
        "keys": has_torque and "keys" not in layout.checked,
        "fits": True,
        "elements": any(load.element for load in layout.shaft.loads),
    }
    return [Message(f"reservation.unchecked_{name}") for name, is_so in is_unchecked.items() if is_so]
