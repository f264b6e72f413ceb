"""The tables that stand for many steps: the sections, a Kt's meshes, a spectrum's blocks or cycles."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import inf

from reportgen import fem
from reportgen.calc.scope import Scope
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
    parts = ranked_parts(design)
    names = ["x", "d", "M", "T"] if parts[0].setup.model.shaft else []
    names += ["n", static_factor(parts[0])]
    if parts[0].has("N"):
        names.append("N")
    in_full = draft.edition.detail == "full" and INTERVAL in design.steps and design.value(INTERVAL) < inf
    if (in_full or design.inspection.interval == INTERVAL) and any(part.has("interval") for part in parts):
        names.append("interval")
    if any(part.scope.id("d_required") in design.steps for part in parts):
        names.append("d_required")
    head, lines = step_grid(draft, [part.scope for part in parts], names)
    failing = {requirement.section for requirement in design.unmet}
    rows = []
    for part, line in zip(parts, lines, strict=True):
        # The shaft's drawing and the subscripts know a section by its name.
        notch: Inline = (" ", Styled("default", Message(f"term.{part.notch}"))) if part.notch else ""
        anchor = ""
        if "interval" in names and part.has("interval") and part is not inspected(design):
            anchor = draft.derivation.place_together([design.step(part.scope.id("interval"))])
        rows.append(
            Row([(part.name, notch), *value_cells(draft, line), verdict_mark(part.name not in failing)], anchor)
        )
    return Table([say("section"), *head, say("result")], "l" + "r" * len(names) + "l", rows, "numbers judged")


def step_grid(
    draft: Draft, scopes: Sequence[Scope], names: Sequence[str]
) -> tuple[list[Inline], list[list[Step | None]]]:
    """The symbols that head a column for each name, and a line of steps for each scope."""
    lines = [[draft.design.steps.get(scope.id(name)) for name in names] for scope in scopes]
    head: list[Inline] = []
    for column in zip(*lines, strict=True):
        head.append(next((draft.derivation.symbol(step) for step in column if step), ""))
    return head, lines


def value_cells(draft: Draft, line: Sequence[Step | None]) -> list[Inline]:
    return [draft.derivation.value(step) if step else "–" for step in line]


def criteria(draft: Draft, part: Part) -> Table:
    """Every criterion's factor, the one in use first."""
    chosen = part.setup.options.criterion
    rows = []
    for name in sorted(available(part), key=lambda name: name != chosen):
        step = draft.design.step(part.scope.id(f"n_{name}"))
        cells: list[Inline] = [Message(f"term.{name}"), draft.derivation.value(step)]
        rows.append(Row([Styled("strong", cell) for cell in cells] if name == chosen else cells))
    factor = draft.derivation.symbol(draft.design.step(part.scope.id("n")))
    return Table([say("criterion"), factor], "lr", rows, "numbers criteria")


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
            head: list[Inline] = [say("mesh"), say("elements"), say("unknowns")]
            head += map(draft.derivation.symbol, (step, mises))
            tables.append(Table(head, "crrrr", rows, "numbers", say("meshes", load=Message(f"term.in_{meshed.load}"))))
    return tables


def blocks(draft: Draft, part: Part) -> Table:
    nominal = [stress_name(part.loads[0], component) for component in "am"] if len(part.loads) == 1 else []
    names = ["cycles", *nominal, "sigma_a", "sigma_m", "sigma_rev", "at_life.sigma_rev", "N", "damage", "share"]
    if not any(level.at_life for level in part.levels):
        names.remove("at_life.sigma_rev")
    names += (
        [static_factor(part)] if part.setup.requires_finite_life or part.never_lasts else ["n", static_factor(part)]
    )
    if draft.design.value(part.scope.id("damage")) == 0 or part.setup.options.miner == "original":
        names[names.index("share")] = "damage_extended"
    head, lines = step_grid(draft, [level.scope for level in part.levels], names)
    rows = [
        Row([level.label, *value_cells(draft, line)], draft.derivation.place_together([step for step in line if step]))
        for level, line in zip(part.levels, lines, strict=True)
    ]
    return Table([say("block"), *head], "c" + "r" * len(names), rows, "numbers", say("blocks"))


def cycles(draft: Draft, part: Part, record: Record) -> Table:
    """The counted cycles that do most damage, equal ones together, and the sum of the others."""
    import numpy as np

    counted = spectrum(part, record)
    level = part.levels[0].scope
    ids = [part.scope.id("cycles"), *map(level.id, ("sigma_a", "sigma_m", "sigma_rev", "N")), part.scope.id("damage")]
    columns = [part.scope.graph.step(step_id) for step_id in ids]

    def cell(column: Step, value: float) -> Inline:
        return draft.derivation.value(replace(column, value=float(value), tree=None))

    rows: list[Row] = []
    left = np.ones(len(counted.count), bool)
    while len(rows) < _MOST_CYCLES and left.any():
        worst = np.where(left, counted.sigma_rev, -1).argmax()
        amplitude, mean = counted.sigma_a[worst], counted.sigma_m[worst]
        same = left & np.isclose(counted.sigma_a, amplitude) & np.isclose(counted.sigma_m, mean)
        count = counted.count[same].sum()
        damage = counted.damage[same].sum()
        values = (count, amplitude, mean, counted.sigma_rev[worst], count / damage if damage else inf, damage)
        rows.append(Row(list(map(cell, columns, values))))
        left &= ~same
    if left.any():
        other_count = cell(columns[0], counted.count[left].sum())
        other_damage = cell(columns[-1], counted.damage[left].sum())
        rows.append(Row([other_count, say("other_cycles"), "", "", "", other_damage]))
    head: list[Inline] = [draft.derivation.symbol(step, step.id) for step in columns]
    return Table(head, "r" * len(columns), rows, "numbers", say("cycles"))
