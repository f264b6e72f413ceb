"""The warnings of an evaluated design."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping

from reportgen.analysis.calculation import INTERVAL, MARGIN, Calculation
from reportgen.calc.order import upstream
from reportgen.calc.step import Caution, Step
from reportgen.calc.tree import Measure, walk
from reportgen.calc.units import LENGTH, NUMBER
from reportgen.fatigue.basis import Part
from reportgen.fatigue.material import is_aluminium, may_creep
from reportgen.fatigue.point import relaxes
from reportgen.fatigue.static import static_factor
from reportgen.messages import Message

_LIKE_THOUSANDS = re.compile(r"(?<![\w.,])[1-9]\d{0,2}\.\d\d0(?![\d.,])")


def cautions(calculation: Calculation, parts: Mapping[str, Part], steps: Iterable[Step]) -> tuple[Caution, ...]:
    """Those of these steps, then those of the case as a whole, each once."""
    of_steps = (Caution(step.id, message) for step in steps if (message := step.remarks.get("caution")))
    first: dict[str, Caution] = {}
    for caution in (*of_steps, *_case_cautions(calculation, parts)):
        first.setdefault(repr(caution.message), caution)
    return tuple(first.values())


def _case_cautions(calculation: Calculation, parts: Mapping[str, Part]) -> Iterator[Caution]:
    model = calculation.model
    yield from _likely_slips(calculation)
    if not calculation.basis or not parts:
        return
    if not calculation.basis.has_yield:
        yield Caution(None, Message("warning.no_yield"))
    if is_aluminium(model):
        yield Caution(None, Message("warning.aluminium"))
    if model.conditions.temperature and may_creep(calculation.basis):
        yield Caution(None, Message("warning.creep"))
    for part in parts.values():
        if not calculation.basis.has_yield and part.scope.holds("n_ultimate >= 1") and _is_near_rupture(part):
            factor = part.scope.quantity("n_ultimate")
            yield Caution(
                part.scope.id("n_ultimate"), Message("warning.near_rupture", section=part.name, factor=factor)
            )
        at_root = calculation.basis.method.notch_raises_stress and not relaxes(part)
        if part.loads and (part.section.shape, part.notch) == ("round", "hole") and not at_root:
            yield Caution(part.scope.id(static_factor(part)), Message("warning.gross_section", section=part.name))
    yield from _unused_givens(calculation, parts)
    if model.material.notch_constant and calculation.basis.options.sensitivity != "peterson":
        yield Caution(None, Message("warning.notch_constant_unused"))
    if model.requirement.damage and not any(part.is_spectrum for part in parts.values()):
        yield Caution(None, Message("warning.damage_unused"))
    duty = model.duty
    if (
        duty.hours_per_day or duty.days_per_year or duty.life_factor or duty.max_interval or duty.in_service
    ) and not all(part.has("interval") for part in parts.values() if part.loads):
        yield Caution(None, Message("warning.no_rate"))


def _likely_slips(calculation: Calculation) -> Iterator[Caution]:
    """Entries with one legal reading, which may not be the one meant."""
    has_m, marks_are_open = "m" in calculation.inputs.own_names, calculation.model.report.decimal is None
    for step in calculation.graph.steps.values():
        if not (step.entry and step.entry.typed and step.tree):
            continue
        if has_m and any(isinstance(node, Measure) and node.unit.symbol == "m" for node in walk(step.tree)):
            yield Caution(step.id, Message("warning.metre_or_parameter", key=step.entry.place.key))
        # A length such as 1.250 in is ordinary, and so is a factor of 1.500.
        found = marks_are_open and step.dimension != LENGTH and _LIKE_THOUSANDS.search(step.entry.typed)
        if found and (step.dimension != NUMBER or (step.about.group == "parameter" and found[0].endswith("000"))):
            readings = {
                "typed": found[0],
                "small": found[0].rstrip("0").rstrip("."),
                "large": found[0].replace(".", ""),
            }
            yield Caution(step.id, Message("warning.point_as_decimal", key=step.entry.place.key, **readings))


def _is_near_rupture(part: Part) -> bool:
    """Some criteria pass a steady or compressive stress of any size, and the verdict asks only that it not break."""
    return part.scope.holds("n_ultimate < safety") and part.scope.holds("n >= safety")


def _unused_givens(calculation: Calculation, parts: Mapping[str, Part]) -> Iterator[Caution]:
    """A step that is only shown, such as `Kf_global`, changes nothing when it is given."""
    graph = calculation.graph
    results = [
        MARGIN,
        INTERVAL,
        *calculation.inputs.own_names,
        *(part.scope.id("N_extended") for part in parts.values()),
    ]
    decisive = {step.id for step in upstream(graph.steps, [step_id for step_id in results if step_id in graph.steps])}
    used = {
        (part.section.place, key)
        for part in parts.values()
        for key, ids in part.given_ids.items()
        if not decisive.isdisjoint(ids)
    }
    for section in calculation.model.sections:
        for key in section.given:
            if (section.place, key) not in used:
                yield Caution(None, Message("warning.given_unused", section=section.name, name=key))
