"""The fatigue check of a case: its shared steps, its sections, and what follows from them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import fields, replace
from functools import cached_property, partial
from math import inf
from typing import ClassVar

from reportgen.analysis.calculation import MARGIN
from reportgen.analysis.discipline import Change, Discipline, Inspection, TextTable, Workspace
from reportgen.analysis.outcome import Outcome
from reportgen.analysis.plain_summary import PlainSummary
from reportgen.analysis.requirement import Requirement
from reportgen.calc.aggregates import gathered
from reportgen.calc.number_format import Quantity
from reportgen.calc.rules import Rule
from reportgen.calc.step import CaseWarning, Step, owner_of
from reportgen.calc.step_order import upstream
from reportgen.calc.tree import Measure, Number
from reportgen.calc.units import NUMBER
from reportgen.case.model import Model
from reportgen.disciplines.fatigue import material, remedies
from reportgen.disciplines.fatigue.assumption_checks import last_static_factor
from reportgen.disciplines.fatigue.case_keys import KEYS
from reportgen.disciplines.fatigue.glossary import GLOSSARY, LEAST_LIFE, step_info
from reportgen.disciplines.fatigue.maintenance import (
    INTERVAL,
    UNFIT,
    define_duty,
    define_maintenance,
    orders_inspection,
)
from reportgen.disciplines.fatigue.metals import has_endurance_limit, metal_of
from reportgen.disciplines.fatigue.methods import METHODS
from reportgen.disciplines.fatigue.model import FatigueModel
from reportgen.disciplines.fatigue.requirements import FATIGUE, RUPTURE, YIELD, requirements_of
from reportgen.disciplines.fatigue.reservations import fatigue_reservations
from reportgen.disciplines.fatigue.section import define_section
from reportgen.disciplines.fatigue.section_setup import FatigueSetup, Options, Part, Procedure
from reportgen.disciplines.fatigue.warnings import fatigue_warnings
from reportgen.errors import Refusal
from reportgen.messages import Message, Words

# What a case may seem to lack only because a table with a fault was left out of it.
_LACKS = {
    "material": ("criterion_needs_yield", "residual_needs_yield", "no_ultimate"),
    "conditions": ("no_finish",),
    "duty": ("no_rate", "no_interval"),
    "shaft": ("no_rate", "no_interval"),
    "method": ("line_rises",),
}
_TABLES_THAT_ADD_STEPS = {"method", "material", "requirement", "duty", "shaft", "section"}


class Fatigue(Discipline):
    """A standard with a procedure of its own is a subclass, which sets `procedure` and `method_names`."""

    procedure: ClassVar[Procedure | None] = None
    method_names: ClassVar[tuple[str | None, ...]] = (None, *METHODS)
    keys = KEYS
    chapters = "reportgen.disciplines.fatigue.chapters:FatigueChapters"
    lasting_faults: ClassVar[tuple[str, ...]] = (
        "no_finish", "no_ultimate", "no_shape", "no_size", "no_rate", "given_unknown", "criterion_needs_yield",
        "residual_needs_yield", "reserved_name", "steel_grade", "steel_treatment", "history_unit",
        "history_dimension", "calendar_rate",
    )  # fmt: skip

    def __init__(self, calculation: Workspace) -> None:
        super().__init__(calculation)
        case = self.case = FatigueModel.of(self.model)
        method = METHODS.get(case.method.name or "", METHODS["shigley"])
        hot = self.procedure is None and method.weakens_when_hot and case.conditions.temperature is not None
        info = self.procedure.step_info if self.procedure else step_info
        scope = replace(calculation.scope, info=info, aliases=material.shared_names(case, hot))
        options = _options(case, method.defaults)
        self.setup = FatigueSetup(case, self.inputs, scope, method, options, procedure=self.procedure)
        self.distinguishes_running_time = case.is_fatigue
        self.other_sections: Callable[[], list[str]] = lambda: []  # the names of those that a shaft supplies
        self.other_results: list[str] = []  # the ids of those that another discipline draws from the sections
        self._required: list[str] = []

    @classmethod
    def applies_to(cls, model: Model) -> bool:
        """A material alone lets a general calculation use Sut and Sy."""
        case = FatigueModel.of(model)
        if case.method.name not in cls.method_names:
            return False
        return bool(case.is_fatigue or case.material.ultimate or case.material.steel)

    @classmethod
    def follows_from(cls, fault: Refusal, dropped: frozenset[str]) -> bool:
        key = fault.message.key.removeprefix("error.")
        name = str(fault.message.arguments.get("name"))
        if key in ("unknown_name", "given_unknown") and not dropped.isdisjoint(_TABLES_THAT_ADD_STEPS):
            return bool(owner_of(name)) or name in GLOSSARY.steps
        return any(key in keys for table, keys in _LACKS.items() if table in dropped)

    def define(self) -> None:
        setup = self.setup
        scope = self.setup.scope
        self._required = material.define_material(setup)
        material.define_conditions(setup)
        if not self.case.is_fatigue:
            return
        material.define_requirement(setup)
        define_duty(setup)
        for section in self.case.sections:
            if section.at is None:
                self.graph.postpone(section.name, partial(define_section, setup, section), section.place)
        for name in self.least_results():
            if name not in self.inputs.own_names:
                scope.define(name, partial(self._least, name), scope.info(f"least.{name}"))
                if name == "n_yield_net":
                    scope.offer(name)
                else:
                    scope.show(name)
        define_maintenance(setup, self.checked, self.is_unfit)

    def least_results(self) -> Sequence[str]:
        """The results of which the case holds the least of all its sections'."""
        return ("n", "N", "n_yield", "n_yield_net") if self.setup.has_yield else ("n", "N")

    def _own_sections(self) -> list[str]:
        return [section.name for section in self.case.sections if section.at is None]

    def checked(self) -> list[Part]:
        names = self.other_sections() + self._own_sections()
        for name in names:
            self.graph.open(name)
        return [self.setup.parts[name] for name in names]

    @cached_property
    def parts(self) -> dict[str, Part]:
        """The checked sections of a case that has no fault, by name."""
        return {part.name: part for part in self.checked()}

    def _least(self, name: str) -> Rule:
        return gathered(self.calculation.scope, "min", [part.scope.id(name) for part in self.checked()], hidden=True)

    def is_unfit(self) -> bool:
        """Whether some section yields, breaks or lasts under 1000 cycles."""
        return any(
            part.scope.holds(f"{last_static_factor(part)} < 1") or part.scope.holds(f"N < {LEAST_LIFE}")
            for part in self.checked()
        )

    def requirements(self) -> list[Requirement]:
        return [requirement for part in self.checked() for requirement in requirements_of(part)]

    def prerequisites(self) -> list[str]:
        return self._required

    def faults(self) -> list[Refusal]:
        found = list(material.name_clashes(self.case))
        names = self._own_sections()
        try:
            names = self.other_sections() + names
        except Refusal as refusal:
            found.append(refusal)
        for name in names:
            with suppress(Refusal):
                self.graph.open(name)
        if self._lacks_finish():
            found.append(Refusal("error.no_finish", self.setup.place_of(self.case.conditions)))
        return found

    def _lacks_finish(self) -> bool:
        """A section that stops at a fault of its own never gets as far as asking for its finish."""
        if self.case.conditions.finish:
            return False
        if "shaft." in self.graph.failures and not self.case.sections:
            return True
        stopped = [section for section in self.case.sections if f"{section.name}." in self.graph.failures]
        return any(not section.finish and not section.given for section in stopped)

    def entries_to_check(self) -> list[str]:
        """A plain given value with a wrong unit is a fault even if nothing needs it. A formula may lack its inputs."""
        return [
            step_id
            for part in self.setup.parts.values()
            for key, ids in part.given_ids.items()
            if isinstance(part.section.given[key].value.tree, Number | Measure)
            for step_id in ids
        ]

    def finish(self) -> None:
        if INTERVAL not in self.graph.definitions or self.case.has_inspection:
            return
        try:
            self.graph.step(INTERVAL)
        except Refusal as refusal:
            if refusal.message.key not in (UNFIT, "error.no_interval"):
                raise
        else:
            self.graph.goals[INTERVAL] = True

    def sections(self) -> dict[str, Words]:
        return {part.name: part.title for part in self.checked()}

    def owners(self) -> Iterable[str]:
        return self.parts

    def is_result(self, step_id: str) -> bool:
        """A shaft also evaluates the side of a jump that turns out not to count."""
        owner = owner_of(step_id)
        return owner in self.parts or owner not in self.setup.parts

    def warnings(self) -> Iterator[CaseWarning]:
        if self.parts:
            yield from self._unused_givens()
            yield from self.method_warnings(list(self.parts.values()))

    def method_warnings(self, parts: Sequence[Part]) -> Iterable[CaseWarning]:
        return fatigue_warnings(self.setup, parts)

    def _unused_givens(self) -> Iterator[CaseWarning]:
        """A step that is only shown, such as `Kf_global`, changes nothing when it is given."""
        steps = self.graph.steps
        parts = self.parts.values()
        results = [MARGIN, INTERVAL, *self.inputs.own_names, *(part.scope.id("N_extended") for part in parts)]
        results += self.other_results
        decisive = {step.id for step in upstream(steps, [step_id for step_id in results if step_id in steps])}
        used = {
            (part.section.place, key)
            for part in parts
            for key, ids in part.given_ids.items()
            if not decisive.isdisjoint(ids)
        }
        for section in self.case.sections:
            for key in section.given:
                if (section.place, key) not in used:
                    yield CaseWarning(None, Message("warning.given_unused", section=section.name, name=key))

    def reservations(self) -> Iterable[Message]:
        return fatigue_reservations(self.setup, list(self.parts.values())) if self.parts else ()

    def inspection(self) -> Inspection | None:
        if not self.parts or self.case.has_inspection:
            return None
        if self.is_unfit():
            return Inspection(is_unfit=True)
        if INTERVAL not in self.graph.steps or self.graph.step(INTERVAL).value == inf:
            return Inspection()
        start = self.case.duty.in_service
        if any(orders_inspection(part) for part in self.parts.values()):
            return Inspection(interval=INTERVAL, hours="maintenance.hours", start=start)
        return Inspection(interval="maintenance.cap" if self.case.duty.max_interval else None, start=start)

    def importance(self, step: Step) -> float:
        """Of a long spectrum, the blocks that do most damage come first."""
        part = self.parts.get(step.owner)
        if part is None or not part.section.blocks:
            return inf
        for level in part.levels:
            if level.scope.contains(step.id) and level.scope.id("share") in self.graph.steps:
                return level.scope.quantity("share").value
        return inf

    def with_scalable_loads(self) -> Model | None:
        return remedies.with_scales(self.model, self.parts)

    def changes_to_try(self, failing: Sequence[Requirement]) -> Iterable[Change]:
        return remedies.better_finishes(self.model, self.parts, failing)

    def text_tables(self, summary: PlainSummary) -> Iterator[TextTable]:
        design = summary.design
        by_section: dict[str | None, list[Requirement]] = {}
        for requirement in design.requirements_of(self):
            by_section.setdefault(requirement.section, []).append(requirement)
        static = YIELD if self.setup.has_yield else RUPTURE
        has_life = self.procedure is None
        rows = []
        for part in ranked_parts(design):
            own = by_section[part.name]
            tightest = [design.tightest(each for each in own if each.topic is topic) for topic in (FATIGUE, static)]
            row: list[str | bool] = [part.name, *(summary.compared(each) for each in tightest if each)]
            if has_life:
                row.append(_life_text(summary, part))
            rows.append([*row, all(map(design.meets, own))])
        head = ["section", "fatigue", "yield" if static is YIELD else "rupture"]
        if has_life:
            head.append("life")
        yield TextTable((*head, "result"), rows)


def parts_of(design: Outcome) -> Mapping[str, Part]:
    fatigue = design.calculation.find(Fatigue)
    return fatigue.parts if fatigue else {}


def ranked_parts(design: Outcome) -> list[Part]:
    """The sections from the least margin to the greatest."""
    parts = parts_of(design)
    return [parts[name] for name in design.ranking if name in parts]


def _options(case: FatigueModel, defaults: Options) -> Options:
    chosen = {option.name: getattr(case.method, option.name) for option in fields(Options)}
    if metal_of(case) == "aluminium":  # Neuber's constants are for steel
        chosen["sensitivity"] = chosen["sensitivity"] or "peterson"
    if not has_endurance_limit(case):  # the other variants start from a limit
        chosen["miner"] = "elementary"
    return replace(defaults, **{name: choice for name, choice in chosen.items() if choice})


def _life_text(summary: PlainSummary, part: Part) -> str:
    life = part.scope.quantity("N").value
    asked = part.scope.quantity("N_required").value if part.has("N_required") else inf
    reached, required = summary.distinct_amounts(
        Quantity(life, NUMBER), Quantity(asked, NUMBER), life < asked * (1 - 1e-6)
    )
    if life < LEAST_LIFE:
        reached = f"< {LEAST_LIFE}"
    return f"{reached} ({required})"
