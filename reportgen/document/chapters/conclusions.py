"""The conclusions: the findings, what would make a failing design pass, and what matters most."""

from dataclasses import replace

from reportgen.analysis.influence import influences
from reportgen.analysis.remedies import Remedy, remedies
from reportgen.calc.number_format import Quantity
from reportgen.calc.units import NUMBER, unit_named
from reportgen.document.blocks import Block, Bullets, Heading, Inline, Once, Prose, Row, Table, say, under_heading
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
    if draft.edition.detail != "summary":
        blocks += under_heading(say("what_matters"), _influences(draft))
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


def _influences(draft: Draft) -> list[Block]:
    derivation = draft.derivation
    rows = []
    for influence in influences(draft.design):
        step = influence.step
        effect = _effect(draft, influence.elasticity)
        rows.append(Row([draft.name(step), derivation.symbol(step, step.id), derivation.value(step), effect]))
    least = draft.design.least_factor
    if not rows or least is None:
        return []
    factor = derivation.symbol(draft.design.steps[least.reached])
    head: list[Inline] = [say("quantity"), say("symbol"), say("value"), (Once(say("effect")), "\u00a0", factor)]
    return [Prose([say("influences")]), Table(head, "lcrr", rows, "effects")]


def _effect(draft: Draft, elasticity: float) -> str:
    sign = "+" if elasticity > 0 else ""
    digits = 3 if abs(elasticity) >= 0.995 else 2
    return f"{sign}{draft.edition.number(elasticity + 1e-9, digits)}\u00a0%"


def _remedy(draft: Draft, remedy: Remedy) -> Words:
    # The factor that the change reaches is given only if that factor is what fails.
    key = next((each.topic.remedy_reaches for each in draft.design.unmet if each.topic.remedy_reaches), None)
    reaches = Message(key, factor=remedy.factor) if key and remedy.factor is not None else ""
    if remedy.change:
        return Message(remedy.change.key, **remedy.change.arguments, reaches=reaches)
    if remedy.step and remedy.value is not None:
        old = draft.edition.quantity(remedy.step)
        new = replace(old, value=remedy.value)
        return say("remedy_input", name=draft.name(remedy.step), old=old, new=new, reaches=reaches)
    return say("remedy_loads", share=Quantity(remedy.value or 0, NUMBER, unit_named("percent")), reaches=reaches)
