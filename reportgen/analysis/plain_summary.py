"""A study in a few plain words, for the terminal and the index."""

from dataclasses import replace

from reportgen.analysis.discipline import Discipline, TextTable
from reportgen.analysis.faults import plain_text
from reportgen.analysis.intervals import DAY, due_date, interval_words
from reportgen.analysis.outcome import Outcome, limit_of
from reportgen.analysis.requirement import Requirement
from reportgen.analysis.study import Study
from reportgen.calc.number_format import Quantity, distinguishing_digits
from reportgen.calc.units import NUMBER, display_unit
from reportgen.messages import Message, Words


def say(name: str, /, **arguments: object) -> Message:
    return Message(f"cli.{name}", **arguments)


class PlainSummary:
    def __init__(self, study: Study, language: str | None = None) -> None:
        self.study = study
        self.design = study.design
        self.report = study.model.report
        self.language = language or study.model.languages[0]

    def text(self, words: object) -> str:
        return plain_text(words, self.language, self.study.model, self.report.digits)

    def amount(self, quantity: Quantity, digits: int | None = None) -> str:
        return plain_text(quantity, self.language, self.study.model, digits or self.report.digits)

    def distinct_amounts(self, reached: Quantity, required: Quantity, must_differ: bool) -> tuple[str, str]:
        """Both as text. If they `must_differ`, they get enough digits to look different."""
        digits = self.report.digits
        if must_differ:
            unit = reached.unit or display_unit(reached.dimension, self.report.units, reached.value)
            digits = distinguishing_digits(unit.from_base(reached.value), unit.from_base(required.value), digits)
        return self.amount(reached, digits), self.amount(required, digits)

    def title(self, requirement: Requirement) -> str:
        title = self.text(requirement.title)
        return f"{title} ({requirement.section})" if requirement.section else title

    def compared(self, requirement: Requirement, outcome: Outcome | None = None) -> str:
        """The two sides as text, such as `1.21 < 1.5`, in one unit."""
        outcome = outcome or self.design
        reached = outcome.step(requirement.reached).quantity
        limit = limit_of(outcome.calculation, requirement)
        shown = reached if reached.dimension != NUMBER or limit.dimension == NUMBER else limit
        shown = replace(shown, unit=shown.unit or display_unit(shown.dimension, self.report.units, shown.value))
        sides = replace(shown, value=reached.value), replace(shown, value=limit.value)
        left, right = self.distinct_amounts(*sides, outcome.must_differ(requirement))
        return f"{left} {requirement.sign(met=outcome.meets(requirement))} {right}"

    def requirement_table(self, discipline: Discipline) -> TextTable:
        rows: list[list[str | bool]] = [
            [self.title(each), self.compared(each), self.design.meets(each)]
            for each in self.design.requirements_of(discipline)
            if not (each.topic.is_validity and self.design.meets(each))
        ]
        return TextTable(("check", "values", "result"), rows)

    def reason(self, outcome: Outcome) -> str:
        """What decides the verdict: the safety factor with the least margin, and whatever else fails."""
        others = [each for each in outcome.unmet if not each.topic.is_safety_factor]
        first_of_topic = {each.topic: each for each in reversed(others) if each.topic.reason}
        reasons = [
            Message(each.topic.reason, factor=self.compared(each, outcome), section=each.label)
            for each in (outcome.least_factor, *first_of_topic.values())
            if each and each.topic.reason
        ]
        if names := [each.name or self.title(each) for each in others if not each.topic.reason]:
            reasons.append(say("checks_unmet", names=names if len(names) <= 3 else [*names[:3], "…"]))
        return "; ".join(map(self.text, reasons))

    def interval(self) -> Words:
        """Empty where there is nothing to inspect."""
        plan = self.design.inspection
        if plan.interval is None:
            return plan.remark or ""
        seconds = self.design.value(plan.interval)
        if seconds < DAY and plan.hours:
            return say("hours", hours=self.design.step(plan.hours).quantity)
        return interval_words(seconds)

    def first_inspection(self) -> str:
        plan = self.design.inspection
        due = due_date(plan.start, self.design.value(plan.interval)) if plan.start and plan.interval else None
        return due.isoformat() if due else ""
