"""A chapter for each sweep, with its plots and its tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from reportgen.analysis.sweep import Cell, Difference, SweepColumn, SweepTable
from reportgen.calc.number_format import Quantity
from reportgen.calc.units import NUMBER
from reportgen.document.blocks import Inline, Prose, Row, Styled, Table, prose, say, separated
from reportgen.document.charts.sweeps import evenly_sampled, plots, varied_axes
from reportgen.document.draft import Draft
from reportgen.document.edition import Edition
from reportgen.document.sweep_csv import sweep_file
from reportgen.messages import Message, Words

_MOST_ROWS = 30
_MOST_CURVES = 16
_CURVES_A_TABLE = 8
_MOST_REASONS = 5


def sweeps(draft: Draft) -> None:
    edition = draft.edition
    for number, table in enumerate(draft.study.tables, 1):
        lead = [say("sweep_lead", count=str(len(table.rows)), file=sweep_file(number))]
        first_values = {row[0] for row in table.rows}
        curves = {row[1 : len(table.axes)] for row in table.rows}
        if len(first_values) > _MOST_ROWS or len(curves) > _MOST_CURVES:
            lead.append(say("sweep_sampled"))
        tables = [each for difference in (None, *table.differences) for each in _pivots(edition, table, difference)]
        figures = draft.figures(plots(table, number, draft.labels))
        title = table.sweep.title or say("sweep_title", number=str(number))
        draft.add(title, [Prose(lead), *figures, *tables, *_governing(edition, table), *prose(*_refusals(table))])


def _refusals(table: SweepTable) -> list[Message]:
    """How many points were refused for each kind of reason."""
    by_kind: dict[str, list[Message]] = {}
    for reason in table.reasons.values():
        by_kind.setdefault(reason.key, []).append(reason)
    return [say("refused", count=str(len(same)), reason=same[0]) for same in by_kind.values()][:_MOST_REASONS]


def _governing(edition: Edition, table: SweepTable) -> list[Table]:
    """Each requirement that has the least margin somewhere, and the values over which it does."""
    found: dict[str, tuple[Words, list[tuple[Cell, ...]]]] = {}
    for row, title in table.governing.items():
        _, rows = found.setdefault(edition.text(title), (title, []))
        rows.append(table.rows[row])
    body = []
    for title, rows in found.values():
        ranges = [_range(edition, axis, [row[index] for row in rows]) for index, axis in enumerate(table.axes)]
        body.append(Row([title, str(len(rows)), *ranges]))
    head = [say("least_margin"), say("sweep_points"), *(_label(edition, axis) for axis in table.axes)]
    return [Table(head, "l" + "r" * (len(head) - 1), body, "numbers")] if body else []


def _range(edition: Edition, axis: SweepColumn, cells: Sequence[Cell]) -> Inline:
    numbers = {cell for cell in cells if isinstance(cell, float)}
    if len(numbers) > 1:
        return _value(edition, axis, min(numbers)), " … ", _value(edition, axis, max(numbers))
    return separated(", ", (_value(edition, axis, cell) for cell in dict.fromkeys(cells)))


def _pivots(edition: Edition, table: SweepTable, difference: Difference | None) -> Iterator[Table]:
    """A table for each step shown, of its values or of their `difference`.

    The first axis runs down it. Each combination of the other axes is a curve, and has a column.
    """
    varied = varied_axes(table, difference)
    down, across = varied[:1], varied[1:]  # a difference over the only axis leaves neither
    results = {}
    for row in (difference or table).rows:
        results[tuple(row[i] for i in down), tuple(row[i] for i in across)] = row[len(table.axes) :]
    points = evenly_sampled(list(dict.fromkeys(point for point, _ in results)), _MOST_ROWS)
    curves = evenly_sampled(list(dict.fromkeys(curve for _, curve in results)), _MOST_CURVES)
    corner = _label(edition, table.axes[down[0]]) if down else ""
    row_heads = [_value(edition, table.axes[down[0]], point[0]) if down else "" for point in points]
    fit_in_one = len(table.shown) > 1 and len(table.shown) * len(curves) <= _CURVES_A_TABLE

    def heading(column: SweepColumn, curve: Sequence[Cell]) -> Inline:
        if not across:
            return _label(edition, column)
        lines = [_setting(edition, table.axes[index], cell) for index, cell in zip(across, curve, strict=True)]
        if fit_in_one:
            lines.insert(0, _label(edition, column))
        return tuple(Styled("stacked", line) for line in lines)

    def value(column: SweepColumn, cell: Cell) -> Inline:
        return _per_cent(edition, cell) if difference and isinstance(cell, float) else _value(edition, column, cell)

    indices = range(len(table.shown))
    groups = [list(indices)] if fit_in_one else [[index] for index in indices]  # the steps that share a table
    for group, start in product(groups, range(0, len(curves), _CURVES_A_TABLE)):
        columns = list(product(group, curves[start : start + _CURVES_A_TABLE]))
        head = [corner, *(heading(table.shown[index], curve) for index, curve in columns)]
        body = []
        for point, row_head in zip(points, row_heads, strict=True):
            cells = (value(table.shown[index], results[point, curve][index]) for index, curve in columns)
            body.append(Row([row_head, *cells]))
        caption = separated("; ", (_caption(edition, table.shown[index], difference) for index in group))
        yield Table(head, "r" * len(head), body, "numbers narrow" if len(head) < 5 else "numbers", caption)


def _caption(edition: Edition, column: SweepColumn, difference: Difference | None) -> Inline:
    title = column.info.title if column.info else None
    if difference:
        title = say("difference", first=Message(f"term.{difference.first}"), other=Message(f"term.{difference.other}"))
    return _label(edition, column), ": ", title or column.name


def _label(edition: Edition, column: SweepColumn) -> Inline:
    if column.info is None:
        return say(f"option_{column.option}")
    if column.info.group == "check":
        return column.name
    title = edition.text(column.info.title or "")
    # A ratio such as D/d is better known by its title than by its parameter's name.
    return title if 0 < len(title) <= 6 else edition.symbol(column.info)


def _setting(edition: Edition, axis: SweepColumn, cell: Cell) -> Inline:
    """`d = 30 mm`, or the name of an option's value."""
    value = _value(edition, axis, cell)
    return (_label(edition, axis), "\u00a0=\u00a0", value, " ") if axis.info else (value, " ")


def _value(edition: Edition, column: SweepColumn, cell: Cell) -> Inline:
    if cell is None:
        return "–"
    if isinstance(cell, str):
        return Message(f"term.{cell}")
    quantity = Quantity(cell, column.dimension or NUMBER)
    if info := column.info:
        if info.zero_stands_below and cell == 0:
            return f"< {info.zero_stands_below}"
        quantity = replace(quantity, unit=info.unit, safe_side=info.safe_side)
    return edition.amount(quantity)


def _per_cent(edition: Edition, share: float) -> str:
    text = f"{100 * share:+.1f}\u00a0%".replace("-", "−")
    return text.replace(".", ",") if edition.decimal == "comma" else text
