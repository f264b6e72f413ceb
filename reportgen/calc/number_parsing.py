"""Reads the digits of a number, whichever signs mark its decimals and its thousands."""

import re
from dataclasses import dataclass
from typing import Literal

from reportgen.errors import Refusal


@dataclass(frozen=True, slots=True)
class Notation:
    """What the rest of the case says about how to read a formula."""

    names: frozenset[str] = frozenset()  # its parameters and calcs
    decimal: Literal["point", "comma"] | None = None
    commas: bool = False  # it has decimal commas elsewhere


DIGITS = r"[0-9]+(?:[.,'][0-9]+)*(?:\.(?![\w.])|\.(?=[eE][-+]?[0-9]))?|\.[0-9]+"
SPACED_DIGITS = r"[1-9][0-9]{0,2}(?: [0-9]{3})+(?![0-9])(?:[.,'][0-9]+)?"

_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}([.,'])[0-9]{3}")  # decimals or thousands
_DECIMAL = re.compile(r"([0-9 ]*)(?:([.,'])([0-9]*))?")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([.,'])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)([.,'])([0-9]+))?")
_NUMBERS = re.compile(rf"(?<![\w.])(?:{DIGITS})")


def split_digits(digits: str) -> tuple[str, str, str] | None:
    """The whole part, the decimal sign and the decimals; None if no convention fits. A single sign is decimal."""
    if match := _DECIMAL.fullmatch(digits):
        return match[1].replace(" ", ""), match[2] or "", match[3] or ""
    match = _GROUPED.fullmatch(digits)
    if not match or (match[2] == "'" and len(match[4] or "") == 3):  # in Mexico, 1'000,000 is a million
        return None
    return match[1].replace(match[2], ""), match[3] or "", match[4] or ""


def read_digits(digits: str, notation: Notation, *, count: bool = False) -> str:
    """The number as Python writes it. In a `count` of cycles, 1.200 is as likely to mean 1200 as 1.2."""
    parts = split_digits(digits)
    if parts is None:
        raise Refusal("formula.bad_number", number=digits[:40])
    whole, sign, decimals = parts
    number = f"{whole or 0}.{decimals or 0}"
    if not _AMBIGUOUS.fullmatch(digits):
        return number
    if notation.decimal and sign != "'":
        declared_sign = "," if notation.decimal == "comma" else "."
        return number if sign == declared_sign else whole + decimals
    if sign == "." and not count and not notation.commas:
        return number
    # A fourth decimal, or fewer than three, cannot be a group of thousands.
    fraction = decimals.rstrip("0") if decimals.endswith("0") else decimals + "0"
    small = f"{whole}{sign}{fraction}" if fraction else whole
    key = "formula.apostrophe" if sign == "'" else "formula.thousands"
    raise Refusal(key, number=digits, small=small, large=whole + decimals)


def has_decimal_comma(text: str) -> bool:
    """Whether some number in the text can only be read with a decimal comma (or the Spanish apostrophe)."""
    for match in _NUMBERS.finditer(text):
        parts = split_digits(match[0])
        if parts and parts[1] in (",", "'") and not _AMBIGUOUS.fullmatch(match[0]):
            return True
    return False
