"""Breaks a chain of sides into lines of notation, for a format that lays out each line by itself."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from reportgen.document.typeset.atoms import AnySide
from reportgen.document.typeset.compose import compose
from reportgen.document.typeset.layout import row_width
from reportgen.document.typeset.lines import HANG
from reportgen.document.typeset.notation import (
    Fence,
    Item,
    MathText,
    OperatorRole,
    Row,
    Scripts,
    Sign,
    has_relation,
    is_sign,
    tidy,
    without_scripts,
)

_SIGN_ROOM = 1.4
_WIDE_SPACE = MathText("\u2002")
# Where a row may be cut, from the best place to the worst.
_CUTS = (OperatorRole.RELATION, OperatorRole.COMMA, OperatorRole.SUM, OperatorRole.SLASH, OperatorRole.PRODUCT)


@dataclass
class FormulaLine:
    indent: float  # em
    items: list[Item] = field(default_factory=list)
    result: list[Item] = field(default_factory=list)  # what it holds of the last side, after the items


def formula_lines(sides: Sequence[AnySide], width: float, separator: str) -> list[FormulaLine]:
    """Each stage starts a line, unless all fit in `width` em. The result follows the last stage if there is room."""
    rows = [compose(side) for side in sides]
    sign: Row = (Sign(tidy(separator), OperatorRole.RELATION),)
    if has_relation(rows):
        sign = (_WIDE_SPACE, *sign, _WIDE_SPACE)
    widths = list(map(row_width, rows))
    in_one_line = sum(widths) + row_width(sign) * (len(rows) - 1) <= width
    has_short_head = widths[0] <= 0.3 * width
    indent = widths[0] if has_short_head else 1.0
    room = width - indent - HANG - _SIGN_ROOM

    lines = [FormulaLine(0)]
    for index, (side, row) in enumerate(zip(sides, rows, strict=True)):
        is_result = index > 0 and index == len(rows) - 1
        stays = in_one_line or index == 0 or (index == 1 and has_short_head)
        if not stays and not (is_result and _fits(lines[-1], (*sign, *row), width)):
            lines.append(FormulaLine(indent))
        if index:
            lines[-1].items += sign
        stretches = [row]
        if not in_one_line and not _fits(lines[-1], row, width):
            stretches = list(_stretches(compose(side, lambda item: row_width((item,)) <= room), room))
        for number, stretch in enumerate(stretches):
            if number and not _fits(lines[-1], stretch, width):
                lines.append(FormulaLine(indent + HANG))
                stretch = _with_visible_product(stretch)
            if is_result:
                lines[-1].result += stretch
            else:
                lines[-1].items += stretch
    return lines


def _fits(line: FormulaLine, row: Row, width: float) -> bool:
    return line.indent + row_width((*line.items, *line.result, *row)) <= width


def _with_visible_product(row: Row) -> Row:
    """At the start of a line, a product by juxtaposition would not be seen."""
    if is_sign(row[0], OperatorRole.PRODUCT):
        return (Sign("×", OperatorRole.SUM), *row[1:])
    return row


def _stretches(row: Row, room: float) -> Iterator[Row]:
    """The row in pieces no wider than `room`, as far as it can be cut."""
    if row_width(row) <= room:
        yield row
        return
    for role in _CUTS:
        signs = [index for index, item in enumerate(row) if is_sign(item, role)]
        places = [index + 1 for index in signs] if role is OperatorRole.COMMA else signs
        if cuts := [place for place in places if 0 < place < len(row)]:
            for start, end in pairwise([0, *cuts, len(row)]):
                yield from _stretches(row[start:end], room)
            return
    yield from _opened(row, room)


def _opened(row: Row, room: float) -> list[Row]:
    """Cuts inside the widest bracket, whose two ends become plain text."""
    index = max(range(len(row)), key=lambda index: row_width(row[index : index + 1]))
    item = row[index]
    fence = without_scripts(item)
    if not isinstance(fence, Fence):
        return [row]
    opening, closing = map(MathText, fence.pair)
    before = (*row[:index], opening)
    after = (replace(item, base=closing) if isinstance(item, Scripts) else closing, *row[index + 1 :])
    pieces = list(_stretches(fence.row, room - row_width(before) - row_width(after)))
    pieces[0] = (*before, *pieces[0])
    pieces[-1] = (*pieces[-1], *after)
    return pieces
