"""A few steps of the graph as a function of some of their inputs, for one value or for a million at once."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from reportgen.calc.arithmetic import compile_array
from reportgen.calc.expression import Expression
from reportgen.calc.graph import Graph
from reportgen.calc.rules import Cases, Formula


class _Call(NamedTuple):
    expression: Expression
    ids: Sequence[str]  # of the steps that its names stand for


class Kernel:
    """The steps under `prefix` that lead from `varied` to `output`. The others that they need are `constants`."""

    def __init__(self, graph: Graph, prefix: str, varied: Collection[str], output: str) -> None:
        self.output = output
        self.constants: list[str] = []
        self._branches: dict[str, list[tuple[_Call | None, _Call]]] = {}  # of each step: condition and formula
        self._visit(graph, prefix, varied, output)

    def _visit(self, graph: Graph, prefix: str, varied: Collection[str], step_id: str) -> None:
        if step_id in varied or step_id in self._branches or step_id in self.constants:
            return
        rule = graph.rule(step_id) if step_id.startswith(prefix) else None
        if not isinstance(rule, Formula | Cases):
            self.constants.append(step_id)
            return
        if isinstance(rule, Formula) and rule.interpret:
            graph.step(step_id)  # an entry of the case: its faults are found there
            rule = rule.interpret(rule)
        branches = [(None, rule)] if isinstance(rule, Formula) else rule.branches
        self._branches[step_id] = []
        for condition, formula in branches:
            tested = [rule.resolve(name) for name in condition.names] if condition else []
            test = _Call(condition, tested) if condition else None
            then = _Call(formula.expression, formula.ids())
            self._branches[step_id].append((test, then))
            for needed in (*tested, *then.ids):
                self._visit(graph, prefix, varied, needed)

    def of_numbers(self, known: Mapping[str, float]) -> float:
        values: dict[str, float] = {}

        def run(call: _Call) -> float:
            return call.expression.function([value(step_id) for step_id in call.ids])

        def value(step_id: str) -> float:
            if step_id not in self._branches:
                return known[step_id]
            if step_id not in values:
                taken = next(then for test, then in self._branches[step_id] if not test or run(test))
                values[step_id] = run(taken)
            return values[step_id]

        return value(self.output)

    def of_arrays(self, known: Mapping[str, Any]) -> Any:
        import numpy as np

        values = dict(known)

        def run(call: _Call) -> Any:
            return _over_arrays(call.expression)([value(step_id) for step_id in call.ids])

        def value(step_id: str) -> Any:
            if step_id not in values:
                *conditional, (_, last) = self._branches[step_id]
                result = run(last)
                for test, then in reversed(conditional):
                    if test and np.any(holds := run(test)):
                        result = np.where(holds, run(then), result)
                values[step_id] = result
            return values[step_id]

        return value(self.output)


@cache
def _over_arrays(expression: Expression) -> Callable[[Sequence[Any]], Any]:
    return compile_array(expression.tree)[1]
