"""Rewrites an SVG with only what draws: no script, and no reference to anything outside it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import Any
from xml.etree.ElementTree import Element, ParseError, SubElement, fromstring, tostring
from xml.parsers import expat

import tinycss2
from tinycss2.color4 import parse_color

from reportgen.errors import Refusal
from reportgen.svg.differences import differences
from reportgen.svg.elements import NUMBER, SVG, XLINK, declarations, depth, own_style, pixels, svg_tag
from reportgen.svg.label_text import TextStyle
from reportgen.svg.labels import has_labels, replace_labels
from reportgen.svg.nesting import SAFE_DEPTH, flatten_groups
from reportgen.svg.styles import needs_resolving, resolve_styles

MAX_ELEMENTS = 200_000  # counting each copy that a reference makes
MAX_DEPTH = 100
_MAX_ENTITY_TEXT = 50_000_000

_XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_KEPT_TAGS = re.compile(
    "svg|g|a|defs|symbol|use|style|title|desc|path|rect|circle|ellipse|line|polyline|polygon|text|tspan|textPath"
    "|image|marker|pattern|clipPath|mask|linearGradient|radialGradient|stop|filter|fe(?!Image)[A-Z][A-Za-z]+"
)
_CSS_FUNCTIONS = re.compile(r"rgba?|hsla?|calc|matrix|(translate|scale|skew)[xy]?|rotate|rect|not|nth-child")


def clean_svg(content: bytes, name: str, embedded: Callable[[str], str]) -> tuple[bytes, float, float]:
    """The new file, and its width and height in CSS pixels. `embedded` checks the data URL of each raster image."""
    source = _parse(content, name)
    root = Element("svg", {"xmlns": SVG, "xmlns:xlink": XLINK})
    try:
        if needs_resolving(source) or has_labels(source) or depth(source) > SAFE_DEPTH:
            resolve_styles(source, set())
        replace_labels(source, _view_box(source)[2:], TextStyle(), set())
        _copy(source, root, name, embedded)
        by_id = {node.attrib["id"]: node for node in root.iter() if node.get("id")}
        _count_drawn(root, by_id, {}, name, 0)
        if depth(root) > SAFE_DEPTH and not any(sheet.text for sheet in root.iter("style")):
            flatten_groups(root, {key for node in root.iter() for key in _references(node)})
    except RecursionError:  # brackets nested in a style
        raise _too_complex(name) from None
    width, height = _set_size(root, name)
    _paint_background(root)
    return tostring(root, encoding="unicode").encode(), width, height


def find_differences(content: bytes) -> set[str]:
    """The kinds of thing in which the new file, drawn in the PDF, differs from the old one in a browser."""
    source = _parse(content, "")
    unsupported: set[str] = set()
    try:
        resolve_styles(source, unsupported)
        replace_labels(source, _view_box(source)[2:], TextStyle(), unsupported)
        return unsupported | differences(source)
    except RecursionError:
        raise _too_complex("") from None


def _too_complex(name: str) -> Refusal:
    return Refusal("output.svg_complex", name=name, elements=MAX_ELEMENTS, depth=MAX_DEPTH)


def _parse(content: bytes, name: str) -> Element:
    """Illustrator abbreviates with entities. Plain ones are expanded; those that nest or name a file are refused."""
    references = content.count(b"&")

    def check_entity(_name: str, is_parameter: bool, value: str | None, *_rest: object) -> None:
        if is_parameter or value is None or "&" in value or "<" in value or references * len(value) > _MAX_ENTITY_TEXT:
            raise Refusal("output.svg_entities", name=name)

    parser = expat.ParserCreate()
    parser.EntityDeclHandler = check_entity
    try:
        parser.Parse(content, True)
        root = fromstring(content)
    except (expat.ExpatError, ParseError, LookupError, ValueError) as error:
        line = error.position[0] if isinstance(error, ParseError) else parser.CurrentLineNumber
        raise Refusal("output.svg_syntax", name=name, line=line) from None
    if svg_tag(root) != "svg":
        raise Refusal("output.picture_format", name=name)
    if depth(root) > MAX_DEPTH:
        raise _too_complex(name)
    return root


def _copy(source: Element, target: Element, name: str, embedded: Callable[[str], str]) -> None:
    for key, value in source.items():
        if key in ("href", f"{{{XLINK}}}href"):
            url = value.strip()
            if target.tag == "image" and url[:5].lower() == "data:":
                target.set("xlink:href", embedded(url))
            elif target.tag == "image" or (target.tag == "use" and not url.startswith("#")):
                # Leaving it out would silently change what the drawing shows.
                raise Refusal("output.svg_link", name=name, link=url[:80])
            elif url.startswith("#") and svg_tag(source) != "a":
                target.set("xlink:href", url)
        elif key == "style":
            target.set(key, _declarations(value))
        elif key == _XML_SPACE or (key[0] != "{" and not key.lower().startswith("on") and _is_plain(value)):
            target.set(key, value)
    if target.tag == "style":
        target.text = _rules("".join(source.itertext()))
        return
    target.text = source.text
    for child in source:
        tag = svg_tag(child)
        if _KEPT_TAGS.fullmatch(tag):
            if tag == "a":
                tag = "tspan" if target.tag in ("text", "tspan", "textPath") else "g"
            _copy(child, SubElement(target, tag), name, embedded)
            target[-1].tail = child.tail
        elif len(target):
            target[-1].tail = (target[-1].tail or "") + (child.tail or "")
        else:
            target.text = (target.text or "") + (child.tail or "")


def _is_plain(value: str) -> bool:
    return "(" not in value or _is_local(tinycss2.parse_component_value_list(value))


def _is_local(tokens: Iterable[Any]) -> bool:
    """Whether some CSS refers to nothing but `#ids`."""
    for token in tokens:
        if token.type == "function" and token.lower_name == "url":
            local = tinycss2.serialize(token.arguments).strip().startswith('"#')
        elif token.type == "function":
            local = bool(_CSS_FUNCTIONS.fullmatch(token.lower_name)) and _is_local(token.arguments)
        elif token.type == "url":
            local = token.value.startswith("#")
        else:
            local = token.type not in ("error", "at-keyword") and _is_local(getattr(token, "content", ()))
        if not local:
            return False
    return True


def _declarations(css: str | list[Any]) -> str:
    return ";".join(item.serialize() for item in declarations(css) if _is_local(item.value))


def _rules(css: str) -> str:
    """The plain rules of a style sheet. At-rules, such as @import and @font-face, are left out."""
    return "".join(
        f"{tinycss2.serialize(rule.prelude)}{{{_declarations(rule.content)}}}"
        for rule in tinycss2.parse_stylesheet(css, skip_comments=True)
        if rule.type == "qualified-rule" and _is_local(rule.prelude)
    )


def _references(node: Element) -> list[str]:
    """The ids that the element names."""
    keys = re.findall(r"""url\(\s*["']?#([^"')\s]+)""", " ".join(node.attrib.values()))
    return [*keys, node.get("xlink:href", "")[1:]]


def _count_drawn(node: Element, ids: dict[str, Element], known: dict[Element, int], name: str, level: int) -> int:
    """Refuses too many: copies of copies can stand for millions of shapes, and a reference to itself has no end."""
    if node not in known and level <= MAX_DEPTH:
        parts = [*node, *(ids[key] for key in _references(node) if key in ids)]
        known[node] = 1 + sum(_count_drawn(part, ids, known, name, level + 1) for part in parts)
    if level > MAX_DEPTH or known[node] > MAX_ELEMENTS:
        raise _too_complex(name)
    return known[node]


def _declared_view_box(root: Element) -> tuple[float, float, float, float] | None:
    box = [float(number) for number in re.findall(NUMBER, root.get("viewBox", ""))]
    return (box[0], box[1], box[2], box[3]) if len(box) == 4 and min(box[2:]) > 0 else None


def _declared_size(root: Element) -> tuple[float, float]:
    return pixels(root.get("width", "")), pixels(root.get("height", ""))


def _view_box(root: Element) -> tuple[float, float, float, float]:
    return _declared_view_box(root) or (0, 0, *_declared_size(root))


def _paint_background(root: Element) -> None:
    """A browser paints the root's CSS background, and WeasyPrint does not."""
    style = own_style(root)
    colour = style.get("background-color", style.get("background", ""))
    if getattr(parse_color(colour), "alpha", 0):
        box = {key: f"{value:g}" for key, value in zip(("x", "y", "width", "height"), _view_box(root), strict=True)}
        root.insert(0, Element("rect", box, style=f"fill:{colour};stroke:none"))


def _set_size(root: Element, name: str) -> tuple[float, float]:
    """Gives the drawing both a size and a viewBox, so that it scales alike in a browser and in the PDF."""
    width, height = _declared_size(root)
    if box := _declared_view_box(root):
        box_width, box_height = box[2:]
        if not width:
            width = height * box_width / box_height if height else box_width
        height = height or width * box_height / box_width
    else:
        root.set("viewBox", f"0 0 {width:g} {height:g}")
    if not (1e-6 < width < 1e9 and 1e-6 < height < 1e9):
        raise Refusal("output.svg_size", name=name)
    root.set("width", f"{width:g}")
    root.set("height", f"{height:g}")
    return width, height
