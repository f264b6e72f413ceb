"""Committed reports in real clones, worktrees and submodules of a repository that has no .gitattributes."""

import shutil
from pathlib import Path

import pytest

from tests.cli.helpers import MD, ROD_START, SAMPLES, commit, git, write

pytestmark = pytest.mark.usefixtures("plain_git")
SVG = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9">\n<text>a\nb</text>\n</svg>\n'
ROD = (
    ROD_START
    + """\
diameter = "20 mm"
axial = { history = "../data/force.csv", unit = "kN", duration = "1 min" }
"""
)


@pytest.mark.slow
@pytest.mark.parametrize("logged", [SAMPLES, SAMPLES.replace(b"\n", b"\r\n")], ids=["lf", "crlf"])
def test_a_clone_with_other_line_ends_verifies_and_builds_the_same(cli, tree, monkeypatch, logged):
    write(
        {
            "cases/rod.toml": f'{ROD}[[drawing]]\nfile = "rod.svg"\n',
            "cases/rod.svg": SVG,
            "data/force.csv": logged,
            "house/house.css": b"h1 {\n background: url(mark.svg)\n}\n",
            "house/mark.svg": SVG,
        }
    )
    git("init")
    flags = ("--format", "html,md", "--templates", "house")
    assert cli("build", "cases", *flags).code == 0
    built = tree("output")
    git("config", "core.autocrlf", "input")
    commit()
    for autocrlf in ("true", "false"):
        git("clone", "-c", f"core.autocrlf={autocrlf}", ".", f"../{autocrlf}")
    for autocrlf in ("true", "false"):
        monkeypatch.chdir(f"../{autocrlf}")
        assert (b"\r\n" in Path("data/force.csv").read_bytes()) == (autocrlf == "true")
        assert cli("verify", "cases").code == 0
        assert cli("diff", "cases/rod.toml", "--rev", "HEAD").code == 0
        assert cli("build", "cases", *flags).code == 0
        rebuilt = tree("output")
        for name in (".reportgen.json", "rod/.reportgen.json"):  # a manifest that says the same is not rewritten
            rebuilt[name] = rebuilt[name].replace(b"\r\n", b"\n")
        assert rebuilt == built


@pytest.fixture(params=["worktree", "submodule"])
def inner(request, cli, pin, project):
    """A checkout inside the working folder. Both have `cases/pin.toml` and `cases/other.toml`, with their reports."""
    pin("cases/pin.toml")
    pin("cases/other.toml")
    cli("build", "cases", *MD)
    commit()
    if request.param == "worktree":
        git("worktree", "add", "nested/inner")
    else:
        git("clone", ".", "../library")
        git("submodule", "add", project.parent / "library", "nested/inner")
    return project / "nested/inner"


@pytest.mark.slow
def test_an_inner_checkout_verifies_and_builds_the_same(cli, pin, tree, inner, monkeypatch):
    committed = tree("output")
    pin("cases/pin.toml", "20 kN")
    assert cli("verify", inner / "cases", "-o", inner / "output").code == 0
    monkeypatch.chdir(inner)
    assert cli("verify", ".").code == 0
    assert cli("build", ".", *MD).code == 0
    assert tree("output") == committed


@pytest.mark.slow
def test_an_inner_checkout_is_compared_with_its_own_revision(cli, pin, inner):
    case = pin(inner / "cases/pin.toml", "6 kN")
    assert cli("diff", case, "--rev", "HEAD").code == 1
    git("commit", "-am", "Raise the force", folder=inner)
    assert cli("diff", case, "--rev", "HEAD").code == 0


@pytest.mark.slow
def test_the_outer_checkout_does_not_hide_a_deleted_or_moved_case(cli, inner, monkeypatch):
    monkeypatch.chdir(inner)
    Path("cases/other.toml").unlink()
    assert "it lists cases/other.toml" in cli("verify", "cases").out
    Path("cases").rename("moved")
    cli("build", "moved", *MD)
    assert sorted(path.name for path in Path("output").glob("pin*")) == ["pin"]


@pytest.mark.slow
def test_cases_of_the_two_checkouts_never_share_a_report(cli, pin, inner):
    pin("cases/pin.toml", title="Outer")
    cli("build", "cases/pin.toml", "-o", inner / "output", *MD)
    assert "Outer" not in (inner / "output/pin/pin.md").read_text(encoding="utf-8")
    pin(inner / "cases/other.toml", title="Inner")
    cli("build", inner / "cases/other.toml", *MD)
    assert "Inner" not in Path("output/other/other.md").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_folder_includes_its_submodules_but_not_its_worktrees(cli, inner, request):
    _, out, err = cli("check", ".")
    if request.node.callspec.params["inner"] == "worktree":
        assert "Cases: 2." in out
        assert "inner: skipped, as it is another git worktree" in err
    else:
        assert "Cases: 4." in out
    assert "Cases: 2." in cli("check", inner).out


@pytest.mark.slow
def test_owners_written_from_the_outer_checkout_are_still_read(cli, pin, inner, monkeypatch):
    """As version 1.0.0 wrote them, which building with the inner `.git` out of sight reproduces."""
    monkeypatch.chdir(inner)
    shutil.rmtree("output")
    pin("cases/other.toml", "5 kQ")
    Path(".git").rename("aside")
    cli("build", "cases", *MD)
    Path("aside").rename(".git")
    assert "nested/inner/cases/other.toml" in Path("output/index.md").read_text(encoding="utf-8")
    assert cli("verify", "cases/pin.toml").code == 0
    pin("cases/other.toml")
    cli("build", "cases", *MD)
    assert "nested" not in Path("output/index.md").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_history_in_a_submodule_is_read_at_the_recorded_commit(cli, project):
    write({"../records/force.csv": SAMPLES, "cases/rod.toml": ROD})
    commit("../records")
    git("init")
    git("submodule", "add", project.parent / "records", "data")
    commit()
    assert cli("diff", "cases/rod.toml", "--rev", "HEAD").code == 0
    write({"data/force.csv": SAMPLES.replace(b"70", b"77")})
    commit("data")
    code, out, _ = cli("diff", "cases/rod.toml", "--rev", "HEAD")
    assert code == 1
    assert "+10 %" in out

    Path("data/.git").unlink()
    commit("data")
    assert "the submodule data lacks the commit" in cli("diff", "cases/rod.toml", "--rev", "HEAD").err
