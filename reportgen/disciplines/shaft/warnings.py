"""Warnings and reservations about a shaft as a whole."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from reportgen.calc.step import CaseWarning
from reportgen.disciplines.fatigue import assumption_checks
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.shaft.elastic import ElasticShaft
from reportgen.disciplines.shaft.layout import MAX, MIN, TRANSVERSE, Action, ShaftLayout
from reportgen.disciplines.shaft.pairing import cyclic_components, lucky_pairing
from reportgen.messages import Message

_NEAR = 0.2  # of the diameter: notches this close share one stress field
_CLOSE_BEARINGS = 1.5  # diameters


def shaft_warnings(shaft: ElasticShaft, parts: Sequence[Part]) -> Iterator[CaseWarning]:
    layout = shaft.layout
    points = [part for part in parts if part.has("x") and not part.on_neutral_axis]
    yield from _close_notches(points)
    for load, part in _smooth_seats(layout, points):
        keyed = assumption_checks.with_keyseat(part)
        bends = part.scope.holds("M > 0") and any(name in load.parts for name in TRANSVERSE)
        if bends or (keyed and not _passes(keyed)):
            factor = Message("warning.with_keyseat", factor=keyed.scope.quantity("n")) if keyed else ""
            yield CaseWarning(load.position, Message("warning.smooth_seat", x=part.scope.quantity("x"), keyed=factor))
    yield from lucky_pairing(shaft, points)
    yield from _close_bearings(layout)
    yield from _doubtful_elements(layout)


def shaft_reservations(layout: ShaftLayout, parts: Sequence[Part]) -> Iterator[Message]:
    points = [part for part in parts if part.has("x") and not part.on_neutral_axis]
    if seats := [part.scope.quantity("x") for _, part in _smooth_seats(layout, points)]:
        yield Message("reservation.smooth_seat", places=seats)
    if len(cyclic_components(layout)) > 1:
        yield Message("reservation.paired")
    if layout.shaft.clamp:
        yield Message("reservation.clamp")
    if layout.inner_supports:
        yield Message("reservation.aligned_bearings")
    if any(_reverses(layout, k) for k in _elements(layout)):
        yield Message("reservation.reversing_drive")


def _is_notched(part: Part) -> bool:
    return part.notch is not None or part.has_given_notch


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
            yield CaseWarning(
                first.scope.id("x"), Message("warning.close_notches", first=first.name, second=second.name)
            )


def _smooth_seats(layout: ShaftLayout, points: Sequence[Part]) -> Iterator[tuple[Action, Part]]:
    """The loads that put a torque into the shaft where the case names no key, spline or fit."""
    for load in layout.loads:
        if not any(layout.scope.graph.step(step_id).value for step_id in load.parts.get("torque", ())):
            continue
        here = [part for part in points if layout.coincide(_x(part), load.x)]
        if here and not any(_is_notched(part) and (part.notch != "shoulder" or part.section.given) for part in here):
            yield load, here[0]


def _passes(part: Part) -> bool:
    required = "yield_safety" if part.setup.has_yield else "1"
    return part.scope.holds("n >= safety") and part.scope.holds(
        f"{assumption_checks.last_static_factor(part)} >= {required}"
    )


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


def _elements(layout: ShaftLayout) -> list[int]:
    return [k for k, load in enumerate(layout.shaft.loads, 1) if load.element]


def _reverses(layout: ShaftLayout, k: int) -> bool:
    torques = [layout.scope.graph.step(step_id).value for step_id in layout.loads[k - 1].parts["torque"]]
    return torques[MAX] * torques[MIN] < 0


def _doubtful_elements(layout: ShaftLayout) -> Iterator[CaseWarning]:
    scope = layout.scope
    for k in _elements(layout):
        pitch = scope.quantity(f"pitch{k}")
        gear = layout.shaft.loads[k - 1].gear
        if pitch.value <= _diameter_at(layout, layout.loads[k - 1].x):
            yield CaseWarning(scope.id(f"pitch{k}"), Message("warning.small_element", number=str(k), pitch=pitch))
        # Its radial force, and a bevel gear's thrust, are alike in both states and vanish between them.
        if _reverses(layout, k) and (not layout.rotating or (gear and gear.cone)):
            yield CaseWarning(scope.id(f"Fr{k}"), Message("warning.reversing_drive", number=str(k)))
