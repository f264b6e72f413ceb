"""What may be wrong with an interval from crack growth, and what it rests on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import inf

from reportgen.analysis.intervals import DAY
from reportgen.calc.step import CaseWarning
from reportgen.case.model import Value
from reportgen.disciplines.cracks.crack import Crack
from reportgen.disciplines.cracks.final_depth import strength
from reportgen.disciplines.cracks.geometry import has_notch_factor
from reportgen.disciplines.cracks.model import BS7910_LAWS, DETECTABLE_DEPTHS, LAWS, InspectionTable, OwnLaw
from reportgen.disciplines.fatigue.section_setup import FatigueSetup
from reportgen.messages import Message

_FEWEST_CYCLES = 1000
_SLIM_MARGIN = 1.1
_USUAL_RANGE = 600.0  # MPa·√mm: a ΔK at which the lines of all steels lie close together


def crack_warnings(setup: FatigueSetup, table: InspectionTable, ranked: Sequence[Crack]) -> Iterator[CaseWarning]:
    if setup.model.duty.life_factor:
        yield CaseWarning(None, Message("warning.life_factor_unused"))
    if not ranked:
        return
    worst = ranked[0]
    if table.built_in_law and setup.model.conditions.temperature and setup.scope.holds("temperature > 100 °C"):
        yield CaseWarning(None, Message("warning.crack_hot"))
    if isinstance(table.law, OwnLaw) and _is_implausibly_slow(worst):
        yield CaseWarning(worst.scope.id("law_rate"), Message("warning.crack_law_slow"))
    if worst.fate == "grows" and _is_impractical(worst):
        yield CaseWarning(worst.scope.id("N"), Message("warning.interval_short", section=worst.part.name))
    if worst.fate == "still" and worst.value("n_th") < _SLIM_MARGIN:
        yield CaseWarning(worst.scope.id("n_th"), Message("warning.threshold_near", section=worst.part.name))
    for crack in ranked:
        if crack.fate != "undetectable":
            yield from _of_section(crack)


def _is_implausibly_slow(crack: Crack) -> bool:
    """Metres taken for millimetres, in the rate or under the root, are wrong by a thousand times or more."""
    own = crack.value("law_rate") * (_USUAL_RANGE / crack.value("law_at")) ** crack.value("law_m")
    rate, exponent = LAWS["ferritic"]
    return bool(own < rate * _USUAL_RANGE**exponent / 20)


def _is_impractical(crack: Crack) -> bool:
    return crack.value("interval") < DAY if crack.has_rate else crack.value("N_interval") < _FEWEST_CYCLES


def _of_section(crack: Crack) -> Iterator[CaseWarning]:
    part = crack.part
    scope = crack.scope
    at_life = scope.id("N")
    if crack.has_few_passes:
        yield CaseWarning(at_life, Message("warning.crack_few_passes", section=part.name))
    if "torsion" in part.alternating and (not scope.find("K_a") or scope.holds("KT_a > K_a")):
        yield CaseWarning(at_life, Message("warning.crack_torsion", section=part.name))
    if _root_yields(crack):
        yield CaseWarning(at_life, Message("warning.crack_root_yields", section=part.name))
    final = crack.step("a_final")
    if final.given and final.own is not None and final.value > 1.01 * final.own:
        yield CaseWarning(final.id, Message("warning.crack_given_deep", section=part.name))


def _root_yields(crack: Crack) -> bool:
    """Whether the first crack lies in metal that yields, or a compression leaves a residual tension at the root."""
    part = crack.part
    scope = crack.scope
    normal = [load for load in part.loads if load != "torsion"]
    if not (normal and has_notch_factor(part) and part.setup.has_yield):
        return False
    is_compressed = "axial" in normal and scope.holds("tension < peak_axial")
    factor = "k"  # the notch's effect over the depth of the first crack
    if is_compressed:
        factor = "Kt"
    elif crack.form == "hole":
        factor = "Y / 1.12 * k"
    stress = " + ".join(f"{factor}_{load} * peak_{load}" for load in normal)
    return scope.holds(f"{stress} > {strength(part)}")


def crack_reservations(setup: FatigueSetup, table: InspectionTable, ranked: Sequence[Crack]) -> Iterator[Message]:
    if not ranked:
        return
    worst = ranked[0]
    depth = worst.step("a0").quantity
    if table.depth is None:
        yield Message("crack.rests_on_depth", depth=depth)
    elif depth.value < DETECTABLE_DEPTHS[table.method]:
        yield Message("crack.rests_on_fine_depth", depth=depth)
    if worst.fate == "grows" and worst.value("factor") < 2:
        yield Message("crack.rests_on_factor")
    if table.built_in_law not in BS7910_LAWS and worst.value("factor") < 3:
        yield Message("crack.rests_on_law")
    if table.has_threshold and any(crack.fate == "still" for crack in ranked):
        yield Message("crack.rests_on_threshold")
    if isinstance(table.threshold, Value):
        yield Message("crack.rests_on_own_threshold")
    if any(crack.fate == "still" and crack.part.has("N") and crack.part.scope.value("N") < inf for crack in ranked):
        yield Message("crack.rests_on_arrest")
    if setup.model.conditions.other and setup.scope.holds("other < 1") and table.law != "bs7910-corrosion":
        yield Message("crack.rests_on_air")
    if table.front == "thumbnail" and any(has_notch_factor(crack.part) for crack in ranked):
        yield Message("crack.rests_on_front")
