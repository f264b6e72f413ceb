"""Rainflow counting (ASTM E1049) of a load history."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True)
class Cycles:
    """One entry for each cycle (count 1) or half cycle (count 0.5), in no particular order."""

    amplitude: NDArray[np.float64]
    mean: NDArray[np.float64]
    count: NDArray[np.float64]


@dataclass(frozen=True)
class Spectrum:
    """Each counted cycle, in arrays of one length. Stresses are those of the operating point."""

    count: NDArray[np.float64]
    sigma_a: NDArray[np.float64]
    sigma_m: NDArray[np.float64]
    sigma_rev: NDArray[np.float64]
    damage: NDArray[np.float64]


def count_cycles(values: ArrayLike, residue: Literal["closed", "half"]) -> Cycles:
    """`closed` takes the history as repeating, so that every cycle is whole; `half` takes it as recorded."""
    import numpy as np
    import rainflow

    points = turning_points(values)
    if residue == "closed" and len(points) > 1:
        peak = int(points.argmax())
        points = turning_points(np.concatenate([points[peak:], points[: peak + 1]]))
    points, inner = _strip_inner_cycles(points)
    # Given the points' own values, the library finds reversals by a product of differences, which can underflow.
    # A power of two rescales them without rounding.
    exponent = int(np.frexp(np.abs(points).max(initial=0))[1])
    scaled = np.ldexp(points, 500 - exponent).tolist()
    if len(points) == 2:  # older releases of the library lose this half cycle
        outer = np.array([[0.5, 0, 1]])
    else:
        outer = np.fromiter((cycle[2:] for cycle in rainflow.extract_cycles(scaled)), np.dtype((np.float64, 3)))
    count = outer[:, 0]
    ends = points[outer[:, 1:].astype(np.intp)]
    if residue == "closed":
        # From the highest peak, half cycles come in pairs: down to a valley, and up again. The first stands for both.
        ends = ends[(count == 1) | (ends[:, 0] > ends[:, 1])]
        count = np.ones(len(ends))
    halves = np.concatenate([*inner, ends]) / 2
    counts = np.concatenate([np.ones(len(halves) - len(count)), count])
    return Cycles(np.abs(halves[:, 0] - halves[:, 1]), halves[:, 0] + halves[:, 1], counts)


def turning_points(values: ArrayLike) -> NDArray[np.float64]:
    """The peaks and valleys, with the first and the last sample. A plateau is one point."""
    import numpy as np

    points = np.asarray(values, dtype=np.float64)  # a logger's integers would overflow in a range
    if len(points) > 1:
        points = points[np.r_[True, points[1:] != points[:-1]]]
    if len(points) > 2:
        rising = points[1:] > points[:-1]
        points = points[np.r_[True, rising[1:] != rising[:-1], True]]
    return points


def _strip_inner_cycles(points: NDArray[np.float64]) -> tuple[NDArray[np.float64], list[NDArray[np.float64]]]:
    """Takes out, many at a time, the ranges that lie inside both neighbours: the library would count each as whole."""
    import numpy as np

    cycles = []
    while len(points) > 3:
        ranges = np.abs(np.diff(points / 2))
        first = np.flatnonzero((ranges[1:-1] < ranges[:-2]) & (ranges[1:-1] <= ranges[2:])) + 1
        if 20 * len(first) < len(points):  # passes that yield little would make the whole quadratic
            break
        cycles.append(np.column_stack([points[first], points[first + 1]]))
        points = np.delete(points, np.concatenate([first, first + 1]))
    return points, cycles
