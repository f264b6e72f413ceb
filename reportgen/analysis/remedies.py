"""Single changes that make a failing design pass, each verified by evaluating the whole case again."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import copysign, floor, log, log10

from reportgen.analysis.calculation import MARGIN, Calculation
from reportgen.analysis.discipline import Change
from reportgen.analysis.influence import free_inputs
from reportgen.analysis.outcome import Outcome, evaluate
from reportgen.analysis.probe import Probe, unit_for
from reportgen.analysis.requirement import is_met, least_margin, steps_of
from reportgen.calc.step import Role, Step
from reportgen.calc.step_order import upstream
from reportgen.calc.tree import Name, Node
from reportgen.calc.units import AREA, FORCE, LENGTH, MASS, MOMENT, POWER, display_unit
from reportgen.case.model import Model
from reportgen.errors import Refusal

_SHOWN = 5
_OF_A_KIND = 2
_TRIED_OF_A_KIND = 5
_GREATEST_SCALE = 10
_MANY_SECTIONS = 20
_COARSE_SCALES = (1.1, 1.5, 3, _GREATEST_SCALE)
_LOAD_DIMENSIONS = (FORCE, MOMENT, POWER, FORCE / LENGTH, MASS)
_ROLES: tuple[Role, ...] = ("size", "radius", "hole", "position", "load")
_MANTISSAS = (*range(100, 200, 5), *range(200, 1000, 10))

_IdsByRole = Mapping[Role, set[str]]  # the entries of each role, and all that their formulas rest on


@dataclass(frozen=True)
class Remedy:
    """A new value for a `step`, a `change`, or else a factor on all loads."""

    step: Step | None = None
    value: float | None = None  # the input's new value in base units, or the factor on all loads
    change: Change | None = None
    factor: float | None = None  # the least that it reaches of the requirements whose topic says so


def remedies(design: Outcome, system: str = "SI") -> tuple[Remedy, ...]:
    """Sizes, radii, loads and the disciplines' own changes, in that order. Values are tidy in the units of `system`."""
    if design.verdict == "pass":
        return ()
    behind = {role: _behind(design, _entries(design, role)) for role in _ROLES}
    kinds = []
    for steps in _candidates(design, behind):
        found = (_changed(design, step, behind, system) for step in steps[:_TRIED_OF_A_KIND])
        kinds.append(sorted(filter(None, found), key=_size_of_change)[:_OF_A_KIND])
    kinds.append(_all_loads_scaled(_with_scales(design), load_remedies=kinds[-1]))
    kinds.append(list(_other_changes(design)))
    # The best of each kind is always shown, and the second best while there is room.
    seconds = [kind[1] for kind in kinds if len(kind) > 1]
    room = max(0, _SHOWN - sum(map(bool, kinds)))
    return tuple(remedy for kind in kinds for remedy in kind if remedy not in seconds[room:])


def _size_of_change(remedy: Remedy) -> float:
    return abs(log(remedy.value / remedy.step.value)) if remedy.step and remedy.value else 0


def _entries(design: Outcome, role: Role) -> list[Step]:
    steps = [step for step in design.steps.values() if step.entry and step.info.role == role]
    if role == "load":  # only those that the case writes, and that a factor would change
        return [step for step in steps if step.entry and step.entry.typed and step.value and not step.given]
    return steps


def _behind(design: Outcome, steps: Sequence[Step]) -> set[str]:
    """The ids of these steps and of all that their formulas rest on."""
    return {step.id for step in upstream(design.calculation.graph.steps, [step.id for step in steps], choices=False)}


def _candidates(design: Outcome, behind: _IdsByRole) -> list[list[Step]]:
    """The sizes, radii and loads that bear on every requirement that fails: no other can make the design pass."""
    # What fails a threshold has no formula, so it rests only on what chose that outcome.
    bearing = (free_inputs(design, each.steps, choices=each.topic.is_threshold) for each in design.unmet)
    shared = set.intersection(*({step.id for step in inputs} for inputs in bearing)) - _bare_limits(design)
    in_sizes = behind["size"] | behind["hole"] | behind["position"]
    kinds: dict[Role, list[Step]] = {"size": [], "radius": [], "load": []}
    for step in design.steps.values():
        if step.id not in shared or step.given:
            continue
        is_own = step.info.group in ("parameter", "calc")
        if step.id in behind["radius"] - in_sizes:
            kinds["radius"].append(step)
        elif step.id in in_sizes or (is_own and step.dimension in (LENGTH, AREA)):
            kinds["size"].append(step)
        elif step.id in behind["load"] or (is_own and step.dimension in _LOAD_DIMENSIONS):
            kinds["load"].append(step)
    return list(kinds.values())


def _bare_limits(design: Outcome) -> set[str]:
    """The inputs that are a requirement's limit as they stand. To relax one is no remedy."""
    limits = (design.step(each.limit) for each in design.margins if isinstance(each.limit, str))
    return {step.inputs[step.tree.name] if isinstance(step.tree, Name) else step.id for step in limits}


def _scaled(design: Outcome, inputs: Sequence[Step], directions: Sequence[Sequence[float]]) -> Remedy | None:
    """The first factor on these inputs that passes. Each of the `directions` lists factors that lead away from 1."""
    # Among very many sections, the search follows the failing ones alone.
    unmet = design.unmet if len(design.sections) > _MANY_SECTIONS else []
    ids = steps_of(unmet) or [MARGIN]
    varied = {step.id: unit_for(step, design.model) for step in inputs}
    probe = Probe(design.model, design.calculation.graph.pins, varied, ids)

    def margin(scale: float) -> float:
        values = dict(zip(ids, probe([scale * step.value for step in inputs]), strict=True))
        return least_margin(unmet, values) if unmet else values[MARGIN]

    for scales in directions:
        scale = _first_passing(design, scales, margin)
        if scale and (remedy := _verified(design.model, probe.pins([scale * step.value for step in inputs]))):
            return replace(remedy, value=scale)
    return None


def _changed(design: Outcome, step: Step, behind: _IdsByRole, system: str) -> Remedy | None:
    unit = step.info.unit or display_unit(step.dimension, system, step.value)
    scales = [unit.to_base(tidy) / step.value for tidy in _tidy_values(unit.from_base(step.value))]
    remedy = _scaled(design, [step], _directions(step, behind, scales))
    if remedy is None or remedy.value is None:
        return None
    tidy = float(f"{unit.from_base(remedy.value * step.value):.6g}")
    return replace(remedy, step=step, value=unit.to_base(tidy))


def _directions(step: Step, behind: _IdsByRole, scales: Sequence[float]) -> list[list[float]]:
    """Up, down or both. A sharper notch, a larger hole or more load is no remedy."""
    up = [scale for scale in scales if scale > 1]
    down = [scale for scale in reversed(scales) if scale < 1]
    if step.id in behind["size"]:
        return [up, down]
    if step.id in behind["hole"] or (step.id in behind["load"] and step.dimension != LENGTH):
        return [down]
    return [up] if step.id in behind["radius"] else [up, down]


def _tidy_values(magnitude: float) -> list[float]:
    """Two significant digits, or a half more below 2, from a tenth of it to ten times it."""
    size = abs(magnitude)
    decade = floor(log10(size))
    values = [float(f"{mantissa}e{power - 2}") for power in range(decade - 1, decade + 2) for mantissa in _MANTISSAS]
    near = [value for value in values if abs(log(value / size)) <= log(_GREATEST_SCALE) + 1e-9]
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
    for coarse in _COARSE_SCALES:
        within = [scale for scale in scales if abs(log(scale)) <= log(coarse) + 1e-9]
        beyond = max(len(within) - 1, 0)
        reached = margin(beyond)
        if reached is None or is_met(reached):
            break
        if reached < best - 1e-9:
            return None
        failing = beyond
        best = reached
    else:
        return None
    # `beyond` passes or is refused, as a diameter larger than its shoulder does.
    while beyond - failing > 1:
        middle = (failing + beyond) // 2
        found = margin(middle)
        if found is None or is_met(found):
            beyond = middle
            reached = found
        else:
            failing = middle
    return None if reached is None else scales[beyond]


def _all_loads_scaled(design: Outcome, load_remedies: Sequence[Remedy]) -> list[Remedy]:
    """None is needed if a remedy already found changes an input that every load rests on."""
    loads = _entries(design, "load")
    if not loads:
        return []
    common = set.intersection(*(_behind(design, [load]) for load in loads))
    if any(each.step and each.step.id in common for each in load_remedies):
        return []
    shares = [percent / 100 for percent in range(99, 100 // _GREATEST_SCALE, -1)]
    remedy = _scaled(design, loads, [shares])
    return [remedy] if remedy else []


def _with_scales(design: Outcome) -> Outcome:
    for discipline in design.calculation.disciplines:
        if model := discipline.with_scalable_loads():
            return evaluate(model, design.calculation.graph.pins)
    return design


def _other_changes(design: Outcome) -> Iterator[Remedy]:
    for discipline in design.calculation.disciplines:
        for change in discipline.changes_to_try(design.unmet):
            if remedy := _verified(change.model, design.calculation.graph.pins):
                yield replace(remedy, change=change)
                break


def _verified(model: Model, pins: Mapping[str, Node]) -> Remedy | None:
    """A remedy with only its `factor`, if the whole case passes. Its asides are slow and decide nothing."""
    calculation = Calculation(model, pins)
    if calculation.faults() or not is_met(calculation.graph.step(MARGIN).value):
        return None
    reported = (each for each in calculation.requirements() if each.topic.remedy_reaches)
    return Remedy(factor=min((calculation.graph.step(each.reached).value for each in reported), default=None))
