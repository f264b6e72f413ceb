"""The comparisons in a step's formula, with the values of their sides."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from reportgen.calc.conditions import value_of
from reportgen.calc.number_format import Quantity, distinguishing_digits
from reportgen.calc.operands import Operands
from reportgen.calc.step import Step
from reportgen.calc.tree import Call, Compare, Measure, Name, Node, Number, map_children
from reportgen.calc.units import NUMBER
from reportgen.case.unit_readings import compared_as
from reportgen.document.printed_steps import PrintedSteps
from reportgen.document.typeset import Amount, Side, Symbol
from reportgen.errors import Refusal


class ComparedValues:
    def __init__(self, printed: PrintedSteps, step: Step) -> None:
        self._printed = printed
        self._step = step
        self._placeholders: dict[Node, Symbol | Amount] = {}  # leaves that stand for what is already formatted
        self.values = {name: printed.steps[step_id].value for name, step_id in step.inputs.items()}

    def implying(self, reasons: Sequence[Compare], conclusion: Side | Symbol | Amount) -> Side | Symbol | Amount:
        """`v = 0.25 m/s > 0.2 m/s ⇒ k`: why a branch is taken, and then what is found from it."""
        if not reasons:
            return conclusion
        stated = Call("and", tuple(map(self._with_values, reasons)))
        following = conclusion.node if isinstance(conclusion, Side) else self._placeholder(conclusion)
        return self._side(Compare("⇒", stated, following))

    def evaluated(self, condition: Node) -> Side:
        """The condition with each side reduced to its value."""

        def reduced(node: Node) -> Node:
            if not isinstance(node, Compare):
                return map_children(node, reduced)
            try:
                return Compare(node.operator, *self._amounts(node))
            except Refusal:  # an earlier part of the condition kept it from being evaluated
                return node

        return self._side(reduced(condition))

    def _with_values(self, comparison: Compare) -> Compare:
        if comparison.operator == "==" and isinstance(comparison.right, Number | Measure):
            return comparison
        sides: list[Node] = []
        for side, amount in zip((comparison.left, comparison.right), self._amounts(comparison), strict=True):
            sides.append(amount if isinstance(side, Number | Measure) else Compare("==", side, amount))
        return Compare(comparison.operator, *sides)

    def _amounts(self, comparison: Compare) -> list[Node]:
        """Both sides in one unit, with the digits that it takes to tell them apart."""
        edition = self._printed.edition
        graph = self._printed.outcome.calculation.graph
        sides = (comparison.left, comparison.right)
        values = [value_of(side, self.values) for side in sides]
        operands = Operands(graph, self._step.inputs.__getitem__, "")
        dimension = next((found for found in map(operands.dimension, sides) if found != NUMBER), NUMBER)
        info, _ = compared_as(graph, self._step, comparison, edition.system)
        unit = edition.unit(Quantity(values[0] or values[1], dimension, info.unit))
        digits = edition.digits
        if not value_of(replace(comparison, operator="=="), self.values):
            digits = distinguishing_digits(unit.from_base(values[0]), unit.from_base(values[1]), digits)
        amounts = []
        for side, value in zip(sides, values, strict=True):
            is_plain_number = isinstance(side, Number) and not unit.symbol
            if is_plain_number or (isinstance(side, Measure) and side.unit == unit):
                amounts.append(side)
            else:
                amounts.append(self._placeholder(edition.amount(Quantity(value, dimension, unit), digits=digits)))
        return amounts

    def _placeholder(self, formatted: Symbol | Amount) -> Node:
        leaf = Name(f"~{formatted}")
        self._placeholders[leaf] = formatted
        return leaf

    def _side(self, tree: Node) -> Side:
        in_symbols = partial(self._printed.in_symbols, self._printed.inputs(self._step), self._step)
        return Side(tree, lambda leaf: self._placeholders.get(leaf) or in_symbols(leaf), self._printed.edition.language)
