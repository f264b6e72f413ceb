"""One section, from its properties and its nominal stresses to its requirements."""

from __future__ import annotations

from functools import partial

from reportgen.calc.aggregates import gathered
from reportgen.calc.units import LENGTH
from reportgen.disciplines.din743.glossary import declare
from reportgen.disciplines.din743.notches import define_notch_factors
from reportgen.disciplines.din743.proofs import define_proofs
from reportgen.disciplines.din743.scope_limits import require_covered, require_round
from reportgen.disciplines.din743.strengths import define_strengths
from reportgen.disciplines.fatigue.geometry import is_hollow, powers_of_diameter
from reportgen.disciplines.fatigue.glossary import LOADS
from reportgen.disciplines.fatigue.maintenance import define_rate
from reportgen.disciplines.fatigue.section_setup import Level, Part, stress_name
from reportgen.disciplines.fatigue.sources import DIN_NOTCHES, MECHANICS
from reportgen.messages import Message

_NOISE = "1e-9"  # of all the stresses of a cycle

declare("section", LENGTH**3, {"W_b": "W|b", "W_t": "W|t"})


def define_properties(part: Part) -> None:
    require_round(part)
    if part.section.shape is None:
        return
    scope = part.scope
    squares, fourths = powers_of_diameter(has_bore=part.has("di"))
    scope.formula("I", f"pi * {fourths} / 64", source=MECHANICS)
    scope.formula("J", f"pi * {fourths} / 32", source=MECHANICS)
    if part.notch == "hole":
        scope.formula("r", "dh / 2")
    if part.notch == "hole" and not is_hollow(part):
        scope.require("dh < 0.58 * d", "error.din_hole_too_large", part.place)  # beyond it W_b would be negative
        net = Message("din.net_section")
        scope.formula("A", "pi * d^2 / 4 - dh * d", source=DIN_NOTCHES, note=net)
        scope.formula("W_b", "pi * d^3 / 32 - dh * d^2 / 6", source=DIN_NOTCHES, note=net)
        scope.formula("W_t", "pi * d^3 / 16 - dh * d^2 / 6", source=DIN_NOTCHES, note=net)
        return
    scope.formula("A", f"pi * {squares} / 4", source=MECHANICS)
    for name, divisor in (("W_b", 32), ("W_t", 16)):
        modulus = f"pi * {fourths} / ({divisor} * d)" if part.has("di") else f"pi * d^3 / {divisor}"
        scope.formula(name, modulus, source=MECHANICS)


def define_factors(part: Part) -> None:
    scope = part.scope
    for level in part.levels:
        _find_loads(level)
    part.find_loads()
    part.negligible = []
    require_covered(part)
    define_rate(part)
    define_notch_factors(part)
    define_strengths(part)
    for level in part.levels:
        define_proofs(part, level)
    if part.is_spectrum:
        for name, levels in (("n", part.levels), ("n_yield", part.written_levels)):
            ids = [level.scope.id(name) for level in levels]
            note = Message("din.worst_cycle") if len(ids) > 1 else None
            scope.define(name, partial(gathered, scope, "min", ids, note=note, hidden=len(ids) == 1))
    scope.show("n", "n_yield")
    if part.setup.model.material.yield_hot:
        scope.formula("n_yield_hot", "n_yield * yield_hot / Sy")
        scope.show("n_yield_hot")
    for load in part.loads:
        scope.offer(*(f"{name}_{load}" for name in ("beta", "K", "WK")))


def _find_loads(level: Level) -> None:
    """The standard counts any amplitude, however small, so only what rounding leaves of a zero is dropped."""
    scope = level.scope
    written = [load for load in LOADS if scope.find(stress_name(load, "a"))]
    total = " + ".join(f"abs({stress_name(load, component)})" for load in written for component in "am")

    def counts(name: str) -> bool:
        return scope.holds(f"abs({name}) > {_NOISE} * ({total})")

    level.alternating = [load for load in written if counts(stress_name(load, "a"))]
    level.with_mean = [load for load in written if counts(stress_name(load, "m"))]
