import pytest

from reportgen.calc import units
from reportgen.calc.arithmetic import compile_tree
from reportgen.calc.dimensions import dimension_of, kilograms_as_force
from reportgen.calc.parser import parse, parse_condition, resolve_units
from reportgen.errors import Refusal
from reportgen.messages import translate

STEPS = {"Sut": units.STRESS, "d": units.LENGTH, "F": units.FORCE, "T": units.TEMPERATURE, "k": units.NUMBER}


def dimension(text):
    node = (parse_condition if "<" in text else parse)(text)
    return dimension_of(resolve_units(node, STEPS.__contains__), STEPS.__getitem__, {"k": 3.0}.__getitem__)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("4.51 * (Sut / MPa)^-0.265", units.NUMBER),
        ("(1.24 - 2.25e-3 * (Sut / MPa)) * sqrt(mm)", units.LENGTH**0.5),
        ("0.0254 mm * (2070 MPa / Sut)^1.8", units.LENGTH),
        ("32 * F * d / (pi * d^k)", units.STRESS),
        ("(F * d / Sut)^(1/3) + cbrt(d^3)", units.LENGTH),
        ("max(0, Sut, inf) - 0", units.STRESS),
        ("0 < F", units.NUMBER),
        ("2 kg * 9.81 m/s^2 + F", units.FORCE),
        ("20 CV / (2 * pi * 250 rpm)", units.MOMENT),
        ("T - 20 °C", units.TEMPERATURE_DIFFERENCE),
        ("30 K + T - 5 K", units.TEMPERATURE),
        ("T / degF + T / °C", units.NUMBER),
        ("(k + 1) °F", units.TEMPERATURE),
        ("12e-6 /°C * (T - 68 °F) * d", units.LENGTH),
    ],
)
def test_dimensions(text, expected):
    assert dimension(text) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("F + 2 * d", ["`F` is a force", "`2 * d` is a length"]),
        ("Sut < 200", ["a stress", "a pure number", "compared"]),
        ("min(Sut, 0, d)", ["a stress", "a length"]),
        ("2^d", ["exponent", "a length"]),
        ("ln(Sut)", ["`ln`", "a stress"]),
        ("2 * T", ["`T / °C`"]),
        ("T + 30 °C", ["`T + 30 K`"]),
        ("(T - 20 °C) / degF", ["`delta_degF`"]),
        ("0 < T", ["a temperature"]),
        ("d^100", ["24"]),
        ("d^inf", ["24"]),
    ],
)
def test_mismatches_name_both_sides(text, words):
    with pytest.raises(Refusal) as caught:
        dimension(text)
    assert translate(caught.value.message, "es")
    for word in words:
        assert word in translate(caught.value.message, "en")


@pytest.mark.parametrize(("text", "newtons"), [("100 kg", 980.665), ("2 * 1 t", 19613.3), ("1 kg·cm / 10 mm", 9.80665)])
def test_kilograms_as_force(text, newtons):
    node = kilograms_as_force(parse(text))
    assert dimension_of(node, STEPS.__getitem__, float) == units.FORCE
    assert compile_tree(node)[1]([]) == pytest.approx(newtons)
