"""Checks a formula's dimensions, once, so that evaluation can work on plain floats."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from reportgen.calc.arithmetic import evaluate_tree
from reportgen.calc.formula_text import to_text
from reportgen.calc.tree import BareUnit, Binary, Call, Compare, Measure, Name, Negate, Node, Number, map_leaves
from reportgen.calc.units import (
    MAX_EXPONENT,
    NUMBER,
    TEMPERATURE,
    TEMPERATURE_DIFFERENCE,
    Dimension,
    describe,
    unit_of,
)
from reportgen.errors import Refusal

_WEIGHTS = {"kilogram": "force_kilogram", "tonne": "force_metric_ton"}


def dimension_of(node: Node, dimension: Callable[[str], Dimension], constant: Callable[[str], float]) -> Dimension:
    """`constant` gives the value of a name in the exponent of a quantity that has dimensions."""
    return _Checker(dimension, constant).of(node)


def kilograms_as_force(node: Node) -> Node:
    def weigh(leaf: Node) -> Node:
        if not isinstance(leaf, Measure | BareUnit):
            return leaf
        unit = unit_of(tuple((_WEIGHTS.get(name, name), power) for name, power in leaf.unit.atoms))
        return replace(leaf, unit=unit)

    return map_leaves(node, weigh)


def _quoted(node: Node) -> str:
    text = to_text(node)
    return text if len(text) <= 60 else text[:59] + "…"


def fits_any_dimension(node: Node) -> bool:
    """A bare zero or infinity needs no unit."""
    if isinstance(node, Call) and node.function == "if":
        return all(map(fits_any_dimension, node.arguments[1:]))
    return isinstance(node, Number) and (node.value == 0 or math.isinf(node.value))


@dataclass(frozen=True, slots=True)
class _Checker:
    dimension: Callable[[str], Dimension]
    constant: Callable[[str], float]

    def of(self, node: Node) -> Dimension:
        match node:
            case Name(name):
                return self.dimension(name)
            case Measure(_, unit):
                return unit.dimension
            case BareUnit():
                return self.scalable(node)
            case Negate(operand):
                return self.scalable(operand)
            case Binary("+" | "-", left, right):
                return self.sum(node, self.of(left), self.of(right))
            case Binary("*" | "/", left, BareUnit(unit)) if unit.dimension == TEMPERATURE:
                return self.scale_conversion(node, self.of(left))
            case Binary("*" | "/" as operator, left, right):
                first = self.scalable(left)
                second = self.scalable(right)
                return _bounded(first * second if operator == "*" else first / second)
            case Binary(_, base, exponent):
                return self.power(self.scalable(base), exponent)
            case Compare(_, left, right):
                self.common("formula.compare_mismatch", self.terms(left, right))
            case Call("min" | "max", arguments):
                return self.common("formula.compare_mismatch", self.terms(*arguments))
            case Call("and" | "or" | "not", arguments):
                self.terms(*arguments)  # only to check them
            case Call("if", (condition, *branches)):
                self.of(condition)
                return self.common("formula.branch_mismatch", self.terms(*branches))
            case Call("floor" | "ceil" | "round" as function, (argument,)):
                if (found := self.of(argument)) != NUMBER:
                    raise Refusal(
                        "formula.needs_step", function=function, text=_quoted(argument), found=describe(found)
                    )
            case Call(function, arguments) if len(arguments) > 1:
                terms = [(each, self.scalable(each)) for each in arguments]
                found = self.common("formula.argument_mismatch", terms)
                return NUMBER if function == "atan2" else found
            case Call(function, (argument,)):
                return self.call(function, argument)
        return NUMBER

    def scalable(self, node: Node) -> Dimension:
        """The dimension of a factor. Twice 20 °C is not twice 68 °F, so a temperature is refused."""
        found = node.unit.dimension if isinstance(node, BareUnit) else self.of(node)
        if found == TEMPERATURE:
            raise Refusal("formula.absolute_temperature", text=_quoted(node))
        return found

    def scale_conversion(self, node: Binary, left: Dimension) -> Dimension:
        """`T / °C` makes a number of a temperature, and `x * °C` a temperature of a number."""
        due, result = (TEMPERATURE, NUMBER) if node.operator == "/" else (NUMBER, TEMPERATURE)
        if left != due:
            raise Refusal("formula.temperature_scale", text=_quoted(node), found=describe(left))
        return result

    def sum(self, node: Binary, left: Dimension, right: Dimension) -> Dimension:
        if left == right == TEMPERATURE and node.operator == "-":
            return TEMPERATURE_DIFFERENCE
        if (left, right) == (TEMPERATURE, TEMPERATURE_DIFFERENCE):
            return TEMPERATURE
        if right == TEMPERATURE and left in (TEMPERATURE, TEMPERATURE_DIFFERENCE):
            if node.operator == "+" and left != right:
                return TEMPERATURE
            raise Refusal("formula.temperature_sum", text=_quoted(node))
        return self.common("formula.sum_mismatch", [(node.left, left), (node.right, right)])

    def terms(self, *nodes: Node) -> list[tuple[Node, Dimension]]:
        return [(node, self.of(node)) for node in nodes]

    def common(self, key: str, terms: list[tuple[Node, Dimension]]) -> Dimension:
        """The dimension that all the terms must have. `key` is the message if they differ."""
        if all(found != TEMPERATURE for _, found in terms):  # a bare 0 does not say on which scale
            terms = [(node, found) for node, found in terms if not fits_any_dimension(node)] or terms
        first, expected = terms[0]
        for other, found in terms[1:]:
            if found != expected:
                sides = {"left_kind": describe(expected), "right_kind": describe(found)}
                raise Refusal(key, left=_quoted(first), right=_quoted(other), **sides)
        return expected

    def power(self, base: Dimension, exponent: Node) -> Dimension:
        if (found := self.of(exponent)) != NUMBER:
            raise Refusal("formula.exponent", text=_quoted(exponent), found=describe(found))
        if base == NUMBER:
            return NUMBER
        value = evaluate_tree(exponent, self.constant)
        if abs(value) > 1000:
            raise Refusal("unit.exponent", limit=MAX_EXPONENT)
        return _bounded(base**value)

    def call(self, function: str, argument: Node) -> Dimension:
        found = self.scalable(argument)
        if power := {"abs": 1, "sqrt": 1 / 2, "cbrt": 1 / 3}.get(function):
            return found**power
        if found != NUMBER:
            raise Refusal("formula.argument", function=function, text=_quoted(argument), found=describe(found))
        return NUMBER


def _bounded(dimension: Dimension) -> Dimension:
    if max(map(abs, dimension.exponents)) > MAX_EXPONENT:
        raise Refusal("unit.exponent", limit=MAX_EXPONENT)
    return dimension
