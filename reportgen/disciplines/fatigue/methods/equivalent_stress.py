"""The equivalent static stress: Soderberg's line turns each cycle into a steady stress, held against yield."""

from reportgen.calc.scope import Scope, otherwise, when
from reportgen.calc.step import FINITE
from reportgen.calc.units import STRESS
from reportgen.disciplines.fatigue import endurance
from reportgen.disciplines.fatigue.glossary import declare
from reportgen.disciplines.fatigue.methods import limit_by_load, shigley
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.operating_point import mean_term
from reportgen.disciplines.fatigue.section_setup import Level, Method, Options, Part
from reportgen.disciplines.fatigue.sources import EQUIVALENT_STRESS as SOURCE
from reportgen.disciplines.fatigue.sources import SHIGLEY, SHIGLEY_SURFACE
from reportgen.messages import Message

_TEMPERATURE = endurance.TEMPERATURE | {350: 0.927, 400: 0.922, 450: 0.84, 500: 0.766, 550: 0.67, 600: 0.546}
_SIZE = "(de / (7.62 mm))^-0.1133"

declare("point", STRESS, {"Sen_i": "S|en", "Sen": "S|en"}, bound=FINITE)


def _size_factor(part: Part, scope: Scope) -> None:
    beyond = endurance.too_small(part, _SIZE), endurance.too_large(part, 254)
    scope.cases("kb", *beyond, when("de <= 51 mm", _SIZE), otherwise(f"min({shigley.LARGE}, 0.75)"), source=SOURCE)


def _load_factor(scope: Scope, load: LoadKind) -> None:
    if load == "axial":
        strong = otherwise(1, note=Message("note.strong_steel", limit="1520"))
        scope.cases("kc", when("Sut <= 1520 MPa", 0.923), strong, source=SOURCE)
    else:
        scope.formula("kc", 1 if load == "bending" else 0.577, source=SOURCE)


def _strengths(part: Part) -> None:
    endurance.define_equivalent_diameter(part, 0.808, SHIGLEY)
    at_1000 = dict.fromkeys(part.loads, "kc * kd * ke * 0.9 * Sut")
    limit_by_load.define_limits(part, _size_factor, _load_factor, at_1000)


def _static_equivalent(part: Part, level: Level) -> None:
    scope = part.judged(level.scope)
    limit = part.limit
    for load in part.loads:
        terms = [mean_term(part, level, load)] if load in level.with_mean else []
        if load in level.alternating:
            terms.append(f"Sy * {limit_by_load.weighted(part, load)} / {limit}")
        if terms and load != "torsion":
            scope.formula(f"Sen_{load}", " + ".join(terms), source=SOURCE, hidden=len(part.loads) == 1)
            scope.show(f"Sen_{load}")
    no_credit = when("sigma_m < 0", f"Sy * sigma_a / {limit}", note=Message("note.compressive_mean"))
    scope.cases("Sen", no_credit, otherwise(f"sigma_m + Sy * sigma_a / {limit}"), source=SOURCE)
    scope.show("Sen")


METHOD = Method(
    name="equivalent-stress",
    source=SOURCE,
    defaults=Options(criterion="soderberg", sn="lin-log", sensitivity="peterson", notch_mean="none"),
    surface=endurance.SURFACE,
    surface_source=SHIGLEY_SURFACE,
    temperature=_TEMPERATURE,
    temperature_source=SOURCE,
    weakens_when_hot=False,
    notch_raises_stress=False,
    shear_yield=0.6,
    strengths=_strengths,
    amplitude=limit_by_load.amplitude,
    static_equivalent=_static_equivalent,
    inspects_infinite_life=True,
    has_reliability_at_1000=True,
)
