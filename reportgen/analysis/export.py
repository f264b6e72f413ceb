"""`results.json`. Its keys are a promise: they may be added to, never changed."""

import json
import keyword
import re
from math import isinf
from typing import Any

from reportgen.analysis.faults import plain_text
from reportgen.analysis.outcome import Outcome
from reportgen.analysis.study import Study, checksum
from reportgen.analysis.sweep import Cell, SweepColumn, SweepTable
from reportgen.calc.formula_text import python_functions, to_python
from reportgen.calc.step import Step, is_internal
from reportgen.calc.units import Dimension, result_unit
from reportgen.case.model import Model
from reportgen.version import __version__

FORMAT = 1


def results(study: Study) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "reportgen": __version__,
        "checksum": checksum(study.model),
        **_outcome(study.design),
        "alternatives": {variant.alternative.name: _outcome(variant.outcome) for variant in study.variants},
        "sweeps": [_table(table, study.model) for table in study.tables],
    }


def results_text(study: Study) -> str:
    """The JSON, with one key or one row of a sweep to a line, so that a diff shows only what changed."""
    return _written(results(study), "") + "\n"


def _written(data: Any, indent: str) -> str:
    inner = indent + "  "
    if isinstance(data, dict) and data:
        lines = (f"{inner}{_written(key, inner)}: {_written(value, inner)}" for key, value in data.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(data, list) and data and isinstance(data[0], dict | list):
        return "[\n" + ",\n".join(inner + _written(item, inner) for item in data) + f"\n{indent}]"
    return json.dumps(data, ensure_ascii=False, allow_nan=False)


def _number(value: float, dimension: Dimension) -> float | str:
    return _rounded(result_unit(dimension).from_base(value))


def _rounded(value: float) -> float | str:
    value = float(f"{value:.10g}") + 0.0
    return str(value) if isinf(value) else value


def _text(words: object, model: Model) -> str:
    return plain_text(words, model.languages[0], model)


def _outcome(outcome: Outcome) -> dict[str, Any]:
    return {
        "verdict": outcome.verdict,
        "governing": outcome.governing,
        "warnings": [
            {"code": warning.code, "step": warning.step, "message": _text(warning.message, outcome.model)}
            for warning in outcome.warnings
        ],
        "steps": {step_id: _step(step) for step_id, step in outcome.steps.items()},
    }


def _step(step: Step) -> dict[str, Any]:
    names = _identifiers(list(step.inputs), python_functions(step.tree) if step.tree else set())
    source = step.remarks.get("source")
    return {
        "kind": step.kind,
        "value": _number(step.value, step.dimension),
        "unit": result_unit(step.dimension).python,
        "formula": to_python(step.tree, names) if step.tree and step.kind == "formula" else None,
        "inputs": {names[name]: step_id for name, step_id in step.inputs.items() if not is_internal(step_id)},
        "source": plain_text(source, "en") if source else None,
        "given": step.given,
    }


def _identifiers(names: list[str], functions: set[str]) -> dict[str, str]:
    """`fillet.Se` and `lambda` are no names in Python, and nor is `floor` where that function is called."""
    reserved = {*keyword.kwlist, *functions}
    renamed = {name: name for name in names if name.isidentifier() and name not in reserved}
    for name in names:
        if name not in renamed:
            spelling = re.sub(r"\W|^(?=\d)", "_", name)
            while spelling in reserved or spelling in renamed.values():
                spelling += "_"
            renamed[name] = spelling
    return renamed


def cell(value: Cell, column: SweepColumn) -> float | str | None:
    if value is None or isinstance(value, str) or not column.dimension:
        return value
    return _number(value, column.dimension)


def _table(table: SweepTable, model: Model) -> dict[str, Any]:
    columns = [*table.axes, *table.shown]
    count = len(table.axes)
    return {
        "columns": [column.name for column in columns],
        "units": [result_unit(column.dimension).python if column.dimension else "" for column in columns],
        "rows": [list(map(cell, row, columns)) for row in table.rows],
        "refused": [{"row": row, "reason": _text(reason, model)} for row, reason in table.reasons.items()],
        "governing": [{"row": row, "requirement": _text(title, model)} for row, title in table.governing.items()],
        "differences": [
            {
                "option": difference.option,
                "first": difference.first,
                "other": difference.other,
                "per_cent": [[*map(cell, row, table.axes), *map(_per_cent, row[count:])] for row in difference.rows],
            }
            for difference in table.differences
        ],
    }


def _per_cent(value: Cell) -> float | str | None:
    return _rounded(100 * value) if isinstance(value, float) else None
