"""Which rows above the samples are the header and the units, and what they say of one column."""

from __future__ import annotations

import re
from dataclasses import dataclass

from reportgen.case.csv_cells import SPACES, is_named, is_number, is_word, split
from reportgen.case.csv_rows import CsvRow, DataShape
from reportgen.case.csv_units import (
    LOAD_NAME,
    UNITS_LABEL,
    count_units,
    is_unit,
    is_units_row,
    is_units_under_header,
    name_and_unit,
    unit_in_cell,
)
from reportgen.errors import Place, Refusal

# Names that loggers put after the last column, with nothing under them.
_UNUSED = re.compile(
    r"(?:comment|remark|note|event|marker|annotation|flag|status|start|increment|comentario|nota|evento|kommentar)s?"
    r"|observaci[oó]n(?:es)?|bemerkung(?:en)?|",
    re.I,
)


@dataclass(frozen=True)
class HeaderRow:
    """A row above the data, cut into the data's columns."""

    row: CsvRow
    cells: list[str]
    is_aligned: bool  # each cell is known to stand over its column


@dataclass(frozen=True)
class StatedUnit:
    text: str | None  # None if the row has units, but it is not known which is the column's
    line: int
    is_sure: bool = True
    lacks_cells: bool = False  # the row is short by any of its cells, so a unit that looks right proves nothing


def cut_into_columns(row: CsvRow, shape: DataShape) -> HeaderRow:
    separator = shape.separator
    width = shape.width
    if separator == SPACES:  # a title may hold spaces too
        text = row.text.strip().removeprefix("#").strip(" ")
        words = split(text, SPACES)
        readings = (re.split(r"\s+(?![\s\[(])", text), re.split(r"\s{2,}", text))
        cells = next((cells for cells in readings if len(cells) == width and '"' not in cells[0]), words)
    else:
        cells = [row.cells[0].removeprefix("#").strip(), *row.cells[1:]]
    joined = re.split(r",(?! )", row.text)  # `Time, s,Force, kN`
    if separator == "," and len(cells) > width and len(joined) == width:
        cells = [cell.strip() for cell in joined]
    has_unused_end = all(_UNUSED.fullmatch(cell) or is_number(cell) for cell in cells[width:])
    is_aligned = len(cells) >= shape.least_cells and has_unused_end
    if separator == SPACES and len(cells) != width:
        is_aligned = is_aligned and len(cells) > width and not any(map(is_number, cells))
    if is_aligned:
        cells = (cells + [""] * width)[:width]
    return HeaderRow(row, cells or [""], is_aligned)


def find_named(above: list[HeaderRow], column: str, shape: DataShape, name: str) -> tuple[int, int] | None:
    """The position of the last row that has this name, and the name's column."""
    for position, each in reversed(list(enumerate(above))):
        found = [index for index, cell in enumerate(each.cells) if is_named(cell, column)]
        if len(found) > 1:
            found = [index for index in found if each.cells[index] == column] or found
        place = Place(name, each.row.line)
        if len(found) > 1:
            raise Refusal("csv.repeated_header", place, column=column)
        if found and (found[0] >= shape.width or not (each.is_aligned or _has_extra_names_last(each, shape))):
            raise Refusal("csv.header_width", place, found=len(each.cells), width=shape.width)
        if found:
            return position, found[0]
    return None


def _has_extra_names_last(header: HeaderRow, shape: DataShape) -> bool:
    """Whether the spare names are likely the last ones, rather than parts of a name or of a timestamp."""
    has_date = any(cell.casefold() in ("date", "fecha", "datum") for cell in header.cells)
    has_parts = has_date or any(map(is_unit, header.cells[1:]))
    return len(header.cells) > shape.width and shape.separator != SPACES and not has_parts


def find_header(above: list[HeaderRow], shape: DataShape) -> int | None:
    """The header's position, where the case does not name the column."""
    if not above:
        return None
    last = len(above) - 1
    index = shape.index
    for position in reversed(range(len(above))):
        cells = above[position].cells
        if is_units_row(cells) or (position == last and is_units_under_header(cells, index)):
            if position and _has_name(above[position - 1], shape) and not _is_units_label(cells):
                return position - 1
        elif _has_name(above[position], shape) and name_and_unit(cells[index])[1] and _is_names(above[position]):
            is_nearest = not any(_is_names(each) and each.is_aligned for each in above[position + 1 :])
            is_over_failed_sample = position == last - 1 and not LOAD_NAME.search(shape.cell(above[last].cells))
            if is_nearest or is_over_failed_sample or count_units(cells) > 1:
                return position
    if last and above[last].is_aligned and above[last - 1].is_aligned:
        # The last row may be a failed sample.
        before = above[last - 1].cells
        if (shape.width == 1 and LOAD_NAME.fullmatch(before[0])) or (shape.is_labelled and all(before)):
            return last - 1
    for position in reversed(range(len(above))):
        each = above[position]
        is_units = is_units_row(each.cells) or is_units_under_header(each.cells, index)
        if each.is_aligned and not is_units and (_is_names(each) or (position == last and shape.is_labelled)):
            return position
    return last if _has_name(above[last], shape) and not is_units_under_header(above[last].cells, index) else None


def _has_name(each: HeaderRow, shape: DataShape) -> bool:
    return bool(shape.cell(each.cells)) and (each.is_aligned or len(each.cells) > 1)


def _is_names(each: HeaderRow) -> bool:
    filled = list(filter(None, each.cells))
    return 2 * len(filled) >= len(each.cells) and all(is_word(cell) and cell.strip("-=_*") for cell in filled)


def _is_units_label(cells: list[str]) -> bool:
    return UNITS_LABEL.fullmatch(cells[0]) is not None


def find_units_row(above: list[HeaderRow], header: int | None, shape: DataShape) -> int | None:
    """A row under the header, or else one over it that is labelled as units or lies next to it."""
    below = 0 if header is None else header + 1
    next_to_header = len(above) - 1 if header is None else below
    for position in range(below, len(above)):
        cells = above[position].cells
        if is_units_row(cells) or (position == next_to_header and is_units_under_header(cells, shape.index)):
            return position
        if len(cells) > 1 and _is_units_label(cells) and is_word(shape.cell(cells)) and header is not None:
            return position
    for position in reversed(range(header or 0)):
        each = above[position]
        is_labelled = _is_units_label(each.cells) and shape.index > 0
        if is_units_row(each.cells) and (is_labelled or (position + 1 == header and each.is_aligned)):
            return position
    return None


def stated_units(above: list[HeaderRow], header: int | None, units: int | None, shape: DataShape) -> list[StatedUnit]:
    """The column's unit by the units row, then by the header."""
    found = []
    if units is not None:
        each = above[units]
        is_sure = each.is_aligned or _is_short_at_end(each, header, above, shape)
        lacks_cells = len(each.cells) < shape.least_cells
        found.append(StatedUnit(unit_in_cell(shape.cell(each.cells)), each.row.line, is_sure, lacks_cells))
    if header is not None:
        each = above[header]
        if each.is_aligned or count_units(each.cells):
            lacks_cells = len(each.cells) < shape.least_cells
            cell = shape.cell(each.cells) if each.is_aligned or shape.separator != SPACES else ""
            found.append(StatedUnit(name_and_unit(cell)[1], each.row.line, each.is_aligned, lacks_cells))
    if not any(unit.text for unit in found):
        found += _unit_in_a_note(above)
    found = [unit for unit in found if unit.text or not unit.is_sure]
    return sorted(found, key=lambda unit: not (unit.text and unit.is_sure))


def _is_short_at_end(units: HeaderRow, header: int | None, above: list[HeaderRow], shape: DataShape) -> bool:
    """Under a whole header, a short row of units has only left out its last cells."""
    is_whole = header is not None and above[header].is_aligned
    return is_whole and shape.separator != SPACES and not _is_units_label(units.cells)


def _unit_in_a_note(above: list[HeaderRow]) -> list[StatedUnit]:
    """`Units: kN` among the notes does not say of which column."""
    for each in above:
        label, _, unit = each.row.text.replace("=", ":").strip('#" \t,;').partition(":")
        unit = unit.strip('" \t,;')
        if UNITS_LABEL.fullmatch(label.strip()) and is_unit(unit):
            return [StatedUnit(unit_in_cell(unit), each.row.line, is_sure=False)]
    return []
