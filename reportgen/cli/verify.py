"""`reportgen verify`: tells whether the reports on disk are those of the cases."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from reportgen.cli import options, terminal
from reportgen.cli.check import evaluate
from reportgen.cli.finding import find_cases
from reportgen.cli.workers import for_each
from reportgen.errors import CaseError
from reportgen.messages import translate
from reportgen.report.filing import index
from reportgen.report.filing.shelf import Shelf
from reportgen.report.filing.staleness import Finding, findings
from reportgen.report.gist import say


def add_arguments(parser: ArgumentParser) -> None:
    options.add_cases(parser)
    options.add_output(parser)
    parser.add_argument(
        "--format", type=options.formats, metavar="LIST", help="judge these of pdf,html,md (those that were built)"
    )
    options.add_allow_read(parser)


def run(arguments: Namespace) -> int:
    found, shelf = find_cases(arguments.cases), Shelf(arguments.output)
    job = partial(_judge, shelf=shelf, formats=arguments.format, allow=arguments.allow_read, quiet=len(found.cases) > 1)
    has_errors, is_stale, language = bool(found.faults), False, "en"
    for case, judged in zip(found.cases, for_each(job, found.cases, "verify"), strict=True):
        if isinstance(judged, CaseError):
            terminal.complain(*judged.problems)
            has_errors = True
            continue
        language, faults = judged
        is_stale |= _tell(faults, language)
        if not faults:
            terminal.show(f"{case}: ", (translate(say("current"), language), "green"))
    is_stale |= _tell(list(index.findings(shelf)), language)
    if is_stale:
        terminal.show(translate(say("build_again"), language))
    return 2 if has_errors else int(is_stale)


def _judge(
    case: Path, shelf: Shelf, formats: Sequence[str] | None, allow: Sequence[Path], quiet: bool
) -> tuple[str, list[Finding]]:
    study = evaluate(case, allow, quiet=quiet)
    return study.model.languages[0], list(findings(study, shelf, formats))


def _tell(faults: Sequence[Finding], language: str) -> bool:
    for fault in faults:
        terminal.show(f"{fault.path}: ", (translate(say(fault.state), language), "red"))
    return bool(faults)
