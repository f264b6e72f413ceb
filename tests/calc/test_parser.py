import contextlib
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reportgen.calc.arithmetic import compile_tree
from reportgen.calc.dimensions import dimension_of
from reportgen.calc.formula_text import to_python, to_text
from reportgen.calc.number_parsing import Notation, has_decimal_comma
from reportgen.calc.parser import (
    is_name,
    parse,
    parse_condition,
    parse_swing,
    resolve_units,
)
from reportgen.calc.tree import BareUnit, Binary, Measure, Name, Number
from reportgen.calc.unit_names import parse_unit
from reportgen.calc.units import LENGTH
from reportgen.errors import Refusal
from reportgen.messages import LANGUAGES, translate

CASE = Notation(frozenset({"d", "h", "L", "a", "b"}))
POINT, COMMA = Notation(decimal="point"), Notation(decimal="comma")


def value(text, notation=CASE, **options):
    names, function = compile_tree(parse(text, notation, **options))
    return function([{"a": 2, "b": 3, "d": 10}[name] for name in names])


def cause(text, notation=CASE, read=parse, **options):
    with pytest.raises(Refusal) as caught:
        read(text, notation, **options)
    assert translate(caught.value.message, "es")
    return translate(caught.value.message, "en")


@pytest.mark.parametrize(
    ("magnitude", "unit", "forms"),
    [
        (35, "mm", "35mm|35 [mm]|35 (mm)|Ø35 mm|⌀ 35mm|35\u00a0mm|\t35\u2009mm\n|+35 mm|35. mm|35\u200b mm"),
        (1.5, "mm", "1,5 mm|1'5 mm|1’5 mm|1.5mm|15e-1 mm|1,50 mm"),
        (1234.5, "N", "1.234,5 N|1,234.5 N|1 234,5 N|1\u202f234.5 N|1234,500 N"),
        (1e6, "N", "1 000 000 N|1.000.000 N|1,000,000 N|1'000'000 N|10^6 N|10⁶ N|1E6 N"),
        (2e5, "N", "2×10^5 N|2·10⁵ N|2 x 10^5 N|2x10^5N|2*10**5 N|2,0e5 N|2 × 10^(+5) N"),
        (0.125, "in", '1/8 in|1/8"|⅛ in|.125 in|0,125 in|1⁄8 in|1/8 [in]|0.125”'),
        (1.25, "in", "1 1/4 in|1-1/4 in|1¼ in|1 ¼\"|1-1/4''"),
        (-1.25, "in", "-1 1/4 in|−1.25 in|– 1.25 in|(-1.25 in)"),
        (560, "N*m", "560 N * m|560 N·m|560Nm|560 N m|560 N-m|560 N.m"),
        (10, "N/mm2", "10 N / mm^2|10 N/mm²|10 N / mm2"),
        (30, "1/min", "30 1/min|30/min|30 /min|30 min⁻¹"),
        (30, "cycles/min", "30 ciclos / min|30 ciclos por minuto"),
        (12e-6, "1/K", "12e-6 /°C|12e-6 1/°C|12·10⁻⁶ °C⁻¹"),
        (20000, "h", "20000 h|20 000 horas"),
        (-20, "°C", "-20 ºC|−20°C"),
        (20, "CV", "20 C.V.|20 c.v"),
        (20, "hp", "20 H.P.|20 HP"),
        (50, "m*kg", "50 mkg|50 m·kg"),
        (2, "t", "2 Tm|2 Tn"),
        (30, "cycles/min", "30 golpes/min|30 strokes per minute"),
        (99, "%", "99%|99 %|99 por ciento"),
    ],
)
def test_typed_forms_are_one_literal(magnitude, unit, forms):
    for form in forms.split("|"):
        assert parse(form, CASE) == Measure(magnitude, parse_unit(unit)), form


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-2^2", -4),
        ("(-2)^2", 4),
        ("-10^2", -100),
        ("2^3^2", 512),
        ("10^2^3", 1e8),
        ("2*10^2^2", 2e4),
        ("2^-1", 0.5),
        ("10^0,5", math.sqrt(10)),
        ("8/2/2", 2),
        ("8 / 2 * 10^2", 400),
        ("8 / 10^2", 0.08),
        ("4^1/2 mm", 2),
        ("1-1/4", 0.75),
        ("1 1/4", 1.25),
        ("2 500/5000", 0.5),
        ("1 / ½", 2),
        ("2 * 1/8 in", 6.35),
        ("a − b × 2 ÷ 4", 0.5),
        ("d³ · π", 1000 * math.pi),
        ("3 x 4", 12),
        ("20x30", 600),
        ("a x b", 6),
        ("3 mm x 4 cm", 120),
        ("(a + b) cm", 50),
        ("100 / (a + b) cm", 2),
        ("[a + b] * 2", 10),
        ("√4 cm", 20),
        ("√(a + 7) + ∛8", 5),
        ("(2 cm)^2", 400),
        ("2 cm^2", 200),
        ("5 cm-d", 40),
        ("2 cm * min(a, b)", 40),
        ("2 [d]", 172800),
        ("sen(30°) + SQRT(4)", 2.5),
        ("max(1, 5)", 5),
        ("max(a,b)", 3),
        ("max(a,1)", 2),
        ("max(0.5,2)", 2),
        ("max(1.5,2.5)", 2.5),
        ("max(1,5; 1)", 1.5),
        ("max((1,5), 1)", 1.5),
        ("max(sqrt(2,25), 1)", 1.5),
        ("max(3 mm^2,5 mm^2)", 5),
        ("min(inf, 3)", 3),
    ],
)
def test_formulas(text, expected):
    assert value(text) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "name"),
    [("-10 lbf * L", "L"), ("2 mm / h", "h"), ("2 mm*a", "a"), ("2 N * t", "t"), ("2 mm * N", "N"), ("2 N*t", "t"),
     ("1/s", "s"), ("2 N * s", "s"), ("5 MPa * kp", "kp"), ("2 N*bar.Se", "bar.Se"), ("2 * a.block1.N", "a.block1.N")],
)  # fmt: skip
def test_a_possible_step_stays_a_name(text, name):
    for notation in (CASE, Notation()):
        assert parse(text, notation).right == Name(name)


def test_a_spaced_parameter_wins_over_a_familiar_unit():
    assert parse("560 N * m", Notation(frozenset("m"))).right == Name("m")


@pytest.mark.parametrize(
    ("text", "notation", "count", "expected"),
    [
        ("1,500", POINT, False, 1500),
        ("1,500", COMMA, False, 1.5),
        ("1.500", COMMA, False, 1500),
        ("1.500", Notation(), False, 1.5),
        ("1.5", COMMA, False, 1.5),
        ("1,5", POINT, False, 1.5),
        ("0.577", COMMA, True, 0.577),
        ("1.250e6", COMMA, True, 1.25e6),
        ("1.125×10^6", Notation(), True, 1.125e6),
        ("200.000", COMMA, True, 2e5),
        ("min(0,5 * 4, 7)", COMMA, False, 2),
    ],
)
def test_the_declared_decimal_sign(text, notation, count, expected):
    assert value(text, notation, count=count) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1,500 N", ["`1,5`", "`1500`", "decimal"]),
        ("1,125 N", ["`1,1250`", "`1125`"]),
        ("1'500 N", ["`1'5`", "`1500`"]),
        ("1'000,000", ["not a number"]),
        ("1.2.3", ["not a number"]),
        ("1'5\"", ["feet and inches"]),
        ("2 ft 6 in", ["`2 ft + 6 in`"]),
        ("2'-6 1/2\"", ["`2 ft + 6 1/2 in`"]),
        ("1.450 rpm", ["`1.45`", "`1450`"]),
        ("5.000 ciclos/min", ["`5`", "`5000`"]),
        ("2 tonf", ["1000 kgf", "2000 lbf"]),
        ("30 N*L", ["ambiguous", "`N * L`", "`[N*L]`"]),
        ("30 N·L", ["ambiguous"]),
        ("2 d", ["`2 * d`"]),
        ("2d", ["`2 * d`"]),
        ("2h", ["`2 * h`"]),
        ("2 (h)", ["operator is missing"]),
        ("2 a", ["`2 * a`"]),
        ("2 pi", ["`2 * pi`"]),
        ("30 N L", ["operator is missing"]),
        ("0.5 Sut", ["`0.5 * Sut`"]),
        ("35 mmm", ["nearest is `mm`"]),
        ("35 [mmm]", ["nearest is `mm`"]),
        ("560 nm", ["N·m", "nanometer"]),
        ("2^3 mm", ["`2^3 * mm`", "operator is missing"]),
        ("2 mm^a", ["`(2 mm)^…`"]),
        ("d / 1/8 in", ["`1/8`", "brackets"]),
        ("d / 2×10^5", ["`2×10^5`", "brackets"]),
        ("max(1,5)", ["one number or two arguments"]),
        ("min(0,5 * a, 7)", ["`0,5`", "`;`"]),
        ("max(1)", ["two arguments"]),
        ("sqrt(a, b)", ["one argument"]),
        ("log(2)", ["`ln`", "`log10`"]),
        ("sqr(2)", ["`sqrt`"]),
        ("a(2)", ["operator is missing"]),
        ("sqrt 2", ["`sqrt(…)`"]),
        ("(1 + 2", ["missing `)`"]),
        ("1 + 2)", ["`)`"]),
        ("1 +", ["stops"]),
        (" ", ["empty"]),
        ("a < b", ["condition"]),
        ("2 ± 1", ["load"]),
        ("1e999", ["too large"]),
        ("1e-999", ["too small"]),
        ("1e308 GPa", ["too large"]),
        ("__import__('os')", ["not a function"]),
        ("(" * 5000, ["4000 characters"]),
        ("(" * 51 + "1" + ")" * 51, ["50 levels"]),
        ("-" * 300 + "1", ["50 levels"]),
        ("2^" * 100 + "1", ["50 levels"]),
        ("1+" * 201 + "1", ["400"]),
        ("1 N" + "/(m" * 1200, ["50 levels"]),
    ],
    ids=lambda each: each[:20] if isinstance(each, str) else "",
)
def test_refusals_give_cause_and_remedy(text, words):
    message = cause(text)
    for word in words:
        assert word in message


def test_a_point_is_ambiguous_in_a_count_or_among_commas():
    assert "`200000`" in cause("200.000", count=True)
    assert "`4000`" in cause("4.000 N", Notation(commas=True))


@pytest.mark.parametrize("text", ["+".join(["1 mm"] * 200), "abs(" * 50 + "1" + ")" * 50, "a" + "*1" * 199])
def test_the_largest_formulas_go_through_every_stage(text):
    node = resolve_units(parse(text), lambda name: True)
    dimension_of(node, lambda name: LENGTH, float)
    assert compile_tree(node)[1]([1.0]) in (1, 200)
    assert parse(to_text(node)) == node
    assert to_python(node)


@pytest.mark.parametrize(("sign", "operator"), [("<", "<"), ("≤", "<="), (">=", ">="), ("≥", ">="), ("=", "==")])
def test_conditions(sign, operator):
    condition = parse_condition(f"a {sign} 2 mm")
    assert (condition.operator, condition.left, condition.right) == (operator, Name("a"), parse("2 mm"))


def test_a_condition_compares_something():
    assert "compares nothing" in cause("a + b", read=parse_condition)
    assert "point one way" in cause("1 < a > 2", read=parse_condition)


@pytest.mark.parametrize(
    "text",
    ["200 ± 50 N·m", "200 N·m +/- 50 N·m", "200 Nm +- 50 Nm", "(200 ± 50) N·m", "200 Nm ± 50", "200 Nm ± 25 %"],
)
def test_swings(text):
    assert [compile_tree(part)[1]([]) for part in parse_swing(text, CASE)] == [200e3, 50e3]


def test_swings_with_no_mean_or_no_sign():
    for sign in ("±", "+-", "+−", "+ - ", "+ / -"):
        assert parse_swing(f"{sign}200 N·m", CASE) == (None, parse("200 N·m"))
    assert parse_swing("200 N·m + -50 N·m", CASE) is None
    assert parse_swing("200 N·m", CASE) is None
    for text in ("1 ± 2 ± 3", "(200 ± 50) N * L", "2 * (200 ± 50)"):
        assert "only once" in cause(text, read=parse_swing)


def test_decimal_commas_are_noticed():
    assert all(map(has_decimal_comma, ["1,5 mm", "0,125", "1.234,5 N", "2 * 1'5"]))
    assert not any(map(has_decimal_comma, ["1,500 N", "1,234.5", "max(1, 5)", "max(d1,5)", "max(0.5,2)", "1.5"]))


def test_names():
    assert all(map(is_name, ["d", "σ_a", "diámetro", "N", "_x1"]))
    assert not any(map(is_name, ["", "2d", "a.b", "a b", "pi", "min", "inf", "nº", "a·b"]))


def test_only_listed_units_stand_alone():
    def resolved(text):
        return resolve_units(parse(text), lambda name: name == "year")

    assert resolved("2 / MPa") == Binary("/", Number(2), BareUnit(parse_unit("MPa")))
    assert (resolved("year"), resolved("N")) == (Name("year"), Name("N"))


PIECES = [*"0123456789 .,'+-*/^()[];±<=\"°%√²⁻½×·xedLNm", "10", "000", "mm", "in", "°F", "max(", "ln(", "inf", " per "]


@pytest.mark.slow
@settings(derandomize=True, max_examples=400, deadline=None, database=None)
@given(st.text(max_size=20) | st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
def test_any_text_gives_a_value_or_a_refusal(text):
    for read in (parse_condition, parse_swing, parse_unit):
        with contextlib.suppress(Refusal):
            read(text)
    try:
        node = parse(text, CASE)
        dimension_of(node, lambda name: LENGTH, lambda name: 2.0)
        names, function = compile_tree(node)
        assert not math.isnan(function([2.0] * len(names)))
    except Refusal as refusal:
        for language in LANGUAGES:
            translate(refusal.message, language)
