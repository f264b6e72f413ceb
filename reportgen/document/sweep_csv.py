"""A sweep as CSV, in the units of `results.json`."""

import csv
import io

from reportgen.analysis.export import cell
from reportgen.analysis.sweep import SweepColumn, SweepTable
from reportgen.calc.units import result_unit
from reportgen.document.edition import Edition


def sweep_file(number: int) -> str:
    return f"sweep-{number}.csv"


def sweep_csv(table: SweepTable, edition: Edition) -> bytes:
    columns = [*table.axes, *table.shown]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*(_as_text(_heading(column)) for column in columns), "refused"])
    for number, row in enumerate(table.rows):
        reason = edition.text(table.reasons[number]) if number in table.reasons else ""
        writer.writerow([*map(cell, row, columns), _as_text(reason)])
    return text.getvalue().encode()


def _heading(column: SweepColumn) -> str:
    unit = result_unit(column.dimension).python if column.dimension else ""
    return f"{column.name} [{unit}]" if unit else column.name


def _as_text(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text
