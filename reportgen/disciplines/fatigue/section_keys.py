"""The keys of `[[section]]`, and which of them go together."""

from __future__ import annotations

import re
from typing import Any

from reportgen.case import choices, limits
from reportgen.case.containers import PROSE, TEXT, Annotated, KeyTable, Named, Rows
from reportgen.case.context import Entry, Fields, excerpt
from reportgen.case.load_forms import Load, is_history, take_loads
from reportgen.case.names import NameKind
from reportgen.case.suggestions import nearest_key
from reportgen.case.value_kinds import CYCLES, FLAG, VALUE, Choice, Integer, Schema
from reportgen.disciplines.fatigue.model import Block, Given, Notch, Section
from reportgen.errors import Place

_LOADS = ("axial", "bending", "torsion")
_SHAPES = {"round": ("diameter", "bore"), "rectangle": ("width", "thickness", "bent")}
_SIZES = (*_SHAPES["round"], *_SHAPES["rectangle"])
_NEEDED = {"round": ("diameter",), "rectangle": ("width", "thickness")}
_ROUND_ONLY = ("keyseat", "sled-keyseat", "ring-groove", "press-fit", "spline", "v-notch")
# Each kind of notch: the keys that it needs, and those that it may have.
_NOTCH_KEYS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "shoulder": (("outer", "radius"), ()),
    "groove": (("outer", "radius"), ()),
    "hole": (("diameter",), ()),
    "keyseat": ((), ("radius", "keys")),
    "sled-keyseat": ((), ("radius", "keys")),
    "ring-groove": ((), ("radius", "outer", "width")),
    "press-fit": ((), ()),
    "spline": (("form",), ()),
    "v-notch": (("outer",), ()),
}
# On a shaft these may be cut into the segment, down to a root `diameter`.
_NOTCH_KEYS_ON_SHAFT = _NOTCH_KEYS | {
    "groove": (("radius",), ("outer", "diameter")),
    "ring-groove": ((), ("radius", "outer", "diameter", "width")),
    "spline": (("form",), ("diameter",)),
    "v-notch": ((), ("outer", "diameter")),
}


def _check_notch(fields: Fields) -> None:
    kind = fields.values.get("kind")
    on_shaft = "at" in fields.entry.context.raw_at(fields.entry.route[:-1])
    if kind is None:
        return
    if kind == "shoulder" and on_shaft:
        fields.entry.child("kind").refuse("case.shoulder_on_shaft")
        return
    needed, optional = (_NOTCH_KEYS_ON_SHAFT if on_shaft else _NOTCH_KEYS)[kind]
    takes = (*needed, *optional)
    fields.require(*needed)
    if on_shaft and "outer" in takes:
        depths = len(fields.among("outer", "diameter"))
        if depths == 2 or (depths == 0 and kind != "ring-groove"):
            fields.entry.refuse("case.groove_on_shaft")
    others = tuple(key for key in NOTCH.keys if key not in ("kind", *takes))
    fields.forbid(others, "case.notch_key", kind=kind, keys=list(takes or ["kind"]))


def _check_section(fields: Fields) -> None:
    if "at" in fields.written:
        if not fields.entry.context.has_shaft:
            fields.entry.child("at").refuse("case.at_without_shaft")
        else:
            fields.forbid(("shape", *_SIZES, *_LOADS, "block", "counted", "rotating"), "case.shaft_supplies")
    else:
        _check_shape(fields)
        _check_loads(fields)


def _check_shape(fields: Fields) -> None:
    entry = fields.entry
    shape = fields.values.get("shape")
    notch = fields.values.get("notch")
    if "shape" not in fields.written:
        if sizes := fields.among(*_SIZES):
            meant = "round" if sizes[0] in _SHAPES["round"] else "rectangle"
            entry.child(sizes[0]).refuse("case.size_without_shape", name=sizes[0], shape=meant)
        elif notch and fields.among(*_LOADS, "block"):
            entry.child("notch").refuse("case.notch_without_shape")
    elif shape:
        fields.require(*_NEEDED[shape])
        others = tuple(size for size in _SIZES if size not in _SHAPES[shape])
        fields.forbid(others, "case.shape_key", shape=shape, keys=list(_SHAPES[shape]))
        if notch and notch.kind in _ROUND_ONLY and shape != "round":
            entry.child("notch").refuse("case.round_only", kind=notch.kind)


def _check_loads(fields: Fields) -> None:
    entry = fields.entry
    histories = [load for load in _LOADS if is_history(entry.raw.get(load))]
    for load in histories[1:]:
        entry.child(load).refuse("case.second_history", first=histories[0])
    if histories and entry.raw.get("block"):
        entry.child(histories[0]).refuse("case.history_with_blocks")
    if fields.among(*_LOADS):
        return
    if "block" not in fields.written or entry.raw.get("block") == []:
        entry.refuse("case.no_load_nor_at" if entry.context.has_shaft else "case.no_load")
    for block in fields.values.get("block", ()):
        if not block.loads:
            entry.context.refuse("case.block_without_load", block.place)


def _check_step(entry: Entry, name: str) -> None:
    if len(name) > limits.NAME_CHARACTERS or not re.fullmatch(r"\w+(\.\w+)*", name):
        entry.refuse("case.bad_step", name=excerpt(name))


def _is_step_prefix(name: str, table: dict[str, Any]) -> bool:
    return nearest_key(next(iter(table), ""), ("value", "why")) is None and not table.keys() & {"value", "why"}


class _GivenSteps(Named):
    def schema(self, language: str) -> Schema:
        step = self.item.schema(language)
        return {"type": "object", "additionalProperties": {"anyOf": [step, super().schema(language)]}}


def _block(place: Place, **values: Any) -> Block:
    return Block(place, loads=take_loads(values, _LOADS), **values)


def _section(place: Place, **values: Any) -> Section:
    loads = take_loads(values, _LOADS)
    return Section(place, loads=loads, given=values.pop("given", {}), blocks=values.pop("block", ()), **values)


NOTCH = KeyTable(
    "notch",
    {
        "kind": Choice(choices.NOTCH_KIND),
        **dict.fromkeys(("outer", "radius", "diameter", "width"), VALUE),
        "keys": Integer(1, 2),
        "form": Choice(choices.SPLINE_FORM),
    },
    Notch,
    required=("kind",),
    check=_check_notch,
)
GIVEN = KeyTable(
    "given", {"value": VALUE, "why": PROSE}, lambda _, **values: Given(**values), required=("value",), inline=True
)
BLOCK = KeyTable("block", {"cycles": CYCLES, **dict.fromkeys(_LOADS, Load())}, _block, required=("cycles",))
SECTION = KeyTable(
    "section",
    {
        "name": NameKind("section"),
        "title": TEXT,
        "shape": Choice(choices.SHAPE),
        **dict.fromkeys(("diameter", "bore", "width", "thickness"), VALUE),
        "bent": Choice(choices.BENT),
        "notch": NOTCH,
        **dict.fromkeys(_LOADS, Load(may_be_history=True)),
        "rotating": FLAG,
        "counted": FLAG,
        "finish": Choice(choices.FINISH),
        "at": VALUE,
        "blank": VALUE,
        "roughness": VALUE,
        "hard_layer": FLAG,
        "given": _GivenSteps(Annotated(GIVEN), limits.GIVEN, _check_step, _is_step_prefix),
        "block": Rows(BLOCK, limits.BLOCKS),
    },
    _section,
    required=("name",),
    check=_check_section,
)
