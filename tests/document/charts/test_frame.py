"""Where values fall on the page, what is cut off, and which ticks an axis gets."""

import math
import random

import pytest

from reportgen.document.charts.chart import Axis
from reportgen.document.charts.frame import Frame
from reportgen.document.charts.ticks import ticks

SQUARE = Frame(Axis("", 0, 10), Axis("", 0, 10), 0, 0, 100, 100)


def test_a_logarithmic_axis_gives_each_decade_the_same_room():
    frame = Frame(Axis("", 1e3, 1e7, "log"), Axis("", -5, 15), 20, 30, 200, 100)
    assert frame.place((1e4, 0)) == pytest.approx((70, 55))
    assert frame.points([(0, 0), (1e5, math.nan), (1e8, 0), (1e7, 15)]) == [pytest.approx((220, 130))]


def test_a_line_is_cut_at_the_frame_and_at_gaps():
    lines = SQUARE.lines([(5, 5), (1e300, 5), (math.nan, 0), (1, 1), (2, 2), (2, 3), (math.inf, 3), (20, 20), (30, 0)])
    assert lines == [[(50, 50), pytest.approx((100, 50), abs=0.02)], [(10, 10), (20, 20), (20, 30)]]


def test_an_area_keeps_the_part_inside():
    corners = SQUARE.polygon([(0, 0), (15, 0), (0, 15)])
    area = sum(x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in zip(corners, corners[1:] + corners[:1], strict=True)) / 2
    assert area == pytest.approx(100 * 100 - 50 * 50 / 2)
    assert SQUARE.polygon([(20, 20), (30, 20), (20, 30)]) == []


@pytest.mark.slow
def test_round_ticks_are_those_of_matplotlib():
    from matplotlib.ticker import MaxNLocator

    dice = random.Random(1)
    for _ in range(300):
        size = 10 ** dice.uniform(-6, 9)
        low = size * dice.uniform(-3, 3)
        axis, most = Axis("", low, low + size), dice.randint(3, 8)
        expected = MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(axis.low, axis.high)
        inside = [value for value in expected if axis.low <= value <= axis.high]
        assert [value for value, _ in ticks(axis, most, "point")] == pytest.approx(inside, abs=1e-9 * size)
