"""A parameter study as families of curves over its first axis."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import inf, isfinite, nan

from reportgen.analysis.sweep import Cell, SweepColumn, SweepTable
from reportgen.calc.number_format import Quantity
from reportgen.calc.units import NUMBER, Unit
from reportgen.document.charts import chart
from reportgen.document.charts.chart import ACCENT, FAIL, GREY, INK, Axis, Curve, Panel, Point, dots, span
from reportgen.document.charts.graphic import Graphic
from reportgen.document.charts.labels import Labels
from reportgen.document.charts.lettering import BETWEEN_LANGUAGES
from reportgen.messages import Message, Words

_CURVES = 12  # as many as can be told apart
_MARKED = 25  # a curve with more points has no markers
_COLUMNS = 250
_Rows = Sequence[tuple[Cell, ...]]


def plots(table: SweepTable, number: int, labels: Labels) -> Iterator[Graphic]:
    everything = _Family(table, table.rows, range(len(table.axes)), labels)
    for index, column in enumerate(table.shown):
        caption = Message(
            "figure.sweep_caption",
            shown=_name(column),
            axis=_name(table.axes[everything.along]),
            **everything.remarks(index),
        )
        yield Graphic(f"sweep-{number}-{index + 1}", caption, everything.values(index))
    for order, difference in enumerate(table.differences, 1):
        others = [index for index, axis in enumerate(table.axes) if axis.name != difference.option]
        family = _Family(table, difference.rows, others or [0], labels)
        for index, column in enumerate(table.shown):
            first = Message(f"term.{difference.first}")
            other = Message(f"term.{difference.other}")
            caption = Message(
                "figure.difference_caption", shown=_name(column), first=first, other=other, **family.remarks(index)
            )
            yield Graphic(f"sweep-{number}-{index + 1}-difference-{order}", caption, family.differences(index))


def _name(column: SweepColumn) -> Words:
    if not column.info:
        return Message(f"figure.option_{column.name.removeprefix('method.')}")
    return column.info.title or column.name


@dataclass
class _Family:
    table: SweepTable
    rows: _Rows
    axes: Sequence[int]  # those that vary in these rows
    labels: Labels

    def __post_init__(self) -> None:
        self.along, *self.others = self.axes
        self.curves: dict[tuple[Cell, ...], list[tuple[Cell, ...]]] = {}
        for row in self.rows:
            self.curves.setdefault(tuple(row[index] for index in self.others), []).append(row)
        keys = list(self.curves)
        if len(keys) > _CURVES:
            keys = [keys[round(step * (len(keys) - 1) / (_CURVES - 1))] for step in range(_CURVES)]
        self.drawn = keys
        self.units = [self._unit(index, axis) for index, axis in enumerate(self.table.axes)]
        self.words = list(dict.fromkeys(row[self.along] for row in self.rows if isinstance(row[self.along], str)))

    def remarks(self, shown: int) -> dict[str, Words]:
        cells = (row[len(self.table.axes) + shown] for key in self.drawn for row in self.curves[key])
        whole = all(isinstance(cell, float) and isfinite(cell) for cell in cells)
        many = Message("figure.sweep_many", drawn=len(self.drawn), curves=len(self.curves))
        return {
            "gaps": "" if whole else Message("figure.sweep_gaps"),
            "many": many if len(self.curves) > _CURVES else "",
        }

    def values(self, shown: int) -> chart.Chart:
        index = len(self.table.axes) + shown
        column = self.table.shown[shown]
        unit = self._unit(index, column)
        is_life = column.info is not None and column.info.zero_stands_below > 0
        return self._chart(
            index,
            self._title(column, unit),
            lambda cell: -inf if is_life and not cell else unit.from_base(cell),
            is_life,
        )

    def differences(self, shown: int) -> chart.Chart:
        title = self.labels.say("difference", self._symbol(self.table.shown[shown])) + "\u00a0(%)"
        return self._chart(len(self.table.axes) + shown, title, lambda cell: 100 * cell, is_life=False, zero=True)

    def _chart(
        self, index: int, title: str, convert: Callable[[float], float], is_life: bool, zero: bool = False
    ) -> chart.Chart:
        curves = [
            sorted(
                (
                    (self._place(row[self.along]), convert(cell) if isinstance(cell := row[index], float) else nan)
                    for row in self.curves[key]
                ),
                key=lambda point: point[0],
            )
            for key in self.drawn
        ]
        heights = [height for curve in curves for _, height in curve]
        if zero:
            heights.append(0.0)
        x = self._x_axis(curves)
        y = _y_axis(title, heights, is_life)
        marks = [Curve([(x.low, 0), (x.high, 0)], width=0.6)] if zero else []
        for order, (key, curve) in enumerate(zip(self.drawn, curves, strict=True)):
            settings = list(map(self._setting, self.others, key))
            marks += self._curve(order, _joined(settings), curve)
        for special, words, height, colour, marker in (
            (inf, "infinite", y.high, INK, "^"),
            (-inf, "under_1000" if is_life else "minus_infinite", y.low, FAIL, "v"),
            (nan, "no_value", y.low, FAIL, "X"),
        ):
            places = [at for curve in curves for at, found in curve if found == special or found is special]
            apart = {
                round(50 * (at - x.low) / (x.high - x.low)) if len(places) > 50 else at: (at, height) for at in places
            }
            if apart:
                marks.append(
                    dots(list(apart.values()), self.labels.say(words), colour, marker, 5, hollow=marker != "X")
                )
        return self.labels.chart(Panel(x, y, marks), height=70)

    def _curve(self, order: int, label: str, curve: list[Point]) -> list[Curve]:
        points = _thinned([(at, height if isfinite(height) else nan) for at, height in curve])
        colour = (ACCENT, INK, GREY)[(order + order // 6) % 3]
        dashes = chart.DASHES[order % len(chart.DASHES)]
        marker = chart.MARKERS[order % 5]
        hollow = bool(order % 2)
        if self.words:
            shift = 0.05 * (order - (len(self.drawn) - 1) / 2)
            return [dots([(at + shift, height) for at, height in points], label, colour, marker, hollow=hollow)]
        if len(points) <= _MARKED:
            return [Curve(points, label, colour, 1.1, dashes, marker, 3.6, hollow)]
        heights = [nan, *(height for _, height in points), nan]
        lone = [
            at for index, at in enumerate(points) if not isfinite(heights[index]) and not isfinite(heights[index + 2])
        ]
        return [Curve(points, label, colour, 1.3 if order < 6 else 0.7, dashes), dots(lone, "", colour, size=2.5)]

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
        sizes = [abs(cell) for row in self.table.rows if isinstance(cell := row[index], float) and isfinite(cell)]
        return self.labels.edition.unit(
            Quantity(max(sizes, default=1.0), column.dimension or NUMBER, column.info.unit if column.info else None)
        )

    def _symbol(self, column: SweepColumn) -> str:
        """A parameter's title, where it is as short as "D/d", says more than its name."""
        if not column.info:
            return ""
        title = self.labels.words(column.info.title or "")
        return title if column.info.group == "parameter" and 0 < len(title) <= 5 else self.labels.sign(column.info)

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


def _joined(settings: list[str]) -> str:
    """Words in two languages take a line of their own."""
    bilingual = [setting for setting in settings if BETWEEN_LANGUAGES in setting]
    return "\n".join(filter(None, ["; ".join(each for each in settings if each not in bilingual), *bilingual]))


def _y_axis(title: str, heights: list[float], is_life: bool) -> Axis:
    finite = [height for height in heights if isfinite(height)]
    if not finite:
        return Axis(title, 0, 1, ticks=())
    low = min(finite)
    high = max(finite)
    if low > 0 and high > (10 if is_life else 200) * low:
        room = (high / low) ** 0.08
        return Axis(title, low / room, high * room, "log")
    return Axis(title, *span(finite, 0.08))


def _thinned(points: list[Point]) -> list[Point]:
    """Each stretch keeps its ends, its extremes and a gap if it has one."""
    if len(points) <= 2 * _COLUMNS:
        return points
    kept = {0, len(points) - 1}
    size = -(-len(points) // _COLUMNS)
    for start in range(0, len(points), size):
        stretch = range(start, min(start + size, len(points)))
        finite = [index for index in stretch if isfinite(points[index][1])]
        kept.update([index for index in stretch if index not in finite][:1])
        kept.update(pick(finite, key=lambda index: points[index][1]) for pick in (min, max) if finite)
    return [points[index] for index in sorted(kept)]
