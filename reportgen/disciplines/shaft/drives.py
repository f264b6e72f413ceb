"""The forces that a gear, a belt or a chain puts on the shaft, from its torque."""

from __future__ import annotations

from dataclasses import replace
from math import pi

from reportgen.calc.rules import Rule
from reportgen.calc.scope import Scope, otherwise, when
from reportgen.calc.step import POSITIVE, Bound, StepInfo
from reportgen.calc.units import FORCE, LENGTH, NUMBER
from reportgen.case.inputs import Inputs
from reportgen.case.model import Value
from reportgen.disciplines.fatigue.sources import STATICS
from reportgen.disciplines.shaft.layout import COMPONENTS, MAX, MIN, Components, StateIds, state_ids, state_names
from reportgen.disciplines.shaft.model import Gear, ShaftLoad
from reportgen.disciplines.shaft.step_infos import DEGREE, row_info
from reportgen.messages import Message

_GEARS = Message("source.shigley_gears")
# A bare number is in radians, so these bounds also catch degrees that were typed without their unit.
_PRESSURE_ANGLE = Bound(lambda angle: 0 < angle <= pi / 4, "error.pressure_angle")
_HELIX = Bound(lambda angle: 0 <= angle <= 1.000001 * pi / 3, "error.helix_angle")
_CONE = Bound(lambda angle: 0 < angle <= 1.000001 * pi / 2, "error.cone_angle")
_TOWARD = Bound(lambda angle: abs(angle) <= 2.000001 * pi, "error.toward_angle")
_TEETH = Bound(lambda count: count >= 1 and abs(count - round(count)) < 1e-9, "error.whole_teeth")
_BELT_RATIO = Bound(lambda ratio: ratio > 1, "error.belt_ratio")
# The factor that makes a component vanish at a multiple of 90°, where rounding would leave a trace of it.
_GEAR_FACTORS = {"moment_y": "sin(toward)", "moment_z": "cos(toward)"}
_PULL_FACTORS = {"y": "cos(toward)", "z": "sin(toward)"}
# The data of an element: the name of each step, before the number of its load → symbol, dimension, bound and unit.
_DATA = {
    "module": ("m|n", LENGTH, POSITIVE, None),
    "teeth": ("N|", NUMBER, _TEETH, None),
    "pitch": ("d|p", LENGTH, POSITIVE, None),
    "pressure_angle": ("α|", NUMBER, _PRESSURE_ANGLE, DEGREE),
    "helix": ("β|", NUMBER, _HELIX, DEGREE),
    "cone": ("Γ|", NUMBER, _CONE, DEGREE),
    "belt_ratio": ("k|", NUMBER, _BELT_RATIO, None),
    "toward": ("γ|", NUMBER, _TOWARD, DEGREE),
}


def _data_info(name: str, k: int) -> StepInfo:
    symbol, dimension, bound, unit = _DATA[name]
    return row_info(name, k, f"{symbol}{k}", dimension, "drive", bound, unit=unit)


def enter_element(inputs: Inputs, scope: Scope, k: int, load: ShaftLoad) -> list[str]:
    """Returns the ids of its data."""
    assert load.element
    values: dict[str, Value | None] = {"pitch": load.element.diameter, "toward": load.toward}
    defaults = {}
    if gear := load.gear:
        values |= {"module": gear.module, "teeth": gear.teeth, "helix": gear.helix, "cone": gear.cone}
        values["pressure_angle"] = gear.pressure_angle
        defaults["pressure_angle"] = "20 deg"
    if load.pulley:
        values["belt_ratio"] = load.pulley.ratio
        defaults["belt_ratio"] = "5"
    names = [name for name in _DATA if values.get(name) or name in defaults]
    infos = {f"{name}{k}": _data_info(name, k) for name in names}
    described = replace(scope, info=infos.__getitem__)
    for name in names:
        inputs.enter_or(described, f"{name}{k}", values[name], defaults.get(name, ""), load.element.place)
    if gear and gear.module:
        pitch = f"module{k} * teeth{k} / cos(helix{k})" if gear.helix else f"module{k} * teeth{k}"
        scope.define(f"pitch{k}", scope.rule(pitch, source=_GEARS), _data_info("pitch", k))
    return [scope.id(name) for name in infos]


def define_drive(scope: Scope, k: int, load: ShaftLoad, torque: StateIds) -> Components:
    """Each state has its forces from its own torque: reversing it turns some of them round, and not others."""
    is_cyclic = torque[MAX] != torque[MIN]
    formulas = _component_formulas(load)
    factors = _GEAR_FACTORS if load.gear else _PULL_FACTORS
    for _, suffix, label in state_names(is_cyclic):
        own = {name: f"{name}{k}" for name in _DATA}
        own |= {name: f"{name}{k}{suffix}" for name in ("T", "Ft", "Fr", "Fx", "Fy", "Fz", "My", "Mz")}
        named = scope.with_aliases(**own)
        tangential = named.rule("2 * T / pitch", source=STATICS)
        named.define("Ft", tangential, row_info("tangential", k, f"F|t{k}", FORCE, "drive", state=label))
        formula, source, note = _radial(load)
        info = row_info("radial" if load.gear else "pull", k, f"F|r{k}", FORCE, "drive", state=label)
        named.define("Fr", named.rule(formula, source=source, note=note), info)
        for component, formula in formulas.items():
            stem, symbol, dimension = COMPONENTS[component]
            rule: Rule = named.rule(formula)
            if load.gear and component == "axial":
                rule = named.rule(formula, source=_GEARS, note=_thrust_note(load.gear))
            elif load.toward and component in factors:
                rule = named.choice(when(f"abs({factors[component]}) < 1e-12", 0, hidden=True), otherwise(formula))
            named.define(stem, rule, row_info(component, k, f"{symbol}{k}", dimension, "drive", state=label))
            named.show(stem)
    return {component: state_ids(scope, f"{COMPONENTS[component][0]}{k}", is_cyclic) for component in formulas}


def _radial(load: ShaftLoad) -> tuple[str, Message, Message | None]:
    """The size of the radial force: a gear is pushed away from its mate, and a belt or a chain pulls toward it."""
    if load.pulley:
        return "abs(Ft) * (belt_ratio + 1) / (belt_ratio - 1)", STATICS, Message("note.belt_pull")
    if load.gear is None:
        return "abs(Ft)", STATICS, Message("note.chain_pull")
    if load.gear.helix:
        return "abs(Ft) * tan(pressure_angle) / cos(helix)", _GEARS, None
    if load.gear.cone:
        return "abs(Ft) * tan(pressure_angle) * cos(cone)", _GEARS, None
    return "abs(Ft) * tan(pressure_angle)", _GEARS, None


def _component_formulas(load: ShaftLoad) -> dict[str, str]:
    gear = load.gear
    if gear is None:
        return {"y": "Fr * cos(toward)", "z": "Fr * sin(toward)"} if load.toward else {"y": "Fr"}
    formulas = {"y": "-Fr", "z": "Ft"}
    if load.toward:
        formulas = {"y": "-Fr * cos(toward) - Ft * sin(toward)", "z": "Ft * cos(toward) - Fr * sin(toward)"}
    if thrust := _thrust(gear):
        formulas["axial"] = thrust
        if load.toward:
            formulas["moment_y"] = "Fx * sin(toward) * pitch / 2"
        formulas["moment_z"] = "-Fx * cos(toward) * pitch / 2" if load.toward else "-Fx * pitch / 2"
    return formulas


def _thrust(gear: Gear) -> str | None:
    if gear.helix:
        return "-Ft * tan(helix)" if gear.hand == "right" else "Ft * tan(helix)"
    if gear.cone:
        size = "abs(Ft) * tan(pressure_angle) * sin(cone)"
        return f"-{size}" if gear.apex == "+x" else size
    return None


def _thrust_note(gear: Gear) -> Message:
    return Message("note.bevel_thrust", apex=gear.apex) if gear.apex else Message(f"note.{gear.hand}_hand")
