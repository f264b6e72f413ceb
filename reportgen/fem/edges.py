"""Interpolation along three-node edges, for a coordinate from −1 at the start to 1 at the end."""

import numpy as np

from reportgen.fem.arrays import Reals


def shapes(at: Reals) -> Reals:
    return np.array([at * (at - 1) / 2, 1 - at**2, at * (at + 1) / 2])


def slopes(at: Reals) -> Reals:
    return np.array([at - 0.5, -2 * at, at + 0.5])
