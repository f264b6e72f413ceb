import json
import re
import shutil
from pathlib import Path

import pytest

from reportgen.writers import weasyprint_pdf
from tests.cli.helpers import MD


def title_in(folder):
    return re.search(r"(?m)^# (.*)", next(Path(folder).glob("*.md")).read_text(encoding="utf-8"))[1]


@pytest.fixture
def lose_pango(monkeypatch):
    def missing():
        raise weasyprint_pdf.PangoMissing("output.pango", command="brew install pango")

    return lambda: monkeypatch.setattr(weasyprint_pdf, "_weasyprint", missing)


@pytest.mark.slow
def test_a_failing_design_is_built_all_the_same(cli, pin, tree):
    code, out, err = cli("build", pin(force="20 kN"))
    assert (code, err) == (0, "")
    assert "FAILS (not met: shear)" in out
    names = (".reportgen.json", "pin.html", "pin.md", "pin.pdf", "results.json")
    assert sorted(tree("output")) == [f"pin/{name}" for name in names]
    assert tree("output")["pin/results.json"].decode() == cli("check", "--json", "pin.toml").out


def test_flags_take_the_words_of_a_case(cli, pin):
    assert cli("build", pin(), "--format", "Markdown", "--lang", "Español", "--units", "imperial", "-o", "o").code == 0
    text = Path("o/pin/pin.md").read_text(encoding="utf-8")
    assert "El diseño cumple" in text
    assert "psi" in text or "ksi" in text


def test_an_error_leaves_the_earlier_report_whole(cli, pin, tree):
    cli("build", pin(), *MD)
    before = tree("output")
    assert cli("build", pin(force="5 kQ"), *MD).code == 2
    assert tree("output") == before


def test_an_output_folder_that_cannot_be_made(cli, pin):
    Path("output").write_text("mine")
    code, _, err = cli("build", pin(), *MD)
    assert code == 2
    assert "must be a folder" in err


def test_a_linked_report_folder_is_not_written_through(cli, pin, project, tree):
    for name in ("output", "elsewhere"):
        Path(name).mkdir()
    Path("output/pin").symlink_to(project / "elsewhere")
    assert "is a link" in cli("build", pin(), *MD).err
    assert tree("elsewhere") == {}


@pytest.mark.slow
def test_a_format_left_out_stays_only_while_it_is_current(cli, pin):
    cli("build", pin())
    cli("build", pin(), "--format", "html")
    assert Path("output/pin/pin.pdf").exists()
    out = cli("build", pin(force="6 kN"), "--format", "html").out
    assert "pin.pdf: removed" in out
    assert not Path("output/pin/pin.pdf").exists()
    assert cli("verify", "pin.toml").code == 0


@pytest.mark.slow
def test_without_pango(cli, pin, lose_pango):
    cli("build", pin())
    lose_pango()
    code, out, _ = cli("build", pin(force="6 kN"))
    assert code == 0
    assert "Typst made the PDF" in out
    assert "brew install pango" in out
    assert json.loads(Path("output/pin/results.json").read_bytes())["steps"]["tau"]["value"] == 60
    assert b"Typst" in Path("output/pin/pin.pdf").read_bytes()
    assert cli("verify", "pin.toml").code == 0
    assert cli("build", "pin.toml", pin("other.toml")).out.count("Typst made the PDF") == 1


@pytest.mark.slow
@pytest.mark.parametrize("second", ["b/pin.toml", "b/PIN.toml"])
@pytest.mark.parametrize("together", [True, False])
@pytest.mark.parametrize("repositories", [(), (".",), ("a", "b")])
def test_equal_stems_never_share_a_folder(cli, pin, second, together, repositories):
    cases = pin("a/pin.toml", title="First"), pin(second, title="Second")
    for repository in repositories:
        Path(repository, ".git").mkdir()
    for order in (cases, cases[::-1]):
        for run in [order] if together else zip(order):
            assert cli("build", *run, *MD).code == 0
        titles = {folder.name: title_in(folder) for folder in Path("output").iterdir() if folder.is_dir()}
        assert titles == {"pin": "First", f"{cases[1].stem}@b": "Second"}
    assert [cli("verify", case).code for case in cases] == [0, 0]


def test_a_case_above_the_project_is_not_taken_for_the_one_in_it(cli, pin):
    for case in (pin(title="Inner"), pin("../pin.toml", title="Outer")) * 2:
        cli("build", case, *MD)
    assert sorted(map(title_in, Path("output").iterdir())) == ["Inner", "Outer"]


def test_a_moved_case_keeps_its_folder(cli, pin):
    cli("build", pin("old/pin.toml"), *MD)
    Path("old").rename("new")
    assert cli("verify", "new/pin.toml").code == 0
    assert cli("build", "new/pin.toml", *MD).code == 0
    assert cli("build", pin("new/pin.toml", title="Edited"), *MD).code == 0
    assert list(map(title_in, Path("output").iterdir())) == ["Edited"]


def test_a_case_moved_and_edited_gets_a_remedy(cli, pin):
    cli("build", pin("old/pin.toml"), *MD)
    shutil.rmtree("old")
    case = pin("new/pin.toml", title="Edited")
    assert cli("verify", case).code == 1
    code, _, err = cli("build", case, *MD)
    assert (code, title_in("output/pin")) == (2, "Pin")
    assert "old/pin.toml, which is no longer there" in err
    shutil.rmtree("output/pin")
    assert cli("build", case, *MD).code == 0


def test_a_copy_of_a_report_kept_beside_it_is_left_alone(cli, pin):
    cli("build", pin(), *MD)
    Path("output/pin").rename("output/pin-rev-A")
    cli("build", pin(title="Revised"), *MD)
    assert (title_in("output/pin-rev-A"), title_in("output/pin")) == ("Pin", "Revised")


@pytest.mark.slow
@pytest.mark.needs("pango")
def test_the_same_bytes_from_any_place_and_environment(spawn, copy_case, pin, project, tree):
    """The second process builds on every core, and the first is then asked for one case alone."""
    Path("cases").mkdir()
    Path(".git").mkdir()
    copy_case("stepped-shaft").rename("cases/stepped-shaft.toml")
    pin("cases/eje ñ.toml")
    pin("cases/bad.toml", "5 kQ")
    other = shutil.copytree(project, project.parent / "far" / "away")
    here = {"TZ": "UTC", "LC_ALL": "C.UTF-8", "PYTHONHASHSEED": "1"}
    there = {"TZ": "Asia/Tokyo", "LC_ALL": "C", "PYTHONHASHSEED": "2", "SOURCE_DATE_EPOCH": "999999999"}
    assert spawn("build", "cases", env=here).code == 2
    assert spawn("build", other / "cases", "-o", "../output", env=there, cwd=other / "cases").code == 2
    first = tree("output")
    assert {"index.html", "eje ñ/eje ñ.pdf", "stepped-shaft/stepped-shaft.pdf"} < first.keys()
    assert first == tree(other / "output")
    assert spawn("build", "cases/stepped-shaft.toml", env=there).code == 0
    assert first == tree("output")
