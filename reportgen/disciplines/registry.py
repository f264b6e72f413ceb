"""The one list of the disciplines, and reading a case with them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from reportgen.analysis.discipline import Discipline
from reportgen.analysis.study import accept
from reportgen.case import reader
from reportgen.case.format import CaseFormat
from reportgen.case.model import Model
from reportgen.disciplines.authoring.discipline import Authoring
from reportgen.disciplines.cracks.discipline import Cracks
from reportgen.disciplines.din743.discipline import Din743
from reportgen.disciplines.fatigue.discipline import Fatigue
from reportgen.disciplines.shaft.bearings_keys_buckling import BearingsKeysBuckling
from reportgen.disciplines.shaft.discipline import ShaftStatics

# They define their steps in this order. A report takes them from the last to the first.
DISCIPLINES: list[type[Discipline]] = [Authoring, BearingsKeysBuckling, Fatigue, Din743, Cracks, ShaftStatics]


def case_format() -> CaseFormat:
    disciplines: tuple[Any, ...] = tuple(DISCIPLINES)
    return _format_of(disciplines)


@cache
def _format_of(disciplines: tuple[Any, ...]) -> CaseFormat:
    return CaseFormat(disciplines)


def read(
    path: Path,
    *,
    content: bytes | None = None,
    fetch: Callable[[Path], bytes] | None = None,
    allow: Sequence[Path] = (),
) -> reader.Reading:
    """Never raises for bad input. `content` stands for the case on disk, and `fetch` for the files that it names."""
    return reader.read(path, case_format(), content=content, fetch=fetch, allow=allow)


def load(
    path: Path,
    *,
    content: bytes | None = None,
    fetch: Callable[[Path], bytes] | None = None,
    allow: Sequence[Path] = (),
) -> Model:
    """As `read`, but raises CaseError."""
    return accept(read(path, content=content, fetch=fetch, allow=allow), str(path))
