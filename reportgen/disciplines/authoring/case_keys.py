"""The keys of `[[calc]]`, `[[check]]`, `[[chapter]]`, `[[text]]` and `[[use]]`."""

from __future__ import annotations

from typing import Any

from reportgen.calc.parser import is_name
from reportgen.case import limits
from reportgen.case.choices import Vocabulary
from reportgen.case.containers import PROSE, TEXT, KeyTable, Named, Rows, TextKind
from reportgen.case.context import Entry, Fields, excerpt
from reportgen.case.format import Keys
from reportgen.case.model import Designation
from reportgen.case.names import NameKind
from reportgen.case.study_keys import PlacedAt
from reportgen.case.suggestions import nearest_name
from reportgen.case.value_kinds import (
    FLAG,
    LABEL,
    UNIT,
    VALUE,
    Choice,
    Condition,
    FormulaKind,
    Integer,
    string,
)
from reportgen.disciplines.authoring import model
from reportgen.disciplines.authoring.sheet_files import SheetName
from reportgen.disciplines.authoring.tables import TABLE
from reportgen.errors import Refusal

_RULES = Vocabulary(
    {"exact": "exacta, exacto", "above": "superior", "below": "inferior", "linear": "lineal, interpolate, interpolar"}
)
_STRICT_PROSE = TextKind(prose=True, is_strict=True)


class _FormulaOrWord(FormulaKind):
    """The `at` of a look-up. Whether it is a formula or a word depends on the column that it is sought in."""

    def read(self, entry: Entry) -> Any:
        try:
            return super().read(entry)
        except Refusal:
            if not isinstance(entry.raw, str):
                raise
            return Designation(string(entry), entry.place)


class _UseName(NameKind):
    """A use's name is the prefix of its step ids, so it must be valid in a formula."""

    def read(self, entry: Entry) -> str:
        name = string(entry)
        if not is_name(name) or not name.isidentifier():
            raise Refusal("case.bad_symbol", name=excerpt(name))
        return super().read(entry)


def _check_calc(fields: Fields) -> None:
    if fields.among("lookup"):
        fields.forbid(("formula",), "table.formula_and_lookup")
    else:
        fields.require("formula")


def _check_inputs(fields: Fields) -> None:
    entry = fields.entry
    sheet = fields.values.get("sheet")
    written = entry.raw.get("parameters", {})
    if sheet is None or not isinstance(written, dict):
        return
    known = sheet.model.parameters
    supplied = set(written)
    for name in written:
        if name in known:
            continue
        handed = entry.child("parameters").child(name)
        if name in sheet.model.names:
            handed.refuse("sheet.calc_not_input", name=name)
        elif meant := nearest_name(name, [other for other in known if other not in written]):
            supplied.add(meant)
            handed.refuse("sheet.unknown_input_near", name=excerpt(name), meant=meant)
        else:
            handed.refuse("sheet.unknown_input", name=excerpt(name), names=list(known))
    missing = [name for name in sheet.open_inputs if name not in supplied]
    if missing and ("parameters" in entry.raw or not fields.among("parameters")):
        entry.child("parameters").refuse("sheet.missing_input", names=missing, first=missing[0])


LOOKUP = KeyTable(
    "lookup",
    {"table": LABEL, "by": LABEL, "at": _FormulaOrWord(), "take": LABEL, "rule": Choice(_RULES)},
    model.Lookup,
    required=("table", "by", "at", "take"),
    inline=True,
)
CALC = KeyTable(
    "calc",
    {
        "name": NameKind("symbol"),
        "formula": VALUE,
        "lookup": LOOKUP,
        "unit": UNIT,
        "title": TEXT,
        "note": PROSE,
        "source": TEXT,
    },
    model.Calc,
    required=("name",),
    check=_check_calc,
)
CHECK = PlacedAt(
    "check",
    {
        "name": NameKind("check"),
        "condition": Condition(),
        "title": TEXT,
        "note": _STRICT_PROSE,
        "source": TEXT,
        "unit": UNIT,
        "validity": FLAG,
    },
    model.Check,
    required=("name", "condition"),
    anchor="condition",
)
CHAPTER = KeyTable("chapter", {"title": TEXT, "level": Integer(1, 2)}, model.ChapterStart, required=("title",))
PASSAGE = KeyTable("text", {"body": _STRICT_PROSE}, model.Passage, required=("body",))
USE = KeyTable(
    "use",
    {
        "name": _UseName("section"),
        "title": TEXT,
        "sheet": SheetName(),
        "parameters": Named(VALUE, limits.PARAMETERS, lambda entry, name: None),
    },
    model.Use,
    required=("name", "sheet"),
    check=_check_inputs,
)
KEYS = Keys(
    {
        "calc": Rows(CALC, limits.CALCS),
        "check": Rows(CHECK, limits.CHECKS),
        "chapter": Rows(CHAPTER, limits.CHAPTERS),
        "text": Rows(PASSAGE, limits.TEXTS),
        "table": Rows(TABLE, limits.TABLES),
        "use": Rows(USE, limits.USES),
    },
    work=("calc", "check", "use"),
    named_rows=("calc",),
)
