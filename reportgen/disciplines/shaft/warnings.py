"""Warnings and reservations about a shaft as a whole."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from reportgen.calc.step import CaseWarning
from reportgen.disciplines.fatigue import assumption_checks
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.shaft.elastic import ElasticLayout
from reportgen.disciplines.shaft.layout import TRANSVERSE, Action, ShaftLayout
from reportgen.disciplines.shaft.pairing import cyclic_components, pairing_warnings
from reportgen.messages import Message

_NEAR = 0.2  # of the diameter: notches this close share one stress field
_CLOSE_BEARINGS = 1.5  # diameters


def shaft_warnings(layout: ElasticLayout, points: Sequence[Part]) -> Iterator[CaseWarning]:
    yield from _close_notches(points)
    for load, part in _smooth_seats(layout, points):
        keyed = assumption_checks.with_keyseat(part)
        bends = part.scope.holds("M > 0") and any(name in load.components for name in TRANSVERSE)
        if bends or (keyed and not _passes(keyed)):
            factor = Message("warning.with_keyseat", factor=keyed.scope.quantity("n")) if keyed else ""
            yield CaseWarning(load.position, Message("warning.smooth_seat", x=part.scope.quantity("x"), keyed=factor))
    yield from pairing_warnings(layout, points)
    yield from _close_bearings(layout)
    yield from _drive_warnings(layout)


def shaft_reservations(layout: ShaftLayout, points: Sequence[Part]) -> Iterator[Message]:
    if seats := [part.scope.quantity("x") for _, part in _smooth_seats(layout, points)]:
        yield Message("reservation.smooth_seat", places=seats)
    if len(cyclic_components(layout)) > 1:
        yield Message("reservation.paired")
    if layout.shaft.clamp:
        yield Message("reservation.clamp")
    if layout.inner_supports:
        yield Message("reservation.aligned_bearings")
    if any(load.element and layout.torque_reverses(k) for k, load, _ in layout.numbered_loads):
        yield Message("reservation.reversing_drive")


def _x(part: Part) -> float:
    return part.scope.quantity("x").value


def _close_notches(points: Sequence[Part]) -> Iterator[CaseWarning]:
    # The two sides of a jump are one notch, and share their place in the file.
    notched = {
        (part.section.place, _x(part), part.notch): part for part in reversed(points) if part.notch and part.loads
    }
    for first, second in combinations(sorted(notched.values(), key=_x), 2):
        is_given = first.has_given_notch or second.has_given_notch
        if not is_given and _x(second) - _x(first) <= _NEAR * first.scope.quantity("d").value:
            message = Message("warning.close_notches", first=first.name, second=second.name)
            yield CaseWarning(first.scope.id("x"), message)


def _smooth_seats(layout: ShaftLayout, points: Sequence[Part]) -> Iterator[tuple[Action, Part]]:
    """The loads that put a torque into the shaft where the case names no key, spline or fit."""
    for load in layout.loads:
        if not any(layout.values(load.components.get("torque", ())).values()):
            continue
        here = [part for part in points if layout.coincide(_x(part), load.x)]
        if here and not any(map(_allows_for_hub, here)):
            yield load, here[0]


def _allows_for_hub(part: Part) -> bool:
    """A shoulder does not, unless the case overrides its factors."""
    if part.notch == "shoulder":
        return bool(part.section.given)
    return part.notch is not None or part.has_given_notch


def _passes(part: Part) -> bool:
    required = "yield_safety" if part.setup.has_yield else "1"
    static = assumption_checks.last_static_factor(part)
    return part.scope.holds("n >= safety") and part.scope.holds(f"{static} >= {required}")


def _close_bearings(layout: ShaftLayout) -> Iterator[CaseWarning]:
    """As rigid points, two close bearings clamp the shaft, which their clearance would not let them do."""
    if not layout.inner_supports:
        return
    for left, right in pairwise(sorted(layout.supports, key=lambda support: support.x)):
        if right.x - left.x < _CLOSE_BEARINGS * _diameter_at(layout, left.x):
            first, second = (layout.scope.graph.step(each.position).quantity for each in (left, right))
            yield CaseWarning(right.position, Message("warning.close_bearings", first=first, second=second))


def _diameter_at(layout: ShaftLayout, x: float) -> float:
    return layout.scope.quantity(f"d{layout.segment_at(x)}").value


def _drive_warnings(layout: ShaftLayout) -> Iterator[CaseWarning]:
    scope = layout.scope
    for k, load, action in layout.numbered_loads:
        if load.element is None:
            continue
        pitch = scope.quantity(f"pitch{k}")
        if pitch.value <= _diameter_at(layout, action.x):
            yield CaseWarning(scope.id(f"pitch{k}"), Message("warning.small_element", number=str(k), pitch=pitch))
        # Its radial force, and a bevel gear's thrust, are alike in both states and vanish between them.
        if layout.torque_reverses(k) and (not layout.rotating or (load.gear and load.gear.cone)):
            yield CaseWarning(scope.id(f"Fr{k}"), Message("warning.reversing_drive", number=str(k)))
