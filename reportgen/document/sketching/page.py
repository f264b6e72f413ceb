"""A sheet to draw on, in quarters of a millimetre with y pointing down.

WeasyPrint's time grows with the number of elements, so all the strokes of one style make one path.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from math import ceil, cos, floor, radians, sin
from typing import NamedTuple

from reportgen.document.sketching.measured_text import Label
from reportgen.document.typeset.metrics import FAMILY

Point = tuple[float, float]

WIDTH = 640
TALLEST = 760
INK = "#1a1a1a"
ACCENT = "#1f4e79"
FAIL = "#a32020"
GREY = "#555555"
_PER_MM = 4
_MARGIN = 4
_CHAIN = 'stroke-dasharray="12 2.5 2 2.5"'
# In the order of painting.
_STYLES = {
    "body": 'fill="#f3f3f3" fill-rule="evenodd"',
    "area": 'fill="#dde6ef"',
    "guide": 'stroke="#b5b5b5" stroke-width="0.5" stroke-dasharray="2 2"',
    "hatch": f'stroke="{GREY}" stroke-width="0.5"',
    "centre": f'stroke="{GREY}" stroke-width="0.5" {_CHAIN}',
    "backing": 'fill="#fff"',
    "hidden": f'stroke="{INK}" stroke-width="0.7" stroke-dasharray="4 2.5"',
    "thin": f'stroke="{INK}" stroke-width="0.55"',
    "outline": f'stroke="{INK}" stroke-width="1.4"',
    "ink": f'fill="{INK}"',
    "cut": f'stroke="{ACCENT}" stroke-width="0.7" {_CHAIN}',
    "failing": f'stroke="{FAIL}" stroke-width="2"',
    "governing": f'stroke="{ACCENT}" stroke-width="2"',
    "blank": 'fill="#fff"',
    "load": f'stroke="{ACCENT}" stroke-width="1.3"',
    "second": f'stroke="{INK}" stroke-width="1" stroke-dasharray="5 2.5"',
    "accent": f'fill="{ACCENT}"',
}


class Bounds(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def meets(self, other: Bounds) -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )


def arc(centre: Point, radius: float, start: float, end: float, squash: float = 1.0) -> list[Point]:
    """The points of an arc.

    Angles are in degrees, anticlockwise from the right as seen. `squash` narrows it to an ellipse.
    """
    steps = max(6, ceil(abs(end - start) / (6 if radius > 12 else 15)))
    angles = (radians(start + (end - start) * step / steps) for step in range(steps + 1))
    return [(centre[0] + squash * radius * cos(angle), centre[1] - radius * sin(angle)) for angle in angles]


def rectangle(left: float, top: float, right: float, bottom: float) -> list[Point]:
    return [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]


def mirrored(points: Iterable[Point]) -> list[Point]:
    """Across the centre line, which is at y = 0."""
    return [(x, -y) for x, y in points]


def _number(value: float) -> str:
    return f"{round(value, 1) + 0.0:g}"


class SketchPage:
    """It is as tall as what is drawn on it."""

    def __init__(self) -> None:
        self.top = self.bottom = 0.0
        self._left = self._right = WIDTH / 2
        self._paths: dict[str, list[str]] = {style: [] for style in _STYLES}
        self._texts: list[str] = []
        self._taken: list[Bounds] = []

    def draw(self, style: str, *lines: Sequence[Point]) -> None:
        for line in lines:
            self._paths[style].append("M" + "L".join(f"{_number(x)} {_number(y)}" for x, y in line))
            xs, ys = zip(*line, strict=True)
            self._include(Bounds(min(xs), min(ys), max(xs), max(ys)))

    def reserve(self, box: Bounds) -> None:
        self._taken.append(box)
        self._include(box)

    def is_free(self, box: Bounds) -> bool:
        return box.left >= 0 and box.right <= WIDTH and not any(box.meets(other) for other in self._taken)

    def write(self, label: Label, x: float, y: float, align: float = 0.5, colour: str = INK) -> None:
        """`y` is the middle of the line. `align` is the share of the label that lies to the left of `x`."""
        self.reserve(room(label, x, y, align))
        self._texts += _texts(label, x - align * label.width, y, colour)

    def write_upwards(self, label: Label, x: float, top: float, colour: str = INK) -> None:
        self.reserve(Bounds(x - label.size / 2, top, x + label.size / 2, top + label.width))
        turn = f' transform="translate({_number(x)} {_number(top + label.width)}) rotate(-90)"'
        self._texts += _texts(label, 0, 0, colour, turn)

    def svg(self, *, cropped: bool = False) -> str:
        """`cropped` leaves out the empty margins, for a narrow column."""
        top = floor(self.top) - _MARGIN
        height = ceil(self.bottom) + _MARGIN - top
        # What is too tall for the page shrinks, between wider margins.
        width = max(WIDTH, ceil(WIDTH * height / TALLEST))
        left = (WIDTH - width) // 2
        shown = WIDTH
        if cropped:
            left = floor(self._left) - _MARGIN
            shown = width = ceil(self._right) + _MARGIN - left
        paths = "".join(f'<path d="{"".join(lines)}" {_STYLES[key]}/>' for key, lines in self._paths.items() if lines)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left} {top} {width} {height}" '
            f'width="{_number(shown / _PER_MM)}mm" height="{_number(height * shown / width / _PER_MM)}mm" '
            f"font-family=\"'{FAMILY}', serif\" "
            f'font-style="normal" font-weight="normal" fill="{INK}">'
            f'<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="#fff"/>'
            f'<g fill="none" stroke-linejoin="round">{paths}</g>{"".join(self._texts)}</svg>'
        )

    def _include(self, box: Bounds) -> None:
        self._left, self._right = min(self._left, box.left), max(self._right, box.right)
        self.top, self.bottom = min(self.top, box.top), max(self.bottom, box.bottom)


def room(label: Label, x: float, y: float, align: float = 0.5) -> Bounds:
    left = x - align * label.width
    return Bounds(left - 1.5, y - label.size / 2, left + label.width + 1.5, y + label.size / 2)


def _texts(label: Label, x: float, middle: float, colour: str, attributes: str = "") -> list[str]:
    """Each run has a place of its own, since renderers disagree about tspans and about spaces at their ends."""
    texts = []
    if colour != INK:
        attributes += f' fill="{colour}"'
    if label.bold:
        attributes += ' font-weight="bold"'
    for run in label.runs:
        size = label.size_of(run)
        indent = len(run.text) - len(run.text.lstrip(" "))
        start = x + label.width_of(run._replace(text=run.text[:indent]))
        baseline = middle + label.size * (0.52 if run.lowered else 0.32)
        style = f' font-style="italic"{attributes}' if run.italic else attributes
        place = f'x="{_number(start)}" y="{_number(baseline)}" font-size="{_number(size)}"'
        texts.append(f"<text {place}{style}>{escape(run.text.strip(' '))}</text>")
        x += label.width_of(run)
    return texts
