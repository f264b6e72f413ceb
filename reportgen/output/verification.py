"""Verifies that a report on disk is that of its case, by content. It draws no plot and makes no PDF."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import isclose
from pathlib import Path
from typing import Literal

from reportgen.analysis.export import results
from reportgen.analysis.study import Study, checksum
from reportgen.case import choices
from reportgen.case.attachments import real_path
from reportgen.output.builder import FORMATS, BuildOptions, ReportBuilder, as_case_error, read_formats
from reportgen.output.directory import OutputDirectory, OwnerGone
from reportgen.output.manifest import MANIFEST, RESULTS, BuildRecord, FileRecord, content_hash, read_manifest

# Each is a key of the catalogue `cli`.
State = Literal["stale", "missing", "edited", "no_report", "of_another", "no_manifest", "no_templates", "lists_deleted"]

_VERSION = re.compile(r"reportgen \d+\.\d+[\w.+]*")


@dataclass(frozen=True)
class Discrepancy:
    path: Path
    state: State
    case: str = ""  # the deleted case that an index lists


def verify_report(
    study: Study, directory: OutputDirectory, formats: Collection[str] | None = None
) -> Iterator[Discrepancy]:
    """Judges the documents of `formats`, by default those that were built, and all other files. Raises CaseError."""
    case = study.model.source.path
    with as_case_error(case, study.model.languages[0]):
        try:
            folder = directory.report_folder(case, checksum(study.model))
        except OwnerGone:
            yield Discrepancy(directory.root / case.stem, "of_another")
            return
    if not folder.is_dir():
        yield Discrepancy(folder, "no_report")
        return
    manifest = read_manifest(folder)
    record = BuildRecord.read(manifest) if manifest else None
    options = _build_options(record, case) if record else None
    if not (manifest and record and options):
        yield Discrepancy(folder / MANIFEST, "no_manifest")
        return
    if options.templates and not options.templates.is_dir():
        yield Discrepancy(options.templates, "no_templates")
        return

    builder = ReportBuilder(study, options)
    documents = {f"{case.stem}.{kind}" for kind in formats or options.formats}
    other_files = manifest.files.keys() - {f"{case.stem}.{kind}" for kind in FORMATS.words}
    for name in sorted(documents | other_files):
        content = read_if_present(folder / name)
        if content is None:
            yield Discrepancy(folder / name, "missing")
            continue
        if name == RESULTS:
            is_unedited = content_hash(name, content) == record.results_hash
            is_current = _holds_results(content, study)
        else:
            stored = FileRecord.from_note(manifest.files.get(name, ""))
            is_unedited = content_hash(name, content) == stored.content_hash
            if name == f"{case.stem}.md" and not options.templates:
                is_current = _comparable(content.decode(errors="replace")) == _comparable(builder.markdown())
            else:
                is_current = is_unedited and stored.report_digest == builder.digest
        if not is_current:
            yield Discrepancy(folder / name, "stale" if is_unedited else "edited")


def read_if_present(path: Path) -> bytes | None:
    with suppress(OSError):
        if path.is_file():
            return path.read_bytes()
    return None


def _build_options(record: BuildRecord, case: Path) -> BuildOptions | None:
    """None if the record is damaged."""
    try:
        return BuildOptions(
            formats=read_formats(record.formats),
            language=choices.LANGUAGE.find(record.language),
            units=choices.UNITS.find(record.units),
            templates=real_path(case.parent / record.templates) if record.templates else None,
            detail=choices.DETAIL.find(record.detail),
            pdf_engine=choices.PDF_ENGINE.find(record.pdf_engine),
        )
    except ValueError:
        return None


def _comparable(markdown: str) -> str:
    """The Markdown without what may differ in a current report: line ends, and the version of reportgen."""
    return _VERSION.sub("reportgen", markdown.replace("\r\n", "\n"))


def _holds_results(content: bytes, study: Study) -> bool:
    with suppress(ValueError, RecursionError, OverflowError):
        stored = json.loads(content)
        fresh = results(study)
        if isinstance(stored, dict):
            stored["reportgen"] = fresh["reportgen"]  # the version does not count
            return _agree(stored, fresh)
    return False


def _agree(stored: object, fresh: object) -> bool:
    if isinstance(stored, dict) and isinstance(fresh, dict):
        return stored.keys() == fresh.keys() and all(_agree(stored[key], fresh[key]) for key in fresh)
    if isinstance(stored, list) and isinstance(fresh, list):
        return len(stored) == len(fresh) and all(map(_agree, stored, fresh))
    if isinstance(stored, int | float) and isinstance(fresh, float):
        # Another processor or library may move the last digits of a root or of a finite-element result.
        return isclose(stored, fresh, rel_tol=1e-7, abs_tol=1e-9)
    return stored == fresh
