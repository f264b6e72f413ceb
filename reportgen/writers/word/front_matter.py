"""What comes before the chapters: the title block, the verdict and the contents."""

from __future__ import annotations

from collections.abc import Sequence

from reportgen.case.model import Report
from reportgen.document.blocks import Chapter, Figure, Heading, Inline, Styled, say
from reportgen.document.chapters.summary import Summary
from reportgen.writers.word import tables
from reportgen.writers.word.blocks import BlockWriter
from reportgen.writers.word.markup import (
    END_FIELD,
    TWIPS_PER_MM,
    begin_field,
    element,
    field,
    paragraph,
    right_tab,
    text_run,
)
from reportgen.writers.word.pictures import inline_picture
from reportgen.writers.word.text import TextWriter

_LOGO_SIZE = (round(60 * TWIPS_PER_MM), round(18 * TWIPS_PER_MM))  # its greatest width and height
_SIGNATURE_HEIGHT = round(13 * TWIPS_PER_MM)
# By the summary's state: the style of the headline, and the colours of the box's edge and background.
_VERDICT_LOOKS = {
    "passes": ("VerdictPass", "1E6B3A", "F1F7F3"),
    "warned": ("VerdictWarned", "8A5A00", "FDF6E6"),
    "fails": ("VerdictFail", "A32020", "FBF2F2"),
}


def title_block(text: TextWriter, report: Report, logo: Figure | None) -> str:
    parts = [
        paragraph("Figure", inline_picture(text, logo, *_LOGO_SIZE), jc="right") if logo else "",
        paragraph("Subtitle", text.inline(say("calculation_report"))),
        paragraph("Title", text.inline(report.title, stacked=True)),
    ]
    if report.project:
        parts.append(paragraph("BodyText", text.inline((Styled("strong", say("project")), " ", report.project))))

    width = text.package.text_width // 3

    def box(label: str, value: Inline | None) -> str:
        heading = paragraph("TitleBlockLabel", text.inline(say(label)))
        return tables.cell(width, heading + paragraph("TitleBlockText", text.inline(value)))

    identity = [
        box("document", report.document or "–"),
        box("revision", report.revision or "–"),
        box("date", report.date or "–"),
    ]
    signatures = [box("prepared", report.author), box("checked", report.checked), box("approved", report.approved)]
    rows = [tables.row(identity), tables.row(signatures, trHeight=str(_SIGNATURE_HEIGHT))]
    return "".join(parts) + tables.table("TitleBlock", [width] * 3, rows)


def verdict(text: TextWriter, blocks: BlockWriter, summary: Summary) -> str:
    room = text.package.text_width
    style, edge, background = _VERDICT_LOOKS[summary.state]
    inside = paragraph(style, text.inline(summary.headline))
    inside += "".join(blocks.prose(sentences) for sentences in (summary.findings, summary.maintenance) if sentences)
    if summary.reservations:
        inside += paragraph("BodyText", text.inline(Styled("strong", say("reservations"))), keepNext=True)
        inside += blocks.bullets(summary.reservations)
    border = element("left", val="single", sz=24, space=0, color=edge)
    box = tables.cell(room, inside, tcBorders=[border], shd={"val": "clear", "color": "auto", "fill": background})

    parts = [tables.table("VerdictBox", [room], [tables.row([box])])]
    if summary.table.rows:
        parts.append(blocks.write([summary.table], room))
    if summary.warnings:
        parts += [blocks.write([Heading(say("warnings"))], room), blocks.bullets(summary.warnings)]
    return "".join(parts) + blocks.write(summary.blocks, room)


def contents(text: TextWriter, chapters: Sequence[Chapter]) -> str:
    """A field with its entries written out. Only Word knows the page numbers, so they are left for it to fill in."""
    parts = [text.heading("TOCHeading", text.inline(say("contents")), pageBreakBefore=True)]
    for chapter in chapters:
        bookmark = text.package.bookmark_name(chapter.anchor)
        entry = chapter_title(text, chapter) + text_run("\t") + field(f"PAGEREF {bookmark} \\h")
        begin = begin_field('TOC \\o "1-1" \\h \\z') if chapter is chapters[0] else ""
        end = END_FIELD if chapter is chapters[-1] else ""
        tabs = [right_tab(text.package.text_width, "dot")]
        parts.append(paragraph("TOC1", begin, element("hyperlink", entry, anchor=bookmark), end, tabs=tabs))
    return "".join(parts)


def chapter_title(text: TextWriter, chapter: Chapter) -> str:
    return text_run(f"{chapter.number}\u2002") + text.inline(chapter.title)
