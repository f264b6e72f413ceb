"""The text of formulas and figures. WeasyPrint would have Pango lay out each of its letters three times."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element

from reportgen.report.typeset.metrics import FAMILY, missing_glyphs

SVG = "{http://www.w3.org/2000/svg}"
_PLAIN_TEXT = {"x", "y", "dy", "font-size", "font-style", "font-weight", "fill"}


def lift_letters(main: Element) -> None:
    """Each series of plain texts becomes one element, which draws itself from glyphs that the document shares."""
    from weasyprint.svg import TAGS

    TAGS["letters"] = lambda drawing, node, size: node.get("draw")(drawing, node, size)
    glyphs: dict[tuple[str, str, str], tuple[str, bytes, float]] = {}
    for drawing in main.findall(f".//{SVG}svg"):
        kept: list[Element] = []
        texts: list[Element] = []
        for child in drawing:
            if not _is_plain(child):
                kept.append(child)
                texts = []
                continue
            if not texts:
                draw: Any = partial(_draw_letters, glyphs, texts)
                kept.append(Element(f"{SVG}letters", draw=draw))
            texts.append(child)
        drawing[:] = kept


def _is_plain(text: Element) -> bool:
    """Not turned, and in our font: a system font may join its letters, or draw them in colour."""
    return (
        text.tag == f"{SVG}text"
        and all(each.attrib.keys() <= _PLAIN_TEXT for each in text.iter())
        and not missing_glyphs("".join(text.itertext()))
    )


def _draw_letters(glyphs: dict[Any, Any], texts: list[Element], drawing: Any, node: Any, size: float) -> None:
    from weasyprint.svg.utils import color

    stream, fill = drawing.stream, None
    inherited = {"font-style": "normal", "font-weight": "normal", "fill": "black"} | node.attrib | {"font-size": size}
    stream.begin_text()
    for text in texts:
        x, y = (float(text.get(axis, "0").split()[0]) for axis in "xy")
        for letters, own, style in _runs(text, inherited):
            if style["fill"] != fill:
                stream.set_color(color(fill := style["fill"]))
            xs, ys, size = iter(own.get("x", "").split()), iter(own.get("y", "").split()), float(style["font-size"])
            y += float(own.get("dy", 0))
            for letter in re.sub(" +", " ", letters):
                if (key := (letter, style["font-style"], style["font-weight"])) not in glyphs:
                    glyphs[key] = _glyph(drawing, *key)
                font, shown, advance = glyphs[key]
                x, y = float(next(xs, x)), float(next(ys, y))
                if shown:
                    stream.set_font_size(font, size)
                    stream.stream.append(b"1 0 0 -1 %.2f %.2f Tm %b" % (x, y, shown))
                x += advance * size
    stream.end_text()


def _runs(text: Element, inherited: dict[str, Any]) -> Iterator[tuple[str, dict[str, str], dict[str, Any]]]:
    """Letters, the attributes of their own element, and their style."""
    style = inherited | text.attrib
    yield (text.text or "").lstrip(" "), text.attrib, style
    for span in text:
        yield span.text or "", span.attrib, style | span.attrib
        yield span.tail or "", {}, style


def _glyph(drawing: Any, letter: str, slant: str, weight: str) -> tuple[str, bytes, float]:
    """The font's name in the PDF, the operator that shows the letter, and its advance in em.

    WeasyPrint draws it on a spare stream, which also puts it in the font's subset and in the map for searching.
    """
    from weasyprint.css.properties import INITIAL_VALUES
    from weasyprint.draw.text import draw_first_line
    from weasyprint.matrix import Matrix
    from weasyprint.svg.text import Style, TextBox
    from weasyprint.text.line_break import create_layout, line_size

    style = Style(INITIAL_VALUES, font_family=[FAMILY, "serif"], font_size=100, font_style=slant)
    style["font_weight"], style.font_config = 700 if weight == "bold" else 400, drawing.font_config
    layout, spare = create_layout(letter, style, drawing.context, None, 0), drawing.stream.clone()
    draw_first_line(spare, TextBox(layout, style), "none", "none", Matrix())
    advance = line_size(layout.get_first_line()[0], style)[0] / 100
    return (spare._current_font[0], spare.stream[-1], advance) if spare.stream else ("", b"", advance)
