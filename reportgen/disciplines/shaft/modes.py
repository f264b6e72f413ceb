"""The first mode in bending of a beam with masses, from plain numbers in mm, N and s."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, sqrt
from typing import TYPE_CHECKING

from reportgen.disciplines.shaft.beam import Beam, LineLoad

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

GRAVITY = 9806.65  # mm/s²
_PIECES = 6  # at least, in the whole length
_PIECES_IN_SPAN = 2
_GAUSS = 1 / (2 * sqrt(3))  # of a piece, from its middle: two lumps here have its mass and its moment of inertia


@dataclass(frozen=True)
class Lump:
    x: float
    mass: float
    shape: float  # of the mode, whose greatest is 1
    mode_sag: float  # under every weight times the shape there
    own_sag: float  # under its own weight alone
    signed_sag: float  # under every weight, reversed where the shape is negative


@dataclass(frozen=True)
class Mode:
    """Each sag gives a frequency, as ω² = g / sag."""

    lumps: tuple[Lump, ...]

    @property
    def mode_sag(self) -> float:
        """The eigenvalue."""
        return max(lump.mode_sag for lump in self.lumps)

    @property
    def dunkerley_sag(self) -> float:
        return sum(lump.own_sag for lump in self.lumps)

    @property
    def rayleigh_sag(self) -> float:
        work = sum(lump.mass * _sign(lump.shape) * lump.signed_sag for lump in self.lumps)
        return sum(lump.mass * lump.signed_sag**2 for lump in self.lumps) / work


def _sign(shape: float) -> float:
    return -1.0 if shape < 0 else 1.0


def first_mode(beam: Beam, spread: Sequence[LineLoad], discs: Sequence[tuple[float, float]]) -> Mode:
    """`spread` holds masses over lengths, and `discs` a position and a mass each."""
    import numpy as np

    lumps = sorted([*_lumped(beam, spread), *discs])
    places, masses = (np.array(column) for column in zip(*lumps, strict=True))
    with np.errstate(all="raise", under="ignore"):
        flexibility = _flexibility_matrix(beam, places)
        roots = np.sqrt(masses)
        _, vectors = np.linalg.eigh(roots[:, None] * flexibility * roots)
        shape = flexibility @ (roots * vectors[:, -1])
        # Of two equal peaks, the left one is positive, whatever the rounding.
        shape /= shape[np.argmax(np.abs(shape) >= (1 - 1e-9) * np.abs(shape).max())]
        shape[np.abs(shape) < 1e-9] = 0.0
        weights = GRAVITY * masses
        mode_sags = flexibility @ (weights * shape)
        own_sags = np.diag(flexibility) * weights
        signed_sags = flexibility @ (weights * np.array([_sign(each) for each in shape]))
    rows = zip(places, masses, shape, mode_sags, own_sags, signed_sags, strict=True)
    return Mode(tuple(Lump(*map(float, row)) for row in rows))


def _lumped(beam: Beam, spread: Sequence[LineLoad]) -> list[tuple[float, float]]:
    length = beam.ends[-1]

    def density(x: float) -> float:
        return sum(line.intensity for line in spread if line.start <= x < line.end)

    tolerance = 1e-7 * length
    edges = {x for line in spread for x in (line.start, line.end)}
    changes = [x for x in edges if density(x - tolerance) != density(x + tolerance)]
    spans = sorted({0.0, *beam.supports, length})
    lumps = []
    for start, end in pairwise(sorted({*spans, *changes})):
        if end - start <= tolerance:
            continue
        middle = (start + end) / 2
        span = next((right - left for left, right in pairwise(spans) if left <= middle <= right), length)
        count = ceil((end - start) / min(length / _PIECES, span / _PIECES_IN_SPAN) - 1e-9)
        piece = (end - start) / count
        for index in range(count):
            for offset in (-_GAUSS, _GAUSS):
                lumps.append((start + (index + 0.5 + offset) * piece, density(middle) * piece / 2))
    return lumps


def _flexibility_matrix(beam: Beam, places: NDArray[np.float64]) -> NDArray[np.float64]:
    """The deflection at each place under a unit force at each, by the unit-load method."""
    import numpy as np

    loaded = np.concatenate([places, beam.inner])
    cuts = np.unique(np.concatenate([[0.0], beam.ends, beam.supports, loaded]))
    starts, ends = cuts[:-1, None], cuts[1:, None]
    first, last = beam.supports[0], beam.supports[-1]
    # In each interval and for each unit force, the moment is shear · x + constant.
    shear = (loaded <= starts).astype(float)
    constant = -shear * loaded
    if len(beam.supports) == 1:
        shear -= first <= starts
        constant += (first <= starts) * loaded
    else:
        far = (first - loaded) / (last - first)
        for x, reaction in ((first, -1 - far), (last, far)):
            shear += (x <= starts) * reaction
            constant -= (x <= starts) * reaction * x
    left, right = shear * starts + constant, shear * ends + constant
    segments = [beam.segment_at(x) for x in cuts[:-1]]
    bending = (ends - starts) / (6 * np.array(beam.bending)[segments, None])
    shearing = (ends - starts) / np.array(beam.shear)[segments, None]
    whole = left.T @ (bending * (2 * left + right)) + right.T @ (bending * (left + 2 * right))
    whole += shear.T @ (shearing * shear)
    count = len(places)
    matrix: NDArray[np.float64] = whole[:count, :count]
    if beam.inner:
        matrix = matrix - whole[:count, count:] @ np.linalg.solve(whole[count:, count:], whole[count:, :count])
    return matrix
