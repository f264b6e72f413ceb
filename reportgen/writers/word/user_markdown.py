"""A user's Markdown as Word's paragraphs, lists and tables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import assert_never

from reportgen.document import markdown
from reportgen.messages import Text
from reportgen.writers.runs import Run, in_language, runs, set_apart
from reportgen.writers.word import tables
from reportgen.writers.word.markup import Property, element, paragraph
from reportgen.writers.word.package import LIST_INDENT, LIST_LEVELS
from reportgen.writers.word.text import TextWriter


def user_markdown(text: TextWriter, source: Text, room: int) -> str:
    languages = text.edition.versions(source)
    return "".join(_MarkdownWriter(text, room, tag).blocks(markdown.parse(source, tag)) for tag in languages)


@dataclass(frozen=True)
class _MarkdownWriter:
    text: TextWriter
    room: int  # twips
    language: str
    style: str = "BodyText"
    depth: int = 0  # of the lists around it

    def blocks(self, blocks: Sequence[markdown.MarkdownBlock]) -> str:
        return "".join(map(self._block, blocks))

    def _block(self, block: markdown.MarkdownBlock) -> str:
        indent: Property = {"left": LIST_INDENT * self.depth} if self.depth else None
        match block:
            case markdown.Paragraph(content):
                return paragraph(self.style, self._inline(content), ind=indent)
            case markdown.Title(content):
                return self.text.heading("Heading3", self._inline(content))
            case markdown.Quote(blocks):
                return replace(self, style="Quote").blocks(blocks)
            case markdown.ItemList():
                return self._list(block)
            case markdown.CodeBlock(code):
                return paragraph("Code", self.text.write([Run(code.rstrip("\n"), ("code",))]), ind=indent)
            case markdown.Grid(head, align, rows):
                cells = [("", [self._runs(cell) for cell in row]) for row in rows]
                return tables.data_table(self.text, [self._runs(cell) for cell in head], cells, align, self.room)
            case markdown.Rule():
                return paragraph("Rule")
        assert_never(block)

    def _list(self, items: markdown.ItemList) -> str:
        level = min(self.depth, LIST_LEVELS - 1)
        numbering = [element("ilvl", val=level), element("numId", val=self.text.package.add_list(items.start))]
        style = "ListBullet" if items.start is None else "ListNumber"
        inside = replace(self, depth=level + 1)
        parts = []
        for blocks in items.items:
            opening = ""
            if blocks and isinstance(blocks[0], markdown.Paragraph):
                opening = self._inline(blocks[0].content)
                blocks = blocks[1:]
            parts += [paragraph(style, opening, numPr=numbering), inside.blocks(blocks)]
        return "".join(parts)

    def _runs(self, content: markdown.Content) -> list[Run]:
        return in_language(runs(content, self.text.edition), self.language, self.text.edition)

    def _inline(self, content: markdown.Content) -> str:
        return self.text.write(set_apart(self._runs(content)))
