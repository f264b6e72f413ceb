"""One use of a sheet. The sheet is evaluated in a graph of its own, whose steps the case sees under a prefix."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import islice

from reportgen.analysis.calculation import Calculation, parameter_info
from reportgen.analysis.discipline import Discipline, Workspace
from reportgen.analysis.outcome import Outcome, outcome_of
from reportgen.analysis.probe import literal, unit_for
from reportgen.analysis.requirement import Requirement, with_section
from reportgen.calc.angles import angle_count
from reportgen.calc.expression import built_in
from reportgen.calc.graph import Definition, Graph
from reportgen.calc.prefixed_tape import PrefixedTape
from reportgen.calc.rules import Borrowed, Formula, Recipe
from reportgen.calc.step import CaseWarning, Step, StepInfo, is_internal
from reportgen.calc.tree import Measure, Number
from reportgen.calc.units import NUMBER, RATE, TIME, Unit
from reportgen.case.model import Value
from reportgen.disciplines.authoring.sheet_files import Sheet, built_in_sheet
from reportgen.disciplines.authoring.sheet_pruning import reduced_to
from reportgen.disciplines.authoring.sheet_solving import solved_parameter
from reportgen.errors import Place, Refusal
from reportgen.messages import Message, Words

# Each is a formula in whole step ids, a pure number, an entry of the case, or None for the sheet's default.
SheetInputs = Mapping[str, str | float | Value | None]
_NAMED_BY_USER = ("parameter", "calc", "solve")  # the groups whose symbols are names


class SheetUse(Discipline):
    """`calculation`, `graph` and `model` are those of the case that uses the sheet; `inner` is the sheet's.

    `handed` holds the values that the case gives to the sheet's parameters.
    """

    def __init__(
        self,
        calculation: Workspace,
        prefix: str,
        sheet: Sheet,
        handed: Mapping[str, Value],
        title: Words,
        place: Place,
        label: str = "",
    ) -> None:
        super().__init__(calculation)
        self.prefix = prefix
        self.label = label or prefix  # the subscript of its symbols outside the sheet
        self.sheet = sheet
        self.handed = handed
        self.title = title
        self.place = place
        self._is_opening = False
        self._published = 0  # how many of the sheet's steps the case has been given
        self.asked: set[str] = set()  # the sheet's steps that the case's own formulas read
        self._faults: list[Refusal] | None = None
        calculation.uses.append(self)
        self.graph.delegate(prefix, self._define_borrowed)
        for name, value in handed.items():
            info = self._outer_info(parameter_info(name, sheet.model.parameters[name]), is_borrowed=False)
            info = replace(info, unit_is_built_in=sheet.is_built_in)
            self.inputs.entered[self.id(name)] = None
            self.graph.definitions[self.id(name)] = Definition(info, partial(self._handed_rule, name), value.place)

    def id(self, name: str) -> str:
        """The case's id for a step of the sheet."""
        return f"{self.prefix}.{name}"

    def step(self, name: str) -> Step:
        return self.graph.step(self.id(name))

    @cached_property
    def inner(self) -> Calculation:
        """Made when first needed: a shaft reads its inputs at once, and they may be steps of any discipline."""
        if self._is_opening:
            raise Refusal("error.cycle", self.place, loop=f"{self.prefix} → {self.prefix}")
        model = self.sheet.model
        graph = self.graph.inner(self.prefix)
        supplied: dict[str, Recipe] = {name: Borrowed(partial(self._handed_step, graph, name)) for name in self.handed}
        if model.solve and model.solve.parameter not in supplied:
            supplied[model.solve.parameter] = partial(solved_parameter, model, model.solve, graph, list(self.handed))
        self._is_opening = True
        try:
            inner = Calculation(model, graph=graph, supplied=supplied)
        finally:
            self._is_opening = False
        for name, definition in graph.definitions.items():
            if self.sheet.is_built_in:
                definition.info = replace(definition.info, unit_is_built_in=True)
            self._borrow(name, definition)
        return inner

    @cached_property
    def outcome(self) -> Outcome:
        """The sheet's outcome, by its own ids."""
        self.inner.graph.goals.update(dict.fromkeys(self.asked, True))
        return outcome_of(self.inner)

    def _handed_rule(self, name: str) -> Formula:
        definition = self.graph.definitions[self.id(name)]
        if definition.info.dimension is None:
            definition.info = self._like_default(definition.info, name)
        return self.inputs.rule(self.calculation.scope, self.id(name), self.handed[name])

    def _like_default(self, info: StepInfo, name: str) -> StepInfo:
        """A value must have the dimension of the one that it replaces, and count turns or radians as that does."""
        value = self.sheet.model.parameters[name].value
        default = value.tree if value else None
        if isinstance(default, Number):
            return replace(info, dimension=NUMBER)
        if isinstance(default, Measure):
            unit = default.unit if angle_count(default.unit).is_stated else None
            return replace(info, dimension=default.unit.dimension, unit=unit)
        # A formula is evaluated in the sheet alone. That fails if it rests on an input with no default.
        with suppress(Refusal):
            step = Calculation(self.sheet.model).graph.step(name)
            return replace(info, dimension=step.dimension, unit=step.info.unit if step.count.is_stated else None)
        return info

    def _handed_step(self, inner: Graph, name: str) -> Step:
        """The sheet sees a plain value, and nothing of the formula that gave it."""
        step = self.step(name)
        assert isinstance(inner.tape, PrefixedTape)
        inner.tape.record_handed(name, step.value, self.place)
        info = replace(step.info, full_title=None, symbol=name, use="", is_borrowed=True)
        if not step.inputs:
            return replace(step, id=name, info=info, reads=())
        tree = literal(step.value, self._written_unit(step))
        return Step(name, "numeric", step.value, step.dimension, info, tree, {}, count=step.count)

    def _written_unit(self, step: Step) -> Unit:
        """A time keeps the unit that it was typed in, which tells running hours from calendar days."""
        if step.dimension in (TIME, RATE) and not step.count.is_stated:
            for unit in self.inputs.units(step.id, step.dimension):
                return unit
        return unit_for(step, self.model)

    def _define_borrowed(self, name: str) -> None:
        graph = self.inner.graph
        if graph.has(name):
            self._borrow(name, graph.definitions[name])

    def _borrow(self, name: str, definition: Definition) -> None:
        if self.id(name) not in self.graph.definitions:
            rule = Borrowed(partial(self._fetch, name))
            self.graph.definitions[self.id(name)] = Definition(definition.info, rule, definition.place)

    def _fetch(self, name: str) -> Step:
        self.inner.graph.step(name)
        self.publish()
        return self.graph.steps[self.id(name)]

    def publish(self) -> None:
        """Gives the case every step that the sheet has evaluated since the last call."""
        graph = self.inner.graph
        newest = list(islice(reversed(graph.steps.values()), len(graph.steps) - self._published))
        self._published = len(graph.steps)
        for step in reversed(newest):
            if step.id not in self.handed:
                self._borrow(step.id, graph.definitions[step.id])
                self.graph.steps[self.id(step.id)] = self.outer_step(step)

    def outer_step(self, step: Step) -> Step:
        remarks = step.remarks
        if "also" in remarks:
            remarks = {**remarks, "also": tuple(map(self.id, remarks["also"]))}
        return replace(
            step,
            id=self.id(step.id),
            info=self._outer_info(step.info, is_borrowed=True),
            inputs={name: self.id(step_id) for name, step_id in step.inputs.items()},
            reads=tuple(map(self.id, step.reads)),
            remarks=remarks,
        )

    def _outer_info(self, info: StepInfo, *, is_borrowed: bool) -> StepInfo:
        symbol = info.symbol
        if info.group in _NAMED_BY_USER:
            symbol = f"{self.label}.{symbol}"
        elif symbol:
            symbol += ("," if "|" in symbol else "|") + self.label
        title = info.full_title or info.title
        full_title = self.titled(title) if title else None
        return replace(info, symbol=symbol, full_title=full_title, use=self.prefix, is_borrowed=is_borrowed)

    def titled(self, words: Words) -> Message:
        return Message("sheet.within", use=self.title, what=words)

    def requirements(self) -> list[Requirement]:
        found = self.inner.requirements()
        sections = self.inner.sections()
        self.publish()
        return [self._outer_requirement(each, sections) for each in found]

    def _outer_requirement(self, requirement: Requirement, sections: Mapping[str, Words]) -> Requirement:
        # The sheet's sections are not the case's, so its requirements stay out of the case's ranking and remedies.
        topic = replace(requirement.topic, reason=None, remedy_reaches=None, is_safety_factor=False)
        if topic.case_step:  # this also gives each use its own rows on page one
            topic = replace(topic, case_step=self.id(topic.case_step))
        return Requirement(
            self.titled(with_section(requirement.title, requirement.section, sections)),
            self.id(requirement.reached),
            requirement.operator,
            self.id(requirement.limit) if isinstance(requirement.limit, str) else requirement.limit,
            name=self.id(requirement.label),
            truth=requirement.truth and self.id(requirement.truth),
            topic=topic,
        )

    def prerequisites(self) -> list[str]:
        """They include the inputs, so that a long chain of uses evaluates without deep recursion."""
        return [self.id(name) for name in (*self.handed, *self.inner.prerequisites())]

    def faults(self) -> list[Refusal]:
        if self._faults is None:
            with suppress(Refusal):  # they stay on the case's record
                self.graph.settle(map(self.id, self.handed))
            self._faults = self.inner.faults()
            self.publish()
            for fault in self._faults:
                self._name_use(fault)
        return self._faults

    def _name_use(self, fault: Refusal) -> None:
        """Adds the use to the fault's key: a line of a sheet may fail with the inputs of one use only."""
        if fault.place and fault.place.file in _files_of(self.sheet):
            fault.place = replace(fault.place, key=f"use[{self.prefix}].{fault.place.key}".rstrip("."))

    def finish(self) -> None:
        read = {step_id for step_id, is_wanted in self.graph.goals.items() if is_wanted}  # by a case that uses this one
        for step in self.graph.steps.values():
            if step.info.use != self.prefix or not step.info.is_borrowed:
                read.update(step.inputs.values())
        self.asked = {name for name in self.inner.graph.steps if self.id(name) in read and not is_internal(name)}
        outcome = self.outcome
        self.publish()
        for step_id in outcome.steps:
            self.graph.goals[self.id(step_id)] = step_id not in outcome.asides

    def is_result(self, step_id: str) -> bool:
        name = step_id.removeprefix(self.prefix + ".")
        return name == step_id or name in self.outcome.steps

    def warnings(self) -> Iterator[CaseWarning]:
        for warning in self.outcome.warnings:
            step = warning.step and self.id(warning.step)
            yield CaseWarning(step, self.titled(warning.message), warning.original or warning.message)

    def reservations(self) -> Sequence[Message]:
        return [self.titled(message) for message in self.outcome.reservations]


def _files_of(sheet: Sheet) -> set[str]:
    inner = {use.sheet for use in sheet.model.tables.get("use", ())}
    return {sheet.model.source.file}.union(*map(_files_of, inner))


def use_built_in(
    calculation: Workspace,
    prefix: str,
    name: str,
    inputs: SheetInputs,
    wanted: Collection[str],
    title: Words,
    place: Place,
    label: str,
) -> SheetUse:
    """Uses a built-in sheet for another discipline.

    Only the `wanted` calcs and `check.<name>` are made, with what they rest on.
    """
    sheet = built_in_sheet(name, calculation.model.disciplines).in_system(calculation.model.report.units)
    stated = {key: value for key, value in inputs.items() if value is not None}
    sheet = reduced_to(sheet, stated, wanted)
    handed = {}
    for key, value in stated.items():
        if key not in sheet.model.parameters:
            continue
        if isinstance(value, Value):
            handed[key] = value
        elif isinstance(value, str):
            handed[key] = Value(built_in(value).tree, "", place)
        else:
            handed[key] = Value(Number(value), "", place)
    return SheetUse(calculation, prefix, sheet, handed, title, place, label)
