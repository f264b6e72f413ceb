"""The first critical speed in bending, with a bound on either side of it."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, partial
from math import pi
from operator import attrgetter

from reportgen.calc.units import LENGTH, NUMBER, RATE, RPM, unit_of
from reportgen.disciplines.shaft.beam import LineLoad
from reportgen.disciplines.shaft.elastic import DENSITY, ElasticShaft, numeric
from reportgen.disciplines.shaft.layout import Values
from reportgen.disciplines.shaft.modes import Mode, first_mode
from reportgen.disciplines.shaft.step_infos import shaft_info
from reportgen.messages import Message

_SOURCE = Message("source.shigley_shafts")
# A speed → the subscript of its symbol, the step of its sag, and that sag.
_SPEEDS: dict[str, tuple[str, str, Callable[[Mode], float]]] = {
    "critical_speed": ("cr", "mode_sag", attrgetter("sag")),
    "dunkerley": ("D", "dunkerley_sag", attrgetter("dunkerley_sag")),
    "rayleigh": ("R", "rayleigh_sag", attrgetter("rayleigh_sag")),
}
_first_mode = lru_cache(maxsize=4)(first_mode)  # three steps read one mode


def mode_ids(elastic: ElasticShaft) -> list[str]:
    ids = [*elastic.beam_ids, DENSITY]
    for k, load, action in elastic.layout.numbered_loads:
        if load.mass:
            ids += [f"shaft.mass{k}", action.position]
    return ids


def mode_of(elastic: ElasticShaft, known: Values, *, with_shear: bool = False) -> Mode:
    layout = elastic.layout
    discs = []
    spread = [
        LineLoad(start, end, known[DENSITY] * pi * (d**2 - di**2) / 4)
        for (start, end), (d, di) in zip(layout.segment_bounds, elastic.sizes(known), strict=True)
    ]
    for k, action in enumerate(layout.loads, 1):
        mass = known.get(f"shaft.mass{k}")
        extent = action.extent
        if mass and extent:
            spread.append(LineLoad(extent.left, extent.right, mass / (extent.right - extent.left)))
        elif mass:
            discs.append((action.x, mass))
    return _first_mode(elastic.beam(known, with_shear=with_shear), tuple(spread), tuple(discs))


def define_critical_speed(elastic: ElasticShaft) -> None:
    scope = elastic.scope

    def sag_of(read: Callable[[Mode], float], known: Values) -> float:
        return read(mode_of(elastic, known))

    for name, (subscript, sag, read) in _SPEEDS.items():
        info = shaft_info(sag, f"y|{subscript}", LENGTH, "vibration")
        scope.define(sag, numeric(partial(sag_of, read), mode_ids(elastic)), info)
        info = shaft_info(name, f"n|{subscript}", RATE, "vibration", unit_of(RPM))
        scope.define(name, scope.rule(f"sqrt(gravity / {sag}) / (2 * pi)", source=_SOURCE), info)
    if elastic.layout.shaft.speed:
        info = shaft_info("critical_ratio", "k|cr", NUMBER, "vibration")
        scope.define("critical_ratio", scope.rule("critical_speed / speed"), info)
        scope.offer("critical_ratio")
    if elastic.layout.rotating or any(load.mass for load in elastic.layout.shaft.loads):
        scope.offer(*_SPEEDS)
