"""All the steps of one section, in the order in which a report derives them."""

from __future__ import annotations

from collections.abc import Mapping
from math import inf

from reportgen.calc.scope import Scope
from reportgen.calc.step import POSITIVE
from reportgen.calc.units import STRESS
from reportgen.case.model import Cycle, History
from reportgen.disciplines.fatigue import criteria, endurance, geometry, given, kt_fits, operating_point
from reportgen.disciplines.fatigue.assumption_checks import define_true_kt
from reportgen.disciplines.fatigue.concentration import define_concentration
from reportgen.disciplines.fatigue.damage import define_blocks
from reportgen.disciplines.fatigue.first_cycle import define_hot_yield, define_static_checks, static_factor
from reportgen.disciplines.fatigue.glossary import declare, level_scope, step_info
from reportgen.disciplines.fatigue.history import define_history, define_main_cycles
from reportgen.disciplines.fatigue.life import define_allowed_cycles, define_life
from reportgen.disciplines.fatigue.loads import classify_loads, enter_loads
from reportgen.disciplines.fatigue.model import LoadKind, Section
from reportgen.disciplines.fatigue.notch_sensitivity import define_notch_factor
from reportgen.disciplines.fatigue.record import enter_history
from reportgen.disciplines.fatigue.required_diameter import define_required_diameter
from reportgen.disciplines.fatigue.section_setup import FatigueSetup, Level, Part
from reportgen.disciplines.fatigue.sn_line import define_line, define_required_life
from reportgen.disciplines.fatigue.sources import SHIGLEY
from reportgen.disciplines.fatigue.steel_size import define_strengths_at_size, section_names
from reportgen.disciplines.fatigue.swings import define_swings, numbered_level
from reportgen.errors import Place, Refusal
from reportgen.messages import Message

declare("line", STRESS, {"Ssu": "S|su"}, bound=POSITIVE)
declare("safety", STRESS, {"sigma_F": "σ′|F", "tau_F": "τ′|F", "Ssy": "S|sy"}, bound=POSITIVE)


def new_part(setup: FatigueSetup, section: Section) -> Part:
    scope = Scope(
        setup.scope.graph,
        section.place,
        lambda name: step_info(name, in_shear=True) if part.in_shear else setup.scope.info(name),
        (f"{section.name}.",),
        aliases=section_names(setup),
        given=(lambda scope, name: given.replacement(part, scope, name)) if section.given else None,
    )
    part = setup.parts[section.name] = Part(setup, section, scope)
    return part


def define_section(setup: FatigueSetup, section: Section) -> None:
    """A section that states its own shape and loads."""
    part = new_part(setup, section)
    part.repeat = define_section
    geometry.enter_dimensions(part)
    required = geometry.preconditions(part)
    geometry.define_properties(part)
    cycles = {load: cycle for load, cycle in section.loads.items() if isinstance(cycle, Cycle)}
    histories = {load: history for load, history in section.loads.items() if isinstance(history, History)}
    places = {load: cycle.place for load, cycle in section.loads.items()}
    for number, block in enumerate(section.blocks, 1):
        level = numbered_level(part, "block", number)
        part.levels.append(level)
        setup.inputs.enter(level.scope, "cycles", block.cycles)
        required += [level.scope.id("cycles"), *enter_loads(part, level.scope, cycles | block.loads)]
        places = {load: cycle.place for load, cycle in block.loads.items()} | places
    for load, history in histories.items():
        level = Level("largest", level_scope(part.scope, "largest", ""), stands_for_many=True)
        part.levels.append(level)
        required += enter_history(part, level, load, history) + enter_loads(part, level.scope, cycles)
    if not part.levels:
        part.levels.append(Level("", part.scope))
        required += enter_loads(part, part.scope, cycles)
    part.scope.graph.settle(required)
    assess(part, places)


def assess(part: Part, places: Mapping[LoadKind, Place]) -> None:
    """Defines the steps from the nominal stresses to the safety factors and the life."""
    define_strengths_at_size(part)
    for level in part.levels:
        classify_loads(part, level, places)
    if part.section.blocks and not part.section.counted:
        for level in define_swings(part):
            part.levels.append(level)
            classify_loads(part, level, places)
    if part.record:
        define_main_cycles(part, part.record)
    part.find_loads()
    _refuse_mixed_history(part, places)
    if part.setup.procedure:
        part.setup.procedure.define_factors(part)
    elif part.loads:
        _define_strengths(part)
        for level in part.levels:
            _define_level(part, level)
        if part.record and part.alternating:
            define_history(part, part.record)
        elif part.record:
            _define_constant_history(part)
        elif part.is_spectrum:
            define_blocks(part)
        else:
            define_life(part)
        define_hot_yield(part)
        define_true_kt(part)
    else:
        _define_unloaded(part)
    define_required_diameter(part)
    for extend in part.setup.extensions:
        extend(part)
    part.scope.graph.fail(given.unmatched(part))


def _refuse_mixed_history(part: Part, places: Mapping[LoadKind, Place]) -> None:
    if part.record is None:
        return
    if part.section.rotating and "bending" in part.loads:
        raise Refusal("error.history_rotating", places["bending"])
    for load in part.loads:
        if load in part.alternating and load != part.record.load:
            raise Refusal("error.history_with_cycle", places[load])


def _define_strengths(part: Part) -> None:
    scope = part.scope
    kt_fits.define_ratios(part)
    for load in part.loads:
        define_concentration(part, load)
    for load in part.loads:
        define_notch_factor(part, load)
        if not operating_point.relaxes(part):
            operating_point.define_mean_factor(part, load)
    endurance.define_factors(part)
    define_required_life(part)
    if part.in_shear:
        scope.formula("Ssu", "0.67 * Sut", source=SHIGLEY, note=Message("note.in_shear"))
    part.setup.method.strengths(part)
    define_line(part)
    scope.formula("sigma_F", "Sut + 345 MPa", source=SHIGLEY)
    if part.in_shear:
        scope.formula("tau_F", "Ssu + 345 MPa", note=Message("note.morrow_in_shear"))
        if part.setup.has_yield:
            scope.formula("Ssy", f"{part.setup.method.shear_yield} * Sy", source=part.setup.method.source)


def _define_level(part: Part, level: Level) -> None:
    if operating_point.relaxes(part):
        operating_point.define_relief(part, level)
    part.setup.method.amplitude(part, level)
    operating_point.define_mean(part, level)
    if part.setup.method.static_equivalent and part.setup.has_yield:
        part.setup.method.static_equivalent(part, level)
    criteria.define_factors(part, level)
    if level.is_loaded and not level.between:
        define_static_checks(part, level)
    criteria.define_reversed_stress(part, level)
    level.scope.show("sigma_a", "sigma_m")
    if part.is_spectrum:
        define_allowed_cycles(part, level)
    else:
        level.scope.show("n")
    for load in part.loads:
        level.scope.offer(*(f"{name}_{load}" for name in ("Kt", "q", "Kf", "Kfm")))


def _results(part: Part) -> list[str]:
    names = ["n", static_factor(part), "N", "N_extended"]
    return [*names, "n_yield_net"] if part.setup.has_yield else names


def _define_constant_history(part: Part) -> None:
    """A record that never moves is a steady load."""
    scope = part.scope
    level = part.levels[0].scope
    scope.formula("sigma_rev_max", "largest.sigma_rev", hidden=True)
    scope.formula("damage", 0, warning=Message("warning.no_cycles", section=part.name))
    scope.formula("passes", inf)
    for name in _results(part):
        scope.with_aliases(steady="/" + level.id(name)).formula(name, "steady", hidden=True)
        scope.show(name)
    scope.show("damage", "passes")


def _define_unloaded(part: Part) -> None:
    warning = Message("warning.unloaded", section=part.name) if part.named else None
    for name in _results(part):
        part.scope.formula(name, inf, note=Message("note.unloaded"), warning=warning, hidden=name != "n")
        part.scope.show(name)
