"""The discipline of a shaft's bearings, keys and buckling."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from reportgen.analysis.discipline import Discipline, Workspace
from reportgen.analysis.requirement import Requirement, Topic
from reportgen.calc.step import CaseWarning
from reportgen.case.model import Model
from reportgen.disciplines.fatigue.section_setup import FatigueSetup
from reportgen.disciplines.shaft.bearings import Bearings
from reportgen.disciplines.shaft.buckling import Buckling
from reportgen.disciplines.shaft.layout import ShaftLayout
from reportgen.disciplines.shaft.parallel_keys import ParallelKeys
from reportgen.disciplines.shaft.shaft_sheets import ShaftSheets
from reportgen.errors import Refusal
from reportgen.messages import Message

Element = Bearings | ParallelKeys | Buckling

# By the sheet's check.
_TOPICS = {name: Topic(name=name) for name in ("life", "static", "shear", "crushing", "buckling")}


class BearingsKeysBuckling(Discipline):
    chapters = "reportgen.disciplines.shaft.chapters:ElementChapters"
    lasting_faults = ("life_without_bearings", "life_without_speed", "factors")

    def __init__(self, calculation: Workspace) -> None:
        super().__init__(calculation)
        self.elements: list[Element] = []
        self._faults: list[Refusal] = []

    @classmethod
    def applies_to(cls, model: Model) -> bool:
        return "shaft" in model.tables

    def define_on(self, setup: FatigueSetup, layout: ShaftLayout) -> None:
        """`ShaftStatics` calls this once the layout exists. The registry's order only places the chapters."""
        sheets = ShaftSheets(self.calculation, setup, layout)
        self.elements = [Bearings(sheets), ParallelKeys(sheets), Buckling(sheets)]
        for element in self.elements:
            try:
                element.define()
            except Refusal as refusal:
                self._faults.append(refusal.at(layout.shaft.place))

    def faults(self) -> list[Refusal]:
        return self._faults

    def requirements(self) -> Iterator[Requirement]:
        if self._faults:
            raise self._faults[0]
        for element in self.elements:
            for use in element.uses.values():
                topics = {use.id(check): topic for check, topic in _TOPICS.items()}
                for requirement in use.requirements():
                    yield replace(requirement, topic=topics.get(requirement.name, requirement.topic))

    def warnings(self) -> list[CaseWarning]:
        return [warning for element in self.elements for warning in element.warnings()]

    def reservations(self) -> list[Message]:
        return [message for element in self.elements for message in element.reservations()]
