"""Shigley, 11th edition: other surface coefficients and another f."""

from dataclasses import replace

from reportgen.calc.scope import Scope, otherwise, when
from reportgen.disciplines.fatigue.kt_fits import polynomial
from reportgen.disciplines.fatigue.methods import shigley
from reportgen.disciplines.fatigue.sources import SHIGLEY_11
from reportgen.messages import Message

_SURFACE = {
    "ground": (1.38, -0.067),
    "machined": (3.04, -0.217),
    "cold-drawn": (3.04, -0.217),
    "hot-rolled": (38.6, -0.650),
    "forged": (54.9, -0.758),
}
_FRACTION = (1.06, -4.1e-4, 1.5e-7)


def _fraction_at_1000(scope: Scope) -> None:
    scope.cases(
        "f",
        when("Sut < 500 MPa", 0.9, note=Message("note.soft_steel", limit="500")),
        when("Sut <= 1400 MPa", polynomial(_FRACTION, "(Sut / MPa)")),
        otherwise(polynomial(_FRACTION, "1400"), note=Message("note.fit_ends", limit="1400")),
        source=SHIGLEY_11,
    )


METHOD = replace(
    shigley.METHOD,
    name="shigley-11",
    described_as="shigley",
    surface=_SURFACE,
    surface_source=SHIGLEY_11,
    strengths=lambda part: shigley.strengths(part, _fraction_at_1000),
)
