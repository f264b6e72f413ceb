"""The values in a case's prose, as steps that no result rests on."""

from __future__ import annotations

from collections.abc import Iterator

from reportgen.analysis.discipline import Workspace
from reportgen.calc.step import CaseWarning, StepInfo
from reportgen.case.context import excerpt
from reportgen.case.model import LiveValue
from reportgen.errors import Refusal
from reportgen.messages import Message


def enter_live_value(calculation: Workspace, live: LiveValue) -> None:
    unit = live.unit
    info = StepInfo(None, "", unit.dimension if unit else None, "calc", unit)
    calculation.inputs.enter(calculation.scope, live.step_id, live.value, info)


def try_live_values(calculation: Workspace) -> Iterator[CaseWarning]:
    """Evaluates those that may be plain text. One that fails is left as it was typed, with a warning."""
    for live in calculation.model.live_values:
        if live.is_strict:
            continue
        fault = live.fault
        if fault is None:
            enter_live_value(calculation, live)
            try:
                calculation.graph.step(live.step_id)
            except Refusal as refusal:
                fault = refusal.message
        if fault:
            key = live.value.place.key
            typed = excerpt(live.typed)
            yield CaseWarning(None, Message("prose.value_left_as_text", key=key, typed=typed, cause=fault))
