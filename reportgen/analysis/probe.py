"""A case as a function of some of its inputs, cheap enough to call thousands of times."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from reportgen.analysis.calculation import Calculation
from reportgen.calc.step import Step
from reportgen.calc.tree import Measure, Node, Number, walk
from reportgen.calc.units import RATE, TIME, Unit, display_unit
from reportgen.case.model import Model
from reportgen.case.unit_readings import units_of

_TAPES = 32  # one for each set of formulas met


def literal(value: float, unit: Unit) -> Node:
    return Measure(unit.from_base(value), unit) if unit.symbol else Number(value)


def unit_for(step: Step, model: Model) -> Unit:
    """The unit that the step was written in: it tells operating hours from calendar days, and turns from radians."""
    if step.count.is_stated and step.info.unit:
        return step.info.unit
    units = units_of(list(walk(step.tree)), step.dimension) if step.tree else []
    if units and step.dimension in (TIME, RATE):
        return units[0]
    return step.written_unit or display_unit(step.dimension, model.report.units, step.value)


@dataclass
class Probe:
    model: Model
    fixed: Mapping[str, Node]  # the pins that every point shares
    varied: Mapping[str, Unit]
    wanted: Sequence[str]
    _replays: list[Callable[[Sequence[float]], list[float] | None]] = field(default_factory=list)

    def pins(self, point: Sequence[float]) -> dict[str, Node]:
        pinned = zip(self.varied.items(), point, strict=True)
        return {**self.fixed, **{step_id: literal(value, unit) for (step_id, unit), value in pinned}}

    def __call__(self, point: Sequence[float]) -> list[float]:
        """Raises Refusal where the case is not valid at this point."""
        for number, replay in enumerate(self._replays):
            if (values := replay(point)) is not None:
                self._replays.insert(0, self._replays.pop(number))  # the next point is likely to be near
                return values
        calculation = Calculation(self.model, self.pins(point))
        values = calculation.values(self.wanted)
        replay = calculation.graph.tape.replayer(list(self.varied), self.wanted)
        self._replays = [replay, *self._replays[: _TAPES - 1]]
        return values
