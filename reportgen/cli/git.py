"""A case, and the files that it names, as a git revision holds them."""

from __future__ import annotations

import os
import re
import subprocess
from hashlib import sha256
from pathlib import Path

from reportgen.case import limits
from reportgen.case.attachments import read_file
from reportgen.errors import Refusal

_LFS_POINTER = re.compile(rb"version https://git-lfs\S+\r?\noid sha256:(\w{64})\s")


class Revision:
    """Raises Refusal where there is no git, no repository or no such commit."""

    def __init__(self, case: Path, name: str) -> None:
        self._name, self._case = name, Path(os.path.realpath(case))
        top = _git(self._case.parent, "rev-parse", "--show-toplevel")
        if top.returncode:
            raise Refusal("review.no_repository", cause=top.stderr.decode(errors="replace").strip().partition("\n")[0])
        self._root = Path(os.path.realpath(os.fsdecode(top.stdout.rstrip(b"\r\n"))))
        # No revision starts with a dash, and git must never take one for an option.
        found = None if name.startswith("-") else _git(self._root, "rev-parse", "--verify", f"{name}^{{commit}}")
        if found is None or found.returncode:
            raise Refusal("review.no_revision", revision=name)
        self._commit = found.stdout.decode().strip()

    def case(self) -> bytes:
        try:
            return self.fetch(self._case)
        except FileNotFoundError:
            raise Refusal("review.not_in_revision", revision=self._name) from None

    def fetch(self, path: Path) -> bytes:
        """A file outside the repository has no other version than the one on disk."""
        if not path.is_relative_to(self._root):
            return read_file(path, str(path), limits.HISTORY_BYTES)
        blob = _git(self._root, "cat-file", "blob", f"{self._commit}:{path.relative_to(self._root).as_posix()}")
        if blob.returncode:
            raise FileNotFoundError(path)
        if pointer := _LFS_POINTER.match(blob.stdout):
            content = read_file(path, path.name, limits.HISTORY_BYTES)
            if sha256(content).hexdigest() != pointer[1].decode():
                raise Refusal("review.in_lfs", name=path.name, revision=self._name)
            return content
        return blob.stdout


def _git(folder: Path, *words: str) -> subprocess.CompletedProcess[bytes]:
    # A hook is run with these set, and they would make `folder` the top of the repository.
    environment = {name: value for name, value in os.environ.items() if name not in ("GIT_DIR", "GIT_WORK_TREE")}
    try:
        return subprocess.run(
            ["git", "-C", str(folder), *words], capture_output=True, stdin=subprocess.DEVNULL, env=environment
        )
    except OSError:
        raise Refusal("review.no_git") from None
