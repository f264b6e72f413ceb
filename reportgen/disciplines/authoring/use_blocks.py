"""The uses of a sheet in the report: the first derived in full, and the others as columns beside it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from reportgen.analysis.requirement import Requirement, with_section
from reportgen.calc.conditions import branch_taken
from reportgen.calc.step import Step
from reportgen.calc.step_order import upstream
from reportgen.calc.tree import Measure, Name, Number
from reportgen.disciplines.authoring.lookups import RowsTaken
from reportgen.disciplines.authoring.sheet_draft import SheetDraft
from reportgen.disciplines.authoring.uses import SheetUse
from reportgen.document.blocks import Block, Inline, Prose, Row, Table, say, verdict_mark
from reportgen.document.derivation import Derivation
from reportgen.document.draft import Draft
from reportgen.document.step_selection import as_columns
from reportgen.messages import Message

_MOST_BESIDE = 3  # columns beside the first; a check's cell holds two values


def use_blocks(draft: Draft, uses: Sequence[SheetUse]) -> list[Block]:
    """The blocks for one or more uses of the same sheet. The caller gives them a heading."""
    first = SheetDraft(draft, uses[0])
    return [*first.blocks(), *further_uses(draft, first, uses[1:])]


def further_uses(draft: Draft, first: SheetDraft, uses: Sequence[SheetUse]) -> list[Block]:
    """`first` has been derived already."""
    if not uses:
        return []
    blocks: list[Block] = [Prose([Message("sheet.repeated", first=first.use.title)])]
    derived = [step for step in first.design.steps.values() if step.id in first.derivation.shown]
    known = {_formula(first.use, step) for step in derived}
    for start in range(0, len(uses), _MOST_BESIDE):
        columns = {use: _steps_beside(draft, first, use) for use in uses[start : start + _MOST_BESIDE]}
        for use, steps in columns.items():
            blocks += draft.lines(_handed_formulas(first.use, use))
            for step in steps:
                if _needs_line(use, step) and _formula(use, step) not in known:
                    known.add(_formula(use, step))
                    blocks += draft.lines([use.outer_step(step)])
        blocks.append(_table(draft, {first.use: derived} | columns))
    return blocks


def _steps_beside(draft: Draft, first: SheetDraft, use: SheetUse) -> list[Step]:
    """The steps that the first use shows, those that decide, and whatever else they rest on in this one."""
    outcome = use.outcome
    wanted = [step_id for step_id in first.derivation.shown if step_id in outcome.steps]
    wanted += [step_id for each in outcome.margins for step_id in each.steps]
    wanted += [step_id for step_id in use.asked if step_id in outcome.steps]
    needed = {step.id for step in upstream(outcome.calculation.graph.steps, wanted, choices=False)}
    steps = [step for step in outcome.steps.values() if step.id in needed and step.info.group != "check"]
    shown = {step.id for step in Derivation(outcome, draft.edition).worth_showing(steps)}
    return [step for step in steps if step.id in shown or step.id in use.asked]


def _handed_formulas(first: SheetUse, use: SheetUse) -> Iterator[Step]:
    """The inputs that need a line. A number needs only its cell, and so does a name that the first use got too."""
    for name, value in use.handed.items():
        step = use.step(name)
        is_known = not value.typed or (name in first.handed and first.handed[name].typed == value.typed)
        is_known_name = is_known and isinstance(step.tree, Name)
        if not (is_known_name or isinstance(step.tree, Number | Measure)):
            yield step


def _needs_line(use: SheetUse, step: Step) -> bool:
    if step.id in use.handed:
        return False
    return bool(step.tree and step.inputs) or isinstance(step.remarks.get("detail"), RowsTaken)


def _formula(use: SheetUse, step: Step) -> object:
    """What a reader needs to have seen to redo the step: the branch of its formula, or the row of its table."""
    if isinstance(detail := step.remarks.get("detail"), RowsTaken):
        return step.id, detail.rows
    if step.tree is None:
        return step.id
    values = {name: use.outcome.value(step_id) for name, step_id in step.inputs.items()}
    return step.info.symbol, branch_taken(step.tree, values)[0]


def _table(draft: Draft, columns: Mapping[SheetUse, Sequence[Step]]) -> Table:
    tables = as_columns(draft, [(use.title, _by_sheet_id(use, steps)) for use, steps in columns.items()])
    head: list[Inline] = [say("quantity"), *(use.title for use in columns)]
    rows = [row for table in tables for row in table.rows] + _requirement_rows(draft, list(columns))
    return Table(head, "l" + "r" * len(columns), rows, "numbers columns")


def _by_sheet_id(use: SheetUse, steps: Sequence[Step]) -> dict[str, Step]:
    """The case's steps, with the sheet's own symbols and titles: the column says whose they are."""
    found = {}
    for step in steps:
        title = step.title and with_section(step.title, step.owner, use.outcome.sections)
        info = replace(step.info, full_title=title)
        found[step.id] = replace(use.step(step.id), info=info)
    return found


def _requirement_rows(draft: Draft, uses: Sequence[SheetUse]) -> list[Row]:
    """For each requirement, a row of its two sides and a row of verdicts."""
    by_step: dict[str, dict[SheetUse, Requirement]] = {}
    for use in uses:
        for each in use.outcome.margins:
            is_shown = each.topic.is_shown_when_met and not each.topic.is_threshold
            if is_shown or not use.outcome.meets(each):
                by_step.setdefault(each.truth or each.reached, {})[use] = each
    derivations = {use: Derivation(use.outcome, draft.edition) for use in uses}
    rows = []
    for found in by_step.values():
        sides: list[Inline] = []
        marks: list[Inline] = []
        for use in uses:
            if (requirement := found.get(use)) is None:
                sides.append("–")
                marks.append("")
                continue
            is_met = use.outcome.meets(requirement)
            reached, limit = derivations[use].reached_and_limit(requirement)
            sides.append((reached, f" {requirement.sign(met=is_met)} ", limit))
            marks.append(verdict_mark(is_met))
        use, requirement = next(iter(found.items()))
        title = with_section(requirement.title, requirement.section, use.outcome.sections)
        rows += [Row([title, *sides]), Row(["", *marks])]
    return rows
