"""The index of an output folder: a row for each case that has a report in it, or could not be built."""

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
from reportgen.analysis.plain_summary import say
from reportgen.case.attachments import normalize_line_ends
from reportgen.errors import Problem, Refusal
from reportgen.messages import LANGUAGES, translate
from reportgen.output.builder import FORMATS
from reportgen.output.directory import OutputDirectory
from reportgen.output.manifest import BuildRecord, Manifest, read_manifest
from reportgen.output.staging import replace_files
from reportgen.output.verification import Discrepancy, read_if_present
from reportgen.writers.markdown_text import escape, one_line

_OWNER = "index"
_MARKDOWN = "index.md"
_HTML = "index.html"
_CALENDAR = "ics"
_COLUMNS = ("case", "title", "result", "reason", "interval", "first_inspection")
_VERDICTS = ("pass", "warned", "fail", "unchecked")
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
.warned td:nth-child(3) {{ color: #8a5a00; font-weight: bold; }}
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


@dataclass(frozen=True)
class _Report:
    folder: str
    manifest: Manifest
    record: BuildRecord


def refresh(
    directory: OutputDirectory,
    *,
    built: Sequence[Path],
    failed: Mapping[Path, Problem] = MappingProxyType({}),
    create: bool = False,
) -> tuple[Problem, ...]:
    """Brings the index up to date, if there is one or `create` is set. Returns what kept it from being written."""
    manifest = read_manifest(directory.root)
    has_index = manifest is not None and manifest.owner == _OWNER
    if not (has_index or create):
        return ()
    cases = [*built, *failed]
    errors = {}
    for owner, cause in _stored_errors(manifest).items():
        is_superseded = any(directory.is_owner_of(owner, case) for case in cases)
        if not is_superseded and not directory.is_deleted(owner, cases):
            errors[owner] = cause
    for case, problem in failed.items():
        errors[directory.owner(case)] = _error_text(problem, case)
    reports = [report for report in _reports(directory) if not directory.is_deleted(report.manifest.owner, cases)]
    try:
        if manifest and not has_index:
            raise Refusal("cli.index_in_report", folder=str(directory.root))
        notes = {_MARKDOWN: json.dumps(errors, sort_keys=True)}
        replace_files(directory.root, _files(reports, errors), notes=notes, owner=_OWNER)
    except Refusal as refusal:
        return case_error([refusal], str(directory.root / _MARKDOWN), _languages(reports)[0]).problems
    return ()


def unlisted_reports(directory: OutputDirectory, cases: Sequence[Path]) -> dict[Path, str]:
    """The folders that the index leaves out because their case is gone, with the path that each case had."""
    owners = {directory.root / report.folder: report.manifest.owner for report in _reports(directory)}
    return {folder: owner for folder, owner in owners.items() if directory.is_deleted(owner, cases)}


def verify_index(directory: OutputDirectory, cases: Sequence[Path]) -> Iterator[Discrepancy]:
    """Nothing if the directory has no index. `cases` are those of this run."""
    manifest = read_manifest(directory.root)
    if manifest is None or manifest.owner != _OWNER:
        return
    reports = _reports(directory)
    errors = _stored_errors(manifest)
    owners = {*errors, *(report.manifest.owner for report in reports)}
    deleted = sorted(owner for owner in owners if directory.is_deleted(owner, cases))
    reports = [report for report in reports if report.manifest.owner not in deleted]
    errors = {owner: cause for owner, cause in errors.items() if owner not in deleted}

    for name, expected in _files(reports, errors).items():
        path = directory.root / name
        content = read_if_present(path)
        if content is None:
            yield Discrepancy(path, "missing")
        elif normalize_line_ends(name, content) != expected:
            listed = [owner for owner in deleted if _has_row(name, content, owner)]
            for owner in listed:
                yield Discrepancy(path, "lists_deleted", owner)
            if not listed:
                yield Discrepancy(path, "stale")


def _has_row(name: str, content: bytes, owner: str) -> bool:
    first_cell = f"\n| {escape(owner)} |" if name == _MARKDOWN else f'">{_html_cell(owner)}'
    return first_cell.encode(errors="replace") in content


def _error_text(problem: Problem, case: Path) -> str:
    """The error without the path as typed, which depends on the working folder."""
    cause = problem.cause.replace(str(case), case.name)
    return str(Problem(Path(problem.file).name, problem.line, problem.key, cause))


def _stored_errors(manifest: Manifest | None) -> dict[str, str]:
    """The first error of each case that could not be built, by owner. They are the manifest's note on `index.md`."""
    with suppress(ValueError, KeyError, AttributeError, RecursionError):
        if manifest:
            return {owner: str(cause) for owner, cause in json.loads(manifest.files[_MARKDOWN]).items()}
    return {}


def _reports(directory: OutputDirectory) -> list[_Report]:
    reports = []
    for folder, manifest in directory.reports.items():
        record = BuildRecord.read(manifest)
        if record and record.written_in in LANGUAGES and record.verdict in _VERDICTS:
            reports.append(_Report(folder, manifest, record))
    return reports


def _languages(reports: Sequence[_Report]) -> list[str]:
    """The languages of the reports, Spanish first."""
    return sorted({report.record.written_in for report in reports}, reverse=True) or ["en"]


def _rows(reports: Sequence[_Report], errors: Mapping[str, str], language: str, has_later: bool) -> list[_Row]:
    """`has_later` adds the column of later inspections."""
    error = translate(say("error"), language)
    blanks = ["", "", ""] if has_later else ["", ""]
    rows = {(owner, ""): _Row("error", [owner, "", error, cause, *blanks], {}) for owner, cause in errors.items()}
    for report in reports:
        owner = report.manifest.owner
        if owner in errors:  # its report is that of an earlier state of the case
            continue
        record = report.record
        verdict = translate(say(record.verdict), record.written_in)
        cells = [owner, record.title, verdict, record.reason, record.interval, record.first_inspection]
        if has_later:
            cells.append(record.later_inspections)
        rows[owner, report.folder] = _Row(record.verdict, cells, _links(report))
    return [rows[key] for key in sorted(rows)]


def _links(report: _Report) -> dict[str, str]:
    links = {}
    for kind in (*FORMATS.words, _CALENDAR):
        file = f"{Path(report.manifest.owner).stem}.{kind}"
        if file in report.manifest.files:
            links[kind.upper()] = quote(f"{report.folder}/{file}", errors="surrogateescape")
    return links


def _heading(key: str, languages: Sequence[str]) -> str:
    versions = dict.fromkeys(translate(say(key), language) for language in languages)
    return " / ".join(versions)


def _files(reports: Sequence[_Report], errors: Mapping[str, str]) -> dict[str, bytes]:
    languages = _languages(reports)
    has_later = any(report.record.later_inspections for report in reports)
    rows = _rows(reports, errors, languages[0], has_later)
    title = _heading("index", languages)
    columns = [*_COLUMNS, "later_inspections"] if has_later else _COLUMNS
    head = [_heading(f"head_{column}", languages) for column in (*columns, "report")]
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


def _html_cell(text: str) -> str:
    return f"<td>{escape_html(one_line(text))}</td>"


def _html_row(row: _Row) -> str:
    links = " ".join(f'<a href="{address}">{kind}</a>' for kind, address in row.links.items())
    cells = "".join(map(_html_cell, row.cells))
    return f'<tr class="{row.verdict}">{cells}<td>{links}</td></tr>'
