"""The arithmetic of one evaluation, kept so that it can be replayed with other inputs at a fraction of the cost."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from reportgen.errors import Place, Refusal

StepFunction = Callable[[Sequence[float]], float]
Guard = Callable[[Sequence[float]], Any]


@dataclass(slots=True)
class _Line:
    target: str | None  # None for a guard: a choice of formula, which a replay must make alike
    function: StepFunction | Guard
    inputs: Sequence[str]
    result: Any
    place: Place | None = None


class Tape:
    def __init__(self) -> None:
        self._lines: list[_Line] = []
        self._limits: dict[str, Callable[[float], None]] = {}

    def record(self, target: str, function: StepFunction, inputs: Sequence[str], result: float, place: Place) -> None:
        self._lines.append(_Line(target, function, inputs, result, place))

    def guard(self, function: Guard, inputs: Sequence[str], result: object) -> None:
        self._lines.append(_Line(None, function, inputs, result))

    def limit(self, target: str, admit: Callable[[float], None]) -> None:
        """`admit` checks the bounds of any value that a replay gives to this step."""
        self._limits[target] = admit

    def part(self, ids: set[str], results: set[str]) -> Tape:
        """The lines of these steps, and the guards among them, less those that only compare the `results`."""
        tape = Tape()
        for line in self._lines:
            is_guard = line.target is None and ids.issuperset(line.inputs) and results.isdisjoint(line.inputs)
            if is_guard or line.target in ids:
                tape._lines.append(line)
        return tape

    def replayer(self, varied: Sequence[str], wanted: Sequence[str]) -> Callable[[Sequence[float]], list[float] | None]:
        """A function from the varied steps' values to the wanted ones, or to None where other formulas apply."""
        values = {line.target: line.result for line in self._lines if line.target}
        places = {line.target: line.place for line in self._lines if line.target in varied}
        affected: set[str | None] = set(varied)
        lines = []
        for line in self._lines:
            if line.target not in varied and not affected.isdisjoint(line.inputs):
                lines.append(line)
                affected.add(line.target)
        limits = [(step_id, self._limits[step_id]) for step_id in varied if step_id in self._limits]

        def replay(point: Sequence[float]) -> list[float] | None:
            values.update(zip(varied, point, strict=True))
            place = None
            try:
                for step_id, admit in limits:
                    place = places[step_id]
                    admit(values[step_id])
                for line in lines:
                    place = line.place
                    result = line.function([values[step_id] for step_id in line.inputs])
                    if line.target:
                        values[line.target] = result
                    elif result != line.result:
                        return None
            except Refusal as refusal:
                raise refusal.at(place) from None
            return [values[step_id] for step_id in wanted]

        return replay
