"""Text made inert for Markdown, and a user's Markdown rewritten to hold only text, lists, tables and links."""

import re
from collections.abc import Callable, Sequence
from textwrap import indent
from typing import assert_never

from reportgen.document import markdown
from reportgen.document.typeset import Amount, Side

_MARKUP = re.compile(r"[\\`*\[\]<>|$&~#]|(?<![^\W_])_|_(?![^\W_])")
_LIST_MARK = re.compile(r"^( ?(?:\d+(?=[.)]( |$)))?)((?<=\d)[.)]|[-+=])")
_WRAPPERS = {"strong": "**", "em": "*", "s": "~~"}
_RULES = {"l": "---", "c": ":-:", "r": "--:"}


def one_line(text: str) -> str:
    return re.sub(r"[ \t\r\n]+", " ", markdown.UNPRINTABLE.sub("", text))


def escape(text: str) -> str:
    return _LIST_MARK.sub(r"\1\\\3", _MARKUP.sub(r"\\\g<0>", one_line(text)))


def code(text: str) -> str:
    text = one_line(text)
    fence = _fence(text, 1)
    pad = " " if "`" in text else ""
    return fence + pad + text.replace("|", "\\|") + pad + fence if text.strip() else ""


def _fence(text: str, least: int) -> str:
    """More backticks than the text has in a row."""
    longest = max(map(len, re.findall("`+", text)), default=0)
    return "`" * max(least, longest + 1)


class MarkdownWriter:
    """`typeset` writes a live value or a formula."""

    def __init__(self, typeset: Callable[[Amount | Side], str]) -> None:
        self._typeset = typeset

    def blocks(self, blocks: Sequence[markdown.MarkdownBlock]) -> str:
        return "\n\n".join(filter(None, map(self._block, blocks)))

    def _block(self, block: markdown.MarkdownBlock) -> str:
        match block:
            case markdown.Paragraph(content):
                return self.content(content)
            case markdown.Title(content):
                return f"#### {self.content(content)}"
            case markdown.Quote(blocks):
                return indent(self.blocks(blocks), "> ", lambda _: True)
            case markdown.ItemList(items, start):
                lines = []
                for index, item in enumerate(items):
                    mark = "- " if start is None else f"{start + index}. "
                    lines.append(mark + indent(self.blocks(item), " " * len(mark)).lstrip())
                return "\n".join(lines)
            case markdown.CodeBlock(text):
                fence = _fence(text, 3)
                return f"{fence}\n{text}\n{fence}"
            case markdown.Grid(head, align, rows):
                table = [map(self.content, head), map(_RULES.__getitem__, align)]
                table += [map(self.content, row) for row in rows]
                return "\n".join(f"| {' | '.join(cells)} |" for cells in table)
            case markdown.Rule():
                return "---"
        assert_never(block)

    def content(self, content: Sequence[markdown.MarkdownInline]) -> str:
        written = []
        for before, part in zip([None, *content], content, strict=False):
            text = self._inline(part)
            if isinstance(before, Side) and isinstance(part, str):  # it does not start a line
                text = self._inline("." + part)[1:]
            elif isinstance(before, Amount) and before is content[0] and text.startswith((".", ")")):
                text = "\\" + text  # or the value would number a list
            written.append(text)
        return "".join(written)

    def _inline(self, part: markdown.MarkdownInline) -> str:
        match part:
            case str():  # before a link, a "!" would make an image of it
                return escape(part).replace("!", "\\!") if part.endswith("!") else escape(part)
            case Amount() | Side():
                return self._typeset(part)
            case markdown.Emphasis(style, content):
                return _WRAPPERS[style] + self.content(content) + _WRAPPERS[style]
            case markdown.Code(text):
                return code(text)
            case markdown.Link(target, content):
                return f"[{self.content(content)}]({target})"
            case markdown.LineBreak():
                return "\\\n"
        assert_never(part)
