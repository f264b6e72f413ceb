"""Warnings about entries and formulas that are legal, but may not say what their author meant."""

import re
from collections.abc import Iterator

from reportgen.analysis.calculation import Calculation
from reportgen.calc.step import CaseWarning
from reportgen.calc.tree import Measure, walk
from reportgen.calc.units import LENGTH, NUMBER
from reportgen.messages import Message

_LIKE_THOUSANDS = re.compile(r"(?<![\w.,])[1-9]\d{0,2}\.\d\d0(?![\d.,])")


def entry_warnings(calculation: Calculation) -> Iterator[CaseWarning]:
    has_m = "m" in calculation.inputs.own_names
    decimal_is_unstated = calculation.model.report.decimal is None
    for step in calculation.graph.steps.values():
        if step.info.is_borrowed:
            continue
        for message in step.remarks.get("entry_warnings", ()):
            yield CaseWarning(step.id, message)
        if not (step.entry and step.entry.typed and step.tree):
            continue
        if has_m and any(isinstance(node, Measure) and node.unit.symbol == "m" for node in walk(step.tree)):
            yield CaseWarning(step.id, Message("entry_warning.metre_or_parameter", key=step.entry.place.key))
        found = _LIKE_THOUSANDS.search(step.entry.typed)
        if not found or not decimal_is_unstated or step.dimension == LENGTH:  # 1.250 in is ordinary
            continue
        typed = found[0]
        if step.dimension != NUMBER or (step.info.group == "parameter" and typed.endswith("000")):  # so is 1.500
            readings = {"typed": typed, "small": typed.rstrip("0").rstrip("."), "large": typed.replace(".", "")}
            yield CaseWarning(step.id, Message("entry_warning.point_as_decimal", key=step.entry.place.key, **readings))
