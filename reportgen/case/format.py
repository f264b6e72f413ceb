"""The format of a case file: the common keys and those of each discipline. The reader and the schema both use it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

from reportgen.case import core_keys
from reportgen.case.containers import KeyTable, Rows
from reportgen.case.context import Fields
from reportgen.case.value_kinds import Kind, Schema
from reportgen.errors import Place
from reportgen.messages import template


@dataclass(frozen=True)
class Keys:
    """What one discipline adds to a case file."""

    tables: Mapping[str, Kind] = field(default_factory=dict)
    extends: Mapping[str, Mapping[str, Kind]] = field(default_factory=dict)  # further keys of another's table
    work: tuple[str, ...] = ()  # the tables that give a case something to compute
    settings: tuple[str, ...] = ()  # the tables that are present, and empty, even if the file leaves them out
    named_rows: tuple[str, ...] = ()  # the lists whose rows' names formulas may use
    after_reading: Callable[[dict[str, Any], set[str]], None] | None = None  # takes the tables and the dropped names


@dataclass(frozen=True)
class Extended:
    """A table's own model, and the values of the keys that other disciplines add to it."""

    own: Any
    added: Mapping[str, Any]


class CaseFormat:
    def __init__(self, disciplines: Sequence[Any]) -> None:
        self.disciplines = tuple(disciplines)  # their classes, of a package that this one may not import
        self.keys: list[Keys] = [discipline.keys for discipline in disciplines]
        self.settings = ["report", *(name for keys in self.keys for name in keys.settings)]
        self.named_rows = [name for keys in self.keys for name in keys.named_rows]
        tables = dict(core_keys.TABLES)
        for keys in self.keys:
            tables |= keys.tables
        for keys in self.keys:
            for name, added in keys.extends.items():
                tables[name] = _extended(tables[name], added)
        self.table = KeyTable("case", tables, lambda _, **values: values, check=self._check_work, partial=True)

    @cached_property
    def headers_by_key(self) -> dict[str, list[str]]:
        """The headers under which each key may stand. `format` stands under none."""
        found: dict[str, list[str]] = {"format": []}
        for header, table in _headers(self.table):
            for key in table.keys:
                found.setdefault(key, []).append(header)
        return found

    @cached_property
    def row_tables(self) -> frozenset[str]:
        return frozenset(header.strip("[]") for header, _ in _headers(self.table) if header.startswith("[["))

    def json_schema(self, language: str = "en") -> Schema:
        """It gives editors completion and help for each key."""
        return {
            "$schema": "http://json-schema.org/draft-07/schema#",  # the newest that all the TOML editors read
            "title": template("schema.title", language),
            **self.table.schema(language),
        }

    def _check_work(self, fields: Fields) -> None:
        entry = fields.entry
        work = fields.among(*(name for keys in self.keys for name in keys.work))
        has_unknown_table = any(
            key not in self.table.keys and isinstance(raw, dict | list) for key, raw in entry.raw.items()
        )
        if all(entry.raw.get(key) == [] for key in work) and not has_unknown_table:
            entry.refuse("case.nothing_to_compute")


def _extended(table: Kind, added: Mapping[str, Kind]) -> KeyTable:
    if not isinstance(table, KeyTable):
        raise TypeError("only a single table can take further keys")
    return replace(table, keys={**table.keys, **added}, build=partial(_build_extended, table.build, tuple(added)))


def _build_extended(build: Callable[..., Any], added: Sequence[str], place: Place, /, **values: Any) -> Extended:
    taken = {key: values.pop(key) for key in added if key in values}
    built = build(place, **values)
    if isinstance(built, Extended):
        return Extended(built.own, {**built.added, **taken})
    return Extended(built, taken)


def _headers(table: KeyTable, prefix: str = "") -> Iterator[tuple[str, KeyTable]]:
    for key, kind in table.keys.items():
        inner = kind.item if isinstance(kind, Rows) else kind
        if isinstance(inner, KeyTable):
            header = f"[[{prefix}{key}]]" if isinstance(kind, Rows) else f"[{prefix}{key}]"
            yield header, inner
            yield from _headers(inner, f"{prefix}{key}.")
