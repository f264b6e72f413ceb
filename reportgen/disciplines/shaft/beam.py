"""The elastic line of a stepped beam in one plane, from plain numbers in mm and N."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

_SAME_POINT = 1e-9  # of the length
_GOLDEN = (sqrt(5) - 1) / 2


@dataclass(frozen=True)
class Beam:
    ends: tuple[float, ...]  # of each segment, on its right
    bending: tuple[float, ...]  # E·I of each segment
    shear: tuple[float, ...]  # ks·G·A of each, infinite where shear is left out
    supports: tuple[float, ...]  # from left to right; one alone is a clamp

    @property
    def inner(self) -> tuple[float, ...]:
        """The supports that statics cannot find the reactions of."""
        return self.supports[1:-1]

    def segment_at(self, x: float) -> int:
        return min(bisect_right(self.ends, x), len(self.ends) - 1)


class PointLoad(NamedTuple):
    x: float
    force: float
    couple: float = 0.0  # positive if it turns as a positive slope does


class LineLoad(NamedTuple):
    start: float
    end: float
    intensity: float


@dataclass(frozen=True)
class Loading:
    points: tuple[PointLoad, ...] = ()
    lines: tuple[LineLoad, ...] = ()

    def plus(self, points: Iterable[PointLoad]) -> Loading:
        return Loading((*self.points, *points), self.lines)


class _Piece(NamedTuple):
    """A length with one section and one line load, by its state at its start."""

    start: float
    intensity: float
    force: float
    moment: float
    slope: float
    deflection: float
    bending: float
    shear: float

    def moment_at(self, x: float) -> float:
        s = x - self.start
        return self.moment + s * (self.force + s * self.intensity / 2)

    def slope_at(self, x: float) -> float:
        s = x - self.start
        return self.slope + s * (self.moment + s * (self.force / 2 + s * self.intensity / 6)) / self.bending

    def deflection_at(self, x: float) -> float:
        s = x - self.start
        bent = s * s * (self.moment / 2 + s * (self.force / 6 + s * self.intensity / 24)) / self.bending
        sheared = s * (self.force + s * self.intensity / 2) / self.shear
        return self.deflection + s * self.slope + bent - sheared


class ElasticCurve:
    """The beam under loads that balance, reactions included. It passes through the outer supports."""

    def __init__(self, beam: Beam, loading: Loading) -> None:
        self.beam = beam
        self._pieces = _integrate(beam, loading)
        self._starts = [piece.start for piece in self._pieces]
        self._origin = beam.supports[0]
        last = beam.supports[-1]
        self._offset = self._piece(self._origin).deflection_at(self._origin)
        if len(beam.supports) == 1:
            self._tilt = self._piece(last).slope_at(last)
        else:
            self._tilt = (self._piece(last).deflection_at(last) - self._offset) / (last - self._origin)

    @property
    def breaks(self) -> list[float]:
        """The positions where a section or a load changes, and both ends."""
        return [*self._starts, self.beam.ends[-1]]

    def moment(self, x: float, *, on_right: bool = False) -> float:
        """Just to the left of x, unless `on_right`. Sagging is positive."""
        tolerance = _SAME_POINT * self.beam.ends[-1]
        if on_right:
            return self._piece(x + tolerance).moment_at(x)
        return self._pieces[max(bisect_left(self._starts, x - tolerance) - 1, 0)].moment_at(x)

    def slope(self, x: float) -> float:
        """The rotation of the section, which is what a bearing or a hub sees."""
        return _difference(self._piece(x).slope_at(x), self._tilt)

    def deflection(self, x: float) -> float:
        return _difference(self._piece(x).deflection_at(x), self._offset + self._tilt * (x - self._origin))

    def _piece(self, x: float) -> _Piece:
        return self._pieces[max(bisect_right(self._starts, x) - 1, 0)]


def _difference(first: float, second: float) -> float:
    """Zero where only rounding is left."""
    return 0.0 if abs(first - second) <= 1e-11 * abs(first) else first - second


def _integrate(beam: Beam, loading: Loading) -> list[_Piece]:
    """Integrates the curvature from the left end, with no slope and no deflection there."""
    length = beam.ends[-1]
    forces: dict[float, float] = defaultdict(float)
    couples: dict[float, float] = defaultdict(float)
    intensities: dict[float, float] = defaultdict(float)

    def on_beam(x: float) -> float:
        return min(max(x, 0.0), length)

    for point in loading.points:
        forces[on_beam(point.x)] += point.force
        couples[on_beam(point.x)] += point.couple
    for line in loading.lines:
        intensities[on_beam(line.start)] += line.intensity
        intensities[on_beam(line.end)] -= line.intensity
    pieces = []
    intensity = force = moment = slope = deflection = 0.0
    for start, end in pairwise(sorted({0.0, *beam.ends, *forces, *intensities})):
        intensity += intensities[start]
        force += forces[start]
        moment -= couples[start]
        k = beam.segment_at(start)
        piece = _Piece(start, intensity, force, moment, slope, deflection, beam.bending[k], beam.shear[k])
        pieces.append(piece)
        force += intensity * (end - start)
        moment = piece.moment_at(end)
        slope = piece.slope_at(end)
        deflection = piece.deflection_at(end)
    return pieces


def released(beam: Beam, loading: Loading) -> ElasticCurve:
    """The beam on its outer supports alone, with the inner ones released."""
    first, last = beam.supports[0], beam.supports[-1]
    resultants = [PointLoad((start + end) / 2, intensity * (end - start)) for start, end, intensity in loading.lines]
    loads = [*loading.points, *resultants]
    force = sum(load.force for load in loads)
    moment = sum(load.force * (load.x - first) + load.couple for load in loads)
    if len(beam.supports) == 1:
        return ElasticCurve(beam, loading.plus([PointLoad(first, -force, -moment)]))
    last_reaction = -moment / (last - first)
    return ElasticCurve(beam, loading.plus([PointLoad(first, -force - last_reaction), PointLoad(last, last_reaction)]))


def under_unit_force(beam: Beam, x: float) -> ElasticCurve:
    return released(beam, Loading((PointLoad(x, 1.0),)))


def closing_forces(flexibilities: Sequence[Sequence[float]], gaps: Sequence[float]) -> list[float]:
    """The forces that bring the released supports back into line."""
    import numpy as np

    return [-float(force) for force in np.linalg.solve(np.array(flexibilities), np.array(gaps))]


def inner_reactions(beam: Beam, loading: Loading) -> list[float]:
    if not beam.inner:
        return []
    free = released(beam, loading)
    units = [under_unit_force(beam, x) for x in beam.inner]
    flexibilities = [[unit.deflection(x) for x in beam.inner] for unit in units]
    return closing_forces(flexibilities, [free.deflection(x) for x in beam.inner])


def supported(beam: Beam, loading: Loading) -> ElasticCurve:
    """The elastic line of the beam on all its supports."""
    return released(beam, loading.plus(map(PointLoad, beam.inner, inner_reactions(beam, loading))))


def highest_point(height: Callable[[float], float], start: float, end: float, samples: int = 16) -> float:
    """Where `height` is greatest: the best sample, refined by golden sections. A narrower peak may be missed."""
    step = (end - start) / samples
    best = max((start + step * index for index in range(samples + 1)), key=height)
    low, high = max(best - step, start), min(best + step, end)
    while high - low > 1e-5 * step:
        reach = _GOLDEN * (high - low)
        if height(high - reach) < height(low + reach):
            low = high - reach
        else:
            high = low + reach
    return max(best, (low + high) / 2, key=height)
