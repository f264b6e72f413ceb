"""How `[solve]` is shown: the unknown isolated as a book would, and a few trials where factors depend on it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from math import isclose

from reportgen.analysis.calculation import Calculation
from reportgen.analysis.probe import Probe, literal
from reportgen.analysis.requirement import Requirement
from reportgen.analysis.solve import Solution
from reportgen.analysis.study import Study
from reportgen.calc.arithmetic import evaluate_tree
from reportgen.calc.conditions import branch_taken
from reportgen.calc.dimensions import dimension_of
from reportgen.calc.step import Step
from reportgen.calc.step_order import stand_in, upstream
from reportgen.calc.tree import Name, Node, Number, map_leaves, names_in, walk
from reportgen.errors import Refusal

_LONGEST_EXPANSION = 400  # nodes; beyond that an equation tells a reader nothing
_LONGEST_EQUATION = 90
_MOST_ROWS = 5
_MOST_FACTORS = 4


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
    """The case at the exact solution, and which steps of its tightest requirement depend on the unknown."""

    def __init__(self, study: Study, solution: Solution) -> None:
        calculation = Calculation(study.model, {solution.parameter: literal(solution.exact, solution.unit)})
        self.requirement = min(calculation.requirements(), key=calculation.margin)
        self.steps = calculation.graph.steps
        self.unknown = self.steps[solution.parameter]
        self.dependent = {self.unknown.id: self.unknown}
        # `upstream` leaves out the two sides of a check, but not what they rest on.
        sides = [self.steps[step_id] for step_id in self.requirement.steps]
        for step in upstream(self.steps, self.requirement.steps) + sides:
            if not self.dependent.keys().isdisjoint(step.inputs.values()):
                self.dependent[step.id] = step


def how_solved(study: Study) -> tuple[DesignEquation | None, Trials | None]:
    solution = study.solution
    if solution is None:
        return None, None
    there = _AtSolution(study, solution)
    equation = _equation(there)
    return equation, _trials(study, solution, there, has_equation=equation is not None)


def _equation(there: _AtSolution) -> DesignEquation | None:
    sides = None if there.requirement.topic.is_threshold else _expanded(there)
    if sides is None:
        return None
    from reportgen.analysis.isolation import isolate

    tree = isolate(*sides, there.unknown.id, lambda name: there.steps[name].value)
    if tree is None or len(list(walk(tree))) > _LONGEST_EQUATION:
        return None
    steps = {name: there.steps[name] for name in names_in(tree)}
    try:
        value = evaluate_tree(tree, lambda name: steps[name].value)
        dimension = dimension_of(tree, lambda name: steps[name].dimension, lambda name: steps[name].value)
    except Refusal:
        return None
    is_right = isclose(value, there.unknown.value, rel_tol=1e-6) and dimension == there.unknown.dimension
    return DesignEquation(there.requirement, tree, steps) if is_right else None


def _expanded(there: _AtSolution) -> tuple[Node, Node] | None:
    """The requirement's two sides, written out down to the unknown."""
    trees: dict[str, Node | None] = {}

    def written(step_id: str) -> Node | None:
        return trees.get(step_id, Name(stand_in(there.steps, step_id).id))

    def expand(step: Step) -> Node | None:
        if step.tree is None:
            return None
        taken, _ = branch_taken(step.tree, {name: there.steps[need].value for name, need in step.inputs.items()})
        names = names_in(taken)
        inputs = {name: tree for name in names if (tree := written(step.inputs[name]))}
        if len(inputs) < len(names):
            return None
        tree = map_leaves(taken, lambda leaf: inputs[leaf.name] if isinstance(leaf, Name) else leaf)
        return tree if len(list(walk(tree))) <= _LONGEST_EXPANSION else None

    for step in there.dependent.values():
        if step is not there.unknown and step.kind == "formula" and not step.info.is_coefficient:
            trees[step.id] = expand(step)

    def side(end: str | float) -> Node | None:
        if not isinstance(end, str):
            return Number(end)
        return expand(there.steps[end]) if there.requirement.truth else written(end)

    left, right = side(there.requirement.reached), side(there.requirement.limit)
    if left and right and there.unknown.id in names_in(left) + names_in(right):
        return left, right
    return None


def _trials(study: Study, solution: Solution, there: _AtSolution, *, has_equation: bool) -> Trials | None:
    """None where the design equation alone gives the unknown."""
    judged = _judged(there)
    ranked = sorted(there.dependent.values(), key=lambda step: step.info.trial_rank)
    factors = [step.id for step in ranked if step.info.trial_rank and step.info.is_coefficient]
    stresses = [step.id for step in ranked if step.info.trial_rank and not step.info.is_coefficient]
    ids = [solution.parameter, *factors, *stresses, *judged]
    probe = Probe(study.model, {}, {solution.parameter: solution.unit}, ids)
    rows: list[dict[str, float]] = []
    for value in _converging_values(solution):
        with suppress(Refusal):
            rows.append(dict(zip(ids, probe([value]), strict=True)))

    def varying(candidates: list[str]) -> list[str]:
        """The steps that vary.

        One that repeats an earlier one is dropped, as the limit of the only load repeats the section's.
        """
        distinct: dict[tuple[str, ...], str] = {}
        for step_id in candidates:
            distinct.setdefault(tuple(f"{row[step_id]:.6g}" for row in rows), step_id)
        return [step_id for values, step_id in distinct.items() if len(set(values)) > 1]

    shown = varying(factors)
    if len(rows) < 3 or not judged or (has_equation and not shown):
        return None
    chosen = (shown or varying(stresses))[:_MOST_FACTORS]
    in_order = [step_id for step_id in there.dependent if step_id in chosen]
    columns = [there.steps[step_id] for step_id in dict.fromkeys([solution.parameter, *in_order, *judged])]
    return Trials(tuple(columns), tuple(tuple(row[step.id] for step in columns) for row in rows))


def _judged(there: _AtSolution) -> list[str]:
    """The requirement's factor or, for a check, the steps in it that depend on the unknown."""
    if not there.requirement.truth:
        return [there.requirement.reached]
    inputs = there.steps[there.requirement.truth].inputs.values()
    return [step_id for step_id in inputs if step_id in there.dependent and step_id != there.unknown.id][:2]


def _converging_values(solution: Solution) -> list[float]:
    """Values that were tried, each nearer than the last and told apart when printed, and then the exact one."""
    exact = solution.exact
    values = list[float]()
    for value in sorted(solution.trials, key=lambda value: -abs(value - exact)):
        is_nearer = not values or abs(value - exact) <= 0.7 * abs(values[-1] - exact)
        if is_nearer and not isclose(value, exact, rel_tol=2e-4):
            values.append(value)
    if len(values) == 1:
        values.append((values[0] + exact) / 2)
    return [*values[1 - _MOST_ROWS :], exact]
