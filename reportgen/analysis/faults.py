"""Messages as plain text, and refusals as the error that a user sees."""

from __future__ import annotations

from collections.abc import Iterable

from reportgen.calc.numerals import Quantity, quantity_text
from reportgen.case.model import Model
from reportgen.errors import CaseError, Place, Problem, Refusal
from reportgen.messages import translate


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
    return CaseError(sorted(dict.fromkeys(problems), key=lambda problem: (problem.file != file, problem.line)))
