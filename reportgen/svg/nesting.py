"""Takes out needless groups. Each level costs the PDF a graphics state, and PDF/A allows 28 in all."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from reportgen.svg.elements import own_style, properties

SAFE_DEPTH = 12  # leaves room for the page's own states, and for markers and copies
_OF_THE_WHOLE_GROUP = {"opacity", "clip-path", "mask", "filter", "display", "transform-origin", "mix-blend-mode"}
_NOT_INHERITED = {"id", "class", "style", "transform", "x", "y", "width", "height"}
_TAKE_A_TRANSFORM = {"g", "path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "text", "image", "use"}


def flatten_groups(node: Element, referenced: set[str]) -> None:
    """The style sheets must have been resolved. `referenced` holds the ids that the drawing uses."""
    children = []
    for child in node:
        flatten_groups(child, referenced)
        if _can_ungroup(child, referenced):
            children += _ungrouped(child, referenced)
        else:
            children.append(child)
    node[:] = children


def _can_ungroup(group: Element, referenced: set[str]) -> bool:
    if group.tag != "g" or group.get("id") in referenced or "transform" in own_style(group):
        return False
    return _OF_THE_WHOLE_GROUP.isdisjoint(properties(group))


def _ungrouped(group: Element, referenced: set[str]) -> list[Element]:
    """Each child gets a group of its own only where it cannot take over the group's attributes."""
    inherited = {key: value for key, value in properties(group).items() if key not in _NOT_INHERITED}
    transform = group.get("transform", "")
    children = []
    for child in group:
        css = properties(child)
        is_relative = css.get("font-size", "").endswith(("em", "%")) and "font-size" in inherited
        has_own_frame = "transform" in own_style(child) or "transform-origin" in css
        if child.tag not in _TAKE_A_TRANSFORM or child.get("id") in referenced or is_relative or has_own_frame:
            wrapper = Element("g")
            wrapper.append(child)
            child = wrapper
        child.attrib = inherited | {key: value for key, value in child.items() if value != "inherit"}
        if transform:
            child.set("transform", f"{transform} {child.get('transform', '')}".strip())
        children.append(child)
    return children
