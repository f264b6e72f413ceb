"""Notch sensitivity, and the fatigue notch factor that follows from it."""

from reportgen.calc.rules import Rule
from reportgen.calc.scope import otherwise, when
from reportgen.case.model import LoadKind
from reportgen.errors import Refusal
from reportgen.fatigue.basis import Part
from reportgen.fatigue.fits import polynomial
from reportgen.fatigue.material import is_aluminium
from reportgen.fatigue.sources import NEUBER, PETERSON, SHIGLEY
from reportgen.messages import Message

# √a in √mm by rising power of Sut in MPa, and the greatest Sut of the fit.
_NEUBER_NORMAL = ((1.24, -2.25e-3, 1.60e-6, -4.11e-10), 1700)
_NEUBER_SHEAR = ((0.958, -1.83e-3, 1.43e-6, -4.11e-10), 1500)
_NEUBER_LEAST = 340


def define_notch_factor(part: Part, load: LoadKind) -> None:
    scope, sensitivity = part.of(load), part.basis.options.sensitivity
    plain = part.notch is None and not any(name.startswith(("Kt", "Kf")) for name in part.section.given)
    if plain:
        scope.formula("q", 1, hidden=True)
        scope.formula("Kf", 1, note=Message("note.no_notch"))
        return
    if sensitivity == "full":
        scope.formula("q", 1, note=Message("note.full_sensitivity"))
    elif not part.has("r"):
        scope.define("q", lambda: _without_radius(part, load))
    elif sensitivity == "neuber":
        _neuber(part, load)
    else:
        _peterson(part, load)
    scope.formula("Kf", "1 + q * (Kt - 1)", source=SHIGLEY)


def _without_radius(part: Part, load: LoadKind) -> Rule:
    if part.of(load).is_given("q"):
        raise Refusal("error.no_notch", part.place, step=f"q_{load}")
    return part.scope.rule(1, note=Message("note.no_radius"))


def _neuber(part: Part, load: LoadKind) -> None:
    scope = part.of(load)
    if is_aluminium(part.basis.model):
        scope.missing("q", "error.steel_sensitivity", part.basis.model.material.place)
        return
    coefficients, greatest = _NEUBER_SHEAR if load == "torsion" else _NEUBER_NORMAL
    scope.cases(
        "sqrt_a",
        when(f"Sut > {greatest} MPa", 0, note=Message("note.neuber_above", limit=str(greatest))),
        when(f"Sut >= {_NEUBER_LEAST} MPa", f"({polynomial(coefficients, '(Sut / MPa)')}) * sqrt(mm)"),
        otherwise(
            f"({polynomial(coefficients, str(_NEUBER_LEAST))}) * sqrt(mm)",
            caution=Message("warning.neuber_below", limit=str(_NEUBER_LEAST)),
        ),
        source=NEUBER,
    )
    scope.formula("q", "1 / (1 + sqrt_a / sqrt(r))", source=NEUBER)


def _peterson(part: Part, load: LoadKind) -> None:
    scope = part.of(load)
    constant = "notch_constant" if part.has("notch_constant") else "0.0254 mm * (2070 MPa / Sut)^1.8"
    scope.formula("a", f"0.6 * {constant}" if load == "torsion" else constant, source=PETERSON)
    scope.formula("q", "1 / (1 + a / r)", source=PETERSON)
