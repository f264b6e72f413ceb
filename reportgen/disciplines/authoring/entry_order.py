"""The order in which a case's own entries stand in its report."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TypeAlias

from reportgen.case.model import Drawing, Model
from reportgen.disciplines.authoring.model import Calc, ChapterStart, Check, Passage, Use
from reportgen.disciplines.authoring.tables import DataTable

Item: TypeAlias = ChapterStart | Passage | Calc | Check | DataTable | Drawing | Use


@dataclass
class OwnChapter:
    start: ChapterStart
    items: list[Item] = field(default_factory=list)  # a `ChapterStart` among them is a heading


def in_file_order(model: Model) -> tuple[list[Item], list[OwnChapter]]:
    """The entries before the first chapter, and the chapters."""
    rows = [row for key in ("chapter", "text", "calc", "check", "table", "use") for row in model.tables.get(key, ())]
    loose: list[Item] = []
    chapters: list[OwnChapter] = []
    for item in sorted([*rows, *model.drawings], key=lambda item: item.place.line):
        if isinstance(item, ChapterStart) and (item.level == 1 or not chapters):
            chapters.append(OwnChapter(item))
        elif chapters:
            chapters[-1].items.append(item)
        elif not isinstance(item, Drawing):  # it goes with the description
            loose.append(item)
    return loose, chapters
