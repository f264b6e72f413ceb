"""One sheet of an .xlsx workbook as tab-separated text, a line to each row."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from datetime import date, time, timedelta
from functools import lru_cache
from typing import Any

from reportgen.case import limits
from reportgen.case.csv_cells import DecimalMark
from reportgen.case.csv_units import is_unit
from reportgen.errors import Place, Refusal

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_NO_RESULT = "#N/A"  # stands for a formula that was saved without its value


@dataclass(frozen=True)
class Worksheet:
    name: str
    text: str
    format_units: dict[int, set[str]]  # by column from 0: the units that its number formats show, "" for none


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def read_sheet(content: bytes, name: str, sheet: str | int | None, decimal: DecimalMark | None) -> Worksheet:
    if content.startswith(_OLD_OFFICE):
        raise Refusal("workbook.old_format", Place(name))
    try:
        _check_size(content, name)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions that it would not save
            return _read(content, name, sheet, decimal)
    except Refusal:
        raise
    except Exception:  # a damaged workbook fails in the zip, the XML or openpyxl, with errors of many types
        raise Refusal("workbook.unreadable", Place(name)) from None


def _check_size(content: bytes, name: str) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
    # Sheets are streamed; the other XML is held in memory.
    held = sum(part.file_size for part in parts if part.filename.endswith(".xml") and "sheets/" not in part.filename)
    if sum(part.file_size for part in parts) > limits.WORKBOOK_BYTES or held > limits.WORKBOOK_TEXT_BYTES:
        raise _too_large(name)


def _too_large(name: str) -> Refusal:
    return Refusal(
        "workbook.too_large",
        Place(name),
        megabytes=limits.WORKBOOK_BYTES // limits.MEGABYTE,
        text=limits.WORKBOOK_TEXT_BYTES // limits.MEGABYTE,
        cells=limits.SHEET_CELLS,
    )


def _open(content: bytes, *, values: bool) -> Any:
    from openpyxl import load_workbook

    return closing(load_workbook(io.BytesIO(content), read_only=True, data_only=values, keep_links=False))


def _read(content: bytes, name: str, wanted: str | int | None, decimal: DecimalMark | None) -> Worksheet:
    from openpyxl.cell.read_only import EMPTY_CELL

    rows: list[list[str]] = []
    units: dict[int, set[str]] = defaultdict(set)
    has_empty_cells = False
    with _open(content, values=True) as workbook:
        sheet = _choose_sheet(workbook.worksheets, wanted, name)
        for cells in _rows(sheet, name):
            row = []
            for index, cell in enumerate(cells):
                value = cell.value
                if type(value) in (int, float):
                    unit = _format_unit(cell.number_format)
                    units[index].add(unit)
                    row.append(_number_text(value * 100 if unit == "%" and _is_percent(cell) else value, decimal))
                else:
                    has_empty_cells |= value is None and cell is not EMPTY_CELL and cell.data_type == "n"
                    row.append(_cell_text(value))
            rows.append(row)
    if has_empty_cells:
        _mark_formulas_without_results(rows, content, sheet.title, name)
    for row in rows:
        while row and not row[-1]:
            row.pop()
    width = max(map(len, rows), default=0)
    if width * len(rows) > limits.SHEET_CELLS:
        raise _too_large(name)
    text = "".join("\t".join(row + [""] * (width - len(row))) + "\n" for row in rows)
    return Worksheet(sheet.title, text, dict(units))


def _rows(sheet: Any, name: str) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs declare too small a range, which would cut the record short
    total = 0
    for cells in sheet.iter_rows():
        total += len(cells) or 1
        if total > limits.SHEET_CELLS:
            raise _too_large(name)
        yield cells


def _choose_sheet(sheets: list[Any], wanted: str | int | None, name: str) -> Any:
    titles = [sheet.title for sheet in sheets]
    if wanted is None:
        shown = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
        filled = [sheet for sheet in shown if _has_values(sheet, name)] if len(shown) > 1 else shown
        if len(filled) > 1:
            raise Refusal("workbook.which_sheet", Place(name), sheets=[sheet.title for sheet in filled[:20]])
        return (filled or sheets)[0]
    for number, sheet in enumerate(sheets, 1):
        if wanted == number or (isinstance(wanted, str) and wanted.casefold() == sheet.title.strip().casefold()):
            return sheet
    raise Refusal("workbook.no_such_sheet", Place(name), sheet=str(wanted), sheets=titles[:20])


def _has_values(sheet: Any, name: str) -> bool:
    return any(cell.value is not None for cells in _rows(sheet, name) for cell in cells)


def _mark_formulas_without_results(rows: list[list[str]], content: bytes, title: str, name: str) -> None:
    """Such formulas would pass for empty cells, and a row of them for a blank line."""
    with _open(content, values=False) as workbook:
        for row, cells in zip(rows, _rows(workbook[title], name), strict=True):
            for index, cell in enumerate(cells):
                if cell.data_type == "f" and not row[index]:
                    row[index] = _NO_RESULT


@lru_cache(maxsize=256)
def _format_unit(number_format: str) -> str:
    """The unit that a format such as `0.0 "kN"` or `0.00%` shows."""
    positive = number_format.partition(";")[0]
    literal = "".join(quoted or escaped for quoted, escaped in re.findall(r'"([^"]*)"|\\(.)', positive)).strip()
    if is_unit(literal):
        return literal
    return "%" if "%" in positive else ""


def _is_percent(cell: Any) -> bool:
    """Whether the cell shows a hundred times its value. A quoted sign is only a label."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format)


def _number_text(value: float, decimal: DecimalMark | None) -> str:
    text = repr(value)
    if text[-4:-3] == "." and "e" not in text:
        text += "0"  # three decimals might be taken for thousands
    return text.replace(".", ",") if decimal == "comma" else text


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return f"{value // timedelta(hours=1)}:{value.seconds // 60 % 60:02}:{value.seconds % 60:02}"
    words = " ".join(str(value).split())
    return '"' + words.replace('"', '""') + '"' if '"' in words else words
