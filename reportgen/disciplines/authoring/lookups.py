"""A calc that reads its value from one of the case's tables."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from math import isclose, isfinite

from reportgen.analysis.discipline import Workspace
from reportgen.calc.angles import angle_count
from reportgen.calc.expression import Expression
from reportgen.calc.number_format import Quantity
from reportgen.calc.parser import parse
from reportgen.calc.rules import Formula, Numeric
from reportgen.calc.step import Remarks, Step, StepInfo
from reportgen.calc.tree import Binary, Measure, Node, Number
from reportgen.calc.units import Unit, describe
from reportgen.case.context import excerpt
from reportgen.case.inputs import FOLLOW_ON, suggestion
from reportgen.case.model import Value
from reportgen.disciplines.authoring.model import Calc, Lookup
from reportgen.disciplines.authoring.tables import Cell, Column, DataTable
from reportgen.errors import Refusal
from reportgen.messages import Message, Words

_NOISE = 1e-12  # 7.5 kW that went through a few conversions is still the row of 7.5 kW
_MOST_WORDS = 12


@dataclass(frozen=True)
class RowsTaken:
    """The `detail` of a look-up's step."""

    table: DataTable
    rows: tuple[int, ...]


def first_few(items: Sequence[Words], count: int) -> list[Words]:
    """The first items for a message, with an ellipsis in place of the rest."""
    return [*items[:count], "…"] if len(items) > count else list(items)


class TableReader:
    """Makes the rule of one look-up."""

    def __init__(self, calculation: Workspace, calc: Calc, lookup: Lookup) -> None:
        self._calculation = calculation
        self._calc = calc
        self._lookup = lookup
        tables = {table.name: table for table in calculation.model.tables.get("table", ())}
        if lookup.table not in tables:
            if not calculation.inputs.dropped.isdisjoint({lookup.table, "table"}):
                raise Refusal(FOLLOW_ON, lookup.place)
            meant = suggestion(lookup.table, list(tables))
            raise Refusal("table.unknown_table", lookup.place, name=lookup.table, suggestion=meant)
        self._table: DataTable = tables[lookup.table]
        self._by = self._column_index(lookup.by)
        self._take = self._column_index(lookup.take)

    def _column_index(self, name: str) -> int:
        names = [column.name for column in self._table.columns]
        if name not in names:
            raise Refusal("table.unknown_column", self._lookup.place, table=self._table.name, name=name, names=names)
        return names.index(name)

    def rule(self) -> Formula | Numeric:
        unit = self._result_unit()
        definition = self._calculation.graph.definitions[self._calc.name]
        definition.info = replace(definition.info, dimension=unit.dimension, unit=unit if unit.symbol else None)
        row = self._row_by_word()
        if row is not None:
            value = self._value(row, self._take)
            remarks = self._remarks([row], "table.took_word")
            return Numeric(lambda _: value, [], remarks, unit.dimension, "table")

        at = self._argument()
        assert at.tree is not None
        expression = Expression(at.tree)
        ids = [at.inputs[name] for name in expression.names]
        rows = self._rows_at(at.value)
        if self._lookup.rule != "linear":
            remarks = self._remarks(rows, f"table.took_{self._lookup.rule}", at)

            def taken(values: Sequence[float]) -> float:
                return self._value(self._rows_at(expression.function(values))[0], self._take)

            return Numeric(taken, ids, remarks, unit.dimension, "table")

        # Other rows make another formula, so a replay holds only between these.
        self._calculation.graph.tape.guard(lambda values: self._rows_at(expression.function(values)) == rows, ids, True)
        if len(rows) == 1:
            value = self._value(rows[0], self._take)
            return Numeric(lambda _: value, ids, self._remarks(rows, "table.took_exact", at), unit.dimension, "table")
        remarks = self._remarks(rows, "table.took_linear", at)
        return Formula(Expression(self._interpolation(at.tree, rows)), at.inputs.__getitem__, remarks)

    def _result_unit(self) -> Unit:
        column = self._table.columns[self._take]
        if column.unit is None:
            raise Refusal("table.takes_words", self._lookup.place, name=column.name)
        wanted = self._calc.unit or column.unit
        if wanted.dimension != column.unit.dimension:
            found = describe(column.unit.dimension)
            raise Refusal("error.dimension", self._lookup.place, found=found, due=describe(wanted.dimension))
        counts = [angle_count(unit) for unit in (wanted, column.unit)]
        if all(count.is_stated for count in counts) and counts[0].turns != counts[1].turns:
            raise Refusal("table.turns", self._lookup.place, name=column.name)
        return wanted

    def _row_by_word(self) -> int | None:
        """None where the row goes by a value."""
        lookup = self._lookup
        column = self._table.columns[self._by]
        cells = [row[self._by] for row in self._table.rows]
        word = lookup.at.typed if isinstance(lookup.at, Value) else lookup.at.text
        has_words = column.unit is None or (not column.has_unit_in_header and any(not cell.literal for cell in cells))
        is_own_name = word in self._calculation.inputs.own_names
        if column.unit and (not has_words or is_own_name or lookup.rule != "exact"):
            return None
        if lookup.rule != "exact":
            raise Refusal("table.words_need_exact", lookup.place, name=column.name)
        found = [index for index, cell in enumerate(cells) if cell.typed == word.strip()]
        if len(found) > 1:
            raise Refusal("table.repeated_key", cells[found[1]].place, name=column.name, typed=excerpt(word))
        if not found:
            words = first_few([cell.typed for cell in cells], _MOST_WORDS)
            raise Refusal("table.no_word", lookup.place, word=excerpt(word), name=column.name, words=words)
        return found[0]

    def _argument(self) -> Step:
        """The step of `at`, which must have the dimension of the column `by`."""
        at = self._lookup.at
        unit = self._key_unit
        if not isinstance(at, Value):  # it was taken for a word, so this raises the fault that it has as a formula
            try:
                at = Value(parse(at.text, self._calculation.model.notation), at.text, at.place)
            except Refusal as refusal:
                raise refusal.at(at.place) from None
        step_id = f"{self._calc.name}~at"
        info = StepInfo(None, "", unit.dimension, "calc", unit if unit.symbol else None)
        self._calculation.inputs.enter(self._calculation.scope, step_id, at, info)
        return self._calculation.graph.step(step_id)

    @property
    def _key_unit(self) -> Unit:
        unit = self._table.columns[self._by].unit
        assert unit is not None
        return unit

    def _value(self, row: int, column_index: int) -> float:
        value = self._table.columns[column_index].value(self._table.rows[row][column_index])
        if value is None:
            raise self._cell_fault("table.no_value", row, column_index)
        return value

    def _cell_fault(self, key: str, row: int, column_index: int) -> Refusal:
        cell = self._table.rows[row][column_index]
        return Refusal(key, cell.place, name=self._table.columns[column_index].name, typed=excerpt(cell.typed))

    @cached_property
    def _keys(self) -> list[tuple[float, int]]:
        """The values of the column `by` in rising order, each with its row."""
        keys = [(self._value(row, self._by), row) for row in range(len(self._table.rows))]
        if self._lookup.rule != "exact" and len(keys) > 1:
            rises = keys[-1][0] > keys[0][0]
            for (before, _), (value, row) in pairwise(keys):
                if value == before or (value > before) != rises:
                    raise self._cell_fault("table.unsorted", row, self._by)
        return sorted(keys)

    def _rows_at(self, at: float) -> list[int]:
        """One row, or the two to interpolate between."""
        keys = self._keys
        rule = self._lookup.rule
        above = bisect_left(keys, (at, -1))
        equal = [row for key, row in keys[max(above - 2, 0) : above + 2] if isclose(key, at, rel_tol=_NOISE)]
        if len(equal) > 1:
            raise self._cell_fault("table.repeated_key", equal[1], self._by)
        if equal:
            return equal
        has_above = above < len(keys)
        has_below = above > 0
        if rule == "above" and has_above:
            return [keys[above][1]]
        if rule == "below" and has_below:
            return [keys[above - 1][1]]
        if rule == "linear" and has_above and has_below and isfinite(keys[above][0] - keys[above - 1][0]):
            return [keys[above - 1][1], keys[above][1]]
        key = "table.no_row" if rule == "exact" and has_above and has_below else "table.outside"
        value, low, high = (self._key_quantity(each) for each in (at, keys[0][0], keys[-1][0]))
        raise Refusal(
            key, self._lookup.place, table=self._table.name, name=self._lookup.by, value=value, low=low, high=high
        )

    def _key_quantity(self, value: float) -> Quantity:
        return Quantity(value, self._key_unit.dimension, self._key_unit)

    def _interpolation(self, at: Node, rows: Sequence[int]) -> Node:
        x1, x2 = (self._literal(row, self._by) for row in rows)
        y1, y2 = (self._literal(row, self._take) for row in rows)
        share = Binary("/", Binary("-", at, x1), Binary("-", x2, x1))
        return Binary("+", y1, Binary("*", share, Binary("-", y2, y1)))

    def _literal(self, row: int, column_index: int) -> Node:
        value = self._value(row, column_index)
        unit = self._table.columns[column_index].unit
        return Measure(unit.from_base(value), unit) if unit and unit.symbol else Number(value)

    def _remarks(self, rows: Sequence[int], key: str, at: Step | None = None) -> Remarks:
        table = self._table
        row, *cells = map(_cell_words, table.columns, table.rows[rows[0]])
        for cell in cells:
            row = Message("table.cells", first=row, next=cell)
        value = self._key_quantity(at.value) if at else ""
        taken = Message(key, table=table.title or table.name, name=table.columns[self._by].label, value=value, row=row)
        return Remarks(
            note=self._calc.note,
            source=self._calc.source or table.source,
            reading_notes=(taken,),
            detail=RowsTaken(table, tuple(rows)),
        )


def _cell_words(column: Column, cell: Cell) -> Message:
    value = column.value(cell)
    if value is None or column.unit is None or not (column.has_unit_in_header or isinstance(cell.literal, Number)):
        return Message("table.cell", name=column.label, value=cell.typed)
    return Message("table.cell", name=column.label, value=Quantity(value, column.unit.dimension, column.unit))
