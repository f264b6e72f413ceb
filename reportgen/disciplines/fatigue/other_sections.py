"""The sections that do not govern, as columns beside the one that does."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from reportgen.calc.step import Step
from reportgen.disciplines.fatigue.section_chapter import own_steps, required_diameter
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.document.blocks import Block, Inline, Prose, Styled, say, under_heading
from reportgen.document.draft import Draft, is_datum
from reportgen.document.step_selection import as_columns, with_new_formulas
from reportgen.messages import Message


def split_sections(draft: Draft, parts: Sequence[Part]) -> tuple[list[Part], list[Part]]:
    """The sections that get a chapter, and those that get a column. A spectrum's blocks do not fit in a column."""
    design = draft.design
    if draft.edition.detail == "full":
        return [part for part in parts if part.named or part.name == design.governing], []
    topics = {each.topic for each in design.margins if not each.topic.is_threshold}
    deciding = {each.section for each in map(design.tightest_of, topics) if each} | {design.governing}
    shown = [part for part in parts if (part.named and part.loads) or part.name in deciding]
    derived = [part for part in shown if part.name == design.governing or part.is_spectrum]
    return derived, [part for part in shown if part.name not in {each.name for each in derived}]


def add_other_sections(
    draft: Draft, first: Part, others: Sequence[Part], steps_of: Callable[[Draft, Part], Sequence[Step]]
) -> None:
    """`steps_of` gives the steps that decide in a section, in reading order."""
    steps = {}
    for part in (first, *others):
        data = filter(is_datum, own_steps(draft, part))
        steps[part.name] = [*data, *steps_of(draft, part), *required_diameter(draft, part)]
    new = with_new_formulas(draft, (step for part in others for step in steps[part.name]))
    lines = [draft.derivation.line(step, draft.next_number(), draft.name(step)) for step in new]
    columns = [
        (_heading(part), {step.id.removeprefix(part.scope.prefixes[0]): step for step in steps[part.name]})
        for part in (first, *others)
    ]
    blocks: list[Block] = [Prose([say("others_lead", section=first.title)]), *as_columns(draft, columns)]
    draft.add(say("other_sections"), [*blocks, *under_heading(say("further_formulas"), lines)])


def _heading(part: Part) -> Inline:
    if part.notch is None:
        return part.name
    return (part.name, " ", Styled("default", Message(f"term.{part.notch}")))
