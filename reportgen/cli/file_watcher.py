"""Tells when a case, a file that it names or a template has been saved. `build --watch` and `preview` use it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from time import sleep

import watchfiles

from reportgen.analysis.study import Study, accept, study
from reportgen.cli import terminal
from reportgen.disciplines.registry import read

_Stamps = dict[Path, tuple[int, ...]]
_POLL_MS = 500  # events are lost on network drives, and with a folder that is replaced
_SAVE_SECONDS = 0.2  # that an editor may take to put a file back


def _stamp(path: Path) -> tuple[int, ...]:
    """Changes whenever the file does. Empty if there is no file."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def _stamps(paths: Iterable[Path]) -> _Stamps:
    return {path: _stamp(path) for path in paths}


class CaseWatcher:
    """File events only wake it. It judges what has changed by the files, so a save during a build is not lost."""

    def __init__(
        self, paths: Sequence[Path], allow: Sequence[Path], templates: Path | None, output: Path | None = None
    ) -> None:
        self._paths = paths
        self._allow = allow
        self._templates = templates
        self._output = output
        self._input_stamps: dict[Path, _Stamps] = {}  # each case's files, as they were when it was last read
        self._template_stamps: dict[Path, _Stamps] = {}  # likewise the templates
        self.language = "en"  # of the case that was read last

    def has_changed(self, case: Path) -> bool:
        stamps = self._input_stamps.get(case)
        if stamps is None:
            return True
        return stamps != _stamps(stamps) or self._template_stamps[case] != self._stamp_templates()

    def files(self, case: Path) -> list[Path]:
        """The case, the files that it named when it was last read, and the templates."""
        return [*self._input_stamps.get(case, ()), *self._template_stamps.get(case, ())]

    def wait_for_editor(self, case: Path) -> None:
        """Some editors save by removing a file and putting a new one in its place."""
        stamps = self._input_stamps.get(case, {})
        if any(stamp and not _stamp(path) for path, stamp in stamps.items()):
            sleep(_SAVE_SECONDS)

    def evaluate(self, case: Path) -> Study:
        """Raises CaseError. Files are stamped before they are read, so that a save meanwhile shows."""
        before = _stamps([case, *self._input_stamps.get(case, ())])
        self._input_stamps[case] = before
        self._template_stamps[case] = self._stamp_templates()
        reading = read(case, allow=self._allow)
        self._input_stamps[case] = {path: before.get(path) or _stamp(path) for path in reading.files}
        self._input_stamps[case][case] = before[case]
        self.language = reading.language
        model = accept(reading, str(case))
        with terminal.progress(terminal.message("sweeping", reading.language)) as advance:
            return study(model, advance)

    def wake_ups(self) -> Iterator[object]:
        """Yields, without end, whenever something may have changed."""
        while True:
            folders = self._folders()
            try:
                for changes in watchfiles.watch(
                    *folders,
                    watch_filter=None,
                    debounce=200,
                    step=10,
                    rust_timeout=_POLL_MS,
                    yield_on_timeout=True,
                    recursive=False,
                    ignore_permission_denied=True,
                ):
                    yield changes
                    if self._folders() != folders:
                        break
            except (OSError, RuntimeError, ValueError):  # a folder has just gone, or the system has no watch to spare
                sleep(_POLL_MS / 1000)
                yield None

    def _folders(self) -> set[Path]:
        folders = set(self._paths)
        for stamps in [*self._input_stamps.values(), self._stamp_templates()]:
            folders.update(path.parent for path in stamps)
        return set(filter(os.path.isdir, folders))

    def _stamp_templates(self) -> _Stamps:
        """Leaves out an editor's own files, and the reports if they are kept among the templates."""
        if self._templates is None:
            return {}
        output = self._output.resolve() if self._output else None
        files = []
        for parent, folders, names in os.walk(self._templates):
            visible = [name for name in folders if not name.startswith(".")]
            folders[:] = [name for name in visible if Path(parent, name).resolve() != output]
            files += [Path(parent, name) for name in names if not _is_editors_file(name)]
        return _stamps(files)


def _is_editors_file(name: str) -> bool:
    return name.startswith((".", "#", "~$")) or name.endswith("~")
