"""Round numbers along an axis, written as the report writes numbers."""

from collections.abc import Sequence
from math import ceil, floor, inf, log10

from reportgen.calc.number_format import Numeral, numeral
from reportgen.document.charts.chart import Axis


def ticks(axis: Axis, most: int, decimal: str) -> Sequence[tuple[float, str]]:
    if axis.ticks is not None:
        return axis.ticks
    if axis.scale == "log" and axis.high > 4 * axis.low:
        decades = range(floor(log10(axis.low)), ceil(log10(axis.high)) + 1)
        if axis.high > 500 * axis.low:
            powers = [power for power in decades if _is_on(axis, 10.0**power)]
            return [(10.0**power, _power(power, decimal)) for power in powers[:: ceil(len(powers) / (most + 3))]]
        leads = (1, 2, 5) if axis.high > 15 * axis.low else (1, 1.5, 2, 3, 4, 6)
        values = [lead * 10.0**power for power in decades for lead in leads]
    else:
        values = _round_values(axis, most)
    return [(value, str(numeral(value, 10, decimal, trim=True))) for value in values if _is_on(axis, value)]


def _round_values(axis: Axis, most: int) -> list[float]:
    """The multiples of the least step of 1, 2 or 5 times a power of ten that makes at most `most` intervals."""
    least = (axis.high - axis.low) / most
    if not 0 < least < inf:
        return [axis.low]
    steps = [lead * 10.0 ** (floor(log10(least)) + shift) for shift in (-1, 0, 1) for lead in (1, 2, 5)]
    chosen = next(index for index, step in enumerate(steps) if step >= least * (1 - 1e-12))
    for step in reversed(steps[: chosen + 1]):  # a smaller one, if that is what gives two ticks
        if axis.scale == "whole":
            step = max(step, 1)
        values = [count * step for count in range(floor(axis.low / step), ceil(axis.high / step) + 1)]
        if sum(_is_on(axis, value) for value in values) >= 2:
            break
    return values


def _power(power: int, decimal: str) -> str:
    return str(numeral(10.0**power, 1, decimal) if power in (0, 1) else Numeral("", power))


def _is_on(axis: Axis, value: float) -> bool:
    return axis.low - 1e-12 * abs(axis.low) <= value <= axis.high + 1e-12 * abs(axis.high)
