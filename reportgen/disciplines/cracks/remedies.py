"""The changes to try where a crack is not found in time, beyond those of a size or a load."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from reportgen.analysis.discipline import Change
from reportgen.calc.expression import built_in
from reportgen.calc.number_format import Quantity
from reportgen.calc.units import LENGTH
from reportgen.case.model import Model, Value
from reportgen.disciplines.cracks.crack import Crack
from reportgen.disciplines.cracks.material import is_magnetic
from reportgen.disciplines.cracks.model import DETECTABLE_DEPTHS, InspectionTable
from reportgen.disciplines.fatigue.model import FatigueModel
from reportgen.messages import Message

_FINER_DEPTHS = (1.5, 1.0, 0.5)  # mm: within reach of a procedure that is qualified on the part


def usable_methods(case: FatigueModel, table: InspectionTable) -> list[str]:
    """The inspection methods from the finest to the coarsest."""
    return [method for method in DETECTABLE_DEPTHS if method != "magnetic" or is_magnetic(case, table)]


def with_method(model: Model, table: InspectionTable, method: str) -> Model:
    return model.with_tables(inspection=replace(table, method=method, depth=None))


def better_inspections(model: Model, case: FatigueModel, table: InspectionTable, worst: Crack) -> Iterator[Change]:
    """The least demanding first."""
    present = worst.value("a0")
    finer = [method for method in usable_methods(case, table) if DETECTABLE_DEPTHS[method] < present]
    for method in sorted(finer, key=DETECTABLE_DEPTHS.__getitem__, reverse=True):
        words = {"method": Message(f"crack.by_{method}"), "depth": Quantity(DETECTABLE_DEPTHS[method], LENGTH)}
        yield Change(with_method(model, table, method), "crack.remedy_method", words)
    for depth in _FINER_DEPTHS:
        if depth < present:
            value = Value(built_in(f"{depth} mm").tree, f"{depth} mm", table.place)
            changed = model.with_tables(inspection=replace(table, depth=value))
            yield Change(changed, "crack.remedy_depth", {"depth": Quantity(depth, LENGTH)})
