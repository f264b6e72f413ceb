"""How the unknown of `[solve]` was found, and the value adopted."""

from dataclasses import replace

from reportgen.analysis.design_equation import Trials, how_solved
from reportgen.analysis.solve import EXACT
from reportgen.calc.step import Step
from reportgen.document.blocks import Block, Equation, Prose, Row, StepBlock, Table, say
from reportgen.document.derivation import Derivation
from reportgen.document.draft import Draft
from reportgen.document.typeset import Amount, Side, Symbol
from reportgen.messages import Message, Words


def sizing(draft: Draft) -> None:
    solution = draft.study.solution
    if solution is None:
        return
    derivation = draft.derivation
    exact = draft.design.steps[EXACT]
    symbol = derivation.symbol(exact)
    equation, tried = how_solved(draft.study)
    lead = [say("sizing_least" if solution.is_least else "sizing_greatest", name=solution.parameter)]
    notes: list[Words] = []
    sides: list[Side | Symbol | Amount] = [symbol]
    if equation:
        requirement = equation.requirement
        owner = draft.design.owner_title(requirement)
        notes.append(Message(requirement.topic.isolated_key, owner=owner, name=solution.parameter))
        within = replace(exact, id=f"{requirement.label}.{exact.id}")  # its own section needs no subscript
        sides += derivation.sides(equation.tree, equation.steps, within, notes, linked=False)
    title = say("design_equation") if equation else exact.info.title or ""
    sides.append(derivation.amount(exact))
    blocks: list[Block] = [StepBlock(draft.next_number(), title, Equation(sides), derivation.place(exact), notes=notes)]
    if tried:
        lead.append(say("sizing_trials" if equation else "sizing_numeric", name=solution.parameter))
        blocks.insert(0, _trials_table(derivation, tried))
    if solution.rounding:
        adopted = draft.design.steps[solution.parameter]
        note = say("rounded", step=replace(draft.edition.quantity(adopted), value=solution.rounding))
        rounded = Equation([symbol, derivation.amount(adopted)])
        blocks.append(StepBlock(draft.next_number(), say("adopted_value"), rounded, notes=[note]))
    draft.add(say("sizing"), [Prose([*lead, say("sizing_verified")]), *blocks])


def _trials_table(derivation: Derivation, tried: Trials) -> Table:
    def amount(step: Step, value: float) -> Amount:
        return derivation.amount(replace(step, value=value, tree=None), extra=1)

    head = [derivation.symbol(step) for step in tried.columns]
    rows = [Row(list(map(amount, tried.columns, values))) for values in tried.rows]
    return Table(head, "r" * len(head), rows, "numbers narrow", say("trials"))
