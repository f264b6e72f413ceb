"""How the unknown of `[solve]` was found, and the value adopted."""

from __future__ import annotations

from dataclasses import replace

from reportgen.analysis.design_equation import design_equation, trials
from reportgen.analysis.solve import EXACT
from reportgen.messages import Words
from reportgen.report.chapters.draft import Draft, owner_title
from reportgen.report.content import Equation, Group, Line, Row, Table, say
from reportgen.report.typeset import Figure, Side, Symbol


def sizing(draft: Draft) -> None:
    solution, derivation = draft.study.solution, draft.derivation
    if solution is None:
        return
    exact, adopted = draft.design.steps[EXACT], draft.design.steps[solution.parameter]
    symbol, equation, tried = derivation.symbol(exact), design_equation(draft.study), trials(draft.study)
    lead = [say("sizing_least" if solution.is_least else "sizing_greatest", name=solution.parameter)]
    notes: list[Words] = []
    sides: list[Side | Symbol | Figure] = [symbol]
    if equation:
        notes.append(
            say(
                f"isolated_{equation.demand.kind}",
                owner=owner_title(draft.design, equation.demand),
                name=solution.parameter,
            )
        )
        within = replace(exact, id=f"{equation.demand.owner}.{exact.id}")  # its own section needs no subscript
        sides += derivation.sides(equation.tree, equation.steps, within, notes, linked=False)
    if tried:
        lead.append(say("sizing_trials" if equation else "sizing_numeric", name=solution.parameter))
    title = say("design_equation") if equation else exact.about.title or ""
    lines = [
        Line(
            draft.next_number(),
            title,
            Equation([*sides, derivation.figure(exact)]),
            derivation.place(exact),
            notes=notes,
        )
    ]
    tables = []
    if tried:
        rows = [
            Row(
                [
                    derivation.figure(replace(step, value=value, tree=None), extra=1)
                    for step, value in zip(tried.columns, row, strict=True)
                ]
            )
            for row in tried.rows
        ]
        head = [derivation.symbol(step) for step in tried.columns]
        tables.append(Table(head, "r" * len(head), rows, "numbers narrow", say("trials")))
    if solution.rounding:
        note = say("rounded", step=replace(draft.edition.quantity(adopted), value=solution.rounding))
        lines.append(
            Line(
                draft.next_number(), say("adopted_value"), Equation([symbol, derivation.figure(adopted)]), notes=[note]
            )
        )
    draft.add(
        "steps",
        say("sizing"),
        lead=[*lead, say("sizing_verified")],
        figures=[],
        tables=tables,
        groups=[Group(None, lines)],
    )
