"""The widths of text and of a table's columns, from the font's own table, for the formats that need them stated."""

import re
from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from reportgen.document.typeset import text_width
from reportgen.writers.runs import Run

# The `gap` is the wide space before the second language.
_SCALES = {"sub": 0.72, "sup": 0.72, "default": 0.9, "source": 0.9, "given": 0.82, "gap": 2.2}
_BOLD = {"strong", "pass", "fail"}
_ITALIC = {"second", "variable", "em"}
_BAR = 4.4  # em


class TextExtent(NamedTuple):
    """The width of a text, in em."""

    least: float  # the longest word
    most: float  # the longest line, if none is wrapped


def extent(runs: Sequence[Run], *, bold: bool = False) -> TextExtent:
    least = most = word = line = 0.0
    for run in runs:
        is_bold = "second" not in run.styles and (bold or not _BOLD.isdisjoint(run.styles))
        is_italic = not _ITALIC.isdisjoint(run.styles)
        scale = prod(_SCALES.get(style, 1) for style in run.styles)
        if "bar" in run.styles:
            word += _BAR
            line += _BAR
        for piece in re.findall("[ \n\u200b]|[^ \n\u200b]+", run.text):
            width = scale * text_width(piece, is_italic, is_bold)
            word = 0 if piece in " \n\u200b" else word + width
            line = 0 if piece == "\n" else line + width
            least = max(least, word)
            most = max(most, line)
    return TextExtent(least, most)


def column_extent(cells: Sequence[TextExtent], padding: float, scale: float = 1) -> TextExtent:
    """That of the widest cells, times `scale`, plus the padding."""
    least, most = map(max, zip(*cells, strict=True))
    return TextExtent(least * scale + padding, most * scale + padding)


def broken_between_languages(runs: list[Run], room: float) -> list[Run]:
    """The runs with the second language on a new line, if the text needs two lines anyway and each fits in one."""
    if sum("gap" in run.styles for run in runs) != 1 or extent(runs).most <= room:
        return runs
    broken = [Run("\n") if "gap" in run.styles else run for run in runs]
    return broken if extent(broken).most <= room else runs


def column_widths(columns: Sequence[TextExtent], room: float) -> list[float]:
    """Fills `room` as a browser does. If even the longest words do not fit, the widths add up to more."""
    least = sum(column.least for column in columns)
    most = sum(column.most for column in columns)
    if most <= room:
        return [column.most * room / most for column in columns]
    if least >= room:
        return [column.least for column in columns]
    share = (room - least) / (most - least)
    return [column.least + share * (column.most - column.least) for column in columns]
