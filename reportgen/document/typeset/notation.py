"""Mathematical notation with every bracket and sign decided, and nothing yet measured."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeAlias

from reportgen.document.typeset.atoms import Amount, Symbol


class OperatorRole(Enum):
    RELATION = auto()
    COMMA = auto()
    SUM = auto()
    PRODUCT = auto()  # with no text, a product by juxtaposition
    SLASH = auto()
    TIMES_TEN = auto()


@dataclass(frozen=True, slots=True)
class MathText:
    text: str
    italic: bool = False


@dataclass(frozen=True, slots=True)
class Sign:
    text: str
    role: OperatorRole


@dataclass(frozen=True, slots=True)
class Scripts:
    base: Item
    sub: Row = ()
    sup: Row = ()


@dataclass(frozen=True, slots=True)
class Atom:
    """A symbol or an amount: never broken, and linked as a whole."""

    row: Row
    link: str = ""


@dataclass(frozen=True, slots=True)
class Fraction:
    numerator: Row
    denominator: Row


@dataclass(frozen=True, slots=True)
class Root:
    row: Row
    degree: int = 2


@dataclass(frozen=True, slots=True)
class Fence:
    row: Row
    pair: str  # "()", "[]", "||", "⌊⌋" or "⌈⌉"


Item: TypeAlias = MathText | Sign | Scripts | Atom | Fraction | Root | Fence
Row: TypeAlias = tuple[Item, ...]


def is_sign(item: Item, *roles: OperatorRole) -> bool:
    return isinstance(item, Sign) and item.role in roles


def has_relation(rows: Iterable[Row]) -> bool:
    return any(is_sign(item, OperatorRole.RELATION) for row in rows for item in row)


def without_scripts(item: Item) -> Item:
    return item.base if isinstance(item, Scripts) else item


def tidy(text: str) -> str:
    """The text as one line, with single spaces: SVG drops the others, and the letters after them would be misplaced."""
    visible = "".join(" " if unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") else letter for letter in text)
    return re.sub(" +", " ", unicodedata.normalize("NFC", visible)).strip(" ")


def _name(text: str) -> MathText:
    """A single letter is a variable, in italics. Words, digits and Greek capitals are upright."""
    return MathText(text, italic=len(text) == 1 and text.isalpha() and not "Α" <= text <= "Ω")


def symbol_atom(symbol: Symbol, power: Row = ()) -> Atom:
    base = tidy(symbol.base)
    radical = len(base) > 1 and base.startswith("√")
    if radical:
        base = base[1:]
    stem = base.rstrip("′″'")
    primes = base[len(stem) :].replace("'", "′")
    parts = [item for part in tidy(symbol.sub).split(",") for item in (MathText(","), _name(part))][1:]
    sub = tuple(part for part in parts if part.text)
    sup = (MathText(primes), *power) if primes else power
    # Δσ is two letters, not a word.
    letters = Atom((MathText("Δ"), _name(stem[1]))) if len(stem) == 2 and stem[0] == "Δ" else _name(stem)
    item = Scripts(letters, sub, sup) if sub or sup else letters
    return Atom((Root((item,)) if radical else item,))


def amount_atom(amount: Amount) -> Atom:
    digits = tidy(amount.digits).replace("-", "−")
    unit = tidy(amount.unit)
    row: list[Item] = [MathText(digits)] if digits else []
    if amount.exponent is not None:
        if digits.strip("−"):
            row.append(Sign("×", OperatorRole.TIMES_TEN))
        row.append(Scripts(MathText("10"), sup=(MathText(str(amount.exponent).replace("-", "−")),)))
    if row and unit and unit != "°":
        row.append(MathText(" "))
    for index, part in enumerate(re.split(r"√([^\W\d]+)", unit)):  # every second part stands under a root
        row += [Root((MathText(part),))] if index % 2 else _with_raised_powers(part)
    return Atom(tuple(row), amount.link)


def _with_raised_powers(unit: str) -> list[Item]:
    """Unicode has no raised digits for the powers of `kg^(1/3)` and `mm^1.5`."""
    items: list[Item] = []
    start = 0
    for match in re.finditer(r"\^(?:\((\d+/\d+)\)|([\d.]+))", unit):
        items.append(Scripts(MathText(unit[start : match.start()]), sup=(MathText(match[1] or match[2]),)))
        start = match.end()
    if unit[start:]:
        items.append(MathText(unit[start:]))
    return items
