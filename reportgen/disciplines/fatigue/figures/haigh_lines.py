"""The lines of a Haigh diagram, traced from the formulas that give the safety factors. Points are (mean, amplitude)."""

from __future__ import annotations

from dataclasses import dataclass
from math import cos, inf, isclose, pi, sin

from reportgen.calc.expression import built_in
from reportgen.disciplines.fatigue.criteria import CRITERIA
from reportgen.disciplines.fatigue.first_cycle import static_factor
from reportgen.disciplines.fatigue.section_setup import Level, Part
from reportgen.document.charts.chart import Point
from reportgen.document.charts.labels import value

_RAYS = 90


@dataclass(frozen=True)
class Limits:
    part: Part

    @property
    def fatigue_name(self) -> str:
        """Miner's sum judges a spectrum's finite life, so its cycles are only held against the endurance limit."""
        return "Se" if self.part.is_spectrum else self.part.limit

    @property
    def static_name(self) -> str:
        return "Sy" if self.part.setup.has_yield else "Sut"

    def strength(self, name: str) -> float:
        return value(self.part.judged(), name)

    def line(self, criterion: str, left: float = 0.0) -> list[Point]:
        """The line where the criterion's factor is 1. A compressive mean, down to `left`, earns no credit."""
        fatigue = self.strength(self.fatigue_name)
        static = self.strength("Sut")
        formula = built_in(CRITERIA[criterion].factor.format(S=self.fatigue_name))
        known = {name: self.strength(name) for name in formula.names if name not in ("sigma_a", "sigma_m")}
        points = [(left, fatigue)] if left < 0 else []
        for ray in range(_RAYS + 1):
            angle = min(ray / _RAYS, 1 - 1e-9) * pi / 2  # one criterion never meets the axis
            known |= {"sigma_m": static * sin(angle), "sigma_a": fatigue * cos(angle)}
            factor = formula.function([known[name] for name in formula.names])
            points.append((factor * known["sigma_m"], factor * known["sigma_a"]))
        return points

    def static_line(self) -> list[Point]:
        strength = self.strength(self.static_name)
        return [(-strength, 0.0), (0.0, strength), (strength, 0.0)]

    def region(self, criterion: str, left: float, factor: float, static: float | None) -> list[Point]:
        """The polygon in which the fatigue factor is at least `factor`, and the static one at least `static`."""
        edge = [(mean / factor, amplitude / factor) for mean, amplitude in self.line(criterion, left * factor)]
        polygon = [(edge[0][0], 0.0), *edge, (edge[-1][0], 0.0)]
        if static:
            for side in (1, -1):
                polygon = _cut(polygon, side, self.strength(self.static_name) / static)
        return polygon

    def point(self, level: Level, suffix: str = "") -> Point:
        return value(level.scope, f"sigma_m{suffix}"), value(level.scope, f"sigma_a{suffix}")

    def static_point(self, level: Level) -> Point | None:
        """The point of the first-cycle check, if that is not the operating point."""
        if level.between or not level.is_loaded:
            return None
        mean, amplitude = self.point(level)
        other = self.point(level, "_yield")
        return None if isclose(abs(mean), other[0]) and isclose(amplitude, other[1]) else other

    @property
    def is_static_apart(self) -> bool:
        """Whether the first-cycle check cannot be read from the operating points."""
        return any(self.static_point(level) or not self.explains_static_factor(level) for level in self.part.levels)

    def explains_static_factor(self, level: Level) -> bool:
        """False where the factor is given, or is that of the net section, which the diagram does not show."""
        if level.between or not level.is_loaded:
            return True
        peak = sum(self.point(level, "_yield"))
        drawn = self.strength(self.static_name) / peak if peak else inf
        return isclose(drawn, value(level.scope, static_factor(self.part)))


def _cut(polygon: list[Point], side: int, strength: float) -> list[Point]:
    """The part where amplitude + side × mean stays within the strength."""
    kept = []
    for start, end in zip(polygon, [*polygon[1:], polygon[0]], strict=True):
        before, after = (strength - amplitude - side * mean for mean, amplitude in (start, end))
        if before >= 0:
            kept.append(start)
        if before * after < 0:
            share = before / (before - after)
            kept.append((start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])))
    return kept
