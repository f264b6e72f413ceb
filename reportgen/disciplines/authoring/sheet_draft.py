"""One use of a sheet, derived by the chapters of the sheet's own disciplines as a part of the case's report."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from reportgen.analysis.study import Study
from reportgen.calc.step import Step
from reportgen.calc.step_order import upstream
from reportgen.calc.tree import Measure, Name, Number
from reportgen.disciplines.authoring.uses import SheetUse
from reportgen.document.blocks import Block, Figure, Heading, Inline, Row, Styled, Table, UserMarkdown, prose, say
from reportgen.document.chapters import opening
from reportgen.document.charts.graphic import Graphic
from reportgen.document.derivation import Derivation
from reportgen.document.draft import Draft
from reportgen.document.drawings import Picture
from reportgen.messages import Words


class SheetDraft(Draft):
    """Its steps, figures and anchors are numbered and named as the outer report's. Its chapters become headings."""

    def __init__(self, outer: Draft, use: SheetUse) -> None:
        super().__init__(Study(use.sheet.model, use.outcome, None, (), ()), outer.edition)
        self.use = use
        self.derivation = Derivation(use.outcome, outer.edition, outer.derivation.prefix + use.prefix + ".")
        self._outer = outer
        self._blocks: list[Block] = []
        self._listed: set[str] = set()  # the inputs, which are printed before all else
        # A sheet of plain calcs reads as one run of steps.
        self._has_headings = "chapter" in self.model.tables or bool(self.design.sections)

    def blocks(self) -> list[Block]:
        report = self.model.report
        if report.description:
            self._blocks.append(UserMarkdown(self.derivation.filled_in(report.description)))
        self._blocks += opening.drawings(self)
        self._add_inputs()
        opening.data(self)
        for contributor in self.contributors:
            contributor.introduce()
        for contributor in self.contributors:
            contributor.derive()
        self._blocks += self.lines(self._asked_and_unprinted())
        if self.design.sections:
            for contributor in self.contributors:
                self._blocks += prose(*contributor.findings(), *contributor.maintenance())
        if report.notes:
            self._blocks.append(UserMarkdown(self.derivation.filled_in(report.notes)))
        self.use.publish()
        self._outer.derivation.include(self.derivation, self._as_outer)
        return self._blocks

    def _asked_and_unprinted(self) -> list[Step]:
        """The case may use a step that decides nothing in the sheet."""
        derivation = self.derivation
        # Every check is printed already, if only as a row of an inner sheet's columns.
        asked = self.use.asked - {requirement.truth for requirement in self.design.margins}
        unprinted = sorted(asked - derivation.shown.keys())
        needed = [step for step in upstream(derivation.steps, unprinted, choices=False) if step.id in self.design.steps]
        wanted = asked | {step.id for step in derivation.worth_showing(needed)}
        return [step for step in needed if step.id in wanted and step.id not in derivation.shown]

    def _as_outer(self, step: Step) -> Step:
        """The list of symbols gives the sheet's own, which its formulas show."""
        return replace(self.use.outer_step(step), info=step.info)

    def _add_inputs(self) -> None:
        """One table of the plain values, handed or not, and then the formulas that the case hands over."""
        outer = self._outer
        rows: list[Row] = []
        lines: list[Block] = []
        for name in self.model.parameters:
            step = self.design.steps[name]
            if name in self.use.handed:
                handed = self.use.step(name)
                if isinstance(handed.tree, Name):
                    source = outer.derivation.stand_in(handed.inputs[handed.tree.name])
                    origin = outer.derivation.symbol(source, handed.id)
                    rows.append(self._input_row(step, origin, outer.derivation.uses(handed)))
                elif _is_typed_number(handed):
                    rows.append(self._input_row(step, "", outer.derivation.uses(handed)))
                else:
                    lines += outer.lines([replace(handed, info=replace(handed.info, full_title=None))])
                    self.derivation.place(step)
                self._listed.add(name)
            elif _is_typed_number(step):
                rows.append(self._input_row(step, Styled("default", say("default"))))
                self._listed.add(name)
        if rows:
            head = [say("quantity"), say("symbol"), say("value"), say("origin")]
            self._blocks.append(Table(head, "lcrl", rows, "lookups"))
        self._blocks += lines

    def _input_row(self, step: Step, origin: Inline, uses: Sequence[str] = ()) -> Row:
        cells = [step.title or say("parameter"), self.derivation.symbol(step), self.derivation.value(step), origin]
        return Row(cells, self.derivation.place(step), uses)

    def steps(self, *owners: str) -> list[Step]:
        return [step for step in super().steps(*owners) if step.id not in self._listed]

    def add(self, title: Words, blocks: Sequence[Block], template: str = "steps") -> None:
        if self._has_headings:
            self._blocks.append(Heading(self.use.titled(title)))
        self._blocks += blocks

    def next_number(self) -> str:
        return self._outer.next_number()

    def add_figure(
        self, image: Graphic | Picture, name: str, caption: Inline, alt: Words, *, numbered: bool = True
    ) -> Figure:
        return self._outer.add_figure(image, f"{self.use.prefix}-{name}", caption, alt, numbered=numbered)


def _is_typed_number(step: Step) -> bool:
    return isinstance(step.tree, Number | Measure) and step.entry is not None
