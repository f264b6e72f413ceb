"""Draws a chart. The layout comes from the widths of the labels, which is far quicker than fitting."""

from collections.abc import Sequence
from itertools import pairwise
from math import isfinite

from reportgen.calc.number_format import numeral
from reportgen.document.charts import lettering
from reportgen.document.charts.canvas import Canvas
from reportgen.document.charts.chart import INK, WHITE, Area, Bands, Chart, Curve, Note, Panel, Point
from reportgen.document.charts.contours import band_outlines, mesh_edges
from reportgen.document.charts.frame import Frame
from reportgen.document.charts.ticks import ticks

_MM = 72 / 25.4
_TEXT = 9.0  # the size of an axis's label
_SMALL = 8.0  # that of all other text
_LEADING = 1.2  # em
_LEGEND_ROOM = 14.5  # em
_LEGEND_SAMPLE = 2.6  # em: the length of the line beside an entry
_SCALE_ROOM = 62.0  # for a field's scale of colours


def draw(chart: Chart) -> str:
    entries = {
        lettering.wrap(mark.label, _LEGEND_ROOM): mark
        for panel in chart.panels
        for mark in panel.marks
        if isinstance(mark, Curve | Area) and mark.label
    }
    rows = sum(_line_count(label) * _LEADING + 0.45 for label in entries)
    canvas = Canvas(chart.width * _MM, round(max(chart.height * _MM, rows * _SMALL + 12)))
    room = canvas.width - (_legend(canvas, entries) if entries else 0)
    left = 0.0
    shares = sum(panel.share for panel in chart.panels)
    for panel in chart.panels:
        width = room * panel.share / shares
        _panel(canvas, panel, left, width, chart.decimal)
        left += width
    return canvas.svg()


def _line_count(label: str) -> int:
    return label.count("\n") + 1 if label else 0


def _write(
    canvas: Canvas, x: float, y: float, text: str, size: float, left: float = 0, above: float = 0, upwards: bool = False
) -> None:
    """`left` and `above` are the shares of the text, as it is read, that lie to the left of the point and above it."""
    rise = above * _line_count(text) * _LEADING
    for number, line in enumerate(text.split("\n")):
        drop = (number * _LEADING + 0.85 - rise) * size
        back = left * lettering.width(line) * size
        if upwards:
            canvas.text(x + drop, y - back, line, size, INK, upwards=True)
        else:
            canvas.text(x - back, y - drop, line, size, INK)


def _legend(canvas: Canvas, entries: dict[str, Curve | Area]) -> float:
    """It has a column of its own, so it covers nothing. Returns that column's width."""
    widest = _LEGEND_SAMPLE + 0.6 + max(map(lettering.width, entries))
    left, top = canvas.width - widest * _SMALL - 3, canvas.height - 7
    for label, mark in entries.items():
        right = left + _LEGEND_SAMPLE * _SMALL
        middle = top - 0.55 * _SMALL
        if isinstance(mark, Area):
            _area(canvas, mark, _rectangle(left, middle - 3, right, middle + 3))
        else:
            _curve(canvas, mark, [[(left, middle), (right, middle)]], [((left + right) / 2, middle)])
        _write(canvas, right + 0.6 * _SMALL, top, label, _SMALL)
        top -= (_line_count(label) * _LEADING + 0.45) * _SMALL
    return canvas.width - left + 2


def _panel(canvas: Canvas, panel: Panel, left: float, width: float, decimal: str) -> None:
    bands = next((mark for mark in panel.marks if isinstance(mark, Bands)), None)
    title = lettering.wrap(panel.title, width / _SMALL - 2)
    y_ticks = ticks(panel.y, 7, decimal)
    y_label = lettering.wrap(panel.y.label, (canvas.height - 40) / _TEXT)
    beside = _SMALL * max((lettering.width(text) for _, text in y_ticks), default=0) + 9
    margin = beside + _line_count(y_label) * _LEADING * _TEXT + 2
    left += margin
    width = width - margin - 12 - (_SCALE_ROOM if bands else 0)
    x_ticks = ticks(panel.x, max(3, min(8, int(width / 36))), decimal)
    if panel.x.ticks:
        x_ticks = [(at, lettering.wrap(text, width / len(x_ticks) / _SMALL - 0.4)) for at, text in x_ticks]
    x_label = lettering.wrap(panel.x.label, width / _TEXT + 2)
    under = _SMALL * _LEADING * max((_line_count(text) for _, text in x_ticks), default=0) + 7
    bottom = under + _line_count(x_label) * _LEADING * _TEXT + 3
    height = canvas.height - (bottom + 7 + _line_count(title) * _LEADING * _SMALL)
    if panel.to_scale:
        across, up = panel.x.high - panel.x.low, panel.y.high - panel.y.low
        scale = min(width / across, height / up)
        left = left + (width - scale * across) / 2
        bottom = bottom + (height - scale * up) / 2
        width, height = scale * across, scale * up

    frame = Frame(panel.x, panel.y, left, bottom, width, height)
    _marks(canvas, frame, panel)
    x_at = [frame.place((at, panel.y.low))[0] for at, _ in x_ticks]
    y_at = [frame.place((panel.x.low, at))[1] for at, _ in y_ticks]
    if not panel.to_scale:
        grid = [[(x, bottom), (x, bottom + height)] for x in x_at] + [[(left, y), (left + width, y)] for y in y_at]
        canvas.lines(grid, "#dcdcdc", 0.35, 1.5)
    if x_ticks or y_ticks:
        edges = [[(left, bottom), (left + width, bottom)], [(left, bottom), (left, bottom + height)]]
        marks = [[(x, bottom), (x, bottom - 2.5)] for x in x_at] + [[(left, y), (left - 2.5, y)] for y in y_at]
        canvas.lines(edges + marks, INK, 0.6, 1.6)
    for x, (_, text) in zip(x_at, x_ticks, strict=True):
        _write(canvas, x, bottom - 4, text, _SMALL, left=0.5)
    for y, (_, text) in zip(y_at, y_ticks, strict=True):
        _write(canvas, left - 4.5, y, text, _SMALL, left=1, above=0.5)
    _write(canvas, left + width / 2, bottom - under, x_label, _TEXT, left=0.5)
    _write(canvas, left - beside, bottom + height / 2, y_label, _TEXT, left=0.5, upwards=True, above=1)
    _write(canvas, left + width / 2, bottom + height + 3, title, _SMALL, left=0.5, above=1)
    if bands:
        _bands(canvas, frame, bands, decimal)


def _marks(canvas: Canvas, frame: Frame, panel: Panel) -> None:
    for mark in panel.marks:
        if isinstance(mark, Note):
            _note(canvas, frame, mark)
        elif isinstance(mark, Curve):
            lines = frame.lines(mark.points) if mark.width else []
            _curve(canvas, mark, lines, frame.points(mark.points) if mark.marker else [])
        elif isinstance(mark, Area):
            _area(canvas, mark, frame.polygon(mark.points))


def _rectangle(left: float, bottom: float, right: float, top: float) -> list[Point]:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def _note(canvas: Canvas, frame: Frame, note: Note) -> None:
    x, y = frame.place(note.at)
    across, up = note.towards
    width, height = lettering.width(note.text) * _SMALL, _LEADING * _SMALL
    left = x + 4 * across + width * (across - 1) / 2
    top = y + 1.5 * up + height * (up + 1) / 2
    if not (isfinite(left) and isfinite(top)):
        return
    _write(canvas, left, top, note.text, _SMALL)
    if note.on_white:
        canvas.area([_rectangle(left - 0.7, top - height + 0.5, left + width + 0.7, top - 1)], WHITE, 2.5)


def _curve(canvas: Canvas, curve: Curve, lines: Sequence[Sequence[Point]], centres: Sequence[Point]) -> None:
    """Thick lines cover thin ones, markers without a line cover both, and filled markers cover hollow ones."""
    marker_layer = 2.9 if curve.hollow else 3
    layer = 2 + curve.width / 10 if curve.width else marker_layer
    canvas.lines(lines, curve.colour, curve.width, layer, curve.dashes)
    if curve.marker:
        fill, edge = (WHITE, curve.colour) if curve.hollow else (curve.colour, "none")
        canvas.markers(centres, curve.marker, curve.size, fill, edge, layer)


def _area(canvas: Canvas, area: Area, corners: Sequence[Point]) -> None:
    canvas.area([corners], area.colour, 1 if area.edge == "none" else 1.55, area.edge)


def _bands(canvas: Canvas, frame: Frame, bands: Bands, decimal: str) -> None:
    """The field, its mesh, and its scale of colours on the right."""
    left = frame.left + frame.width + 8
    bottom = frame.bottom
    width = 8
    height = frame.height
    lowest, highest = bands.levels[0], bands.levels[-1]
    edges = [bottom + height * (level - lowest) / (highest - lowest) for level in bands.levels]
    for (colour, rings), (low, high) in zip(band_outlines(bands), pairwise(edges), strict=True):
        canvas.area(map(frame.polygon, rings), colour, 1)
        canvas.area([_rectangle(left, low, left + width, high)], colour, 2, INK, 0.3)
    canvas.lines([line for edge in mesh_edges(bands) for line in frame.lines(edge)], "#555555", 0.15, 1)
    for y, level in list(zip(edges, bands.levels, strict=True))[::2]:
        _write(canvas, left + width + 3, y, str(numeral(level, 3, decimal)), _SMALL, above=0.5)
    label = lettering.wrap(bands.label, max(height, 150) / _SMALL)
    _write(canvas, left + width + 26, bottom + height / 2, label, _SMALL, left=0.5, upwards=True)
