"""The forms of a load: steady, a cycle, or a recorded history."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from reportgen.calc.parser import parse_swing
from reportgen.case import choices, limits
from reportgen.case.containers import KeyTable
from reportgen.case.context import Entry, Fields
from reportgen.case.model import Cycle, History, Value
from reportgen.case.suggestions import nearest_key
from reportgen.case.value_kinds import UNIT, VALUE, Choice, File, Kind, Schema, is_number, string, wrong_type
from reportgen.errors import Refusal

_FORMS = ({"min", "max"}, {"mean", "amplitude"}, {"mean"}, {"amplitude"}, {"max", "ratio"})


def _check_form(fields: Fields) -> None:
    written = fields.among(*CYCLE.keys)
    # An unknown key with no suggestion may be the missing half of a form.
    has_unknown_key = any(key not in CYCLE.keys for key in fields.entry.raw)
    if set(written) not in _FORMS and not has_unknown_key:
        fields.entry.refuse("case.load_form", keys=written)


@dataclass(frozen=True)
class NameOrNumber(Kind):
    """A column or a sheet, by its name or counted from 1."""

    of: str

    def read(self, entry: Entry) -> str | int:
        if isinstance(entry.raw, str):
            return string(entry)
        if type(entry.raw) is not int or not 1 <= entry.raw <= limits.HISTORY_BYTES:
            raise wrong_type(entry, self.of)
        return entry.raw

    def schema(self, language: str) -> Schema:
        return {"type": ["string", "integer"], "minimum": 1}


CYCLE = KeyTable(
    "cycle", dict.fromkeys(("min", "max", "mean", "amplitude", "ratio"), VALUE), Cycle, check=_check_form, inline=True
)
HISTORY = KeyTable(
    "history",
    {
        "history": File(limits.HISTORY_BYTES),
        "sheet": NameOrNumber("sheet"),
        "column": NameOrNumber("column"),
        "unit": UNIT,
        "scale": VALUE,
        "duration": VALUE,
        "residue": Choice(choices.RESIDUE),
        "decimal": Choice(choices.DECIMAL),
    },
    History,
    required=("history",),
    inline=True,
)


def is_history(raw: object) -> bool:
    if not isinstance(raw, dict):
        return False
    if "history" in raw:
        return True
    if raw.keys() & CYCLE.keys.keys():
        return False
    return any(key in HISTORY.keys or nearest_key(key, ["history"]) for key in list(raw)[: len(HISTORY.keys)])


@dataclass(frozen=True)
class Load(Kind):
    may_be_history: bool = False

    def read(self, entry: Entry) -> Any:
        if is_history(entry.raw):
            if not self.may_be_history:
                raise Refusal("case.history_here")
            return HISTORY.read(entry)
        if isinstance(entry.raw, dict):
            return CYCLE.read(entry)
        if isinstance(entry.raw, str):
            if swing := parse_swing(entry.raw, entry.context.notation):
                mean, amplitude = (None if tree is None else Value(tree, entry.raw, entry.place) for tree in swing)
                return Cycle(entry.place, mean=mean, amplitude=amplitude)
        elif not is_number(entry.raw):
            raise wrong_type(entry, "load")
        return Cycle(entry.place, steady=VALUE.read(entry))

    def schema(self, language: str) -> Schema:
        forms = (VALUE, CYCLE, HISTORY) if self.may_be_history else (VALUE, CYCLE)
        return {"anyOf": [form.schema(language) for form in forms]}

    def formulas(self, raw: object) -> Iterator[str]:
        for form in (VALUE, CYCLE, HISTORY):
            yield from form.formulas(raw)


def take_loads(values: dict[str, Any], kinds: tuple[str, ...]) -> dict[Any, Any]:
    """Removes the loads from a table's values and returns them, in the order of `kinds`."""
    return {kind: values.pop(kind) for kind in kinds if kind in values}
