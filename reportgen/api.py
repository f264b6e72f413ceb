"""The Python interface. Import its names from `reportgen`."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from types import MappingProxyType
from typing import Any, Literal
from warnings import warn

from reportgen.analysis import export
from reportgen.analysis import study as analysis
from reportgen.case import choices
from reportgen.case.model import Model
from reportgen.disciplines import registry
from reportgen.errors import CaseError
from reportgen.messages import translate

_Path = str | PathLike[str]


class Case:
    """A case as `load` read it, with the files that it names. Later changes on disk do not reach it."""

    __slots__ = ("_model",)

    def __init__(self, model: Model) -> None:
        self._model = model

    @property
    def path(self) -> Path:
        return self._model.source.path

    @property
    def title(self) -> str:
        """The title in the case's first language."""
        return self._model.report.title.get(self._model.languages[0])

    def __repr__(self) -> str:
        return f"<Case {str(self.path)!r}>"


@dataclass(frozen=True)
class Step:
    """One step, as in `results.json`. An infinite value is `math.inf`."""

    kind: Literal["input", "formula", "table", "numeric"]
    value: float
    unit: str
    formula: str | None
    inputs: Mapping[str, str]
    source: str | None
    given: bool


@dataclass(frozen=True)
class Caution:
    """A warning, as in `results.json`."""

    code: str
    step: str | None
    message: str


@dataclass(frozen=True)
class Results:
    """What `evaluate` found, for a case or for one of its alternatives."""

    verdict: Literal["pass", "fail"]
    governing: str | None
    warnings: tuple[Caution, ...]
    steps: Mapping[str, Step] = field(repr=False)
    alternatives: Mapping[str, Results] = field(repr=False)
    _data: Mapping[str, Any] = field(repr=False)
    _study: analysis.Study | None = field(repr=False, compare=False)

    def to_json(self) -> str:
        """The text of `results.json` or, for an alternative, of its entry there."""
        if self._study:
            return export.results_text(self._study)
        return json.dumps(self._data, ensure_ascii=False, indent=2) + "\n"


def load(path: _Path, *, allow_read: Iterable[_Path] = ()) -> Case:
    """Reads a case. It may name files in its repository and in the folders of `allow_read`. Raises `CaseError`."""
    folders = [allow_read] if isinstance(allow_read, str | PathLike) else allow_read
    return Case(registry.load(Path(path), allow=[Path(folder) for folder in folders]))


def evaluate(case: Case | _Path) -> Results:
    """Calculates a case, and writes nothing. Raises `CaseError`; a design that fails is no error."""
    study = _study(case)
    return _results(export.results(study), study)


def build(
    case: Case | Results | _Path,
    output: _Path = "output",
    *,
    formats: Iterable[str] = ("pdf", "html", "md"),
    language: str | None = None,
    units: str | None = None,
    templates: _Path | None = None,
    pdf_engine: str | None = None,
    detail: str | None = None,
) -> tuple[Path, ...]:
    """Writes the report in a folder of its own under `output`, and returns its files. Raises `CaseError`."""
    from reportgen.output import index
    from reportgen.output.builder import BuildOptions, ReportBuilder, read_formats
    from reportgen.output.directory import OutputDirectory
    from reportgen.output.publishing import publish

    options = BuildOptions(
        read_formats(formats),
        _chosen_word(language, choices.LANGUAGE),
        _chosen_word(units, choices.UNITS),
        None if templates is None else Path(templates),
        detail=_chosen_word(detail, choices.DETAIL),
        pdf_engine=_chosen_word(pdf_engine, choices.PDF_ENGINE),
    )
    rendering = ReportBuilder(_study(case), options).render()
    directory = OutputDirectory(Path(output))
    published = publish(rendering, directory)
    if problems := index.refresh(directory, built=[rendering.case]):
        raise CaseError(problems)
    for warning in filter(None, [rendering.pdf_fallback, *rendering.pdf_warnings]):
        warn(translate(warning, rendering.record.written_in), stacklevel=2)
    return published.files


def _chosen_word(typed: str | None, vocabulary: choices.Vocabulary) -> str | None:
    if typed is None:
        return None
    word = vocabulary.find(typed)
    if word is None:
        raise ValueError(f"{typed!r} is not one of {', '.join(vocabulary.words)}")
    return word


def _study(case: Case | Results | _Path) -> analysis.Study:
    if isinstance(case, Case):
        return analysis.study(case._model)
    if not isinstance(case, Results):
        return analysis.study(load(case)._model)
    if case._study is None:
        raise ValueError("an alternative has no report of its own; build the results of its case")
    return case._study


def _step(fields: dict[str, Any]) -> Step:
    converted: dict[str, Any] = fields | {"value": float(fields["value"]), "inputs": MappingProxyType(fields["inputs"])}
    return Step(**converted)


def _results(data: Mapping[str, Any], study: analysis.Study | None = None) -> Results:
    steps = {step_id: _step(fields) for step_id, fields in data["steps"].items()}
    warnings = tuple(Caution(**warning) for warning in data["warnings"])
    alternatives = MappingProxyType({name: _results(each) for name, each in data.get("alternatives", {}).items()})
    return Results(data["verdict"], data["governing"], warnings, MappingProxyType(steps), alternatives, data, study)
