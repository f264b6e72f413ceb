"""The cases, reports and programs of each release still work."""

import json
import runpy
import shutil
import sys
from pathlib import Path

import pytest

import reportgen
from reportgen.cli import main

HERE = Path(__file__).parent
RELEASE = HERE / "1.0.0"
RESULTS = {
    (path.parent.name, name): results
    for path in sorted(HERE.glob("*/results.json"))
    for name, results in json.loads(path.read_text(encoding="utf-8")).items()
}
CORRECTED = {
    # The loads are weighted at the part's own life, which takes this one from just under 1000 cycles to just over.
    "overloaded-plate": {"hole.N", "hole.N_extended", "N"},
    # Past the knee, a second load no longer lengthens the life that the first would have alone.
    "hoist-shaft": {"x110.N_extended", "shoulder.N_extended"},
}


@pytest.mark.slow
@pytest.mark.parametrize(("release", "name"), RESULTS)
def test_a_released_case_keeps_its_verdict_warnings_and_steps(release, name):
    then = RESULTS[release, name]
    now = json.loads(reportgen.evaluate(HERE / release / "cases" / f"{name}.toml").to_json())
    assert set(then["keys"]) <= now.keys()
    assert [now[key] for key in ("verdict", "governing", "checksum")] == [
        then[key] for key in ("verdict", "governing", "checksum")
    ]
    assert sorted({warning["code"] for warning in now["warnings"]}) == then["warnings"]
    for step_id, (value, unit) in then["steps"].items():
        assert now["steps"][step_id]["unit"] == unit
        if step_id not in CORRECTED.get(name, ()):
            assert float(now["steps"][step_id]["value"]) == pytest.approx(float(value), rel=1e-5, abs=1e-9), step_id


@pytest.mark.slow
@pytest.mark.parametrize(("release", "argument"), [("1.0.0", "cases/stepped-shaft.toml"), ("1.1.0", "cases")])
def test_a_released_program_prints_what_it_did(release, argument, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["program.py", str(HERE / release / argument), "output"])
    runpy.run_path(str(HERE / release / "program.py"))
    assert capsys.readouterr().out == (HERE / release / "program.txt").read_text(encoding="utf-8")


def test_a_released_report_is_known_as_its_cases_and_is_rebuilt_in_place(tmp_path, monkeypatch, capsys):
    shutil.copytree(RELEASE, tmp_path / "project")
    monkeypatch.chdir(tmp_path / "project")
    case = "cases/parallel-key.toml"
    assert main(["verify", case]) == 1  # its layout is an earlier one
    assert "parallel-key.md" in "".join(capsys.readouterr())
    assert main(["build", case, "--format", "md"]) == 0
    assert [folder.name for folder in Path("output").iterdir() if folder.is_dir()] == ["parallel-key"]
    assert main(["verify", case]) == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        ["check", "--json", "CASE", "--allow-read", "."],
        ["build", "CASE", "-o", "out", "--format", "md,html", "--lang", "en", "--units", "US"],
        ["diff", "CASE", "CASE", "--markdown", "--all", "--lang", "es"],
        ["explain", "CASE", "tau", "--lang", "en", "--units", "SI"],
        ["init", "calc", "new.toml", "--lang", "es"],
        ["schema"],
        ["build", "CASE", "--format", "pdf,docx", "--detail", "summary", "--pdf-engine", "typst"],
        ["sheets"],
    ],
    ids=lambda words: words[0],
)
def test_the_released_commands_take_their_flags(words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main([str(RELEASE / "cases" / "parallel-key.toml") if word == "CASE" else word for word in words]) == 0
