"""What every section's crack shares: the detectable depth, the toughness and the law of growth."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from reportgen.calc.scope import Scope
from reportgen.calc.step import Bound
from reportgen.calc.units import INTENSITY, LENGTH, MOMENT, NUMBER
from reportgen.case.model import Value
from reportgen.disciplines.cracks import sources
from reportgen.disciplines.cracks.glossary import declare_entry, step_info
from reportgen.disciplines.cracks.model import DETECTABLE_DEPTHS, LAWS, InspectionTable, OwnLaw
from reportgen.disciplines.fatigue.glossary import AT_LEAST_ONE, SHARE
from reportgen.disciplines.fatigue.metals import metal_of
from reportgen.disciplines.fatigue.model import FatigueModel
from reportgen.disciplines.fatigue.section_setup import FatigueSetup
from reportgen.errors import Refusal
from reportgen.messages import Message

# The names by which a crack's formulas reach the steps of `[inspection]`.
SHARED = {
    "a0": "/inspection.depth",
    "toughness": "/inspection.toughness",
    "charpy": "/inspection.charpy",
    "law_rate": "/inspection.rate",
    "law_at": "/inspection.at",
    "law_m": "/inspection.m",
    "walker": "/inspection.walker",
    "threshold": "/inspection.threshold",
    "factor": "/inspection.factor",
    "required": "/requirement.interval",
    "load_peak": "/conditions.peak",
}
UNIT_INTENSITY = "MPa·√mm"
_AUSTENITIC = r"""
    austen[ií]t | \b3(?:0[1-4]|1[067]|21|47)(?:L|H|Ti)?\b(?![ ]?(?:MPa|HB|HV|°|mm))
    | \b1\.4(?:30[1-7]|40[14]|435|541|571)\b | X\d+CrNi(?:Mo|Ti)*[ ]?1[78]-(?:[89]|1\d)
"""

_EXPONENT = Bound(lambda value: 1 <= value <= 12, "crack.exponent")
_CHARPY = Bound(lambda value: value >= 3000, "crack.charpy_low")  # 3 J, where the correlation starts

declare_entry("inspection.depth", "a|0", LENGTH, usual=(0.05, 50.0))
declare_entry("inspection.toughness", "K|Ic", INTENSITY, usual=(400.0, 8000.0))
declare_entry("inspection.charpy", "C|V", MOMENT, _CHARPY, usual=(3e3, 4e5), unit="J")
declare_entry("inspection.rate", "v|ref", LENGTH)
declare_entry("inspection.at", "ΔK|ref", INTENSITY)
declare_entry("inspection.m", "m", NUMBER, _EXPONENT, usual=(2.0, 6.0))
declare_entry("inspection.walker", "γ", NUMBER, SHARE)
declare_entry("inspection.threshold", "ΔK|th", INTENSITY, usual=(20.0, 400.0))
declare_entry("inspection.factor", "k|insp", NUMBER, AT_LEAST_ONE)


def shared_scope(setup: FatigueSetup, table: InspectionTable) -> Scope:
    return replace(setup.scope.with_aliases(**SHARED), info=step_info, place=table.place)


def define_shared(setup: FatigueSetup, table: InspectionTable) -> None:
    scope = shared_scope(setup, table)
    inputs = setup.inputs
    if table.depth:
        inputs.enter(scope, "a0", table.depth)
    else:
        note = Message("crack.assumed_depth", method=Message(f"crack.by_{table.method}"))
        scope.define("a0", scope.lookup(f"{DETECTABLE_DEPTHS[table.method]:g} mm", source=sources.ASSUMED, note=note))
    if table.toughness:
        inputs.enter(scope, "toughness", table.toughness)
    elif table.charpy:
        inputs.enter(scope, "charpy", table.charpy)
    else:
        scope.missing("toughness", "crack.no_toughness", table.place)
    if isinstance(table.threshold, Value):
        inputs.enter(scope, "threshold", table.threshold)
    inputs.enter_or(scope, "factor", table.factor, "2", table.place)
    if isinstance(table.law, OwnLaw):
        inputs.enter(scope, "law_rate", table.law.rate)
        inputs.enter(scope, "law_at", table.law.at)
        inputs.enter(scope, "law_m", table.law.m)
        if table.law.walker:
            inputs.enter(scope, "walker", table.law.walker)


def built_in_rate(law: str) -> str:
    rate, exponent = LAWS[law]
    return f"{rate} mm * (dK / (1 {UNIT_INTENSITY}))^{exponent:g}"


def is_austenitic(case: FatigueModel, table: InspectionTable) -> bool:
    names = [name for _, name in case.material.name.versions] if case.material.name else []
    return table.law == "austenitic" or any(re.search(_AUSTENITIC, name, re.IGNORECASE | re.VERBOSE) for name in names)


def is_magnetic(case: FatigueModel, table: InspectionTable) -> bool:
    return metal_of(case) != "aluminium" and not is_austenitic(case, table)


def material_faults(case: FatigueModel, table: InspectionTable) -> Iterator[Refusal]:
    """The built-in laws and threshold are those of steel. A crack in aluminium grows some 27 times as fast."""
    metal = metal_of(case)
    if metal == "aluminium" and table.built_in_law:
        yield Refusal("crack.law_for_steel", table.place)
    elif metal == "unknown" and table.law is None:
        yield Refusal("crack.law_for_unknown_metal", table.place)
    is_steel = metal == "steel" or (metal == "unknown" and table.built_in_law is not None)
    if not is_steel and table.has_threshold and not isinstance(table.threshold, Value):
        yield Refusal("crack.threshold_for_steel", table.place)
    if table.charpy and (not is_steel or is_austenitic(case, table)):
        yield Refusal("crack.charpy_for_ferritic", table.charpy.place)
    if table.method == "magnetic" and not is_magnetic(case, table):
        yield Refusal("crack.not_magnetic", table.place)
