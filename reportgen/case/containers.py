"""The kinds of value that hold others: tables, lists, and tables whose keys the user chooses."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from reportgen.case.context import Entry, Fields, as_list, excerpt, row_name
from reportgen.case.prose import LiveText, read_pieces
from reportgen.case.suggestions import known_as, nearest_key
from reportgen.case.value_kinds import VALUE, Kind, Schema, String, check_count, is_number, string, wrong_type
from reportgen.errors import Refusal
from reportgen.messages import LANGUAGES, Text, template

_USUALLY_GIVEN = re.compile(r"(Kt|Kf|Kfm|q|k[a-e]|Se|de)(_[a-z]{1,9})?")


@dataclass(frozen=True)
class KeyTable(Kind):
    """Known keys. The help for each is the entry `<name>_<key>` of the catalogue `schema`."""

    name: str
    keys: dict[str, Kind]
    build: Callable[..., Any]  # takes the place, then the values by key
    required: tuple[str, ...] = ()
    check: Callable[[Fields], None] | None = None
    inline: bool = False  # it is written in braces as a value, so an unknown key is not taken for that of another table
    partial: bool = False  # it is built from its valid keys even if others are faulty

    def read(self, entry: Entry) -> Any:
        faults = len(entry.context.refusals)
        fields = self.fields(entry)
        if len(entry.context.refusals) > faults and not self.partial:
            return None
        return self.build(entry.place, **fields.values)

    def fields(self, entry: Entry) -> Fields:
        if not isinstance(entry.raw, dict):
            if entry.context.positions.is_rows(entry.route):
                raise Refusal("case.hint_single", corrected=f"[{_header(entry)}]")
            raise wrong_type(entry, "table", keys=list(self.keys))
        context = entry.context
        fields = Fields(entry, set(entry.raw), {})
        for key in entry.raw:
            faults = len(context.refusals)
            if key not in self.keys:
                meant = self._refuse_unknown(entry, key)
            else:
                meant = key
                value = self.keys[key].attempt(entry.child(key))
                if value is not None:
                    fields.values[key] = value
            if meant:
                fields.written.add(meant)
                if not entry.route and len(context.refusals) > faults:
                    context.dropped.add(meant)
        fields.require(*self.required)
        if self.check:
            self.check(fields)
        return fields

    def _refuse_unknown(self, entry: Entry, key: str) -> str | None:
        """Returns the key of this table that was probably meant."""
        child = entry.child(key)
        headers_by_key = entry.context.headers_by_key
        if "given" in self.keys and _USUALLY_GIVEN.fullmatch(key):
            child.refuse("case.step_outside_given", name=key, typed=child.shown)
            return None
        here = known_as(key, self.keys)
        is_mistyped_header = not entry.route and isinstance(child.raw, dict | list) and nearest_key(key, self.keys)
        elsewhere = [key] if key in headers_by_key else known_as(key, headers_by_key)
        is_lone_letter = len(key) == 1 and key not in headers_by_key
        if elsewhere and not (here or is_mistyped_header or self.inline or is_lone_letter):
            headers = headers_by_key[elsewhere[0]]
            child.refuse("case.misplaced_key" if headers else "case.misplaced_top", name=elsewhere[0], headers=headers)
            if len(headers) == 1:
                entry.context.dropped.add(headers[0].strip("[]"))
            return None
        meant = here[0] if here else nearest_key(key, self.keys)
        child.refuse("case.unknown_key_near" if meant else "case.unknown_key", meant=meant, keys=list(self.keys))
        return meant

    def schema(self, language: str) -> Schema:
        properties = {
            key: {"description": template(f"schema.{self.name}_{key}", language), **kind.schema(language)}
            for key, kind in self.keys.items()
        }
        required = {"required": list(self.required)} if self.required else {}
        return {"type": "object", "properties": properties, **required, "additionalProperties": False}

    def formulas(self, raw: object) -> Iterator[str]:
        if isinstance(raw, dict):
            for key in raw.keys() & self.keys.keys():
                yield from self.keys[key].formulas(raw[key])


def _header(entry: Entry) -> str:
    """The entry's dotted name, as it stands between the brackets of a header."""
    return ".".join(excerpt(part) for part in entry.route if isinstance(part, str))


@dataclass(frozen=True)
class Rows(Kind):
    """A list. A faulty item is left out, and its name noted."""

    item: Kind
    most: int
    least: int = 0

    def read(self, entry: Entry) -> tuple[Any, ...]:
        if isinstance(entry.raw, list):
            check_count(len(entry.raw), self.most)
            items = entry.items()
        elif isinstance(entry.raw, dict) and isinstance(self.item, KeyTable):
            entry.refuse("case.hint_rows", corrected=f"[[{_header(entry)}]]")
            items = [replace(entry, key=f"{entry.key}[{excerpt(row_name(entry.raw) or '1')}]")]
        else:
            raise wrong_type(entry, "list")
        if len(items) < self.least:
            raise Refusal("case.empty")
        rows = []
        for item in items:
            row = self.item.attempt(item)
            if row is not None:
                rows.append(row)
            elif name := row_name(item.raw):
                entry.context.dropped.add(name)
        return tuple(rows)

    def schema(self, language: str) -> Schema:
        return {"type": "array", "items": self.item.schema(language), "minItems": self.least, "maxItems": self.most}

    def formulas(self, raw: object) -> Iterator[str]:
        for item in as_list(raw):
            yield from self.item.formulas(item)


@dataclass(frozen=True)
class Annotated(Kind):
    """A value alone, or a table that holds it under `key` beside other keys."""

    table: KeyTable
    key: str = "value"

    def read(self, entry: Entry) -> Any:
        if isinstance(entry.raw, dict):
            return self.table.read(entry)
        return self.table.build(entry.place, **{self.key: VALUE.read(entry)})

    def schema(self, language: str) -> Schema:
        return {"anyOf": [VALUE.schema(language), self.table.schema(language)]}

    def formulas(self, raw: object) -> Iterator[str]:
        return self.table.formulas(raw) if isinstance(raw, dict) else VALUE.formulas(raw)


@dataclass(frozen=True)
class Named(Kind):
    """Keys of the user's choosing. TOML reads `a.b = 1` as a table `a`; `is_group` tells which tables are such."""

    item: Kind
    most: int
    check_name: Callable[[Entry, str], None]
    is_group: Callable[[str, dict[str, Any]], bool] = lambda name, table: False
    least: int = 0

    def read(self, entry: Entry) -> dict[str, Any]:
        if not isinstance(entry.raw, dict):
            raise wrong_type(entry, "names")
        members = list(self.members(entry))
        check_count(len(members), self.most)
        if len(members) < self.least:
            raise Refusal("case.empty")
        values: dict[str, Any] = {}
        for name, member in members:
            faults = len(entry.context.refusals)
            if name in values:
                member.refuse("case.repeated_inline", line=excerpt(name))
            self.check_name(member, name)
            value = self.item_for(name).attempt(member)
            if len(entry.context.refusals) == faults:
                values[name] = value
        return values

    def item_for(self, name: str) -> Kind:
        return self.item

    def members(self, entry: Entry, prefix: str = "") -> Iterator[tuple[str, Entry]]:
        for key, raw in entry.raw.items():
            if isinstance(raw, dict) and raw and self.is_group(key, raw):
                yield from self.members(entry.child(key), f"{prefix}{key}.")
            else:
                yield prefix + key, entry.child(key)

    def schema(self, language: str) -> Schema:
        return {"type": "object", "additionalProperties": self.item.schema(language)}

    def formulas(self, raw: object) -> Iterator[str]:
        if isinstance(raw, dict):
            for key, item in raw.items():
                kind = self if isinstance(item, dict) and self.is_group(key, item) else self.item
                yield from kind.formulas(item)


@dataclass(frozen=True)
class TextKind(Kind):
    """The user's words: one string, or one for each language. Prose may run over several lines."""

    prose: bool = False
    is_strict: bool = False  # a faulty value or formula in it is refused, and never taken for plain text

    def read(self, entry: Entry) -> Text:
        text = self._as_typed(entry)
        if not self.prose or not any("$" in words or "{=" in words for _, words in text.versions):
            return text
        pieces = (
            read_pieces(entry.child(language) if language else entry, words, is_strict=self.is_strict)
            for language, words in text.versions
        )
        return LiveText(text.versions, tuple(pieces))

    def _as_typed(self, entry: Entry) -> Text:
        if isinstance(entry.raw, str):
            return Text.of(string(entry, prose=self.prose))
        if is_number(entry.raw):
            return Text.of(entry.shown)
        if not isinstance(entry.raw, dict) or not entry.raw:
            raise wrong_type(entry, "text")
        versions = []
        for language in entry.raw:
            version = entry.child(language)
            if language not in LANGUAGES:
                version.refuse("case.unknown_language", languages=list(LANGUAGES))
            elif (words := String(self.prose).attempt(version)) is not None:
                versions.append((language, words))
        return Text(tuple(versions) or (("", ""),))

    def schema(self, language: str) -> Schema:
        version = {"type": "string", "description": template("schema.version", language)}
        versions = {"type": "object", "properties": dict.fromkeys(LANGUAGES, version), "additionalProperties": False}
        return {"anyOf": [{"type": ["string", "number"]}, versions]}


TEXT = TextKind()
PROSE = TextKind(prose=True)
