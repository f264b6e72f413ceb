"""Warnings that a section may see worse cycles than those that were counted."""

from collections.abc import Iterator
from math import ceil, inf

from reportgen.calc.angles import angle_count
from reportgen.calc.step import CaseWarning
from reportgen.calc.units import RATE
from reportgen.disciplines.fatigue.damage import duty_cycles
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.messages import Message

_TOLERANCE = 1.05  # of the damage limit: one pass more among twenty changes nothing


def duty_warnings(part: Part) -> Iterator[CaseWarning]:
    if _rate_may_not_be_speed(part):
        yield CaseWarning("duty.rate", Message("warning.speed_unknown"))
    if may_turn(part) and _rate_is_speed(part):
        yield CaseWarning("duty.rate", Message("warning.turning_unstated", section=part.name))
    if _rests_on_part_of_a_pass(part):
        passes = part.scope.quantity("passes")
        yield CaseWarning(part.scope.id("passes"), Message("warning.part_of_a_pass", section=part.name, passes=passes))


def may_turn(part: Part) -> bool:
    """Turning would reverse the mean of the moment too."""
    return part.section.rotating is None and any("bending" in level.with_mean for level in part.levels)


def _rate_is_speed(part: Part) -> bool:
    if not part.setup.model.duty.rate:
        return False
    counts = map(angle_count, part.setup.inputs.units("duty.rate", RATE))
    return any(count.revolutions or count.radians for count in counts)


def _rate_may_not_be_speed(part: Part) -> bool:
    """A turning part whose loads also vary has two rates, and only its speed counts its bending."""
    model = part.setup.model
    if not (part.section.rotating and "bending" in part.alternating and model.duty.rate):
        return False
    if (model.shaft and model.shaft.speed) or _rate_is_speed(part):
        return False
    load_varies = any(part.has(name) for name in ("M_min", "M_xy_min", "M_amplitude"))
    return load_varies or len(part.alternating) > 1 or part.scope.holds("duty.rate * (1 min) < 1")


def _rests_on_part_of_a_pass(part: Part) -> bool:
    """Miner's sum spreads the damage evenly over a pass, though its worst cycles may all come first."""
    if not part.has("passes"):
        return False
    passes = part.scope.quantity("passes").value
    if passes == inf:
        return False
    if part.has("interval") and 0 < passes < 1:
        return True
    if not part.has("N_required") or not part.scope.holds("n >= safety"):
        return False
    begun = ceil(part.scope.quantity("N_required").value / part.scope.quantity(duty_cycles(part)).value)
    return begun > _TOLERANCE * passes
