"""Removes from a sheet the calculations that one use of it does not need."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace

from reportgen.calc.tree import Name, Node, walk
from reportgen.case.model import Model, Value
from reportgen.disciplines.authoring.model import Check
from reportgen.disciplines.authoring.sheet_files import Sheet


def without_replaced_defaults(sheet: Sheet, handed: Collection[str]) -> Sheet:
    """The sheet without what only serves the defaults of the `handed` parameters.

    A parallel key of a stated width needs no table of widths, and must not be refused for lying outside it.
    """
    model = sheet.model
    # Only the formulas of parameters, calcs, checks and prose are followed here.
    if model.solve or "use" in model.tables or sum(kind.applies_to(model) for kind in model.disciplines) > 1:
        return sheet
    defaults = [value.tree for name in handed if (value := model.parameters[name].value)]
    for_defaults = _needed_by(model, handed, _names(defaults))
    if not for_defaults:
        return sheet
    checks = model.tables.get("check", ())
    roots = {*model.parameters, *(model.names.keys() - for_defaults)}
    roots |= _names([*(check.condition for check in checks), *(live.value.tree for live in model.live_values)])
    return _keeping(sheet, _needed_by(model, handed, roots), checks)


def reduced_to(sheet: Sheet, handed: Collection[str], wanted: Collection[str]) -> Sheet:
    """The sheet with the calcs and the `check.<name>` that are wanted, and what they rest on.

    Its description is dropped.
    """
    sheet = replace(sheet, model=replace(sheet.model, report=replace(sheet.model.report, description=None)))
    checks = [check for check in sheet.model.tables.get("check", ()) if f"check.{check.name}" in wanted]
    kept = _needed_by(sheet.model, handed, {*wanted, *_names(check.condition for check in checks)})
    return _keeping(sheet, kept, checks)


def _names(trees: Iterable[Node]) -> set[str]:
    return {leaf.name for tree in trees for leaf in walk(tree) if isinstance(leaf, Name)}


def _needed_by(model: Model, handed: Collection[str], roots: Iterable[str]) -> set[str]:
    """These names and all that their formulas lead to."""
    formulas = {name: parameter.value for name, parameter in model.parameters.items() if name not in handed}
    for calc in model.tables.get("calc", ()):
        formulas[calc.name] = calc.lookup.at if calc.lookup else calc.formula
    found: set[str] = set()
    pending = list(roots)
    while pending:
        name = pending.pop()
        if name not in found:
            found.add(name)
            if isinstance(formula := formulas.get(name), Value):
                pending += _names([formula.tree])
    return found


def _keeping(sheet: Sheet, names: set[str], checks: Iterable[Check]) -> Sheet:
    """The sheet with only these parameters, calcs and checks, and without the tables that only the other calcs read."""
    every = sheet.model.tables.get("calc", ())
    calcs = tuple(calc for calc in every if calc.name in names)
    unread = {calc.lookup.table for calc in every if calc.lookup} - {calc.lookup.table for calc in calcs if calc.lookup}
    tables = tuple(table for table in sheet.model.tables.get("table", ()) if table.name not in unread)
    model = sheet.model.with_tables(calc=calcs, table=tables, check=tuple(checks))
    parameters = {name: parameter for name, parameter in model.parameters.items() if name in names}
    kept_names = {name: place for name, place in model.names.items() if name in names}
    return replace(sheet, model=replace(model, parameters=parameters, names=kept_names))
