"""The part of the bar's longitudinal section that symmetry leaves to model."""

from dataclasses import dataclass
from enum import Enum, auto
from math import acos, pi, sin
from typing import Self

import numpy as np

from reportgen.fem.arrays import Mask, Points, Reals
from reportgen.fem.notch import NotchGeometry

# Of each plain section, in its own diameters. A tube's wall stops bending within a few √(R t), which is less.
PLAIN_LENGTH = 2.0
# A narrower bore moves Kt by about 0.01 %, and its hoop strain u/y would magnify every error in u.
LEAST_BORE = 0.01
# A shorter flank, in notch radii, would make slivers. The arc runs on instead, through unstressed material.
LEAST_FLANK = 1e-3


class Boundary(Enum):
    """What happens on a stretch of the outline."""

    NOTCHED = auto()  # the free surface that has the arc
    OPPOSITE = auto()  # the free surface that faces it: the bore, or the edge of a strip with a hole
    AXIS = auto()
    HELD = auto()
    LOADED = auto()


@dataclass(frozen=True)
class Line:
    role: Boundary
    start: complex
    end: complex

    @property
    def length(self) -> float:
        return abs(self.end - self.start)

    def at(self, fraction: Reals) -> Points:
        return np.asarray(self.start + fraction * (self.end - self.start))

    def nearest(self, points: Points) -> Reals:
        """The fraction of the way along at which each point is closest."""
        return np.asarray(np.clip(((points - self.start) / (self.end - self.start)).real, 0, 1))


@dataclass(frozen=True)
class Arc:
    """The notch. It is concave, so an anticlockwise outline runs clockwise along it."""

    centre: complex
    start: complex
    sweep: float
    role = Boundary.NOTCHED

    @property
    def length(self) -> float:
        return abs(self.start - self.centre) * self.sweep

    def at(self, fraction: Reals) -> Points:
        return np.asarray(self.centre + (self.start - self.centre) * np.exp(-1j * self.sweep * fraction))

    def nearest(self, points: Points) -> Reals:
        """The fraction of the way along at which each point is closest."""
        middle = (self.start - self.centre) * np.exp(-0.5j * self.sweep)
        return np.asarray(np.clip(0.5 - np.angle((points - self.centre) / middle) / self.sweep, 0, 1))


@dataclass(frozen=True)
class Profile:
    """An anticlockwise outline, with the root of the notch at z = 0 and the section widening towards +z."""

    sides: tuple[Line | Arc, ...]
    arc: Arc
    root: complex
    radius: float
    net: tuple[float, float]  # the least and greatest y of the net section
    gross: tuple[float, float]  # and of the large one
    ends: tuple[float, float]  # the least and greatest z

    @classmethod
    def of(cls, notch: NotchGeometry) -> Self:
        return cls._with_hole(notch.radius) if notch.kind == "hole" else cls._stepped(notch)

    @classmethod
    def _with_hole(cls, radius: float) -> Self:
        edge = radius + 0.5
        end = radius + PLAIN_LENGTH * 2 * edge
        arc = Arc(0, 1j * radius, pi / 2)
        sides = (
            arc,
            Line(Boundary.AXIS, radius, end),
            Line(Boundary.LOADED, end, complex(end, edge)),
            Line(Boundary.OPPOSITE, complex(end, edge), 1j * edge),
            Line(Boundary.HELD, 1j * edge, arc.start),
        )
        return cls(sides, arc, arc.start, radius, (radius, edge), (0, edge), (0, end))

    @classmethod
    def _stepped(cls, notch: NotchGeometry) -> Self:
        radius = notch.radius
        top = notch.outer / 2
        root = 0.5j
        bottom = notch.bore / 2 if notch.bore >= LEAST_BORE else 0.0
        step = top - 0.5
        has_flank = step > radius * (1 + LEAST_FLANK)
        sweep = pi / 2 if has_flank else acos(1 - step / radius)
        corner = complex(radius * sin(sweep), top)
        arc = Arc(root + 1j * radius, complex(radius, 0.5 + radius) if has_flank else corner, sweep)
        is_shoulder = notch.kind == "shoulder"
        left = -PLAIN_LENGTH if is_shoulder else 0.0
        right = corner.real + PLAIN_LENGTH * notch.outer
        sides: list[Line | Arc] = [
            Line(Boundary.OPPOSITE if bottom else Boundary.AXIS, complex(left, bottom), complex(right, bottom)),
            Line(Boundary.HELD if is_shoulder else Boundary.LOADED, complex(right, bottom), complex(right, top)),
            Line(Boundary.NOTCHED, complex(right, top), corner),
        ]
        if has_flank:
            sides.append(Line(Boundary.NOTCHED, corner, arc.start))
        sides.append(arc)
        if is_shoulder:
            sides.append(Line(Boundary.NOTCHED, root, left + root))
        sides.append(Line(Boundary.LOADED if is_shoulder else Boundary.HELD, left + root, complex(left, bottom)))
        return cls(tuple(sides), arc, root, radius, (bottom, 0.5), (bottom, top), (left, right))

    def span(self, z: Reals) -> tuple[Reals, Reals]:
        """The least and greatest y of the material at each z."""
        along = np.maximum(z, 0) / self.radius
        rise = np.where(along < 1, self.radius * (1 - np.sqrt(np.maximum(1 - along**2, 0))), np.inf)
        return np.maximum(self.net[0] - rise, self.gross[0]), np.minimum(self.net[1] + rise, self.gross[1])

    def covers(self, points: Points, reach: float = 0.0) -> Mask:
        """Whether there is material in the square that extends by `reach` to each side of a point."""
        z, y = points.real, points.imag
        bottom, top = self.span(z + reach)
        return (z + reach > self.ends[0]) & (z - reach < self.ends[1]) & (y + reach > bottom) & (y - reach < top)
