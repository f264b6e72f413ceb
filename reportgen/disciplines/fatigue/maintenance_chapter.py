"""The maintenance plan that follows from the life."""

from __future__ import annotations

from dataclasses import replace
from math import inf

from reportgen.analysis.intervals import DAY, due_date, interval_words
from reportgen.analysis.outcome import Outcome
from reportgen.disciplines.fatigue.discipline import Fatigue, parts_of, ranked_parts
from reportgen.disciplines.fatigue.first_cycle import static_factor
from reportgen.disciplines.fatigue.maintenance import INTERVAL, orders_inspection
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.document.blocks import (
    Prose,
    StepBlock,
    say,
)
from reportgen.document.draft import Draft
from reportgen.document.step_selection import joined_lines
from reportgen.messages import Words


def inspected(design: Outcome) -> Part:
    timed = [part for part in parts_of(design).values() if part.has("interval")]
    timed = [part for part in timed if orders_inspection(part)] or timed
    return min(timed, key=lambda part: design.value(part.scope.id("interval")))


def inspection(draft: Draft, *, in_brief: bool = False) -> list[Words]:
    """The maintenance conclusion. In brief, for page one, it does not say where the interval comes from."""
    design = draft.design
    if design.inspection.is_unfit:
        static = static_factor(ranked_parts(design)[0])
        holds = all(design.value(part.scope.id(static)) >= 1 for part in ranked_parts(design))
        return [say("unfit", cause=say("unfit_life" if holds else f"unfit_{static}"))]
    if INTERVAL not in design.steps:
        is_loaded = any(part.loads for part in parts_of(design).values())
        return [] if is_loaded else [say("no_inspection")]
    interval = design.value(INTERVAL)
    part = inspected(design)
    duty = design.calculation.get(Fatigue).case.duty
    if interval == inf:
        return [say("no_inspection")]
    if design.inspection.interval is None:
        return [say("no_inspection_needed")]
    interval = design.value(design.inspection.interval)
    due = due_date(duty.in_service, interval) if duty.in_service else None
    first = say("first_due", date=due.isoformat()) if due else ""
    if design.inspection.interval != INTERVAL:
        return [say("no_inspection_needed"), say("inspect_by_cap", interval=interval_words(interval), first=first)]
    hours = design.steps["maintenance.hours"].quantity
    key = "inspect" if interval >= DAY else "inspect_hours"
    sentences: list[Words] = [say(key, section=part.title, interval=interval_words(interval), hours=hours, first=first)]
    if design.verdict == "fail":
        sentences.append(say("interval_no_pass"))
    if in_brief:
        return sentences
    if duty.max_interval and interval == design.value("maintenance.cap"):
        sentences.append(say("interval_capped"))
    elif design.value(part.scope.id("N")) == inf:
        sentences.append(say("interval_convention"))
    return sentences


def add_maintenance(draft: Draft) -> None:
    design = draft.design
    in_full = draft.edition.detail == "full"
    plan = inspection(draft)
    has_interval = INTERVAL in design.steps and design.value(INTERVAL) < inf
    if not has_interval:
        if in_full:  # otherwise page one has said all that there is to say
            draft.add(say("maintenance"), [Prose(plan or [say("no_rate")])], "maintenance")
        return
    part = inspected(design)
    is_ordered = design.inspection.interval == INTERVAL
    lines = _interval_lines(draft, part) if is_ordered or in_full else []
    if not is_ordered:
        plan.append(say("interval_informs", interval=interval_words(design.value(part.scope.id("interval")))))
    else:
        plan.append(say("look_for" if part.notch or part.section.given else "look_for_plain"))
        if design.value("duty.life_factor") == 1:
            plan.append(say("no_margin"))
    draft.add(say("maintenance"), [*lines, Prose(plan)], "maintenance")


def _interval_lines(draft: Draft, part: Part) -> list[StepBlock]:
    own = draft.design.steps[part.scope.id("interval")]
    steps = [own, *draft.derivation.worth_showing(draft.steps("maintenance"))]
    lines = joined_lines(draft, steps, lambda step: draft.name(step) if step is own else None)
    if sum(each.has("interval") and bool(each.loads) for each in parts_of(draft.design).values()) > 1:
        anchor = draft.derivation.link(INTERVAL)
        lines = [replace(line, notes=[say("least_interval")]) if line.anchor == anchor else line for line in lines]
    return lines
