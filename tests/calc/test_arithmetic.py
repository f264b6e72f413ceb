import math

import numpy as np
import pytest

from reportgen.calc.arithmetic import compile_array, compile_tree
from reportgen.calc.parser import parse, parse_condition
from reportgen.errors import Refusal
from reportgen.messages import translate


def value(text, *values):
    return compile_tree(parse(text))[1](values)


def test_names_are_unique_and_in_reading_order():
    names, function = compile_tree(parse("b * (a - b) / max(c, a)"))
    assert names == ("b", "a", "c")
    assert function([2, 5, 10]) == 0.6


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("cbrt(-8) + abs(-3)", 1),
        ("ln(exp(2)) * log10(1000)", 6),
        ("asin(0.5) + acos(0.5) + atan(1)", 0.75 * math.pi),
        ("cos(60°) * tan(45 deg)", 0.5),
        ("250 °C / °F", 482),
        ("(400 + 82) °F", 250),
        ("1 ksi", 6.894757293),
        ("1 CV / 1 W", 735.49875),
        ("12 meses / 1 día", 365),
        ("inf / 2", math.inf),
        ("1 / inf", 0),
    ],
)
def test_values(text, expected):
    assert value(text) == pytest.approx(expected)
    assert compile_array(parse(text))[1]([]) == pytest.approx(expected)


def test_rounding_left_by_a_cancellation_is_zero():
    assert value("sqrt(0.3 - 3 * 0.1)") == value("3 in - 76.2 mm") == 0
    assert value("1 - 0.999999999") == pytest.approx(1e-9)


@pytest.mark.parametrize(
    ("text", "holds"),
    [("3 in <= 76.2 mm", 1), ("3 in >= 76.2 mm", 1), ("3 in < 76.2 mm", 0), ("3 in = 76.2 mm", 1),
     ("1.000001 <= 1", 0), ("2 > 1", 1), ("inf >= inf", 1), ("1e300 < inf", 1)],
)  # fmt: skip
def test_comparisons_ignore_rounding(text, holds):
    assert compile_tree(parse_condition(text))[1]([]) == compile_array(parse_condition(text))[1]([]) == holds


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 / (2 - 2)", "division by zero"),
        ("0^-1", "division by zero"),
        ("sqrt(-1)", "root of a negative"),
        ("(-8)^0.5", "fractional power"),
        ("ln(0)", "must be positive"),
        ("acos(2)", "outside"),
        ("tan(90°)", "tangent"),
        ("9^9^9^9", "too large"),
        ("1e200 * 1e200", "too large"),
        ("1e308 + 1e308", "too large"),
        ("exp(1000)", "too large"),
        ("inf - inf", "undefined"),
        ("0 * inf", "undefined"),
        ("sin(inf)", "undefined"),
    ],
)
def test_faults_have_a_cause_but_arrays_never_raise(text, cause):
    with pytest.raises(Refusal) as caught:
        value(text)
    assert cause in translate(caught.value.message, "en")
    compile_array(parse(text))[1]([])


def test_arrays_mark_the_points_with_no_value():
    result = compile_array(parse("min(sqrt(x), 3) / y"))[1]([np.array([4, 16, -1, 1]), np.array([1, 2, 1, 0])])
    np.testing.assert_array_equal(result, [2, 1.5, np.nan, np.inf])
