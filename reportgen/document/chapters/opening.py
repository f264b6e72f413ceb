"""The purpose and the data."""

from reportgen.case.model import Drawing
from reportgen.document.blocks import Block, Figure, Inline, Prose, UserMarkdown, prose, say
from reportgen.document.draft import Draft, is_datum
from reportgen.document.drawings import picture
from reportgen.document.step_selection import split_lookups


def purpose(draft: Draft, *, with_drawings: bool = True) -> None:
    figures = drawings(draft) if with_drawings else []
    if description := draft.model.report.description:
        text: Block = UserMarkdown(draft.derivation.filled_in(description))
    else:
        purposes = filter(None, (contributor.purpose() for contributor in draft.contributors))
        text = Prose([next(purposes, say("scope_general"))])
    draft.add(say("purpose"), [text, *figures], "purpose")


def drawings(draft: Draft) -> list[Figure]:
    """The drawings that no discipline shows in its own chapters."""
    placed = {drawing.place for contributor in draft.contributors for drawing in contributor.drawings()}
    return [drawing_figure(draft, drawing) for drawing in draft.model.drawings if drawing.place not in placed]


def drawing_figure(draft: Draft, drawing: Drawing) -> Figure:
    words = drawing.caption or drawing.file.name
    caption: Inline = (drawing.number, ": ", words) if drawing.number else words
    name = f"drawing-{draft.model.drawings.index(drawing) + 1}"
    return draft.add_figure(picture(drawing.file, drawing.page), name, caption, words)


def data(draft: Draft) -> None:
    design = draft.design
    written = [step for step in draft.steps("") if step.info.group == "parameter"]
    written += [step for contributor in draft.contributors for step in contributor.data()]
    # An entry is shown even if nothing rests on it, but not a default that was never used.
    steps = [step for step in written if step.id not in design.asides or (step.entry and step.entry.typed)]
    order = {step_id: number for number, step_id in enumerate(design.steps)}
    steps.sort(key=lambda step: order[step.id])
    derived = [step for step in draft.derivation.worth_showing(steps) if not is_datum(step)]
    facts = [fact for contributor in draft.contributors for fact in contributor.facts()]
    lookups, derived = split_lookups(draft, derived)
    tables = draft.data(steps) + lookups
    if tables or derived:
        draft.add(say("data"), [*prose(*facts), *tables, *draft.lines(derived)])
