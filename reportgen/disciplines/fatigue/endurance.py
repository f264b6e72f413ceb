"""The specimen's endurance limit, and the modifying factors that the methods have in common."""

from reportgen.calc.scope import Branch, otherwise, when
from reportgen.calc.step import POSITIVE
from reportgen.calc.units import LENGTH, NUMBER, STRESS
from reportgen.disciplines.fatigue.glossary import declare
from reportgen.disciplines.fatigue.material import is_hot
from reportgen.disciplines.fatigue.metals import metal_of
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.fatigue.sources import NORTON_ALUMINIUM, SHIGLEY, SHIGLEY_RELIABILITY
from reportgen.disciplines.fatigue.tested_notches import includes_finish
from reportgen.messages import Message

# ka = a Sut^b, with Sut in MPa.
SURFACE = {
    "ground": (1.58, -0.085),
    "machined": (4.51, -0.265),
    "cold-drawn": (4.51, -0.265),
    "hot-rolled": (57.7, -0.718),
    "forged": (272.0, -0.995),
}
TEMPERATURE = {
    20: 1.0, 50: 1.01, 100: 1.02, 150: 1.025, 200: 1.02, 250: 1.0, 300: 0.975,
    350: 0.943, 400: 0.9, 450: 0.843, 500: 0.768, 550: 0.672, 600: 0.549,
}  # fmt: skip

declare("limit", LENGTH, {"de": "d|e"}, bound=POSITIVE)
declare("limit", NUMBER, {"ka": "k|a", "kd": "k|d", "ke": "k|e"}, bound=POSITIVE, usual=(0.1, 1.5), trial_rank=6)
declare("limit", NUMBER, {"kb": "k|b", "kb_i": "k|b"}, bound=POSITIVE, usual=(0.1, 1.5), trial_rank=1)
declare("limit", NUMBER, {"kc": "k|c", "kc_i": "k|c", "k_other": "k|f"}, bound=POSITIVE, usual=(0.1, 1.5))
declare("limit", STRESS, {"Se_prime": "S′|e", "Se_i": "S|e"}, bound=POSITIVE, usual=(5.0, 1200.0))
declare("limit", STRESS, {"Se": "S|e", "Sse": "S|se"}, bound=POSITIVE, usual=(5.0, 1200.0), trial_rank=3)


def define_factors(part: Part) -> None:
    """Se′, ka, kd, ke and the factor for other effects."""
    scope = part.scope
    model = part.setup.model
    method = part.setup.method
    if model.material.endurance:
        scope.formula("Se_prime", "endurance", hidden=True)
    elif metal_of(model) == "aluminium":
        estimate = Message("warning.aluminium_estimate")
        scope.formula("Se_prime", "min(0.4 * Sut, 130 MPa)", source=NORTON_ALUMINIUM, warning=estimate)
    else:
        capped = otherwise("min(0.5 * Sut, 700 MPa)")
        scope.cases("Se_prime", when("Sut <= 1400 MPa", "0.5 * Sut"), capped, source=SHIGLEY)

    finish = part.section.finish or model.conditions.finish
    if includes_finish(part):
        scope.formula("ka", 1, note=Message("note.finish_in_notch"))
    elif finish is None:
        scope.missing("ka", "error.no_finish", part.setup.place_of(model.conditions))
    elif finish == "polished":
        scope.formula("ka", 1, note=Message("note.finish", finish=Message("term.polished")), source=SHIGLEY)
    else:
        formula = "{} * (Sut / MPa)^{}".format(*method.surface[finish])
        note = Message("note.finish", finish=Message(f"term.{finish}"))
        capped = otherwise(f"min({formula}, 1)", note=note)
        scope.cases("ka", when(f"{formula} <= 1", formula, note=note), capped, source=method.surface_source)

    if is_hot(part.setup) and not model.material.endurance:
        scope.formula("kd", 1, note=Message("note.temperature_in_strength"), source=SHIGLEY)
    else:
        room = when("temperature <= 20 °C", 1, note=Message("note.room_temperature"))
        scope.cases("kd", room, otherwise("k_T"), source=method.temperature_source)
    scope.formula("ke", "1 - 0.08 * z", source=SHIGLEY_RELIABILITY)
    scope.formula("k_other", "other", hidden=True)


def define_equivalent_diameter(part: Part, rectangle: float, source: Message) -> None:
    scope = part.scope
    section = part.section
    if section.shape == "rectangle":
        scope.formula("de", f"{rectangle} * sqrt(w * t)", source=source)
    elif section.shape is None:
        scope.missing("de", "error.no_size")
    elif section.rotating is False and "torsion" not in part.alternating:
        scope.formula("de", "0.370 * d", source=SHIGLEY, note=Message("note.not_rotating"))
    else:
        scope.formula("de", "d", hidden=True)


def needs_no_size_factor(part: Part) -> bool:
    """Nothing alternates and there is no size to go by, so the limit plays no part."""
    return not part.alternating and part.section.shape is None


def too_small(part: Part, formula: str) -> Branch:
    """The size factor's formula, held at the least size that it is for."""
    held = formula.replace("de", "(2.79 mm)")
    return when("de < 2.79 mm", held, warning=Message("warning.size_below_range", section=part.name))


def too_large(part: Part, limit: int) -> Branch:
    return when(
        f"de > {limit} mm", 0.6, warning=Message("warning.size_above_range", section=part.name, limit=str(limit))
    )
