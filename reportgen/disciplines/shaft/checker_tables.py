"""The short tables from which a checker can redo a deflection, a slope, a twist or a critical speed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import floor, inf, log10

from reportgen.calc.number_format import Quantity
from reportgen.calc.units import FORCE, LENGTH, MASS, MOMENT, NUMBER, SUPERSCRIPTS, Dimension, Unit
from reportgen.disciplines.shaft.beam import ElasticCurve, Loading, PointLoad, released, under_unit_force
from reportgen.disciplines.shaft.deflection import Displacement, size_at
from reportgen.disciplines.shaft.elastic import ElasticLayout, loading
from reportgen.disciplines.shaft.flexibility import flexibility_name
from reportgen.disciplines.shaft.layout import MAX, PLANES, TRANSVERSE, state_names
from reportgen.disciplines.shaft.step_infos import DEGREE, MILLIRADIAN
from reportgen.disciplines.shaft.tables import column_heading
from reportgen.disciplines.shaft.twist import steepest_run, twist_ids
from reportgen.disciplines.shaft.vibration import mode_ids, mode_of
from reportgen.document.blocks import Inline, Row, Styled, Table, say
from reportgen.document.draft import Draft
from reportgen.messages import Words

_STIFFNESS = FORCE * LENGTH**2
_ROUNDING = 1e-9  # of a column's greatest value


@dataclass(frozen=True)
class _Column:
    symbol: str
    dimension: Dimension
    cells: Sequence[Sequence[float]]  # a few values in each
    unit: Unit | None = None
    is_summed: bool = False


@dataclass(frozen=True)
class UnitLoadTerm:
    """One interval's share of a displacement. Moments are at its start, its middle and its end."""

    start: float
    end: float
    bending: float
    shear: float
    moments: tuple[float, float, float]
    unit_moments: tuple[float, float, float]

    @property
    def value(self) -> float:
        start, middle, end = self.moments
        unit_start, unit_middle, unit_end = self.unit_moments
        length = self.end - self.start
        bent = length * (start * unit_start + 4 * middle * unit_middle + end * unit_end) / (6 * self.bending)
        return bent + (end - start) * (unit_end - unit_start) / (length * self.shear)


def unit_load_terms(curves: Sequence[ElasticCurve], unit: ElasticCurve) -> list[list[UnitLoadTerm]]:
    """For each curve, over the same intervals: those in which the unit load bends the beam."""
    beam = unit.beam
    terms: list[list[UnitLoadTerm]] = [[] for _ in curves]
    cuts = sorted({x for curve in (*curves, unit) for x in curve.breaks})
    negligible = _ROUNDING * max(abs(unit.moment(x, on_right=side)) for x in cuts for side in (False, True))
    for start, end in pairwise(cuts):
        unit_moments = _moments(unit, start, end)
        if end - start > _ROUNDING * cuts[-1] and max(map(abs, unit_moments)) > negligible:
            k = beam.segment_at((start + end) / 2)
            for own, curve in zip(terms, curves, strict=True):
                moments = _moments(curve, start, end)
                own.append(UnitLoadTerm(start, end, beam.bending[k], beam.shear[k], moments, unit_moments))
    return terms


def _moments(curve: ElasticCurve, start: float, end: float) -> tuple[float, float, float]:
    return curve.moment(start, on_right=True), curve.moment((start + end) / 2), curve.moment(end)


def displacement_table(draft: Draft, layout: ElasticLayout, point: Displacement) -> list[Table]:
    """The table of one displacement, in the state of the loads in which it is greater."""
    x = draft.design.value(point.position)
    curves = max(layout.all_curves(), key=lambda planes: size_at([planes], point.kind, x))
    is_slope = point.kind == "slope"
    unit_load = PointLoad(x, force=0.0, couple=1.0) if is_slope else PointLoad(x, force=1.0)
    unit = released(curves[0].beam, Loading((unit_load,)))
    step = draft.design.step(f"shaft.{point.name}")
    caption = say(f"unit_load_{point.kind}", title=step.title, x=Quantity(x, LENGTH))
    columns = _unit_load_columns(layout, curves, unit, is_slope, "Δθ|{}" if is_slope else "Δ{}")
    return _table(draft, columns, caption)


def gap_table(draft: Draft, layout: ElasticLayout, k: int, state: int) -> list[Table]:
    """The deflection at an inner support once all the inner ones are released, and its flexibility."""
    known = layout.values(layout.all_curve_ids())
    beam = layout.beam(known)
    curves = [released(beam, loading(known, layout.applied, plane, state)) for plane in PLANES]
    unit = under_unit_force(beam, layout.supports[k - 1].x)
    own = unit_load_terms([unit, *curves], unit)[0]
    flexibility = _Column("Δf", LENGTH / FORCE, [[term.value] for term in own], is_summed=True)
    caption: Words = say("unit_load_gap", number=str(k))
    if layout.is_cyclic(*TRANSVERSE):
        caption = say("at_max" if state == MAX else "at_min", title=caption)
    return _table(draft, [*_unit_load_columns(layout, curves, unit, False, "Δδ|0{}"), flexibility], caption)


def _unit_load_columns(
    layout: ElasticLayout, curves: Sequence[ElasticCurve], unit: ElasticCurve, is_slope: bool, share: str
) -> list[_Column]:
    terms = unit_load_terms(curves, unit)
    first = terms[0]
    columns = [
        _Column("x", LENGTH, [[term.start, term.end] for term in first]),
        _Column("EI", _STIFFNESS, [[term.bending] for term in first]),
    ]
    if any(term.shear < inf for term in first):
        columns.append(_Column("κGA", FORCE, [[term.shear] for term in first]))
    columns.append(_Column("m", NUMBER if is_slope else LENGTH, [term.unit_moments[::2] for term in first]))
    for plane, own in zip(PLANES, terms, strict=True):
        if layout.is_loaded(plane):
            is_curved = any(action.extent and plane.force in action.components for action in layout.applied)
            moments = [term.moments if is_curved else term.moments[::2] for term in own]
            columns.append(_Column(f"M|{plane.name}", MOMENT, moments))
            shares = [[term.value] for term in own]
            dimension, shown = (NUMBER, MILLIRADIAN) if is_slope else (LENGTH, None)
            columns.append(_Column(share.format(plane.force), dimension, shares, shown, is_summed=True))
    return columns


def flexibility_table(draft: Draft, layout: ElasticLayout) -> Table:
    """A row for each equation, with the reaction that it gives."""
    derivation = draft.derivation
    inner = layout.inner_supports
    names = {f"f|i,{j}": [flexibility_name(i, j) for i in inner] for j in inner}  # by the symbol of each column
    for plane in filter(layout.is_loaded, PLANES):
        for _, suffix, label in state_names(layout.is_cyclic(plane.force, plane.couple)):
            subscript = f",{{{label}}}" if label else ""
            names[f"δ|0{plane.force}{subscript}"] = [f"gap{i}_{plane.force}{suffix}" for i in inner]
    columns = {head: [draft.design.step(f"shaft.{name}") for name in column] for head, column in names.items()}
    rows = []
    for k, *cells in zip(inner, *columns.values(), strict=True):
        amounts = [replace(derivation.amount(step, extra=1), unit="") for step in cells]
        rows.append(Row([str(k), *amounts], derivation.place_together(cells)))
    heads = [column_heading(draft, head, derivation.amount(column[0]).unit) for head, column in columns.items()]
    return Table([say("support"), *heads], "l" + "r" * len(heads), rows, "numbers")


def twist_table(draft: Draft, layout: ElasticLayout) -> list[Table]:
    if not draft.design.value("shaft.twist_rate"):
        return []
    run = steepest_run(layout, layout.values(twist_ids(layout)))
    columns = [
        _Column("x", LENGTH, [[each.start, each.end] for each in run]),
        _Column("T", MOMENT, [[each.torque] for each in run]),
        _Column("GJ", _STIFFNESS, [[each.stiffness] for each in run]),
        _Column("Δφ", NUMBER, [[each.angle] for each in run], DEGREE, is_summed=True),
    ]
    return _table(draft, columns, say("twist_table", length=Quantity(run[-1].end - run[0].start, LENGTH)))


def mode_table(draft: Draft, layout: ElasticLayout) -> list[Table]:
    lumps = mode_of(layout, layout.values(mode_ids(layout))).lumps
    columns = [
        _Column("x", LENGTH, [[lump.x] for lump in lumps]),
        _Column("m", MASS, [[lump.mass] for lump in lumps], is_summed=True),
        _Column("u", NUMBER, [[lump.shape] for lump in lumps]),
        _Column("y|u", LENGTH, [[lump.mode_sag] for lump in lumps]),
        _Column("y|1", LENGTH, [[lump.own_sag] for lump in lumps], is_summed=True),
        _Column("y|s", LENGTH, [[lump.signed_sag] for lump in lumps]),
    ]
    return _table(draft, columns, None)


def _table(draft: Draft, columns: Sequence[_Column], caption: Words | None) -> list[Table]:
    if not columns[0].cells:
        return []
    heads, *rows, sums = zip(*(_printed(draft, column) for column in columns), strict=True)
    return [Table(heads, "r" * len(heads), [*map(Row, rows), Row(["Σ", *sums[1:]])], "numbers", caption)]


def _printed(draft: Draft, column: _Column) -> list[Inline]:
    """The column's heading, its cells and its sum."""
    edition = draft.edition
    unit = column.unit or edition.unit(Quantity(1.0, column.dimension))
    greatest = max(abs(value) for cell in column.cells for value in cell)
    power = _power_of_ten(unit.from_base(greatest))

    def shown(value: float) -> str:
        return edition.number(unit.from_base(value) / 10**power if abs(value) > _ROUNDING * greatest else 0.0)

    scale = f"10{str(power).translate(SUPERSCRIPTS)}" if power else ""
    head = column_heading(draft, column.symbol, f"{scale} {unit.spelled(edition.language)}".strip())
    separator = ";\u00a0" if len(column.cells[0]) < 3 else "; "  # only three values may need two lines
    cells = [separator.join(map(shown, cell)) for cell in column.cells]
    total = Styled("strong", shown(sum(cell[0] for cell in column.cells))) if column.is_summed else ""
    return [head, *cells, total]


def _power_of_ten(greatest: float) -> int:
    """A multiple of three that goes into a column's heading, where its values would need one each."""
    if greatest == 0 or 0.1 <= greatest < 1e5:
        return 0
    return 3 * floor(log10(greatest) / 3)
