"""Writes a formula tree as one line of text, in the author's order and with the fewest brackets."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import TypeAlias

from reportgen.calc.arithmetic import HALF, WHOLE
from reportgen.calc.number_parsing import Notation
from reportgen.calc.parser import BARE_UNITS, parse
from reportgen.calc.tree import (
    BareUnit,
    Binary,
    Call,
    Compare,
    Measure,
    Name,
    Negate,
    Node,
    Number,
    calls,
    map_children,
    names_in,
    spelled_out,
    walk,
)
from reportgen.calc.unit_names import parse_unit
from reportgen.calc.units import TEMPERATURE, Unit, python_name, python_product
from reportgen.errors import Refusal

_OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(9)
_LEVELS = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}

_Written: TypeAlias = tuple[str, int]  # the text, and the precedence of its outermost operator

# pint refuses products with °C and °F, so temperatures are exported on the absolute scales.
_ABSOLUTE = {"degC": (273.15, "kelvin"), "degF": (459.67, "degR")}


def to_python(node: Node, rename: Mapping[str, str] | None = None) -> str:
    """A Python expression whose other names are units of pint's default registry."""
    renamed = rename or {}
    taken = {renamed.get(name, name) for name in names_in(node)}

    def unused(*spellings: str) -> str:
        """The first that names no input: beside an input called N, the newton is written out."""
        return next((name for name in spellings if name not in taken), spellings[0])

    def product(unit: Unit) -> str:
        return python_product((unused(python_name(atom), atom, f"{atom}s"), power) for atom, power in unit.atoms)

    def write(node: Node) -> str:
        return _write(node, special, "**")[0]

    def special(node: Node) -> _Written | None:
        match node:
            case Name(name):
                return renamed.get(name, name), _ATOM
            case Number(value):
                return _number(value, "1e999")
            case Measure(magnitude, unit) if unit.dimension == TEMPERATURE:
                zero, scale = _ABSOLUTE[unit.python]
                return f"{magnitude + zero:.15g} * {unused(scale, f'{scale}s')}", _PRODUCT
            case Measure(magnitude, unit):
                digits, level = _number(magnitude, "1e999")
                if not (text := product(unit)):
                    return digits, level
                if text.startswith("1/"):
                    return f"{digits} / {text[2:]}", _PRODUCT
                return f"{digits} * {text}", _PRODUCT
            case BareUnit(unit):
                text = product(unit) or "1"
                return text, _ATOM if text.isidentifier() or text == "1" else _PRODUCT
            case Binary("*" | "/" as operator, left, BareUnit(unit)) if unit.dimension == TEMPERATURE:
                zero, scale = _ABSOLUTE[unit.python]
                inner = write(left)
                scale = unused(scale, f"{scale}s")
                if operator == "*":
                    return f"({inner} + {zero}) * {scale}", _PRODUCT
                return f"({inner} - {zero} * {scale}) / delta_{unit.python}", _PRODUCT
            case Call("if", arguments):
                condition, then, otherwise = map(write, arguments)
                return f"({then} if {condition} else {otherwise})", _ATOM
        return None

    return write(_in_plain_functions(node))


def python_functions(node: Node) -> set[str]:
    """The functions that the formula's Python expression calls, which no input there may be named like."""
    return calls(_in_plain_functions(node))


def _in_plain_functions(node: Node) -> Node:
    """The same formula with `floor` and `ceil` of pure numbers only, and the allowance for noise written in."""
    if isinstance(node, Call) and (longhand := spelled_out(node)):
        return _in_plain_functions(longhand)
    node = map_children(node, _in_plain_functions)
    match node:
        case Call("floor", (count,)):
            return Call("floor", (Binary("+", count, Number(WHOLE)),))
        case Call("ceil", (count,)):
            return Call("ceil", (Binary("-", count, Number(WHOLE)),))
        case Call("round", (count,)):  # Python's own takes a half to the even number
            return Call("floor", (Binary("+", Binary("*", count, Number(1 + HALF)), Number(0.5)),))
    return node


def to_text(node: Node) -> str:
    """The syntax of a case file. Units go in square brackets only if they would otherwise be misread."""
    names = frozenset(names_in(node))
    plain = _case_text(node, names, unit_format=" {}")
    units = _units(node)
    with suppress(Refusal):
        reread = (_units(parse(plain, notation)) for notation in (Notation(), Notation(names)))
        if not units or all(found == units for found in reread):
            return plain
    return _case_text(node, names, unit_format=" [{}]")


def _units(node: Node) -> list[Unit]:
    """The units that are written after a number."""
    return [
        leaf.unit
        for leaf in walk(node)
        if isinstance(leaf, Measure) or (isinstance(leaf, BareUnit) and not _bare_word(leaf.unit, frozenset()))
    ]


def _bare_word(unit: Unit, names: frozenset[str]) -> str | None:
    words = [word for word in (unit.symbol, unit.python) if word in BARE_UNITS and word not in names]
    if words and parse_unit(words[0]) == unit:
        return words[0]
    return unit.symbol if unit.dimension == TEMPERATURE else None


def _case_text(node: Node, names: frozenset[str], unit_format: str) -> str:
    def symbol(unit: Unit) -> str:
        return unit_format.format(unit.symbol) if unit.symbol else ""

    def special(node: Node) -> _Written | None:
        match node:
            case Name(name):
                return name, _ATOM
            case Number(value):
                return _number(value, "inf")
            case Measure(magnitude, unit):
                return _number(magnitude, "inf")[0] + symbol(unit), _SIGN
            case BareUnit(unit):
                return _bare_word(unit, names) or f"(1{symbol(unit)})", _ATOM
        return None

    return _write(node, special, "^")[0]


def _number(value: float, infinity: str) -> _Written:
    size = abs(float(value))
    digits = infinity if math.isinf(size) else repr(size).removesuffix(".0")
    return (f"-{digits}", _SIGN) if value < 0 else (digits, _ATOM)


def _write(node: Node, special: Callable[[Node], _Written | None], power: str) -> _Written:
    """`special` writes the nodes on which the two syntaxes differ, and `power` is the sign for one."""

    def operand(child: Node, least: int = _OR) -> str:
        return _within(_write(child, special, power), least)

    if written := special(node):
        return written
    match node:
        case Negate(inner):
            return "-" + operand(inner, _POWER), _SIGN
        case Call("not", (condition,)):
            return "not " + operand(condition, _NOT), _NOT
        case Call("and" | "or" as word, parts):
            level = _AND if word == "and" else _OR
            return f" {word} ".join(operand(part, level + 1) for part in parts), level
        case Call(function, arguments):
            return f"{function}({', '.join(map(operand, arguments))})", _ATOM
        case Binary(operator, left, right) | Compare(operator, left, right):
            level = _LEVELS.get(operator, _COMPARISON)
            written = _write(right, special, power)
            second, _ = written
            if level == _POWER:
                least = _POWER if " " in second else _SIGN  # `2^30 %` would lose its unit
                return operand(left, _ATOM) + power + _within(written, least), level
            if level != _COMPARISON and second.startswith("-"):
                written = f"({second})", _ATOM
            least = level if operator == "*" and isinstance(right, Measure | BareUnit) else level + 1
            return f"{operand(left, level)} {operator} {_within(written, least)}", level
    return "pi", _ATOM


def _within(written: _Written, least: int) -> str:
    """The text, in brackets if its precedence is below `least`."""
    text, level = written
    return text if level >= least else f"({text})"
