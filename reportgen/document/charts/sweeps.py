"""A parameter study as families of curves over its first axis."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from math import ceil, inf, isfinite, isnan, nan
from operator import itemgetter

from reportgen.analysis.sweep import Cell, Difference, SweepColumn, SweepTable
from reportgen.calc.number_format import Quantity
from reportgen.calc.units import NUMBER, Unit
from reportgen.document.charts import chart
from reportgen.document.charts.chart import ACCENT, FAIL, GREY, INK, Axis, Curve, Panel, Point, dots, span
from reportgen.document.charts.graphic import Graphic
from reportgen.document.charts.labels import Labels
from reportgen.document.charts.lettering import BETWEEN_LANGUAGES
from reportgen.messages import Message, Words

_MOST_CURVES = 12  # as many as can be told apart
_MOST_MARKERS = 25  # a curve with more points has none
_STRETCHES = 250  # into which a long curve is cut, to be thinned
_COLOURS = (ACCENT, INK, GREY)


def varied_axes(table: SweepTable, difference: Difference | None) -> list[int]:
    """The indices of the axes, less that of the option whose values a difference compares."""
    return [index for index, axis in enumerate(table.axes) if not difference or axis.name != difference.option]


def evenly_sampled(keys: list[tuple[Cell, ...]], most: int) -> list[tuple[Cell, ...]]:
    """At most `most` of the keys, with the first and the last."""
    if len(keys) <= most:
        return keys
    return [keys[round(index * (len(keys) - 1) / (most - 1))] for index in range(most)]


def plots(table: SweepTable, number: int, labels: Labels) -> Iterator[Graphic]:
    everything = _Family(table, None, labels)
    for index, column in enumerate(table.shown):
        caption = Message(
            "figure.sweep_caption",
            shown=_name(column),
            axis=_name(table.axes[everything.along]),
            **everything.remarks(index),
        )
        yield Graphic(f"sweep-{number}-{index + 1}", caption, everything.values(index))
    for order, difference in enumerate(table.differences, 1):
        family = _Family(table, difference, labels)
        first = Message(f"term.{difference.first}")
        other = Message(f"term.{difference.other}")
        for index, column in enumerate(table.shown):
            caption = Message(
                "figure.difference_caption", shown=_name(column), first=first, other=other, **family.remarks(index)
            )
            yield Graphic(f"sweep-{number}-{index + 1}-difference-{order}", caption, family.differences(index))


def _name(column: SweepColumn) -> Words:
    if not column.info:
        return Message(f"figure.option_{column.option}")
    return column.info.title or column.name


class _Family:
    """The curves of a table's rows, or of a difference's. `along` is the x axis, and `others` tell the curves apart."""

    def __init__(self, table: SweepTable, difference: Difference | None, labels: Labels) -> None:
        self.table = table
        self.labels = labels
        self.along, *self.others = varied_axes(table, difference) or [0]
        rows = (difference or table).rows
        self.curves: dict[tuple[Cell, ...], list[tuple[Cell, ...]]] = {}
        for row in rows:
            self.curves.setdefault(tuple(row[index] for index in self.others), []).append(row)
        self.drawn = evenly_sampled(list(self.curves), _MOST_CURVES)
        self.units = [self._unit(index, axis) for index, axis in enumerate(table.axes)]
        self.words = list(dict.fromkeys(row[self.along] for row in rows if isinstance(row[self.along], str)))

    def remarks(self, shown: int) -> dict[str, Words]:
        cells = (row[len(self.table.axes) + shown] for key in self.drawn for row in self.curves[key])
        whole = all(isinstance(cell, float) and isfinite(cell) for cell in cells)
        many = Message("figure.sweep_many", drawn=len(self.drawn), curves=len(self.curves))
        return {
            "gaps": "" if whole else Message("figure.sweep_gaps"),
            "many": many if len(self.curves) > _MOST_CURVES else "",
        }

    def values(self, shown: int) -> chart.Chart:
        index = len(self.table.axes) + shown
        column = self.table.shown[shown]
        unit = self._unit(index, column)
        is_life = column.info is not None and column.info.zero_stands_below > 0

        def height(cell: float) -> float:
            return -inf if is_life and not cell else unit.from_base(cell)

        return self._chart(index, self._title(column, unit), height, is_life=is_life)

    def differences(self, shown: int) -> chart.Chart:
        title = self.labels.say("difference", self._symbol(self.table.shown[shown])) + "\u00a0(%)"
        return self._chart(len(self.table.axes) + shown, title, lambda cell: 100 * cell, zero_line=True)

    def _chart(
        self, index: int, title: str, height: Callable[[float], float], is_life: bool = False, zero_line: bool = False
    ) -> chart.Chart:
        def point(row: Sequence[Cell]) -> Point:
            cell = row[index]
            return self._place(row[self.along]), height(cell) if isinstance(cell, float) else nan

        curves = [sorted(map(point, self.curves[key]), key=itemgetter(0)) for key in self.drawn]
        points = [each for curve in curves for each in curve]
        heights = [found for _, found in points]
        x = self._x_axis(curves)
        marks = []
        if zero_line:
            heights.append(0.0)
            marks.append(Curve([(x.low, 0), (x.high, 0)], width=0.6))
        y = _y_axis(title, heights, is_life)
        for order, (key, curve) in enumerate(zip(self.drawn, curves, strict=True)):
            marks += self._curve(order, _legend_label(list(map(self._setting, self.others, key))), curve)
        # A value that is not finite is marked at the edge of the plot.
        for special, words, edge, colour, marker in (
            (inf, "infinite", y.high, INK, "^"),
            (-inf, "under_1000" if is_life else "minus_infinite", y.low, FAIL, "v"),
            (nan, "no_value", y.low, FAIL, "X"),
        ):
            places = [at for at, found in points if found == special or found is special]
            if places:
                centres = [(at, edge) for at in _spaced(places, x)]
                marks.append(dots(centres, self.labels.say(words), colour, marker, 5, hollow=marker != "X"))
        return self.labels.chart(Panel(x, y, marks), height=70)

    def _curve(self, order: int, label: str, curve: list[Point]) -> list[Curve]:
        points = _thinned([(at, height if isfinite(height) else nan) for at, height in curve])
        colour = _COLOURS[(order + order // 6) % 3]  # after six curves the dashes repeat, in other colours
        dashes = chart.DASHES[order % len(chart.DASHES)]
        marker = chart.MARKERS[order % 5]
        hollow = bool(order % 2)
        if self.words:
            shift = 0.05 * (order - (len(self.drawn) - 1) / 2)
            return [dots([(at + shift, height) for at, height in points], label, colour, marker, hollow=hollow)]
        if len(points) <= _MOST_MARKERS:
            return [Curve(points, label, colour, 1.1, dashes, marker, 3.6, hollow)]
        heights = [nan, *(height for _, height in points), nan]
        isolated = [at for index, at in enumerate(points) if isnan(heights[index]) and isnan(heights[index + 2])]
        return [Curve(points, label, colour, 1.3 if order < 6 else 0.7, dashes), dots(isolated, "", colour, size=2.5)]

    def _place(self, cell: Cell) -> float:
        return self.units[self.along].from_base(cell) if isinstance(cell, float) else self.words.index(cell)

    def _x_axis(self, curves: list[list[Point]]) -> Axis:
        title = self._title(self.table.axes[self.along], self.units[self.along])
        if self.words:
            ticks = [(place, self.labels.words(Message(f"term.{word}"))) for place, word in enumerate(self.words)]
            return Axis(title, -0.5, len(ticks) - 0.5, ticks=ticks)
        places = sorted({at for at, _ in curves[0]})
        # Values typed as 1, 10, 100 would crowd at one end of a linear axis.
        if places[0] > 0 and places[-1] >= 100 * places[0] and places[len(places) // 2] < places[-1] / 8:
            return Axis(title, places[0] / 1.2, places[-1] * 1.2, "log")
        return Axis(title, *span(places, 0.03))

    def _unit(self, index: int, column: SweepColumn) -> Unit:
        cells = (row[index] for row in self.table.rows)
        largest = max((abs(cell) for cell in cells if isinstance(cell, float) and isfinite(cell)), default=1.0)
        declared = column.info.unit if column.info else None
        return self.labels.edition.unit(Quantity(largest, column.dimension or NUMBER, declared))

    def _symbol(self, column: SweepColumn) -> str:
        """A parameter's title, where it is as short as "D/d", says more than its name."""
        if not column.info:
            return ""
        title = self.labels.words(column.info.title or "")
        if column.info.group == "parameter" and 0 < len(title) <= 5:
            return title
        return self.labels.symbol_of(column.info)

    def _title(self, column: SweepColumn, unit: Unit) -> str:
        title = self.labels.words((column.info.title or "") if column.info else _name(column))
        return self.labels.with_unit(", ".join(filter(None, dict.fromkeys([title, self._symbol(column)]))), unit)

    def _setting(self, index: int, cell: Cell) -> str:
        column = self.table.axes[index]
        if isinstance(cell, float):
            return self.labels.equation(
                self._symbol(column), Quantity(cell, column.dimension or NUMBER, self.units[index])
            )
        return self.labels.words(Message(f"term.{cell}"))


def _spaced(places: list[float], x: Axis) -> Iterable[float]:
    """Each place once. Of more than 50, only one to each fiftieth of the axis."""
    if len(places) <= 50:
        return dict.fromkeys(places)
    return {round(50 * (at - x.low) / (x.high - x.low)): at for at in places}.values()


def _legend_label(settings: list[str]) -> str:
    """Words in two languages take a line of their own."""
    bilingual = [setting for setting in settings if BETWEEN_LANGUAGES in setting]
    return "\n".join(filter(None, ["; ".join(each for each in settings if each not in bilingual), *bilingual]))


def _y_axis(title: str, heights: list[float], is_life: bool) -> Axis:
    finite = [height for height in heights if isfinite(height)]
    if not finite:
        return Axis(title, 0, 1, ticks=())
    low, high = min(finite), max(finite)
    if low > 0 and high > (10 if is_life else 200) * low:
        room = (high / low) ** 0.08
        return Axis(title, low / room, high * room, "log")
    return Axis(title, *span(finite, 0.08))


def _thinned(points: list[Point]) -> list[Point]:
    """Each stretch keeps its ends, its extremes and a gap if it has one."""
    if len(points) <= 2 * _STRETCHES:
        return points
    kept = {0, len(points) - 1}
    size = ceil(len(points) / _STRETCHES)
    for start in range(0, len(points), size):
        stretch = range(start, min(start + size, len(points)))
        finite = [index for index in stretch if isfinite(points[index][1])]
        kept.update([index for index in stretch if index not in finite][:1])
        if finite:
            kept.update(extreme(finite, key=lambda index: points[index][1]) for extreme in (min, max))
    return [points[index] for index in sorted(kept)]
