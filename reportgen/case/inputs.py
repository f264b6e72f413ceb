"""Turns the values that a case holds into steps, and resolves the names in their formulas."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from math import isfinite
from typing import Unpack

from reportgen.calc.conditions import governing
from reportgen.calc.dimensions import kilograms_as_force
from reportgen.calc.expression import Expression
from reportgen.calc.graph import Graph
from reportgen.calc.number_format import Quantity
from reportgen.calc.parser import resolve_units
from reportgen.calc.rules import Formula
from reportgen.calc.scope import Scope
from reportgen.calc.step import Origin, Remarks, StepInfo, is_internal
from reportgen.calc.tree import Compare, Name, Node
from reportgen.calc.units import FORCE, MASS, NUMBER, TIME, Dimension, Unit, holds_mass
from reportgen.case import unit_readings
from reportgen.case.model import Model, Value
from reportgen.errors import Place, Refusal
from reportgen.messages import Message

FOLLOW_ON = "error.follow_on"  # rests on something whose own fault is already reported
_SUGGESTIONS = 20  # at most, as each is a search through every name


class Inputs:
    def __init__(self, graph: Graph, model: Model, dropped: frozenset[str]) -> None:
        self.graph = graph
        self.dropped = dropped
        self._system = model.report.units
        self.entered: dict[str, None] = {}  # the ids of the steps that the case supplies, in order
        self.own_names = set(model.names)
        self._unknown: dict[str, Message | str] = {}  # each unknown name, and the one that was probably meant

    def enter(
        self, scope: Scope, name: str, value: Value, info: StepInfo | None = None, **remarks: Unpack[Remarks]
    ) -> None:
        step_id = scope.id(name)
        self.entered[step_id] = None
        scope.define(name, lambda: self.rule(scope, step_id, value, **remarks), info, value.place)

    def enter_or(self, scope: Scope, name: str, value: Value | None, default: str, place: Place) -> None:
        if value is not None:
            self.enter(scope, name, value)
        else:
            rule = replace(scope.rule(default), kind="input", entry=Origin(place, None))
            scope.define(name, rule, place=place)

    def rule(self, scope: Scope, step_id: str, value: Value, **remarks: Unpack[Remarks]) -> Formula:
        definition = self.graph.definitions[step_id]
        info = definition.info
        expression = self.expression(scope, self.graph.pins.get(step_id, value.tree))
        # `diameter = "d"` means a parameter `d`, not the step itself. Where there is none, that is the fault to name.
        may_name_itself = definition.own is not None or step_id in self.own_names
        return Formula(
            expression,
            self.resolver(scope, value.place, None if may_name_itself else step_id),
            remarks,
            unit_readings.kind_of(expression.tree),
            Origin(value.place, value.typed),
            admit=partial(_check_bound, info) if info.bound else None,
            interpret=lambda rule: unit_readings.interpret(self.graph, rule, info, self._system),
        )

    def check_side(self, check_id: str, side: str) -> Formula:
        """The left or the right of a condition as it was read, with its weights and its conversions."""
        check = self.graph.step(check_id)
        comparison = self._governing(check_id)
        tree = getattr(comparison, side)
        kind = unit_readings.kind_of(tree)
        info, count = unit_readings.compared_as(self.graph, check, comparison, self._system)
        return Formula(Expression(tree), check.inputs.__getitem__, {}, kind, check.entry, count=count, info=info)

    def check_operator(self, check_id: str) -> str:
        """The operator between the two sides that `check_side` gives."""
        return self._governing(check_id).operator

    def _governing(self, check_id: str) -> Compare:
        """The comparison that gives a range or a compound condition its margin."""
        check = self.graph.step(check_id)
        condition = check.tree
        assert condition is not None
        if isinstance(condition, Compare):
            return condition

        def choose(values: Sequence[float]) -> Compare:
            return governing(condition, dict(zip(check.inputs, values, strict=True)))

        return self.graph.decide(choose, list(check.inputs.values()))

    def expression(self, scope: Scope, tree: Node) -> Expression:
        return Expression(resolve_units(tree, lambda name: self._find(scope, name) is not None))

    def dimension(self, scope: Scope, value: Value) -> Dimension:
        """The value's dimension, with any mass read as a weight."""
        resolve = self.resolver(scope, value.place)
        try:
            found = self.graph.dimension(self.expression(scope, value.tree), resolve)
        except Refusal:
            try:
                found = self.graph.dimension(self.expression(scope, kilograms_as_force(value.tree)), resolve)
            except Refusal as refusal:
                raise refusal.at(value.place) from None
        return found * FORCE / MASS if holds_mass(found) else found

    def units(self, step_id: str, dimension: Dimension) -> list[Unit]:
        """The units of this dimension that are written in the step's formula, or in those of its inputs."""
        return unit_readings.units_of(unit_readings.nodes_upstream(self.graph, Name(step_id), [step_id]), dimension)

    def is_calendar(self, step_id: str) -> bool:
        """Whether a time was written in days or longer. Hours and minutes count operation only."""
        kinds = set(map(unit_readings.is_calendar, self.units(step_id, TIME)))
        if len(kinds) > 1:
            raise Refusal("error.mixed_time", self.graph.definitions[step_id].place)
        return True in kinds

    def resolver(self, scope: Scope, place: Place, itself: str | None = None) -> Callable[[str], str]:
        def resolve(name: str) -> str:
            if name not in self.own_names and name.partition(".")[0] in self.dropped:
                raise Refusal(FOLLOW_ON, place)
            found = self._find(scope, name)
            if found and found != itself:
                return found
            if name not in self._unknown and len(self._unknown) < _SUGGESTIONS:
                known = [*self.own_names, *names_under(self.graph, scope.prefixes[-1])]
                self._unknown[name] = suggestion(name, [other for other in known if other != name])
            raise Refusal("error.unknown_name", place, name=name, suggestion=self._unknown.get(name, ""))

        return resolve

    def _find(self, scope: Scope, name: str) -> str | None:
        """The user's own names come first, then the section's, then the case's."""
        if name in self.own_names:
            return name
        return scope.find(name) or (name if self.graph.has(name) else None)


def _check_bound(info: StepInfo, value: float) -> None:
    if info.bound and not (isfinite(value) and info.bound.admits(value)):
        raise Refusal(info.bound.key, value=Quantity(value, info.dimension or NUMBER, info.unit))


def names_under(graph: Graph, prefix: str) -> list[str]:
    return [name[len(prefix) :] for name in graph.definitions if name.startswith(prefix) and not is_internal(name)]


def suggestion(name: str, known: Sequence[str]) -> Message | str:
    by_case = {candidate.casefold(): candidate for candidate in sorted(known)}
    typed = name.casefold()
    nearest = get_close_matches(typed, by_case, n=1, cutoff=0.7)
    if not nearest:  # one letter more or less is close even in a name as short as d1
        nearest = [other for other in by_case if other and (other == typed[:-1] or other[:-1] == typed)]
    return Message("error.did_you_mean", name=by_case[nearest[0]]) if nearest else ""
