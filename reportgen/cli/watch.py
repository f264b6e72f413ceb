"""`reportgen build --watch`: builds a case again whenever one of its files is saved."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from time import monotonic, sleep

import watchfiles

from reportgen.analysis.study import accept, study
from reportgen.case.reader import read
from reportgen.cli import terminal
from reportgen.cli.finding import look_for_cases
from reportgen.cli.summary import show_published
from reportgen.cli.workers import attempt
from reportgen.errors import CaseError, Problem
from reportgen.messages import translate
from reportgen.report.filing import index
from reportgen.report.filing.publishing import Press, Recipe, publish
from reportgen.report.filing.shelf import Shelf
from reportgen.report.gist import say

_Stamps = dict[Path, tuple[int, ...]]
_LOOK_ANYWAY = 500  # ms; events are lost on network drives, and with a folder that is replaced
_SAVING = 0.2  # seconds that an editor may take to put a file back


def _stamp(path: Path) -> tuple[int, ...]:
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def _stamps(paths: Iterable[Path]) -> _Stamps:
    return {path: _stamp(path) for path in paths}


class Watch:
    """Events only wake it; what has changed is judged by the files, so a save during a build is not lost."""

    def __init__(self, paths: Sequence[Path], output: Path, recipe: Recipe, allow: Sequence[Path]) -> None:
        self._paths, self._output, self._recipe, self._allow = paths, output, recipe, allow
        self._read: dict[Path, _Stamps] = {}  # each case's files, as they were when it was last built
        self._styled: dict[Path, _Stamps] = {}  # and the templates
        self._language = "en"

    def run(self) -> int:
        with suppress(KeyboardInterrupt):
            self.catch_up()
            terminal.show(translate(say("watching"), self._language))
            for _ in self._wakings():
                self.catch_up()
        return 0

    def catch_up(self) -> None:
        found = look_for_cases(self._paths)
        for case in filter(self._has_changed, found.cases):
            if any(stamp and not _stamp(path) for path, stamp in self._read.get(case, {}).items()):
                sleep(_SAVING)
            error = attempt(self._build, case)
            failed: dict[Path, Problem] = {}
            if isinstance(error, CaseError):
                terminal.complain(*error.problems)
                failed[case] = error.problems[0]
            if not (failed and found.is_single):
                shelf, built = Shelf(self._output), [] if failed else [case]
                terminal.complain(*index.refresh(shelf, built=built, failed=failed, create=not found.is_single))

    def _wakings(self) -> Iterator[object]:
        while True:
            folders = self._folders()
            try:
                for changes in watchfiles.watch(
                    *folders,
                    watch_filter=None,
                    debounce=200,
                    step=20,
                    rust_timeout=_LOOK_ANYWAY,
                    yield_on_timeout=True,
                    recursive=False,
                    ignore_permission_denied=True,
                ):
                    yield changes
                    if self._folders() != folders:
                        break
            except (OSError, RuntimeError, ValueError):  # a folder has just gone, or the system has no watch to spare
                sleep(_LOOK_ANYWAY / 1000)
                yield None

    def _folders(self) -> set[Path]:
        files = [*(path for stamps in self._read.values() for path in stamps), *self._templates()]
        return set(filter(os.path.isdir, {*self._paths, *(path.parent for path in files)}))

    def _templates(self) -> _Stamps:
        """Less an editor's hidden and backup files, and the reports if they are kept inside."""
        files = []
        for parent, folders, names in os.walk(self._recipe.templates) if self._recipe.templates else ():
            folders[:] = [
                name for name in folders if name[0] != "." and Path(parent, name).resolve() != self._output.resolve()
            ]
            files += [Path(parent, name) for name in names if name[0] not in ".#" and name[-1] != "~"]
        return _stamps(files)

    def _has_changed(self, case: Path) -> bool:
        stamps = self._read.get(case)
        return stamps is None or stamps != _stamps(stamps) or self._styled[case] != self._templates()

    def _build(self, case: Path) -> None:
        start, before = monotonic(), _stamps([case, *self._read.get(case, ())])
        self._read[case], self._styled[case] = before, self._templates()
        reading = read(case, allow=self._allow)
        self._read[case] = {path: before.get(path) or _stamp(path) for path in reading.files} | {case: before[case]}
        self._language = reading.language
        model = accept(reading, str(case))
        with terminal.progress(translate(say("sweeping"), reading.language)) as advance:
            press = Press(study(model, advance), self._recipe)
        formats = self._recipe.formats
        if "pdf" in formats and len(formats) > 1:
            first = press.render(pdf=False)
            show_published(first, publish(first, Shelf(self._output), awaited=["pdf"]), seconds=monotonic() - start)
            if self._has_changed(case):  # the PDF would be out of date before it was made
                return
            formats = ("pdf",)
        whole = press.render()
        published = publish(whole, Shelf(self._output))
        show_published(whole, published, formats, monotonic() - start)
        terminal.complain(*whole.problems)
