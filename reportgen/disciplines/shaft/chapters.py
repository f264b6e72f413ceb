"""What a shaft says in a report: its statics, bearings, keys and buckling, and its part of page one."""

from __future__ import annotations

from collections.abc import Sequence

from reportgen.calc.step import Step
from reportgen.calc.tree import Measure, Number
from reportgen.disciplines.authoring.use_blocks import use_blocks
from reportgen.disciplines.fatigue.tables import ranking
from reportgen.disciplines.shaft import bearing_thrust, checker_tables
from reportgen.disciplines.shaft.bearings import Bearings
from reportgen.disciplines.shaft.bearings_keys_buckling import BearingsKeysBuckling, Element
from reportgen.disciplines.shaft.buckling import Buckling
from reportgen.disciplines.shaft.discipline import ShaftStatics
from reportgen.disciplines.shaft.figures.shaft_sketch import sketch_outline, sketch_shaft
from reportgen.disciplines.shaft.layout import PLANES
from reportgen.disciplines.shaft.parallel_keys import ParallelKeys
from reportgen.disciplines.shaft.requirements import CRITICAL_SPEED
from reportgen.disciplines.shaft.stiffness_chapter import StiffnessChapter, unit_load_lead
from reportgen.disciplines.shaft.stiffness_warnings import unchecked
from reportgen.disciplines.shaft.tables import ShaftTables, tabulated_ids
from reportgen.document.blocks import Block, Heading, Prose, say, under_heading
from reportgen.document.charts.graphic import Graphic
from reportgen.document.draft import Chapters, Overview, is_datum
from reportgen.messages import Message, Words

_MOTION = {True: "turns", False: "is_still", None: "as_written"}
_DATA = ("duty", "segment", "support", "applied", "drive", "weight", "own")  # groups of steps
_LONGEST_IN_CELL = 20  # characters of a formula
_MOST_GAP_TABLES = 2
_ELEMENT_TITLES = {Bearings: "bearing.chapter", ParallelKeys: "key.chapter", Buckling: "buckling.chapter"}


class ShaftChapters(Chapters[ShaftStatics]):
    def purpose(self) -> Words | None:
        if self.discipline.fatigue.setup.procedure:  # the standard's own sentence names it
            return None
        return say("scope_shaft_stiffness" if self.design.requirements_of(self.discipline) else "scope_shaft")

    def assumptions(self) -> list[Words]:
        layout = self.discipline.layout
        shaft = layout.shaft
        first = [say("assume_clamp") if shaft.clamp else say("assume_supports", number=str(shaft.locating))]
        if layout.inner_supports:
            first.append(say("assume_aligned"))
        first.append(say("assume_weight", direction=shaft.gravity) if shaft.gravity else say("assume_no_weight"))
        if any(load.key for load in shaft.loads):
            first.append(say("assume_keyseat"))
        sentences: list[Words] = [self.draft.edition.joined(first)]
        if "shaft.greatest_deflection" in self.design.steps:
            sentences.append(say("assume_with_shear" if shaft.shear else "assume_without_shear"))
        if names := unchecked(layout, self.design.requirements_of(self.discipline)):
            sentences.append(Message("reservation.shaft_turning", names=names))
        return sentences

    def overview(self) -> Overview:
        svg = sketch_outline(self.design, self.discipline.layout, self.draft.edition)
        return Overview(Graphic("shaft-outline", Message("sketch.shaft_outline"), svg))

    def findings(self) -> list[Words]:
        """Where more than strength is required, the findings start with the requirement that has the least margin."""
        design = self.design
        sentences = super().findings()
        tightest = design.tightest()
        if tightest and any(each.section is None for each in design.margins):
            title = tightest.title
            if tightest.section:
                title = say("row_at", title=title, section=design.sections[tightest.section])
            sentences.insert(0, say("tightest_requirement", title=title))
        return sentences

    def compared_steps(self) -> list[str]:
        topics = dict.fromkeys(each.topic for each in self.design.requirements_of(self.discipline))
        return [each.reached for each in map(self.design.tightest_of, topics) if each]

    def derive(self) -> None:
        self._add_statics()
        StiffnessChapter(self.draft, self.discipline).derive()

    def _add_statics(self) -> None:
        draft = self.draft
        layout = self.discipline.layout
        steps = [step for step in draft.steps("shaft") if step.id not in self.design.asides or step.entry]
        gravity = self.design.steps.get("shaft.gravity")
        derives_critical_speed = draft.edition.detail == "full" or self.design.tightest_of(CRITICAL_SPEED)
        if gravity and gravity not in steps and derives_critical_speed:  # whose formula has it
            steps.append(gravity)
        in_cells = tabulated_ids(layout)
        data = [step for step in steps if step.info.group in _DATA]
        loose = [step for step in data if step.id not in in_cells]
        constants = [step for step in loose if not step.entry and isinstance(step.tree, Measure)]
        applied = [step for step in data if step not in constants and self._is_derived(step, step.id in in_cells)]
        groups = ("reaction", "peak", "radial") if draft.edition.detail == "full" else ("reaction", "peak")
        reactions = [step for step in steps if step.info.group in groups and not step.remarks.get("hidden")]
        tables = ShaftTables(draft, layout, {step.id for step in (*applied, *reactions)})

        lead: list[Words] = [say("shaft_axes"), say(_MOTION[layout.rotating])]
        if layout.shaft.sense or any(load.element for load in layout.shaft.loads):
            lead.append(say("shaft_sense", sense=layout.shaft.sense or "+x"))
        blocks: list[Block] = [Prose(lead), *draft.figures(sketch_shaft(self.design, layout, draft.edition))]
        blocks += [*tables.segments(), *tables.loads(), *tables.supports(), *draft.data(loose, constants)]
        blocks += under_heading(say("group_applied"), draft.lines(applied))
        blocks += self._flexibility()
        blocks += under_heading(say("group_reaction"), draft.lines(reactions))
        blocks += [Heading(say("group_ranking")), Prose([say("ranking_lead")]), ranking(draft)]
        draft.add(say("shaft"), blocks)

    def _is_derived(self, step: Step, has_cell: bool) -> bool:
        """A cell shows a short formula as it was typed, and the table's caption explains the ends and the weights."""
        if is_datum(step) or step.remarks.get("hidden") or isinstance(step.tree, Number | Measure):
            return False
        if self.draft.edition.detail == "full" or not has_cell:
            return True
        if step.entry:
            return len(step.entry.typed or "") > _LONGEST_IN_CELL or bool(step.remarks.get("reading_notes"))
        return step.info.group not in ("segment", "own")

    def _flexibility(self) -> Sequence[Block]:
        draft = self.draft
        layout = self.discipline.layout
        if not layout.inner_supports or not any(map(layout.is_loaded, PLANES)):
            return []
        blocks: list[Block] = [Heading(say("group_flexibility")), Prose([say("flexibility_lead")])]
        blocks += [checker_tables.flexibility_table(draft, layout), Prose(unit_load_lead(layout.shaft.shear))]
        wanted = [(k, state) for k in layout.inner_supports for state in layout.bending_states]
        if draft.edition.detail != "full":
            wanted = wanted[:_MOST_GAP_TABLES]
        for k, state in wanted:
            blocks += checker_tables.gap_table(draft, layout, k, state)
        return blocks


class ElementChapters(Chapters[BearingsKeysBuckling]):
    def data(self) -> list[Step]:
        ids = ("requirement.bearing_life", "requirement.bearing_reliability")
        return [self.design.steps[step_id] for step_id in ids if step_id in self.design.steps]

    def derive(self) -> None:
        draft = self.draft
        for element in filter(self._is_worth_a_chapter, self.discipline.elements):
            blocks: list[Block] = [Prose(list(element.assumptions()))]
            if isinstance(element, Bearings):
                blocks += draft.lines(step for step in draft.steps("shaft") if step.info.group == bearing_thrust.GROUP)
            blocks += use_blocks(draft, list(element.uses.values()))
            draft.add(Message(_ELEMENT_TITLES[type(element)]), blocks)

    def _is_worth_a_chapter(self, element: Element) -> bool:
        if element.uses and isinstance(element, Buckling):
            return element.is_judged or any(element.warnings()) or self.draft.edition.detail == "full"
        return bool(element.uses)
