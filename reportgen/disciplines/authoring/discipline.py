"""The case's own calcs and uses as steps, and its checks as requirements."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from reportgen.analysis.discipline import Discipline, TextTable, Workspace
from reportgen.analysis.plain_summary import PlainSummary
from reportgen.analysis.requirement import Requirement, Topic
from reportgen.calc.angles import angle_count
from reportgen.calc.rules import Formula
from reportgen.calc.step import CaseWarning, StepInfo, side_id
from reportgen.calc.units import describe
from reportgen.case.model import Model, Value
from reportgen.disciplines.authoring.case_keys import KEYS
from reportgen.disciplines.authoring.live_values import enter_live_value, try_live_values
from reportgen.disciplines.authoring.lookups import TableReader
from reportgen.disciplines.authoring.model import Calc, Check, Use
from reportgen.disciplines.authoring.sheet_pruning import without_replaced_defaults
from reportgen.disciplines.authoring.uses import SheetUse
from reportgen.errors import Refusal
from reportgen.messages import Message

CHECK = Topic(
    limits_solution="error.limited_by_check",
    isolated_key="report.isolated_check",
    fails_alternative="report.variant_fails_check",
)
VALIDITY = replace(CHECK, is_shown_when_met=False, is_validity=True)
_MIRRORED = {"<=": ">=", ">=": "<=", "<": ">", ">": "<", "==": "==", "!=": "!="}
_MOST_RESULTS = 10
_LIMIT_NAME = re.compile(r"adm|allow|perm|req|lim|^S_?(y|ut)$", re.IGNORECASE)


class Authoring(Discipline):
    keys = KEYS
    chapters = "reportgen.disciplines.authoring.chapters:AuthoringChapters"
    lasting_faults = (
        "open_input", "unknown_table", "unknown_column", "takes_words", "words_need_exact", "no_word", "unsorted",
        "repeated_key", "turns",
    )  # fmt: skip

    def __init__(self, calculation: Workspace) -> None:
        super().__init__(calculation)
        self.calcs: tuple[Calc, ...] = self.model.tables.get("calc", ())
        self.checks: tuple[Check, ...] = self.model.tables.get("check", ())
        self.uses: dict[str, SheetUse] = {}
        self._warnings: list[CaseWarning] = []

    @classmethod
    def applies_to(cls, model: Model) -> bool:
        return bool(model.live_values) or any(key in model.tables for key in cls.keys.tables)

    def define(self) -> None:
        for calc in self.calcs:
            self._define_calc(calc)
        for check in self.checks:
            self._define_check(check)
        for use in self.model.tables.get("use", ()):
            self._define_use(use)
        for live in self.model.live_values:
            if live.is_strict:
                enter_live_value(self.calculation, live)

    def _define_calc(self, calc: Calc) -> None:
        scope = self.calculation.scope
        info = StepInfo(calc.title, calc.name, calc.unit.dimension if calc.unit else None, "calc", calc.unit)
        if lookup := calc.lookup:
            scope.define(calc.name, lambda: TableReader(self.calculation, calc, lookup).rule(), info, lookup.place)
        elif calc.formula:
            self.inputs.enter(scope, calc.name, calc.formula, info, note=calc.note, source=calc.source)
        scope.show(calc.name)

    def _define_check(self, check: Check) -> None:
        scope = self.calculation.scope
        step_id = f"check.{check.name}"
        info = StepInfo(check.title, "", group="check", full_title=check.title or check.name, in_symbols="never")
        condition = Value(check.condition, "", check.place)
        self.inputs.enter(scope, step_id, condition, info, note=check.note, source=check.source)
        scope.show(step_id)
        for side in ("left", "right"):
            scope.define(side_id(step_id, side), partial(self._side, check, side), StepInfo(None, ""), check.place)

    def _side(self, check: Check, side: str) -> Formula:
        """One side of the check, in the check's own unit, if it names one."""
        rule = self.inputs.check_side(f"check.{check.name}", side)
        if check.unit is None or rule.info is None:
            return rule
        rules = {each: self.inputs.check_side(f"check.{check.name}", each) for each in ("left", "right")}
        found = {name: self.graph.dimension(each.expression, each.resolve) for name, each in rules.items()}
        if check.unit.dimension not in found.values():  # one side is enough: the other may be a bare zero
            raise Refusal("error.check_unit", check.place, unit=check.unit.symbol, found=describe(found["left"]))
        wanted = angle_count(check.unit)
        if rule.count and rule.count.is_stated and wanted.is_stated and rule.count.turns != wanted.turns:
            raise Refusal("error.check_turns", check.place, unit=check.unit.symbol)
        if found[side] != check.unit.dimension:
            return rule
        return replace(rule, info=replace(rule.info, unit=check.unit, unit_is_inferred=False))

    def _define_use(self, use: Use) -> None:
        title = use.title or Message("sheet.untitled", title=use.sheet.model.report.title, name=use.name)
        sheet = without_replaced_defaults(use.sheet.in_system(self.model.report.units), use.parameters)
        self.uses[use.name] = SheetUse(self.calculation, use.name, sheet, use.parameters, title, use.place)

    def faults(self) -> list[Refusal]:
        return [fault for use in self.uses.values() for fault in use.faults()]

    def finish(self) -> None:
        self._warnings = list(try_live_values(self.calculation))

    def warnings(self) -> list[CaseWarning]:
        return self._warnings

    def requirements(self) -> list[Requirement]:
        """The checks, in the file's order."""
        by_line = [(check.place.line, self._requirement(check)) for check in self.checks]
        by_line += [(use.place.line, each) for use in self.uses.values() for each in use.requirements()]
        return [requirement for _, requirement in sorted(by_line, key=lambda pair: pair[0])]

    def _requirement(self, check: Check) -> Requirement:
        truth = f"check.{check.name}"
        operator = self.inputs.check_operator(truth)
        reached = side_id(truth, "left")
        limit = side_id(truth, "right")
        # The limit is printed on the right. The verdict comes from `truth`, whichever side that is.
        if self._likeness_to_limit(reached) > self._likeness_to_limit(limit):
            reached, limit = limit, reached
            operator = _MIRRORED[operator]
        title = check.title or check.name
        topic = VALIDITY if check.validity else CHECK
        return Requirement(title, reached, operator, limit, name=check.name, truth=truth, topic=topic)

    def _likeness_to_limit(self, side: str) -> int:
        """2 for a plain number, 1 for a formula with a name such as `tau_adm`, and 0 for any other."""
        names = self.graph.step(side).inputs
        if not names:
            return 2
        return int(any(_LIMIT_NAME.search(name) for name in names))

    def text_tables(self, summary: PlainSummary) -> Iterator[TextTable]:
        """A case with no sections shows its last calcs as its results."""
        if not summary.design.sections:
            steps = [summary.design.steps[calc.name] for calc in self.calcs[-_MOST_RESULTS:]]
            yield TextTable(("step", "value"), [[step.id, summary.amount(step.quantity)] for step in steps])
        yield summary.requirement_table(self)
