"""Transverse shear. It peaks on the neutral axis, where the bending stress is zero, so it governs only short spans."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import dist, hypot, pi, sqrt
from typing import Literal

from reportgen.calc.scope import Scope
from reportgen.calc.step import FINITE, POSITIVE
from reportgen.calc.units import FORCE, NUMBER
from reportgen.disciplines.fatigue.glossary import declare
from reportgen.disciplines.fatigue.sources import MECHANICS
from reportgen.disciplines.shaft.diagrams import bending_moments, shear_forces, total
from reportgen.disciplines.shaft.layout import MAX, MIN, Action, ShaftLayout, Side, Values, diameter_and_bore
from reportgen.disciplines.shaft.statics import define_shear_forces
from reportgen.messages import Message

# Where a load stands on a support, the whole force passes through the shaft between the two.
Cut = Literal["left", "right", "load first", "support first"]

declare("load", FORCE, {"V_y": "V|y", "V_z": "V|z", "V_y_min": "V|y,{min}", "V_z_min": "V|z,{min}"}, bound=FINITE)
declare("load", FORCE, {"V_a": "V|a", "V_m": "V|m"}, bound=FINITE)
declare("section", NUMBER, {"shear_peak": "k|V"}, bound=POSITIVE)


@dataclass(frozen=True)
class _Stress:
    """Nominal von Mises stresses."""

    amplitude: float
    peak: float

    def covers(self, other: _Stress) -> bool:
        return self.amplitude >= other.amplitude * (1 - 1e-9) and self.peak >= other.peak * (1 - 1e-9)


def _cuts(layout: ShaftLayout, x: float) -> dict[Cut, list[Action]]:
    """What acts to the left of each cut at x."""
    before, here, _ = layout.divide(x)
    supports = [action for action in here if action in layout.supports]
    loads = [action for action in here if action not in supports]
    cuts: dict[Cut, list[Action]] = {"left": before}
    if here:
        cuts["right"] = before + here
    if supports and loads:
        cuts |= {"load first": before + loads, "support first": before + supports}
    return cuts


class ShearSurvey:
    """Compares the neutral axis with the outer fibre at every point, from plain numbers, which is quick."""

    def __init__(self, layout: ShaftLayout, points: Sequence[tuple[float, int]]) -> None:
        """Each point is a position and the number of its segment."""
        self._layout = layout
        self._points = [(x, k, _cuts(layout, x)) for x, k in points]
        self.ids = list(dict.fromkeys([*layout.component_ids, *layout.size_ids(k for _, k in points)]))

    def greatest(self, values: Sequence[float]) -> float:
        known = dict(zip(self.ids, values, strict=True))
        return max(self._shear(known, k, left)[1] for _, k, cuts in self._points for left in cuts.values())

    def governing(self, values: Sequence[float]) -> dict[int, Cut]:
        """The points, by index, whose neutral axis is more stressed than every outer fibre, with the worst cut."""
        known = dict(zip(self.ids, values, strict=True))
        outer: list[_Stress] = []
        neutral: list[tuple[int, Cut, _Stress]] = []
        for index, (x, k, cuts) in enumerate(self._points):
            for cut, left in cuts.items():
                fibre, axis = self._stresses(known, x, k, left)
                neutral.append((index, cut, axis))
                if cut in ("left", "right"):
                    outer.append(fibre)
        found: dict[int, Cut] = {}
        for index, cut, axis in sorted(neutral, key=lambda each: (-each[2].amplitude, -each[2].peak)):
            if index not in found and not any(other.covers(axis) for other in outer):
                found[index] = cut
                outer.append(axis)
        return found

    def _swing(self, high: Sequence[float], low: Sequence[float]) -> tuple[float, float]:
        """The amplitude and the peak of a transverse force or moment, from its two states."""
        peak = max(hypot(*high), hypot(*low))
        amplitude = peak if self._layout.rotating else dist(high, low) / 2
        return amplitude, peak

    def _shear(self, known: Values, k: int, left: Sequence[Action]) -> tuple[float, float]:
        d, di = diameter_and_bore(known, k)
        per_force = 4 / 3 * (1 + d * di / (d**2 + di**2)) / (pi * (d**2 - di**2) / 4)
        amplitude, peak = self._swing(shear_forces(known, left, MAX), shear_forces(known, left, MIN))
        return amplitude * per_force, peak * per_force

    def _stresses(self, known: Values, x: float, k: int, left: Sequence[Action]) -> tuple[_Stress, _Stress]:
        """The stresses at the outer fibre, and on the neutral axis."""
        d, di = diameter_and_bore(known, k)
        modulus = pi * (d**4 - di**4) / (32 * d)
        moments = self._swing(bending_moments(known, left, x, MAX), bending_moments(known, left, x, MIN))
        torques = _scalar_swing(known, left, "torque")
        thrusts = _scalar_swing(known, left, "axial")
        shears = self._shear(known, k, left)
        fibre, axis = [], []  # the amplitude of each, and then its peak
        for moment, torque, thrust, shear in zip(moments, torques, thrusts, shears, strict=True):
            torsion = torque / (2 * modulus)
            direct = thrust / (pi * (d**2 - di**2) / 4)
            fibre.append(hypot(moment / modulus + direct, sqrt(3) * torsion))
            axis.append(hypot(direct, sqrt(3) * (torsion + shear)))
        return _Stress(*fibre), _Stress(*axis)


def _scalar_swing(known: Values, left: Sequence[Action], component: str) -> tuple[float, float]:
    """The amplitude and the peak of a torque or a thrust, which turning the shaft does not change."""
    high, low = (total(known, left, component, state) for state in (MAX, MIN))
    return abs(high - low) / 2, max(abs(high), abs(low))


def side_of(cut: Cut) -> Side:
    """The side whose torque and thrust go with the cut."""
    return "right" if cut in ("right", "load first") else "left"


def define_neutral_axis(layout: ShaftLayout, scope: Scope, x: float, cut: Cut) -> None:
    """The shear stresses there, from the section's properties and its torque."""
    note = Message("note.from_the_left" if cut in ("left", "right") else "note.at_one_point")
    define_shear_forces(layout, scope, _cuts(layout, x)[cut], note)
    peak = "4 / 3 * (1 + d * di / (d^2 + di^2))" if scope.find("di") else "4 / 3"
    scope.formula("shear_peak", peak, source=MECHANICS)
    for name, torque in (("a", "T_a"), ("m", "abs(T_m)")):
        stress = f"shear_peak * V_{name} / A + {torque} * d / (2 * J)"
        scope.formula(f"tau_{name}", stress, source=MECHANICS, note=Message("note.neutral_axis"))
