"""What the solver is asked, and what it refuses."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import isclose
from types import MappingProxyType
from typing import Literal

Shape = Literal["round", "flat"]
Kind = Literal["shoulder", "groove", "hole"]
Load = Literal["axial", "bending", "torsion"]
Reason = Literal["unsupported", "range", "unsettled"]

#: The least and greatest value of each ratio of a `NotchGeometry`, both included.
LIMITS: Mapping[str, tuple[float, float]] = MappingProxyType(
    {"outer": (1.0005, 50.0), "radius": (1e-4, 100.0), "bore": (0.0, 0.98)}
)

_LOADS = {
    ("round", "shoulder"): ("axial", "bending", "torsion"),
    ("round", "groove"): ("axial", "bending", "torsion"),
    ("flat", "shoulder"): ("axial", "bending"),
    ("flat", "groove"): ("axial", "bending"),
    ("flat", "hole"): ("axial",),
}


@dataclass(frozen=True)
class NotchGeometry:
    """A notched bar in units of its net diameter or width d, and the load on it.

    A flat groove is two opposite U-notches, and flat bending is edgewise. For a hole in a strip of
    width w, D = w, d = w − hole and r = hole/2. The nominal stress is that of the net section, less the bore.
    """

    shape: Shape
    kind: Kind
    load: Load
    outer: float  # D/d
    radius: float  # r/d
    bore: float = 0.0  # di/d, through the whole bar


class Unsolvable(Exception):
    """The solver has no Kt that it can vouch for."""

    def __init__(self, reason: Reason, detail: str = "") -> None:
        super().__init__(reason, detail)
        self.reason = reason
        self.detail = detail

    def __str__(self) -> str:
        return self.detail or self.reason


def supports(shape: str, kind: str, load: str) -> bool:
    """Whether the combination reduces to a two-dimensional problem that the solver knows."""
    return load in _LOADS.get((shape, kind), ())


def validated(notch: NotchGeometry) -> NotchGeometry:
    """The notch with its ratios rounded, so that a change of units does not make it another geometry."""
    if not supports(notch.shape, notch.kind, notch.load):
        raise Unsolvable("unsupported", f"no model of a {notch.shape} bar with a {notch.kind} under {notch.load} load")
    if notch.shape == "flat" and notch.bore != 0:
        raise Unsolvable("unsupported", "a flat bar has no bore")
    notch = replace(notch, outer=_rounded(notch.outer), radius=_rounded(notch.radius), bore=_rounded(notch.bore))
    for name, (least, greatest) in LIMITS.items():
        ratio = getattr(notch, name)
        if not least <= ratio <= greatest:
            raise Unsolvable("range", f"{name} = {ratio} is outside {least:g} to {greatest:g}")
    if notch.kind == "hole" and not isclose(notch.outer, 1 + 2 * notch.radius, rel_tol=1e-5):
        raise Unsolvable("range", "a hole needs D = d + 2 r")
    return notch


def _rounded(ratio: float) -> float:
    return float(f"{ratio:.7g}")
