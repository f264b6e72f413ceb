"""Reduced strength: the nominal stresses are held against a limit that the notch has lowered."""

from reportgen.calc.scope import Scope, otherwise, when
from reportgen.disciplines.fatigue import endurance
from reportgen.disciplines.fatigue.methods import limit_by_load
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Method, Options, Part
from reportgen.disciplines.fatigue.sources import REDUCED_STRENGTH as SOURCE
from reportgen.disciplines.fatigue.sources import SHIGLEY_SURFACE, SHIGLEY_TEMPERATURE
from reportgen.messages import Message

_LOAD_FACTOR = {"axial": 0.92, "bending": 1, "torsion": 0.58}
_AT_1000: dict[LoadKind, str] = {"axial": "0.75 * Sut", "bending": "0.9 * Sut", "torsion": "0.72 * Sut"}


def _size_factor(part: Part, scope: Scope) -> None:
    scope.cases(
        "kb",
        endurance.too_small(part, "1"),
        endurance.too_large(part, 250),
        when("de < 8 mm", 1, note=Message("note.small_section")),
        otherwise("1.189 * (de / mm)^-0.097"),
        source=SOURCE,
    )


def _load_factor(scope: Scope, load: LoadKind) -> None:
    scope.formula("kc", _LOAD_FACTOR[load], source=SOURCE)


def _strengths(part: Part) -> None:
    endurance.define_equivalent_diameter(part, 0.81, SOURCE)
    limit_by_load.define_limits(part, _size_factor, _load_factor, _AT_1000)


METHOD = Method(
    name="reduced-strength",
    source=SOURCE,
    defaults=Options(criterion="goodman", sn="log-log", sensitivity="neuber", notch_mean="none"),
    surface=endurance.SURFACE,
    surface_source=SHIGLEY_SURFACE,
    temperature=endurance.TEMPERATURE,
    temperature_source=SHIGLEY_TEMPERATURE,
    weakens_when_hot=False,
    notch_raises_stress=False,
    shear_yield=0.577,
    strengths=_strengths,
    amplitude=limit_by_load.amplitude,
)
