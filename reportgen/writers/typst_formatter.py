"""The object that report.typ.j2 calls `pen`. It writes each kind of block as a call of a function in report.typ."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import assert_never, cast

from reportgen.document import markdown
from reportgen.document.blocks import (
    Block,
    Bullets,
    Figure,
    Heading,
    Inline,
    Once,
    Prose,
    SideBySide,
    StepBlock,
    Styled,
    SymbolList,
    Table,
    UserMarkdown,
    say,
)
from reportgen.document.edition import Edition
from reportgen.document.typeset.placement import formula_parts
from reportgen.messages import Text, Words
from reportgen.writers import typst_code, typst_tables
from reportgen.writers.column_widths import broken_between_languages, extent
from reportgen.writers.markdown_text import one_line
from reportgen.writers.runs import Content, Run, bilingual_runs, runs, runs_by_language
from reportgen.writers.typst_code import TypstCode, array, call, content, joined, number, prepared, string

_MM = 72 / 25.4 / 10.5  # in em of the body text, as all lengths here
_PIXEL = 25.4 / 96 * _MM
_TEXT_BLOCK = 170 * _MM
_NUMBER_WIDTH = 2.9
_STEP_INDENT = 3.85  # leaves a formula the width that it has in the HTML
_SIDES = {60: (0.58, 0.4), 70: (0.72, 0.28)}  # the widths that report.css gives for each share
_LONG_ITEM = 1500  # characters: with more, an item of a list may be split between pages


class TypstFormatter:
    number = staticmethod(number)

    def __init__(self, edition: Edition) -> None:
        self._edition = edition
        self.anchors: dict[str, bool] = {}  # those that are placed; Typst refuses a link to any other
        self.files: dict[str, bytes] = {}

    def write(self, value: object) -> TypstCode:
        """Whatever the template prints passes through here."""
        if isinstance(value, TypstCode):
            return value
        return self._inline(str(value) if isinstance(value, int | float) else cast("Inline", value))

    def string(self, words: Words) -> TypstCode:
        return string(one_line(self._edition.text(words)))

    def anchor(self, anchor: str) -> TypstCode:
        if not anchor or anchor in self.anchors:
            return TypstCode("none")
        self.anchors[anchor] = True
        return string(anchor)

    def heading(self, title: Words, *, stacked: bool = False) -> TypstCode:
        """Two arguments: the title in the first language, and in the others."""
        found = runs(title, self._edition)
        first = prepared([run for run in found if not run.language])
        others = prepared(found, ["second"] if stacked else [])[len(first) :]
        return TypstCode(f"{content(first)},{content(others)}")

    def prose(self, sentences: Sequence[Words], *, sticky: bool = False) -> TypstCode:
        """A paragraph in each language, unless one line holds them all."""
        versions = runs_by_language(sentences, self._edition)
        together = prepared([run for version in versions for run in version])
        if extent(together).most <= _TEXT_BLOCK - 2.5:
            return call("paragraph", content(together), sticky=sticky)
        return call("prose", *(content(prepared(version)) for version in versions), sticky=sticky)

    def bullets(self, items: Sequence[Inline], *, tight: bool = False) -> TypstCode:
        bodies = [self._inline(item) for item in items]
        is_long = any(len(body) > _LONG_ITEM for body in bodies)
        return call("items", array(bodies), spacing="0.1em" if tight else None, breakable=is_long)

    def logo(self, figure: Figure) -> TypstCode:
        return self._image(figure, 60 * _MM, 18 * _MM)

    def blocks(self, blocks: Sequence[Block], room: float = _TEXT_BLOCK) -> TypstCode:
        parts = (self._block(block, room, _introduces(blocks, index)) for index, block in enumerate(blocks))
        return joined(parts, "\n")

    def _block(self, block: Block, room: float, introduces: bool) -> TypstCode:
        match block:
            case Heading(title):
                return call("section", self.heading(title))
            case Prose(sentences):
                return self.prose(sentences, sticky=introduces)
            case UserMarkdown(text):
                return self._markdown(text, room)
            case Bullets(items):
                return self.bullets(items)
            case StepBlock():
                return self._step(block, room)
            case Table():
                return self._table(block, room)
            case Figure():
                return self._figure(block, room)
            case SymbolList():
                return self._symbols(block)
            case SideBySide(left, right, share):
                first, second = (room * part for part in _SIDES[share])
                widths = array([number(first, "em"), number(second, "em")])
                return call("beside", widths, self.blocks(left, first), self.blocks(right, second))
        assert_never(block)

    def _inline(self, inline: Content | None, *, stacked: bool = False) -> TypstCode:
        return content(prepared(runs(inline, self._edition), ["second"] if stacked else []))

    def _step(self, step: StepBlock, room: float) -> TypstCode:
        equation = step.equation
        parts = formula_parts(equation.sides, room - _STEP_INDENT, equation.separator, equation.has_result)
        source = prepared(runs(self._edition.citation(step.source), self._edition)) if step.source else []
        note = bilingual_runs(step.notes, self._edition)
        source_width = min(0.82 * extent(source).most + 1.2, 0.48 * room) if source else 0
        title = prepared(runs(step.title_with_badge, self._edition))
        return call(
            "step",
            string(step.number),
            content(broken_between_languages(title, room - _NUMBER_WIDTH - source_width)),
            joined(map(typst_code.formula, parts)),
            source=content(source) if source else None,
            source_width=number(source_width, "em"),
            note=content(prepared(note)) if note else None,
            anchor=self.anchor(step.anchor),
        )

    def _table(self, table: Table, room: float) -> TypstCode:
        head = [runs(cell, self._edition) for cell in table.head]
        rows = [(self.anchor(row.anchor), [runs(cell, self._edition) for cell in row.cells]) for row in table.rows]
        caption = self._inline(table.caption) if table.caption else None
        return typst_tables.table(head, rows, table.align, table.style, caption, room)

    def _figure(self, figure: Figure, room: float) -> TypstCode:
        caption = figure.caption
        if figure.number:
            caption = (Styled("strong", Once(say("figure", number=str(figure.number)))), " ", caption)
        image = self._image(figure, room, 200 * _MM)
        is_narrow = room < _TEXT_BLOCK
        return call("captioned", image, self._inline(caption, stacked=not is_narrow), narrow=is_narrow)

    def _image(self, figure: Figure, widest: float, tallest: float) -> TypstCode:
        self.files[figure.file] = figure.file_content
        width, height = figure.size
        shown = min(width * _PIXEL, widest, tallest * width / height)
        return call("picture", string(figure.file), number(shown, "em"), self.string(figure.alt))

    def _symbols(self, symbols: SymbolList) -> TypstCode:
        rows = []
        for symbol, meaning, unit in symbols.rows:
            described = self._inline((meaning, f" ({unit})") if unit else meaning)
            rows.append(array([call("symbol-cell", self._inline(symbol)), described]))
        return call("symbols", array(rows))

    def _markdown(self, text: Text, room: float) -> TypstCode:
        parts: list[TypstCode] = []
        for language in self._edition.versions(text):
            body = self._markdown_blocks(markdown.parse(text, language), room)
            parts.append(call("second-language", string(language), body) if parts else body)
        return joined(parts, "\n")

    def _markdown_blocks(self, blocks: Sequence[markdown.MarkdownBlock], room: float) -> TypstCode:
        return joined((self._markdown_block(block, room) for block in blocks), "\n")

    def _markdown_block(self, block: markdown.MarkdownBlock, room: float) -> TypstCode:
        match block:
            case markdown.Paragraph():
                return call("paragraph", self._inline(block.content))
            case markdown.Title():
                return call("minor-heading", self._inline(block.content))
            case markdown.Quote():
                return call("quotation", self._markdown_blocks(block.blocks, room - 1))
            case markdown.ItemList():
                items = array(self._markdown_blocks(item, room - 1.8) for item in block.items)
                return call("items", items, start=None if block.start is None else str(block.start), breakable=True)
            case markdown.CodeBlock():
                lines = re.sub("(?m)^ +", lambda spaces: "\u00a0" * len(spaces[0]), block.text.expandtabs(4))
                return call("code-block", content(prepared([Run(lines.rstrip())])))
            case markdown.Grid():
                head = [runs(cell, self._edition) for cell in block.head]
                rows = [(TypstCode("none"), [runs(cell, self._edition) for cell in row]) for row in block.rows]
                return typst_tables.table(head, rows, block.align, "", None, room)
            case markdown.Rule():
                return call("rule")
        assert_never(block)


def _introduces(blocks: Sequence[Block], index: int) -> bool:
    """Whether this block stands between a heading and a figure or a table, so that all go to one page."""
    follows_heading = index == 0 or isinstance(blocks[index - 1], Heading)
    return follows_heading and index + 1 < len(blocks) and isinstance(blocks[index + 1], Figure | Table | SideBySide)
