"""Deflection, slope, twist and critical speed: closed forms, a finite-element beam, and laws."""

from math import cos, hypot, pi, radians, sin, sqrt
from random import Random

import pytest

from reportgen.disciplines.shaft.beam import Beam, LineLoad, Loading, PointLoad, released, supported
from reportgen.disciplines.shaft.checker_tables import unit_load_terms
from tests.disciplines.shaft.finite_beam import DENSITY, E, FiniteBeam, G
from tests.disciplines.shaft.test_statics import HEAD

AREA, EI, GJ = pi * 40**2 / 4, E * pi * 40**4 / 64, G * pi * 40**4 / 32
SEEDS = pytest.mark.parametrize("seed", range(8))


def bar(loads, held='supports = ["0 mm", "600 mm"]', more="", length=600):
    segments = f'segments = [{{ length = "{length} mm", diameter = "40 mm" }}]'
    return f'{HEAD}[shaft]\nspeed = "300 rpm"\n{held}\n{segments}\nload = [{loads}]\n{more}\n'


@pytest.fixture
def shaft_of(study_of):
    """TOML text to a function from a name after `shaft.` to its value in mm, N and s."""

    def shaft_of(text):
        design = study_of(text).design
        return lambda name: design.steps[f"shaft.{name}"].value

    return shaft_of


def test_a_force_off_the_middle(shaft_of):
    value = shaft_of(bar('{ at = "400 mm", y = "-3 kN", z = "4 kN" }'))
    under = 400**2 * 200**2 / (3 * EI * 600)
    assert [value("y1"), value("z1"), value("deflection1")] == pytest.approx(
        [-3000 * under, 4000 * under, 5000 * under]
    )
    assert value("slope_R1") == pytest.approx(5000 * 200 * (600**2 - 200**2) / (6 * EI * 600))
    assert value("x_greatest") == pytest.approx(sqrt((600**2 - 200**2) / 3), rel=1e-5)
    assert value("greatest_deflection") == pytest.approx(
        5000 * 200 * (600**2 - 200**2) ** 1.5 / (9 * sqrt(3) * 600 * EI)
    )


@pytest.mark.parametrize("shear", [False, True])
def test_a_cantilever(shaft_of, shear):
    value = shaft_of(bar('{ at = "600 mm", y = "500 N" }', 'clamp = "0 mm"', f"shear = {str(shear).lower()}"))
    sheared = 500 * 600 / (7.8 / 8.8 * G * AREA) if shear else 0
    assert [value("y1"), value("slope1")] == pytest.approx([500 * 600**3 / (3 * EI) + sheared, 500 * 600**2 / (2 * EI)])
    assert 2 * pi * value("critical_speed") == pytest.approx(
        3.5160 / 600**2 * sqrt(EI / (DENSITY * AREA)), rel=3e-3 if shear else 1e-4
    )


@pytest.mark.slow
def test_a_spread_load_peaks_between_the_points(study_of):
    design = study_of(bar('{ from = "0 mm", to = "400 mm", y = "-9 N/mm" }')).design
    reaction = 9 * 400 * 400 / 600
    assert design.governing == "peak1"
    assert [design.value("peak1.x"), design.value("peak1.M")] == pytest.approx(
        [reaction / 9, reaction**2 / 18], rel=1e-5
    )


def test_a_limit_on_a_spread_load_holds_over_its_whole_stretch(shaft_of):
    value = shaft_of(
        bar('{ from = "0 mm", to = "600 mm", y = "-9 N/mm" }, { from = "0 mm", to = "400 mm", mass = "1 kg" }')
    )
    assert [value("deflection2"), value("slope2")] == pytest.approx(
        [5 * 9 * 600**4 / (384 * EI), 9 * 600**3 / (24 * EI)]
    )


def test_own_weight_on_two_equal_spans(study_of):
    held = 'supports = ["0 mm", "1200 mm", "600 mm"]\ngravity = "+z"'
    design, q = study_of(bar('{ at = "600 mm", mass = "0 kg" }', held, length=1200)).design, DENSITY * AREA * 9806.65
    assert [design.value(f"shaft.R{k}_z") / (q * 600) for k in (1, 2, 3)] == pytest.approx([-3 / 8, -3 / 8, -5 / 4])
    assert design.value("x600.M") == pytest.approx(q * 600**2 / 8)
    assert design.governing == "x600"


def test_a_vertical_shaft_hangs_from_the_chosen_support(study_of):
    held = 'supports = ["0 mm", { at = "600 mm", thrust = true }]\ngravity = "-x"'
    design = study_of(bar('{ at = "200 mm", mass = "50 kg" }', held)).design
    weights = [9806.65 * (0.05 + DENSITY * AREA * length) for length in (600, 200)]
    assert [design.value("shaft.R2_x"), design.value("x200.F_m")] == pytest.approx(weights)


def test_twist_is_between_the_two_sections_that_differ_most(shaft_of):
    torques = '{ at = "0 mm", torque = "-100 N*m" }, { at = "500 mm", torque = "400 N*m" }'
    value = shaft_of(bar(torques + ', { at = "600 mm", torque = "-300 N*m" }'))
    assert [value("twist"), value("twist_rate")] == pytest.approx([1e5 * 500 / GJ, 3e5 / GJ])


@pytest.mark.slow
def test_the_critical_speed_of_a_bare_shaft(shaft_of):
    value = shaft_of(bar('{ at = "300 mm", y = "1 kN" }'))
    assert 2 * pi * value("critical_speed") == pytest.approx((pi / 600) ** 2 * sqrt(EI / (DENSITY * AREA)), rel=1e-4)


def test_a_spread_mass_counts_as_density(shaft_of):
    value = shaft_of(bar('{ from = "0 mm", to = "600 mm", mass = "30 kg" }'))
    assert 2 * pi * value("critical_speed") == pytest.approx(
        (pi / 600) ** 2 * sqrt(EI / (DENSITY * AREA + 0.03 / 600)), rel=1e-4
    )


def random_shaft(seed):
    """800 mm long. A load is x, y, z, moment_y, moment_z and mass; the spread one is from, to, y and z."""
    random = Random(seed)
    return {
        "segments": [(length, random.randint(35, 60), random.choice([0, 20])) for length in (200, 100, 300, 200)],
        "supports": random.sample(range(0, 801, 100), 1 + seed % 4),
        "shear": seed >= 4,
        "gravity": seed % 3 == 0,
        "loads": [
            (x, *(random.randint(-900, 900) * scale for scale in (1, 1, 100, 100)), random.randint(1, 20))
            for x in random.sample(range(0, 801, 50), 3)
        ],
        "spread": (*sorted(random.sample(range(0, 801, 50), 2)), random.randint(-9, 9), random.randint(1, 9)),
    }


def text(shaft):
    supports = [f'"{x} mm"' for x in shaft["supports"]]
    lines = [HEAD, "[shaft]\nrotating = true", f"shear = {str(shaft['shear']).lower()}"]
    lines += ['gravity = "-y"'] if shaft["gravity"] else []
    lines.append(f"clamp = {supports[0]}" if len(supports) == 1 else f"supports = [{', '.join(supports)}]")
    for k, (length, d, di) in enumerate(shaft["segments"]):
        lines.append(f'[[shaft.segments]]\nlength = "{length} mm"\ndiameter = "{d} mm"\nbore = "{di} mm"')
        lines += ['fillet = "2 mm"'] if k else []
    for x, y, z, about_y, about_z, mass in shaft["loads"]:
        lines.append(f'[[shaft.load]]\nat = "{x} mm"\ny = "{y:.12e} N"\nz = "{z:.12e} N"\nmass = "{mass} kg"')
        lines.append(f'moment_y = "{about_y:.12e} N*mm"\nmoment_z = "{about_z:.12e} N*mm"')
    start, end, y, z = shaft["spread"]
    lines.append(f'[[shaft.load]]\nfrom = "{start} mm"\nto = "{end} mm"\ny = "{y:.12e} N/mm"\nz = "{z:.12e} N/mm"')
    # A given Kt keeps hollow shoulders away from the finite elements of a notch, which are slow.
    ends = [sum(length for length, _, _ in shaft["segments"][:k]) for k in range(1, len(shaft["segments"]))]
    for k, (x, before, after) in enumerate(zip(ends, shaft["segments"], shaft["segments"][1:], strict=False)):
        if before[1] != after[1]:
            lines.append(f'[[section]]\nname = "step{k}"\nat = "{x} mm"\ngiven = {{ Kt = 1.01 }}')
    return "\n".join(lines)


@pytest.mark.slow
@SEEDS
def test_a_random_shaft_agrees_with_finite_elements(shaft_of, seed):
    shaft = random_shaft(seed)
    value, beam = shaft_of(text(shaft)), FiniteBeam(shaft["segments"], shaft["supports"], shaft["shear"])
    gravity, (start, end, along_y, along_z) = 9806.65 * shaft["gravity"], shaft["spread"]
    own = [(10 * k, 10 * k + 10, -gravity * DENSITY * area) for k, area in enumerate(beam.areas)]
    in_xy = [(x, y - gravity * mass / 1000, about_z) for x, y, _, _, about_z, mass in shaft["loads"]]
    in_xz = [(x, z, -about_y) for x, _, z, about_y, _, _ in shaft["loads"]]
    planes = {"y": beam.solve(in_xy, [(start, end, along_y), *own]), "z": beam.solve(in_xz, [(start, end, along_z)])}
    for axis, (moved, reactions) in planes.items():
        for k, (x, *_) in enumerate(shaft["loads"], 1):
            found = [value(f"{axis}{k}"), value(f"slope{k}_{axis}")]
            assert found == pytest.approx(moved[beam.at(x) : beam.at(x) + 2], rel=1e-5, abs=1e-9)
        for k, x in enumerate(shaft["supports"], 1):
            assert value(f"R{k}_{axis}") == pytest.approx(reactions[beam.at(x)], rel=1e-5, abs=1e-3)
    critical = beam.critical_rpm([(load[0], load[-1]) for load in shaft["loads"]])
    assert 60 * value("critical_speed") == pytest.approx(critical, rel=3e-3)
    assert value("dunkerley") <= value("critical_speed") <= value("rayleigh")


def invariants(study):
    design = study.design
    names = [f"{kind}{k}" for kind in ("deflection", "slope") for k in (1, 2, 3, 4)]
    names += ["greatest_deflection", "critical_speed", "dunkerley", "R1", "tau_V"]
    return [*(design.value(f"shaft.{name}") for name in names), design.value("n"), design.value("n_yield")]


@pytest.mark.slow
@SEEDS
def test_mirroring_turning_and_splitting_change_nothing(study_of, seed):
    shaft = random_shaft(seed)
    original, (start, end, y, z) = (
        pytest.approx(invariants(study_of(text(shaft))), rel=1e-6, abs=1e-12),
        shaft["spread"],
    )
    mirrored = shaft | {
        "segments": shaft["segments"][::-1],
        "supports": [800 - x for x in shaft["supports"]],
        "loads": [(800 - x, y, z, -my, -mz, mass) for x, y, z, my, mz, mass in shaft["loads"]],
        "spread": (800 - end, 800 - start, y, z),
    }
    assert invariants(study_of(text(mirrored))) == original
    first, second, (_, d, di), last = shaft["segments"]
    split = shaft | {"segments": [first, second, (130, d, di), (170, d, di), last]}
    assert invariants(study_of(text(split))) == original

    def turned(a, b):
        return a * cos(0.7) - b * sin(0.7), a * sin(0.7) + b * cos(0.7)

    if not shaft["gravity"]:
        loads = [(x, *turned(y, z), *turned(my, mz), mass) for x, y, z, my, mz, mass in shaft["loads"]]
        assert invariants(study_of(text(shaft | {"loads": loads, "spread": (start, end, *turned(y, z))}))) == original


@pytest.mark.slow
@SEEDS
def test_no_point_along_the_shaft_is_weaker_than_those_checked(study_of, seed):
    case = text(random_shaft(seed))
    everywhere = "".join(f'\n[[section]]\nname = "at{x}"\nat = "{x} mm"' for x in range(7, 800, 26))
    assert study_of(case + everywhere).design.value("n") == pytest.approx(study_of(case).design.value("n"), rel=1e-6)


def random_beam(random, count):
    stiffnesses = [tuple(random.uniform(1, 9) * scale for _ in range(3)) for scale in (1e10, 1e7)]
    return Beam((150.0, 420.0, 800.0), *stiffnesses, tuple(sorted(random.sample(range(0, 801, 80), count))))


@SEEDS
def test_displacements_are_reciprocal(seed):
    random = Random(seed)
    beam, a, b = random_beam(random, 1 + seed % 4), random.uniform(0, 800), random.uniform(0, 800)
    force_at_a, force_at_b, couple_at_b = (
        supported(beam, Loading((load,))) for load in (PointLoad(a, 1.0), PointLoad(b, 1.0), PointLoad(b, 0.0, 1.0))
    )
    assert force_at_a.deflection(b) == pytest.approx(force_at_b.deflection(a), abs=1e-14)
    assert force_at_a.slope(b) == pytest.approx(couple_at_b.deflection(a), abs=1e-16)


@SEEDS
def test_the_checkers_table_adds_up_to_the_result(seed):
    random = Random(seed)
    beam, x = random_beam(random, 1 + seed % 4), random.uniform(0, 800)
    curve = supported(beam, Loading((PointLoad(random.uniform(0, 800), 900.0, 4e4),), (LineLoad(100, 530, -3),)))
    for unit, result in ((PointLoad(x, 1.0), curve.deflection(x)), (PointLoad(x, 0.0, 1.0), curve.slope(x))):
        (terms,) = unit_load_terms([curve], released(beam, Loading((unit,))))
        assert sum(term.value for term in terms) == pytest.approx(result)


def test_the_unit_load_terms_of_a_simple_beam():
    """Each half adds F L³ / 96 EI."""
    beam = Beam((600.0,), (EI,), (float("inf"),), (0.0, 600.0))
    curve, unit = (released(beam, Loading((PointLoad(300, force),))) for force in (1000.0, 1.0))
    assert [term.value for term in unit_load_terms([curve], unit)[0]] == pytest.approx([1000 * 600**3 / (96 * EI)] * 2)


SIZED = bar(
    '{ at = "300 mm", y = "-2 kN", mass = "30 kg", torque = "200 N*m" LIMIT }, { at = "0 mm", torque = "-200 N*m" }'
)
SIZED = SIZED.replace('"40 mm"', '"d"').replace("[material]", '[parameters]\nd = "40 mm"\n[material]')


def diameter_for(stiffness):
    return (64 * stiffness / (pi * E)) ** 0.25


@pytest.mark.slow
@pytest.mark.parametrize(
    ("limit", "more", "step", "diameter"),
    [
        (', max_deflection = "0.1 mm"', "", "deflection1", diameter_for(2000 * 600**3 / (48 * 0.1))),
        ("", 'twist = "0.1 deg/m"', "twist_rate", (32 * 2e5 * 1000 / (pi * G * radians(0.1))) ** 0.25),
    ],
)
def test_solving_meets_the_limit_that_governs(study_of, limit, more, step, diameter):
    study = study_of(SIZED.replace(" LIMIT", limit) + f'[requirement]\n{more}\n[solve]\nfor = "d"')
    assert study.solution.exact == pytest.approx(diameter, rel=1e-6)
    assert study.design.tightest().reached == f"shaft.{step}"


@pytest.mark.slow
def test_solving_redoes_the_reactions_of_three_bearings(study_of):
    segments = '{ length = "600 mm", diameter = "40 mm" }, { length = "600 mm", diameter = "d", fillet = "2 mm" }'
    study = study_of(
        HEAD + '[parameters]\nd = "45 mm"\n[shaft]\nrotating = true\nsupports = ["0 mm", "600 mm", "1200 mm"]\n'
        f'segments = [{segments}]\nload = [{{ at = "900 mm", y = "2 kN", max_deflection = "0.1 mm" }}]\n'
        '[solve]\nfor = "d"'
    )
    beam = FiniteBeam([(600, 40, 0), (600, study.solution.exact, 0)], [0, 600, 1200], pitch=100)
    moved, reactions = beam.solve([(900, 2000, 0)])
    assert [moved[beam.at(900)], reactions[beam.at(600)]] == pytest.approx(
        [0.1, study.design.value("shaft.R2_y")], rel=1e-5
    )


@pytest.mark.slow
def test_a_remedy_mends_a_deflection(study_of):
    from reportgen.analysis.remedies import remedies

    design = study_of(SIZED.replace(" LIMIT", ', max_deflection = "0.1 mm"')).design
    found = {remedy.step.id: remedy.value for remedy in remedies(design) if remedy.step}
    assert 54 < diameter_for(2000 * 600**3 / (48 * 0.1)) < 55 == found["d"]


@pytest.mark.slow
def test_a_sweep_names_what_governs(results_of):
    case = SIZED.replace(" LIMIT", ', max_deflection = "1 mm"') + "[requirement]\nsafety = 2\n"
    (table,) = results_of(case + '[[sweep]]\nvary = { d = ["20 mm", "60 mm"] }\nshow = ["shaft.deflection1"]')["sweeps"]
    assert [row[1] for row in table["rows"]] == pytest.approx(
        [2000 * 600**3 / (48 * EI) * (40 / d) ** 4 for d in (20, 60)]
    )
    assert [each["requirement"] for each in table["governing"]] == ["Deflection, load 1", "Strength of the sections"]


@pytest.mark.parametrize(("bearing", "verdict"), [("deep-groove", "pass"), ("tapered", "fail"), ("spherical", "pass")])
def test_a_type_of_bearing_limits_its_slope(study_of, bearing, verdict):
    """The slope is F L² / 16 EI = 0.69 mrad."""
    held = f'supports = ["0 mm", {{ at = "600 mm", bearing = "{bearing}" }}]'
    assert study_of(bar('{ at = "300 mm", y = "800 N" }', held)).design.verdict == verdict


def test_both_states_of_a_varying_load_count(shaft_of):
    value = shaft_of(bar('{ at = "300 mm", y = { max = "100 N", min = "-900 N" }, z = "400 N" }'))
    assert value("deflection1") == pytest.approx(hypot(900, 400) * 600**3 / (48 * EI))
