"""The comparisons in a step's formula, with the values of their sides."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from reportgen.analysis.outcome import Outcome
from reportgen.calc.conditions import value_of
from reportgen.calc.number_format import Quantity, telling_digits
from reportgen.calc.operands import Operands
from reportgen.calc.step import Step
from reportgen.calc.tree import Call, Compare, Measure, Name, Node, Number, map_children
from reportgen.calc.units import NUMBER
from reportgen.case.unit_readings import compared_as
from reportgen.document.edition import Edition
from reportgen.document.typeset import Amount, Side, Symbol
from reportgen.errors import Refusal


class ComparedValues:
    def __init__(
        self, outcome: Outcome, edition: Edition, step: Step, symbolic: Callable[[Node], Symbol | Amount]
    ) -> None:
        self._graph = outcome.calculation.graph
        self._edition = edition
        self._step = step
        self._symbolic = symbolic
        self._printed: dict[Node, Symbol | Amount] = {}  # by the leaf that holds its place in a tree
        self.values = {name: self._graph.steps[step_id].value for name, step_id in step.inputs.items()}

    def implying(self, reasons: Sequence[Compare], conclusion: Side | Symbol | Amount) -> Side | Symbol | Amount:
        """`v = 0.25 m/s > 0.2 m/s ⇒ k`: why a branch is taken, and then what is found from it."""
        if not reasons:
            return conclusion
        stated = Call("and", tuple(map(self._stated, reasons)))
        following = conclusion.node if isinstance(conclusion, Side) else self._leaf(conclusion)
        return self._side(Compare("⇒", stated, following))

    def ends(self, condition: Node) -> Side:
        """The condition with each side reduced to its value."""

        def reduced(node: Node) -> Node:
            if not isinstance(node, Compare):
                return map_children(node, reduced)
            try:
                return Compare(node.operator, *self._amounts(node))
            except Refusal:  # an earlier part of the condition kept it from being evaluated
                return node

        return self._side(reduced(condition))

    def _stated(self, comparison: Compare) -> Compare:
        if comparison.operator == "==" and isinstance(comparison.right, Number | Measure):
            return comparison
        sides: list[Node] = []
        for side, amount in zip((comparison.left, comparison.right), self._amounts(comparison), strict=True):
            sides.append(amount if isinstance(side, Number | Measure) else Compare("==", side, amount))
        return Compare(comparison.operator, *sides)

    def _amounts(self, comparison: Compare) -> list[Node]:
        """Both sides in one unit, with the digits that it takes to tell them apart."""
        edition = self._edition
        sides = (comparison.left, comparison.right)
        values = [value_of(side, self.values) for side in sides]
        operands = Operands(self._graph, self._step.inputs.__getitem__, "")
        dimension = next((found for found in map(operands.dimension, sides) if found != NUMBER), NUMBER)
        info, _ = compared_as(self._graph, self._step, comparison, edition.system)
        unit = edition.unit(Quantity(values[0] or values[1], dimension, info.unit))
        digits = edition.digits
        if not value_of(replace(comparison, operator="=="), self.values):
            digits = telling_digits(unit.from_base(values[0]), unit.from_base(values[1]), digits)
        amounts = []
        for side, value in zip(sides, values, strict=True):
            is_as_typed = (isinstance(side, Number) and not unit.symbol) or (
                isinstance(side, Measure) and side.unit == unit
            )
            amounts.append(
                side if is_as_typed else self._leaf(edition.amount(Quantity(value, dimension, unit), digits=digits))
            )
        return amounts

    def _leaf(self, printed: Symbol | Amount) -> Node:
        leaf = Name(f"~{printed}")
        self._printed[leaf] = printed
        return leaf

    def _side(self, tree: Node) -> Side:
        return Side(tree, lambda leaf: self._printed.get(leaf) or self._symbolic(leaf), self._edition.language)
