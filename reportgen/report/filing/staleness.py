"""Whether a report on disk is that of its case, judged by content. It draws no plot and makes no PDF."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from math import isclose
from pathlib import Path
from typing import Literal

from reportgen.analysis.export import results
from reportgen.analysis.study import Study, checksum
from reportgen.case import choices
from reportgen.report.filing.folder import MANIFEST, read_manifest
from reportgen.report.filing.publishing import FORMATS, Press, Recipe, Record, read_formats, refusals_of, seal
from reportgen.report.filing.shelf import RESULTS, OwnerGone, Shelf, real

State = Literal["stale", "missing", "edited", "no_report", "of_another", "no_manifest", "no_templates"]

_VERSION = re.compile(r"reportgen \d+\.\d+[\w.+]*")
# Another processor or library may move the last digits of a root or of a finite-element result.
_close = partial(isclose, rel_tol=1e-7, abs_tol=1e-9)


@dataclass(frozen=True)
class Finding:
    path: Path
    state: State


def findings(study: Study, shelf: Shelf, formats: Collection[str] | None = None) -> Iterator[Finding]:
    """`formats` stands for those that the report was built in. Raises CaseError."""
    case = study.model.source.path
    with refusals_of(case, study.model.languages[0]):
        try:
            target = shelf.folder(case, checksum(study.model))
        except OwnerGone:
            yield Finding(shelf.root / case.stem, "of_another")
            return
    manifest = read_manifest(target)
    record = Record.read(manifest) if manifest else None
    recipe = _recipe(record, case) if record else None
    if not (manifest and record and recipe):
        yield Finding(target / MANIFEST, "no_manifest") if target.is_dir() else Finding(target, "no_report")
        return
    if recipe.templates and not recipe.templates.is_dir():
        yield Finding(recipe.templates, "no_templates")
        return
    press = Press(study, recipe)
    unwanted = {f"{case.stem}.{kind}" for kind in FORMATS.words}
    wanted = {f"{case.stem}.{kind}" for kind in formats or recipe.formats}
    for name in sorted(wanted | (manifest.files.keys() - unwanted)):
        content = read_bytes(target / name)
        if content is None:
            yield Finding(target / name, "missing")
            continue
        digest, _, sealed = manifest.files.get(name, "").partition(" ")
        is_intact = seal(name, content) == (record.seal if name == RESULTS else sealed)
        if name == RESULTS:
            is_current = _holds_results(content, study)
        elif name == f"{case.stem}.md" and not recipe.templates:
            is_current = _text(content) == _text(press.markdown().encode())
        else:
            is_current = is_intact and digest == press.digest
        if not is_current:
            yield Finding(target / name, "stale" if is_intact else "edited")


def read_bytes(path: Path) -> bytes | None:
    with suppress(OSError):
        if path.is_file():
            return path.read_bytes()
    return None


def _recipe(record: Record, case: Path) -> Recipe | None:
    with suppress(ValueError):
        templates = real(case.parent / record.templates) if record.templates else None
        language, units = choices.LANGUAGE.find(record.language), choices.UNITS.find(record.units)
        return Recipe(read_formats(record.formats), language, units, templates)
    return None


def _text(content: bytes) -> str:
    return _VERSION.sub("reportgen", content.decode(errors="replace").replace("\r\n", "\n"))


def _holds_results(content: bytes, study: Study) -> bool:
    with suppress(ValueError, RecursionError, OverflowError):
        stored, fresh = json.loads(content), results(study)
        return isinstance(stored, dict) and _agree(stored | {"reportgen": fresh["reportgen"]}, fresh)
    return False


def _agree(stored: object, fresh: object) -> bool:
    if isinstance(stored, dict) and isinstance(fresh, dict):
        return stored.keys() == fresh.keys() and all(_agree(stored[key], fresh[key]) for key in fresh)
    if isinstance(stored, list) and isinstance(fresh, list):
        return len(stored) == len(fresh) and all(map(_agree, stored, fresh))
    if isinstance(stored, int | float) and isinstance(fresh, float):
        return _close(stored, fresh)
    return stored == fresh
