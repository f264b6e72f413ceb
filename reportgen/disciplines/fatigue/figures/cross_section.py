"""The hatched cut through a checked section."""

from __future__ import annotations

from collections.abc import Mapping
from math import acos, cos, degrees, pi, sin

from reportgen.disciplines.fatigue.figures.proportions import Proportions
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.document.edition import Edition
from reportgen.document.sketching import drafting
from reportgen.document.sketching.measured_text import NORMAL, Label, plain, words
from reportgen.document.sketching.page import ACCENT, WIDTH, Point, SketchPage, arc, mirrored, rectangle

_KEY_HALF_WIDTH = 0.27  # of the shaft's radius, as for a usual parallel key
_X = 520.0
# A spline's teeth: how many are drawn, and half the width of one at its root and at its tip, in pitches.
_TEETH = {"straight": (8, 0.25, 0.22), "serrated": (28, 0.45, 0.05), "involute": (18, 0.32, 0.15)}


def draw_cross_section(
    canvas: SketchPage, part: Part, sizes: Proportions, labels: Mapping[str, Label], edition: Edition, margin: float
) -> None:
    is_round = part.section.shape == "round"
    rings = _round(part, sizes) if is_round else _flat(sizes)
    canvas.draw("body", *rings)
    canvas.draw("outline", *rings)
    drafting.hatch(canvas, *rings, pitch=6 if is_round or sizes.thickness > 12 else 4)
    canvas.write(plain("A–A", NORMAL, bold=True), _X, -margin - 8, colour=ACCENT)

    half = sizes.half
    across = sizes.half if is_round else sizes.thickness / 2
    if sizes.hole and is_round:
        canvas.draw("thin", arc((_X, 0), half, 0, 360))
    elif sizes.hole:
        canvas.draw("thin", rectangle(_X - across, -sizes.hole, _X + across, sizes.hole))
    level = [(_X - across - 9, 0.0), (_X + across + 9, 0.0)]
    upright = [(_X, -half - 7), (_X, half + 7)]
    if is_round:
        canvas.draw("centre", level, upright)
    elif "bending" in part.loads:
        _bending_axis(canvas, upright if part.section.bent == "flatwise" else level, across, edition)
    for name, extent, start in (("di", sizes.bore, 0.0), ("t", across, half + 2)):
        if name in labels:
            y = margin - 2
            canvas.draw("thin", *([(_X + side * extent, start), (_X + side * extent, y + 3)] for side in (-1, 1)))
            drafting.measure(canvas, (_X - extent, y), (_X + extent, y))
            canvas.write(labels[name], _X, margin + 10)
    if part.section.rotating:
        rim = max(sizes.tooth_tip if part.notch == "spline" else half, 24)
        drafting.arrow(canvas, arc((_X, 0), rim + 8, 12, 58))
        _note(canvas, words(edition, "rotating"), _X + rim + 10, -30)


def _bending_axis(canvas: SketchPage, axis: list[Point], across: float, edition: Edition) -> None:
    canvas.draw("cut", axis)
    (start, _), (x, y) = axis[0], axis[1]
    if start == x:
        x, y = _X + across + 9, -y + 3
        canvas.draw("thin", [(_X, y), (x, y)])
    _note(canvas, words(edition, "bending_axis"), x + 3, y)


def _note(canvas: SketchPage, lines: list[Label], x: float, middle: float) -> None:
    for index, line in enumerate(lines):
        y = middle + 12 * (index - (len(lines) - 1) / 2)
        canvas.write(line, min(x, WIDTH - 2 - line.width), y, align=0, colour=ACCENT)


def _flat(sizes: Proportions) -> list[list[Point]]:
    left, right = _X - sizes.thickness / 2, _X + sizes.thickness / 2
    if not sizes.hole:
        return [rectangle(left, -sizes.half, right, sizes.half)]
    ligament = rectangle(left, sizes.hole, right, sizes.half)
    return [ligament, mirrored(ligament)]


def _round(part: Part, sizes: Proportions) -> list[list[Point]]:
    centre = (_X, 0.0)
    half = sizes.half
    bore = sizes.bore
    hole = sizes.hole
    if hole:
        outside = degrees(acos(hole / half))
        ring = arc(centre, half, -outside, outside)
        if bore > hole:
            inside = degrees(acos(hole / bore))
            ring += arc(centre, bore, inside, -inside)
        ring.append(ring[0])
        return [ring, [(2 * _X - x, y) for x, y in ring]]
    ring = arc(centre, half, 0, 360)
    notch = part.section.notch
    if part.notch in ("keyseat", "sled-keyseat"):
        ring = _with_keyseats(sizes, (notch and notch.keys) or 1)
    elif notch and notch.kind == "spline":
        ring = _with_teeth(sizes, str(notch.form))
    return [ring, arc(centre, bore, 0, 360)] if bore else [ring]


def _with_keyseats(sizes: Proportions, count: int) -> list[Point]:
    edge = degrees(acos(_KEY_HALF_WIDTH))
    floor = sizes.key_depth - sizes.half
    if count == 1:
        ring = arc((_X, 0), sizes.half, 180 - edge, 360 + edge)
        return [*ring, (ring[-1][0], floor), (ring[0][0], floor), ring[0]]
    side = arc((_X, 0), sizes.half, -edge, edge)
    side += [(side[-1][0], floor), (2 * _X - side[-1][0], floor)]
    return [*side, *((2 * _X - x, -y) for x, y in side), side[0]]


def _with_teeth(sizes: Proportions, form: str) -> list[Point]:
    count, at_root, at_tip = _TEETH[form]
    pitch = 2 * pi / count
    ring = []
    corners = ((-at_root, sizes.half), (-at_tip, sizes.tooth_tip), (at_tip, sizes.tooth_tip), (at_root, sizes.half))
    for tooth in range(count):
        for offset, radius in (*corners, (0.5, sizes.half)):
            angle = (tooth + offset) * pitch
            ring.append((_X + radius * sin(angle), -radius * cos(angle)))
    return [*ring, ring[0]]
