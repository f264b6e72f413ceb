import re
from pathlib import Path

import pytest

from tests.cli.helpers import ROD_START, write

CASES = Path(__file__).parents[2] / "cases"
ROD = (
    ROD_START
    + """\
diameter = "2 cm"
axial = { amplitude = "10 kN" }
given = { ka = { value = 0.8, why = "Measured" } }
"""
)


@pytest.fixture
def explain(project, cli):
    def explain(text, *words):
        write({"case.toml": text})
        return cli("explain", "case.toml", *words)

    return explain


def ids(text):
    return re.findall(r"(?m)^\S+", text)


def test_a_step_is_followed_back_to_the_lines_of_its_inputs(explain):
    code, out, _ = explain(ROD, "rod.sigma_a_axial")
    assert code == 0
    assert ids(out)[0] == "rod.sigma_a_axial"
    assert sorted(ids(out)[1:]) == ["rod.A", "rod.F_a", "rod.d"]
    assert re.search(r"= F_a/A = .*10.*314\.2 mm².* = 31\.83 MPa", out)
    assert "d = 2 cm = 20 mm\n    case.toml:11: section[rod].diameter" in out


def test_given_values_defaults_and_sources_are_marked(explain):
    _, out, _ = explain(ROD, "rod.Se")
    assert re.search(r"rod\.ka .*\[given\]\n +k_a = 0\.8\n +Measured\.\n +The method's own value is 0\.82", out)
    assert "A default" in out
    assert "Source: Shigley" in out


def test_language_and_units_can_be_chosen(explain):
    _, out, _ = explain(ROD, "rod.d", "--lang", "es", "--units", "US")
    assert "Diámetro" in out
    assert "0,7874 in" in out


@pytest.mark.parametrize(("typed", "meant"), [("Se", "rod.Se"), ("rod.sigma_a_axail", "rod.sigma_a_axial")])
def test_an_unknown_step_gets_a_suggestion(explain, typed, meant):
    code, out, err = explain(ROD, typed)
    assert (code, out) == (2, "")
    assert f"there is no step `{typed}`" in err
    assert f"Did you mean `{meant}`?" in err


@pytest.mark.slow
def test_a_long_chain_prints_each_step_once(explain):
    steps = "".join(f'[[calc]]\nname = "s{k}"\nformula = "(s{k - 1} + s{k - 1}) / 2 + 1"\n' for k in range(1, 1001))
    _, out, _ = explain(f"[parameters]\ns0 = 0\n{steps}", "s1000")
    assert ids(out) == [f"s{k}" for k in range(1000, -1, -1)]
    assert out.splitlines()[1].endswith("= 1000")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "step", "shown"),
    [
        ("parallel-key", "check.shear", "[met]"),
        ("tie-rod", "d", "Solved for"),
        ("tie-rod", "solve.exact", "Solved for"),
        ("stepped-shaft", "maintenance.interval", "duty.rate"),
        ("gearbox-shaft", "n", "shaft.R1_y"),
        ("press-rod", "N", "block2.damage"),
        ("link-history", "n", "hole.sample_max"),
    ],
)
def test_every_kind_of_step_is_explained(case, step, shown, cli):
    code, out, _ = cli("explain", CASES / f"{case}.toml", step, "--lang", "en")
    assert code == 0
    assert shown in out
    assert len(ids(out)) == len(set(ids(out)))
