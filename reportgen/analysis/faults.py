"""Messages as plain text, and refusals as the error that a user sees."""

from __future__ import annotations

from collections.abc import Iterable

from reportgen.calc.numerals import Quantity, quantity_text
from reportgen.case import limits
from reportgen.case.inputs import FOLLOW_ON
from reportgen.case.model import Model
from reportgen.errors import CaseError, Place, Problem, Refusal
from reportgen.fatigue.glossary import is_term
from reportgen.messages import translate

# What a case may seem to lack only because a table with a fault was left out of it.
_LACKS = {
    "material": ("criterion_needs_yield", "residual_needs_yield", "no_ultimate"),
    "conditions": ("no_finish",),
    "duty": ("no_rate", "no_interval"),
    "shaft": ("no_rate", "no_interval"),
    "method": ("steel_sensitivity", "line_rises"),
}
_SHAPING = {"method", "material", "requirement", "duty", "shaft", "section"}  # these decide which steps there are
# No other value of a parameter mends these.
_LASTING = (
    *("dimension", "no_unit", "unknown_name", "cycle", "no_finish", "no_ultimate", "no_shape", "no_size", "no_rate"),
    *("given_unknown", "criterion_needs_yield", "residual_needs_yield", "reserved_name", "steel_grade", "not_steel"),
    *("steel_treatment", "history_unit", "history_dimension", "first_fillet", "no_estimate", "calendar_rate"),
    *("compare_mismatch", "sum_mismatch", "argument", "absolute_temperature", "temperature_scale", "temperature_sum"),
)


def follows(fault: Refusal, dropped: frozenset[str]) -> bool:
    """Whether a fault may be no more than the result of leaving out what the reader refused."""
    key, name = fault.message.key.removeprefix("error."), str(fault.message.arguments.get("name"))
    if key in ("unknown_name", "given_unknown") and not dropped.isdisjoint(_SHAPING):
        return "." in name or is_term(name)
    return fault.message.key == FOLLOW_ON or any(key in keys for table, keys in _LACKS.items() if table in dropped)


def is_lasting(fault: Refusal) -> bool:
    return fault.message.key.partition(".")[2] in _LASTING


def plain_text(words: object, language: str, model: Model | None = None) -> str:
    system, decimal = (model.report.units, model.report.decimal) if model else ("SI", None)
    return translate(
        words,
        language,
        lambda value: quantity_text(value, system, language, decimal) if isinstance(value, Quantity) else str(value),
    )


def case_error(refusals: Iterable[Refusal], file: str, language: str, model: Model | None = None) -> CaseError:
    places = ((refusal.place or Place(file), refusal) for refusal in refusals)
    problems = (Problem(at.file, at.line, at.key, plain_text(fault.message, language, model)) for at, fault in places)
    in_order = sorted(dict.fromkeys(problems), key=lambda problem: (problem.file != file, problem.line))
    return CaseError(in_order[: limits.REFUSALS + 1])  # the reader adds one to say that it stopped
