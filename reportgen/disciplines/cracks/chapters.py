"""What inspection by crack growth says in a report."""

from __future__ import annotations

from reportgen.calc.step import Step
from reportgen.disciplines.cracks import plan
from reportgen.disciplines.cracks.discipline import Cracks
from reportgen.disciplines.cracks.growth_chapter import add_growth
from reportgen.disciplines.cracks.ics import calendar_file
from reportgen.document.blocks import Row
from reportgen.document.draft import Chapters
from reportgen.messages import Message, Words


class CrackChapters(Chapters[Cracks]):
    def data(self) -> list[Step]:
        """The entries. An assumed depth stands in the chapter of growth, with its origin."""
        return [step for step in self.draft.steps("inspection") if step.entry]

    def derive(self) -> None:
        if self.discipline.cracks():
            add_growth(self.draft, self.discipline)

    def conclude(self) -> None:
        plan.add_plan(self.draft, self.discipline)

    def findings(self) -> list[Words]:
        return plan.failures(self.draft, self.discipline)

    def maintenance(self) -> list[Words]:
        return plan.outcome(self.draft, self.discipline)

    def further_rows(self) -> list[Row]:
        rows = []
        worst = next(iter(self.discipline.ranked()), None)
        if worst and worst.fate == "still" and self.discipline.table.has_threshold:
            margin = worst.step("n_th")
            title = self.draft.title_at(Message("crack.row_margin"), worst.part.name)
            rows.append(Row([title, "", self.draft.derivation.value(margin), ""]))
        return rows

    def files(self) -> dict[str, bytes]:
        if not self.design.inspection.dates:
            return {}
        return {plan.calendar_name(self.draft): calendar_file(plan.events(self.draft, self.discipline))}
