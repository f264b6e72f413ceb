"""The manifest of a folder: which files reportgen wrote there, and what each was made from."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass
from hashlib import sha256
from pathlib import Path

from reportgen.case.attachments import normalize_line_ends

MANIFEST = ".reportgen.json"
RESULTS = "results.json"
_OPTIONAL = ("later_inspections", "detail", "pdf_engine")


@dataclass(frozen=True)
class Manifest:
    owner: str  # the path of the case, or "index"
    files: dict[str, str]  # the name of each file that we wrote, and a note on it

    def to_bytes(self) -> bytes:
        files = dict(sorted(self.files.items()))
        text = json.dumps({"owner": self.owner, "files": files}, indent=2)
        return f"{text}\n".encode()


def read_manifest(folder: Path) -> Manifest | None:
    """None if the folder has no valid manifest. Entries that could point outside the folder are left out."""
    path = folder / MANIFEST
    try:
        if path.is_symlink() or not path.is_file():
            return None
        stored = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError):
        return None
    match stored:
        case {"owner": str(owner), "files": dict(files)}:
            valid = {name: note for name, note in files.items() if is_safe_name(name) and isinstance(note, str)}
            return Manifest(owner, valid)
    return None


def is_safe_name(name: str) -> bool:
    """Whether it is a plain relative path on any system. Hidden names, such as `.git`, are never written."""
    if any(character in name for character in "\\:\0"):
        return False
    return all(part and not part.startswith(".") for part in name.split("/"))


def content_hash(name: str, content: bytes) -> str:
    """Shows whether a file has been edited since it was written. The line ends of text do not count."""
    return sha256(normalize_line_ends(name, content)).hexdigest()


@dataclass(frozen=True)
class FileRecord:
    """The manifest's note on a document, a figure or a table."""

    report_digest: str  # of the report that the file was made for
    content_hash: str

    @classmethod
    def from_note(cls, note: str) -> FileRecord:
        report_digest, _, file_hash = note.partition(" ")
        return cls(report_digest, file_hash)

    def to_note(self) -> str:
        return f"{self.report_digest} {self.content_hash}"


@dataclass(frozen=True)
class BuildRecord:
    """The manifest's note on `results.json`: how `verify` is to make the report again, and its row in the index."""

    formats: str
    language: str
    units: str
    templates: str  # a path from the case's folder
    title: str
    verdict: str
    reason: str
    interval: str
    first_inspection: str
    written_in: str  # the language of the title, the reason and the interval
    results_hash: str  # stored under the key "seal"
    later_inspections: str = ""
    detail: str = ""
    pdf_engine: str = ""  # the one that made the PDF; empty if there is none, or if an earlier release made it

    @classmethod
    def read(cls, manifest: Manifest) -> BuildRecord | None:
        try:
            fields = dict(json.loads(manifest.files[RESULTS]))
            fields["results_hash"] = fields.pop("seal")
            record = cls(**fields)
        except (KeyError, ValueError, TypeError, RecursionError):
            return None
        return record if all(isinstance(value, str) for value in fields.values()) else None

    def to_note(self) -> str:
        # A field that a later release added is left out while it is empty, so that an earlier one can read the note.
        fields = {name: value for name, value in asdict(self).items() if value or name not in _OPTIONAL}
        fields["seal"] = fields.pop("results_hash")
        return json.dumps(fields)
