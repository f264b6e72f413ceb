"""Private. Where a file's samples start, which column holds them, and what its header and units row say."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import islice

from reportgen.case.csv_cells import (
    LOAD_NAME,
    SPACES,
    Column,
    DecimalMark,
    find_separator,
    is_named,
    is_number,
    is_reading,
    is_unit,
    is_word,
    name_and_unit,
    split,
    usual_width,
)
from reportgen.errors import Place, Refusal

HEAD_LINES = 500  # the layout is judged on these; every later line must then keep to it
MAX_LINE = 20_000
BLANK = ",;" + "".join(
    filter(str.isspace, map(chr, range(0x3001)))
)  # a spreadsheet writes an empty row as its separators


@dataclass(frozen=True)
class Row:
    line: int
    offset: int
    text: str
    cells: list[str]


@dataclass(frozen=True)
class Layout:
    separator: str
    width: int
    index: int
    header: str | None
    unit: str | None
    rows: list[Row]  # the first rows of data


def find_layout(text: str, name: str, column: Column, decimal: DecimalMark | None) -> Layout:
    separator, rows = _head(text, name, column, decimal)
    width = usual_width([row.text for row in rows], separator) or max(len(row.cells) for row in rows)
    full = [number for number, row in enumerate(rows) if len(row.cells) == width and any(map(is_number, row.cells))]
    if not full:
        raise Refusal("csv.no_numbers", Place(name, rows[-1].line), lines=HEAD_LINES)
    # A note such as `Rate;100` differs from data in its first cell, unless every row has a label there.
    labelled = all(is_word(rows[number].cells[0]) for number in full)
    start = next(number for number in full if labelled or not is_word(rows[number].cells[0]))
    while start and _is_data(rows[start - 1], width, column):
        start -= 1
    above = [(row, _titles(row, separator, width)) for row in rows[:start]]
    data = rows[start:]
    _refuse_split_numbers(above, data, separator, width, name, column, decimal)

    position: int | None
    if isinstance(column, str):
        position, index = _named_column(above, column, width, Place(name, data[0].line))
    else:
        index = _numbered_column(above, data, column, width, name)
        position = _header_position(above, width, index, labelled)
    header = unit = None
    below = above[position:] if position is not None else []
    if below and (isinstance(column, str) or len(below) > 1 or not _is_units(below[0][1], index)):
        header, unit = name_and_unit(below.pop(0)[1][index])
    if below and _is_units(below[0][1], index):
        cell = below.pop(0)[1][index]
        unit = name_and_unit(cell)[1] or cell.strip("[]()-") or unit
    if below:
        data = [row for row, _ in below] + data  # neither header nor units: the reader refuses it as it does any text
    if not labelled:
        # A total or a maximum under the data must not pass for a sample.
        for row in (data[0], _last_row(text, separator)):
            if len(row.cells) == width and is_word(row.cells[0]) and is_number(row.cells[index]):
                raise Refusal("csv.note_or_sample", Place(name, row.line), text=row.text[:60])
    return Layout(separator, width, index, header or None, unit, data)


def _head(text: str, name: str, column: Column, decimal: DecimalMark | None) -> tuple[str, list[Row]]:
    lines = []
    line, offset = 1, 0
    for match in islice((m for m in re.finditer(r"[^\n]+", text) if m[0].strip(BLANK)), HEAD_LINES):
        line += text.count("\n", offset, match.start())
        offset = match.start()
        if len(match[0]) > MAX_LINE:
            raise Refusal("csv.long_line", Place(name, line), limit=MAX_LINE)
        lines.append((line, offset, match[0]))
    declared = re.match(r'"?sep=([^\w"])', lines[0][2], re.I) if lines else None
    lines = lines[1:] if declared else lines
    if not lines:
        raise Refusal("csv.too_few", Place(name))
    separator = declared[1] if declared else find_separator([words for *_, words in lines], column, decimal)
    if separator is None:
        line, _, words = next((entry for entry in lines if re.search(r"\d,\d", entry[2])), lines[0])
        raise Refusal("csv.one_or_two", Place(name, line), text=words.strip()[:60])
    return separator, [Row(line, offset, words, split(words, separator)) for line, offset, words in lines]


def _last_row(text: str, separator: str) -> Row:
    end = len(text)
    while text[end - 1] in BLANK:
        end -= 1
    offset = text.rfind("\n", 0, end) + 1
    words = text[offset:].partition("\n")[0]
    return Row(text.count("\n", 0, offset) + 1, offset, words, split(words, separator))


def _is_data(row: Row, width: int, column: Column) -> bool:
    """Whether a row just above the first sound one is a sample too, though a faulty one."""
    if isinstance(column, str) and any(is_named(cell, column) for cell in row.cells):
        return False
    if is_word(row.cells[0]):
        return len(row.cells) == width and any(map(is_number, row.cells))
    if row.cells[0] in ("", "-"):  # the corner of a header, or a column without a unit
        return not any(map(is_word, row.cells))
    return True


def _titles(row: Row, separator: str, width: int) -> list[str]:
    """The cells of a row above the data. Where spaces part the columns, a title may hold spaces too."""
    text = row.text.strip().removeprefix("#").strip(" ")
    if separator != SPACES:
        cells = [row.cells[0].removeprefix("#").strip(), *row.cells[1:]]
        return cells[:width] if not any(cells[width:]) else cells
    readings = (split(text, SPACES), re.split(r"\s{2,}", text), re.split(r"\s+(?![\s\[(])", text))
    return next((cells for cells in readings[::-1] if len(cells) == width and '"' not in cells[0]), readings[0])


def _refuse_split_numbers(
    above: list[tuple[Row, list[str]]],
    data: list[Row],
    separator: str,
    width: int,
    name: str,
    column: Column,
    decimal: DecimalMark | None,
) -> None:
    """The separator may also stand inside the numbers: `0,1,2,5` under `t,F`, or `1 500`."""
    place, sample = Place(name, data[0].line), data[0].text.strip()[:60]
    if separator == "," and not any('"' in row.text for row in data):
        short_header = bool(above) and 1 < len(above[-1][1]) < width and not any("." in row.text for row in data)
        if decimal == "comma" or (decimal is None and short_header):
            raise Refusal("csv.commas_twice", place, text=sample)
    grouped = (re.fullmatch(r"\s*[+-]?\d{1,3}(?:\s\d{3})+(?:[.,]\d+)?\s*", row.text) for row in data)
    if separator == SPACES and column in (None, 1) and all(grouped):
        raise Refusal("csv.spaced", place, text=sample)


def _named_column(above: list[tuple[Row, list[str]]], column: str, width: int, place: Place) -> tuple[int, int]:
    for position, (row, cells) in reversed(list(enumerate(above))):
        found = [index for index, cell in enumerate(cells) if is_named(cell, column)]
        if len(found) > 1:
            raise Refusal("csv.repeated_header", Place(place.file, row.line), column=column)
        if found and len(cells) != width:
            raise Refusal("csv.header_width", Place(place.file, row.line), found=len(cells), width=width)
        if found:
            return position, found[0]
    position_of_header = _header_position(above, width, 0, labelled=False)
    if position_of_header is None:
        raise Refusal("csv.no_header", place, column=column)
    row, cells = above[position_of_header]
    raise Refusal("csv.unknown_header", Place(place.file, row.line), column=column, headers=cells[:20])


def _numbered_column(
    above: list[tuple[Row, list[str]]], data: list[Row], column: int | None, width: int, name: str
) -> int:
    place = Place(name, data[0].line)
    if column is not None:
        if not 1 <= column <= width:
            raise Refusal("csv.no_such_column", place, column=column, width=width)
        return column - 1
    full = [row.cells for row in data if len(row.cells) == width]
    numeric = [index for index in range(width) if any(is_reading(cells[index]) for cells in full)]
    if len(numeric) > 1:
        position = _header_position(above, width, numeric[-1], labelled=False)
        titles = [""] * width if position is None else above[position][1]
        choices = [f"{index + 1} ({titles[index]})" if titles[index] else str(index + 1) for index in numeric[:20]]
        raise Refusal("csv.which_column", place, columns=choices)
    return numeric[0]


def _header_position(above: list[tuple[Row, list[str]]], width: int, index: int, labelled: bool) -> int | None:
    """The last row above the data, unless the row before it shows it to be a units row or a failed sample."""
    if not above or len(above[-1][1]) != width:
        return None
    last = len(above) - 1
    if last and len(before := above[last - 1][1]) == width:
        if _is_units(above[last][1], index) and before[index]:
            return last - 1
        title, unit = name_and_unit(before[index])
        if is_unit(unit or title) or (width == 1 and LOAD_NAME.fullmatch(title)) or (labelled and all(before)):
            return last - 1
    return last


def _is_units(cells: list[str], index: int) -> bool:
    if index >= len(cells):
        return False
    marked = [is_unit(cell) or (bool(cell) and not name_and_unit(cell)[0]) for cell in cells]
    # A lone letter beside other names is a name too: `t;N`, `F;M`.
    letters = (len(cells[index]) == 1 and cells[index] not in "NV%") or (index > 0 and cells[0] == "t")
    return not letters and (marked[index] or cells[0].casefold() in ("s", "ms", "sec", "seg", "[s]", "(s)"))
