"""Turns the values that a case holds into steps, read in the sense that their key gives them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from math import isfinite
from typing import Unpack

from reportgen.calc.aggregates import decide
from reportgen.calc.conditions import governing
from reportgen.calc.dimensions import kilograms_as_force
from reportgen.calc.expression import Expression
from reportgen.calc.graph import Graph
from reportgen.calc.number_format import Quantity
from reportgen.calc.parser import resolve_units
from reportgen.calc.rules import Formula
from reportgen.calc.scope import Scope
from reportgen.calc.step import Kind, Origin, Remarks, StepInfo
from reportgen.calc.tree import Compare, Measure, Name, Node, Number
from reportgen.calc.units import FORCE, MASS, NUMBER, TIME, Dimension, Unit, holds_mass
from reportgen.case import unit_readings
from reportgen.case.model import Model, Value
from reportgen.errors import Place, Refusal
from reportgen.messages import Message

FOLLOW_ON = "error.follow_on"  # rests on something whose own fault is already reported
_SUGGESTIONS = 20  # each is a search through every name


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
        info = self.graph.definitions[step_id].info
        expression = self.expression(scope, self.graph.pins.get(step_id, value.tree))
        is_given = self.graph.definitions[step_id].own is not None
        return Formula(
            expression,
            # `diameter = "d"` means a parameter, and where there is none, that is the fault to name.
            self.resolver(scope, value.place, None if is_given or step_id in self.own_names else step_id),
            remarks,
            "input" if isinstance(expression.tree, Number | Measure) else "formula",
            Origin(value.place, value.typed),
            admit=_admission(info),
            mend=lambda rule: unit_readings.mended(self.graph, rule, info, self._system),
        )

    def check_side(self, check_id: str, side: str) -> Formula:
        """The left or the right of a condition as it was read, with its weights and its conversions."""
        check = self.graph.step(check_id)
        comparison = self._governing(check_id)
        tree = getattr(comparison, side)
        kind: Kind = "input" if isinstance(tree, Number | Measure) else "formula"
        rule = Formula(Expression(tree), check.inputs.__getitem__, {}, kind, check.entry)
        return unit_readings.check_side(self.graph, rule, check, comparison, self._system)

    def check_operator(self, check_id: str) -> str:
        """That which stands between its two sides."""
        return self._governing(check_id).operator

    def _governing(self, check_id: str) -> Compare:
        """Of a range or a compound condition, the comparison that gives it its margin."""
        check = self.graph.step(check_id)
        condition = check.tree
        assert condition is not None
        if isinstance(condition, Compare):
            return condition

        def choose(values: Sequence[float]) -> Compare:
            return governing(condition, dict(zip(check.inputs, values, strict=True)))

        return decide(self.graph, choose, list(check.inputs.values()))

    def expression(self, scope: Scope, tree: Node) -> Expression:
        return Expression(resolve_units(tree, lambda name: self._find(scope, name) is not None))

    def dimension(self, scope: Scope, value: Value) -> Dimension:
        """Its dimension, with any mass read as a weight."""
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
        """Those of this dimension that the step was written in, here or in the entries behind it."""
        return unit_readings.units_of(list(unit_readings.written(self.graph, Name(step_id), [step_id])), dimension)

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
            if (found := self._find(scope, name)) and found != itself:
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


def _admission(info: StepInfo) -> Callable[[float], None] | None:
    bound = info.bound
    dimension = info.dimension or NUMBER
    if bound is None:
        return None

    def admit(value: float) -> None:
        if not isfinite(value) or not bound.admits(value):
            raise Refusal(bound.key, value=Quantity(value, dimension, info.unit))

    return admit


def names_under(graph: Graph, prefix: str) -> list[str]:
    return [name[len(prefix) :] for name in graph.definitions if name.startswith(prefix) and "~" not in name]


def suggestion(name: str, known: Sequence[str]) -> Message | str:
    by_case = {candidate.casefold(): candidate for candidate in sorted(known)}
    typed = name.casefold()
    # One letter more or less is close even in a name as short as d1.
    nearest = get_close_matches(typed, by_case, n=1, cutoff=0.7)
    nearest = nearest or [other for other in by_case if other and (other == typed[:-1] or other[:-1] == typed)]
    return Message("error.did_you_mean", name=by_case[nearest[0]]) if nearest else ""
