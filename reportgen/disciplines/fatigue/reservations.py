"""What a pass in fatigue rests on, and what it leaves unchecked. These stand beside the verdict."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from reportgen.calc.number_format import Quantity
from reportgen.calc.units import LENGTH
from reportgen.disciplines.fatigue.duty_warnings import may_turn
from reportgen.disciplines.fatigue.maintenance import orders_inspection
from reportgen.disciplines.fatigue.material import needs_hot_yield
from reportgen.disciplines.fatigue.section_setup import FatigueSetup, Part
from reportgen.disciplines.fatigue.steel_size import steel_group
from reportgen.disciplines.fatigue.steels import find_steel
from reportgen.disciplines.fatigue.warnings import FAR_ABOVE_TABLE, stock_size
from reportgen.messages import Message

_TABLE_BARS = 32.0  # mm
_MOST_NAMES = 8
_SLENDER = 6  # the depth of a beam over its width


def fatigue_reservations(setup: FatigueSetup, parts: Sequence[Part]) -> Iterator[Message]:
    model = setup.model
    scope = setup.scope
    loaded = [part for part in parts if part.loads]
    cycled = [part for part in loaded if part.alternating]
    if given := _given_names(parts):
        yield Message("reservation.given", names=given)
    if cycled and setup.procedure is None and scope.holds("reliability <= 50 %"):
        yield Message("reservation.half_reliability")
    if loaded and scope.holds("safety <= 1"):
        yield Message("reservation.no_margin")
    if any(may_buckle_unchecked(part) for part in loaded):
        yield Message("reservation.buckling")
    if any(map(_is_slender_beam, loaded)):
        yield Message("reservation.lateral_buckling")
    if any(part.has("w_net") and "axial" in part.loads and not part.section.given for part in loaded):
        yield Message("reservation.open_hole")
    if any(map(_has_short_life, cycled)):
        yield Message("reservation.short_life")
    if model.material.steel and loaded:
        steel = find_steel(model.material.steel)
        size = stock_size(parts)
        if _TABLE_BARS < size <= FAR_ABOVE_TABLE and not steel_group(model):
            yield Message("reservation.steel_size", steel=steel.name, size=Quantity(size, LENGTH))
        if steel.table == "A-21":
            yield Message("reservation.typical_strength", steel=steel.name)
        if steel.group == "quenched-tempered":
            yield Message("reservation.quenched_tempered", steel=steel.name)
    if any(part.notch == "spline" for part in loaded):
        yield Message("reservation.spline")
    if setup.procedure is None and needs_hot_yield(setup) and not model.material.yield_hot:
        yield Message("reservation.hot_yield")
    if model.conditions.temperature and scope.holds("temperature < -20 °C"):
        yield Message("reservation.cold")
    if model.material.brittle:
        yield Message("reservation.brittle")
    if setup.procedure is None and setup.options.miner == "original" and any(part.is_spectrum for part in cycled):
        yield Message("reservation.miner_original")
    if any(part.section.counted for part in cycled):
        yield Message("reservation.counted")
    if any(_may_turn(part) for part in cycled):
        yield Message("reservation.may_turn")
    if any(part.has("di") and part.scope.holds("di > 0.95 * d") for part in loaded):
        yield Message("reservation.thin_tube")
    if any(map(orders_inspection, parts)) and scope.holds("duty.life_factor == 1"):
        yield Message("reservation.end_of_life")


def may_buckle_unchecked(part: Part) -> bool:
    if part.shaft_diameters and "buckling" in part.setup.checked_on_shaft:
        return False
    return any(level.scope.holds("sigma_m_axial < sigma_a_axial") for level in part.levels if level.has("axial"))


def _given_names(parts: Sequence[Part]) -> list[str]:
    names = []
    for part in parts:
        for key, ids in part.given_ids.items():
            if any(step_id in part.scope.graph.steps for step_id in ids):
                names.append(f"{part.name}.{key}" if len(parts) > 1 else key)
    return names if len(names) <= _MOST_NAMES else [*names[:_MOST_NAMES], "…"]


def _may_turn(part: Part) -> bool:
    """A rectangle is seldom a shaft, unless it is twisted."""
    return may_turn(part) and (part.section.shape == "round" or "torsion" in part.loads)


def _is_slender_beam(part: Part) -> bool:
    if part.section.shape != "rectangle" or "bending" not in part.loads:
        return False
    depth, width = ("t", "w") if part.section.bent == "flatwise" else ("w", "t")
    return part.scope.holds(f"{depth} > {_SLENDER} * {width}")


def _has_short_life(part: Part) -> bool:
    """The factors on the endurance limit fade along the S-N line. Most methods leave `ke` out at its start."""
    if not part.short_life or part.setup.method.has_reliability_at_1000:
        return False
    return part.scope.holds("N_required < 1e5") and part.scope.holds("reliability > 50 %")
