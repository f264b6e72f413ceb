"""The fatigue notch factor β of DIN 743-2: from a form factor and a support number, or from tests."""

from __future__ import annotations

from functools import partial

from reportgen.calc.rules import Rule
from reportgen.calc.scope import otherwise, when
from reportgen.calc.step import NOT_NEGATIVE
from reportgen.calc.units import LENGTH, NUMBER
from reportgen.disciplines.din743.glossary import declare
from reportgen.disciplines.fatigue.concentration import define_concentration
from reportgen.disciplines.fatigue.geometry import ESTIMATED_NOTCHES, is_hollow
from reportgen.disciplines.fatigue.glossary import AT_LEAST_ONE, LOADS
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.fatigue.sources import DIN_NOTCHES, din_equation
from reportgen.disciplines.fatigue.steel_size import steel_group
from reportgen.disciplines.fatigue.tested_notches import Specimen, define_tested_factor, specimen_of
from reportgen.errors import Refusal
from reportgen.messages import Message

FORMED_NOTCHES = ("shoulder", "groove", "hole")
CASE_HARDENING = ("case-hardening", "case-hardening-CrNiMo")
KEYSEATS = ("keyseat", "sled-keyseat")
# A, B, C and z of the form factor.
_CONSTANTS: dict[str, dict[LoadKind, tuple[float, float, float, int]]] = {
    "shoulder": {"axial": (0.62, 3.5, 0, 0), "bending": (0.62, 5.8, 0.2, 3), "torsion": (3.4, 19, 1, 2)},
    "groove": {"axial": (0.22, 1.37, 0, 0), "bending": (0.2, 2.75, 0, 0), "torsion": (0.7, 10.3, 0, 0)},
}
_HOLE_FORM_FACTORS = {
    "axial": "3 - dh / d",
    "bending": "3 + 1.4 * dh / d - 2.8 * sqrt(dh / d)",
    "torsion": "2.023 - 1.125 * sqrt(dh / d)",
}
_GRADIENTS = {
    "shoulder": {"axial": "2.3 * (1 + phi) / r", "bending": "2.3 * (1 + phi) / r", "torsion": "1.15 / r"},
    "groove": {"axial": "2 * (1 + phi) / r", "bending": "2 * (1 + phi) / r", "torsion": "1 / r"},
    "hole": {"axial": "2.3 / r", "bending": "2.3 / r + 2 / d", "torsion": "1.15 / r + 2 / d"},
}
_KEYSEAT = "3 * (Sut / (1000 MPa))^0.38"
_RING_GROOVE = {
    "axial": "0.9 * (1.27 + 1.17 * sqrt(h / r_f))",
    "bending": "0.9 * (1.14 + 1.08 * sqrt(h / r_f))",
    "torsion": "(1.48 + 0.45 * sqrt(h / r_f))",
}
_RING_GROOVE_CAPS = {"axial": 4, "bending": 4, "torsion": 2.5}

declare("notch", NUMBER, {"Kt_i": "α|{si}"}, bound=AT_LEAST_ONE, trial_rank=4)
declare("notch", NUMBER, {"phi": "φ"}, bound=NOT_NEGATIVE)
declare("notch", LENGTH**-1, {"G_i": "G′|{i}"}, bound=NOT_NEGATIVE)
declare("notch", NUMBER, {"support_i": "n|{i}"}, bound=AT_LEAST_ONE)
declare("notch", LENGTH, {"rho": "ρ*", "r_f_i": "r|f,{i}"})
declare("notch", NUMBER, {"beta_i": "β|{si}"}, bound=AT_LEAST_ONE, trial_rank=2)


def has_hard_layer(part: Part) -> bool:
    own = part.section.hard_layer
    return bool(part.setup.model.conditions.hard_layer) if own is None else own


def is_case_hardened_spline(part: Part) -> bool:
    return part.notch == "spline" and has_hard_layer(part) and steel_group(part.setup.model) in CASE_HARDENING


def define_notch_factors(part: Part) -> None:
    """Defines β for every load, since a step is evaluated only if something needs it."""
    scope = part.scope
    if part.has("D"):
        scope.formula("h", "(D - d) / 2")
    if part.notch in ("shoulder", "groove"):
        deep = when("d <= 0.67 * D", 0)
        scope.cases("phi", deep, otherwise("1 / (4 * sqrt(h / r) + 2)"), source=DIN_NOTCHES)
    if part.notch == "ring-groove":
        scope.formula("rho", "10^(-(0.514 + 0.00152 * (Sy / MPa))) * 1 mm", source=DIN_NOTCHES)
    for load in LOADS:
        if part.notch is None:
            _define_plain(part, load)
        elif part.notch in FORMED_NOTCHES:
            _define_formed(part, load)
        else:
            _define_tested(part, load)


def _define_plain(part: Part, load: LoadKind) -> None:
    scope = part.of(load)
    if {"beta", f"beta_{load}"} & part.section.given.keys():  # a crack's growth must not take this notch for none
        scope.missing("Kt", "error.no_notch", part.place, step=f"Kt_{load}")
    else:
        scope.formula("Kt", 1, hidden=True)
    if scope.is_given("Kt"):
        scope.formula("beta", "Kt", note=Message("din.no_support"))
        return
    warning = None
    if part.has_given_notch:
        warning = Message("warning.kt_taken_as_one", section=part.name, load=Message(f"term.in_{load}"))
    scope.formula("beta", 1, note=Message("note.no_notch"), warning=warning)


def _define_formed(part: Part, load: LoadKind) -> None:
    scope = part.of(load)
    scope.define("Kt", partial(_form_factor, part, load))
    scope.formula("G", _GRADIENTS[str(part.notch)][load], source=DIN_NOTCHES)
    if has_hard_layer(part):
        support = "1 + sqrt(G * (1 mm)) * 10^(-0.7)"
        source = din_equation(2, "6")
    else:
        support = "1 + sqrt(G * (1 mm)) * 10^(-(0.33 + Sy / (712 MPa)))"
        source = din_equation(2, "5")
    scope.cases("support", when(f"{support} <= Kt", support), otherwise(f"min({support}, Kt)"), source=source)
    scope.formula("beta", "Kt / support", source=din_equation(2, "4"))


def _form_formula(part: Part, load: LoadKind) -> str:
    if part.notch == "hole":
        return _HOLE_FORM_FACTORS[load]
    a, b, c, z = _CONSTANTS[str(part.notch)][load]
    terms = f"{a} * r / h + 2 * {b} * r / d * (1 + 2 * r / d)^2"
    if c:
        factor = "" if c == 1 else f"{c} * "
        terms += f" + {factor}(r / h)^{z} * d / D"
    return f"1 + 1 / sqrt({terms})"


def _range_of_form_factor(part: Part, load: LoadKind) -> dict[str, str]:
    """Each condition, with the fault of breaking it. A notch on the very limit is within it."""
    if part.notch == "hole":
        return {"dh <= 0.3000000001 * d": "error.din_large_hole"}
    return {
        "d <= 0.9800000001 * D": "error.din_shallow_notch",
        "r >= 0.0299999999 * h": "error.din_sharp_notch",
        f"{_form_formula(part, load)} <= 6": "error.din_form_factor",
    }


def has_form_factor(part: Part, load: LoadKind) -> bool:
    if part.notch not in FORMED_NOTCHES:
        return False
    return part.of(load).is_given("Kt") or all(map(part.scope.holds, _range_of_form_factor(part, load)))


def _form_factor(part: Part, load: LoadKind) -> Rule:
    if part.notch == "hole" and is_hollow(part):
        raise Refusal("error.din_hole_in_tube", part.place)
    for condition, fault in _range_of_form_factor(part, load).items():
        if not part.scope.holds(condition):
            sizes = {name: part.scope.quantity(name) for name in ("d", "D", "r", "h", "dh") if part.has(name)}
            remedy = Message("din.give_form_factor" if part.named else "din.name_and_give_form_factor")
            raise Refusal(fault, part.place, section=part.original.name, remedy=remedy, **sizes)
    source = DIN_NOTCHES if part.notch == "hole" else din_equation(2, "9")
    return part.of(load).rule(_form_formula(part, load), source=source)


def _define_tested(part: Part, load: LoadKind) -> None:
    scope = part.of(load)
    source = din_equation(2, "3")
    # The standard has no form factor for these. A crack's growth still needs a Kt.
    if part.notch in ESTIMATED_NOTCHES:
        define_concentration(part, load)
    else:
        scope.formula("Kt", "beta", hidden=True)
    if is_case_hardened_spline(part):
        scope.formula("beta", 1, source=DIN_NOTCHES, note=Message("din.case_hardened_spline"))
    elif part.notch in KEYSEATS:
        note = Message("din.two_keys") if _keys(part) == 2 else None
        scope.formula("beta", define_tested_factor(part, load, _keyseat(part, load)), source=source, note=note)
    elif part.notch == "ring-groove":
        _define_ring_groove(part, load)
    else:
        scope.formula("beta", define_tested_factor(part, load, specimen_of(part, load)), source=source)


def _keys(part: Part) -> int:
    return (part.section.notch and part.section.notch.keys) or 1


def _keyseat(part: Part, load: LoadKind) -> Specimen:
    factor = f"0.56 * {_KEYSEAT} + 0.1" if load == "torsion" else _KEYSEAT
    return Specimen(40, f"1.15 * ({factor})" if _keys(part) == 2 else factor)


def _define_ring_groove(part: Part, load: LoadKind) -> None:
    scope = part.of(load)
    if not all(map(part.has, ("D", "r", "groove_width"))):
        scope.missing("beta", "error.din_ring_groove", part.place)
        return
    scope.formula("r_f", "r + rho" if load == "torsion" else "r + 2.9 * rho", source=DIN_NOTCHES)
    factor = _RING_GROOVE[load]
    if part.scope.holds("groove_width < 1.4 * h"):
        factor += " * 1.08 * (groove_width / h)^(-0.2)"
    converted = define_tested_factor(part, load, Specimen(30, factor))
    cap = _RING_GROOVE_CAPS[load]
    capped = otherwise(f"min({converted}, {cap})")
    scope.cases("beta", when(f"{converted} <= {cap}", converted), capped, source=din_equation(2, "3"))
