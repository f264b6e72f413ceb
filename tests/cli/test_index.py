from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from tests.cli.helpers import MD


def row(case):
    lines = Path("output/index.md").read_text(encoding="utf-8").splitlines()
    return next((line for line in lines if line.startswith(f"| {case} |")), None)


@pytest.mark.slow
def test_it_goes_on_past_a_bad_case_and_lists_them_all(cli, pin, copy_case):
    pin("bad.toml", "5 kQ"), pin(), copy_case("stepped-shaft")
    code, out, _ = cli("build", ".", *MD)
    assert code == 2
    assert "Cases: 3. Pass: 1. Fail: 1. With errors: 1." in out
    assert "| error | bad.toml:6: parameters.F:" in row("bad.toml")
    assert "| Pin | passes |" in row("pin.toml")
    assert "[MD](pin/pin.md)" in row("pin.toml")
    assert all(part in row("stepped-shaft.toml") for part in ("FAILS", "0.93", "2 months and 7 days", "2025-05-10"))


def test_titles_stay_text(cli, pin):
    cli("build", pin("a (1).toml", title="<b>x</b> | [y](z)"), pin(), *MD)
    rendered = MarkdownIt().enable("table").render(Path("output/index.md").read_text(encoding="utf-8"))
    for page in (rendered, Path("output/index.html").read_text(encoding="utf-8")):
        assert "<td>&lt;b&gt;x&lt;/b&gt; | [y](z)</td>" in page
        assert 'href="a%20%281%29/a%20%281%29.md"' in page


def test_building_one_case_later_keeps_it_right(cli, pin):
    pin("bad.toml", "5 kQ"), pin("worse.toml", "5 kQ"), pin("gone.toml", "5 kQ"), pin()
    cli("build", ".", *MD)
    Path("gone.toml").unlink()
    cli("build", pin(force="20 kN"), *MD)
    cli("build", pin("bad.toml"), *MD)
    assert "FAILS" in row("pin.toml")
    assert "passes" in row("bad.toml")
    assert "error" in row("worse.toml")
    assert row("gone.toml") is None
    assert cli("verify", "pin.toml").code == 0


def test_verify_names_an_index_that_is_wrong(cli, pin):
    cli("build", pin(force="20 kN"), pin("other.toml"), *MD)
    page = Path("output/index.html")
    page.write_bytes(page.read_bytes().replace(b"FAILS", b"passes"))
    code, out, _ = cli("verify", ".")
    assert code == 1
    assert "index.html: stale" in out


def test_it_never_replaces_a_file_of_the_user(cli, pin):
    Path("output").mkdir()
    Path("output/index.md").write_text("mine")
    code, _, err = cli("build", pin(), pin("other.toml"), *MD)
    assert code == 2
    assert "reportgen did not write it" in err
    assert Path("output/index.md").read_text() == "mine"
    assert Path("output/other/other.md").exists()


def test_it_never_takes_over_the_folder_of_a_report(cli, pin):
    cli("build", pin(), *MD)
    assert "is the folder of a report" in cli("build", ".", "-o", "output/pin", *MD).err
    assert cli("verify", "pin.toml").code == 0


@pytest.mark.slow
@pytest.mark.parametrize("force", ["5 kN", "5 kQ"])
@pytest.mark.parametrize("repository", [None, ".", "cases"])
def test_verify_notices_a_deleted_case_and_a_build_drops_its_row(cli, pin, force, repository):
    pin("cases/pin.toml")
    gone = pin("cases/gone.toml", force)
    if repository:
        Path(repository, ".git").mkdir()
    cli("build", "cases", *MD)
    gone.unlink()
    code, out, _ = cli("verify", "cases")
    assert code == 1
    for name in ("index.md", "index.html"):
        assert f"{name}: stale; it lists cases/gone.toml, which has been moved or deleted" in out
    cli("build", "cases", *MD)
    assert row("cases/gone.toml") is None
    assert cli("verify", "cases").code == 0


def test_the_report_of_a_deleted_case_stays_and_is_named(cli, pin):
    cli("build", pin(), pin("gone.toml"), *MD)
    Path("gone.toml").unlink()
    assert "gone: left out of the index, as its case, gone.toml, is no longer there" in cli("build", ".", *MD).out
    assert Path("output/gone/gone.md").exists()


def test_a_moved_case_is_listed_at_its_new_path_after_a_build(cli, pin):
    cli("build", pin("old/pin.toml"), pin("other.toml"), *MD)
    Path("old").rename("new")
    assert "it lists old/pin.toml" in cli("verify", ".").out
    assert "left out" not in cli("build", ".", *MD).out
    assert row("new/pin.toml")
    assert cli("verify", ".").code == 0


def test_the_case_of_a_distant_repository_is_not_taken_for_deleted(cli, pin):
    for case in (pin("a/pumps/pump.toml"), pin("b/fans/fan.toml")):
        (case.parent / ".git").mkdir()
        cli("build", case.parent, *MD)
    assert row("pumps/pump.toml")
    assert cli("verify", "b/fans").code == 0
