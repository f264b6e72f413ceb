"""A shaft: its statics and its stiffness, and the sections that it hands to the fatigue check."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress

from reportgen.analysis.discipline import Discipline
from reportgen.analysis.requirement import Requirement
from reportgen.calc.step import CaseWarning
from reportgen.disciplines.fatigue.discipline import Fatigue
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.shaft.bearings_keys_buckling import BearingsKeysBuckling
from reportgen.disciplines.shaft.case_keys import KEYS
from reportgen.disciplines.shaft.deflection import Displacement, define_displacements
from reportgen.disciplines.shaft.elastic import ElasticLayout
from reportgen.disciplines.shaft.entries import LayoutReader
from reportgen.disciplines.shaft.flexibility import define_inner_reactions
from reportgen.disciplines.shaft.material import define_elastic_constants
from reportgen.disciplines.shaft.model import Shaft
from reportgen.disciplines.shaft.requirements import enter_limits, shaft_requirements
from reportgen.disciplines.shaft.statics import define_reactions
from reportgen.disciplines.shaft.stations import Stations
from reportgen.disciplines.shaft.stiffness_warnings import stiffness_reservations, stiffness_warnings
from reportgen.disciplines.shaft.twist import define_twist
from reportgen.disciplines.shaft.vibration import define_critical_speed
from reportgen.disciplines.shaft.warnings import shaft_reservations, shaft_warnings
from reportgen.errors import Refusal
from reportgen.messages import Message


class ShaftStatics(Discipline):
    keys = KEYS
    chapters = "reportgen.disciplines.shaft.chapters:ShaftChapters"
    lasting_faults = ("first_fillet", "no_elastic_constant", "critical_without_speed")
    layout: ElasticLayout
    displacements: dict[str, Displacement]  # by step id
    _stations: Stations

    @property
    def shaft(self) -> Shaft:
        shaft: Shaft = self.model.tables["shaft"]
        return shaft

    @property
    def fatigue(self) -> Fatigue:
        return self.calculation.get(Fatigue)

    @classmethod
    def follows_from(cls, fault: Refusal, dropped: frozenset[str]) -> bool:
        return fault.message.key == "error.no_elastic_constant" and "material" in dropped

    def define(self) -> None:
        define_elastic_constants(self.fatigue.setup, self.model)
        self.fatigue.other_sections = self._station_names
        self.graph.postpone("shaft", self._define_statics, self.shaft.place)
        with suppress(Refusal):  # it stays on record, and is raised again by whatever needs the shaft
            self.graph.open("shaft")
            self.calculation.get(BearingsKeysBuckling).define_on(self.fatigue.setup, self.layout)

    def _define_statics(self) -> None:
        self.layout = LayoutReader(self.inputs, self.shaft).read()
        define_inner_reactions(self.layout)
        define_reactions(self.layout)
        enter_limits(self.inputs, self.layout, self.model)
        self.displacements = define_displacements(self.layout)
        define_twist(self.layout)
        define_critical_speed(self.layout)
        self._stations = Stations(self.fatigue.setup, self.layout)

    def _station_names(self) -> list[str]:
        self.graph.open("shaft")
        return self._stations.names()

    def _outer_fibres(self) -> list[Part]:
        """The checked sections of the shaft, without those on its neutral axis."""
        return [part for part in self.fatigue.parts.values() if part.has("x") and not part.on_neutral_axis]

    def owners(self) -> Iterable[str]:
        return ["shaft"]

    def requirements(self) -> list[Requirement]:
        self.graph.open("shaft")
        return list(shaft_requirements(self.shaft, self.model))

    def faults(self) -> Iterator[Refusal]:
        ratio = self.model.tables.get("requirement.critical_speed")
        if ratio and not self.shaft.speed:
            yield Refusal("error.critical_without_speed", ratio.place)

    def warnings(self) -> Iterator[CaseWarning]:
        yield from shaft_warnings(self.layout, self._outer_fibres())
        yield from stiffness_warnings(self.layout, self.displacements, self.requirements())

    def reservations(self) -> Iterator[Message]:
        yield from shaft_reservations(self.layout, self._outer_fibres())
        yield from stiffness_reservations(self.layout, self.requirements())
