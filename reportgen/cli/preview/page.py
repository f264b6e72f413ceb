"""The page of the preview: the report's HTML, any errors over it, and the script that renews it."""

from __future__ import annotations

import re
from base64 import b64encode
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256
from html import escape
from pathlib import Path

from reportgen.case import limits
from reportgen.case.attachments import read_file, real_path
from reportgen.case.encoding import decode
from reportgen.errors import Problem, Refusal
from reportgen.messages import Message, translate

_FOLDER = Path(__file__).parent
_POLICY_OF_REPORT = re.compile(r'<meta http-equiv="Content-Security-Policy" content="([^"]*)">')
_POLICY = (
    "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; connect-src 'self'; "
    "frame-ancestors 'self'; script-src "
)
_NO_REPORT = '<!DOCTYPE html><html><head><meta charset="utf-8"><title>reportgen</title></head><body></body></html>'
_LONGEST_LINE = 240


@dataclass(frozen=True)
class Page:
    content: bytes
    version: str  # a hash, so that an open tab also follows a preview that is started again
    policy: str  # its Content-Security-Policy


def assemble(report: str, language: str, errors: str = "") -> Page:
    """`report` is empty until the case has been built once without errors."""
    script = (_FOLDER / "preview.js").read_text(encoding="utf-8")
    style = (_FOLDER / "preview.css").read_text(encoding="utf-8")
    allowed_scripts = [f"'sha256-{b64encode(sha256(script.encode()).digest()).decode()}'"]
    # The report's own policy forbids every connection. The header takes its place, and allows the same scripts.
    if own_policy := _POLICY_OF_REPORT.search(report):
        allowed_scripts += re.findall(r"'sha256-[A-Za-z0-9+/=]+'", own_policy[1])
        report = report.replace(own_policy[0], "", 1)
    report_hash = _hash(report)
    version = _hash(report_hash + errors)
    was, stopped = (escape(translate(Message(key), language)) for key in ("preview.was", "preview.stopped"))
    addition = (
        f'<div id="preview" data-version="{version}" data-report="{report_hash}" data-was="{was}">'
        f"<style>{style}</style>{errors}"
        f'<div id="preview-stopped" role="alert" hidden>{stopped}</div></div><script>{script}</script>'
    )
    # Wherever a house style ends its page, a browser puts what follows in the body.
    content = (report or _NO_REPORT) + addition
    return Page(content.encode(errors="replace"), version, _POLICY + " ".join(allowed_scripts))


def _hash(text: str) -> str:
    return sha256(text.encode(errors="replace")).hexdigest()


def error_panel(problems: Sequence[Problem], case: Path, files: Sequence[Path], language: str, has_report: bool) -> str:
    """Each problem, with the text of its line if that is in one of `files`."""
    headline = Message("preview.error_over_report") if has_report else Message("preview.error")
    parts = [f"<strong>{escape(translate(headline, language))}</strong>"]
    for problem in problems:
        parts.append(f"<p>{escape(str(problem))}</p>")
        if line := _source_line(problem, case, files):
            parts.append(f"<pre><span>{problem.line}</span>{escape(line[:_LONGEST_LINE])}</pre>")
    return f'<div id="preview-errors" role="alert">{"".join(parts)}</div>'


def _source_line(problem: Problem, case: Path, files: Sequence[Path]) -> str:
    watched = set(map(real_path, files))
    # A file that the case names is given by its path from the case's folder.
    for path in map(real_path, (Path(problem.file), case.parent / problem.file)):
        if path in watched:
            with suppress(Refusal, IndexError):  # not text, or too large to read again for one line
                text = decode(read_file(path, problem.file, limits.CASE_BYTES), problem.file)
                return text.split("\n")[problem.line - 1]
    return ""
