"""A shaft with its supports, loads and checked sections, and its diagrams."""

from __future__ import annotations

from reportgen.analysis.outcome import Outcome
from reportgen.calc.number_format import Quantity
from reportgen.calc.units import LENGTH
from reportgen.disciplines.fatigue.discipline import parts_of
from reportgen.disciplines.shaft.figures.axis_labels import END, START, Tag, draw_axis, write_heading, write_tags
from reportgen.disciplines.shaft.figures.load_diagrams import load_diagrams
from reportgen.disciplines.shaft.figures.shaft_body import Body, checked_points
from reportgen.disciplines.shaft.figures.shaft_elements import draw_bearing, draw_elements
from reportgen.disciplines.shaft.figures.shaft_loads import draw_axes, draw_loads
from reportgen.disciplines.shaft.layout import COMPONENTS, ShaftLayout
from reportgen.document.charts.graphic import Graphic
from reportgen.document.edition import Edition
from reportgen.document.sketching import drafting
from reportgen.document.sketching.measured_text import SMALL, heading, magnitude, plain, symbol
from reportgen.document.sketching.page import ACCENT, FAIL, WIDTH, SketchPage, rectangle, room
from reportgen.messages import Message

_LONGEST_NAME = 20
_MARGIN = 34.0  # beside the outline
_LARGE = 17.0  # the size of its labels, since it is shown small


def sketch_shaft(outcome: Outcome, layout: ShaftLayout, edition: Edition) -> list[Graphic]:
    """The shaft, and its diagrams at the same scale. As one figure they would leave a page half empty."""
    canvas = SketchPage()
    body = Body(outcome, layout, START, END)
    body.draw(canvas)
    draw_elements(canvas, body, layout)
    draw_axes(canvas)
    has_values = draw_loads(canvas, body, outcome, layout, edition)
    _draw_supports(canvas, body, layout)
    _draw_sections(canvas, body, outcome, edition)
    _draw_diameters(canvas, body, edition)
    positions = _positions(outcome, layout)
    draw_axis(canvas, body.at, positions, edition)

    caption = Message("sketch.shaft")
    if body.enlargement > 1:
        caption = Message("sketch.shaft_enlarged", factor=str(body.enlargement))
    elif body.reduction > 1:
        caption = Message("sketch.shaft_reduced", factor=str(body.reduction))
    if layout.is_cyclic(*COMPONENTS):
        caption = Message("sketch.two_values", caption=caption)
    if not has_values:
        caption = Message("sketch.loads_numbered", caption=caption)
    return [Graphic("shaft", caption, canvas.svg()), *load_diagrams(layout, edition, body.at, positions)]


def sketch_outline(outcome: Outcome, layout: ShaftLayout, edition: Edition) -> str:
    """The sketch on page one: the shaft with what it carries, its diameters and its governing section."""
    canvas = SketchPage()
    body = Body(outcome, layout, _MARGIN, WIDTH - _MARGIN)
    body.draw(canvas)
    draw_elements(canvas, body, layout)
    _draw_supports(canvas, body, layout, with_labels=False)
    top, bottom = canvas.top - 8, canvas.bottom + 14
    part = parts_of(outcome).get(outcome.governing or "")
    if part and part.has("x"):
        x = body.at(outcome.value(part.scope.id("x")))
        canvas.draw("cut", [(x, top), (x, body.half_at(x) + 5)])
        style, colour = _governing_mark(outcome)
        canvas.draw(style, [(x, top), (x, top + 8)])
        label = plain(_shortened(part.name), _LARGE, bold=True)
        middle = min(max(x, label.width / 2), WIDTH - label.width / 2)
        canvas.write(label, middle, top - 11, colour=colour)
    for segment in sorted(body.segments, key=lambda segment: segment.left - segment.right):
        label = plain(f"Ø{magnitude(edition, segment.diameter, LENGTH)}", _LARGE)
        x = (segment.left + segment.right) / 2
        if canvas.is_free(room(label, x, bottom)):
            canvas.write(label, x, bottom)
    length = edition.text(Quantity(layout.length, LENGTH))
    drafting.measure(canvas, (_MARGIN, bottom + 16), (WIDTH - _MARGIN, bottom + 16))
    canvas.write(plain(length, _LARGE), WIDTH / 2, bottom + 28)
    return canvas.svg()


def _governing_mark(outcome: Outcome) -> tuple[str, str]:
    fails = any(requirement.section == outcome.governing for requirement in outcome.unmet)
    return ("failing", FAIL) if fails else ("governing", ACCENT)


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 7]}…{name[-6:]}"


def _positions(outcome: Outcome, layout: ShaftLayout) -> list[float]:
    points = [0.0, *layout.ends, *(point.x for point in layout.points)]
    points += [x for _, x in checked_points(outcome)]
    distinct: list[float] = []
    for x in sorted(max(x, 0.0) for x in points):
        if not distinct or not layout.coincide(x, distinct[-1]):
            distinct.append(x)
    return distinct


def _draw_supports(canvas: SketchPage, body: Body, layout: ShaftLayout, *, with_labels: bool = True) -> None:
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
        if with_labels:
            canvas.write(symbol(f"R|{number}", size=SMALL), x + outwards * 19, y + 12)


def _draw_clamp(canvas: SketchPage, body: Body, layout: ShaftLayout) -> None:
    position = layout.supports[0].x
    x = body.at(position)
    extent = body.half + 14
    if layout.coincide(position, 0) or layout.coincide(position, layout.length):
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
    style, colour = _governing_mark(outcome)
    for part, position in checked_points(outcome):
        governs = part.name == outcome.governing
        if (part.is_other_side or part.on_neutral_axis) and not governs:
            continue
        x = body.at(position)
        label = plain(_shortened(part.name), bold=governs)
        canvas.draw("cut", [(x, -body.half_at(x) - 5), (x, top)])
        if governs:
            canvas.draw(style, [(x, top - 8), (x, top + 2)])
            tags.append(Tag(x, label, colour, priority=3 if part.named else 2))
        else:
            tags.append(Tag(x, label, priority=1 if part.named else 0))
    write_tags(canvas, tags, top)
    write_heading(canvas, [plain(" / ".join(edition.texts(Message("sketch.sections"))))], canvas.bottom - 5)


def _draw_diameters(canvas: SketchPage, body: Body, edition: Edition) -> None:
    """A dimension line with a tick at each end of each segment."""
    y = canvas.bottom + 9
    tags = []
    canvas.draw("thin", [(START, y), (END, y)], [(START, y - 4), (START, y + 4)])
    for segment in body.segments:
        canvas.draw("thin", [(segment.right, y - 4), (segment.right, y + 4)])
        sizes = (f"Ø{magnitude(edition, size, LENGTH)}" for size in (segment.diameter, segment.bore) if size)
        tags.append(Tag((segment.left + segment.right) / 2, plain(" / ".join(sizes))))
    write_tags(canvas, tags, y, leaders=False)
    write_heading(canvas, [heading(edition, "d", LENGTH)], canvas.bottom - 5)
