"""A case file to its model, with every fault of its structure found in one go."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from reportgen.calc.number_parsing import Notation, has_decimal_comma
from reportgen.case import choices, limits, syntax
from reportgen.case.attachments import Folder, check_size, read_file, real_path
from reportgen.case.context import Context, Entry, Nesting, TooManyFaults, as_list, excerpt, row_name
from reportgen.case.core_keys import FORMAT, TABLES
from reportgen.case.encoding import decode
from reportgen.case.format import CaseFormat, Extended
from reportgen.case.model import Model, Source
from reportgen.case.suggestions import nearest_key
from reportgen.errors import Place, Refusal
from reportgen.messages import Text
from reportgen.version import __version__

_DEFAULT_LANGUAGE = "es"


@dataclass(frozen=True)
class Reading:
    """With any refusal, `model` holds only the valid parts: it serves to find more faults, never for a report."""

    model: Model | None
    refusals: tuple[Refusal, ...]
    language: str  # the case's first
    dropped: frozenset[str] = frozenset()  # the names left out of the model, and the tables that have a fault
    files: tuple[Path, ...] = ()  # those that the case names and may read, whether or not they exist


def read(
    path: Path,
    case_format: CaseFormat,
    *,
    content: bytes | None = None,
    fetch: Callable[[Path], bytes] | None = None,
    allow: Sequence[Path] = (),
) -> Reading:
    """Never raises for bad input. `content` stands for the case on disk, and `fetch` for the files that it names."""
    return read_in(Folder(path, fetch, allow), path, str(path), content, Nesting(case_format, (real_path(path),)))


def read_in(folder: Folder, path: Path, file: str, content: bytes | None, nesting: Nesting) -> Reading:
    """A case, or a sheet that one uses. `file` is its name in messages."""
    case_format: CaseFormat = nesting.case_format
    try:
        if content is None:
            content = read_file(path, file, limits.CASE_BYTES)
        check_size(len(content), file, limits.CASE_BYTES)
        text = decode(content, file)
    except Refusal as refusal:
        return Reading(None, (refusal.at(Place(file)),), _DEFAULT_LANGUAGE)

    # An accent typed apart from its letter must not make another name.
    document, refusals = syntax.load(unicodedata.normalize("NFC", text), file, case_format.row_tables)
    if document is None:
        return Reading(None, _in_order(refusals), _scan_language(text))
    language = choices.first_language(_setting(document.data, "language", choices.LANGUAGE) or _scan_language(text))

    context = _context(document, file, folder, refusals, nesting)
    top = Entry(document.data, (), "", context)
    version = document.data.get("format")
    if type(version) is int and version > FORMAT:
        entry = top.child("format")
        newer = Refusal("case.newer_format", entry.place, typed=entry.shown, known=FORMAT, version=__version__)
        return Reading(None, (newer,), language)
    try:
        tables = case_format.table.read(top)
    except TooManyFaults:
        model = None
    else:
        source = Source(path, file, text, content, tuple(folder.attachments.values()))
        model = _model(tables, case_format, context, source)
    return Reading(model, _in_order(refusals), language, frozenset(context.dropped), tuple(folder.named))


def _in_order(refusals: list[Refusal]) -> tuple[Refusal, ...]:
    return tuple(sorted(refusals, key=lambda refusal: refusal.place.line if refusal.place else 0))


def _scan_language(text: str) -> str:
    for match in re.finditer(r"(?im)^[ \t]*+(?:report\.)?(?:language|idioma)[ \t]*+[=:]\W{0,9}(\w{1,20})", text):
        if language := choices.LANGUAGE.find(match[1]):
            return language
    return _DEFAULT_LANGUAGE


def _setting(data: dict[str, Any], key: str, vocabulary: choices.Vocabulary) -> Any:
    """A word of `[report]` that is needed before the reading starts."""
    report = data.get("report")
    word = report.get(key) if isinstance(report, dict) else None
    return vocabulary.find(word) if isinstance(word, str) else None


def _context(
    document: syntax.TomlDocument, file: str, folder: Folder, refusals: list[Refusal], nesting: Nesting
) -> Context:
    case_format: CaseFormat = nesting.case_format
    data = document.data
    known = case_format.table.keys
    # A mistyped header must not make a fault of every use of what stands under it.
    unknown = [key for key, raw in data.items() if key not in known and isinstance(raw, dict | list)]
    tables = {nearest_key(key, known): data[key] for key in unknown[: limits.REFUSALS]} | data
    written = tables.get("parameters", {})
    parameters = frozenset(written) if isinstance(written, dict) else None
    names = {row_name(row) for key in case_format.named_rows for row in as_list(tables.get(key))} - {""}
    notation = Notation(
        names=frozenset(names.union(parameters or ())),
        decimal=_setting(data, "decimal", choices.DECIMAL),
        commas=any(map(has_decimal_comma, case_format.table.formulas(data))),
    )
    has_shaft = "shaft" in tables
    headers = case_format.headers_by_key
    return Context(file, data, document.positions, folder, notation, parameters, has_shaft, headers, refusals, nesting)


def _model(tables: dict[str, Any], case_format: CaseFormat, context: Context, source: Source) -> Model | None:
    if context.parameters is None:
        return None
    dropped = context.dropped
    parameters = tables.get("parameters", {})
    names = {name: (parameter.value or parameter).place for name, parameter in parameters.items()}
    names |= {row.name: row.place for key in case_format.named_rows for row in tables.get(key, ())}
    dropped |= context.notation.names - names.keys()

    for name in case_format.settings:
        tables[name] = tables.get(name) or case_format.table.keys[name].read(Entry({}, (name,), name, context))
    for name, table in list(tables.items()):
        if isinstance(table, Extended):
            tables[name] = table.own
            tables |= {f"{name}.{key}": value for key, value in table.added.items()}
    for keys in case_format.keys:
        if keys.after_reading:
            keys.after_reading(tables, dropped)

    # A solve, an alternative or a sweep of a faulty parameter is left out too.
    faulty = context.parameters - parameters.keys()
    solve = tables.get("solve")
    if solve and solve.parameter in faulty:
        solve = None
        dropped.add("solve")
    alternatives = tables.get("alternative", ())
    dropped |= {other.name for other in alternatives if not faulty.isdisjoint(other.parameters)}

    report = tables["report"]
    if not any(words for _, words in report.title.versions):
        report = replace(report, title=Text.of(excerpt(source.path.stem, 255)))
    order = list(case_format.table.keys)
    own = sorted((key for key in tables if key not in TABLES), key=lambda key: order.index(key.partition(".")[0]))
    return Model(
        source,
        case_format.disciplines,
        report,
        parameters,
        tables={key: tables[key] for key in own},
        names=names,
        solve=solve,
        alternatives=tuple(other for other in alternatives if faulty.isdisjoint(other.parameters)),
        sweeps=tuple(sweep for sweep in tables.get("sweep", ()) if faulty.isdisjoint(axis.name for axis in sweep.vary)),
        revisions=tables.get("revision", ()),
        drawings=tables.get("drawing", ()),
        live_values=tuple(context.live_values),
        notation=context.notation,
    )
