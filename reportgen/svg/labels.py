"""Draws the HTML labels of diagram editors (`foreignObject`) as SVG text, and takes one branch of each `switch`."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement

from reportgen.svg.elements import local_tag, pixels, properties, svg_tag
from reportgen.svg.label_text import (
    Paragraphs,
    StyledText,
    TextLine,
    TextStyle,
    css_of,
    is_only_text,
    restyled,
    spacing,
    wrapped,
)

_SHARE_BEFORE = {"center": 0.5, "flex-end": 1.0, "end": 1.0, "right": 1.0}  # of the room left over
_INHERITED = ("font-size", "font-family", "font-weight", "font-style", "color", "text-align")
_RULE_HEIGHTS = {"underline": -0.12, "line-through": 0.3, "overline": 0.9}  # in em


@dataclass
class _Box:
    left: float
    top: float
    width: float
    height: float
    is_flex: bool = False  # then the text takes no more width than it needs
    share_left: float = 0
    share_above: float = 0


def has_labels(root: Element) -> bool:
    return any(svg_tag(node) == "foreignObject" for node in root.iter())


def replace_labels(node: Element, size: tuple[float, float], style: TextStyle, unsupported: set[str]) -> None:
    """`size` is that of the view box. Adds to `unsupported` the kinds of thing that it cannot draw."""
    css = properties(node)
    style = restyled(style, {name: css[name] for name in _INHERITED if css.get(name, "inherit") != "inherit"})
    if svg_tag(node) == "switch":
        node.tag = "g"
        node[:] = _branch(node)
    if svg_tag(node) == "foreignObject":
        _replace_label(node, size, style, unsupported)
        return
    for child in node:
        replace_labels(child, size, style, unsupported)


def _branch(switch: Element) -> list[Element]:
    """The first that a browser can draw. That drops draw.io's notice, which follows an empty branch."""
    branches = [child for child in switch if svg_tag(child) not in ("title", "desc", "metadata")]
    possible = [child for child in branches if "xhtml" in child.get("requiredExtensions", "xhtml")]
    possible = [child for child in possible if "systemLanguage" not in child.attrib] or possible
    # For a label that is more than text, the exporter's picture of it is more faithful.
    if len(possible) > 1 and svg_tag(possible[1]) == "image" and not is_only_text(possible[0]):
        return possible[1:2]
    return possible[:1]


def _replace_label(node: Element, size: tuple[float, float], style: TextStyle, unsupported: set[str]) -> None:
    left, width = (pixels(node.get(key, ""), whole=size[0]) for key in ("x", "width"))
    top, height = (pixels(node.get(key, ""), whole=size[1]) for key in ("y", "height"))
    drawn = Element("g")
    if width > 0 and height > 0:
        if not is_only_text(node):
            unsupported.add("labels")
        box = _Box(left, top, width, height)
        block, style = _enter_wrappers(node, box, style)
        _draw(drawn, Paragraphs(block, style).lines, box)
    node.tag = "g"
    node.text = None
    node.attrib = {key: value for key, value in node.items() if key in ("id", "transform", "opacity", "style")}
    node[:] = drawn


def _enter_wrappers(node: Element, box: _Box, style: TextStyle) -> tuple[Element, TextStyle]:
    """Goes down the blocks that only place the text, and narrows `box` by each. Returns the innermost."""
    while len(node) == 1 and local_tag(node[0]) in ("body", "div"):
        css = css_of(node[0])
        if (node.text or "").strip() or (node[0].tail or "").strip() or css.get("display") == "none":
            break
        node = node[0]
        style = restyled(style, css)
        top, right, bottom, left = (spacing(css, side, style.size) for side in ("top", "right", "bottom", "left"))
        box.left += left
        box.top += top
        box.width = pixels(css.get("width", ""), em=style.size, whole=box.width) or box.width - left - right
        if not box.is_flex:
            box.height = pixels(css.get("height", ""), em=style.size, whole=box.height) or box.height - top - bottom
        if "flex" in css.get("display", ""):
            box.is_flex = True
            box.share_left = _share_before(css.get("justify-content", "start"))
            box.share_above = _share_before(css.get("align-items", "start"))
            if css.get("flex-direction") == "column":
                box.share_left, box.share_above = box.share_above, box.share_left
    return node, style


def _share_before(alignment: str) -> float:
    return _SHARE_BEFORE.get(alignment.rpartition(" ")[2], 0)  # as in "unsafe center"


def _draw(group: Element, paragraphs: list[TextLine], box: _Box) -> None:
    if not paragraphs:
        return
    width = box.width
    if box.is_flex:
        longest_word = max(line.width for paragraph in paragraphs for line in wrapped(paragraph, 0))
        longest_line = max(wrapped(paragraph, float("inf"))[0].width for paragraph in paragraphs)
        width = max(longest_word, min(longest_line, width))
    lines = [line for paragraph in paragraphs for line in wrapped(paragraph, width)]
    height = sum(line.space_before + line.height for line in lines)
    left = box.left + box.share_left * (box.width - width)
    top = box.top + box.share_above * (box.height - height)
    backgrounds = SubElement(group, "g", stroke="none")
    letters = SubElement(group, "g", {"stroke": "none", "text-anchor": "start"})
    for line in lines:
        top += line.space_before
        x = left + line.indent + _share_before(line.style.align) * max(width - line.width, 0)
        baseline = top + line.height / 2 + 0.35 * line.font_size
        for style, runs in groupby(line.runs, key=lambda run: run.style):
            run = StyledText("".join(each.text for each in runs), style)
            if style.background:
                _rectangle(backgrounds, x, top, run.width, line.height, style.background)
            _draw_run(letters, run, x, baseline - style.rise)
            x += run.width
        top += line.height


def _draw_run(group: Element, run: StyledText, x: float, baseline: float) -> None:
    style = run.style
    for name, height in _RULE_HEIGHTS.items():
        if name in style.decoration:
            _rectangle(group, x, baseline - height * style.size, run.width, style.size / 14, style.colour)
    words = run.text.strip()
    if not words or style.size <= 0:
        return
    x += style.width(run.text[: run.text.index(words)])
    attributes = {
        "x": f"{x:.2f}",
        "y": f"{baseline:.2f}",
        "font-size": f"{style.size:g}",
        "font-family": f"{style.family},sans-serif",
        "font-weight": "bold" if style.bold else "normal",
        "font-style": "italic" if style.italic else "normal",
        "fill": style.colour,
        # Whichever font stands in for the author's, the label keeps to its box.
        "textLength": f"{style.width(words):.2f}",
        "lengthAdjust": "spacingAndGlyphs",
    }
    SubElement(group, "text", attributes).text = words


def _rectangle(group: Element, x: float, y: float, width: float, height: float, colour: str) -> None:
    sizes = {"x": x, "y": y, "width": width, "height": height}
    SubElement(group, "rect", {key: f"{value:.2f}" for key, value in sizes.items()}, fill=colour)
