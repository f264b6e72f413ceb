"""The steps that all sections share: material, conditions and requirement."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import pairwise
from statistics import NormalDist

from reportgen.calc.rules import Formula, Rule
from reportgen.calc.step import POSITIVE, Bound
from reportgen.calc.tree import Name
from reportgen.calc.units import LENGTH, NUMBER, STRESS, TEMPERATURE, TIME, describe
from reportgen.case.inputs import FOLLOW_ON
from reportgen.case.model import Value
from reportgen.disciplines.fatigue import sources
from reportgen.disciplines.fatigue.glossary import AT_LEAST_ONE, declare, step_info
from reportgen.disciplines.fatigue.metals import has_endurance_limit, metal_of
from reportgen.disciplines.fatigue.model import FatigueModel
from reportgen.disciplines.fatigue.section_setup import FatigueSetup
from reportgen.disciplines.fatigue.steels import find_steel
from reportgen.errors import Refusal
from reportgen.messages import Message

_NOTCH_CONSTANTS = {"annealed": "0.25 mm", "quenched": "0.064 mm", "aluminium": "0.51 mm"}
_CREEP = "300 °C"
_WARM = "50 °C"  # up to here the strengths are those of the test, as pressure vessel codes take them
# Yield strength over that at 20 °C. To 400 °C it is EN 10028-2's for P355GH; beyond, EN 1993-1-2's 0.2 % proof.
_HOT_YIELD = {20: 1.0, 50: 0.966, 100: 0.91, 150: 0.842, 200: 0.775, 250: 0.71, 300: 0.654, 350: 0.603, 400: 0.569}
_HOT_YIELD |= {500: 0.53, 600: 0.3}

_HIGH_CYCLE = Bound(lambda value: value >= 1e6, "error.endurance_cycles")
_ABOVE_0_K = Bound(lambda value: value > -273.15, "error.absolute_zero")
_RELIABILITY = Bound(lambda value: 0.5 <= value < 1, "error.reliability")
_ROUGHNESS = Bound(lambda value: 0 < value <= 1, "error.roughness")
declare("material", STRESS, {"Sut": "S|ut", "material.Sut": "S|ut,20"}, bound=POSITIVE, usual=(150.0, 2600.0))
declare("material", STRESS, {"Sy": "S|y", "material.Sy": "S|y,20"}, bound=POSITIVE, usual=(80.0, 2500.0))
declare("material", STRESS, {"material.endurance": "S′|e"}, bound=POSITIVE, usual=(30.0, 1200.0))
declare("material", STRESS, {"material.yield_hot": "S|y,θ"}, bound=POSITIVE, usual=(30.0, 2500.0))
declare("material", NUMBER, {"material.endurance_cycles": "N|e"}, bound=_HIGH_CYCLE)
declare("material", NUMBER, {"material.yield_ratio": "k|y,θ"})
declare("material", LENGTH, {"material.notch_constant": "a"}, bound=POSITIVE, usual=(0.005, 3.0))
declare("conditions", TEMPERATURE, {"conditions.temperature": "θ"}, bound=_ABOVE_0_K, usual=(-50, 600), role="service")
declare("conditions", NUMBER, {"conditions.reliability": "p"}, bound=_RELIABILITY, unit="%", role="service")
declare("conditions", NUMBER, {"conditions.other": "k|f"}, bound=POSITIVE, usual=(0.1, 2.0))
declare("conditions", NUMBER, {"conditions.peak": "k|{max}"}, bound=AT_LEAST_ONE, usual=(1.0, 10.0))
declare("conditions", LENGTH, {"conditions.roughness": "R|z"}, bound=_ROUGHNESS, usual=(0.0001, 0.2), unit="µm")
declare("conditions", NUMBER, {"conditions.z": "z", "conditions.ratio": "k|θ"})
declare("requirement", NUMBER, {"requirement.safety": "n|req"}, bound=POSITIVE, usual=(1, 20))
declare("requirement", NUMBER, {"requirement.yield_safety": "n|y,req"}, bound=POSITIVE, usual=(1, 20))
declare("requirement", NUMBER, {"requirement.damage": "D|lim"}, bound=POSITIVE, usual=(0.05, 1.0))
declare("requirement", None, {"requirement.life": "L|req"}, bound=POSITIVE)


def shared_names(model: FatigueModel, hot: bool) -> dict[str, str]:
    """The names by which a method's formulas reach the case's own steps."""
    names = {
        "conditions": ("temperature", "reliability", "z", "other"),
        "requirement": ("safety", "yield_safety", "life"),
        "duty": ("hours_per_day", "days_per_year", "life_factor", "max_interval"),
        "material": ("endurance", "endurance_cycles", "notch_constant", "yield_hot", "yield_ratio"),
    }
    aliases = {name: f"/{table}.{name}" for table, listed in names.items() for name in listed}
    aliases |= {"k_T": "/conditions.ratio", "damage_limit": "/requirement.damage"}
    for name in ("Sut", "Sy"):
        # A parameter of that name keeps its id, whatever the material says.
        taken = name in model.names
        aliases[name] = f"/material.{name}_service" if taken else f"/{name}"
        aliases[f"{name}_room"] = f"/material.{name}" if hot else aliases[name]
    return aliases


def is_hot(setup: FatigueSetup) -> bool:
    return setup.scope.id("Sut") != setup.scope.id("Sut_room")


def define_material(setup: FatigueSetup) -> list[str]:
    """Returns the ids of the requirements that the material must meet."""
    material = setup.model.material
    scope = setup.scope
    _strength(setup, "Sut", material.ultimate)
    required = []
    if setup.has_yield:
        _strength(setup, "Sy", material.yield_)
        place = material.yield_.place if material.yield_ else material.place
        required.append(scope.precondition("Sy_room <= Sut_room", "error.yield_above_ultimate", place))
    if material.blank:
        setup.inputs.enter(scope.with_aliases(blank="/material.blank"), "blank", material.blank)
    if material.endurance:
        setup.inputs.enter(scope, "endurance", material.endurance)
        required.append(
            scope.precondition("endurance < Sut_room", "error.endurance_too_high", material.endurance.place)
        )
    if material.endurance_cycles:
        setup.inputs.enter(scope, "endurance_cycles", material.endurance_cycles)
    elif not has_endurance_limit(setup.model):
        scope.formula("endurance_cycles", 5e8, source=sources.NORTON_ALUMINIUM, note=Message("note.aluminium_cycles"))
    if material.yield_hot:
        setup.inputs.enter(scope, "yield_hot", material.yield_hot)
        required.append(scope.precondition("yield_hot <= Sut_room", "error.hot_yield_high", material.yield_hot.place))
    elif setup.has_yield:
        scope.define("yield_ratio", lambda: _at_temperature(setup, _HOT_YIELD, sources.HOT_YIELD))
        scope.formula("yield_hot", "yield_ratio * Sy_room", note=Message("note.hot_yield_estimate"))
    if isinstance(material.notch_constant, Value):
        setup.inputs.enter(scope, "notch_constant", material.notch_constant)
    elif material.notch_constant or metal_of(setup.model) == "aluminium":
        metal = material.notch_constant or "aluminium"
        scope.define("notch_constant", scope.lookup(_NOTCH_CONSTANTS[metal], note=Message(f"note.{metal}")))
    return required


def _strength(setup: FatigueSetup, name: str, value: Value | None) -> None:
    material = setup.model.material
    scope = setup.scope
    room = f"{name}_room"
    term = scope.info(f"material.{name}" if is_hot(setup) else name)

    def from_table() -> Rule:
        if material.steel is None:
            key = FOLLOW_ON if "material" in setup.inputs.dropped else "error.no_ultimate"
            raise Refusal(key, setup.place_of(material))
        steel = find_steel(material.steel)
        if steel.group:
            if material.group not in (None, steel.group):
                raise Refusal("error.steel_and_group", material.steel.place, steel=steel.name, group=steel.group)
            source = sources.DIN_STEELS
            note = Message("note.steel_en", steel=steel.name)
        else:
            source = Message("source.shigley_table", table=steel.table)
            note = Message(f"note.steel_{steel.table.removeprefix('A-')}", steel=steel.name)
        return scope.lookup(f"{steel.ultimate if name == 'Sut' else steel.yield_} MPa", source=source, note=note)

    if value:
        setup.inputs.enter(scope, room, value, term)
    else:
        scope.define(room, from_table, term, material.steel.place if material.steel else material.place)
    if is_hot(setup):
        source = sources.SHIGLEY_TEMPERATURE
        ratio, note = ("k_T", "note.hot") if name == "Sut" else ("min(k_T, 1)", "note.hot_yield")
        scope.define(name, scope.rule(f"{ratio} * {room}", source=source, note=Message(note)), step_info(name))
    scope.show(name)


def name_clashes(model: FatigueModel) -> Iterator[Refusal]:
    """A parameter may be called `Sut` or `Sy` if it is the material's; the other results' names are not free."""
    own = model.names
    for name, value in (("Sut", model.material.ultimate), ("Sy", model.material.yield_)):
        if name in own and (value or model.material.steel) and not (value and value.tree == Name(name)):
            yield Refusal("error.reserved_name", own[name], name=name)
    for name in ("n", "n_yield", "N"):
        if name in own and model.is_fatigue:
            yield Refusal("error.reserved_name", own[name], name=name)


def define_conditions(setup: FatigueSetup) -> None:
    conditions = setup.model.conditions
    scope = setup.scope
    enter_or = setup.inputs.enter_or
    enter_or(scope, "temperature", conditions.temperature, "20 °C", conditions.place)
    enter_or(scope, "reliability", conditions.reliability, "50 %", conditions.place)
    enter_or(scope, "other", conditions.other, "1", conditions.place)
    enter_or(scope.with_aliases(peak="/conditions.peak"), "peak", conditions.peak, "1", conditions.place)
    if conditions.roughness:
        setup.inputs.enter(scope.with_aliases(Rz="/conditions.roughness"), "Rz", conditions.roughness)
    scope.define("k_T", lambda: _strength_ratio(setup))
    normal = scope.computed(
        NormalDist().inv_cdf, ["reliability"], note=Message("note.z"), source=sources.SHIGLEY_RELIABILITY
    )
    scope.define("z", normal)


def may_creep(setup: FatigueSetup) -> bool:
    return setup.scope.holds(f"temperature > {_CREEP}")


def needs_hot_yield(setup: FatigueSetup) -> bool:
    """With heat the yield strength falls faster than the tensile strength, which the methods leave out."""
    if setup.model.material.yield_hot:
        return True
    return setup.has_yield and bool(setup.model.conditions.temperature) and setup.scope.holds(f"temperature > {_WARM}")


def _strength_ratio(setup: FatigueSetup) -> Formula:
    scope = setup.scope
    table = setup.method.temperature
    source = setup.method.temperature_source
    if scope.holds(f"temperature <= {min(table)} °C"):
        return scope.rule(1, source=source, note=Message("note.room_temperature"), hidden=not is_hot(setup))
    return _at_temperature(setup, table, source)


def _at_temperature(setup: FatigueSetup, table: Mapping[int, float], source: Message) -> Formula:
    scope = setup.scope
    place = scope.graph.definitions[scope.id("temperature")].place
    scope.require(f"temperature <= {max(table)} °C", "error.too_hot", place, limit=str(max(table)))
    warning = Message("warning.creep") if may_creep(setup) else None
    low, high = next(row for row in pairwise(table) if scope.holds(f"temperature <= {row[1]} °C"))
    if scope.holds(f"temperature == {high} °C"):
        return scope.rule(table[high], source=source, warning=warning, note=Message("note.table_row", row=f"{high} °C"))
    between = f"{table[low]} + ({table[high]} - {table[low]}) * (temperature - {low} °C) / ({high} °C - {low} °C)"
    return scope.lookup(between, source=source, warning=warning, note=Message("note.interpolated"))


def define_requirement(setup: FatigueSetup) -> None:
    requirement = setup.model.requirement
    scope = setup.scope
    inputs = setup.inputs
    factor = setup.procedure.required_factor if setup.procedure else "1"
    inputs.enter_or(scope, "safety", requirement.safety, factor, requirement.place)
    if setup.has_yield:
        inputs.enter_or(scope, "yield_safety", requirement.yield_safety, "safety", requirement.place)
    inputs.enter_or(scope, "damage_limit", requirement.damage, "1", requirement.place)
    if isinstance(requirement.life, Value):
        inputs.enter(scope, "life", requirement.life)


def life_is_time(setup: FatigueSetup) -> bool:
    step = setup.scope.graph.step(setup.scope.id("life"))
    if step.dimension not in (NUMBER, TIME):
        raise Refusal("error.life", step.entry.place if step.entry else None, found=describe(step.dimension))
    return step.dimension == TIME
