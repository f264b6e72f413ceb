"""`reportgen diff`: what changed between two cases, or since a git revision."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path

from reportgen.analysis.comparison import Comparison, StepChange, compare, evaluated
from reportgen.analysis.entry_changes import EntryChange
from reportgen.analysis.faults import case_error
from reportgen.analysis.outcome import Outcome
from reportgen.analysis.plain_summary import PlainSummary
from reportgen.analysis.study import Study
from reportgen.calc.number_format import distinguishing_digits
from reportgen.calc.step import Step
from reportgen.calc.units import RATE, TIME
from reportgen.case.model import Model
from reportgen.cli import options, terminal
from reportgen.cli.git import GitRevision
from reportgen.disciplines.registry import load
from reportgen.document.edition import Edition
from reportgen.errors import CaseError, Refusal
from reportgen.messages import Message, Words
from reportgen.writers.markdown_text import escape

_MOST_STEPS = 60
_RESULTS = ("solve", "parameter", "calc", "check", "summary", "maintenance", "safety", "life")  # kept in a long list
_WIDTH = 60
_ABSENT = "—"


@dataclass(frozen=True)
class _Table:
    name: str
    head: Sequence[str]
    rows: Sequence[Sequence[Words]]
    note: Words = ""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("old", type=Path, metavar="OLD", help="the earlier case or, with --rev, the case")
    parser.add_argument("new", type=Path, nargs="?", metavar="NEW", help="the later case")
    parser.add_argument("--rev", metavar="REV", help="compare the case with itself at this git revision, such as HEAD")
    parser.add_argument("--markdown", action="store_true", help="print Markdown, for a pull request")
    parser.add_argument("--all", action="store_true", help=f"list every step that changed, not {_MOST_STEPS} at most")
    options.add_language(parser, "es or en (the case's first)")
    options.add_allow_read(parser)


def run(arguments: Namespace) -> int:
    if (arguments.new is None) == (arguments.rev is None):
        arguments.usage_error("give two cases, or one case and --rev REV")
    allow = arguments.allow_read
    model = load(arguments.new or arguments.old, allow=allow)
    edition = Edition.of(model, arguments.lang)
    if arguments.rev is None:
        label = str(arguments.old)
        old = evaluated(load(arguments.old, allow=allow))
    else:
        label = f"{arguments.rev}:{arguments.old}"
        old = _at_revision(model, arguments.rev, label, edition.language, allow)
    comparison = compare(old, evaluated(model))
    heading = _say("changes" if comparison.differs else "no_changes", old=label, new=model.source.file)
    tables = _DiffTables(comparison, edition).tables(arguments.all) if comparison.differs else []
    show = _show_markdown if arguments.markdown else _show_text
    show(heading, [table for table in tables if table.rows], edition)
    return int(comparison.differs)


def _at_revision(model: Model, name: str, label: str, language: str, allow: Sequence[Path]) -> Study:
    source = model.source
    try:
        revision = GitRevision(source.path, name)
        content = revision.case()
    except Refusal as refusal:
        raise case_error([refusal], source.file, language) from None
    try:
        return evaluated(load(source.path, content=content, fetch=revision.fetch, allow=allow))
    except CaseError as error:  # its lines are not those of the file on disk
        files = ((each, label if each.file == source.file else f"{name}:{each.file}") for each in error.problems)
        raise CaseError(replace(problem, file=file) for problem, file in files) from None


def _say(name: str, /, **arguments: object) -> Message:
    return Message(f"review.{name}", **arguments)


class _DiffTables:
    def __init__(self, comparison: Comparison, edition: Edition) -> None:
        self.comparison = comparison
        self.edition = edition
        report = comparison.new.model.report  # both sides are shown in the later case's units
        self.sides = [
            PlainSummary(replace(each, model=replace(each.model, report=report)), edition.language)
            for each in (comparison.old, comparison.new)
        ]

    def tables(self, in_full: bool) -> list[_Table]:
        steps = self.comparison.steps
        ranked = sorted(steps, key=lambda change: _rank(change.new))
        shown = {change.new.id for change in ranked[: None if in_full else _MOST_STEPS]}
        left_out = _say("more_steps", count=str(len(steps) - len(shown))) if len(shown) < len(steps) else ""
        rows = [self._step(change) for change in steps if change.new.id in shown]
        return [
            _Table("inputs", ("key", "before", "after"), [self._entry(each) for each in self.comparison.entries]),
            _Table("steps", ("step", "before", "after", "change", "meaning"), rows, left_out),
            _Table("alternatives", ("alternative", "before", "after"), list(self._alternatives())),
            _Table("warnings", ("state", "warning"), list(self._warnings())),
            _Table("result", ("result", "before", "after"), list(self._result())),
        ]

    def _entry(self, change: EntryChange) -> list[Words]:
        texts = [_ABSENT if side is None else self.edition.text(side) for side in (change.old, change.new)]
        # Of a long text, the part where it starts to differ.
        unlike = (index for index, (old, new) in enumerate(zip_longest(*texts)) if old != new)
        start = max(0, next(unlike, 0) - _WIDTH // 3) if max(map(len, texts)) > _WIDTH else 0
        return [change.key, *(_excerpt(text, start) for text in texts)]

    def _step(self, change: StepChange) -> list[Words]:
        old, new = change.old, change.new
        unit = self.edition.unit(self.edition.quantity(new))
        digits = distinguishing_digits(unit.from_base(old.value), unit.from_base(new.value), self.edition.digits)

        def amount(step: Step) -> Words:
            edition = replace(self.edition, digits=digits)
            if step.info.group == "check":
                return _say("met" if step.value else "unmet")
            if step.is_below_range:
                return f"< {step.info.zero_stands_below}"
            quantity = edition.quantity(step)
            keeps_own_unit = old.dimension != new.dimension or step.dimension in (TIME, RATE)
            return edition.text(quantity if keeps_own_unit else replace(quantity, unit=unit))

        if amount(old) == amount(new):  # two limits, each rounded to its safe side
            digits += 1
        per_cent = ""
        if change.relative is not None:
            sign = "+" if change.relative > 0 else ""
            per_cent = f"{sign}{self.edition.number(100 * change.relative, 3)} %"
        return [new.id, amount(old), amount(new), per_cent, new.info.title or ""]

    def _alternatives(self) -> Iterator[list[Words]]:
        old, new = (
            {variant.alternative.name: _verdict_and_reason(side, variant.outcome) for variant in side.study.variants}
            for side in self.sides
        )
        for name in old | new:
            if old.get(name) != new.get(name):
                yield [name, old.get(name, _ABSENT), new.get(name, _ABSENT)]

    def _warnings(self) -> Iterator[Sequence[Words]]:
        old, new = ({(each.code, each.step): each.message for each in side.design.warnings} for side in self.sides)
        yield from ([_say("warning_new"), message] for key, message in new.items() if key not in old)
        yield from ([_say("warning_gone"), message] for key, message in old.items() if key not in new)

    def _result(self) -> Iterator[list[Words]]:
        rows: dict[str, list[Words]] = {
            "verdict": [_verdict(side, side.design) for side in self.sides],
            "reason": [side.reason(side.design) for side in self.sides],
            "interval": [
                side.text(_say("unfit") if side.design.inspection.is_unfit else side.interval()) for side in self.sides
            ],
            "first_inspection": [side.first_inspection() for side in self.sides],
        }
        yield from ([_say(name), *(cell or _ABSENT for cell in cells)] for name, cells in rows.items() if any(cells))


def _rank(step: Step) -> int:
    return _RESULTS.index(step.info.group) if step.info.group in _RESULTS else len(_RESULTS)


def _verdict(side: PlainSummary, outcome: Outcome) -> str:
    return terminal.message(outcome.status, side.language)


def _verdict_and_reason(side: PlainSummary, outcome: Outcome) -> str:
    return ": ".join(filter(None, (_verdict(side, outcome), side.reason(outcome))))


def _cells(table: _Table, edition: Edition) -> list[list[str]]:
    rows = [[_say(f"head_{name}") for name in table.head], *table.rows]
    return [[edition.text(cell) for cell in row] for row in rows]


def _show_text(heading: Words, tables: Sequence[_Table], edition: Edition) -> None:
    terminal.show((edition.text(heading), "bold"))
    for table in tables:
        head, *rows = _cells(table, edition)
        terminal.show()
        terminal.show((edition.text(_say(table.name)), "bold"))
        terminal.show_table([[(cell, "dim") for cell in head], *rows])
        if table.note:
            terminal.show("  ", edition.text(table.note))


def _show_markdown(heading: Words, tables: Sequence[_Table], edition: Edition) -> None:
    """The result comes first here; in a terminal it comes last, next to the prompt."""
    lines = [f"### {escape(edition.text(heading))}"]
    for table in [*tables[-1:], *tables[:-1]]:
        head, *rows = ([escape(cell) for cell in row] for row in _cells(table, edition))
        lines += ["", f"#### {escape(edition.text(_say(table.name)))}", ""]
        lines += [f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *rows)]
        if table.note:
            lines += ["", escape(edition.text(table.note))]
    terminal.show_data("\n".join(map(terminal.clean, lines)) + "\n")


def _excerpt(text: str, start: int) -> str:
    before = "…" if start > 0 else ""
    after = "…" if len(text) > start + _WIDTH else ""
    return before + text[start : start + _WIDTH] + after
