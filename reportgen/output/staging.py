"""Replaces the files of a folder all together or not at all, and touches no file that reportgen did not write."""

from __future__ import annotations

import errno
import os
import shutil
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from types import MappingProxyType
from uuid import uuid4

from reportgen.case.attachments import real_path
from reportgen.errors import Refusal
from reportgen.messages import Message
from reportgen.output.manifest import MANIFEST, Manifest, is_safe_name, read_manifest

UNCHANGED = Message("output.unchanged")
_STAGING_PREFIX = ".reportgen-staging-"


class FileLocked(Refusal):
    """A file is open in another program, or is read-only. A later attempt may succeed."""


def replace_files(
    folder: Path,
    files: Mapping[str, bytes],
    *,
    keep: Collection[str] = (),
    notes: Mapping[str, str] = MappingProxyType({}),
    owner: str = "",
    on_failure: Message = UNCHANGED,
) -> None:
    """Writes `files` and the manifest, and removes the other files of an earlier call, but for those in `keep`.

    `on_failure` ends the message of a write that fails: it says in what state that leaves the report.
    """
    try:
        earlier = read_manifest(folder)
        if earlier is None and os.path.lexists(folder / MANIFEST):
            raise Refusal("output.manifest", path=str(folder / MANIFEST))
        ours = earlier.files if earlier else {}
        changed = {name: content for name, content in files.items() if _must_write(folder, name, content, name in ours)}
        others = [name for name in ours if name not in files and _is_regular(folder, name)]
        obsolete = [name for name in others if name not in keep]

        # Where letter case does not count, removing `A.pdf` would take an unchanged `a.pdf` with it.
        folded_obsolete = {name.casefold() for name in obsolete}
        changed |= {name: content for name, content in files.items() if name.casefold() in folded_obsolete}

        kept_notes = {name: ours[name] for name in others if name in keep}
        new_notes = {name: notes.get(name, "") for name in files}
        manifest = Manifest(owner, kept_notes | new_notes)
        if manifest != earlier:
            changed[MANIFEST] = manifest.to_bytes()
        if changed or obsolete:
            _commit(folder, changed, obsolete, on_failure)
    except OSError as error:
        raise _refusal(error, Path(error.filename or folder), on_failure) from None


def _link_in_path(folder: Path, name: str) -> Path | None:
    path = folder
    expected = real_path(folder)
    for part in name.split("/"):
        path /= part
        expected /= part
        if path.is_symlink() or real_path(path) != expected:  # the second finds Windows junctions
            return path
    return None


def _is_regular(folder: Path, name: str) -> bool:
    return _link_in_path(folder, name) is None and (folder / name).is_file()


def _must_write(folder: Path, name: str, content: bytes, is_ours: bool) -> bool:
    if not is_safe_name(name):
        raise Refusal("output.name", name=name)
    if link := _link_in_path(folder, name):
        raise Refusal("output.link", path=str(link))
    path = folder / name
    if not path.exists():
        return True
    if path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content:
        return False
    if not (is_ours and path.is_file()):
        raise Refusal("output.foreign", path=str(path))
    return True


def _commit(folder: Path, changed: Mapping[str, bytes], obsolete: list[str], on_failure: Message) -> None:
    """Writes everything in a staging folder first. After that only renames remain, and each can be undone."""
    parents = {parent for name in [MANIFEST, *changed] for parent in (folder / name).parents}
    created = [parent for parent in parents if not parent.exists()]
    # Not mkdtemp: on Windows its folder is for the owner alone, and files moved out of it stay so.
    staging = folder / f"{_STAGING_PREFIX}{uuid4().hex[:12]}"
    staged = {name: staging / f"new{number}" for number, name in enumerate(changed)}
    moves: list[tuple[Path, Path]] = []
    target = folder  # an error names this, and not a staged copy
    try:
        for target in sorted(parents):
            if not target.is_dir():
                target.mkdir(exist_ok=True)
        target = folder
        staging.mkdir()
        for name, content in changed.items():
            target = folder / name
            staged[name].write_bytes(content)
        for number, name in enumerate([*obsolete, *changed]):
            target = folder / name
            if target.exists():
                _move(target, staging / f"old{number}", moves)
            if name in staged:
                _move(staged[name], target, moves)
    except BaseException as error:
        try:
            _undo(moves)
        except OSError:
            raise Refusal("output.not_restored", path=str(folder), stage=str(staging)) from None
        shutil.rmtree(staging, ignore_errors=True)
        _remove_if_empty(created)
        if isinstance(error, OSError):
            raise _refusal(error, target, on_failure) from None
        raise
    shutil.rmtree(staging, ignore_errors=True)
    _remove_if_empty(folder / parent for name in obsolete for parent in Path(name).parents[:-1])


def _move(source: Path, destination: Path, moves: list[tuple[Path, Path]]) -> None:
    moves.append((source, destination))  # noted first, as Ctrl-C may come right after the rename
    source.replace(destination)


def _undo(moves: list[tuple[Path, Path]]) -> None:
    for source, destination in reversed(moves):
        if destination.exists() and not source.exists():
            destination.replace(source)


def _remove_if_empty(folders: Iterable[Path]) -> None:
    for path in sorted(set(folders), reverse=True):
        with suppress(OSError):
            path.rmdir()


def _refusal(error: OSError, path: Path, state: Message) -> Refusal:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return Refusal("output.disk_full", path=str(path), state=state)
    if error.errno in (errno.EACCES, errno.EPERM, errno.EBUSY, errno.EROFS):
        return FileLocked("output.locked", path=str(path), state=state)
    if error.errno in (errno.EEXIST, errno.ENOTDIR):
        return Refusal("output.not_a_folder", path=str(path))
    return Refusal("output.unwritable", path=str(path), cause=error.strerror or str(error), state=state)
