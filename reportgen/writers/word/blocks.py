"""Each kind of block as Word's paragraphs and tables. Lengths are in twips."""

from collections.abc import Sequence
from typing import assert_never

from reportgen.document.blocks import (
    Block,
    Bullets,
    Equation,
    Figure,
    Heading,
    Inline,
    Prose,
    SideBySide,
    StepBlock,
    Styled,
    SymbolList,
    Table,
    UserMarkdown,
    say,
)
from reportgen.document.typeset.row_lines import formula_lines
from reportgen.messages import Words
from reportgen.writers.column_widths import extent
from reportgen.writers.runs import bilingual_runs, runs, runs_by_language, set_apart
from reportgen.writers.word import omml, tables
from reportgen.writers.word.markup import TWIPS_PER_MM, element, field, paragraph, right_tab, text_run
from reportgen.writers.word.pictures import inline_picture
from reportgen.writers.word.text import TextWriter
from reportgen.writers.word.user_markdown import user_markdown

_STEP_INDENT = 620  # as in the style `Step`
_TALLEST_FIGURE = round(200 * TWIPS_PER_MM)
_WIDER_MATH = 1.15  # Cambria Math and Word's spacing, against the font that formulas are measured in
_LEAST_MATH_SIZE = 12.3  # points: LibreOffice sets equations at 12, whatever the paragraph's size


class BlockWriter:
    def __init__(self, text: TextWriter) -> None:
        self._text = text
        self._edition = text.edition
        self._package = text.package
        self._step_em = 20 * text.package.styles.font_size("Step")
        self._math_em = 20 * max(_WIDER_MATH * text.package.styles.font_size("Equation"), _LEAST_MATH_SIZE)

    def write(self, blocks: Sequence[Block], room: int) -> str:
        return "".join(self._block(block, room) for block in blocks)

    def _block(self, block: Block, room: int) -> str:
        match block:
            case Heading(title):
                return self._text.heading("Heading2", self._text.inline(title))
            case Prose(sentences):
                return self.prose(sentences)
            case UserMarkdown(text):
                return user_markdown(self._text, text, room)
            case Bullets(items):
                return self.bullets(items)
            case StepBlock():
                return self._step(block, room)
            case Table():
                return self._table(block, room)
            case Figure():
                return self._figure(block, room)
            case SymbolList():
                return self._symbols(block, room)
            case SideBySide(left, right, share):
                width = room * share // 100
                contents = [self.write(left, width), self.write(right, room - width)]
                return tables.side_by_side([width, room - width], contents, is_one_piece=True)
        assert_never(block)

    def prose(self, sentences: Sequence[Words], style: str = "BodyText") -> str:
        """A paragraph in each language."""
        versions = runs_by_language(sentences, self._edition)
        return "".join(paragraph(style, self._text.write(set_apart(version))) for version in versions)

    def bullets(self, items: Sequence[Inline]) -> str:
        numbering = [element("ilvl", val=0), element("numId", val=self._package.add_list(None))]
        return "".join(paragraph("ListBullet", self._text.inline(item), numPr=numbering) for item in items)

    def _step(self, step: StepBlock, room: int) -> str:
        text = self._text
        title = set_apart(runs(step.title_with_badge, self._edition))
        heading = self._package.bookmarked(step.anchor, text.inline(Styled("number", step.number)))
        heading += text_run("\t") + text.write(title)
        below = ""
        tabs = None
        if step.source:
            source = set_apart(runs(Styled("source", self._edition.citation(step.source)), self._edition))
            needed = (extent(title).most + extent(source).most) * self._step_em
            if 1.1 * needed < room - _STEP_INDENT:
                heading += text_run("\t") + text.write(source)
                tabs = [right_tab(room)]
            else:
                below = paragraph("StepNote", text.write(source), jc="right")
        if step.notes:
            below += paragraph("StepNote", text.write(set_apart(bilingual_runs(step.notes, self._edition))))
        return paragraph("Step", heading, tabs=tabs) + below + self._equation(step.equation, room)

    def _equation(self, equation: Equation, room: int) -> str:
        """A paragraph to a line: LibreOffice breaks no equation, and Word breaks none between its stages."""
        lines = formula_lines(equation.sides, (room - _STEP_INDENT) / self._math_em, equation.separator)
        return "".join(
            paragraph(
                "Equation",
                omml.equation(line, bold_result=equation.has_result),
                keepNext=line is not lines[-1],
                ind={"left": _STEP_INDENT + round(line.indent * self._math_em)} if line.indent else None,
            )
            for line in lines
        )

    def _table(self, table: Table, room: int) -> str:
        head = [runs(cell, self._edition) for cell in table.head]
        rows = [(row.anchor, [runs(cell, self._edition) for cell in row.cells]) for row in table.rows]
        caption = paragraph("TableCaption", self._text.inline(table.caption)) if table.caption else ""
        return caption + tables.data_table(self._text, head, rows, table.align, room, table.style)

    def _figure(self, figure: Figure, room: int) -> str:
        tallest = min(_TALLEST_FIGURE, self._package.text_height * 4 // 5)
        caption = self._figure_label(figure.number) if figure.number else ""
        caption += self._text.inline(figure.caption, stacked=True)
        return paragraph("Figure", inline_picture(self._text, figure, room, tallest)) + paragraph("Caption", caption)

    def _figure_label(self, number: int) -> str:
        """The number is a field, so that Word can list the figures and refer to them."""
        before, _, after = self._edition.text(say("figure", number="#")).partition("#")
        counter = field(f"SEQ {before.strip()} \\* ARABIC", text_run(str(number), b=True))
        return text_run(before, b=True) + counter + text_run(f"{after} ", b=True)

    def _symbols(self, symbols: SymbolList, room: int) -> str:
        entries = []
        for symbol, meaning, unit in symbols.rows:
            described = self._text.inline((meaning, f" ({unit})") if unit else meaning)
            entries.append(paragraph("SymbolEntry", self._text.inline(symbol), text_run("\t"), described))
        half = (len(entries) + 1) // 2
        columns = ["".join(entries[:half]), "".join(entries[half:])]
        return tables.side_by_side([room // 2, room // 2], columns, is_one_piece=False)
