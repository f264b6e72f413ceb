"""What a caller hands to the typesetter: symbols, formatted numbers, and trees whose leaves are those."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from reportgen.calc.tree import Node

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu "
    "nu xi omicron pi rho sigma tau upsilon phi chi psi omega"
)
_SMALL_GREEK = dict(zip(_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK = _SMALL_GREEK | {name.capitalize(): letter.upper() for name, letter in _SMALL_GREEK.items()}
SUPERSCRIPT = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")

# A letter with its subscript run on: d1, Kt, ka, Fmax, Mxy, and the strengths and factors Sut, Sse, Kfm.
_RUN_ON = re.compile(r"[^\W\d](\d+|[a-z]\d*|max|min)|[A-Z][b-df-hj-np-tv-z]{2}|[SK](?!um|et|ey)[a-z]{2}")


@dataclass(frozen=True, slots=True)
class Symbol:
    base: str
    sub: str = ""

    @classmethod
    def from_name(cls, name: str) -> Symbol:
        """`sigma_a_bending` is σ with "a,bending" below it. `Se_prime` is S′e, and `sqrt_a` is √a."""
        *owners, own = name.split(".")
        own, primes = re.subn("['′’´]", "", own)
        head, *parts = [part for part in own.split("_") if part] or [own]
        radical = head == "sqrt" and bool(parts)
        if radical:
            head = parts.pop(0)
        elif head == "sn" and parts:  # the constants of the S-N line go by their own letters
            head = parts[0]
            parts = ["SN", *parts[1:]]
        stem = head.rstrip("0123456789")
        if head == "Delta" and parts and parts[0] in _SMALL_GREEK:  # the range of a stress
            head = "Δ" + GREEK[parts.pop(0)]
        elif stem in GREEK:
            parts.insert(0, head.removeprefix(stem))
            head = GREEK[stem]
        elif _RUN_ON.fullmatch(head):
            parts.insert(0, head[1:])
            head = head[0]
        base = ("√" if radical else "") + head + "′" * (primes + parts.count("prime"))
        subscripts = [_subscript(part) for part in parts if part not in ("", "prime")]
        return cls(base, ",".join(subscripts + owners))


def _subscript(part: str) -> str:
    if re.fullmatch(r"1e\d+", part):
        return "10" + part[2:].translate(SUPERSCRIPT)
    return GREEK.get(part, part)


@dataclass(frozen=True, slots=True)
class Amount:
    """A number that is already formatted: `digits` × 10^`exponent` `unit`. Any of the three may be absent."""

    digits: str
    exponent: int | None = None
    unit: str = ""
    link: str = ""  # the id of an element in the same document


@dataclass(frozen=True, slots=True)
class Side:
    """One side of an equation. `atom` says how to print each Number, Measure, BareUnit and Name."""

    node: Node
    atom: Callable[[Node], Symbol | Amount]
    language: str = "en"  # of the words in a condition


AnySide: TypeAlias = Side | Symbol | Amount
