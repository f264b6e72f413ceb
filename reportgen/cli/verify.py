"""`reportgen verify`: tells whether the reports on disk are those of the cases."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from reportgen.cli import options, terminal
from reportgen.cli.check import evaluate
from reportgen.cli.discovery import find_cases
from reportgen.cli.workers import for_each
from reportgen.errors import CaseError
from reportgen.output.directory import OutputDirectory
from reportgen.output.index import verify_index
from reportgen.output.verification import Discrepancy, verify_report


def add_arguments(parser: ArgumentParser) -> None:
    options.add_cases(parser)
    options.add_output(parser)
    parser.add_argument(
        "--format", type=options.formats, metavar="LIST", help="judge these of pdf,html,md,docx (those that were built)"
    )
    options.add_allow_read(parser)


def run(arguments: Namespace) -> int:
    found = find_cases(arguments.cases)
    directory = OutputDirectory(arguments.output)
    quiet = len(found.cases) > 1
    job = partial(_verify, directory=directory, formats=arguments.format, allow=arguments.allow_read, quiet=quiet)
    has_errors = bool(found.faults)
    is_stale = False
    language = "en"
    for case, result in zip(found.cases, for_each(job, found.cases, "verify"), strict=True):
        if isinstance(result, CaseError):
            terminal.show_errors(*result.problems)
            has_errors = True
            continue
        language, discrepancies = result
        if discrepancies:
            _show(discrepancies, language)
            is_stale = True
        else:
            terminal.show(f"{case}: ", (terminal.message("current", language), "green"))
    if discrepancies := list(verify_index(directory, found.cases)):
        _show(discrepancies, language)
        is_stale = True
    if is_stale:
        terminal.show(terminal.message("build_again", language))
    if has_errors:
        return 2
    return 1 if is_stale else 0


def _verify(
    case: Path, directory: OutputDirectory, formats: Sequence[str] | None, allow: Sequence[Path], quiet: bool
) -> tuple[str, list[Discrepancy]]:
    """The case's language, and what is wrong with its report."""
    study = evaluate(case, allow, quiet=quiet)
    return study.model.languages[0], list(verify_report(study, directory, formats))


def _show(discrepancies: Sequence[Discrepancy], language: str) -> None:
    for discrepancy in discrepancies:
        text = terminal.message(discrepancy.state, language, case=discrepancy.case)
        terminal.show(f"{discrepancy.path}: ", (text, "red"))
