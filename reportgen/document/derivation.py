"""Steps as a reader meets them: `symbol = formula = values = result`, each value linked to where it was made."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from reportgen.analysis.outcome import Outcome
from reportgen.analysis.requirement import Requirement
from reportgen.calc.arithmetic import compile_tree
from reportgen.calc.conditions import branch_taken
from reportgen.calc.number_format import Quantity, SafeSide, numeral, telling_digits
from reportgen.calc.shown_units import is_in_both_systems
from reportgen.calc.step import Step, owner_of
from reportgen.calc.step_order import stand_in
from reportgen.calc.tree import (
    BareUnit,
    Binary,
    Call,
    Compare,
    Measure,
    Name,
    Negate,
    Node,
    Number,
    calls,
    is_condition,
    walk,
)
from reportgen.calc.units import FORCE, INTENSITY, LENGTH, MOMENT, NUMBER, STRESS, TEMPERATURE, Unit
from reportgen.document.blocks import Equation, Inline, StepBlock, Styled, say, verdict_mark
from reportgen.document.compared_values import ComparedValues
from reportgen.document.edition import Edition
from reportgen.document.live_text import filled_in, with_symbols
from reportgen.document.rich_text import Piece, RichText
from reportgen.document.typeset import Amount, Side, Symbol, plain
from reportgen.errors import Refusal
from reportgen.messages import Text, Words

_CONVERTED = (FORCE, INTENSITY, LENGTH, MOMENT, STRESS, TEMPERATURE)
_LITERAL_DIGITS = 10


class Derivation:
    def __init__(self, outcome: Outcome, edition: Edition, prefix: str = "") -> None:
        self.prefix = prefix  # of the anchors of a sheet's steps
        self.outcome, self.edition, self.steps = outcome, edition, outcome.calculation.graph.steps
        self.shown: dict[str, Step] = {}  # those that the report has given a place
        self.derived: list[Step] = []  # those among them whose formula is printed
        self._anchors: dict[str, str] = {}  # of those that share a row with another
        self._digits: dict[str, int] = {}
        for requirement in outcome.unmet:
            if isinstance(requirement.limit, str):
                self._add_telling_digits(requirement, self.steps[requirement.limit])

    def _add_telling_digits(self, requirement: Requirement, limit: Step) -> None:
        reached = self.steps[requirement.reached]
        digits = telling_digits(reached.value, limit.value, self.edition.digits)
        worst = requirement.topic.case_step or reached.id
        self._digits[worst] = max(digits, self._digits.get(worst, 0))
        self._digits |= {reached.id: digits, limit.id: digits}
        if len(reached.inputs) == 1:
            self._digits |= dict.fromkeys(reached.inputs.values(), digits)

    def worth_showing(self, steps: Iterable[Step]) -> list[Step]:
        """Less the asides and the trivial ones, unless a formula that is shown needs them."""
        steps = [step for step in steps if step.id not in self.outcome.asides]
        wanted = {step.id for step in steps if not step.remarks.get("hidden")}
        for step in reversed(steps):
            if step.id in wanted and step.tree:
                needs = (self.stand_in(step_id) for step_id in step.inputs.values())
                wanted |= {need.id for need in needs if need.inputs and need.value}
        return [step for step in steps if step.id in wanted]

    def stand_in(self, step_id: str) -> Step:
        return stand_in(self.steps, step_id)

    def place(self, step: Step) -> str:
        self.shown[step.id] = step
        return _anchor(self.prefix + step.id)

    def include(self, inner: Derivation, as_own: Callable[[Step], Step]) -> None:
        """Takes note of where a sheet's steps were placed."""
        for step in inner.shown.values():
            own = as_own(step)
            if own.id not in self.shown:
                self.shown[own.id] = own
                self._anchors[own.id] = inner._anchor(step.id)

    def filled_in(self, text: Text) -> Text:
        """The user's prose, with its values and formulas."""
        return filled_in(text, self)

    def place_together(self, steps: Sequence[Step]) -> str:
        """The anchor of a row that holds them all. One that is also derived keeps its own."""
        steps = [step for step in steps if step.id not in self.shown]
        if steps:
            self.repeat(steps[0], steps)
        return self.place(steps[0]) if steps else ""

    def repeat(self, printed: Step, same: Sequence[Step]) -> None:
        """These steps are to be found where another is printed."""
        for step in same:
            if step.id not in self.shown:
                self.shown[step.id] = step
                self._anchors[step.id] = self._anchor(printed.id)

    def _anchor(self, step_id: str) -> str:
        return self._anchors.get(step_id) or _anchor(self.prefix + step_id)

    def link(self, step_id: str) -> str:
        """Ask only once every chapter has placed its steps."""
        target = self.stand_in(step_id).id
        return self._anchor(target) if target in self.shown else ""

    def uses(self, step: Step) -> list[str]:
        return [self._anchor(self.stand_in(step_id).id) for step_id in step.inputs.values() if step_id in self.steps]

    def symbol(self, step: Step, seen_from: str | None = None) -> Symbol:
        """In a formula, a step of a block or of another section says whose it is."""
        symbol = self.edition.symbol(step.info)
        sections = self.outcome.sections
        if seen_from is None or step.owner not in sections:
            return symbol
        is_foreign = len(sections) > 1 and owner_of(seen_from) != step.owner
        subscripts = [symbol.sub, step.owner if is_foreign else "", step.info.label]
        return replace(symbol, sub=",".join(filter(None, subscripts)))

    def value(self, step: Step) -> Inline:
        """For a table."""
        if step.is_below_range:
            return f"< {step.info.zero_stands_below}"
        return self.amount(step)

    def amount(self, step: Step, link: str = "", extra: int = 0) -> Amount:
        digits = self._digits.get(step.id, self.edition.digits) + extra
        quantity = self.edition.quantity(step)
        quantity = replace(quantity, safe_side=self._safe_side(step))
        if quantity.safe_side:  # with two digits, 124.5 mm would read as 130 mm
            digits = max(digits, 4)
        if isinstance(step.tree, Number | Measure) and step.written_unit in (None, self.edition.unit(quantity)):
            # What was typed is not rounded, and nor is a size adopted in round steps.
            magnitude = self.edition.unit(quantity).from_base(step.value)
            if step.kind != "numeric" or _rounded(magnitude, 7) == _rounded(magnitude, _LITERAL_DIGITS):
                digits = _LITERAL_DIGITS
                # A solved 50 mm may come out as 49.9999999997 mm.
                quantity = replace(quantity, value=self.edition.unit(quantity).to_base(_rounded(magnitude, digits)))
        return self.edition.amount(quantity, link, digits)

    def _safe_side(self, step: Step) -> SafeSide | None:
        """A step that only renames a limit, as a diameter renames a solved size, is rounded as that limit is."""
        while not step.info.safe_side and isinstance(step.tree, Name) and step.inputs.get(step.tree.name) in self.steps:
            step = self.steps[step.inputs[step.tree.name]]
        return step.info.safe_side

    def line(self, step: Step, number: str, title: Inline | None = None) -> StepBlock:
        note = step.remarks.get("note")
        notes = [_as_sentence(self.filled_in(note) if isinstance(note, Text) else note)] if note else []
        notes += [with_symbols(message, self.edition) for message in step.remarks.get("reading_notes", ())]
        badge = Styled("given", say("given")) if step.given else None
        if step.own is not None:
            notes.append(say("own_value", value=replace(self.edition.quantity(step), value=step.own)))
        if step.tree and is_condition(step.tree):
            badge, equation = verdict_mark(bool(step.value)), self._check(step, step.tree)
        else:
            equation = self.equation(step, notes)
        self.derived.append(step)
        title = title or step.title or step.id
        return StepBlock(
            number, title, equation, self.place(step), self.uses(step), step.remarks.get("source"), notes, badge
        )

    def equation(self, step: Step, notes: list[Words]) -> Equation:
        if step.tree is None or "if" not in calls(step.tree):
            return self._equation(step, step.tree, notes)
        compared = self._compared(step)
        tree, reasons = branch_taken(step.tree, compared.values)
        symbol, *others = self._equation(step, tree, notes).sides
        return Equation([compared.implying(reasons, symbol), *others])

    def _compared(self, step: Step) -> ComparedValues:
        def symbolic(leaf: Node) -> Symbol | Amount:
            if isinstance(leaf, Name):
                return self.symbol(self.stand_in(step.inputs[leaf.name]), step.id)
            return self.literal(leaf)

        return ComparedValues(self.outcome, self.edition, step, symbolic)

    def _equation(self, step: Step, tree: Node | None, notes: list[Words]) -> Equation:
        symbol, result = self.symbol(step, step.id), self.amount(step)
        if step.is_below_range:
            return Equation([symbol, Amount(str(step.info.zero_stands_below))], "<")
        if tree is None or isinstance(tree, Number):
            return Equation([symbol, result])
        inputs = {name: self.stand_in(step_id) for name, step_id in step.inputs.items()}
        if isinstance(tree, Measure):
            written = self.literal(tree)
            return Equation([symbol, result] if written.unit == result.unit else [symbol, written, result])
        sides = self.sides(tree, inputs, step, notes)
        is_bare = isinstance(tree.operand if isinstance(tree, Negate) else tree, Name)
        has_names = any(isinstance(leaf, Name) for leaf in walk(tree))
        return Equation([symbol, *sides[: 2 if has_names and not is_bare else 1], result])

    def sides(
        self, tree: Node, inputs: Mapping[str, Step], result: Step, notes: list[Words], *, linked: bool = True
    ) -> list[Side]:
        """The formula in symbols, and with its values."""
        extra = self._extra_digits(tree, inputs, result)
        authors_unit = self._authors_unit(tree, result)
        # An energy in J is divided by 1 J, not by 1 N·m.
        declared = [step.info.unit for step in inputs.values() if step.dimension == MOMENT]
        counted: dict[str, tuple[Step, Unit]] = {}
        substituted = _counted_in_units(tree, inputs, counted)
        for step, unit in dict.fromkeys((step.id, unit) for step, unit in counted.values()):
            quantity = self.steps[step].quantity if step in self.steps else None
            if quantity and self.edition.unit(quantity).factor != unit.factor and quantity.dimension in _CONVERTED:
                name = self.steps[step].info.title or plain(self.symbol(self.steps[step]))
                notes.append(say("taken_in", name=name, value=replace(quantity, unit=unit)))

        def symbolic(leaf: Node) -> Symbol | Amount:
            return self.symbol(inputs[leaf.name], result.id) if isinstance(leaf, Name) else self.literal(leaf)

        def numeric(leaf: Node) -> Amount:
            if isinstance(leaf, Measure) and leaf.unit.dimension in _CONVERTED and leaf.unit not in declared:
                quantity = Quantity(leaf.unit.to_base(leaf.magnitude), leaf.unit.dimension)
                if authors_unit:
                    is_alike = authors_unit.dimension == quantity.dimension
                    quantity = replace(quantity, unit=authors_unit if is_alike else leaf.unit)
                if self.edition.unit(quantity) != leaf.unit and not counted:
                    return self.edition.amount(quantity, digits=self.edition.digits + extra)
            if not isinstance(leaf, Name):
                return self.literal(leaf)
            step, unit = counted.get(leaf.name) or (inputs[leaf.name], None)
            link = self.link(step.id) if linked else ""
            if unit:
                return replace(
                    self.edition.amount(replace(step.quantity, unit=unit), link, self.edition.digits + extra), unit=""
                )
            if authors_unit:
                is_alike = authors_unit.dimension == step.dimension
                unit = authors_unit if is_alike else step.info.unit or step.written_unit
                step = replace(step, info=replace(step.info, unit=unit, unit_is_inferred=False))
            return self.amount(step, link, extra)

        return [Side(tree, symbolic, self.edition.language), Side(substituted, numeric, self.edition.language)]

    def _authors_unit(self, tree: Node, result: Step) -> Unit | None:
        """That of a result or a check, if it is not the report's. Values are then substituted in the author's too."""
        shown = self.steps.get(f"{result.id}~left", result) if isinstance(tree, Compare) else result
        unit = self.edition.quantity(shown).unit
        if unit is None or not shown.info.unit_is_inferred or is_in_both_systems(unit):
            return None
        return None if unit == self.edition.unit(Quantity(shown.value, shown.dimension)) else unit

    def ends(self, requirement: Requirement) -> tuple[Amount, Amount]:
        """What is reached, and the limit."""
        reached = self.steps[requirement.reached]
        if not isinstance(requirement.limit, str):
            return self.amount(reached), self.edition.amount(Quantity(requirement.limit, NUMBER))
        limit = self.steps[requirement.limit]
        if requirement.truth or reached.dimension != NUMBER:
            return self._in_one_unit(reached, limit)
        return self.amount(reached), self.amount(limit)

    def _in_one_unit(self, *ends: Step) -> tuple[Amount, Amount]:
        kind = self.edition.quantity(next((end for end in ends if end.dimension != NUMBER), ends[0]))
        kind = replace(kind, unit=self.edition.unit(kind))
        left, right = (
            self.edition.amount(replace(kind, value=end.value), digits=self._digits.get(end.id)) for end in ends
        )
        return left, right

    def _check(self, step: Step, condition: Node) -> Equation:
        compared = self._compared(step)
        condition, reasons = branch_taken(condition, compared.values)
        if isinstance(condition, Compare):
            first, *others = self._comparison(step, condition).sides
        else:
            first, *others = self._compound(step, condition, compared)
        return Equation([compared.implying(reasons, first), *others], "→")

    def _compound(self, step: Step, condition: Node, compared: ComparedValues) -> list[Side | Symbol | Amount]:
        inputs = {name: self.stand_in(step_id) for name, step_id in step.inputs.items()}
        symbols, values = self.sides(condition, inputs, step, [])
        if any(isinstance(node, Binary) for node in walk(condition)):
            return [symbols, values, compared.ends(condition)]
        return [symbols, compared.ends(condition)]

    def _comparison(self, step: Step, condition: Compare) -> Equation:
        inputs = {name: self.stand_in(step_id) for name, step_id in step.inputs.items()}
        left, right = self._in_one_unit(self.steps[f"{step.id}~left"], self.steps[f"{step.id}~right"])
        ends = Side(
            Compare(condition.operator, Number(0), Number(1)), lambda leaf: right if leaf == Number(1) else left
        )
        sides = self.sides(condition, inputs, step, [])
        is_plain = all(isinstance(side, Name | Number | Measure) for side in (condition.left, condition.right))
        info = self.steps[f"{step.id}~left"].info
        names_unit = info.unit is not None and not info.unit_is_inferred
        return Equation(
            sides if is_plain and step.value and not names_unit else [*sides[: 1 if is_plain else 2], ends], "→"
        )

    def literal(self, leaf: Node) -> Amount:
        if isinstance(leaf, BareUnit):
            return Amount("", unit=leaf.unit.spelled(self.edition.language, singular=True))
        magnitude = leaf.value if isinstance(leaf, Number) else 0
        if isinstance(leaf, Measure):
            magnitude = leaf.magnitude
        shown = numeral(magnitude, _LITERAL_DIGITS, self.edition.decimal, trim=True)
        unit = leaf.unit.spelled(self.edition.language, singular=magnitude == 1) if isinstance(leaf, Measure) else ""
        return Amount(shown.digits, shown.exponent, unit)

    def _extra_digits(self, tree: Node, inputs: Mapping[str, Step], result: Step) -> int:
        """A checker who redoes the line from the printed values must reach the printed result."""
        names, function = compile_tree(tree)
        digits = self.edition.digits
        for extra in range(6):
            try:
                redone = function([self._as_printed(inputs[name], digits + extra) for name in names])
            except Refusal:
                continue
            if redone == result.value or abs(redone - result.value) <= 10 ** (1 - digits) * abs(result.value):
                return extra
        return 6

    def _as_printed(self, step: Step, digits: int) -> float:
        unit = self.edition.unit(self.edition.quantity(step))
        return unit.to_base(_rounded(unit.from_base(step.value), digits))


def _as_sentence(note: Words) -> Words:
    """Ours may follow the user's note, which needs its full stop first."""
    if not isinstance(note, Text):
        return note
    if isinstance(note, RichText):
        versions = zip(note.versions, note.pieces, strict=True)
        return RichText.from_pieces((tag, _with_full_stop(pieces)) for (tag, _), pieces in versions)
    return Text(tuple((tag, _sentence(text.rstrip())) for tag, text in note.versions))


def _with_full_stop(pieces: Sequence[Piece]) -> list[Piece]:
    *others, last = pieces
    ending = str(last).rstrip()
    return [*others, ending + "." if not ending or ending[-1].isalnum() else ending]


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def _anchor(step_id: str) -> str:
    return "step-" + re.sub(r"[^A-Za-z0-9_.]", lambda match: f"-{ord(match[0]):x}-", step_id)


def _counted_in_units(node: Node, inputs: Mapping[str, Step], counted: dict[str, tuple[Step, Unit]]) -> Node:
    """`Sut / MPa` is substituted as one plain number."""

    def visit(nodes: Sequence[Node]) -> list[Node]:
        return [_counted_in_units(child, inputs, counted) for child in nodes]

    match node:
        case Binary("/", Name(name), BareUnit(unit)) if inputs[name].dimension == unit.dimension:
            counted[f"{name}/{unit.symbol}"] = inputs[name], unit
            return Name(f"{name}/{unit.symbol}")
        case Binary(operator, left, right) | Compare(operator, left, right):
            return type(node)(operator, *visit((left, right)))
        case Negate(operand):
            return Negate(*visit((operand,)))
        case Call(function, arguments):
            return Call(function, tuple(visit(arguments)))
    return node


def _sentence(text: str) -> str:
    return f"{text}." if text[-1:].isalnum() else text
