"""`reportgen preview`: shows the report in the browser, and renews it on every save. It writes nothing."""

from __future__ import annotations

import webbrowser
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from threading import Thread
from time import monotonic

from reportgen.cli import options, terminal
from reportgen.cli.file_watcher import CaseWatcher
from reportgen.cli.preview import page
from reportgen.cli.preview.server import PreviewServer
from reportgen.cli.summary import verdict_span
from reportgen.cli.workers import attempt
from reportgen.errors import CaseError, Refusal
from reportgen.messages import Message, translate
from reportgen.output.builder import BuildOptions, ReportBuilder


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help="a case file")
    options.add_report_options(parser)
    parser.add_argument("--port", type=_port, default=0, metavar="N", help="the port on 127.0.0.1 (any that is free)")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    options.add_allow_read(parser)


def _port(typed: str) -> int:
    if not (typed.isdecimal() and int(typed) <= 65535):
        raise ArgumentTypeError(f"{typed!r} is not a number from 0 to 65535")
    return int(typed)


def run(arguments: Namespace) -> int:
    case = arguments.case
    if case.is_dir():
        arguments.usage_error(f"{str(case)!r} is a folder; name one case file")
    preview = Preview(case, options.build_options(arguments, ("html",)), arguments.allow_read)
    if not case.exists():
        preview.watcher.evaluate(case)  # raises the error that every command gives for a missing case
    try:
        server = PreviewServer(arguments.port)
    except OSError as error:
        raise Refusal("preview.port_unavailable", port=arguments.port, cause=error.strerror or error) from None
    with server.running(), suppress(KeyboardInterrupt):
        preview.catch_up(server)
        terminal.show(translate(Message("preview.address", url=server.url), preview.watcher.language))
        if not arguments.no_browser:
            # With some browsers this call lasts until they are closed.
            Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        for _ in preview.watcher.wake_ups():
            preview.catch_up(server)
    return 0


class Preview:
    """Keeps the last good report of one case."""

    def __init__(self, case: Path, build_options: BuildOptions, allow: Sequence[Path]) -> None:
        self._case = case
        self._options = build_options
        self._report = ""
        self.watcher = CaseWatcher([case], allow, build_options.templates)

    def catch_up(self, server: PreviewServer) -> None:
        """Gives the server a new page if a file has changed."""
        case = self._case
        watcher = self.watcher
        if not watcher.has_changed(case):
            return
        watcher.wait_for_editor(case)
        start = monotonic()
        result = attempt(self._render, case)
        if isinstance(result, CaseError):
            errors = page.error_panel(result.problems, case, watcher.files(case), watcher.language, bool(self._report))
            server.show(page.assemble(self._report, watcher.language, errors))
            terminal.show_errors(*result.problems)
            return
        self._report, verdict = result
        server.show(page.assemble(self._report, watcher.language))
        terminal.show(f"{case}: ", verdict_span(verdict, watcher.language), (f"  {monotonic() - start:.2f} s", "dim"))

    def _render(self, case: Path) -> tuple[str, str]:
        """The report's HTML, and its verdict."""
        study = self.watcher.evaluate(case)
        return ReportBuilder(study, self._options).preview_html(), study.design.status
