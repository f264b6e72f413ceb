"""One design, evaluated in full: its steps in reading order, its verdict and its warnings."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal

from reportgen.analysis.calculation import MARGIN, Calculation
from reportgen.analysis.discipline import Discipline, Inspection
from reportgen.analysis.entry_warnings import entry_warnings
from reportgen.analysis.requirement import Requirement, Topic, is_met
from reportgen.calc.number_format import Quantity
from reportgen.calc.step import CaseWarning, Step
from reportgen.calc.step_order import upstream
from reportgen.calc.tree import Node
from reportgen.calc.units import NUMBER
from reportgen.case.model import Model
from reportgen.errors import Refusal, Refusals
from reportgen.messages import Message, Words
from reportgen.svg.warnings import drawing_warnings

_LAST_GROUPS = ("summary", "calc", "check", "maintenance")  # in results.json, after the steps of every section


@dataclass(frozen=True)
class Outcome:
    calculation: Calculation
    steps: Mapping[str, Step]
    asides: frozenset[str]  # steps that are in the results though nothing rests on them
    sections: Mapping[str, Words]  # their titles, by name
    margins: Mapping[Requirement, float]
    sources: Mapping[Requirement, Discipline]
    warnings: tuple[CaseWarning, ...]

    @property
    def model(self) -> Model:
        return self.calculation.model

    @property
    def verdict(self) -> Literal["pass", "fail"]:
        return "fail" if self.unmet else "pass"

    @property
    def status(self) -> Literal["pass", "warned", "fail", "unchecked"]:
        """The verdict as it is shown: a pass with warnings must not look like a clean one."""
        if not self.margins:
            return "unchecked"
        if self.verdict == "pass" and self.warnings:
            return "warned"
        return self.verdict

    @property
    def unmet(self) -> list[Requirement]:
        return [requirement for requirement in self.margins if not self.meets(requirement)]

    def must_differ(self, requirement: Requirement) -> bool:
        """Whether printing its two sides alike would contradict its result."""
        is_strict = requirement.operator in ("<", ">", "!=")
        return is_strict or not self.meets(requirement)

    def meets(self, requirement: Requirement) -> bool:
        return is_met(self.margins[requirement])

    def requirements_of(self, discipline: Discipline) -> list[Requirement]:
        return [requirement for requirement, source in self.sources.items() if source is discipline]

    def tightest(self, among: Iterable[Requirement] | None = None) -> Requirement | None:
        return min(self.margins if among is None else among, key=self.margins.__getitem__, default=None)

    def tightest_of(self, topic: Topic) -> Requirement | None:
        return self.tightest(each for each in self.margins if each.topic is topic)

    @property
    def least_factor(self) -> Requirement | None:
        """The safety factor with the least margin."""
        return self.tightest(each for each in self.margins if each.topic.is_safety_factor)

    @cached_property
    def ranking(self) -> list[str]:
        """The names of the sections, from the least margin to the greatest."""
        by_margin = sorted(self.margins, key=self.margins.__getitem__)
        return list(dict.fromkeys(each.section for each in by_margin if each.section))

    @property
    def governing(self) -> str | None:
        return next(iter(self.ranking), None)

    @cached_property
    def reservations(self) -> tuple[Message, ...]:
        """What a pass rests on, and what it leaves unchecked."""
        if self.verdict == "fail":
            return ()
        return tuple(message for each in _in_warning_order(self.calculation) for message in each.reservations())

    @cached_property
    def inspection(self) -> Inspection:
        plans = (each.inspection() for each in self.calculation.disciplines)
        return next(filter(None, plans), Inspection())

    def warnings_beyond(self, other: Outcome) -> list[CaseWarning]:
        """The warnings that the other design does not have too."""
        known = {repr(warning.message) for warning in other.warnings}
        return [warning for warning in self.warnings if repr(warning.message) not in known]

    def step(self, step_id: str) -> Step:
        """Any evaluated step, even one that is not among the results."""
        return self.calculation.graph.step(step_id)

    def value(self, step_id: str) -> float:
        return self.step(step_id).value

    def owner_title(self, requirement: Requirement) -> Words:
        """The title of the requirement's section, or else the requirement's own."""
        return self.sections[requirement.section] if requirement.section else requirement.title


def limit_of(calculation: Calculation, requirement: Requirement) -> Quantity:
    if isinstance(requirement.limit, str):
        return calculation.graph.step(requirement.limit).quantity
    return Quantity(requirement.limit, NUMBER)


def evaluate(model: Model, pins: Mapping[str, Node] | None = None, *, with_asides: bool = True) -> Outcome:
    """Without the asides, the verdict and the warnings are the same, and are found sooner."""
    calculation = Calculation(model, pins)
    if faults := calculation.faults():
        raise Refusals(faults)
    return outcome_of(calculation, with_asides=with_asides)


def outcome_of(calculation: Calculation, *, with_asides: bool = True) -> Outcome:
    """Gathers the results of a calculation that is known to have no fault."""
    graph = calculation.graph
    for discipline in calculation.with_uses:
        discipline.finish()

    @cache
    def is_result(step_id: str) -> bool:
        return all(discipline.is_result(step_id) for discipline in calculation.with_uses)

    goals = [MARGIN, *(step_id for step_id, wanted in graph.goals.items() if wanted and is_result(step_id))]
    companions = [also for step in upstream(graph.steps, goals) for also in step.remarks.get("also", ())]
    graph.settle(companions)
    needed = {step.id for step in upstream(graph.steps, goals + companions) if is_result(step.id)}
    offered = [step_id for step_id in calculation.inputs.entered if step_id in graph.steps and is_result(step_id)]
    asides = [step_id for step_id, wanted in graph.goals.items() if with_asides and not wanted and is_result(step_id)]
    for step_id in asides:
        with suppress(Refusal):
            offered.append(graph.step(step_id).id)
    steps = {step.id: step for step in _ordered(calculation, [*needed, *offered]) if is_result(step.id)}
    for step in steps.values():
        if step.given and step.id in needed and not step.info.is_borrowed:
            step.own = graph.own_value(step.id)

    sources = {requirement: each for each in calculation.disciplines for requirement in each.requirements()}
    return Outcome(
        calculation,
        steps,
        frozenset(steps) - needed,
        calculation.sections(),
        {requirement: calculation.margin(requirement) for requirement in sources},
        sources,
        _warnings(calculation, (step for step in steps.values() if step.id in needed or step.entry)),
    )


def _ordered(calculation: Calculation, ids: list[str]) -> list[Step]:
    """The steps in the order in which the disciplines define them, but no step before one that it needs."""
    graph = calculation.graph
    defined = {step_id: number for number, step_id in enumerate(graph.definitions)}
    owners = [owner for discipline in calculation.disciplines for owner in discipline.owners()]
    places = {owner: number for number, owner in enumerate(owners, 1)}

    def rank(step_id: str) -> tuple[int, int]:
        step = graph.steps[step_id]
        if step.info.group in _LAST_GROUPS:
            return len(places) + 1 + _LAST_GROUPS.index(step.info.group), defined[step_id]
        return places.get(step.owner, 0), defined[step_id]

    return upstream(graph.steps, sorted((step.id for step in upstream(graph.steps, ids)), key=rank))


def _in_warning_order(calculation: Calculation) -> list[Discipline]:
    return [*reversed(calculation.disciplines), *calculation.uses]


def _warnings(calculation: Calculation, steps: Iterable[Step]) -> tuple[CaseWarning, ...]:
    """The warnings of these steps, then those of the case as a whole, each once."""
    own = (step for step in steps if not step.info.is_borrowed)
    found = [CaseWarning(step.id, message) for step in own if (message := step.remarks.get("warning"))]
    found += entry_warnings(calculation)
    found += [CaseWarning(None, message) for message in drawing_warnings(calculation.model)]
    for discipline in _in_warning_order(calculation):
        found += discipline.warnings()
    first: dict[str, CaseWarning] = {}
    for warning in found:
        first.setdefault(repr(warning.message), warning)
    return tuple(first.values())
