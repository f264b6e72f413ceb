"""Private. The same pages in half the time, by way of WeasyPrint's internals, which no other module touches.

They change from one major version to the next, so any but `WRITTEN_FOR` takes the stock path. To move on, raise the
number and run tests/report/test_shortcuts.py, which compares the two paths glyph by glyph and link by link.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from math import inf
from types import SimpleNamespace
from typing import Any
from xml.etree.ElementTree import Element, ParseError, fromstring

from reportgen.report.typeset.metrics import FAMILY, missing_glyphs

WRITTEN_FOR = "70"

_SVG = "{http://www.w3.org/2000/svg}"
_PLAIN_TEXT = {"x", "y", "dy", "font-size", "font-style", "font-weight", "fill"}
_DECLARING = {"id", "lang", "style", "name", "width", "height"}
_RARE_PSEUDO_ELEMENTS = {"marker", "footnote-call", "footnote-marker", "note-call", "note-marker", "note-callback"}


def render(html: str, source: Callable[..., Any], **options: Any) -> Any:
    """Lays `html` out. `source` is `weasyprint.HTML` with its other arguments given."""
    import weasyprint

    parsed = _parse(html, source) if weasyprint.__version__.partition(".")[0] == WRITTEN_FOR else None
    if parsed is None:
        return source(string=html).render(**options)
    from weasyprint import css, svg
    from weasyprint.layout import block, inline, preferred, table

    main = parsed.etree_element.find(".//main")
    steps = {element for element in main.iter() if element.get("id", "").startswith("step-")}
    links = _lift_links(main)
    _lift_letters(main)
    svg.TAGS["letters"] = lambda drawing, node, size: node.get("draw")(drawing, node, size)
    with (
        _wrapped([css], "find_style_attributes", partial(_sharing_styles, steps)),
        _wrapped([css.StyleFor], "set_computed_styles", _skipping_rare_styles),
        _wrapped([inline, preferred], "split_first_line", _remembering_lines),
        _wrapped([block, inline, table], "resolve_percentages", _remembering_sizes),
        _wrapped([inline], "strut", _remembering_struts),
        _wrapped([inline, preferred], "can_break_text", cache),
    ):
        document = parsed.render(**options)
    for page in document.pages:
        _link(page, steps, links)
    return document


def _parse(html: str, source: Callable[..., Any]) -> Any:
    """The body is well formed, so expat can read it, far sooner than the HTML parser. None if it is not."""
    if not (found := re.fullmatch(r"(.*?)(<main>.*</main>)(.*)", html, re.DOTALL)):
        return None
    closed = re.sub(r"<((?:br|hr|img|wbr)\b[^>]*?)/?>", r"<\1/>", found[2])
    try:
        body = fromstring(closed.replace("<svg viewBox", f'<svg xmlns="{_SVG[1:-1]}" viewBox'))
    except ParseError:
        return None
    parsed = source(string=f"{found[1]}<main></main>{found[3]}")
    if len(mains := parsed.etree_element.findall(".//main")) != 1:
        return None
    mains[0].text, mains[0][:] = body.text, body
    return parsed


@contextmanager
def _wrapped(owners: list[Any], name: str, decorator: Callable[[Any], Any]) -> Iterator[None]:
    stock = getattr(owners[0], name)
    quick = decorator(stock)
    try:
        for owner in owners:
            setattr(owner, name, quick)
        yield
    finally:
        for owner in owners:
            setattr(owner, name, stock)


def _sharing_styles(steps: set[Element], stock: Any) -> Any:
    """Like elements share one computed style, but each `id`, `lang` or `style` would set its whole subtree apart."""
    known: dict[tuple[str, str], Any] = {}

    def quick(*arguments: Any) -> Iterator[tuple[Any, ...]]:
        for specificity, element, declarations, base in stock(*arguments):
            causes = [pair for pair in element.items() if pair[0] in _DECLARING]
            if len(causes) != 1:
                yield specificity, element, declarations, base
            elif element not in steps:  # `_link` makes a step's anchor
                yield specificity, element, known.setdefault(causes[0], declarations), base

    return quick


def _skipping_rare_styles(stock: Any) -> Any:
    """Every element would get the styles of a list's marker and of a footnote."""

    def quick(styles: Any, element: Any, *arguments: Any, **keywords: Any) -> None:
        if keywords.get("pseudo_type") in _RARE_PSEUDO_ELEMENTS:
            style = styles.get_computed_styles()[element, None]
            if "list-item" not in style["display"] and style["float"] == "none" and style["position"] == "static":
                return
        stock(styles, element, *arguments, **keywords)

    return quick


# A style is a dictionary, so these three know it by its `id`. They keep it too, so that no other can take that.


def _remembering_lines(stock: Any) -> Any:
    """More than half of the texts come again. One that fitted whole needs no measuring wherever it has as much room."""
    known: dict[Any, Any] = {}

    def quick(text: str, style: Any, context: Any, room: Any, spacing: float, **keywords: Any) -> Any:
        whole, limit = (text, id(style), spacing), inf if room is None else room
        if whole in known and known[whole][2] <= limit:
            return known[whole][0]
        if (split := (*whole, room, *keywords.items())) in known:
            return known[split][0]
        line = layout, _, rest, width, _, _ = stock(text, style, context, room, spacing, **keywords)
        known[whole if rest is None and width <= limit and layout.text == text else split] = line, style, width
        return line

    return quick


def _remembering_sizes(stock: Any) -> Any:
    """A box's margins, borders, padding and size follow from its style and the size of its container."""
    known: dict[Any, Any] = {}

    def quick(box: Any, containing_block: Any) -> None:
        size = containing_block
        key = id(box.style), (size.width, size.height) if hasattr(size, "width") else tuple(size)
        if key not in known:
            if box.style["border_collapse"] == "collapse":  # then its neighbours count too
                stock(box, size)
                return
            stock(known.setdefault(key, SimpleNamespace(style=box.style)), size)
        vars(box).update(vars(known[key]))

    return quick


def _remembering_struts(stock: Any) -> Any:
    known: dict[int, Any] = {}
    return lambda style: (known.get(id(style)) or known.setdefault(id(style), (stock(style), style)))[0]


def _lift_links(main: Element) -> dict[Element, list[Element]]:
    """Takes out the links that lie over each formula: an annotation needs no box."""
    links = {}
    for part in main.findall(".//div[@class='formula']/div"):
        drawing, *links[drawing] = part
        del part[1:]
    return links


def _link(page: Any, steps: set[Element], links: dict[Element, list[Element]]) -> None:
    waiting = [page._page_box]
    while waiting:
        box = waiting.pop()
        waiting += reversed(getattr(box, "children", ()))
        if box.element in steps and box.element.get("id") not in page.anchors:
            x, y, width, height = box.hit_area()
            page.anchors[box.element.get("id")] = x, y, x + width, y + height
        for link in links.get(box.element, ()):
            x, y, width, height = box.hit_area()
            left, top, across, down = (float(share) / 100 for share in re.findall(r":(.+?)%", link.attrib["style"]))
            area = x + left * width, y + top * height, x + (left + across) * width, y + (top + down) * height
            page.links.append(("internal", link.attrib["href"][1:], area, SimpleNamespace()))


def _lift_letters(main: Element) -> None:
    """Pango would lay out every letter of a drawing three times. Each series of plain texts becomes one element."""
    glyphs: dict[tuple[str, str, str], tuple[str, bytes, float]] = {}
    for drawing in main.findall(f".//{_SVG}svg"):
        kept: list[Element] = []
        texts: list[Element] = []
        for child in drawing:
            if not _is_plain(child):
                kept.append(child)
                texts = []
                continue
            if not texts:
                draw: Any = partial(_draw_letters, glyphs, texts)
                kept.append(Element(f"{_SVG}letters", draw=draw))
            texts.append(child)
        drawing[:] = kept


def _is_plain(text: Element) -> bool:
    """Not turned, and in our font: a system font may join its letters, or draw them in colour."""
    return (
        text.tag == f"{_SVG}text"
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
