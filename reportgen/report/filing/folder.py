"""Private. Replaces a report's files whole or not at all, and touches no file that it did not write."""

from __future__ import annotations

import errno
import json
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from types import MappingProxyType

from reportgen.errors import Refusal

MANIFEST = ".reportgen.json"
_STAGE = ".reportgen-staging-"


@dataclass(frozen=True)
class Manifest:
    owner: str
    files: dict[str, str]  # the name of each file that we wrote, and the caller's note on it


def read_manifest(folder: Path) -> Manifest | None:
    """None if the folder has no sound manifest. Entries that could point outside the folder are left out."""
    path = folder / MANIFEST
    try:
        if path.is_symlink() or not path.is_file():
            return None
        record = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError):
        return None
    match record:
        case {"owner": str(owner), "files": dict(files)}:
            return Manifest(
                owner, {name: note for name, note in files.items() if _is_inside(name) and type(note) is str}
            )
    return None


def replace(
    folder: Path,
    files: Mapping[str, bytes],
    *,
    keep: Callable[[str], bool] = lambda name: False,
    notes: Mapping[str, str] = MappingProxyType({}),
    owner: str = "",
) -> None:
    """Writes `files`, and removes the other files of an earlier call, unless `keep` holds for their names."""
    try:
        earlier = read_manifest(folder)
        if earlier is None and os.path.lexists(folder / MANIFEST):
            raise Refusal("output.manifest", path=str(folder / MANIFEST))
        ours = earlier.files if earlier else {}
        changed = {name: content for name, content in files.items() if _must_write(folder, name, content, name in ours)}
        others = [name for name in ours if name not in files and _is_regular(folder, name)]
        listed = {name: ours[name] for name in others if keep(name)} | {name: notes.get(name, "") for name in files}
        stale = [name for name in others if name not in listed]
        # Where case does not count in names, removing `A.pdf` would take an unchanged `a.pdf` with it.
        leaving = {name.casefold() for name in stale}
        changed |= {name: content for name, content in files.items() if name.casefold() in leaving}
        if earlier != Manifest(owner, listed):
            record = json.dumps({"owner": owner, "files": dict(sorted(listed.items()))}, indent=2)
            changed[MANIFEST] = f"{record}\n".encode()
        if changed or stale:
            _commit(folder, changed, stale)
    except OSError as error:
        raise _refusal(error, folder) from None


def _is_inside(name: str) -> bool:
    """A plain relative name on any system. Hidden ones are not ours to write: `.git` is among them."""
    parts = name.split("/")
    return all(part and not part.startswith(".") for part in parts) and not any(mark in name for mark in "\\:\0")


def _link_on_the_way(folder: Path, name: str) -> Path | None:
    path, real = folder, Path(os.path.realpath(folder))
    for part in name.split("/"):
        path, real = path / part, real / part
        if path.is_symlink() or Path(os.path.realpath(path)) != real:  # the second finds Windows junctions
            return path
    return None


def _is_regular(folder: Path, name: str) -> bool:
    return _link_on_the_way(folder, name) is None and (folder / name).is_file()


def _must_write(folder: Path, name: str, content: bytes, is_ours: bool) -> bool:
    if not _is_inside(name):
        raise Refusal("output.name", name=name)
    if link := _link_on_the_way(folder, name):
        raise Refusal("output.link", path=str(link))
    path = folder / name
    if not path.exists():
        return True
    if path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content:
        return False
    if not (is_ours and path.is_file()):
        raise Refusal("output.foreign", path=str(path))
    return True


def _commit(folder: Path, changed: Mapping[str, bytes], stale: list[str]) -> None:
    """Writes everything beside the folder's files first; after that only renames remain, and each can be undone."""
    wanted = {parent for name in [MANIFEST, *changed] for parent in (folder / name).parents}
    created = [parent for parent in wanted if not parent.exists()]
    moves: list[tuple[Path, Path]] = []
    stage = None
    target = folder
    try:
        for parent in sorted(wanted):
            if not parent.is_dir():
                target = parent
                parent.mkdir(exist_ok=True)
        target = folder
        stage = Path(tempfile.mkdtemp(prefix=_STAGE, dir=folder))
        for number, (name, content) in enumerate(changed.items()):
            target = folder / name
            (stage / f"new{number}").write_bytes(content)
        steps: list[tuple[str, Path | None]] = [(name, None) for name in stale]
        steps += [(name, stage / f"new{n}") for n, name in enumerate(changed)]
        for number, (name, new) in enumerate(steps):
            target = folder / name
            if target.exists():
                _move(target, stage / f"old{number}", moves)
            if new:
                _move(new, target, moves)
    except BaseException as error:
        try:
            for source, destination in reversed(moves):
                if destination.exists() and not source.exists():
                    destination.replace(source)
        except OSError:
            raise Refusal("output.not_restored", path=str(folder), stage=str(stage)) from None
        if stage:
            shutil.rmtree(stage, ignore_errors=True)
        _remove_if_empty(created)
        if isinstance(error, OSError):
            raise _refusal(error, target) from None
        raise
    shutil.rmtree(stage, ignore_errors=True)
    _remove_if_empty(folder / parent for name in stale for parent in Path(name).parents[:-1])


def _move(source: Path, destination: Path, moves: list[tuple[Path, Path]]) -> None:
    moves.append((source, destination))  # noted first, as Ctrl-C may come right after the rename
    source.replace(destination)


def _remove_if_empty(folders: Iterable[Path]) -> None:
    for path in sorted(set(folders), reverse=True):
        with suppress(OSError):
            path.rmdir()


def _refusal(error: OSError, path: Path) -> Refusal:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return Refusal("output.disk_full", path=str(path))
    if error.errno in (errno.EACCES, errno.EPERM, errno.EBUSY, errno.EROFS):
        return Refusal("output.locked", path=str(path))
    if error.errno in (errno.EEXIST, errno.ENOTDIR):
        return Refusal("output.not_a_folder", path=str(path))
    return Refusal("output.unwritable", path=str(path), cause=error.strerror or str(error))
