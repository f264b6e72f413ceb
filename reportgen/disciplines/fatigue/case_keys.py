"""The keys of the tables that all sections share. Those of `[[section]]` are in `section_keys`."""

from __future__ import annotations

from typing import Any

from reportgen.case import choices, limits
from reportgen.case.containers import TEXT, KeyTable, Rows
from reportgen.case.context import Entry, Fields
from reportgen.case.format import Keys
from reportgen.case.model import Designation
from reportgen.case.value_kinds import CYCLES, FLAG, VALUE, Choice, Day, LabelKind
from reportgen.disciplines.fatigue import model
from reportgen.disciplines.fatigue.section_keys import SECTION
from reportgen.errors import Place


class _Steel(LabelKind):
    def read(self, entry: Entry) -> Any:
        return Designation(super().read(entry), entry.place)


def _material(place: Place, **values: Any) -> model.Material:
    return model.Material(place, yield_=values.pop("yield", None), **values)


def _check_material(fields: Fields) -> None:
    if "steel" in fields.written:
        fields.forbid(("ultimate", "yield"), "case.steel_and_strength")
    if "yield_hot" in fields.written and "steel" not in fields.written:
        fields.require("yield")


METHOD = KeyTable(
    "method",
    {option: Choice(vocabulary) for option, vocabulary in choices.METHOD.items()},
    model.MethodTable,
    partial=True,
)
MATERIAL = KeyTable(
    "material",
    {
        "name": TEXT,
        "ultimate": VALUE,
        "yield": VALUE,
        "steel": _Steel(),
        "endurance": VALUE,
        "endurance_cycles": CYCLES,
        "yield_hot": VALUE,
        "brittle": FLAG,
        "notch_constant": Choice(choices.NOTCH_CONSTANT, otherwise=VALUE),
        "group": Choice(choices.STEEL_GROUP),
        "blank": VALUE,
    },
    _material,
    check=_check_material,
    partial=True,
)
CONDITIONS = KeyTable(
    "conditions",
    {
        "finish": Choice(choices.FINISH),
        **dict.fromkeys(("temperature", "reliability", "other", "peak", "roughness"), VALUE),
        "hard_layer": FLAG,
    },
    model.Conditions,
    partial=True,
)
REQUIREMENT = KeyTable(
    "requirement",
    {"safety": VALUE, "yield_safety": VALUE, "life": Choice(choices.LIFE, otherwise=CYCLES), "damage": VALUE},
    model.RequirementTable,
    partial=True,
)
DUTY = KeyTable(
    "duty",
    {
        **dict.fromkeys(("rate", "hours_per_day", "days_per_year", "life_factor", "max_interval"), VALUE),
        "in_service": Day(),
    },
    model.Duty,
    partial=True,
)


def _without_lost_shaft(tables: dict[str, Any], dropped: set[str]) -> None:
    """A section on a shaft that could not be read goes with it."""
    if "shaft" not in tables and "section" in tables:
        dropped |= {section.name for section in tables["section"] if section.at}
        tables["section"] = tuple(section for section in tables["section"] if not section.at)


KEYS = Keys(
    {
        "method": METHOD,
        "material": MATERIAL,
        "conditions": CONDITIONS,
        "section": Rows(SECTION, limits.SECTIONS),
        "requirement": REQUIREMENT,
        "duty": DUTY,
    },
    work=("section",),
    settings=model.SETTINGS,
    after_reading=_without_lost_shaft,
)
