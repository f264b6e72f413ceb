"""The typed blocks that a report is made of, in no format and no language yet."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import ceil
from typing import TypeAlias

from reportgen.calc.number_format import Quantity
from reportgen.document.charts.graphic import Graphic
from reportgen.document.drawings import Picture
from reportgen.document.typeset import Amount, Side, Symbol
from reportgen.messages import Message, Text, Words


@dataclass(frozen=True)
class Styled:
    style: str  # a CSS class; Markdown knows `strong`, `pass`, `fail` and `typed`
    content: Inline


@dataclass(frozen=True)
class Once:
    """Words that are printed in the first language only."""

    words: Words


@dataclass(frozen=True)
class Bar:
    """How much of a limit is used: 1 is at the limit."""

    utilisation: float

    @property
    def label(self) -> str:
        """The percentage, rounded up, so that a near miss does not read as 100 %."""
        if self.utilisation > 9.99:
            return ">\u00a0999\u00a0%"
        return f"{ceil(100 * self.utilisation - 1e-6)}\u00a0%"

    @property
    def exceeds(self) -> bool:
        return self.utilisation > 1 + 1e-8


Inline: TypeAlias = "Bar | Words | Quantity | Symbol | Amount | Styled | Once | tuple[Inline, ...]"


@dataclass(frozen=True)
class Row:
    cells: Sequence[Inline]
    anchor: str = ""
    uses: Sequence[str] = ()  # the anchors of its inputs


@dataclass(frozen=True)
class Table:
    head: Sequence[Inline]
    align: str  # l, c or r for each column
    rows: Sequence[Row]
    style: str = ""
    caption: Inline | None = None


@dataclass(frozen=True)
class Equation:
    sides: Sequence[Side | Symbol | Amount]
    separator: str = "="

    @property
    def has_result(self) -> bool:
        """Whether its last side is a result, which is set in bold."""
        return self.separator == "="


@dataclass(frozen=True)
class StepBlock:
    """A numbered step."""

    number: str
    title: Inline
    equation: Equation
    anchor: str = ""
    uses: Sequence[str] = ()
    source: Words | None = None
    notes: Sequence[Words] = ()
    badge: Styled | None = None

    @property
    def title_with_badge(self) -> Inline:
        return (self.title, "\u2002", self.badge) if self.badge else self.title


@dataclass(frozen=True)
class Figure:
    number: int
    file: str  # relative to the report
    caption: Inline
    alt: Words
    image: Graphic | Picture

    @property
    def file_content(self) -> bytes:
        return self.image.content if isinstance(self.image, Picture) else self.image.svg.encode()

    @property
    def size(self) -> tuple[float, float]:
        """The figure's own width and height in CSS pixels, 96 to the inch."""
        from reportgen.svg.elements import pixels  # it imports a parser of CSS, which most reports do not need

        if isinstance(self.image, Picture):
            return self.image.width, self.image.height
        opening_tag = self.image.svg.partition(">")[0]
        size = dict(re.findall(r' (width|height)="([^"]+)"', opening_tag))
        return pixels(size["width"]), pixels(size["height"])


@dataclass(frozen=True)
class Heading:
    title: Words


@dataclass(frozen=True)
class Prose:
    """One paragraph."""

    sentences: Sequence[Words]


@dataclass(frozen=True)
class UserMarkdown:
    text: Text


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Inline]


@dataclass(frozen=True)
class SymbolList:
    rows: Sequence[tuple[Symbol, Words, str]]  # with its meaning and its unit


@dataclass(frozen=True)
class SideBySide:
    """A format that has no columns sets one under the other."""

    left: Sequence[Block]
    right: Sequence[Block]
    share: int = 60  # per cent of the width that the left takes: 60 or 70


Block: TypeAlias = SideBySide | Heading | Prose | UserMarkdown | Bullets | StepBlock | Table | Figure | SymbolList


@dataclass(frozen=True)
class Chapter:
    number: str
    title: Words
    blocks: Sequence[Block]
    template: str = "steps"  # chapters/<template>.md.j2, which a house style may replace

    @property
    def anchor(self) -> str:
        return f"chapter-{self.number}"


def prose(*sentences: Words) -> list[Block]:
    """No paragraph where there is nothing to say."""
    return [Prose(sentences)] if sentences else []


def under_heading(title: Words, blocks: Sequence[Block]) -> list[Block]:
    return [Heading(title), *blocks] if blocks else []


def separated(separator: str, parts: Iterable[Inline]) -> tuple[Inline, ...]:
    """As `str.join`, for inline content."""
    return tuple(piece for part in parts for piece in (separator, part))[1:]


def say(name: str, /, **arguments: object) -> Message:
    return Message(f"report.{name}", **arguments)


def verdict_mark(passes: bool) -> Styled:
    return Styled("pass", ("✓\u00a0", say("passes"))) if passes else Styled("fail", ("✗\u00a0", say("fails")))
