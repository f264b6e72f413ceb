"""What a shaft's bearings, keys and buckling share: each hands the shaft's steps to a built-in sheet."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

from reportgen.analysis.discipline import Workspace
from reportgen.calc.step import POSITIVE
from reportgen.case.model import Value
from reportgen.disciplines.authoring.uses import SheetInputs, SheetUse, use_built_in
from reportgen.disciplines.fatigue.section_setup import FatigueSetup
from reportgen.disciplines.fatigue.steel_size import static_strength_of_shaft
from reportgen.disciplines.shaft.layout import ShaftLayout
from reportgen.errors import Place
from reportgen.messages import Words


@dataclass(frozen=True)
class ShaftSheets:
    calculation: Workspace
    setup: FatigueSetup
    layout: ShaftLayout

    def stated(self, requirement: str) -> Value | None:
        """An entry of `[requirement]`."""
        value: Value | None = self.calculation.model.tables.get(f"requirement.{requirement}")
        return value

    @property
    def peak(self) -> str | None:
        """The step of the greatest load over the cycle's, if the case states one."""
        return "conditions.peak" if self.setup.model.conditions.peak else None

    @cached_property
    def strength(self) -> str:
        """The step of the shaft's yield strength at its size, or of its tensile strength if it has none."""
        return static_strength_of_shaft(self.setup, self.layout.diameter_ids)

    def at_peak(self, load: str) -> str:
        return f"{self.peak} * {load}" if self.peak else load

    def use(
        self,
        name: str,
        sheet: str,
        inputs: SheetInputs,
        wanted: Collection[str],
        title: Words,
        place: Place,
        label: str,
    ) -> SheetUse:
        """An entry of the case that is handed over must be positive. `label` marks its symbols outside the sheet."""
        use = use_built_in(self.calculation, f"shaft.{name}", sheet, inputs, wanted, title, place, label)
        for key in use.handed:
            if isinstance(inputs[key], Value):
                definition = self.calculation.graph.definitions[use.id(key)]
                definition.info = replace(definition.info, bound=POSITIVE, is_numbered=True)
        return use
