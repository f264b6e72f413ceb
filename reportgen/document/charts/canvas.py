"""Lines, areas, markers and texts as compact SVG. One unit is one point, and y points up.

The geometry itself is clipped, so the SVG needs no ids, which would clash when figures share a page.
"""

from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from math import cos, pi, sin

from reportgen.document.charts import lettering
from reportgen.document.charts.chart import Point
from reportgen.document.typeset.metrics import FAMILY


def _regular_polygon(corners: int, *radii: float) -> list[Point]:
    """A polygon with a corner at the top. Two radii take turns, and make a star."""
    angles = (2 * pi * index / corners for index in range(corners))
    return [(radius * sin(angle), radius * cos(angle)) for angle, radius in zip(angles, radii * corners, strict=False)]


def _fourfold(*quarter: Point) -> list[Point]:
    """The points, repeated at each quarter turn."""
    return [(x * c + y * s, y * c - x * s) for c, s in ((1, 0), (0, 1), (-1, 0), (0, -1)) for x, y in quarter]


# The corners of each marker but the circle `o`, for a size of 1.
_SHAPES: dict[str, list[Point]] = {
    "s": _fourfold((0.5, 0.5)),
    "D": _regular_polygon(4, 0.707),
    "^": [(0, 0.5), (0.5, -0.5), (-0.5, -0.5)],
    "v": [(0, -0.5), (-0.5, 0.5), (0.5, 0.5)],
    ">": [(0.5, 0), (-0.5, -0.5), (-0.5, 0.5)],
    "<": [(-0.5, 0), (0.5, 0.5), (0.5, -0.5)],
    "_": [(-0.5, 0), (0.5, 0)],
    "|": [(0, -0.5), (0, 0.5)],
    "P": _fourfold((-1 / 6, 0.5), (1 / 6, 0.5), (1 / 6, 1 / 6)),
    "X": _fourfold((0, 0.25), (0.25, 0.5), (0.5, 0.25)),
    "p": _regular_polygon(5, 0.5),
    "h": _regular_polygon(6, 0.5),
    "*": _regular_polygon(10, 0.5, 0.19),
}


def _number(value: float, places: int = 2) -> str:
    return f"{round(value, places) + 0.0:g}"


def _stroke(colour: str, width: float, dashes: Sequence[float] = ()) -> str:
    if not width or colour == "none":
        return ""
    pattern = f' stroke-dasharray="{" ".join(map(_number, dashes))}"' if dashes else ""
    return f' stroke="{colour}" stroke-width="{_number(width)}"{pattern}'


class Canvas:
    """A higher `layer` covers a lower one, and texts cover all."""

    def __init__(self, width: float, height: float) -> None:
        self.width = width
        self.height = height
        self._paths: list[tuple[float, str, str]] = []  # layer, style, outline
        self._texts: list[str] = []

    def lines(
        self, lines: Iterable[Sequence[Point]], colour: str, width: float, layer: float, dashes: Sequence[float] = ()
    ) -> None:
        self._add(layer, "none", _stroke(colour, width, dashes), "".join(map(self._outline, lines)))

    def area(
        self, rings: Iterable[Sequence[Point]], colour: str, layer: float, edge: str = "none", width: float = 0.5
    ) -> None:
        self._add(layer, colour, _stroke(edge, width), "".join(f"{self._outline(ring)}Z" for ring in rings if ring))

    def markers(self, centres: Iterable[Point], shape: str, size: float, fill: str, edge: str, layer: float) -> None:
        """The shape is written in relative steps, so that one text serves every marker."""
        if shape == "o":
            start = (-size / 2, 0.0)
            arc = f"a{_number(size / 2)} {_number(size / 2)} 0 1 0 "
            steps = f"{arc}{_number(size)} 0{arc}{_number(-size)} 0z"
        else:
            corners = [(round(x * size, 2), round(y * size, 2)) for x, y in _SHAPES[shape]]
            start = corners[0]
            sides = pairwise(corners)
            steps = "".join(f"l{_number(x2 - x1)} {_number(y1 - y2)}" for (x1, y1), (x2, y2) in sides) + "z"
        outline = "".join(self._outline([(x + start[0], y + start[1])]) + steps for x, y in centres)
        self._add(layer, fill, _stroke(edge, 0.8), outline)

    def text(self, x: float, y: float, line: str, size: float, colour: str, *, upwards: bool = False) -> None:
        """Writes a line from the start of its baseline."""
        left, base = _number(x), _number(self.height - y)
        place = f'transform="translate({left} {base}) rotate(-90)"' if upwards else f'x="{left}" y="{base}"'
        if content := lettering.markup(line, size):
            self._texts.append(f'<text {place} font-size="{size:g}" fill="{colour}">{content}</text>')

    def svg(self) -> str:
        width, height = _number(self.width), _number(self.height)
        head = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
            f'viewBox="0 0 {width} {height}" font-family="\'{FAMILY}\', serif" '
            'stroke-linejoin="round">'
        )
        background = f'<rect width="{width}" height="{height}" fill="#ffffff"/>'
        merged: list[tuple[str, list[str]]] = []  # WeasyPrint's time grows with the number of elements
        for _, style, outline in sorted(self._paths, key=lambda path: path[0]):
            if merged and merged[-1][0] == style and 'fill="none"' in style:
                merged[-1][1].append(outline)
            else:
                merged.append((style, [outline]))
        paths = [f'<path d="{"".join(outlines)}"{style}/>' for style, outlines in merged]
        return "\n".join([head, background, *paths, *self._texts, "</svg>\n"])

    def _add(self, layer: float, fill: str, stroke: str, outline: str) -> None:
        if outline and (stroke or fill != "none"):
            self._paths.append((layer, f' fill="{fill}"{stroke}', outline))

    def _outline(self, points: Sequence[Point]) -> str:
        places = 1 if len(points) > 200 else 2
        written = (f"{_number(x, places)} {_number(self.height - y, places)}" for x, y in points)
        return "M" + "L".join(point for point, _ in groupby(written))  # a point that repeats is written once
