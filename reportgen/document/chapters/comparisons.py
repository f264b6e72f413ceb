"""Alternatives side by side, and the tables of the sweeps."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from reportgen.analysis import sweep
from reportgen.analysis.intervals import interval_words
from reportgen.calc.number_format import Quantity
from reportgen.calc.units import NUMBER
from reportgen.document.blocks import Inline, Prose, Row, Styled, Table, prose, say, verdict_mark
from reportgen.document.charts import sweeps as sweep_plots
from reportgen.document.derivation import Derivation
from reportgen.document.draft import Draft
from reportgen.document.sweep_csv import sweep_file
from reportgen.document.typeset import plain
from reportgen.messages import Message, Words

_MOST_ROWS, _MOST_CURVES, _CURVES_A_TABLE, _MOST_REASONS = 30, 16, 8, 5


def alternatives(draft: Draft) -> None:
    variants, design = draft.study.variants, draft.design
    if not variants:
        return
    designs = [
        (say("this_design"), design),
        *((v.alternative.title or v.alternative.name, v.outcome) for v in variants),
    ]
    changed = {name: None for variant in variants for name in variant.alternative.parameters}
    changed |= {draft.study.solution.parameter: None} if draft.study.solution else {}
    results = [step_id for contributor in draft.contributors for step_id in contributor.compared_steps()]
    timed = any(outcome.inspection.interval for _, outcome in designs)
    rows = []
    remarks = list[Words]()
    for title, outcome in designs:
        derivation = Derivation(outcome, draft.edition)
        values = [
            (derivation.symbol(step), " = ", derivation.value(step)) for step in map(outcome.steps.__getitem__, changed)
        ]
        inputs = tuple(("; " if index else "", value) for index, value in enumerate(values))
        cells: list[Inline] = [title, inputs, *(derivation.value(outcome.steps[name]) for name in results)]
        if timed:
            interval = outcome.inspection.interval
            cells.append(interval_words(outcome.value(interval)) if interval else "–")
        rows.append(Row([*cells, verdict_mark(outcome.verdict == "pass")]))
        remarks += _remarks(draft, title, derivation) if outcome is not design else []
    head: list[Inline] = [
        say("design"),
        say("changes"),
        *(draft.derivation.symbol(design.steps[name]) for name in results),
    ]
    last = [say("row_interval"), say("result")] if timed else [say("result")]
    table = Table([*head, *last], "ll" + "r" * len(results) + "l" * len(last), rows, "numbers judged")
    figures = draft.figures(each for contributor in draft.contributors for each in contributor.alternative_figures())
    draft.add(say("alternatives"), [Prose([say("alternatives_lead")]), table, *prose(*remarks), *figures])


def _remarks(draft: Draft, title: Words, derivation: Derivation) -> Iterator[Words]:
    outcome = derivation.outcome
    if requirement := outcome.tightest(outcome.unmet):
        reached, limit = map(plain, derivation.ends(requirement))
        owner = outcome.owner_title(requirement)
        yield Message(requirement.topic.fails_alternative, title=title, owner=owner, reached=reached, required=limit)
    for warning in outcome.warnings_beyond(draft.design):
        yield say("variant_warning", title=title, warning=warning.message)


def sweeps(draft: Draft) -> None:
    for number, table in enumerate(draft.study.tables, 1):
        lead: list[Words] = [say("sweep_lead", count=str(len(table.rows)), file=sweep_file(number))]
        tables = list(_pivots(draft, table, table.axes, table.rows, None))
        for difference in table.differences:
            words = {name: Message(f"term.{getattr(difference, name)}") for name in ("first", "other")}
            axes = [axis if axis.name != difference.option else None for axis in table.axes]
            tables += _pivots(draft, table, axes, difference.rows, say("difference", **words))
        if (
            len({row[0] for row in table.rows}) > _MOST_ROWS
            or len({row[1 : len(table.axes)] for row in table.rows}) > _MOST_CURVES
        ):
            lead.append(say("sweep_sampled"))
        reasons: dict[str, list[Message]] = {}
        for reason in table.reasons.values():
            reasons.setdefault(reason.key, []).append(reason)
        refused = [
            say("refused", count=str(len(same)), reason=same[0]) for same in list(reasons.values())[:_MOST_REASONS]
        ]
        title = table.sweep.title or say("sweep_title", number=str(number))
        figures = draft.figures(sweep_plots.plots(table, number, draft.labels))
        draft.add(title, [Prose(lead), *figures, *tables, *_governing(draft, table), *prose(*refused)])


def _governing(draft: Draft, table: sweep.SweepTable) -> list[Table]:
    """Each requirement that has the least margin somewhere, and the values over which it does."""
    found: dict[str, tuple[Words, list[tuple[sweep.Cell, ...]]]] = {}
    for row, title in table.governing.items():
        found.setdefault(draft.edition.text(title), (title, []))[1].append(table.rows[row])
    body = []
    for title, rows in found.values():
        cells: list[Inline] = []
        for index, axis in enumerate(table.axes):
            write = _writer(draft, axis)
            values = list(dict.fromkeys(row[index] for row in rows))
            numbers = sorted(value for value in values if isinstance(value, float))
            if len(numbers) > 1:
                cells.append((write(numbers[0]), " … ", write(numbers[-1])))
            else:
                cells.append(tuple(piece for value in values for piece in (", ", write(value)))[1:])
        body.append(Row([title, str(len(rows)), *cells]))
    head = [say("least_margin"), say("sweep_points"), *(_label(draft, axis) for axis in table.axes)]
    return [Table(head, "l" + "r" * (len(head) - 1), body, "numbers")] if body else []


def _pivots(
    draft: Draft,
    table: sweep.SweepTable,
    axes: Sequence[sweep.SweepColumn | None],
    rows: Sequence[tuple[sweep.Cell, ...]],
    difference: Words | None,
) -> Iterator[Table]:
    """A table for each step shown: the first axis runs down it, and each curve is a column."""
    kept = [index for index, axis in enumerate(axes) if axis]
    down, across = kept[:1], kept[1:]
    cells = {(tuple(row[i] for i in down), tuple(row[i] for i in across)): row[len(axes) :] for row in rows}
    xs, curves = (
        _sample(list(dict.fromkeys(key[side] for key in cells)), most)
        for side, most in enumerate((_MOST_ROWS, _MOST_CURVES))
    )
    write = [_writer(draft, axis) for axis in table.axes]
    joins = len(table.shown) > 1 and len(table.shown) * len(curves) <= _CURVES_A_TABLE
    narrow: list[Table] = []
    for place, column in enumerate(table.shown):
        shown = replace(column, dimension=NUMBER, info=None) if difference else column
        value = _writer(draft, shown, per_cent=difference is not None)
        caption: Inline = (
            _label(draft, column),
            ": ",
            difference or (column.info.title if column.info else None) or column.name,
        )
        for start in range(0, len(curves), _CURVES_A_TABLE):
            some = curves[start : start + _CURVES_A_TABLE]
            head: list[Inline] = [_label(draft, table.axes[down[0]]) if down else ""]
            head += [
                tuple(
                    Styled("stacked", _heading(draft, table.axes[i], write[i](cell)))
                    for i, cell in zip(across, curve, strict=True)
                )
                or _label(draft, column)
                for curve in some
            ]
            body = [
                Row([write[down[0]](x[0]) if down else "", *(value(cells[x, curve][place]) for curve in some)])
                for x in xs
            ]
            pivot = Table(head, "r" * len(head), body, "numbers narrow" if len(head) < 5 else "numbers", caption)
            if joins and across:
                pivot = replace(
                    pivot, head=[head[0], *((Styled("stacked", _label(draft, column)), each) for each in head[1:])]
                )
            if joins:
                narrow.append(pivot)
            else:
                yield pivot
    if narrow:
        yield _joined(narrow)


def _joined(tables: Sequence[Table]) -> Table:
    """Tables that share their first column, as one."""
    head = [tables[0].head[0], *(cell for table in tables for cell in table.head[1:])]
    rows = [
        Row([same[0].cells[0], *(cell for row in same for cell in row.cells[1:])])
        for same in zip(*(table.rows for table in tables), strict=True)
    ]
    captions = tuple(piece for table in tables for piece in ("; ", table.caption or ""))[1:]
    return Table(head, "r" * len(head), rows, "numbers narrow" if len(head) < 5 else "numbers", captions)


def _sample(keys: list[tuple[sweep.Cell, ...]], most: int) -> list[tuple[sweep.Cell, ...]]:
    return keys if len(keys) <= most else [keys[round(index * (len(keys) - 1) / (most - 1))] for index in range(most)]


def _label(draft: Draft, column: sweep.SweepColumn) -> Inline:
    if column.info is None:
        return say(f"option_{column.name.removeprefix('method.')}")
    if column.info.group == "check":
        return column.name
    title = draft.edition.text(column.info.title) if column.info.title else ""
    # A ratio such as D/d is better known by its title than by its parameter's name.
    return title if 0 < len(title) <= 6 else draft.edition.symbol(column.info)


def _heading(draft: Draft, axis: sweep.SweepColumn, value: Inline) -> Inline:
    return (_label(draft, axis), "\u00a0=\u00a0", value, " ") if axis.info else (value, " ")


def _writer(draft: Draft, column: sweep.SweepColumn, *, per_cent: bool = False) -> Callable[[sweep.Cell], Inline]:
    unit = column.info.unit if column.info else None
    least = column.info.zero_stands_below if column.info else 0
    safe_side = column.info.safe_side if column.info else None

    def write(cell: sweep.Cell) -> Inline:
        if cell is None:
            return "–"
        if isinstance(cell, str):
            return Message(f"term.{cell}")
        if least and cell == 0:
            return f"< {least}"
        if per_cent:
            sign = {"point": ".", "comma": ","}[draft.edition.decimal]
            return f"{100 * cell:+.1f}\u00a0%".replace("-", "−").replace(".", sign)
        return draft.edition.amount(Quantity(cell, column.dimension or NUMBER, unit, safe_side))

    return write
