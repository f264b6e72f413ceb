"""Shigley, 8th to 10th editions: the notch raises the stress, and von Mises combines the loads."""

from collections.abc import Callable

from reportgen.calc.scope import Scope, otherwise, when
from reportgen.calc.step import FINITE, POSITIVE
from reportgen.calc.units import NUMBER
from reportgen.disciplines.fatigue import endurance
from reportgen.disciplines.fatigue.glossary import declare
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.operating_point import combined
from reportgen.disciplines.fatigue.section_setup import Level, Method, Options, Part, stress_name
from reportgen.disciplines.fatigue.sources import SHIGLEY, SHIGLEY_SURFACE, SHIGLEY_TEMPERATURE
from reportgen.messages import Message

_LOAD_FACTOR = {"axial": 0.85, "bending": 1, "torsion": 0.59}
_SMALL = "1.24 * (de / mm)^-0.107"
LARGE = "1.51 * (de / mm)^-0.157"

declare("line", NUMBER, {"f": "f"}, bound=POSITIVE)
declare("line", NUMBER, {"b_specimen": "b′"}, bound=FINITE)
declare("point", NUMBER, {"Kf_global": "K|f,{global}"}, bound=POSITIVE, is_coefficient=True)


def fraction_at_1000(scope: Scope) -> None:
    scope.formula("b_specimen", "-log10(sigma_F / Se_prime) / log10(2e6)", source=SHIGLEY)
    fraction = "sigma_F / Sut * 2000^b_specimen"
    scope.cases(
        "f",
        when("Sut < 483 MPa", 0.9, note=Message("note.soft_steel", limit="483")),
        when(f"{fraction} <= 0.9", fraction),
        otherwise(f"min({fraction}, 0.9)"),
        source=SHIGLEY,
    )


def strengths(part: Part, fraction: Callable[[Scope], None] = fraction_at_1000) -> None:
    scope = part.scope
    endurance.define_equivalent_diameter(part, 0.808, SHIGLEY)
    if part.alternating == {"axial"} or part.loads == ["axial"]:
        scope.formula("kb", 1, source=SHIGLEY, note=Message("note.no_size_effect"))
    elif endurance.needs_no_size_factor(part):
        scope.formula("kb", 1, note=Message("note.nothing_alternates"))
    else:
        small = endurance.too_small(part, _SMALL)
        if "axial" in part.alternating:  # an axial stress has no gradient, so a small size earns it nothing
            small = when("de < 7.47 mm", 1, note=Message("note.no_size_gain"))
        large = endurance.too_large(part, 254)
        scope.cases("kb", small, large, when("de <= 51 mm", _SMALL), otherwise(LARGE), source=SHIGLEY)
    if len(part.loads) == 1:
        note = Message("note.one_load", load=Message(f"term.{part.loads[0]}"))
        scope.formula("kc", _LOAD_FACTOR[part.loads[0]], source=SHIGLEY, note=note)
    else:
        scope.formula("kc", 1, source=SHIGLEY, note=Message("note.several_loads"))
    part.judged().formula("Se", "ka * kb * kc * kd * ke * k_other * Se_prime", source=SHIGLEY)
    fraction(scope)
    part.judged().formula("S_1e3", "f * Sut", source=SHIGLEY)


def amplitude(part: Part, level: Level) -> None:
    several = len(part.loads) > 1

    def nominal(load: LoadKind) -> str:
        return stress_name(load, "a") + (f" / {_LOAD_FACTOR['axial']}" if several and load == "axial" else "")

    if not level.alternating:
        level.scope.formula("sigma_a", 0, note=Message("note.nothing_alternates"))
        return
    note = Message("note.axial_load_factor") if several and "axial" in level.alternating else None
    raised = combined(part, level.alternating, lambda load: f"Kf_{load} * {nominal(load)}")
    level.scope.formula("sigma_a", raised, source=SHIGLEY, note=note)
    plain = combined(part, level.alternating, nominal)
    level.scope.formula("Kf_global", f"sigma_a / ({plain})", hidden=len(level.alternating) == 1)
    level.scope.show("Kf_global")


METHOD = Method(
    name="shigley",
    source=SHIGLEY,
    defaults=Options(criterion="goodman", sn="log-log", sensitivity="neuber", notch_mean="full"),
    surface=endurance.SURFACE,
    surface_source=SHIGLEY_SURFACE,
    temperature=endurance.TEMPERATURE,
    temperature_source=SHIGLEY_TEMPERATURE,
    weakens_when_hot=True,
    notch_raises_stress=True,
    shear_yield=0.577,
    strengths=strengths,
    amplitude=amplitude,
)
