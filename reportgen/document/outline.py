"""The chapters of a report, in order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from reportgen.document.blocks import Chapter, Figure, Row, StepBlock, Table, say
from reportgen.document.chapters import alternatives, appendices, conclusions, opening, sizing, sweeps
from reportgen.document.chapters.summary import Summary, summary
from reportgen.document.draft import Draft
from reportgen.document.drawings import picture

_STEPS_FOR_CONTENTS = 40  # fewer make a report of about eight pages at most


@dataclass(frozen=True)
class Outline:
    logo: Figure | None
    summary: Summary
    revisions: Table | None
    chapters: Sequence[Chapter]
    all_figures: Sequence[Figure]
    files: Mapping[str, bytes]  # the disciplines' data files

    @property
    def has_contents(self) -> bool:
        steps = sum(isinstance(block, StepBlock) for chapter in self.chapters for block in chapter.blocks)
        return steps >= _STEPS_FOR_CONTENTS


def outline(draft: Draft) -> Outline:
    model = draft.model
    logo_file = model.report.logo
    logo = draft.add_figure(picture(logo_file), "logo", "", say("logo"), numbered=False) if logo_file else None
    if draft.edition.detail == "summary":
        opening.purpose(draft, with_drawings=False)
        conclusions.conclusions(draft)
    else:
        _add_chapters(draft)
    rows = []
    for each in model.revisions:
        change = draft.derivation.filled_in(each.change) if each.change else ""
        rows.append(Row([each.id, each.date or "", each.author or "", change]))
    revisions = Table([say("revision"), say("date"), say("author"), say("change")], "llll", rows) if rows else None
    files = {name: content for each in draft.contributors for name, content in each.files().items()}
    return Outline(logo, summary(draft), revisions, draft.chapters, draft.all_figures, files)


def _add_chapters(draft: Draft) -> None:
    opening.purpose(draft)
    opening.data(draft)
    for contributor in draft.contributors:
        contributor.introduce()
    sizing.sizing(draft)
    for contributor in draft.contributors:
        contributor.derive()
    alternatives.alternatives(draft)
    sweeps.sweeps(draft)
    conclusions.conclusions(draft)
    for contributor in draft.contributors:
        contributor.conclude()
    appendices.notes(draft)
    appendices.symbols(draft)
    appendices.references(draft)
