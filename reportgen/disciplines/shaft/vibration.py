"""The first critical speed in bending, with a bound on either side of it."""

from __future__ import annotations

from functools import lru_cache, partial
from math import pi

from reportgen.calc.units import LENGTH, NUMBER, RATE, RPM, unit_of
from reportgen.disciplines.shaft.beam import LineLoad
from reportgen.disciplines.shaft.elastic import DENSITY, ElasticLayout, numeric
from reportgen.disciplines.shaft.layout import Values, diameter_and_bore
from reportgen.disciplines.shaft.modes import Mode, first_mode
from reportgen.disciplines.shaft.step_infos import shaft_info
from reportgen.messages import Message

_SOURCE = Message("source.shigley_shafts")
# The step of a speed → the subscript of its symbol, and the name of its sag, both as a step and in `Mode`.
_SPEEDS = {"critical_speed": ("cr", "mode_sag"), "dunkerley": ("D", "dunkerley_sag"), "rayleigh": ("R", "rayleigh_sag")}
_first_mode = lru_cache(maxsize=4)(first_mode)  # three steps read one mode


def mode_ids(layout: ElasticLayout) -> list[str]:
    ids = [*layout.beam_ids, DENSITY]
    for k, load, action in layout.numbered_loads:
        if load.mass:
            ids += [f"shaft.mass{k}", action.position]
    return ids


def mode_of(layout: ElasticLayout, known: Values, *, with_shear: bool = False) -> Mode:
    discs = []
    spread = []
    for k, (start, end) in enumerate(layout.segment_bounds, 1):
        d, di = diameter_and_bore(known, k)
        spread.append(LineLoad(start, end, known[DENSITY] * pi * (d**2 - di**2) / 4))
    for k, action in enumerate(layout.loads, 1):
        mass = known.get(f"shaft.mass{k}")
        extent = action.extent
        if mass and extent:
            spread.append(LineLoad(extent.left, extent.right, mass / (extent.right - extent.left)))
        elif mass:
            discs.append((action.x, mass))
    return _first_mode(layout.beam(known, with_shear=with_shear), tuple(spread), tuple(discs))


def define_critical_speed(layout: ElasticLayout) -> None:
    scope = layout.scope

    def sag_of(name: str, known: Values) -> float:
        return float(getattr(mode_of(layout, known), name))

    for name, (subscript, sag) in _SPEEDS.items():
        info = shaft_info(sag, f"y|{subscript}", LENGTH, "vibration")
        scope.define(sag, numeric(partial(sag_of, sag), mode_ids(layout)), info)
        info = shaft_info(name, f"n|{subscript}", RATE, "vibration", unit_of(RPM))
        scope.define(name, scope.rule(f"sqrt(gravity / {sag}) / (2 * pi)", source=_SOURCE), info)
    if layout.shaft.speed:
        info = shaft_info("critical_ratio", "k|cr", NUMBER, "vibration")
        scope.define("critical_ratio", scope.rule("critical_speed / speed"), info)
        scope.offer("critical_ratio")
    if layout.rotating or any(load.mass for load in layout.shaft.loads):
        scope.offer(*_SPEEDS)
