"""What the report says of how a record was read: the lines left out, and any doubt."""

from __future__ import annotations

from collections.abc import Iterator

from reportgen.case.csv_breaks import CsvBody
from reportgen.case.csv_cells import BLANK, split
from reportgen.case.csv_header import StatedUnit
from reportgen.case.csv_layout import CsvLayout
from reportgen.case.csv_units import are_same_unit
from reportgen.messages import Message

_MOST_LISTED = 5


def notes(layout: CsvLayout, body: CsvBody, sheet: str | None) -> Iterator[Message]:
    if sheet is not None:
        yield Message("record.sheet", sheet=sheet)
    others = [row.line for row in layout.above if row not in (layout.header_row, layout.units_row)]
    if others:
        yield Message("record.skipped_above", lines=_lines(_runs(others)))
    if body.repeats:
        yield Message("record.skipped_repeats", lines=_lines(body.repeats))
    if body.closing:
        yield Message("record.skipped_closing", lines=_lines([(body.closing[0].line, body.closing[-1].line)]))


def doubts(
    text: str, layout: CsvLayout, body: CsvBody, units: list[StatedUnit], odd_lines: list[int]
) -> Iterator[Message]:
    """`odd_lines` were read as samples, though they may be notes."""
    if doubtful := sorted((*layout.doubtful, *body.doubtful), key=lambda row: row.line):
        lines = _lines(_runs([row.line for row in doubtful]))
        yield Message("record.rows_skipped", lines=lines, text=doubtful[0].excerpt)
    if odd_lines:
        yield Message("record.note_as_sample", line=str(odd_lines[0]))
    if layout.has_extra_names and layout.header_row:
        column = str(layout.shape.index + 1)
        yield Message("record.header_longer", line=str(layout.header_row.line), column=column)
    stated = [unit.text for unit in units if unit.text and unit.is_sure]
    others = [unit for unit in stated[1:] if not are_same_unit(unit, stated[0])]
    if others:
        yield Message("record.two_units", taken=stated[0], other=others[0])
    last = text[text.rfind("\n") + 1 :]
    is_sample = body.segments[-1].start < body.segments[-1].end == len(text) and last.strip(BLANK)
    if is_sample and len(split(last, layout.shape.separator)) < layout.shape.width:
        yield Message("record.cut_short")


def _runs(lines: list[int]) -> list[tuple[int, int]]:
    runs: list[tuple[int, int]] = []
    for line in lines:
        if runs and runs[-1][1] == line - 1:
            runs[-1] = (runs[-1][0], line)
        else:
            runs.append((line, line))
    return runs


def _lines(runs: list[tuple[int, int]]) -> Message:
    listed = [str(first) if first == last else f"{first}–{last}" for first, last in runs[:_MOST_LISTED]]
    if len(runs) > _MOST_LISTED:
        return Message("record.lines_and_more", lines=listed, count=str(len(runs) - _MOST_LISTED))
    is_one = len(runs) == 1 and runs[0][0] == runs[0][1]
    return Message("record.line" if is_one else "record.lines", lines=listed)
