"""Whole cases with a record: its unit, its warnings, and what the results say of it."""

from pathlib import Path

import pytest

from reportgen.analysis.export import results
from reportgen.analysis.study import study
from reportgen.disciplines.registry import load
from reportgen.errors import CaseError
from reportgen.messages import translate

LOGGERS = Path(__file__).parent / "loggers"
CASE = """
[report]
language = "en"
[material]
steel = "1045 CD"
[conditions]
finish = "machined"
[[section]]
name = "rod"
shape = "round"
diameter = "12 mm"
"""


@pytest.fixture
def recorded(tmp_path):
    def recorded(file, keys, kind="axial"):
        content = file.read_bytes() if isinstance(file, Path) else file.encode()
        text = f'{CASE}{kind} = {{ history = "f.csv", {keys} }}\n'
        return study(load(tmp_path / "case.toml", content=text.encode(), fetch=lambda _: content))

    return recorded


def value(found, name):
    return results(found)["steps"][f"rod.{name}"]["value"]


def codes(found):
    return [warning["code"] for warning in results(found)["warnings"] if warning["code"].startswith("history")]


def column(header):
    return f"Time,{header}\n0,1.5\n1,-2\n2,4\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "keys", "samples", "cycles", "peak"),
    [
        ("closing-line.out", 'column = "Pull"', 8, 4, 18200),
        ("cp1250-header.csv", 'column = "Siła"', 4, 2, 4500),
        ("gbk-header.csv", "column = 3", 8, 4, 18200),
        ("labview-by-name.lvm", 'column = "Pull", unit = "kN"', 8, 4, 18200),
        ("labview-by-name.lvm", 'column = "Pull"', 8, 4, 18200),
        ("mts-repeated-header.dat", 'column = "Force"', 8, 4, 18200),
        ("units-row-with-dashes.csv", 'column = "Force"', 4, 2, 12000),
        ("wrong-column-unit.csv", 'column = 3, unit = "kN"', 8, 4, 54600),
    ],
)
def test_loggers_files(recorded, file, keys, samples, cycles, peak):
    found = recorded(LOGGERS / file, keys)
    assert [value(found, name) for name in ("samples", "cycles", "largest.F_max")] == pytest.approx(
        [samples, cycles, peak]
    )
    assert codes(found) == []


def test_a_strain_times_a_modulus(recorded):
    found = recorded(LOGGERS / "strain-unit-dropped.csv", 'column = "Gauge", scale = "210 GPa"')
    assert value(found, "sample_max") * value(found, "sigma_unit_axial") == pytest.approx(546e-6 * 210e3)
    assert (results(found)["verdict"], codes(found)) == ("pass", [])


def test_a_force_times_a_lever_arm(recorded):
    found = recorded(LOGGERS / "lever-arm.csv", 'column = "Pull", scale = "0.25 m"', "torsion")
    assert (value(found, "largest.T_max"), codes(found)) == (pytest.approx(910 * 0.25), [])


def test_a_travel_is_not_read_as_a_force(recorded):
    with pytest.raises(CaseError, match="the case says kN, but the file gives this column in mm"):
        recorded(LOGGERS / "wrong-column-unit.csv", 'column = 2, unit = "kN"')


@pytest.mark.slow
@pytest.mark.parametrize(
    ("header", "keys", "newtons", "warns"),
    [
        ("x (mm)", 'scale = "2 kN/mm"', 8000, False),
        ("x (mm)", 'scale = "2 kN"', 8000, True),
        ("x (mm)", 'unit = "kN", scale = 2', 8000, True),
        ("x (N)", 'scale = "1 kN"', 4000, True),
        ("x (V)", 'scale = "2 kN"', 8000, False),
        ("x (mV/V)", 'unit = "kN", scale = 2', 8000, False),
        ("x (V)", 'unit = "kN"', 4000, True),
        ("x [ton]", 'unit = "tf"', 4 * 9806.65, True),
        ("x [widgets]", 'scale = "2 kN"', 8000, True),
        ("x [-]", 'scale = "2 kN"', 8000, False),
        ("x (%)", 'scale = "50 kN"', 2000, True),
        ("x (%)", 'unit = "%", scale = "50 kN"', 2000, False),
        ("x (kg)", 'unit = "kgf"', 4 * 9.80665, False),
        ("Load (min)", 'unit = "kN"', 4000, False),
        ("x,y\ns,kN,mm", 'unit = "kN"', 4000, False),
        ("x,y\ns,mm,kN", 'unit = "kN"', 4000, True),
    ],
)
def test_a_columns_unit_is_used_or_its_loss_is_reported(recorded, header, keys, newtons, warns):
    found = recorded(column(header), f"column = 2, {keys}")
    assert (value(found, "largest.F_max"), codes(found)) == (pytest.approx(newtons), ["history-units"] if warns else [])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("unit", "scale", "megapascals", "warns"),
    [
        ("%", "70 GPa", 700, False),
        ("mm/m", "30 Mpsi", 206.843, False),
        ("µm/m", "0.21 MPa", 0.21, True),
        ("%", "2100 MPa", 2100, True),
        ("µm/m", "0.21 MPa / (1 µm/m)", 0.21, False),
    ],
)
def test_a_stress_beside_a_strain_is_a_modulus_if_it_can_be(recorded, unit, scale, megapascals, warns):
    found = recorded(f"Gauge ({unit})\n0.01\n-0.02\n0.04\n", f'scale = "{scale}"')
    assert value(found, "sigma_unit_axial") == pytest.approx(megapascals, rel=1e-5)
    assert codes(found) == (["history-units"] if warns else [])


@pytest.mark.parametrize(
    ("header", "keys", "cause"),
    [
        ("Force_N", 'unit = "kN"', "the case says kN and the file says N"),
        ("x,Comment\ns,N", 'unit = "kN"', "the case says kN and the file says N"),
        ("x (MPa)", 'unit = "kN"', "gives this column in MPa"),
        ("x (V)", "scale = 2", "no known unit of load"),
        ("x (mm)", "scale = 2", "the column is in mm"),
    ],
)
def test_units_that_cannot_be_right(recorded, header, keys, cause):
    with pytest.raises(CaseError, match=cause):
        recorded(column(header), f"column = 2, {keys}")


def test_units_that_do_not_line_up_are_reported(recorded):
    found = recorded("n  Time  Force\n   (s)   (N)\n1  0.0  1.5\n2  0.1  -2\n", 'column = "Force", unit = "kN"')
    assert codes(found) == ["history-units"]


def test_a_row_that_may_be_a_sample_is_a_warning(recorded):
    found = recorded(column("F (kN)") + "Max,9\n", "column = 2")
    assert (value(found, "largest.F_max"), codes(found)) == (4000, ["history-rows"])


@pytest.mark.parametrize(
    ("file", "name", "english", "spanish"),
    [
        ("closing-line.out", "Pull", "after the last sample: line 15.", "tras la última muestra: línea 15."),
        ("mts-repeated-header.dat", "Force", "of the header: lines 11–13.", "el encabezado: líneas 11–13."),
    ],
)
def test_the_note_says_what_was_left_out(recorded, file, name, english, spanish):
    note = recorded(LOGGERS / file, f'column = "{name}"').design.steps["rod.samples"].remarks["note"]
    assert english in translate(note, "en")
    assert spanish in translate(note, "es")
