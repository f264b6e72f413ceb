"""What a condition comes to with given values: the branch that it picks, and the comparisons that decide it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from math import copysign, inf

from reportgen.calc.arithmetic import evaluate_tree
from reportgen.calc.tree import Call, Compare, Node, map_children
from reportgen.errors import Refusal

OPPOSITE = {"<=": ">", ">=": "<", "==": "!=", "!=": "==", "<": ">=", ">": "<="}

Values = Mapping[str, float]


def value_of(node: Node, values: Values) -> float:
    return evaluate_tree(node, values.__getitem__)


def _opposite(comparison: Compare) -> Compare:
    return replace(comparison, operator=OPPOSITE[comparison.operator])


def gap(operator: str, reached: float, limit: float) -> float:
    """The fraction by which a comparison is met, or missed if negative. Its sides may have any sign."""
    if reached == limit:
        return 0.0
    size = max(abs(reached), abs(limit))
    excess = copysign(1, reached - limit) if size == inf else (reached - limit) / size
    if operator in (">", ">="):
        return excess
    if operator in ("<", "<="):
        return -excess
    return abs(excess) if operator == "!=" else -abs(excess)


def governing(condition: Node, values: Values) -> Compare:
    """The comparison that gives a check its margin: the tightest of an `and`, the loosest of an `or`."""
    _, comparison = _governing(condition, values, negated=False)
    return comparison


def _governing(condition: Node, values: Values, negated: bool) -> tuple[tuple[float, float], Compare]:
    """The comparison, after the key that ranks it: its truth, then its margin."""
    if isinstance(condition, Compare):
        condition = _opposite(condition) if negated else condition
        margin = gap(condition.operator, value_of(condition.left, values), value_of(condition.right, values))
        return (value_of(condition, values), margin), condition
    assert isinstance(condition, Call)
    first, *others = condition.arguments
    if condition.function == "not":
        return _governing(first, values, not negated)
    ranked = [_governing(first, values, negated)]
    for part in others:
        with suppress(Refusal):  # in `x > 0 and 1 / x < 3`, the first part guards the second
            ranked.append(_governing(part, values, negated))
    needs_all = condition.function == ("or" if negated else "and")
    pick = min if needs_all else max
    return pick(ranked, key=lambda entry: entry[0])


def _reasons(condition: Node, values: Values) -> list[Compare]:
    """The comparisons that decide a condition. A false one is replaced by its opposite."""
    if isinstance(condition, Compare):
        return [condition if value_of(condition, values) else _opposite(condition)]
    assert isinstance(condition, Call)
    found: list[Compare] = []
    for part in condition.arguments:
        decides_alone = bool(value_of(part, values)) == (condition.function == "or")
        if decides_alone:
            return _reasons(part, values)
        found += _reasons(part, values)
    return found


def branch_taken(node: Node, values: Values) -> tuple[Node, list[Compare]]:
    """The formula with each `if` replaced by the branch that applies, and the reasons why it does."""
    found: list[Compare] = []

    def visit(node: Node) -> Node:
        if not (isinstance(node, Call) and node.function == "if"):
            return map_children(node, visit)
        condition, then, otherwise = node.arguments
        try:
            holds = value_of(condition, values)
        except Refusal:  # it stands in a part of a condition that was never reached
            return node
        for reason in _reasons(condition, values):
            found.append(Compare(reason.operator, visit(reason.left), visit(reason.right)))
        return visit(then if holds else otherwise)

    return visit(node), list(dict.fromkeys(found))
