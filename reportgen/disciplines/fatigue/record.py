"""A recorded load as steps: its samples, their unit, and the cycles that rainflow counts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, reduce
from typing import TYPE_CHECKING, Literal, Unpack

from reportgen.calc.rules import Formula, Numeric
from reportgen.calc.scope import Scope
from reportgen.calc.step import FINITE, POSITIVE, Remarks
from reportgen.calc.tree import Binary, Measure, Name, Node
from reportgen.calc.units import NUMBER, STRESS, TIME, Unit, describe
from reportgen.case.model import History
from reportgen.disciplines.fatigue.geometry import stress_formula
from reportgen.disciplines.fatigue.glossary import declare, step_info
from reportgen.disciplines.fatigue.loads import define_nominal, define_swing, stem_scope
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.record_unit import SampleUnit, as_force, sample_unit
from reportgen.disciplines.fatigue.section_setup import LETTERS, Level, Part, Record, stress_name
from reportgen.disciplines.fatigue.sources import MECHANICS, RAINFLOW
from reportgen.errors import Refusal
from reportgen.messages import Message

if TYPE_CHECKING:
    from reportgen.case.samples import Samples
    from reportgen.disciplines.fatigue.counting import Cycles

declare("load", NUMBER, {"scale": "c|s"}, bound=FINITE, role="load")
declare("load", NUMBER, {"sample_min": "s|{min}", "sample_max": "s|{max}"}, bound=FINITE)
declare("load", NUMBER, {"samples": "n|s", "cycles": "n|c"}, bound=POSITIVE)
declare("load", TIME, {"duration": "t|p"}, bound=POSITIVE)


@lru_cache(maxsize=8)
def _counted(
    content: bytes,
    name: str,
    sheet: str | int | None,
    column: str | int | None,
    decimal: Literal["point", "comma"] | None,
    residue: Literal["closed", "half"],
) -> tuple[Samples, Cycles]:
    from reportgen.case.samples import read_samples
    from reportgen.disciplines.fatigue.counting import count_cycles

    samples = read_samples(content, name, column, decimal, sheet)
    return samples, count_cycles(samples.values, residue)


def enter_history(part: Part, level: Level, load: LoadKind, history: History) -> list[str]:
    """The level is the cycle from the least sample to the greatest, which holds every other."""
    scope = part.scope
    inputs = part.setup.inputs
    file = history.history
    try:
        samples, cycles = _counted(
            file.content, file.name, history.sheet, history.column, history.decimal, history.residue or "closed"
        )
    except Refusal as refusal:
        raise refusal.at(history.place) from None
    factor = inputs.dimension(scope, history.scale) if history.scale else NUMBER
    needed = step_info(f"{LETTERS[load]}_a").dimension or NUMBER
    chosen = sample_unit(history, samples, factor, needed)
    unit = chosen.unit and as_force(chosen.unit)
    part.record = Record(load, history, samples, cycles, unit)
    found = factor * (unit.dimension if unit else NUMBER)
    if found not in (needed, STRESS):
        kinds = {"due": describe(needed), "found": describe(found)}
        if unit and not history.unit:
            raise Refusal("record.column_dimension", history.place, stated=samples.unit, **kinds)
        raise Refusal("error.history_unit" if found == NUMBER else "error.history_dimension", history.place, **kinds)
    stem = "sigma" if found == STRESS else LETTERS[load]

    if history.scale:
        inputs.enter(scope, "scale", history.scale, replace(step_info("scale"), dimension=factor))
    if history.duration:
        inputs.enter(scope, "duration", history.duration)
    _define_facts(part.scope, part.record, chosen)
    _define_load_per_sample(stem_scope(scope, load, stem), f"{stem}_unit", part.record, chosen)
    if stem != "sigma":
        per_sample = stress_formula(part, load, f"{stem}_unit")
        scope.formula(stress_name(load, "unit"), per_sample, source=MECHANICS)
    envelope = stem_scope(level.scope, load, stem)
    envelope.formula(f"{stem}_min", f"sample_min * {stem}_unit")
    envelope.formula(f"{stem}_max", f"sample_max * {stem}_unit")
    define_swing(envelope, stem)
    if stem != "sigma":
        define_nominal(part, level.scope, load)
    return [scope.resolve(name) for name in ("scale", "duration") if scope.find(name)]


def _define_facts(scope: Scope, record: Record, chosen: SampleUnit) -> None:
    """The steps that are read from the file, with what was left out of it and any doubt."""
    samples = record.samples
    file = record.history.history.name
    origin = Message("note.from_file", file=file)
    unit_notes = [chosen.note] if chosen.note else []
    reading = _sentences([origin, *samples.notes, *unit_notes])
    rows_warning = unit_warning = None
    if samples.doubts:
        rows_warning = Message("record.history_rows", file=file, doubts=_sentences(samples.doubts))
    if chosen.doubt:
        unit_warning = Message("record.history_units", file=file, doubt=chosen.doubt)
    residue = Message(f"note.residue_{record.history.residue or 'closed'}")
    scope.define("samples", _fact(len(samples.values), note=reading, warning=rows_warning))
    scope.define("sample_min", _fact(samples.values.min(), note=origin))
    scope.define("sample_max", _fact(samples.values.max(), note=origin, warning=unit_warning))
    scope.define("cycles", _fact(record.cycles.count.sum(), note=residue, source=RAINFLOW))
    scope.show("samples", "cycles")


def _define_load_per_sample(scope: Scope, name: str, record: Record, chosen: SampleUnit) -> None:
    history = record.history
    unit = record.unit
    one: Node | None = Measure(1.0, unit) if unit else None
    if history.scale:
        one = Binary("*", Name("scale"), one) if one else Name("scale")
    warning = Message("entry_warning.kg_as_force", key=history.place.key) if unit != chosen.unit else None

    def recipe() -> Formula:
        if unit and chosen.may_be_strain and not scope.holds(f"abs(scale) >= {_least_modulus(unit)} GPa"):
            doubt = Message("record.ratio_in_scale", stated=record.samples.unit)
            in_doubt = Message("record.history_units", file=history.history.name, doubt=doubt)
            return scope.rule(Name("scale"), warning=in_doubt)
        return scope.rule(one or 1, warning=warning)

    scope.define(name, recipe)


def _least_modulus(strain: Unit) -> int:
    """The least scale, in GPa, that is taken for a modulus.

    A smaller scale may be the stress of one unit of strain: 2.1 GPa for each % in steel.
    """
    return max(1, round(500 * strain.factor))


def _sentences(messages: Sequence[Message]) -> Message:
    return reduce(lambda first, second: Message("record.sentences", first=first, second=second), messages)


def _fact(value: float, **remarks: Unpack[Remarks]) -> Numeric:
    return Numeric(lambda _: float(value), (), remarks)
