"""Notation as LaTeX, within what GitHub's MathJax accepts. The callers add the delimiters."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from reportgen.document.typeset.atoms import GREEK, AnySide
from reportgen.document.typeset.compose import compose
from reportgen.document.typeset.layout import row_width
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
    has_relation,
    is_sign,
    tidy,
)

_WIDTH = 40.0  # em, about the width of GitHub's column
_LATIN_SHAPED = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
# Characters that mean something to TeX, Markdown or HTML get a command, so none of them can end the formula.
_COMMANDS = (
    {letter: f"\\{name} " for name, letter in GREEK.items()}
    | {letter: rf"\mathrm{{{latin}}}" for letter, latin in _LATIN_SHAPED.items()}
    | {"ε": r"\varepsilon ", "φ": r"\varphi ", "µ": r"\mu ", "∞": r"\infty ", "°": r"{}^{\circ}", "√": r"\surd "}
    | {"−": "-", "·": r"{\cdot}", "×": r"\times ", "±": r"\pm ", "′": r"\prime ", "″": r"\prime\prime "}
    | {"≤": r"\le ", "≥": r"\ge ", "≈": r"\approx ", "≠": r"\ne ", "→": r"\to ", "⇒": r"\Rightarrow "}
    | {",": "{,}", " ": r"\;", "\u00a0": r"\;", "\u2002": r"\;\;", "\u2009": r"\,", "\u202f": r"\,"}
    | {"<": r"\lt ", ">": r"\gt ", "|": r"\vert ", "\\": r"\backslash ", "{": r"\lbrace ", "}": r"\rbrace "}
    | {"^": r"\wedge ", "~": r"\sim ", "*": r"\ast ", "[": r"\lbrack ", "]": r"\rbrack "}
    | {"`": r"\text{‘}", "'": r"\text{’}", '"': r"\text{”}"}
    | {character: "\\" + character for character in "#$%&_"}
    | {character: character for character in "0123456789.+-=/():;!?"}
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_PARTS = re.compile(r"(?P<word>[A-Za-z]+)|(?P<raised>[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+)|.")
_FENCES = {
    "()": ("(", ")"),
    "[]": ("[", "]"),
    "||": (r"\lvert ", r"\rvert "),
    "⌊⌋": (r"\lfloor ", r"\rfloor "),
    "⌈⌉": (r"\lceil ", r"\rceil "),
}


def inline_latex(side: AnySide) -> str:
    """LaTeX to stand between $` and `$, where Markdown leaves backslashes alone."""
    return _row(compose(side)).strip()


def latex(sides: Sequence[AnySide], separator: str = "=") -> str:
    """The body of a ```math block."""
    rows = [compose(side) for side in sides]
    sign = _text(tidy(separator)).strip()
    if has_relation(rows) and separator != "=":
        sign = rf"\quad {sign} \quad"
    widths = [row_width(row) + 1.3 for row in rows]
    if sum(widths) <= _WIDTH:
        return f" {sign} ".join(_row(row).strip() for row in rows)
    # A short first side stands to the left of the others, and has no line of its own.
    start = 1 if len(rows) > 1 and widths[0] <= 0.3 * _WIDTH else 0
    head = _row(rows[0]).strip() + " " if start else ""
    room = _WIDTH - widths[0] if start else _WIDTH
    lines = []
    for index, row in enumerate(rows[start:], start):
        first, *others = (_row(stretch).strip() for stretch in _stretches(row, room))
        lines += [f"&{sign} {first}" if index else f"& {first}", *(rf"&\qquad {other}" for other in others)]
    return "\\begin{aligned}\n" + head + " \\\\\n".join(lines) + "\n\\end{aligned}"


def _stretches(row: Row, room: float) -> Iterator[Row]:
    """The row, cut before a plus, a minus or a relation wherever the next term would not fit."""
    cuts = [index for index, item in enumerate(row) if is_sign(item, OperatorRole.SUM, OperatorRole.RELATION)]
    start = 0
    for cut, following in pairwise([*cuts, len(row)]):
        if row_width(row[start:following]) > room:
            yield row[start:cut]
            start = cut
    yield row[start:]


def _row(row: Row) -> str:
    return "".join(map(_item, row))


def _item(item: Item) -> str:
    match item:
        case MathText(text, italic):
            if italic and text.isascii():
                return text
            # A comma needs its braces only as a decimal sign.
            return _text(text) if re.search(r"\d,\d", text) else _text(text).replace("{,}", ",")
        case Sign(text, role):
            if role is OperatorRole.PRODUCT:
                return r" \cdot " if text else r"\,"
            return text + r"\;" if role is OperatorRole.COMMA else f" {_text(text).strip()} "
        case Atom(row):
            return _row(row)
        case Scripts(base, sub, sup):
            written = _item(base)
            if not written or (not isinstance(base, Fence) and "^" in written):
                written = f"{{{written}}}"
            return written + (f"_{_group(_row(sub))}" if sub else "") + (f"^{_group(_row(sup))}" if sup else "")
        case Fraction(numerator, denominator):
            return rf"\dfrac{{{_row(numerator)}}}{{{_row(denominator)}}}"
        case Root(row, degree):
            command = r"\sqrt" if degree == 2 else rf"\sqrt[{degree}]"
            return f"{command}{{{_row(row)}}}"
        case Fence(row, pair):
            opening, closing = _FENCES[pair]
            return rf"\left{opening}{_row(row)}\right{closing}"


def _group(tex: str) -> str:
    """One character needs no braces, and GitHub counts them."""
    return f"{tex} " if len(tex) == 1 and tex.isalnum() else f"{{{tex}}}"


def _text(text: str) -> str:
    return _PARTS.sub(_part, text)


def _part(match: re.Match[str]) -> str:
    part = match[0]
    if match["word"]:
        return rf"\mathrm{{{part}}}"
    if match["raised"]:
        return f"{{}}^{{{part.translate(_RAISED)}}}"
    return _COMMANDS.get(part, rf"\text{{{part}}}")
