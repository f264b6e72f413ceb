"""The tables of the chapter on crack growth."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import inf, sqrt
from typing import Any

from reportgen.calc.number_format import Quantity
from reportgen.calc.step import Step
from reportgen.calc.units import INTENSITY, LENGTH, NUMBER, Dimension
from reportgen.disciplines.cracks.crack import Crack
from reportgen.disciplines.cracks.geometry import has_notch_factor
from reportgen.disciplines.cracks.glossary import step_info
from reportgen.disciplines.cracks.plan import say_crack
from reportgen.document.blocks import Block, Inline, Prose, Row, Styled, Table, say
from reportgen.document.draft import Draft
from reportgen.document.typeset import Symbol
from reportgen.messages import Words

_STRETCHES = 8
_MOST_LEVELS = 12


def outside_values(draft: Draft, steps: Sequence[Step]) -> list[Block]:
    derivation = draft.derivation
    rows = []
    for step in steps:
        origin: Inline = say_crack("from_section")
        if step.owner not in draft.design.sections:
            origin = step.remarks.get("note") or ""
        cells = [step.title or step.id, derivation.symbol(step, step.id), derivation.value(step), origin]
        rows.append(Row(cells, derivation.place(step)))
    head = [say("quantity"), say("symbol"), say("value"), say("origin")]
    return [Table(head, "lcrl", rows, "lookups")] if rows else []


def _heading(draft: Draft, symbol: Symbol | str, typical: Quantity) -> Inline:
    unit = draft.edition.unit(typical).spelled(draft.edition.language)
    return (symbol, f"\u00a0({unit})") if unit else symbol


def _number(draft: Draft, quantity: Quantity) -> Inline:
    """The number without its unit, which the heading has."""
    unit = draft.edition.unit(quantity)
    return draft.edition.amount(Quantity(unit.from_base(quantity.value), NUMBER, None, quantity.safe_side))


def _symbol(draft: Draft, name: str) -> Symbol:
    return draft.edition.symbol(step_info(name))


def integral(draft: Draft, crack: Crack) -> list[Block]:
    """The table of the integral, in stretches of equal ratio.

    Where the crack stays still, it is the integral with no threshold.
    """
    import numpy as np

    growth = crack.growth
    has_threshold = crack.fate == "grows"
    start, end = crack.value("a0"), crack.value("a_final")
    factors = ["Y"]
    if has_notch_factor(crack.part):
        factors.append(f"k_{crack.part.loads[0]}")
    known = growth.known("dadN", *factors)
    edges = np.geomspace(start, end, _STRETCHES + 1).tolist()
    depths, passes = growth.curve(known, start, end, threshold=has_threshold)
    if not np.isfinite(passes[-1]):
        return []
    reached = np.interp(np.log(edges), np.log(depths), passes).tolist()
    middles = [sqrt(low * high) for low, high in pairwise(edges)]
    is_spectrum = crack.part.is_spectrum
    rate = Symbol("da/dn", "g") if is_spectrum else _symbol(draft, "dadN")
    columns: list[tuple[Symbol, Dimension, Any]] = [
        (Symbol("a", "1"), LENGTH, edges[:-1]),
        (Symbol("a", "2"), LENGTH, edges[1:]),
        *((_symbol(draft, name), NUMBER, growth.table(name, known, middles)[:, 0]) for name in factors),
        (_symbol(draft, "dK"), INTENSITY, growth.table("dK", known, middles).max(axis=1)),
        (rate, LENGTH, growth.per_pass(known, middles, threshold=has_threshold)),
        (Symbol("Δn", "g") if is_spectrum else Symbol("ΔN", "g"), NUMBER, np.diff(reached)),
    ]
    rows = [
        Row([_number(draft, Quantity(float(values[index]), dimension)) for _, dimension, values in columns])
        for index in range(_STRETCHES)
    ]
    blanks = [""] * (len(columns) - 2)
    rows.append(Row([Styled("strong", say_crack("sum")), *blanks, _number(draft, Quantity(reached[-1], NUMBER))]))
    head = [_heading(draft, symbol, Quantity(1.0, dimension)) for symbol, dimension, _ in columns]
    notes: list[Words] = [say_crack("table_of_passes" if is_spectrum else "table_of_cycles")]
    if not has_threshold:
        notes.append(say_crack("table_no_threshold"))
    return [Prose(notes), Table(head, "r" * len(head), rows, "numbers")]


def levels(draft: Draft, crack: Crack) -> list[Block]:
    """A table of each block, and each swing between blocks, at the first depth."""
    part = crack.part
    growth = crack.growth
    if part.record:
        return [Prose([say_crack("every_cycle")])]
    if not part.is_spectrum:
        return []
    known = growth.known("dadN")
    depth = [crack.value("a0")]
    counts = growth.cycles(known)[0]
    ranges, thresholds, rates = (growth.table(name, known, depth)[0] for name in ("dK", "dK_th", "dadN"))
    by_harm = sorted(range(len(counts)), key=lambda index: (-counts[index] * rates[index], -ranges[index]))
    columns = [
        (Symbol("n", "c"), NUMBER, counts),
        (_symbol(draft, "dK"), INTENSITY, ranges),
        (_symbol(draft, "dK_th"), INTENSITY, thresholds),
        (_symbol(draft, "dadN"), LENGTH, rates),
        (Symbol("Δa", ""), LENGTH, counts * rates),
    ]
    rows = []
    for index in sorted(by_harm[:_MOST_LEVELS]):
        figures = (_number(draft, Quantity(float(values[index]), dimension)) for _, dimension, values in columns)
        rows.append(Row([part.levels[index].label, *figures]))
    total = _number(draft, Quantity(float((counts * rates).sum()), LENGTH))
    rows.append(
        Row([Styled("strong", say_crack("sum_of_all" if len(counts) > _MOST_LEVELS else "sum")), *[""] * 4, total])
    )
    head = [
        say_crack("head_block"),
        *(_heading(draft, symbol, Quantity(1.0, dimension)) for symbol, dimension, _ in columns),
    ]
    return [Table(head, "l" + "r" * len(columns), rows, "numbers", say_crack("levels", block=crack.level.label))]


def sections(draft: Draft, ranked: Sequence[Crack]) -> list[Block]:
    derivation = draft.derivation
    steps = draft.design.steps
    names = ["Y", "dK", "n_th", "a_final", "N", "interval", "hours"]
    finite = {step_id for step_id, step in steps.items() if step.value < inf}
    names = [name for name in names if any(crack.scope.id(name) in finite for crack in ranked)]
    rows = []
    for crack in ranked:
        found = [steps.get(crack.scope.id(name)) for name in names]
        cells = [_number(draft, step.quantity) if step else "–" for step in found]
        anchor = derivation.place_together([step for step in found if step])
        rows.append(Row([crack.part.title, *cells, say_crack(f"short_{crack.end}")], anchor))
    head: list[Inline] = [say("section")]
    for name in names:
        info = step_info(name)
        head.append(_heading(draft, _symbol(draft, name), Quantity(1.0, info.dimension or NUMBER, info.unit)))
    table = Table([*head, say_crack("head_end")], "l" + "r" * len(names) + "l", rows, "numbers")
    return [Prose([say_crack("same_formulas")]), table]
