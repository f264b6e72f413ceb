"""Writes a rendered report in its folder, with a manifest of what each file was made from."""

from __future__ import annotations

import os
from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.analysis.faults import case_error
from reportgen.errors import CaseError
from reportgen.messages import Message
from reportgen.output.builder import FORMATS, Rendering, as_case_error, read_formats
from reportgen.output.directory import OutputDirectory
from reportgen.output.manifest import RESULTS, BuildRecord, FileRecord, Manifest, content_hash, read_manifest
from reportgen.output.staging import UNCHANGED, FileLocked, replace_files


class ReportLocked(CaseError):
    """A file of the report is open in another program, or is read-only. A later attempt may succeed."""


@dataclass(frozen=True)
class Published:
    folder: Path
    files: tuple[Path, ...]
    removed: tuple[Path, ...]  # stale formats that were not asked for this time


def publish(
    rendering: Rendering, directory: OutputDirectory, *, awaited: Collection[str] = (), on_failure: Message = UNCHANGED
) -> Published:
    """Raises CaseError, whose message ends with `on_failure` if a write fails.

    An earlier document in a format that was not rendered stays if it is current, or if its format is `awaited`, which
    means that the caller is about to write it.
    """
    case = rendering.case
    language = rendering.record.written_in
    with as_case_error(case, language):
        folder = directory.report_folder(case, rendering.checksum)
        earlier = read_manifest(folder) or Manifest("", {})
        kept, removed = _earlier_documents(rendering, folder, earlier, awaited)
        notes = _notes(rendering, earlier, kept_formats=kept.keys())
        owner = directory.owner(case)
        try:
            replace_files(folder, rendering.files, keep=kept.values(), notes=notes, owner=owner, on_failure=on_failure)
        except FileLocked as locked:
            raise ReportLocked(case_error([locked], str(case), language).problems) from None
    directory.add_report(folder, case)
    written = tuple(folder / name for name in sorted(rendering.files))
    return Published(folder, written, tuple(folder / name for name in removed))


def _earlier_documents(
    rendering: Rendering, folder: Path, earlier: Manifest, awaited: Collection[str]
) -> tuple[dict[str, str], list[str]]:
    """Of the documents on disk that were not rendered: the names to keep, by format, and the names to remove."""
    kept = {}
    removed = []
    for kind in FORMATS.words:
        name = f"{rendering.case.stem}.{kind}"
        if name in rendering.files or name not in earlier.files or not os.path.lexists(folder / name):
            continue
        if kind in awaited or FileRecord.from_note(earlier.files[name]).report_digest == rendering.digest:
            kept[kind] = name
        else:
            removed.append(name)
    return kept, removed


def _notes(rendering: Rendering, earlier: Manifest, kept_formats: Collection[str]) -> dict[str, str]:
    files = rendering.files
    notes = {name: FileRecord(rendering.digest, content_hash(name, files[name])).to_note() for name in files}
    formats = read_formats([rendering.record.formats, *kept_formats])
    record = replace(rendering.record, formats=",".join(formats))
    earlier_record = BuildRecord.read(earlier)
    if "pdf" in kept_formats and earlier_record:
        record = replace(record, pdf_engine=earlier_record.pdf_engine)
    notes[RESULTS] = record.to_note()
    return notes
