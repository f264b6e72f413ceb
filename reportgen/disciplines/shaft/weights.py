"""The weights of a shaft's segments and of the masses on it, as loads."""

from __future__ import annotations

from dataclasses import replace

from reportgen.calc.step import StepInfo
from reportgen.calc.units import FORCE, LENGTH, TIME
from reportgen.disciplines.shaft.layout import Action, Components, Extent, ShaftLayout
from reportgen.disciplines.shaft.modes import GRAVITY
from reportgen.disciplines.shaft.step_infos import row_info, shaft_info


def define_weights(layout: ShaftLayout) -> None:
    scope = layout.scope
    direction = layout.shaft.gravity
    scope.define(
        "gravity", scope.lookup(f"{GRAVITY / 1000} m/s^2"), shaft_info("gravity", "g", LENGTH / TIME**2, "weight")
    )
    if direction is None:
        return
    sign = "-" if direction[0] == "-" else ""
    component = "axial" if direction[1] == "x" else direction[1]

    def define(name: str, formula: str, info: StepInfo) -> Components:
        scope.define(name, scope.rule(formula), info)
        return {component: (scope.id(name), scope.id(name))}

    for k, load, action in layout.numbered_loads:
        if load.mass is None:
            continue
        components = define(f"weight{k}", f"{sign}mass{k} * gravity", row_info("weight", k, f"W|{k}", FORCE, "applied"))
        extent = action.extent
        if extent:
            info = row_info("spread_weight", k, f"w|{k}", FORCE / LENGTH, "applied")
            intensities = define(f"spread_weight{k}", f"weight{k} / (to{k} - from{k})", info)
            extent = replace(extent, intensities=intensities)
        layout.weights.append(replace(action, components=components, extent=extent))

    scope.define("end0", scope.lookup("0 mm"), row_info("left_end", 0, "s|0", LENGTH, "weight"))
    for k, segment in enumerate(layout.shaft.segments, 1):
        squares = f"(d{k}^2 - di{k}^2)" if segment.bore else f"d{k}^2"
        formula = f"{sign}material.density * gravity * pi * {squares} / 4"
        intensities = define(
            f"own_intensity{k}", formula, row_info("own_intensity", k, f"w|s{k}", FORCE / LENGTH, "own")
        )
        components = define(
            f"own_weight{k}", f"own_intensity{k} * L{k}", row_info("own_weight", k, f"W|s{k}", FORCE, "own")
        )
        define(f"own_middle{k}", f"end{k} - L{k} / 2", row_info("own_middle", k, f"x|s{k}", LENGTH, "own"))
        left, right = layout.segment_bounds[k - 1]
        extent = Extent(scope.id(f"end{k - 1}"), scope.id(f"end{k}"), left, right, intensities)
        layout.weights.append(Action(scope.id(f"own_middle{k}"), (left + right) / 2, segment.place, components, extent))
