"""A step as a line of the report: `symbol = formula = values = result`, each value linked to its own step."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from reportgen.calc.arithmetic import compile_tree
from reportgen.calc.conditions import branch_taken
from reportgen.calc.number_format import Quantity
from reportgen.calc.step import Step, side_id
from reportgen.calc.tree import (
    BareUnit,
    Binary,
    Compare,
    Measure,
    Name,
    Negate,
    Node,
    Number,
    calls,
    is_condition,
    map_children,
    names_in,
    walk,
)
from reportgen.calc.units import FORCE, INTENSITY, LENGTH, MOMENT, STRESS, TEMPERATURE, Unit
from reportgen.document.blocks import Equation, Inline, StepBlock, Styled, say, verdict_mark
from reportgen.document.compared_values import ComparedValues
from reportgen.document.live_text import filled_in, with_symbols
from reportgen.document.printed_steps import PrintedSteps, rounded
from reportgen.document.rich_text import Piece, RichText
from reportgen.document.typeset import Amount, Side, plain
from reportgen.errors import Refusal
from reportgen.messages import Text, Words

_CONVERTED = (FORCE, INTENSITY, LENGTH, MOMENT, STRESS, TEMPERATURE)  # to the report's units, also in a constant
_MOST_EXTRA_DIGITS = 6


class Derivation(PrintedSteps):
    def worth_showing(self, steps: Iterable[Step]) -> list[Step]:
        """The steps without the asides, and without the hidden ones that no shown formula needs."""
        steps = [step for step in steps if step.id not in self.outcome.asides]
        wanted = {step.id for step in steps if not step.remarks.get("hidden")}
        for step in reversed(steps):
            if step.id in wanted and step.tree:
                wanted |= {need.id for need in self.inputs(step).values() if need.inputs and need.value}
        return [step for step in steps if step.id in wanted]

    def filled_in(self, text: Text) -> Text:
        """The user's prose, with its values and formulas."""
        return filled_in(text, self)

    def line(self, step: Step, number: str, title: Inline | None = None) -> StepBlock:
        notes = self._notes(step)
        if step.tree and is_condition(step.tree):
            badge: Styled | None = verdict_mark(bool(step.value))
            equation = self._check(step, step.tree)
        else:
            badge = Styled("given", say("given")) if step.given else None
            equation = self.equation(step, notes)
        self.derived.append(step)
        title = title or step.title or step.id
        return StepBlock(
            number, title, equation, self.place(step), self.uses(step), step.remarks.get("source"), notes, badge
        )

    def _notes(self, step: Step) -> list[Words]:
        notes: list[Words] = []
        if note := step.remarks.get("note"):
            notes.append(_as_sentence(self.filled_in(note)) if isinstance(note, Text) else note)
        notes += [with_symbols(message, self.edition) for message in step.remarks.get("reading_notes", ())]
        if step.own is not None:
            notes.append(say("own_value", value=replace(self.edition.quantity(step), value=step.own)))
        return notes

    def equation(self, step: Step, notes: list[Words]) -> Equation:
        """The step as an equation.

        An `if` shows its reason and the branch taken. It adds to `notes`, as `sides` does.
        """
        if step.tree is None or "if" not in calls(step.tree):
            return self._equation(step, step.tree, notes)
        compared = ComparedValues(self, step)
        tree, reasons = branch_taken(step.tree, compared.values)
        symbol, *others = self._equation(step, tree, notes).sides
        return Equation([compared.implying(reasons, symbol), *others])

    def _equation(self, step: Step, tree: Node | None, notes: list[Words]) -> Equation:
        symbol = self.symbol(step, step.id)
        result = self.amount(step)
        if step.is_below_range:
            return Equation([symbol, Amount(str(step.info.zero_stands_below))], "<")
        if tree is None or isinstance(tree, Number):
            return Equation([symbol, result])
        if isinstance(tree, Measure):
            written = self.literal(tree)
            return Equation([symbol, result] if written.unit == result.unit else [symbol, written, result])
        symbols, values = self.sides(tree, self.inputs(step), step, notes)
        is_one_name = isinstance(tree.operand if isinstance(tree, Negate) else tree, Name)
        if is_one_name or not names_in(tree):
            return Equation([symbol, symbols, result])
        return Equation([symbol, symbols, values, result])

    def _check(self, step: Step, condition: Node) -> Equation:
        compared = ComparedValues(self, step)
        condition, reasons = branch_taken(condition, compared.values)
        symbols, values = self.sides(condition, self.inputs(step), step, [])
        if isinstance(condition, Compare):
            stages = self._comparison_stages(step, condition, values)
        elif any(isinstance(node, Binary) for node in walk(condition)):
            stages = [values, compared.evaluated(condition)]
        else:
            stages = [compared.evaluated(condition)]
        return Equation([compared.implying(reasons, symbols), *stages], "→")

    def _comparison_stages(self, step: Step, comparison: Compare, values: Side) -> list[Side]:
        """What follows a comparison in symbols: its values, its two sides worked out, or both."""
        left = self.steps[side_id(step.id, "left")]
        right = self.steps[side_id(step.id, "right")]
        leaves = (Name("left"), Name("right"))
        amounts: dict[Node, Amount] = dict(zip(leaves, self.in_one_unit(left, right), strict=True))
        worked_out = Side(Compare(comparison.operator, *leaves), amounts.__getitem__)
        if not all(isinstance(side, Name | Number | Measure) for side in (comparison.left, comparison.right)):
            return [values, worked_out]
        declares_unit = left.info.unit is not None and not left.info.unit_is_inferred
        return [values] if step.value and not declares_unit else [worked_out]

    def sides(
        self, tree: Node, inputs: Mapping[str, Step], result: Step, notes: list[Words], *, linked: bool = True
    ) -> list[Side]:
        """The formula in symbols, and with its values. A value that enters in another unit adds to `notes`."""
        edition = self.edition
        extra = self._extra_digits(tree, inputs, result)
        authors_unit = self._authors_unit(tree, result)
        # An energy in J is divided by 1 J, not by 1 N·m.
        declared = [step.info.unit for step in inputs.values() if step.dimension == MOMENT]
        unitless: dict[str, tuple[Step, Unit]] = {}
        substituted = _with_units_divided_out(tree, inputs, unitless)
        for step_id, unit in dict.fromkeys((step.id, unit) for step, unit in unitless.values()):
            if step_id in self.steps:
                notes += self._unit_note(self.steps[step_id], unit)

        def constant(leaf: Measure) -> Amount:
            quantity = Quantity(leaf.unit.to_base(leaf.magnitude), leaf.unit.dimension)
            if authors_unit:
                is_alike = authors_unit.dimension == quantity.dimension
                quantity = replace(quantity, unit=authors_unit if is_alike else leaf.unit)
            if unitless or edition.unit(quantity) == leaf.unit:
                return self.literal(leaf)
            return edition.amount(quantity, digits=edition.digits + extra)

        def with_value(leaf: Node) -> Amount:
            if isinstance(leaf, Measure) and leaf.unit.dimension in _CONVERTED and leaf.unit not in declared:
                return constant(leaf)
            if not isinstance(leaf, Name):
                return self.literal(leaf)
            step, unit = unitless.get(leaf.name) or (inputs[leaf.name], None)
            link = self.link(step.id) if linked else ""
            if unit:
                amount = edition.amount(replace(step.quantity, unit=unit), link, edition.digits + extra)
                return replace(amount, unit="")
            if authors_unit:
                is_alike = authors_unit.dimension == step.dimension
                unit = authors_unit if is_alike else step.info.unit or step.written_unit
                step = replace(step, info=replace(step.info, unit=unit, unit_is_inferred=False))
            return self.amount(step, link, extra)

        in_symbols = partial(self.in_symbols, inputs, result)
        return [Side(tree, in_symbols, edition.language), Side(substituted, with_value, edition.language)]

    def _unit_note(self, step: Step, unit: Unit) -> list[Words]:
        """A note for a step that enters a formula as a number of `unit`, where the report shows it in another."""
        if step.dimension not in _CONVERTED or self.edition.unit(step.quantity).factor == unit.factor:
            return []
        name = step.info.title or plain(self.symbol(step))
        return [say("taken_in", name=name, value=replace(step.quantity, unit=unit))]

    def _authors_unit(self, tree: Node, result: Step) -> Unit | None:
        """The unit of a result or a check, if it is not the report's. The values are then substituted in it too."""
        shown = self.steps.get(side_id(result.id, "left"), result) if isinstance(tree, Compare) else result
        unit = self.edition.quantity(shown).unit
        if unit is None or not shown.info.unit_is_inferred or unit.dimension.is_power_of_time:
            return None
        return None if unit == self.edition.unit(Quantity(shown.value, shown.dimension)) else unit

    def _extra_digits(self, tree: Node, inputs: Mapping[str, Step], result: Step) -> int:
        """A checker who redoes the line from the printed values must reach the printed result."""
        names, function = compile_tree(tree)
        digits = self.edition.digits
        for extra in range(_MOST_EXTRA_DIGITS):
            try:
                redone = function([self._as_printed(inputs[name], digits + extra) for name in names])
            except Refusal:
                continue
            if redone == result.value or abs(redone - result.value) <= 10 ** (1 - digits) * abs(result.value):
                return extra
        return _MOST_EXTRA_DIGITS

    def _as_printed(self, step: Step, digits: int) -> float:
        unit = self.edition.unit(self.edition.quantity(step))
        return unit.to_base(rounded(unit.from_base(step.value), digits))


def _with_units_divided_out(node: Node, inputs: Mapping[str, Step], found: dict[str, tuple[Step, Unit]]) -> Node:
    """`Sut / MPa` becomes one name, to be substituted as a plain number. `found` gets its step and its unit."""
    match node:
        case Binary("/", Name(name), BareUnit(unit)) if inputs[name].dimension == unit.dimension:
            found[f"{name}/{unit.symbol}"] = inputs[name], unit
            return Name(f"{name}/{unit.symbol}")
    return map_children(node, lambda child: _with_units_divided_out(child, inputs, found))


def _as_sentence(note: Text) -> Text:
    """The user's note with a full stop, since one of ours may follow it."""
    if isinstance(note, RichText):
        return RichText.from_pieces((tag, _pieces_with_full_stop(note.pieces_in(tag))) for tag, _ in note.versions)
    return Text(tuple((tag, _with_full_stop(text.rstrip())) for tag, text in note.versions))


def _pieces_with_full_stop(pieces: Sequence[Piece]) -> list[Piece]:
    """The last piece is text, which is empty after a value or a formula."""
    *others, last = pieces
    return [*others, _with_full_stop(str(last).rstrip()) or "."]


def _with_full_stop(text: str) -> str:
    return f"{text}." if text[-1:].isalnum() else text
