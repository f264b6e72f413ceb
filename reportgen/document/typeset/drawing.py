"""A chain of sides as inline SVG. WeasyPrint's time grows with the number of elements, so they are few."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby

from reportgen.document.typeset.atoms import AnySide
from reportgen.document.typeset.boxes import Contour
from reportgen.document.typeset.markup import plain
from reportgen.document.typeset.metrics import FAMILY, glyph
from reportgen.document.typeset.notation import tidy
from reportgen.document.typeset.placement import FormulaPart, PlacedLink, PlacedText, formula_parts

_UNITS = 100  # SVG units to the em
_SCREEN_SHRINK = 0.7


def svg(sides: Sequence[AnySide], width: float, separator: str = "=", strong: bool = False) -> str:
    """HTML for templates/formulas.css, at most `width` em wide. `strong` sets the last side in bold."""
    parts = "".join(map(_html, formula_parts(sides, width, separator, strong)))
    label = escape(f" {tidy(separator)} ".join(map(plain, sides)))
    return f'<div class="formula" role="math" aria-label="{label}">{parts}</div>'


def _number(em: float) -> str:
    return f"{round(em * _UNITS, 1) + 0:g}"


def _text(style: tuple[float, bool, bool], texts: Iterable[PlacedText]) -> str:
    """Consecutive texts in one size and face as one element, with a place for each letter."""
    size, italic, bold = style
    letters = []
    for text in texts:
        x = text.x
        for letter in text.text:
            letters.append((letter, x, text.y))
            x += glyph(letter, italic, bold).advance * size
    # SVG would drop a space at either end and shift the positions by one.
    visible = [index for index, (letter, _, _) in enumerate(letters) if letter != " "]
    if not visible:
        return ""
    content, xs, ys = zip(*letters[visible[0] : visible[-1] + 1], strict=True)
    baselines = [_number(y) for y in ys]
    while len(baselines) > 1 and baselines[-1] == baselines[-2]:
        baselines.pop()
    font = "" if size == 1 else f' font-size="{_number(size)}"'
    if italic:
        font += ' font-style="italic"'
    if bold:
        font += ' font-weight="bold"'
    return f'<text x="{" ".join(map(_number, xs))}" y="{" ".join(baselines)}"{font}>{escape("".join(content))}</text>'


def _outline(contour: Contour) -> str:
    commands: list[str] = []
    for segment in contour:
        command = "C" if len(segment) == 3 else "L"
        commands.append((command if commands else "M") + " ".join(f"{_number(x)} {_number(y)}" for x, y in segment))
    return "".join(commands) + "Z"


def _anchor(link: PlacedLink, part: FormulaPart) -> str:
    """Placed in percent, to follow the drawing when it shrinks."""
    place = (
        f"left:{link.left / part.width:.2%};top:{link.top / part.height:.2%};"
        f"width:{link.width / part.width:.2%};height:{link.height / part.height:.2%}"
    )
    return f'<a href="#{escape(link.anchor)}" aria-label="{escape(link.label)}" style="{place}"></a>'


def _html(part: FormulaPart) -> str:
    runs = groupby(part.texts, lambda text: (text.size, text.italic, text.bold))
    path = f'<path d="{"".join(map(_outline, part.contours))}"/>' if part.contours else ""
    return (
        f'<div style="width:{part.width:g}em;min-width:{part.width * _SCREEN_SHRINK:.1f}em">'
        f'<svg viewBox="0 0 {_number(part.width)} {_number(part.height)}" font-family="{FAMILY},serif" '
        f'font-size="{_UNITS}" font-style="normal" font-weight="normal" fill="currentColor" aria-hidden="true">'
        f"{''.join(_text(style, texts) for style, texts in runs)}{path}</svg>"
        f"{''.join(_anchor(link, part) for link in part.links)}</div>"
    )
