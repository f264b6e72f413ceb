"""Cycles to failure at one level of load."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from math import inf, log10
from typing import Any

from reportgen.calc.kernel import Kernel
from reportgen.calc.rules import Numeric, Rule
from reportgen.calc.scope import Branch, otherwise, when
from reportgen.calc.step import NOT_NEGATIVE, POSITIVE
from reportgen.calc.units import NUMBER
from reportgen.disciplines.fatigue.criteria import define_reversed_stress
from reportgen.disciplines.fatigue.glossary import LEAST_LIFE, declare, info_at_life
from reportgen.disciplines.fatigue.section_setup import Level, Part, for_load
from reportgen.disciplines.fatigue.single_load_lines import single_load_lines
from reportgen.disciplines.fatigue.sn_line import cycles_at_stress, decades_at_stress, define_load_strength, knee_of
from reportgen.disciplines.fatigue.sources import MINER
from reportgen.messages import Message

_ITERATIONS = 34  # of bisection, which leave the life right to nine digits

declare("summary", NUMBER, {"least.N": "N"}, zero_stands_below=LEAST_LIFE)
declare("life", NUMBER, {"N_trial": "N|t"}, bound=POSITIVE)
declare("life", NUMBER, {"N": "N", "N_extended": "N|ext"}, bound=NOT_NEGATIVE, zero_stands_below=LEAST_LIFE)


def life_stress(level: Level) -> str:
    """The name of the stress that the level's life is read at."""
    return "at_life.sigma_rev" if level.at_life else "sigma_rev"


def _low_cycle(stress: str) -> Branch:
    """A life of zero stands for "fewer than 1000 cycles", where the method does not hold."""
    return when(f"{stress} > S_1e3", 0, note=Message("note.low_cycle"))


def _no_stress(stress: str) -> Branch:
    return when(f"{stress} == 0", inf, note=Message("note.nothing_alternates"))


def _negligible(decades: str) -> Branch:
    """On a flat line a small stress gives more cycles than a float can hold."""
    return when(f"{decades} > 100", inf, note=Message("note.negligible_stress"))


def _past_knee(part: Part, stress: str, slope: str, note: str) -> list[Branch]:
    knee = knee_of(part)
    life = otherwise(f"{knee.cycles} * ({knee.stress} / {stress})^{slope}", note=Message(note))
    return [_negligible(f"{slope} * log10({knee.stress} / {stress})"), life]


def define_life(part: Part) -> None:
    scope = part.scope
    source = part.setup.method.source
    knee = knee_of(part)
    level = part.levels[0]
    _weigh_at_life(part, level)
    stress = life_stress(level)
    line = cycles_at_stress(part, stress)
    if part.setup.has_limit:
        endless = when(f"{stress} <= {knee.stress}", inf, note=Message("note.infinite_life"))
        scope.cases("N", _low_cycle(stress), endless, otherwise(line), source=source)
        scope.define("N_extended", lambda: _extended_life(part, level))
    else:
        beyond = _past_knee(part, stress, "k", "note.no_limit")
        on_line = when(f"{stress} > {knee.stress}", line)
        scope.cases("N", _low_cycle(stress), _no_stress(stress), on_line, *beyond, source=source)
        scope.formula("N_extended", "N", hidden=True)
    scope.show("sigma_rev", "N", "N_extended")


def _extended_life(part: Part, level: Level) -> Rule:
    """The life past the knee: on the section's line, but no longer than any one load would give on its own."""
    scope = part.scope
    source = part.setup.method.source
    knee = knee_of(part)
    stress = life_stress(level)
    if scope.holds(f"{stress} > {knee.stress}"):
        return scope.rule("N", source=source, hidden=True)
    decades = decades_at_stress(part, stress)
    life = cycles_at_stress(part, stress)
    note = Message("note.extended_line")
    total = "at_life.sigma_a" if level.at_life else "sigma_a"
    is_derived = not any(map(scope.is_given, (stress, total)))
    lines = single_load_lines(part) if is_derived and scope.holds(f"{stress} > 0") else {}
    for load, line in lines.items():
        alone = f"{stress} * {line.amplitude} / {total}"
        if part.setup.options.sn == "log-log":
            share = f"log10({line.start} / ({alone})) / log10({line.start} / {line.limit})"
        else:
            share = f"({line.start} - {alone}) / ({line.start} - {line.limit})"
        own = f"3 + {knee.decades} * {share}"
        if scope.holds(f"{line.start} > {line.limit}") and scope.holds(f"{own} < {decades}"):
            decades = own
            life = f"10^({own})"
            note = Message("note.lone_line", load=Message(f"term.{load}"))
    return scope.choice(_no_stress(stress), _negligible(decades), otherwise(life, note=note), source=source)


def define_allowed_cycles(part: Part, level: Level) -> None:
    """The life of one level of a spectrum. The variant of Miner's rule decides what happens below the knee."""
    scope = level.scope
    variant = part.setup.options.miner
    knee = knee_of(part)
    _weigh_at_life(part, level)
    stress = life_stress(level)
    on_line = when(f"{stress} > {knee.stress}", cycles_at_stress(part, stress), source=part.setup.method.source)
    above = [_low_cycle(stress), _no_stress(stress), on_line]
    # Whether a cycle passes the knee changes nothing on the extended line, or more load could lengthen the interval.
    if variant == "elementary":
        extended = _past_knee(part, stress, "k", "note.miner_elementary")
    else:
        extended = _past_knee(part, stress, "(2 * k - 1)", "note.miner_haibach")
    below = {
        "original": [otherwise(inf, note=Message("note.miner_original"))],
        "elementary": extended,
        "haibach": [when(f"sigma_rev_max <= {knee.stress}", inf, note=Message("note.none_past_knee")), *extended],
    }
    scope.cases("N", *above, *below[variant], source=MINER)
    scope.cases("N_extended", *above, *extended, source=MINER)


def _weigh_at_life(part: Part, level: Level) -> None:
    """Where each load has its own S-N line, its weight depends on the life: the part's own, not the required one."""
    method = part.setup.method
    if method.notch_raises_stress or set(level.alternating) <= {part.loads[0]}:
        return
    if not part.is_spectrum and not part.short_life and part.scope.holds(f"sigma_rev <= {knee_of(part).stress}"):
        return
    if not part.short_life and any(level.scope.is_given(name) for name in ("sigma_a", "sigma_rev")):
        return
    inner = level.scope.under("at_life")
    scope = level.at_life = replace(inner, info=lambda name: info_at_life(inner.info(name)))
    # The reference load's line is the section's, which may be given.
    ends = {name: "/" + part.scope.id(name) for name in ("Se", "S_1e3")}
    define_load_strength(part, for_load(scope, part.loads[0]).with_aliases(**ends), "N_trial")
    for load in part.loads[1:]:
        define_load_strength(part, for_load(scope, load), "N_trial")
    for load in part.loads:
        scope.formula(f"alpha_{load}", f"S_N_{part.loads[0]} / S_N_{load}", source=method.source)
    weighted = replace(level, scope=scope)
    method.amplitude(part, weighted)
    define_reversed_stress(part, weighted)

    def trial() -> Numeric:
        search = LifeSearch(part, level, scope.prefixes[0], ())

        def solve(values: Sequence[float]) -> float:
            return float(search.life(dict(zip(search.constants, values, strict=True)), Kernel.of_numbers))

        return Numeric(solve, search.constants, {"source": method.source, "note": Message("note.trial_life")})

    level.scope.define("N_trial", trial)


class LifeSearch:
    """Finds the life at which the stress, weighted at that life, meets the reference line. It takes arrays too."""

    def __init__(self, part: Part, level: Level, prefix: str, varied: Sequence[str]) -> None:
        scope = level.scope
        graph = scope.graph
        self._trial = scope.id("N_trial")
        self._stress = Kernel(graph, prefix, [*varied, self._trial], scope.id("at_life.sigma_rev"))
        self._strength = Kernel(graph, prefix, [self._trial], scope.id(f"at_life.S_N_{part.loads[0]}"))
        self._knee = part.scope.find("endurance_cycles")
        needs = [*self._stress.constants, *self._strength.constants]
        if self._knee:
            needs.append(self._knee)
        self.constants = list(dict.fromkeys(needs))

    def life(self, known: Mapping[str, Any], run: Callable[[Kernel, Mapping[str, Any]], Any]) -> Any:
        """The life, between 10³ cycles and the knee. Beyond either end the weights are those of that end."""
        values = dict(known)
        decades: Any = 3.0
        half_width = (log10(known[self._knee]) if self._knee else 6.0) - 3
        for _ in range(_ITERATIONS):
            half_width /= 2
            values[self._trial] = 10 ** (decades + half_width)
            survives = run(self._stress, values) <= run(self._strength, values)
            decades = decades + half_width * survives  # no `if`, since `survives` may be an array
        return 10 ** (decades + half_width / 2)

    def stress(self, known: Mapping[str, Any], run: Callable[[Kernel, Mapping[str, Any]], Any]) -> Any:
        return run(self._stress, {**known, self._trial: self.life(known, run)})
