"""Inspection by crack growth: a crack in each checked section, and the interval that the worst of them allows."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from math import inf

from reportgen.analysis.discipline import Change, Discipline, Inspection, TextTable, Workspace
from reportgen.analysis.intervals import due_dates
from reportgen.analysis.plain_summary import PlainSummary
from reportgen.analysis.requirement import Requirement, Topic
from reportgen.calc.aggregates import gathered
from reportgen.calc.rules import Rule
from reportgen.calc.step import CaseWarning
from reportgen.calc.units import NUMBER, TIME, describe
from reportgen.case.model import Model, Value
from reportgen.disciplines.cracks import material, remedies, warnings
from reportgen.disciplines.cracks.case_keys import KEYS
from reportgen.disciplines.cracks.crack import Crack, check_givens
from reportgen.disciplines.cracks.glossary import declare_entry, step_info
from reportgen.disciplines.cracks.model import InspectionTable
from reportgen.disciplines.fatigue.discipline import Fatigue
from reportgen.disciplines.fatigue.maintenance import INTERVAL, UNFIT
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.errors import Refusal
from reportgen.messages import Message

REQUIRED = "requirement.interval"
NEXT_DATES = 5
_CAP = "maintenance.cap"
_UNDETECTABLE = "crack.no_interval"

declare_entry(REQUIRED, "t|req", None)


def _topic(name: str) -> Topic:
    return Topic(
        reason=f"crack.{name}_reason",
        limits_solution=f"crack.{name}_limits",
        fails_alternative=f"crack.{name}_fails",
        is_by_section=True,
    )


FOUND_IN_TIME = _topic("depth")
LONG_ENOUGH = _topic("interval")


class Cracks(Discipline):
    keys = KEYS
    chapters = "reportgen.disciplines.cracks.chapters:CrackChapters"
    reported_after = Fatigue
    lasting_faults = (
        "no_toughness", "no_yield", "no_kt", "given_step", "law_for_steel", "law_for_unknown_metal",
        "threshold_for_steel", "charpy_for_ferritic", "not_magnetic", "required_alone", "required_dimension",
        "no_sections", "section_name",
    )  # fmt: skip

    def __init__(self, calculation: Workspace) -> None:
        super().__init__(calculation)
        self._cracks: dict[str, Crack] = {}
        self._is_defined = False

    @classmethod
    def applies_to(cls, model: Model) -> bool:
        return "inspection" in model.tables or REQUIRED in model.tables

    @classmethod
    def follows_from(cls, fault: Refusal, dropped: frozenset[str]) -> bool:
        key = fault.message.key
        name = str(fault.message.arguments.get("name"))
        if "inspection" in dropped:
            *owners, _ = name.split(".")
            return key == "crack.required_alone" or "crack" in owners or owners == ["inspection"]
        if key == "crack.no_sections":
            return not dropped.isdisjoint(("section", "shaft"))
        return key == "crack.no_yield" and "material" in dropped

    @property
    def table(self) -> InspectionTable:
        table: InspectionTable = self.model.tables["inspection"]
        return table

    @property
    def required(self) -> Value | None:
        required: Value | None = self.model.tables.get(REQUIRED)
        return required

    @property
    def fatigue(self) -> Fatigue:
        return self.calculation.get(Fatigue)

    def _fault_of_use(self) -> Refusal | None:
        if "inspection" not in self.model.tables:
            return Refusal("crack.required_alone", self.required.place if self.required else None)
        fatigue = self.calculation.find(Fatigue)
        if fatigue is None or not fatigue.case.is_fatigue:
            return Refusal("crack.no_sections", self.table.place)
        for section in fatigue.case.sections:
            if section.name == "inspection":
                return Refusal("crack.section_name", section.place)
        return None

    def define(self) -> None:
        if self._fault_of_use():
            return
        self._is_defined = True
        setup = self.fatigue.setup
        material.define_shared(setup, self.table)
        if self.required:
            self.inputs.enter(
                setup.scope.with_aliases(required=f"/{REQUIRED}"), "required", self.required, step_info(REQUIRED)
            )
        setup.extensions.append(self._define_crack)
        setup.scope.with_aliases(interval=f"/{INTERVAL}").define("interval", self._least_interval)

    def _define_crack(self, part: Part) -> None:
        """Where no stress alternates, fatigue starts no crack."""
        check_givens(part)
        if part.alternating:
            crack = self._cracks[part.name] = Crack(part, self.table)
            crack.define()
            self.fatigue.other_results.append(crack.scope.id("N"))

    def cracks(self) -> list[Crack]:
        if not self._is_defined:
            return []
        return [self._cracks[part.name] for part in self.fatigue.checked() if part.name in self._cracks]

    def ranked(self) -> list[Crack]:
        """The cracks from the worst to the best."""
        cracks = self.cracks()
        life = "interval" if all(crack.has_rate for crack in cracks) else "N"

        def order(crack: Crack) -> tuple[int, float]:
            if crack.fate == "undetectable":
                return 0, crack.value("a_final")
            return (1, crack.value(life)) if crack.fate == "grows" else (2, crack.value("n_th"))

        return sorted(cracks, key=order)

    def _least_interval(self) -> Rule:
        setup = self.fatigue.setup
        cracks = self.cracks()
        if self.fatigue.is_unfit():
            raise Refusal(UNFIT, self.table.place)
        if not all(crack.scope.holds("a_final > a0") for crack in cracks):
            raise Refusal(_UNDETECTABLE, self.table.place)
        growing = [crack for crack in cracks if crack.scope.holds("1 / N > 0")]
        ids = [crack.scope.id("interval") for crack in growing]
        if setup.model.duty.max_interval:
            ids.append(_CAP)
        if not ids:
            return setup.scope.rule(inf, note=Message("crack.none_grows"))
        if not all(crack.has_rate for crack in growing):
            raise Refusal("error.no_interval", setup.place_of(setup.model.duty))
        return gathered(setup.scope, "min", ids, also=("maintenance.hours",))

    def requirements(self) -> Iterator[Requirement]:
        for crack in self.cracks():
            name = crack.part.name
            scope = crack.scope
            title = Message("crack.row_depth")
            yield Requirement(title, scope.id("a_final"), ">", scope.id("a0"), name, topic=FOUND_IN_TIME)
            if self.required:
                reached = scope.id(self._measure_of_required())
                yield Requirement(Message("crack.row_interval"), reached, ">=", REQUIRED, name, topic=LONG_ENOUGH)

    def _measure_of_required(self) -> str:
        """Hours are running time, days and longer are calendar time, and a number is cycles."""
        step = self.graph.step(REQUIRED)
        if step.dimension == NUMBER:
            return "N_interval"
        if step.dimension != TIME:
            place = step.entry.place if step.entry else None
            raise Refusal("crack.required_dimension", place, found=describe(step.dimension))
        return "interval" if self.inputs.is_calendar(REQUIRED) else "hours"

    def faults(self) -> list[Refusal]:
        if fault := self._fault_of_use():
            return [fault]
        with suppress(Refusal):  # the graph keeps the fault, and reports it with the others
            for crack in self.cracks():
                self.graph.goals.update(dict.fromkeys(crack.results(), True))
        return list(material.material_faults(self.fatigue.case, self.table))

    def finish(self) -> None:
        with suppress(Refusal):
            self.graph.step(INTERVAL)
            self.graph.goals[INTERVAL] = True
        for crack in self.cracks():
            crack.scope.offer("interval")
            if crack.fate == "undetectable" and crack.form != "unknown" and crack.scope.holds("a0 <= a_limit"):
                crack.scope.offer("Y", "dK")

    @property
    def has_interval(self) -> bool:
        return INTERVAL in self.graph.steps and self.graph.steps[INTERVAL].value < inf

    def inspection(self) -> Inspection | None:
        if self.fatigue.is_unfit():
            return Inspection(is_unfit=True)
        worst = next(iter(self.ranked()), None)
        if worst and worst.fate == "undetectable":
            return Inspection(remark=Message("crack.brief_undetectable"))
        plan = Inspection()
        if worst and worst.fate == "still":
            plan = Inspection(remark=worst.why_still())
        if not self.has_interval:
            if worst and worst.fate == "grows":
                return Inspection(remark=Message("crack.brief_cycles", cycles=worst.step("N_interval").quantity))
            return plan
        start = self.fatigue.case.duty.in_service
        dates = due_dates(start, self.graph.steps[INTERVAL].value, NEXT_DATES) if start else ()
        return replace(plan, interval=INTERVAL, hours="maintenance.hours", start=start, dates=dates)

    def warnings(self) -> Iterable[CaseWarning]:
        return warnings.crack_warnings(self.fatigue.setup, self.table, self.ranked())

    def reservations(self) -> Iterable[Message]:
        yield from warnings.crack_reservations(self.fatigue.setup, self.table, self.ranked())
        # Every shaft has points under a steady torque alone, so only the case's own sections are named.
        steady = [part for part in self.fatigue.checked() if part.named and part.loads and not part.alternating]
        if steady:
            names = [Message("crack.one_place", section=part.title) for part in steady]
            yield Message("crack.rests_on_steady", sections=names)

    def changes_to_try(self, failing: Sequence[Requirement]) -> Iterable[Change]:
        if not all(each.topic in (FOUND_IN_TIME, LONG_ENOUGH) for each in failing):
            return ()
        return remedies.better_inspections(self.model, self.fatigue.case, self.table, self.ranked()[0])

    def text_tables(self, summary: PlainSummary) -> Iterator[TextTable]:
        design = summary.design
        rows: list[list[str | bool]] = []
        for crack in self.ranked():
            depth, *interval = (each for each in design.requirements_of(self) if each.section == crack.part.name)
            if crack.fate == "undetectable":
                reached = "–"
            elif crack.fate == "still":
                reached = summary.text(crack.why_still())
            elif interval:
                reached = summary.compared(interval[0])
            elif crack.has_rate:
                reached = summary.text(Message("cli.hours", hours=crack.step("hours").quantity))
            else:
                reached = summary.text(Message("crack.brief_cycles", cycles=crack.step("N_interval").quantity))
            rows.append([crack.part.name, summary.compared(depth), reached, all(map(design.meets, (depth, *interval)))])
        if rows:
            yield TextTable(("section", "crack_depth", "interval", "result"), rows)
