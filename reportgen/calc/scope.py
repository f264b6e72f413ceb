"""Defines steps under a prefix and resolves the names in their formulas."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Unpack

from reportgen.calc.expression import Expression, built_in
from reportgen.calc.graph import Definition, Graph
from reportgen.calc.number_format import Quantity
from reportgen.calc.rules import Cases, Formula, Numeric, Recipe
from reportgen.calc.step import Remarks, StepInfo
from reportgen.calc.tree import Node, Number
from reportgen.calc.units import NUMBER
from reportgen.errors import Place, Refusal
from reportgen.messages import Words

Branch = tuple[str | None, str | float, Remarks]
INTERNAL_NUMBER = StepInfo(None, "", NUMBER)  # for a step that is never reported


def when(condition: str, formula: str | float, **remarks: Unpack[Remarks]) -> Branch:
    return condition, formula, remarks


def otherwise(formula: str | float, **remarks: Unpack[Remarks]) -> Branch:
    return None, formula, remarks


@dataclass(frozen=True)
class Scope:
    graph: Graph
    place: Place
    info: Callable[[str], StepInfo]
    prefixes: tuple[str, ...] = ("",)  # steps are defined under the first, and sought under each in turn
    suffix: str = ""  # with `_bending`, `Kt` means `Kt_bending` wherever that exists
    aliases: Mapping[str, str] = field(default_factory=dict)  # to another name, or to `/` and a whole id
    given: Callable[[Scope, str], tuple[Recipe, Place] | None] | None = None

    def under(self, prefix: str) -> Scope:
        return replace(self, prefixes=(f"{self.prefixes[0]}{prefix}.", *self.prefixes))

    def contains(self, step_id: str) -> bool:
        """Whether the step is defined under this scope's own prefix."""
        return step_id.startswith(self.prefixes[0])

    def with_aliases(self, **aliases: str) -> Scope:
        """The same scope, where each of these names stands for another."""
        return replace(self, aliases={**self.aliases, **aliases})

    def _spellings(self, name: str) -> tuple[str, ...]:
        if name in self.aliases:
            return (self.aliases[name],)
        return (name + self.suffix, name) if self.suffix else (name,)

    def id(self, name: str) -> str:
        """The id under which this scope defines `name`."""
        spelling = self._spellings(name)[0]
        return spelling[1:] if spelling.startswith("/") else self.prefixes[0] + spelling

    def find(self, name: str) -> str | None:
        for spelling in self._spellings(name):
            if spelling.startswith("/"):
                return spelling[1:] if self.graph.has(spelling[1:]) else None
            for prefix in self.prefixes:
                if prefix + spelling in self.graph.definitions:
                    return prefix + spelling
            if "." in spelling and self.graph.has(spelling):
                return spelling
        return None

    def resolve(self, name: str) -> str:
        return self.find(name) or self.id(name)

    def holds(self, condition: str) -> bool:
        return self.graph.holds(built_in(condition), self.resolve)

    def value(self, name: str) -> float:
        return self.graph.value(self.resolve(name))

    def quantity(self, name: str) -> Quantity:
        """For a message only: a replay does not notice when it changes."""
        return self.graph.step(self.resolve(name)).quantity

    def is_given(self, name: str) -> bool:
        definition = self.graph.definitions.get(self.resolve(name))
        return definition is not None and definition.own is not None

    def rule(self, formula: str | float | Node, **remarks: Unpack[Remarks]) -> Formula:
        """A formula, or a number that a method's table supplies."""
        if isinstance(formula, int | float):
            return Formula(Expression(Number(float(formula))), self.resolve, remarks, "table")
        return Formula(built_in(formula) if isinstance(formula, str) else Expression(formula), self.resolve, remarks)

    def lookup(self, formula: str, **remarks: Unpack[Remarks]) -> Formula:
        return Formula(built_in(formula), self.resolve, remarks, "table")

    def computed(self, function: Callable[..., float], names: Sequence[str], **remarks: Unpack[Remarks]) -> Numeric:
        return Numeric(lambda values: function(*values), [self.resolve(name) for name in names], remarks)

    def choice(self, *branches: Branch, source: Words | None = None) -> Cases:
        rules = []
        for condition, formula, remarks in branches:
            test = built_in(condition) if condition else None
            rules.append((test, self.rule(formula, **Remarks(source=source) | remarks)))
        return Cases(rules, self.resolve)

    def define(self, name: str, recipe: Recipe, info: StepInfo | None = None, place: Place | None = None) -> None:
        info = info or self.info(self._spellings(name)[0].lstrip("/"))
        definition = Definition(info, recipe, place or self.place)
        if self.given and (replacement := self.given(self, name)):
            definition = Definition(info, *replacement, own=recipe)
        self.graph.definitions[self.id(name)] = definition

    def formula(self, name: str, formula: str | float | Node, **remarks: Unpack[Remarks]) -> None:
        self.define(name, lambda: self.rule(formula, **remarks))

    def cases(self, name: str, *branches: Branch, source: Words | None = None) -> None:
        self.define(name, lambda: self.choice(*branches, source=source))

    def missing(self, name: str, key: str, place: Place | None = None, **arguments: object) -> None:
        """A step that the case lacks the data for. That is a fault only if something needs the step."""

        def refuse() -> Formula:
            raise Refusal(key, place or self.place, **arguments)

        self.define(name, refuse)

    def show(self, *names: str) -> None:
        """Puts them in the results and the report, even if no requirement needs them."""
        self.graph.goals.update({self.resolve(name): True for name in names})

    def offer(self, *names: str) -> None:
        """Puts them in the results if they can be evaluated, though the report has no use for them."""
        for name in names:
            self.graph.goals.setdefault(self.resolve(name), False)

    def precondition(self, condition: str, key: str, place: Place | None = None, **arguments: object) -> str:
        """The id of an internal step that refuses the case unless `condition` holds. Its names fill the message."""
        expression = built_in(condition)

        def recipe() -> Numeric:
            ids = [self.resolve(name) for name in expression.names]
            self.graph.settle(ids)
            steps = [self.graph.steps[step_id] for step_id in ids]

            def check(values: Sequence[float]) -> float:
                if expression.function(values):
                    return 1.0
                named = zip(expression.names, steps, values, strict=True)
                shown = {name: Quantity(value, step.dimension, step.info.unit) for name, step, value in named}
                raise Refusal(key, place or self.place, **shown, **arguments)

            return Numeric(check, ids, {})

        step_id = f"{self.prefixes[0]}~{len(self.graph.definitions)}"
        self.graph.definitions[step_id] = Definition(INTERNAL_NUMBER, recipe, place or self.place)
        return step_id

    def require(self, condition: str, key: str, place: Place | None = None, **arguments: object) -> None:
        self.graph.step(self.precondition(condition, key, place, **arguments))
