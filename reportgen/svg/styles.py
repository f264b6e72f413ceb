"""Works out the CSS that a browser knows and WeasyPrint's SVG does not: `var()`, `light-dark()` and `font`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2

from reportgen.svg.elements import declarations, local_tag

_NEEDS_RESOLVING = re.compile(r"var\(|light-dark\(|(?<![\w-])font\s*:|@media|@supports", re.IGNORECASE)
_LIGHT_SCREEN = re.compile(r"((only )?screen|all|\(prefers-color-scheme: ?light\)| and )+")
_OTHER_MEDIUM = re.compile(r"(only )?print|.*prefers-color-scheme: ?dark.*")
_FONT = re.compile(r"(?P<before>.*?)(?P<size>[\d.]+(?:px|pt|em|rem|mm|%))\s*(?:/\s*(?P<leading>\S+))?\s+(?P<family>.+)")
_MAX_VALUE_LENGTH = 2000  # variables made of variables can double at each step


def needs_resolving(root: Element) -> bool:
    values = (value for node in root.iter() for value in node.attrib.values())
    return any(_NEEDS_RESOLVING.search(text) for text in (*_sheets(root), *values))


def resolve_styles(root: Element, unsupported: set[str]) -> None:
    """Replaces the style sheets by plain values in each element's `style`. Adds the rest to `unsupported`."""
    matcher = cssselect2.Matcher()
    for sheet in _sheets(root):
        for rule in _rules(tinycss2.parse_stylesheet(sheet, skip_comments=True), unsupported):
            with suppress(cssselect2.SelectorError):  # a browser skips such a rule too
                for selector in cssselect2.compile_selector_list(rule.prelude):
                    if selector.pseudo_element is None:
                        matcher.add_selector(selector, declarations(rule.content))
    _resolve(cssselect2.ElementWrapper.from_xml_root(root), matcher, {}, unsupported)
    for node in root.iter():
        if local_tag(node) == "style":
            node.text = ""


def _sheets(root: Element) -> list[str]:
    return ["".join(node.itertext()) for node in root.iter() if local_tag(node) == "style"]


def _rules(rules: list[Any], unsupported: set[str]) -> Iterator[Any]:
    """The rules that a browser applies on a light screen, which is the nearest to paper."""
    for rule in rules:
        if rule.type == "qualified-rule":
            yield rule
        elif rule.type == "at-rule" and rule.content and rule.lower_at_keyword in ("media", "supports"):
            condition = " ".join(tinycss2.serialize(rule.prelude).lower().split())
            if rule.lower_at_keyword == "supports":
                applies = not condition.startswith("not")
            else:
                applies = bool(_LIGHT_SCREEN.fullmatch(condition))
                if not applies and not _OTHER_MEDIUM.fullmatch(condition):
                    unsupported.add("styles")
            if applies:
                yield from _rules(tinycss2.parse_rule_list(rule.content, skip_comments=True), unsupported)
        elif rule.type == "at-rule" and rule.lower_at_keyword in ("font-face", "import"):
            unsupported.add("fonts")


def _resolve(element: Any, matcher: Any, inherited: Mapping[str, str | None], unsupported: set[str]) -> None:
    node = element.etree_element
    cascade = [item for match in matcher.match(element) for item in match[-1]] + declarations(node.get("style", ""))
    cascade.sort(key=lambda item: item.important)
    own = {item.name: item.value for item in cascade if item.name.startswith("--")}
    variables = _Variables(own, inherited)
    if own and local_tag(node) == "use":
        unsupported.add("styles")  # each copy would need values of its own

    style: dict[str, str] = {}
    for item in cascade:
        if not item.name.startswith("--"):
            value = variables.substitute(item.value)
            style |= _longhands(item.lower_name, value or "inherit")
    for key, value in list(node.items()):
        if key != "style" and re.search(r"var\(|light-dark\(", value, re.IGNORECASE):
            node.set(key, variables.substitute(tinycss2.parse_component_value_list(value)) or "inherit")
    if cascade:
        node.set("style", ";".join(f"{name}:{value}" for name, value in style.items()))

    passed_on = variables.all()
    for child in element.iter_children():
        _resolve(child, matcher, passed_on, unsupported)


class _Variables:
    """The custom properties of one element. None stands for a value that is invalid."""

    def __init__(self, own: dict[str, list[Any]], inherited: Mapping[str, str | None]) -> None:
        self._waiting = dict(own)
        self._known = dict(inherited)

    def all(self) -> dict[str, str | None]:
        for name in list(self._waiting):
            self._value(name)
        return self._known

    def _value(self, name: str) -> str | None:
        if name in self._waiting:
            self._known[name] = None  # so that a variable made of itself is invalid
            self._known[name] = self.substitute(self._waiting.pop(name))
        return self._known.get(name)

    def substitute(self, tokens: list[Any]) -> str | None:
        text = ""
        for token in tokens:
            piece = self._call(token) if token.type == "function" else token.serialize()
            if piece is None or len(text) > _MAX_VALUE_LENGTH:
                return None
            text += piece
        return text.strip()

    def _call(self, function: Any) -> str | None:
        arguments = function.arguments
        comma = next((index for index, token in enumerate(arguments) if token == ","), len(arguments))
        if function.lower_name == "var":
            name = tinycss2.serialize(arguments[:comma]).strip()
            return self._value(name) or self.substitute(arguments[comma + 1 :]) or None
        if function.lower_name == "light-dark":
            return self.substitute(arguments[:comma])
        inner = self.substitute(arguments)
        return None if inner is None else f"{function.name}({inner})"


def _longhands(name: str, value: str) -> dict[str, str]:
    font = _FONT.fullmatch(value) if name == "font" else None
    if not font:
        return {name: value}
    weight = re.search(r"bold|[1-9]00", font["before"])
    slant = re.search("italic|oblique", font["before"])
    return {
        "font-style": slant[0] if slant else "normal",
        "font-weight": weight[0] if weight else "normal",
        "font-size": font["size"],
        "line-height": font["leading"] or "normal",
        "font-family": font["family"],
    }
