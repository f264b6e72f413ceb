"""The first page: the verdict, in a few sentences and one table."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import inf

from reportgen.analysis.outcome import Outcome, limit_of
from reportgen.analysis.requirement import Requirement, Topic
from reportgen.analysis.solve import EXACT
from reportgen.calc.units import TEMPERATURE
from reportgen.document.blocks import Bar, Block, Inline, Prose, Row, SideBySide, Table, say, verdict_mark
from reportgen.document.charts.graphic import Graphic
from reportgen.document.draft import Draft
from reportgen.document.typeset import plain
from reportgen.messages import Words

_MOST_ROWS = 8  # of one topic
_ROOMY_ROWS = 9  # with more, the page is set smaller, and a row takes one line


@dataclass(frozen=True)
class Summary:
    passes: bool
    headline: Words
    findings: Sequence[Words]
    maintenance: Sequence[Words]
    table: Table
    warnings: Sequence[Words]
    reservations: Sequence[Words]
    blocks: Sequence[Block]  # under the table

    @property
    def state(self) -> str:
        """It decides the colour of the verdict's box."""
        if not self.passes:
            return "fails"
        return "warned" if self.warnings else "passes"

    @property
    def is_dense(self) -> bool:
        return "dense" in self.table.style.split()


def summary(draft: Draft) -> Summary:
    design = draft.design
    return Summary(
        design.verdict == "pass",
        say(f"design_{design.status}"),
        findings(draft),
        [sentence for contributor in draft.contributors for sentence in contributor.maintenance()],
        _requirements_table(draft) if design.margins else _main_results(draft),
        [warning.message for warning in design.warnings],
        design.reservations,
        _further_blocks(draft),
    )


def findings(draft: Draft) -> list[Words]:
    sentences: list[Words] = []
    if solution := draft.study.solution:
        if solution.rounding:
            key = "adopted"
            step_id = solution.parameter
        else:
            key = "least_is" if solution.is_least else "greatest_is"
            step_id = EXACT
        value = plain(draft.derivation.amount(draft.design.step(step_id)))
        sentences.append(say(key, name=solution.parameter, value=value))
    return sentences + [sentence for contributor in draft.contributors for sentence in contributor.findings()]


def _requirements_table(draft: Draft) -> Table:
    rows = []
    for contributor in draft.contributors:
        shown = _shown(draft.design, draft.design.requirements_of(contributor.discipline))
        rows += [_requirement_row(draft, requirement) for requirement in shown]
        # These rows have no utilisation.
        rows += [replace(row, cells=[*row.cells[:3], "", *row.cells[3:]]) for row in contributor.further_rows()]
    head = [say("check"), say("required"), say("reached"), say("utilisation"), say("result")]
    return Table(head, "lrrll", rows, "summary dense" if len(rows) > _ROOMY_ROWS else "summary")


def _shown(design: Outcome, requirements: Sequence[Requirement]) -> list[Requirement]:
    """The tightest of each topic, in the order in which they were made."""
    by_topic: dict[Topic, list[Requirement]] = {}
    for requirement in requirements:
        topic = requirement.topic
        if not topic.is_threshold and (topic.is_shown_when_met or not design.meets(requirement)):
            by_topic.setdefault(topic, []).append(requirement)
    shown = []
    for topic, members in by_topic.items():
        tightest = sorted(members, key=design.margins.__getitem__)[: 1 if topic.is_by_section else _MOST_ROWS]
        shown += [requirement for requirement in members if requirement in tightest]
    return shown


def _requirement_row(draft: Draft, requirement: Requirement) -> Row:
    title = draft.title_at(requirement.title, requirement.section)
    reached, limit = draft.derivation.reached_and_limit(requirement)
    if not requirement.truth:
        reached = replace(reached, link=draft.derivation.link(requirement.reached))
    required = (f"{requirement.sign()} ", limit)
    verdict = verdict_mark(draft.design.meets(requirement))
    return Row([title, required, reached, _bar(draft.design, requirement), verdict])


def _bar(design: Outcome, requirement: Requirement) -> Inline:
    """Only where both sides are positive does their ratio say how much of the limit is used."""
    reached = design.value(requirement.reached)
    limit = limit_of(design.calculation, requirement).value
    if requirement.operator in ("==", "!=") or reached < 0 or not 0 < limit < inf:
        return ""
    if design.step(requirement.reached).dimension == TEMPERATURE:
        return ""
    if requirement.operator in ("<", "<="):
        return Bar(reached / limit)
    return Bar(limit / reached if reached else inf)


def _main_results(draft: Draft) -> Table:
    derivation = draft.derivation
    steps = [step for step in draft.steps("") if step.info.group == "calc"]
    if len(steps) > _MOST_ROWS:  # those that no other calc uses
        used = {step_id for step in steps for step_id in step.inputs.values()}
        steps = [step for step in steps if step.id not in used]
    rows = [
        Row([step.title or step.id, derivation.symbol(step), derivation.value(step)]) for step in steps[-_MOST_ROWS:]
    ]
    return Table([say("main_results"), say("symbol"), say("value")], "lcr", rows, "summary results")


def _further_blocks(draft: Draft) -> list[Block]:
    blocks: list[Block] = []
    if draft.design.margins and not draft.design.sections:
        results = _main_results(draft)
        if results.rows:
            blocks.append(results)
    overviews = [contributor.overview() for contributor in draft.contributors]
    sketch = _first_figure(draft, (each.sketch for each in overviews))
    diagram = _first_figure(draft, (each.diagram for each in overviews))
    blocks += [SideBySide(sketch, diagram)] if sketch and diagram else sketch + diagram
    if draft.edition.detail == "summary":
        blocks.append(Prose([say("summary_only")]))
    return blocks


def _first_figure(draft: Draft, graphics: Iterable[Graphic | None]) -> list[Block]:
    graphic = next(filter(None, graphics), None)
    if graphic is None:
        return []
    return [draft.add_figure(graphic, graphic.name, graphic.caption, graphic.caption, numbered=False)]
