"""The conclusions: the findings, what would mend a failing design, and what matters most."""

from __future__ import annotations

from dataclasses import replace

from reportgen.analysis.influence import influences
from reportgen.analysis.remedies import Remedy, remedies
from reportgen.calc.number_format import Quantity
from reportgen.calc.units import NUMBER, unit_of
from reportgen.document.blocks import Block, Bullets, Heading, Once, Prose, Row, Table, say
from reportgen.document.chapters.summary import findings
from reportgen.document.draft import Draft
from reportgen.messages import Message, Words


def conclusions(draft: Draft) -> None:
    design = draft.design
    if not design.margins:
        return
    blocks = [block for contributor in draft.contributors for block in contributor.conclusions()]
    if design.verdict == "fail":
        blocks += [Heading(say("what_would_pass")), *_remedies(draft)]
    if draft.edition.detail != "summary" and (table := _influences(draft)):
        blocks += [Heading(say("what_matters")), Prose([say("influences")]), table]
    verdict: list[Words] = [say(f"design_{design.status}")]
    if draft.edition.detail == "full":
        verdict += findings(draft)
    if blocks or len(verdict) > 1:  # the verdict alone is already on page one
        draft.add(say("conclusions"), [Prose(verdict), *blocks], "conclusions")


def _remedies(draft: Draft) -> list[Block]:
    found = remedies(draft.design, system=draft.edition.system)
    if not found:
        return [Prose([say("no_remedy")])]
    lead = [say("remedies")]
    if any(step.given for step in draft.design.steps.values()):
        lead.append(say("remedies_given"))
    return [Prose(lead), Bullets([_remedy(draft, remedy) for remedy in found])]


def _influences(draft: Draft) -> Table | None:
    design, derivation = draft.design, draft.derivation
    rows = [
        Row(
            [
                draft.name(each.step),
                derivation.symbol(each.step, each.step.id),
                derivation.value(each.step),
                _effect(draft, each.elasticity),
            ]
        )
        for each in influences(design)
    ]
    if not rows or design.least_factor is None:
        return None
    factor = derivation.symbol(design.steps[design.least_factor.reached])
    return Table(
        [say("quantity"), say("symbol"), say("value"), (Once(say("effect")), "\u00a0", factor)], "lcrr", rows, "effects"
    )


def _effect(draft: Draft, elasticity: float) -> str:
    sign = "+" if elasticity > 0 else ""
    digits = 3 if abs(elasticity) >= 0.995 else 2
    return f"{sign}{draft.edition.number(elasticity + 1e-9, digits)}\u00a0%"


def _remedy(draft: Draft, remedy: Remedy) -> Words:
    # Where a factor already passes, it says nothing of what the change mends.
    key = next((each.topic.remedy_reaches for each in draft.design.unmet if each.topic.remedy_reaches), None)
    reaches = Message(key, factor=remedy.factor) if key and remedy.factor is not None else ""
    if remedy.change:
        return Message(remedy.change.key, **remedy.change.arguments, reaches=reaches)
    if remedy.step and remedy.value is not None:
        old = draft.edition.quantity(remedy.step)
        return say(
            "remedy_input",
            name=draft.name(remedy.step),
            old=old,
            new=replace(old, value=remedy.value),
            reaches=reaches,
        )
    return say("remedy_loads", share=Quantity(remedy.value or 0, NUMBER, unit_of((("percent", 1),))), reaches=reaches)
