"""A chain of sides as texts, outlines and links, each at its place. Lengths are in em, and y points down."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from reportgen.document.typeset.atoms import AnySide
from reportgen.document.typeset.boxes import Box, Contour
from reportgen.document.typeset.lines import break_chain

_MARGIN = 0.06  # keeps ink clear of the edge, where it would be clipped
_LEADING = 0.22  # above and below each line
_TALLEST_PART = 9.0


class PlacedText(NamedTuple):
    text: str
    x: float
    y: float  # of the baseline
    size: float
    italic: bool
    bold: bool


class PlacedLink(NamedTuple):
    anchor: str
    label: str
    left: float
    top: float
    width: float
    height: float


@dataclass(slots=True)
class FormulaPart:
    """Some lines of a formula. A page may end between two parts."""

    width: float
    height: float = 0.0
    texts: list[PlacedText] = field(default_factory=list)
    contours: list[Contour] = field(default_factory=list)
    links: list[PlacedLink] = field(default_factory=list)

    def add_line(self, line: Box) -> None:
        baseline = self.height + _LEADING + max(line.height, 0.72)
        self._place(line, _MARGIN, baseline, 1.0)
        self.height = baseline + max(line.depth, 0.22) + _LEADING

    def _place(self, box: Box, x: float, y: float, size: float) -> None:
        if box.link:
            above = (max(box.height, 0.68) + 0.06) * size
            below = (max(box.depth, 0.12) + 0.06) * size
            self.links.append(PlacedLink(box.link, box.label, x, y - above, box.width * size, above + below))
        if box.text:
            self.texts.append(PlacedText(box.text, x, y, size, box.italic, box.bold))
        if box.contour:
            moved = (tuple((x + dx * size, y - dy * size) for dx, dy in segment) for segment in box.contour)
            self.contours.append(tuple(moved))
        size *= box.scale
        for dx, dy, child in box.children:
            self._place(child, x + dx * size, y - dy * size, size)


def formula_parts(sides: Sequence[AnySide], width: float, separator: str, strong: bool) -> list[FormulaPart]:
    """The parts of a formula, at most `width` em wide. `strong` sets the last side in bold."""
    if not sides or not width >= 1:
        raise ValueError("a formula needs at least one side and one em of width")
    lines = break_chain(sides, width - 2 * _MARGIN, separator, strong)
    # All parts have one width, so that they shrink alike on a narrow screen.
    used = int(100 * (max(line.width for line in lines) + 2 * _MARGIN)) / 100
    parts = [FormulaPart(used)]
    for line in lines:
        if parts[-1].height and parts[-1].height + line.height + line.depth > _TALLEST_PART:
            parts.append(FormulaPart(used))
        parts[-1].add_line(line)
    return parts
