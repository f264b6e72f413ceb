"""The axial load on each bearing. A tapered or an angular-contact one pushes on the others under its radial load."""

from __future__ import annotations

from reportgen.calc.step import StepInfo
from reportgen.calc.units import FORCE
from reportgen.disciplines.shaft.layout import ShaftLayout, StateIds
from reportgen.disciplines.shaft.statics import greatest_size
from reportgen.errors import Refusal
from reportgen.messages import Message

GROUP = "bearing_thrust"
_INDUCED: dict[str | None, str] = {
    "tapered": "R{k} / (2 * shaft.bearing{k}.Y)",
    "angular-contact": "shaft.bearing{k}.e * R{k}",
}


def inducing(layout: ShaftLayout) -> list[int]:
    """The numbers of the supports whose bearings induce a thrust."""
    return [k for k, support in enumerate(layout.shaft.supports, 1) if support.bearing in _INDUCED]


def outside_thrust(layout: ShaftLayout) -> StateIds | None:
    """The axial reaction in its two states, unless it is zero in both."""
    ids = layout.supports[layout.shaft.locating - 1].components.get("axial")
    return ids if ids and layout.scope.graph.decide(any, ids) else None


def axial_loads(layout: ShaftLayout, *, with_induced: bool) -> dict[int, str]:
    """The formula for each support that has an axial load."""
    locating = layout.shaft.locating
    outside = outside_thrust(layout)
    if outside and layout.shaft.supports[locating - 1].bearing == "cylindrical":
        raise Refusal("bearing.cylindrical_thrust", layout.shaft.supports[locating - 1].place)
    loads = {locating: greatest_size(outside)} if outside else {}
    if not (with_induced and inducing(layout)):
        return loads
    induced = {k: _define_induced(layout, k) for k in inducing(layout)}
    if len(induced) == 2 and locating in induced and outside:
        return _opposed_pair(layout, induced, outside)
    if len(induced) == 2:
        return loads | dict.fromkeys(induced, f"max({', '.join(induced.values())})")
    if induced.keys() == {locating}:
        loads |= _holding_alone(layout, induced[locating], outside)
    # With no known opposite, each is taken to face all the others and the outside thrust.
    for k in {*induced, locating}:
        against = [step_id for other, step_id in induced.items() if other != k]
        if outside and (k == locating or len(induced) > 2):
            against.append(greatest_size(outside))
        if k in induced and against:
            loads[k] = f"max({induced[k]}, {' + '.join(against)})"
        elif k in induced:
            loads[k] = induced[k]
        elif layout.shaft.supports[k - 1].bearing != "cylindrical":
            loads[k] = " + ".join(against)
    return loads


def _define_induced(layout: ShaftLayout, k: int) -> str:
    formula = _INDUCED[layout.shaft.supports[k - 1].bearing].format(k=k)
    title = Message("bearing.induced", number=str(k))
    info = StepInfo(title, f"F|i{k}", FORCE, GROUP, is_numbered=True, in_symbols="never")
    layout.scope.define(f"induced{k}", layout.scope.rule(formula), info)
    return layout.scope.id(f"induced{k}")


def _opposed_pair(layout: ShaftLayout, induced: dict[int, str], outside: StateIds) -> dict[int, str]:
    """The locating bearing resists the thrust. Where that changes direction, each of the two does in its turn."""
    locating = layout.shaft.locating
    (other,) = induced.keys() - {locating}

    def resisting(k: int, opposite: int) -> str:
        return f"max({induced[k]}, {induced[opposite]} + {greatest_size(outside)})"

    relieved = f"max({induced[other]}, {induced[locating]} - {_least_size(outside)})"
    on_other = resisting(other, locating) if thrust_reverses(layout) else relieved
    return {locating: resisting(locating, other), other: on_other}


def _holding_alone(layout: ShaftLayout, induced: str, outside: StateIds | None) -> dict[int, str]:
    """Only the locating bearing induces a thrust. It resists one way, so any other that can must hold it in place."""
    if outside is None:
        load = induced
    elif thrust_reverses(layout):
        load = f"{induced} + {greatest_size(outside)}"
    else:
        load = f"max(0 N, {induced} - {_least_size(outside)})"
    return {
        k: load
        for k, support in enumerate(layout.shaft.supports, 1)
        if k != layout.shaft.locating and support.bearing not in (None, "cylindrical")
    }


def _least_size(ids: StateIds) -> str:
    high, low = ids
    return f"abs({high})" if high == low else f"min(abs({high}), abs({low}))"


def thrust_reverses(layout: ShaftLayout) -> bool:
    outside = outside_thrust(layout)
    return outside is not None and layout.scope.graph.decide(lambda ends: min(ends) < 0 < max(ends), outside)
