"""A draughtsman's conventions: arrows, dimensions, hatching, and the outline of a notch."""

from collections.abc import Sequence
from itertools import pairwise
from math import acos, ceil, degrees, dist, floor, sqrt

from reportgen.document.sketching.measured_text import Label
from reportgen.document.sketching.page import Point, SketchPage, arc

_HEAD = 7.0


def _towards(start: Point, end: Point, length: float) -> Point:
    share = length / dist(start, end)
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def head(canvas: SketchPage, tip: Point, behind: Point, style: str = "ink", spread: float = 0.22) -> None:
    x, y = _towards(tip, behind, _HEAD)
    across, down = (y - tip[1]) * spread, (tip[0] - x) * spread
    canvas.draw(style, [tip, (x + across, y + down), (x - across, y - down)])


def arrow(canvas: SketchPage, line: Sequence[Point], *, double: bool = False) -> None:
    """A load, pointing at the line's last point. Two heads make it the vector of a moment."""
    tip = line[-1]
    stem = [point for point in line if dist(point, tip) > _HEAD]
    canvas.draw("load", [*stem, _towards(tip, stem[-1], _HEAD - 1)])
    head(canvas, tip, stem[-1], "accent", 0.4)
    if double:
        head(canvas, _towards(tip, stem[-1], _HEAD - 1), stem[-1], "accent", 0.4)


def normal_arrow(canvas: SketchPage, centre: Point, *, towards_reader: bool) -> None:
    """A dot for an arrow that leaves the page, and a cross for one that enters it."""
    x, y = centre
    canvas.draw("blank", arc(centre, 4.5, 0, 360))
    canvas.draw("load", arc(centre, 4.5, 0, 360))
    if towards_reader:
        canvas.draw("accent", arc(centre, 1.6, 0, 360))
    else:
        canvas.draw("load", [(x - 3, y - 3), (x + 3, y + 3)], [(x - 3, y + 3), (x + 3, y - 3)])


def measure(canvas: SketchPage, start: Point, end: Point) -> None:
    """A dimension line. Its heads go outside where there is no room between them."""
    if dist(start, end) > 2.6 * _HEAD:
        line = [start, end]
        behind_start, behind_end = end, start
    else:
        line = [_towards(start, end, -1.7 * _HEAD), _towards(end, start, -1.7 * _HEAD)]
        behind_start, behind_end = line
    canvas.draw("thin", line)
    head(canvas, start, behind_start)
    head(canvas, end, behind_end)


def leader(canvas: SketchPage, tip: Point, knee: Point, label: Label) -> None:
    """An arrow that bends at `knee`, and runs on to the right under the label."""
    canvas.draw("thin", [tip, knee, (knee[0] + label.width + 4, knee[1])])
    head(canvas, tip, knee)
    canvas.write(label, knee[0] + 3, knee[1] - 8, align=0)


def hatch(canvas: SketchPage, *rings: Sequence[Point], pitch: float = 6.0) -> None:
    """Lines at 45° over what an odd number of the rings enclose. An SVG pattern would need an id."""
    edges = [edge for ring in rings for edge in pairwise([*ring, ring[0]])]
    sums = [x + y for (x, y), _ in edges]
    for step in range(ceil(min(sums) / pitch), floor(max(sums) / pitch) + 1):
        level = step * pitch
        crossings = sorted(
            x0 + (x1 - x0) * (level - x0 - y0) / (x1 + y1 - x0 - y0)
            for (x0, y0), (x1, y1) in edges
            if (x0 + y0 < level) != (x1 + y1 < level)
        )
        for start, end in zip(crossings[::2], crossings[1::2], strict=True):
            canvas.draw("hatch", [(start, level - start), (end, level - end)])


def reach(radius: float, height: float) -> float:
    """How far along the part a fillet runs. One larger than its step ends short of a quarter turn."""
    return radius if radius <= height else sqrt(height * (2 * radius - height))


def flank(root: Point, radius: float, height: float, side: int) -> list[Point]:
    """A fillet and the wall above it, from where it is tangent to the root, rising to the right (1) or left (−1)."""
    x, y = root
    turn = degrees(acos(max(0.0, 1 - height / radius)))
    return [*arc((x, y - radius), radius, -90, -90 + side * turn), (x + side * reach(radius, height), y - height)]


def groove(root: Point, radius: float, height: float) -> list[Point]:
    return [*reversed(flank(root, radius, height, -1)), *flank(root, radius, height, 1)]
