"""Messages as plain text, and refusals as the error that a user sees."""

from collections.abc import Iterable

from reportgen.calc.number_format import Quantity, quantity_text
from reportgen.case import limits
from reportgen.case.inputs import FOLLOW_ON
from reportgen.case.model import Model
from reportgen.errors import CaseError, Place, Problem, Refusal
from reportgen.messages import translate

# No other value of a parameter would remove these faults.
_LASTING = (
    "dimension", "no_unit", "unknown_name", "cycle", "compare_mismatch", "sum_mismatch", "argument",
    "absolute_temperature", "temperature_scale", "temperature_sum",
)  # fmt: skip


def is_follow_on(fault: Refusal, dropped: frozenset[str], model: Model) -> bool:
    """Whether a fault may be no more than the result of leaving out what the reader refused."""
    return fault.message.key == FOLLOW_ON or any(each.follows_from(fault, dropped) for each in model.disciplines)


def is_lasting(fault: Refusal, model: Model) -> bool:
    name = fault.message.key.partition(".")[2]
    return name in _LASTING or any(name in each.lasting_faults for each in model.disciplines)


def plain_text(words: object, language: str, model: Model | None = None, digits: int = 4) -> str:
    system, decimal = (model.report.units, model.report.decimal) if model else ("SI", None)

    def show(value: object) -> str:
        return quantity_text(value, system, language, decimal, digits) if isinstance(value, Quantity) else str(value)

    return translate(words, language, show)


def case_error(refusals: Iterable[Refusal], file: str, language: str, model: Model | None = None) -> CaseError:
    problems = []
    for refusal in refusals:
        place = refusal.place or Place(file)
        problems.append(Problem(place.file, place.line, place.key, plain_text(refusal.message, language, model)))
    in_order = sorted(dict.fromkeys(problems), key=lambda problem: (problem.file != file, problem.line))
    return CaseError(in_order[: limits.REFUSALS + 1])  # the reader adds one to say that it stopped
