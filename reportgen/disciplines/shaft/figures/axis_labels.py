"""Labels along a shaft's axis, moved aside just enough for none to overlap."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from reportgen.calc.units import LENGTH
from reportgen.document.edition import Edition
from reportgen.document.sketching.measured_text import Label, heading, magnitude, plain
from reportgen.document.sketching.page import INK, WIDTH, SketchPage

GUTTER = 92.0  # on the left, for the headings of rows and diagrams
START, END = 122.0, 606.0  # of the shaft
_GAP = 5.0


@dataclass(frozen=True)
class Tag:
    x: float
    label: Label
    colour: str = INK
    priority: int = 0  # where not all fit, the lowest are left out


def fits(widths: Sequence[float]) -> bool:
    return sum(widths) + _GAP * len(widths) <= WIDTH - GUTTER


def spread(wanted: Sequence[float], widths: Sequence[float]) -> list[float]:
    """The centres nearest to those wanted, which are in order. Neighbours that touch move as one block."""
    blocks: list[tuple[float, float, list[float]]] = []  # left edge, width, and each centre from that edge
    for index, width in enumerate(widths):
        span = width + _GAP
        offsets = [span / 2]
        while True:
            members = wanted[index + 1 - len(offsets) : index + 1]
            left = min(max((sum(members) - sum(offsets)) / len(offsets), GUTTER), WIDTH - span)
            if not blocks or blocks[-1][0] + blocks[-1][1] <= left:
                break
            _, before, earlier = blocks.pop()
            span = before + span
            offsets = [*earlier, *(before + offset for offset in offsets)]
        blocks.append((left, span, offsets))
    return [left + offset for left, _, offsets in blocks for offset in offsets]


def write_tags(canvas: SketchPage, tags: Sequence[Tag], top: float, *, leaders: bool = True) -> None:
    """A row under `top`, turned upright if it is crowded. A tag that is moved always has a leader."""
    upright = not fits([tag.label.width for tag in tags])
    kept = sorted(tags, key=lambda tag: tag.x)
    while upright and not fits([tag.label.size - 3 for tag in kept]):
        _, crowded = min(pairwise(kept), key=lambda pair: (pair[1].priority, pair[1].x - pair[0].x))
        kept.remove(crowded)
    centres = spread([tag.x for tag in kept], [tag.label.size - 3 if upright else tag.label.width for tag in kept])
    drop = 4 + min(12.0, max(abs(tag.x - x) for tag, x in zip(kept, centres, strict=True)) / 2)
    for tag, x in zip(kept, centres, strict=True):
        if leaders or abs(tag.x - x) > 1:
            canvas.draw("thin", [(tag.x, top), (tag.x, top + 2), (x, top + drop)])
        if upright:
            canvas.write_upwards(tag.label, x, top + drop + 2, tag.colour)
        else:
            canvas.write(tag.label, x, top + drop + 7, colour=tag.colour)


def write_heading(canvas: SketchPage, lines: Sequence[Label], middle: float) -> None:
    for index, line in enumerate(lines):
        canvas.write(line, 2, middle + 12 * (index - (len(lines) - 1) / 2), align=0)


def draw_axis(canvas: SketchPage, at: Callable[[float], float], positions: list[float], edition: Edition) -> None:
    y = canvas.bottom + 4
    ends = (positions[0], positions[-1])
    canvas.draw("thin", [(START, y), (END, y)])
    write_tags(
        canvas, [Tag(at(x), plain(magnitude(edition, x, LENGTH)), priority=int(x in ends)) for x in positions], y
    )
    write_heading(canvas, [heading(edition, "x", LENGTH)], y + 11)
