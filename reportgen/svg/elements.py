"""Names, styles and lengths of SVG elements."""

from __future__ import annotations

import re
from typing import Any
from xml.etree.ElementTree import Element

import tinycss2

SVG = "http://www.w3.org/2000/svg"
XLINK = "http://www.w3.org/1999/xlink"
NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_PIXELS = {"": 1, "px": 1, "pt": 96 / 72, "pc": 16, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4}


def svg_tag(node: Element) -> str:
    """An element of another namespace keeps that namespace in its tag."""
    return node.tag.removeprefix(f"{{{SVG}}}")


def local_tag(node: Element) -> str:
    return node.tag.rpartition("}")[2]


def declarations(css: str | list[Any]) -> list[Any]:
    return [item for item in tinycss2.parse_blocks_contents(css, skip_comments=True) if item.type == "declaration"]


def own_style(node: Element) -> dict[str, str]:
    css = node.get("style")
    return {item.lower_name: tinycss2.serialize(item.value).strip() for item in declarations(css)} if css else {}


def properties(node: Element) -> dict[str, str]:
    """The element's attributes and its own style, which overrides them."""
    return node.attrib | own_style(node)


def pixels(text: str, *, em: float = 0, whole: float = 0) -> float:
    """A CSS length, or 0 if it is none. A percentage is of `whole`."""
    match = re.fullmatch(rf"({NUMBER})\s*([a-z]*|%)", text.strip()[:50])
    if not match:
        return 0
    units = _PIXELS | {"em": em, "rem": 16, "%": whole / 100}
    return float(match[1]) * units.get(match[2], 0)


def depth(root: Element) -> int:
    """How many levels of elements lie below the root."""
    levels = 0
    level = list(root)
    while level:
        levels += 1
        level = [child for node in level for child in node]
    return levels
