"""Cycles to failure at one level of load."""

from math import inf

from reportgen.calc.scope import Branch, otherwise, when
from reportgen.fatigue.basis import Level, Part
from reportgen.fatigue.line import cycles_at_stress, decades_at_stress
from reportgen.fatigue.sources import MINER
from reportgen.messages import Message

# A life of zero stands for "fewer than 1000 cycles", where the method does not hold.
_LOW_CYCLE = when("sigma_rev > S_1e3", 0, note=Message("note.low_cycle"))
_IDLE = when("sigma_rev == 0", inf, note=Message("note.nothing_alternates"))


def _negligible(decades: str) -> Branch:
    """On a flat line a small stress gives more cycles than a float can hold."""
    return when(f"{decades} > 100", inf, note=Message("note.negligible_stress"))


def define_life(part: Part) -> None:
    scope, source, line = part.scope, part.basis.method.source, cycles_at_stress(part)
    endless = when("sigma_rev <= S_1e6", inf, note=Message("note.infinite_life"))
    scope.cases("N", _LOW_CYCLE, endless, otherwise(line), source=source)
    extended = otherwise(line, note=Message("note.extended_line"))
    finite = when("sigma_rev > S_1e6", "N", hidden=True)
    scope.cases("N_extended", finite, _IDLE, _negligible(decades_at_stress(part)), extended, source=source)
    scope.show("sigma_rev", "N", "N_extended")


def define_allowed_cycles(part: Part, level: Level) -> None:
    """For a level of a spectrum, where the variant of Miner's rule decides what happens below the knee."""
    scope, variant = level.scope, part.basis.options.miner
    on_line = when("sigma_rev > S_1e6", cycles_at_stress(part), source=part.basis.method.source)
    negligible = _negligible("k * log10(S_1e6 / sigma_rev)")
    elementary = otherwise("1e6 * (S_1e6 / sigma_rev)^k", note=Message("note.miner_elementary"))
    below: dict[str, list[Branch]] = {
        "original": [otherwise(inf, note=Message("note.miner_original"))],
        "elementary": [negligible, elementary],
        "haibach": [
            when("sigma_rev_max <= S_1e6", inf, note=Message("note.none_past_knee")),
            negligible,
            otherwise("1e6 * (S_1e6 / sigma_rev)^(2 * k - 1)", note=Message("note.miner_haibach")),
        ],
    }
    scope.cases("N", _LOW_CYCLE, _IDLE, on_line, *below[variant], source=MINER)
    scope.cases("N_extended", _LOW_CYCLE, _IDLE, on_line, negligible, elementary, source=MINER)
