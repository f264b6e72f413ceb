"""The keys of `[shaft]`, those that it adds to other tables, and which of them go together."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from reportgen.case import limits
from reportgen.case.choices import Vocabulary
from reportgen.case.containers import TEXT, Annotated, KeyTable, Rows
from reportgen.case.context import Entry, Fields
from reportgen.case.format import Keys
from reportgen.case.load_forms import Load, take_loads
from reportgen.case.model import Value
from reportgen.case.value_kinds import FLAG, VALUE, Choice, FormulaKind, Kind, Schema
from reportgen.disciplines.shaft.model import Gear, Key, Pulley, Segment, Shaft, ShaftLoad, Sprocket, Support
from reportgen.errors import Place, Refusal

_PARTS = ("y", "z", "axial", "torque", "power", "moment_y", "moment_z")
_FORCES = ("y", "z", "axial", "moment_y", "moment_z")
_ELEMENTS = ("gear", "pulley", "sprocket")
_CATALOGUE = ("C", "C0", "f0", "e", "Y", "Y0", "Y1", "Y2")
BEARING = Vocabulary(
    {
        "deep-groove": "deep-groove ball, rígido de bolas",
        "angular-contact": "contacto angular",
        "cylindrical": "cylindrical roller, rodillos cilíndricos",
        "tapered": "tapered roller, rodillos cónicos",
        "spherical": "spherical roller, rodillos a rótula",
        "self-aligning": "self-aligning ball, bolas a rótula",
    }
)
HAND = Vocabulary({"right": "derecha, a derechas", "left": "izquierda, a izquierdas"})


@dataclass(frozen=True)
class _Direction(Kind):
    """A sign and an axis. `Choice` will not do, because it ignores hyphens."""

    axes: str

    @property
    def words(self) -> list[str]:
        return [sign + axis for axis in self.axes for sign in "+-"]

    def read(self, entry: Entry) -> str:
        typed = entry.raw if isinstance(entry.raw, str) else ""
        word = typed.replace(" ", "").replace("\N{MINUS SIGN}", "-").lower()
        if word not in self.words:
            raise Refusal("case.unknown_choice", typed=entry.shown, choices=self.words)
        return word

    def schema(self, language: str) -> Schema:
        return {"enum": self.words}


@dataclass(frozen=True)
class _Inline(Kind):
    """A table that is one key's value. The hint for a misplaced key does not suggest this table."""

    table: KeyTable

    def read(self, entry: Entry) -> Any:
        return self.table.read(entry)

    def schema(self, language: str) -> Schema:
        return self.table.schema(language)

    def formulas(self, raw: object) -> Iterator[str]:
        return self.table.formulas(raw)


class _Supports(Rows):
    def read(self, entry: Entry) -> tuple[Any, ...]:
        if not isinstance(entry.raw, list) or len(entry.raw) < self.least:
            raise Refusal("case.two_supports")
        return super().read(entry)


class _ShaftRequirement(FormulaKind):
    """A requirement that only a shaft can meet. Without one, it would seem to have been checked."""

    def read(self, entry: Entry) -> Value:
        if not entry.context.has_shaft:
            raise Refusal("case.needs_shaft", name=entry.name)
        return super().read(entry)


def _check_support(fields: Fields) -> None:
    if "bearing" not in fields.written and (data := fields.among(*_CATALOGUE)):
        fields.entry.child(data[0]).refuse("case.rating_without_bearing", name=data[0], choices=list(BEARING.words))
    if fields.values.get("bearing") == "tapered":
        needed = ["e", "Y"] if fields.among("C", "C0") else []
        if "C0" in fields.written:
            needed.append("Y0")
        if missing := [key for key in needed if key not in fields.written]:
            fields.entry.refuse("case.tapered_factors", keys=missing)


def _check_gear(fields: Fields) -> None:
    entry = fields.entry
    if fields.among("cone", "apex"):
        fields.require("cone", "apex", "diameter")
        fields.forbid(("helix", "hand", "module", "teeth"), "case.bevel_key")
        return
    if "diameter" in fields.written:
        fields.forbid(("module", "teeth"), "case.gear_size_twice")
    elif fields.among("module", "teeth"):
        fields.require("module", "teeth")
    else:
        entry.refuse("case.gear_without_size")
    if "hand" in fields.written:
        fields.require("helix")
    elif "helix" in fields.written:
        entry.refuse("case.helix_without_hand")


def _check_load(fields: Fields) -> None:
    if fields.among("from", "to"):
        fields.require("from", "to")
        at_a_point = ("at", "axial", "torque", "power", "moment_y", "moment_z", "key", "toward", *_ELEMENTS)
        fields.forbid(at_a_point, "case.spread_key")
    else:
        fields.require("at")
        _check_drive(fields)
    if fields.written <= {"at", "from", "to", "title"}:
        fields.entry.refuse("case.empty_shaft_load", keys=[*_PARTS, "mass"])
    if "torque" in fields.written:
        fields.forbid(("power",), "case.torque_and_power")


def _check_drive(fields: Fields) -> None:
    elements = fields.among(*_ELEMENTS)
    if elements:
        fields.forbid((*elements[1:], *_FORCES), "case.beside_element", element=elements[0])
    else:
        fields.forbid(("toward",), "case.toward_without_element")
    if not fields.among("torque", "power"):
        fields.forbid((*elements[:1], "key"), "case.needs_torque")


def _check_shaft(fields: Fields) -> None:
    if "supports" in fields.written:
        fields.forbid(("clamp",), "case.supports_and_clamp")
        _check_thrust(fields)
    elif "clamp" not in fields.written:
        fields.entry.refuse("case.no_supports")
    if "speed" not in fields.written:
        powers = [load.components["power"] for load in fields.values.get("load", ()) if "power" in load.components]
        if powers:
            fields.entry.context.refuse("case.power_without_speed", powers[0].place)
    elif fields.values.get("rotating") is False:
        fields.entry.child("rotating").refuse("case.speed_but_still")


def _check_thrust(fields: Fields) -> None:
    supports = fields.values.get("supports", ())
    locating = [support for support in supports if support.thrust]
    if len(locating) > 1:
        fields.entry.context.refuse("case.two_thrusts", locating[1].place)
    elif len(supports) > 1 and all(support.thrust is False for support in supports):
        fields.entry.context.refuse("case.no_thrust", supports[0].place)


def _key(place: Place, **values: Any) -> Key:
    return Key(place, yield_=values.pop("yield"), **values)


def _load(place: Place, **values: Any) -> ShaftLoad:
    start, end = values.pop("from", None), values.pop("to", None)
    return ShaftLoad(place, components=take_loads(values, _PARTS), start=start, end=end, **values)


def _shaft(place: Place, **values: Any) -> Shaft:
    return Shaft(place, loads=values.pop("load"), **values)


def _values(*keys: str) -> dict[str, Kind]:
    return dict.fromkeys(keys, VALUE)


SEGMENT = KeyTable("segment", _values("length", "diameter", "bore", "fillet"), Segment, required=("length", "diameter"))
SUPPORT = KeyTable(
    "support",
    {"at": VALUE, "title": TEXT, "thrust": FLAG, "bearing": Choice(BEARING), **_values(*_CATALOGUE, "max_slope")},
    Support,
    required=("at",),
    check=_check_support,
    inline=True,
)
KEY = KeyTable("key", _values("length", "yield", "width", "height"), _key, required=("length", "yield"), inline=True)
GEAR = KeyTable(
    "gear",
    {
        **_values("diameter", "module", "teeth", "pressure_angle", "helix"),
        "hand": Choice(HAND),
        "cone": VALUE,
        "apex": _Direction("x"),
    },
    Gear,
    check=_check_gear,
    inline=True,
)
PULLEY = KeyTable("pulley", _values("diameter", "ratio"), Pulley, required=("diameter",), inline=True)
SPROCKET = KeyTable("sprocket", _values("diameter"), Sprocket, required=("diameter",), inline=True)
LOAD = KeyTable(
    "load",
    {
        **_values("at", "from", "to"),
        "title": TEXT,
        **dict.fromkeys(_PARTS, Load()),
        **_values("mass", "max_deflection", "max_slope", "toward"),
        "key": _Inline(KEY),
        "gear": _Inline(GEAR),
        "pulley": _Inline(PULLEY),
        "sprocket": _Inline(SPROCKET),
    },
    _load,
    check=_check_load,
)
SHAFT = KeyTable(
    "shaft",
    {
        "speed": VALUE,
        "sense": _Direction("x"),
        "rotating": FLAG,
        "paired": FLAG,
        "gravity": _Direction("xyz"),
        "shear": FLAG,
        "supports": _Supports(Annotated(SUPPORT, "at"), limits.SUPPORTS, least=2),
        "clamp": VALUE,
        "segments": Rows(SEGMENT, limits.SEGMENTS, least=1),
        "load": Rows(LOAD, limits.SHAFT_LOADS, least=1),
    },
    _shaft,
    required=("segments", "load"),
    check=_check_shaft,
)
KEYS = Keys(
    {"shaft": SHAFT},
    extends={
        "material": _values("modulus", "shear_modulus", "density"),
        "requirement": dict.fromkeys(
            ("bearing_life", "bearing_reliability", "buckling", "critical_speed", "twist"), _ShaftRequirement()
        ),
    },
    work=("shaft",),
)
