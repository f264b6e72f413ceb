"""`reportgen build --watch`: builds a case again whenever one of its files is saved."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from time import monotonic

from reportgen.cli import terminal
from reportgen.cli.discovery import find_cases_quietly
from reportgen.cli.file_watcher import CaseWatcher
from reportgen.cli.summary import show_published, show_warning
from reportgen.cli.workers import attempt
from reportgen.errors import CaseError, Problem
from reportgen.messages import Message
from reportgen.output import index
from reportgen.output.builder import BuildOptions, Rendering, ReportBuilder
from reportgen.output.directory import OutputDirectory
from reportgen.output.publishing import ReportLocked, publish
from reportgen.output.staging import UNCHANGED


@dataclass(frozen=True)
class _Write:
    """The last stage of a build. It is kept, and tried again, while one of its files is locked."""

    rendering: Rendering
    formats: tuple[str, ...]  # those that no earlier stage wrote
    on_failure: Message  # the state of the report if it fails


class Watch:
    def __init__(self, paths: Sequence[Path], output: Path, options: BuildOptions, allow: Sequence[Path]) -> None:
        self._paths = paths
        self._output = output
        self._options = options
        self._watcher = CaseWatcher(paths, allow, options.templates, output)
        self._pending: dict[Path, _Write] = {}  # by case
        self._has_shown_fallback = False

    def run(self) -> int:
        with suppress(KeyboardInterrupt):
            self.catch_up()
            terminal.show(terminal.message("watching", self._watcher.language))
            for _ in self._watcher.wake_ups():
                self.catch_up()
        return 0

    def catch_up(self) -> None:
        """Builds each case that has changed, and tries again the writes that met a locked file."""
        found = find_cases_quietly(self._paths)
        for case in found.cases:
            if self._watcher.has_changed(case):
                self._watcher.wait_for_editor(case)
                result = attempt(self._build, case)
            elif case in self._pending:
                result = attempt(self._retry, case)
            else:
                continue
            if isinstance(result, CaseError):
                terminal.show_errors(*result.problems)
                if not found.is_single:
                    self._refresh_index([], {case: result.problems[0]}, create=True)
            elif result:
                self._refresh_index([case], {}, create=not found.is_single)

    def _refresh_index(self, built: list[Path], failed: dict[Path, Problem], create: bool) -> None:
        terminal.show_errors(*index.refresh(OutputDirectory(self._output), built=built, failed=failed, create=create))

    def _build(self, case: Path) -> bool:
        """Writes the quick formats first, and then the PDF. Returns whether anything was written."""
        start = monotonic()
        self._pending.pop(case, None)
        builder = ReportBuilder(self._watcher.evaluate(case), self._options)
        formats = self._options.formats
        has_written = False
        if "pdf" in formats and len(formats) > 1:
            has_written = self._write_without_pdf(builder, start)
            if self._watcher.has_changed(case):  # the PDF would be out of date before it was made
                return has_written
        if has_written:
            write = _Write(builder.render(), ("pdf",), Message("output.all_but_pdf"))
        else:
            write = _Write(builder.render(), formats, UNCHANGED)
        return self._write(write, start) or has_written

    def _write_without_pdf(self, builder: ReportBuilder, start: float) -> bool:
        rendering = builder.render(pdf=False)
        try:
            published = publish(rendering, OutputDirectory(self._output), awaited=["pdf"])
        except ReportLocked:  # the last stage then writes every format, or says what is locked
            return False
        show_published(rendering, published, seconds=monotonic() - start)
        return True

    def _write(self, write: _Write, start: float | None) -> bool:
        """Returns whether it succeeded. `start` is when the build began, or None for a retry."""
        rendering = write.rendering
        try:
            published = publish(rendering, OutputDirectory(self._output), on_failure=write.on_failure)
        except ReportLocked as locked:
            self._pending[rendering.case] = write
            if start is not None:  # a lock is reported once
                terminal.show_errors(*locked.problems, terminal.message("will_retry", self._watcher.language))
            return False
        show_published(rendering, published, write.formats, 0 if start is None else monotonic() - start)
        if rendering.pdf_fallback and not self._has_shown_fallback:
            show_warning(rendering.pdf_fallback, rendering.record.written_in)
            self._has_shown_fallback = True
        return True

    def _retry(self, case: Path) -> bool:
        return self._write(self._pending.pop(case), start=None)
