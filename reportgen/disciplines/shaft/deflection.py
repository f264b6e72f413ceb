"""The deflection and the slope of a shaft at its loads and its supports."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import hypot
from typing import Literal

from reportgen.calc.rules import Rule
from reportgen.calc.units import LENGTH, NUMBER
from reportgen.disciplines.fatigue.sources import MECHANICS
from reportgen.disciplines.shaft.beam import ElasticCurve, highest_point
from reportgen.disciplines.shaft.elastic import Curves, ElasticLayout, numeric
from reportgen.disciplines.shaft.layout import PLANES, Plane, Values, state_ids, state_names
from reportgen.disciplines.shaft.statics import resultant
from reportgen.disciplines.shaft.step_infos import MILLIRADIAN, row_info, shaft_info

DisplacementKind = Literal["deflection", "slope"]
READ: dict[DisplacementKind, Callable[[ElasticCurve, float], float]] = {
    "deflection": ElasticCurve.deflection,
    "slope": ElasticCurve.slope,
}
_SAMPLES = 96


@dataclass(frozen=True)
class Displacement:
    """A deflection or a slope at one point."""

    kind: DisplacementKind
    name: str  # of the resultant's step, without `shaft.`
    position: str  # a step id


def define_displacements(layout: ElasticLayout) -> dict[str, Displacement]:
    """Returns them by the id of their resultant."""
    scope = layout.scope
    found = []
    for k, load in enumerate(layout.loads, 1):
        for kind in READ:
            position = load.position
            if load.extent:
                where = _where_greatest(layout, kind, load.extent.left, load.extent.right)
                scope.define(f"x_{kind}{k}", where, row_info(f"x_{kind}", k, f"x|{k}", LENGTH, "deflection"))
                position = scope.id(f"x_{kind}{k}")
            names = (f"y{k}", f"z{k}") if kind == "deflection" else (f"slope{k}_y", f"slope{k}_z")
            found.append(_define(layout, Displacement(kind, f"{kind}{k}", position), names, kind, k, str(k)))
    if not layout.shaft.clamp:
        for k, support in enumerate(layout.supports, 1):
            slope = Displacement("slope", f"slope_R{k}", support.position)
            found.append(_define(layout, slope, (f"slope_R{k}_y", f"slope_R{k}_z"), "support_slope", k, f"R{k}"))
    where = _where_greatest(layout, "deflection", 0.0, layout.length)
    scope.define("x_greatest", where, shaft_info("x_greatest", "x", LENGTH, "deflection"))
    greatest = Displacement("deflection", "greatest_deflection", scope.id("x_greatest"))
    found.append(_define(layout, greatest, ("y_greatest", "z_greatest"), "greatest_deflection", 0, "{max}"))
    return {scope.id(each.name): each for each in found}


def _define(
    layout: ElasticLayout, point: Displacement, names: tuple[str, str], title: str, k: int, subscript: str
) -> Displacement:
    """`names` are those of its components in the two planes."""
    scope = layout.scope
    dimension, unit = (LENGTH, None) if point.kind == "deflection" else (NUMBER, MILLIRADIAN)
    loaded = []
    for plane, name in zip(PLANES, names, strict=True):
        is_cyclic = layout.is_cyclic(plane.force, plane.couple)
        symbol = f"{plane.force}|{subscript}" if point.kind == "deflection" else f"θ|{subscript}{plane.force}"
        for state, suffix, label in state_names(is_cyclic):
            info = row_info(f"{title}_{plane.force}", k, symbol, dimension, "deflection", state=label, unit=unit)
            scope.define(name + suffix, partial(_component, layout, point, plane, state), info)
            scope.offer(name + suffix)
        if layout.is_loaded(plane):
            loaded.append(state_ids(scope, name, is_cyclic))
    symbol = f"δ|{subscript}" if point.kind == "deflection" else f"θ|{subscript}"
    scope.define(point.name, resultant(scope, loaded), row_info(title, k, symbol, dimension, "deflection", unit=unit))
    scope.offer(point.name)
    return point


def _component(layout: ElasticLayout, point: Displacement, plane: Plane, state: int) -> Rule:
    if not layout.is_loaded(plane):
        return layout.scope.rule(0, hidden=True)

    def value(known: Values) -> float:
        return READ[point.kind](layout.curve(known, plane, state), known[point.position])

    return numeric(value, [*layout.curve_ids(plane, state), point.position], source=MECHANICS)


def size_at(curves: Curves, kind: DisplacementKind, x: float) -> float:
    """The resultant, in the worse state."""
    return max(hypot(*(READ[kind](curve, x) for curve in planes)) for planes in curves)


def _where_greatest(layout: ElasticLayout, kind: DisplacementKind, start: float, end: float) -> Rule:
    def position(known: Values) -> float:
        return highest_point(partial(size_at, layout.all_curves(known), kind), start, end, _SAMPLES)

    return numeric(position, layout.all_curve_ids(), source=MECHANICS)
