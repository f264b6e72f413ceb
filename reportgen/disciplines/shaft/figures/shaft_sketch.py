"""A shaft with its supports, loads and checked sections, and its diagrams."""

from __future__ import annotations

from collections.abc import Callable
from math import ceil

from reportgen.analysis.outcome import Outcome
from reportgen.calc.number_format import Quantity
from reportgen.calc.units import LENGTH
from reportgen.disciplines.fatigue.discipline import parts_of
from reportgen.disciplines.shaft.figures.axis_labels import END, START, Tag, hang, write_heading
from reportgen.disciplines.shaft.figures.load_diagrams import draw_diagrams
from reportgen.disciplines.shaft.figures.shaft_body import Body
from reportgen.disciplines.shaft.figures.shaft_elements import draw_bearing, draw_elements
from reportgen.disciplines.shaft.figures.shaft_loads import draw_axes, draw_loads
from reportgen.disciplines.shaft.layout import COMPONENTS, ShaftLayout
from reportgen.document.charts.graphic import Graphic
from reportgen.document.edition import Edition
from reportgen.document.sketching import drafting
from reportgen.document.sketching.measured_text import SMALL, heading, magnitude, plain, symbol
from reportgen.document.sketching.page import ACCENT, FAIL, INK, WIDTH, SketchPage, rectangle, room
from reportgen.messages import Message

_SLENDEREST, _STOUTEST = 20.0, 132.0  # the largest diameter, on the sheet
_LONGEST_NAME = 20
_DIAGRAMS_HEIGHT = 340.0
_MARGIN, _LARGE = 34.0, 17.0  # of the outline, which is shown small


def sketch_shaft(outcome: Outcome, layout: ShaftLayout, edition: Edition) -> list[Graphic]:
    """The shaft, and its diagrams at the same scale. As one figure they would leave a page half empty."""
    canvas = SketchPage()
    scale = (END - START) / layout.ends[-1]
    largest = scale * max(outcome.value(layout.scope.id(f"d{k}")) for k in range(1, len(layout.ends) + 1))
    larger, smaller = ceil(_SLENDEREST / largest), ceil(largest / _STOUTEST)
    body = Body(outcome, layout, scale, scale * larger / smaller)
    body.draw(canvas)
    draw_elements(canvas, body, layout)
    draw_axes(canvas)
    valued = draw_loads(canvas, body, outcome, layout, edition)
    _draw_supports(canvas, body, layout)
    _draw_sections(canvas, body, outcome, edition)
    _draw_diameters(canvas, body, edition)
    positions = _positions(outcome, layout)
    draw_axis(canvas, body.at, positions, edition)

    caption = Message("sketch.shaft")
    if larger != smaller:
        factor = str(max(larger, smaller))
        caption = Message("sketch.shaft_enlarged" if larger > 1 else "sketch.shaft_reduced", factor=factor)
    if layout.is_cyclic(*COMPONENTS):
        caption = Message("sketch.two_values", caption=caption)
    if not valued:
        caption = Message("sketch.loads_numbered", caption=caption)
    return [Graphic("shaft", caption, canvas.svg()), *_diagrams(layout, edition, body, positions)]


def _diagrams(layout: ShaftLayout, edition: Edition, body: Body, positions: list[float]) -> list[Graphic]:
    canvas = SketchPage()
    if not draw_diagrams(canvas, layout, edition, body.at, positions, _DIAGRAMS_HEIGHT):
        return []
    draw_axis(canvas, body.at, positions, edition)
    caption = Message("sketch.shaft_diagrams")
    if layout.is_cyclic(*COMPONENTS):
        caption = Message("sketch.two_states", caption=caption)
    return [Graphic("shaft-diagrams", caption, canvas.svg())]


def sketch_outline(outcome: Outcome, layout: ShaftLayout, edition: Edition) -> str:
    """For page one: the shaft with what it carries, its diameters and its governing section."""
    canvas = SketchPage()
    scale = (WIDTH - 2 * _MARGIN) / layout.ends[-1]
    largest = scale * max(outcome.value(layout.scope.id(f"d{k}")) for k in range(1, len(layout.ends) + 1))
    body = Body(outcome, layout, scale, scale * ceil(_SLENDEREST / largest) / ceil(largest / _STOUTEST), _MARGIN)
    body.draw(canvas)
    draw_elements(canvas, body, layout)
    _draw_supports(canvas, body, layout, is_lettered=False)
    top, bottom = canvas.top - 8, canvas.bottom + 14
    part = parts_of(outcome).get(outcome.governing or "")
    if part and part.has("x"):
        x = body.at(outcome.value(part.scope.id("x")))
        fails = any(requirement.section == part.name for requirement in outcome.unmet)
        canvas.draw("cut", [(x, top), (x, body.half_at(x) + 5)])
        canvas.draw("failing" if fails else "governing", [(x, top), (x, top + 8)])
        label = plain(_shortened(part.name), _LARGE, bold=True)
        middle = min(max(x, label.width / 2), WIDTH - label.width / 2)
        canvas.write(label, middle, top - 11, colour=FAIL if fails else ACCENT)
    for segment in sorted(body.segments, key=lambda segment: segment.left - segment.right):
        label = plain(f"Ø{magnitude(edition, segment.diameter, LENGTH)}", _LARGE)
        x = (segment.left + segment.right) / 2
        if canvas.is_free(room(label, x, bottom)):
            canvas.write(label, x, bottom)
    length = edition.text(Quantity(layout.ends[-1], LENGTH))
    drafting.measure(canvas, (_MARGIN, bottom + 16), (WIDTH - _MARGIN, bottom + 16))
    canvas.write(plain(length, _LARGE), WIDTH / 2, bottom + 28)
    return canvas.svg()


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 7]}…{name[-6:]}"


def _positions(outcome: Outcome, layout: ShaftLayout) -> list[float]:
    points = [0.0, *layout.ends, *(point.x for point in layout.points)]
    points += [outcome.value(part.scope.id("x")) for part in parts_of(outcome).values() if part.has("x")]
    distinct: list[float] = []
    for x in sorted(max(x, 0.0) for x in points):
        if not distinct or not layout.coincide(x, distinct[-1]):
            distinct.append(x)
    return distinct


def _draw_supports(canvas: SketchPage, body: Body, layout: ShaftLayout, *, is_lettered: bool = True) -> None:
    if layout.shaft.clamp:
        _draw_clamp(canvas, body, layout)
        return
    places = [body.at(support.x) for support in layout.supports]
    for number, x in enumerate(places, 1):
        y = body.half_at(x)
        if bearing := layout.shaft.supports[number - 1].bearing:
            y = draw_bearing(canvas, bearing, x, y)
        canvas.draw("outline", [(x, y), (x + 7, y + 11), (x - 7, y + 11), (x, y)])
        ground = y + (11 if number == layout.shaft.locating else 14)  # those that take no thrust slide
        canvas.draw("outline", [(x - 11, ground), (x + 11, ground)])
        drafting.hatch(canvas, rectangle(x - 11, ground, x + 11, ground + 4), pitch=4)
        outwards = 1 if x > min(places) else -1
        if is_lettered:
            canvas.write(symbol(f"R|{number}", size=SMALL), x + outwards * 19, y + 12)


def _draw_clamp(canvas: SketchPage, body: Body, layout: ShaftLayout) -> None:
    position = layout.supports[0].x
    x = body.at(position)
    extent = body.half + 14
    if layout.coincide(position, 0) or layout.coincide(position, layout.ends[-1]):
        behind = x + (-10 if layout.coincide(position, 0) else 10)
        canvas.draw("outline", [(x, -extent), (x, extent)])
        drafting.hatch(canvas, rectangle(x, -extent, behind, extent), pitch=5)
        return
    for side in (-1, 1):
        jaw = rectangle(x - 6, side * body.half_at(x), x + 6, side * extent)
        canvas.draw("outline", jaw)
        drafting.hatch(canvas, jaw, pitch=4)


def _draw_sections(canvas: SketchPage, body: Body, outcome: Outcome, edition: Edition) -> None:
    top = max(canvas.bottom + 2, body.half + 12)
    tags = []
    governing = outcome.governing
    failing = {requirement.section for requirement in outcome.unmet}
    for part in parts_of(outcome).values():
        governs = part.name == governing
        if not part.has("x") or ((part.is_other_side or part.on_neutral_axis) and not governs):
            continue
        x = body.at(outcome.value(part.scope.id("x")))
        name = _shortened(part.name)
        colour, pen = (FAIL, "failing") if part.name in failing else (ACCENT, "governing")
        canvas.draw("cut", [(x, -body.half_at(x) - 5), (x, top)])
        if governs:
            canvas.draw(pen, [(x, top - 8), (x, top + 2)])
        tags.append(Tag(x, plain(name, bold=governs), colour if governs else INK, 2 * governs + part.named))
    hang(canvas, tags, top)
    write_heading(canvas, [plain(" / ".join(edition.texts(Message("sketch.sections"))))], canvas.bottom - 5)


def _draw_diameters(canvas: SketchPage, body: Body, edition: Edition) -> None:
    """A chain with a link for each segment."""
    y = canvas.bottom + 9
    tags = []
    canvas.draw("thin", [(START, y), (END, y)], [(START, y - 4), (START, y + 4)])
    for segment in body.segments:
        canvas.draw("thin", [(segment.right, y - 4), (segment.right, y + 4)])
        sizes = (f"Ø{magnitude(edition, size, LENGTH)}" for size in (segment.diameter, segment.bore) if size)
        tags.append(Tag((segment.left + segment.right) / 2, plain(" / ".join(sizes))))
    hang(canvas, tags, y, points=False)
    write_heading(canvas, [heading(edition, "d", LENGTH)], canvas.bottom - 5)


def draw_axis(canvas: SketchPage, at: Callable[[float], float], positions: list[float], edition: Edition) -> None:
    y = canvas.bottom + 4
    ends = (positions[0], positions[-1])
    canvas.draw("thin", [(START, y), (END, y)])
    hang(canvas, [Tag(at(x), plain(magnitude(edition, x, LENGTH)), weight=x in ends) for x in positions], y)
    write_heading(canvas, [heading(edition, "x", LENGTH)], y + 11)
