"""The chapters on a shaft's bearings, keys and buckling."""

from __future__ import annotations

from reportgen.calc.step import Step
from reportgen.disciplines.authoring.use_blocks import use_blocks
from reportgen.disciplines.shaft import bearing_thrust
from reportgen.disciplines.shaft.bearings import Bearings
from reportgen.disciplines.shaft.bearings_keys_buckling import Element, ShaftElements
from reportgen.disciplines.shaft.buckling import Buckling
from reportgen.disciplines.shaft.parallel_keys import ParallelKeys
from reportgen.document.blocks import Block, Prose
from reportgen.document.draft import Chapters
from reportgen.messages import Message

_TITLES = {Bearings: "bearing.chapter", ParallelKeys: "key.chapter", Buckling: "buckling.chapter"}


class ElementChapters(Chapters[ShaftElements]):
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
            draft.add(Message(_TITLES[type(element)]), blocks)

    def _is_worth_a_chapter(self, element: Element) -> bool:
        if element.uses and isinstance(element, Buckling):
            return element.is_judged or any(element.warnings()) or self.draft.edition.detail == "full"
        return bool(element.uses)
