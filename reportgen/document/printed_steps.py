"""How a report prints each step's symbol and value, and the anchor at which it has placed the step."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from reportgen.analysis.outcome import Outcome
from reportgen.analysis.requirement import Requirement
from reportgen.calc.number_format import Quantity, SafeSide, distinguishing_digits, numeral
from reportgen.calc.step import Step, owner_of
from reportgen.calc.step_order import stand_in
from reportgen.calc.tree import BareUnit, Measure, Name, Node, Number
from reportgen.calc.units import NUMBER
from reportgen.document.edition import Edition
from reportgen.document.typeset import Amount, Symbol

_LITERAL_DIGITS = 10


class PrintedSteps:
    def __init__(self, outcome: Outcome, edition: Edition, prefix: str = "") -> None:
        self.outcome = outcome
        self.edition = edition
        self.prefix = prefix  # of the anchors of a sheet's steps
        self.steps = outcome.calculation.graph.steps
        self.shown: dict[str, Step] = {}  # those that the report has given a place
        self.derived: list[Step] = []  # those among them whose formula is printed
        self._anchors: dict[str, str] = {}  # of those that share a row with another
        self._digits: dict[str, int] = {}  # of those that would otherwise print as their limit
        for requirement in outcome.margins:
            if outcome.must_differ(requirement) and isinstance(requirement.limit, str):
                self._add_digits_to_differ(requirement, self.steps[requirement.limit])

    def _add_digits_to_differ(self, requirement: Requirement, limit: Step) -> None:
        reached = self.steps[requirement.reached]
        digits = distinguishing_digits(reached.value, limit.value, self.edition.digits)
        # Two values that differ in MPa may still round to one in ksi.
        unit = self.edition.unit(self._common_quantity(reached, limit))
        digits = distinguishing_digits(unit.from_base(reached.value), unit.from_base(limit.value), digits)
        ids = [reached.id, limit.id, requirement.topic.case_step or reached.id]
        if len(reached.inputs) == 1:
            ids += reached.inputs.values()
        for step_id in ids:  # another requirement on the same step may need more
            self._digits[step_id] = max(digits, self._digits.get(step_id, 0))

    def stand_in(self, step_id: str) -> Step:
        return stand_in(self.steps, step_id)

    def inputs(self, step: Step) -> dict[str, Step]:
        """The step that is printed for each name in its formula."""
        return {name: self.stand_in(step_id) for name, step_id in step.inputs.items()}

    def place(self, step: Step) -> str:
        """Records that the report shows the step, and returns its anchor."""
        self.shown[step.id] = step
        return _anchor(self.prefix + step.id)

    def place_together(self, steps: Sequence[Step]) -> str:
        """The anchor of a row that holds them all. One that is also derived keeps its own."""
        steps = [step for step in steps if step.id not in self.shown]
        if not steps:
            return ""
        self.place_at(steps[0], steps)
        return self.place(steps[0])

    def place_at(self, printed: Step, steps: Sequence[Step]) -> None:
        """Links to these steps will lead to where `printed` stands."""
        for step in steps:
            self._place_once(step, self._anchor(printed.id))

    def include(self, inner: PrintedSteps, as_own: Callable[[Step], Step]) -> None:
        """Records where a sheet's steps were placed."""
        for step in inner.shown.values():
            self._place_once(as_own(step), inner._anchor(step.id))

    def _place_once(self, step: Step, anchor: str) -> None:
        if step.id not in self.shown:
            self.shown[step.id] = step
            self._anchors[step.id] = anchor

    def _anchor(self, step_id: str) -> str:
        return self._anchors.get(step_id) or _anchor(self.prefix + step_id)

    def link(self, step_id: str) -> str:
        """The step's anchor, or nothing if it has not been placed yet."""
        target = self.stand_in(step_id).id
        return self._anchor(target) if target in self.shown else ""

    def uses(self, step: Step) -> list[str]:
        """The anchors of its inputs."""
        return [self._anchor(self.stand_in(step_id).id) for step_id in step.inputs.values() if step_id in self.steps]

    def symbol(self, step: Step, seen_from: str | None = None) -> Symbol:
        """In the formula of the step `seen_from`, a step of a block or of another section gets that as a subscript."""
        symbol = self.edition.symbol(step.info)
        sections = self.outcome.sections
        if seen_from is None or step.owner not in sections:
            return symbol
        is_foreign = len(sections) > 1 and owner_of(seen_from) != step.owner
        subscripts = [symbol.sub, step.owner if is_foreign else "", step.info.label]
        return replace(symbol, sub=",".join(filter(None, subscripts)))

    def in_symbols(self, inputs: Mapping[str, Step], result: Step, leaf: Node) -> Symbol | Amount:
        """One leaf of the formula of `result`, before its values are substituted."""
        return self.symbol(inputs[leaf.name], result.id) if isinstance(leaf, Name) else self.literal(leaf)

    def literal(self, leaf: Node) -> Amount:
        """A number, a unit or both, as a formula has them."""
        language = self.edition.language
        if isinstance(leaf, BareUnit):
            return Amount("", unit=leaf.unit.spelled(language, singular=True))
        if isinstance(leaf, Measure):
            magnitude = leaf.magnitude
            unit = leaf.unit.spelled(language, singular=magnitude == 1)
        else:
            magnitude = leaf.value if isinstance(leaf, Number) else 0
            unit = ""
        shown = numeral(magnitude, _LITERAL_DIGITS, self.edition.decimal, trim=True)
        return Amount(shown.digits, shown.exponent, unit)

    def value(self, step: Step) -> Amount | str:
        """The step's value, for a table."""
        if step.is_below_range:
            return f"< {step.info.zero_stands_below}"
        return self.amount(step)

    def amount(self, step: Step, link: str = "", extra: int = 0) -> Amount:
        """`extra` adds digits to those of the report."""
        digits = self._digits.get(step.id, self.edition.digits) + extra
        quantity = replace(self.edition.quantity(step), safe_side=self._safe_side(step))
        if quantity.safe_side:  # with two digits, 124.5 mm would read as 130 mm
            digits = max(digits, 4)
        unit = self.edition.unit(quantity)
        if isinstance(step.tree, Number | Measure) and step.written_unit in (None, unit):
            # A solved 50 mm may come out as 49.9999999997 mm.
            magnitude = rounded(unit.from_base(step.value), _LITERAL_DIGITS)
            # What was typed is not rounded, and nor is a size adopted in round steps.
            if step.kind != "numeric" or rounded(unit.from_base(step.value), 7) == magnitude:
                digits = _LITERAL_DIGITS
                quantity = replace(quantity, value=unit.to_base(magnitude))
        return self.edition.amount(quantity, link, digits)

    def _safe_side(self, step: Step) -> SafeSide | None:
        """A step that only renames a limit, as a diameter renames a solved size, is rounded as that limit is."""
        while not step.info.safe_side and isinstance(step.tree, Name) and step.inputs.get(step.tree.name) in self.steps:
            step = self.steps[step.inputs[step.tree.name]]
        return step.info.safe_side

    def reached_and_limit(self, requirement: Requirement) -> tuple[Amount, Amount]:
        """What is reached, and the limit."""
        reached = self.steps[requirement.reached]
        if not isinstance(requirement.limit, str):
            return self.amount(reached), self.edition.amount(Quantity(requirement.limit, NUMBER))
        limit = self.steps[requirement.limit]
        if requirement.truth or reached.dimension != NUMBER:
            return self.in_one_unit(reached, limit)
        return self.amount(reached), self.amount(limit)

    def in_one_unit(self, left: Step, right: Step) -> tuple[Amount, Amount]:
        quantity = self._common_quantity(left, right)

        def amount(step: Step) -> Amount:
            return self.edition.amount(replace(quantity, value=step.value), digits=self._digits.get(step.id))

        return amount(left), amount(right)

    def _common_quantity(self, left: Step, right: Step) -> Quantity:
        """That of the left side with its unit fixed, unless only the right side has a dimension."""
        only_right = left.dimension == NUMBER and right.dimension != NUMBER
        quantity = self.edition.quantity(right if only_right else left)
        return replace(quantity, unit=self.edition.unit(quantity))


def rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def _anchor(step_id: str) -> str:
    return "step-" + re.sub(r"[^A-Za-z0-9_.]", lambda match: f"-{ord(match[0]):x}-", step_id)
