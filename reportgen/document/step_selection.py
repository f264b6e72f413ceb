"""Choosing and arranging steps, so that a report derives what decides, and derives it once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from reportgen.calc.step import Step
from reportgen.calc.step_order import upstream
from reportgen.calc.tree import Measure, Name, Number
from reportgen.calc.units import NUMBER
from reportgen.document.blocks import Inline, Row, StepBlock, Styled, Table, say
from reportgen.document.draft import Draft

_MOST_COLUMNS = 6


def deciding(draft: Draft, steps: Iterable[Step], goals: Iterable[str]) -> list[Step]:
    """The steps that the goals rest on, or that the case's own calculations use. In a full report, all."""
    derivation = draft.derivation
    if draft.edition.detail == "full":
        return derivation.worth_showing(steps)
    steps = list(steps)
    pending = [step_id for step_id in goals if step_id in derivation.steps]
    pending += [step.id for step in steps if step.id in draft.used_by_author]
    needed: set[str] = set()
    while pending:
        found = [step for step in upstream(derivation.steps, pending, choices=False) if step.id not in needed]
        needed.update(step.id for step in found)
        pending = [also for step in found for also in step.remarks.get("also", ()) if also not in needed]
    return derivation.worth_showing(step for step in steps if step.id in needed)


def is_lookup(step: Step) -> bool:
    """A value that is read off a table or given, or a factor of 1 that only renames another. No formula leads to it."""
    if step.info.zero_stands_below or step.info.group == "check":
        return False
    if isinstance(step.tree, Name):
        return step.dimension == NUMBER and step.value == 1
    return isinstance(step.tree, Number | Measure)


def split_lookups(draft: Draft, steps: Iterable[Step]) -> tuple[list[Table], list[Step]]:
    """The look-ups as one table, and the steps that are left to derive."""
    steps = list(steps)
    if draft.edition.detail == "full":
        return [], steps
    rows = [_lookup_row(draft, step) for step in steps if is_lookup(step)]
    head = [say("quantity"), say("symbol"), say("value"), say("origin")]
    tables = [Table(head, "lcrl", rows, "lookups")] if rows else []
    return tables, [step for step in steps if not is_lookup(step)]


def _lookup_row(draft: Draft, step: Step) -> Row:
    derivation = draft.derivation
    line = derivation.line(step, "")
    origin: list[Inline] = [line.badge, " "] if line.badge else []
    if line.notes:
        origin += [draft.edition.joined(line.notes), " "]
    if line.source:
        origin.append(Styled("source", draft.edition.citation(line.source)))
    return Row(
        [line.title, derivation.symbol(step, step.id), derivation.value(step), tuple(origin)], line.anchor, line.uses
    )


def with_new_formulas(draft: Draft, steps: Iterable[Step]) -> list[Step]:
    """The first step with each formula that the report has not printed yet."""
    known = {(step.info.symbol, step.tree) for step in draft.derivation.derived}
    first: dict[object, Step] = {}
    for step in steps:
        if step.tree and step.inputs and not isinstance(step.tree, Name):
            first.setdefault((step.info.symbol, step.tree), step)
    return [step for formula, step in first.items() if formula not in known]


def as_columns(draft: Draft, columns: Sequence[tuple[Inline, Mapping[str, Step]]]) -> list[Table]:
    """The same steps of several owners side by side. Each has a heading, and its steps by the keys of the rows.

    The first owner is the one that was derived. A row in which the others repeat its value is left out.
    """
    (first_heading, first), *others = columns
    tables = []
    for start in range(0, len(others), _MOST_COLUMNS - 1):
        some = others[start : start + _MOST_COLUMNS - 1]
        rows = []
        for key in _merged_keys(steps for _, steps in some):
            cells = [steps.get(key) for _, steps in some]
            if key in first and all(step is None or step.value == first[key].value for step in cells):
                draft.derivation.place_at(first[key], [step for step in cells if step])
            else:
                rows.append(_column_row(draft, first.get(key), cells, with_title=not start))
        head: list[Inline] = [say("quantity"), first_heading, *(heading for heading, _ in some)]
        tables.append(Table(head, "l" + "r" * (len(some) + 1), rows, "numbers columns"))
    return [table for table in tables if table.rows]


def _merged_keys(orders: Iterable[Iterable[str]]) -> list[str]:
    """Every key once, each after those that come before it in its own list."""
    merged: list[str] = []
    for order in orders:
        position = 0
        for key in order:
            if key in merged:
                position = merged.index(key)
            else:
                merged.insert(position, key)
            position += 1
    return merged


def _column_row(draft: Draft, first: Step | None, others: Sequence[Step | None], *, with_title: bool) -> Row:
    derivation = draft.derivation
    present = [step for step in others if step]
    label: Inline = derivation.symbol(present[0])
    if with_title and present[0].title:
        label = (label, "\u2002", present[0].title)
    cells: list[Inline] = [label, derivation.value(first) if first else "–"]
    for step in others:
        if step is None:
            cells.append("–")
        elif step.given:
            cells.append((derivation.value(step), " ", Styled("given", say("given"))))
        else:
            cells.append(derivation.value(step))
    return Row(cells, derivation.place_together(present))


def joined_lines(
    draft: Draft, steps: Sequence[Step], title: Callable[[Step], Inline | None] = lambda _: None
) -> list[StepBlock]:
    """A line for each step. One that only renames the step before it joins that line: `n = n_Goodman = …`."""
    derivation = draft.derivation
    lines = list[StepBlock]()
    for before, step in zip([None, *steps], steps, strict=False):
        renames = before and isinstance(step.tree, Name) and derivation.stand_in(step.inputs[step.tree.name]) is before
        if before and renames and draft.edition.detail != "full" and not step.given:
            derivation.place_at(before, [step])
            line = lines[-1]
            sides = [derivation.equation(step, []).sides[0], *line.equation.sides]
            note = step.remarks.get("note")
            notes = [*line.notes, note] if note else line.notes
            lines[-1] = replace(line, equation=replace(line.equation, sides=sides), notes=notes)
        else:
            lines.append(derivation.line(step, draft.next_number(), title(step)))
    return lines
