"""The live values `{= …}` and the formulas `$…$` in a user's prose."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from reportgen.calc.parser import parse, parse_any
from reportgen.calc.tree import Measure, Number
from reportgen.calc.unit_names import parse_unit
from reportgen.case import limits
from reportgen.case.context import Entry, excerpt
from reportgen.case.model import LiveValue, Value
from reportgen.case.value_kinds import check_count
from reportgen.errors import Place, Refusal
from reportgen.messages import Text

# A case with none of these may be older than live values, so what cannot be read as one stays text.
_DOCUMENT_TABLES = ("chapter", "text", "table", "use")
# A dollar sign opens a formula only before a word, and closes it only after one: "from $5 to $10" has none.
_MARKUP = re.compile(
    r"(?P<code>(?<![`\\])(?P<ticks>`{1,9}+)(?!`)(?s:.{1,2000}?)(?<!`)(?P=ticks)(?!`))"
    r"|(?P<escape>\\[\\${])"
    r"|\{=(?P<live>[^{}]{0,2000}+)\}"
    r"|(?P<unclosed>\{=)"
    r"|(?<![\w$])\$(?P<formula>[^\s$](?:[^$`{]{0,2000}?[^\s$`{\\])?)\$(?![\w$])"
)
_UNIT_BAR = re.compile(r"\\?\|")  # before a live value's unit; in a table's cell it is escaped


@dataclass(frozen=True)
class InlineFormula:
    value: Value


@dataclass(frozen=True)
class SymbolName:
    """An argument of a message, which a report sets as a symbol."""

    name: str

    def __str__(self) -> str:
        return self.name


Piece: TypeAlias = str | LiveValue | InlineFormula


@dataclass(frozen=True)
class LiveText(Text):
    """Its `versions` are as they were typed. `pieces` has each of them, cut at its values and formulas."""

    pieces: tuple[tuple[Piece, ...], ...] = field(default=(), compare=False)


def read_pieces(entry: Entry, text: str, *, is_strict: bool) -> tuple[Piece, ...]:
    """A fault is refused if the key `is_strict`, or if the case is a document."""
    is_strict = is_strict or any(key in entry.context.data for key in _DOCUMENT_TABLES)
    pieces: list[Piece] = []
    end = 0
    for match, place in _matches(entry, text):
        piece: Piece | None = None
        try:
            if match["live"] is not None:
                piece = _live_value(entry, match, place, is_strict)
            elif match["formula"]:
                piece = _formula(entry, match["formula"], place, is_strict)
            elif match["unclosed"] and is_strict:
                raise Refusal("prose.unclosed")
            elif match["escape"] and match[0] != "\\\\" and is_strict:
                piece = match[0][1]
        except Refusal as refusal:
            entry.context.record(refusal.at(place))
        if piece is not None:
            pieces += [text[end : match.start()], piece]
            end = match.end()
    return (*pieces, text[end:])


def _matches(entry: Entry, text: str) -> Iterator[tuple[re.Match[str], Place]]:
    """Each match with its own line, which in a long string is not that of the key."""
    typed = entry.typed
    place = entry.place
    position = 0
    line = place.line
    for match in _MARKUP.finditer(text):
        found = typed.find(match[0].partition("\n")[0], position)
        if found >= 0:
            line += typed.count("\n", position, found)
            position = found + 1
        yield match, Place(place.file, line, place.key)


def _live_value(entry: Entry, match: re.Match[str], place: Place, is_strict: bool) -> LiveValue:
    context = entry.context
    formula, *units = (" ".join(part.split()) for part in _UNIT_BAR.split(match["live"], maxsplit=1))
    check_count(len(context.live_values) + 1, limits.LIVE_VALUES)
    step_id = f"~live{len(context.live_values)}"
    try:
        value = Value(parse(formula, context.notation), formula, place)
        live = LiveValue(step_id, match[0], is_strict, value, parse_unit(units[0]) if units else None)
    except Refusal as refusal:
        if is_strict:
            raise Refusal("prose.bad_value", typed=excerpt(match[0]), cause=refusal.message) from None
        live = LiveValue(step_id, match[0], is_strict, Value(Number(0), formula, place), fault=refusal.message)
    context.live_values.append(live)
    return live


def _formula(entry: Entry, typed: str, place: Place, is_strict: bool) -> InlineFormula | None:
    try:
        tree = parse_any(" ".join(typed.split()), entry.context.notation)
    except Refusal as refusal:
        if is_strict:
            raise Refusal("prose.bad_formula", typed=excerpt(typed), cause=refusal.message) from None
        return None
    if isinstance(tree, Number | Measure) and not is_strict:  # more likely a price
        return None
    return InlineFormula(Value(tree, typed, place))
