"""The keys that every case may have, whatever its disciplines."""

from __future__ import annotations

from reportgen.case import choices, limits, model
from reportgen.case.containers import PROSE, TEXT, Annotated, KeyTable, Named, Rows
from reportgen.case.context import Fields
from reportgen.case.names import define_name
from reportgen.case.study_keys import ALTERNATIVE, SOLVE, SWEEP
from reportgen.case.value_kinds import IMAGE, LABEL, UNIT, VALUE, Choice, Integer, Kind

FORMAT = 1


def _check_parameter(fields: Fields) -> None:
    if not fields.among("unit"):
        fields.require("value")


REPORT = KeyTable(
    "report",
    {
        **dict.fromkeys(("title", "project"), TEXT),
        **dict.fromkeys(("description", "notes"), PROSE),
        **dict.fromkeys(("document", "revision", "date", "author", "checked", "approved"), LABEL),
        "logo": IMAGE,
        "language": Choice(choices.LANGUAGE),
        "units": Choice(choices.UNITS),
        "paper": Choice(choices.PAPER),
        "pdf_engine": Choice(choices.PDF_ENGINE),
        "decimal": Choice(choices.DECIMAL),
        "digits": Integer(2, 10),
        "detail": Choice(choices.DETAIL),
    },
    model.Report,
    partial=True,
)
REVISION = KeyTable(
    "revision", {"id": LABEL, "date": LABEL, "author": LABEL, "change": PROSE}, model.Revision, required=("id",)
)
DRAWING = KeyTable(
    "drawing",
    {"file": IMAGE, "caption": TEXT, "number": LABEL, "page": Integer(1, 10_000)},
    model.Drawing,
    required=("file",),
)
PARAMETER = KeyTable(
    "parameter",
    {"value": VALUE, "title": TEXT, "unit": UNIT},
    model.Parameter,
    check=_check_parameter,
    inline=True,
)
TABLES: dict[str, Kind] = {
    "format": Integer(1, FORMAT),
    "report": REPORT,
    "revision": Rows(REVISION, limits.REVISIONS),
    "drawing": Rows(DRAWING, limits.DRAWINGS),
    "parameters": Named(Annotated(PARAMETER), limits.PARAMETERS, define_name),
    "solve": SOLVE,
    "alternative": Rows(ALTERNATIVE, limits.ALTERNATIVES),
    "sweep": Rows(SWEEP, limits.SWEEPS),
}
