"""Private. One column of a CSV file as numbers. Every sample is read, or the file is refused at its line."""

from __future__ import annotations

import csv
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress, repeat
from typing import TYPE_CHECKING

from reportgen.case.csv_cells import ONE_COLUMN, SPACES, Column, DecimalMark, is_number, split
from reportgen.case.csv_layout import BLANK, Layout, find_layout
from reportgen.case.encoding import decode
from reportgen.errors import Place, Refusal

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

MAX_SAMPLES = 20_000_000
_BLOCK = 1 << 17  # characters read at a time, so that the cells of a long file are never all in memory

_MARK: dict[DecimalMark, str] = {"point": ".", "comma": ","}
_OTHER: dict[DecimalMark, DecimalMark] = {"point": "comma", "comma": "point"}
# A cell whose mark cannot part thousands, as that of `1,500` can.
_PROOF = {
    decimal: re.compile(rf"^(?![+-]?[1-9]\d{{0,2}}[{mark}]\d{{3}}$)[+-]?\d*[{mark}]\d+(?:[eE][+-]?\d+)?$", re.M)
    for decimal, mark in _MARK.items()
}
_GROUPED = {
    decimal: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:[{_MARK[_OTHER[decimal]]} \xa0\u202f]\d{{3}})+(?:[{mark}]\d*)?")
    for decimal, mark in _MARK.items()
}


@dataclass(frozen=True)
class Samples:
    values: NDArray[np.float64]
    header: str | None  # without its unit
    unit: str | None  # as the file writes it
    first_line: int


@dataclass(frozen=True)
class _Block:
    """The column's cells in a stretch of the file, one to a line."""

    cells: str
    line: int
    span: slice


def read_samples(content: bytes, name: str, column: Column, decimal: DecimalMark | None) -> Samples:
    import numpy as np

    text = decode(content, name).replace("\u2212", "-")
    layout = find_layout(text, name, column, decimal)
    blocks = list(_blocks(text, layout, name))
    mark = decimal or _decimal_mark(blocks, text, layout, name)
    parts = []
    for block in blocks:
        values = _plain_numbers(block.cells, mark)
        if values is None:
            values = np.array([_number(cell, mark, bool(decimal), place) for cell, place in _placed(block, text, name)])
        parts.append(values)
    if sum(map(len, parts)) < 2:
        raise Refusal("csv.too_few", Place(name, layout.rows[0].line))
    return Samples(np.concatenate(parts), layout.header, layout.unit, layout.rows[0].line)


def _blocks(text: str, layout: Layout, name: str) -> Iterator[_Block]:
    start, line, total = layout.rows[0].offset, layout.rows[0].line, 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        part = text[start:end]
        cells = _tidy_column(part, layout) or _column(part, layout, Place(name, line))
        if cells is not None:
            count = cells.count("\n") + 1
            if total + count > MAX_SAMPLES:
                place = Place(name, _filled_lines(part.split("\n"), line)[MAX_SAMPLES - total])
                raise Refusal("csv.too_many", place, limit=MAX_SAMPLES)
            total += count
            yield _Block(cells, line, slice(start, end))
        start, line = end, line + part.count("\n")


def _tidy_column(part: str, layout: Layout) -> str | None:
    """The column of a logger's usual output, cut out as bytes: no quotes, padding, blank lines or odd rows."""
    import numpy as np

    if '"' in part or not layout.separator.isascii() or layout.separator == SPACES:
        return None
    codes = np.frombuffer((part.removesuffix("\n") + "\n").encode(), np.uint8)
    ends = np.flatnonzero((codes == ord("\n")) | (codes == ord(layout.separator or "\n")))
    row_ends = np.flatnonzero(codes[ends] == ord("\n"))
    if (np.diff(row_ends, prepend=-1) != layout.width).any():
        return None
    first, after = np.r_[0, ends[:-1] + 1][layout.index :: layout.width], ends[layout.index :: layout.width]
    sound = (codes[first] > ord(" ")) & (codes[first] <= ord("9"))
    if not (sound & (codes[after - 1] >= ord("0")) & (codes[after - 1] <= ord("9"))).all():
        return None
    chosen = np.arange(len(ends)) % layout.width == layout.index
    column: str = codes[np.repeat(chosen, np.diff(ends, prepend=-1))].tobytes().decode()
    return column.replace(layout.separator or "\n", "\n")[:-1]


def _column(part: str, layout: Layout, start: Place) -> str | None:
    """The column of any stretch of the file, or None if all its lines are blank."""
    lines = part.split("\n")
    filled = list(compress(lines, map(str.strip, lines, repeat(BLANK))))
    if not filled:
        return None
    cells = _regular_cells(filled, layout) or [
        _cell(words, layout, Place(start.file, number))
        for words, number in zip(filled, _filled_lines(lines, start.line), strict=True)
    ]
    return "\n".join(map(str.strip, cells))


def _filled_lines(lines: list[str], first: int) -> list[int]:
    return [number for number, words in enumerate(lines, first) if words.strip(BLANK)]


def _placed(block: _Block, text: str, name: str) -> Iterator[tuple[str, Place]]:
    lines = _filled_lines(text[block.span].split("\n"), block.line)
    return ((cell, Place(name, line)) for cell, line in zip(block.cells.split("\n"), lines, strict=True))


def _regular_cells(lines: list[str], layout: Layout) -> list[str] | None:
    """The column, quickly, if every line has the right number of cells."""
    separator = layout.separator
    joined = separator.join(lines)
    quoted = '"' in joined
    if separator == ONE_COLUMN:
        return [line.strip().strip('"') for line in lines] if quoted else lines
    if separator != SPACES and not quoted:
        regular = set(map(str.count, lines, repeat(separator))) == {layout.width - 1}
        return joined.split(separator)[layout.index :: layout.width] if regular else None
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True) if quoted else map(str.split, lines)
    try:
        cells = [row[layout.index] for row in reader if len(row) == layout.width]
    except csv.Error:
        return None
    return cells if len(cells) == len(lines) else None


def _cell(line: str, layout: Layout, place: Place) -> str:
    cells = split(line, layout.separator)
    # Tabs and semicolons cannot be part of a number, so a remark at the end of a row shifts nothing.
    if len(cells) == layout.width or (len(cells) > layout.width and layout.separator in ("\t", ";")):
        return cells[layout.index]
    if not any(map(is_number, cells)):
        raise Refusal("csv.not_a_number", place, text=line.strip()[:60])
    raise Refusal("csv.row_width", place, found=len(cells), width=layout.width)


def _decimal_mark(blocks: list[_Block], text: str, layout: Layout, name: str) -> DecimalMark:
    """The mark that the column proves or, failing that, the other columns."""
    neighbours = "\n".join(cell for row in layout.rows for cell in row.cells)
    for cells in (*(block.cells for block in blocks), neighbours):
        proofs = [(m.start(), d) for d, mark in _MARK.items() if mark in cells and (m := _PROOF[d].search(cells))]
        if proofs:
            return min(proofs)[1]
    # Loggers often write three decimals after a point. Beside semicolons or whole numbers, it may part thousands.
    points = sum(block.cells.count(".") for block in blocks)
    fixed = points == sum(block.cells.count("\n") + 1 for block in blocks) and layout.separator != ";"
    marks = "," if fixed or layout.separator == "," else ",."
    doubtful = re.compile(rf"[+-]?\d{{1,3}}[{marks}]\d{{3}}")
    for block in blocks:
        if any(mark in block.cells for mark in marks):
            for cell, place in _placed(block, text, name):
                if doubtful.fullmatch(cell):
                    raise Refusal("csv.thousands", place, text=cell)
    return "point"


def _plain_numbers(cells: str, decimal: DecimalMark) -> NDArray[np.float64] | None:
    """The numbers, quickly, if none needs a closer look. `float` alone would also take `nan` and `1_0`."""
    import numpy as np

    if cells.encode().translate(None, b"0123456789+-eE\n" + _MARK[decimal].encode()):
        return None
    try:
        values = np.fromiter(map(float, cells.replace(",", ".").split("\n")), np.float64)
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def _number(cell: str, decimal: DecimalMark, declared: bool, place: Place) -> float:
    if not cell:
        raise Refusal("csv.gap", place)
    other = _MARK[_OTHER[decimal]]
    if (declared or _MARK[decimal] in cell) and _GROUPED[decimal].fullmatch(cell):  # `1.234,5` has one reading
        cell = "".join(cell.replace(other, "").split())
    elif any(grouped.fullmatch(cell) for grouped in _GROUPED.values()) and not declared and not _is_plain(cell, other):
        raise Refusal("csv.thousands", place, text=cell[:60])
    if is_number(cell) and other in cell:
        raise Refusal("csv.other_mark", place, text=cell[:60], mark=_MARK[decimal])
    if not _is_plain(cell, other) or not math.isfinite(value := float(cell.replace(",", "."))):
        raise Refusal("csv.not_a_number", place, text=cell[:60])
    return value


def _is_plain(cell: str, other_mark: str) -> bool:
    return is_number(cell) and other_mark not in cell and cell.count(".") + cell.count(",") < 2
