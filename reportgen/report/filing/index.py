"""The index of an output folder: a row for each report in it, and for each case that could not be built."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from html import escape as escape_html
from pathlib import Path
from types import MappingProxyType
from urllib.parse import quote

from reportgen.analysis.faults import case_error
from reportgen.errors import Problem, Refusal
from reportgen.messages import LANGUAGES, translate
from reportgen.report.filing import folder
from reportgen.report.filing.publishing import FORMATS, Record
from reportgen.report.filing.shelf import Shelf
from reportgen.report.filing.staleness import Finding, read_bytes
from reportgen.report.gist import say
from reportgen.report.prose import escape, one_line

_OWNER = "index"
_MARKDOWN, _HTML = "index.md", "index.html"
_COLUMNS = ("case", "title", "result", "reason", "interval", "first_inspection", "report")
_VERDICTS = ("pass", "fail", "unchecked")
_PAGE = """<!DOCTYPE html>
<html lang="{language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
body {{ font: 15px/1.4 system-ui, sans-serif; margin: 2em 1em; color: #1c1c1c; }}
main {{ overflow-x: auto; }}
table {{ border-collapse: collapse; }}
th, td {{ padding: 0.4em 0.8em; border-bottom: 1px solid #ccc; text-align: left; vertical-align: top; }}
td:nth-child(3), td:nth-child(n + 6) {{ white-space: nowrap; }}
.pass td:nth-child(3) {{ color: #17692f; }}
.fail td:nth-child(3), .error td:nth-child(3) {{ color: #b3261e; font-weight: bold; }}
</style>
</head>
<body>
<h1>{title}</h1>
<main>
<table>
<tr>{head}</tr>
{rows}
</table>
</main>
</body>
</html>
"""


@dataclass(frozen=True)
class _Row:
    verdict: str
    cells: Sequence[str]
    links: Mapping[str, str]


def refresh(
    shelf: Shelf,
    *,
    built: Sequence[Path],
    failed: Mapping[Path, Problem] = MappingProxyType({}),
    create: bool = False,
) -> tuple[Problem, ...]:
    """Brings the index up to date, if there is one or `create` is set. Returns what kept it from being written."""
    manifest = folder.read_manifest(shelf.root)
    is_ours = manifest is not None and manifest.owner == _OWNER
    if not (is_ours or create):
        return ()
    near, mended = [*built, *failed][0], set(map(shelf.owner, built))
    errors = {
        owner: cause for owner, cause in _errors(manifest).items() if owner not in mended and shelf.locate(owner, near)
    }
    errors |= {shelf.owner(case): _placed(problem, case) for case, problem in failed.items()}
    try:
        if manifest and not is_ours:
            raise Refusal("cli.index_in_report", folder=str(shelf.root))
        notes = {_MARKDOWN: json.dumps(errors, sort_keys=True)}
        folder.replace(shelf.root, _files(shelf, errors), notes=notes, owner=_OWNER)
    except Refusal as refusal:
        return case_error([refusal], str(shelf.root / _MARKDOWN), _languages(shelf)[0]).problems
    return ()


def findings(shelf: Shelf) -> Iterator[Finding]:
    manifest = folder.read_manifest(shelf.root)
    if manifest and manifest.owner == _OWNER:
        for name, expected in _files(shelf, _errors(manifest)).items():
            content = read_bytes(shelf.root / name)
            if content is None or content.replace(b"\r\n", b"\n") != expected:
                yield Finding(shelf.root / name, "missing" if content is None else "stale")


def _placed(problem: Problem, case: Path) -> str:
    """Without the path as typed, which depends on the working folder."""
    file = case.name if problem.file == str(case) else Path(problem.file).name
    return str(Problem(file, problem.line, problem.key, problem.cause.replace(str(case), case.name)))


def _errors(manifest: folder.Manifest | None) -> dict[str, str]:
    with suppress(ValueError, KeyError, AttributeError, RecursionError):
        if manifest:
            return {owner: str(cause) for owner, cause in json.loads(manifest.files[_MARKDOWN]).items()}
    return {}


def _records(shelf: Shelf) -> Iterator[tuple[str, folder.Manifest, Record]]:
    for name, manifest in shelf.reports.items():
        record = Record.read(manifest)
        if record and record.written_in in LANGUAGES and record.verdict in _VERDICTS:
            yield name, manifest, record


def _languages(shelf: Shelf) -> list[str]:
    return sorted({record.written_in for _, _, record in _records(shelf)}, reverse=True) or ["en"]


def _rows(shelf: Shelf, errors: Mapping[str, str], language: str) -> list[_Row]:
    failure = translate(say("error"), language)
    rows = {(owner, ""): _Row("error", [owner, "", failure, cause, "", ""], {}) for owner, cause in errors.items()}
    for name, manifest, record in _records(shelf):
        if manifest.owner not in errors:  # its report is that of an earlier state of the case
            files = {kind: f"{Path(manifest.owner).stem}.{kind}" for kind in FORMATS.words}
            links = {
                kind.upper(): quote(f"{name}/{file}", errors="surrogateescape")
                for kind, file in files.items()
                if file in manifest.files
            }
            verdict = translate(say(record.verdict), record.written_in)
            cells = [manifest.owner, record.title, verdict, record.reason, record.interval, record.first_inspection]
            rows[manifest.owner, name] = _Row(record.verdict, cells, links)
    return [rows[key] for key in sorted(rows)]


def _files(shelf: Shelf, errors: Mapping[str, str]) -> dict[str, bytes]:
    languages = _languages(shelf)
    rows = _rows(shelf, errors, languages[0])
    title, *head = (
        " / ".join(dict.fromkeys(translate(say(name), language) for language in languages))
        for name in ("index", *(f"head_{column}" for column in _COLUMNS))
    )
    lines = [head, ["---"] * len(head)]
    for row in rows:
        links = " ".join(f"[{kind}]({address})" for kind, address in row.links.items())
        lines.append([*map(escape, row.cells), links])
    markdown = f"# {title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)
    page = _PAGE.format(
        language=languages[0],
        title=title,
        head="".join(f"<th>{cell}</th>" for cell in head),
        rows="\n".join(map(_html_row, rows)),
    )
    return {_MARKDOWN: markdown.encode(errors="replace"), _HTML: page.encode(errors="replace")}


def _html_row(row: _Row) -> str:
    links = " ".join(f'<a href="{address}">{kind}</a>' for kind, address in row.links.items())
    cells = [*(escape_html(one_line(cell)) for cell in row.cells), links]
    return f'<tr class="{row.verdict}">' + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>"
