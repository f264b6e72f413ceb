"""From a formula tree to notation. Brackets and product signs are decided here, for every format."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, IntEnum, auto
from functools import reduce

from reportgen.calc.tree import Binary, Call, Compare, Negate, Node, Pi, spelled_out
from reportgen.document.typeset.atoms import Amount, AnySide, Side, Symbol
from reportgen.document.typeset.notation import (
    Fence,
    Fraction,
    Item,
    MathText,
    OperatorRole,
    Root,
    Row,
    Scripts,
    Sign,
    amount_atom,
    symbol_atom,
    without_scripts,
)
from reportgen.messages import template

_RELATIONS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_FUNCTIONS: dict[str, Item] = {
    "asin": MathText("arcsin"),
    "acos": MathText("arccos"),
    "atan": MathText("arctan"),
    "log10": Scripts(MathText("log"), (MathText("10"),)),
}
_COMMA = Sign(",", OperatorRole.COMMA)
_SEMICOLON = Sign(";", OperatorRole.COMMA)
_SLASH = Sign("/", OperatorRole.SLASH)

Fits = Callable[[Item], bool]


class Rank(IntEnum):
    """An expression's precedence. One of lower rank than its place asks for is bracketed."""

    SUM = auto()
    SLASH = auto()
    PRODUCT = auto()  # also a number with a unit or a power of ten
    FACTOR = auto()  # needs brackets only under a power
    ATOM = auto()


class Edge(Enum):
    """What an expression begins or ends with, which decides whether a product needs a dot."""

    LETTER = auto()
    NUMBER = auto()
    BRACKET = auto()
    FRACTION = auto()
    UNCLEAR = auto()  # a word, a unit or a bracketed negative: it always takes a dot


@dataclass(frozen=True, slots=True)
class Composed:
    row: Row
    rank: Rank
    first: Edge
    last: Edge
    negative: bool = False  # begins with a minus sign
    symbol: Symbol | None = None  # set if the expression is this symbol alone
    bracketed_first: Composed | None = None  # a negative product with its first factor in brackets: (−3) x


def on_one_line(item: Item) -> bool:
    return not isinstance(item, Fraction)


def compose(side: AnySide, fits: Fits = lambda item: True) -> Row:
    """A fraction that `fits` refuses is written with a slash, and a root as a power."""
    if isinstance(side, Side):
        return _Composer(side.atom, fits, side.language).expression(side.node).row
    return _leaf(side).row


def _leaf(atom: Symbol | Amount) -> Composed:
    if isinstance(atom, Symbol):
        stem = atom.base.strip("√Δ′″'")
        edge = Edge.UNCLEAR if len(stem) > 1 else Edge.LETTER
        rank = Rank.ATOM if atom.base.isalnum() else Rank.FACTOR
        return Composed((symbol_atom(atom),), rank, edge, edge, symbol=atom)
    row = (amount_atom(atom),)
    if not atom.digits and atom.exponent is None:
        rank = Rank.ATOM if atom.unit.isalpha() else Rank.PRODUCT
        return Composed(row, rank, Edge.UNCLEAR, Edge.UNCLEAR)
    negative = atom.digits.startswith(("−", "-"))
    if atom.unit or (atom.digits and atom.exponent is not None):
        return Composed(row, Rank.PRODUCT, Edge.NUMBER, Edge.UNCLEAR, negative)
    return Composed(row, Rank.ATOM if atom.digits else Rank.FACTOR, Edge.NUMBER, Edge.NUMBER, negative)


def _bracket(expression: Composed) -> Composed:
    nested = any(isinstance(item, Fence) and item.pair == "()" for item in map(without_scripts, expression.row))
    edge = Edge.UNCLEAR if expression.negative and expression.rank > Rank.SUM else Edge.BRACKET
    return Composed((Fence(expression.row, "[]" if nested else "()"),), Rank.ATOM, edge, edge)


def _operand(expression: Composed, rank: Rank, leading: bool = False) -> Composed:
    """Bracketed if it is looser than `rank`, or if its minus sign would follow another sign."""
    if expression.rank < rank:
        return _bracket(expression)
    if expression.negative and not leading:
        return expression.bracketed_first or _bracket(expression)
    return expression


def _join(left: Composed, sign: Sign, right: Composed, rank: Rank) -> Composed:
    return Composed((*left.row, sign, *right.row), rank, left.first, right.last, left.negative)


def _sum(left: Composed, operator: str, right: Composed) -> Composed:
    if operator == "+":
        return _join(left, Sign("+", OperatorRole.SUM), _operand(right, Rank.SUM), Rank.SUM)
    return _join(left, Sign("−", OperatorRole.SUM), _operand(right, Rank.SLASH), Rank.SUM)


def _product(left: Composed, right: Composed) -> Composed:
    left = _operand(left, Rank.PRODUCT, leading=True)
    right = _operand(right, Rank.PRODUCT)
    dot = (
        Edge.UNCLEAR in (left.last, right.first)
        or right.first is Edge.NUMBER
        # Without a dot, 2 next to 1/3 would read as a mixed number.
        or (right.first is Edge.FRACTION and left.last is not Edge.LETTER)
    )
    product = _join(left, Sign("·" if dot else "", OperatorRole.PRODUCT), right, Rank.PRODUCT)
    return replace(product, bracketed_first=_product(_operand(left, Rank.PRODUCT), right)) if left.negative else product


def _power(base: Composed, exponent: Row) -> Composed:
    if base.symbol and base.rank is Rank.ATOM:
        return Composed((symbol_atom(base.symbol, exponent),), Rank.FACTOR, base.first, base.last)
    base = _operand(base, Rank.ATOM)
    return Composed((Scripts(base.row[0], sup=exponent),), Rank.FACTOR, base.first, base.last)


@dataclass(frozen=True, slots=True)
class _Composer:
    atom: Callable[[Node], Symbol | Amount]
    fits: Fits
    language: str

    def expression(self, node: Node) -> Composed:
        match node:
            case Binary():
                # A long sum is a deep tree, so its left edge is walked without recursion.
                operations = []
                first: Node = node
                while isinstance(first, Binary):
                    operations.append(first)
                    first = first.left
                return reduce(self.binary, reversed(operations), self.expression(first))
            case Compare(operator, left, right):
                sign = Sign(_RELATIONS.get(operator, operator), OperatorRole.RELATION)
                return _join(self.expression(left), sign, self.expression(right), Rank.SUM)
            case Negate(operand):
                inner = _operand(self.expression(operand), Rank.SLASH)
                rank = min(inner.rank, Rank.PRODUCT)
                return Composed((MathText("−"), *inner.row), rank, inner.first, inner.last, negative=True)
            case Call("if" | "and" | "or" | "not"):
                expression = Composed(self.logic(node), Rank.SUM, Edge.UNCLEAR, Edge.UNCLEAR)
                return _bracket(expression) if node.function == "if" else expression
            case Call() if longhand := spelled_out(node):
                return self.expression(longhand)
            case Call(function, arguments):
                return self.call(function, [self.expression(argument) for argument in arguments])
            case Pi():
                return _leaf(Symbol("π"))
        return _leaf(self.atom(node))

    def word(self, name: str) -> Row:
        return MathText("\u2002"), MathText(template(f"formula.word_{name}", self.language)), MathText("\u2002")

    def logic(self, node: Call) -> Row:
        expressions = [self.expression(argument) for argument in node.arguments]
        if node.function == "if":
            condition, then, otherwise = (expression.row for expression in expressions)
            return *then, *self.word("if"), *condition, _SEMICOLON, *self.word("else")[1:], *otherwise
        if node.function == "not":
            return *self.word("not")[1:], *_bracket(expressions[0]).row
        row: Row = ()
        for previous, part, expression in zip((None, *node.arguments), node.arguments, expressions, strict=False):
            if node.function == "and" and isinstance(part, Compare) and _continues_range(previous, part):
                row += expression.row[len(self.expression(part.left).row) :]
                continue
            if previous is not None:
                row += self.word(node.function)
            is_mixed = isinstance(part, Call) and part.function not in (node.function, "not")
            row += _bracket(expression).row if is_mixed else expression.row
        return row

    def binary(self, left: Composed, node: Binary) -> Composed:
        if node.operator == "^":
            return _power(left, replace(self, fits=on_one_line).expression(node.right).row)
        right = self.expression(node.right)
        if node.operator == "*":
            return _product(left, right)
        if node.operator == "/":
            return self.quotient(left, right)
        return _sum(left, node.operator, right)

    def quotient(self, top: Composed, bottom: Composed) -> Composed:
        fraction = Fraction(top.row, bottom.row)
        if self.fits(fraction):
            return Composed((fraction,), Rank.FACTOR, Edge.FRACTION, Edge.FRACTION)
        # After a unit, a slash would seem to be part of that unit.
        rank = Rank.FACTOR if top.last is Edge.UNCLEAR else Rank.PRODUCT
        return _join(_operand(top, rank, leading=True), _SLASH, _operand(bottom, Rank.FACTOR), Rank.SLASH)

    def call(self, function: str, arguments: list[Composed]) -> Composed:
        row = tuple(item for argument in arguments for item in (_COMMA, *argument.row))[1:]
        if function in ("sqrt", "cbrt"):
            root = Root(row, 2 if function == "sqrt" else 3)
            if self.fits(root):
                # After a number, the small 3 of a cube root would read as that number's exponent.
                return Composed((root,), Rank.FACTOR, Edge.LETTER if root.degree == 2 else Edge.UNCLEAR, Edge.LETTER)
            return _power(_bracket(arguments[0]), (MathText("1"), _SLASH, MathText(str(root.degree))))
        if function in _FENCES:
            return Composed((Fence(row, _FENCES[function]),), Rank.ATOM, Edge.UNCLEAR, Edge.UNCLEAR)
        if len(arguments) > 1 and any(map(_has_decimal_comma, row)):  # min(1,5, 2) would be unreadable
            row = tuple(_SEMICOLON if item == _COMMA else item for item in row)
        name = _FUNCTIONS.get(function, MathText(function))
        return Composed((name, Fence(row, "()")), Rank.FACTOR, Edge.LETTER, Edge.BRACKET)


def _continues_range(previous: Node | None, following: Compare) -> bool:
    """`a ≤ x` and `x ≤ b` are written `a ≤ x ≤ b`."""
    if not isinstance(previous, Compare) or previous.right != following.left:
        return False
    return previous.operator[0] == following.operator[0] and following.operator[0] in "<>"


def _has_decimal_comma(item: Item) -> bool:
    match item:
        case MathText(text):
            return "," in text[1:]
        case Sign():
            return False
        case Scripts(base, _, sup):
            return any(map(_has_decimal_comma, (base, *sup)))
        case Fraction(numerator, denominator):
            return any(map(_has_decimal_comma, numerator + denominator))
    return any(map(_has_decimal_comma, item.row))
