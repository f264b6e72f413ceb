"""Breaking a chain of sides into lines: at its separators, then at sums, then at products, then inside brackets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from reportgen.document.typeset.atoms import AnySide
from reportgen.document.typeset.boxes import Box, beside, scaled
from reportgen.document.typeset.compose import compose
from reportgen.document.typeset.layout import FormulaLayout
from reportgen.document.typeset.notation import (
    Fence,
    OperatorRole,
    Row,
    Scripts,
    Sign,
    has_relation,
    tidy,
    without_scripts,
)

_COSTS = {
    OperatorRole.RELATION: 0,
    OperatorRole.COMMA: 1,
    OperatorRole.SUM: 2,
    OperatorRole.SLASH: 3,
    OperatorRole.PRODUCT: 4,
}
_BRACKET_COST = 5
HANG = 1.3  # em by which the rest of a broken side is indented past the separator above it
_SIGN_ROOM = 1.2
# A fraction or a root that is a little too wide reads better shrunk than rewritten.
_LEAST_SHRINK = 0.88


@dataclass(frozen=True, slots=True)
class _Token:
    box: Box
    cost: int | None = None  # of a break before it, where one is allowed
    leading: Box | None = None  # what stands for it at the start of a line


def break_chain(sides: Sequence[AnySide], width: float, separator: str, strong: bool) -> list[Box]:
    """The lines, each with its indent and none wider than `width`."""
    layouts = [FormulaLayout()] * (len(sides) - 1) + [FormulaLayout(bold=strong)]
    rows = [compose(side) for side in sides]
    boxes = [layout.row(row) for layout, row in zip(layouts, rows, strict=True)]
    sign = FormulaLayout().item(Sign(tidy(separator), OperatorRole.RELATION))
    if has_relation(rows) and separator != "=":  # it gets more room, to stand out from the signs of comparisons
        sign = beside((Box(0.6), sign, Box(0.6)))
    # Separators line up after a short first side; a long one has its lines to itself.
    short_head = boxes[0].width <= 0.3 * width
    indent = boxes[0].width if short_head else min(1.0, 0.1 * width)

    filled = _Lines(width, indent + min(HANG, 0.1 * width))
    in_one_line = sum(box.width for box in boxes) + sign.width * (len(boxes) - 1) <= width
    is_unbroken = True
    for index, (side, layout, box) in enumerate(zip(sides, layouts, boxes, strict=True)):
        lead = [sign] if index else []
        needed = box.width + (sign.width if index else 0)
        # Only the result may follow another side on a line, so that each stage starts under the one before.
        stays = index == 0 or (index == 1 and short_head) or in_one_line
        is_result_that_fits = index == len(sides) - 1 and is_unbroken and needed <= filled.room
        if not (stays or is_result_that_fits):
            filled.new_line(indent)
        is_unbroken = needed <= filled.room or in_one_line
        if is_unbroken:
            filled.add(*lead, box)
        else:
            room = width - filled.hang - _SIGN_ROOM
            filled.flow([*map(_Token, lead), *_tokens(_fitted(side, layout, room), layout, room, 0)])
    return filled.finish()


def _fitted(side: AnySide, layout: FormulaLayout, room: float) -> Row:
    return compose(side, lambda item: layout.item(item).width * _LEAST_SHRINK <= room)


def _tokens(row: Row, layout: FormulaLayout, room: float, cost: int) -> Iterator[_Token]:
    """The row's boxes, with any bracket that is too wide for a line opened up."""
    for item in row:
        box = layout.item(item)
        fence = without_scripts(item)
        if isinstance(item, Sign) and item.role in _COSTS:
            if item.role is OperatorRole.COMMA:
                yield from (_Token(box), _Token(Box(0), cost + _COSTS[item.role]))
            else:
                leading = layout.item(Sign("×", OperatorRole.SUM)) if item.role is OperatorRole.PRODUCT else None
                yield _Token(box, cost + _COSTS[item.role], leading)
        elif isinstance(fence, Fence) and box.width > room:
            opening, closing = layout.brackets(layout.row(fence.row), fence.pair)
            yield _Token(opening)
            yield from _tokens(fence.row, layout, room, cost + _BRACKET_COST)
            yield _Token(layout.scripts(closing, item.sub, item.sup) if isinstance(item, Scripts) else closing)
        else:
            yield _Token(box)


class _Lines:
    def __init__(self, width: float, hang: float) -> None:
        self.width = width
        self.hang = hang
        self.lines: list[list[Box]] = [[Box(0)]]  # each begins with its indent

    @property
    def room(self) -> float:
        return self.width - sum(box.width for box in self.lines[-1])

    def add(self, *boxes: Box) -> None:
        self.lines[-1] += boxes

    def new_line(self, indent: float) -> None:
        self.lines.append([Box(indent)])

    def flow(self, tokens: list[_Token]) -> None:
        """Cut at the cheapest breaks, and cut again only those stretches that no line could hold."""
        needed = sum(token.box.width for token in tokens)
        first = tokens[0]
        costs = [token.cost for token in tokens[1:] if token.cost is not None]
        if needed > self.room and first.cost is not None:
            opener = first.leading or first.box
            fits_alone = needed - first.box.width + opener.width <= self.width - self.hang
            # What has to be cut anyway starts its own line, unless that would leave a stub.
            if fits_alone or not costs or self.room < 0.7 * (self.width - self.hang):
                self.new_line(self.hang)
                self.flow([replace(first, box=opener, cost=None), *tokens[1:]])
                return
        if needed <= self.room or not costs:
            self.add(*(token.box for token in tokens))
            return
        cheapest = min(costs)
        cuts = [0, *(index for index, token in enumerate(tokens) if index and token.cost == cheapest), len(tokens)]
        for start, end in pairwise(cuts):
            self.flow(tokens[start:end])

    def finish(self) -> list[Box]:
        """As a last resort, what could not be broken is scaled down."""
        lines = []
        for indent, *boxes in self.lines:
            content = beside(boxes)
            room = self.width - indent.width
            lines.append(beside((indent, scaled(content, room / content.width) if content.width > room else content)))
        return lines
