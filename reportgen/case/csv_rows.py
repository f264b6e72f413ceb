"""Tells a row that may be a sample from one that cannot, by comparing it with the rows of data."""

from __future__ import annotations

import re
from dataclasses import dataclass
from enum import Enum, auto

from reportgen.case.csv_cells import SPACES, is_error_mark, is_number, is_timestamp, is_value, is_word

_SETTING = re.compile(
    r".*[:=]|#.*|.*\b(?:rate|frequency|interval|offset|gain|range|scale|factor|sensitivity|resolution|zero|serial"
    r"|samples|points|rows|records|count|channels?|ch|frecuencia|intervalo|ganancia|rango|escala|muestras|canal)\b.*",
    re.I,
)
_STATISTIC = re.compile(
    r"(?:m[aá]x|m[ií]n)(?:imum|imo)?\b.*|(?:mean|average|avg|media|promedio|median|total|sum|suma|rms|std\w*)\b.*", re.I
)
_DIVIDER = re.compile(r"[-–—=_*~+]+")
_CLOSING_WORD = re.compile(r"(?<![a-z])(?:end(?:e|ed)?|eof|fin|stop(?:ped)?|finished|completed?|done)(?![a-z])", re.I)


class RowKind(Enum):
    SAMPLE = auto()  # perhaps a faulty one
    TEXT = auto()
    SETTING = auto()  # `Offset;0`
    STATISTIC = auto()  # `Max;12`
    LABELLED = auto()  # another word and a number: a note or a sample
    DOUBTFUL = auto()  # words alone, where a failed sample would look the same


@dataclass(frozen=True)
class CsvRow:
    line: int
    offset: int
    text: str
    cells: list[str]

    @property
    def first_filled(self) -> str:
        return next(filter(None, self.cells), "")

    @property
    def next_offset(self) -> int:
        """Where the next line starts."""
        return self.offset + len(self.text) + 1

    @property
    def excerpt(self) -> str:
        return " ".join(self.text.split())[:60]


@dataclass(frozen=True)
class DataShape:
    """What the rows of data look like."""

    separator: str
    width: int
    index: int  # of the samples' column
    least_cells: int  # cells up to the last column of numbers; any others are remarks
    is_labelled: bool  # rows start with a word
    is_one_column: bool  # only one is filled, so no other shows whether a row is a failed sample or a note

    def cell(self, cells: list[str]) -> str:
        return cells[self.index] if self.index < len(cells) else ""

    def fits(self, cells: list[str]) -> bool:
        """Whether the sample is in its place, though remarks at the end of the row are missing or added."""
        # Tabs and semicolons cannot be part of a number, so a further cell shifts nothing.
        if len(cells) == self.width or (len(cells) > self.width and self.separator in ("\t", ";")):
            return True
        if len(cells) < self.least_cells or not is_number(cells[self.least_cells - 1]):
            return False
        remark = next(filter(None, cells[self.least_cells :]), "")
        return not remark or (is_word(remark) and (self.separator != SPACES or self.width > self.least_cells > 1))

    def kind(self, row: CsvRow) -> RowKind:
        filled = list(filter(None, row.cells))
        cell = self.cell(row.cells)
        if not filled:
            return RowKind.SAMPLE
        if all(map(_DIVIDER.fullmatch, filled)):
            return RowKind.DOUBTFUL if self.is_one_column and is_error_mark(cell) else RowKind.TEXT
        if is_word(row.first_filled) or _DIVIDER.fullmatch(row.first_filled):
            return self._kind_after_word(row, cell)
        if any(map(is_number, filled)) or any(map(is_error_mark, filled)) or self.is_one_column:
            return RowKind.SAMPLE
        is_sentence = len(row.cells) == 1 and re.search(r"\s[^\W\d]{3}.*\s|\s[^\W\d]{5}", row.text)
        is_rate = re.fullmatch(r"[\d.,]+ ?(?:k?Hz|m?s)", cell)
        return RowKind.TEXT if is_sentence or is_rate or is_timestamp(cell) else RowKind.SAMPLE

    def _kind_after_word(self, row: CsvRow, cell: str) -> RowKind:
        if (
            self.is_labelled
            and len(row.cells) >= self.least_cells
            and (self.separator != SPACES or self.fits(row.cells))
        ):
            return RowKind.SAMPLE
        is_sentence = self.separator == SPACES and len(row.cells) != self.width
        if is_value(cell) and not is_sentence and not _DIVIDER.fullmatch(cell):
            if _STATISTIC.fullmatch(row.first_filled):
                return RowKind.STATISTIC
            return RowKind.SETTING if _SETTING.fullmatch(row.first_filled.replace("_", " ")) else RowKind.LABELLED
        is_note = re.search(r"[:=]|^#", cell) or _CLOSING_WORD.search(cell)
        if self.is_one_column and row.first_filled == cell and not is_note:
            return RowKind.DOUBTFUL
        return RowKind.TEXT
