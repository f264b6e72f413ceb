"""The inputs with most effect on the governing factor, per cent for per cent."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from math import exp, inf, isclose, isfinite, log, nan
from statistics import median

from reportgen.analysis.calculation import Calculation
from reportgen.analysis.outcome import Outcome
from reportgen.analysis.probe import Probe, unit_for
from reportgen.calc.step import Step
from reportgen.calc.step_order import upstream
from reportgen.calc.units import TEMPERATURE, TIME
from reportgen.case.model import Model
from reportgen.errors import Refusal

_SHOWN = 6
_TRIED = 48
_LEAST = 0.005
_FINE = 1e-4  # small enough that a shaft's torques still count as balanced
_COARSE = 0.02  # well above the 0.1 % noise of a mesh


@dataclass(frozen=True)
class Influence:
    step: Step
    elasticity: float


def influences(design: Outcome) -> tuple[Influence, ...]:
    """Greatest first. The factor is that of the tightest section, against fatigue, yield or rupture."""
    least = design.least_factor
    if least is None or not 0 < design.value(least.reached) < inf:
        return ()
    factor = least.reached
    steps = design.calculation.graph.steps
    inputs = sorted(free_inputs(design, [factor]), key=partial(_priority, design))[:_TRIED]
    meshed = [step.id for step in upstream(steps, [factor]) if step.remarks.get("is_noisy")]
    noisy = {step.id for step in upstream(steps, meshed, choices=False)}
    varied = {step.id: unit_for(step, design.model) for step in inputs}
    probe = Probe(design.model, design.calculation.graph.pins, varied, [factor])

    def factor_with(changed: Step, scale: float) -> float:
        point = [step.value * (scale if step is changed else 1) for step in inputs]
        try:
            return probe(point)[0]
        except Refusal:
            return _factor_after_renaming(design, Calculation(design.model, probe.pins(point)), factor)

    found = []
    for step in inputs:
        stride = _COARSE if step.id in noisy else _FINE
        elasticity = _elasticity(partial(factor_with, step), design.value(factor), stride)
        if abs(elasticity) >= _LEAST:
            found.append(Influence(step, elasticity))
    return tuple(sorted(found, key=lambda each: -round(abs(each.elasticity), 6))[:_SHOWN])


def free_inputs(design: Outcome, ids: Iterable[str], *, choices: bool = False) -> list[Step]:
    """The numbers in the case that these steps rest on and that a designer may scale, in reading order."""
    steps = {step_id: step for step_id, step in design.calculation.graph.steps.items() if not _is_service(step)}
    behind = {step.id for step in upstream(steps, [step_id for step_id in ids if step_id in steps], choices=choices)}
    return [step for step in design.steps.values() if step.id in behind and _is_scalable(step, design.model)]


def _is_service(step: Step) -> bool:
    # A time that is computed, such as a bearing's life, rests on inputs that a designer may change.
    return step.info.role == "service" or (step.dimension in (TEMPERATURE, TIME) and step.kind != "formula")


def _is_scalable(step: Step, model: Model) -> bool:
    is_solved = model.solve and step.id == model.solve.parameter
    is_typed = step.kind == "input" and step.entry and step.entry.typed
    # A per cent of a position depends on where the origin is.
    return bool(is_solved or is_typed) and 0 < abs(step.value) < inf and step.info.role != "position"


def _priority(design: Outcome, step: Step) -> float:
    return -min(discipline.importance(step) for discipline in design.calculation.disciplines)


def _factor_after_renaming(design: Outcome, other: Calculation, factor: str) -> float:
    """An unnamed point of a shaft is named by its position, so a change of length renames it."""
    owner = design.step(factor).owner
    with suppress(Refusal):
        names = list(other.sections())
        if len(names) == len(design.sections) and owner not in names:
            renamed = names[list(design.sections).index(owner)]
            return other.values([renamed + factor.removeprefix(owner)])[0]
    return nan


def _elasticity(factor_at: Callable[[float], float], factor: float, stride: float) -> float:
    """The slope in logarithms, on a side that has no jump. NaN where the input cannot be changed alone."""

    @cache
    def log_factor(strides: int) -> float:
        value = factor_at(exp(strides * stride)) if strides else factor
        return log(value) if value > 0 and isfinite(value) else nan

    def slope(start: int) -> float:
        return (log_factor(start + 1) - log_factor(start)) / stride

    for first, second in ((0, -1), (0, 1), (-1, -2), (1, -2)):
        if isclose(slope(first), slope(second), rel_tol=0.03, abs_tol=5 * stride):
            return (slope(first) + slope(second)) / 2
    slopes = list(filter(isfinite, map(slope, (-2, -1, 0, 1))))
    return median(slopes) if len(slopes) > 2 else nan
