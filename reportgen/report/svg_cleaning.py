"""Private. Rewrites an SVG with only what draws: no script, and no reference to anything outside it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import Any
from xml.etree.ElementTree import Element, ParseError, SubElement, fromstring, tostring
from xml.parsers import expat

import tinycss2  # type: ignore[import-untyped, unused-ignore]

from reportgen.errors import Refusal

MAX_ELEMENTS = 200_000  # counting each copy that a reference makes
MAX_DEPTH = 100
_MAX_ENTITY_TEXT = 50_000_000

_SVG = "http://www.w3.org/2000/svg"
_XLINK = "http://www.w3.org/1999/xlink"
_XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_DRAWS = re.compile(
    "svg|g|a|defs|symbol|use|switch|style|title|desc|path|rect|circle|ellipse|line|polyline|polygon|text|tspan|textPath"
    "|image|marker|pattern|clipPath|mask|linearGradient|radialGradient|stop|filter|fe(?!Image)[A-Z][A-Za-z]+"
)
_CSS_FUNCTIONS = re.compile(r"rgba?|hsla?|var|calc|matrix|(translate|scale|skew)[xy]?|rotate|rect|not|nth-child")
_PIXELS = {"": 1, "px": 1, "pt": 96 / 72, "pc": 16, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4}
_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"


def clean_svg(content: bytes, name: str, embedded: Callable[[str], str]) -> tuple[bytes, float, float]:
    """The new file, and its width and height in CSS pixels. `embedded` checks the data URL of each raster image."""
    source = _parse(content, name)
    if _tag(source) != "svg":
        raise Refusal("output.picture_format", name=name)
    root = Element("svg", {"xmlns": _SVG, "xmlns:xlink": _XLINK})
    try:
        _copy(source, root, name, embedded, 0)
        _drawn_elements(root, {key: node for node in root.iter() if (key := node.get("id"))}, {}, name, 0)
    except RecursionError:  # brackets nested in a style
        raise Refusal("output.svg_complex", name=name, elements=MAX_ELEMENTS, depth=MAX_DEPTH) from None
    width, height = _set_size(root, name)
    return tostring(root, encoding="unicode").encode(), width, height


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
        return fromstring(content)
    except (expat.ExpatError, ParseError, LookupError, ValueError) as error:
        line = error.position[0] if isinstance(error, ParseError) else parser.CurrentLineNumber
        raise Refusal("output.svg_syntax", name=name, line=line) from None


def _tag(node: Element) -> str:
    return node.tag.removeprefix(f"{{{_SVG}}}")


def _copy(source: Element, target: Element, name: str, embedded: Callable[[str], str], depth: int) -> None:
    if depth > MAX_DEPTH:
        raise Refusal("output.svg_complex", name=name, elements=MAX_ELEMENTS, depth=MAX_DEPTH)
    for key, value in source.items():
        if key in ("href", f"{{{_XLINK}}}href"):
            url = value.strip()
            if target.tag == "image" and url[:5].lower() == "data:":
                target.set("xlink:href", embedded(url))
            elif target.tag == "image" or (target.tag == "use" and not url.startswith("#")):
                # Leaving it out would silently change what the drawing shows.
                raise Refusal("output.svg_link", name=name, link=url[:80])
            elif url.startswith("#") and _tag(source) != "a":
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
        tag = _tag(child)
        if _DRAWS.fullmatch(tag):
            if tag == "a":
                tag = "tspan" if target.tag in ("text", "tspan", "textPath") else "g"
            _copy(child, SubElement(target, tag), name, embedded, depth + 1)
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
    items = tinycss2.parse_blocks_contents(css, skip_comments=True)
    return ";".join(item.serialize() for item in items if item.type == "declaration" and _is_local(item.value))


def _rules(css: str) -> str:
    """The plain rules of a style sheet. At-rules, such as @import and @font-face, are left out."""
    return "".join(
        f"{tinycss2.serialize(rule.prelude)}{{{_declarations(rule.content)}}}"
        for rule in tinycss2.parse_stylesheet(css, skip_comments=True)
        if rule.type == "qualified-rule" and _is_local(rule.prelude)
    )


def _drawn_elements(node: Element, ids: dict[str, Element], known: dict[Element, int], name: str, depth: int) -> int:
    """A few copies of copies can stand for millions of shapes, and a reference to itself has no end."""
    if node not in known and depth <= MAX_DEPTH:
        keys = re.findall(r"""url\(\s*["']?#([^"')\s]+)""", " ".join(node.attrib.values()))
        keys.append(node.get("xlink:href", "")[1:])
        parts = [*node, *(ids[key] for key in keys if key in ids)]
        known[node] = 1 + sum(_drawn_elements(part, ids, known, name, depth + 1) for part in parts)
    if depth > MAX_DEPTH or known[node] > MAX_ELEMENTS:
        raise Refusal("output.svg_complex", name=name, elements=MAX_ELEMENTS, depth=MAX_DEPTH)
    return known[node]


def _set_size(root: Element, name: str) -> tuple[float, float]:
    """Gives the drawing both a size and a viewBox, so that it scales alike in a browser and in the PDF."""
    width, height = _length(root.get("width", "")), _length(root.get("height", ""))
    box = [float(number) for number in re.findall(_NUMBER, root.get("viewBox", ""))]
    if len(box) == 4 and min(box[2:]) > 0:
        width = width or (height * box[2] / box[3] if height else box[2])
        height = height or width * box[3] / box[2]
    else:
        root.set("viewBox", f"0 0 {width:g} {height:g}")
    if not (1e-6 < width < 1e9 and 1e-6 < height < 1e9):
        raise Refusal("output.svg_size", name=name)
    root.set("width", f"{width:g}")
    root.set("height", f"{height:g}")
    return width, height


def _length(text: str) -> float:
    match = re.fullmatch(rf"({_NUMBER})\s*([a-z]*)", text.strip()[:50])
    return float(match[1]) * _PIXELS.get(match[2], 0) if match else 0
