"""Makes the files of a report in memory."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, partial
from hashlib import sha256
from pathlib import Path

from reportgen.analysis.faults import case_error
from reportgen.analysis.plain_summary import PlainSummary
from reportgen.analysis.study import Study
from reportgen.case.attachments import real_path
from reportgen.case.choices import Vocabulary, first_language
from reportgen.errors import Refusal, Refusals
from reportgen.messages import Message
from reportgen.output.manifest import RESULTS, BuildRecord, content_hash
from reportgen.writers import html
from reportgen.writers.formats import WRITERS, report_files
from reportgen.writers.rendering import Document, Request
from reportgen.writers.templating import Templates

FORMATS = Vocabulary({suffix: writer.other_names for suffix, writer in WRITERS.items()})
DEFAULT_FORMATS = tuple(suffix for suffix, writer in WRITERS.items() if writer.is_default)


def read_formats(typed: Iterable[str]) -> tuple[str, ...]:
    """The formats from words, or from one string with commas. Raises ValueError."""
    text = typed if isinstance(typed, str) else ",".join(typed)
    words = re.findall(r"[^\s,+]+", text) or [""]
    for word in words:
        if FORMATS.find(word) is None:
            raise ValueError(f"{word!r} is not one of {', '.join(FORMATS.words)}")
    chosen = set(map(FORMATS.find, words))
    return tuple(name for name in FORMATS.words if name in chosen)


@dataclass(frozen=True)
class BuildOptions:
    formats: tuple[str, ...]
    language: str | None = None
    units: str | None = None
    templates: Path | None = None
    pdf_engine: str | None = None
    detail: str | None = None


@dataclass(frozen=True)
class Rendering:
    """A report that is not yet on disk. It can be sent from one process to another."""

    case: Path
    checksum: str  # of the case and the files that it names
    digest: str  # of what the report says
    record: BuildRecord
    files: Mapping[str, bytes]
    pdf_fallback: Message | None  # why Typst made the PDF, if another engine was asked for
    pdf_warnings: tuple[Message, ...] = ()


@contextmanager
def as_case_error(case: Path, language: str) -> Iterator[None]:
    """Turns refusals into a CaseError of this case."""
    try:
        yield
    except Refusal as refusal:
        raise case_error([refusal], str(case), language) from None
    except Refusals as several:
        raise case_error(several.refusals, str(case), language) from None


class ReportBuilder:
    """Makes the files of one study. Its methods raise CaseError."""

    def __init__(self, study: Study, options: BuildOptions) -> None:
        self._study = study
        self._options = options
        self._case = study.model.source.path
        self._as_case_error = partial(as_case_error, self._case, study.model.languages[0])
        request = Request(options.language, options.units, options.templates, options.detail, options.pdf_engine)
        with self._as_case_error():
            self._document = Document(study, request)

    @cached_property
    def digest(self) -> str:
        """A hash of what the report says.

        A house style counts by its files, not by its output: templates are code, and `verify` must not run code just
        because a manifest names it.
        """
        options = self._options
        with self._as_case_error():
            if options.templates is None:
                return self._document.digest
            unstyled = Document(self._study, Request(options.language, options.units, detail=options.detail))
            house_style = Templates(options.templates).fingerprint()
            return sha256((unstyled.digest + house_style).encode()).hexdigest()

    def markdown(self) -> str:
        with self._as_case_error():
            return self._document.markdown

    def preview_html(self) -> str:
        """The page alone, without the other files of a report."""
        with self._as_case_error():
            return html.page(self._document, screen=True, with_digest=False)

    def render(self, *, pdf: bool = True) -> Rendering:
        formats = [name for name in self._options.formats if pdf or name != "pdf"]
        with self._as_case_error():
            files = report_files(self._document, formats)
        record = self._record(content_hash(RESULTS, files[RESULTS]))
        return Rendering(
            self._case,
            self._document.checksum,
            self.digest,
            record,
            files,
            self._document.pdf_fallback,
            tuple(self._document.pdf_warnings),
        )

    def _record(self, results_hash: str) -> BuildRecord:
        options = self._options
        design = self._study.design
        summary = PlainSummary(self._study, options.language and first_language(options.language))
        return BuildRecord(
            formats=",".join(options.formats),
            language=options.language or "",
            units=options.units or "",
            templates=_relative(options.templates, self._case.parent) if options.templates else "",
            title=summary.text(summary.report.title),
            verdict=design.status,
            reason=summary.reason(design),
            interval=summary.text(summary.interval()),
            first_inspection=summary.first_inspection(),
            written_in=summary.language,
            results_hash=results_hash,
            later_inspections=", ".join(day.isoformat() for day in design.inspection.dates[1:]),
            detail=options.detail or "",
            pdf_engine=self._document.pdf_engine if "pdf" in self._document.written else "",
        )


def _relative(path: Path, start: Path) -> str:
    try:
        return Path(os.path.relpath(real_path(path), real_path(start))).as_posix()
    except ValueError:  # on another drive
        return real_path(path).as_posix()
