"""What each section must meet."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from reportgen.analysis.requirement import Requirement, Topic
from reportgen.disciplines.fatigue.assumption_checks import needs_true_kt
from reportgen.disciplines.fatigue.glossary import LEAST_LIFE
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.messages import Message


def _topic(name: str, reason: str) -> Topic:
    return Topic(
        reason=reason,
        limits_solution=f"error.limited_by_{name}",
        isolated_key=f"report.isolated_{name}",
        fails_alternative=f"report.variant_fails_{name}",
        is_safety_factor=True,
        is_by_section=True,
    )


FATIGUE = replace(_topic("fatigue", "cli.factor_fatigue"), remedy_reaches="report.reaches", case_step="n")
YIELD = replace(_topic("yield", "cli.factor_yield"), case_step="n_yield")
RUPTURE = replace(_topic("rupture", "cli.factor_rupture"), is_shown_when_met=False)
LOW_CYCLE = replace(_topic("low_cycle", "cli.low_cycle"), is_safety_factor=False, is_threshold=True)
OF_CYCLES = (FATIGUE, LOW_CYCLE)
OF_FIRST_CYCLE = (YIELD, RUPTURE)


def requirements_of(part: Part) -> Iterator[Requirement]:
    """The method's own, and further ones where the method is known to be unsafe."""

    def at_least(topic: Topic, title: Message, reached: str, limit: str | float) -> Requirement:
        limit = part.scope.id(limit) if isinstance(limit, str) else limit
        return Requirement(title, part.scope.id(reached), ">=", limit, part.name, topic=topic)

    fatigue = Message("report.row_fatigue")
    has_life = part.setup.procedure is None
    yield replace(at_least(FATIGUE, fatigue, "n", "safety"), is_hopeless=has_life and part.never_lasts)
    limit: str | float
    if part.setup.has_yield:
        topic = YIELD
        first_cycle = Message("report.row_yield")
        limit = "yield_safety"
        yield at_least(topic, first_cycle, "n_yield", limit)
    else:
        topic = RUPTURE
        first_cycle = Message("report.row_rupture")
        limit = 1.0
        yield at_least(topic, first_cycle, "n_ultimate", limit)
    if part.has("n_yield_hot"):
        yield at_least(topic, Message("report.where_hot", where=first_cycle), "n_yield_hot", limit)
    if needs_true_kt(part):
        yield at_least(FATIGUE, Message("report.where_true_kt", where=fatigue), "n_true", "safety")
        yield at_least(topic, Message("report.where_true_kt", where=first_cycle), "n_yield_true", limit)
    if has_life:
        yield at_least(LOW_CYCLE, Message("report.row_life"), "N", float(LEAST_LIFE))
