"""The changes to try on a section that fails, beyond those of its numbers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from reportgen.analysis.discipline import Change
from reportgen.analysis.requirement import Requirement
from reportgen.calc.tree import Number
from reportgen.case.model import Model, Value
from reportgen.disciplines.fatigue.model import FatigueModel, Section
from reportgen.disciplines.fatigue.requirements import RUPTURE, YIELD
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.messages import Message

_FINISHES = ("forged", "hot-rolled", "cold-drawn", "machined", "ground", "polished")  # from worst to best


def with_scales(model: Model, parts: Mapping[str, Part]) -> Model | None:
    """The same case with a scale of 1 on each history that has none, so that it too can be varied."""
    records = {name: part.record for name, part in parts.items() if part.record and not part.has("scale")}
    if not records:
        return None

    def scaled(section: Section) -> Section:
        if (record := records.get(section.name)) is None:
            return section
        history = replace(record.history, unit=record.unit, scale=Value(Number(1.0), "1", record.history.place))
        return replace(section, loads=section.loads | {record.load: history})

    return model.with_tables(section=tuple(map(scaled, FatigueModel.of(model).sections)))


def better_finishes(model: Model, parts: Mapping[str, Part], failing: Sequence[Requirement]) -> Iterator[Change]:
    if any(each.topic in (YIELD, RUPTURE) for each in failing):
        return
    case = FatigueModel.of(model)
    weak = {each.section: parts[each.section] for each in failing if each.section in parts and each.section}
    finishes = (part.section.finish or case.conditions.finish for part in weak.values())
    present = [finish for finish in finishes if finish]
    if not present:
        return
    is_local = len(weak) == 1 < len(parts) and weak.keys() <= {section.name for section in case.sections}
    only = next(iter(weak.values())) if is_local else None
    where = Message("report.at", section=only.title) if only else ""
    next_better = min(map(_FINISHES.index, present)) + 1
    for finish in _FINISHES[max(next_better, _FINISHES.index("machined")) :]:
        changed = _with_finish(model, finish, only.name if only else None)
        yield Change(changed, "report.remedy_finish", {"finish": Message(f"term.{finish}"), "where": where})


def _with_finish(model: Model, finish: str, section: str | None) -> Model:
    case = FatigueModel.of(model)
    if section:
        sections = (replace(each, finish=finish) if each.name == section else each for each in case.sections)
        return model.with_tables(section=tuple(sections))

    def improved(present: str | None) -> str | None:
        return present and max(present, finish, key=_FINISHES.index)

    return model.with_tables(
        conditions=replace(case.conditions, finish=improved(case.conditions.finish)),
        section=tuple(replace(each, finish=improved(each.finish)) for each in case.sections),
    )
