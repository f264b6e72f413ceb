import re
from functools import partial
from hashlib import sha256
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from tests.cli.helpers import ROD_START, SAMPLES, commit, write

ROD = (
    ROD_START
    + """\
diameter = "20 mm"
axial = { amplitude = "F" }
[parameters]
F = "30 kN"
[duty]
rate = "1 cycles/min"
"""
)
LOGGED = ROD.replace('{ amplitude = "F" }', '{ history = "../data/día 1.csv", unit = "kN", duration = "1 min" }')


@pytest.fixture
def diff(project, cli):
    return partial(cli, "diff")


def rows(text):
    return [re.split(r"  +", line.strip()) for line in text.splitlines()]


def test_the_same_case_spelled_otherwise_exits_with_0(diff):
    write({"a.toml": ROD, "b.toml": "# Reviewed\n" + ROD.replace("20 mm", "2,0 cm")})
    assert diff("a.toml", "b.toml") == (0, "No change from a.toml to b.toml.\n", "")


def test_inputs_steps_verdict_and_interval_are_listed(diff):
    write({"a.toml": ROD, "b.toml": ROD.replace("30 kN", "90 kN")})
    code, out, _ = diff("a.toml", "b.toml")
    assert code == 1
    assert ["parameters.F", "30 kN", "90 kN"] in rows(out)
    assert ["rod.sigma_a_axial", "95.49 MPa", "286.5 MPa", "+200 %"] in [row[:4] for row in rows(out)]
    assert ["Verdict", "passes", "FAILS"] in rows(out)
    assert re.search(r"Inspection interval +\S.*  +\d+ (month|day)", out)
    assert ["Veredicto", "cumple", "NO CUMPLE"] in rows(diff("a.toml", "b.toml", "--lang", "es")[1])


def test_a_small_change_gets_the_digits_that_show_it(diff):
    write({"a.toml": ROD, "b.toml": ROD.replace("30 kN", "30.0001 kN")})
    assert all(row[1] != row[2] for row in rows(diff("a.toml", "b.toml")[1]) if row[0].startswith("rod."))


def test_alternatives_and_warnings_are_listed(diff):
    other = '[[alternative]]\nname = "heavy"\nparameters = {{ F = "{}" }}\n'
    write(
        {"a.toml": ROD + other.format("40 kN"), "b.toml": ROD.replace('yield = "400 MPa"', "") + other.format("90 kN")}
    )
    out = diff("a.toml", "b.toml")[1]
    assert re.search(r"heavy +passes: .* FAILS: ", out)
    assert re.search(r"new +.*yield", out)


def test_markdown_keeps_the_users_words_as_text(diff):
    title = "<b>x</b> | [a](b) *c* $d$"
    write({"a.toml": ROD, "b.toml": ROD.replace("[report]", f'[report]\nproject = "{title}"')})
    html = MarkdownIt().enable("table").render(diff("a.toml", "b.toml", "--markdown")[1])
    assert "<td>&lt;b&gt;x&lt;/b&gt; | [a](b) *c* $d$</td>" in html
    assert html.count("<table>") == 2


@pytest.mark.slow
def test_a_long_list_of_steps_is_cut_unless_all_are_asked_for(diff):
    steps = "".join(f'[[calc]]\nname = "s{k}"\nformula = "{k} * x"\n' for k in range(1, 101))
    write({f"{x}.toml": f'[report]\nlanguage = "en"\n[parameters]\nx = {x}\n{steps}' for x in (1, 2)})
    assert "Steps left out: 40" in diff("1.toml", "2.toml")[1]
    assert diff("1.toml", "2.toml", "--all")[1].count("+100 %") == 100


@pytest.mark.slow
def test_a_revision_supplies_the_case_and_its_files(diff, plain_git, monkeypatch):
    write({"cases/rod.toml": LOGGED, "data/día 1.csv": SAMPLES})
    commit()
    monkeypatch.chdir("cases")
    monkeypatch.setenv("GIT_DIR", ".git")  # as in a hook
    assert diff("rod.toml", "--rev", "HEAD")[0] == 0
    write({"../data/día 1.csv": SAMPLES.replace(b"70", b"77")})
    code, out, _ = diff("rod.toml", "--rev", "HEAD")
    assert code == 1
    assert "section[rod].axial.history" in out
    assert ["rod.sample_max", "70", "77", "+10 %"] in [row[:4] for row in rows(out)]


def test_a_file_in_lfs_is_taken_from_disk_only_while_it_is_the_same(diff, plain_git):
    pointer = f"version https://git-lfs.github.com/spec/v1\noid sha256:{sha256(SAMPLES).hexdigest()}\nsize 17\n"
    write({"cases/rod.toml": LOGGED, "data/día 1.csv": pointer})
    commit()
    Path("data/día 1.csv").write_bytes(SAMPLES)
    assert diff("cases/rod.toml", "--rev", "HEAD")[0] == 0
    write({"data/día 1.csv": SAMPLES + b"1\n"})
    assert "Git LFS" in diff("cases/rod.toml", "--rev", "HEAD")[2]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["rod.toml", "--rev", "nowhere"], "git knows no revision `nowhere`"),
        (["rod.toml", "--rev=--all"], "git knows no revision `--all`"),
        (["rod.toml", "--rev="], "git knows no revision"),
        (["new.toml", "--rev", "HEAD"], "new.toml:1: revision `HEAD` has no such file"),
        (["corrected.toml", "--rev", "HEAD"], "HEAD:corrected.toml:11: section[rod].diameter"),
        (["rod.toml"], "give two cases"),
        (["rod.toml", "new.toml", "--rev", "HEAD"], "give two cases"),
        (["absent.toml", "rod.toml"], "absent.toml:1:"),
    ],
)
def test_bad_input_exits_with_2(diff, plain_git, words, cause):
    write({"rod.toml": ROD, "corrected.toml": ROD.replace("20 mm", "20 kN")})
    commit()
    write({"new.toml": ROD, "corrected.toml": ROD})
    code, out, err = diff(*words)
    assert (code, out) == (2, "")
    assert cause in err


def test_without_a_repository_or_git_the_message_says_which(diff, plain_git, monkeypatch):
    write({"rod.toml": ROD})
    assert "in a git repository" in diff("rod.toml", "--rev", "HEAD")[2]
    monkeypatch.setenv("PATH", "")
    assert "needs git" in diff("rod.toml", "--rev", "HEAD")[2]
