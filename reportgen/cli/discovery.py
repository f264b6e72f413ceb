"""Finds the cases that the files, folders and patterns of a command line name."""

from __future__ import annotations

import glob
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from reportgen.case import limits, strict_toml
from reportgen.case.attachments import location, read_file, real_path, repositories_around
from reportgen.case.encoding import decode
from reportgen.case.suggestions import nearest_key
from reportgen.cli import terminal
from reportgen.cli.git import is_linked_worktree
from reportgen.disciplines.registry import case_format, read
from reportgen.errors import Refusal
from reportgen.messages import Message, translate

_OTHER_TOOLS = ("pyproject.toml", "cargo.toml", "ruff.toml", "uv.toml", "pixi.toml", "taplo.toml")
_NOT_ENTERED = re.compile(r"\..*|__pycache__|node_modules")


@dataclass(frozen=True)
class FoundCases:
    cases: list[Path]
    is_single: bool  # one file, named as such
    skipped: list[str]  # a line for each file or folder that was left out
    faults: list[str]  # a line for each folder or pattern that cannot be read, or has no case


def find_cases(paths: Sequence[Path]) -> FoundCases:
    """Says on standard error what it leaves out."""
    found = find_cases_quietly(paths)
    terminal.show_errors(*found.skipped, *found.faults)
    return found


def find_cases_quietly(paths: Sequence[Path]) -> FoundCases:
    skipped: list[str] = []
    faults: list[str] = []
    named: list[Path] = []
    for path in paths:
        matches = _expand_wildcards(path)
        if not matches:
            faults.append(_line(path, "cli.no_match"))
        named += matches

    by_location: dict[Path, Path] = {}  # so that a case named twice counts once
    for path in named:
        cases = []
        if os.path.isdir(path):  # noqa: PTH112, as this one never raises
            cases = _cases_in(path, skipped, faults)
        elif len(named) > 1 and _is_sheet(path):  # a file that is named alone is a case, whatever it holds
            skipped.append(_line(path, "sheet.skipped"))
        else:
            cases = [path]
        for case in cases:
            by_location.setdefault(location(case), case)
    cases = list(by_location.values())
    is_single = len(cases) == 1 and cases[0] == named[0]
    return FoundCases(cases, is_single, skipped, faults)


def _line(path: Path | str, key: str, **arguments: object) -> str:
    return f"{path}: {translate(Message(key, **arguments), 'en')}"


def _expand_wildcards(path: Path) -> list[Path]:
    """Windows' shells leave `*` and `?` to the program. Brackets stay literal, being common in names of folders."""
    below_drive = str(path).removeprefix(path.anchor)  # a long path on Windows starts with \\?\
    if os.path.lexists(path) or not re.search(r"[*?]", below_drive):
        return [path]
    pattern = path.anchor + below_drive.replace("[", "[[]")
    return sorted(map(Path, glob.glob(pattern, recursive=True)))  # noqa: PTH207, as Path.glob takes hidden files too


def _cases_in(folder: Path, skipped: list[str], faults: list[str]) -> list[Path]:
    cases = []
    has_sheets = False
    for file in _toml_files(folder, skipped, faults):
        if _is_of_other_tool(file):
            skipped.append(_line(file, "cli.skipped"))
        elif _is_sheet(file):
            skipped.append(_line(file, "sheet.skipped"))
            has_sheets = True
        else:
            cases.append(file)
    if not cases and not has_sheets:
        faults.append(_line(folder, "cli.no_cases"))
    return cases


def _toml_files(folder: Path, skipped: list[str], faults: list[str]) -> Iterator[Path]:
    def unreadable(error: OSError) -> None:
        faults.append(_line(error.filename, "cli.folder_unreadable", cause=error.strerror))

    is_in_checkout = bool(repositories_around(real_path(folder)))
    for name, subfolders, files in os.walk(folder, onerror=unreadable):
        parent = Path(name)
        if "pyvenv.cfg" in files:  # a Python environment
            subfolders.clear()
        elif is_in_checkout and parent != folder and is_linked_worktree(parent):
            skipped.append(_line(parent, "cli.skipped_worktree"))
            subfolders.clear()
        else:
            subfolders[:] = sorted(each for each in subfolders if not _NOT_ENTERED.fullmatch(each))
            for file in sorted(files):
                if file.lower().endswith(".toml") and not file.startswith("."):
                    yield parent / file


def _is_sheet(path: Path) -> bool:
    """It has open inputs, so only a use can evaluate it. A faulty one counts as a case, so that its fault is shown."""
    with suppress(Refusal, ValueError, RecursionError):
        keys = strict_toml.loads(decode(read_file(path, path.name, limits.CASE_BYTES), path.name))
        parameters = keys.get("parameters")
        written = parameters.values() if isinstance(parameters, dict) else ()
        if any(isinstance(each, dict) and "value" not in each for each in written):
            # Which folders it may read is for the case that uses it to say.
            return all(fault.message.key == "case.file_outside" for fault in read(path).refusals)
    return False


def _is_of_other_tool(path: Path) -> bool:
    """Valid TOML with nothing like a case's tables. A broken file counts as a case, so that its fault is shown."""
    if path.name.lower() in _OTHER_TOOLS:
        return True
    with suppress(Refusal, ValueError, RecursionError):
        keys = strict_toml.loads(read_file(path, path.name, limits.CASE_BYTES).decode("utf-8-sig"))
        known = case_format().table.keys
        return bool(keys) and not any(key in known or nearest_key(key, known) for key in keys)
    return False
