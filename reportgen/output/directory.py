"""An output directory: which of its folders holds the report of which case.

A manifest names its case by a relative path, its *owner*, that is the same in every clone of a repository.
"""

from __future__ import annotations

import json
import os
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

from reportgen.case.attachments import location, real_path, repositories_around
from reportgen.errors import Refusal
from reportgen.output.manifest import RESULTS, Manifest, read_manifest


class OwnerGone(Refusal):
    """The folder that a case would take holds the report of a case that was deleted, or moved and edited."""


class OutputDirectory:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.reports: dict[str, Manifest] = {}  # by the name of the folder
        self._written: dict[str, Path] = {}  # the case of each folder written in this run
        self._real_root = real_path(root)
        self._ancestors = [self._real_root, *self._real_root.parents]
        self._repositories = repositories_around(self._real_root)
        with suppress(OSError):  # whatever is wrong with the directory is reported on writing to it
            for path in sorted(root.iterdir()):
                manifest = None if path.is_symlink() else read_manifest(path)
                if manifest and RESULTS in manifest.files:
                    self.reports[path.name] = manifest

    def owner(self, case: Path) -> str:
        """The path by which a manifest names the case."""
        path = location(case)
        owner = path.relative_to(self._base(case)).as_posix()
        found = self.locate(owner, case)
        if found and not _is_same_file(found, case):  # a nearer case has that path
            return Path(os.path.relpath(path, self._real_root)).as_posix()
        return owner

    def locate(self, owner: str, near: Path) -> Path | None:
        """The case that an owner names, if it is still there. `near` is any case of this run."""
        bases = list(self._repositories)
        if outermost := _outermost_repository(near):
            bases += [outermost, outermost.parent]
        bases += [*self._ancestors, location(near).parents[-1]]
        shared = self._shared_repository(near)
        for base in bases:
            path = base / owner
            # The checkout around a worktree or a submodule has files of the same paths, which are other cases.
            is_outer_copy = shared is not None and base in self._repositories and not path.is_relative_to(shared)
            if os.path.isfile(path) and not is_outer_copy:  # noqa: PTH113, as this one never raises
                return path
        return None

    def is_owner_of(self, owner: str, case: Path) -> bool:
        """Whether an owner names this case, by whichever path."""
        found = self.locate(owner, case)
        return found is not None and _is_same_file(found, case)

    def is_deleted(self, owner: str, cases: Sequence[Path]) -> bool:
        """Whether an owner's case is no longer where it was. `cases` are those of this run."""
        if any(self.locate(owner, near) for near in cases):
            return False
        return any(self._is_findable(owner, near) for near in cases)

    def report_folder(self, case: Path, checksum: str) -> Path:
        """Where the report of a case is, or will go: under its stem, unless another case has that."""
        stem = _folded(case.stem)
        own = []
        orphans = []
        for name, manifest in self.reports.items():
            if _folded(Path(manifest.owner).stem) != stem or not _is_named_for(name, stem):
                continue
            found = self._written.get(name) or self.locate(manifest.owner, case)
            if found is None:
                orphans.append(name)
            elif _is_same_file(found, case):
                own.append(name)
        if own:
            return self.root / min(own, key=len)
        for name in orphans:
            if self._stored_checksum(name) == checksum:  # the case has only been moved
                return self.root / name
        for name in orphans:
            if _folded(name) == stem:
                raise OwnerGone("cli.owner_gone", folder=str(self.root / name), owner=self.reports[name].owner)
        taken = {_folded(name) for name in self.reports}
        folder = self.root / next(name for name in _folder_names(self.owner(case)) if _folded(name) not in taken)
        if folder.is_symlink():
            raise Refusal("output.link", path=str(folder))
        return folder

    def add_report(self, folder: Path, case: Path) -> None:
        """Records a report that has just been written."""
        if manifest := read_manifest(folder):
            self.reports[folder.name] = manifest
            self._written[folder.name] = case

    def _base(self, case: Path) -> Path:
        """The folder from which the case's owner is written."""
        if shared := self._shared_repository(case):
            return shared
        if outermost := _outermost_repository(case):
            return outermost.parent  # so that the owner starts with the repository's name
        parents = location(case).parents
        return next((folder for folder in self._ancestors if folder in parents), parents[-1])

    def _shared_repository(self, case: Path) -> Path | None:
        """The innermost repository, worktree or submodule that holds both the case and the reports."""
        parents = location(case).parents
        return next((folder for folder in self._repositories if folder in parents), None)

    def _is_findable(self, owner: str, near: Path) -> bool:
        """Reports kept outside a repository may also come from other repositories, whose place is not known."""
        outermost = _outermost_repository(near)
        if outermost is None or self._shared_repository(near):
            return True
        return owner.startswith(f"{outermost.name}/")

    def _stored_checksum(self, name: str) -> object:
        with suppress(OSError, ValueError, KeyError, TypeError, RecursionError):
            return json.loads((self.root / name / RESULTS).read_bytes())["checksum"]
        return None


def _outermost_repository(case: Path) -> Path | None:
    repositories = repositories_around(real_path(case.parent))
    return repositories[-1] if repositories else None


def _folded(name: str) -> str:
    """Equal for names that some file system takes for the same."""
    return unicodedata.normalize("NFC", name).casefold().rstrip(". ")


def _is_same_file(one: Path, other: Path) -> bool:
    try:
        return _folded(one.name) == _folded(other.name) and one.parent.samefile(other.parent) and one.samefile(other)
    except OSError:
        return False


def _folder_names(owner: str) -> Iterator[str]:
    """For `pump/shaft.toml`: `shaft`, `shaft@pump`, `shaft@pump-2` and so on."""
    path = Path(owner)
    yield path.stem
    prefix = f"{path.stem}@"
    if parent := path.parent.name.strip("."):
        yield prefix + parent
        prefix += f"{parent}-"
    for number in count(2):
        yield f"{prefix}{number}"


def _is_named_for(name: str, stem: str) -> bool:
    """A copy that someone keeps as `shaft-rev-A` has the same owner as `shaft`, and must not be replaced."""
    return _folded(name) == stem or _folded(name).startswith(f"{stem}@")
