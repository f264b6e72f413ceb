"""The keys of `[solve]`, `[[alternative]]` and `[[sweep]]`: the case at other values."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from reportgen.case import choices, limits
from reportgen.case.containers import TEXT, KeyTable, Named, Rows
from reportgen.case.context import Entry, Fields, excerpt
from reportgen.case.model import Alternative, Solve, Span, Sweep, SweepAxis
from reportgen.case.names import NameKind, ParameterName, check_parameter
from reportgen.case.value_kinds import VALUE, Choice, Integer, Kind, Schema, String, wrong_type
from reportgen.errors import Place, Refusal
from reportgen.messages import template

_OPTIONS = {f"method.{option}": vocabulary for option, vocabulary in choices.METHOD.items()}


@dataclass(frozen=True)
class PlacedAt(KeyTable):
    """A table whose model takes the place of its key `anchor`, which later faults are about."""

    anchor: str = ""

    def read(self, entry: Entry) -> Any:
        built = super().read(entry)
        return built and replace(built, place=entry.child(self.anchor).place)


class _Bounds(Rows):
    def read(self, entry: Entry) -> tuple[Any, ...]:
        if not isinstance(entry.raw, list) or len(entry.raw) != 2:
            raise Refusal("case.two_bounds")
        return super().read(entry)


def _span(place: Place, **values: Any) -> Span:
    return Span(values["from"], values["to"], values["count"])


SPAN = KeyTable(
    "span",
    {"from": VALUE, "to": VALUE, "count": Integer(2, limits.SWEEP_POINTS)},
    _span,
    required=("from", "to", "count"),
    inline=True,
)


def _check_commas(entry: Entry) -> None:
    """`[1,5, 2,5]` is valid TOML, but for four numbers where two were meant."""
    line = entry.context.positions.text_lines[entry.place.line - 1]
    listed = re.search(rf"(?<!\w){re.escape(entry.name)}\W?\s*+=\s*+\[([-\d\s,]++)\]", line)
    if listed and re.search(r"\d,\d", listed[1]) and re.search(r",\s++-?\d", listed[1]):
        quoted = ", ".join(f'"{number}"' for number in re.split(r",\s+", listed[1].strip(" ,")))
        entry.refuse("case.commas_in_list", corrected=excerpt(f"[{quoted}]"))


@dataclass(frozen=True)
class _AxisValues(Kind):
    item: Kind

    @property
    def _listed(self) -> Rows:
        return Rows(self.item, limits.SWEEP_POINTS, least=1)

    def read(self, entry: Entry) -> SweepAxis:
        if self.item is not VALUE or isinstance(entry.raw, list):
            _check_commas(entry)
            return SweepAxis(entry.place, "", self._listed.read(entry))
        if not isinstance(entry.raw, dict):
            raise wrong_type(entry, "axis")
        return SweepAxis(entry.place, "", SPAN.read(entry))

    def schema(self, language: str) -> Schema:
        listed = self._listed.schema(language)
        return {"anyOf": [listed, SPAN.schema(language)]} if self.item is VALUE else listed

    def formulas(self, raw: object) -> Iterator[str]:
        return SPAN.formulas(raw) if isinstance(raw, dict) else self._listed.formulas(raw)


class _Axes(Named):
    def item_for(self, name: str) -> Kind:
        if name in _OPTIONS:
            return _AxisValues(Choice(_OPTIONS[name]))
        return _AxisValues(String()) if name.startswith("method.") else self.item

    def schema(self, language: str) -> Schema:
        options = {}
        for option in choices.METHOD:
            description = template(f"schema.method_{option}", language)
            options[option] = {"description": description, **self.item_for(f"method.{option}").schema(language)}
        # An option is written either as the quoted key "method.sn" or as a key of the table `method`.
        properties = {f"method.{option}": schema for option, schema in options.items()}
        properties["method"] = {
            "description": template("schema.case_method", language),
            "type": "object",
            "properties": options,
            "additionalProperties": False,
        }
        return super().schema(language) | {"properties": properties}


def _is_method(name: str, table: dict[str, Any]) -> bool:
    return name == "method" and not table.keys() & SPAN.keys.keys()


def _check_axis(entry: Entry, name: str) -> None:
    if not name.startswith("method."):
        check_parameter(entry, name)
    elif name not in _OPTIONS:
        entry.refuse("case.unknown_option", name=excerpt(name), options=list(_OPTIONS))


def _check_change(entry: Entry, name: str) -> None:
    if name.startswith("method."):
        entry.refuse("case.option_in_alternative", name=excerpt(name))
    else:
        check_parameter(entry, name)


class _AlternativeTable(KeyTable):
    def _refuse_unknown(self, entry: Entry, key: str) -> str | None:
        if key != "method":
            return super()._refuse_unknown(entry, key)
        entry.child(key).refuse("case.option_in_alternative", name="method.name")
        return "parameters"


def _count_points(fields: Fields) -> None:
    context = fields.entry.context
    axes = [axis.values for axis in fields.values.get("vary", {}).values()]
    points = math.prod(values.count if isinstance(values, Span) else len(values) for values in axes)
    total = context.sweep_points + points
    if total > limits.SWEEP_POINTS:
        fields.entry.child("vary").refuse("case.too_many_points", count=total, limit=limits.SWEEP_POINTS)
    else:
        context.sweep_points = total


def _sweep(place: Place, vary: dict[str, SweepAxis], **values: Any) -> Sweep:
    return Sweep(place, tuple(replace(axis, name=name) for name, axis in vary.items()), **values)


def _solve(place: Place, **values: Any) -> Solve:
    return Solve(place, parameter=values.pop("for"), **values)


SOLVE = PlacedAt(
    "solve",
    {"for": ParameterName(), "between": _Bounds(VALUE, most=2, least=2), "round": VALUE},
    _solve,
    required=("for",),
    anchor="for",
)
ALTERNATIVE = _AlternativeTable(
    "alternative",
    {
        "name": NameKind("alternative"),
        "title": TEXT,
        "parameters": Named(VALUE, limits.PARAMETERS, _check_change, _is_method, least=1),
    },
    Alternative,
    required=("name", "parameters"),
)
SWEEP = PlacedAt(
    "sweep",
    {
        "title": TEXT,
        "vary": _Axes(_AxisValues(VALUE), limits.SWEEP_AXES, _check_axis, _is_method, least=1),
        "show": Rows(String(), limits.SWEEP_COLUMNS, least=1),
    },
    _sweep,
    required=("vary", "show"),
    check=_count_points,
    anchor="show",
)
