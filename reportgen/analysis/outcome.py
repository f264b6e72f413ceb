"""One design, evaluated in full: its steps in reading order, its verdict and its warnings."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from reportgen.analysis.calculation import MARGIN, Calculation, Demand, is_met
from reportgen.calc.order import in_reading_order, upstream
from reportgen.calc.step import Caution, Step
from reportgen.calc.tree import Measure, Node, walk
from reportgen.calc.units import LENGTH, NUMBER
from reportgen.case.model import Model
from reportgen.errors import Refusal, Refusals
from reportgen.fatigue.basis import Part
from reportgen.fatigue.maintenance import UNFIT
from reportgen.fatigue.material import is_aluminium, may_creep
from reportgen.messages import Message

INTERVAL = "maintenance.interval"
_LIKE_THOUSANDS = re.compile(r"(?<![\w.,])[1-9]\d{0,2}\.\d\d0(?![\d.,])")


@dataclass(frozen=True)
class Outcome:
    calculation: Calculation
    steps: Mapping[str, Step]
    asides: frozenset[str]  # steps that are in the results though nothing rests on them
    parts: Mapping[str, Part]
    margins: Mapping[Demand, float]
    cautions: tuple[Caution, ...]
    unfit: bool

    @property
    def model(self) -> Model:
        return self.calculation.model

    @property
    def verdict(self) -> Literal["pass", "fail"]:
        return "pass" if all(map(is_met, self.margins.values())) else "fail"

    @property
    def tightest(self) -> Demand | None:
        return min(self.margins, key=self.margins.__getitem__, default=None)

    @property
    def ranking(self) -> list[Part]:
        """The sections, from the least margin to the greatest."""
        demands = sorted((demand for demand in self.margins if demand.kind != "check"), key=self.margins.__getitem__)
        return [self.parts[name] for name in dict.fromkeys(demand.owner for demand in demands)]

    @property
    def governing(self) -> Part | None:
        return next(iter(self.ranking), None)

    def value(self, step_id: str) -> float:
        return self.calculation.graph.step(step_id).value


def evaluate(model: Model, pins: Mapping[str, Node] | None = None) -> Outcome:
    calculation = Calculation(model, pins)
    if faults := calculation.faults():
        raise Refusals(faults)
    graph, parts = calculation.graph, {part.name: part for part in calculation.checked()}
    if INTERVAL in graph.definitions:
        try:
            graph.goals[INTERVAL] = bool(graph.step(INTERVAL))
        except Refusal as refusal:
            if refusal.message.key not in (UNFIT, "error.no_interval"):
                raise

    def is_checked(step_id: str) -> bool:
        """A shaft also evaluates the side of a jump that turns out not to count."""
        prefix = step_id.partition(".")[0]
        return not calculation.basis or "." not in step_id or prefix in parts or prefix not in calculation.basis.parts

    goals = [MARGIN, *(step_id for step_id, wanted in graph.goals.items() if wanted and is_checked(step_id))]
    companions = [also for step in upstream(graph.steps, goals) for also in step.remarks.get("also", ())]
    graph.settle(companions)
    needed = {step.id for step in upstream(graph.steps, goals + companions) if is_checked(step.id)}
    offered = [step_id for step_id in calculation.inputs.entered if step_id in graph.steps and is_checked(step_id)]
    for step_id in [step_id for step_id, wanted in graph.goals.items() if not wanted and is_checked(step_id)]:
        with suppress(Refusal):
            offered.append(graph.step(step_id).id)
    steps = _ordered(calculation, parts, [*needed, *offered])
    steps = {step_id: step for step_id, step in steps.items() if is_checked(step_id)}
    for step in steps.values():
        if step.given and step.id in needed:
            step.own = graph.own_value(step.id)

    cautions = [
        Caution(step.id, note)
        for step in steps.values()
        if (note := step.remarks.get("caution")) and (step.id in needed or step.entry)
    ]
    cautions += _case_cautions(calculation, parts)
    return Outcome(
        calculation,
        steps,
        frozenset(steps) - needed,
        parts,
        {demand: calculation.margin(demand) for demand in calculation.demands()},
        _distinct(cautions),
        calculation.is_unfit(),
    )


def _distinct(cautions: list[Caution]) -> tuple[Caution, ...]:
    first: dict[str, Caution] = {}
    for caution in cautions:
        first.setdefault(repr(caution.message), caution)
    return tuple(first.values())


def _ordered(calculation: Calculation, parts: Mapping[str, Part], ids: list[str]) -> dict[str, Step]:
    graph = calculation.graph
    index = {step_id: number for number, step_id in enumerate(graph.definitions)}
    places = {name: number for number, name in enumerate(parts, 2)}
    last = {"summary": 0, "calc": 1, "check": 2, "maintenance": 3}

    def rank(step_id: str) -> tuple[int, int]:
        prefix, group = step_id.partition(".")[0], graph.steps[step_id].about.group
        if "." in step_id and prefix in places and group not in last:
            return places[prefix], index[step_id]
        return len(places) + 2 + last[group] if group in last else int(prefix == "shaft"), index[step_id]

    return {step.id: step for step in in_reading_order(graph.steps, ids, rank)}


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
