"""Single changes that make a failing design pass, each verified by evaluating the whole case again."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import copysign, floor, log, log10
from typing import Literal

from reportgen.analysis.calculation import MARGIN, Calculation
from reportgen.analysis.discipline import Change
from reportgen.analysis.influence import free_inputs
from reportgen.analysis.outcome import Outcome, evaluate
from reportgen.analysis.probe import Probe, unit_for
from reportgen.analysis.requirement import is_met
from reportgen.calc.step import Role, Step
from reportgen.calc.step_order import upstream
from reportgen.calc.tree import Name, Node
from reportgen.calc.units import AREA, FORCE, LENGTH, MASS, MOMENT, POWER, display_unit
from reportgen.case.model import Model
from reportgen.errors import Refusal

_SHOWN = 5
_OF_A_KIND = 2
_TRIED_OF_A_KIND = 5
_REACH = 10
_MANY_SECTIONS = 20
_RUNGS = (1.1, 1.5, 3, _REACH)
_ACTIONS = (FORCE, MOMENT, POWER, FORCE / LENGTH, MASS)
_MANTISSAS = (*range(100, 200, 5), *range(200, 1000, 10))


@dataclass(frozen=True)
class Remedy:
    kind: Literal["input", "loads", "other"]
    step: Step | None = None
    value: float | None = None  # the input's new value in base units, or the factor on all loads
    change: Change | None = None
    factor: float | None = None  # the least that it reaches of the requirements whose topic says so


def remedies(design: Outcome, system: str = "SI") -> tuple[Remedy, ...]:
    """Sizes, radii, loads and the disciplines' own changes, in that order. Values are tidy in the units of `system`."""
    if design.verdict == "pass":
        return ()
    kinds = []
    for steps in _candidates(design, _loads(design)).values():
        found = [remedy for step in steps[:_TRIED_OF_A_KIND] if (remedy := _changed(design, step, system))]
        kinds.append(sorted(found, key=_size_of_change)[:_OF_A_KIND])
    scalable = _with_scales(design)
    if (loads := _loads(scalable)) and not _has_one_source(scalable, loads, kinds[-1]):
        kinds.append(list(_scaled(scalable, loads)))
    kinds.append(list(_other_changes(design)))
    seconds = [kind[1] for kind in kinds if len(kind) > 1]
    left_out = seconds[max(0, _SHOWN - sum(map(bool, kinds))) :]
    return tuple(remedy for kind in kinds for remedy in kind if remedy not in left_out)


def _size_of_change(remedy: Remedy) -> float:
    return abs(log(remedy.value / remedy.step.value)) if remedy.step and remedy.value else 0


def _entries(design: Outcome, *roles: Role) -> list[Step]:
    return [step for step in design.steps.values() if step.entry and step.info.role in roles]


def _loads(design: Outcome) -> list[Step]:
    """Every force, moment, power or nominal stress that the case writes as a load."""
    return [
        step for step in _entries(design, "load") if step.entry and step.entry.typed and step.value and not step.given
    ]


def _behind(design: Outcome, steps: Sequence[Step]) -> set[str]:
    """The ids of these steps and of all that their formulas rest on."""
    return {step.id for step in upstream(design.calculation.graph.steps, [step.id for step in steps], choices=False)}


def _candidates(design: Outcome, loads: Sequence[Step]) -> dict[str, list[Step]]:
    """The inputs that bear on every requirement that fails: no other can mend the design alone."""
    # What fails a threshold has no formula, so it rests only on what chose that outcome.
    bearing = (free_inputs(design, each.steps, choices=each.topic.is_threshold) for each in design.unmet)
    shared = set.intersection(*({step.id for step in inputs} for inputs in bearing))
    in_sizes = _behind(design, _entries(design, "size", "hole", "position"))
    in_radii = _behind(design, _entries(design, "radius"))
    in_loads = _behind(design, loads)
    limits = _bare_limits(design)
    kinds: dict[str, list[Step]] = {"size": [], "radius": [], "load": []}
    for step in design.steps.values():
        if step.id not in shared or step.given or step.id in limits:
            continue
        is_own = step.info.group in ("parameter", "calc")
        if step.id in in_radii - in_sizes:
            kinds["radius"].append(step)
        elif step.id in in_sizes or (is_own and step.dimension in (LENGTH, AREA)):
            kinds["size"].append(step)
        elif step.id in in_loads or (is_own and step.dimension in _ACTIONS):
            kinds["load"].append(step)
    return kinds


def _bare_limits(design: Outcome) -> set[str]:
    """The inputs that are a requirement's limit as they stand. To relax one is no remedy."""
    found = set()
    for step in (design.step(each.limit) for each in design.margins if isinstance(each.limit, str)):
        found.add(step.inputs[step.tree.name] if isinstance(step.tree, Name) else step.id)
    return found


def _margin_probe(design: Outcome, inputs: Sequence[Step]) -> tuple[Probe, Callable[[Sequence[float]], float]]:
    """The margin as a function of these inputs. Among very many sections, it is that of the failing ones alone."""
    varied = {step.id: unit_for(step, design.model) for step in inputs}
    if len(design.sections) <= _MANY_SECTIONS:
        whole = Probe(design.model, design.calculation.graph.pins, varied, [MARGIN])
        return whole, lambda point: whole(point)[0]
    unmet = design.unmet
    ids = [step_id for each in unmet for step_id in each.steps]
    probe = Probe(design.model, design.calculation.graph.pins, varied, ids)

    def margin(point: Sequence[float]) -> float:
        known = dict(zip(ids, probe(point), strict=True))
        return min(each.margin([known[step_id] for step_id in each.steps]) for each in unmet)

    return probe, margin


def _changed(design: Outcome, step: Step, system: str) -> Remedy | None:
    unit = step.info.unit or display_unit(step.dimension, system, step.value)
    probe, margin = _margin_probe(design, [step])
    scales = [unit.to_base(tidy) / step.value for tidy in _tidy_values(unit.from_base(step.value))]
    ways = [scale for scale in scales if scale > 1], [scale for scale in reversed(scales) if scale < 1]
    for way in (way for way, is_allowed in zip(ways, _allowed_ways(design, step), strict=True) if is_allowed):
        scale = _first_passing(design, way, lambda scale: margin([scale * step.value]))
        if scale and (mended := _passing(design.model, probe.pins([scale * step.value]))):
            value = unit.to_base(float(f"{unit.from_base(scale * step.value):.6g}"))
            return Remedy("input", step, value, factor=_least_factor(mended))
    return None


def _allowed_ways(design: Outcome, step: Step) -> tuple[bool, bool]:
    """Whether the input may grow, and may shrink. A sharper notch, a larger hole or more load is no remedy."""
    if step.id in _behind(design, _entries(design, "size")):
        return True, True
    is_load = step.id in _behind(design, _loads(design)) and step.dimension != LENGTH
    if is_load or step.id in _behind(design, _entries(design, "hole")):
        return False, True
    return True, step.id not in _behind(design, _entries(design, "radius"))


def _tidy_values(magnitude: float) -> list[float]:
    """Two significant digits, or a half more below 2, from a tenth of it to ten times it."""
    size = abs(magnitude)
    decade = floor(log10(size))
    values = [float(f"{mantissa}e{power - 2}") for power in range(decade - 1, decade + 2) for mantissa in _MANTISSAS]
    near = [value for value in values if abs(log(value / size)) <= log(_REACH) + 1e-9]
    return [copysign(value, magnitude) for value in near if abs(value / size - 1) > 1e-9]


def _first_passing(design: Outcome, scales: Sequence[float], margin_at: Callable[[float], float]) -> float | None:
    """The first of the scales, which lead away from 1, that passes. Few are tried: each may need a mesh."""

    def margin(index: int) -> float | None:
        try:
            return margin_at(scales[index])
        except Refusal:
            return None

    failing = -1
    best = min(design.margins.values())
    for rung in _RUNGS:
        beyond = max(sum(abs(log(scale)) <= log(rung) + 1e-9 for scale in scales) - 1, 0)
        reached = margin(beyond)
        if reached is None or is_met(reached):
            break
        if reached < best - 1e-9:
            return None
        failing, best = beyond, reached
    else:
        return None
    # `beyond` passes or makes no sense, as a diameter larger than its shoulder does.
    while beyond - failing > 1:
        middle = (failing + beyond) // 2
        found = margin(middle)
        if found is None or is_met(found):
            beyond, reached = middle, found
        else:
            failing = middle
    return None if reached is None else scales[beyond]


def _has_one_source(design: Outcome, loads: Sequence[Step], found: Sequence[Remedy]) -> bool:
    """Whether a remedy already found changes every load."""
    steps = design.calculation.graph.steps
    return any(
        all(any(step.id == remedy.step.id for step in upstream(steps, [load.id], choices=False)) for load in loads)
        for remedy in found
        if remedy.step
    )


def _scaled(design: Outcome, loads: Sequence[Step]) -> Iterator[Remedy]:
    probe, margin = _margin_probe(design, loads)
    shares = [percent / 100 for percent in range(99, 100 // _REACH, -1)]
    share = _first_passing(design, shares, lambda share: margin([share * load.value for load in loads]))
    if share and (mended := _passing(design.model, probe.pins([share * load.value for load in loads]))):
        yield Remedy("loads", value=share, factor=_least_factor(mended))


def _with_scales(design: Outcome) -> Outcome:
    for discipline in design.calculation.disciplines:
        if model := discipline.with_scalable_loads():
            return evaluate(model, design.calculation.graph.pins)
    return design


def _other_changes(design: Outcome) -> Iterator[Remedy]:
    for discipline in design.calculation.disciplines:
        for change in discipline.changes_to_try(design.unmet):
            if mended := _passing(change.model, design.calculation.graph.pins):
                yield Remedy("other", change=change, factor=_least_factor(mended))
                break


def _passing(model: Model, pins: Mapping[str, Node]) -> Calculation | None:
    """The whole case is evaluated again, but not the side results, which are slow and decide nothing."""
    calculation = Calculation(model, pins)
    if calculation.faults() or not is_met(calculation.graph.step(MARGIN).value):
        return None
    return calculation


def _least_factor(calculation: Calculation) -> float | None:
    told = (each for each in calculation.requirements() if each.topic.remedy_reaches)
    return min((calculation.graph.step(each.reached).value for each in told), default=None)
