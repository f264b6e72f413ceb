"""Finds what an SVG uses that the report cannot draw as a browser does."""

from __future__ import annotations

import re
from xml.etree.ElementTree import Element

from tinycss2.color4 import parse_color

from reportgen.svg.elements import local_tag, properties

_ELEMENTS = {
    "textPath": "text_layout",
    "flowPara": "text_layout",
    "script": "animation",
    "animate": "animation",
    "animateMotion": "animation",
    "animateTransform": "animation",
    "set": "animation",
    "font": "fonts",
}
# A property, the values of it that are drawn right, and the kind of difference that any other makes.
_PROPERTIES = {
    "filter": ("none", "effects"),
    "mix-blend-mode": ("normal", "effects"),
    "vector-effect": ("none", "strokes"),
    "writing-mode": ("lr|lr-tb|horizontal-tb", "text_layout"),
    "baseline-shift": ("baseline|0[a-z%]*", "text_layout"),
    "text-decoration": ("none.*", "text_layout"),
    "text-transform": ("none", "text_layout"),
}


def differences(root: Element) -> set[str]:
    """The kinds of difference, as `drawing.toml` names them. The styles must have been resolved."""
    found = set()
    for node in root.iter():
        tag = local_tag(node)
        if tag in _ELEMENTS and (tag != "flowPara" or "".join(node.itertext()).strip()):
            found.add(_ELEMENTS[tag])
        for name, value in properties(node).items():
            if value in ("inherit", "initial", ""):
                continue
            if name in _PROPERTIES and not re.fullmatch(_PROPERTIES[name][0], value):
                found.add(_PROPERTIES[name][1])
            elif not _is_plain_value(name, value):
                found.add("styles")
    return found


def _is_plain_value(name: str, value: str) -> bool:
    if name not in ("fill", "stroke", "stop-color"):
        return "calc(" not in value or name.startswith(("content", "data-"))  # editors keep their own source in these
    if value.startswith(("none", "url(", "context-", "freeze", "remove")):
        return True
    return bool(re.fullmatch(r"#\w+|\w+|(rgb|hsl)a?\(.*\)", value.strip())) and parse_color(value) is not None
