"""A smoother surface, as a remedy for a section that fails in fatigue."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from reportgen.analysis.discipline import Change
from reportgen.analysis.requirement import Requirement
from reportgen.calc.number_format import Quantity
from reportgen.calc.tree import Measure
from reportgen.calc.unit_names import parse_unit
from reportgen.calc.units import LENGTH
from reportgen.case.model import Model, Value
from reportgen.disciplines.din743.strengths import FINISH_IN_NOTCH, roughness_name
from reportgen.disciplines.fatigue.model import FatigueModel
from reportgen.disciplines.fatigue.requirements import FATIGUE
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.messages import Message

_USUAL_ROUGHNESSES = (100, 63, 40, 25, 16, 10, 6.3, 4, 2.5, 1.6, 1)  # Rz in µm


def smoother_surfaces(model: Model, parts: Mapping[str, Part], failing: Sequence[Requirement]) -> Iterator[Change]:
    """Each remedy changes the entries that the failing sections take their roughness from."""
    if any(each.topic is not FATIGUE for each in failing):
        return
    weak = [parts[each.label] for each in failing]
    present = {}
    for part in weak:
        name = roughness_name(part)
        if name is None or part.notch in FINISH_IN_NOTCH:
            return
        present[part.section.roughness or part.setup.model.conditions.roughness] = part.scope.quantity(name).value
    is_local = len(weak) == 1 < len(parts) and weak[0].section.roughness
    where = Message("report.at", section=weak[0].title) if is_local else ""
    unit = parse_unit("µm")
    for micrometres in _USUAL_ROUGHNESSES:
        rougher = [entry for entry, value in present.items() if entry and value > unit.to_base(micrometres) * 1.001]
        if rougher:
            changed = _with_roughness(model, rougher, Measure(micrometres, unit))
            roughness = Quantity(unit.to_base(micrometres), LENGTH, unit)
            yield Change(changed, "din.remedy_roughness", {"roughness": roughness, "where": where})


def _with_roughness(model: Model, entries: Sequence[Value], roughness: Measure) -> Model:
    case = FatigueModel.of(model)

    def changed(entry: Value | None) -> Value | None:
        return replace(entry, tree=roughness) if entry and entry in entries else entry

    return model.with_tables(
        conditions=replace(case.conditions, roughness=changed(case.conditions.roughness)),
        section=tuple(replace(each, roughness=changed(each.roughness)) for each in case.sections),
    )
