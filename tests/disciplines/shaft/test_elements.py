"""A shaft's bearings, keys and buckling, by hand."""

from math import pi

import pytest

from reportgen.analysis.remedies import remedies
from reportgen.errors import CaseError

BALL = 'bearing = "deep-groove", C = "50.9 kN", C0 = "24 kN", f0 = 13.2'
TAPERED = 'bearing = "tapered", C = "60 kN", C0 = "70 kN", e = 0.37, Y = 1.6, Y0 = 0.9'
ANGULAR = 'bearing = "angular-contact", C = "40 kN", C0 = "26 kN"'
CYLINDRICAL = 'bearing = "cylindrical", C = "60 kN", C0 = "53 kN"'
LIFE = '[requirement]\nbearing_life = "20000 h"'


def shaft(first="", second="", load='y = "-8 kN", axial = "-2.4 kN"', more="", speed="1000 rpm", d="40 mm", at=100):
    supports = [f'{{ at = "{x} mm"{data and ", " + data} }}' for x, data in ((0, first), (200, second))]
    return f"""
        [material]
        steel = "1045 CD"
        [conditions]
        finish = "machined"
        [shaft]
        {f'speed = "{speed}"' if speed else "rotating = true"}
        supports = [{", ".join(supports)}]
        segments = [{{ length = "200 mm", diameter = "{d}" }}]
        load = [{{ at = "{at} mm", {load} }}]
        {more}"""


@pytest.fixture
def design_of(study_of):
    return lambda text: study_of(text).design


def values(design, *names):
    """In mm, N and s."""
    return [design.steps[f"shaft.{name}"].value for name in names]


def codes(design):
    return [warning.code for warning in design.warnings]


@pytest.mark.slow
def test_ball_bearings_of_jtekt(design_of):
    design = design_of(shaft(BALL, BALL, more=LIFE))
    assert values(design, "bearing1.life") == pytest.approx([11500 * 3600], rel=0.005)
    found = values(design, "bearing2.L10", "bearing2.s0", "bearing2.C_required")
    assert found == pytest.approx([1e6 * (50.9 / 4) ** 3, 6, 4000 * 1200 ** (1 / 3)])
    assert [each.name for each in design.unmet] == ["shaft.bearing1.life"]


@pytest.mark.slow
def test_a_life_decides_only_where_one_is_required(design_of):
    design = design_of(shaft(BALL, BALL))
    assert design.verdict == "pass"
    assert "shaft.bearing1.life" in design.steps


@pytest.mark.slow
@pytest.mark.parametrize(
    ("first", "second", "axial", "thrusts"),
    [
        # The reactions are 6 and 2 kN, which induce 1875 and 625 N.
        (TAPERED, TAPERED, '"0 kN"', [1875, 1875]),
        (TAPERED, TAPERED, '"1 kN"', [1875, 875]),
        (TAPERED, TAPERED, '"-3 kN"', [3625, 625]),
        (TAPERED, TAPERED + ", thrust = true", '"1 kN"', [1875, 2875]),
        (TAPERED, TAPERED, '{ max = "1 kN", min = "0 kN" }', [1875, 1875]),
        (TAPERED, TAPERED, '"±3 kN"', [3625, 4875]),
        (ANGULAR, ANGULAR, '"1 kN"', [6840, 5840]),
        (BALL, TAPERED, '"1 kN"', [1625, 625]),
        (TAPERED, BALL, '"0 kN"', [1875, 1875]),
        (TAPERED, BALL, '"1 kN"', [1875, 875]),
        (TAPERED, BALL, '"3 kN"', [3000, 0]),
        (TAPERED, BALL, '"±3 kN"', [3000, 4875]),
        (CYLINDRICAL, BALL + ", thrust = true", '"1 kN"', [0, 1000]),
    ],
)
def test_axial_loads(design_of, first, second, axial, thrusts):
    design = design_of(shaft(first, second, f'y = "8 kN", axial = {axial}', at=50))
    assert values(design, "bearing1.F_a", "bearing2.F_a") == pytest.approx(thrusts)
    assert ("bearing-not-opposed" in codes(design)) == (BALL in (first, second))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("bearing", "load", "static", "exponent"),
    [
        (TAPERED, 0.4 * 4000 + 1.6 * 2400, 0.5 * 4000 + 0.9 * 2400, 10 / 3),
        ('bearing = "spherical", C = "60 kN", C0 = "70 kN", e = 0.3, Y1 = 2, Y2 = 3, Y0 = 2', 9880, 8800, 10 / 3),
        ('bearing = "self-aligning", C = "60 kN", C0 = "70 kN", e = 0.7, Y1 = 1, Y2 = 3, Y0 = 2', 6400, 8800, 3),
    ],
)
def test_equivalent_loads_by_type(design_of, bearing, load, static, exponent):
    found = values(design_of(shaft(bearing, CYLINDRICAL)), "bearing1.P", "bearing1.s0", "bearing1.L10")
    assert found == pytest.approx([load, 70000 / static, 1e6 * (60000 / load) ** exponent])


def test_a_bearing_with_no_rating_gets_the_one_that_it_needs_and_a_warning(design_of):
    design = design_of(shaft('bearing = "deep-groove"', more=LIFE))
    assert values(design, "bearing1.C_required") == pytest.approx([(0.56 * 4000 + 2.3 * 2400) * 1200 ** (1 / 3)])
    assert {"bearing-not-rated", "bearing-not-stated"} <= set(codes(design))


def test_years_follow_the_duty_and_reliability_shortens_the_life(design_of):
    more = '[requirement]\nbearing_life = "5 years"\nbearing_reliability = "99 %"\n'
    design = design_of(shaft(BALL, BALL, more=more + "[duty]\nhours_per_day = 8\ndays_per_year = 250"))
    found = values(design, "bearing2.L_req", "bearing2.life")
    assert found == pytest.approx([10000 * 3600, 0.25e6 * (50.9 / 4) ** 3 * 0.06])


@pytest.mark.slow
def test_solving_and_remedies_reach_the_bearings(study_of):
    more = LIFE + '\n[parameters]\nF = "12 kN"'
    text = shaft(BALL, BALL, 'y = "F"', more, d="60 mm")
    assert study_of(text + '\n[solve]\nfor = "F"').solution.exact == pytest.approx(2 * 50900 / 1200 ** (1 / 3))
    assert ("F", 9500) in [(each.step.id, each.value) for each in remedies(study_of(text).design) if each.step]


def keyed(key="", d="40 mm", torque='"200 N·m"', other='"-200 N·m"'):
    key = f'key = {{ length = "40 mm", yield = "370 MPa"{key} }}'
    return shaft(load=f'torque = {torque}, {key} }}, {{ at = "200 mm", torque = {other}', d=d)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("key", "d", "size"),
    [
        ("", "40 mm", (40, 12, 8)),
        (', width = "10 mm"', "40 mm", (40, 10, 8)),
        ("", "1.5 in", (38.1, 9.525, 9.525)),
        (', width = "70 mm", height = "36 mm"', "300 mm", (300, 70, 36)),
    ],
)
def test_key_stresses(design_of, key, d, size):
    diameter, width, height = size
    force = 2 * 200e3 / diameter
    found = values(design_of(keyed(key, d)), "key1.tau", "key1.p")
    assert found == pytest.approx([force / (width * 40), force / (40 * height / 2)])


@pytest.mark.slow
def test_a_key_takes_the_greater_of_its_torques(design_of):
    design = design_of(
        keyed(torque='{ max = "100 N·m", min = "-1300 N·m" }', other='{ max = "-100 N·m", min = "1300 N·m" }')
    )
    assert values(design, "key1.p") == pytest.approx([406.25])
    assert "shaft.key1.crushing" in [each.name for each in design.unmet]
    assert "key-reversed" in codes(design)


def strut(supports, load, more="", segments='{ length = "1500 mm", diameter = "20 mm" }'):
    return f"""
        [material]
        steel = "1045 CD"
        [conditions]
        finish = "machined"
        [shaft]
        {supports}
        segments = [{segments}]
        load = [{load}]
        {more}"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("supports", "load", "length"),
    [
        ('supports = ["0 mm", "1500 mm"]', '{ at = "1500 mm", axial = "-1 kN" }', 1500),
        ('supports = ["0 mm", "1000 mm"]', '{ at = "1500 mm", axial = "-1 kN" }', 2000),
        ('supports = ["1500 mm", "500 mm"]', '{ at = "0 mm", axial = "±1 kN" }', 2000),
        ('supports = ["0 mm", "600 mm", "1500 mm"]', '{ at = "500 mm", axial = "-1 kN" }', 600),
        ('clamp = "0 mm"', '{ at = "1200 mm", axial = "-1 kN" }', 2400),
    ],
)
def test_eulers_load(design_of, supports, load, length):
    found = values(design_of(strut(supports, load)), "buckling.F", "buckling.P_cr")
    assert found == pytest.approx([1000, pi**2 * 207000 * (pi * 20**4 / 64) / length**2])


@pytest.mark.slow
def test_a_stepped_hollow_shaft_buckles_with_its_least_section(design_of):
    segments = '{ length = "700 mm", diameter = "20 mm" }, '
    segments += '{ length = "800 mm", diameter = "22 mm", bore = "18 mm", fillet = "1 mm" }'
    design = design_of(strut('supports = ["0 mm", "1500 mm"]', '{ at = "1500 mm", axial = "-1 kN" }', "", segments))
    assert values(design, "buckling.I") == pytest.approx([pi * (22**4 - 18**4) / 64])


@pytest.mark.slow
def test_buckling_warns_unless_the_case_makes_it_decide(design_of):
    def design(force, more=""):
        return design_of(strut('supports = ["0 mm", "1500 mm"]', f'{{ at = "1500 mm", axial = "{force}" }}', more))

    assert "shaft.buckling.F" not in design("8 kN").steps
    assert codes(design("-0.5 kN")) == []
    assert codes(design("-2 kN")) == ["amplified-bending"]
    assert (design("-8 kN").verdict, codes(design("-8 kN"))) == ("pass", ["shaft-buckles"])
    assert design("-4 kN", "[requirement]\nbuckling = 2").verdict == "fail"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "words"),
    [
        (shaft(BALL, BALL, more=LIFE, speed=""), "`speed`"),
        (shaft(more=LIFE), "bearing = "),
        (shaft(BALL, BALL, more="[requirement]\nbearing_life = 20000"), "bearing_life"),
        (shaft('bearing = "tapered"', BALL, more=LIFE), "e, Y"),
        (shaft('bearing = "spherical", C = "60 kN"', BALL), "e, Y1, Y2"),
        (shaft(CYLINDRICAL, BALL), "thrust = true"),
        (shaft(BALL.replace("50.9", "-50.9"), BALL), "supports[1].C"),
        (shaft(BALL, more=LIFE + '\nbearing_reliability = "50 %"'), "bearing_reliability"),
        (keyed(d="300 mm"), "`width`"),
    ],
    ids=range(9),
)
def test_mistakes(problems_of, text, words):
    (problem,) = problems_of(text)
    assert words in str(problem)
    assert "case.toml" in str(problem)


def test_factors_from_different_rows_do_not_cancel_the_radial_load(design_of):
    design = design_of(shaft(BALL + ", e = 0.44, Y = 2.3", BALL))
    assert values(design, "bearing1.P") == pytest.approx([0.44 * 4000 + 2.3 * 2400])


@pytest.mark.slow
@pytest.mark.parametrize(("rating", "is_overloaded"), [("7.9 kN", True), ("8.1 kN", False)])
def test_a_load_over_half_the_rating_warns_where_no_life_is_required(design_of, rating, is_overloaded):
    design = design_of(shaft(BALL, BALL.replace("50.9 kN", rating)))
    assert ("bearing-overloaded" in codes(design)) == is_overloaded


@pytest.mark.parametrize(("bore", "is_cut"), [("31 mm", True), ("20 mm", False)])
def test_a_keyseat_that_cuts_through_a_hollow_shaft(design_of, bore, is_cut):
    """The seat of a 12 by 8 key is 5 mm deep."""
    keyed = 'torque = "50 N·m", key = { length = "40 mm", yield = "370 MPa" } }, { at = "200 mm", torque = "-50 N·m"'
    design = design_of(shaft(load=keyed, d=f'40 mm", bore = "{bore}'))
    assert ("key-through-wall" in codes(design)) == is_cut


@pytest.mark.slow
def test_a_required_buckling_factor_below_one_is_refused(design_of):
    with pytest.raises(CaseError, match=r"requirement\.buckling"):
        design_of(shaft(more="[requirement]\nbuckling = 0.5"))
