"""Follows docs/tutorial.md in a new git repository, and holds each command to the output that the page shows."""

import re
import shlex
from pathlib import Path

import pytest

from reportgen.cli import main
from tests.cli.helpers import git

PAGE = Path(__file__).parents[2] / "docs" / "tutorial.md"


def lines(text):
    return "".join(" ".join(line.split()) + "\n" for line in text.splitlines())


def edit(case, patch):
    text = case.read_text(encoding="utf-8")
    for old, new in re.findall(r"(?m)^-(.*)\n\+(.*)", patch):
        assert text.count(f"\n{old}\n") == 1
        text = text.replace(f"\n{old}\n", f"\n{new}\n")
    case.write_text(text, encoding="utf-8")


@pytest.mark.slow
def test_every_command_does_what_the_page_says(plain_git, capsys):
    codes = []
    for kind, block in re.findall(r"(?s)```(\w+)\n(.*?)```", PAGE.read_text(encoding="utf-8")):
        if kind == "diff":
            edit(Path("shoulder.toml"), block)
            continue
        for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block):
            program, *words = shlex.split(command)
            if program == "reportgen":
                codes.append((words[0], main(words)))
                printed = "".join(capsys.readouterr())
            elif program == "git":
                printed = git(*words).stdout
            else:
                assert command == "echo $?"
                printed = f"{codes[-1][1]}\n"
            pattern = "(?:.*\n)*".join(map(re.escape, lines(shown).split("…\n")))
            assert re.fullmatch(pattern, lines(printed)), f"{command}\n{printed}"
    assert codes == [
        ("init", 0),
        ("check", 0),
        ("build", 0),
        ("diff", 1),
        ("verify", 1),
        ("build", 0),
        ("verify", 0),
        ("explain", 0),
    ]
