"""Notch sensitivity, and the fatigue notch factor that follows from it."""

from reportgen.calc.rules import Rule
from reportgen.calc.scope import INTERNAL_NUMBER, otherwise, when
from reportgen.calc.step import NOT_NEGATIVE, POSITIVE
from reportgen.calc.units import LENGTH, NUMBER
from reportgen.disciplines.fatigue.geometry import ESTIMATED_NOTCHES
from reportgen.disciplines.fatigue.glossary import AT_LEAST_ONE, SHARE, declare
from reportgen.disciplines.fatigue.kt_fits import polynomial
from reportgen.disciplines.fatigue.metals import metal_of
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.fatigue.sources import NEUBER, PETERSON, SHIGLEY
from reportgen.disciplines.fatigue.tested_notches import TESTED_NOTCHES
from reportgen.disciplines.fatigue.worst_notch import worst_notch
from reportgen.errors import Refusal
from reportgen.messages import Message

# √a in √mm by rising power of Sut in MPa, and the greatest Sut of the fit.
_NEUBER_NORMAL = ((1.24, -2.25e-3, 1.60e-6, -4.11e-10), 1700)
_NEUBER_SHEAR = ((0.958, -1.83e-3, 1.43e-6, -4.11e-10), 1500)
_NEUBER_LEAST = 340
_SENSITIVITY = {"sqrt_a": ("1 / (1 + sqrt_a / sqrt({r}))", NEUBER), "a": ("1 / (1 + a / {r})", PETERSON)}

declare("notch", LENGTH, {"a_i": "a|", "r_worst_i": "r|*"}, bound=POSITIVE)
declare("notch", LENGTH**0.5, {"sqrt_a_i": "√a|"}, bound=NOT_NEGATIVE)
declare("notch", NUMBER, {"Kf_i": "K|f"}, bound=AT_LEAST_ONE, usual=(1.0, 12.0), trial_rank=2)
declare("notch", NUMBER, {"Kt_worst_i": "K|t,*"}, bound=AT_LEAST_ONE, usual=(1.0, 12.0))
declare("notch", NUMBER, {"q_i": "q|"}, bound=SHARE, trial_rank=5)
declare("notch", NUMBER, {"q_worst_i": "q|*"}, bound=SHARE)


def define_notch_factor(part: Part, load: LoadKind) -> None:
    scope = part.of(load)
    sensitivity = part.setup.options.sensitivity
    if part.notch is None and not part.has_given_notch:
        scope.formula("q", 1, hidden=True)
        scope.formula("Kf", 1, note=Message("note.no_notch"))
        return
    is_tabulated = part.notch in ESTIMATED_NOTCHES and not scope.is_given("Kt")
    if sensitivity == "full":
        scope.formula("q", 1, note=Message("note.full_sensitivity"))
    elif part.notch in TESTED_NOTCHES:
        scope.formula("q", 1, note=Message("note.tested_sensitivity"))
    elif not part.has("r"):
        scope.define("q", lambda: _without_radius(part, load))
    elif is_tabulated and part.notch != "keyseat":
        scope.formula("q", 1, note=Message("note.no_table_radius"))
    elif sensitivity == "neuber" and metal_of(part.setup.model) == "aluminium":
        scope.formula("q", 1, note=Message("note.full_sensitivity"))  # Neuber's constants are for steel
    else:
        constant = _neuber(part, load) if sensitivity == "neuber" else _peterson(part, load)
        _define_sensitivity(part, load, constant, is_tabulated=is_tabulated)
    scope.define("Kf", lambda: _notch_factor(part, load))


def _without_radius(part: Part, load: LoadKind) -> Rule:
    if part.of(load).is_given("q"):
        raise Refusal("error.no_notch", part.place, step=f"q_{load}")
    return part.scope.rule(1, note=Message("note.no_radius"))


def _neuber(part: Part, load: LoadKind) -> str:
    coefficients, greatest = _NEUBER_SHEAR if load == "torsion" else _NEUBER_NORMAL
    part.of(load).cases(
        "sqrt_a",
        when(f"Sut > {greatest} MPa", 0, note=Message("note.neuber_above", limit=str(greatest))),
        when(f"Sut >= {_NEUBER_LEAST} MPa", f"({polynomial(coefficients, '(Sut / MPa)')}) * sqrt(mm)"),
        otherwise(
            f"({polynomial(coefficients, str(_NEUBER_LEAST))}) * sqrt(mm)",
            warning=Message("warning.neuber_below", limit=str(_NEUBER_LEAST)),
        ),
        source=NEUBER,
    )
    return "sqrt_a"


def _peterson(part: Part, load: LoadKind) -> str:
    constant = "notch_constant" if part.has("notch_constant") else "0.0254 mm * (2070 MPa / Sut)^1.8"
    part.of(load).formula("a", f"0.6 * {constant}" if load == "torsion" else constant, source=PETERSON)
    return "a"


def _define_sensitivity(part: Part, load: LoadKind, constant: str, *, is_tabulated: bool) -> None:
    scope = part.of(load)
    formula, source = _SENSITIVITY[constant]
    exceptions = []
    if is_tabulated and part.has("r_table"):
        # The table gives no credit for a larger radius, so the sensitivity takes no penalty for it.
        exceptions.append(when("r > r_table", formula.format(r="r_table"), note=Message("note.table_sensitivity")))
    elif scope.is_given("Kt") and part.notch != "hole":
        is_tiny = "r < a" if constant == "a" else "r < sqrt_a^2"
        exceptions.append(when(is_tiny, 0.5, note=Message("note.tiny_radius")))
    scope.cases("q", *exceptions, otherwise(formula.format(r="r")), source=source)
    scope.formula("q_worst", formula.format(r="r_worst"), source=source)


def _notch_factor(part: Part, load: LoadKind) -> Rule:
    scope = part.of(load)
    usual = scope.rule("1 + q * (Kt - 1)", source=SHIGLEY)
    if scope.is_given("Kt") or scope.is_given("q"):
        return usual
    search = worst_notch(part, load)
    if search is None:
        return usual
    scope.graph.settle([scope.resolve("Kt"), scope.resolve("q")])  # a fault of the notch itself comes first
    names = [name for name in ("d", "di", "w", "D", "r", "r_table", "a", "sqrt_a") if scope.find(name)]

    def radius(*sizes: float) -> float:
        return search.radius(dict(zip(names, sizes, strict=True)))

    def concentration(worst: float, *sizes: float) -> float:
        return search.kt(dict(zip(names, sizes, strict=True)), worst) or 1.0

    # An internal step, so that the sizes which it reads are not listed among the inputs of Kf.
    is_blunter = scope.computed(lambda *sizes: float(radius(*sizes) > sizes[names.index("r")]), names)
    scope.define("~is_blunter", is_blunter, INTERNAL_NUMBER)
    if not scope.value("~is_blunter"):
        return usual
    scope.define("r_worst", scope.computed(radius, names, note=Message("note.worst_notch")))
    scope.define("Kt_worst", scope.computed(concentration, ["r_worst", *names], note=Message("note.worst_kt")))
    worst = "1 + q_worst * (Kt_worst - 1)" if scope.find("q_worst") else "Kt_worst"
    return scope.rule(worst, source=SHIGLEY, also=(scope.resolve("Kt"), scope.resolve("q")))
