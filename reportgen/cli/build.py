"""`reportgen build`: writes the report of each case."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from reportgen.case import choices
from reportgen.cli import options, process, terminal
from reportgen.cli.check import evaluate
from reportgen.cli.finding import find_cases
from reportgen.cli.summary import show_published, show_totals
from reportgen.cli.workers import for_each
from reportgen.errors import CaseError, Problem
from reportgen.messages import translate
from reportgen.report import figures, pdf
from reportgen.report.filing import index
from reportgen.report.filing.publishing import FORMATS, Press, Recipe, Rendering, publish
from reportgen.report.filing.shelf import Shelf
from reportgen.report.gist import say


def add_arguments(parser: ArgumentParser) -> None:
    options.add_cases(parser)
    options.add_output(parser)
    parser.add_argument(
        "--format", type=options.formats, default=FORMATS.words, metavar="LIST", help="some of pdf,html,md (all)"
    )
    parser.add_argument(
        "--lang", type=options.word_of(choices.LANGUAGE), metavar="L", help="es, en, es+en or en+es (the case's)"
    )
    parser.add_argument("--units", type=options.word_of(choices.UNITS), metavar="U", help="SI or US (the case's)")
    parser.add_argument(
        "--templates", type=options.existing_folder, metavar="DIR", help="templates and CSS that replace ours"
    )
    parser.add_argument("--watch", action="store_true", help="build again on every save, until Ctrl-C")
    options.add_allow_read(parser)


def run(arguments: Namespace) -> int:
    found = find_cases(arguments.cases)
    recipe = Recipe(arguments.format, arguments.lang, arguments.units, arguments.templates)
    is_alone = len(found.cases) == 1
    if process.is_ours() and not (is_alone or arguments.watch):
        figures.warm_up(False)  # each core will have a case of its own
    elif process.is_ours() and "pdf" in recipe.formats:
        pdf.warm_up()
    if arguments.watch:
        from reportgen.cli.watch import Watch

        return Watch(arguments.cases, arguments.output, recipe, arguments.allow_read).run()

    shelf, verdicts, language = Shelf(arguments.output), Counter[str](), "en"
    built: list[Path] = []
    failed: dict[Path, Problem] = {}
    lacking: dict[str, Problem] = {}  # one missing library is told once, not for each case
    job = partial(_render, recipe=recipe, allow=arguments.allow_read, quiet=not is_alone)
    for case, rendering in zip(found.cases, for_each(job, found.cases, "build"), strict=True):
        try:
            if isinstance(rendering, CaseError):
                raise rendering
            published = publish(rendering, shelf)
        except CaseError as error:
            terminal.complain(*error.problems)
            failed[case] = error.problems[0]
            verdicts["error"] += 1
            continue
        built.append(case)
        verdicts[rendering.record.verdict] += 1
        language = rendering.record.written_in
        show_published(rendering, published)
        lacking |= {problem.cause: problem for problem in rendering.problems}

    unwritten: Sequence[Problem] = ()
    if found.is_single and built:
        unwritten = index.refresh(shelf, built=built)
    elif not found.is_single and found.cases:
        unwritten = index.refresh(shelf, built=built, failed=failed, create=True)
        show_totals(verdicts, language)
        if not unwritten:
            terminal.show(translate(say("index_at", path=shelf.root / "index.html"), language))
    problems = [*lacking.values(), *unwritten]
    terminal.complain(*problems)
    return 2 if failed or problems or found.faults else 0


def _render(case: Path, recipe: Recipe, allow: Sequence[Path], quiet: bool) -> Rendering:
    return Press(evaluate(case, allow, quiet=quiet), recipe).render()
