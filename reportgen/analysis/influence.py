"""The inputs with most effect on the governing factor, per cent for per cent."""

from __future__ import annotations

from collections.abc import Callable, Iterable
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
    if design.least_factor is None:
        return ()
    factor = design.least_factor.reached
    if not 0 < design.value(factor) < inf:
        return ()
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
            return _renamed(design, Calculation(design.model, probe.pins(point)), factor)

    found = []
    for step in inputs:
        stride = _COARSE if step.id in noisy else _FINE
        elasticity = _elasticity(partial(factor_with, step), design.value(factor), stride)
        if abs(elasticity) >= _LEAST:
            found.append(Influence(step, elasticity))
    return tuple(sorted(found, key=lambda each: -round(abs(each.elasticity), 6))[:_SHOWN])


def free_inputs(design: Outcome, ids: Iterable[str], *, choices: bool = False) -> list[Step]:
    """The numbers in the case that these steps rest on and that a designer may scale, in reading order."""
    steps = design.calculation.graph.steps
    pending = list(ids)
    seen = set[str]()
    while pending:
        step = steps[pending.pop()]
        # A time that is computed, such as a bearing's life, rests on inputs that a designer may change.
        is_service = step.info.role == "service" or (step.dimension in (TEMPERATURE, TIME) and step.kind != "formula")
        if step.id not in seen and not is_service:
            seen.add(step.id)
            pending += [need for need in (*step.inputs.values(), *(step.reads if choices else ())) if need in steps]
    solved = design.model.solve and design.model.solve.parameter
    return [
        step
        for step in design.steps.values()
        if step.id in seen
        and (step.id == solved or (step.kind == "input" and step.entry and step.entry.typed))
        and 0 < abs(step.value) < inf
        and step.info.role != "position"  # a per cent of one depends on where the origin is
    ]


def _priority(design: Outcome, step: Step) -> float:
    return -min(discipline.importance(step) for discipline in design.calculation.disciplines)


def _renamed(design: Outcome, other: Calculation, factor: str) -> float:
    """An unnamed point of a shaft goes by its position, so a change of length renames it."""
    owner, _, name = factor.partition(".")
    try:
        names = list(other.sections())
        if len(names) == len(design.sections) and owner not in names:
            return other.values([f"{names[list(design.sections).index(owner)]}.{name}"])[0]
    except Refusal:
        pass
    return nan


def _elasticity(factor_at: Callable[[float], float], factor: float, stride: float) -> float:
    """The slope in logarithms, on a side that has no jump. NaN where the input cannot be changed alone."""

    @cache
    def height(strides: int) -> float:
        value = factor_at(exp(strides * stride)) if strides else factor
        return log(value) if value > 0 and isfinite(value) else nan

    def slope(start: int) -> float:
        return (height(start + 1) - height(start)) / stride

    def alike(first: float, second: float) -> bool:
        return isclose(first, second, rel_tol=0.03, abs_tol=5 * stride)

    for first, second in ((0, -1), (0, 1), (-1, -2), (1, -2)):
        if alike(slope(first), slope(second)):
            return (slope(first) + slope(second)) / 2
    slopes = [found for start in (-2, -1, 0, 1) if isfinite(found := slope(start))]
    return median(slopes) if len(slopes) > 2 else nan
