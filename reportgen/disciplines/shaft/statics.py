"""Equilibrium of a shaft, and the loads inside it. x runs along the shaft, and the axes are right-handed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Unpack

from reportgen.calc.rules import Formula
from reportgen.calc.scope import Scope
from reportgen.calc.step import Remarks
from reportgen.calc.tree import Binary, Name, Negate, Node, Number
from reportgen.calc.units import FORCE, MOMENT
from reportgen.disciplines.fatigue.loads import define_swing
from reportgen.disciplines.fatigue.sources import STATICS
from reportgen.disciplines.shaft.layout import (
    COMPONENTS,
    MAX,
    MIN,
    PLANES,
    SUFFIX,
    TRANSVERSE,
    Action,
    Plane,
    ShaftLayout,
    Side,
    StateIds,
    state_ids,
    state_names,
)
from reportgen.disciplines.shaft.step_infos import row_info
from reportgen.messages import Message

_Terms = list[tuple[int, Node]]  # each with its sign
_LONGEST_SUM = 24  # a longer one is bracketed in runs, to keep its tree shallow


def _sum(terms: _Terms) -> Node | None:
    if len(terms) > _LONGEST_SUM:
        runs = (_sum(terms[start : start + _LONGEST_SUM]) for start in range(0, len(terms), _LONGEST_SUM))
        terms = [(1, run) for run in runs if run is not None]
    if not terms:
        return None
    sign, first = terms[0]
    total = first if sign > 0 else Negate(first)
    for sign, node in terms[1:]:
        total = Binary("+" if sign > 0 else "-", total, node)
    return total


def _rule(scope: Scope, tree: Node | None, **remarks: Unpack[Remarks]) -> Formula:
    return scope.rule(0, hidden=True) if tree is None else scope.rule(tree, **Remarks(source=STATICS) | remarks)


def _kept_load(action: Action, component: str, state: int, cut: str) -> tuple[Node, Node]:
    """The intensity and the length of the side of a spread load that a cut has kept."""
    assert action.extent
    start, end = (action.extent.start, cut) if action.kept == "left" else (cut, action.extent.end)
    return Name(action.extent.intensities[component][state]), Binary("-", Name(end), Name(start))


def _loads(actions: Sequence[Action], component: str, state: int, sign: int, cut: str = "x") -> _Terms:
    terms: _Terms = []
    for action in actions:
        if action.kept and component in action.components:
            terms.append((sign, Binary("*", *_kept_load(action, component, state, cut))))
        elif component in action.components:
            terms.append((sign, Name(action.components[component][state])))
    return terms


def _moments(
    layout: ShaftLayout, actions: Sequence[Action], plane: Plane, state: int, pivot: Action, sign: int
) -> _Terms:
    """Each action's moment about a point, written with a positive arm."""
    terms: _Terms = []
    for action in actions:
        if plane.force not in action.components:
            continue
        is_on_right = action.x > pivot.x
        own_sign = sign if is_on_right else -sign
        if action.kept:
            intensity, length = _kept_load(action, plane.force, state, pivot.position)
            square = Binary("^", length, Number(2))
            terms.append((own_sign, Binary("/", Binary("*", intensity, square), Number(2))))
        elif not layout.coincide(action.x, pivot.x):
            left, right = (pivot, action) if is_on_right else (action, pivot)
            arm = Binary("-", Name(right.position), Name(left.position))
            terms.append((own_sign, Binary("*", Name(action.components[plane.force][state]), arm)))
    return terms + _loads(actions, plane.couple, state, sign * plane.couple_sign)


def define_reactions(layout: ShaftLayout) -> None:
    """The reactions of the outer two supports, or of the clamp. Any others are already known, and count as loads."""
    scope = layout.scope
    supports = layout.supports
    states = (MAX, MIN)
    inner = layout.inner_supports
    outer = [k for k in range(1, len(supports) + 1) if k not in inner]
    first, last = outer[0], outer[-1]
    loads = [*layout.applied, *(supports[k - 1] for k in inner)]
    pivot = supports[first - 1]

    def define(k: int, component: str, axis: str, trees: Sequence[Node | None], law: Message) -> None:
        """`trees` holds the formula in each state, or None where nothing acts."""
        dimension = COMPONENTS[component][2]
        name = f"M{k}_{axis}" if dimension == MOMENT else f"R{k}_{axis}"
        symbol = f"M|R{k}{axis}" if dimension == MOMENT else f"R|{k}{axis}"
        is_cyclic = trees[MAX] != trees[MIN]
        for state, suffix, label in state_names(is_cyclic):
            info = row_info(f"reaction_{component}", k, symbol, dimension, "reaction", state=label)
            scope.define(name + suffix, _rule(scope, trees[state], note=law), info)
            scope.show(name + suffix)
        if trees[MAX] is not None:
            supports[k - 1].components[component] = state_ids(scope, name, is_cyclic)

    def opposing(actions: Sequence[Action], component: str) -> list[Node | None]:
        return [_sum(_loads(actions, component, state, -1)) for state in states]

    for plane in PLANES:
        of_moments = Message("note.sum_of_moments", axis=plane.normal, number=str(first))
        if layout.shaft.supports:
            span = Binary("-", Name(supports[last - 1].position), Name(pivot.position))
            sums = [_sum(_moments(layout, loads, plane, state, pivot, -1)) for state in states]
            trees = [None if total is None else Binary("/", total, span) for total in sums]
            define(last, plane.force, plane.force, trees, of_moments)
        else:
            sums = [_sum(_moments(layout, loads, plane, state, pivot, -plane.couple_sign)) for state in states]
            define(1, plane.couple, plane.normal, sums, of_moments)
        others = [*loads, *(supports[k - 1] for k in outer[1:])]
        of_forces = Message("note.sum_of_forces", axis=plane.force)
        define(first, plane.force, plane.force, opposing(others, plane.force), of_forces)
    of_forces = Message("note.sum_of_forces", axis="x")
    define(layout.shaft.locating, "axial", "x", opposing(layout.applied, "axial"), of_forces)
    if layout.shaft.clamp:
        of_moments = Message("note.sum_of_moments", axis="x", number="1")
        define(1, "torque", "x", opposing(layout.applied, "torque"), of_moments)
    for k, support in enumerate(supports, 1):
        radial = [support.components[plane.force] for plane in PLANES if plane.force in support.components]
        scope.define(f"R{k}", resultant(scope, radial), row_info("reaction", k, f"R|{k}", FORCE, "radial"))
        scope.show(f"R{k}")


def resultant(scope: Scope, vector: Sequence[StateIds]) -> Formula:
    return scope.rule(greatest_size(*vector)) if vector else scope.rule(0, hidden=True)


def greatest_size(*vector: StateIds) -> str:
    """The formula for the size of one or two components, in the state in which it is greater."""
    high = _size([ids[MAX] for ids in vector])
    low = _size([ids[MIN] for ids in vector])
    return high if high == low else f"max({high}, {low})"


def _size(vector: Sequence[str]) -> str:
    return f"abs({vector[0]})" if len(vector) == 1 else f"sqrt(({vector[0]})^2 + ({vector[1]})^2)"


def define_internal_loads(layout: ShaftLayout, scope: Scope, cut: Action, side: Side) -> None:
    """The amplitude and mean of the bending moment, torque and axial force, just to one side of a point."""
    left, here, right = layout.divide(cut.x)
    if side == "right":
        left += here
    else:
        right = here + right

    def define(name: str, from_left: _Terms, from_right: _Terms) -> bool:
        """Sums an internal load from whichever side of the cut has fewer loads. Returns whether that has any."""
        terms = min(from_left, from_right, key=len)
        note = Message("note.from_the_left" if terms is from_left else "note.from_the_right")
        scope.define(name, _rule(scope, _sum(terms), note=note))
        return bool(terms)

    states = layout.bending_states
    moments = []
    for plane in PLANES:
        names = [f"M_{plane.name}{SUFFIX[state]}" for state in states]
        for state in states:
            from_left = _moments(layout, left, plane, state, cut, -1)
            from_right = _moments(layout, right, plane, state, cut, 1)
            is_loaded = define(names[state], from_left, from_right)
        if is_loaded:
            moments.append((names[0], names[-1]))
    if moments:
        scope.formula("M", greatest_size(*moments), source=STATICS)
        note = "note.rotating_peak" if MIN in states else "note.rotating"
        _define_amplitude_and_mean(layout, scope, "M", moments, "M", note)
    else:
        for name in ("M", "M_a", "M_m"):
            scope.formula(name, 0, hidden=True)
    for letter, component in (("F", "axial"), ("T", "torque")):
        is_cyclic = layout.is_cyclic(component)
        names = [f"{letter}_max", f"{letter}_min"] if is_cyclic else [f"{letter}_m"]
        for state, name in enumerate(names):
            from_left = _loads(left, component, state, -1, cut.position)
            from_right = _loads(right, component, state, 1, cut.position)
            is_loaded = define(name, from_left, from_right)
        if is_cyclic:
            define_swing(scope, letter)
        else:
            scope.formula(f"{letter}_a", 0, hidden=True)
        scope.formula(letter, greatest_size((names[0], names[-1])), hidden=not (is_loaded and is_cyclic))


def define_shear_forces(layout: ShaftLayout, scope: Scope, left: Sequence[Action], note: Message) -> None:
    states = layout.bending_states
    forces = []
    for plane in PLANES:
        names = [f"V_{plane.force}{SUFFIX[state]}" for state in states]
        for state in states:
            scope.define(names[state], _rule(scope, _sum(_loads(left, plane.force, state, 1)), note=note))
        if any(plane.force in action.components for action in left):
            forces.append((names[0], names[-1]))
    if forces:
        _define_amplitude_and_mean(layout, scope, "V", forces, greatest_size(*forces), "note.turning_shear")
    else:
        scope.formula("V_a", 0, hidden=True)
        scope.formula("V_m", 0)


def _define_amplitude_and_mean(
    layout: ShaftLayout, scope: Scope, letter: str, vector: Sequence[StateIds], size: str, rotating_note: str
) -> None:
    """The amplitude and mean of the bending moment or the shear force.

    On a shaft that turns, the whole of its `size` alternates.
    """
    if layout.rotating:
        scope.formula(f"{letter}_a", size, note=Message(rotating_note))
        scope.formula(f"{letter}_m", 0, hidden=True)
    elif layout.is_cyclic(*TRANSVERSE):
        scope.formula(f"{letter}_a", _size([f"{high} - {low}" for high, low in vector]) + " / 2")
        scope.formula(f"{letter}_m", _size([f"{high} + {low}" for high, low in vector]) + " / 2")
    else:
        scope.formula(f"{letter}_a", 0, hidden=True)
        scope.formula(f"{letter}_m", size)
