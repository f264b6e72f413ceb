"""One column of a record as numbers. Every sample is read, or the file is refused at its line."""

from __future__ import annotations

import csv
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress, repeat
from typing import TYPE_CHECKING

from reportgen.case import csv_remarks
from reportgen.case.csv_breaks import CsvBody, find_body
from reportgen.case.csv_cells import BLANK, ONE_COLUMN, SPACES, Column, DecimalMark, is_number, is_word, split
from reportgen.case.csv_header import StatedUnit
from reportgen.case.csv_layout import CsvLayout, find_layout
from reportgen.case.csv_quotes import join_quoted_lines
from reportgen.case.csv_rows import DataShape
from reportgen.case.encoding import UNREADABLE, decode_record
from reportgen.case.workbook import Worksheet, is_workbook, read_sheet
from reportgen.errors import Place, Refusal
from reportgen.messages import Message

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

MAX_SAMPLES = 20_000_000
_BLOCK = 1 << 17  # characters read at a time, so that the cells of a long file are never all in memory

_STARTS_WITH_WORD = re.compile(r'\n"?[^\W\d]')
_MARK: dict[DecimalMark, str] = {"point": ".", "comma": ","}
_OTHER: dict[DecimalMark, DecimalMark] = {"point": "comma", "comma": "point"}
# A cell whose mark cannot separate thousands, as that of `1,500` can.
_SURE_DECIMAL = {
    decimal: re.compile(rf"^(?![+-]?[1-9]\d{{0,2}}[{mark}]\d{{3}}$)[+-]?\d*[{mark}]\d+(?:[eE][+-]?\d+)?$", re.M)
    for decimal, mark in _MARK.items()
}
_GROUPED = {
    decimal: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:[{_MARK[_OTHER[decimal]]} \xa0\u202f]\d{{3}})+(?:[{mark}]\d*)?")
    for decimal, mark in _MARK.items()
}


@dataclass(frozen=True)
class Samples:
    values: NDArray[np.float64]
    header: str | None  # without its unit
    unit: str | None  # as the file writes it
    unit_in_doubt: StatedUnit | None = None  # if its row could not be matched with the columns for sure
    notes: tuple[Message, ...] = ()  # what was left out
    doubts: tuple[Message, ...] = ()  # where a sample may have been lost or misread


@dataclass(frozen=True)
class _Block:
    """The column's cells in a segment of the file, one to a line."""

    cells: str
    line: int
    span: slice
    labelled_line: int | None  # the first row that starts with a word


def read_samples(
    content: bytes, name: str, column: Column, decimal: DecimalMark | None, sheet: str | int | None = None
) -> Samples:
    worksheet = None
    separator = None
    odd_lines: list[int] = []  # read as samples, though they may be notes
    if is_workbook(content):
        worksheet = read_sheet(content, name, sheet, decimal)
        text = worksheet.text
        separator = "\t" if "\t" in text else ONE_COLUMN
    elif sheet is not None:
        raise Refusal("workbook.not_one", Place(name))
    else:
        text, odd_lines = join_quoted_lines(decode_record(content, name, column if isinstance(column, str) else None))
    text = text.replace("\u2212", "-")
    layout = find_layout(text, name, column, decimal, separator)
    body = find_body(text, layout, name)
    blocks = list(_blocks(text, body, layout.shape, name))
    values = _values(blocks, text, layout, name, decimal)

    units = layout.units + (_format_units(worksheet, layout, name) if worksheet else [])
    first_cell = layout.rows[0].cells[0]
    if first_cell and not is_word(first_cell):  # then a later row that starts with a word may be a note
        odd_lines += [block.labelled_line for block in blocks if block.labelled_line]
    return Samples(
        values,
        header=layout.header if UNREADABLE not in (layout.header or "") else None,
        unit=units[0].text if units else None,
        unit_in_doubt=units[0] if units and not units[0].is_sure else None,
        notes=tuple(csv_remarks.notes(layout, body, worksheet.name if worksheet else None)),
        doubts=tuple(csv_remarks.doubts(text, layout, body, units, sorted(odd_lines))),
    )


def _format_units(worksheet: Worksheet, layout: CsvLayout, name: str) -> list[StatedUnit]:
    units = worksheet.format_units.get(layout.shape.index, set())
    if len(units - {""}) > 1 or {"%", ""} <= units:
        raise Refusal("workbook.mixed_formats", Place(name, layout.rows[0].line), units=sorted(units - {""}))
    return [StatedUnit(unit, layout.rows[0].line) for unit in units if unit]


def _values(
    blocks: list[_Block], text: str, layout: CsvLayout, name: str, decimal: DecimalMark | None
) -> NDArray[np.float64]:
    import numpy as np

    mark = decimal or _decimal_mark(blocks, text, layout, name)
    parts = []
    for block in blocks:
        values = _plain_numbers(block.cells, mark)
        if values is None:
            _refuse_other_header(block, text, layout, name)
            values = np.array(
                [_number(cell, mark, bool(decimal), place) for cell, place in _cells_with_places(block, text, name)]
            )
        parts.append(values)
    if sum(map(len, parts)) < 2:
        raise Refusal("csv.too_few", Place(name, layout.rows[0].line))
    return np.concatenate(parts)


def _refuse_other_header(block: _Block, text: str, layout: CsvLayout, name: str) -> None:
    """A header that is not the first one again may stand over other channels, or other units."""
    if layout.header_row is None or layout.shape.is_one_column or layout.shape.is_labelled:
        return
    for number, line in enumerate(text[block.span].split("\n"), block.line):
        cells = split(line, layout.shape.separator) if layout.header_row.first_filled in line else []
        if layout.header_row.first_filled in cells and not any(map(is_number, cells)):
            raise Refusal("csv.header_changes", Place(name, number), text=" ".join(line.split())[:60])


def _blocks(text: str, body: CsvBody, shape: DataShape, name: str) -> Iterator[_Block]:
    total = 0
    for segment in body.segments:
        start = segment.start
        line = segment.line
        while start < segment.end:
            end = text.find("\n", start + _BLOCK, segment.end) + 1 or segment.end
            part = text[start:end]
            labelled_line = None
            cells = _regular_column(part, shape)
            if cells is None:
                cells = _any_column(part, shape, Place(name, line))
                if word := _STARTS_WITH_WORD.search("\n" + part):
                    labelled_line = line + part.count("\n", 0, word.start())
            if cells is not None:
                count = cells.count("\n") + 1
                if total + count > MAX_SAMPLES:
                    place = Place(name, _filled_lines(part.split("\n"), line)[MAX_SAMPLES - total])
                    raise Refusal("csv.too_many", place, limit=MAX_SAMPLES)
                total += count
                yield _Block(cells, line, slice(start, end), labelled_line)
            start = end
            line += part.count("\n")


def _regular_column(part: str, shape: DataShape) -> str | None:
    """The column of a logger's usual output, cut out as bytes: no padding, blank lines or odd rows."""
    import numpy as np

    if not shape.separator.isascii() or shape.separator == SPACES:
        return None
    codes = np.frombuffer((part.removesuffix("\n") + "\n").encode(), np.uint8)
    separator = ord(shape.separator or "\n")
    if '"' in part:
        if not _has_plain_quotes(codes, separator):
            return None
        codes = codes[codes != ord('"')]
    ends = np.flatnonzero((codes == ord("\n")) | (codes == separator))
    row_ends = np.flatnonzero(codes[ends] == ord("\n"))
    if (np.diff(row_ends, prepend=-1) != shape.width).any():
        return None
    if not shape.is_labelled and (codes[np.r_[0, ends[row_ends[:-1]] + 1]] >= ord("A")).any():
        return None
    first = np.r_[0, ends[:-1] + 1][shape.index :: shape.width]
    after = ends[shape.index :: shape.width]
    valid = (codes[first] > ord(" ")) & (codes[first] <= ord("9"))
    if not (valid & (codes[after - 1] >= ord("0")) & (codes[after - 1] <= ord("9"))).all():
        return None
    if shape.width > 1:
        chosen = np.arange(len(ends)) % shape.width == shape.index
        codes = codes[np.repeat(chosen, np.diff(ends, prepend=-1))]
    column: str = codes.tobytes().decode()
    return column.replace(shape.separator or "\n", "\n")[:-1]


def _has_plain_quotes(codes: NDArray[np.uint8], separator: int) -> bool:
    """Whether every pair of quotes holds one whole cell, with no separator in it."""
    import numpy as np

    marks = np.flatnonzero((codes == ord('"')) | (codes == ord("\n")) | (codes == separator))
    quotes = np.flatnonzero(codes[marks] == ord('"'))
    opening, closing = quotes[::2], quotes[1::2]
    if len(opening) != len(closing) or (closing != opening + 1).any():
        return False
    outside = np.r_[codes[marks[opening] - 1], codes[marks[closing] + 1]]
    return bool(((outside == ord("\n")) | (outside == separator)).all())


def _any_column(part: str, shape: DataShape, start: Place) -> str | None:
    """The column of any segment of the file, or None if all its lines are blank."""
    lines = part.split("\n")
    # Stripping white space alone is much quicker, and enough where there is no comma or semicolon.
    stripped = map(str.strip, lines, repeat(BLANK)) if "," in part or ";" in part else map(str.strip, lines)
    filled = list(compress(lines, stripped))
    if not filled:
        return None
    cells = _regular_cells(filled, shape) or [
        _cell(words, shape, Place(start.file, number))
        for words, number in zip(filled, _filled_lines(lines, start.line), strict=True)
    ]
    is_stripped = shape.separator == SPACES and '"' not in part
    return "\n".join(cells if is_stripped else map(str.strip, cells))


def _filled_lines(lines: list[str], first: int) -> list[int]:
    return [number for number, words in enumerate(lines, first) if words.strip(BLANK)]


def _cells_with_places(block: _Block, text: str, name: str) -> Iterator[tuple[str, Place]]:
    lines = _filled_lines(text[block.span].split("\n"), block.line)
    return ((cell, Place(name, line)) for cell, line in zip(block.cells.split("\n"), lines, strict=True))


def _regular_cells(lines: list[str], shape: DataShape) -> list[str] | None:
    """The column, quickly, if every line has the right number of cells."""
    separator = shape.separator
    joined = separator.join(lines)
    quoted = '"' in joined
    if separator == ONE_COLUMN:
        return [line.strip().strip('"') for line in lines] if quoted else lines
    if separator != SPACES and not quoted:
        regular = set(map(str.count, lines, repeat(separator))) == {shape.width - 1}
        return joined.split(separator)[shape.index :: shape.width] if regular else None
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True) if quoted else map(str.split, lines)
    try:
        cells = [row[shape.index] for row in reader if len(row) == shape.width]
    except csv.Error:
        return None
    return cells if len(cells) == len(lines) else None


def _cell(line: str, shape: DataShape, place: Place) -> str:
    cells = split(line, shape.separator)
    if shape.fits(cells):
        return cells[shape.index]
    if not any(map(is_number, cells)):
        raise Refusal("csv.not_a_number", place, text=line.strip()[:60])
    raise Refusal("csv.row_width", place, found=len(cells), width=shape.width)


def _decimal_mark(blocks: list[_Block], text: str, layout: CsvLayout, name: str) -> DecimalMark:
    """The mark that the column proves or, failing that, the other columns."""
    neighbours = "\n".join(cell for row in layout.rows for cell in row.cells)
    for cells in (*(block.cells for block in blocks), neighbours):
        matches = {decimal: _SURE_DECIMAL[decimal].search(cells) for decimal in _MARK if _MARK[decimal] in cells}
        positions = {decimal: match.start() for decimal, match in matches.items() if match}
        if positions:
            return min(positions, key=positions.__getitem__)
    # Loggers often write three decimals after a point. Beside semicolons or whole numbers, it may separate thousands.
    points = sum(block.cells.count(".") for block in blocks)
    has_point_in_each = points == sum(block.cells.count("\n") + 1 for block in blocks) and layout.shape.separator != ";"
    marks = "," if has_point_in_each or layout.shape.separator == "," else ",."
    doubtful = re.compile(rf"[+-]?\d{{1,3}}[{marks}]\d{{3}}")
    for block in blocks:
        if any(mark in block.cells for mark in marks):
            for cell, place in _cells_with_places(block, text, name):
                if doubtful.fullmatch(cell):
                    raise Refusal("csv.thousands", place, text=cell)
    return "point"


def _plain_numbers(cells: str, decimal: DecimalMark) -> NDArray[np.float64] | None:
    """The numbers, quickly, if none needs a closer look. `float` alone would also take `nan` and `1_0`."""
    import numpy as np

    codes = cells.encode()
    if codes.translate(None, b"0123456789+-eE\n" + _MARK[decimal].encode()):
        return None
    numbers = codes.replace(b",", b".").split(b"\n")
    try:
        values = np.fromiter(map(float, numbers), np.float64, len(numbers))
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def _number(cell: str, decimal: DecimalMark, declared: bool, place: Place) -> float:
    if not cell:
        raise Refusal("csv.gap", place)
    other = _MARK[_OTHER[decimal]]
    if (declared or _MARK[decimal] in cell) and _GROUPED[decimal].fullmatch(cell):  # `1.234,5` has one reading
        cell = "".join(cell.replace(other, "").split())
    elif any(grouped.fullmatch(cell) for grouped in _GROUPED.values()) and not declared and not _is_plain(cell, other):
        raise Refusal("csv.thousands", place, text=cell[:60])
    if is_number(cell) and other in cell:
        raise Refusal("csv.other_mark", place, text=cell[:60], mark=_MARK[decimal])
    value = float(cell.replace(",", ".")) if _is_plain(cell, other) else math.nan
    if not math.isfinite(value):
        raise Refusal("csv.not_a_number", place, text=cell[:60])
    return value


def _is_plain(cell: str, other_mark: str) -> bool:
    return is_number(cell) and other_mark not in cell and cell.count(".") + cell.count(",") < 2
