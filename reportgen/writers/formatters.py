"""The object that the Markdown templates call `pen`, once for the .md file and once for HTML.

Both write Markdown. The one for HTML writes markers, which stand for fragments of HTML.
"""

import re
from collections.abc import Sequence
from html import escape as escape_html

from reportgen.calc.number_format import Quantity
from reportgen.calc.tree import Name
from reportgen.document.blocks import Bar, Chapter, Equation, Figure, Inline, Once, Styled
from reportgen.document.charts.graphic import Graphic
from reportgen.document.drawings import data_url
from reportgen.document.edition import Edition
from reportgen.document.markdown import parse, parser
from reportgen.document.rich_text import RichText
from reportgen.document.typeset import Amount, Side, Symbol, inline_html, inline_latex, latex, plain, svg
from reportgen.messages import Message, Text
from reportgen.writers.markdown_text import MarkdownWriter, code, escape, one_line

_FORMULA_WIDTH = 42.0  # em: the text block of report.css, less a step's indent
_GITHUB_BUDGET = 1990  # it stops rendering mathematics at about 2000, counting each expression and each opening brace
_ONE_LINE = 95  # characters: both languages of a paragraph this short share a line
_MARKER = re.compile("<p>\ue001(\\d+)\ue001</p>|\ue001(\\d+)\ue001|\ue000(\\d+)\ue000")
_LEADING_MARK = re.compile(r"<(tr|h2)>(\n<td[^>]*>|)<span( [^>]*)></span>")
_LONG_WORD = re.compile(r"\S{24}(?=\S{8})")


class Written(str):
    """Markdown that is ready, and is not to be escaped again."""


class MarkdownFormatter:
    has_sidebar = False  # where even a short report can have contents, at no cost in pages

    def __init__(self, edition: Edition) -> None:
        self.edition = edition
        self._budget = _GITHUB_BUDGET

    def write(self, content: object) -> Written:
        """Whatever a template prints passes through here."""
        return Written(self._text(content))

    def together(self, sentences: Sequence[object]) -> Text:
        return self.edition.joined(sentences)

    def markdown(self, text: Text) -> Written:
        writer = MarkdownWriter(self._typeset)
        first, *others = (writer.blocks(parse(text, language)) for language in self.edition.versions(text))
        return Written("\n\n".join([first, *(self._second_block(other) for other in others)]))

    def begin(self, style: str, anchor: str = "", uses: Sequence[str] = ()) -> Written:
        """Opens a block with a CSS class, which `end` closes. Each stands on a line of its own, between blank ones."""
        return Written()

    def end(self) -> Written:
        return Written()

    def mark(self, anchor: str, uses: Sequence[str] = ()) -> Written:
        """Gives a row or a heading its anchor, in a format that has anchors."""
        return Written()

    def _text(self, content: object) -> str:
        match content:
            case Written():
                return content
            case None:
                return ""
            case tuple():
                return "".join(map(self._text, content))
            case Symbol():
                return _symbol_as_text(content)
            case Bar():
                filled = round(5 * min(content.utilisation, 1))
                return f"{'█' * filled}{'░' * (5 - filled)} {escape(content.label)}"
            case Amount():
                return escape(plain(content))
            case Styled("typed", str(typed)):
                return code(typed)
            case Styled("pass" | "fail", (str(sign), words)):
                first, *others = map(escape, self.edition.texts(words))
                return _bilingual(f"**{sign}{first}**", *others)
            case Styled("strong", Message() | Text() as words):
                return " / ".join(f"**{escape(text)}**" for text in self.edition.texts(words))
            case Styled("strong" | "pass" | "fail" | "number", inner):
                return f"**{self._text(inner)}**"
            case Styled("source" | "given", inner):
                return f"({self._text(inner)})"
            case Styled(_, inner):
                return self._text(inner)
            case Once(words):
                return escape(self.edition.text(words))
            case RichText():
                writer = MarkdownWriter(self._typeset)
                languages = self.edition.versions(content)
                return _bilingual(*(writer.content(content.spans(tag)).strip() for tag in languages))
            case Message() | Text():
                return _bilingual(*(escape(text.strip()) for text in self.edition.texts(content)))
        return escape(self.edition.text(content))

    def prose(self, *sentences: object) -> Written:
        """A paragraph in each language."""
        first, *others = map(escape, self.edition.texts(self.together(sentences)))
        return Written("\n\n".join([first, *(f"*{other}*" for other in others)]))

    def _typeset(self, span: Amount | Side) -> str:
        """A live value or a formula in the user's prose."""
        if isinstance(span, Amount):
            return escape(plain(span))
        if isinstance(span.node, Name):
            return self._text(span.atom(span.node))
        tex = inline_latex(span).replace("|", r"\vert ")  # a bar would end a table's cell
        return f"$`{tex}`$" if self._spend(tex) else code(plain(span))

    def _spend(self, tex: str) -> bool:
        """Counts a formula against GitHub's budget, and tells whether it is still within it."""
        self._budget -= 1 + tex.count("{")
        return self._budget >= 0

    def _second_block(self, markdown: str) -> str:
        return "\n".join(f"> {line}".rstrip() for line in markdown.splitlines())

    def equation(self, equation: Equation) -> Written:
        tex = latex(equation.sides, equation.separator)
        if self._spend(tex):
            return Written(f"```math\n{tex}\n```")
        # GitHub would show the raw TeX of the rest, which is harder to read than plain text.
        return Written(code(f" {equation.separator} ".join(map(plain, equation.sides))))

    def image(self, figure: Figure) -> Written:
        return Written(f"![{escape(self.edition.text(figure.alt))}]({figure.file})")

    def contents_entry(self, chapter: Chapter) -> Written:
        heading = f"{chapter.number} " + " / ".join(text.strip() for text in self.edition.texts(chapter.title))
        slug = re.sub(r"[^\w\- ]", "", one_line(heading).lower()).replace(" ", "-")  # as GitHub makes it
        return Written(f"[{chapter.number} {self._text(chapter.title)}](#{slug})")


class HtmlFormatter(MarkdownFormatter):
    """markdown-it sees markers only, and lets no HTML through: ours is put back after it has run."""

    has_sidebar = True

    def __init__(self, edition: Edition) -> None:
        super().__init__(edition)
        self._fragments: list[str] = []

    def _marker_for(self, fragment: str, *, block: bool = False) -> Written:
        self._fragments.append(fragment)
        marker = "\ue001" if block else "\ue000"
        return Written(f"{marker}{len(self._fragments) - 1}{marker}")

    def html(self, markdown: str) -> str:
        def fragment(marker: re.Match[str]) -> str:
            return self._fragments[int(marker[1] or marker[2] or marker[3])]

        html = _MARKER.sub(fragment, parser().render(markdown))
        return _LEADING_MARK.sub(r"<\1\3>\2", html)  # a row or a heading carries its own id

    def write(self, content: object) -> Written:
        if isinstance(content, Written):
            return content
        fragment = self.fragment(content)
        return self._marker_for(fragment) if fragment else Written()

    def fragment(self, content: object) -> str:
        match content:
            case None:
                return ""
            case tuple():
                return "".join(map(self.fragment, content))
            case Symbol() | Side():
                return inline_html(content)
            case Bar():
                filled = f'<span style="width: {min(content.utilisation, 1):.0%}"></span>'
                style = "bar exceeds" if content.exceeds else "bar"
                return f'<span class="{style}">{filled}</span>{_nowrap(content.label)}'
            case Amount():
                return inline_html(content) if content.link else _nowrap(plain(content))
            case Quantity():
                return _nowrap(self.edition.text(content))
            case Styled(style, inner):
                return f'<span class="{escape_html(style)}">{self.fragment(inner)}</span>'
            case Once(words):
                return _html(self.edition.text(words))
            case Message() | Text():
                first, *others = self.edition.versions(content)
                return self._words(content, first) + "".join(
                    f' <span class="second" lang="{tag}">{self._words(content, tag)}</span>' for tag in others
                )
        return _html(self.edition.text(content))

    def _words(self, words: Message | Text, language: str) -> str:
        return "".join(map(self.fragment, self.edition.spans(words, language)))

    def _typeset(self, span: Amount | Side) -> str:
        return self.write(span)

    def prose(self, *sentences: object) -> Written:
        words = self.together(sentences)
        versions = self.edition.versions(words)
        if sum(map(len, versions.values())) <= _ONE_LINE:
            return self._marker_for(f"<p>{self.fragment(words)}</p>", block=True)
        (_, first), *others = versions.items()
        seconds = "".join(f'<p class="second" lang="{language}">{_html(text)}</p>' for language, text in others)
        return self._marker_for(f"<p>{_html(first)}</p>{seconds}", block=True)

    def _second_block(self, markdown: str) -> str:
        opening = self._marker_for(f'<div class="second" lang="{self.edition.languages[-1]}">', block=True)
        return f"{opening}\n\n{markdown}\n\n{self.end()}"

    def begin(self, style: str, anchor: str = "", uses: Sequence[str] = ()) -> Written:
        return self._marker_for(f'<div class="{escape_html(style)}"{_link_attributes(anchor, uses)}>', block=True)

    def end(self) -> Written:
        return self._marker_for("</div>", block=True)

    def mark(self, anchor: str, uses: Sequence[str] = ()) -> Written:
        return self._marker_for(f"<span{_link_attributes(anchor, uses)}></span>") if anchor or uses else Written()

    def equation(self, equation: Equation) -> Written:
        drawn = svg(equation.sides, _FORMULA_WIDTH, equation.separator, equation.has_result)
        return self._marker_for(drawn, block=True)

    def image(self, figure: Figure) -> Written:
        image = figure.image
        if isinstance(image, Graphic):
            return self._marker_for(f'<div class="plot">{image.svg}</div>', block=True)
        alt = escape_html(one_line(self.edition.text(figure.alt)))
        return self._marker_for(f'<img src="{data_url(image.media_type, image.content)}" alt="{alt}">', block=True)

    def contents_entry(self, chapter: Chapter) -> Written:
        label: Inline = (Styled("number", chapter.number), " ", chapter.title)
        return self._marker_for(f'<a href="#{chapter.anchor}">{self.fragment(label)}</a>')


def _symbol_as_text(symbol: Symbol) -> str:
    base = f"*{escape(symbol.base)}*" if symbol.base else ""
    return f"{base}<sub>{escape(symbol.sub)}</sub>" if symbol.sub else base


def _bilingual(first: str, *others: str) -> str:
    return " / ".join([first, *(f"*{other}*" for other in others if other)])


def _html(text: str) -> str:
    """An overlong word may break, so that it cannot leave the page."""
    return escape_html(_LONG_WORD.sub("\\g<0>\0", one_line(text)), quote=False).replace("\0", "<wbr>")


def _nowrap(text: str) -> str:
    return escape_html(text, quote=False).replace(" ", "\u00a0")


def _link_attributes(anchor: str, uses: Sequence[str]) -> str:
    attributes = f' id="{escape_html(anchor)}"' if anchor else ""
    if uses:
        attributes += f' data-uses="{escape_html(" ".join(uses))}"'
    return attributes
