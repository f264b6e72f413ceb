"""Labels with italics and subscripts, as strings in which control characters switch the style."""

import re
from collections.abc import Iterator
from html import escape
from itertools import starmap

from reportgen.document.typeset.metrics import text_width

UPRIGHT = "\x01"
ITALIC = "\x02"
LOWERED = "\x03"
BETWEEN_LANGUAGES = " / "
_SUBSCRIPT_SIZE = 0.75  # em
_SUBSCRIPT_DROP = 0.22
_RUN = re.compile("([\x01-\x03]?)([^\x01-\x03]+)")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def inert(text: str, longest: int = 60) -> str:
    """A user's words, on one line and with no effect on the style."""
    text = " ".join(_UNPRINTABLE.sub(" ", text).split())
    return text if len(text) <= longest else text[: longest - 1] + "…"


def symbol(base: str, sub: str = "") -> str:
    return f"{ITALIC}{base}{LOWERED}{sub}{UPRIGHT}" if sub else f"{ITALIC}{base}{UPRIGHT}"


def width(label: str) -> float:
    """The width of the longest line, in em."""
    return max(sum(starmap(_run_width, _RUN.findall(line))) for line in label.split("\n"))


def _run_width(style: str, text: str) -> float:
    return text_width(text, style == ITALIC) * (_SUBSCRIPT_SIZE if style == LOWERED else 1)


def wrap(label: str, room: float) -> str:
    """Into lines of at most `room` em: between the languages first, then between words."""
    lines: list[str] = []
    for whole in label.split("\n"):
        versions = [whole] if width(whole) <= room else whole.split(BETWEEN_LANGUAGES)
        for version in versions:
            lines += _lines(version, room)
    return "\n".join(lines)


def _lines(text: str, room: float) -> Iterator[str]:
    line = ""
    for word in text.split(" "):
        if line and width(f"{line} {word}") > room:
            yield line
            line = ""
        while len(word) > 2 and width(word) > room:
            word = word[:-2] + "…"
        line = f"{line} {word}" if line else word
    yield line


def markup(line: str, size: float) -> str:
    """The content of an SVG `text`."""
    pieces = []
    level = 0.0
    for style, text in _RUN.findall(line):
        drop = _SUBSCRIPT_DROP * size if style == LOWERED else 0.0
        attributes = "" if drop == level else f' dy="{drop - level:.3g}"'
        if style == ITALIC:
            attributes += ' font-style="italic"'
        if style == LOWERED:
            attributes += f' font-size="{_SUBSCRIPT_SIZE * size:.3g}"'
        # A renderer may drop an ordinary space at the edge of a run.
        content = escape(re.sub("^ | $", "\u00a0", _UNPRINTABLE.sub("", text)), quote=False)
        pieces.append(f"<tspan{attributes}>{content}</tspan>" if attributes else content)
        level = drop
    return "".join(pieces)
