"""The two proofs of DIN 743-1 for one cycle of the loads: against fatigue, and against yielding."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from math import inf

from reportgen.calc.rules import Rule
from reportgen.calc.scope import Scope, otherwise, when
from reportgen.calc.step import FINITE, NOT_NEGATIVE
from reportgen.calc.units import NUMBER, STRESS
from reportgen.disciplines.din743.glossary import declare
from reportgen.disciplines.din743.strengths import IN_STANDARD_ORDER, equation_for
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import FatigueSetup, Level, Part, for_load, stress_name
from reportgen.disciplines.fatigue.sources import din_equation
from reportgen.messages import Message

declare("point", STRESS, {"sigma_mv": "σ|mv"}, bound=FINITE)
declare("point", STRESS, {"tau_mv": "τ|mv"}, bound=NOT_NEGATIVE)
declare("point", STRESS, {"ADK_i": "{s}|{i}ADK"}, trial_rank=5)
declare("yield", STRESS, {"sigma_peak_i": "{s}|{i},{max}"}, bound=NOT_NEGATIVE)
declare("yield", NUMBER, {"n_yield": "S|F"})


@dataclass(frozen=True)
class _Limit:
    """One line of the diagram of amplitude against mean stress."""

    note: str
    fixed_mean: str  # the endurable amplitude in overload case 1
    fixed_ratio: str  # in case 2
    used_share: str  # in case 2, the amplitude over the endurable one; it stays finite where that does not


_FATIGUE = _Limit(
    "din.on_fatigue_line",
    "WK - mean_slope * mv",
    "WK / (1 + mean_slope * mv / sigma_a)",
    "(sigma_a + mean_slope * mv) / WK",
)
_YIELD = _Limit("din.on_yield_line", "FK - mv", "FK / (1 + mv / sigma_a)", "(sigma_a + mv) / FK")
_COMPRESSION = _Limit(
    "din.on_compression_line", "FK_axial + mv", "FK_axial / (1 - mv / sigma_a)", "(sigma_a - mv) / FK_axial"
)


def mean_stays_fixed(setup: FatigueSetup) -> bool:
    """Overload case 1. In case 2, the default, the mean rises with the amplitude."""
    return setup.model.method.overload == "case-1"


def mean_name(load: LoadKind) -> str:
    return "tau_mv" if load == "torsion" else "sigma_mv"


def worst_level(part: Part, factor: str = "n") -> Level:
    levels = part.levels if factor == "n" else part.written_levels
    return min(levels, key=lambda level: level.scope.quantity(factor).value)


def define_proofs(part: Part, level: Level) -> None:
    _define_equivalent_means(level)
    for load in IN_STANDARD_ORDER:
        scope = for_load(level.scope, load)
        if load in level.alternating or mean_stays_fixed(part.setup):
            scope.define("ADK", partial(_endurable_amplitude, part, scope, load))
        else:
            scope.missing("ADK", "error.din_no_amplitude", load=Message(f"term.in_{load}"))
        scope.define("sigma_peak", partial(_peak_stress, part, level, load))
    level.scope.show(*(f"ADK_{load}" for load in level.alternating))
    if part.loads:
        level.scope.offer("sigma_mv")
    if mean_stays_fixed(part.setup):
        level.scope.offer(*(f"ADK_{load}" for load in part.loads))
    level.scope.define("n", partial(_fatigue_safety, level))
    level.scope.define("n_yield", partial(_yield_safety, level))


def _by_size(scope: Scope, name: str) -> str:
    return f"abs({name})" if scope.holds(f"{name} < 0") else name


def _define_equivalent_means(level: Level) -> None:
    scope = level.scope
    scope.define("sigma_mv", partial(_equivalent_mean, level))
    compressed = when("sigma_mv < 0", 0, note=Message("din.compressive_mean"))
    scope.cases("tau_mv", compressed, otherwise("sigma_mv / sqrt(3)"), source=din_equation(1, "24"))


def _equivalent_mean(level: Level) -> Rule:
    """A mean moment of either sign stretches one fibre, so only an axial force can make the mean compressive."""
    scope = level.scope
    source = din_equation(1, "23")
    if not level.with_mean:
        return scope.rule(0, note=Message("note.no_mean"))
    terms = ["sigma_m_axial"] if "axial" in level.with_mean else []
    if "bending" in level.with_mean:
        terms.append(_by_size(scope, "sigma_m_bending"))
    normal = " + ".join(terms)
    if "torsion" not in level.with_mean:
        return scope.rule(normal, source=source)
    if not normal:
        return scope.rule(f"sqrt(3) * {_by_size(scope, 'tau_m')}", source=source)
    if scope.holds(f"{normal} >= 0"):
        return scope.rule(f"sqrt(({normal})^2 + 3 * tau_m^2)", source=source)
    note = Message("din.compression_and_torsion")
    if scope.holds(f"3 * tau_m^2 >= ({normal})^2"):
        return scope.rule(f"sqrt(3 * tau_m^2 - ({normal})^2)", source=source, note=note)
    return scope.rule(f"-sqrt(({normal})^2 - 3 * tau_m^2)", source=source, note=note)


def _endurable_amplitude(part: Part, scope: Scope, load: LoadKind) -> Rule:
    """The standard's table of conditions amounts to taking the first line that an overload meets."""
    is_case_1 = mean_stays_fixed(part.setup)

    def spelled(formula: str) -> str:
        """`mv` is this load's equivalent mean stress."""
        return formula.replace("mv", mean_name(load))

    def is_met_before(limit: _Limit, other: _Limit) -> bool:
        if is_case_1:
            return scope.holds(spelled(f"{limit.fixed_mean} < {other.fixed_mean}"))
        return scope.holds(spelled(f"{limit.used_share} > {other.used_share}"))

    first = _FATIGUE
    if is_met_before(_YIELD, first):
        first = _YIELD
    if scope.holds(f"{mean_name(load)} < 0") and is_met_before(_COMPRESSION, first):
        first = _COMPRESSION
    if first is _FATIGUE:
        source = equation_for(load, 10 if is_case_1 else 15)
    elif first is _YIELD:
        in_normal_stress, in_torsion = ("13", "14") if is_case_1 else ("18", "19")
        source = din_equation(1, in_torsion if load == "torsion" else in_normal_stress)
    else:
        source = Message("source.din_table", part="1", table="A.1")
    formula = first.fixed_mean if is_case_1 else first.fixed_ratio
    return scope.rule(spelled(formula), source=source, note=Message(first.note))


def _peak_stress(part: Part, level: Level, load: LoadKind) -> Rule:
    scope = level.scope
    terms = [_by_size(scope, stress_name(load, "m"))] if load in level.with_mean else []
    if load in level.alternating:
        terms.append(stress_name(load, "a"))
    if not terms:
        return scope.rule(0)
    stress = " + ".join(terms)
    return scope.rule(f"conditions.peak * ({stress})" if part.setup.model.conditions.peak else stress)


def _safety_formula(loads: Sequence[LoadKind], stress: Callable[[LoadKind], str], strength: str) -> str:
    if len(loads) == 1:
        return f"{strength}_{loads[0]} / {stress(loads[0])}"
    normal = " + ".join(f"{stress(load)} / {strength}_{load}" for load in loads if load != "torsion")
    if "torsion" not in loads:
        return f"1 / ({normal})"
    return f"1 / sqrt(({normal})^2 + ({stress('torsion')} / {strength}_torsion)^2)"


def _fatigue_safety(level: Level) -> Rule:
    scope = level.scope
    loads = [load for load in IN_STANDARD_ORDER if load in level.alternating]
    if not loads:
        return scope.rule(inf, note=Message("note.nothing_alternates"))
    # Squaring would hide a negative endurable amplitude.
    exhausted = [when(f"ADK_{load} <= 0", 0, note=Message("din.no_amplitude_left")) for load in loads]
    formula = _safety_formula(loads, lambda load: stress_name(load, "a"), "ADK")
    return scope.choice(*exhausted, otherwise(formula), source=din_equation(1, "2"))


def _yield_safety(level: Level) -> Rule:
    scope = level.scope
    loads = [load for load in IN_STANDARD_ORDER if level.has(load) or for_load(scope, load).is_given("sigma_peak")]
    if not loads:
        return scope.rule(inf, note=Message("note.unloaded"))
    return scope.rule(_safety_formula(loads, lambda load: f"sigma_peak_{load}", "FK"), source=din_equation(1, "25"))
