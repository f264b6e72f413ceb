"""The kinds of value that a key takes. Each reads an entry and describes itself in JSON Schema."""

from __future__ import annotations

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time
from pathlib import PurePosixPath
from typing import Any

from reportgen.calc.parser import parse, parse_condition
from reportgen.calc.tree import ConditionNode, Number
from reportgen.calc.unit_names import parse_unit
from reportgen.calc.units import Unit
from reportgen.case import limits
from reportgen.case.choices import Vocabulary
from reportgen.case.context import Entry, excerpt
from reportgen.case.dates import date_readings
from reportgen.case.model import Attachment, Value
from reportgen.case.suggestions import nearest
from reportgen.errors import Refusal
from reportgen.messages import Message

Schema = dict[str, Any]

# Control characters, and the marks that change the order in which text is shown.
_CONTROL = r"\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff"
_NOT_IN_PROSE = re.compile(f"[{_CONTROL}]")
_NOT_IN_LINE = re.compile(rf"[{_CONTROL}\t\n\r\u2028\u2029]")


class Kind(ABC):
    @abstractmethod
    def read(self, entry: Entry) -> Any:
        """The model's value. A fault is raised, or else recorded in the entry's context."""

    def schema(self, language: str) -> Schema:
        return {"type": "string"}

    def formulas(self, raw: object) -> Iterator[str]:
        """The strings in `raw` that hold quantities. How one is read depends on the decimal signs of all."""
        return iter(())

    def attempt(self, entry: Entry) -> Any:
        """As `read`, with any fault recorded and None in place of the value."""
        try:
            return self.read(entry)
        except Refusal as refusal:
            entry.context.record(refusal.at(entry.place))
            return None


def wrong_type(entry: Entry, expected: str, **arguments: object) -> Refusal:
    return Refusal("case.wrong_type", expected=Message(f"case.a_{expected}", **arguments), typed=entry.shown)


def check_count(count: int, limit: int) -> None:
    if count > limit:
        raise Refusal("case.too_many", count=count, limit=limit)


def is_number(raw: object) -> bool:
    return isinstance(raw, int | float) and not isinstance(raw, bool)


def string(entry: Entry, *, prose: bool = False) -> str:
    if not isinstance(entry.raw, str):
        raise wrong_type(entry, "string")
    limit = limits.PROSE_CHARACTERS if prose else limits.LINE_CHARACTERS
    if len(entry.raw) > limit:
        raise Refusal("case.too_long", limit=limit)
    text = entry.raw if prose else entry.raw.strip(" \n")
    if control := (_NOT_IN_PROSE if prose else _NOT_IN_LINE).search(text):
        raise Refusal("case.control", code=f"U+{ord(control[0]):04X}")
    return text


@dataclass(frozen=True)
class String(Kind):
    prose: bool = False

    def read(self, entry: Entry) -> str:
        return string(entry, prose=self.prose)


@dataclass(frozen=True)
class FormulaKind(Kind):
    """A number, a quantity or a formula."""

    counts_cycles: bool = False

    def read(self, entry: Entry) -> Value:
        notation = entry.context.notation
        if isinstance(entry.raw, str):
            return Value(parse(entry.raw, notation, count=self.counts_cycles), entry.raw, entry.place)
        if not is_number(entry.raw):
            raise wrong_type(entry, "value")
        if self.counts_cycles and re.fullmatch(r"\d+\.\d{3}", entry.typed):
            return Value(parse(entry.typed, notation, count=True), entry.typed, entry.place)
        if abs(entry.raw) > 1e300 or math.isnan(entry.raw):
            raise Refusal("case.not_finite", typed=entry.shown)
        return Value(Number(float(entry.raw)), entry.typed, entry.place)

    def schema(self, language: str) -> Schema:
        return {"type": ["string", "number"]}

    def formulas(self, raw: object) -> Iterator[str]:
        if isinstance(raw, str):
            yield raw


class Condition(Kind):
    def read(self, entry: Entry) -> ConditionNode:
        if not isinstance(entry.raw, str):
            raise wrong_type(entry, "condition")
        return parse_condition(entry.raw, entry.context.notation)

    def formulas(self, raw: object) -> Iterator[str]:
        return VALUE.formulas(raw)


@dataclass(frozen=True)
class Choice(Kind):
    """A word of the vocabulary or, with `otherwise`, a value."""

    vocabulary: Vocabulary
    otherwise: FormulaKind | None = None

    def read(self, entry: Entry) -> str | Value:
        typed = entry.raw[: limits.LINE_CHARACTERS] if isinstance(entry.raw, str) else ""
        if word := self.vocabulary.find(str(entry.raw) if type(entry.raw) is int else typed):
            return word
        meant = nearest(typed, self.vocabulary.folded)
        is_mistyped = meant and typed.isalpha() and typed not in entry.context.notation.names
        if self.otherwise and not is_mistyped:
            return self.otherwise.read(entry)
        key = "case.unknown_choice_near" if meant else "case.unknown_choice"
        raise Refusal(key, typed=entry.shown, meant=meant, choices=list(self.vocabulary.words))

    def schema(self, language: str) -> Schema:
        spellings = self.vocabulary.spellings
        words = {"enum": [*spellings, *(int(spelling) for spelling in spellings if spelling.isdigit())]}
        return {"anyOf": [words, self.otherwise.schema(language)]} if self.otherwise else words

    def formulas(self, raw: object) -> Iterator[str]:
        return self.otherwise.formulas(raw) if self.otherwise else iter(())


class Flag(Kind):
    def read(self, entry: Entry) -> bool:
        if not isinstance(entry.raw, bool):
            raise wrong_type(entry, "flag")
        return entry.raw

    def schema(self, language: str) -> Schema:
        return {"type": "boolean"}


@dataclass(frozen=True)
class Integer(Kind):
    least: int
    most: int

    def read(self, entry: Entry) -> int:
        if type(entry.raw) is not int or not self.least <= entry.raw <= self.most:
            raise wrong_type(entry, "integer", least=self.least, most=self.most)
        return entry.raw

    def schema(self, language: str) -> Schema:
        return {"type": "integer", "minimum": self.least, "maximum": self.most}


class LabelKind(Kind):
    """One line, printed as it is. A bare number or date stands for its spelling."""

    def read(self, entry: Entry) -> str:
        if isinstance(entry.raw, date | time):
            return entry.raw.isoformat()
        return entry.shown if is_number(entry.raw) else string(entry)

    def schema(self, language: str) -> Schema:
        return {"type": ["string", "number"]}


class Day(Kind):
    def read(self, entry: Entry) -> date:
        if isinstance(entry.raw, date):
            return entry.raw.date() if isinstance(entry.raw, datetime) else entry.raw
        days = date_readings(entry.raw[: limits.NAME_CHARACTERS]) if isinstance(entry.raw, str) else []
        if not days:
            raise wrong_type(entry, "date")
        if len(days) > 1:
            raise Refusal("case.date_ambiguous", typed=entry.shown, name=entry.name, first=days[0], second=days[1])
        return days[0]


class UnitName(Kind):
    def read(self, entry: Entry) -> Unit:
        return parse_unit(string(entry))


@dataclass(frozen=True)
class File(Kind):
    limit: int
    suffixes: tuple[str, ...] = ()

    def read(self, entry: Entry) -> Attachment:
        # TOML takes the \n of "plans\new.png" for a line end.
        if isinstance(entry.raw, str) and "\\" in entry.typed and _NOT_IN_LINE.search(entry.raw):
            path = re.sub(r"\\+", "/", entry.typed)
            raise Refusal("case.hint_path", corrected=excerpt(f"{entry.name} = {path}"))
        name = string(entry)
        if self.suffixes and PurePosixPath(name).suffix.lower() not in self.suffixes:
            raise Refusal("case.file_type", name=name, suffixes=list(self.suffixes))
        return entry.context.folder.attach(name, self.limit, entry.place)


VALUE = FormulaKind()
CYCLES = FormulaKind(counts_cycles=True)
FLAG = Flag()
LABEL = LabelKind()
UNIT = UnitName()
IMAGE = File(limits.IMAGE_BYTES, (".svg", ".png", ".jpg", ".jpeg", ".pdf"))
