import math

import pint
import pytest

from reportgen.calc import units
from reportgen.calc.unit_names import parse_unit
from reportgen.calc.unit_spellings import EXACT, look_up
from reportgen.calc.units import describe, display_unit, result_unit, unit_of
from reportgen.errors import Refusal
from reportgen.messages import translate
from tools import make_units

ATOMS = sorted({name for atoms in EXACT.values() for name, _ in atoms} - {"degree_Celsius", "degree_Fahrenheit"})


@pytest.fixture(scope="module")
def default():
    return pint.UnitRegistry()


@pytest.mark.slow
def test_every_unit_has_the_size_that_pint_gives_its_exported_name(default):
    for atom in ATOMS:
        unit = unit_of(((atom, 1),))
        length, force, time, _, heat, voltage = unit.dimension.exponents
        base = default.mm**length * default.N**force * default.s**time * default.K**heat * default.V**voltage
        expected = default.Quantity(1, unit.python).to(base).magnitude
        if atom in ("year", "month"):
            expected *= 365 / 365.25
        assert unit.factor == pytest.approx(expected, rel=1e-13), atom


def test_the_stored_sizes_are_those_that_pint_gives():
    assert units.SIZES.read_text(encoding="utf-8") == make_units.table(), "run python -m tools.make_units"


def test_a_unit_that_is_not_stored_is_asked_of_pint():
    assert unit_of((("gigawatt", 1),)).factor == 1e12  # N·mm/s


def test_every_symbol_reads_back():
    for atom in ATOMS:
        unit = unit_of(((atom, 1),))
        for text in (unit.symbol, unit.spelled("es"), unit.spelled("en"), unit.spelled("es", singular=True)):
            assert parse_unit(text) == unit


def test_no_two_spellings_differ_only_in_case_unless_both_are_exact():
    for word, atoms in EXACT.items():
        for variant in {word.lower(), word.upper(), word.title()} - set(EXACT):
            assert look_up(variant) in (atoms, None), variant


@pytest.mark.parametrize(("scale", "reading", "celsius"), [("°F", 482, 250), ("°F", -40, -40), ("ºC", 20, 20)])
def test_temperature_scales(scale, reading, celsius):
    unit = parse_unit(scale)
    assert unit.dimension == units.TEMPERATURE
    assert unit.to_base(reading) == pytest.approx(celsius)
    assert unit.from_base(celsius) == pytest.approx(reading)


@pytest.mark.parametrize(
    ("symbol", "spellings"),
    [
        ("N·m", "Nm|NM|N.m|N-m|N m|N*m|N·m|N⋅m|N × m|[N·m]|(Nm)|newton metro|newtons-metro"),
        ("N·mm", "Nmm|N.mm|N-mm|nmm"),
        ("kN·m", "kNm|KNm|KN·m"),
        ("lbf·in", "lb-in|lbf·in|lb.in|lbin|lb-in.|lbs in|libras-pulgada|lb·pulg"),
        ("in·lbf", "in-lb|in.-lb|inlb|in lbs"),
        ("ft·lbf", "ft-lb|ft-lbs|ft·lbf|foot-pounds"),
        ("MPa", "mpa|Mpa|MPA|megapascales|Megapascals"),
        ("N/mm²", "N/mm2|N/mm²|N/mm^2|N/mm**2|N / mm2|N·mm⁻²|N mm^-2|newtons por milímetro cuadrado"),
        ("kgf/cm²", "kg/cm2|Kg/cm²|kp/cm2|kgf/cm^2"),
        ("kg/m³", "kg/m3|kg/m^3"),
        ("mm", "MM|Mm|mm.|milímetros|millimetres"),
        ("µm", "um|µm|μm|micras"),
        ("in", "in|in.|\"|''|″|pulgadas|inches"),
        ("kip", "klb|kips|KIP|klbf"),
        ("ksi", "kpsi|KSI"),
        ("kgf", "kp|Kgf|kilopondios|kilogramos fuerza|kg-force"),
        ("lbf", "lb|lbs|LB|libras|pounds|pound-force"),
        ("rpm", "RPM|r.p.m.|rev/min|revoluciones por minuto|vueltas/min"),
        ("cycles/min", "ciclos/min|cycles per minute|ciclos por minuto|cpm"),
        ("1/min", "1/min|/min|min^-1|min⁻¹|min-1"),
        ("year", "años|Años|anos|an\u0303os|yr|years"),
        ("°C", "ºC|° C|℃|degC|deg C|grados centígrados|°c"),
        ("1/K", "1/°C|/K|°C⁻¹"),
        ("W/(m·K)", "W/(m·K)|W/(m·°C)|W/m/K"),
        ("√mm", "√mm|mm^0.5|mm**0,5|sqrt(mm)|mm^(1/2)"),
        ("MPa·√m", "MPa√m|MPa·m^0.5"),
        ("", "|1|-"),
    ],
)
def test_spellings(symbol, spellings):
    for spelling in spellings.split("|"):
        assert parse_unit(spelling).symbol == symbol, spelling


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("nm", ["N·m", "nanometer"]),
        ("mPa", ["MPa", "millipascal"]),
        ("mn", ["MN", "mN"]),
        ("tons", ["1000 kgf", "2000 lbf"]),
        ("N/mmm", ["`mmm`", "nearest is `mm`"]),
        ("n", ["nearest is `N`"]),
        ("mPas", ["not a known unit"]),
        ("furlong", ["not a known unit"]),
        ("mm^99", ["24"]),
    ],
)
def test_refused_units(text, words):
    with pytest.raises(Refusal) as caught:
        parse_unit(text)
    for word in words:
        assert word in translate(caught.value.message, "en")


def test_turns_are_counted_but_radians_stay_visible():
    assert parse_unit("rpm").to_base(60) == pytest.approx(1) == parse_unit("Hz").to_base(1)
    assert parse_unit("rad/s").atoms == (("radian", 1), ("second", -1))
    assert parse_unit("°").to_base(180) == pytest.approx(math.pi)


@pytest.mark.parametrize(
    ("dimension", "result", "si", "us"),
    [
        (units.NUMBER, "", "", ""),
        (units.STRESS, "MPa", "MPa", "ksi"),
        (units.MOMENT, "N*m", "N·m", "lbf·in"),
        (units.POWER, "W", "kW", "hp"),
        (units.RATE, "1/year", "1/min", "1/min"),
        (units.TIME, "year", "year", "year"),
        (units.MASS, "kg", "kg", "lbm"),
        (units.TEMPERATURE, "degC", "°C", "°F"),
        (units.LENGTH**0.5, "mm**0.5", "√mm", "√in"),
        (units.STRESS**2, "MPa**2", "MPa²", "ksi²"),
        (units.FORCE / units.LENGTH, "N/mm", "N/mm", "lbf/in"),
    ],
)
def test_units_chosen_for_a_dimension(dimension, result, si, us):
    assert result_unit(dimension).python == result
    assert (display_unit(dimension, "SI").symbol, display_unit(dimension, "US").symbol) == (si, us)


def test_roots_of_dimensions_recombine():
    third = units.LENGTH ** (1 / 3)
    assert third * third * third == third**3 == units.LENGTH
    assert translate(describe(units.LENGTH**3), "en") == "a quantity in mm³"
