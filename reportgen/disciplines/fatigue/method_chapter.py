"""The chapter on the method, its options and its assumptions."""

from __future__ import annotations

from dataclasses import fields
from functools import reduce

from reportgen.disciplines.fatigue.discipline import parts_of
from reportgen.disciplines.fatigue.metals import metal_of
from reportgen.disciplines.fatigue.reservations import may_buckle_unchecked
from reportgen.disciplines.fatigue.section_setup import FatigueSetup, Options
from reportgen.document.blocks import (
    Block,
    Bullets,
    Heading,
    Prose,
    Row,
    Styled,
    Table,
    say,
)
from reportgen.document.draft import Draft
from reportgen.messages import Message, Words

SHARED_TABLES = ("material", "conditions", "requirement", "duty")


def add_method(draft: Draft, setup: FatigueSetup) -> None:
    name = setup.method.described_as or setup.method.name
    account = Prose([say(f"method_{name}"), say("method_verdict" if setup.has_yield else "method_verdict_no_yield")])
    assumptions: list[Block] = [Heading(say("assumptions")), Bullets(_assumptions(draft, setup))]
    draft.add(say("method"), [account, *_options(draft, setup), *assumptions], "method")


def _options(draft: Draft, setup: FatigueSetup) -> list[Block]:
    parts = parts_of(draft.design).values()
    written = setup.model.method
    notched = any(part.notch for part in parts)
    drawn = any(part.notch in ("shoulder", "groove", "hole") for part in parts)  # the others' Kt is from a table
    matters = {"miner": any(part.is_spectrum for part in parts), "kt": drawn, "sensitivity": notched}
    chosen = {
        "name": setup.method.name,
        **{option.name: getattr(setup.options, option.name) for option in fields(Options)},
    }
    chosen = {option: word for option, word in chosen.items() if matters.get(option, True)}
    sentences: list[Words] = []
    rows = []
    for option, word in chosen.items():
        name = say(f"option_{option}")
        choice = Message(f"term.{word}")
        sentences.append(say("sentence", words=say("named_value", name=name, value=choice)))
        rows.append(Row([name, choice, "" if getattr(written, option) else Styled("default", say("default"))]))
    if draft.edition.detail != "full":
        return [Prose(sentences)]
    return [Table([say("option"), say("choice"), ""], "lll", rows)]


def _assumptions(draft: Draft, setup: FatigueSetup) -> list[Words]:
    design = draft.design
    model = setup.model
    parts = parts_of(draft.design).values()
    applies = {
        "elastic": True,
        "steel": not model.material.endurance and metal_of(model) != "aluminium",
        "in_phase": any(len(part.alternating) > 1 for part in parts),
        "proportional": True,
        "infinite": model.requirement.life is None and setup.has_limit,
        "edgewise": any(p.section.shape == "rectangle" and not p.section.bent and "bending" in p.loads for p in parts),
        "full_diameter": any(
            p.section.shape == "round" and p.section.rotating is None and "bending" in p.loads for p in parts
        ),
        "order": any(part.is_spectrum for part in parts),
    }
    assumptions: list[Words] = [say(f"assume_{name}") for name, holds in applies.items() if holds]
    assumptions += [sentence for contributor in draft.contributors for sentence in contributor.assumptions()]
    if any(may_buckle_unchecked(part) for part in parts):
        assumptions.append(say("assume_buckling"))
    assumptions.append(say("assume_environment"))
    defaults = [
        step
        for step in draft.steps(*SHARED_TABLES)
        if step.entry and step.entry.typed is None and step.id not in design.asides
    ]
    listed = [say("named_value", name=step.info.title, value=draft.edition.quantity(step)) for step in defaults]
    if listed and draft.edition.detail == "full":  # the data list them too
        # Parted by semicolons, since a comma may be the decimal mark.
        values = reduce(lambda earlier, last: say("one_more", earlier=earlier, last=last), listed)
        assumptions.append(say("assume_defaults", values=values))
    return assumptions
