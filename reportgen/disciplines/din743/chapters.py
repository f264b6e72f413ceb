"""What a check to DIN 743 says in a report."""

from __future__ import annotations

from reportgen.analysis.intervals import interval_words
from reportgen.disciplines.din743.diagram import small_diagram
from reportgen.disciplines.din743.proofs import mean_stays_fixed
from reportgen.disciplines.din743.section_chapter import add_section, derived_steps
from reportgen.disciplines.fatigue.chapters import FatigueChapters
from reportgen.disciplines.fatigue.discipline import ranked_parts
from reportgen.disciplines.fatigue.requirements import FATIGUE, YIELD
from reportgen.disciplines.fatigue.reservations import may_buckle_unchecked
from reportgen.document.blocks import Bullets, Heading, Prose, Row, say
from reportgen.document.charts.graphic import Graphic
from reportgen.document.draft import Overview
from reportgen.messages import Message, Words


class Din743Chapters(FatigueChapters):
    def purpose(self) -> Words | None:
        return Message("din.purpose") if self.discipline.parts else None

    def introduce(self) -> None:
        parts = self.discipline.parts.values()
        if not parts:
            return
        overload = "din.assume_fixed_mean" if mean_stays_fixed(self.discipline.setup) else "din.assume_fixed_ratio"
        assumptions: list[Words] = [Message("din.assume_scope"), Message(overload), Message("din.assume_minimum")]
        if any(len(part.alternating) > 1 for part in parts):
            assumptions.append(say("assume_in_phase"))
        assumptions += [sentence for each in self.draft.contributors for sentence in each.assumptions()]
        if any(may_buckle_unchecked(part) for part in parts):
            assumptions.append(say("assume_buckling"))
        account = Prose([Message("din.method"), Message("din.confirmed")])
        self.draft.add(say("method"), [account, Heading(say("assumptions")), Bullets(assumptions)], "method")

    def derive(self) -> None:
        self.derive_sections(add_section, derived_steps)

    def conclude(self) -> None:
        """With no life, there is no plan of maintenance to derive."""

    def overview(self) -> Overview:
        if not self.discipline.parts:
            return Overview()
        part = ranked_parts(self.design)[0]
        return Overview(self.overview_sketch(part), small_diagram(self.design, part, self.draft.labels))

    def findings(self) -> list[Words]:
        design = self.design
        parts = self.discipline.parts
        fatigue = design.tightest_of(FATIGUE)
        yielding = design.tightest_of(YIELD)
        if not (parts and fatigue and yielding):
            return []
        governing = ranked_parts(design)[0]
        sentences: list[Words] = [say("governs", section=governing.title)] if len(parts) > 1 else []
        case = "1" if mean_stays_fixed(self.discipline.setup) else "2"
        where = self._where(fatigue, governing)
        sentences.append(Message("din.fatigue_factor", **self._compared(fatigue), case=case, where=where))
        sentences.append(say("yield_factor", **self._compared(yielding), where=self._where(yielding, governing)))
        if self.draft.edition.detail == "summary":  # it has no chapter on the method
            sentences.append(say("cite_din"))
        return sentences

    def maintenance(self) -> list[Words]:
        plan = self.discipline.inspection()
        if plan and plan.is_unfit:
            return [say("unfit", cause=say("unfit_n_yield"))]
        if plan and plan.interval:
            return [Message("din.inspect_by_cap", interval=interval_words(self.design.value(plan.interval)))]
        return []

    def further_rows(self) -> list[Row]:
        return []

    def alternative_figures(self) -> list[Graphic]:
        return []
