"""Warnings about a fatigue check: a rule used outside its range, or an entry that is too good or has no effect."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import inf

from reportgen.calc.number_format import Quantity
from reportgen.calc.step import CaseWarning
from reportgen.calc.units import LENGTH
from reportgen.disciplines.fatigue import assumption_checks
from reportgen.disciplines.fatigue.duty_warnings import duty_warnings
from reportgen.disciplines.fatigue.first_cycle import static_factor
from reportgen.disciplines.fatigue.geometry import ESTIMATED_NOTCHES
from reportgen.disciplines.fatigue.given_warnings import BEST_ENDURANCE, given_warnings, too_good
from reportgen.disciplines.fatigue.kt_fits import is_always_low
from reportgen.disciplines.fatigue.material import may_creep
from reportgen.disciplines.fatigue.metals import metal_of
from reportgen.disciplines.fatigue.operating_point import mean_factor, relaxes
from reportgen.disciplines.fatigue.section_setup import FatigueSetup, Part
from reportgen.disciplines.fatigue.steel_size import steel_group
from reportgen.disciplines.fatigue.steels import find_steel
from reportgen.disciplines.fatigue.tested_notches import TESTED_NOTCHES
from reportgen.messages import Message

FAR_ABOVE_TABLE = 60.0  # mm: about twice the bars that the table of steels is for
_NEAR_TEMPER = 25  # °C
_HOT_METAL = "80 °C"


def fatigue_warnings(setup: FatigueSetup, parts: Sequence[Part]) -> Iterator[CaseWarning]:
    yield from _of_material(setup, parts)
    for part in parts:
        if part.loads:
            yield from _of_section(part)
            yield from given_warnings(part)
    yield from _of_unused_entries(setup, parts)


def stock_size(parts: Sequence[Part]) -> float:
    """The thickest bar or plate that the sections are cut from, in mm."""
    sizes = [0.0]
    for part in parts:
        known = {name: part.scope.quantity(name).value for name in ("d", "D", "w", "t") if part.has(name)}
        outer = max((size for name, size in known.items() if name != "t"), default=0.0)
        sizes.append(min(outer, known.get("t", outer)))
    return max(sizes)


def _of_material(setup: FatigueSetup, parts: Sequence[Part]) -> Iterator[CaseWarning]:
    model = setup.model
    scope = setup.scope
    if not setup.has_yield:
        yield CaseWarning(None, Message("warning.no_yield"))
    if metal_of(model) == "aluminium":
        yield CaseWarning(None, Message("warning.aluminium"))
    elif metal_of(model) == "unknown":
        yield CaseWarning(None, Message("warning.other_metal"))
    if metal_of(model) != "steel" and model.conditions.temperature and scope.holds(f"temperature > {_HOT_METAL}"):
        yield CaseWarning(None, Message("warning.hot_metal"))
    usual_cycles = 5e8 if metal_of(model) == "aluminium" else 1e6
    is_estimated = model.material.endurance_cycles and not model.material.endurance
    if is_estimated and scope.holds(f"endurance_cycles > {usual_cycles}"):
        yield CaseWarning(scope.id("endurance_cycles"), Message("warning.endurance_cycles_alone"))
    if model.conditions.temperature and may_creep(setup):
        yield CaseWarning(None, Message("warning.creep"))
    if model.material.blank and not steel_group(model):
        yield CaseWarning(None, Message("warning.blank_unused"))
    if model.material.steel:
        steel = find_steel(model.material.steel)
        if stock_size(parts) > FAR_ABOVE_TABLE and not steel_group(model):
            size = Quantity(stock_size(parts), LENGTH)
            yield CaseWarning(scope.id("Sut_room"), Message("warning.steel_size", steel=steel.name, size=size))
        if steel.temper and scope.holds(f"temperature > {int(steel.temper) - _NEAR_TEMPER} °C"):
            yield CaseWarning(
                scope.id("Sut_room"), Message("warning.steel_temper", steel=steel.name, temper=steel.temper)
            )
    if model.material.endurance and scope.holds(f"endurance > {BEST_ENDURANCE} * Sut_room"):
        yield too_good(scope.id("endurance"), "material.endurance", scope.quantity("endurance"))
    if model.conditions.other and scope.holds("other > 1"):
        yield too_good(scope.id("other"), "conditions.other", scope.quantity("other"))
    for part in parts:
        estimated = part.has("n_yield_hot") and not model.material.yield_hot
        decides = ("n_yield_hot < yield_safety", "n_yield >= yield_safety", "n >= safety")
        if estimated and all(map(part.scope.holds, decides)):
            yield CaseWarning(scope.id("yield_hot"), Message("warning.hot_yield", strength=scope.quantity("yield_hot")))


def _of_section(part: Part) -> Iterator[CaseWarning]:
    setup = part.setup
    scope = part.scope
    name = part.name
    yield from (CaseWarning(None, message) for message in part.warnings)
    # Some criteria pass a steady or compressive stress of any size, and the verdict asks only that it not break.
    if not setup.has_yield and all(map(scope.holds, ("n_ultimate >= 1", "n_ultimate < safety", "n >= safety"))):
        factor = scope.quantity("n_ultimate")
        yield CaseWarning(scope.id("n_ultimate"), Message("warning.near_rupture", section=name, factor=factor))
    at_root = setup.method.notch_raises_stress and not relaxes(part)
    if not mean_factor(part, scope, part.loads[0]) and any(level.with_mean for level in part.levels):
        at_root = False
    if (part.section.shape, part.notch) == ("round", "hole") and not at_root:
        yield CaseWarning(scope.id(static_factor(part)), Message("warning.gross_section", section=name))
    is_tabulated = not all(map(part.has_given_kt, part.loads))
    if part.section.blank and not steel_group(setup.model):
        yield CaseWarning(None, Message("warning.blank_unused"))
    if is_tabulated and part.section.notch and part.section.notch.keys == 2:
        yield CaseWarning(None, Message("warning.two_keys", section=name))
    is_for_solid_bar = is_tabulated and part.notch in (*ESTIMATED_NOTCHES, *TESTED_NOTCHES)
    if is_for_solid_bar and part.has("di") and scope.holds("di > 0.5 * d"):
        notch = Message(f"term.{part.notch}")
        yield CaseWarning(scope.id("di"), Message("warning.thin_wall", section=name, notch=notch))
    low = assumption_checks.loads_with_low_fit(part)
    if low and not any(is_always_low(part, load) for load in low) and 0 < scope.quantity("N").value < inf:
        yield CaseWarning(scope.id(f"Kt_{low[0]}"), Message("warning.kt_fit_sharp", section=name))
    yield from duty_warnings(part)


def _of_unused_entries(setup: FatigueSetup, parts: Sequence[Part]) -> Iterator[CaseWarning]:
    model = setup.model
    duty = setup.model.duty
    if model.material.notch_constant and setup.options.sensitivity != "peterson":
        yield CaseWarning(None, Message("warning.notch_constant_unused"))
    if model.requirement.damage and not any(part.is_spectrum for part in parts):
        yield CaseWarning(None, Message("warning.damage_unused"))
    wants_interval = (
        duty.hours_per_day or duty.days_per_year or duty.life_factor or duty.max_interval or duty.in_service
    )
    if wants_interval and not all(part.has("cycles_per_year") for part in parts if part.loads):
        yield CaseWarning(None, Message("warning.no_rate"))
