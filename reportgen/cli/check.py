"""`reportgen check`: evaluates cases and prints their verdicts."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from reportgen.analysis.export import results_text
from reportgen.analysis.study import Study, study
from reportgen.cli import options, terminal
from reportgen.cli.discovery import find_cases
from reportgen.cli.summary import TerminalSummary, show_totals
from reportgen.cli.workers import for_each
from reportgen.disciplines.registry import load
from reportgen.errors import CaseError


def add_arguments(parser: ArgumentParser) -> None:
    options.add_cases(parser)
    parser.add_argument("--json", action="store_true", help="print the results.json of one case")
    parser.add_argument("--strict", action="store_true", help="exit with 1 also for a pass that has warnings")
    options.add_allow_read(parser)


def run(arguments: Namespace) -> int:
    found = find_cases(arguments.cases)
    if arguments.json:
        if len(found.cases) != 1 or found.faults:
            arguments.usage_error(f"--json takes one case, and {len(found.cases)} were found")
        result = evaluate(found.cases[0], arguments.allow_read)
        terminal.show_data(results_text(result))
        return int(_is_rejected(_status(result), arguments.strict))
    verdicts = Counter[str]()
    language = "en"
    is_several = len(found.cases) > 1
    for summary in for_each(partial(_summarize, allow=arguments.allow_read, quiet=is_several), found.cases, "check"):
        if isinstance(summary, CaseError):
            terminal.show_errors(*summary.problems)
            verdicts["error"] += 1
            continue
        verdict, language, lines = summary
        verdicts[verdict] += 1
        for line in lines:
            terminal.show(*line)
        if is_several:
            terminal.show()
    if is_several:
        show_totals(verdicts, language)
    if verdicts["error"] or found.faults:
        return 2
    return int(any(_is_rejected(verdict, arguments.strict) for verdict in verdicts))


def _status(result: Study) -> str:
    """A calculation with no checks has no verdict to qualify, but its warnings count for --strict all the same."""
    return "warned" if result.design.verdict == "pass" and result.design.warnings else result.design.verdict


def _is_rejected(status: str, strict: bool) -> bool:
    return status == "fail" or (strict and status == "warned")


def _summarize(case: Path, allow: Sequence[Path], quiet: bool) -> tuple[str, str, list[list[terminal.Span]]]:
    summary = TerminalSummary(evaluate(case, allow, quiet=quiet, with_asides=False))  # the terminal shows none
    return _status(summary.study), summary.language, list(summary.lines())


def evaluate(case: Path, allow: Sequence[Path], *, quiet: bool = False, with_asides: bool = True) -> Study:
    """`quiet` leaves the progress bar to the caller, who has many cases."""
    model = load(case, allow=allow)
    if quiet:
        return study(model, with_asides=with_asides)
    with terminal.progress(terminal.message("sweeping", model.languages[0])) as advance:
        return study(model, advance, with_asides=with_asides)
