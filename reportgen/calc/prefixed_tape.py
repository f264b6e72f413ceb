"""A sheet's tape, which also writes its arithmetic on the tape of the case that uses the sheet."""

from collections.abc import Callable, Sequence

from reportgen.calc.tape import Guard, StepFunction, Tape
from reportgen.errors import Place


class PrefixedTape(Tape):
    def __init__(self, outer: Tape, prefix: str) -> None:
        super().__init__()
        self._outer = outer
        self._prefix = prefix

    def record(self, target: str, function: StepFunction, inputs: Sequence[str], result: float, place: Place) -> None:
        super().record(target, function, inputs, result, place)
        self._outer.record(self._prefix + target, function, self._ids(inputs), result, place)

    def record_handed(self, target: str, value: float, place: Place) -> None:
        """An input from the case is a constant to the sheet. The outer tape already has its line."""
        super().record(target, lambda _: value, (), value, place)

    def guard(self, function: Guard, inputs: Sequence[str], result: object) -> None:
        super().guard(function, inputs, result)
        self._outer.guard(function, self._ids(inputs), result)

    def limit(self, target: str, admit: Callable[[float], None]) -> None:
        super().limit(target, admit)
        self._outer.limit(self._prefix + target, admit)

    def _ids(self, names: Sequence[str]) -> list[str]:
        return [self._prefix + name for name in names]
