"""A parameter study: the same case at every combination of some values."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product
from math import isfinite, prod

from reportgen.analysis.calculation import MARGIN, Calculation
from reportgen.analysis.outcome import Outcome
from reportgen.analysis.probe import Probe, unit_for
from reportgen.analysis.requirement import Requirement, least_margin, steps_of
from reportgen.analysis.solve import EXACT, enter_study_value, find, require_same_unit_kind
from reportgen.calc.step import StepInfo, is_internal
from reportgen.calc.tree import Node
from reportgen.calc.units import RATE, TIME, Dimension, Unit
from reportgen.case.inputs import names_under, suggestion
from reportgen.case.model import Model, Solve, Span, Sweep, SweepAxis, Value
from reportgen.errors import Refusal, Refusals
from reportgen.messages import Message, Words

Cell = float | str | None  # a value in base units, a method's option, or nothing where a point was refused
Progress = Callable[[int, int], None]
_Point = Sequence[float]


@dataclass(frozen=True)
class SweepColumn:
    name: str  # a step id, or `method.<option>`
    info: StepInfo | None = None
    dimension: Dimension | None = None  # None for an option
    option: str = ""  # its name without `method.`


@dataclass(frozen=True)
class Difference:
    """The rows of one value of a method's option against those of its first, as (other − first) / first."""

    option: str
    first: str
    other: str
    rows: tuple[tuple[Cell, ...], ...]  # in the columns of the table


@dataclass(frozen=True)
class SweepTable:
    sweep: Sweep
    axes: tuple[SweepColumn, ...]
    shown: tuple[SweepColumn, ...]
    rows: tuple[tuple[Cell, ...], ...]
    reasons: Mapping[int, Message]  # by row
    differences: tuple[Difference, ...]
    governing: Mapping[int, Words]  # by row: the tightest requirement, where a case has sections and others


def size(sweep: Sweep) -> int:
    return prod(axis.values.count if isinstance(axis.values, Span) else len(axis.values) for axis in sweep.vary)


def run(design: Outcome, sweep: Sweep, count_point: Callable[[], None]) -> SweepTable:
    model = design.model
    units: dict[str, Unit] = {}
    values = [_values(design, axis, units) for axis in sweep.vary]
    names = [axis.name for axis in sweep.vary]
    axes = [_column(design.calculation, name) if name in units else _option_column(name) for name in names]
    numeric_axes = [index for index, name in enumerate(names) if name in units]
    option_axes = [index for index, name in enumerate(names) if name not in units]
    evaluators: dict[tuple[Cell, ...], _Evaluator] = {}
    for choice in product(*(values[index] for index in option_axes)):
        options = {axes[index].option: word for index, word in zip(option_axes, choice, strict=True)}
        other = model.with_tables(method=replace(model.tables["method"], **options))
        evaluators[choice] = _Evaluator(other, design.calculation.graph.pins, units, sweep.show)
    ends = [[float(values[index][end]) for index in numeric_axes] for end in (0, -1)]
    shown = [_shown(design, sweep, step_id, list(evaluators.values()), ends) for step_id in sweep.show]

    rows: list[tuple[Cell, ...]] = []
    reasons = {}
    governing = {}
    # Sections come and go with the values, so they are taken together.
    others = [each for each in design.margins if each.section is None] if design.sections else []
    for cells in product(*values):
        evaluator = evaluators[tuple(cells[index] for index in option_axes)]
        point = [float(cells[index]) for index in numeric_axes]
        found, reason = evaluator(point)
        if reason:
            reasons[len(rows)] = reason
        elif others and (title := evaluator.governing(point, others)):
            governing[len(rows)] = title
        rows.append((*cells, *found))
        count_point()
    differences = [found for index in option_axes for found in _differences(axes, index, values[index], rows)]
    return SweepTable(sweep, tuple(axes), tuple(shown), tuple(rows), reasons, tuple(differences), governing)


class _Evaluator:
    """The shown steps as a function of the numeric axes, for one choice of the method's options."""

    def __init__(self, model: Model, pins: Mapping[str, Node], units: Mapping[str, Unit], show: Sequence[str]) -> None:
        self.probe = Probe(model, pins, units, show)
        self._single_probes = [Probe(model, pins, units, [step_id]) for step_id in show]
        self._margins: Probe | None = None
        self._adopted: Calculation | None = None  # at the point that was solved last
        # A study that shows the unknown asks for it anew at each point; any other holds the adopted value.
        solve = model.solve
        self._solve = solve if solve and solve.parameter not in units and {EXACT, solve.parameter} & {*show} else None

    def __call__(self, point: _Point) -> tuple[Sequence[float | None], Message | None]:
        """The values, and the reason why any of them is missing."""
        try:
            values = self._solved(self._solve, point) if self._solve else self.probe(point)
            return values, None
        except (Refusal, Refusals) as fault:
            reason = fault.refusals[0].message
        if self._solve or len(self._single_probes) == 1:
            return [None] * len(self._single_probes), reason
        return [_value_or_none(probe, point) for probe in self._single_probes], reason

    def governing(self, point: _Point, others: Sequence[Requirement]) -> Words | None:
        """The title of the tightest of these at the point just evaluated, unless a section is tighter."""
        ids = [MARGIN, *steps_of(others)]
        self._margins = self._margins or Probe(self.probe.model, self.probe.fixed, self.probe.varied, ids)
        try:
            found = self._adopted.values(ids) if self._adopted else self._margins(point)
        except Refusal:
            return None
        values = dict(zip(ids, found, strict=True))
        tightest = (each.title for each in others if least_margin([each], values) <= values[MARGIN])
        return next(tightest, Message("report.strength_of_sections"))

    def _solved(self, solve: Solve, point: _Point) -> list[float]:
        solution = find(self.probe.model, solve, replace(self.probe, fixed={}).pins(point))
        there = self._adopted = Calculation(self.probe.model, solution.pins)
        return [solution.exact if step_id == EXACT else there.values([step_id])[0] for step_id in self.probe.wanted]


def _value_or_none(probe: Probe, point: _Point) -> float | None:
    try:
        return probe(point)[0]
    except Refusal:
        return None


def _values(design: Outcome, axis: SweepAxis, units: dict[str, Unit]) -> Sequence[float | str]:
    """The values along an axis. For a numeric one, it also puts their unit in `units`."""
    written = (axis.values.start, axis.values.stop) if isinstance(axis.values, Span) else axis.values
    if words := [word for word in written if isinstance(word, str)]:
        return words
    parameter = design.calculation.graph.step(axis.name)
    steps = [enter_study_value(design.calculation, parameter, value) for value in written if isinstance(value, Value)]
    require_same_unit_kind(design.calculation, steps, axis.place)
    if parameter.count.is_stated:  # the values have been converted to what it counts
        units[axis.name] = unit_for(parameter, design.model)
    else:
        default = unit_for(steps[0] if parameter.dimension in (TIME, RATE) else parameter, design.model)
        units[axis.name] = next((step.written_unit for step in steps if step.written_unit), default)
    if not isinstance(axis.values, Span):
        return [step.value for step in steps]
    start, stop = (step.value for step in steps)
    spaces = max(axis.values.count - 1, 1)
    return [start + (stop - start) * index / spaces for index in range(axis.values.count)]


def _option_column(name: str) -> SweepColumn:
    return SweepColumn(name, option=name.removeprefix("method."))


def _column(calculation: Calculation, step_id: str) -> SweepColumn:
    graph = calculation.graph
    if step_id not in graph.steps:
        info = graph.definitions[step_id].info
        if info.dimension:  # it need not be evaluated, which may fail at this point
            return SweepColumn(step_id, info, info.dimension)
    step = graph.step(step_id)
    return SweepColumn(step_id, step.info, step.dimension)


def _shown(
    design: Outcome, sweep: Sweep, step_id: str, evaluators: list[_Evaluator], ends: list[list[float]]
) -> SweepColumn:
    """The step may exist only under another method, or with other loads."""
    if step_id == EXACT and design.model.solve and EXACT not in design.steps:
        step_id = design.model.solve.parameter  # the design itself could not be solved
    graph = design.calculation.graph
    if not is_internal(step_id) and (step_id in graph.steps or graph.has(step_id)):
        return _column(design.calculation, step_id)
    for evaluator, point in product(evaluators, ends):
        there = Calculation(evaluator.probe.model, evaluator.probe.pins(point))
        with suppress(Refusal):
            if not is_internal(step_id) and there.graph.has(step_id):
                return _column(there, step_id)
    near = suggestion(step_id, names_under(graph, ""))
    raise Refusal("error.unknown_name", sweep.place, name=step_id, suggestion=near)


def _differences(
    axes: Sequence[SweepColumn], index: int, words: Sequence[float | str], rows: Sequence[tuple[Cell, ...]]
) -> list[Difference]:
    def relative(value: Cell, base: Cell) -> float | None:
        if isinstance(value, float) and isinstance(base, float) and base and isfinite(value) and isfinite(base):
            return (value - base) / abs(base)
        return None

    count = len(axes)
    first_rows = [row for row in rows if row[index] == words[0]]
    found = []
    for word in words[1:]:
        pairs = zip((row for row in rows if row[index] == word), first_rows, strict=False)
        compared = tuple((*row[:count], *map(relative, row[count:], base[count:])) for row, base in pairs)
        found.append(Difference(axes[index].name, str(words[0]), str(word), compared))
    return found
