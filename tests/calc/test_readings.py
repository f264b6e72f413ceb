"""Turns and radians, handbook constants and temperatures, from a case's text to its values and warnings."""

import re
from math import atan, cos, degrees, exp, pi, radians, sin, sqrt

import pytest

from reportgen.analysis.export import results
from reportgen.calc.unit_names import parse_unit
from reportgen.calc.unit_spellings import unknown_unit
from reportgen.document.derivation import Derivation
from reportgen.document.edition import Edition
from reportgen.document.typeset import Amount, Symbol, plain
from reportgen.document.typeset.tex import inline_latex
from tests.analysis.test_export import assert_recomputes

PARAMETERS = {
    "n": "1500 rpm", "f": "25 Hz", "w": "100 rad/s", "T": "100 N·m", "P": "10 kW", "M": "1 kg", "r": "0.5 m",
    "k": "10 kN/m", "v": "50 m/s", "lead": "5 mm/rev", "theta": "30°", "alpha": "30", "g": "9.81", "i": "60",
    "two_pi": "6.283", "T1": "20 °C", "T2": "80 °C", "T_ref": "300 K", "R": "287 J/(kg·K)", "F": "1000 kgf",
}  # fmt: skip
OMEGA = 50 * pi  # 1500 rpm
SAME_SPEED = ["1500 rpm", "25 Hz", "25 rev/s", "1500 rev/min", "1500 1/min", "9000 deg/s", "157.07963268 rad/s"]


def case(rest, **parameters):
    lines = [f'"{name}" = "{value}"' for name, value in (PARAMETERS | parameters).items()]
    return '[report]\nlanguage = "en"\n[parameters]\n' + "\n".join(lines) + "\n" + rest


def calc(formula, unit=None, name="x"):
    return f'[[calc]]\nname = "{name}"\nformula = "{formula}"\n' + (f'unit = "{unit}"\n' if unit else "")


def check(condition):
    return f'[[check]]\nname = "c"\ncondition = "{condition}"\n'


def value(study, unit):
    return parse_unit(unit or "").from_base(study.design.value("x"))


def codes(study):
    return [warning.code for warning in study.design.warnings]


def printed(study, step_id="x", units=None):
    derivation = Derivation(study.design, Edition.of(study.model, units=units))
    return [plain(side) for side in derivation.line(study.design.steps[step_id], "").equation.sides]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("formula", "unit", "right"),
    [
        ("1 rev", "°", 360),
        ("720°", "rev", 2),
        ("2 rev + 90°", "°", 810),
        ("sin(0.25 rev)", None, 1),
        ("cos(n * (10 ms))", None, 0),
        ("cos(2 * pi * f * (5 ms))", None, cos(pi / 4)),
        ("cos(360° * f * (5 ms))", None, cos(pi / 4)),
        ("n * (1 s)", "°", 9000),
        ("(10 rev) / (1 s)", "rad/s", 20 * pi),
        ("(90°) / (1 s)", "rpm", 15),
        ("n / (10 s)", "rad/s^2", 5 * pi),
        ("n / w", None, OMEGA / 100),
        ("2 * pi * n / w", None, OMEGA / 100),
        ("1 - (w / n)^2", None, 1 - (100 / OMEGA) ** 2),
        ("n - w", "rad/s", OMEGA - 100),
        ("min(n, w)", "rpm", 3000 / pi),
        ("sqrt(n^2 - w^2)", "rad/s", sqrt(OMEGA**2 - 1e4)),
        ("theta / n", "ms", 10 / 3),
        ("w", "1/min", 3000 / pi),
        ("2 * pi * n", "1/min", 3000 * pi),
        ("w / rpm", None, 3000 / pi),
        ("1.8° * f", "rpm", 7.5),
        ("w * lead", "mm/s", 250 / pi),
        ("n * lead", "mm/s", 125),
        ("(10 N·m/rad) * (0.5 rev)", "N·m", 10 * pi),
        ("2 * pi * n", "rad/s", OMEGA),
        ("2 * pi * n", "rpm", 1500),
        ("6.283 * n", "rad/s", 6.283 * 25),
        ("two_pi * f", "rad/s", 6.283 * 25),
        ("w / 6.28", "Hz", 100 / 6.28),
        ("P / (2 * pi * n)", "N·m", 1e4 / OMEGA),
        ("P / (6.2832 * n)", "N·m", 1e4 / 6.2832 / 25),
        ("P / w", "N·m", 100),
        ("T * w", "kW", 10),
        ("pi * (2 * r) * n", "m/s", OMEGA / 2),
        ("4 * pi^2 * M * n^2 * r", "N", OMEGA**2 / 2),
        ("pi * r^3 / 2 * (1 Pa) * w", "W", pi / 16 * 100),
        ("sqrt(k / M)", "rad/s", 100),
        ("sqrt(k / M) / (2 * pi)", "Hz", 50 / pi),
        ("sqrt(k / M) * 1 rad", "rpm", 3000 / pi),
        ("pi / 2 * sqrt(k / M) * 1 rev", "Hz", 50 * pi),
        ("v / (pi * 2 * r)", "rpm", 3000 / pi),
        ("2 * pi / (0.5 s)", "rpm", 120),
        ("(2 L) * n", "L/min", 3000),
        ("(3000 L/min) / (2 L)", "rpm", 1500),
        ("n * r / (2 * r)", "rpm", 750),
        ("n / i", "rpm", 25),
        ("1e6 / n", "h", 1e6 / 9e4),
        ("9550 * (P / kW) / (n / rpm) * 1 N·m", "N·m", 9550 / 150),
        ("2 * pi * (n / rpm) / 60 * 1 rad/s", "rad/s", OMEGA),
        ("atan(0.5) * 180 / pi", None, degrees(atan(0.5))),
        ("sin(alpha * pi / 180)", None, 0.5),
        ("sin(2) + sin(30 rad)", None, sin(2) + sin(30)),
        ("exp(-1e-6 * (5e5 cycles))", None, exp(-0.5)),
        ("M * 9.81 m/s2", "N", 9.81),
        ("(M / kg) * 9.81 * 1 N", "N", 9.81),
        ("(T1 + T2) / 2", "°C", 50),
        ("0.25 * T1 + 0.75 * (176 °F)", "°C", 65),
        ("(M * T1 + 3 * M * T2) / (4 * M)", "°C", 65),
        ("(T1 + T2) / 2 - T1", "K", 30),
        ("(T1 + T2) / 2", "K", 323.15),
        ("T2", "K", 353.15),
        ("T_ref", "°C", 26.85),
        ("T2 / T1", None, 353.15 / 293.15),
        ("T2^4 - T1^4", "K^4", 353.15**4 - 293.15**4),
        ("sqrt(1.4 * R * T1)", "m/s", sqrt(1.4 * 287 * 293.15)),
        ("(1 bar) * (1 m3) / (R * T1)", "kg", 1e5 / 287 / 293.15),
        ("T2 - 30 K", "°C", 50),
        ("T2 - 300 Δ°C", "°C", -220),
        ("2 * 500 µε", None, 1e-3),
        ("2 mV/V", None, 2e-3),
        ("0.5 mrad", "°", degrees(5e-4)),
        ("32 cSt * 900 kg/m3", "cP", 28.8),
        ("30 mbar", "kPa", 3),
        ("5 mph", "m/s", 2.2352),
        ("144 psf", "psi", 1),
        ("5 gal", "L", 18.92705892),
        ("2 kcal", "kJ", 8.368),
    ],
)
def test_a_formula_with_one_meaning_has_its_value_and_no_warning(study_of, formula, unit, right):
    study = study_of(case(calc(formula, unit)))
    assert value(study, unit) == pytest.approx(right, abs=1e-12)
    assert codes(study) == []
    assert_recomputes(results(study))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("formula", "unit", "code", "right"),
    [
        ("T * n", "kW", "turns-in-product", 5 * pi),
        ("T * f", "kW", "turns-in-product", 5 * pi),
        ("M * n^2 * r", "N", "turns-in-product", OMEGA**2 / 2),
        ("n * r", "m/s", "turns-in-product", OMEGA / 2),
        ("n^2 * r / (10 m/s2)", None, "turns-in-product", OMEGA**2 / 20),
        ("P / (T * n)", None, "turns-in-product", 100 / OMEGA),
        ("T * (10 rev)", "J", "turns-in-product", 2000 * pi),
        ("exp(0.1 * 2 rev)", None, "turns-in-product", exp(0.4 * pi)),
        ("P / n", "N·m", "power-over-turns", 1e4 / OMEGA),
        ("P / T", "rpm", "turns-or-radians", 3000 / pi),
        ("v / r", "Hz", "turns-or-radians", 50 / pi),
        ("sqrt(k / M)", "rpm", "turns-or-radians", 3000 / pi),
        ("(pi / 2)^2 * sqrt(k / M)", "Hz", "turns-or-radians", 12.5 * pi),
        ("2 * pi * n / 60", "rad/s", "speed-constant", OMEGA),
        ("pi * n / 30", "rad/s", "speed-constant", OMEGA),
        ("30 * w / pi", "rpm", "speed-constant", 3000 / pi),
        ("30 / pi * sqrt(k / M)", "rpm", "speed-constant", 3000 / pi),
        ("60 * f", "rpm", "speed-constant", 1500),
        ("120 * f / 4", "rpm", "speed-constant", 750),
        ("0.1047 * n", "rad/s", "speed-constant", OMEGA),
        ("9.549 * w", "rpm", "speed-constant", 3000 / pi),
        *((f"{c} * P / n", "N·m", "speed-constant", 1e4 / OMEGA) for c in (9550, 9549, 63025, 5252, 716.2)),
        ("9550 * P / w", "N·m", "speed-constant", 100),
        ("9550 * P / T", "rpm", "speed-constant", 3000 / pi),
        ("T * n / 5252", "kW", "speed-constant", 5 * pi),
        ("pi * r * n / 60000", "m/s", "speed-constant", OMEGA / 4),
        ("1e6 / (60 * n)", "h", "speed-constant", 1e6 / 9e4),
        ("atan(0.5) * 180 / pi", "°", "degree-constant", degrees(atan(0.5))),
        ("sin(theta * pi / 180)", None, "degree-constant", None),
        ("57.3 * theta", "°", "degree-constant", 30),
        ("sin(30)", None, "bare-angle", None),
        ("tan(alpha)", None, "bare-angle", None),
        ("cos(90 - theta)", None, "bare-angle", None),
        ("F * 9.81", "N", "gravity-on-force", 9806.65),
        ("(100 lb) * 32.2", "lbf", "gravity-on-force", 100),
        ("T2 - T_ref", "K", "kelvin-as-difference", 53.15),
        ("T1 + 273.15 K", None, "kelvin-offset", None),
    ],
)
def test_a_doubtful_formula_warns_and_its_corrected_form_is_right(study_of, formula, unit, code, right):
    unit_as_written = None if code == "kelvin-as-difference" else unit
    study = study_of(case(calc(formula, unit_as_written)))
    assert codes(study) == [code]
    if right is not None:
        arguments = study.design.warnings[0].message.arguments
        corrected = arguments.get("corrected") or arguments["radians"]
        study = study_of(case(calc(f"exp({corrected})" if formula.startswith("exp") else corrected, unit)))
        assert value(study, unit) == pytest.approx(right)
        assert codes(study) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("formula", "unit", "code", "right"),
    [
        ("1000 * M * g", "kN", "bare-gravity", 9.81),
        ("9.8 * M * r", "N·m", "bare-gravity", 4.9),
        ("(1 lbm) * 32.2", "lbf", "bare-gravity", 32.2 * 0.3048 / 9.80665),
        ("(1 lbm) * 386", "lbf", "bare-gravity", 386 * 0.0254 / 9.80665),
        ("P / (2 * pi * w)", "N·m", "two-pi-twice", 100),
        ("pi * (2 * r) * w", "m/s", "two-pi-twice", 50),
        ("n / sqrt(k / M)", None, "taken-as-radians", OMEGA / 100),
        ("M * R * T1", "J", "absolute-temperature", 287 * 293.15),
    ],
)
def test_a_likely_meaning_is_taken_with_a_warning(study_of, formula, unit, code, right):
    study = study_of(case(calc(formula, unit)))
    assert value(study, unit) == pytest.approx(right)
    assert codes(study) == [code]
    assert_recomputes(results(study))


def test_the_other_meaning_of_an_open_product_can_be_written(study_of):
    (warning,) = study_of(case(calc("n * (5 mm)", "mm/s"))).design.warnings
    study = study_of(case(calc(warning.message.arguments["turns"], "mm/s")))
    assert (value(study, "mm/s"), codes(study)) == (pytest.approx(125), [])


@pytest.mark.parametrize("formula", ["2 * T1", "T1 + T2", "(T1 + T2) / 3", "12e-6 /°C * r * T1"])
def test_a_temperature_with_no_sound_reading_is_refused(problems_of, formula):
    (problem,) = problems_of(case(calc(formula)))
    assert "temperature" in problem.cause


def test_a_rise_is_shown_on_the_scale_that_was_asked_for(study_of):
    assert printed(study_of(case(calc("T2 - T1", "°C"))))[-1] == "60 °C"
    assert printed(study_of(case(calc("T2 - T1", "°F"))))[-1] == "108 °F"


@pytest.mark.slow
@pytest.mark.parametrize("speed", SAME_SPEED)
@pytest.mark.parametrize("unit", ["rad/s", None])
def test_a_verdict_is_the_same_in_every_unit_of_speed(study_of, speed, unit):
    natural = calc("sqrt(k / M)", unit, "omega_n") + calc("n / omega_n")
    for condition, verdict in (
        ("n <= 0.8 * omega_n", "fail"),
        ("1.6 * omega_n >= n", "pass"),
        ("P / (2 * pi * n) <= 60 N·m", "fail"),
    ):
        study = study_of(case(natural + check(condition), n=speed))
        assert study.design.verdict == verdict
        assert value(study, None) == pytest.approx(OMEGA / 100)


def test_the_sides_of_a_check_are_converted_once(study_of):
    design = study_of(case(check("400° >= 1 rev"))).design
    assert (design.verdict, design.value("check.c~right")) == ("pass", pytest.approx(radians(360)))


@pytest.mark.parametrize("speed", [*SAME_SPEED, "2 * pi * f"])
def test_a_duty_rate_counts_turns(values_of, speed):
    section = '[[section]]\nname = "s"\nshape = "round"\ndiameter = "20 mm"\naxial = "±10 kN"\nfinish = "machined"\n'
    rest = f'[material]\nultimate = "600 MPa"\n{section}[duty]\nrate = "speed"\n'
    parameters = f'[parameters]\nf = "25 Hz"\nspeed = "{speed}"\n'
    assert values_of(parameters + rest)["duty.cycles_per_year"] == pytest.approx(25 * 3600 * 24 * 365)


@pytest.mark.parametrize("guess", ["500 rpm", "500 1/min", "2 * pi * 500 rpm", "50 rad/s"])
def test_solve_converts_its_limits_and_its_step(study_of, guess):
    solve = '[solve]\nfor = "n"\nbetween = ["1 Hz", "300 rad/s"]\nround = "50 rpm"\n'
    study = study_of(case(calc("n", "rpm") + check("n <= 0.8 * w") + solve, n=guess))
    assert value(study, "rpm") == pytest.approx(750)  # 80 rad/s is 763.9 rpm


def test_a_sweep_converts_its_values(study_of):
    sweep = '[[sweep]]\nvary = { n = ["50 rad/s", "1500 rpm", "1 Hz"] }\nshow = ["x"]\n'
    (table,) = study_of(case(calc("n / w") + sweep)).tables
    assert [row[1] for row in table.rows] == pytest.approx([0.5, OMEGA / 100, pi / 50])


def test_a_two_pi_that_is_applied_is_printed(study_of):
    _, symbols, values, result = printed(study_of(case(calc("n / w"))))
    assert "π" in symbols
    assert re.search("2.*π.*1500 rpm.*100 rad/s", values)
    assert result == "1.571"


@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        ("30° + 15°", "45°"),
        ("2 * pi * n", "157.1 rad/s"),
        ("n / 3", "500 rpm"),
        ("(1000 kg) / (100 mm2)", "10 kg/mm²"),
        ("F / (4 cm2)", "250 kgf/cm²"),
        ("(10 kN) / (100 mm2)", "100 MPa"),
        ("2 * F", "2000 kgf"),
        ("5 % * 200", "10"),
    ],
)
def test_a_result_is_shown_in_its_authors_units(study_of, formula, shown):
    assert printed(study_of(case(calc(formula))))[-1] == shown


def test_a_check_is_shown_in_its_authors_units_unless_others_are_asked_for(study_of):
    strength = calc("0.4 * 48 mm * 32 mm * 2500 kgf/cm2", "kgf", "Vn")
    study = study_of(case(strength + check("F <= Vn"), F="7500 kgf"))
    assert printed(study, "check.c")[-1] == "7500 kgf ≤ 15\u202f360 kgf"
    assert printed(study_of(case(calc("2 * F"))), units="US")[-1] == "4409 lbf"


def test_values_are_substituted_in_the_units_that_lead_to_the_result(study_of):
    assert re.search("1000 kgf.*4 cm²", printed(study_of(case(calc("F / A"), A="4 cm2")))[2])


def test_a_sweep_of_a_rate_that_counts_nothing_cannot_mix_turns_and_radians(problems_of):
    sweep = '[[sweep]]\nvary = { n = ["50 rad/s", "1500 rpm"] }\nshow = ["x"]\n'
    (problem,) = problems_of(case(calc("2 * n") + sweep, n="5 1/s"))
    assert "turns and others radians" in problem.cause


def test_a_fractional_power_of_a_unit_is_raised():
    assert inline_latex(Amount("3", unit="m/kg^(1/3)")).endswith(r"\mathrm{kg}^{1/3}")


@pytest.mark.slow
def test_a_prime_may_stand_in_a_name(study_of):
    study = study_of(case(calc("f'c + S′ + S'", "MPa"), **{"f'c": "25 MPa", "S′": "5 MPa"}))
    assert value(study, "MPa") == pytest.approx(35)
    assert Symbol.from_name("f'c") == Symbol("f′", "c")
    assert_recomputes(results(study))


def test_a_name_that_is_also_a_trade_unit_stays_a_name(study_of):
    study = study_of(case(calc("2 kg*cp + 6 kg/V", "kg"), cp="3", V="2"))
    assert value(study, "kg") == pytest.approx(9)


@pytest.mark.parametrize("word", ["or", "gas", "and", "mpg"])
def test_a_unit_is_suggested_only_when_it_is_close(word):
    assert unknown_unit(word).message.key == "unit.unknown"
