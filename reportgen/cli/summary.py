"""A study in a few lines of the terminal."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from reportgen.analysis.plain_summary import PlainSummary, say
from reportgen.analysis.solve import EXACT
from reportgen.cli.terminal import Span, message, show, table, warning_line
from reportgen.messages import Message, Words, translate

if TYPE_CHECKING:
    from reportgen.output.builder import Rendering
    from reportgen.output.publishing import Published

_STYLES = {"pass": "bold green", "warned": "bold yellow", "fail": "bold red"}


def verdict_span(verdict: str, language: str) -> tuple[str, str]:
    return message(verdict, language), _STYLES.get(verdict, "")


def show_published(
    rendering: Rendering, published: Published, formats: Sequence[str] | None = None, seconds: float = 0
) -> None:
    """One line: the verdict, what decides it, and where the files of these formats are; by default, of all."""
    record = rendering.record
    language = record.written_in
    stem = rendering.case.stem
    formats = formats or record.formats.split(",")
    if written := [suffix for suffix in formats if f"{stem}.{suffix}" in rendering.files]:
        suffixes = written[0] if len(written) == 1 else "{" + ",".join(written) + "}"
        files = published.folder / f"{stem}.{suffixes}"
        reason = f" ({record.reason})" if record.reason else ""
        took = f"  {seconds:.2f} s" if seconds else ""
        show(f"{rendering.case}: ", verdict_span(record.verdict, language), f"{reason} → {files}", (took, "dim"))
    if "pdf" in formats:
        for warning in rendering.pdf_warnings:
            show_warning(warning, language)
    for path in published.removed:
        show(f"{path}: ", message("removed", language))


def show_warning(warning: Message, language: str) -> None:
    show(*warning_line(translate(warning, language), language))


def show_totals(verdicts: Counter[str], language: str) -> None:
    counts = {
        "pass": verdicts["pass"] + verdicts["warned"] + verdicts["unchecked"],
        "fail": verdicts["fail"],
        "error": verdicts["error"],
    }
    show((message("totals", language, count=verdicts.total(), **counts), "bold"))


class TerminalSummary(PlainSummary):
    def lines(self) -> Iterator[list[Span]]:
        design = self.design
        yield [(self.text(self.report.title), "bold"), f" ({self.study.model.source.file})"]
        headline = self.text(Message(f"verdict.{design.status}"))
        yield [(headline, _STYLES.get(design.status, ""))]
        for head, *rows in self._tables():
            if rows:
                yield []
                yield from table([[(self.text(say(f"head_{name}")), "dim") for name in head], *rows])
        remarks: list[list[Span]] = [[self.text(remark)] for remark in self._remarks()]
        remarks += [
            [(self.text(Message("verdict.reservation")), "dim"), " ", self.text(each)] for each in design.reservations
        ]
        remarks += [warning_line(self.text(each), self.language) for each in self._warnings()]
        if remarks:
            yield from [[], *remarks]

    def _tables(self) -> Iterator[list[list[Span]]]:
        for discipline in self.design.calculation.disciplines:
            for found in discipline.text_tables(self) or [self.requirement_table(discipline)]:
                yield [list(found.head), *([self._cell(cell) for cell in row] for row in found.rows)]
        yield self._alternatives()

    def _cell(self, cell: str | bool) -> Span:
        if isinstance(cell, bool):
            return verdict_span("pass" if cell else "fail", self.language)
        return cell

    def _alternatives(self) -> list[list[Span]]:
        rows: list[list[Span]] = [["alternative", "result", "reason"]]
        for variant in self.study.variants:
            verdict = verdict_span(variant.outcome.status, self.language)
            rows.append([variant.alternative.name, verdict, self.reason(variant.outcome)])
        return rows

    def _remarks(self) -> Iterator[Words]:
        if solution := self.study.solution:
            exact = self.design.steps[EXACT].quantity
            adopted = self.design.steps[solution.parameter].quantity
            extreme = "least" if solution.is_least else "greatest"
            name = "adopted" if solution.rounding else extreme
            # This is a size to build to: with two digits, 124.5 mm would read as 120 mm, which fails.
            limit = self.amount(exact, max(self.report.digits, 4))
            size = self.amount(adopted, max(self.report.digits, 8)) if solution.rounding else limit
            yield say(f"solved_{name}", name=solution.parameter, exact=limit, adopted=size)
        if self.design.inspection.is_unfit:
            yield say("unfit")
        elif interval := self.interval():
            due = self.first_inspection()
            yield say("inspect_from", interval=interval, date=due) if due else say("inspect", interval=interval)
        for number, swept in enumerate(self.study.tables, 1):
            yield say("sweep", number=number, count=len(swept.rows), refused=len(swept.reasons))

    def _warnings(self) -> Iterator[Words]:
        yield from (warning.message for warning in self.design.warnings)
        for variant in self.study.variants:
            for warning in variant.outcome.warnings_beyond(self.design):
                yield say("in_alternative", name=variant.alternative.name, warning=warning.message)
