import io
import json
import os
import re
import sys

import pytest

from reportgen import __version__
from reportgen.cli import COMMANDS, terminal


def test_version_and_help(cli):
    assert cli("--version") == (0, f"reportgen {__version__}\n", "")
    code, out, _ = cli("--help")
    assert code == 0
    assert all(name in out for name in COMMANDS)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help(cli, command):
    code, out, _ = cli(command, "--help")
    assert code == 0
    assert out.startswith(f"usage: reportgen {command}")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ((), "usage"),
        (("bild",), "invalid choice"),
        (("build", "a.toml", "--format", "odt"), "'odt' is not one of pdf, html, md"),
        (("build", "a.toml", "--format", ""), "not one of pdf, html, md"),
        (("build", "a.toml", "--lang", "fr"), "'fr' is not one of"),
        (("build", "a.toml", "--templates", "nowhere"), "no folder 'nowhere'"),
        (("check", "a.toml", "b.toml", "--json"), "--json takes one case"),
        (("check", "a.toml", "--allow-read", "nowhere"), "no folder 'nowhere'"),
    ],
)
def test_wrong_usage(cli, project, words, cause):
    code, out, err = cli(*words)
    assert (code, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize("command", ["check", "build", "verify"])
def test_a_fault_is_reported_with_its_place(cli, pin, project, command):
    code, out, err = cli(command, pin(force="5 kQ"))
    assert (code, out) == (2, "")
    assert re.fullmatch(r"pin\.toml:6: parameters\.F: .*kQ.*\n", err)
    assert not (project / "output").exists()


def test_ctrl_c(cli, pin, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr("reportgen.cli.check.study", interrupt)
    assert cli("check", pin()) == (130, "", "")


def test_a_fault_of_ours_does_not_read_as_a_failing_design(cli, pin, monkeypatch):
    monkeypatch.setattr("reportgen.cli.check.study", lambda *_, **__: 1 / 0)
    code, _, err = cli("check", pin())
    assert code == 2
    assert "internal error (ZeroDivisionError" in err
    monkeypatch.setenv("REPORTGEN_TRACEBACK", "1")
    with pytest.raises(ZeroDivisionError):
        cli("check", pin())


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="a closed pipe is another error there")
def test_a_closed_pipe_ends_quietly(spawn, pin):
    reading, writing = os.pipe()
    os.close(reading)
    assert spawn("check", pin(), stdout=writing) == (141, "", "")
    os.close(writing)


@pytest.mark.slow
def test_an_ascii_terminal_gets_plain_spellings_and_utf8_json(spawn, pin):
    case = pin(title="Tensión σ", more='[[calc]]\nname = "σ"\nformula = "2e7"\n')
    code, out, _ = spawn("check", case, env={"PYTHONIOENCODING": "ascii"})
    assert code == 0
    assert all(part in out for part in ("Tension sigma", "2x10^7", "50 MPa <= 100 MPa"))
    assert "σ" in json.loads(spawn("check", "--json", case, env={"PYTHONIOENCODING": "ascii"}).out)["steps"]


@pytest.mark.slow
def test_check_loads_no_heavy_library(spawn, copy_case):
    heavy = {"pint", "numpy", "scipy", "sympy", "matplotlib", "weasyprint", "rich", "jinja2"}
    heavy.add("multiprocessing")
    before = f"import atexit; atexit.register(lambda: print(sys.modules.keys() & {heavy}, file=sys.stderr))"
    code, _, err = spawn("check", copy_case("stepped-shaft"), before=before)
    assert (code, err) == (1, "set()\n")


class Screen(io.StringIO):
    def isatty(self):
        return True


def test_colour_only_on_a_terminal_and_text_is_never_markup(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    screen, file = Screen(), io.StringIO()
    for stream in (screen, file):
        terminal.show(("[blink]a\x1b[2J\u202e\n", "red"), "b", stream=stream)
    assert file.getvalue() == "[blink]a\\x1b[2J\\u202e b\n"
    assert screen.getvalue() == "\x1b[31m[blink]a\\x1b[2J\\u202e \x1b[0mb\n"


def test_a_bar_appears_on_a_terminal_once_work_drags_on(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", screen := Screen())
    monkeypatch.setattr(terminal, "monotonic", lambda: clock)
    clock = 0
    with terminal.progress("[/Sweep]") as advance:
        advance(1, 64)
        assert not screen.getvalue()
        clock = 1
        advance(32, 64)
    assert "[/Sweep]" in screen.getvalue()
    assert "32/64" in screen.getvalue()
