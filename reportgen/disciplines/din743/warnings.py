"""Warnings and reservations: what the standard asks for and was not done, and where its result jumps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import hypot, inf

from reportgen.calc.number_format import Quantity
from reportgen.calc.step import CaseWarning
from reportgen.calc.units import NUMBER
from reportgen.disciplines.din743.notches import CASE_HARDENING, has_hard_layer
from reportgen.disciplines.din743.proofs import mean_name, mean_stays_fixed, worst_level
from reportgen.disciplines.fatigue.duty_warnings import duty_warnings
from reportgen.disciplines.fatigue.given_warnings import gain_over_method
from reportgen.disciplines.fatigue.metals import metal_of
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.reservations import fatigue_reservations
from reportgen.disciplines.fatigue.section_setup import FatigueSetup, Part, stress_name
from reportgen.disciplines.fatigue.steel_size import steel_group
from reportgen.messages import Message

_TINY = 0.02  # an amplitude over its equivalent mean
_OF_COUNTING = ("speed-unknown", "history-cycles")
_SURFACE_HARDENED = (*CASE_HARDENING, "nitriding")
_CRACKS_ABOVE = "1300 MPa"


def din_warnings(setup: FatigueSetup, parts: Sequence[Part]) -> Iterator[CaseWarning]:
    loaded = [part for part in parts if part.loads]
    if unused := _unused_keys(setup):
        yield CaseWarning(None, Message("warning.din_unused", keys=unused))
    if metal_of(setup.model) != "steel":
        yield CaseWarning(None, Message("warning.other_metal"))
    hard = [part.name for part in loaded if has_hard_layer(part) or part.scope.holds(f"Sut > {_CRACKS_ABOVE}")]
    if hard:
        yield CaseWarning(None, Message("warning.din_cracking", sections=hard if len(hard) <= 6 else [*hard[:6], "…"]))
    failing = [part for part in loaded if part.scope.holds("n < safety")]
    if failing and setup.requires_finite_life:
        yield CaseWarning(None, Message("warning.din_finite_life"))
    if any(part.is_spectrum for part in failing):
        yield CaseWarning(None, Message("warning.din_spectrum"))
    weakest = min(loaded, key=lambda part: part.scope.quantity("n").value, default=None)
    for part in parts:
        yield from _of_section(part)
        if part is weakest or part in failing:
            yield from _tiny_amplitudes(part)


def din_reservations(setup: FatigueSetup, parts: Sequence[Part]) -> Iterator[Message]:
    scope = setup.scope
    loaded = [part for part in parts if part.loads]
    yield from fatigue_reservations(setup, parts)
    if setup.requires_finite_life:
        yield Message("reservation.din_finite_life")
    if any(part.is_spectrum for part in loaded):
        yield Message("reservation.din_spectrum")
    if loaded and setup.model.conditions.peak is None:
        yield Message("reservation.din_no_peak")
    if any(map(_may_have_hard_layer, loaded)):
        yield Message("reservation.din_no_hard_layer")
    if scope.holds("safety < 1.2") or scope.holds("yield_safety < 1.2"):
        yield Message("reservation.din_low_safety")
    if scope.holds("temperature > 50 °C") and not setup.model.material.yield_hot:
        yield Message("reservation.din_warm")
    if any(part.has("rate") and part.scope.holds("rate * (1 s) > 100") for part in loaded):
        yield Message("reservation.din_fast")
    rippled = {part.name: _safety_with_ripple(part) for part in loaded if not mean_stays_fixed(setup)}
    if rippled and min(rippled.values()) < scope.quantity("safety").value:
        name = min(rippled, key=rippled.__getitem__)
        yield Message("reservation.din_steady", section=name, factor=Quantity(rippled[name], NUMBER))


def _may_have_hard_layer(part: Part) -> bool:
    """The case does not say, though the steel is made for one or a gain from hardening is given."""
    model = part.setup.model
    if part.section.hard_layer is not None or model.conditions.hard_layer is not None:
        return False
    return steel_group(model) in _SURFACE_HARDENED or "KV" in part.section.given


def _unused_keys(setup: FatigueSetup) -> list[str]:
    """The keys that would lower the result of another method. The options of those methods are plainly theirs."""
    model = setup.model
    entries = {
        "conditions.reliability": model.conditions.reliability,
        "conditions.other": model.conditions.other,
        "material.endurance": model.material.endurance,
        "material.endurance_cycles": model.material.endurance_cycles,
        "requirement.damage": model.requirement.damage,
        "method.kt": model.method.kt == "fe",
    }
    return [key for key, value in entries.items() if value]


def _of_section(part: Part) -> Iterator[CaseWarning]:
    scope = part.scope
    name = part.name
    if not part.loads:
        if part.named:
            yield CaseWarning(scope.id("n"), Message("warning.unloaded", section=name))
        return
    if part.on_neutral_axis:
        yield CaseWarning(scope.id("tau_a"), Message("warning.din_shear", section=name))
    if part.notch and not part.has_given_notch and part.has("di") and scope.holds("di > 0.5 * d"):
        yield CaseWarning(scope.id("di"), Message("warning.din_thin_wall", section=name))
    # The standard leaves K_V to the designer, so a gain from that is no cause for doubt.
    hardening = {key: given for key, given in part.section.given.items() if key == "KV"}
    if len(hardening) < len(part.section.given):
        yield from gain_over_method(part, ("n", "n_yield"), kept=hardening)
    of_duty = [*duty_warnings(part), *(CaseWarning(None, message) for message in part.warnings)]
    counts_cycles = part.setup.model.has_inspection
    yield from (warning for warning in of_duty if counts_cycles or warning.code not in _OF_COUNTING)


def _tiny_amplitudes(part: Part) -> Iterator[CaseWarning]:
    """In case 2 a load's term tends to its mean over its yield strength as its amplitude fades, and then drops out."""
    if mean_stays_fixed(part.setup):
        return
    level = worst_level(part)
    for load in level.alternating:
        amplitude = stress_name(load, "a")
        if level.scope.holds(f"{amplitude} < {_TINY} * abs({mean_name(load)})"):
            message = Message("warning.din_tiny_amplitude", section=part.name, load=Message(f"term.in_{load}"))
            yield CaseWarning(level.scope.id(amplitude), message)


def _safety_with_ripple(part: Part) -> float:
    """The fatigue safety in case 2 if each steady load had the least amplitude."""
    level = worst_level(part)

    def value(name: str) -> float:
        return level.scope.quantity(name).value

    def used_share(load: LoadKind) -> float:
        if load in level.alternating:
            return value(stress_name(load, "a")) / value(f"ADK_{load}")
        return abs(value(mean_name(load))) / value(f"FK_{load}") if load in level.with_mean else 0.0

    if not level.alternating or set(level.with_mean) <= set(level.alternating) or level.scope.is_given("n"):
        return inf
    return 1 / hypot(used_share("axial") + used_share("bending"), used_share("torsion"))
