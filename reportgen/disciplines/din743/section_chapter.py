"""The chapter that derives one section, in the order of the standard."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from hashlib import sha256

from reportgen.calc.step import Step
from reportgen.calc.step_order import upstream
from reportgen.disciplines.din743.diagram import diagram
from reportgen.disciplines.din743.notches import has_hard_layer
from reportgen.disciplines.din743.proofs import IN_STANDARD_ORDER, worst_level
from reportgen.disciplines.fatigue.figures.section_sketch import sketch_section
from reportgen.disciplines.fatigue.section_chapter import level_of, own_steps, shape_and_loads, step_title
from reportgen.disciplines.fatigue.section_setup import Level, Part, stress_name
from reportgen.document.blocks import Block, Row, Table, prose, say, under_heading
from reportgen.document.charts.graphic import Graphic
from reportgen.document.draft import Draft, is_datum
from reportgen.document.step_selection import deciding, joined_lines, split_lookups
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
    blocks: list[Block] = prose(*_description(part))
    if part.section.shape and with_sketch:
        svg, caption = sketch_section(draft.design, part, draft.edition)
        blocks += draft.figures([Graphic(f"sketch-{part.name}", caption, svg)])
    blocks += draft.data(own_steps(draft, part))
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
    if required := draft.design.steps.get(part.scope.id("d_required")):
        blocks += draft.lines([required])
    draft.add(say("section_title", title=part.title), blocks)


def column_steps(draft: Draft, part: Part) -> list[Step]:
    """All that a checker needs of a section that stands beside the derived one."""
    data = [step for step in own_steps(draft, part) if is_datum(step)]
    derived = _under_headings(part, _deciding(draft, part, part.levels))
    required = draft.design.steps.get(part.scope.id("d_required"))
    return [*data, *(step for steps in derived.values() for step in steps), *([required] if required else [])]


def _deciding(draft: Draft, part: Part, levels: Sequence[Level]) -> list[Step]:
    """The steps on the way to the two proofs. Of a spectrum's cycles, only those of `levels`."""
    design = draft.design
    goals = [step_id for each in design.margins if each.section == part.name for step_id in each.steps]
    goals += [level.scope.id(f"ADK_{load}") for level in levels for load in level.alternating]
    # Both lines are needed to see which of them limits the amplitude.
    goals += [part.scope.id(f"{name}_{load}") for load in part.alternating for name in ("mean_slope", "FK")]
    own = [step for step in draft.steps(part.name) if step.info.group != "maintenance"]
    steps = [step for step in deciding(draft, own, goals) if not is_datum(step)]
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
    steps, derivation = draft.design.steps, draft.derivation
    loads = [load for load in IN_STANDARD_ORDER if load in part.alternating]
    names = [
        stress_name(load, "m") for load in IN_STANDARD_ORDER if any(load in each.with_mean for each in part.levels)
    ]
    names += ["sigma_mv", *(name for load in loads for name in (stress_name(load, "a"), f"ADK_{load}")), "n", "n_yield"]
    columns = [[steps.get(level.scope.id(name)) for level in part.levels] for name in names]
    columns = [column for column in columns if any(column)]
    rows = []
    for index, level in enumerate(part.levels):
        own = [column[index] for column in columns]
        unplaced = [step for step in own if step and step.id not in derivation.shown]
        anchor = derivation.place_together(unplaced) if unplaced else ""
        rows.append(Row([level.label, *(derivation.value(step) if step else "–" for step in own)], anchor))
    head = [next(derivation.symbol(step) for step in column if step) for column in columns]
    return Table([say("block"), *head], "c" + "r" * len(columns), rows, "numbers", Message("din.blocks"))


def _description(part: Part) -> list[Words]:
    sentences = shape_and_loads(part)
    if has_hard_layer(part):
        sentences.append(Message("din.has_hard_layer"))
    if part.section.blocks:
        sentences.append(say("blocks_lead", count=str(len(part.section.blocks))))
        if len(part.levels) > len(part.section.blocks):
            sentences.append(say("swings_lead"))
        sentences.append(Message("din.blocks_lead"))
    if part.record:
        file = part.record.history.history
        sentences.append(Message("din.history_lead", file=file.name))
        sentences.append(say("history_checksum", checksum=sha256(file.content).hexdigest()))
    return sentences
