"""The chapter that derives one section, in the order of the standard."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from hashlib import sha256

from reportgen.calc.step import Step
from reportgen.calc.step_order import upstream
from reportgen.disciplines.din743.diagram import diagram
from reportgen.disciplines.din743.notches import has_hard_layer
from reportgen.disciplines.din743.proofs import worst_level
from reportgen.disciplines.din743.strengths import IN_STANDARD_ORDER
from reportgen.disciplines.fatigue.section_chapter import (
    blocks_and_swings,
    level_of,
    required_diameter,
    section_opening,
    shape_and_loads,
    step_title,
    steps_towards,
)
from reportgen.disciplines.fatigue.section_setup import Level, Part, stress_name
from reportgen.disciplines.fatigue.tables import step_grid, value_cells
from reportgen.document.blocks import Block, Row, Table, say, under_heading
from reportgen.document.draft import Draft
from reportgen.document.step_selection import joined_lines, split_lookups
from reportgen.messages import Message, Words

# Each heading, with the groups of steps that stand under it. Any other group stands under the first.
_HEADINGS = {
    "report.group_stress": ("size", "load", "section", "stress"),
    "report.group_strength": ("strength",),
    "report.group_notch": ("notch",),
    "din.group_limit": ("limit",),
    "din.group_static": ("static",),
    "din.group_fatigue": ("point", "safety"),
    "din.group_yield": ("yield",),
}


def add_section(draft: Draft, part: Part, *, with_sketch: bool) -> None:
    blocks = section_opening(draft, part, _description(part), with_sketch=with_sketch)
    grouped = _under_headings(part, _deciding(draft, part, [worst_level(part), worst_level(part, "n_yield")]))
    lookups, steps = split_lookups(draft, (step for members in grouped.values() for step in members))
    blocks += lookups
    for heading, members in _under_headings(part, steps).items():
        lines: list[Block] = [*joined_lines(draft, members, partial(step_title, part))]
        if heading == "din.group_fatigue":
            lines += draft.figures(diagram(draft.design, part, draft.labels))
        blocks += under_heading(Message(heading), lines)
    if part.section.blocks and part.loads:
        blocks.append(_blocks_table(draft, part))
    blocks += draft.lines(required_diameter(draft, part))
    draft.add(say("section_title", title=part.title), blocks)


def derived_steps(draft: Draft, part: Part) -> list[Step]:
    return [step for steps in _under_headings(part, _deciding(draft, part, part.levels)).values() for step in steps]


def _deciding(draft: Draft, part: Part, levels: Sequence[Level]) -> list[Step]:
    """The steps on the way to the two proofs. Of a spectrum's cycles, only those of `levels`."""
    goals = [level.scope.id(f"ADK_{load}") for level in levels for load in level.alternating]
    # Both lines are needed to see which of them limits the amplitude.
    goals += [part.scope.id(f"{name}_{load}") for load in part.alternating for name in ("mean_slope", "FK")]
    steps = steps_towards(draft, part, goals)
    return [step for step in steps if step.given or level_of(part, step) in (None, *levels)]


def _under_headings(part: Part, steps: Sequence[Step]) -> dict[str, list[Step]]:
    """Each step comes after those that it rests on."""
    graph = part.scope.graph
    grouped = {heading: list[Step]() for heading in _HEADINGS}
    wanted = {step.id for step in steps}
    first = [stress_name(load, component) for load in IN_STANDARD_ORDER for component in "ma"]
    first += [f"{name}_{load}" for name in ("WK", "FK", "ADK") for load in IN_STANDARD_ORDER]
    goals = [level.scope.id(name) for level in part.levels for name in first if level.scope.id(name) in wanted]
    goals += [step.id for step in steps]
    for step in upstream(graph.steps, goals, choices=False):
        if step.id in wanted:
            heading = next((each for each, groups in _HEADINGS.items() if step.info.group in groups), None)
            grouped[heading or "report.group_stress"].append(step)
    return grouped


def _blocks_table(draft: Draft, part: Part) -> Table:
    steps = draft.design.steps
    derivation = draft.derivation
    loads = [load for load in IN_STANDARD_ORDER if load in part.alternating]
    names = [
        stress_name(load, "m") for load in IN_STANDARD_ORDER if any(load in each.with_mean for each in part.levels)
    ]
    names += ["sigma_mv", *(name for load in loads for name in (stress_name(load, "a"), f"ADK_{load}")), "n", "n_yield"]
    names = [name for name in names if any(level.scope.id(name) in steps for level in part.levels)]
    head, lines = step_grid(draft, [level.scope for level in part.levels], names)
    rows = []
    for level, line in zip(part.levels, lines, strict=True):
        unplaced = [step for step in line if step and step.id not in derivation.shown]
        anchor = derivation.place_together(unplaced) if unplaced else ""
        rows.append(Row([level.label, *value_cells(draft, line)], anchor))
    return Table([say("block"), *head], "c" + "r" * len(names), rows, "numbers", Message("din.blocks"))


def _description(part: Part) -> list[Words]:
    sentences = shape_and_loads(part)
    if has_hard_layer(part):
        sentences.append(Message("din.has_hard_layer"))
    if part.section.blocks:
        sentences += [*blocks_and_swings(part), Message("din.blocks_lead")]
    if part.record:
        file = part.record.history.history
        sentences.append(Message("din.history_lead", file=file.name))
        sentences.append(say("history_checksum", checksum=sha256(file.content).hexdigest()))
    return sentences
