"""The chapters of a report, in order."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.report.chapters import appendices, comparisons, conclusions, opening, sections, sizing
from reportgen.report.chapters.draft import Draft
from reportgen.report.chapters.summary import Summary, summary
from reportgen.report.content import Chapter, Illustration, Row, Table, say
from reportgen.report.drawings import picture


@dataclass(frozen=True)
class Outline:
    logo: Illustration | None
    summary: Summary
    revisions: Table | None
    chapters: Sequence[Chapter]
    illustrations: Sequence[Illustration]


def outline(draft: Draft) -> Outline:
    model = draft.model
    mark = model.report.logo
    logo = draft.illustrate(picture(mark), "logo", "", say("logo"), numbered=False) if mark else None
    opening.purpose(draft)
    opening.data(draft)
    opening.method(draft)
    opening.calculations(draft, early=True)
    sizing.sizing(draft)
    sections.shaft(draft)
    for part in draft.detailed:
        sections.section(draft, part)
    opening.calculations(draft, early=False)
    comparisons.alternatives(draft)
    comparisons.sweeps(draft)
    conclusions.conclusions(draft)
    conclusions.maintenance(draft)
    appendices.notes(draft)
    appendices.symbols(draft)
    appendices.references(draft)
    rows = [Row([each.id, each.date or "", each.author or "", each.change or ""]) for each in model.revisions]
    revisions = Table([say("revision"), say("date"), say("author"), say("change")], "llll", rows) if rows else None
    return Outline(logo, summary(draft), revisions, draft.chapters, draft.illustrations)
