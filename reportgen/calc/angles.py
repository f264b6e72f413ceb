"""Whether a value counts turns or radians. Both are pure numbers, so its dimension cannot tell."""

from __future__ import annotations

from dataclasses import dataclass

from reportgen.calc.units import Unit

_TURNS = frozenset({"turn", "cycle", "hertz", "kilohertz"})
_RADIANS = frozenset({"radian", "milliradian", "microradian", "degree", "arcminute", "arcsecond"})


@dataclass(frozen=True, slots=True)
class AngleCount:
    """The powers of turns and of radians in a value: rpm is one of turns, N·m/rad minus one of radians."""

    turns: float = 0  # cycles too
    radians: float = 0
    unstated: float = 0  # of a rate such as v / r, whose formula does not say what it counts
    likely_radians: bool = False  # the unstated rate is a root such as sqrt(k / m), or a power over a torque
    revolutions: bool = False  # the turns were written as rev or rpm, not as cycles

    @property
    def is_stated(self) -> bool:
        return bool(self.turns or self.radians)

    def __mul__(self, other: AngleCount) -> AngleCount:
        return AngleCount(
            self.turns + other.turns,
            self.radians + other.radians,
            self.unstated + other.unstated,
            self.likely_radians or other.likely_radians,
            self.revolutions or other.revolutions,
        )

    def __pow__(self, power: float) -> AngleCount:
        turns, radians, unstated = (round(each * power, 9) for each in (self.turns, self.radians, self.unstated))
        return AngleCount(turns, radians, unstated, self.likely_radians, self.revolutions)


NO_ANGLE = AngleCount()
RADIANS = AngleCount(radians=1)


def angle_count(unit: Unit | None) -> AngleCount:
    if unit is None:
        return NO_ANGLE
    return AngleCount(
        turns=sum(power for name, power in unit.atoms if name in _TURNS),
        radians=sum(power for name, power in unit.atoms if name in _RADIANS),
        revolutions=any(name == "turn" for name, _ in unit.atoms),
    )


def typed_angle_count(unit: Unit) -> AngleCount:
    """1/min is how nameplates write rpm."""
    return AngleCount(turns=1) if unit.atoms == (("minute", -1),) else angle_count(unit)
