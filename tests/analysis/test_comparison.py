from pathlib import Path

import pytest

from reportgen.analysis.comparison import compare, evaluated
from reportgen.disciplines.registry import load

CASES = Path(__file__).parents[2] / "cases"
BLOCKS = [f'[[section.block]]\ncycles = {n}\naxial = "±{force} kN"\n' for n, force in ((10, 60), (1000, 40))]
CASE = f"""\
[report]
description = {{ es = "Una barra", en = "A rod" }}
[parameters]
d = "35 mm"
r = "d / 10 + 1 mm"
[material]
steel = "1045 CD"
[conditions]
finish = "machined"
reliability = "99 %"
[requirement]
life = "240 h"
[duty]
rate = "60 cycles/min"
hours_per_day = 8
[[check]]
name = "room"
condition = "d <= 40 mm"
[[section]]
name = "rod"
shape = "round"
diameter = "d"
torsion = "200 ± 50 N·m"
{"".join(BLOCKS)}"""


@pytest.fixture
def edited(study_of):
    def edited(old, new):
        assert old in CASE
        return compare(study_of(CASE), study_of(CASE.replace(old, new)))

    return edited


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"35 mm"', '"3,5 cm"  # the same'),
        ("d / 10 + 1 mm", "(d/10)+0.1 cm"),
        ('d = "35 mm"\nr = "d / 10 + 1 mm"', 'r = "d / 10 + 1 mm"\nd = { value = "35 mm" }'),
        ('"machined"', '"Mecanizado"'),
        ('"99 %"', "0.99"),
        ('"99 %"', "99"),
        ("60 cycles/min", "1 Hz"),
        ("1045 CD", "1045 cd"),
        ("d <= 40 mm", "d<=4 cm"),
        ('"200 ± 50 N·m"', '{ amplitude = "50 Nm", mean = "0.2 kN·m" }'),
        ("".join(BLOCKS), "".join(reversed(BLOCKS))),
    ],
)
def test_spelling_and_order_are_no_change(edited, old, new):
    comparison = edited(old, new)
    assert (comparison.entries, comparison.steps, comparison.differs) == ((), (), False)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "keys"),
    [
        ('"35 mm"', '"35.001 mm"', ["parameters.d"]),
        ("d / 10 + 1 mm", "4.5 mm", ["parameters.r"]),
        ("A rod", "A bar", ["report.description.en"]),
        ("machined", "ground", ["conditions.finish"]),
        ("[material]", '[method]\ncriterion = "gerber"\n[material]', ["method.criterion"]),
        ("1045 CD", "1050 CD", ["material.steel"]),
        ("240 h", "10 days", ["requirement.life"]),
        ("240 h", "infinite", ["requirement.life"]),
        ("60 cycles/min", "1 rad/s", ["duty.rate"]),
        ("d <= 40 mm", "d < 40 mm", ["check[room].condition"]),
        ("200 ± 50", "210 ± 50", ["section[rod].torsion.mean"]),
        ('"200 ± 50 N·m"', '"200 N·m"', [f"section[rod].torsion{key}" for key in ("", ".mean", ".amplitude")]),
        ("±40", "±41", ["section[rod].block[2].axial.amplitude"]),
        (BLOCKS[0], "", ["section[rod].block[1].cycles", "section[rod].block[1].axial.amplitude"]),
        ('diameter = "d"', 'diameter = "d"\ngiven = { ka = 0.7 }', ["section[rod].given.ka"]),
        ('name = "rod"', 'name = "bar"', ["section[rod]", "section[bar]"]),
        ("[duty]", '[[sweep]]\nvary = { d = ["30 mm", "40 mm"] }\nshow = ["n"]\n[duty]', ["sweep[1]"]),
    ],
)
def test_a_change_is_named_by_its_key(edited, old, new, keys):
    assert [change.key for change in edited(old, new).entries] == keys


def test_only_the_steps_that_depend_on_the_change_follow(edited):
    changes = {change.new.id: change.relative for change in edited('"35 mm"', '"38.5 mm"').steps}
    assert changes["rod.A"] == pytest.approx(1.1**2 - 1)
    assert changes["rod.block1.tau_a"] == pytest.approx(1.1**-3 - 1)
    assert changes.keys().isdisjoint({"d", "Sut", "rod.ka", "check.room"})


@pytest.mark.slow
def test_a_solved_parameter_is_a_step_that_follows():
    path = CASES / "tie-rod.toml"
    heavier = load(path, content=path.read_bytes().replace(b'"40 kip"', b'"160 kip"'))
    changes = {change.new.id: change.relative for change in compare(evaluated(load(path)), evaluated(heavier)).steps}
    assert changes["solve.exact"] == pytest.approx(1)
    assert "d" in changes


@pytest.mark.slow
@pytest.mark.parametrize("name", ["gearbox-shaft", "filleted-bar", "link-history", "notch-study", "parallel-key"])
def test_a_case_equals_itself_and_can_be_set_against_any_other(name):
    path = CASES / f"{name}.toml"
    case, moved = evaluated(load(path)), evaluated(load(path, content=b"\n\n" + path.read_bytes()))
    other = evaluated(load(CASES / "overhung-shaft.toml"))
    assert not compare(case, moved).differs
    assert len(compare(case, other).entries) == len(compare(other, case).entries) > 0
