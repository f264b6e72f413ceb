import json
import re
import shutil
import sys
from pathlib import Path

import pytest

from tests.cli.helpers import git

REPORT = Path("output/pin")
QUICK = ("--format", "html,md")
DRAWING = '[[drawing]]\nfile = "pin.svg"\n'
SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9">\n<circle r="{}"/>\n</svg>'


def named(ran):
    assert ran.code == 1, ran
    return {Path(path).name: state for path, state in re.findall(r"(?m)^(\S+): (stale|missing|edited)", ran.out)}


def change(path, old, new):
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new))


@pytest.fixture
def built(cli, pin):
    Path("pin.svg").write_text(SVG.format(3))
    assert cli("build", pin(more=DRAWING), *QUICK).code == 0


def test_a_report_that_was_never_built(cli, pin):
    assert named(cli("verify", pin())) == {"pin": "missing"}


@pytest.mark.parametrize(("file", "old", "new"), [("pin.toml", b"5 kN", b"6 kN"), ("pin.svg", b'"3"', b'"4"')])
def test_a_changed_input_makes_each_file_stale(cli, built, file, old, new):
    change(Path(file), old, new)
    states = named(cli("verify", "pin.toml"))
    assert states.keys() == {path.name for path in REPORT.rglob("[!.]*.*")}
    assert set(states.values()) == {"stale"}


@pytest.mark.slow
@pytest.mark.parametrize("pattern", ["pin.md", "pin.html", "results.json", "figures/*"])
def test_an_edited_or_missing_file_is_named_alone(cli, built, pattern):
    path = next(REPORT.glob(pattern))
    path.write_bytes(path.read_bytes() + b"x")
    assert named(cli("verify", "pin.toml")) == {path.name: "edited"}
    path.unlink()
    assert named(cli("verify", "pin.toml")) == {path.name: "missing"}


@pytest.mark.slow
@pytest.mark.parametrize(("value", "code"), [(50.00000001, 0), (50.001, 1), ("50", 1)])
def test_results_are_judged_by_value(cli, built, value, code):
    results = json.loads((REPORT / "results.json").read_bytes())
    results["steps"]["tau"]["value"] = value
    (REPORT / "results.json").write_text(json.dumps(results))
    assert cli("verify", "pin.toml").code == code


def test_the_line_ends_of_another_system_raise_no_alarm(cli, built):
    for path in (path for path in Path().rglob("*") if path.is_file()):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert cli("verify", "pin.toml").code == 0


@pytest.mark.slow
def test_another_version_or_renderer_raises_no_alarm(cli, pin, monkeypatch):
    with monkeypatch.context() as colleague:
        for module in ("writers.rendering", "writers.html", "analysis.export"):
            colleague.setattr(f"reportgen.{module}.__version__", "0.9.1")
        colleague.setattr("reportgen.writers.weasyprint_pdf.write_pdf", lambda *_, **__: b"%PDF-1.7 with other fonts")
        cli("build", pin())
    assert b"0.9.1" in (REPORT / "pin.md").read_bytes()
    assert cli("verify", "pin.toml").code == 0


@pytest.mark.slow
def test_it_honours_the_flags_of_the_build(cli, pin, project):
    Path("house").mkdir()
    Path("house/house.css").write_text("h1 { color: navy }")
    cli("build", pin(), *QUICK, "--lang", "es", "--units", "US", "--templates", "house")
    moved = shutil.copytree(project, project.parent / "moved")
    assert cli("verify", moved / "pin.toml", "-o", moved / "output").code == 0
    Path("house/house.css").write_text("h1 { color: red }")
    assert named(cli("verify", "pin.toml"))["pin.html"] == "stale"
    shutil.rmtree("house")
    assert named(cli("verify", "pin.toml")) == {"house": "missing"}


@pytest.mark.slow
def test_it_does_not_run_the_templates_that_a_manifest_names(cli, pin):
    Path("house").mkdir()
    Path("house/title.md.j2").write_text("# Ours")
    cli("build", pin(), *QUICK, "--templates", "house")
    Path("house/title.md.j2").write_text("{{ 1 / 0 }}")
    assert named(cli("verify", "pin.toml"))["pin.md"] == "stale"


def test_formats_that_are_not_kept_in_git_can_be_left_out(cli, built):
    (REPORT / "pin.html").unlink()
    assert cli("verify", "pin.toml", "--format", "md").code == 0
    assert named(cli("verify", "pin.toml", "--format", "md,pdf")) == {"pin.pdf": "missing"}


@pytest.mark.parametrize("text", ["<<<<<<< HEAD", '{"owner": "pin.toml", "files": {"results.json": "[]"}}'])
def test_a_damaged_manifest(cli, built, text):
    (REPORT / ".reportgen.json").write_text(text)
    assert named(cli("verify", "pin.toml")) == {".reportgen.json": "missing"}


@pytest.mark.slow
def test_it_needs_neither_pango_nor_matplotlib(cli, spawn, copy_case):
    case = copy_case("stepped-shaft")
    cli("build", case)
    code, _, err = spawn("verify", case, before="sys.modules.update(weasyprint=None, matplotlib=None)")
    assert (code, err) == (0, "")


@pytest.mark.slow
def test_the_hook_of_the_manual_judges_what_is_staged(cli, pin, plain_git, monkeypatch):
    manual = (Path(__file__).parents[2] / "docs/commands.md").read_text(encoding="utf-8")
    hook = re.search(r"#!/bin/sh\n.*?(?=```)", manual, re.DOTALL)[0]

    git("init")
    Path(".git/hooks").mkdir(exist_ok=True)
    Path(".git/hooks/pre-commit").write_text(hook.replace("reportgen ", f"'{sys.executable}' -m reportgen "))
    Path(".git/hooks/pre-commit").chmod(0o755)
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))
    cli("build", pin("cases/pin.toml"), *QUICK)
    git("add", ".")
    cli("build", pin("cases/pin.toml", "6 kN"), *QUICK)
    git("add", "cases")
    refused = git("commit", "-m", "The case without its report", check=False)
    assert refused.returncode != 0
    assert "pin.md: stale" in refused.stderr
    git("add", "output")
    assert git("commit", "-m", "Both").returncode == 0
