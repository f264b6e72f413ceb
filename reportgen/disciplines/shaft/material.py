"""The elastic constants and the density of a shaft's material."""

from __future__ import annotations

from dataclasses import replace

from reportgen.calc.scope import Scope
from reportgen.calc.step import POSITIVE, StepInfo
from reportgen.calc.units import LENGTH, MASS, STRESS, unit_named
from reportgen.case.model import Model
from reportgen.disciplines.fatigue.metals import metal_of
from reportgen.disciplines.fatigue.section_setup import FatigueSetup
from reportgen.messages import Message

_DEFAULTS = {
    "steel": {"modulus": "207 GPa", "shear_modulus": "79.3 GPa", "density": "7850 kg/m^3"},
    "aluminium": {"modulus": "71.7 GPa", "shear_modulus": "26.9 GPa", "density": "2800 kg/m^3"},
}
_GPA = unit_named("gigapascal")
_CONSTANTS = {  # symbol, dimension and usual range
    "modulus": ("E", STRESS, (10e3, 700e3)),
    "shear_modulus": ("G", STRESS, (4e3, 300e3)),
    "density": ("ρ", MASS / LENGTH**3, (0.8e-9, 23e-9)),
}


def define_elastic_constants(setup: FatigueSetup, model: Model) -> None:
    """A constant that an unknown metal lacks is a fault only if the verdict needs it."""
    place = setup.place_of(setup.model.material)

    def info_of(name: str) -> StepInfo:
        symbol, dimension, usual = _CONSTANTS[name]
        info = StepInfo(Message(f"step.shaft_{name}"), symbol, dimension, "material", usual=usual, bound=POSITIVE)
        if dimension == STRESS and model.report.units == "SI":
            return replace(info, unit=_GPA, unit_is_inferred=True)
        return info

    scope = Scope(setup.scope.graph, place, info_of, ("material.",))
    defaults = _DEFAULTS.get(metal_of(setup.model), {})
    for name in _CONSTANTS:
        value = model.tables.get(f"material.{name}")
        if value or name in defaults:
            setup.inputs.enter_or(scope, name, value, defaults.get(name, ""), place)
        else:
            scope.missing(name, "error.no_elastic_constant", name_of_key=name)
