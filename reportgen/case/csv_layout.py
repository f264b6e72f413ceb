"""Where a file's samples start, which column holds them, and what its header and units row say."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from itertools import islice
from typing import NoReturn

from reportgen.case.csv_cells import (
    BLANK,
    SPACES,
    Column,
    DecimalMark,
    find_separator,
    is_named,
    is_number,
    is_value,
    is_word,
    split,
    usual_width,
)
from reportgen.case.csv_header import (
    HeaderRow,
    StatedUnit,
    cut_into_columns,
    find_header,
    find_named,
    find_units_row,
    stated_units,
)
from reportgen.case.csv_rows import CsvRow, DataShape, RowKind
from reportgen.case.csv_units import count_units, is_units_row, name_and_unit
from reportgen.errors import Place, Refusal

HEAD_LINES = 500  # the layout is judged on these; every later line must then keep to it
MAX_LINE = 20_000
_MOST_RESULTS = 20  # rows of a table of results or events above the record


@dataclass(frozen=True)
class CsvLayout:
    shape: DataShape
    header: str | None
    units: list[StatedUnit]  # the surest first
    rows: list[CsvRow]  # the first rows of data
    above: list[CsvRow]
    header_row: CsvRow | None = None
    units_row: CsvRow | None = None
    doubtful: tuple[CsvRow, ...] = ()  # rows above the data that might be samples
    has_extra_names: bool = False  # the header is wider than the data, and the column was found by counting its names


def find_layout(text: str, name: str, column: Column, decimal: DecimalMark | None, separator: str | None) -> CsvLayout:
    separator, rows = _first_rows(text, name, column, decimal, separator)
    top = _record_after_results(rows, column)
    shape, first = _shape(rows, top, separator, name)
    above = [cut_into_columns(row, shape) for row in rows[top:first]]
    _refuse_split_numbers(above, rows[first:], shape, name, column, decimal)

    named = None
    if isinstance(column, str):
        named, index = find_named(above, column, shape, name) or _refuse_unknown_column(
            above, column, shape, rows[first], name
        )
    else:
        index = _numbered_column(above, rows[first:], column, shape, name)
    shape = replace(shape, index=index, least_cells=max(shape.least_cells, index + 1))
    if _has_settings_beside(rows):
        return _oscilloscope_layout(rows, shape)

    # Faulty samples just above the first valid one are samples still.
    known_header_rows = 0 if named is None else named + 1
    while len(above) > known_header_rows and _is_faulty_sample(above, shape):
        above.pop()
    header = find_header(above, shape) if named is None else named
    units = find_units_row(above, header, shape)
    first_further = max((position for position in (header, units) if position is not None), default=len(above)) + 1
    count, doubtful = _further_rows(above, first_further, shape, by_name=named is not None)
    doubtful += [each.row for each in above[:first_further] if _is_failed_sample(each.row, shape)]
    above = above[:count]
    start = top + count
    first_row = rows[start]
    if shape.kind(first_row) in (RowKind.SETTING, RowKind.STATISTIC, RowKind.LABELLED) and is_word(first_row.cells[0]):
        raise Refusal("csv.note_or_sample", Place(name, first_row.line), text=first_row.excerpt)
    if not _are_results(rows[:top]) or named is None:
        doubtful += [row for row in rows[:top] if is_number(row.first_filled) and is_number(shape.cell(row.cells))]

    # The cells of a header that is not aligned count only if the column was found among them by name.
    names = above[header].cells if header is not None and (above[header].is_aligned or named is not None) else []
    return CsvLayout(
        shape,
        header=name_and_unit(shape.cell(names))[0] or None,
        units=stated_units(above, header, units, shape),
        rows=rows[start:],
        above=rows[:start],
        header_row=None if header is None else above[header].row,
        units_row=None if units is None else above[units].row,
        doubtful=tuple(doubtful),
        has_extra_names=len(names) > shape.width,
    )


def _first_rows(
    text: str, name: str, column: Column, decimal: DecimalMark | None, separator: str | None
) -> tuple[str, list[CsvRow]]:
    lines = []
    line = 1
    offset = 0
    filled = (match for match in re.finditer(r"[^\n]+", text) if match[0].strip(BLANK))
    for match in islice(filled, HEAD_LINES):
        line += text.count("\n", offset, match.start())
        offset = match.start()
        if len(match[0]) > MAX_LINE:
            raise Refusal("csv.long_line", Place(name, line), limit=MAX_LINE)
        lines.append((line, offset, match[0]))
    declared = re.match(r'"?sep=([^\w"])', lines[0][2], re.I) if lines else None
    if declared and separator is None:
        separator = declared[1]
        lines = lines[1:]
    if not lines:
        raise Refusal("csv.too_few", Place(name))
    if separator is None:
        separator = find_separator([words for *_, words in lines], column, decimal)
    if separator is None:
        line, _, words = next((entry for entry in lines if re.search(r"\d,\d", entry[2])), lines[0])
        raise Refusal("csv.one_or_two", Place(name, line), text=words.strip()[:60])
    return separator, [CsvRow(line, offset, words, split(words, separator)) for line, offset, words in lines]


def _is_numeric(row: CsvRow) -> bool:
    return not is_word(row.first_filled) and any(map(is_number, row.cells))


def _record_after_results(rows: list[CsvRow], column: Column) -> int:
    """Where the record's own header is, if a table of results or events stands above it; or else 0."""
    first = next((position for position, row in enumerate(rows) if _is_numeric(row)), len(rows))
    for position, row in enumerate(rows[:-1]):
        if isinstance(column, str):
            if is_word(row.first_filled) and any(is_named(cell, column) for cell in row.cells):
                return position if position > first and _is_numeric_below(rows, position) else 0
        elif position > first and is_word(row.first_filled) and not any(map(is_number, row.cells)):
            has_units = is_units_row(rows[position + 1].cells) or count_units(row.cells) > 1
            is_new = all(earlier.cells[0] != row.cells[0] or not row.cells[0] for earlier in rows[:first])
            if has_units and is_new and all(earlier.cells != row.cells for earlier in rows[:first]):
                return position if _are_results(rows[:position]) and _is_numeric_below(rows, position) else 0
    return 0


def _is_numeric_below(rows: list[CsvRow], position: int) -> bool:
    return any(map(_is_numeric, rows[position + 1 :]))


def _are_results(rows: list[CsvRow]) -> bool:
    """Whether the rows with numbers are a short table, numbered from 1 under a header of its own."""
    numeric = [row for row in rows if _is_numeric(row)]
    if not numeric:
        return True
    is_numbered = [row.first_filled for row in numeric] == [str(number + 1) for number in range(len(numeric))]
    return is_numbered and len(numeric) <= _MOST_RESULTS and numeric[0] is not rows[0] and len(numeric[0].cells) > 1


def _shape(rows: list[CsvRow], top: int, separator: str, name: str) -> tuple[DataShape, int]:
    """The shape of the data, with its column still to be chosen, and the position of the first valid row."""
    width = usual_width([row.text for row in rows[top:]], separator) or max(len(row.cells) for row in rows)
    full = [row for row in rows[top:] if len(row.cells) == width and any(map(is_number, row.cells))]
    if not full:
        raise Refusal("csv.no_numbers", Place(name, rows[-1].line), lines=HEAD_LINES)
    # A note such as `Rate;100` differs from data in its first cell, unless every row has a label there.
    is_labelled = all(is_word(row.first_filled) for row in full)
    valid = [row for row in full if is_labelled or not is_word(row.first_filled)]
    numeric = [index for index in range(width) if any(is_number(row.cells[index]) for row in valid)]
    filled = [index for index in range(width) if 2 * sum(bool(row.cells[index]) for row in valid) > len(valid)]
    shape = DataShape(separator, width, numeric[-1], numeric[-1] + 1, is_labelled, is_one_column=len(filled) < 2)
    return shape, rows.index(valid[0])


def _has_settings_beside(rows: list[CsvRow]) -> bool:
    """Tektronix oscilloscopes write their settings in three columns to the left of the first samples."""
    cells = rows[0].cells
    return cells[0] == "Record Length" and len(cells) > 4 and is_number(cells[3]) and is_number(cells[4])


def _oscilloscope_layout(rows: list[CsvRow], shape: DataShape) -> CsvLayout:
    label = "Horizontal Units" if shape.index == 3 else "Vertical Units"
    units = [StatedUnit(row.cells[1], row.line) for row in rows if row.cells[0] == label and any(row.cells[1:2])]
    return CsvLayout(replace(shape, is_labelled=True), None, units, rows, [])


def _is_faulty_sample(above: list[HeaderRow], shape: DataShape) -> bool:
    row = above[-1].row
    kind = shape.kind(row)
    if shape.is_labelled:
        return not is_word(row.first_filled) and kind is RowKind.SAMPLE
    if kind in (RowKind.SETTING, RowKind.STATISTIC):
        return len(above) == 1 and len(row.cells) == shape.width
    if kind is RowKind.DOUBTFUL:
        return len(above) == 1 and is_value(row.first_filled)
    return kind is RowKind.SAMPLE or (kind is RowKind.LABELLED and len(row.cells) == shape.width)


def _is_failed_sample(row: CsvRow, shape: DataShape) -> bool:
    return not shape.is_one_column and is_number(row.cells[0]) and is_value(shape.cell(row.cells))


def _further_rows(above: list[HeaderRow], first: int, shape: DataShape, *, by_name: bool) -> tuple[int, list[CsvRow]]:
    """How many rows stand above the data, and which of those under the header and units might be samples."""
    is_header_sure = by_name or len(above) - first == 1
    doubtful: list[CsvRow] = []
    for position in range(first, len(above)):
        row = above[position].row
        kind = shape.kind(row)
        if is_header_sure and (kind is RowKind.SAMPLE or (kind is RowKind.DOUBTFUL and is_word(row.first_filled))):
            return position, doubtful  # the reader refuses it as it does any faulty sample
        if kind not in (RowKind.TEXT, RowKind.SETTING):
            doubtful.append(row)
    return len(above), doubtful


def _refuse_split_numbers(
    above: list[HeaderRow], data: list[CsvRow], shape: DataShape, name: str, column: Column, decimal: DecimalMark | None
) -> None:
    """The separator may also stand inside the numbers: `0,1,2,5` under `t,F`, or `1 500`."""
    place = Place(name, data[0].line)
    sample = data[0].text.strip()[:60]
    if shape.separator == "," and not any('"' in row.text for row in data):
        longest = max((len(each.cells) for each in above[-2:]), default=0)
        short_header = 1 < longest < shape.least_cells and not any("." in row.text for row in data)
        if decimal == "comma" or (decimal is None and short_header):
            raise Refusal("csv.commas_twice", place, text=sample)
    grouped = (re.fullmatch(r"\s*[+-]?\d{1,3}(?:\s\d{3})+(?:[.,]\d+)?\s*", row.text) for row in data)
    if shape.separator == SPACES and column in (None, 1) and all(grouped):
        raise Refusal("csv.spaced", place, text=sample)


def _refuse_unknown_column(above: list[HeaderRow], column: str, shape: DataShape, first: CsvRow, name: str) -> NoReturn:
    position = find_header(above, shape)
    if position is None:
        raise Refusal("csv.no_header", Place(name, first.line), column=column)
    header = above[position]
    raise Refusal("csv.unknown_header", Place(name, header.row.line), column=column, headers=header.cells[:20])


def _numbered_column(
    above: list[HeaderRow], data: list[CsvRow], column: int | None, shape: DataShape, name: str
) -> int:
    place = Place(name, data[0].line)
    if column is not None:
        if not 1 <= column <= shape.width:
            raise Refusal("csv.no_such_column", place, column=column, width=shape.width)
        return column - 1
    full = [
        row.cells
        for row in data
        if len(row.cells) == shape.width and (shape.is_labelled or not is_word(row.first_filled))
    ]
    numeric = [index for index in range(shape.width) if any(is_value(cells[index]) for cells in full)]
    if len(numeric) > 1:
        position = find_header(above, shape)
        titles = above[position].cells if position is not None and above[position].is_aligned else [""] * shape.width
        choices = [f"{index + 1} ({titles[index]})" if titles[index] else str(index + 1) for index in numeric[:20]]
        raise Refusal("csv.which_column", place, columns=choices)
    return numeric[0]
