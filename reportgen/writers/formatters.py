"""What the one Jinja body writes with. Both pens write Markdown; the HTML pen adds markers for what it lacks."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from base64 import b64encode
from collections.abc import Callable, Sequence
from html import escape as escape_html

from reportgen.calc.number_format import Quantity
from reportgen.calc.tree import Name
from reportgen.document.blocks import Bar, Chapter, Equation, Figure, Inline, Once, Styled
from reportgen.document.charts.graphic import Graphic
from reportgen.document.drawings import Picture
from reportgen.document.edition import Edition
from reportgen.document.markdown import parse, parser
from reportgen.document.rich_text import RichText, spans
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

    __slots__ = ()


class Formatter(ABC):
    has_sidebar = False  # where even a short report can have contents, at no cost in pages

    def __init__(self, edition: Edition) -> None:
        self.edition = edition

    def versions(self, words: object) -> list[tuple[str, str]]:
        """Each language and its text, but only once where they agree."""
        found: dict[str, str] = {}
        for language in self.edition.languages:
            found.setdefault(self.edition.text(words, language), language)
        return [(language, text) for text, language in found.items()]

    def write(self, content: object) -> Written:
        """Whatever a template prints passes through here."""
        return content if isinstance(content, Written) else self.inline(content)

    def together(self, sentences: Sequence[object]) -> Text:
        return self.edition.joined(sentences)

    @abstractmethod
    def inline(self, content: object) -> Written: ...

    @abstractmethod
    def prose(self, *sentences: object) -> Written:
        """A paragraph in each language."""

    def markdown(self, text: Text) -> Written:
        writer = MarkdownWriter(self._typeset)
        first, *others = (writer.blocks(parse(text, language)) for language, _ in self.versions(text))
        return Written("\n\n".join([first, *(self._second_block(other) for other in others)]))

    @abstractmethod
    def _typeset(self, span: Amount | Side) -> str:
        """A live value or a formula in the user's prose."""

    @abstractmethod
    def _second_block(self, markdown: str) -> str: ...

    @abstractmethod
    def begin(self, style: str, anchor: str = "", uses: Sequence[str] = ()) -> Written:
        """Opens a block, which `end` closes. Each stands on a line of its own, between blank ones."""

    @abstractmethod
    def end(self) -> Written: ...

    @abstractmethod
    def mark(self, anchor: str, uses: Sequence[str] = ()) -> Written: ...

    @abstractmethod
    def equation(self, equation: Equation) -> Written: ...

    @abstractmethod
    def image(self, figure: Figure) -> Written: ...

    @abstractmethod
    def contents_entry(self, chapter: Chapter) -> Written: ...


class MarkdownFormatter(Formatter):
    def __init__(self, edition: Edition) -> None:
        super().__init__(edition)
        self._budget = _GITHUB_BUDGET

    def inline(self, content: object) -> Written:
        return Written(self._text(content))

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
                filled = min(round(5 * min(content.utilisation, 1)), 5)
                return f"{'█' * filled}{'░' * (5 - filled)} {escape(content.label)}"
            case Amount():
                return escape(plain(content))
            case Styled("typed", str(typed)):
                return code(typed)
            case Styled("pass" | "fail", (str(sign), words)):
                mark, *seconds = (escape(text) for _, text in self.versions(words))
                return " / ".join([f"**{sign}{mark}**", *(f"*{second}*" for second in seconds)])
            case Styled("strong", Message() | Text() as words):
                return " / ".join(f"**{escape(text)}**" for _, text in self.versions(words))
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
                first, *others = (writer.content(content.spans(tag)).strip() for tag, _ in self.versions(content))
                return " / ".join([first, *(f"*{other}*" for other in others if other)])
            case Message() | Text():
                first, *others = (escape(text.strip()) for _, text in self.versions(content))
                return " / ".join([first, *(f"*{other}*" for other in others if other)])
        return escape(self.edition.text(content))

    def prose(self, *sentences: object) -> Written:
        first, *others = (escape(text) for _, text in self.versions(self.together(sentences)))
        return Written("\n\n".join([first, *(f"*{other}*" for other in others)]))

    def _typeset(self, span: Amount | Side) -> str:
        if isinstance(span, Amount):
            return escape(plain(span))
        if isinstance(span.node, Name):
            return self._text(span.atom(span.node))
        tex = inline_latex(span).replace("|", r"\vert ")  # a bar would end a table's cell
        self._budget -= 1 + tex.count("{")
        return f"$`{tex}`$" if self._budget >= 0 else code(plain(span))

    def _second_block(self, markdown: str) -> str:
        return "\n".join(f"> {line}".rstrip() for line in markdown.splitlines())

    def begin(self, style: str, anchor: str = "", uses: Sequence[str] = ()) -> Written:
        return Written()

    def end(self) -> Written:
        return Written()

    def mark(self, anchor: str, uses: Sequence[str] = ()) -> Written:
        return Written()

    def equation(self, equation: Equation) -> Written:
        tex = latex(equation.sides, equation.separator)
        self._budget -= 1 + tex.count("{")
        if self._budget >= 0:
            return Written(f"```math\n{tex}\n```")
        # GitHub would show the raw TeX of the rest, which is harder to read than plain text.
        return Written(code(f" {equation.separator} ".join(map(plain, equation.sides))))

    def image(self, figure: Figure) -> Written:
        return Written(f"![{escape(self.edition.text(figure.alt))}]({figure.file})")

    def contents_entry(self, chapter: Chapter) -> Written:
        heading = " ".join([chapter.number, " / ".join(text.strip() for _, text in self.versions(chapter.title))])
        slug = re.sub(r"[^\w\- ]", "", one_line(heading).lower()).replace(" ", "-")  # as GitHub makes it
        return Written(f"[{chapter.number} {self._text(chapter.title)}](#{slug})")


class HtmlFormatter(Formatter):
    """markdown-it sees markers only, and lets no HTML through: ours is put back after it has run."""

    has_sidebar = True

    def __init__(self, edition: Edition) -> None:
        super().__init__(edition)
        self._fragments: list[str | Graphic] = []

    def _keep(self, fragment: str | Graphic, *, block: bool = False) -> Written:
        self._fragments.append(fragment)
        marker = "\ue001" if block else "\ue000"
        return Written(f"{marker}{len(self._fragments) - 1}{marker}")

    def html(self, markdown: str, drawn: Callable[[Graphic], str]) -> str:
        def restore(match: re.Match[str]) -> str:
            fragment = self._fragments[int(match[1] or match[2] or match[3])]
            return fragment if isinstance(fragment, str) else f'<div class="plot">{drawn(fragment)}</div>'

        html = _MARKER.sub(restore, parser().render(markdown))
        return _LEADING_MARK.sub(r"<\1\3>\2", html)  # a row or a heading carries its own id

    def inline(self, content: object) -> Written:
        return self._keep(fragment) if (fragment := self.fragment(content)) else Written()

    def fragment(self, content: object) -> str:
        match content:
            case None:
                return ""
            case tuple():
                return "".join(map(self.fragment, content))
            case Symbol():
                return inline_html(content)
            case Bar():
                filled = f'<span style="width: {min(content.utilisation, 1):.0%}"></span>'
                return (
                    f'<span class="bar{" exceeds" if content.exceeds else ""}">{filled}</span>{_nowrap(content.label)}'
                )
            case Amount():
                return inline_html(content) if content.link else _nowrap(plain(content))
            case Quantity():
                return _nowrap(self.edition.text(content))
            case Styled(style, inner):
                return f'<span class="{escape_html(style)}">{self.fragment(inner)}</span>'
            case Once(words):
                return _html(self.edition.text(words))
            case Message() | Text():
                first, *others = (tag for tag, _ in self.versions(content))
                return self._words(content, first) + "".join(
                    f' <span class="second" lang="{tag}">{self._words(content, tag)}</span>' for tag in others
                )
            case Side():
                return inline_html(content)
        return _html(self.edition.text(content))

    def _words(self, words: Message | Text, language: str) -> str:
        return "".join(map(self.fragment, spans(words, self.edition, language)))

    def _typeset(self, span: Amount | Side) -> str:
        return self.inline(span)

    def prose(self, *sentences: object) -> Written:
        (_, first), *others = self.versions(self.together(sentences))
        if len(first) + sum(len(text) for _, text in others) <= _ONE_LINE:
            return self._keep(f"<p>{self.fragment(self.together(sentences))}</p>", block=True)
        seconds = "".join(f'<p class="second" lang="{language}">{_html(text)}</p>' for language, text in others)
        return self._keep(f"<p>{_html(first)}</p>{seconds}", block=True)

    def _second_block(self, markdown: str) -> str:
        opening = self._keep(f'<div class="second" lang="{self.edition.languages[-1]}">', block=True)
        return f"{opening}\n\n{markdown}\n\n{self.end()}"

    def begin(self, style: str, anchor: str = "", uses: Sequence[str] = ()) -> Written:
        return self._keep(f'<div class="{escape_html(style)}"{_identity(anchor, uses)}>', block=True)

    def end(self) -> Written:
        return self._keep("</div>", block=True)

    def mark(self, anchor: str, uses: Sequence[str] = ()) -> Written:
        return self._keep(f"<span{_identity(anchor, uses)}></span>") if anchor or uses else Written()

    def equation(self, equation: Equation) -> Written:
        strong = equation.separator == "="
        return self._keep(svg(equation.sides, _FORMULA_WIDTH, equation.separator, strong=strong), block=True)

    def image(self, figure: Figure) -> Written:
        if isinstance(figure.image, Graphic):
            return self._keep(figure.image, block=True)
        alt = escape_html(one_line(self.edition.text(figure.alt)))
        return self._keep(f'<img src="{data_url(figure.image)}" alt="{alt}">', block=True)

    def contents_entry(self, chapter: Chapter) -> Written:
        label: Inline = (Styled("number", chapter.number), " ", chapter.title)
        return self._keep(f'<a href="#{chapter.anchor}">{self.fragment(label)}</a>')


def _symbol_as_text(symbol: Symbol) -> str:
    base = f"*{escape(symbol.base)}*" if symbol.base else ""
    return f"{base}<sub>{escape(symbol.sub)}</sub>" if symbol.sub else base


def data_url(picture: Picture) -> str:
    return f"data:{picture.media_type};base64,{b64encode(picture.content).decode()}"


def _html(text: str) -> str:
    """An overlong word may break, so that it cannot leave the page."""
    return escape_html(_LONG_WORD.sub("\\g<0>\0", one_line(text)), quote=False).replace("\0", "<wbr>")


def _nowrap(text: str) -> str:
    return escape_html(text, quote=False).replace(" ", "\u00a0")


def _identity(anchor: str, uses: Sequence[str]) -> str:
    attributes = f' id="{escape_html(anchor)}"' if anchor else ""
    if uses:
        attributes += f' data-uses="{escape_html(" ".join(uses))}"'
    return attributes
