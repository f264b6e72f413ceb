"""The chapter that derives the growth of the worst crack, and sets the other sections beside it."""

from __future__ import annotations

from collections.abc import Sequence
from math import sqrt

from reportgen.calc.step import Step
from reportgen.disciplines.cracks import figures, tables
from reportgen.disciplines.cracks.crack import Crack
from reportgen.disciplines.cracks.discipline import Cracks
from reportgen.disciplines.cracks.plan import say_crack
from reportgen.document.blocks import Block, Heading, Prose, under_heading
from reportgen.document.draft import Draft
from reportgen.messages import Words


def add_growth(draft: Draft, discipline: Cracks) -> None:
    ranked = discipline.ranked()
    derived = ranked if draft.edition.detail == "full" else ranked[:1]
    lead: list[Words] = [say_crack("lead"), say_crack("lead_rules")]
    if draft.edition.system == "SI":  # depths are in millimetres, and K is in metres
        lead.append(say_crack("lead_units", factor=sqrt(1000)))
    blocks: list[Block] = [Prose(lead)]
    for crack in derived:
        blocks += _derivation(draft, crack, is_named=len(ranked) > 1)
    if len(ranked) > 1:
        blocks += [Heading(say_crack("all_sections")), *tables.sections(draft, ranked)]
    if discipline.has_interval:
        steps = draft.derivation.worth_showing(draft.steps("maintenance"))
        blocks += under_heading(say_crack("group_interval"), draft.lines(steps))
    if not draft.design.inspection.is_unfit:
        blocks += draft.figures(figures.plots(draft, ranked[0]))
    draft.add(say_crack("title"), blocks)


def _derivation(draft: Draft, crack: Crack, *, is_named: bool) -> list[Block]:
    scope = crack.scope
    seen = set[str]()

    def steps_to(*ids: str) -> list[Step]:
        """The crack's own steps on the way to these, less those of the groups before."""
        wanted = [step_id for step_id in ids if step_id in draft.design.steps]
        behind = {step.id for step in _in_formulas_of(draft, wanted)} - seen
        seen.update(behind)
        own = [step for step in draft.steps(crack.part.name) if scope.contains(step.id) and step.id in behind]
        return draft.derivation.worth_showing(own)

    proofs = crack.proofs()
    if draft.edition.detail != "full":
        proofs = {end: step_id for end, step_id in proofs.items() if end == crack.end}
    first = steps_to(*map(scope.id, ("Y", "dK", "dK_th", "dadN", "dadN_no_threshold", "n_th")))
    depths = steps_to(*map(scope.id, ("K_Ic", "a_limit", "a_fracture", "a_yield", "a_final")))
    peaks = [] if crack.end == "a_final" else [f"peak_{load}" for load in crack.part.loads] + ["tension"]
    depths = steps_to(*map(scope.id, peaks)) + depths
    proof = steps_to(*proofs.values())
    life = steps_to(*map(scope.id, ("N_worst", "N", "N_no_threshold", "hours_no_threshold", "N_interval", "hours")))
    everything = [*first, *depths, *proof, *life]

    def heading(name: str) -> Words:
        return say_crack("group_at", title=say_crack(name), section=crack.part.title) if is_named else say_crack(name)

    blocks = _outside_values(draft, crack, everything)
    if first:
        blocks += [Heading(heading("group_first")), *draft.lines(first), *tables.levels(draft, crack)]
    ending = Prose([say_crack("ends", end=crack.ending(), final=crack.step("a_final").quantity)])
    blocks += [Heading(heading("group_end")), *draft.lines(depths), ending]
    if proof:
        blocks += [Prose([say_crack("proof")]), *draft.lines(proof)]
    if crack.fate != "undetectable":
        blocks += [Heading(heading("group_life")), *tables.integral(draft, crack), *draft.lines(life)]
    return blocks


def _in_formulas_of(draft: Draft, ids: Sequence[str]) -> list[Step]:
    """What their printed formulas hold. A numeric step prints none, so its inputs are left out."""
    graph = draft.design.calculation.graph.steps
    found: dict[str, Step] = {}
    pending = list(ids)
    while pending:
        step = graph[pending.pop()]
        if step.id not in found:
            found[step.id] = step
            if step.tree:
                pending += step.inputs.values()
    return list(found.values())


def _outside_values(draft: Draft, crack: Crack, steps: Sequence[Step]) -> list[Block]:
    """The values that these formulas take from outside the chapter, where no other chapter prints them."""
    derivation = draft.derivation
    inputs = [derivation.stand_in(step_id) for step in steps if step.tree for step_id in step.inputs.values()]
    foreign = {step.id: step for step in [crack.step("a0"), *inputs] if not crack.scope.contains(step.id)}
    return tables.outside_values(draft, [step for step in foreign.values() if step.id not in derivation.shown])
