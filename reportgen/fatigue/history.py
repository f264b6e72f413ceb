"""A recorded load: its cycles, counted by rainflow, and their damage."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal

from reportgen.calc.dimensions import kilograms_as_force
from reportgen.calc.kernel import Kernel
from reportgen.calc.rules import Numeric
from reportgen.calc.tree import Binary, Measure, Name, Node
from reportgen.calc.unit_names import parse_unit
from reportgen.calc.units import NUMBER, STRESS, Unit, describe
from reportgen.case.model import History, LoadKind
from reportgen.errors import Refusal
from reportgen.fatigue.basis import LETTERS, Level, Part, stress_name
from reportgen.fatigue.damage import Damage, Known, LevelKernel, define_totals
from reportgen.fatigue.geometry import stress_formula
from reportgen.fatigue.glossary import about
from reportgen.fatigue.loads import define_nominal, define_swing, stem_scope
from reportgen.fatigue.sources import MECHANICS, MINER, RAINFLOW
from reportgen.messages import Message

if TYPE_CHECKING:
    from reportgen.case.samples import Samples
    from reportgen.fatigue.counting import Cycles


@dataclass(frozen=True)
class Record:
    load: LoadKind
    history: History
    samples: Samples
    cycles: Cycles  # in the units of the samples
    unit: Unit | None


@dataclass(frozen=True)
class Spectrum:
    """Each counted cycle, in arrays of one length. Stresses are those of the operating point."""

    count: Any
    sigma_a: Any
    sigma_m: Any
    sigma_rev: Any
    damage: Any

    def worst(self, most: int) -> tuple[list[tuple[float, ...]], tuple[float, float] | None]:
        """Count, σa, σm, σrev, life and damage of the worst kinds of cycle; then the count and damage of the rest."""
        import numpy as np

        left, rows = np.ones(len(self.count), bool), list[tuple[float, ...]]()
        while len(rows) < most and left.any():
            first = np.where(left, self.sigma_rev, -1).argmax()
            same = left & np.isclose(self.sigma_a, self.sigma_a[first]) & np.isclose(self.sigma_m, self.sigma_m[first])
            count, damage = float(self.count[same].sum()), float(self.damage[same].sum())
            stresses = (float(stress[first]) for stress in (self.sigma_a, self.sigma_m, self.sigma_rev))
            rows.append((count, *stresses, count / damage if damage else float("inf"), damage))
            left &= ~same
        return rows, (float(self.count[left].sum()), float(self.damage[left].sum())) if left.any() else None


@lru_cache(maxsize=8)
def _counted(
    content: bytes, name: str, column: str | int | None, decimal: Any, residue: Literal["closed", "half"]
) -> tuple[Samples, Cycles]:
    from reportgen.case.samples import read_samples
    from reportgen.fatigue.counting import count_cycles

    samples = read_samples(content, name, column, decimal)
    return samples, count_cycles(samples.values, residue)


def enter_history(part: Part, level: Level, load: LoadKind, history: History) -> list[str]:
    """The level is the cycle from the least sample to the greatest, which holds every other."""
    scope, inputs, file = part.scope, part.basis.inputs, history.history
    try:
        samples, cycles = _counted(
            file.content, file.name, history.column, history.decimal, history.residue or "closed"
        )
    except Refusal as refusal:
        raise refusal.at(history.place) from None
    factor = inputs.dimension(scope, history.scale) if history.scale else NUMBER
    written = _unit(history, samples, scale_has_unit=factor != NUMBER)
    unit = written and _weighed(written)
    part.record = Record(load, history, samples, cycles, unit)
    found, due = factor * (unit.dimension if unit else NUMBER), about(f"{LETTERS[load]}_a").dimension
    if due is None or found not in (due, STRESS):
        key = "error.history_unit" if found == NUMBER else "error.history_dimension"
        raise Refusal(key, history.place, due=describe(due or NUMBER), found=describe(found))
    stem = "sigma" if found == STRESS else LETTERS[load]

    one: Node | None = Measure(1.0, unit) if unit else None
    if history.scale:
        inputs.enter(scope, "scale", history.scale, replace(about("scale"), dimension=factor))
        one = Binary("*", Name("scale"), one) if one else Name("scale")
    if history.duration:
        inputs.enter(scope, "duration", history.duration)
    facts = {"samples": len(samples.values), "sample_min": samples.values.min(), "sample_max": samples.values.max()}
    for name, value in facts.items():
        part.scope.define(name, _fact(float(value), Message("note.from_file", file=file.name)))
    residue = Message(f"note.residue_{history.residue or 'closed'}")
    part.scope.define("cycles", _fact(float(cycles.count.sum()), residue, RAINFLOW))
    part.scope.show("samples", "cycles")
    caution = Message("warning.kg_as_force", key=history.place.key) if unit != written else None
    stem_scope(scope, load, stem).formula(f"{stem}_unit", one or 1, caution=caution)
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


def _fact(value: float, note: Message, source: Message | None = None) -> Numeric:
    return Numeric(lambda _: value, (), {"note": note, "source": source})


def _unit(history: History, samples: Samples, *, scale_has_unit: bool) -> Unit | None:
    """The case's unit or, failing that, the file's. Where they differ, neither is trusted."""
    try:
        stated = parse_unit(samples.unit) if samples.unit else None
    except Refusal:
        stated = None
    if history.unit is None:
        return None if scale_has_unit else stated
    if stated:
        ours, theirs = _weighed(history.unit), _weighed(stated)
        if ours.dimension == theirs.dimension and abs(theirs.factor / ours.factor - 1) > 1e-9:
            raise Refusal("error.history_units_differ", history.place, case=ours.symbol, file=theirs.symbol)
    return history.unit


def _weighed(unit: Unit) -> Unit:
    weight = kilograms_as_force(Measure(1.0, unit))
    return weight.unit if isinstance(weight, Measure) else unit


class _Counter:
    """Runs the level's formulas over every counted cycle."""

    def __init__(self, part: Part, record: Record, life: str = "N") -> None:
        self.level, self.cycles, load = part.levels[0], record.cycles, record.load
        self.kernel = LevelKernel(part, self.level, life)
        self.amplitude, self.mean = (self.level.scope.id(stress_name(load, component)) for component in "am")
        self.per_sample = part.scope.id(stress_name(load, "unit"))
        self.needs = list(dict.fromkeys([self.per_sample, *self.kernel.needs]))

    def stresses(self, known: Known, factor: float) -> dict[str, Any]:
        values: dict[str, Any] = {**known, **{stress: factor * known[stress] for stress in self.kernel.stresses}}
        values[self.amplitude] = self.cycles.amplitude * abs(factor * known[self.per_sample])
        values[self.mean] = self.cycles.mean * (factor * known[self.per_sample])
        return values

    def each(self, known: Known, factor: float) -> tuple[Any, Any]:
        """Every cycle's equivalent stress and damage."""
        import numpy as np

        values, kernel = self.stresses(known, factor), self.kernel
        stress = np.broadcast_to(kernel.reversed_stress.of_arrays(values), self.cycles.count.shape)
        values |= {kernel.rev: stress, kernel.greatest: stress.max()}
        with np.errstate(all="ignore"):
            damage = self.cycles.count / kernel.life.of_arrays(values)
        if not (np.all(stress >= 0) and np.all(damage >= 0)):
            raise Refusal("error.not_every_cycle")
        return stress, damage

    def damage(self, known: Known, factor: float) -> float:
        return float(self.each(known, factor)[1].sum())


def define_history(part: Part, record: Record) -> None:
    scope = part.scope

    def numeric(pick: Callable[[_Counter, Known], float], note: Message, life: str = "N") -> Callable[[], Numeric]:
        def recipe() -> Numeric:
            counter = _Counter(part, record, life)

            def compute(values: Sequence[float]) -> float:
                return pick(counter, dict(zip(counter.needs, values, strict=True)))

            return Numeric(compute, counter.needs, {"source": MINER, "note": note})

        return recipe

    def scaled() -> tuple[Damage, list[str]]:
        counter = _Counter(part, record)
        return counter.damage, counter.needs

    def summed(variant: str, life: str) -> Callable[[], Numeric]:
        note = Message("note.miner_sum", below=Message(f"note.miner_{variant}"))
        return numeric(lambda c, known: c.damage(known, 1), note, life)

    greatest = Message("note.greatest_cycle")
    scope.define("sigma_rev_max", numeric(lambda c, known: float(c.each(known, 1)[0].max()), greatest))
    scope.define("damage", summed(part.basis.options.miner, "N"))
    scope.define("damage_extended", summed("elementary", "N_extended"))
    part.levels[0].scope.show("sigma_rev", "N")
    define_totals(part, scaled, lambda: _worst_cycle(part, record))


def _worst_cycle(part: Part, record: Record) -> Numeric:
    """Against a curved criterion, a small cycle near the peak can be worse than the largest one."""
    import numpy as np

    counter, level = _Counter(part, record), part.levels[0].scope
    kernel = Kernel(level.graph, level.prefixes[0], counter.kernel.stresses, level.id("n"))
    needs = list(dict.fromkeys([level.id("n"), counter.per_sample, *counter.kernel.stresses, *kernel.constants]))

    def least(values: Sequence[float]) -> float:
        known = dict(zip(needs[1:], values[1:], strict=True))
        return min(values[0], float(np.min(kernel.of_arrays(counter.stresses(known, 1)))))

    return Numeric(least, needs, {"source": MINER, "note": Message("note.worst_cycle")})


def spectrum(part: Part, record: Record) -> Spectrum:
    """The counted cycles of an evaluated section, for its figures."""
    import numpy as np

    counter, graph = _Counter(part, record), part.scope.graph
    known = {step_id: graph.step(step_id).value for step_id in counter.needs}
    point = []
    for name in ("sigma_a", "sigma_m"):
        scope = counter.level.scope
        kernel = Kernel(graph, scope.prefixes[0], counter.kernel.stresses, scope.id(name))
        constants = {step_id: graph.step(step_id).value for step_id in kernel.constants}
        point.append(
            np.broadcast_to(kernel.of_arrays(constants | counter.stresses(known, 1)), record.cycles.count.shape)
        )
    return Spectrum(record.cycles.count, point[0], point[1], *counter.each(known, 1))
