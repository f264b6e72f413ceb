"""`reportgen check`: evaluates cases and prints their verdicts."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from reportgen.analysis.export import results_text
from reportgen.analysis.study import Study, load, study
from reportgen.cli import options, terminal
from reportgen.cli.finding import find_cases
from reportgen.cli.summary import Summary, show_totals
from reportgen.cli.workers import attempt
from reportgen.errors import CaseError
from reportgen.messages import translate
from reportgen.report.gist import say


def add_arguments(parser: ArgumentParser) -> None:
    options.add_cases(parser)
    parser.add_argument("--json", action="store_true", help="print the results.json of one case")
    options.add_allow_read(parser)


def run(arguments: Namespace) -> int:
    found = find_cases(arguments.cases)
    if arguments.json:
        if len(found.cases) != 1 or found.faults:
            arguments.usage_error(f"--json takes one case, and {len(found.cases)} were found")
        done = evaluate(found.cases[0], arguments.allow_read)
        terminal.show_data(results_text(done))
        return int(done.design.verdict == "fail")
    verdicts, language = Counter[str](), "en"
    for case in found.cases:
        done = attempt(partial(evaluate, allow=arguments.allow_read), case)
        if isinstance(done, CaseError):
            terminal.complain(*done.problems)
            verdicts["error"] += 1
            continue
        Summary(done).show()
        verdicts[done.design.verdict] += 1
        language = done.model.languages[0]
        if len(found.cases) > 1:
            terminal.show()
    if len(found.cases) > 1:
        show_totals(verdicts, language)
    return 2 if verdicts["error"] or found.faults else int(verdicts["fail"] > 0)


def evaluate(case: Path, allow: Sequence[Path], *, quiet: bool = False) -> Study:
    model = load(case, allow=allow)
    if quiet:
        return study(model)
    with terminal.progress(translate(say("sweeping"), model.languages[0])) as advance:
        return study(model, advance)
