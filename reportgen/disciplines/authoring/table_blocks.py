"""A user's table in the report, with the rows that were looked up set in bold."""

from __future__ import annotations

from reportgen.calc.number_format import numeral
from reportgen.calc.tree import Number
from reportgen.case.prose import SymbolName
from reportgen.disciplines.authoring.lookups import RowsTaken
from reportgen.disciplines.authoring.tables import Cell, Column, DataTable
from reportgen.document.blocks import Inline, Row, Styled, Table
from reportgen.document.draft import Draft
from reportgen.document.edition import Edition
from reportgen.document.typeset import Amount, Symbol
from reportgen.messages import Message, Words

_MOST_ROWS = {"standard": 15, "full": 200}  # of a longer table, only the rows taken and their neighbours are printed
_FIRST_ROWS = 5  # of a long table that nothing reads
_DIGITS = 10


def table_block(draft: Draft, table: DataTable) -> Table:
    taken: set[int] = set()
    for step in draft.design.steps.values():
        detail = step.remarks.get("detail")
        if isinstance(detail, RowsTaken) and detail.table is table and not step.info.use:
            taken.update(detail.rows)
    shown = list(range(len(table.rows)))
    title: Words = table.title or table.name
    if len(shown) > _MOST_ROWS.get(draft.edition.detail, 0):
        shown = [row for row in shown if not taken.isdisjoint((row - 1, row, row + 1))] or shown[:_FIRST_ROWS]
        title = Message("table.extract", title=title, shown=str(len(shown)), count=str(len(table.rows)))
    rows = []
    for index in shown:
        cells = [_cell(draft.edition, *pair) for pair in zip(table.columns, table.rows[index], strict=True)]
        rows.append(Row([Styled("strong", cell) for cell in cells] if index in taken else cells))
    caption: Inline = title
    if table.source:
        caption = (title, " · ", draft.edition.citation(table.source))
    head = [_heading(draft.edition, column) for column in table.columns]
    align = "".join("r" if column.unit else "l" for column in table.columns)
    return Table(head, align, rows, "own", caption)


def _heading(edition: Edition, column: Column) -> Inline:
    name: Inline = Symbol.from_name(column.name) if isinstance(column.label, SymbolName) else column.name
    if column.unit and column.unit.symbol and column.has_unit_in_header:
        return name, f" ({column.unit.spelled(edition.language)})"
    return name


def _cell(edition: Edition, column: Column, cell: Cell) -> Inline:
    """A number is not rounded, but takes the report's decimal sign. A designation such as 6205 stays as typed."""
    value = column.value(cell)
    if value is None or column.unit is None:
        return cell.typed
    if not column.has_unit_in_header and (not isinstance(cell.literal, Number) or cell.typed.isdigit()):
        return cell.typed
    shown = numeral(column.unit.from_base(value), _DIGITS, edition.decimal, trim=True)
    return Amount(shown.digits, shown.exponent)
