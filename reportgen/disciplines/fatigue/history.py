"""The damage of every counted cycle of a recorded load."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from reportgen.calc.kernel import Kernel
from reportgen.calc.rules import Numeric
from reportgen.calc.step import POSITIVE
from reportgen.calc.units import NUMBER
from reportgen.case.model import Value
from reportgen.disciplines.fatigue.counting import Spectrum
from reportgen.disciplines.fatigue.damage import Damage, Known, LevelKernel, define_totals
from reportgen.disciplines.fatigue.glossary import declare
from reportgen.disciplines.fatigue.maintenance import has_duty_rate
from reportgen.disciplines.fatigue.material import life_is_time
from reportgen.disciplines.fatigue.section_setup import Part, Record, stress_name
from reportgen.disciplines.fatigue.sources import MINER
from reportgen.errors import Refusal
from reportgen.messages import Message

_NOISE = 0.1  # of the greatest range: the gate that rainflow counters commonly use
_SMALL = 0.5  # of the greatest range

declare("load", NUMBER, {"main_cycles": "n|c,{main}"}, bound=POSITIVE)


class _Counter:
    """Runs the level's formulas over every counted cycle."""

    def __init__(self, part: Part, record: Record, life: str = "N") -> None:
        self.level = part.levels[0]
        self.cycles = record.cycles
        load = record.load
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

        values = self.stresses(known, factor)
        kernel = self.kernel
        stress = np.broadcast_to(kernel.reversed_stress(values, Kernel.of_arrays), self.cycles.count.shape)
        values |= {kernel.rev: stress, kernel.greatest: stress.max()}
        with np.errstate(all="ignore"):
            damage = self.cycles.count / kernel.life.of_arrays(values)
        if not (np.all(stress >= 0) and np.all(damage >= 0)):
            raise Refusal("error.not_every_cycle")
        return stress, damage

    def damage(self, known: Known, factor: float) -> float:
        return float(self.each(known, factor)[1].sum())


def define_main_cycles(part: Part, record: Record) -> None:
    """Ripple counts as cycles too. Held against a rate or a life in cycles, it would seem to lengthen the life."""
    setup = part.setup
    amplitude = record.cycles.amplitude
    count = record.cycles.count
    if not len(count):
        return
    main = float(count[amplitude >= _NOISE * amplitude.max()].sum())
    if main < count.sum():
        part.scope.define("main_cycles", Numeric(lambda _: main, (), {"note": Message("note.main_cycles")}))
    life_is_count = isinstance(setup.model.requirement.life, Value) and not life_is_time(setup)
    rate_is_count = has_duty_rate(setup) and not part.has("duration")
    mostly_small = count[amplitude < _SMALL * amplitude.max()].sum() > count.sum() / 2
    if (life_is_count or rate_is_count) and (main < count.sum() or mostly_small):
        warning = Message("warning.history_cycles", section=part.name, main=f"{main:.10g}", all=f"{count.sum():.10g}")
        part.warnings.append(warning)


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
    scope.define("damage", summed(part.setup.options.miner, "N"))
    extended = "elementary" if part.setup.options.miner == "elementary" else "haibach"
    scope.define("damage_extended", summed(extended, "N_extended"))
    part.levels[0].scope.show("sigma_rev", "N")
    define_totals(part, scaled, lambda: _worst_cycle(part, record))


def _worst_cycle(part: Part, record: Record) -> Numeric:
    """Against a curved criterion, a small cycle near the peak can be worse than the largest one."""
    import numpy as np

    counter = _Counter(part, record)
    level = part.levels[0].scope
    kernel = Kernel(level.graph, level.prefixes[0], counter.kernel.stresses, level.id("n"))
    needs = list(dict.fromkeys([level.id("n"), counter.per_sample, *counter.kernel.stresses, *kernel.constants]))

    def least(values: Sequence[float]) -> float:
        known = dict(zip(needs[1:], values[1:], strict=True))
        return min(values[0], float(np.min(kernel.of_arrays(counter.stresses(known, 1)))))

    return Numeric(least, needs, {"source": MINER, "note": Message("note.worst_cycle")})


def spectrum(part: Part, record: Record) -> Spectrum:
    """The counted cycles of an evaluated section, for its table and its figures."""
    import numpy as np

    if part.spectrum:
        return part.spectrum
    counter = _Counter(part, record)
    scope = counter.level.scope
    known = {step_id: scope.graph.step(step_id).value for step_id in counter.needs}

    def of_each_cycle(name: str) -> Any:
        kernel = Kernel(scope.graph, scope.prefixes[0], counter.kernel.stresses, scope.id(name))
        constants = {step_id: scope.graph.step(step_id).value for step_id in kernel.constants}
        return np.broadcast_to(kernel.of_arrays(constants | counter.stresses(known, 1)), record.cycles.count.shape)

    stress, damage = counter.each(known, 1)
    part.spectrum = Spectrum(record.cycles.count, of_each_cycle("sigma_a"), of_each_cycle("sigma_m"), stress, damage)
    return part.spectrum
