"""A study in a few lines of the terminal."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from math import inf

from reportgen.analysis import sweep
from reportgen.analysis.calculation import Demand, is_met
from reportgen.analysis.outcome import INTERVAL, Outcome
from reportgen.analysis.study import Study
from reportgen.calc.numerals import Quantity, numeral, quantity_text
from reportgen.calc.step import Step
from reportgen.calc.tree import Name
from reportgen.calc.units import NUMBER, TIME, display_unit, unit_of
from reportgen.cli.terminal import Span, show, show_table
from reportgen.fatigue.basis import Part
from reportgen.fatigue.line import LEAST_LIFE
from reportgen.messages import Message, Words, template, translate
from reportgen.report.calendar import DAY, due_date, interval_words

_MOST_DIGITS = 12
_SIGNS = {"<=": "≤", ">=": "≥", "==": "="}
_OPPOSITE = {"<=": ">", ">=": "<", "<": "≥", ">": "≤", "==": "≠", "!=": "="}
STYLES = {"pass": "bold green", "fail": "bold red", "error": "bold red"}


def say(name: str, /, **arguments: object) -> Message:
    return Message(f"cli.{name}", **arguments)


class Summary:
    def __init__(self, study: Study, language: str | None = None) -> None:
        self.study, self.design, self.report = study, study.design, study.model.report
        self.language = language or study.model.languages[0]

    def text(self, words: object) -> str:
        return translate(
            words, self.language, lambda value: self._amount(value) if isinstance(value, Quantity) else str(value)
        )

    def _amount(self, quantity: Quantity, digits: int | None = None) -> str:
        decimal = self.report.decimal or template("unit.decimal", self.language)
        return quantity_text(quantity, self.report.units, self.language, decimal, digits or self.report.digits)

    def _apart(self, reached: Quantity, required: Quantity, is_short: bool) -> tuple[str, str]:
        """What falls short gets the digits that it takes to look short."""
        for digits in range(self.report.digits, _MOST_DIGITS + 1):
            shown = self._amount(reached, digits), self._amount(required, digits)
            if not is_short or reached.value == required.value or _differ(reached, required, digits):
                break
        return shown

    def factor(self, outcome: Outcome, demand: Demand) -> str:
        """Such as `1.21 < 1.5`."""
        reached, *required = (Quantity(outcome.value(step_id), NUMBER) for step_id in demand.steps)
        is_short = not is_met(outcome.margins[demand])
        left, right = self._apart(reached, required[0] if required else Quantity(1, NUMBER), is_short)
        return f"{left} {'<' if is_short else '≥'} {right}"

    def least_factor(self, outcome: Outcome) -> str:
        """The safety factor with the least margin, and its kind."""
        factors = [demand for demand in outcome.margins if demand.kind in ("fatigue", "yield", "rupture")]
        if not factors:
            return ""
        demand = min(factors, key=outcome.margins.__getitem__)
        return self.text(say(f"factor_{demand.kind}", factor=self.factor(outcome, demand), section=demand.owner))

    def reason(self, outcome: Outcome) -> str:
        """What decides the verdict."""
        reasons = [self.least_factor(outcome)]
        unmet = [demand for demand, margin in outcome.margins.items() if not is_met(margin)]
        if brief := [demand.owner for demand in unmet if demand.kind == "low_cycle"]:
            reasons.append(self.text(say("low_cycle", section=brief[0])))
        if checks := [demand.owner for demand in unmet if demand.kind == "check"]:
            reasons.append(self.text(say("checks_unmet", names=checks[:3] + ["…"] * (len(checks) > 3))))
        return "; ".join(filter(None, reasons))

    def verdict(self, outcome: Outcome) -> tuple[str, str]:
        return (
            (self.text(say(outcome.verdict)), STYLES[outcome.verdict])
            if outcome.margins
            else (self.text(say("unchecked")), "")
        )

    def interval(self) -> Words:
        """Empty where there is nothing to inspect."""
        if INTERVAL not in self.design.steps or (seconds := self.design.value(INTERVAL)) == inf:
            return ""
        if seconds >= DAY:
            return interval_words(seconds)
        return say("hours", hours=Quantity(self.design.value("maintenance.hours"), TIME, unit_of((("hour", 1),))))

    def first_inspection(self) -> str:
        start = self.study.model.duty.in_service
        due = due_date(start, self.design.value(INTERVAL)) if start and self.interval() else None
        return due.isoformat() if due else ""

    def show(self) -> None:
        design = self.design
        show((self.text(self.report.title), "bold"), f" ({self.study.model.source.file})")
        headline = self.text(say(f"design_{design.verdict}" if design.margins else "nothing_checked"))
        show((headline, self.verdict(design)[1]))
        for table in (self._sections(), self._results(), self._checks(), self._alternatives()):
            if len(table) > 1:
                show()
                show_table([[(self.text(say(f"head_{name}")), "dim") for name in table[0]], *table[1:]])
        if remarks := list(self._remarks()):
            show()
        for remark in remarks:
            show(self.text(remark))
        for warning in self._warnings():
            show((self.text(say("warning")), "yellow"), " ", self.text(warning))

    def _mark(self, passes: bool) -> Span:
        verdict = "pass" if passes else "fail"
        return self.text(say(verdict)), STYLES[verdict]

    def _sections(self) -> list[list[Span]]:
        design, demands = self.design, dict[str, dict[str, Demand]]()
        for demand in design.margins:
            if demand.kind != "check":
                demands.setdefault(demand.owner, {})[demand.kind] = demand
        static = "yield" if any("yield" in own for own in demands.values()) else "rupture"
        rows: list[list[Span]] = [["section", "fatigue", static, "life", "result"]]
        for part in design.ranking:
            own = demands[part.name]
            factors = [self.factor(design, own[kind]) for kind in ("fatigue", static)]
            passes = all(is_met(design.margins[demand]) for demand in own.values())
            rows.append([part.name, *factors, self._life(part), self._mark(passes)])
        return rows

    def _life(self, part: Part) -> str:
        life = self.design.value(part.scope.id("N"))
        asked = self.design.value(part.scope.id("N_required")) if part.has("N_required") else inf
        reached, required = self._apart(Quantity(life, NUMBER), Quantity(asked, NUMBER), life < asked * (1 - 1e-6))
        return f"{f'< {LEAST_LIFE}' if life < LEAST_LIFE else reached} ({required})"

    def _results(self) -> list[list[Span]]:
        """A general calculation has no sections to speak for it, so its last steps do."""
        calcs = () if self.design.parts else self.study.model.calcs[-10:]
        rows: list[list[Span]] = [[calc.name, self._amount(self.design.steps[calc.name].quantity)] for calc in calcs]
        return [["step", "value"], *rows]

    def _checks(self) -> list[list[Span]]:
        design, rows = self.design, list[list[Span]]([["check", "values", "result"]])
        demands = {demand.owner: demand for demand in design.margins if demand.kind == "check"}
        for check in self.study.model.checks:
            demand, operator = demands[check.name], check.condition.operator
            passes = is_met(design.margins[demand])
            ends = [design.calculation.graph.step(step_id) for step_id in demand.steps[1:]]
            kind = self._kind(ends)
            left, right = (replace(kind, value=end.value) for end in ends)
            shown = self._apart(left, right, not passes or operator in ("<", ">"))
            sign = _SIGNS.get(operator, operator) if passes else _OPPOSITE[operator]
            rows.append([self.text(check.title or check.name), f" {sign} ".join(shown), self._mark(passes)])
        return rows

    def _kind(self, ends: list[Step]) -> Quantity:
        """One unit for both sides of a check."""
        graph = self.design.calculation.graph
        sides = [graph.step(end.inputs[end.tree.name]) if isinstance(end.tree, Name) else end for end in ends]
        kind = next((side for side in sides if side.dimension != NUMBER), sides[0]).quantity
        return replace(kind, unit=kind.unit or display_unit(kind.dimension, self.report.units, kind.value))

    def _alternatives(self) -> list[list[Span]]:
        rows: list[list[Span]] = [["alternative", "result", "reason"]]
        for variant in self.study.variants:
            rows.append([variant.alternative.name, self.verdict(variant.outcome), self.reason(variant.outcome)])
        return rows

    def _remarks(self) -> Iterator[Words]:
        if solution := self.study.solution:
            kind = self.design.steps[solution.parameter].quantity
            exact, adopted = (replace(kind, value=value) for value in (solution.exact, solution.adopted))
            name = "adopted" if solution.rounding else "least" if solution.is_least else "greatest"
            yield say(f"solved_{name}", name=solution.parameter, exact=exact, adopted=adopted)
        if self.design.unfit:
            yield say("unfit")
        elif interval := self.interval():
            due = self.first_inspection()
            yield say("inspect_from", interval=interval, date=due) if due else say("inspect", interval=interval)
        for number, table in enumerate(self.study.tables, 1):
            yield say("sweep", number=number, count=sweep.size(table.sweep), refused=len(table.reasons))

    def _warnings(self) -> Iterator[Words]:
        yield from (caution.message for caution in self.design.cautions)
        told = {repr(caution.message) for caution in self.design.cautions}
        for variant in self.study.variants:
            for caution in variant.outcome.cautions:
                if repr(caution.message) not in told:
                    yield say("in_alternative", name=variant.alternative.name, warning=caution.message)


def _differ(first: Quantity, second: Quantity, digits: int) -> bool:
    one, other = (each.unit.from_base(each.value) if each.unit else each.value for each in (first, second))
    return numeral(one, digits, trim=True) != numeral(other, digits, trim=True)
