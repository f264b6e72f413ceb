"""A discipline that is defined here alone works with every command."""

import json
from pathlib import Path

import pytest

from reportgen.analysis.discipline import Discipline
from reportgen.analysis.requirement import Requirement
from reportgen.calc.step import StepInfo
from reportgen.calc.units import FORCE, LENGTH
from reportgen.case.containers import KeyTable
from reportgen.case.format import Keys
from reportgen.case.value_kinds import VALUE
from reportgen.cli import main
from reportgen.disciplines import registry
from reportgen.document.blocks import Prose
from reportgen.document.draft import Chapters

STEPS = {
    "force": StepInfo("Force on the rod", "F", FORCE, role="load"),
    "diameter": StepInfo("Diameter of the rod", "d", LENGTH, role="size"),
    "limit": StepInfo("Allowed stretch", "δ|adm", LENGTH),
    "stretch": StepInfo("Stretch", "δ", LENGTH),
}


class RodChapters(Chapters):
    def derive(self):
        steps = self.draft.steps("rod")
        blocks = [Prose(["A steel rod, one metre long."]), *self.draft.data(steps), *self.draft.lines(steps[-1:])]
        self.draft.add("Stretch of the rod", blocks)


class Rod(Discipline):
    keys = Keys(
        {"rod": KeyTable("rod", {"force": VALUE, "diameter": VALUE}, lambda place, **values: values)},
        extends={"requirement": {"stretch": VALUE}},
        work=("rod",),
    )
    chapters = RodChapters

    def define(self):
        scope = self.calculation.scope.under("rod")
        entries = {**self.model.tables["rod"], "limit": self.model.tables["requirement.stretch"]}
        for name, value in entries.items():
            self.inputs.enter(scope, name, value, STEPS[name])
        scope.define("stretch", scope.rule("4 * force * 1000 mm / (pi * diameter^2 * 200 GPa)"), STEPS["stretch"])

    def requirements(self):
        return [Requirement("Stretch of the rod", "rod.stretch", "<=", "rod.limit")]

    def owners(self):
        return ["rod"]


CASE = """
[report]
language = "en"
[parameters]
d = "10 mm"
[rod]
force = "20 kN"
diameter = "d"
[requirement]
stretch = "1 mm"
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(registry, "DISCIPLINES", [*registry.DISCIPLINES, Rod])
    monkeypatch.chdir(tmp_path)
    Path("rod.toml").write_text(CASE)

    def run(*words):
        return main(words), capsys.readouterr().out

    return run


def test_check_judges_its_requirement(run):
    code, out = run("check", "rod.toml")
    assert code == 1
    assert "1.273 mm > 1 mm" in out  # 4 × 20 000 × 1000 / (π × 100 × 200 000)


def test_the_report_has_its_chapter_its_row_and_a_remedy(run):
    run("build", "rod.toml", "--format", "md")
    report = Path("output/rod/rod.md").read_text(encoding="utf-8")
    assert "A steel rod, one metre long." in report
    assert "| Stretch of the rod | ≤ 1 mm | 1.273 mm |" in report
    assert "from 10 mm to 11.5 mm" in report


def test_solve_meets_its_requirement(run):
    Path("rod.toml").write_text(CASE + '[solve]\nfor = "d"\n')
    code, out = run("check", "--json", "rod.toml")
    assert code == 0
    assert json.loads(out)["steps"]["d"]["value"] == pytest.approx(11.2838, rel=1e-5)  # 20 / √π


def test_diff_names_its_keys_and_steps(run):
    Path("new.toml").write_text(CASE.replace("20 kN", "10 kN").replace('"1 mm"', '"2 mm"'))
    out = run("diff", "rod.toml", "new.toml")[1]
    assert all(name in out for name in ("rod.force", "requirement.stretch", "rod.stretch", "−50 %"))


def test_explain_derives_its_step(run):
    out = run("explain", "rod.toml", "rod.stretch")[1]
    assert "1.273 mm" in out
    assert "rod.toml:7" in out
