"""The tables that stand for many steps: the sections, a Kt's meshes, a spectrum's blocks or cycles."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import inf

from reportgen import fem
from reportgen.calc.step import Step
from reportgen.disciplines.fatigue.concentration import SIZES, Meshed
from reportgen.disciplines.fatigue.criteria import available
from reportgen.disciplines.fatigue.discipline import ranked_parts
from reportgen.disciplines.fatigue.first_cycle import static_factor
from reportgen.disciplines.fatigue.history import spectrum
from reportgen.disciplines.fatigue.maintenance import INTERVAL
from reportgen.disciplines.fatigue.maintenance_chapter import inspected
from reportgen.disciplines.fatigue.section_setup import Part, Record, stress_name
from reportgen.document.blocks import Inline, Row, Styled, Table, say, verdict_mark
from reportgen.document.draft import Draft
from reportgen.messages import Message

_MOST_CYCLES = 8


def ranking(draft: Draft) -> Table:
    design = draft.design
    derivation = draft.derivation
    parts = ranked_parts(draft.design)
    names = [*(("x", "d", "M", "T") if parts[0].setup.model.shaft else ()), "n", static_factor(parts[0])]
    if parts[0].has("N"):
        names.append("N")
    in_full = draft.edition.detail == "full" and INTERVAL in design.steps and design.value(INTERVAL) < inf
    if (in_full or design.inspection.interval == INTERVAL) and any(part.has("interval") for part in parts):
        names.append("interval")
    if any(part.scope.id("d_required") in design.steps for part in parts):
        names.append("d_required")
    columns = [[design.steps.get(part.scope.id(name)) for part in parts] for name in names]
    failing = {requirement.section for requirement in design.unmet}
    rows = []
    for index, part in enumerate(parts):
        cells = [derivation.value(step) if (step := column[index]) else "–" for column in columns]
        # The shaft's drawing and the subscripts know a section by its name.
        notch: Inline = (" ", Styled("default", Message(f"term.{part.notch}"))) if part.notch else ""
        rows.append(Row([(part.name, notch), *cells, verdict_mark(part.name not in failing)]))
        if "interval" in names and part.has("interval") and part is not inspected(design):
            rows[-1] = replace(rows[-1], anchor=derivation.place_together([design.step(part.scope.id("interval"))]))
    head = [next((derivation.symbol(step) for step in column if step), "") for column in columns]
    return Table([say("section"), *head, say("result")], "l" + "r" * len(names) + "l", rows, "numbers judged")


def criteria(draft: Draft, part: Part) -> Table:
    """Every criterion's factor, the one in use first."""
    chosen = part.setup.options.criterion
    rows = []
    for name in sorted(available(part), key=lambda name: name != chosen):
        cells: list[Inline] = [
            Message(f"term.{name}"),
            draft.derivation.value(draft.design.step(part.scope.id(f"n_{name}"))),
        ]
        rows.append(Row([Styled("strong", cell) for cell in cells] if name == chosen else cells))
    return Table(
        [say("criterion"), draft.derivation.symbol(draft.design.step(part.scope.id("n")))],
        "lr",
        rows,
        "numbers criteria",
    )


def meshes(draft: Draft, part: Part, steps: Sequence[Step]) -> list[Table]:
    tables = []
    number = draft.edition.number
    for step in steps:
        if isinstance(meshed := step.remarks.get("detail"), Meshed):
            sizes = {name: part.scope.quantity(name).value for name in SIZES if part.has(name)}
            tried = fem.concentration(meshed.notch(sizes)).meshes
            rows = [
                Row([str(n), str(m.elements), str(m.unknowns), number(m.kt, 5), number(m.kt_mises, 5)])
                for n, m in enumerate(tried, 1)
            ]
            mises = draft.design.steps[part.of(meshed.load).id("Kt_mises")]
            head: list[Inline] = [
                say("mesh"),
                say("elements"),
                say("unknowns"),
                *map(draft.derivation.symbol, (step, mises)),
            ]
            tables.append(Table(head, "crrrr", rows, "numbers", say("meshes", load=Message(f"term.in_{meshed.load}"))))
    return tables


def blocks(draft: Draft, part: Part) -> Table:
    steps, derivation = draft.design.steps, draft.derivation
    nominal = [stress_name(part.loads[0], component) for component in "am"] if len(part.loads) == 1 else []
    names = ["cycles", *nominal, "sigma_a", "sigma_m", "sigma_rev", "at_life.sigma_rev", "N", "damage", "share"]
    if not any(level.at_life for level in part.levels):
        names.remove("at_life.sigma_rev")
    names += [static_factor(part)] if part.setup.has_life or part.never_lasts else ["n", static_factor(part)]
    if draft.design.value(part.scope.id("damage")) == 0 or part.setup.options.miner == "original":
        names[names.index("share")] = "damage_extended"
    columns = [[steps.get(level.scope.id(name)) for level in part.levels] for name in names]
    rows = [
        Row(
            [
                level.label,
                *(derivation.value(step) if (step := column[index]) else "–" for column in columns),
            ]
        )
        for index, level in enumerate(part.levels)
    ]
    for index in range(len(rows)):
        own = [step for column in columns if (step := column[index])]
        rows[index] = replace(rows[index], anchor=derivation.place_together(own))
    head = [next((derivation.symbol(step) for step in column if step), "") for column in columns]
    return Table([say("block"), *head], "c" + "r" * len(names), rows, "numbers", say("blocks"))


def cycles(draft: Draft, part: Part, record: Record) -> Table:
    """The counted cycles that do most damage, equal ones together, and the sum of the others."""
    derivation = draft.derivation
    graph = part.scope.graph
    level = part.levels[0].scope
    ids = [part.scope.id("cycles"), *map(level.id, ("sigma_a", "sigma_m", "sigma_rev", "N")), part.scope.id("damage")]
    columns = [graph.step(step_id) for step_id in ids]
    worst, others = spectrum(part, record).worst(_MOST_CYCLES)
    rows = [
        Row([derivation.value(replace(step, value=value, tree=None)) for step, value in zip(columns, row, strict=True)])
        for row in worst
    ]
    if others:
        count, damage = (
            replace(step, value=value, tree=None) for step, value in zip(columns[::5], others, strict=True)
        )
        rows.append(Row([derivation.value(count), say("other_cycles"), "", "", "", derivation.value(damage)]))
    return Table(
        [derivation.symbol(step, step.id) for step in columns], "r" * len(columns), rows, "numbers", say("cycles")
    )
