"""The user's tables: `[[table]]`, with its rows in the case or in a CSV file."""

from __future__ import annotations

import csv
import io
import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from math import inf
from pathlib import Path
from typing import ClassVar, cast

from reportgen.calc.number_parsing import Notation, has_decimal_comma
from reportgen.calc.parser import parse
from reportgen.calc.tree import Measure, Number
from reportgen.calc.unit_names import parse_unit
from reportgen.calc.units import NUMBER, Unit, describe, display_unit
from reportgen.case import limits
from reportgen.case.containers import TEXT, KeyTable, Rows
from reportgen.case.context import Entry, Fields
from reportgen.case.encoding import decode
from reportgen.case.model import Attachment, Value
from reportgen.case.names import NameKind
from reportgen.case.prose import SymbolName
from reportgen.case.value_kinds import VALUE, File, Kind, Schema, is_number, string
from reportgen.errors import Place, Refusal
from reportgen.messages import Text

_HEADER = re.compile(r"([^\[\]]*)\[([^\[\]]*)\]")
_AMBIGUOUS = ("formula.thousands", "formula.apostrophe")
_GREEK = (
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "kappa", "lambda", "rho", "sigma", "tau",
    "phi", "chi", "psi", "omega",
)  # fmt: skip
_SEPARATORS = "\t;,"


@dataclass(frozen=True)
class Cell:
    place: Place
    typed: str
    literal: Number | Measure | None = field(default=None, compare=False)  # None for a word

    @property
    def entries(self) -> Value | str:
        """What `diff` compares."""
        return Value(self.literal, self.typed, self.place) if self.literal else self.typed


@dataclass(frozen=True)
class Column:
    name: str
    unit: Unit | None  # None for a column of words
    has_unit_in_header: bool = False

    @property
    def label(self) -> SymbolName | str:
        """A short name, or one with a subscript, is a symbol. Any other is a word, unless it spells a Greek letter."""
        head = self.name.partition("_")[0].rstrip("0123456789")
        is_symbol = len(head) <= 2 or head.lower() in _GREEK
        return SymbolName(self.name) if is_symbol and self.name.isidentifier() else self.name

    def value(self, cell: Cell) -> float | None:
        """The cell's value in base units. None for a word."""
        if self.unit is None or cell.literal is None:
            return None
        if isinstance(cell.literal, Measure):
            return cell.literal.unit.to_base(cell.literal.magnitude)
        return self.unit.to_base(cell.literal.value)


@dataclass(frozen=True)
class DataTable:
    NAMED_BY: ClassVar = "name"
    place: Place
    name: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]
    title: Text | None = None
    source: Text | None = None


class _CellKind(Kind):
    def read(self, entry: Entry) -> Cell:
        if not is_number(entry.raw):
            return _cell(string(entry), entry.place, entry.context.notation)
        if entry.raw == inf:  # the last row of a table of ranges
            return Cell(entry.place, entry.typed, Number(inf))
        return Cell(entry.place, entry.typed, cast("Number", VALUE.read(entry).tree))

    def schema(self, language: str) -> Schema:
        return {"type": ["string", "number"]}

    def formulas(self, raw: object) -> Iterator[str]:
        if isinstance(raw, str) and raw[:1].isdigit():
            yield raw


def _cell(text: str, place: Place, notation: Notation) -> Cell:
    try:
        tree = parse(text, replace(notation, names=frozenset()))
    except Refusal as refusal:
        if refusal.message.key in _AMBIGUOUS:
            raise refusal.at(place) from None
        return Cell(place, text)
    return Cell(place, text, tree if isinstance(tree, Number | Measure) else None)


class _TableKeys(KeyTable):
    def read(self, entry: Entry) -> DataTable | None:
        faults = len(entry.context.refusals)
        values = self.fields(entry).values
        if len(entry.context.refusals) > faults:
            return None
        if "file" in values:
            header, *rows = _read_csv(values["file"], entry)
        else:
            header, rows = values["columns"], values["rows"]
        for row in rows:
            if len(row) != len(header):
                raise Refusal("table.row_width", row[0].place, found=len(row), width=len(header))
        columns = [_column(title, [row[index] for row in rows]) for index, title in enumerate(header)]
        for index, column in enumerate(columns):
            if any(other.name == column.name for other in columns[:index]):
                raise Refusal("table.repeated_column", header[index].place, name=column.name)
        return DataTable(
            entry.place, values["name"], tuple(columns), tuple(rows), values.get("title"), values.get("source")
        )


def _check_form(fields: Fields) -> None:
    if fields.among("file"):
        fields.forbid(("columns", "rows"), "table.file_and_rows")
    else:
        fields.require("columns", "rows")


def _column(header: Cell, cells: Sequence[Cell]) -> Column:
    match = _HEADER.fullmatch(header.typed)
    name = (match[1] if match else header.typed).strip()
    if not name:
        raise Refusal("table.unnamed_column", header.place)
    if not match:
        return Column(name, _unit_of_cells(cells))
    try:
        unit = parse_unit(match[2])
    except Refusal as refusal:
        raise refusal.at(header.place) from None
    for cell in cells:
        if isinstance(cell.literal, Measure) and cell.literal.unit.dimension != unit.dimension:
            found = describe(cell.literal.unit.dimension)
            raise Refusal("error.dimension", cell.place, found=found, due=describe(unit.dimension))
    return Column(name, unit, has_unit_in_header=True)


def _unit_of_cells(cells: Sequence[Cell]) -> Unit | None:
    """With no unit in its header, all its cells must be quantities of a kind: 160L among frames is no volume."""
    literals = [cell.literal for cell in cells if cell.literal]
    measures = [each.unit for each in literals if isinstance(each, Measure)]
    if not measures:
        return display_unit(NUMBER) if literals else None
    filled = [cell for cell in cells if cell.typed.strip("-–— ")]
    if len(measures) == len(filled) and len({unit.dimension for unit in measures}) == 1:
        return measures[0]
    return None


def _read_csv(attachment: Attachment, entry: Entry) -> list[tuple[Cell, ...]]:
    """The header and the rows. A line that starts with # is a remark."""
    file = os.path.normpath(Path(entry.context.file).parent / attachment.name)
    try:
        text = unicodedata.normalize("NFC", decode(attachment.content, file))
    except Refusal as refusal:
        raise refusal.at(Place(file)) from None
    lines = ["" if line.startswith("#") else line for line in re.split(r"\r\n|\r|\n", text)]
    header = next((line for line in lines if line.strip()), "")
    unquoted_header = re.sub(r'"[^"]*"', "", header)
    separator = next((sign for sign in _SEPARATORS if sign in unquoted_header), ";")
    reader = csv.reader(io.StringIO("\n".join(lines)), delimiter=separator, skipinitialspace=True, strict=True)
    found: list[tuple[Place, list[str]]] = []
    try:
        for row in reader:
            if any(cell.strip() for cell in row):
                found.append((Place(file, reader.line_num), [" ".join(cell.split()) for cell in row]))
    except csv.Error:
        raise Refusal("table.bad_quotes", Place(file, reader.line_num)) from None
    if len(found) < 2:
        raise Refusal("table.no_rows", Place(file))
    for count, limit in ((len(found) - 1, limits.TABLE_ROWS), (len(found[0][1]), limits.TABLE_COLUMNS)):
        if count > limit:
            raise Refusal("case.too_many", Place(file), count=count, limit=limit)
    for place, row in found:
        if any(len(cell) > limits.LINE_CHARACTERS or not cell.isprintable() for cell in row):
            raise Refusal("table.bad_cell", place, limit=limits.LINE_CHARACTERS)
    notation = _notation_of([cell for _, row in found[1:] for cell in row], separator, entry.context.notation)
    return [tuple(_cell(cell, place, notation) for cell in row) for place, row in found]


def _notation_of(cells: Sequence[str], separator: str, of_case: Notation) -> Notation:
    """The file's own numbers tell its decimal sign. The case's setting decides only where they do not."""
    numbers = [cell for cell in cells if re.fullmatch(r"-?[\d.,]+", cell)]
    has_commas = any(map(has_decimal_comma, numbers))
    has_points = any(has_decimal_comma(number.replace(".", ",")) for number in numbers if "," not in number)
    if has_commas and has_points:
        return Notation(commas=True)
    if has_commas:
        return Notation(decimal="comma")
    if has_points or separator == ",":
        return Notation()
    return Notation(decimal=of_case.decimal, commas=of_case.commas or separator == ";")


_CELL = _CellKind()
_ROW = Rows(_CELL, limits.TABLE_COLUMNS, least=1)
TABLE = _TableKeys(
    "table",
    {
        "name": NameKind("table"),
        "title": TEXT,
        "source": TEXT,
        "columns": _ROW,
        "rows": Rows(_ROW, limits.TABLE_ROWS, least=1),
        "file": File(limits.TABLE_BYTES, (".csv", ".tsv", ".txt")),
    },
    DataTable,
    required=("name",),
    check=_check_form,
)
