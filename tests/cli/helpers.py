"""Inputs, files and git commands that the tests of several commands share."""

import subprocess
from pathlib import Path

MD = ("--format", "md")
CIRCLE = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><circle r="{}"/></svg>'
SAMPLES = b"force\n0\n70\n-70\n0\n"
# Ten lines. A test goes on with the section's diameter and its load.
ROD_START = """\
[report]
language = "en"
[material]
ultimate = "600 MPa"
yield = "400 MPa"
[conditions]
finish = "machined"
[[section]]
name = "rod"
shape = "round"
"""


def write(files):
    """Text is written in UTF-8, with its line ends as they are."""
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)


def git(*words, folder=".", check=True):
    """The test needs the fixture `plain_git`."""
    command = ["git", "-c", "protocol.file.allow=always", *map(str, words)]
    return subprocess.run(command, cwd=folder, check=check, capture_output=True, text=True)


def commit(folder="."):
    for words in (["init"], ["add", "."], ["commit", "-m", "Save"]):
        git(*words, folder=folder)
