"""What DIN 743 covers. A case outside it is refused, with the cause."""

from __future__ import annotations

from reportgen.disciplines.fatigue.given import without_level
from reportgen.disciplines.fatigue.glossary import with_each_load
from reportgen.disciplines.fatigue.metals import metal_of
from reportgen.disciplines.fatigue.section_setup import FatigueSetup, Part
from reportgen.disciplines.fatigue.steel_size import steel_group
from reportgen.errors import Refusal

_OF_OTHER_METHODS = with_each_load("Kf", "Kfm", "Kf_global", "q", "ka", "kb", "kc", "Se", "Se_prime")
_COVERED = "~din743"  # an internal step, so that a fault of the whole case is reported once


def define_case_limits(setup: FatigueSetup) -> None:
    material = setup.model.material
    scope = setup.scope
    place = setup.place_of(material)

    def covered() -> float:
        scope.graph.step(scope.id("Sut"))
        if material.brittle or metal_of(setup.model) == "aluminium":
            raise Refusal("error.din_steel_only", place)
        if not setup.has_yield:
            raise Refusal("error.din_needs_yield", place)
        if steel_group(setup.model) is None:
            raise Refusal("error.din_needs_group", place)
        if temperature := setup.model.conditions.temperature:
            for condition in ("temperature >= -40 °C", "temperature <= 150 °C"):
                scope.require(condition, "error.din_temperature", temperature.place)
        return 1

    scope.define(_COVERED, lambda: scope.rule(covered()), scope.info("n"))


def require_round(part: Part) -> None:
    if part.section.shape == "rectangle":
        raise Refusal("error.din_rectangle", part.section.place)


def require_covered(part: Part) -> None:
    scope = part.scope
    section = part.section
    scope.graph.step(_COVERED)
    for key, given in section.given.items():
        if without_level(key) in _OF_OTHER_METHODS:
            raise Refusal("error.din_foreign_step", given.value.place, name=key)
    if not part.loads:
        return
    if part.has("d") or part.has("blank") or part.has("material.blank"):
        scope.require("d_eff <= 500 mm", "error.din_size", section.blank.place if section.blank else section.place)
    scope.require("Sut <= 2000 MPa", "error.din_strength", part.setup.model.material.place)
