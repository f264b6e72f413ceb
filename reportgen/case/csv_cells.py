"""The cells of a logger's or a spreadsheet's file: their separator, and what kind of thing each holds."""

from __future__ import annotations

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import Literal

from reportgen.case.csv_units import LOAD_NAME, is_unit, name_and_unit

DecimalMark = Literal["point", "comma"]
Column = str | int | None

SPACES = " "  # as a separator: any run of white space
ONE_COLUMN = ""
# A spreadsheet writes an empty row as its separators.
BLANK = ",;" + "".join(filter(str.isspace, map(chr, range(0x3001))))

NUMBER = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+|\d{1,3}(?:[.,]\d{3})+(?:[.,]\d+)?)(?:[eE][+-]?\d+)?", re.ASCII)
_DECIMAL_COMMA = re.compile(r"[+-]?(?:\d+|\d{1,3}(?:\.\d{3})+),\d+(?:[eE][+-]?\d+)?")
_TIMESTAMP = re.compile(r"\d+:\d\d|\d+([-/.])\w+\1\d+(?:$|[ T_])")
_DIGITS_FIRST = re.compile(r"[-+–—<>~='\ufffd]*\s*[.,]?\d")
_ERROR_MARK = re.compile(
    r"[-+]?(?:nan|inf(?:inity|inito)?)|n[./]?[ad]\.?|s/d|null|nil|none|nulo|missing|invalid[oa]?|bad|x+|o\.?l\.?|ovf|ovr"
    r"|err(?:or)?\b.*|over(?: ?(?:flow|load|range))?|under ?(?:flow|range)|out of range|fuera de rango|sobrecarga"
    r"|no data|sin datos?|fa(?:il(?:ed)?|ult|ll[oa])|#[¡¿]?[\w/]+[!?]|#n/[ad]|[-–—?*]{1,4}|#{3,12}",
    re.IGNORECASE,
)


def split(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
    if separator == ONE_COLUMN:
        return [line.strip().strip('"').strip()]
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:  # a cell too long to be a number or a name
        cells = [line]
    return [cell.strip() for cell in cells]


def is_number(cell: str) -> bool:
    return NUMBER.fullmatch(cell) is not None


def is_value(cell: str) -> bool:
    """A number, or what stands where one should: a mistyped number or an instrument's mark for a failed reading."""
    return is_error_mark(cell) or (bool(_DIGITS_FIRST.match(cell)) and not is_timestamp(cell)) or is_number(cell)


def is_error_mark(cell: str) -> bool:
    return _ERROR_MARK.fullmatch(cell) is not None


def is_timestamp(cell: str) -> bool:
    return _TIMESTAMP.match(cell) is not None


def is_word(cell: str) -> bool:
    return bool(cell) and not is_value(cell) and not is_timestamp(cell)


def is_named(cell: str, column: str) -> bool:
    return _plain(column) in (_plain(cell), _plain(name_and_unit(cell)[0]))


def _plain(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def usual_width(lines: Sequence[str], separator: str) -> int:
    """The number of cells in a row of data, or 0 if no line reads as one."""
    votes = _widths(lines, separator)
    return max(votes, key=votes.__getitem__, default=0)


def _widths(lines: Sequence[str], separator: str) -> Counter[int]:
    """Votes of the lines that hold a number. Titles hold numbers too, so a line that starts with a word counts less."""
    votes: Counter[int] = Counter()
    for line in lines:
        if separator not in line or (separator == "\t" and re.search(r"[,;]\t", line)):
            continue
        cells = split(line, separator)
        if (len(cells) > 1 or separator == ONE_COLUMN) and any(map(is_number, cells)):
            votes[len(cells)] += 1 if is_word(cells[0]) else 20
    return votes


def find_separator(lines: Sequence[str], column: Column, decimal: DecimalMark | None) -> str | None:
    """The separator, or None if a comma may as well be a decimal mark."""
    votes = {mark: _widths(lines, mark).total() for mark in ("\t", ";", ONE_COLUMN, ",", SPACES)}
    best = max(votes, key=votes.__getitem__)
    for mark in "\t;":  # never part of a number, so they need no majority
        if 2 * votes[mark] > votes[best]:
            return mark
    if not votes[","]:
        return best
    other = ONE_COLUMN if votes[ONE_COLUMN] >= votes[SPACES] else SPACES  # if commas are decimal marks
    data = [line for line in lines if any(map(is_number, split(line, ",") + split(line, other)))]
    data = [line for line in data if not is_word(split(line, other)[0])] or data
    doubtful = {line for line in data if any(map(_DECIMAL_COMMA.fullmatch, split(line, other)))}
    if not doubtful or 2 * votes[other] < votes[","]:
        return best
    if decimal:
        return other if decimal == "comma" or 2 * votes[","] < votes[other] else ","
    # `1,-5` and `1,2.5` can only be two cells.
    proved = any("," in line and line not in doubtful and all(map(is_number, split(line, ","))) for line in data)
    settled = _by_header(lines[: lines.index(data[0])][-2:], data, other, column)
    return "," if settled is None and proved else settled


def _by_header(above: Sequence[str], data: Sequence[str], other: str, column: Column) -> str | None:
    """Lines such as `1,5` are one number or two; only a header, or the column asked for, can tell."""
    width = usual_width(data, other)
    if isinstance(column, int) and column > width:
        return ","
    if isinstance(column, str):
        for mark in (other, ","):
            if any(is_named(cell, column) for line in above for cell in split(line, mark)):
                return mark
    if above and "," in above[-1]:
        is_header = ", " not in above[-1] and not name_and_unit(above[-1])[1]
        return "," if is_header and len(split(above[-1], ",")) == usual_width(data, ",") else None
    if other == SPACES:
        # Cut at its commas, `0,1 2,5` would leave the cell `1 2`.
        return other if above or all(sum(map(is_number, line.split())) > 1 for line in data) else None
    if not above:
        return None
    # A title may stand over a counter and a whole number, as a header does over decimals.
    first_cells = [split(line, ",")[0] for line in data]
    whole = [float(cell) for cell in first_cells if cell.isdecimal()]
    counts_up = len(whole) == len(data) and whole == sorted(set(whole))
    title, unit = name_and_unit(above[-1].strip())
    return other if not counts_up or unit or is_unit(title) or LOAD_NAME.fullmatch(title) else None
