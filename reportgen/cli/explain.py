"""`reportgen explain`: one step's derivation, back to the inputs."""

from __future__ import annotations

import unicodedata
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from reportgen.analysis.faults import case_error
from reportgen.analysis.outcome import Outcome
from reportgen.analysis.study import study
from reportgen.calc.step import Step
from reportgen.calc.step_order import upstream
from reportgen.case.inputs import suggestion
from reportgen.cli import options, terminal
from reportgen.disciplines.registry import load
from reportgen.document.derivation import Derivation
from reportgen.document.edition import Edition
from reportgen.document.typeset import plain
from reportgen.errors import Refusal
from reportgen.messages import Message, Words

_INDENT = "    "
_ONE_LINE = 100
_MOST_IDS = 12


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help="a case file")
    parser.add_argument("step", metavar="STEP", help="a step's id in results.json, such as n or fillet.Se")
    options.add_language(parser, "es or en (the case's first)")
    options.add_units(parser)
    options.add_allow_read(parser)


def run(arguments: Namespace) -> int:
    model = load(arguments.case, allow=arguments.allow_read)
    design = study(replace(model, sweeps=(), alternatives=())).design
    edition = Edition.of(model, arguments.lang, arguments.units)
    wanted = unicodedata.normalize("NFC", arguments.step)
    if wanted not in design.steps:
        refusal = Refusal("review.no_step", name=wanted, suggestion=_nearest(wanted, design))
        raise case_error([refusal], model.source.file, edition.language)
    derivation = Derivation(design, edition)
    for number, step in enumerate(reversed(upstream(derivation.steps, [wanted]))):
        if number:
            terminal.show()
        _show(step, derivation)
    return 0


def _nearest(wanted: str, design: Outcome) -> Words:
    """`Se` most likely means the governing section's."""
    owners = [*design.ranking, *(step.owner for step in design.steps.values())]
    whole = next((f"{owner}.{wanted}" for owner in owners if f"{owner}.{wanted}" in design.steps), wanted)
    return suggestion(whole, list(design.steps))


def _show(step: Step, derivation: Derivation) -> None:
    edition = derivation.edition
    line = derivation.line(step, "")
    marks = [(f"  [{edition.text(_mark(step))}]", "yellow")] if step.given or step.info.group == "check" else []
    terminal.show((step.id, "bold"), "  ", edition.text(step.info.title or ""), *marks)
    first, *sides = dict.fromkeys(map(plain, line.equation.sides))
    sides = [f"{line.equation.separator} {side}" for side in sides]
    whole = " ".join([first, *sides])
    if len(whole) <= _ONE_LINE or len(sides) < 2:
        terminal.show(_INDENT, whole)
    else:
        margin = " " * min(len(first), 12)
        for side in (f"{first} {sides[0]}", *(f"{margin} {side}" for side in sides[1:])):
            terminal.show(_INDENT, side)
    for note in (*line.notes, *_origins(step, derivation.outcome)):
        terminal.show(_INDENT, (edition.text(note), "dim"))
    for warning in filter(None, (step.remarks.get("warning"), *step.remarks.get("entry_warnings", ()))):
        terminal.show(_INDENT, *terminal.warning_line(edition.text(warning), edition.language))


def _mark(step: Step) -> Message:
    if step.given:
        return Message("report.given")
    return Message("review.met" if step.value else "review.unmet")


def _origins(step: Step, design: Outcome) -> Iterator[Words]:
    ids = [step_id for step_id in dict.fromkeys([*step.inputs.values(), *step.reads]) if step_id in design.steps]
    if ids:
        yield Message("review.uses", ids=ids if len(ids) <= _MOST_IDS else [*ids[:_MOST_IDS], "…"])
    if source := step.remarks.get("source"):
        yield Message("review.source", source=source)
    solve = design.model.solve
    if solve and (step.id == solve.parameter or step.info.group == "solve"):
        yield Message("review.solved", place=str(solve.place))
    elif step.entry:
        yield Message("review.default") if step.entry.typed is None else str(step.entry.place)
