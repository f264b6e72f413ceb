"""Rounds a value for display, and writes a quantity as plain text."""

import math
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from typing import Literal

from reportgen.calc.units import SUPERSCRIPTS, Dimension, Unit, display_unit
from reportgen.messages import template

MINUS = "\u2212"
THIN_SPACE = "\u202f"
SafeSide = Literal["above", "below"]  # of a limit: the side to which it may be rounded
_MOST_DIGITS = 12


@dataclass(frozen=True, slots=True)
class Numeral:
    """`digits × 10^exponent`. With no digits it is a bare power of ten."""

    digits: str
    exponent: int | None = None

    def __str__(self) -> str:
        if self.exponent is None:
            return self.digits
        power = "10" + str(self.exponent).translate(SUPERSCRIPTS)
        return f"{self.digits}×{power}" if self.digits else power


@dataclass(frozen=True, slots=True)
class Quantity:
    """A value in base units, to be written once the language and the system of units are known."""

    value: float
    dimension: Dimension
    unit: Unit | None = None
    safe_side: SafeSide | None = None


def numeral(
    value: float, significant: int = 4, decimal: str = "point", *, trim: bool = False, safe_side: SafeSide | None = None
) -> Numeral:
    """Trailing zeros stay where they say that the value was rounded: 35, but 1.690 for 1.69004."""
    sign = MINUS if value < 0 else ""
    if not math.isfinite(value):
        return Numeral("?" if math.isnan(value) else sign + "∞")
    if value == 0:
        return Numeral("0")
    # Noise from converting units is dropped first; then halves round up, as they do on a calculator.
    exact = Decimal(f"{abs(value):.{max(12, significant)}g}")
    rounded = Context(prec=significant, rounding=ROUND_HALF_UP).plus(exact)
    if safe_side and abs(rounded - exact) > exact * Decimal("1e-9"):  # a solved 32 mm may come out as 32.0000000003
        outward = (safe_side == "above") == (value > 0)
        rounded = Context(prec=significant, rounding=ROUND_UP if outward else ROUND_DOWN).plus(exact)
    if exact.adjusted() < 6 and exact == exact.to_integral_value():
        rounded = exact  # a whole number, such as a count, keeps its digits
    exponent = None if -3 <= rounded.adjusted() < 6 else rounded.adjusted()
    shown = rounded.scaleb(-(exponent or 0))
    places = max(0, significant - 1 - shown.adjusted())
    grouping = "," if shown >= 10_000 else ""
    whole, _, decimals = f"{shown:{grouping}.{places}f}".partition(".")
    if trim or rounded == exact:
        decimals = decimals.rstrip("0")
    digits = sign + whole.replace(",", THIN_SPACE)
    if decimals:
        digits += ("," if decimal == "comma" else ".") + decimals
    return Numeral("" if digits == "1" and exponent is not None else digits, exponent)


def distinguishing_digits(value: float, other: float, digits: int) -> int:
    """Enough digits that a factor of 0.99996 does not print as the 1 that it fails to reach."""
    while digits < _MOST_DIGITS and value != other:
        if numeral(value, digits, trim=True) != numeral(other, digits, trim=True):
            break
        digits += 1
    return digits


def quantity_text(
    quantity: Quantity, system: str = "SI", language: str = "en", decimal: str | None = None, significant: int = 4
) -> str:
    """The decimal sign is the language's own unless `decimal` is given."""
    unit = quantity.unit or display_unit(quantity.dimension, system, quantity.value)
    decimal = decimal or template("unit.decimal", language)
    number = str(numeral(unit.from_base(quantity.value), significant, decimal, safe_side=quantity.safe_side))
    symbol = unit.spelled(language, singular=number == "1")
    return number + symbol if symbol in ("", "°") else f"{number} {symbol}"
