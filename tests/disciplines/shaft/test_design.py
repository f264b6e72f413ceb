"""Drive elements, keyseats, the published problems, and what a shaft warns of or refuses."""

import tomllib
from math import cos, hypot, pi, radians, sin, tan
from pathlib import Path

import numpy as np
import pytest

from reportgen.analysis.export import results
from reportgen.analysis.study import study
from reportgen.cli.summary import TerminalSummary
from reportgen.disciplines.registry import load
from reportgen.document.blocks import Table
from reportgen.document.draft import Draft
from reportgen.document.edition import Edition
from reportgen.document.outline import outline
from reportgen.messages import translate
from tests.disciplines.shaft.finite_beam import FiniteBeam
from tests.disciplines.shaft.test_stiffness import HEAD, bar
from tools import validation

ROOT = Path(__file__).parents[3]
PROBLEMS = ROOT / "tests" / "data" / "shafts"
EXPECTED = tomllib.loads((PROBLEMS / "expected.toml").read_text(encoding="utf-8"))
KEY = 'key = { length = "40 mm", yield = "400 MPa" }'
HELICAL = 'gear = { diameter = "200 mm", helix = "20°", hand = "right" }'


@pytest.mark.slow
@pytest.mark.parametrize("name", EXPECTED)
def test_a_published_problem_gives_its_answers(name):
    found, answers = results(study(load(PROBLEMS / f"{name}.toml"))), dict(EXPECTED[name])
    del answers["source"]
    tolerance = answers.pop("tolerance", 0.002)
    assert found["verdict"] == answers.pop("verdict", found["verdict"])
    for step_id, answer in answers.items():
        number, _, unit = str(answer).partition(" ")
        assert found["steps"][step_id]["value"] == pytest.approx(
            float(number) * validation.UNITS[unit][0], rel=tolerance
        )


def driven(element, torque='"200 N*m"', other='"-200 N*m"', more=""):
    return bar(f'{{ at = "200 mm", torque = {torque}, {element} }}, {{ at = "600 mm", torque = {other} }}', more=more)


def wrench(design, suffix=""):
    ids = (f"shaft.{name}1{suffix}" for name in ("Fx", "Fy", "Fz", "T", "My", "Mz"))
    return [design.value(step_id) if step_id in design.steps else 0 for step_id in ids]


def from_the_flank(torque, angle, helix=0, cone=0):
    """The force lies along the normal of the flank, at a pitch radius of 100 mm. Its couple is r × F.

    A right-hand helix, taken as positive, advances along +x as it turns about +x. A positive cone narrows toward +x.
    """
    x, outward = np.array([1, 0, 0]), np.array([0, cos(radians(angle)), sin(radians(angle))])
    around = np.cross(x, outward)
    tooth = x * cos(radians(helix)) + around * sin(radians(helix))
    pitch_normal = outward * cos(radians(cone)) + x * sin(radians(cone))
    across = np.cross(tooth, outward)
    normal = np.sign(torque) * across * cos(radians(20)) - pitch_normal * sin(radians(20))
    force = normal * torque / 100 / (normal @ around)
    return [*force, *np.cross(100 * outward, force)]


@pytest.mark.slow
@pytest.mark.parametrize("angle", [0, 90, 215])
@pytest.mark.parametrize(
    ("data", "shape"),
    [
        ("", {}),
        (', helix = "25°", hand = "right"', {"helix": 25}),
        (', helix = "25°", hand = "left"', {"helix": -25}),
        (', cone = "30°", apex = "+x"', {"cone": 30}),
        (', cone = "30°", apex = "-x"', {"cone": -30}),
    ],
)
def test_a_gear_is_pushed_along_the_normal_of_its_flank_in_each_state(study_of, angle, data, shape):
    gear = f'gear = {{ diameter = "200 mm"{data} }}, toward = "{angle}°"'
    torques = '{ max = "200 N*m", min = "-120 N*m" }', '{ max = "-200 N*m", min = "120 N*m" }'
    design = study_of(driven(gear, *torques)).design
    assert wrench(design) == pytest.approx(from_the_flank(2e5, angle, **shape), abs=1e-6)
    assert wrench(design, "_min") == pytest.approx(from_the_flank(-1.2e5, angle, **shape), abs=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("element", "pull"),
    [
        ('pulley = { diameter = "200 mm" }', 2500 + 500),
        ('pulley = { diameter = "200 mm", ratio = 3 }', 3000 + 1000),
        ('sprocket = { diameter = "200 mm" }', 2000),
    ],
)
def test_a_belt_or_a_chain_pulls_toward_its_mate(study_of, element, pull):
    design = study_of(driven(f'{element}, toward = "120°"', '"-200 N*m"', '"200 N*m"')).design
    assert wrench(design) == pytest.approx([0, -pull / 2, pull * sin(radians(120)), -2e5, 0, 0])


@pytest.mark.slow
def test_a_shaft_with_a_gear_turns(study_of):
    design = study_of(driven(HELICAL).replace('speed = "300 rpm"', "")).design
    assert design.value("x200.M_a") == design.value("x200.M") > 0


@pytest.mark.slow
def test_a_key_is_a_keyseat(study_of):
    section = '[[section]]\nname = "hub"\nat = "200 mm"\n'
    written = study_of(driven(HELICAL, more=section + 'notch = { kind = "keyseat" }')).design
    named, unnamed = (study_of(driven(f"{HELICAL}, {KEY}", more=more)).design for more in (section, ""))
    assert written.value("hub.n") == named.value("hub.n") == unnamed.value("x200.n")
    assert written.value("hub.n") < study_of(driven(HELICAL)).design.value("x200.n") / 1.5


@pytest.mark.parametrize(
    ("kind", "load", "factor"),
    [("keyseat", "axial", 2.14), ("sled-keyseat", "axial", 1.7), ("sled-keyseat", "torsion", 3)],
)
def test_a_stand_in_is_named_as_one(study_of, kind, load, factor):
    section = f'[[section]]\nname = "s"\nshape = "round"\ndiameter = "40 mm"\nnotch = {{ kind = "{kind}" }}\n'
    step = study_of(f'{HEAD}{section}{load} = "±50 MPa"').design.step(f"s.Kt_{load}")
    assert step.value == factor
    assert "stand-in" in translate(step.remarks["note"], "en")


@pytest.mark.slow
def test_the_helical_gearbox():
    design = study(load(ROOT / "cases" / "helical-gearbox-shaft.toml")).design
    torque, in_xy, in_xz, thrust = 18.5e6 / (14 * pi), [], [], 0
    for x, sign, module, teeth, helix, side in ((75, 1, 3, 84, 15, 1), (195, -1, 4, 27, 12, -1)):
        radius = module * teeth / cos(radians(helix)) / 2
        tangential = sign * torque / radius
        axial, radial = -tangential * tan(radians(helix)), abs(tangential) * tan(radians(20)) / cos(radians(helix))
        in_xy.append((x, -side * radial, -side * radius * axial))
        in_xz.append((x, side * tangential, 0))
        thrust += axial
    segments = [(40, 50, 0), (70, 55, 0), (40, 65, 0), (90, 55, 0), (40, 50, 0)]
    beam = FiniteBeam(segments, [15, 265], shear=True, pitch=5)
    (y, along_y), (z, along_z) = beam.solve(in_xy), beam.solve(in_xz)
    pinion, far = beam.at(195), beam.at(265)
    expected = {
        "R1_x": -thrust,
        "R2": hypot(along_y[far], along_z[far]),
        "deflection2": hypot(y[pinion], z[pinion]),
        "slope_R2": hypot(y[far + 1], z[far + 1]),
        "critical_speed": beam.critical_rpm([(75, 14), (195, 4.5)]) / 60,
        "bearing2.L10": 1e6 * (62e3 / hypot(along_y[far], along_z[far])) ** 3,
    }
    assert {name: design.value(f"shaft.{name}") for name in expected} == pytest.approx(expected, rel=2e-4)
    assert (design.status, design.governing) == ("pass", "pinion")


FORCE = '{ at = "300 mm", y = "1 kN" }'
ROTOR = '{ at = "300 mm", mass = "900 kg" }'
THREE = 'supports = ["0 mm", "300 mm", "600 mm"]'
SWINGS = '{ at = "150 mm", y = "±1 kN" }, { at = "450 mm", y = "±1 kN" }'
REVERSING = '"±200 N*m"', '{ max = "-200 N*m", min = "200 N*m" }'
SHORT = 'supports = ["0 mm", "120 mm"]'


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "code", "is_due"),
    [
        (driven(HELICAL), "smooth-seat", True),
        (driven(f"{HELICAL}, {KEY}"), "smooth-seat", False),
        (driven('gear = { diameter = "30 mm" }'), "small-element", True),
        (driven(HELICAL, more="[requirement]\ncritical_speed = 2"), "massless-element", True),
        (driven(f'{HELICAL}, mass = "5 kg"', more="[requirement]\ncritical_speed = 2"), "massless-element", False),
        (driven('gear = { diameter = "200 mm", cone = "45°", apex = "+x" }', *REVERSING), "reversing-drive", True),
        (driven(HELICAL, *REVERSING), "load-pairing", False),
        (bar(ROTOR).replace("300 rpm", "700 rpm"), "near-critical-speed", True),
        (bar(ROTOR), "near-critical-speed", False),
        (bar(FORCE, 'supports = ["0 mm", "30 mm", "600 mm"]'), "close-bearings", True),
        (bar('{ at = "60 mm", y = "9 kN", max_deflection = "1 mm" }', SHORT, length=120), "shear-deflection", True),
        (bar('{ at = "60 mm", y = "9 kN" }', SHORT, length=120), "shear-deflection", False),
        (bar('{ at = "300 mm", y = "1 kN", max_deflection = "1 mm" }'), "shear-deflection", False),
        # Over two spans, loads in step relieve each other's middle; on one span they add.
        (bar(SWINGS, THREE), "load-pairing", True),
        (bar(SWINGS), "load-pairing", False),
        (
            bar('{ from = "0 mm", to = "300 mm", y = "±3 N/mm" }, { at = "450 mm", y = "±1 kN" }', THREE),
            "load-pairing",
            True,
        ),
    ],
)
def test_warnings(study_of, case, code, is_due):
    assert (code in [warning.code for warning in study_of(case).design.warnings]) == is_due


@pytest.mark.slow
def test_transverse_shear_counts_a_spread_load(study_of):
    """On two equal spans it is greatest beside the middle support: 5 q L / 8."""
    design = study_of(bar('{ from = "0 mm", to = "600 mm", y = "8 N/mm" }', THREE)).design
    assert design.value("shaft.tau_V") == pytest.approx(4 / 3 * 5 * 300 / (pi * 400))


def test_the_neutral_axis_of_a_short_pin_under_a_spread_load(study_of):
    design = study_of(
        bar('{ from = "0 mm", to = "20 mm", y = "4 kN/mm" }', 'supports = ["0 mm", "20 mm"]', length=20)
    ).design
    assert design.value(f"{design.governing}.tau_a") == pytest.approx(4 / 3 * 40e3 / (pi * 400))


def test_the_reservation_lists_only_what_has_no_limit(study_of):
    def unchecked(case):
        return translate(study_of(case).design.reservations[-1], "en")

    assert unchecked(bar(FORCE)) == "Not checked: deflection, slope, critical speed, bearing life, fits."
    limited = bar('{ at = "300 mm", y = "1 kN", max_deflection = "1 mm" }', more="[requirement]\ncritical_speed = 2")
    assert unchecked(limited) == "Not checked: slope, bearing life, fits."


BRONZE = '[material]\nname = "Bronze"\nendurance = "200 MPa"'


def test_an_unknown_metal_has_no_stiffness_until_it_is_needed(study_of, problems_of):
    assert "shaft.deflection1" not in study_of(bar(FORCE).replace("[material]", BRONZE)).design.steps
    (problem,) = problems_of(
        bar('{ at = "300 mm", y = "1 kN", max_deflection = "1 mm" }').replace("[material]", BRONZE)
    )
    assert "`modulus`" in str(problem)


@pytest.mark.parametrize(
    ("case", "words"),
    [
        (bar(FORCE, 'supports = ["0 mm", "300 mm", "700 mm"]'), "off the shaft"),
        (bar(FORCE, 'supports = ["0 mm", "600 mm", "0 mm"]'), "one point"),
        (bar(FORCE, 'supports = [{ at = "0 mm", thrust = true }, { at = "9 mm", thrust = true }]'), "only one support"),
        (bar(FORCE, 'supports = ["0 mm", { at = "9 mm", bearing = "tapered", C = "9 kN" }]'), "e, Y"),
        (bar(FORCE, 'supports = ["0 mm", { at = "9 mm", C = "9 kN" }]'), "type of the bearing"),
        (bar(FORCE, more='sense = "x"'), "+x, -x"),
        (bar('{ from = "400 mm", to = "100 mm", y = "1 N/mm" }'), "to the right of"),
        (bar('{ from = "0 mm", to = "100 mm", y = "1 N" }'), "N/mm"),
        (bar('{ at = "300 mm", y = "1 kN", max_slope = 1 }'), "1 mrad"),
        (bar(f'{{ at = "300 mm", {HELICAL} }}'), "needs the torque"),
        (driven('gear = { diameter = "200 mm", helix = "20°" }'), "hand"),
        (driven('gear = { diameter = "200 mm", helix = 20, hand = "left" }'), "with its unit"),
        (driven('gear = { module = "3 mm", teeth = 20.5 }'), "whole number"),
        (driven(f"{HELICAL}, toward = 90"), "with its unit"),
        (driven(f'{HELICAL}, y = "1 kN"'), "another load"),
        (driven('pulley = { diameter = "200 mm", ratio = 1 }'), "more than 1"),
        (
            bar(FORCE, more="[requirement]\ncritical_speed = 2").replace('speed = "300 rpm"', "rotating = true"),
            "Add speed",
        ),
        (bar(FORCE, more="[requirement]\ncritical_speed = 0.8"), "1 or more"),
        (HEAD + '[[section]]\nname = "s"\naxial = "±9 MPa"\n[requirement]\ntwist = "1 deg/m"', "no [shaft]"),
    ],
)
def test_one_mistake_gives_one_clear_message(problems_of, case, words):
    (problem,) = problems_of(case)
    assert words in str(problem)


@pytest.mark.slow
def test_the_chapter_has_a_row_for_each_segment_and_each_load():
    found = study(load(ROOT / "cases" / "gearbox-shaft.toml"))
    edition = Edition.of(found.model, "en")
    chapter = next(each for each in outline(Draft(found, edition)).chapters if each.title.key == "report.shaft")
    rows = {edition.text(block.head[0]): len(block.rows) for block in chapter.blocks if isinstance(block, Table)}
    assert (rows["Segment"], rows["Load"], rows["Support"]) == (5, 2, 2)


@pytest.mark.slow
@pytest.mark.parametrize("case", [ROOT / "cases" / "helical-gearbox-shaft.toml", PROBLEMS / "two-rotors.toml"])
def test_the_terminal_says_the_same_without_the_asides(case):
    whole, brief = (study(load(case), with_asides=wanted) for wanted in (True, False))
    assert list(TerminalSummary(brief).lines()) == list(TerminalSummary(whole).lines())
    assert "shaft.rayleigh" in whole.design.steps.keys() - brief.design.steps.keys()
