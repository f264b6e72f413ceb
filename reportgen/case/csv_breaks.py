"""What a logger writes after the first sample and is no sample: its header again, and closing lines."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from reportgen.case.csv_cells import BLANK, is_number, is_word, split
from reportgen.case.csv_layout import HEAD_LINES, MAX_LINE, CsvLayout
from reportgen.case.csv_rows import CsvRow, DataShape, RowKind
from reportgen.case.csv_units import is_units_row
from reportgen.errors import Place, Refusal

_MOST_FALSE_HEADERS = 1000  # lines that hold a header's name and are no header; a header after them is refused as text


@dataclass(frozen=True)
class SampleLines:
    """Lines of samples that nothing interrupts."""

    start: int
    end: int
    line: int


@dataclass
class CsvBody:
    segments: list[SampleLines] = field(default_factory=list)
    repeats: list[tuple[int, int]] = field(default_factory=list)  # the first and last line of each repeated header
    closing: list[CsvRow] = field(default_factory=list)
    doubtful: list[CsvRow] = field(default_factory=list)  # left out, though they hold a number or stand for one


def find_body(text: str, layout: CsvLayout, name: str) -> CsvBody:
    body = CsvBody()
    labels = {_label(row) for row in layout.above}
    start = layout.rows[0].offset
    line = layout.rows[0].line
    while header := _next_header(text, start, line, layout):
        rows_before = _rows_backwards(text, start, header.offset, header.line, layout)
        before = _trailing_notes(rows_before, layout.shape, labels, body, name)
        after = _rows_under(text, header, layout)
        first = before[0] if before else header
        last = after[-1] if after else header
        _check_units(before, after, layout, name)
        body.segments.append(SampleLines(start, first.offset, line))
        body.repeats.append((first.line, last.line))
        start = min(last.next_offset, len(text))
        line = last.line + 1
    last_rows = _rows_backwards(text, start, len(text), line + text.count("\n", start), layout)
    body.closing = _trailing_notes(last_rows, layout.shape, set(), body, name)
    body.segments.append(SampleLines(start, body.closing[0].offset if body.closing else len(text), line))
    return body


def _label(row: CsvRow) -> str:
    """What stays the same each time that a line of the header is written."""
    return re.sub(r"\d+", "0", row.first_filled) if is_word(row.first_filled) else row.text


def _row_at(text: str, position: int, line: int, layout: CsvLayout) -> CsvRow:
    offset = text.rfind("\n", 0, position) + 1
    end = text.find("\n", position)
    words = text[offset : end if end >= 0 else len(text)]
    return CsvRow(line, offset, words, split(words[:MAX_LINE], layout.shape.separator))


def _next_header(text: str, start: int, line: int, layout: CsvLayout) -> CsvRow | None:
    header = layout.header_row or layout.units_row
    if header is None:
        return None
    names = _names(header)
    longest = max(header.cells, key=len).partition('"')[0]
    position = start
    for _ in range(_MOST_FALSE_HEADERS):
        position = text.find(longest, position)
        if position < 0:
            break
        row = _row_at(text, position, line, layout)
        if _names(row) == names:
            return replace(row, line=line + text.count("\n", start, position))
        position = row.next_offset
    return None


def _names(header: CsvRow) -> str:
    """The cells without their quotes and padding. Files that were joined keep a byte-order mark each."""
    return "\n".join(cell.strip('\ufeff" ') for cell in header.cells).rstrip()


def _rows_backwards(text: str, start: int, end: int, line: int, layout: CsvLayout) -> Iterator[CsvRow]:
    """The rows that are not blank, from `end`, which is on `line`, back to `start`."""
    while True:
        position = end
        while position > start and text[position - 1] in BLANK:
            position -= 1
        if position <= start:
            return
        line -= text.count("\n", position, end)
        row = _row_at(text, position - 1, line, layout)
        yield row
        end = row.offset


def _trailing_notes(
    backwards: Iterator[CsvRow], shape: DataShape, labels: set[str], body: CsvBody, name: str
) -> list[CsvRow]:
    """The rows that end a segment and are no samples. `labels` are those of the lines of the first header."""
    notes: list[CsvRow] = []
    for row in backwards:
        kind = shape.kind(row)
        is_header_line = _label(row) in labels and not (is_number(row.first_filled) and shape.fits(row.cells))
        if is_header_line and (kind is not RowKind.SAMPLE or not shape.is_labelled):
            kind = RowKind.TEXT
        if kind is RowKind.LABELLED and is_word(row.cells[0]):
            raise Refusal("csv.note_or_sample", Place(name, row.line), text=row.excerpt)
        is_one_word = kind is RowKind.DOUBTFUL and len(row.text.split()) == 1
        if kind in (RowKind.SAMPLE, RowKind.LABELLED) or is_one_word or len(notes) == HEAD_LINES:
            break
        if kind in (RowKind.STATISTIC, RowKind.DOUBTFUL):
            body.doubtful.append(row)
        notes.append(row)
    return notes[::-1]


def _under_first_header(layout: CsvLayout) -> list[CsvRow]:
    header = layout.header_row or layout.units_row
    return [row for row in layout.above if header and row.line > header.line]


def _rows_under(text: str, header: CsvRow, layout: CsvLayout) -> list[CsvRow]:
    """The rows under a repeated header that match those under the first."""
    expected = _under_first_header(layout)
    rows: list[CsvRow] = []
    row = header
    while row.next_offset < len(text) and len(rows) < len(expected):
        row = _row_at(text, row.next_offset, row.line + 1, layout)
        if row.text.strip(BLANK):
            is_note = layout.shape.kind(row) is RowKind.TEXT or is_units_row(row.cells)
            if not is_note and _label(row) != _label(expected[len(rows)]):
                break
            rows.append(row)
    return rows


def _check_units(before: list[CsvRow], after: list[CsvRow], layout: CsvLayout, name: str) -> None:
    """Each segment must be in the unit of the first."""
    units = layout.units_row
    under_header = _under_first_header(layout)
    units_rows = [row for row in after if is_units_row(row.cells)]
    if units in under_header:
        position = under_header.index(units)
        units_rows = units_rows or after[position : position + 1]
    elif units:
        units_rows = [row for row in before if row.first_filled == units.first_filled]
    for row in units_rows:
        if units is None or layout.shape.cell(row.cells) != layout.shape.cell(units.cells):
            raise Refusal("csv.header_changes", Place(name, row.line), text=row.excerpt)
