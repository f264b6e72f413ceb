"""The units that a logger writes: in a header's cell, or in a row of their own."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from reportgen.calc.unit_names import parse_unit
from reportgen.calc.unit_spellings import DOUBTFUL
from reportgen.calc.units import Unit
from reportgen.errors import Refusal

LOAD_NAME = re.compile(
    r"force|load|torque|moment|stress|value|fuerza|carga|par|momento|esfuerzo|tensi[oó]n|valor", re.I
)
# What a sensor gives before it is calibrated.
SIGNAL = re.compile(r"[mµμu]?v(?:/v|dc)?|(?:mil?li)?volt(?:io)?s?|ma|counts?|cuentas|bits?|digits?|lsb|adc|raw", re.I)
# The first cell of a row that gives each channel's unit.
UNITS_LABEL = re.compile(
    r"(?:y_|v|vertical |eng(?:ineering|\.)? )?units?(?:_label)?:?|(?:unidad(?:es)?|einheit(?:en)?|unités?|単位|单位):?",
    re.I,
)
_UNIT = re.compile(
    r"(?:(?:da|[kmgµμu])?(?:n|pa|v|s|m|g|w)|(?:kg|lb|t)[fs]?|kp|ton(?:ne|elada)?s?|[kp]si|kips?|bar|in|ft|cm"
    r"|(?:kilo)?newtons?|se[cg]|min|h|rpm|[µμu][εe]|(?:[µμu]|micro ?)strains?|%|‰|[°º]c)",
    re.IGNORECASE,
)
_UNITS = re.compile(rf"{_UNIT.pattern}(?:[-·⋅*./ ]?{_UNIT.pattern})?(?:\^?2|²)?", re.IGNORECASE)
_BRACKETED = re.compile(r"(.*)[\[({<]([^\[\](){}<>]*)[\])}>]")
# Without brackets, only what cannot be part of a name: `Load_min` and `Gauge_N` have no unit.
_SUFFIXED = re.compile(
    r"(.+?)(?: in | en | ?/ ?|[_ ])((?:[kK]|da|M)N(?:[·*.-]?m)?|kn|N[·*.-]?m{1,2}|N/mm[2²]|[kMG]Pa|mpa|[kp]si|lbf?|kgf"
    r"|kips?|mm|[µμum]m/m|[µμ]ε|(?:[µμu]|micro)strain|mV(?:/V)?|%|N)"
)
_QUANTITY = re.compile(r"(?:^|\s)[\d.,]+ +\S+$")  # `Load cell 50 kN` names a capacity
_NO_UNIT = re.compile(r"[-–—_=]*|1|n/?a|none|unitless", re.I)
_OTHER_COLUMNS_UNITS = ("TS", "RN", "Sequence", "hh:mm:ss")  # of a timestamp and of a row's number
_WIDE_SIGNS = re.compile("[\uff01-\uff5e\u3380-\u33df]")
_CYRILLIC_UNIT = re.compile(r"[кМГ]?(?:Н|Па)(?:[·*. ]?м{1,2})?|кгс?|тс|мкм(?:/м)?|мм|м?[сВ]")
_LATIN = {"мкм": "µm", "кгс": "kgf", "тс": "tf", "Па": "Pa"} | dict(zip("кМГНмгсВ", "kMGNmgsV", strict=True))


def is_unit(cell: str) -> bool:
    """Whether the cell is one of the units that loggers write, which cannot be taken for a column's name."""
    cell = _in_latin(cell)
    return bool(_UNITS.fullmatch(cell) or SIGNAL.fullmatch(cell))


@lru_cache(maxsize=1024)
def known_unit(text: str) -> Unit | None:
    """The unit, if formulas know it. The letter of `Force [F]` or `Load [L]` is likelier a symbol or a side."""
    if len(text) > 40 or (text in DOUBTFUL and text != "t"):
        return None
    try:
        return parse_unit(text)
    except Refusal:
        return None


def are_same_unit(first: str, second: str) -> bool:
    one, other = known_unit(first), known_unit(second)
    if one and other:
        return one.dimension == other.dimension and abs(one.factor / other.factor - 1) < 1e-9
    return first.casefold() == second.casefold()


def name_and_unit(cell: str) -> tuple[str, str | None]:
    """`Force [kN]`, `Force (kN)`, `Force, kN` and `Force_kN` are a name and a unit; `Force (left)` is a name."""
    cell = _without_wide_signs(cell)
    if match := _BRACKETED.fullmatch(cell):
        name = match[1].strip()
        inside = match[2].strip()
        if inside.casefold() == "min" and LOAD_NAME.search(name):  # a minimum, not minutes
            return cell, None
        if cell.endswith("]") or not name or _may_be_unit(inside):
            return name, _unit_or_none(inside)
    name, comma, unit = cell.rpartition(",")
    if comma and is_unit(unit.strip()):
        return name.strip(), _unit_or_none(unit.strip())
    match = None if is_unit(cell) or _QUANTITY.search(cell) else _SUFFIXED.fullmatch(cell)
    if match and (match[2] != "N" or LOAD_NAME.search(match[1])):
        return match[1].strip(), match[2]
    return cell, None


def count_units(cells: list[str]) -> int:
    """How many cells are a name with a unit."""
    return sum(1 for cell in cells if name_and_unit(cell)[1])


def unit_in_cell(cell: str) -> str | None:
    """What a cell of a units row says."""
    name, unit = name_and_unit(cell)
    return unit if not name or (unit and cell.endswith(("]", ")"))) else _unit_or_none(_without_wide_signs(cell))


def is_units_row(cells: list[str]) -> bool:
    """Whether most cells are units, so that the row is one of units wherever it stands."""
    filled = [cell for cell in cells if not _NO_UNIT.fullmatch(cell)]
    units = [cell for cell in filled if _is_unit_cell(cell)]
    if not units or cells[0] == "t" or all(len(cell) == 1 and cell not in "sNV%" for cell in units):
        return False  # lone letters are names too: `t;N`, `F;M`
    return bool(UNITS_LABEL.fullmatch(cells[0])) or 2 * len(units) > len(filled)


def is_units_under_header(cells: list[str], index: int) -> bool:
    """Just under the header, less evidence will do."""
    if index >= len(cells):
        return is_units_row(cells)
    cell = cells[index]
    if (len(cell) == 1 and cell not in "NV%" and cells[0] != "s") or (index > 0 and cells[0] == "t"):
        return False
    is_marked = is_unit(cell) or (bool(cell) and not name_and_unit(cell)[0])
    return is_marked or cells[0].casefold() in ("s", "ms", "sec", "seg", "[s]", "(s)") or is_units_row(cells)


def _is_unit_cell(cell: str) -> bool:
    return cell in _OTHER_COLUMNS_UNITS or _may_be_unit(_without_wide_signs(cell)) or not name_and_unit(cell)[0]


def _may_be_unit(text: str) -> bool:
    return is_unit(text) or (len(text) > 1 and not text[0].isdigit() and known_unit(text) is not None)


def _unit_or_none(unit: str) -> str | None:
    return None if _NO_UNIT.fullmatch(unit) else _in_latin(unit)


def _without_wide_signs(text: str) -> str:
    """Chinese and Japanese keyboards have wide brackets and letters, and one sign for `mm`."""
    return _WIDE_SIGNS.sub(lambda sign: unicodedata.normalize("NFKC", sign[0]), text).replace("・", "·")


def _in_latin(unit: str) -> str:
    if _CYRILLIC_UNIT.fullmatch(unit):
        return re.sub("|".join(_LATIN), lambda letters: _LATIN[letters[0]], unit)
    return unit
