from math import floor
from pathlib import Path

import pytest

from reportgen.analysis.remedies import remedies
from reportgen.analysis.study import study
from reportgen.disciplines.registry import load

CASES = Path(__file__).parents[2] / "cases"
STEEL = '[material]\nultimate = "800 MPa"\nyield = "700 MPa"\n[conditions]\nfinish = "{finish}"\n'
# n = 200 MPa · π d²/4 / F: 0.785 as it stands.
ROD = """[[section]]
name = "rod"
shape = "round"
diameter = "20 mm"
axial = { amplitude = "80 kN" }
given = { Se = "200 MPa", kc = 1 }
"""
SHOULDER = """[[section]]
name = "s"
shape = "round"
diameter = "{d} mm"
notch = {{ kind = "shoulder", outer = "40 mm", radius = "{r} mm" }}
bending = {{ amplitude = "{M} N·m" }}
torsion = "{T} N·m"
"""
FAILING = {"finish": "machined", "d": 30, "r": 1, "M": 350, "T": 200}


def kind(remedy):
    if remedy.step:
        return "input"
    return "other" if remedy.change else "loads"


def inputs(done, system="SI"):
    return {remedy.step.id: remedy.value for remedy in remedies(done.design, system) if remedy.step}


def test_values_are_the_nearest_tidy_ones_on_the_safe_side(study_of):
    rod = study_of(STEEL.format(finish="machined") + ROD)  # needs 22.57 mm (0.8885 in), or 62.83 kN
    assert inputs(rod) == pytest.approx({"rod.d": 23, "rod.F_a": 62_000})
    assert inputs(rod, "US")["rod.d"] == pytest.approx(0.89 * 25.4)
    assert [kind(remedy) for remedy in remedies(rod.design)] == ["input", "input"]


@pytest.mark.slow
def test_each_remedy_passes_when_typed_into_the_case(study_of):
    def design(**changes):
        return study_of((STEEL + SHOULDER).format(**FAILING | changes)).design

    found = remedies(design())
    assert [remedy.step.id if remedy.step else kind(remedy) for remedy in found] == [
        "s.d",
        "s.r",
        "s.M_a",
        "loads",
        "other",
    ]
    size, radius, moment, loads, finish = found
    typed = [
        design(d=size.value),
        design(r=radius.value),
        design(M=moment.value / 1000),
        design(M=350 * loads.value, T=200 * loads.value),
        design(finish=finish.change.model.tables["conditions"].finish),
    ]
    assert {each.verdict for each in typed} == {"pass"}
    assert [each.value("n") for each in typed] == pytest.approx([remedy.factor for remedy in found])
    assert loads.value == floor(100 * design().value("n")) / 100
    assert design(d=size.value - 1).verdict == design(r=radius.value - 0.1).verdict == "fail"


def test_a_part_that_breaks_within_1000_cycles_has_remedies(study_of):
    rod = study_of(STEEL.format(finish="machined") + ROD.replace("80 kN", "240 kN"))  # needs 39.09 mm
    assert rod.design.value("N") == 0
    assert inputs(rod) == pytest.approx({"rod.d": 40, "rod.F_a": 62_000})


def test_a_change_that_breaks_a_check_is_no_remedy(study_of):
    check = '[[check]]\nname = "room"\ncondition = "rod.d <= 22 mm"\n'
    assert list(inputs(study_of(STEEL.format(finish="machined") + ROD + check))) == ["rod.F_a"]


@pytest.mark.slow
def test_two_sections_that_fail_need_a_change_that_reaches_both(study_of):
    both = study_of(STEEL.format(finish="machined") + ROD + ROD.replace('"rod"', '"other"'))
    assert [(kind(remedy), remedy.value) for remedy in remedies(both.design)] == [("loads", 0.78)]


@pytest.mark.slow
def test_a_finish_is_changed_only_where_it_is_needed(study_of):
    done = study_of((STEEL + SHOULDER).format(**FAILING) + ROD.replace("80 kN", "10 kN"))
    (changed,) = [remedy.change.model for remedy in remedies(done.design) if remedy.change]
    assert [section.name for section in changed.tables["section"] if section.finish] == ["s"]
    assert changed.tables["conditions"].finish == "machined"


@pytest.mark.slow
def test_a_history_without_a_scale_is_scaled_too(study_of):
    logged = ROD.replace('{ amplitude = "80 kN" }', '{ history = "f.csv", unit = "kN" }')
    done = study_of(STEEL.format(finish="machined") + logged, {"f.csv": "0\n80\n-80\n30\n0\n"})
    assert [remedy.value for remedy in remedies(done.design) if kind(remedy) == "loads"] == [0.78]


@pytest.mark.slow
def test_a_shafts_balanced_torques_are_scaled_together():
    path = CASES / "hoist-shaft.toml"
    text = path.read_text(encoding="utf-8").partition("[requirement]")[0]
    reached = min(map(study(load(path, content=text.encode())).design.value, ("n", "n_yield")))
    design = study(load(path, content=f"{text}\n[requirement]\nsafety = {reached * 1.24}\n".encode())).design
    assert [remedy.value for remedy in remedies(design) if kind(remedy) == "loads"] == [0.8]


def test_a_general_calculation_changes_its_sizes_and_loads_but_not_its_limits(study_of):
    case = """
        [parameters]
        F = "10 kN"
        L = "1000 mm"
        k = "0.0007 / (1 kN)"
        limit = "5 mm"
        [[check]]
        name = "stretch"
        condition = "k * F * L <= limit"
    """
    done = study_of(case)
    assert inputs(done) == pytest.approx({"L": 710, "F": 7100})
    assert {remedy.factor for remedy in remedies(done.design)} == {None}


@pytest.mark.parametrize("force", ["10 kN", "8000 kN"])
def test_a_design_that_passes_or_is_hopeless_has_none(study_of, force):
    assert remedies(study_of(STEEL.format(finish="machined") + ROD.replace("80 kN", force)).design) == ()
