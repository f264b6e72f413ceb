import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from reportgen.cli import main

ROOT = Path(__file__).parents[2]
# A general calculation draws no plot, so it builds quickly.
PIN = """\
[report]
title = "{title}"
language = "en"

[parameters]
F = "{force}"
A = "100 mm^2"

[[calc]]
name = "tau"
formula = "F / A"

[[check]]
name = "shear"
condition = "tau <= 100 MPa"
"""


class Ran(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def project(tmp_path, monkeypatch):
    """An empty working folder."""
    folder = tmp_path / "project"
    folder.mkdir()
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def plain_git(project, monkeypatch):
    """Skips the test without git. Git then has none of the user's settings, and finds no repository above."""
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(project.parent.parent))
    for role in ("AUTHOR", "COMMITTER"):
        monkeypatch.setenv(f"GIT_{role}_NAME", "test")
        monkeypatch.setenv(f"GIT_{role}_EMAIL", "test@example.invalid")


@pytest.fixture
def pin(project):
    """Writes a small case, which passes up to 10 kN."""

    def pin(name="pin.toml", force="5 kN", title="Pin", more=""):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(PIN.format(force=force, title=title) + more, encoding="utf-8")
        return path

    return pin


@pytest.fixture
def copy_case(project):
    """Copies a case of `cases/`, in English and with some of its text replaced."""

    def copy_case(name, *changes):
        text = (ROOT / "cases" / f"{name}.toml").read_text(encoding="utf-8")
        text = re.sub(r"(?m)^language = .*\n", "", text)
        for old, new in (("[report]\n", '[report]\nlanguage = "en"\n'), *changes):
            assert old in text
            text = text.replace(old, new)
        if "drawings/" in text:
            shutil.copytree(ROOT / "cases/drawings", "drawings", dirs_exist_ok=True)
        path = Path(f"{name}.toml")
        path.write_text(text, encoding="utf-8")
        return path

    return copy_case


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs a command in this process, on one core."""
    monkeypatch.setattr("reportgen.cli.workers.cores", lambda: 1)

    def cli(*words):
        capsys.readouterr()
        code = main([str(word) for word in words])
        return Ran(code, *capsys.readouterr())

    return cli


@pytest.fixture
def start():
    """Starts a command in a process of its own. `before` is Python to run first."""
    started = []

    def start(*words, env=None, before="", **options):
        program = f"import sys\n{before}\nfrom reportgen.cli import main\nsys.exit(main())"
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8"} | (env or {})
        started.append(subprocess.Popen([sys.executable, "-c", program, *map(str, words)], env=environment, **options))
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def spawn(start):
    """Runs a command to its end in a process of its own."""

    def spawn(*words, **options):
        process = start(*words, **options)
        out, err = process.communicate(timeout=300)
        return Ran(process.returncode, (out or b"").decode(), err.decode())

    return spawn


@pytest.fixture
def tree():
    """The bytes of every file under a folder."""
    return lambda folder: {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()
    }
