"""Text to formula tree, by recursive descent. Nothing here is ever run as Python."""

import difflib
import math
import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from reportgen.calc.literals import VULGAR, Literals
from reportgen.calc.number_parsing import Notation
from reportgen.calc.tree import (
    ROUNDINGS,
    BareUnit,
    Binary,
    Call,
    Compare,
    ConditionNode,
    Measure,
    Name,
    Negate,
    Node,
    Number,
    Pi,
    map_leaves,
)
from reportgen.calc.typography import plain_signs
from reportgen.calc.unit_names import parse_unit, read_factor
from reportgen.calc.unit_spellings import look_up, unknown_unit
from reportgen.errors import Refusal

MAX_TOKENS = 400
MAX_NESTING = 50

_RESERVED = ("sqrt", "cbrt", "abs", "min", "max", "exp", "ln", "log10", "sin", "cos", "tan", "asin", "acos", "atan")
_UNRESERVED = ("if", "atan2", "hypot", *ROUNDINGS)  # these may also name a parameter
FUNCTIONS = (*_RESERVED, *_UNRESERVED)
# Of those that may take several arguments: the least number, the greatest, and the message for any other.
_ARGUMENTS = {
    "if": (3, 3, "formula.if_arguments"),
    "atan2": (2, 2, "formula.atan2_arguments"),
    "hypot": (2, MAX_TOKENS, "formula.hypot_arguments"),
    **dict.fromkeys(ROUNDINGS, (1, 2, "formula.rounding_arguments")),
    **dict.fromkeys(("min", "max"), (2, MAX_TOKENS, "formula.two_arguments")),
}
# Units that may stand with no number. No single letter is among them: those are names.
BARE_UNITS = frozenset({
    "Pa", "kPa", "MPa", "GPa", "psi", "ksi", "kpsi", "mm", "cm", "meter", "inch", "in", "ft", "newton", "daN", "kN",
    "kgf", "lbf", "kip", "kg", "watt", "kW", "hp", "CV", "degC", "degF", "kelvin", "delta_degC", "delta_degF", "year",
    "month", "day", "hour", "minute", "second", "rpm", "Hz", "rad", "deg",
})  # fmt: skip

_CONSTANTS: dict[str, Node] = {"pi": Pi(), "π": Pi(), "inf": Number(math.inf), "∞": Number(math.inf)}
_SPANISH = {"sen": "sin", "tg": "tan", "raiz": "sqrt", "raíz": "sqrt", "arcsen": "asin", "arctg": "atan", "si": "if"}
_CLOSERS = {"(": ")", "[": "]"}
_NAME = re.compile(r"[^\W\d][\w']*(?:\.\w+)*|∞")
_NUMBER_START = re.compile(rf"\.?[0-9]|[{VULGAR}]")
_DIAMETER = re.compile(rf"[Øø⌀∅] ?(?=\.?[0-9]|[{VULGAR}])")
_COMPARISON = re.compile(r"<=|>=|==|=<|=>|!=|<>|[<>=≠]")
_OPERATORS = {"=": "==", "=<": "<=", "=>": ">=", "<>": "!=", "≠": "!="}
_BRACKET_OR_COMPARISON = re.compile(r"(?P<choice>\b(?i:if|si) ?\()|(?P<open>[(\[])|(?P<close>[)\]])|[<>=≠]")
_X_TIMES = re.compile(r"(?<=[0-9])[xX] ?(?=[0-9])|(?<= )[xX](?: (?=[\w(])|(?=[0-9]))")
_FEET_AND_INCHES = re.compile(
    r"([0-9]{1,9}) ?(?:'|ft|feet|foot|pies?)[ -]+([0-9][0-9./ -]{0,9}?) ?(?:\"|''|in|pulg)\w*"
)
_PLAIN = Notation()


class _Parser:
    def __init__(self, text: str, notation: Notation, count: bool = False) -> None:
        self.text = text
        self.names = notation.names
        self.literals = Literals(text, notation, count)
        self.position = 0
        self.tokens = 0
        self.depth = 0
        self.in_arguments = False  # inside a function whose arguments are separated by commas
        self.operand_start = 0  # where the latest operand began

    def peek(self) -> str:
        """The next sign, or "" at the end."""
        if self.text.startswith(" ", self.position):
            self.position += 1
        return self.text[self.position : self.position + 1]

    def peek_word(self) -> str:
        """The name that comes next, or ""."""
        self.peek()
        found = _NAME.match(self.text, self.position)
        return found[0] if found else ""

    def excerpt(self) -> str:
        return self.text[self.position : self.position + 20]

    def descend(self) -> None:
        if self.depth > MAX_NESTING:
            raise Refusal("formula.too_deep", limit=MAX_NESTING)
        self.depth += 1

    def advance(self, end: int | None = None) -> None:
        self.position = self.position + 1 if end is None else end
        self.tokens += 1
        if self.tokens > MAX_TOKENS:
            raise Refusal("formula.too_long", limit=MAX_TOKENS)

    def takes_word(self, word: str) -> bool:
        if self.peek_word().lower() != word:
            return False
        self.advance(self.position + len(word))
        return True

    def condition(self) -> ConditionNode:
        return self.parts_joined_by("or", lambda: self.parts_joined_by("and", self.negation))

    def parts_joined_by(self, word: str, read_part: Callable[[], ConditionNode]) -> ConditionNode:
        parts = [read_part()]
        while self.takes_word(word):
            parts.append(read_part())
        return _joined(word, parts)

    def negation(self) -> ConditionNode:
        self.descend()
        node: ConditionNode
        if not self.not_is_a_name() and self.takes_word("not"):
            node = Call("not", (self.negation(),))
        elif self.peek() in _CLOSERS and _compares(self.text, self.position + 1):
            closer = _CLOSERS[self.peek()]
            self.advance()
            node = self.condition()
            self.expect(closer)
        else:
            node = self.comparison()
        self.depth -= 1
        return node

    def not_is_a_name(self) -> bool:
        """A parameter may be called `not`. It is meant unless an operand follows."""
        word = self.peek_word()
        return word in self.names and not re.match(r" ?[\w(]", self.text[self.position + len(word) :])

    def comparison(self) -> ConditionNode:
        """One comparison, or a range such as `low <= x <= high`."""
        left = self.sum()
        links: list[Compare] = []
        while self.peek() and (sign := _COMPARISON.match(self.text, self.position)):
            self.advance(sign.end())
            right = self.sum()
            links.append(Compare(_OPERATORS.get(sign[0], sign[0]), left, right))
            left = right
        if not links:
            if self.peek() not in ("", ",", ";", ")") and not (self.takes_word("and") or self.takes_word("or")):
                self.expect("")
            raise Refusal("formula.no_comparison")
        operators = {link.operator for link in links}
        if len(links) > 1 and not (operators <= {"<", "<="} or operators <= {">", ">="}):
            raise Refusal("formula.range")
        return _joined("and", links)

    def sum(self) -> Node:
        node = self.product()
        while (operator := self.peek()) in ("+", "-"):
            self.advance()
            node = Binary(operator, node, self.product())
        return node

    def product(self) -> Node:
        node = self.signed()
        while (sign := self.peek()) in ("*", "·", "×", "/") or self.x_is_times():
            self.advance()
            operator = "/" if sign == "/" else "*"
            node = Binary(operator, node, self.signed(operator))
        return node

    def x_is_times(self) -> bool:
        return bool(_X_TIMES.match(self.text, self.position)) and self.peek_word() not in self.names

    def signed(self, after: str = "") -> Node:
        """An operand with its sign and its exponent. `after` is the operator before it."""
        self.descend()
        if (sign := self.peek()) in ("+", "-"):
            self.advance()
            bracketed = self.peek() in _CLOSERS
            node = self.signed(after)
            if sign == "-":
                node = Negate(node) if bracketed else _negative(node)
        else:
            start = self.position
            node = self.operand(after)
            if self.peek() == "^":
                self.advance()
                node = Binary("^", node, self.signed("^"))
            self.operand_start = start
        self.depth -= 1
        return node

    def operand(self, after: str) -> Node:
        sign = self.peek()
        diameter = _DIAMETER.match(self.text, self.position)
        if diameter and self.peek_word() not in self.names:
            self.position = diameter.end()
        start = self.position
        node: Node
        if _NUMBER_START.match(self.text, start):
            if after == "^" and sign not in VULGAR:
                node, end = self.literals.exponent(start, self.in_arguments)
            else:
                node, end = self.literals.quantity(start, self.in_arguments, divisor=after == "/")
            self.advance(end)
            return node
        if sign in _CLOSERS:
            (node,) = self.bracket("")
        elif sign in ("√", "∛"):
            self.advance()
            if self.peek() in ("√", "∛"):
                raise self.unexpected()
            node = Call("sqrt" if sign == "√" else "cbrt", (self.operand("^"),))
        elif sign == "°" and (scale := read_factor(self.text, start)):
            self.advance(scale.end)
            return BareUnit(parse_unit(self.text[start : scale.end]))
        else:
            node = self.word()
            if not isinstance(node, Call | Pi):
                return node
        if after != "^" and (found := self.literals.unit(start, self.position)):
            self.advance(found[1])
            return Binary("*", node, BareUnit(found[0]))
        return node

    def word(self) -> Node:
        word = self.peek_word()
        if word != "∞" and not re.sub("[.']", "_", word).isidentifier():
            raise self.unexpected()
        name = self.as_declared(word)
        self.advance(self.position + len(word))
        if name in _CONSTANTS:
            return _CONSTANTS[name]
        has_bracket = self.text[self.position : self.position + 2].lstrip().startswith("(")
        if has_bracket and (name not in self.names or name in _UNRESERVED):
            return self.call(name)
        if name == "min":
            return BareUnit(parse_unit(name))
        if name in _RESERVED:
            raise Refusal("formula.needs_brackets", function=name)
        return Name(name)

    def as_declared(self, name: str) -> str:
        """A prime may be typed as ′ in one place and as an apostrophe in another."""
        if "'" not in name or name in self.names:
            return name
        return min((other for other in self.names if _plain_primes(other) == name), default=name)

    def call(self, name: str) -> Node:
        function = _SPANISH.get(name.lower(), name.lower())
        if function == "log":
            raise Refusal("formula.log")
        if function not in FUNCTIONS:
            if near := difflib.get_close_matches(function, FUNCTIONS, n=1, cutoff=0.7):
                raise Refusal("formula.function_near", name=name[:40], near=near[0])
            raise Refusal("formula.function", name=name[:40], functions=list(FUNCTIONS))
        arguments = self.bracket(function)
        least, most, key = _ARGUMENTS.get(function, (1, 1, "formula.one_argument"))
        if not least <= len(arguments) <= most:
            raise Refusal(key, function=function)
        return Call(function, arguments)

    def bracket(self, function: str) -> tuple[Node, ...]:
        closer = _CLOSERS[self.peek()]
        self.advance()
        separator = ";" if self.has_semicolon() else ","
        outer = self.in_arguments
        self.in_arguments = separator == "," and function in _ARGUMENTS
        items = [self.condition() if function == "if" else self.sum()]
        while function and self.peek() == separator:
            self.advance()
            items.append(self.sum())
        self.expect(closer)
        self.in_arguments = outer
        return tuple(items)

    def has_semicolon(self) -> bool:
        """Whether one separates the arguments of the bracket just opened."""
        depth = 0
        for sign in self.text[self.position : self.text.rfind(";") + 1]:
            if depth == 0 and sign in ";)]":
                return sign == ";"
            if sign in "([":
                depth += 1
            elif sign in ")]":
                depth -= 1
        return False

    def expect(self, closer: str) -> None:
        """An operand has ended, so anything but `closer` ("" for the end) is a fault."""
        sign = self.peek()
        if sign == closer:
            self.position += 1
            return
        if not sign:
            raise Refusal("formula.unclosed", closer=closer)
        before = self.text[self.operand_start : self.position].strip()[-40:]
        if feet := _FEET_AND_INCHES.match(self.text, self.operand_start):
            raise Refusal("formula.add_inches", text=feet[0][:40], feet=feet[1], inches=feet[2])
        word = self.peek_word()
        if word in ("and", "or") and word not in self.names:
            raise Refusal("formula.comparison")
        if word and before[-1:].isdigit() and _NUMBER_START.match(before) and is_name(word):
            self.refuse_unknown_unit(before, word[:40])
        if word or sign in "([√" or _NUMBER_START.match(self.text, self.position):
            raise Refusal("formula.operator", left=before, right=word[:40] or self.excerpt())
        raise self.unexpected()

    def refuse_unknown_unit(self, number: str, word: str) -> None:
        if word in self.names or look_up(word):
            return
        refusal = unknown_unit(word)
        if refusal.message.key == "unit.two_readings":
            raise refusal
        raise Refusal("formula.not_a_unit", cause=refusal.message, number=number, name=word)

    def unexpected(self) -> Refusal:
        sign = self.peek()
        if not sign:
            return Refusal("formula.unfinished" if self.text else "formula.empty")
        if sign == "±":
            return Refusal("formula.swing")
        if _COMPARISON.match(self.text, self.position):
            return Refusal("formula.comparison")
        return Refusal("formula.unexpected", text=self.excerpt())


def _joined(word: str, parts: Sequence[ConditionNode]) -> ConditionNode:
    return parts[0] if len(parts) == 1 else Call(word, tuple(parts))


def _compares(text: str, start: int) -> bool:
    """Whether a comparison stands between `start` and the end of its bracket, other than in an `if`."""
    opened: list[str] = []
    for found in _BRACKET_OR_COMPARISON.finditer(text, start):
        if found.lastgroup == "close":
            if not opened:
                return False
            opened.pop()
        elif found.lastgroup:
            opened.append(found.lastgroup)
        elif "choice" not in opened:
            return True
    return False


def _negative(node: Node) -> Node:
    match node:
        case Number(value):
            return Number(0.0 - value)
        case Measure(magnitude, unit):
            return Measure(0.0 - magnitude, unit)
    return Negate(node)


@lru_cache(maxsize=2048)
def parse(text: str, notation: Notation = _PLAIN, *, count: bool = False) -> Node:
    """`count`: the value counts cycles, so `200.000` may well be two hundred thousand."""
    parser = _Parser(plain_signs(text), notation, count)
    node = parser.sum()
    parser.expect("")
    return node


@lru_cache(maxsize=256)
def parse_condition(text: str, notation: Notation = _PLAIN) -> ConditionNode:
    parser = _Parser(plain_signs(text), notation)
    node = parser.condition()
    parser.expect("")
    return node


def parse_any(text: str, notation: Notation = _PLAIN) -> Node:
    """A condition if the text compares something, and otherwise a formula."""
    return parse_condition(text, notation) if _compares(plain_signs(text), 0) else parse(text, notation)


def parse_swing(text: str, notation: Notation = _PLAIN) -> tuple[Node | None, Node] | None:
    """The mean and the amplitude of `200 ± 50 N·m`, `(200 ± 50) N·m`, `200 N·m ± 25 %` or `±200 N·m`."""
    plain = plain_signs(text)
    if "±" not in plain:
        return None
    if shared := re.fullmatch(r"\(([^()±]*)±([^()±]*)\)(.+)", plain):
        plain = f"{shared[1]}±{shared[2]} {shared[3]}"
        if not isinstance(parse(f"{shared[2]} {shared[3]}", notation), Measure):
            raise Refusal("formula.swing")
    before, _, after = plain.partition("±")
    if before.count("(") != before.count(")"):
        raise Refusal("formula.swing")
    amplitude = parse(after, notation)
    if not before.strip():
        return None, amplitude
    mean = parse(before, notation)
    if isinstance(amplitude, Measure) and amplitude.unit.symbol == "%":
        return mean, Binary("*", amplitude, Call("abs", (mean,)))
    if isinstance(mean, Number) and isinstance(amplitude, Measure):
        return Measure(mean.value, amplitude.unit), amplitude
    if isinstance(mean, Measure) and isinstance(amplitude, Number):
        return mean, Measure(amplitude.value, mean.unit)
    return mean, amplitude


def _plain_primes(name: str) -> str:
    return re.sub("[′’´]", "'", name)


def is_name(text: str) -> bool:
    """Whether a parameter may be so named."""
    text = _plain_primes(text)
    if not text.replace("'", "_").isidentifier() or not _NAME.fullmatch(text):
        return False
    return plain_signs(text[:100]) == text and text not in _RESERVED and text not in _CONSTANTS


def resolve_units(node: Node, is_step: Callable[[str], bool]) -> Node:
    """Turns the `MPa` of `Sut / MPa` into a unit, unless a step has that name."""

    def resolve(leaf: Node) -> Node:
        if isinstance(leaf, Name) and leaf.name in BARE_UNITS and not is_step(leaf.name):
            return BareUnit(parse_unit(leaf.name))
        return leaf

    return map_leaves(node, resolve)
