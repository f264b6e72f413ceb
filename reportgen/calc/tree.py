"""The formula tree. It is evaluated, typeset and exported, so those three cannot disagree."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial, reduce
from typing import TypeAlias

from reportgen.calc.units import Unit


@dataclass(frozen=True, slots=True)
class Number:
    value: float


@dataclass(frozen=True, slots=True)
class Measure:
    """A number with its unit, as written: `35 mm`."""

    magnitude: float
    unit: Unit


@dataclass(frozen=True, slots=True)
class BareUnit:
    """A unit standing alone, as in `Sut / MPa`."""

    unit: Unit


@dataclass(frozen=True, slots=True)
class Pi:
    pass


@dataclass(frozen=True, slots=True)
class Name:
    name: str


@dataclass(frozen=True, slots=True)
class Negate:
    operand: Node


@dataclass(frozen=True, slots=True)
class Binary:
    operator: str  # + - * / ^
    left: Node
    right: Node


@dataclass(frozen=True, slots=True)
class Call:
    function: str  # one of `parser.FUNCTIONS`, or of `LOGIC`
    arguments: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Compare:
    """Stands only in a condition: that of a check, of an `if`, or of a choice of formulas."""

    operator: str  # < <= > >= == !=
    left: Node
    right: Node


Node: TypeAlias = Number | Measure | BareUnit | Pi | Name | Negate | Binary | Call | Compare
ConditionNode: TypeAlias = Compare | Call

LOGIC = ("and", "or", "not")  # `a <= x <= b` is an `and` of two comparisons
ROUNDINGS = ("floor", "ceil", "round")


def is_condition(node: Node | None) -> bool:
    return isinstance(node, Compare) or (isinstance(node, Call) and node.function in LOGIC)


def names_in(node: Node) -> tuple[str, ...]:
    """Each name once, in reading order."""
    return tuple(dict.fromkeys(leaf.name for leaf in walk(node) if isinstance(leaf, Name)))


def calls(node: Node) -> set[str]:
    """The names of the functions in it."""
    return {each.function for each in walk(node) if isinstance(each, Call)}


def spelled_out(node: Call) -> Node | None:
    """`hypot`, or a rounding with a step, as a book writes it. None for any other function."""
    if node.function == "hypot":
        squares: list[Node] = [Binary("^", argument, Number(2.0)) for argument in node.arguments]
        return Call("sqrt", (reduce(partial(Binary, "+"), squares),))
    if node.function in ROUNDINGS and len(node.arguments) == 2:
        value, step = node.arguments
        return Binary("*", Call(node.function, (Binary("/", value, step),)), step)
    return None


def walk(node: Node) -> Iterator[Node]:
    """Every node, in reading order."""
    pending = [node]
    while pending:
        current = pending.pop()
        yield current
        if isinstance(current, Binary | Compare):
            pending += (current.right, current.left)
        elif isinstance(current, Negate):
            pending.append(current.operand)
        elif isinstance(current, Call):
            pending += reversed(current.arguments)


def map_leaves(node: Node, change: Callable[[Node], Node]) -> Node:
    if isinstance(node, Binary | Compare | Negate | Call):
        return map_children(node, partial(map_leaves, change=change))
    return change(node)


def map_children(node: Node, change: Callable[[Node], Node]) -> Node:
    match node:
        case Binary(operator, left, right) | Compare(operator, left, right):
            return type(node)(operator, change(left), change(right))
        case Negate(operand):
            return Negate(change(operand))
        case Call(function, arguments):
            return Call(function, tuple(map(change, arguments)))
    return node
