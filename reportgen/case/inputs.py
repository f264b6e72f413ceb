"""Turns the values that a case holds into steps, read in the sense that their key gives them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from difflib import get_close_matches
from math import isfinite
from typing import Unpack

from reportgen.calc.dimensions import kilograms_as_force
from reportgen.calc.expression import Expression, built_in
from reportgen.calc.graph import Graph
from reportgen.calc.numerals import Quantity
from reportgen.calc.order import upstream
from reportgen.calc.parser import resolve_units
from reportgen.calc.rules import Formula
from reportgen.calc.scope import Scope
from reportgen.calc.step import About, Entry, Remarks
from reportgen.calc.tree import BareUnit, Binary, Measure, Node, Number, Pi, walk
from reportgen.calc.units import (
    FORCE,
    MASS,
    NUMBER,
    RATE,
    TEMPERATURE,
    TEMPERATURE_DIFFERENCE,
    TIME,
    Dimension,
    Unit,
    unit_of,
)
from reportgen.case.model import Model, Value
from reportgen.errors import Place, Refusal
from reportgen.messages import Message

FOLLOW_ON = "error.follow_on"  # rests on something whose own fault is already reported
_CALENDAR = {"day", "week", "month", "year"}


class Inputs:
    def __init__(self, graph: Graph, model: Model, dropped: frozenset[str]) -> None:
        self.graph = graph
        self.dropped = dropped
        self.entered: dict[str, None] = {}  # the ids of the steps that the case supplies, in order
        self.own_names = {*model.parameters, *(calc.name for calc in model.calcs)}

    def enter(
        self, scope: Scope, name: str, value: Value, about: About | None = None, **remarks: Unpack[Remarks]
    ) -> None:
        step_id = scope.id(name)
        self.entered[step_id] = None
        scope.define(name, lambda: self.rule(scope, step_id, value, **remarks), about, value.place)

    def enter_or(self, scope: Scope, name: str, value: Value | None, default: str, place: Place) -> None:
        if value is not None:
            self.enter(scope, name, value)
        else:
            rule = replace(scope.rule(default), kind="input", entry=Entry(place, None))
            scope.define(name, rule, place=place)

    def rule(self, scope: Scope, step_id: str, value: Value, **remarks: Unpack[Remarks]) -> Formula:
        about = self.graph.definitions[step_id].about
        expression = self.expression(scope, self.graph.pins.get(step_id, value.tree))
        return Formula(
            expression,
            self.resolver(scope, value.place),
            remarks,
            "input" if isinstance(expression.tree, Number | Measure) else "formula",
            Entry(value.place, value.typed),
            admit=_admission(about),
            mend=lambda rule: self._mended(rule, about),
        )

    def expression(self, scope: Scope, tree: Node) -> Expression:
        return Expression(resolve_units(tree, lambda name: self._find(scope, name) is not None))

    def dimension(self, scope: Scope, value: Value) -> Dimension:
        """Its dimension, with any mass read as a weight."""
        resolve = self.resolver(scope, value.place)
        try:
            found = self.graph.dimension(self.expression(scope, kilograms_as_force(value.tree)), resolve)
        except Refusal as refusal:
            raise refusal.at(value.place) from None
        return found * FORCE / MASS if found.force == 1 and found.time == 2 else found

    def is_calendar(self, step_id: str) -> bool:
        """Whether a time was written in days or longer. Hours and minutes count operation only."""
        step = self.graph.step(step_id)
        units = _units(self._trees(step.tree, list(step.inputs.values())), TIME)
        kinds = {name in _CALENDAR for unit in units for name, _ in unit.atoms}
        if len(kinds) > 1:
            raise Refusal("error.mixed_time", self.graph.definitions[step_id].place)
        return True in kinds

    def resolver(self, scope: Scope, place: Place) -> Callable[[str], str]:
        def resolve(name: str) -> str:
            if found := self._find(scope, name):
                return found
            if name.partition(".")[0] in self.dropped or ("material" in self.dropped and name in ("Sut", "Sy")):
                raise Refusal(FOLLOW_ON, place)
            nearest = suggestion(name, [*self.own_names, *names_under(self.graph, scope.prefixes[-1])])
            raise Refusal("error.unknown_name", place, name=name, suggestion=nearest)

        return resolve

    def _find(self, scope: Scope, name: str) -> str | None:
        """The user's own names come first, then the section's, then the case's."""
        if name in self.own_names:
            return name
        return scope.find(name) or (name if self.graph.has(name) else None)

    def _trees(self, tree: Node | None, inputs: Sequence[str]) -> list[Node]:
        trees = [tree, *(step.tree for step in upstream(self.graph.steps, inputs, choices=False))]
        return [node for root in trees if root is not None for node in walk(root)]

    def _mended(self, rule: Formula, about: About) -> Formula:
        tree, due = rule.expression.tree, about.dimension
        if due is None:
            return rule
        try:
            found = self.graph.dimension(rule.expression, rule.resolve)
        except Refusal:
            if kilograms_as_force(tree) == tree:
                raise
            return _rewritten(rule, kilograms_as_force(tree), "kg_as_force")
        if found == due * MASS / FORCE:
            weighed = Expression(kilograms_as_force(tree))
            if self.graph.dimension(weighed, rule.resolve) == due:
                return _rewritten(rule, weighed.tree, "kg_as_force")
            return _rewritten(rule, Binary("*", tree, built_in("9.80665 m/s^2").tree), "kg_as_force")
        if (found, due) == (TEMPERATURE_DIFFERENCE, TEMPERATURE) and isinstance(tree, Measure):
            celsius = Measure(tree.unit.to_base(tree.magnitude) - 273.15, unit_of((("degree_Celsius", 1),)))
            return _rewritten(rule, celsius, "kelvin")
        if about.symbol in _PER_DAY_OR_YEAR and found == TIME:
            return _rewritten(rule, Binary("/", tree, BareUnit(unit_of(((_PER_DAY_OR_YEAR[about.symbol], 1),)))), None)
        if about.group == "duty" and found == due == RATE:
            return self._in_turns(rule)
        if about.unit and about.unit.symbol == "%" and isinstance(tree, Number) and 1 < tree.value < 100:
            return _rewritten(rule, Measure(tree.value, about.unit), None)
        return rule

    def _in_turns(self, rule: Formula) -> Formula:
        nodes = self._trees(rule.expression.tree, rule.ids())
        if not any(name in ("radian", "degree") for unit in _units(nodes, RATE) for name, _ in unit.atoms):
            return rule
        if any(isinstance(node, Pi) for node in nodes):
            raise Refusal("error.radians")
        return _rewritten(rule, Binary("/", rule.expression.tree, built_in("2 * pi").tree), "radians")


_PER_DAY_OR_YEAR = {"h|d": "hour", "d|{year}": "day"}


def _units(nodes: Sequence[Node], dimension: Dimension) -> Iterator[Unit]:
    return (node.unit for node in nodes if isinstance(node, Measure | BareUnit) and node.unit.dimension == dimension)


def _rewritten(rule: Formula, tree: Node, note: str | None) -> Formula:
    remarks = rule.remarks.copy()
    if note == "kg_as_force" and rule.entry:
        remarks["caution"] = Message("warning.kg_as_force", key=rule.entry.place.key)
    elif note:
        remarks["note"] = Message(f"note.{note}")
    kind = rule.kind if isinstance(tree, Number | Measure) else "formula"
    return replace(rule, expression=Expression(tree), remarks=remarks, kind=kind)


def _admission(about: About) -> Callable[[float], None] | None:
    bound, dimension = about.bound, about.dimension or NUMBER
    if bound is None:
        return None

    def admit(value: float) -> None:
        if not isfinite(value) or not bound.admits(value):
            raise Refusal(bound.key, value=Quantity(value, dimension, about.unit))

    return admit


def names_under(graph: Graph, prefix: str) -> list[str]:
    return [name[len(prefix) :] for name in graph.definitions if name.startswith(prefix) and "~" not in name]


def suggestion(name: str, known: Sequence[str]) -> Message | str:
    by_case = {candidate.casefold(): candidate for candidate in sorted(known)}
    nearest = get_close_matches(name.casefold(), by_case, n=1)
    return Message("error.did_you_mean", name=by_case[nearest[0]]) if nearest else ""
