"""Finds two values of an unknown, one that passes and one that fails, however poor the first guess."""

from collections.abc import Callable, Iterable
from itertools import pairwise
from math import copysign, inf, log2

from reportgen.errors import Refusal

_OCTAVES = 45
_EDGE_STEPS = 14


class Search:
    def __init__(self, margin: Callable[[float], float]) -> None:
        self._margin = margin
        self.trials: dict[float, float] = {}  # value → margin, in the order tried
        self.refused: dict[float, Refusal] = {}

    def margin(self, value: float) -> float:
        """A value at which the case is refused counts as failing."""
        if value not in self.trials and value not in self.refused:
            try:
                self.trials[value] = self._margin(value)
            except Refusal as refusal:
                self.refused[value] = refusal
        return self.trials.get(value, -inf)

    def near(self, guess: float) -> tuple[float, float] | None:
        """Outwards by doubling and halving, then more finely, for a range of valid values that is narrow."""
        sign = copysign(1, guess)
        centre = round(log2(abs(guess))) if guess else 0
        for octaves, parts in ((_OCTAVES, 1), (12, 8), (3, 64)):
            if parts > 1 and self.trials:
                nearest = min(self.trials, key=lambda value: abs(self.trials[value]))
                centre = round(log2(abs(nearest)))
                octaves = 1
            up = [sign * 2.0 ** (centre + step / parts) for step in range(octaves * parts + 1)]
            down = [sign * 2.0 ** (centre - step / parts) for step in range(octaves * parts + 1)]
            pairs = ((run[step], run[step + 1]) for step in range(octaves * parts) for run in (up, down))
            if found := self._first(pairs):
                return found
            if parts > 1 and self.trials:
                break
        return self._first((guess, guess * factor) for factor in (1.01, 0.99)) if guess else None

    def within(self, low: float, high: float) -> tuple[float, float] | None:
        for parts in (4, 32):
            shares = [step / parts for step in range(parts + 1)]
            grid = [low * (high / low) ** share if low * high > 0 else low + (high - low) * share for share in shares]
            grid[-1] = high
            if found := self._first(pairwise(grid)):
                return found
        return None

    def _first(self, pairs: Iterable[tuple[float, float]]) -> tuple[float, float] | None:
        """The first pair that brackets the edge, as (safe, unsafe)."""
        for first, second in pairs:
            for _ in range(_EDGE_STEPS):
                first_passes, second_passes = self.margin(first) >= 0, self.margin(second) >= 0
                if (first in self.trials) == (second in self.trials):
                    if first_passes == second_passes:
                        break
                    return (first, second) if first_passes else (second, first)
                # The edge may lie between a valid value and the point from which the case is refused.
                valid, refused = (first, second) if first in self.trials else (second, first)
                middle = (valid + refused) / 2
                crosses = (self.margin(middle) >= 0) != (self.margin(valid) >= 0)
                first, second = (middle, refused) if middle in self.trials and not crosses else (valid, middle)
        return None
