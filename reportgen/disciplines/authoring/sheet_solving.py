"""The `[solve]` of a case that is used as a sheet. Each use solves it anew, with the inputs that it hands over."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from reportgen.analysis.probe import literal, unit_for
from reportgen.analysis.solve import Solution, find
from reportgen.calc.graph import Graph
from reportgen.calc.number_format import Quantity, SafeSide
from reportgen.calc.rules import Numeric
from reportgen.case.model import Model, Solve, Value
from reportgen.errors import Refusals
from reportgen.messages import Message


def solved_parameter(model: Model, solve: Solve, graph: Graph, handed: Sequence[str]) -> Numeric:
    graph.settle(handed)
    steps = [graph.steps[name] for name in handed]

    @lru_cache(maxsize=64)
    def solution(*values: float) -> Solution:
        parameters = dict(model.parameters)
        for step, value in zip(steps, values, strict=True):
            parameter = parameters[step.id]
            tree = literal(value, step.written_unit or unit_for(step, model))
            parameters[step.id] = replace(parameter, value=Value(tree, "", parameter.place))
        pins = {step_id: pin for step_id, pin in graph.pins.items() if step_id not in handed}
        try:
            return find(replace(model, parameters=parameters), solve, pins)
        except Refusals as several:
            raise several.refusals[0] from None

    found = solution(*(step.value for step in steps))
    side: SafeSide = "above" if found.is_least else "below"
    exact = Quantity(found.exact, found.unit.dimension, found.unit, side)
    note = Message("sheet.solved_least" if found.is_least else "sheet.solved_greatest", exact=exact)
    definition = graph.definitions[solve.parameter]
    definition.info = replace(definition.info, unit=found.unit, safe_side=None if found.rounding else side)
    return Numeric(lambda values: solution(*values).adopted, handed, {"note": note}, found.unit.dimension)
