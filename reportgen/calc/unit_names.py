"""Reads a unit as people write it, alone or after a number, and decides where it ends."""

import re
from dataclasses import dataclass
from functools import lru_cache

from reportgen.calc.typography import plain_signs
from reportgen.calc.unit_spellings import (
    COUNTS,
    DOUBTFUL,
    EXACT,
    FORCES,
    LENGTHS,
    MASSES,
    TIMES,
    is_specialised,
    look_up,
    unknown_unit,
)
from reportgen.calc.units import DIFFERENCE_UNITS, MAX_EXPONENT, Atoms, Unit, unit_of
from reportgen.errors import Refusal

_MAX_FACTORS = 8
_WORD = re.compile(
    r"""(?P<scale>(?i:(?:°|deg(?:rees?)?|grados?)\ ?(?:(?P<C>c|celsius|cent[ií]grados?)|f|fahrenheit)))(?!\w)
      | (?i:r\.p\.m\.?|(?:kg|lb|kilogram\w*|pounds?|libras?|tonne|toneladas?)[ -](?:force|fuerza|mass|masa))(?!\w)
      | (?i:c\.v\.?|h\.p\.?)(?!\w)
      | (?i:por\ ciento|per\ cent)(?!\w) | Δ°[CF] | °K | [°%"] | '' | [^\W\d]\w*""",
    re.VERBOSE,
)
_ROOT = re.compile(r"√(\()?|sqrt(\()")
_EXPONENT = re.compile(
    r" ?\^ ?(?:([-+]?(?:0,[0-9]+|[0-9]+(?:\.[0-9]+)?))|\(([-+]?[0-9]+(?:[.,][0-9]+)?)(?:/([1-9][0-9]{0,5}))?\))"
)
_INVERSE = re.compile(r"-1(?= ?(?:$|[)\]]))")
_SQUARE = re.compile(r" (?:(cuadrad[oa]s?|squared)|c[uú]bic[oa]s?|cubed)(?!\w)")
_SEPARATOR = re.compile(r" (?:per|por) |\.?-|\.? ?[*·×/] ?|\.? |\.|(?=√)")
_ABBREVIATION = re.compile(r"\.(?!\w)")


@dataclass(frozen=True, slots=True)
class UnitWord:
    """One word of a unit, with its exponent."""

    word: str
    atoms: Atoms
    end: int


@lru_cache(maxsize=256)
def parse_unit(text: str) -> Unit:
    """A text that can only be a unit, such as the `unit` of a `[[calc]]`."""
    plain = plain_signs(text)
    if plain[:1] + plain[-1:] in ("[]", "()"):
        plain = plain[1:-1].strip()
    if plain in ("", "1", "-"):
        return unit_of(())
    inverse = re.match(r"1? ?/ ?", plain)
    end = inverse.end() if inverse else 0
    if found := scan_unit(plain, end, None, inverse=bool(inverse)):
        unit, end = found
        if end == len(plain):
            return unit
    word = _WORD.search(plain, end)
    if word and not look_up(word[0]):
        raise unknown_unit(word[0])
    raise Refusal("unit.unknown", word=text[:40])


def scan_unit(text: str, start: int, names: frozenset[str] | None, *, inverse: bool = False) -> tuple[Unit, int] | None:
    """The unit at `start` and where it ends. `names` are a formula's own; None where no name can occur."""
    first = _denominator(text, start, names) if inverse else None
    found = _product(text, first or read_factor(text, start), names, inverse=inverse)
    return found and (_unit(found[0]), found[1])


def _product(
    text: str, last: UnitWord | None, names: frozenset[str] | None, *, inverse: bool = False, nested: bool = False
) -> tuple[Atoms, int] | None:
    if last is None:
        return None
    atoms = _raised(last.atoms, -1) if inverse else last.atoms
    while len(atoms) < _MAX_FACTORS and (separator := _SEPARATOR.match(text, last.end)):
        divides = "/" in separator[0] or separator[0] in (" per ", " por ")
        bracket = _denominator(text, separator.end(), names) if divides and not nested else None
        factor = bracket or read_factor(text, separator.end())
        if factor is None or not _continues_unit(last, separator[0], factor, names):
            break
        atoms += _raised(factor.atoms, -1) if divides else factor.atoms
        last = factor
    full_stop = _ABBREVIATION.match(text, last.end)
    return atoms, full_stop.end() if full_stop else last.end


def _denominator(text: str, start: int, names: frozenset[str] | None) -> UnitWord | None:
    """The bracket of `W/(m·K)`, if it holds nothing but units."""
    if not text.startswith("(", start):
        return None
    inside = text[start + 1 :].partition(")")[0]
    if names is not None and (" " in inside or names.intersection(re.findall(r"\w+", inside))):
        return None
    first = read_factor(text, start + 1)
    if first is None or (names is not None and first.word in DOUBTFUL):
        return None
    found = _product(text, first, names, nested=True)
    return UnitWord("", found[0], found[1] + 1) if found and text.startswith(")", found[1]) else None


def read_factor(text: str, start: int) -> UnitWord | None:
    root = _ROOT.match(text, start)
    match = _WORD.match(text, root.end() if root else start)
    if not match:
        return None
    word = match[0]
    end = match.end()
    if match["scale"]:
        word = "°C" if match["C"] else "°F"
    atoms = look_up(re.sub(r"[ .-]", "", word).replace("μ", "µ"))
    if atoms is None or text.startswith("(", end):
        return None
    dotted = text.startswith(".", end) and _WORD.match(text, end + 1)
    if dotted and not look_up(dotted[0]):
        return None  # the step of a section whose name happens to be a unit
    power = 1.0
    if root:
        power = 0.5
        if root.lastindex:  # it opened a bracket
            if not text.startswith(")", end):
                return None
            end += 1
    if raised := _EXPONENT.match(text, end):
        power *= float((raised[1] or raised[2]).replace(",", ".")) / int(raised[3] or 1)
        end = raised.end()
    elif square := _SQUARE.match(text, end):
        power = 2 if square[1] else 3
        end = square.end()
    elif atoms[0][0] in TIMES and _INVERSE.match(text, end):
        power = -1
        end += 2
    if abs(power) > MAX_EXPONENT:
        raise Refusal("unit.exponent", limit=MAX_EXPONENT)
    kept = 0 if atoms[0][0] in COUNTS else len(atoms) - 1  # Nm² is N·m², but rpm² squares the whole
    return UnitWord(word, atoms[:kept] + _raised(atoms[kept:], power), end)


def _raised(atoms: Atoms, power: float) -> Atoms:
    return tuple((name, exponent * power) for name, exponent in atoms)


def _continues_unit(left: UnitWord, separator: str, right: UnitWord, names: frozenset[str] | None) -> bool:
    """Whether `right` goes on with the unit, rather than being a name that the quantity is multiplied by."""
    before = left.atoms[-1][0]
    after = right.atoms[0][0]
    loads = FORCES | {"kilogram", "tonne"}
    is_moment = (before in loads and after in LENGTHS) or (before in LENGTHS and after in loads)
    if separator == " por ":  # "por" means both times and per
        return after in TIMES or abs(right.atoms[0][1]) == 2
    if separator.endswith("-") and not is_moment:
        return False
    if names is None or separator == " per ":
        return True
    if right.word in names and is_specialised(right.atoms, right.word):
        return False
    operator = separator.strip(". ")
    if operator and " " in separator:
        return right.word not in names and _is_familiar_pair(before, operator, right, is_moment)
    if right.word in names and operator:
        raise Refusal("formula.unit_or_name", name=right.word, unit=left.word, operator=operator)
    if right.word in names and (right.word in DOUBTFUL or right.word not in EXACT):
        return False
    if right.word in DOUBTFUL:
        if after == "volt":
            return before == "millivolt"
        return after == "day" and operator == "/" and before in COUNTS | TIMES
    return True


def _is_familiar_pair(before: str, operator: str, right: UnitWord, is_moment: bool) -> bool:
    """After a spaced operator a word may be a step, so only the familiar pairs are units."""
    after = right.atoms[0][0]
    word = right.word
    if operator != "/":
        return is_moment and (word == "m" or (len(word) > 1 and word in EXACT))
    if after in LENGTHS:
        return before in FORCES | MASSES
    if after in TIMES and word not in ("h", "d"):
        return before in COUNTS | TIMES | LENGTHS
    return word == "h" and (before in COUNTS or before == "kilometer")


def _unit(atoms: Atoms) -> Unit:
    if atoms[0][0] == "kilogram" and atoms[1:] in ((("centimeter", -2),), (("millimeter", -2),)):
        atoms = (("force_kilogram", atoms[0][1]), *atoms[1:])  # always a stress, never a mass per area
    if len(atoms) > 1 or atoms[0][1] != 1:  # in 1/°C or W/(m·°C), a degree is a difference
        atoms = tuple((DIFFERENCE_UNITS.get(name, name), power) for name, power in atoms)
    if sum(abs(power) for _, power in atoms) > MAX_EXPONENT:
        raise Refusal("unit.exponent", limit=MAX_EXPONENT)
    return unit_of(atoms)
