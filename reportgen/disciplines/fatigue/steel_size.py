"""The strength that a steel keeps in a thick section, by the factor K1 of DIN 743-2. Every method takes it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from reportgen.calc.rules import Rule
from reportgen.calc.scope import Scope, otherwise, when
from reportgen.calc.step import POSITIVE
from reportgen.calc.units import LENGTH, NUMBER, STRESS
from reportgen.disciplines.fatigue.glossary import USUAL_SIZE, declare
from reportgen.disciplines.fatigue.model import FatigueModel
from reportgen.disciplines.fatigue.section_setup import FatigueSetup, Part
from reportgen.disciplines.fatigue.sources import din_equation
from reportgen.disciplines.fatigue.steels import find_en_steel
from reportgen.errors import Refusal
from reportgen.messages import Message

MEASURED = "measured"  # the strengths are those of the part itself
_SOURCE = din_equation(2, "10–14")

declare("material", LENGTH, {"material.blank": "d|0"}, bound=POSITIVE, usual=USUAL_SIZE)
declare("size", LENGTH, {"blank": "d|0"}, bound=POSITIVE, usual=USUAL_SIZE)
declare("strength", LENGTH, {"d_eff": "d|eff"}, bound=POSITIVE, usual=USUAL_SIZE)
declare("strength", NUMBER, {"K1B": "K|1B", "K1S": "K|1S"}, bound=POSITIVE, usual=(0.5, 1.0))
declare("strength", STRESS, {"sized.Sut": "S|ut,d", "sized.Sy": "S|y,d", "sized.yield_hot": "S|y,θ,d"}, bound=POSITIVE)


@dataclass(frozen=True)
class _SizeLaw:
    """K1 is 1 up to `start`, falls by `slope` in each decade, and is `least` from `end`. Diameters are in mm."""

    start: int
    slope: float
    end: int
    least: float


_MILD = _SizeLaw(100, 0.23, 300, 0.89)
_DEEP_HARDENING = _SizeLaw(16, 0.26, 300, 0.67)
_SHALLOW_HARDENING = _SizeLaw(16, 0.41, 150, 0.60)
# For the tensile strength, and for the yield strength.
_LAWS = {
    "structural": (_MILD, _SizeLaw(32, 0.26, 300, 0.75)),
    "quenched-tempered": (_DEEP_HARDENING, _SizeLaw(16, 0.34, 300, 0.57)),
    "case-hardening-CrNiMo": (_DEEP_HARDENING, _DEEP_HARDENING),
    "case-hardening": (_SHALLOW_HARDENING, _SHALLOW_HARDENING),
    "nitriding": (_MILD, _MILD),
}


def steel_group(model: FatigueModel) -> str | None:
    """None where nothing says how the strength falls with the size."""
    material = model.material
    steel = find_en_steel(material.steel.text) if material.steel else None
    return steel.group if steel else material.group


def section_names(setup: FatigueSetup) -> Mapping[str, str]:
    """The aliases of a section's scope. With a group, `Sut` and `Sy` are its own, and the case's end in `_thin`."""
    aliases = dict(setup.scope.aliases)
    if steel_group(setup.model) is None:
        return aliases
    for name in _reduced_strengths(setup):
        aliases[f"{name}_thin"] = aliases.pop(name)
    return aliases


def _reduced_strengths(setup: FatigueSetup) -> dict[str, str]:
    """The strengths that fall with size, each with its factor.

    A yield strength that is stated for the service temperature is the part's own.
    """
    factors = {"Sut": "K1B"}
    if setup.has_yield:
        factors["Sy"] = "K1S"
        if not setup.model.material.yield_hot:
            factors["yield_hot"] = "K1S"
    return factors


def define_strengths_at_size(part: Part) -> None:
    setup = part.setup
    scope = part.scope
    group = steel_group(part.setup.model)
    if group is None:
        return
    if part.section.blank:
        setup.inputs.enter(scope, "blank", part.section.blank)
    scope.define("d_eff", lambda: _effective_diameter(part))
    _define_factors(scope, group)
    for name, factor in _reduced_strengths(setup).items():
        scope.define(name, scope.rule(f"{factor} * {name}_thin", source=_SOURCE), scope.info(f"sized.{name}"))


def static_strength_of_shaft(setup: FatigueSetup, diameters: Sequence[str]) -> str:
    """The step of its yield strength, or failing that its tensile strength, for a check that belongs to no section."""
    name, factor = ("Sy", "K1S") if setup.has_yield else ("Sut", "K1B")
    model = setup.model
    group = steel_group(setup.model)
    if group is None:
        return setup.scope.id(name)
    scope = replace(setup.scope, prefixes=("material.",))
    blanks = _blanks_on_shaft(model)
    sizes = [*diameters, *blanks]
    reading = scope.with_aliases(**blanks)
    if model.material.blank:
        sizes.append("material.blank")
    scope.define("d_eff", lambda: reading.rule(_greatest(reading, sizes)))
    _define_factors(scope, group)
    scope.define(f"{name}_shaft", scope.rule(f"{factor} * {name}", source=_SOURCE), scope.info(f"sized.{name}"))
    return scope.id(f"{name}_shaft")


def _blanks_on_shaft(model: FatigueModel) -> dict[str, str]:
    """The blanks that its sections state, each under an alias: a section's name may hold spaces and hyphens."""
    stating = [section for section in model.sections if section.at and section.blank]
    return {f"blank_{number}": f"/{section.name}.blank" for number, section in enumerate(stating, 1)}


def _define_factors(scope: Scope, group: str) -> None:
    if group == MEASURED:
        for name in ("K1B", "K1S"):
            scope.formula(name, 1, source=_SOURCE, note=Message("note.measured_strength"))
    else:
        for name, law in zip(("K1B", "K1S"), _LAWS[group], strict=True):
            _define_factor(scope, name, law, Message("note.steel_group", group=Message(f"term.{group}")))


def _define_factor(scope: Scope, name: str, law: _SizeLaw, note: Message) -> None:
    scope.cases(
        name,
        when(f"d_eff <= {law.start} mm", 1, note=note),
        when(f"d_eff >= {law.end} mm", law.least, note=note),
        otherwise(f"1 - {law.slope} * log10(d_eff / ({law.start} mm))", note=note),
        source=_SOURCE,
    )


def _effective_diameter(part: Part) -> Rule:
    scope = part.scope
    largest = _largest_size(part)
    blank = next((name for name in ("blank", "material.blank") if part.has(name)), None)
    if blank is None and largest is None:
        raise Refusal("error.no_blank", part.section.place)
    if blank and (largest is None or scope.holds(f"{blank} >= {largest}")):
        return scope.rule(blank)
    if blank:
        return scope.rule(str(largest), warning=Message("warning.blank_too_small", section=part.name))
    if part.shaft_diameters:
        blanks = _blanks_on_shaft(part.setup.model)  # a shaft is heat treated in one piece
        scope = scope.with_aliases(**blanks)
        thickest = _greatest(scope, [str(largest), *part.shaft_diameters, *blanks])
        return scope.rule(
            thickest, note=Message("din.blank_elsewhere" if thickest in blanks else "note.blank_of_shaft")
        )
    note = "note.blank_of_flat" if part.section.shape == "rectangle" else "note.blank_of_section"
    return scope.rule(str(largest), note=Message(note))


def _largest_size(part: Part) -> str | None:
    if part.section.shape == "rectangle":
        width = "D" if part.has("D") else "w"
        return f"2 * {width} * t / ({width} + t)"
    return next((name for name in ("D", "d") if part.has(name)), None)


def _greatest(scope: Scope, names: list[str]) -> str:
    greatest = names[0]
    for name in names[1:]:
        if scope.holds(f"{name} > {greatest}"):
            greatest = name
    return greatest
