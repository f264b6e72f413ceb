"""`reportgen build`: writes the report of each case."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from reportgen.case import choices
from reportgen.cli import options, terminal
from reportgen.cli.check import evaluate
from reportgen.cli.discovery import find_cases
from reportgen.cli.summary import show_published, show_totals, show_warning
from reportgen.cli.workers import for_each
from reportgen.errors import CaseError, Problem
from reportgen.messages import Message
from reportgen.output import index
from reportgen.output.builder import DEFAULT_FORMATS, BuildOptions, Rendering, ReportBuilder
from reportgen.output.directory import OutputDirectory
from reportgen.output.publishing import publish


def add_arguments(parser: ArgumentParser) -> None:
    options.add_cases(parser)
    options.add_output(parser)
    parser.add_argument(
        "--format",
        type=options.formats,
        default=DEFAULT_FORMATS,
        metavar="LIST",
        help="some of pdf,html,md,docx (pdf,html,md)",
    )
    options.add_report_options(parser)
    parser.add_argument(
        "--pdf-engine", type=options.word_of(choices.PDF_ENGINE), metavar="E", help="weasyprint or typst (the case's)"
    )
    parser.add_argument("--watch", action="store_true", help="build again on every save, until Ctrl-C")
    options.add_allow_read(parser)


def run(arguments: Namespace) -> int:
    found = find_cases(arguments.cases)
    build_options = replace(options.build_options(arguments, arguments.format), pdf_engine=arguments.pdf_engine)
    if arguments.watch:
        from reportgen.cli.watch import Watch

        return Watch(arguments.cases, arguments.output, build_options, arguments.allow_read).run()

    directory = OutputDirectory(arguments.output)
    verdicts = Counter[str]()
    language = "en"
    built: list[Path] = []
    failed: dict[Path, Problem] = {}
    pdf_fallback: Message | None = None  # shown once, and not for each case
    job = partial(_render, build_options=build_options, allow=arguments.allow_read, quiet=len(found.cases) > 1)
    for case, rendering in zip(found.cases, for_each(job, found.cases, "build"), strict=True):
        try:
            if isinstance(rendering, CaseError):
                raise rendering
            published = publish(rendering, directory)
        except CaseError as error:
            terminal.show_errors(*error.problems)
            failed[case] = error.problems[0]
            verdicts["error"] += 1
            continue
        built.append(case)
        verdicts[rendering.record.verdict] += 1
        language = rendering.record.written_in
        show_published(rendering, published)
        pdf_fallback = pdf_fallback or rendering.pdf_fallback
    if pdf_fallback:
        show_warning(pdf_fallback, language)

    index_problems: Sequence[Problem] = ()
    if found.is_single and built:
        index_problems = index.refresh(directory, built=built)
    elif not found.is_single and found.cases:
        index_problems = index.refresh(directory, built=built, failed=failed, create=True)
        show_totals(verdicts, language)
        if not index_problems:
            for folder, owner in index.unlisted_reports(directory, found.cases).items():
                terminal.show(f"{folder}: ", terminal.message("unlisted", language, case=owner))
            terminal.show(terminal.message("index_at", language, path=directory.root / "index.html"))
    terminal.show_errors(*index_problems)
    return 2 if failed or index_problems or found.faults else 0


def _render(case: Path, build_options: BuildOptions, allow: Sequence[Path], quiet: bool) -> Rendering:
    return ReportBuilder(evaluate(case, allow, quiet=quiet), build_options).render()
