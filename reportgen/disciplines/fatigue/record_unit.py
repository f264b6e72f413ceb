"""The unit of a record's samples, from the case and the file. The file's own is never set aside in silence."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from reportgen.calc.dimensions import kilograms_as_force
from reportgen.calc.tree import Measure
from reportgen.calc.units import NUMBER, STRESS, Dimension, Unit, describe
from reportgen.case.csv_units import SIGNAL, known_unit
from reportgen.case.model import History
from reportgen.errors import Refusal
from reportgen.messages import Message

if TYPE_CHECKING:
    from reportgen.case.samples import Samples


@dataclass(frozen=True)
class SampleUnit:
    unit: Unit | None  # as written, so perhaps a mass
    note: Message | None = None
    doubt: Message | None = None
    may_be_strain: bool = False  # a ratio such as µm/m beside a stress, which is a modulus or the stress of one count


def sample_unit(history: History, samples: Samples, scale: Dimension, needed: Dimension) -> SampleUnit:
    """`scale` is the dimension of the history's scale, and `needed` that of the load."""
    stated = known_unit(samples.unit) if samples.unit else None
    if history.unit:
        chosen = _case_unit(history, history.unit, samples, stated)
    elif scale == NUMBER:
        chosen = _file_unit(history, samples, stated)
    else:
        chosen = _unit_beside_scale(samples, stated, scale, needed)
    is_confirmed = bool(history.unit and stated and _are_equal(history.unit, stated))
    in_doubt = samples.unit_in_doubt
    if in_doubt and (in_doubt.lacks_cells or not is_confirmed):
        taken = chosen.unit.symbol if chosen.unit else "1"
        return replace(chosen, doubt=Message("record.unit_unplaced", line=str(in_doubt.line), taken=taken))
    return chosen


def as_force(unit: Unit) -> Unit:
    """kgf for kg. Any other unit stays as it is."""
    weight = kilograms_as_force(Measure(1.0, unit))
    return weight.unit if isinstance(weight, Measure) else unit


def _are_equal(first: Unit, second: Unit) -> bool:
    first, second = as_force(first), as_force(second)
    return first.dimension == second.dimension and abs(second.factor / first.factor - 1) <= 1e-9


def _case_unit(history: History, unit: Unit, samples: Samples, stated: Unit | None) -> SampleUnit:
    if samples.unit is None or (stated and _are_equal(unit, stated)):
        return SampleUnit(unit)
    if history.scale and SIGNAL.fullmatch(samples.unit):
        return SampleUnit(unit, note=Message("record.unit_calibrated", stated=samples.unit))
    if stated is None:
        return SampleUnit(unit, doubt=Message("record.unit_unchecked", stated=samples.unit, taken=unit.symbol))
    # A scale may be a calibration, such as the kN of each mm of a spring.
    may_be_calibrated = history.scale and as_force(stated).dimension != as_force(unit).dimension
    if may_be_calibrated or samples.unit_in_doubt:
        return SampleUnit(unit, doubt=Message("record.unit_replaced", stated=samples.unit, taken=unit.symbol))
    key = "error.history_units_differ"
    if as_force(stated).dimension != as_force(unit).dimension:
        key = "record.other_quantity"
    raise Refusal(key, history.place, case=as_force(unit).symbol, file=as_force(stated).symbol)


def _file_unit(history: History, samples: Samples, stated: Unit | None) -> SampleUnit:
    if samples.unit and stated is None:
        raise Refusal("record.unknown_unit", history.place, stated=samples.unit)
    return SampleUnit(stated)


def _unit_beside_scale(samples: Samples, stated: Unit | None, scale: Dimension, needed: Dimension) -> SampleUnit:
    if samples.unit is None:
        return SampleUnit(None)
    if stated is None and SIGNAL.fullmatch(samples.unit):
        return SampleUnit(None, note=Message("record.unit_calibrated", stated=samples.unit))
    if stated is None:
        return SampleUnit(None, doubt=Message("record.unit_unknown_in_scale", stated=samples.unit))
    dimension = as_force(stated).dimension
    if scale * dimension not in (needed, STRESS) and scale in (needed, STRESS):
        doubt = Message("record.unit_in_scale", stated=samples.unit, found=describe(scale * dimension))
        return SampleUnit(None, doubt=doubt)
    if dimension != NUMBER or stated.factor == 1:
        return SampleUnit(stated)
    if scale == STRESS:
        return SampleUnit(stated, may_be_strain=True)
    return SampleUnit(stated, doubt=Message("record.ratio_applied", stated=samples.unit))
