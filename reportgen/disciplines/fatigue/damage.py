"""Miner's sum over a spectrum, and the life and safety factor that follow from it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from math import inf, log
from typing import Any

from reportgen.calc.aggregates import gathered
from reportgen.calc.kernel import Kernel
from reportgen.calc.roots import safe_edge
from reportgen.calc.rules import Numeric, Recipe, Rule
from reportgen.calc.scope import otherwise, when
from reportgen.calc.step import NOT_NEGATIVE
from reportgen.calc.units import NUMBER, STRESS
from reportgen.disciplines.fatigue.criteria import define_no_factor
from reportgen.disciplines.fatigue.first_cycle import static_factor
from reportgen.disciplines.fatigue.glossary import declare
from reportgen.disciplines.fatigue.life import LifeSearch, life_stress
from reportgen.disciplines.fatigue.section_setup import Level, Part, stress_name
from reportgen.disciplines.fatigue.sources import MINER
from reportgen.messages import Message

Known = Mapping[str, float]
Damage = Callable[[Known, float], float]
"""Of one pass, from the values of some steps and a factor on all loads."""

declare("life", STRESS, {"sigma_rev_max": "{s}|rev,{max}"}, bound=NOT_NEGATIVE)
declare("life", NUMBER, {"damage": "D|p"}, bound=NOT_NEGATIVE, trial_rank=7)
declare("life", NUMBER, {"damage_extended": "D|p,ext", "passes": "n|p"}, bound=NOT_NEGATIVE)
declare("life", NUMBER, {"share": "D|%"}, unit="%")


class LevelKernel:
    """A level's own steps, from its nominal stresses to its allowed cycles, for use at other stresses."""

    def __init__(self, part: Part, level: Level, life: str = "N") -> None:
        scope = level.scope
        prefix = level.scope.prefixes[0]
        self.stresses = [scope.id(stress_name(load, "a")) for load in level.alternating]
        self.stresses += [scope.id(stress_name(load, "m")) for load in level.with_mean]
        self.rev = scope.id(life_stress(level))
        self.greatest = part.scope.id("sigma_rev_max")
        self._stress: Kernel | LifeSearch
        if level.at_life:
            self._stress = LifeSearch(part, level, prefix, self.stresses)
        else:
            self._stress = Kernel(scope.graph, prefix, self.stresses, self.rev)
        self.life = Kernel(scope.graph, prefix, [self.rev, self.greatest], scope.id(life))
        self.needs = [*self.stresses, *self._stress.constants, *self.life.constants]

    def reversed_stress(self, known: Mapping[str, Any], run: Callable[[Kernel, Mapping[str, Any]], Any]) -> Any:
        if isinstance(self._stress, LifeSearch):
            return self._stress.stress(known, run)
        return run(self._stress, known)


def define_blocks(part: Part) -> None:
    scope = part.scope

    def gather(name: str, how: str, ids: list[str]) -> None:
        scope.define(name, lambda: gathered(scope, how, ids, source=MINER))

    for level in part.levels:
        block = level.scope.with_aliases(total="/" + scope.id("damage"))
        block.cases("damage", when("N == 0", inf), otherwise("cycles / N"), source=MINER)
        block.cases("damage_extended", when("N_extended == 0", inf), otherwise("cycles / N_extended"), source=MINER)
        block.cases("share", when("damage == 0", 0), when("damage == total", 1), otherwise("damage / total"))
        block.show("sigma_rev", "N", "damage", "share")
    # The duty's rate and life count the cycles that the case lists, and the swings come on top.
    gather("cycles", "sum", [level.scope.id("cycles") for level in part.written_levels])
    gather("sigma_rev_max", "max", [level.scope.id(life_stress(level)) for level in part.levels])
    for name in ("damage", "damage_extended"):
        gather(name, "sum", [level.scope.id(name) for level in part.levels])
    define_totals(part, lambda: _damage_of_blocks(part))


def _damage_of_blocks(part: Part) -> tuple[Damage, list[str]]:
    kernels = {level.scope.id("cycles"): LevelKernel(part, level) for level in part.levels}

    def damage(known: Known, factor: float) -> float:
        values = dict(known)
        for kernel in kernels.values():
            values.update({stress: factor * known[stress] for stress in kernel.stresses})
            values[kernel.rev] = kernel.reversed_stress(values, Kernel.of_numbers)
        values[part.scope.id("sigma_rev_max")] = max(values[kernel.rev] for kernel in kernels.values())
        lives = {cycles: kernel.life.of_numbers(values) for cycles, kernel in kernels.items()}
        return sum(known[cycles] / life if life else inf for cycles, life in lives.items())

    return damage, [*kernels, *(need for kernel in kernels.values() for need in kernel.needs)]


def define_totals(
    part: Part, scaled_damage: Callable[[], tuple[Damage, list[str]]], worst: Recipe | None = None
) -> None:
    scope = part.scope
    harmless = when("damage == 0", inf, note=Message("note.no_damage"))
    scope.cases("passes", harmless, otherwise("damage_limit / damage"), source=MINER)
    low_cycle = when("passes == 0", 0, note=Message("note.low_cycle"))
    cycles = duty_cycles(part)
    scope.cases("N", when("damage == 0", inf), low_cycle, otherwise(f"passes * {cycles}"), source=MINER)
    # The original rule leaves out cycles that the extended line counts.
    same_damage = "passes == 0" if part.setup.options.miner == "original" else "damage > 0"
    scope.cases(
        "N_extended",
        when(same_damage, "N", hidden=True),
        when("damage_extended == 0", inf, note=Message("note.nothing_alternates")),
        otherwise(f"damage_limit * {cycles} / damage_extended", note=Message("note.extended_spectrum")),
        source=MINER,
    )

    def least(name: str, note: str | None = None) -> Callable[[], Rule]:
        loaded = [level for level in part.written_levels if level.is_loaded]
        ids = [level.scope.id(name) for level in (part.levels if name == "n" else loaded)]
        return lambda: gathered(
            scope, "min", ids, note=Message(note) if note else None, hidden=len(ids) == 1 and not note
        )

    if part.setup.requires_finite_life:
        scope.define("n", lambda: _load_factor(part, *scaled_damage()))
    elif part.never_lasts:
        define_no_factor(part)
    else:
        scope.define("n", worst or least("n", "note.worst_cycle"))
    static = static_factor(part)
    scope.define(static, least(static))
    scope.show("cycles", "damage", "passes", "N", "N_extended", "n", static)
    if part.setup.has_yield:
        scope.define("n_yield_peak", least("n_yield_peak"))
        scope.define("n_yield_net", least("n_yield_net"))
        scope.offer("n_yield_peak", "n_yield_net")


def duty_cycles(part: Part) -> str:
    """The name of the cycles of a pass that the life counts. A record with a duration sets its own rate."""
    return "main_cycles" if part.has("main_cycles") and not part.has("duration") else "cycles"


def _load_factor(part: Part, damage: Damage, needs: list[str]) -> Numeric:
    cycles, limit, life = (part.scope.resolve(name) for name in (duty_cycles(part), "damage_limit", "N_required"))
    ids = list(dict.fromkeys([cycles, limit, life, *needs]))

    def solve(values: Sequence[float]) -> float:
        known = dict(zip(ids, values, strict=True))
        allowed = known[limit] * known[cycles] / known[life]
        if allowed == 0:
            return 0.0

        @cache
        def margin(factor: float) -> float:
            done = damage(known, factor)
            if done > 0:
                return log(allowed) - log(done)
            return inf if done == 0 else -inf

        passes = margin(1) >= 0
        factor = 1.0
        for _ in range(64):
            other = factor * 2 if passes else factor / 2
            if (margin(other) >= 0) != passes:
                return safe_edge(margin, min(factor, other), max(factor, other))
            factor = other
        return inf if passes else 0.0

    return Numeric(solve, ids, {"source": MINER, "note": Message("note.load_factor")})
