"""The tables that an author writes a calculation with, as read."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import ClassVar, Literal

from reportgen.calc.tree import ConditionNode
from reportgen.calc.units import Unit
from reportgen.case.model import Designation, Value
from reportgen.disciplines.authoring.sheet_files import Sheet
from reportgen.errors import Place
from reportgen.messages import Text


@dataclass(frozen=True)
class Lookup:
    place: Place
    table: str
    by: str
    at: Value | Designation  # a Designation if it is no valid formula
    take: str
    rule: Literal["exact", "above", "below", "linear"] = "exact"


@dataclass(frozen=True)
class Calc:
    NAMED_BY: ClassVar = "name"
    place: Place
    name: str
    formula: Value | None = None
    lookup: Lookup | None = None
    unit: Unit | None = None
    title: Text | None = None
    note: Text | None = None
    source: Text | None = None


@dataclass(frozen=True)
class Check:
    NAMED_BY: ClassVar = "name"
    place: Place  # of its condition
    name: str
    condition: ConditionNode
    title: Text | None = None
    note: Text | None = None
    source: Text | None = None
    unit: Unit | None = None
    validity: bool = False  # it bounds the method, not the design


@dataclass(frozen=True)
class ChapterStart:
    UNORDERED: ClassVar = True
    place: Place
    title: Text
    level: int = 1


@dataclass(frozen=True)
class Passage:
    UNORDERED: ClassVar = True
    place: Place
    body: Text


@dataclass(frozen=True)
class Use:
    NAMED_BY: ClassVar = "name"
    place: Place
    name: str
    sheet: Sheet
    parameters: dict[str, Value] = field(default_factory=dict)
    title: Text | None = None
