"""The crack's shape in a section: the factors Y and k at a depth `a`, and the depth at which their formulas end."""

from __future__ import annotations

from functools import partial
from typing import Literal

from reportgen.calc.rules import Rule
from reportgen.calc.scope import Scope
from reportgen.calc.step import POSITIVE
from reportgen.calc.units import LENGTH, NUMBER
from reportgen.disciplines.cracks import sources
from reportgen.disciplines.cracks.glossary import declare
from reportgen.disciplines.cracks.model import InspectionTable
from reportgen.disciplines.fatigue.assumption_checks import loads_with_low_fit, with_true_kt
from reportgen.disciplines.fatigue.geometry import is_hollow
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.fatigue.sources import FINITE_ELEMENTS
from reportgen.errors import Refusal
from reportgen.messages import Message

Form = Literal["thumbnail", "straight", "edge", "hole", "unknown"]

_TENSION = "G * (0.752 + 2.02 * alpha + 0.37 * (1 - sin(theta))^3)"
_BENDING = "G * (0.923 + 0.199 * (1 - sin(theta))^4)"
_HOLE = (
    "(1 - 0.15 * x_hole + 3.46 * x_hole^2 - 4.47 * x_hole^3 + 3.52 * x_hole^4)"
    " / sqrt(cos(pi * r / w) * cos(pi * (r + a) / w))"
)
_STARTS_AT_ONE_POINT = ("keyseat", "sled-keyseat", "hole")

declare(LENGTH, {"wall": "t|w", "rho": "ρ", "a_limit": "a|lim"})
declare(NUMBER, {"Y": "Y"}, bound=POSITIVE, usual=(0.5, 5.0))
declare(NUMBER, {"alpha": "α", "theta": "θ", "G": "G", "tube": "Y|w", "x_hole": "χ", "Y_i": "Y|"})
declare(NUMBER, {"Kt_i": "K|t", "k_i": "k|"})


def form_of(part: Part, table: InspectionTable) -> Form:
    """At a notch that runs round the bar, cracks start at many points and join into a flat front."""
    if part.section.shape is None:
        return "unknown"
    if part.section.shape == "rectangle":
        return "hole" if part.notch == "hole" else "edge"
    if table.front:
        return "straight" if table.front == "straight" else "thumbnail"
    is_plain = part.notch is None and not part.has_given_notch
    return "thumbnail" if is_plain or part.notch in _STARTS_AT_ONE_POINT else "straight"


def crossed_size(part: Part) -> str:
    """The dimension that the crack runs across: in a rectangle, the one in the plane of bending."""
    if part.section.shape == "round":
        return "d"
    if "bending" not in part.loads or part.notch == "hole":
        return "w"
    if part.is_turning_rectangle:
        return "t" if part.scope.holds("t < w") else "w"
    return "t" if part.section.bent == "flatwise" else "w"


def front_length(part: Part) -> str:
    return {"d": "d", "w": "t", "t": "w"}[crossed_size(part)]


def y_name(part: Part, load: LoadKind, form: Form) -> str:
    """`Y` is that of the first load. Torsion shares the formula of bending."""
    is_like_first = (load == "axial") == (part.loads[0] == "axial")
    if is_like_first or form in ("hole", "unknown") or "crack.Y" in part.section.given:
        return "Y"
    return f"Y_{load}"


def has_notch_factor(part: Part) -> bool:
    return part.notch is not None or part.has_given_notch


def define_sizes(part: Part, scope: Scope, form: Form) -> None:
    """What does not change as the crack grows."""
    if form == "unknown":
        scope.missing("a_limit", "crack.no_shape", part.section.place)
    elif form == "hole":
        scope.formula("a_limit", "max(0.35 * w - r, 0 mm)", source=sources.OWN_RULE)
    elif is_hollow(part):
        scope.formula("wall", "(d - di) / 2")
        scope.formula("a_limit", "0.8 * wall", source=sources.OWN_RULE, note=Message("crack.through_wall"))
    else:
        scope.formula("a_limit", f"0.6 * {crossed_size(part)}", source=sources.OWN_RULE)
    if radius := _root_radius(part):
        scope.formula(
            "rho", radius, hidden=radius == "r", note=None if radius == "r" else Message("crack.least_radius")
        )
    for load in part.loads:
        scope.define(f"Kt_{load}", partial(_concentration, part, scope, load))


def _root_radius(part: Part) -> str | None:
    """A tabulated Kt does not rise as fast as the radius falls, so a sharper root would seem to fade sooner."""
    if part.notch in ("shoulder", "groove", "hole"):
        return "r"
    if part.notch in ("keyseat", "sled-keyseat", "ring-groove") and part.has("r"):
        return "max(r, 0.02 * d)"
    return "0.02 * d" if part.notch in ("keyseat", "ring-groove") else None


def _concentration(part: Part, scope: Scope, load: LoadKind) -> Rule:
    own = part.of(load)
    scope = scope.with_aliases(Kt=f"/{own.id('Kt')}", Kf=f"/{own.id('Kf')}")
    if own.is_given("Kf") and not own.is_given("Kt") and part.notch is None:
        raise Refusal("crack.no_kt", part.section.place, step=f"Kt_{load}")
    if own.is_given("Kf"):
        return scope.rule("max(Kt, Kf)")
    if part.has("Kt_true") and load in loads_with_low_fit(part):
        true = with_true_kt(part)
        if true:
            meshed = scope.with_aliases(meshed=f"/{true.of(load).id('Kt')}")
            note = Message("crack.true_kt")
            return meshed.computed(max, ["Kt", "meshed"], source=FINITE_ELEMENTS, note=note, is_noisy=True)
    return scope.rule("Kt", hidden=True)


def define_factors(part: Part, scope: Scope, form: Form) -> None:
    """Y and k at the depth `a` of this scope."""
    if form == "unknown":
        scope.missing("Y", "crack.no_shape", part.section.place)
    elif form == "hole":
        scope.formula("x_hole", "r / (r + a)")
        scope.formula("Y", _HOLE, source=sources.NEWMAN, note=Message("crack.form_hole"))
    else:
        _define_y(part, scope, form)
    if has_notch_factor(part):
        for load in part.loads:
            _define_k(part, scope, load, form)


def _define_y(part: Part, scope: Scope, form: Form) -> None:
    scope.formula("alpha", f"a / {crossed_size(part)}")
    scope.formula("theta", "pi * alpha / 2")
    scope.formula("G", "sqrt(tan(theta) / theta) / cos(theta)", source=sources.TADA)
    before = "1.84 / pi * " if form == "thumbnail" else ""
    if is_hollow(part):
        scope.formula("tube", "1 + 0.5 * di / d * (a / wall)^2", source=sources.OWN_RULE)
        before += "tube * "
    source = {"thumbnail": sources.FORMAN, "straight": sources.OWN_RULE}.get(form, sources.TADA)
    first = part.loads[0]
    for load in part.loads:
        name = y_name(part, load, form)
        if name != "Y" or load == first:
            note = Message(f"crack.form_{form}") if load == first else None
            scope.formula(name, before + (_TENSION if load == "axial" else _BENDING), source=source, note=note)


def _define_k(part: Part, scope: Scope, load: LoadKind, form: Form) -> None:
    name = f"k_{load}"
    kt = f"Kt_{load}"
    if form == "hole" and "crack.Y" not in part.section.given:
        # Y holds the hole's own field, with a Kt of 3 on the gross stress.
        formula = "(w - dh) / w" if load == "axial" else "1"
        if part.has_given_kt(load):
            formula = f"max({formula}, {kt} / 3)"
        note = Message("crack.gross_stress" if load == "axial" else "crack.bent_hole")
        scope.formula(name, formula, note=note, source=None if load == "axial" else sources.OWN_RULE)
    elif _root_radius(part):
        scope.formula(name, f"sqrt(1 + ({kt}^2 - 1) / (1 + 4.5 * a / rho))", source=sources.OWN_RULE)
    else:
        scope.formula(name, kt, source=sources.OWN_RULE, note=Message("crack.no_radius"))


def intensity(part: Part, form: Form, stresses: dict[LoadKind, str]) -> str:
    """The formula of the K that these nominal stresses cause together."""
    terms = []
    for load, stress in stresses.items():
        notch = f"k_{load} * " if has_notch_factor(part) else ""
        terms.append(f"{y_name(part, load, form)} * {notch}{stress}")
    total = terms[0] if len(terms) == 1 else f"({' + '.join(terms)})"
    return f"{total} * sqrt(pi * a)"
