import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reportgen.calc import units
from reportgen.calc.arithmetic import compile_tree
from reportgen.calc.dimensions import dimension_of
from reportgen.calc.number_format import Numeral, Quantity, numeral, quantity_text
from reportgen.calc.number_parsing import Notation
from reportgen.calc.parser import parse
from reportgen.calc.unit_names import parse_unit


@pytest.mark.parametrize(
    ("value", "digits", "exponent"),
    [
        (35, "35", None),
        (34.99999999999999, "35", None),
        (1.69004, "1.690", None),
        (-0.87649, "−0.8765", None),
        (1.0625, "1.063", None),
        (9.99996, "10.00", None),
        (9999.7, "10\u202f000", None),
        (1234.4, "1234", None),
        (537512.3, "537\u202f500", None),
        (537512, "537\u202f512", None),
        (999999.7, "1.000", 6),
        (1e7, "", 7),
        (-1e7, "−1", 7),
        (2.5e6, "2.5", 6),
        (0.001, "0.001", None),
        (0.00012345, "1.235", -4),
        (-0.0, "0", None),
        (math.inf, "∞", None),
    ],
)
def test_numerals(value, digits, exponent):
    assert numeral(value) == Numeral(digits, exponent)


def test_options():
    assert numeral(1.69004, 4, "comma", trim=True) == Numeral("1,69")
    assert numeral(math.pi, 6) == Numeral("3.14159")
    assert numeral(123.4, 2) == Numeral("120")


@pytest.mark.parametrize(
    ("quantity", "system", "language", "text"),
    [
        (Quantity(560e3, units.MOMENT), "SI", "en", "560 N·m"),
        (Quantity(12.7, units.LENGTH), "US", "es", "0,5 in"),
        (Quantity(250, units.TEMPERATURE), "US", "en", "482 °F"),
        (Quantity(2.5e7, units.NUMBER), "SI", "es", "2,5×10⁷"),
        (Quantity(2 * 365 * 86400, units.TIME), "SI", "es", "2 años"),
        (Quantity(365 * 86400, units.TIME), "SI", "en", "1 year"),
        (Quantity(7200, units.TIME), "SI", "en", "2 h"),
        (Quantity(0.5, units.RATE, parse_unit("cpm")), "SI", "es", "30 ciclos/min"),
    ],
)
def test_quantities(quantity, system, language, text):
    assert quantity_text(quantity, system, language) == text


POWERS = st.sampled_from([0, 0, 0, 1, 1, -1, 2, -2, 3, -3, 0.5, -1.5, 1 / 3])


@pytest.mark.slow
@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(
    st.floats(1e-12, 1e12) | st.floats(-1e12, -1e-12),
    st.builds(units.Dimension, POWERS, POWERS, POWERS, st.just(0), POWERS),
    st.sampled_from(["SI", "US"]),
    st.sampled_from([("en", "point"), ("es", "comma")]),
)
def test_a_printed_quantity_reads_back_as_itself(value, dimension, system, writing):
    language, decimal = writing
    node = parse(quantity_text(Quantity(value, dimension), system, language), Notation(decimal=decimal))
    assert dimension_of(node, None, None) == dimension
    assert compile_tree(node)[1]([]) == pytest.approx(value, rel=5.1e-4, abs=0)
