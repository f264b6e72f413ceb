"""Warnings about given values that make a result better than the method would."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf

from reportgen.calc.number_format import Quantity
from reportgen.calc.step import CaseWarning
from reportgen.disciplines.fatigue import assumption_checks
from reportgen.disciplines.fatigue.first_cycle import static_factor
from reportgen.disciplines.fatigue.given import without_level
from reportgen.disciplines.fatigue.glossary import with_each_load
from reportgen.disciplines.fatigue.model import Given
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.messages import Message

# The greatest that each factor is for a polished specimen, or by any method's own formula.
_BEST_FACTORS = {"K1B": 1.0, "K1S": 1.0, "ka": 1.0, "kb": 1.125, "kc": 1.0, "kd": 1.03, "ke": 1.0, "k_other": 1.0}
BEST_ENDURANCE = 0.6  # of the tensile strength
_GREATEST_GAIN = 1.25  # of a factor with the given values over the method's own


def given_warnings(part: Part) -> Iterator[CaseWarning]:
    steps = part.scope.graph.steps
    found = []
    for key, ids in part.given_ids.items():
        for step in (steps[step_id] for step_id in ids if step_id in steps):
            if step.value > _best_value(part, without_level(key)) * (1 + 1e-6):
                found.append(too_good(step.id, f"{part.name}.{key}", step.quantity))
    yield from found
    yield from _of_given_limit(part)
    if part.given_ids and not found:
        results = ["n", static_factor(part)]
        if any(map(part.scope.is_given, ("N", "passes", "damage"))):
            results.append("N")
        yield from gain_over_method(part, results, kept={})


def gain_over_method(part: Part, results: Sequence[str], kept: dict[str, Given]) -> Iterator[CaseWarning]:
    """A warning for the first result that is much better than it is with only the `kept` given values."""
    own = assumption_checks.trial(part, "own", replace(part.section, given=kept))
    if own is None:
        return
    scope = part.scope
    for name in results:
        given = scope.quantity(name)
        method = own.scope.quantity(name)
        allowed_gain = 1 + 1e-3 if scope.is_given(name) else _GREATEST_GAIN
        if given.value > method.value * allowed_gain:
            title = scope.info(name).title
            message = Message("warning.given_flatters", section=part.name, title=title, given=given, own=method)
            yield CaseWarning(scope.id(name), message)
            return


def _best_value(part: Part, name: str) -> float:
    """That of a polished specimen. It is infinite for a step that has no such bound."""
    if name == "Se_prime":
        return BEST_ENDURANCE * part.scope.quantity("Sut").value
    if name == "Sse":
        return BEST_ENDURANCE * _specimen_limit(part)
    if name in with_each_load("Se", "S_1e6"):
        return _specimen_limit(part)
    return next((best for factor, best in _BEST_FACTORS.items() if name in with_each_load(factor)), inf)


def _of_given_limit(part: Part) -> Iterator[CaseWarning]:
    """Where each load has its own limit, a given `Se` is only the reference load's."""
    scope = part.scope
    reference = part.loads[0]
    if part.setup.method.notch_raises_stress or not scope.is_given("Se"):
        return
    for load in part.loads[1:]:
        is_derived = not any(map(scope.is_given, (f"Se_{load}", f"alpha_{load}", "sigma_a")))
        if load in part.alternating and is_derived and scope.holds(f"Se_{load} > {_GREATEST_GAIN} * Se"):
            loads = {"reference": Message(f"term.{reference}"), "key": f"Se_{load}"}
            yield CaseWarning(scope.id("Se"), Message("warning.given_for_one_load", section=part.name, **loads))


def _specimen_limit(part: Part) -> float:
    if part.setup.model.material.endurance:
        return part.scope.quantity("endurance").value
    if part.scope.is_given("Se_prime"):
        return part.scope.quantity("Se_prime").value
    return min(0.5 * part.scope.quantity("Sut").value, 700.0)


def too_good(step_id: str, key: str, value: Quantity) -> CaseWarning:
    return CaseWarning(step_id, Message("warning.better_than_specimen", key=key, value=value))
