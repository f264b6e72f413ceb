"""A section's sizes on the sheet: true to scale, but for what would be too small or too long to draw."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from math import isclose

from reportgen.document.sketching.drafting import reach

_HALF_HEIGHT = 46.0
_LONGEST_FILLET = 62.0
_THINNEST = 2.5
_TOOTH_HEIGHT = 6.0


@dataclass(frozen=True)
class Proportions:
    half: float  # of d or w
    outer: float  # half of D
    radius: float
    bore: float  # half of di
    hole: float  # half of dh
    thickness: float
    to_scale: bool

    @property
    def step(self) -> float:
        return self.outer - self.half

    @property
    def tooth_tip(self) -> float:
        """The radius at the tips of a spline, whose outer diameter the case need not state."""
        return self.outer if self.step else self.half + _TOOTH_HEIGHT

    @property
    def key_depth(self) -> float:
        """That of a usual parallel key, unless it would go through the wall."""
        return min(0.28 * self.half, (self.half - self.bore) * 0.7)


def proportions(sizes: Mapping[str, float], notch: str | None) -> Proportions:
    size = sizes.get("d") or sizes["w"]
    half = size / 2
    stepped = notch in ("shoulder", "groove")
    step = sizes["D"] / 2 - half if "D" in sizes else 0.0
    radius = sizes["r"] if stepped else 0.0
    hole = sizes.get("dh", 0.0) / 2
    bore = sizes.get("di", 0.0) / 2
    thickness = sizes.get("t", 0.0)
    scale = _HALF_HEIGHT / max(half + step, thickness / 2, reach(radius, step) * _HALF_HEIGHT / _LONGEST_FILLET)
    true = [length * scale for length in (half, step, radius, bore, hole, thickness)]

    half, step, radius, bore, hole, thickness = (length and max(length, _THINNEST) for length in true)
    half = max(half, 8.0)
    step = min(step, _HALF_HEIGHT + _THINNEST - half)
    if stepped:
        radius = min(max(true[2], 1.0), (_LONGEST_FILLET**2 + step**2) / (2 * step))
    bore = min(bore, half - _THINNEST)
    hole = min(hole, half - _THINNEST)
    drawn = (half, step, radius, bore, hole, thickness)
    to_scale = all(isclose(*pair, rel_tol=0.02) for pair in zip(true, drawn, strict=True))
    return Proportions(half, half + step, radius, bore, hole, thickness, to_scale)
