"""Boxes, and the bars, radicals and tall brackets that are drawn in them. Lengths are in em, and y points up."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from math import copysign
from typing import TypeAlias

RULE = 0.05

Point: TypeAlias = tuple[float, float]
# A filled contour: one point starts it or draws a line, and three draw a cubic curve.
Contour: TypeAlias = tuple[tuple[Point, ...], ...]


@dataclass(frozen=True, slots=True)
class Box:
    width: float
    height: float = 0.0
    depth: float = 0.0
    children: tuple[tuple[float, float, Box], ...] = ()
    scale: float = 1.0  # of the children and their offsets; the three lengths above include it
    text: str = ""
    italic: bool = False
    bold: bool = False
    contour: Contour = ()
    link: str = ""
    label: str = ""  # what a screen reader calls the link


def group(width: float, *children: tuple[float, float, Box]) -> Box:
    height = max((y + box.height for _, y, box in children), default=0.0)
    depth = max((box.depth - y for _, y, box in children), default=0.0)
    return Box(width, height, depth, children)


def beside(boxes: Iterable[Box]) -> Box:
    x = 0.0
    children = []
    for box in boxes:
        children.append((x, 0.0, box))
        x += box.width
    return children[0][2] if len(children) == 1 else group(x, *children)


def scaled(box: Box, scale: float) -> Box:
    return Box(box.width * scale, box.height * scale, box.depth * scale, ((0.0, 0.0, box),), scale)


def _polygon(*points: Point) -> Contour:
    return tuple((point,) for point in points)


def bar(width: float) -> Box:
    half = RULE / 2
    return Box(width, half, half, contour=_polygon((0, -half), (width, -half), (width, half), (0, half)))


def bracket(character: str, top: float, bottom: float, closing: bool) -> Box:
    """`character` is one of ( [ ⌊ ⌈ and |; a closing bracket is its mirror image."""
    tall = top - bottom
    if character == "(":
        width = min(0.27 + 0.1 * tall, 0.6)
        tip = width - 0.06
        back = 0.08
        shoulder = 0.24 * tall
        # A cubic whose ends are at `tip` reaches three quarters of the way to its control points.
        outer = tip - (tip - back) / 0.75
        inner = outer + min(0.085 + 0.012 * tall, 0.13)
        contour: Contour = (
            ((tip - 0.015, top),),
            ((outer, top - shoulder), (outer, bottom + shoulder), (tip - 0.015, bottom)),
            ((tip, bottom + 0.02),),
            ((inner, bottom + shoulder), (inner, top - shoulder), (tip, top - 0.02)),
        )
    elif character == "[":
        width = 0.4
        upper = (0.175, top - 0.035), (0.36, top - 0.035), (0.36, top), (0.11, top)
        lower = (0.11, bottom), (0.36, bottom), (0.36, bottom + 0.035), (0.175, bottom + 0.035)
        contour = _polygon(*upper, *lower)
    elif character in "⌊⌈":
        width = 0.42
        corner, end = (bottom, top) if character == "⌊" else (top, bottom)
        inner = corner + copysign(0.045, end - corner)
        contour = _polygon((0.11, corner), (0.38, corner), (0.38, inner), (0.165, inner), (0.165, end), (0.11, end))
    else:
        width = 0.27
        contour = _polygon((0.11, top), (0.16, top), (0.16, bottom), (0.11, bottom))
    if closing:
        contour = tuple(tuple((width - x, y) for x, y in segment) for segment in contour)
    return Box(width, top, -bottom, contour=contour)


def radical(top: float, bottom: float, span: float) -> tuple[Box, float]:
    """The sign, whose bar runs `span` past its width, and the height of its hook."""
    tall = top - bottom
    width = min(0.5 + 0.13 * tall, 0.9)
    hook = bottom + min(0.52 * tall, 0.95)
    foot = 0.52 * width
    contour = _polygon(
        (0.04, hook - 0.1),
        (0.21, hook),
        (foot + 0.01, bottom + 0.14 * min(tall, 2)),
        (width - 0.03, top),
        (width + span, top),
        (width + span, top - RULE),
        (width + 0.005, top - RULE),
        (foot + 0.015, bottom),
        (foot - 0.02, bottom),
        (0.135, hook - 0.09),
        (0.055, hook - 0.128),
    )
    return Box(width, top, -bottom, contour=contour), hook
