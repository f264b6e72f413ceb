"""The PDF, with the case attached, by either engine."""

import json
import re

from reportgen.case.attachments import normalize_line_ends
from reportgen.messages import Message
from reportgen.writers import html, weasyprint_pdf
from reportgen.writers.rendering import Document
from reportgen.writers.templating import font_files

_LIST_START = re.compile(r'<ol start="(\d+)">')


def write(document: Document) -> bytes:
    if document.pdf_engine == "weasyprint":
        try:
            return _by_weasyprint(document)
        except weasyprint_pdf.PangoMissing as missing:
            document.pdf_engine = "typst"
            document.pdf_fallback = missing.message
    return _by_typst(document)


def _case(document: Document) -> tuple[str, bytes]:
    """The case's name and bytes, with line ends as git stores them, so that the PDF is the same from any checkout."""
    source = document.model.source
    return source.path.name, normalize_line_ends(source.path.name, source.content)


def _by_weasyprint(document: Document) -> bytes:
    weasyprint_pdf.preload()
    return weasyprint_pdf.write_pdf(
        _LIST_START.sub(_counter_reset, html.page(document, screen=False)),
        files=font_files(),
        attachments=[_case(document)],
        identifier=document.digest[:32].encode(),
        warn=document.pdf_warnings.append,
    )


def _counter_reset(start: re.Match[str]) -> str:
    """WeasyPrint ignores a list's `start`, and would number it from 1."""
    return f'<ol style="counter-reset: list-item {int(start[1]) - 1}">'


def _by_typst(document: Document) -> bytes:
    from reportgen.writers import typst_pdf
    from reportgen.writers.typst_formatter import TypstFormatter

    formatter = TypstFormatter(document.edition)
    case_name, case = _case(document)
    variables = document.variables() | {
        "pen": formatter,
        "language": document.edition.language,
        "running_title": document.running_title,
        "created": document.date,
        "digest": document.digest,
        "case_name": case_name,
    }
    source = document.templates.render("report.typ.j2", formatter.write, variables)
    files = formatter.files | {
        "report.typ": document.templates.text("report.typ").encode(),
        "anchors.json": json.dumps(formatter.anchors).encode(),
        "case": case,
    }
    if document.templates.leaves_out_typst():
        document.pdf_warnings.append(Message("pdf.house_style"))
    return typst_pdf.write_pdf(source, files, document.pdf_warnings.append)
