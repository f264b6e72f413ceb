"""From notation to boxes, after TeX's rules for displayed formulas."""

from dataclasses import dataclass, replace

from reportgen.document.typeset.boxes import RULE, Box, bar, beside, bracket, group, radical, scaled
from reportgen.document.typeset.markup import plain_row
from reportgen.document.typeset.metrics import glyph
from reportgen.document.typeset.notation import (
    Atom,
    Fence,
    Fraction,
    Item,
    MathText,
    OperatorRole,
    Root,
    Row,
    Scripts,
    Sign,
)

AXIS = 0.253  # the height of the minus sign, on which fractions and brackets are centred
_SCRIPT_SCALES = (0.72, 0.8)  # a script, and a script of a script
_THIN = 0.14
_SPACING = {
    OperatorRole.RELATION: (0.28, 0.28),
    OperatorRole.COMMA: (0.0, 0.3),
    OperatorRole.SUM: (0.2, 0.2),
    OperatorRole.PRODUCT: (0.17, 0.17),
    OperatorRole.SLASH: (0.06, 0.06),
    OperatorRole.TIMES_TEN: (0.12, 0.12),
}


@dataclass(frozen=True, slots=True)
class FormulaLayout:
    bold: bool = False
    level: int = 0  # how deep in sub- and superscripts

    def row(self, row: Row) -> Box:
        return beside(map(self.item, row))

    def item(self, item: Item) -> Box:
        match item:
            case MathText(text, italic):
                return self.text(text, italic)
            case Sign(text, role):
                return self.sign(text, role)
            case Atom(row, link):
                box = self.row(row)
                return replace(group(box.width, (0, 0, box)), link=link, label=plain_row(row)) if link else box
            case Scripts(base, sub, sup):
                return self.scripts(self.item(base), sub, sup, _overhang(base, self.bold))
            case Fraction(numerator, denominator):
                return _fraction(self.row(numerator), self.row(denominator))
            case Root(row, degree):
                return self.root(self.row(row), degree)
            case Fence(row, pair):
                inside = self.row(row)
                opening, closing = self.brackets(inside, pair)
                return beside((opening, inside, closing))

    def text(self, text: str, italic: bool = False) -> Box:
        if not text:
            return Box(0)
        glyphs = [glyph(character, italic, self.bold) for character in text]
        height = max(one.top for one in glyphs)
        depth = -min(one.bottom for one in glyphs)
        box = Box(sum(one.advance for one in glyphs), height, depth, text=text, italic=italic, bold=self.bold)
        if not italic:
            return box
        # A slanted letter, f above all, leans out of its advance on both sides.
        before = max(0, -glyphs[0].left)
        after = max(0, glyphs[-1].right - glyphs[-1].advance)
        return group(before + box.width + after, (before, 0, box))

    def sign(self, text: str, role: OperatorRole) -> Box:
        if not text:
            return Box(_THIN)
        before, after = (space * (0.3 if self.level else 1) for space in _SPACING[role])
        box = self.text(text)
        return group(before + box.width + after, (before, 0, box))

    def script(self, row: Row) -> Box:
        box = replace(self, level=self.level + 1).row(row)
        return scaled(box, _SCRIPT_SCALES[self.level]) if self.level < len(_SCRIPT_SCALES) else box

    def scripts(self, base: Box, sub: Row, sup: Row, overhang: float = 0.0) -> Box:
        below = self.script(sub)
        drop = 0.17 if sub else 0.0
        # The font's prime is already small and raised.
        prime = len(sup) == 1 and isinstance(sup[0], MathText) and not sup[0].text.strip("′″")
        above = self.row(sup) if prime else self.script(sup)
        rise = 0.0 if prime else max(0.38, base.height - 0.34, above.depth + 0.14)
        if sub and sup:
            drop = 0.23
            if not prime:
                rise = max(rise, below.height - drop + above.depth + 0.12)
        children = [(0.0, 0.0, base)]
        if sub:
            children.append((base.width - overhang + 0.01, -drop, below))
        if sup:
            children.append((base.width + 0.03, rise, above))
        return group(max(x + box.width for x, _, box in children) + 0.03, *children)

    def brackets(self, inside: Box, pair: str) -> tuple[Box, Box]:
        if inside.height <= 0.9 and inside.depth <= 0.4 and pair in ("()", "[]"):
            return self.text(pair[0]), self.text(pair[1])
        top, bottom = max(inside.height, 0.66) + 0.06, -max(inside.depth, 0.14) - 0.06
        return bracket(pair[0], top, bottom, closing=False), bracket(pair[0], top, bottom, closing=True)

    def root(self, inside: Box, degree: int) -> Box:
        top = max(inside.height, 0.55) + 0.13 + RULE
        sign, hook = radical(top, -max(inside.depth, 0.06) - 0.05, inside.width + 0.12)
        width = sign.width + inside.width + 0.18
        box = group(width, (0, 0, sign), (sign.width + 0.05, 0, inside))
        if degree == 2:
            return box
        return group(width + 0.06, (0.1, hook + 0.1, scaled(self.text(str(degree)), 0.58)), (0.06, 0, box))


def row_width(row: Row) -> float:
    return FormulaLayout().row(row).width


def _overhang(base: Item, bold: bool) -> float:
    """How far a subscript can tuck under the top of an italic letter."""
    if not (isinstance(base, MathText) and base.italic):
        return 0.0
    last = glyph(base.text[-1], True, bold)
    return max(0, last.right - last.advance)


def _fraction(top: Box, bottom: Box) -> Box:
    span = max(top.width, bottom.width) + 0.2
    margin = 0.08
    gap = 0.13 + RULE / 2
    width = span + 2 * margin
    return group(
        width,
        ((width - top.width) / 2, max(0.64, AXIS + gap + top.depth), top),
        (margin, AXIS, bar(span)),
        ((width - bottom.width) / 2, min(-0.66, AXIS - gap - bottom.height), bottom),
    )
