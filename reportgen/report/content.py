"""What a report is made of, in no format and no language yet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from reportgen.calc.numerals import Quantity
from reportgen.messages import Message, Words
from reportgen.report.drawings import Picture
from reportgen.report.figures.plan import Plan
from reportgen.report.typeset import Figure, Side, Symbol


@dataclass(frozen=True)
class Styled:
    style: str  # a CSS class; Markdown knows `strong`, `pass`, `fail` and `typed`
    content: Inline


@dataclass(frozen=True)
class Once:
    """In the first language only."""

    words: Words


Inline: TypeAlias = "Words | Quantity | Symbol | Figure | Styled | Once | tuple[Inline, ...]"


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
    sides: Sequence[Side | Symbol | Figure]
    separator: str = "="


@dataclass(frozen=True)
class Line:
    """A numbered step."""

    number: str
    title: Inline
    equation: Equation
    anchor: str = ""
    uses: Sequence[str] = ()
    source: Words | None = None
    notes: Sequence[Words] = ()
    badge: Styled | None = None


@dataclass(frozen=True)
class Illustration:
    number: int
    file: str  # relative to the report
    caption: Inline
    alt: Words
    image: Plan | Picture


@dataclass(frozen=True)
class Group:
    """Steps under one heading, with the tables and figures that follow from them."""

    title: Words | None
    lines: Sequence[Line]
    tables: Sequence[Table] = ()
    figures: Sequence[Illustration] = ()
    lead: Sequence[Words] = ()


@dataclass(frozen=True)
class Chapter:
    kind: str  # its template is chapters/<kind>.md.j2
    number: str
    title: Words
    parts: Mapping[str, object] = field(default_factory=dict)  # the template's variables

    @property
    def anchor(self) -> str:
        return f"chapter-{self.number}"


def say(name: str, /, **arguments: object) -> Message:
    return Message(f"report.{name}", **arguments)


def verdict_mark(passes: bool) -> Styled:
    return Styled("pass", Once(say("passes"))) if passes else Styled("fail", Once(say("fails")))
