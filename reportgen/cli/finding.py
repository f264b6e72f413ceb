"""The cases that the paths on a command line stand for."""

from __future__ import annotations

import os
import re
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from reportgen.case import limits
from reportgen.case.attachments import read_file
from reportgen.case.layout import CASE
from reportgen.case.suggestions import nearest_key
from reportgen.cli import terminal
from reportgen.errors import Refusal
from reportgen.messages import Message, translate

_OTHER_TOOLS = ("pyproject.toml", "cargo.toml", "ruff.toml", "uv.toml", "pixi.toml", "taplo.toml")
_NOT_ENTERED = re.compile(r"\..*|__pycache__|node_modules")


@dataclass(frozen=True)
class Found:
    cases: tuple[Path, ...]
    is_single: bool  # one file, named as such
    is_sound: bool  # every folder could be read, and had a case


def find_cases(paths: Sequence[Path]) -> Found:
    """A file that is named is always a case. What is left out of a folder is said on standard error."""
    cases: dict[Path, Path] = {}
    faults: list[str] = []
    for path in paths:
        inside = list(_cases_in(path, faults)) if os.path.isdir(path) else [path]  # noqa: PTH112, which never raises
        if not inside:
            faults.append(f"{path}: {_say('no_cases')}")
        for case in inside:
            cases.setdefault(Path(os.path.realpath(case.parent)) / case.name, case)
    terminal.complain(*faults)
    return Found(tuple(cases.values()), list(cases.values()) == [paths[0]] and not faults, not faults)


def _say(name: str, **arguments: object) -> str:
    return translate(Message(f"cli.{name}", **arguments), "en")


def _cases_in(folder: Path, faults: list[str]) -> Iterator[Path]:
    def unreadable(error: OSError) -> None:
        faults.append(f"{error.filename}: {_say('folder_unreadable', cause=error.strerror)}")

    for parent, folders, files in os.walk(folder, onerror=unreadable):
        if "pyvenv.cfg" in files:  # a Python environment
            folders.clear()
            continue
        folders[:] = sorted(name for name in folders if not _NOT_ENTERED.fullmatch(name))
        for path in (Path(parent, name) for name in sorted(files)):
            if path.suffix.lower() != ".toml" or path.name.startswith("."):
                continue
            if _is_foreign(path):
                terminal.complain(f"{path}: {_say('skipped')}")
            else:
                yield path


def _is_foreign(path: Path) -> bool:
    """Sound TOML with nothing like a case's tables. A broken file counts as a case, so that its fault is told."""
    if path.name.lower() in _OTHER_TOOLS:
        return True
    with suppress(Refusal, ValueError, RecursionError):
        keys = tomllib.loads(read_file(path, path.name, limits.CASE_BYTES).decode("utf-8-sig"))
        return bool(keys) and not any(key in CASE.keys or nearest_key(key, CASE.keys) for key in keys)
    return False
