"""The check to DIN 743. It stands in for the fatigue discipline, whose sections, loads and shafts it keeps."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from reportgen.analysis.discipline import Change, Inspection
from reportgen.analysis.requirement import Requirement
from reportgen.calc.step import CaseWarning
from reportgen.case.format import Keys
from reportgen.disciplines.din743 import section
from reportgen.disciplines.din743.glossary import step_info
from reportgen.disciplines.din743.remedies import smoother_surfaces
from reportgen.disciplines.din743.scope_limits import define_case_limits
from reportgen.disciplines.din743.warnings import din_reservations, din_warnings
from reportgen.disciplines.fatigue.assumption_checks import last_static_factor
from reportgen.disciplines.fatigue.discipline import Fatigue
from reportgen.disciplines.fatigue.section_setup import Part, Procedure
from reportgen.errors import Refusal
from reportgen.messages import Message

_CAP = "maintenance.cap"
_CYCLES_PER_YEAR = "duty.cycles_per_year"
# What a case may seem to lack only because a table with a fault was left out of it.
_LACKS = {
    "error.din_needs_yield": "material",
    "error.din_needs_group": "material",
    "error.din_no_roughness": "conditions",
}


class Din743(Fatigue):
    keys = Keys()  # its keys stand in the fatigue discipline's tables, so that one case serves every method
    chapters = "reportgen.disciplines.din743.chapters:Din743Chapters"
    method_names = ("din743",)
    procedure = Procedure(step_info, "1.2", section.define_properties, section.define_factors)
    lasting_faults = (
        "din_steel_only", "din_needs_yield", "din_needs_group", "din_rectangle", "din_foreign_step",
        "din_ring_groove", "din_no_roughness", "din_no_size",
    )  # fmt: skip

    @classmethod
    def follows_from(cls, fault: Refusal, dropped: frozenset[str]) -> bool:
        return _LACKS.get(fault.message.key) in dropped

    def define(self) -> None:
        super().define()
        define_case_limits(self.setup)
        if _CYCLES_PER_YEAR in self.graph.goals:  # no life is counted against it, so the report leaves it out
            self.graph.goals[_CYCLES_PER_YEAR] = False
        if self.case.is_fatigue and self.case.duty.max_interval:
            self.setup.scope.show(_CAP)

    def least_results(self) -> Sequence[str]:
        return ("n", "n_yield")

    def _lacks_finish(self) -> bool:
        return False

    def is_unfit(self) -> bool:
        return any(part.scope.holds(f"{last_static_factor(part)} < 1") for part in self.checked())

    def method_warnings(self, parts: Sequence[Part]) -> Iterable[CaseWarning]:
        return din_warnings(self.setup, parts)

    def reservations(self) -> Iterable[Message]:
        return din_reservations(self.setup, list(self.parts.values())) if self.parts else ()

    def inspection(self) -> Inspection | None:
        """With no life there is no interval, unless the case itself sets one."""
        plan = super().inspection()
        if plan and not plan.is_unfit and self.case.duty.max_interval:
            return replace(plan, interval=_CAP, start=self.case.duty.in_service)
        return plan

    def changes_to_try(self, failing: Sequence[Requirement]) -> Iterable[Change]:
        return smoother_surfaces(self.model, self.parts, failing)
