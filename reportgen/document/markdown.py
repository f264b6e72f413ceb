"""A user's Markdown as typed data. It holds only text, lists, tables and web links: no HTML and no image."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Literal, TypeAlias
from urllib.parse import quote

from reportgen.document.rich_text import RichText, Span
from reportgen.document.typeset import Amount, Side, plain
from reportgen.messages import Text

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.tree import SyntaxTreeNode

# Controls, the marks that reorder text, and the private characters that stand for values and for fragments of HTML.
UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ue000-\uf8ff]")
_MARKER = re.compile("\ue002(\\d+)\ue002")
_WEB_ADDRESS = re.compile(r"https?://|mailto:", re.IGNORECASE)
_ALIGNMENTS = {"text-align:right": "r", "text-align:center": "c"}


@dataclass(frozen=True)
class Emphasis:
    style: Literal["strong", "em", "s"]  # the last is struck through
    content: Content


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Link:
    target: str
    content: Content


@dataclass(frozen=True)
class LineBreak:
    pass


MarkdownInline: TypeAlias = Span | Emphasis | Code | Link | LineBreak
Content: TypeAlias = tuple[MarkdownInline, ...]


@dataclass(frozen=True)
class Paragraph:
    content: Content


@dataclass(frozen=True)
class Title:
    """A heading. It ranks below the report's own, and is left out of the contents."""

    content: Content


@dataclass(frozen=True)
class Quote:
    blocks: Sequence[MarkdownBlock]


@dataclass(frozen=True)
class ItemList:
    items: Sequence[Sequence[MarkdownBlock]]
    start: int | None  # None for bullets


@dataclass(frozen=True)
class CodeBlock:
    text: str


@dataclass(frozen=True)
class Grid:
    head: Sequence[Content]
    align: str  # l, c or r for each column
    rows: Sequence[Sequence[Content]]


@dataclass(frozen=True)
class Rule:
    pass


MarkdownBlock: TypeAlias = Paragraph | Title | Quote | ItemList | CodeBlock | Grid | Rule


@cache
def parser() -> MarkdownIt:
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])


def parse(text: Text, language: str) -> list[MarkdownBlock]:
    """Markdown sees a marker in place of each value and formula, so neither can be taken for markup."""
    from markdown_it.tree import SyntaxTreeNode

    source = ""
    typeset: list[Amount | Side] = []
    for span in text.spans(language) if isinstance(text, RichText) else [text.get(language)]:
        if isinstance(span, str):
            source += UNPRINTABLE.sub("", span)
        else:
            source += f"\ue002{len(typeset)}\ue002"
            typeset.append(span)
    return _Converter(typeset).blocks(SyntaxTreeNode(parser().parse(source)))


class _Converter:
    def __init__(self, typeset: Sequence[Amount | Side]) -> None:
        self._typeset = typeset

    def blocks(self, parent: SyntaxTreeNode) -> list[MarkdownBlock]:
        return [self._block(node) for node in parent.children]

    def _block(self, node: SyntaxTreeNode) -> MarkdownBlock:
        match node.type:
            case "paragraph":
                return Paragraph(self._content(node))
            case "heading":
                return Title(self._content(node))
            case "blockquote":
                return Quote(self.blocks(node))
            case "bullet_list" | "ordered_list":
                start = int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None
                return ItemList([self.blocks(item) for item in node.children], start)
            case "fence" | "code_block":
                return CodeBlock(self._plain(node.content).rstrip())
            case "table":
                head, *rows = (row.children for part in node.children for row in part.children)
                align = "".join(_ALIGNMENTS.get(str(cell.attrs.get("style")), "l") for cell in head)
                return Grid(list(map(self._content, head)), align, [list(map(self._content, row)) for row in rows])
        return Rule()

    def _content(self, parent: SyntaxTreeNode) -> Content:
        return tuple(part for node in parent.children for part in self._inline(node))

    def _inline(self, node: SyntaxTreeNode) -> Iterator[MarkdownInline]:
        match node.type:
            case "strong" | "em" | "s" as style:
                yield Emphasis(style, self._content(node))
            case "text":
                yield from self._spans(node.content)
            case "code_inline":
                yield Code(self._plain(node.content))
            case "softbreak":
                yield " "
            case "hardbreak":
                yield LineBreak()
            case "link" if _WEB_ADDRESS.match(str(node.attrs["href"])):
                yield Link(quote(str(node.attrs["href"]), safe="%/:?#@=&;,+"), self._content(node))
            case _:  # an image leaves its description, and any other link its text
                yield from self._content(node)

    def _spans(self, text: str) -> Iterator[Span]:
        for index, part in enumerate(_MARKER.split(text)):
            if index % 2 and int(part) < len(self._typeset):  # a character reference can spell a marker
                yield self._typeset[int(part)]
            elif part := UNPRINTABLE.sub("", part):
                yield part

    def _plain(self, text: str) -> str:
        return "".join(span if isinstance(span, str) else plain(span) for span in self._spans(text))
