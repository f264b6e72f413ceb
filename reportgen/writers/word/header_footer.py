"""The header and the footer. A company's letterhead stays, and the report's identity goes under its footer."""

from typing import Any

from docx.oxml.ns import qn

from reportgen.document.blocks import say
from reportgen.version import __version__
from reportgen.writers.markdown_text import one_line
from reportgen.writers.rendering import Document, shortened_title
from reportgen.writers.word.markup import field, paragraph, right_tab, text_run
from reportgen.writers.word.package import Package

_CONTENT = ".//w:t | .//w:drawing | .//w:pict | .//w:object | .//w:instrText | .//w:fldSimple"
_FIELD_CODES = ".//w:instrText/text() | .//w:fldSimple/@w:instr"


def set_header_and_footer(package: Package, document: Document) -> None:
    title = shortened_title(one_line(document.edition.text(document.model.report.title)))
    section = package.document.sections[0]
    pages = [(section.header, section.footer, title)]
    if section.different_first_page_header_footer:
        pages.append((section.first_page_header, section.first_page_footer, ""))
    if package.document.settings.odd_and_even_pages_header_footer:
        pages.append((section.even_page_header, section.even_page_footer, title))

    for header_of_page, footer_of_page, running_title in pages:
        header = _without_our_lines(package, header_of_page.part.element)
        footer = _without_our_lines(package, footer_of_page.part.element)
        codes = [code.split()[:1] for root in (header, footer) for code in root.xpath(_FIELD_CODES)]
        if len(header) == 0:
            header.extend(package.parse(paragraph("ReportHeader", text_run(running_title))))
        footer.extend(package.parse(_identity(document, package.text_width, has_page_number=["PAGE"] not in codes)))


def _without_our_lines(package: Package, root: Any) -> Any:
    """Leaves only what a company put there. Its file may be an earlier report, whose title and checksum must go."""
    ours = {package.styles.ids["ReportHeader"], package.styles.ids["ReportFooter"]}
    for line in root.findall(qn("w:p")):
        if line.style in ours:
            if line.xpath(".//w:drawing | .//w:pict"):  # a logo that was pasted beside our text
                for run in line.xpath("w:r[not(.//w:drawing | .//w:pict)] | w:fldSimple"):
                    line.remove(run)
            else:
                root.remove(line)
    if not root.xpath(_CONTENT):
        del root[:]
    return root


def _identity(document: Document, width: int, *, has_page_number: bool) -> str:
    report = document.model.report
    text = document.edition.text
    name = text(report.document or "")[:60]
    if report.revision:
        name += f" {text(say('revision_short'))} {report.revision[:20]}"
    line = text_run(f"{one_line(name).strip()}\treportgen {__version__} · SHA-256 {document.checksum[:12]}")
    if has_page_number:
        line += text_run(f" · {text(say('page'))} ") + field("PAGE", text_run("1"))
        line += text_run(f" {text(say('of'))} ") + field("NUMPAGES", text_run("1"))
    return paragraph("ReportFooter", line, tabs=[right_tab(width)])
