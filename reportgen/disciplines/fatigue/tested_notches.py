"""Notches whose fatigue factor is known from tests on one size of shaft, after DIN 743-2. Every method takes them."""

from __future__ import annotations

from dataclasses import dataclass

from reportgen.calc.expression import built_in
from reportgen.calc.rules import Rule
from reportgen.calc.scope import otherwise, when
from reportgen.calc.step import POSITIVE
from reportgen.calc.units import NUMBER
from reportgen.disciplines.fatigue.glossary import AT_LEAST_ONE, declare
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.fatigue.sources import DIN_NOTCHES, din_equation
from reportgen.messages import Message

TESTED_NOTCHES = ("press-fit", "spline", "v-notch")
_WITH_FINISH = ("press-fit", "spline")
_TESTED_STRENGTHS = (400, 1200)  # MPa
_V_DEPTHS = (0.05, 0.2)  # over the root diameter
_PRESS_FIT = "2.7 * (Sut / (1000 MPa))^0.43"
_V_BENDING = "0.000923 * (Sut / MPa) + 0.985"
_SPLINE = "(exp(4.2e-7 * (Sut / MPa)^2) - 1)"
_SPLINE_SHARES = {"straight": (0.45, 1), "serrated": (0.65, 1), "involute": (0.49, 0.75)}  # in bending, in torsion

declare("notch", NUMBER, {"beta_BK_i": "β|BK"}, bound=AT_LEAST_ONE, usual=(1.0, 12.0))
declare("notch", NUMBER, {"K3_BK_i": "K|3,BK", "K3_i": "K|3"}, bound=POSITIVE)


@dataclass(frozen=True)
class Specimen:
    diameter: int  # mm
    factor: str  # the formula of its fatigue notch factor


def includes_finish(part: Part) -> bool:
    """Whether the notch factor already holds the effect of the surface. One that the case gives may not."""
    return part.notch in _WITH_FINISH and not part.has_given_notch


def specimen_of(part: Part, load: LoadKind) -> Specimen:
    """Axial load takes the value for bending, unless it has its own."""
    if part.notch == "press-fit":
        return Specimen(40, f"0.65 * {_PRESS_FIT}" if load == "torsion" else _PRESS_FIT)
    if part.notch == "v-notch":
        factors = {"axial": "0.00109 * (Sut / MPa) + 1.074", "bending": _V_BENDING, "torsion": f"0.8 * ({_V_BENDING})"}
        return Specimen(15, factors[load])
    form = part.section.notch.form if part.section.notch else None
    in_bending, in_torsion = _SPLINE_SHARES[str(form)]
    share = in_torsion if load == "torsion" else in_bending
    return Specimen(29, f"1 + {_SPLINE}" if share == 1 else f"1 + {share} * {_SPLINE}")


def define_tested_factor(part: Part, load: LoadKind, specimen: Specimen) -> str:
    """Defines the specimen's factor and the two size factors. Returns the formula of the part's own factor."""
    scope = part.of(load)
    source = din_equation(2, "17")
    scope.define("beta_BK", lambda: _specimen_factor(part, load, specimen))
    scope.formula("K3_BK", f"1 - 0.2 * log10(beta_BK) * log10({specimen.diameter} / 7.5) / log10(20)", source=source)
    scope.cases(
        "K3",
        when("d <= 7.5 mm", 1),
        when("d >= 150 mm", "1 - 0.2 * log10(beta_BK)"),
        otherwise("1 - 0.2 * log10(beta_BK) * log10(d / (7.5 mm)) / log10(20)"),
        source=source,
    )
    return "beta_BK * K3_BK / K3"


def _specimen_factor(part: Part, load: LoadKind, specimen: Specimen) -> Rule:
    scope = part.of(load)
    if part.notch == "v-notch":
        shallowest, deepest = _V_DEPTHS
        for condition in (f"D - d >= {2 * shallowest - 1e-9} * d", f"D - d <= {2 * deepest + 1e-9} * d"):
            scope.require(condition, "error.v_notch_depth", part.place)
    low, high = _TESTED_STRENGTHS
    warning = None
    rests_on_strength = "Sut" in built_in(specimen.factor).names
    if rests_on_strength and (scope.holds(f"Sut < {low} MPa") or scope.holds(f"Sut > {high} MPa")):
        warning = Message("warning.untested_strength", section=part.name, low=str(low), high=str(high))
    formula = specimen.factor if scope.holds(f"{specimen.factor} >= 1") else f"max({specimen.factor}, 1)"
    note = Message("note.tested_notch", diameter=str(specimen.diameter))
    return scope.rule(formula, source=DIN_NOTCHES, note=note, warning=warning)
