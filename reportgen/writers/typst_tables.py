"""A table as Typst code. Its styles mean what they do in report.css, and it never outgrows its room."""

from collections.abc import Sequence
from itertools import repeat

from reportgen.writers.column_widths import TextExtent, broken_between_languages, column_extent, column_widths, extent
from reportgen.writers.runs import Cells, Run
from reportgen.writers.typst_code import TypstCode, array, call, content, number, prepared

_ALIGNS = {"l": "left", "c": "center", "r": "right"}
_PADDING = 0.95  # em: that of both sides, and a little for rounding
# The shares of the width that the first columns take, so that such tables line up with each other.
_LEADING_SHARES = {"data": (0.53, 0.09, 0.21), "lookups": (0.36, 0.09, 0.1)}
_SIZES = {"dense": 0.74, "summary": 1.0, "numbers": 0.86}  # in em; the first that applies
_STACKED = {"numbers": "default", "columns": "given"}  # by a table's style: that which starts a new line in a cell
_SHORT_ROWS = 6
_LONG_TEXT = 900  # characters: with more, a row or a short table may be taller than a page


def table(
    head: Cells, rows: Sequence[tuple[TypstCode, Cells]], align: str, style: str, caption: TypstCode | None, room: float
) -> TypstCode:
    """Each row is its anchor and its cells. `room` is in em of the body text."""
    styles = set(style.split())
    size = next((size for name, size in _SIZES.items() if name in styles), 0.92)
    head = [prepared(cell, ["second"]) for cell in head]
    body = [[_body_cell(cell, index, styles) for index, cell in enumerate(cells)] for _, cells in rows]
    indents = _indents(styles, len(head))
    columns = [_column(head, body, index, styles, indents[index] + _PADDING) for index in range(len(head))]
    widths = _widths(columns, styles, room / size)
    size = min(size, room / sum(widths))
    rooms = [width - indent - _PADDING for width, indent in zip(widths, indents, strict=True)]
    body = [list(map(broken_between_languages, cells, rooms)) for cells in body]
    lengths = [sum(len(run.text) for cell in cells for run in cell) for cells in body]
    return call(
        "data-table",
        array(map(content, head)),
        array(array([anchor, *map(content, cells)]) for (anchor, _), cells in zip(rows, body, strict=True)),
        widths=array(number(width, "em") for width in widths),
        aligns=array(_ALIGNS[side] for side in align),
        indents=array(map(number, indents)),
        size=number(size),
        caption=caption,
        padding=number(0.08 if "dense" in styles else 0.18),
        whole=len(rows) <= _SHORT_ROWS and sum(lengths) < 2 * _LONG_TEXT,
        rows_break=max(lengths, default=0) > _LONG_TEXT,
    )


def _body_cell(cell: Sequence[Run], index: int, styles: set[str]) -> list[Run]:
    stacked = {inner for outer, inner in _STACKED.items() if outer in styles}
    if "judged" in styles and cell and {"pass", "fail"}.intersection(cell[0].styles):
        stacked.add("second")
    if "summary" in styles and "dense" not in styles and (index or "results" not in styles):
        stacked.add("second")
    return prepared(cell, stacked)


def _indents(styles: set[str], count: int) -> list[float]:
    """Extra room at the left of a column, such as a verdict's after numbers."""
    indents = [0.0] * count
    if "own" in styles:
        indents[1:] = [1.55] * (count - 1)
    if "judged" in styles:
        indents[-1] = 0.85
    if "summary" in styles and count > 3:
        indents[3] = 0.75
    return indents


def _column(head: Cells, body: Sequence[Cells], index: int, styles: set[str], padding: float) -> TextExtent:
    cells = [extent(row[index]) for row in body]
    if (index and "columns" in styles) or ("summary" in styles and index in (1, 2, 3, 4)):
        cells = [TextExtent(cell.most, cell.most) for cell in cells]
    return column_extent([*cells, extent(head[index], bold=True)], padding)


def _widths(columns: Sequence[TextExtent], styles: set[str], room: float) -> list[float]:
    for style, leading in _LEADING_SHARES.items():
        if style in styles and len(columns) > len(leading):
            others = len(columns) - len(leading)
            shares = [*leading, *repeat((1 - sum(leading)) / others, others)]
            widths = [room * share for share in shares]
            if all(column.least <= width for column, width in zip(columns, widths, strict=True)):
                return widths
    if "own" in styles:
        room = min(room, sum(column.most for column in columns))
    if "narrow" in styles:
        room = min(room, max(room / 2, sum(column.most for column in columns)))
    return column_widths(columns, room)
