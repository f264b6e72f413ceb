"""A plot as plain data, in the units and the words that it will show. Sizes on the page are in points."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import isfinite
from typing import Literal

INK = "#1a1a1a"
ACCENT = "#1f4e79"
FAIL = "#a32020"
PASS = "#1e6b3a"
GREY = "#777777"
PALE = "#edf2f7"
TINT = "#d0deeb"
WHITE = "#ffffff"

SOLID = ()
DASHED = (4, 2)
DOTTED = (1, 1.6)
DASH_DOT = (6, 1.8, 1, 1.8)
LONG_DASH = (9, 2.5)
DASH_DOT_DOT = (5, 1.6, 1, 1.6, 1, 1.6)
DASHES = (SOLID, DASHED, DOTTED, DASH_DOT, LONG_DASH, DASH_DOT_DOT)
MARKERS = "osD^vPXph*"

Point = tuple[float, float]


@dataclass(frozen=True)
class Curve:
    """A point that is not a number leaves a gap. With no points it is only an entry of the legend."""

    points: Sequence[Point]
    label: str = ""
    colour: str = INK
    width: float = 1.0  # with none, only the markers show
    dashes: tuple[float, ...] = SOLID
    marker: str = ""  # one of MARKERS, or of <>_|
    size: float = 5.0
    hollow: bool = False


@dataclass(frozen=True)
class Area:
    points: Sequence[Point]
    label: str = ""
    colour: str = PALE
    edge: str = "none"


@dataclass(frozen=True)
class Note:
    at: Point
    text: str
    towards: tuple[int, int] = (1, 1)  # the side of the point on which it stands: −1, 0 or 1 each way
    on_white: bool = False  # on a white background, where lines may run under it


@dataclass(frozen=True)
class Bands:
    """A field on a mesh of triangles, in bands of colour, with its scale."""

    points: Sequence[Point]
    triangles: Sequence[Sequence[int]]
    values: Sequence[float]
    levels: Sequence[float]
    label: str


Mark = Curve | Area | Note | Bands


@dataclass(frozen=True)
class Axis:
    label: str
    low: float
    high: float
    scale: Literal["linear", "log", "whole"] = "linear"
    ticks: Sequence[tuple[float, str]] | None = None  # in place of round numbers


@dataclass(frozen=True)
class Panel:
    x: Axis
    y: Axis
    marks: Sequence[Mark]  # in the order of the legend
    title: str = ""
    share: float = 1.0  # of the width
    to_scale: bool = False  # a drawing: it keeps its proportions and has no grid


@dataclass(frozen=True)
class Chart:
    """Panels side by side, and one legend to their right."""

    panels: Sequence[Panel]
    decimal: str
    height: float = 75.0  # mm
    width: float = 160.0


def dots(
    points: Sequence[Point], label: str, colour: str, marker: str = "o", size: float = 5.5, *, hollow: bool = False
) -> Curve:
    return Curve(points, label, colour, 0, SOLID, marker, size, hollow)


def span(values: Iterable[float], margin: float = 0.06) -> Point:
    """Limits that hold the finite values, with some room."""
    finite = [value for value in values if isfinite(value)] or [0.0, 1.0]
    low, high = min(finite), max(finite)
    size = max(abs(low), abs(high))
    room = margin * (high - low)
    if high - low <= 1e-9 * size:  # all are alike
        room = 0.1 * size or 1.0
    return low - room, high + room
