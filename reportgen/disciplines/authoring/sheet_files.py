"""Finds and reads the sheet that a `[[use]]` names: a built-in one, or any case file."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, Literal

from reportgen.calc.shown_units import is_in_system
from reportgen.calc.units import display_unit
from reportgen.case import limits
from reportgen.case.attachments import Folder
from reportgen.case.context import Entry, Nesting, excerpt
from reportgen.case.format import CaseFormat
from reportgen.case.model import Model
from reportgen.case.reader import read_in
from reportgen.case.suggestions import nearest_name
from reportgen.case.value_kinds import File, Kind, string
from reportgen.errors import Refusal, Refusals

BUILT_IN = Path(__file__).parents[2] / "sheets"
# What these count toward the limit on steps. The true number is known only once they are evaluated.
_STEPS_OF_A_SECTION = 100
_STEPS_OF_A_BLOCK = 20
_STEPS_OF_A_SHAFT = 1000
_TRIALS_OF_A_SOLUTION = 20


@dataclass(frozen=True, eq=False)
class Sheet:
    """A file is read once, however often it is used."""

    model: Model
    steps: int  # about as many as one use of it makes
    depth: int  # 1 if it uses no other
    is_built_in: bool = False

    @property
    def open_inputs(self) -> list[str]:
        """The parameters that have no default."""
        return [name for name, parameter in self.model.parameters.items() if parameter.value is None]

    @property
    def entries(self) -> Model:
        """What `diff` compares."""
        return self.model

    def in_system(self, system: Literal["SI", "US"]) -> Sheet:
        """A built-in sheet shows its values in the units of the case that uses it. Any other keeps its author's."""
        if not self.is_built_in or system == self.model.report.units:
            return self

        def converted(entry: Any) -> Any:
            if entry.unit is None or is_in_system(entry.unit, system):
                return entry
            return replace(entry, unit=display_unit(entry.unit.dimension, system))

        model = self.model.with_tables(calc=tuple(map(converted, self.model.tables["calc"])))
        parameters = {name: converted(parameter) for name, parameter in model.parameters.items()}
        return replace(self, model=replace(model, parameters=parameters, report=replace(model.report, units=system)))


def built_in_names() -> list[str]:
    return sorted(path.stem for path in BUILT_IN.glob("*.toml"))


@cache
def built_in_sheet(name: str, disciplines: tuple[Any, ...]) -> Sheet:
    """`disciplines` are those of the case that uses it."""
    path = BUILT_IN / f"{name}.toml"
    nesting = Nesting(CaseFormat(disciplines), (path,))
    reading = read_in(Folder(path, None, [BUILT_IN]), path, f"reportgen/sheets/{path.name}", None, nesting)
    if reading.model is None or reading.refusals:
        raise Refusals(reading.refusals)
    return replace(_sheet(reading.model), is_built_in=True)


class SheetName(Kind):
    """The name of a built-in sheet, or the path of a case."""

    def read(self, entry: Entry) -> Sheet | None:
        context = entry.context
        is_path = isinstance(entry.raw, str) and any(sign in entry.raw for sign in "./\\")
        sheet = _from_file(entry) if is_path else _built_in(entry)
        if sheet is None:
            return None
        if len(context.nesting.open_files) + sheet.depth > limits.SHEET_DEPTH + 1:
            raise Refusal("sheet.too_deep", limit=limits.SHEET_DEPTH)
        if context.used_steps + sheet.steps > limits.USED_STEPS:
            raise Refusal("sheet.too_many_steps", limit=limits.USED_STEPS)
        context.used_steps += sheet.steps
        return sheet


def _built_in(entry: Entry) -> Sheet:
    name = string(entry)
    names = built_in_names()
    if name in names:
        return built_in_sheet(name, entry.context.nesting.case_format.disciplines)
    if meant := nearest_name(name, names):
        raise Refusal("sheet.unknown_near", name=excerpt(name), meant=meant)
    raise Refusal("sheet.unknown", name=excerpt(name), names=names)


def _from_file(entry: Entry) -> Sheet | None:
    """None if the file has faults, which are put on record."""
    context = entry.context
    nesting = context.nesting
    attachment = File(limits.CASE_BYTES, (".toml",)).read(entry)
    if attachment.path in nesting.open_files:
        circle = [*nesting.open_files[nesting.open_files.index(attachment.path) :], attachment.path]
        raise Refusal("sheet.circle", circle=" → ".join(path.name for path in circle))
    if len(nesting.open_files) > limits.SHEET_DEPTH:
        raise Refusal("sheet.too_deep", limit=limits.SHEET_DEPTH)

    key = (context.folder.holding(attachment), attachment.path)
    faults: Sequence[Refusal] = ()
    if key not in nesting.sheets:
        file = os.path.normpath(Path(context.file).parent / attachment.name)
        deeper = replace(nesting, open_files=(*nesting.open_files, attachment.path))
        reading = read_in(context.folder.of_sheet(attachment), attachment.path, file, attachment.content, deeper)
        faults = reading.refusals
        nesting.sheets[key] = _sheet(reading.model) if reading.model and not faults else faults[0]
    found: Sheet | Refusal = nesting.sheets[key]
    if isinstance(found, Sheet):
        return found
    for fault in faults or [found]:
        context.record(fault)
    return None


def _sheet(model: Model) -> Sheet:
    tables = model.tables
    inner = [use.sheet for use in tables.get("use", ())]
    steps = 1 + len(model.names) + len(tables.get("check", ())) + sum(sheet.steps for sheet in inner)
    for section in tables.get("section", ()):
        steps += _STEPS_OF_A_SECTION + _STEPS_OF_A_BLOCK * len(section.blocks)
    if "shaft" in tables:
        steps += _STEPS_OF_A_SHAFT
    if model.solve:
        steps *= _TRIALS_OF_A_SOLUTION
    return Sheet(model, steps, 1 + max((sheet.depth for sheet in inner), default=0))
