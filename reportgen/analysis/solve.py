"""The value of a parameter at which the tightest requirement is just met, and the rounded value that is adopted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import ceil, floor, inf, isclose, isfinite

from reportgen.analysis.calculation import MARGIN, Calculation
from reportgen.analysis.faults import is_lasting
from reportgen.analysis.outcome import Outcome, evaluate, limit_of
from reportgen.analysis.probe import Probe, unit_for
from reportgen.analysis.requirement import is_met
from reportgen.analysis.search import Search
from reportgen.calc.number_format import Quantity
from reportgen.calc.roots import safe_edge
from reportgen.calc.step import FINITE, POSITIVE, Step, StepInfo
from reportgen.calc.step_order import upstream
from reportgen.calc.tree import Node
from reportgen.calc.units import TIME, Unit
from reportgen.case.model import Model, Solve, Value
from reportgen.case.unit_readings import is_calendar
from reportgen.errors import Place, Refusal, Refusals
from reportgen.messages import Message

EXACT = "solve.exact"


@dataclass(frozen=True)
class Solution:
    parameter: str
    unit: Unit
    exact: float
    adopted: float
    rounding: float | None
    is_least: bool  # greater values pass
    trials: tuple[float, ...]  # the bracket, then each value tried within it
    pins: Mapping[str, Node]  # of the adopted value


def enter_study_value(calculation: Calculation, step: Step, value: Value, *, positive: bool = False) -> Step:
    """A value from a study's table, which must have the dimension of the parameter that it is for."""
    name = f"~study{len(calculation.graph.definitions)}"
    unit = step.info.unit if step.count.is_stated else None  # turns and radians are converted to it
    info = StepInfo(None, "", step.dimension, unit=unit, bound=POSITIVE if positive else FINITE)
    calculation.inputs.enter(calculation.scope, name, value, info)
    return calculation.graph.step(name)


def require_same_unit_kind(calculation: Calculation, steps: Sequence[Step], place: Place) -> None:
    """A study tries every value in one unit, so that unit must stand for them all."""
    if len({step.count.turns for step in steps if step.count.is_stated}) > 1:
        raise Refusal("error.radians", place)
    if steps[0].dimension == TIME and calculation.distinguishes_running_time:
        units = [unit for step in steps for unit in calculation.inputs.units(step.id, TIME)]
        if len(set(map(is_calendar, units))) > 1:
            raise Refusal("error.mixed_time", place)


def find(model: Model, solve: Solve, pins: Mapping[str, Node]) -> Solution:
    first = Calculation(model, pins)
    try:
        guess = first.graph.step(solve.parameter)
        ends = [enter_study_value(first, guess, end) for end in solve.between or ()]
        steps = [enter_study_value(first, guess, solve.round, positive=True)] if solve.round else []
    except Refusal:
        raise Refusals(first.faults()) from None
    limits = sorted(end.value for end in ends)
    rounding = steps[0].value if steps else None
    require_same_unit_kind(first, [guess, *ends, *steps], solve.place)
    if not isfinite(guess.value) or (limits and limits[0] == limits[1]):
        raise Refusal("error.solve_range", solve.place)
    unit = unit_for(guess, model)
    probe = Probe(model, pins, {solve.parameter: unit}, [MARGIN])
    search = Search(lambda value: probe([value])[0])
    search.margin(guess.value)
    if any(is_lasting(fault, model) for fault in search.refused.values()):
        raise Refusals(first.faults())
    bracket = search.within(*limits) if limits else search.near(guess.value)
    if bracket is None:
        raise _no_solution(first, solve, probe, search, Quantity(0, guess.dimension, unit), limits)
    tried = len(search.trials)
    exact = safe_edge(search.margin, *bracket)
    trials = (*bracket, *list(search.trials)[tried:])
    is_least = bracket[0] > bracket[1]
    if rounding:
        adopted = _rounded_to_pass(search, exact, rounding, is_least=is_least)
    else:
        exact = adopted = _clear_of_jump(search, exact, unit, is_least=is_least)
    if adopted is None:
        place = solve.round.place if solve.round else None
        raise Refusal("error.solve_round", place, exact=Quantity(exact, guess.dimension, unit))
    return Solution(solve.parameter, unit, exact, adopted, rounding, is_least, trials, probe.pins([adopted]))


def _rounded_to_pass(search: Search, exact: float, rounding: float, *, is_least: bool) -> float | None:
    """Several sizes are tried, because a jump in a fit can leave the next one failing."""
    direction = 1 if is_least else -1
    first = ceil(exact / rounding - 1e-9) if is_least else floor(exact / rounding + 1e-9)
    sizes = [(first + direction * extra) * rounding for extra in range(6)]
    return next((size for size in sizes if size * exact > 0 and is_met(search.margin(size))), None)


def _clear_of_jump(search: Search, edge: float, unit: Unit, *, is_least: bool) -> float:
    """Where anything over 16 mm passes but 16 mm fails, the edge would be printed as that very 16 mm."""
    printed = unit.to_base(float(f"{unit.from_base(edge):.6g}"))
    if not isclose(printed, edge, rel_tol=1e-8) or is_met(search.margin(printed)):
        return edge
    clear = edge + abs(edge) * (1e-7 if is_least else -1e-7)
    return clear if is_met(search.margin(clear)) else edge


def _no_solution(
    first: Calculation, solve: Solve, probe: Probe, search: Search, kind: Quantity, limits: list[float]
) -> Exception:
    low, high = limits or (-inf, inf)
    trials = {value: margin for value, margin in search.trials.items() if low <= value <= high}
    if not trials:
        return Refusals(first.faults() or [next(iter(search.refused.values()))])
    if len(set(search.trials.values())) == 1 and not _affects_margin(
        first.model, probe.pins([next(iter(trials))]), solve
    ):
        return Refusals([*first.faults(), Refusal("error.solve_no_effect", solve.place, name=solve.parameter)])
    # Of the values that come as near as any, the one closest to the first guess is the most useful to name.
    best = min(map(abs, trials.values()))
    guess = first.graph.step(solve.parameter).value
    near = [value for value in trials if abs(trials[value]) <= best * 1.0001]
    nearest = min(near, key=lambda value: abs(value - guess))
    there = Calculation(first.model, probe.pins([nearest]))
    requirement = min(there.requirements(), key=there.margin)
    if requirement.operator in ("==", "!="):
        return Refusal("error.solve_equality", solve.place, owner=requirement.label)
    reached = there.graph.step(requirement.reached).quantity
    required = limit_of(there, requirement)
    limit = Message(requirement.topic.limits_solution, owner=requirement.label, reached=reached, required=required)
    beyond = min(search.refused, key=lambda value: abs(value - nearest), default=None)
    stop: Message | str = Message("error.widen_between") if limits else ""
    if beyond is not None and abs(beyond - nearest) <= 0.02 * abs(nearest):
        stop = Message("error.beyond", cause=search.refused[beyond].message)
    key = "error.solve_always_passes" if trials[nearest] >= 0 else "error.solve_never_passes"
    return Refusal(key, solve.place, name=solve.parameter, nearest=replace(kind, value=nearest), limit=limit, stop=stop)


def _affects_margin(model: Model, pins: Mapping[str, Node], solve: Solve) -> bool:
    calculation = Calculation(model, pins)
    calculation.values([MARGIN])
    return any(step.id == solve.parameter for step in upstream(calculation.graph.steps, [MARGIN]))


def adopt(model: Model, solution: Solution) -> Outcome:
    """The design at the adopted value, with the solution among its steps."""
    outcome = evaluate(model, solution.pins)
    adopted = outcome.steps[solution.parameter]
    limit = replace(adopted.info, safe_side="above" if solution.is_least else "below")
    if not solution.rounding:  # someone will make the part to this figure
        adopted.info = limit
    info = replace(limit, title=Message("step.solve_exact"), group="solve")
    exact = Step(EXACT, "numeric", solution.exact, adopted.dimension, info, None, {})
    outcome.calculation.graph.steps[EXACT] = exact
    adopted.kind = "numeric"
    adopted.inputs = {EXACT: EXACT}
    return replace(outcome, steps={EXACT: exact, **outcome.steps})
