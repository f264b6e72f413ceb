"""A shaft's segments, loads, supports and displacements, as tables with a row each."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from reportgen.calc.step import Step, StepInfo
from reportgen.calc.tree import Measure, Number
from reportgen.disciplines.shaft.layout import COMPONENTS, SUFFIX, ShaftLayout
from reportgen.disciplines.shaft.model import ShaftLoad
from reportgen.disciplines.shaft.requirements import numbered_title
from reportgen.document.blocks import Inline, Once, Row, Styled, Table, say
from reportgen.document.draft import Draft
from reportgen.messages import Message, Words

# The symbol of each column, and the name of its step, where {} is the number of the row.
_SEGMENTS = {"L": "L{}", "d": "d{}", "d|i": "di{}", "r": "r{}", "s": "end{}"}
_SEGMENTS |= {"w|s": "own_intensity{}", "W|s": "own_weight{}", "x|s": "own_middle{}"}
_PLACES = {"a": "from{}", "b": "to{}", "x": "x{}"}
_FORCES = {"q|y": "qy{}", "q|z": "qz{}", "F|y": "Fy{}", "F|z": "Fz{}", "F|x": "Fx{}", "M|y": "My{}", "M|z": "Mz{}"}
_OTHERS = {"P": "P{}", "T": "T{}", "m": "mass{}", "W": "weight{}", "l": "key_length{}"}
_ELEMENTS = {"m|n": "module{}", "N": "teeth{}", "d|p": "pitch{}", "α": "pressure_angle{}", "β": "helix{}"}
_ELEMENTS |= {"Γ": "cone{}", "k": "belt_ratio{}", "γ": "toward{}"}
_SUPPORTS = {"x|R": "xR{}", "R|y": "R{}_y", "R|z": "R{}_z", "R": "R{}", "R|x": "R{}_x"}
_DEFLECTIONS = {"y": "y{}", "z": "z{}", "δ": "deflection{}", "δ|{max}": "max_deflection{}"}
_SLOPES = {"θ|y": "slope{}_y", "θ|z": "slope{}_z", "θ": "slope{}", "θ|{max}": "max_slope{}"}
_MOST_COLUMNS = 9

_Rows = Sequence[tuple[Inline, str]]  # each one's label, and what stands for {} in the names of its steps


def column_heading(draft: Draft, name: str, unit: str) -> Inline:
    symbol = draft.edition.symbol(StepInfo(None, name))
    return (symbol, f" ({unit})") if unit else symbol


def tabulated_ids(layout: ShaftLayout) -> set[str]:
    """The steps that have a cell in the tables of data."""
    loads = _ids(_PLACES | _FORCES | _OTHERS | _ELEMENTS, len(layout.loads))
    return _ids(_SEGMENTS, len(layout.ends)) | loads | _ids(_SUPPORTS, len(layout.supports))


def _ids(columns: dict[str, str], count: int) -> set[str]:
    return {each for name in columns.values() for k in range(1, count + 1) for each in _state_ids(name, str(k))}


def _state_ids(name: str, key: str) -> list[str]:
    return [f"shaft.{name.format(key)}{suffix}" for suffix in SUFFIX.values()]


@dataclass(frozen=True)
class ShaftTables:
    draft: Draft
    layout: ShaftLayout
    derived: Collection[str]  # the steps that have lines of their own, which is where a link to one leads

    def segments(self) -> list[Table]:
        rows = [(str(k), str(k)) for k in self.layout.segment_numbers]
        caption = say("segments_weighed" if self.layout.weights else "segments")
        return self._table(say("segment"), rows, _SEGMENTS, caption)

    def loads(self) -> list[Table]:
        loads = list(enumerate(self.layout.shaft.loads, 1))
        rows = [(self._label(k, [load.title] if load.title else []), str(k)) for k, load in loads]
        caption = say("loads_in_two_states" if self.layout.is_cyclic(*COMPONENTS) else "loads")
        if len(self._present(rows, _PLACES | _FORCES | _OTHERS)) <= _MOST_COLUMNS:
            tables = self._table(say("load"), rows, _PLACES | _FORCES | _OTHERS, caption)
        else:
            tables = self._table(say("load"), rows, _PLACES | _OTHERS, caption)
            tables += self._table(say("load"), [(str(k), str(k)) for k, _ in loads], _FORCES)
        elements = [(self._label(k, [_kind(load)]), str(k)) for k, load in loads if load.element]
        return tables + self._table(say("load"), elements, _ELEMENTS, say("elements_of_drive"))

    def supports(self) -> list[Table]:
        rows: list[tuple[Inline, str]] = []
        for k, support in enumerate(self.layout.shaft.supports, 1):
            facts: list[Words] = [support.title] if support.title else []
            if support.bearing:
                facts.append(say(f"bearing_type_{support.bearing.replace('-', '_')}"))
            rows.append((self._label(k, facts), str(k)))
        return self._table(say("support"), rows or [("1", "1")], _SUPPORTS, say("supports"))

    def displacements(self) -> list[Table]:
        shaft = self.layout.shaft
        rows = [(numbered_title("report.load_number", k, load.title), str(k)) for k, load in enumerate(shaft.loads, 1)]
        for k, support in enumerate(shaft.supports, 1):
            rows.append((numbered_title("report.support_number", k, support.title), f"_R{k}"))
        return self._table(say("point"), rows, _DEFLECTIONS | _SLOPES)

    def _label(self, k: int, facts: Sequence[Words]) -> Inline:
        return (f"{k}\u2002", say("listed", items=list(facts))) if facts else str(k)

    def _steps(self, name: str, key: str) -> list[Step]:
        """The step in each state of the loads that has one."""
        steps = self.draft.design.steps
        return [steps[step_id] for step_id in _state_ids(name, key) if step_id in steps]

    def _present(self, rows: _Rows, columns: dict[str, str]) -> dict[str, list[list[Step]]]:
        """The steps of each row, for the columns that say anything."""
        found = {head: [self._steps(name, key) for _, key in rows] for head, name in columns.items()}
        return {head: cells for head, cells in found.items() if any(map(_needs_a_cell, chain(*cells)))}

    def _table(self, first: Words, rows: _Rows, columns: dict[str, str], caption: Words | None = None) -> list[Table]:
        derivation = self.draft.derivation
        present = self._present(rows, columns)
        if not present:
            return []
        units = {}
        for head, cells in present.items():
            shown = {derivation.amount(step).unit for steps in cells for step in steps}
            units[head] = shown.pop() if len(shown) == 1 else ""
        body = []
        for index, (label, _) in enumerate(rows):
            steps = [step for cells in present.values() for step in cells[index] if step.id not in self.derived]
            values = [self._cell(cells[index], units[head]) for head, cells in present.items()]
            anchor = derivation.place_together(steps)
            uses = dict.fromkeys(each for step in steps if step.entry for each in derivation.uses(step))
            body.append(Row([label, *values], anchor, list(uses)))
        heads = [column_heading(self.draft, head, unit) for head, unit in units.items()]
        return [Table([first, *heads], "l" + "r" * len(heads), body, "numbers", caption)]

    def _cell(self, steps: Sequence[Step], unit: str) -> Inline:
        """A cell of values. With a `unit` they are bare numbers, since the heading has it."""
        pieces: list[Inline] = []
        for step in steps:
            amount = self.draft.derivation.amount(step)
            if pieces:
                pieces.append(" / ")
            pieces += [*self._as_typed(step), replace(amount, unit="") if unit else amount]
            if step.entry and step.entry.typed is None:
                pieces += [" ", Styled("default", Once(say("default")))]
        return tuple(pieces) or "–"

    def _as_typed(self, step: Step) -> list[Inline]:
        """A formula, or a value in another unit, so that a checker sees where the number comes from."""
        if not (step.entry and step.entry.typed) or step.id in self.derived:
            return []
        edition = self.draft.edition
        is_as_shown = step.written_unit in (None, edition.unit(edition.quantity(step)))
        if isinstance(step.tree, Number | Measure) and is_as_shown:
            return []
        return [Styled("typed", step.entry.typed), " = "]


def _needs_a_cell(step: Step) -> bool:
    """A drive element's component stands in the equations of equilibrium even where its direction makes it zero."""
    return bool(step.value or step.entry) or not step.remarks.get("hidden") or step.info.group == "drive"


def _kind(load: ShaftLoad) -> Message:
    if load.gear is None:
        return say("element_pulley" if load.pulley else "element_sprocket")
    if load.gear.hand:
        return say(f"element_helical_{load.gear.hand}")
    return say("element_bevel" if load.gear.cone else "element_spur")
