"""One report of a study: its blocks, and the text and data that several formats share."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from hashlib import sha256
from pathlib import Path

from reportgen.analysis.export import results_text
from reportgen.analysis.study import Study, checksum
from reportgen.document.blocks import Once, Styled, say
from reportgen.document.draft import Draft
from reportgen.document.edition import Edition
from reportgen.document.outline import Outline, outline
from reportgen.document.sweep_csv import sweep_csv, sweep_file
from reportgen.messages import Message
from reportgen.version import __version__
from reportgen.writers.formatters import HtmlFormatter, MarkdownFormatter
from reportgen.writers.templating import Templates


@dataclass(frozen=True)
class Request:
    language: str | None = None
    units: str | None = None
    templates: Path | None = None
    detail: str | None = None
    pdf_engine: str | None = None


class Document:
    """Each part is made once, when first asked for."""

    def __init__(self, study: Study, request: Request) -> None:
        self.study = study
        self.model = study.model
        self.edition = Edition.of(study.model, request.language, request.units, request.detail)
        self.templates = Templates(request.templates)
        self.written: dict[str, bytes] = {}  # by format
        self.pdf_engine = request.pdf_engine or study.model.report.pdf_engine
        self.pdf_fallback: Message | None = None  # why the engine is not the one that was asked for
        self.pdf_warnings: list[Message] = []  # known once the PDF is made; some depend on the machine's fonts

    @cached_property
    def outline(self) -> Outline:
        return outline(Draft(self.study, self.edition))

    @property
    def running_title(self) -> str:
        return shortened_title(self.edition.text(self.model.report.title))

    @property
    def date(self) -> date | None:
        """The date for a file's properties, if the report's date is written as 2026-03-04."""
        written = self.model.report.date or ""
        if re.fullmatch(r"\d{4}-\d\d-\d\d", written):
            with suppress(ValueError):
                return date.fromisoformat(written)
        return None

    @cached_property
    def checksum(self) -> str:
        return checksum(self.model)

    @cached_property
    def digest(self) -> str:
        """A hash of the content: another font, library or version of this tool leaves it the same."""
        content = self.markdown.replace(f"reportgen {__version__}", "reportgen") + self.templates.fingerprint()
        return sha256(content.encode()).hexdigest()

    @cached_property
    def markdown(self) -> str:
        return re.sub(r"\n{3,}", "\n\n", self._body(MarkdownFormatter(self.edition))).strip() + "\n"

    @cached_property
    def html_body(self) -> str:
        """The page for the screen and that for the PDF share it."""
        formatter = HtmlFormatter(self.edition)
        return formatter.html(self._body(formatter))

    @cached_property
    def data_files(self) -> dict[str, bytes]:
        tables = enumerate(self.study.tables, 1)
        sweeps = {sweep_file(number): sweep_csv(table, self.edition) for number, table in tables}
        return {"results.json": results_text(self.study).encode(), **sweeps}

    def _body(self, formatter: MarkdownFormatter) -> str:
        """The Jinja body, as Markdown in which the formatter has written every formula and figure."""
        return self.templates.render("report.md.j2", formatter.write, self.variables() | {"pen": formatter})

    def variables(self) -> dict[str, object]:
        """What the template of any body may use."""
        return {
            "report": self.model.report,
            "outline": self.outline,
            "checksum": self.checksum,
            "version": __version__,
            "say": say,
            "once": Once,
            "styled": Styled,
            "citation": self.edition.citation,
            "kind_of": lambda block: type(block).__name__,
        }


def shortened_title(title: str) -> str:
    """The title, shortened for the head of a page."""
    return title if len(title) <= 80 else title[:79] + "…"
