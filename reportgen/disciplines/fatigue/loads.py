"""From a load as written to its nominal alternating and mean stress."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from math import inf

from reportgen.calc.dimensions import fits_any_dimension
from reportgen.calc.rules import Rule
from reportgen.calc.scope import Scope, otherwise, when
from reportgen.calc.step import FINITE, NOT_NEGATIVE
from reportgen.calc.units import FORCE, MOMENT, NUMBER, STRESS
from reportgen.case.model import Cycle, Value
from reportgen.disciplines.fatigue.geometry import stress_formula
from reportgen.disciplines.fatigue.glossary import LOADS, declare, with_each_load
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import LETTERS, Level, Part, for_load, stress_name
from reportgen.disciplines.fatigue.sources import MECHANICS, SHIGLEY
from reportgen.errors import Place, Refusal
from reportgen.messages import Message

NEGLIGIBLE = 0.001  # of the other loads' stresses
_OF_ANY_LOADS = with_each_load("Kt", "q", "Kf", "ka", "kb", "kd", "ke", "k_other", "Se_prime")

declare("load", FORCE, {"F_min": "F|{min}", "F_max": "F|{max}", "F_m": "F|m", "F_unit": "F|s", "F": "F"}, bound=FINITE)
declare("load", FORCE, {"F_a": "F|a"}, bound=NOT_NEGATIVE)
declare("load", MOMENT, {"M_min": "M|{min}", "M_max": "M|{max}", "M_m": "M|m", "M_unit": "M|s", "M": "M"}, bound=FINITE)
declare("load", MOMENT, {"T_min": "T|{min}", "T_max": "T|{max}", "T_m": "T|m", "T_unit": "T|s", "T": "T"}, bound=FINITE)
declare("load", MOMENT, {"M_mean": "M|0"}, bound=FINITE)
declare("load", MOMENT, {"M_a": "M|a", "T_a": "T|a", "M_amplitude": "M|0,a"}, bound=NOT_NEGATIVE)
declare("load", STRESS, {"sigma_min_i": "σ|{min}", "sigma_max_i": "σ|{max}", "sigma_mean_i": "σ|0"}, bound=FINITE)
declare("load", STRESS, {"tau_min": "τ|{min}", "tau_max": "τ|{max}"}, bound=FINITE)
declare("load", STRESS, {"sigma_amplitude_i": "σ|0,a"}, bound=NOT_NEGATIVE)
declare("load", NUMBER, {"ratio_i": "R|"}, bound=FINITE)
declare("stress", STRESS, {"sigma_a_i": "σ|a", "tau_a": "τ|a"}, bound=NOT_NEGATIVE, usual=(0.0, 5000.0))
declare("stress", STRESS, {"sigma_m_i": "σ|m", "tau_m": "τ|m", "sigma_unit_i": "σ|s", "tau_unit": "τ|s"}, bound=FINITE)
declare("stress", NUMBER, {"R_i": "R|"})


def enter_loads(part: Part, scope: Scope, loads: Mapping[LoadKind, Cycle]) -> list[str]:
    """Returns the ids of the steps that must evaluate for these loads to make sense."""
    required = []
    for load, cycle in loads.items():
        stem = "sigma" if _is_stress(part, scope, cycle) else LETTERS[load]
        required += _enter_cycle(part, stem_scope(scope, load, stem), load, stem, cycle)
        if stem != "sigma":
            define_nominal(part, scope, load)
    return required


def stem_scope(scope: Scope, load: LoadKind, stem: str) -> Scope:
    """The name `M_a` belongs to one load. `sigma_a` does not, so it takes its load as a suffix."""
    return for_load(scope, load) if stem == "sigma" else scope


def _is_stress(part: Part, scope: Scope, cycle: Cycle) -> bool:
    values = (cycle.steady, cycle.max, cycle.min, cycle.amplitude, cycle.mean)
    with_dimension = [value for value in values if value and not fits_any_dimension(value.tree)]
    try:
        return not with_dimension or part.setup.inputs.dimension(scope, with_dimension[0]) == STRESS
    except Refusal:
        return part.section.shape is None  # the entry's own step reports the fault


def _enter_cycle(part: Part, scope: Scope, load: LoadKind, stem: str, cycle: Cycle) -> list[str]:
    required: list[str] = []
    rotating = load == "bending" and part.section.rotating

    def enter(name: str, value: Value | None) -> None:
        if value is None:
            scope.formula(name, 0, hidden=True)
        else:
            part.setup.inputs.enter(scope, name, value)
            required.append(scope.id(name))

    low, high, amplitude, mean = (f"{stem}_{end}" for end in ("min", "max", "a", "m"))
    steady = cycle.steady or cycle.mean
    if cycle.max:
        enter(high, cycle.max)
        if cycle.ratio:
            part.setup.inputs.enter(for_load(scope, load), "ratio", cycle.ratio)
            required.append(for_load(scope, load).id("ratio"))
            scope.formula(low, f"ratio_{load} * {high}")
        else:
            enter(low, cycle.min)
            named = scope.with_aliases(low="/" + scope.id(low), high="/" + scope.id(high))
            required.append(named.precondition("low <= high", "error.min_above_max", cycle.place))
        if rotating:
            scope.formula(amplitude, f"max(abs({low}), abs({high}))", note=Message("note.rotating_peak"))
            enter(mean, None)
        else:
            define_swing(scope, stem)
    elif rotating and steady:
        enter(f"{stem}_mean", steady)
        if cycle.amplitude:
            enter(f"{stem}_amplitude", cycle.amplitude)
            scope.formula(amplitude, f"abs({stem}_mean) + {stem}_amplitude", note=Message("note.rotating_peak"))
        else:
            scope.formula(amplitude, f"abs({stem}_mean)", note=Message("note.rotating"))
        enter(mean, None)
    else:
        enter(amplitude, cycle.amplitude)
        enter(mean, steady)
    return required


def define_swing(scope: Scope, stem: str) -> None:
    """The amplitude and mean of a load that goes between its `min` and its `max`."""
    low = f"{stem}_min"
    high = f"{stem}_max"
    rising = f"({high} - {low}) / 2"
    falling = f"({low} - {high}) / 2"
    scope.cases(f"{stem}_a", when(f"{high} >= {low}", rising), otherwise(falling), source=SHIGLEY)
    scope.formula(f"{stem}_m", f"({high} + {low}) / 2", source=SHIGLEY)


def define_nominal(part: Part, scope: Scope, load: LoadKind) -> None:
    note = Message("note.turning_rectangle") if load == "bending" and part.is_turning_rectangle else None

    def stress_of(action: str) -> Rule:
        absent = when(f"{action} == 0", 0, hidden=True)
        return scope.choice(absent, otherwise(stress_formula(part, load, action), note=note), source=MECHANICS)

    for component in ("a", "m"):
        scope.define(stress_name(load, component), partial(stress_of, f"{LETTERS[load]}_{component}"))


def classify_loads(part: Part, level: Level, place: Mapping[LoadKind, Place]) -> None:
    """Find which loads of the level alternate and which have a mean, and define the stress ratio of each."""
    written = [load for load in LOADS if level.scope.find(stress_name(load, "a"))]
    for load in written:
        scope = for_load(level.scope, load)
        alternates = scope.holds("sigma_a > 0")
        has_mean = not scope.holds("sigma_m == 0")
        if not (alternates or has_mean):
            continue
        undeclared = part.section.shape == "round" and part.section.rotating is None
        if load == "bending" and not alternates and undeclared:
            raise Refusal(
                "error.rotating_shaft" if part.setup.model.shaft and part.has("x") else "error.rotating", place[load]
            )
        _define_ratio(scope)
        scope.show("sigma_a", "sigma_m", "R")
        recorded = part.record is not None and part.record.load == load
        others = [other for other in written if other != load]
        if not recorded and not _gives_combination(part) and _is_negligible(level, load, others):
            if load not in part.negligible:
                part.negligible.append(load)
            continue
        if alternates:
            level.alternating.append(load)
        if has_mean or (recorded and alternates):
            level.with_mean.append(load)


def _gives_combination(part: Part) -> bool:
    """Whether a given step may belong to the rules for several loads."""
    return not _OF_ANY_LOADS.issuperset(part.section.given)


def _is_negligible(level: Level, load: LoadKind, others: Sequence[LoadKind]) -> bool:
    """The methods change their rules when a second load appears, so a mere trace of one must not count."""
    if not others:
        return False
    amplitudes = [stress_name(other, "a") for other in others]
    means = [f"abs({stress_name(other, 'm')})" for other in others]
    if not level.scope.holds(f"{stress_name(load, 'a')} <= {NEGLIGIBLE} * ({' + '.join(amplitudes)})"):
        return False
    return level.scope.holds(f"abs({stress_name(load, 'm')}) <= {NEGLIGIBLE} * ({' + '.join(amplitudes + means)})")


def _define_ratio(scope: Scope) -> None:
    ratio = "(sigma_m - sigma_a) / (sigma_m + sigma_a)"
    scope.cases(
        "R",
        when("sigma_a == 0", 1, note=Message("note.steady")),
        when("sigma_m == 0", -1, note=Message("note.reversed")),
        when("sigma_m == sigma_a", 0, note=Message("note.repeated")),
        when("-sigma_m == sigma_a", -inf, note=Message("note.repeated_negative")),
        otherwise(ratio, note=Message("note.fluctuating")),
        source=SHIGLEY,
    )
