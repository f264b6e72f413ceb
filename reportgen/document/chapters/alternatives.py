"""The design and its alternatives, side by side."""

from collections.abc import Iterator

from reportgen.analysis.intervals import interval_words
from reportgen.document.blocks import Inline, Prose, Row, Table, prose, say, separated, verdict_mark
from reportgen.document.draft import Draft
from reportgen.document.printed_steps import PrintedSteps
from reportgen.document.typeset import plain
from reportgen.messages import Message, Words


def alternatives(draft: Draft) -> None:
    variants = draft.study.variants
    if not variants:
        return
    design = draft.design
    others = [(variant.alternative.title or variant.alternative.name, variant.outcome) for variant in variants]
    changed = dict.fromkeys(name for variant in variants for name in variant.alternative.parameters)
    if draft.study.solution:
        changed[draft.study.solution.parameter] = None
    results = [step_id for contributor in draft.contributors for step_id in contributor.compared_steps()]
    designs = [(say("this_design"), design), *others]
    has_intervals = any(outcome.inspection.interval for _, outcome in designs)
    rows = []
    remarks = list[Words]()
    for title, outcome in designs:
        printed = PrintedSteps(outcome, draft.edition)
        inputs = [outcome.steps[name] for name in changed]
        changes = separated("; ", ((printed.symbol(step), " = ", printed.value(step)) for step in inputs))
        cells: list[Inline] = [title, changes, *(printed.value(outcome.steps[name]) for name in results)]
        if has_intervals:
            interval = outcome.inspection.interval
            cells.append(interval_words(outcome.value(interval)) if interval else "–")
        rows.append(Row([*cells, verdict_mark(outcome.verdict == "pass")]))
        if outcome is not design:
            remarks += _remarks(draft, title, printed)
    symbols = [draft.derivation.symbol(design.steps[name]) for name in results]
    last = [say("row_interval"), say("result")] if has_intervals else [say("result")]
    align = "ll" + "r" * len(results) + "l" * len(last)
    table = Table([say("design"), say("changes"), *symbols, *last], align, rows, "numbers judged")
    figures = draft.figures(each for contributor in draft.contributors for each in contributor.alternative_figures())
    draft.add(say("alternatives"), [Prose([say("alternatives_lead")]), table, *prose(*remarks), *figures])


def _remarks(draft: Draft, title: Words, printed: PrintedSteps) -> Iterator[Words]:
    outcome = printed.outcome
    if requirement := outcome.tightest(outcome.unmet):
        reached, limit = map(plain, printed.reached_and_limit(requirement))
        owner = outcome.owner_title(requirement)
        yield Message(requirement.topic.fails_alternative, title=title, owner=owner, reached=reached, required=limit)
    for warning in outcome.warnings_beyond(draft.design):
        yield say("variant_warning", title=title, warning=warning.message)
