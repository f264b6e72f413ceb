"""The files that a case names, and the folders that it may name them in."""

from __future__ import annotations

import copy
import os
import posixpath
import stat
import unicodedata
from collections.abc import Callable, Sequence
from pathlib import Path

from reportgen.case import limits
from reportgen.case.model import Attachment
from reportgen.errors import Place, Refusal

_BINARY_SUFFIXES = (".jpeg", ".jpg", ".pdf", ".png", ".xlsx")
_BINARY_SIGNATURES = (b"%PDF-", b"PK\x03\x04", b"\x89PNG", b"\xff\xd8\xff")


def normalize_line_ends(name: str, content: bytes) -> bytes:
    """Text with LF for CRLF, so that it is the same in any git checkout. A binary file comes back unchanged.

    A zero byte makes a file binary, as it does for git. That includes text in UTF-16.
    """
    if name.lower().endswith(_BINARY_SUFFIXES) or content.startswith(_BINARY_SIGNATURES) or b"\0" in content:
        return content
    return content.replace(b"\r\n", b"\n")


def read_file(path: Path, name: str, limit: int, fetch: Callable[[Path], bytes] | None = None) -> bytes:
    try:
        content = fetch(path) if fetch else _read_regular(path, name, limit)
    except (FileNotFoundError, NotADirectoryError):
        raise Refusal("case.file_missing", name=name) from None
    except PermissionError:
        raise Refusal("case.file_denied", name=name) from None
    except (OSError, ValueError) as error:
        raise Refusal("case.file_unreadable", name=name, reason=getattr(error, "strerror", None) or error) from None
    check_size(len(content), name, limit)
    return content


def check_size(size: int, name: str, limit: int) -> None:
    if size > limit:
        raise Refusal("case.file_large", name=name, limit=limit // limits.MEGABYTE)


def _read_regular(path: Path, name: str, limit: int) -> bytes:
    status = path.stat()
    if not stat.S_ISREG(status.st_mode):  # a pipe or a device may never end
        raise Refusal("case.file_irregular", name=name)
    check_size(status.st_size, name, limit)
    return path.read_bytes()


def real_path(path: Path) -> Path:
    return Path(os.path.realpath(path))  # Path.resolve raises on a loop of links


def location(file: Path) -> Path:
    """The absolute path. A case that is a link counts where the link is, as do the files that it names."""
    return real_path(file.parent) / file.name


def repositories_around(folder: Path) -> list[Path]:
    """The roots of the git checkouts that hold an absolute path, innermost first. Worktrees and submodules count."""
    return [parent for parent in (folder, *folder.parents) if os.path.lexists(parent / ".git")]


class Folder:
    """Reads each named file once, however often the case names it. Text gets LF line ends."""

    def __init__(self, case: Path, fetch: Callable[[Path], bytes] | None, allow: Sequence[Path]) -> None:
        self.named: dict[Path, None] = {}  # an ordered set, with the files that could not be read
        self.attachments: dict[str, Attachment] = {}
        self._base = real_path(case.parent)
        repositories = repositories_around(self._base)
        self._root = repositories[0] if repositories else self._base
        self._allowed = [real_path(folder) for folder in allow]
        self._fetch = fetch
        self._contents: dict[Path, bytes] = {}
        self._outermost = self  # the case's own, which counts the bytes that its sheets read too
        self._bytes_read = 0
        self._prefix = ""  # the path from the outermost case's folder to this one

    def of_sheet(self, sheet: Attachment) -> Folder:
        """The folder for the files that a sheet names. They count as the case's own, and are confined as those are."""
        folder = copy.copy(self)
        folder._base = self.holding(sheet)
        folder._prefix = posixpath.join(self._prefix, posixpath.dirname(sheet.name))
        return folder

    def holding(self, attachment: Attachment) -> Path:
        """The folder that the file is in. For a link, that is the folder of the link and not of its target."""
        return real_path((self._base / attachment.name).parent)

    def attach(self, typed: str, limit: int, place: Place) -> Attachment:
        name = typed.replace("\\", "/")
        if name.startswith("//") or "://" in name:
            raise Refusal("case.file_remote", name=name)
        # macOS stores an accent apart from its letter; other systems keep the name as it came.
        spellings = dict.fromkeys((name, unicodedata.normalize("NFC", name), unicodedata.normalize("NFD", name)))
        for spelling in spellings:
            path = self._allowed_path(spelling)
            try:
                content = self._read(path, name, limit)
            except Refusal as refusal:
                if refusal.message.key == "case.file_missing":
                    continue
                self.named[path] = None
                raise
            self.named[path] = None
            attachment = Attachment(name, path, content, place)
            self.attachments.setdefault(posixpath.join(self._prefix, name), attachment)
            return attachment
        self.named[self._allowed_path(name)] = None
        raise Refusal("case.attachment_missing", name=name)

    def _allowed_path(self, name: str) -> Path:
        try:
            path = real_path(self._base / name)
        except (OSError, ValueError):  # a name that this system cannot spell
            raise Refusal("case.attachment_missing", name=name) from None
        if any(path.is_relative_to(folder) for folder in self._allowed):
            return path
        if not path.is_relative_to(self._root):
            raise Refusal("case.file_outside", name=name, root=str(self._root), folder=str(path.parent))
        if any(part.casefold() == ".git" for part in path.relative_to(self._root).parts):
            raise Refusal("case.file_in_git", name=name)
        return path

    def _read(self, path: Path, name: str, limit: int) -> bytes:
        if path not in self._contents:
            if self._outermost._bytes_read <= limits.ATTACHED_BYTES:
                content = read_file(path, name, limit, self._fetch)
                self._contents[path] = normalize_line_ends(path.name, content)
                self._outermost._bytes_read += len(self._contents[path])
            if self._outermost._bytes_read > limits.ATTACHED_BYTES:
                raise Refusal("case.files_large", limit=limits.ATTACHED_BYTES // limits.MEGABYTE)
        check_size(len(self._contents[path]), name, limit)
        return self._contents[path]
