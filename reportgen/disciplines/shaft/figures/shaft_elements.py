"""The gears, pulleys, sprockets, masses and bearings on a shaft, as symbols: they are not to scale."""

from __future__ import annotations

from reportgen.disciplines.shaft.figures.shaft_body import Body
from reportgen.disciplines.shaft.layout import Action, ShaftLayout
from reportgen.disciplines.shaft.model import Gear, ShaftLoad
from reportgen.document.sketching import drafting
from reportgen.document.sketching.page import Point, SketchPage, arc, mirrored, rectangle

# How far each stands out from the shaft.
_WHEEL = 28.0
_DISC = 12.0
_BEARING = 11.0
_HALF_WIDTH = 9.0
_SPREAD_ARROW = 15.0  # its length


def element_height(load: ShaftLoad) -> float:
    if load.element:
        return _WHEEL
    return _DISC if load.mass else 0.0


def draw_elements(canvas: SketchPage, body: Body, layout: ShaftLayout) -> None:
    for _, load, action in layout.numbered_loads:
        x = body.at(action.x)
        seat = -body.half_at(x)
        rim = seat - element_height(load)
        half_width = max(_HALF_WIDTH, -0.55 * seat)
        left, right = x - half_width, x + half_width
        if load.gear:
            _draw_gear(canvas, load.gear, left, right, seat, rim)
        elif load.pulley:
            groove = [(x - 5, rim), (x - 2, rim + 8), (x + 2, rim + 8), (x + 5, rim)]
            _draw_both_halves(canvas, [(left, seat), (left, rim), *groove, (right, rim), (right, seat)])
        elif load.sprocket:
            _draw_both_halves(canvas, [(x - 4, seat), (x - 4, rim + 7), (x, rim), (x + 4, rim + 7), (x + 4, seat)])
        elif load.mass:
            left, right = x - _HALF_WIDTH, x + _HALF_WIDTH
            if action.extent:
                left, right = body.at(action.extent.left), body.at(action.extent.right)
            _draw_both_halves(canvas, [(left, seat), (left, rim), (right, rim), (right, seat)])


def _draw_both_halves(canvas: SketchPage, upper: list[Point]) -> None:
    for half in (upper, mirrored(upper)):
        canvas.draw("area", half)
        canvas.draw("outline", half)


def _draw_gear(canvas: SketchPage, gear: Gear, left: float, right: float, seat: float, rim: float) -> None:
    # A bevel gear narrows toward its apex.
    left_rim = rim + 12 if gear.apex == "-x" else rim
    right_rim = rim + 12 if gear.apex == "+x" else rim
    _draw_both_halves(canvas, [(left, seat), (left, left_rim), (right, right_rim), (right, seat)])
    pitch = [(left - 3, left_rim + 3.5), (right + 3, right_rim + 3.5)]
    canvas.draw("thin", pitch, mirrored(pitch))
    if gear.hand:
        # On the side that faces the reader, a right-hand helix falls toward +x.
        fall = 4 if gear.hand == "right" else -4
        canvas.draw("thin", *([(left, -seat + y - fall), (right, -seat + y + fall)] for y in (7, 12, 17)))


def draw_bearing(canvas: SketchPage, kind: str, x: float, seat: float) -> float:
    """Both halves of a rolling bearing. Returns how far below the axis it reaches."""
    for side in (-1, 1):
        middle = side * (seat + _BEARING / 2)
        canvas.draw("outline", rectangle(x - 6, side * seat, x + 6, side * (seat + _BEARING)))
        if kind == "tapered":
            roller = [(-3.5, -3), (3.5, -1.5), (3.5, 1.5), (-3.5, 3), (-3.5, -3)]
            canvas.draw("thin", [(x + along, middle + across) for along, across in roller])
        elif kind in ("cylindrical", "spherical"):
            canvas.draw("thin", rectangle(x - 3.5, middle - 2.5, x + 3.5, middle + 2.5))
        else:
            canvas.draw("thin", arc((x, middle), 3.2, 0, 360))
    return seat + _BEARING


def draw_spread(canvas: SketchPage, body: Body, action: Action, base: float, *, upwards: bool, in_plane: bool) -> None:
    """A row of arrows under one line, or of arrows through the page along the axis."""
    assert action.extent
    left, right = body.at(action.extent.left), body.at(action.extent.right)
    count = max(1, round((right - left) / 24))
    top = base - _SPREAD_ARROW
    for index in range(count + 1):
        x = left + (right - left) * index / count
        if in_plane:
            drafting.arrow(canvas, [(x, base), (x, top)] if upwards else [(x, top), (x, base)])
        else:
            drafting.normal_arrow(canvas, (x, 0), towards_reader=upwards)
    if in_plane:
        canvas.draw("load", [(left, top), (right, top)])
