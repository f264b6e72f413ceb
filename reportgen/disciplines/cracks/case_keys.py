"""The keys of `[inspection]`, and the one that it adds to `[requirement]`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from reportgen.case.choices import Vocabulary
from reportgen.case.containers import KeyTable
from reportgen.case.context import Entry, Fields
from reportgen.case.format import Keys
from reportgen.case.value_kinds import CYCLES, FLAG, VALUE, Choice, Kind, Schema
from reportgen.disciplines.cracks.model import InspectionTable, OwnLaw
from reportgen.errors import Refusal

METHOD = Vocabulary(
    {
        "eddy": "eddy current, eddy currents, ET, corrientes inducidas, corrientes de Foucault",
        "magnetic": "magnetic particle, magnetic particles, MT, MPI, partículas magnéticas",
        "penetrant": "dye penetrant, liquid penetrant, PT, líquidos penetrantes, penetrantes",
        "ultrasonic": "ultrasound, UT, ultrasonidos, ultrasonido",
        "visual": "VT",
    }
)
FRONT = Vocabulary({"straight": "recto, recta", "thumbnail": "semielíptico, semielíptica, uña"})
BUILT_IN_LAW = Choice(
    Vocabulary(
        {
            "bs7910": "",
            "bs7910-corrosion": "",
            "ferritic": "ferrítico, ferrítica",
            "martensitic": "martensítico, martensítica",
            "austenitic": "austenítico, austenítica",
        }
    )
)
OWN_LAW = KeyTable(
    "law", dict.fromkeys(("rate", "at", "m", "walker"), VALUE), OwnLaw, required=("rate", "at", "m"), inline=True
)


class _Law(Kind):
    def read(self, entry: Entry) -> Any:
        if not isinstance(entry.raw, dict):
            return BUILT_IN_LAW.read(entry)
        if entry.raw.keys() & {"C", "c", "A"}:
            raise Refusal("crack.bare_constant")
        return OWN_LAW.read(entry)

    def schema(self, language: str) -> Schema:
        return {"anyOf": [BUILT_IN_LAW.schema(language), OWN_LAW.schema(language)]}

    def formulas(self, raw: object) -> Iterator[str]:
        return OWN_LAW.formulas(raw)


class _Threshold(Kind):
    def read(self, entry: Entry) -> Any:
        return entry.raw if isinstance(entry.raw, bool) else VALUE.read(entry)

    def schema(self, language: str) -> Schema:
        return {"anyOf": [FLAG.schema(language), VALUE.schema(language)]}

    def formulas(self, raw: object) -> Iterator[str]:
        return VALUE.formulas(raw)


def _check(fields: Fields) -> None:
    if "toughness" in fields.written:
        fields.forbid(("charpy",), "crack.toughness_and_charpy")
    if fields.values.get("law") == "bs7910-corrosion" and fields.values.get("threshold") is True:
        fields.entry.child("threshold").refuse("crack.threshold_in_corrosion")


INSPECTION = KeyTable(
    "inspection",
    {
        "method": Choice(METHOD),
        **dict.fromkeys(("depth", "toughness", "charpy"), VALUE),
        "law": _Law(),
        "threshold": _Threshold(),
        "front": Choice(FRONT),
        "factor": VALUE,
    },
    InspectionTable,
    required=("method",),
    check=_check,
)
KEYS = Keys({"inspection": INSPECTION}, extends={"requirement": {"interval": CYCLES}})
