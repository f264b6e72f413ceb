"""Private. The same PDF in half the time, by way of WeasyPrint's internals, which only this package touches.

They change from one major version to the next, so any but `WRITTEN_FOR` takes the stock path. To move on, raise the
number and run tests/report/test_shortcuts.py, which compares the two paths glyph by glyph and link by link.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from copy import copy
from types import SimpleNamespace
from typing import Any
from xml.etree.ElementTree import Element, ParseError, fromstring

from reportgen.report.shortcuts.letters import SVG, lift_letters
from reportgen.report.shortcuts.repeats import without_repeats

WRITTEN_FOR = "70"


def write_pdf(html: str, files: Mapping[str, bytes], source: Callable[..., Any], fonts: Any, **options: Any) -> Any:
    """`source` is `weasyprint.HTML` with its other arguments given, and `files` are those that it may load."""
    import weasyprint

    parsed = _parse(html, source) if weasyprint.__version__.partition(".")[0] == WRITTEN_FOR else None
    if parsed is None:
        return source(string=html).write_pdf(font_config=fonts, **options)
    if not re.search(r"float\s*:\s*footnote|note\(", html, re.IGNORECASE):
        _without_footnotes(parsed)
    main = parsed.etree_element.find(".//main")
    steps = {element for element in main.iter() if element.get("id", "").startswith("step-")}
    if len(re.findall("target-(?:counter|text)", html)) > html.count(".contents a::after"):
        steps.clear()  # a house style may quote a step's page, for which the layout must know its anchor
    links = _lift_links(main)
    lift_letters(main)
    finisher = options.pop("finisher")
    with without_repeats(steps, (*re.findall(r"@font-face[^}]*", html, re.IGNORECASE), *files.items())):
        document = parsed.render(font_config=fonts, **options)
        for page in document.pages:
            _link(page, steps, links)
        return document.write_pdf(finisher=finisher, **options)


def _parse(html: str, source: Callable[..., Any]) -> Any:
    """The body is well formed, so expat can read it, far sooner than the HTML parser. None if it is not."""
    if not (found := re.fullmatch(r"(.*?)(<main>.*</main>)(.*)", html, re.DOTALL)):
        return None
    closed = re.sub(r"<((?:br|hr|img|wbr)\b[^>]*?)/?>", r"<\1/>", found[2])
    try:
        body = fromstring(closed.replace("<svg viewBox", f'<svg xmlns="{SVG[1:-1]}" viewBox'))
    except ParseError:
        return None
    parsed = source(string=f"{found[1]}<main></main>{found[3]}")
    if len(mains := parsed.etree_element.findall(".//main")) != 1:
        return None
    mains[0].text, mains[0][:] = body.text, body
    return parsed


def _without_footnotes(parsed: Any) -> None:
    """The default style sheet would give every element five more styles, in case it became a footnote."""
    sheet = copy(parsed._ua_stylesheets()[0])
    matcher = sheet.matcher = copy(sheet.matcher)
    matcher.other_selectors = [rule for rule in matcher.other_selectors if "note-" not in (rule[3] or "")]
    parsed._ua_stylesheets = lambda forms=False: [sheet]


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
