"""An output folder: which of its subfolders holds the report of which case."""

from __future__ import annotations

import json
import os
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path

from reportgen.errors import Refusal
from reportgen.report.filing.folder import Manifest, read_manifest

RESULTS = "results.json"


class OwnerGone(Refusal):
    """The folder that a case would take holds the report of one that is no longer there, which may be the same."""


def real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _spot(case: Path) -> Path:
    """A case that is a link counts where the link is, as do the files that it names."""
    return real(case.parent) / case.name


def _folded(name: str) -> str:
    """Names that some file system takes for the same."""
    return unicodedata.normalize("NFC", name).casefold().rstrip(". ")


def _repository(case: Path) -> Path | None:
    """The outermost, so that submodules do not share their names."""
    return next((folder for folder in reversed(_spot(case).parents) if os.path.lexists(folder / ".git")), None)


def _is_same(one: Path, other: Path) -> bool:
    try:
        return _folded(one.name) == _folded(other.name) and one.parent.samefile(other.parent) and one.samefile(other)
    except OSError:
        return False


def _names(owner: str) -> Iterator[str]:
    """For `pump/shaft.toml`: `shaft`, `shaft@pump`, `shaft@pump-2` and so on."""
    path = Path(owner)
    yield path.stem
    if home := path.parent.name.strip("."):
        yield f"{path.stem}@{home}"
    yield from (f"{path.stem}@{home}{'-' * bool(home)}{number}" for number in count(2))


def _is_named_for(name: str, owner: str) -> bool:
    """A copy that someone keeps as `shaft-rev-A` has the same owner, and is not ours to replace."""
    stem = _folded(Path(owner).stem)
    return _folded(name) == stem or _folded(name).startswith(f"{stem}@")


class Shelf:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.reports: dict[str, Manifest] = {}
        self._written: dict[str, Path] = {}  # in this run, by folder
        with suppress(OSError):  # whatever is wrong with the folder is told on writing to it
            for path in sorted(root.iterdir()):
                if not path.is_symlink() and (manifest := read_manifest(path)) and RESULTS in manifest.files:
                    self.reports[path.name] = manifest

    def owner(self, case: Path) -> str:
        """The case's path from the root of its repository, with that root's name if the reports are outside it.

        Without a repository, its path from the nearest folder that also holds the reports.
        """
        spot, around = _spot(case), real(self.root / "report").parents
        base = next((folder for folder in around if folder in spot.parents), spot.parents[-1])
        if repository := _repository(case):
            base = repository if repository in around else repository.parent
        owner = spot.relative_to(base).as_posix()
        found = self.locate(owner, case)
        if found and not _is_same(found, case):  # a nearer case goes by that name
            return Path(os.path.relpath(spot, real(self.root))).as_posix()
        return owner

    def locate(self, owner: str, near: Path) -> Path | None:
        """The case that an owner stands for, if it is still there."""
        repository = _repository(near)
        bases = [*real(self.root / "report").parents, _spot(near).parents[-1]]
        if repository:
            bases = [repository, repository.parent, *bases]
        return next(filter(os.path.isfile, (base / owner for base in bases)), None)

    def folder(self, case: Path, checksum: str) -> Path:
        """Where the report of a case is, or will go: under its stem, unless another case has that."""
        stem = _folded(case.stem)
        kin = {
            name: self._written.get(name) or self.locate(manifest.owner, case)
            for name, manifest in self.reports.items()
            if _folded(Path(manifest.owner).stem) == stem and _is_named_for(name, manifest.owner)
        }
        if own := [name for name, found in kin.items() if found and _is_same(found, case)]:
            return self.root / min(own, key=len)
        orphans = [name for name, found in kin.items() if found is None]
        for name in orphans:
            if self._checksum(name) == checksum:  # the case has only been moved
                return self.root / name
        taken = {_folded(name) for name in self.reports}
        for name in orphans:
            if _folded(name) == stem:
                raise OwnerGone("cli.owner_gone", folder=str(self.root / name), owner=self.reports[name].owner)
        folder = self.root / next(name for name in _names(self.owner(case)) if _folded(name) not in taken)
        if folder.is_symlink():
            raise Refusal("output.link", path=str(folder))
        return folder

    def note(self, folder: Path, case: Path) -> None:
        """Takes in a report that has just been written."""
        if manifest := read_manifest(folder):
            self.reports[folder.name], self._written[folder.name] = manifest, case

    def _checksum(self, name: str) -> object:
        with suppress(OSError, ValueError, KeyError, TypeError, RecursionError):
            return json.loads((self.root / name / RESULTS).read_bytes())["checksum"]
        return None
