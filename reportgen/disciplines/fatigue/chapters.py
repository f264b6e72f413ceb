"""What the fatigue check says in a report."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf

from reportgen.analysis.intervals import interval_words
from reportgen.analysis.requirement import Requirement
from reportgen.calc.step import Step
from reportgen.disciplines.fatigue.discipline import Fatigue, ranked_parts
from reportgen.disciplines.fatigue.figures import alternatives, haigh
from reportgen.disciplines.fatigue.figures.section_sketch import sketch_section
from reportgen.disciplines.fatigue.glossary import LEAST_LIFE
from reportgen.disciplines.fatigue.maintenance_chapter import add_maintenance, inspection
from reportgen.disciplines.fatigue.method_chapter import SHARED_TABLES, add_method
from reportgen.disciplines.fatigue.other_sections import add_other_sections, split_sections
from reportgen.disciplines.fatigue.requirements import FATIGUE, RUPTURE, YIELD
from reportgen.disciplines.fatigue.section_chapter import add_section, derived_steps
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.fatigue.tables import ranking
from reportgen.document.blocks import (
    Block,
    Inline,
    Row,
    say,
    verdict_mark,
)
from reportgen.document.charts.graphic import Graphic
from reportgen.document.draft import Chapters, Draft, Overview
from reportgen.document.typeset import plain
from reportgen.messages import Message, Words


class FatigueChapters(Chapters[Fatigue]):
    def purpose(self) -> Words | None:
        return say("scope_fatigue") if self.discipline.parts else None

    def facts(self) -> list[Words]:
        case = self.discipline.case
        facts = list[Words]()
        if case.material.name:
            facts.append(say("material_is", name=case.material.name))
        elif case.material.steel:
            facts.append(say("material_is", name=case.material.steel.text))
        if case.material.brittle:
            facts.append(say("brittle"))
        if case.conditions.finish and self.discipline.procedure is None:  # DIN 743 goes by the roughness
            facts.append(say("finish_is", finish=Message(f"term.{case.conditions.finish}")))
        if case.duty.in_service:
            facts.append(say("in_service", date=case.duty.in_service.isoformat()))
        return facts

    def data(self) -> list[Step]:
        strengths = [step for step in self.draft.steps("") if step.info.group == "material"]
        return strengths + self.draft.steps(*SHARED_TABLES)

    def introduce(self) -> None:
        if self.discipline.parts:
            add_method(self.draft, self.discipline.setup)

    def derive(self) -> None:
        self.derive_sections(add_section, derived_steps)

    def derive_sections(
        self, add_chapter: Callable[..., None], steps_of: Callable[[Draft, Part], Sequence[Step]]
    ) -> None:
        """A chapter for each section that is derived in full, and columns for the others."""
        draft = self.draft
        derived, others = split_sections(draft, list(self.discipline.parts.values()))
        for part in derived:
            # Page one has the sketch of the governing section, unless it shows a shaft.
            is_on_page_one = part.name == self.design.governing and self.discipline.case.shaft is None
            add_chapter(draft, part, with_sketch=draft.edition.detail == "full" or not is_on_page_one)
        if others:
            add_other_sections(draft, ranked_parts(self.design)[0], others, steps_of)

    def conclude(self) -> None:
        if self.discipline.parts and not self.discipline.case.has_inspection:
            add_maintenance(self.draft)

    def overview(self) -> Overview:
        if not self.discipline.parts:
            return Overview()
        part = ranked_parts(self.design)[0]
        diagram = haigh.small_plot(self.design, part, self.draft.labels) if part.loads else None
        return Overview(self.overview_sketch(part), diagram)

    def overview_sketch(self, part: Part) -> Graphic | None:
        if part.section.shape is None:
            return None
        svg, _ = sketch_section(self.design, part, self.draft.edition, cropped=True)
        return Graphic("overview", part.title, svg)

    def findings(self) -> list[Words]:
        design = self.design
        sentences = list[Words]()
        if not self.discipline.parts:
            return sentences
        part = ranked_parts(design)[0]
        if len(self.discipline.parts) > 1:
            sentences.append(say("governs", section=part.title))
        life = say("for_ever")
        if part.has("N_required"):
            life = say("for_cycles", cycles=self._shown(part.scope.id("N_required")))
        criterion = Message(f"term.{part.setup.options.criterion}")
        own, *further = (each for each in design.margins if each.topic is FATIGUE and each.section == part.name)
        sentences.append(say("fatigue_factor", **self._compared(own), life=life, criterion=criterion))
        sentences += [say("true_factor", **self._compared(each)) for each in further if self._needs_sentence(each)]
        first_cycle = design.tightest_of(YIELD) or design.tightest_of(RUPTURE)
        if (
            first_cycle
            and (first_cycle.topic is YIELD or not design.meets(first_cycle))
            and self._needs_sentence(first_cycle)
        ):
            key = "yield_factor" if first_cycle.topic is YIELD else "rupture_factor"
            sentences.append(say(key, **self._compared(first_cycle), where=self._where(first_cycle, part)))
        least = design.value("N")
        if least == inf:
            sentences.append(say("life_infinite"))
        else:
            sentences.append(say("life_low" if least < LEAST_LIFE else "life_finite", cycles=self._shown("N")))
        return sentences

    def _needs_sentence(self, requirement: Requirement) -> bool:
        """A requirement that is met and does not govern needs only its row of the table."""
        decides = not self.design.meets(requirement) or requirement is self.design.least_factor
        return decides or self.draft.edition.detail == "full"

    def _where(self, requirement: Requirement, governing: Part) -> Words:
        part = self.discipline.parts[requirement.label]
        where: Words = "" if part is governing else say("at", section=part.title)
        if requirement.reached == part.scope.id("n_yield_hot"):
            return say("where_hot", where=where)
        if requirement.reached == part.scope.id("n_yield_true"):
            return say("where_true_kt", where=where)
        return where

    def _shown(self, step_id: str) -> str:
        return plain(self.draft.derivation.amount(self.design.step(step_id)))

    def _compared(self, requirement: Requirement) -> dict[str, Words]:
        reached, limit = map(plain, self.draft.derivation.reached_and_limit(requirement))
        key = "against_met" if self.design.meets(requirement) else "against_unmet"
        return {"reached": reached, "against": say(key, required=limit)}

    def maintenance(self) -> list[Words]:
        if not self.discipline.parts or self.discipline.case.has_inspection:
            return []
        return inspection(self.draft, in_brief=True)

    def further_rows(self) -> list[Row]:
        """The life. The verdict goes by the factors, so a short life is marked only in a design that fails."""
        design = self.design
        derivation = self.draft.derivation
        if not self.discipline.parts:
            return []
        part = min(ranked_parts(design), key=lambda part: design.value(part.scope.id("N")))
        life = design.step(part.scope.id("N"))
        asked = design.step(part.scope.id("N_required")) if part.has("N_required") else None
        wanted: Inline = ("≥ ", derivation.amount(asked)) if asked else "∞"
        is_short = life.value < (asked.value * (1 - 1e-6) if asked else inf)
        mark = verdict_mark(not is_short) if not is_short or design.verdict == "fail" else ""
        title: Words = say("row_life")
        if life.value < inf:
            title = self.draft.title_at(title, part.name)
        rows = [Row([title, wanted, derivation.value(life), mark])]
        if design.inspection.interval and not self.discipline.case.has_inspection:
            interval = interval_words(design.value(design.inspection.interval))
            rows.append(Row([say("named_value", name=say("row_interval"), value=interval), "", "", ""]))
        return rows

    def conclusions(self) -> list[Block]:
        is_ranked_elsewhere = self.discipline.case.shaft is not None
        return [ranking(self.draft)] if len(self.discipline.parts) > 1 and not is_ranked_elsewhere else []

    def compared_steps(self) -> list[str]:
        return [name for name in ("n", "n_yield", "N") if name in self.design.steps and self.discipline.parts]

    def alternative_figures(self) -> list[Graphic]:
        return alternatives.plots(self.draft.study, self.draft.labels)
