"""An entry of a case file while it is being read, and the state that all the entries of one file share."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from reportgen.calc.number_parsing import Notation
from reportgen.case import limits
from reportgen.case.attachments import Folder
from reportgen.case.model import LiveValue
from reportgen.case.positions import Positions, Route
from reportgen.errors import Place, Refusal


def excerpt(text: str, length: int = 120) -> str:
    """The user's text for a message: shortened, and with control characters escaped."""
    shown = text[:length]
    if not shown.isprintable():
        shown = "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in shown)
    return f"{shown}…" if len(text) > length else shown


class TooManyFaults(Exception):
    """Stops the reading once the limit of refusals is reached."""


@dataclass(frozen=True)
class Nesting:
    """What it takes to read the sheets that a file uses."""

    case_format: Any
    open_files: tuple[Path, ...]  # from the outermost case to this file
    sheets: dict[tuple[Path, Path], Any] = field(default_factory=dict)  # those read so far, by folder and file


@dataclass
class Context:
    file: str
    data: dict[str, Any]
    positions: Positions
    folder: Folder
    notation: Notation
    parameters: frozenset[str] | None  # None if the table itself cannot be read
    has_shaft: bool
    headers_by_key: dict[str, list[str]]  # the headers under which each key may stand
    refusals: list[Refusal]
    nesting: Nesting
    dropped: set[str] = field(default_factory=set)  # the names left out of the model, and the tables with a fault
    name_lines: dict[tuple[str, str], int] = field(default_factory=dict)  # by namespace and name: where it is defined
    sweep_points: int = 0
    live_values: list[LiveValue] = field(default_factory=list)
    used_steps: int = 0

    def raw_at(self, route: Route) -> Any:
        raw: Any = self.data
        for part in route:
            raw = raw[part]
        return raw

    def refuse(self, key: str, place: Place, /, **arguments: object) -> None:
        self.record(Refusal(key, place, **arguments))

    def record(self, refusal: Refusal) -> None:
        if len(self.refusals) >= limits.REFUSALS:
            self.refusals.append(Refusal("case.too_many_faults", refusal.place, limit=limits.REFUSALS))
            raise TooManyFaults
        self.refusals.append(refusal)


@dataclass(frozen=True, slots=True)
class Entry:
    raw: Any
    route: Route
    key: str
    context: Context

    @property
    def place(self) -> Place:
        lines = self.context.positions.lines
        route = self.route
        while route not in lines:
            route = route[:-1]
        return Place(self.context.file, lines[route], self.key)

    @property
    def name(self) -> str:
        """The last key of its route."""
        return excerpt(next((part for part in reversed(self.route) if isinstance(part, str)), ""))

    @property
    def typed(self) -> str:
        """The value as the file spells it, quotes included."""
        return self.context.positions.typed.get(self.route) or ("[…]" if isinstance(self.raw, list) else "{…}")

    @property
    def shown(self) -> str:
        return excerpt(self.typed)

    def child(self, name: str) -> Entry:
        key = f"{self.key}.{excerpt(name)}" if self.key else excerpt(name)
        return Entry(self.raw.get(name), (*self.route, name), key, self.context)

    def items(self) -> list[Entry]:
        """The items of a list, known by their names or else by their numbers from 1."""
        entries = []
        for index, raw in enumerate(self.raw):
            label = row_name(raw) or str(index + 1)
            entries.append(Entry(raw, (*self.route, index), f"{self.key}[{excerpt(label)}]", self.context))
        return entries

    def refuse(self, key: str, /, **arguments: object) -> None:
        self.context.refuse(key, self.place, **arguments)


def as_list(raw: object) -> list[Any]:
    """A table written with single brackets by mistake counts as a list of one."""
    return raw if isinstance(raw, list) else [raw]


def row_name(raw: object) -> str:
    name = raw.get("name") if isinstance(raw, dict) else None
    return name.strip() if isinstance(name, str) else ""


@dataclass(frozen=True)
class Fields:
    """One table: the keys that it holds, valid or not, and the values of the valid ones."""

    entry: Entry
    written: set[str]  # a mistyped key counts as the one suggested for it
    values: dict[str, Any]

    def among(self, *keys: str) -> list[str]:
        return [key for key in keys if key in self.written]

    def require(self, *keys: str) -> None:
        for key in keys:
            if key not in self.written:
                self.entry.refuse("case.missing", name=key)

    def forbid(self, keys: tuple[str, ...], message: str, /, **arguments: object) -> None:
        for key in keys:
            if key in self.entry.raw:
                self.entry.child(key).refuse(message, name=key, **arguments)
