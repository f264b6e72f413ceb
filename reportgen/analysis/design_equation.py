"""How `[solve]` is shown: the unknown isolated as a book would, and a few trials where factors follow it."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from math import isclose

from reportgen.analysis.calculation import Calculation
from reportgen.analysis.probe import Probe, literal
from reportgen.analysis.requirement import Requirement
from reportgen.analysis.solve import Solution
from reportgen.analysis.study import Study
from reportgen.calc.conditions import branch_taken
from reportgen.calc.expression import Expression
from reportgen.calc.step import Step
from reportgen.calc.step_order import stand_in, upstream
from reportgen.calc.tree import Name, Node, Number, map_leaves, walk
from reportgen.errors import Refusal

_LONGEST_EXPANSION = 400  # nodes; beyond that an equation tells a reader nothing
_LONGEST_EQUATION = 90
_ROWS = 5
_FACTORS = 4


@dataclass(frozen=True)
class DesignEquation:
    requirement: Requirement
    tree: Node  # equals the unknown
    steps: Mapping[str, Step]  # by name in the tree, at the exact solution


@dataclass(frozen=True)
class Trials:
    columns: tuple[Step, ...]
    rows: tuple[tuple[float, ...], ...]


class _AtSolution:
    """The case at the exact solution, and which steps of its tightest requirement follow the unknown."""

    def __init__(self, study: Study, solution: Solution) -> None:
        calculation = Calculation(study.model, {solution.parameter: literal(solution.exact, solution.unit)})
        self.requirement = min(calculation.requirements(), key=calculation.margin)
        self.steps = calculation.graph.steps
        self.unknown = self.steps[solution.parameter]
        self.following = {self.unknown.id: self.unknown}
        # `upstream` leaves out the two sides of a check, but not what they rest on.
        for step in [
            *upstream(self.steps, self.requirement.steps),
            *map(self.steps.__getitem__, self.requirement.steps),
        ]:
            if not self.following.keys().isdisjoint(step.inputs.values()):
                self.following[step.id] = step


def design_equation(study: Study) -> DesignEquation | None:
    return _equation(_AtSolution(study, study.solution)) if study.solution else None


def _equation(there: _AtSolution) -> DesignEquation | None:
    sides = None if there.requirement.topic.is_threshold else _expanded(there)
    if sides is None:
        return None
    from reportgen.analysis.isolation import isolate

    tree = isolate(*sides, there.unknown.id, lambda name: there.steps[name].value)
    if tree is None or sum(1 for _ in walk(tree)) > _LONGEST_EQUATION:
        return None
    expression = Expression(tree)
    steps = {name: there.steps[name] for name in expression.names}
    try:
        value = expression.function([step.value for step in steps.values()])
        dimension = expression.dimension([step.dimension for step in steps.values()], lambda name: steps[name].value)
    except Refusal:
        return None
    is_right = isclose(value, there.unknown.value, rel_tol=1e-6) and dimension == there.unknown.dimension
    return DesignEquation(there.requirement, tree, steps) if is_right else None


def _is_held(step: Step) -> bool:
    return step.kind != "formula" or step.info.is_coefficient


def _expanded(there: _AtSolution) -> tuple[Node, Node] | None:
    """The requirement's two sides, written out down to the unknown."""
    trees: dict[str, Node | None] = {}

    def written(step_id: str) -> Node | None:
        return trees.get(step_id, Name(stand_in(there.steps, step_id).id))

    def expand(step: Step) -> Node | None:
        if step.tree is None:
            return None
        taken, _ = branch_taken(step.tree, {name: there.steps[need].value for name, need in step.inputs.items()})
        names = {leaf.name for leaf in walk(taken) if isinstance(leaf, Name)}
        inputs = {name: tree for name in names if (tree := written(step.inputs[name]))}
        if len(inputs) < len(names):
            return None
        tree = map_leaves(taken, lambda leaf: inputs[leaf.name] if isinstance(leaf, Name) else leaf)
        return tree if sum(1 for _ in walk(tree)) <= _LONGEST_EXPANSION else None

    for step in there.following.values():
        if step is not there.unknown and not _is_held(step):
            trees[step.id] = expand(step)

    def side(end: str | float) -> Node | None:
        if not isinstance(end, str):
            return Number(end)
        return expand(there.steps[end]) if there.requirement.truth else written(end)

    left, right = side(there.requirement.reached), side(there.requirement.limit)
    has_unknown = left and right and Name(there.unknown.id) in (*walk(left), *walk(right))
    return (left, right) if left and right and has_unknown else None


def trials(study: Study) -> Trials | None:
    """None where the design equation says it all."""
    solution = study.solution
    if solution is None:
        return None
    there = _AtSolution(study, solution)
    judged = _judged(there)
    telling = sorted(
        (step for step in there.following.values() if step.info.trial_rank), key=lambda step: step.info.trial_rank
    )
    factors = [step for step in telling if step.info.is_coefficient]
    stresses = [step for step in telling if not step.info.is_coefficient]
    columns = list({step.id: step for step in [there.unknown, *factors, *stresses, *judged]}.values())
    probe = Probe(study.model, {}, {solution.parameter: solution.unit}, [step.id for step in columns])
    rows: list[dict[str, float]] = []
    for value in _closing_in(solution):
        with suppress(Refusal):
            rows.append(dict(zip((step.id for step in columns), probe([value]), strict=True)))

    def varying(steps: list[Step]) -> list[Step]:
        """Less any that repeats an earlier one, as the limit of the only load repeats the section's."""
        distinct: dict[tuple[str, ...], Step] = {}
        for step in steps:
            distinct.setdefault(tuple(f"{row[step.id]:.6g}" for row in rows), step)
        return [step for values, step in distinct.items() if len(set(values)) > 1]

    shown = varying(factors)
    if len(rows) < 3 or not judged or (not shown and _equation(there)):
        return None
    chosen = {step.id for step in (shown or varying(stresses))[:_FACTORS]}
    columns = [there.unknown, *(step for step in there.following.values() if step.id in chosen), *judged]
    columns = list({step.id: step for step in columns}.values())
    return Trials(tuple(columns), tuple(tuple(row[step.id] for step in columns) for row in rows))


def _judged(there: _AtSolution) -> list[Step]:
    """The requirement's factor or, for a check, the steps in it that follow the unknown."""
    first = there.steps[there.requirement.steps[0]]
    if not there.requirement.truth:
        return [first]
    ids = [step_id for step_id in first.inputs.values() if step_id in there.following and step_id != there.unknown.id]
    return [there.steps[step_id] for step_id in ids[:2]]


def _closing_in(solution: Solution) -> list[float]:
    """Values that were tried, each nearer than the last and told apart when printed, and then the exact one."""
    exact = solution.exact
    values = list[float]()
    for value in sorted(solution.trials, key=lambda value: -abs(value - exact)):
        is_nearer = not values or abs(value - exact) <= 0.7 * abs(values[-1] - exact)
        if is_nearer and not isclose(value, exact, rel_tol=2e-4):
            values.append(value)
    if len(values) == 1:
        values.append((values[0] + exact) / 2)
    return [*values[1 - _ROWS :], exact]
