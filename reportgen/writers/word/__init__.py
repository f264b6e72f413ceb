"""The Word file: the report's blocks in named styles, with equations that can be edited."""

from contextlib import suppress
from datetime import datetime

from reportgen.document.blocks import Heading, Styled, say
from reportgen.version import __version__
from reportgen.writers.markdown_text import one_line
from reportgen.writers.rendering import Document
from reportgen.writers.word import front_matter
from reportgen.writers.word.blocks import BlockWriter
from reportgen.writers.word.header_footer import set_header_and_footer
from reportgen.writers.word.house_file import open_blank, open_house_file
from reportgen.writers.word.markup import paragraph
from reportgen.writers.word.package import Package
from reportgen.writers.word.text import TextWriter


def write(document: Document) -> bytes:
    report = document.model.report
    edition = document.edition
    house_file = document.templates.word_file()
    opened = open_house_file(house_file, report.paper) if house_file else open_blank(report.paper)
    package = Package(opened, edition.languages)
    package.set_body(_body(document, package), update_fields=document.outline.has_contents)
    set_header_and_footer(package, document)
    package.set_properties(
        _date(report.date),
        title=one_line(edition.text(report.title)),
        author=one_line(edition.text(report.author or "")),
        language=package.styles.proofing_tags[edition.language],
        identifier=document.digest,
    )
    return package.to_bytes()


def _date(typed: str | None) -> datetime | None:
    with suppress(ValueError):
        return datetime.strptime(typed or "", "%Y-%m-%d")
    return None


def _body(document: Document, package: Package) -> str:
    outline = document.outline
    room = package.text_width
    text = TextWriter(package, document.edition)
    blocks = BlockWriter(text)
    parts = [
        front_matter.title_block(text, document.model.report, outline.logo),
        front_matter.verdict(text, blocks, outline.summary),
    ]
    if outline.has_contents:
        parts.append(front_matter.contents(text, outline.chapters))
    if outline.revisions:
        parts.append(blocks.write([Heading(say("revisions")), outline.revisions], room))
    for chapter in outline.chapters:
        title = package.bookmarked(chapter.anchor, front_matter.chapter_title(text, chapter))
        parts += [text.heading("Heading1", title), blocks.write(chapter.blocks, room)]
    parts.append(blocks.prose([say("colophon", version=__version__)], "Colophon"))
    parts.append(paragraph("Colophon", text.inline(("SHA-256: ", Styled("typed", document.checksum)))))
    return "".join(parts)
