"""The HTML of a label as lines of styled words, broken where a browser would break them."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element

from reportgen.svg.elements import NUMBER, local_tag, own_style, pixels

_BLOCKS = {"body", "div", "p", "ul", "ol", "li", "h1", "h2", "h3", "h4", "pre", "blockquote", "center", "tr", "hr"}
_NOT_SHOWN = {"script", "style", "head"}
_NOT_TEXT = {"table", "img", "svg", "math", "canvas", "video", "iframe", "input", "hr", "mjx-container"}
_BOLD = {"font-weight": "bold"}
_ITALIC = {"font-style": "italic"}
_DEFAULTS = {
    "b": _BOLD,
    "strong": _BOLD,
    "i": _ITALIC,
    "em": _ITALIC,
    "u": {"text-decoration": "underline"},
    "s": {"text-decoration": "line-through"},
    "del": {"text-decoration": "line-through"},
    "strike": {"text-decoration": "line-through"},
    "sub": {"font-size": "83%", "vertical-align": "sub"},
    "sup": {"font-size": "83%", "vertical-align": "super"},
    "small": {"font-size": "83%"},
    "h1": _BOLD | {"font-size": "2em", "margin": "0.67em 0"},
    "h2": _BOLD | {"font-size": "1.5em", "margin": "0.83em 0"},
    "h3": _BOLD | {"font-size": "1.17em", "margin": "1em 0"},
    "h4": _BOLD | {"margin": "1.33em 0"},
    "p": {"margin": "1em 0"},
    "ul": {"margin": "1em 0", "padding-left": "40px"},
    "ol": {"margin": "1em 0", "padding-left": "40px"},
    "pre": {"white-space": "pre", "font-family": "monospace", "margin": "1em 0"},
    "center": {"text-align": "center"},
}
_ATTRIBUTES = {"color": "color", "face": "font-family", "align": "text-align"}
_FONT_SIZES = {"1": "10px", "2": "13px", "3": "16px", "4": "18px", "5": "24px", "6": "32px", "7": "48px"}
# The advances of Helvetica, and so of Arial, in thousandths of an em.
_HELVETICA_BY_WIDTH = {
    191: "'", 222: "ijl", 260: "|", 278: " \xa0!,./:;I[\\]ft·", 333: "()-`r{}²³", 355: '"', 389: "*", 400: "°",
    469: "^", 500: "Jcksvxyz", 584: "+<=>~±×−", 611: "FTZ", 667: "&ABEKPSVXY", 722: "CDHNRUw", 778: "GOQØ",
    833: "Mm", 889: "%", 944: "W", 1015: "@", 350: "•",
}  # fmt: skip
_HELVETICA = {letter: width for width, letters in _HELVETICA_BY_WIDTH.items() for letter in letters}
_USUAL_WIDTH = 556


@dataclass(frozen=True)
class TextStyle:
    size: float = 16
    family: str = "serif"
    bold: bool = False
    italic: bool = False
    colour: str = "#000000"
    background: str = ""
    decoration: str = ""
    rise: float = 0
    line_height: float = 1.2  # in em
    align: str = "left"
    white_space: str = "normal"

    def width(self, text: str) -> float:
        """An estimate that is the same on every machine. The text is then drawn to this width."""
        family = self.family.partition(",")[0].lower()
        if re.search("mono|courier|consol", family):
            return 0.6 * self.size * len(text)
        total = 0
        for letter in text:
            if unicodedata.east_asian_width(letter) in "WF":
                total += 1000
            elif not unicodedata.combining(letter):
                total += _HELVETICA.get(unicodedata.normalize("NFD", letter)[0], _USUAL_WIDTH)
        scale = 1.06 if self.bold else 1
        if re.search("times|garamond|(?<!sans-)serif", family):
            scale *= 0.91
        elif re.search("verdana|dejavu", family):
            scale *= 1.13
        return total / 1000 * self.size * scale


@dataclass(frozen=True)
class StyledText:
    text: str
    style: TextStyle

    @property
    def width(self) -> float:
        return self.style.width(self.text)


@dataclass
class TextLine:
    style: TextStyle  # of its block
    indent: float = 0
    space_before: float = 0
    runs: list[StyledText] = field(default_factory=list)

    @property
    def width(self) -> float:
        return self.indent + sum(run.width for run in self.runs)

    @property
    def height(self) -> float:
        styles = [self.style, *(run.style for run in self.runs)]
        return max(style.size * style.line_height for style in styles)

    @property
    def font_size(self) -> float:
        return max([self.style.size, *(run.style.size for run in self.runs)])


def css_of(node: Element) -> dict[str, str]:
    """What the element itself declares, by its tag, its attributes and its style."""
    css = dict(_DEFAULTS.get(local_tag(node), {}))
    css |= {name: node.attrib[key] for key, name in _ATTRIBUTES.items() if key in node.attrib}
    if node.get("size") in _FONT_SIZES:
        css["font-size"] = _FONT_SIZES[node.attrib["size"]]
    return css | {name: value for name, value in own_style(node).items() if value not in ("inherit", "initial", "")}


def spacing(css: dict[str, str], side: str, em: float) -> float:
    """The margin and the padding of one side."""
    total = 0.0
    for name in ("margin", "padding"):
        values = css.get(name, "0").split()
        if len(values) == 3:
            values.append(values[1])
        shorthand = values[("top", "right", "bottom", "left").index(side) % len(values)]
        total += pixels(css.get(f"{name}-{side}", shorthand), em=em)
    return total


def restyled(style: TextStyle, css: dict[str, str]) -> TextStyle:
    if css.get("vertical-align") == "sub":
        style = replace(style, rise=style.rise - style.size / 5)
    elif css.get("vertical-align") == "super":
        style = replace(style, rise=style.rise + style.size / 3)
    if re.match(NUMBER, css.get("font-size", "")):
        style = replace(style, size=pixels(css["font-size"], em=style.size, whole=style.size))
    line_height = css.get("line-height", "")
    height = pixels(line_height, em=style.size, whole=style.size)
    if re.fullmatch(NUMBER, line_height):
        style = replace(style, line_height=float(line_height))
    elif style.size and height:
        style = replace(style, line_height=height / style.size)
    if "font-weight" in css:
        style = replace(style, bold=bool(re.match("bold|[6-9]00", css["font-weight"])))
    if "font-style" in css:
        style = replace(style, italic=css["font-style"] != "normal")
    background = css.get("background-color", "transparent")
    return replace(
        style,
        family=css.get("font-family", style.family),
        colour=css.get("color", style.colour),
        background=style.background if background in ("transparent", "none") else background,
        decoration=css.get("text-decoration", css.get("text-decoration-line", style.decoration)),
        align=css.get("text-align", style.align),
        white_space=css.get("white-space", style.white_space),
    )


def is_only_text(content: Element) -> bool:
    for node in content.iter():
        css = own_style(node)
        is_turned = "rotate" in css.get("transform", "") or css.get("writing-mode", "").startswith("vertical")
        is_placed = css.get("position") == "absolute" and node is not content
        if local_tag(node) in _NOT_TEXT or is_turned or is_placed:
            return False
    return True


class Paragraphs:
    """The lines that the markup itself asks for, before any wrapping."""

    def __init__(self, block: Element, style: TextStyle) -> None:
        self.lines: list[TextLine] = []
        self._is_open = False  # whether more text joins the last line
        self._space = 0.0
        self._marker = ""
        self._read(block, style, style, 0)

    def _read(self, node: Element, style: TextStyle, block_style: TextStyle, indent: float) -> None:
        self._add(node.text or "", style, block_style, indent)
        for number, child in enumerate(node, 1):
            tag = local_tag(child)
            css = css_of(child)
            inner = restyled(style, css)
            if tag in _NOT_SHOWN or css.get("display") == "none":
                pass
            elif tag == "br":
                self._break(block_style, indent)
            elif tag in _BLOCKS and not css.get("display", "").startswith("inline"):
                self._end_block(spacing(css, "top", inner.size))
                if tag == "li":
                    self._marker = f"{number}.\xa0" if local_tag(node) == "ol" else "•\xa0"
                self._read(child, inner, inner, indent + spacing(css, "left", inner.size))
                self._end_block(spacing(css, "bottom", inner.size))
            else:
                self._read(child, inner, block_style, indent)
                if tag in ("td", "th"):
                    self._add(" ", style, block_style, indent)
            self._add(child.tail or "", style, block_style, indent)

    def _add(self, text: str, style: TextStyle, block_style: TextStyle, indent: float) -> None:
        pieces = text.split("\n") if style.white_space.startswith("pre") else [text]
        for number, piece in enumerate(pieces):
            if number:
                self._break(block_style, indent)
            for word in re.findall(r"[ \t\r\n]+|[^ \t\r\n-]*-(?!\d)|[^ \t\r\n]+", piece):
                if word.strip(" \t\r\n"):
                    self._line(block_style, indent).runs.append(StyledText(word, style))
                elif style.white_space in ("pre", "pre-wrap"):
                    self._line(block_style, indent).runs.append(StyledText(" " * len(word), style))
                elif self._is_open and self.lines[-1].runs[-1].text != " ":
                    self.lines[-1].runs.append(StyledText(" ", style))

    def _line(self, style: TextStyle, indent: float) -> TextLine:
        if not self._is_open:
            line = TextLine(style, indent, self._space)
            if self._marker:
                line.runs.append(StyledText(self._marker, style))
                line.indent -= line.runs[0].width
            self.lines.append(line)
            self._is_open = True
            self._space = 0
            self._marker = ""
        return self.lines[-1]

    def _break(self, style: TextStyle, indent: float) -> None:
        self._line(style, indent)
        self._is_open = False

    def _end_block(self, margin: float) -> None:
        self._is_open = False
        self._space = max(self._space, margin)


def wrapped(paragraph: TextLine, room: float) -> list[TextLine]:
    words: list[list[StyledText]] = [[]]  # a word may change its style midway, as before a subscript
    for run in paragraph.runs:
        words[-1].append(run)
        if run.text[-1] in " -" and run.style.white_space not in ("nowrap", "pre"):
            words.append([])
    lines = [replace(paragraph, runs=[])]
    used = paragraph.indent
    for word in words:
        visible = sum(run.width for run in word if run.text != " ")
        if visible and lines[-1].runs and used + visible > room + 0.01:
            lines.append(TextLine(paragraph.style, paragraph.indent))
            used = paragraph.indent
        lines[-1].runs += word
        used += sum(run.width for run in word)
    for line in lines:
        if line.runs and line.runs[-1].text == " ":
            line.runs.pop()
    return lines
