"""The integral of the growth law over the crack's depth, for one cycle, a spectrum of blocks or a history."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import inf
from typing import TYPE_CHECKING, Any

from reportgen.calc.kernel import Kernel
from reportgen.calc.rules import Numeric
from reportgen.calc.scope import Scope
from reportgen.calc.step import Remarks
from reportgen.disciplines.cracks.intensity import SHORT_CRACK, alternating_loads, mean_loads
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Level, Part, stress_name

if TYPE_CHECKING:
    from reportgen.disciplines.fatigue.counting import Cycles

Known = Mapping[str, float]
_CLASSES = 256  # of amplitude, and as many of mean
_MOST_EXACT = 2000  # cycles of a history; more are sorted into classes
_FIRST_CELLS = 16
_MOST_REFINEMENTS = 40
_TOLERANCE = 1e-4  # of the whole integral, for the most that one cell can be wrong
_TOLERANCE_OF_CLASSES = 2e-3


@dataclass(frozen=True)
class _Classes:
    """A history's cycles in the units of its samples. Each class has the extremes of its members, which is safe."""

    count: Any
    amplitude: Any
    least_mean: Any
    greatest_mean: Any


_classes_by_id: dict[int, tuple[Cycles, _Classes]] = {}


def _classes(cycles: Cycles) -> _Classes:
    """The cycles in classes. They are cached, because each trial of a solution or a remedy asks again."""
    if id(cycles) not in _classes_by_id:
        if len(_classes_by_id) >= 8:
            _classes_by_id.clear()
        _classes_by_id[id(cycles)] = cycles, _sorted_into_classes(cycles)
    return _classes_by_id[id(cycles)][1]


def _sorted_into_classes(cycles: Cycles) -> _Classes:
    import numpy as np

    if len(cycles.count) <= _MOST_EXACT:
        return _Classes(cycles.count, cycles.amplitude, cycles.mean, cycles.mean)
    # By the root of the amplitude: a steady ripple must not take the amplitude of a far greater cycle.
    row = (np.sqrt(cycles.amplitude / cycles.amplitude.max()) * (_CLASSES - 1)).astype(int)
    column = ((cycles.mean - cycles.mean.min()) / (np.ptp(cycles.mean) or 1) * (_CLASSES // 2 - 1)).astype(int)
    index = row * _CLASSES + column
    count = np.bincount(index, cycles.count, _CLASSES**2)
    amplitude = np.zeros(len(count))
    least = np.full(len(count), inf)
    greatest = np.full(len(count), -inf)
    np.maximum.at(amplitude, index, cycles.amplitude)
    np.minimum.at(least, index, cycles.mean)
    np.maximum.at(greatest, index, cycles.mean)
    used = count > 0
    return _Classes(count[used], amplitude[used], least[used], greatest[used])


def stress_id(level: Level, load: LoadKind, component: str) -> str | None:
    """None where the level lacks that part of the load."""
    is_present = load in (level.alternating if component == "a" else level.with_mean)
    return level.scope.id(stress_name(load, component)) if is_present else None


def driving_stresses(part: Part) -> dict[str, tuple[LoadKind, str]]:
    """The names of the stresses that the formulas of one cycle take, each with its load and its component."""
    amplitudes = {f"amplitude_{load}": (load, "a") for load in alternating_loads(part)}
    return amplitudes | {f"mean_{load}": (load, "m") for load in mean_loads(part)}


class Growth:
    """Runs the steps that the report derives at the first depth over every depth and every cycle of one pass."""

    def __init__(self, part: Part, scope: Scope) -> None:
        self.part = part
        self.scope = scope
        self._stresses = driving_stresses(part)
        self._varied = [scope.id(name) for name in ("a", *self._stresses)]
        self._kernels: dict[tuple[str, bool], Kernel] = {}

    def _kernel(self, name: str, *, threshold: bool = True) -> Kernel:
        if (name, threshold) not in self._kernels:
            varied = self._varied if threshold else [*self._varied, self.scope.id("dK_th")]
            kernel = Kernel(self.scope.graph, self.scope.prefixes[0], varied, self.scope.id(name))
            self._kernels[name, threshold] = kernel
        return self._kernels[name, threshold]

    def needs(self, *names: str) -> list[str]:
        """The ids of the steps that it takes to find these at any depth."""
        part = self.part
        ids = [stress_id(level, *stress) for level in part.levels for stress in self._stresses.values()]
        if part.record:
            ids.append(part.scope.id(stress_name(part.record.load, "unit")))
        elif part.is_spectrum:
            ids += [level.scope.id("cycles") for level in part.levels]
        ids += [step_id for name in names for step_id in self._kernel(name).constants]
        return list(dict.fromkeys(step_id for step_id in ids if step_id))

    def known(self, *names: str) -> dict[str, float]:
        """The values of `needs`, for a table or a figure."""
        return {step_id: self.scope.graph.step(step_id).value for step_id in self.needs(*names)}

    def over_life(self, compute: Callable[[Known, float, float], float], name: str, remarks: Remarks) -> Numeric:
        """A step that follows from `name` between the first depth and the final one."""
        ids = [self.scope.resolve("a0"), self.scope.id("a_final"), *self.needs(name)]
        return Numeric(lambda values: compute(dict(zip(ids, values, strict=True)), *values[:2]), ids, remarks)

    def cycles(self, known: Known) -> tuple[Any, dict[str, Any]]:
        """How often each cycle comes in a pass, and its stresses by the ids of the steps that they stand in for."""
        import numpy as np

        part = self.part
        stresses = {}
        for name, stress in self._stresses.items():
            ids = [stress_id(level, *stress) for level in part.levels]
            stresses[self.scope.id(name)] = np.array([known[step_id] if step_id else 0.0 for step_id in ids])
        if part.record is None:
            counts = [known[level.scope.id("cycles")] if part.is_spectrum else 1.0 for level in part.levels]
            return np.array(counts), stresses
        load = part.record.load
        classes = _classes(part.record.cycles)
        per_sample = known[part.scope.id(stress_name(load, "unit"))]
        means = classes.least_mean * per_sample, classes.greatest_mean * per_sample
        stresses[self.scope.id(f"amplitude_{load}")] = classes.amplitude * abs(per_sample)
        stresses[self.scope.id(f"mean_{load}")] = np.maximum(*(means if load == "axial" else map(np.abs, means)))
        return classes.count, stresses

    def table(self, name: str, known: Known, depths: Any, *, threshold: bool = True) -> Any:
        """A step's value with a row for each depth and a column for each cycle."""
        import numpy as np

        counts, stresses = self.cycles(known)
        values = {**known, **stresses, self.scope.id("a"): np.asarray(depths, float)[:, None]}
        if not threshold:
            values[self.scope.id("dK_th")] = 0.0
        found = self._kernel(name, threshold=threshold).of_arrays(values)
        return np.broadcast_to(found, (len(depths), len(counts)))

    def per_pass(self, known: Known, depths: Any, *, threshold: bool = True) -> Any:
        return (self.table("dadN", known, depths, threshold=threshold) * self.cycles(known)[0]).sum(axis=1)

    def passes(self, known: Known, start: float, end: float, *, threshold: bool = True) -> float:
        """The passes from `start` to `end`. Where there is one cycle to a pass, these are the cycles."""
        return float(self.curve(known, start, end, threshold=threshold)[1][-1])

    def curve(self, known: Known, start: float, end: float, *, threshold: bool = True) -> tuple[Any, Any]:
        """Depths, and the passes that it takes to reach each."""
        tolerance = _TOLERANCE_OF_CLASSES if len(self.cycles(known)[0]) > _MOST_EXACT else _TOLERANCE
        return integrate(lambda depths: self.per_pass(known, depths, threshold=threshold), start, end, tolerance)

    def worst_cycles(self, known: Known, start: float, end: float) -> float:
        """The life if every cycle were the worst one."""
        cycles = integrate(lambda depths: self.table("dadN", known, depths).max(axis=1), start, end)[1]
        return float(cycles[-1])

    def threshold_margin(self, known: Known, start: float, end: float) -> float:
        """The crack stops at any depth where all its cycles are under the threshold, so the best depth counts."""
        return float(self.table("margin", known, _first_depths(start, end)).min(axis=1).max())


def _first_depths(start: float, end: float) -> Any:
    import numpy as np

    depths = np.geomspace(start, end, _FIRST_CELLS + 1)
    return np.union1d(depths, [SHORT_CRACK]) if start < SHORT_CRACK < end else depths


def integrate(rate: Callable[[Any], Any], start: float, end: float, tolerance: float = _TOLERANCE) -> tuple[Any, Any]:
    """Depths, and ∫ da / rate up to each. It is exact for a power of the depth.

    The rate jumps wherever a cycle passes the threshold, so cells are halved until none can be far wrong.
    """
    import numpy as np

    depths = _first_depths(start, end)
    rates = rate(depths)
    for _ in range(_MOST_REFINEMENTS):
        if not (rates > 1e-200).all():
            return np.array([start, end]), np.array([0.0, inf])
        heights = depths / rates
        widths = np.diff(np.log(depths))
        cells = widths * _logarithmic_mean(heights[:-1], heights[1:])
        reached = depths, np.concatenate([[0.0], np.cumsum(cells)])
        coarse = np.flatnonzero(widths * np.abs(np.diff(heights)) > tolerance * cells.sum())
        if not len(coarse):
            break
        middles = np.sqrt(depths[coarse] * depths[coarse + 1])
        depths = np.insert(depths, coarse + 1, middles)
        rates = np.insert(rates, coarse + 1, rate(middles))
    return reached


def _logarithmic_mean(first: Any, second: Any) -> Any:
    import numpy as np

    growth = np.log(second / first)
    is_flat = np.abs(growth) < 1e-9
    return first * np.where(is_flat, 1.0, np.expm1(growth) / np.where(is_flat, 1.0, growth))
