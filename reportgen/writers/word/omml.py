"""Notation as Office Math (OMML), which Word's equation editor can change."""

import re
from collections.abc import Sequence
from typing import assert_never

from reportgen.document.typeset.notation import Atom, Fence, Fraction, Item, MathText, OperatorRole, Root, Scripts, Sign
from reportgen.document.typeset.row_lines import FormulaLine
from reportgen.writers.word.markup import escaped

_FONT = '<w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/>'
# LibreOffice shows an error where a sign has no operand before it, or a script has no base.
_NOTHING = MathText("\u200b")
_THIN_SPACE = "\u2009"
_NUMBER = re.compile(r"−?[0-9]+([.,][0-9]+)?")


def equation(line: FormulaLine, *, bold_result: bool) -> str:
    """A displayed equation, set flush left."""
    content = _row(line.items, False) + _row(line.result, bold_result, is_continued=bool(line.items))
    return _tag("oMathPara", _tag("oMathParaPr", _value("jc", "left")), _tag("oMath", content))


def _tag(name: str, *children: str) -> str:
    return f"<m:{name}>{''.join(children)}</m:{name}>"


def _value(name: str, value: str) -> str:
    return f'<m:{name} m:val="{escaped(value)}"/>'


def _row(row: Sequence[Item], bold: bool, *, is_continued: bool = False) -> str:
    if row and isinstance(row[0], Sign) and not is_continued:
        row = [_NOTHING, *row]
    return "".join(_item(item, bold) for item in _merged(row))


def _merged(row: Sequence[Item]) -> list[Item]:
    """A unit and the space before it become one text."""
    merged: list[Item] = []
    for item in row:
        if merged and merged[-1] == MathText(" ") and isinstance(item, MathText) and not item.italic:
            merged[-1] = MathText(f" {item.text}")
        else:
            merged.append(item)
    return merged


def _item(item: Item, bold: bool) -> str:
    match item:
        case MathText(text, italic):
            if italic:
                return _run(text, _value("sty", "bi") if bold else "", bold)
            return _plain_math(text, bold) if _NUMBER.fullmatch(text) else _upright(text, bold)
        case Sign(text, role):
            if not text:
                return _upright(_THIN_SPACE, bold)
            if role is OperatorRole.COMMA:
                return _upright(f"{text} ", bold)
            if role is OperatorRole.SLASH:  # as an operator, LibreOffice would read it anew
                return _upright(text, bold)
            return _plain_math(text.replace("·", "⋅"), bold)
        case Atom(row):
            return _row(row, bold)
        case Scripts():
            return _scripts(item, bold)
        case Fraction(numerator, denominator):
            return _tag("f", _tag("num", _row(numerator, bold)), _tag("den", _row(denominator, bold)))
        case Root(row, 2):
            return _tag("rad", _tag("radPr", _value("degHide", "1")), _tag("deg"), _tag("e", _row(row, bold)))
        case Root(row, degree):
            return _tag("rad", _tag("deg", _upright(str(degree), bold)), _tag("e", _row(row, bold)))
        case Fence(row, pair):
            brackets = _tag("dPr", _value("begChr", pair[0]), _value("endChr", pair[1]))
            return _tag("d", brackets, _tag("e", _row(row, bold)))
    assert_never(item)


def _scripts(item: Scripts, bold: bool) -> str:
    base = _tag("e", _item(item.base, bold) or _item(_NOTHING, bold))
    sub = _tag("sub", _row(item.sub, bold))
    sup = _tag("sup", _row(item.sup, bold))
    if item.sub and item.sup:
        return _tag("sSubSup", base, sub, sup)
    return _tag("sSub", base, sub) if item.sub else _tag("sSup", base, sup)


def _plain_math(text: str, bold: bool) -> str:
    return _run(text, _value("sty", "b" if bold else "p"), bold)


def _upright(text: str, bold: bool) -> str:
    """Sets the text as normal text, so that no program takes the unit `in` for an operator."""
    return _run(text, _tag("nor"), bold)


def _run(text: str, math_properties: str, bold: bool) -> str:
    if not text:
        return ""
    return _tag(
        "r",
        _tag("rPr", math_properties) if math_properties else "",
        f"<w:rPr>{_FONT}{'<w:b/>' if bold else ''}</w:rPr>",
        f'<m:t xml:space="preserve">{escaped(text)}</m:t>',
    )
