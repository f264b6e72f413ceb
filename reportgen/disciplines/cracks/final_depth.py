"""What ends the life: fracture, yield of the ligament, or the end of the formulas."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from math import inf

from reportgen.calc.kernel import Kernel
from reportgen.calc.roots import safe_edge
from reportgen.calc.rules import Numeric, Rule
from reportgen.calc.scope import Scope
from reportgen.calc.step import POSITIVE
from reportgen.calc.units import AREA, INTENSITY, LENGTH, NUMBER, STRESS
from reportgen.disciplines.cracks import geometry, sources
from reportgen.disciplines.cracks.geometry import Form
from reportgen.disciplines.cracks.glossary import declare, info_at_final_depth
from reportgen.disciplines.cracks.model import InspectionTable
from reportgen.disciplines.fatigue.geometry import is_hollow, powers_of_diameter
from reportgen.disciplines.fatigue.material import needs_hot_yield
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Level, Part, stress_name
from reportgen.disciplines.fatigue.sources import MECHANICS
from reportgen.errors import Refusal
from reportgen.messages import Message

ENDS = ("a_fracture", "a_yield", "a_limit")
_SCANNED = 200  # depths, in equal ratios
_SHALLOWEST = 1e-6  # of the limit

declare(LENGTH, {"a_final": "a|f"}, bound=POSITIVE, in_symbols="always")
declare(LENGTH, {"a_fracture": "a|K", "a_yield": "a|y", "shift": "e", "fibre": "c"})
declare(STRESS, {"peak_i": "{s}|p", "tension": "σ|p,+", "sigma_net": "σ|lig"})
declare(INTENSITY, {"K_Ic": "K|Ic", "K_peak": "K|p", "KT_peak": "K|τ,p", "K_end": "K|e,p"})
declare(NUMBER, {"beta": "β", "raise_axial": "c|A", "raise_bending": "c|W"})
declare(AREA, {"A_uncracked": "A|0", "A_net": "A|lig"})
declare(LENGTH**4, {"I_uncracked": "I|0", "I_net": "I|lig"})


def final_scope(scope: Scope) -> Scope:
    return replace(scope.under("final"), given=None)


def define_final_depth(part: Part, scope: Scope, form: Form, table: InspectionTable) -> None:
    for load in part.loads:
        scope.define(f"peak_{load}", partial(_greatest, part, scope, load, signed=False))
    if "axial" in part.loads:
        scope.define("tension", partial(_greatest, part, scope, "axial", signed=True))
    final = final_scope(scope)
    if form == "unknown":
        for name in ("a_fracture", "a_yield"):
            scope.formula(name, "a_limit")  # which asks for the shape
    else:
        _define_toughness(part, scope, table)
        final.formula("a", "a_final", hidden=True)
        repeated = replace(final, info=info_at_final_depth)
        geometry.define_factors(part, repeated, form)
        if scope.is_given("Y"):
            repeated.with_aliases(given=f"/{scope.id('Y')}").formula("Y", "given", hidden=True)
        _define_fracture(part, final, form)
        _define_ligament(part, final, form)
        scope.define("a_fracture", lambda: _depth_reaching(final, "K_end", "K_Ic", "crack.fracture_depth"))
        scope.define("a_yield", lambda: _depth_reaching(final, "sigma_net", strength(part), "crack.yield_depth"))
    scope.formula("a_final", f"min({', '.join(ENDS)})")


def strength(part: Part) -> str:
    """The name of what the ligament can carry."""
    if part.setup.has_yield:
        return "yield_hot" if needs_hot_yield(part.setup) else "Sy"
    if part.setup.model.material.brittle:
        return "Sut"
    raise Refusal("crack.no_yield", part.setup.place_of(part.setup.model.material))


def _define_toughness(part: Part, scope: Scope, table: InspectionTable) -> None:
    if table.charpy is None:
        scope.formula("K_Ic", "toughness", hidden=True)
        return
    thickness = geometry.front_length(part)
    by_thickness = f"(12 * sqrt(charpy / (1 J)) - 20) * (25 mm / {thickness})^0.25 + 20"
    formula = f"min({by_thickness}, 0.54 * charpy / (1 J) + 55) * 1 MPa·√m"
    scope.formula("K_Ic", formula, source=sources.BS7910, note=Message("crack.from_charpy"))


def _greatest(part: Part, scope: Scope, load: LoadKind, *, signed: bool) -> Rule:
    """Each load at its own greatest, all at once. `signed` asks for the greatest tension, which may be negative."""
    levels = [level for level in part.written_levels if level.has(load)]
    is_absent_somewhere = len(levels) < len(part.written_levels)
    is_raised = scope.find("load_peak") is not None and scope.holds("load_peak > 1")
    if len(levels) == 1 and not (signed and is_absent_somewhere):
        return _peak_of_level(scope, levels[0], load, signed=signed, is_raised=is_raised)
    ids = [level.scope.id(stress_name(load, component)) for level in levels for component in "ma"]

    def greatest(values: Sequence[float]) -> float:
        factor = values[-1] if is_raised else 1.0
        pairs = zip(values[0 : len(ids) : 2], values[1 : len(ids) : 2], strict=True)
        peaks = [(mean if signed else abs(mean)) + amplitude for mean, amplitude in pairs]
        peak = max([*peaks, 0.0] if is_absent_somewhere else peaks)
        return max(peak, factor * peak)

    inputs = [*ids, scope.id("load_peak")] if is_raised else ids
    return Numeric(greatest, inputs, {"note": Message("crack.greatest_of_blocks")})


def _peak_of_level(scope: Scope, level: Level, load: LoadKind, *, signed: bool, is_raised: bool) -> Rule:
    mean, amplitude = (f"/{level.scope.id(stress_name(load, component))}" for component in "ma")
    scope = scope.with_aliases(mean=mean, amplitude=amplitude)
    terms = []
    if load in level.with_mean:
        terms.append("mean" if signed or scope.holds("mean >= 0") else "abs(mean)")
    if load in level.alternating:
        terms.append("amplitude")
    formula = " + ".join(terms)
    if is_raised and scope.holds(f"{formula} > 0"):  # a compression that closes the crack is not counted on to rise
        return scope.rule(f"load_peak * ({formula})" if len(terms) > 1 else f"load_peak * {formula}")
    return scope.rule(formula, hidden=formula in ("mean", "amplitude"))


def _define_fracture(part: Part, final: Scope, form: Form) -> None:
    peaks: dict[LoadKind, str] = {"bending": "peak_bending", "axial": "tension"}
    normal = {load: peak for load, peak in peaks.items() if load in part.loads}
    opening = geometry.intensity(part, form, normal) if normal else None
    if "torsion" not in part.loads:
        final.formula("K_end", str(opening), source=sources.FRACTURE_MECHANICS)
        return
    shear = geometry.intensity(part, form, {"torsion": "peak_torsion"})
    if opening is None:
        final.formula("K_end", shear, source=sources.OWN_RULE)
        return
    final.formula("K_peak", opening, source=sources.FRACTURE_MECHANICS)
    final.formula("KT_peak", shear, source=sources.OWN_RULE)
    final.formula("K_end", "K_peak / 2 + sqrt((K_peak / 2)^2 + KT_peak^2)", source=sources.OWN_RULE)


def _define_ligament(part: Part, final: Scope, form: Form) -> None:
    """How many times the nominal stresses the ligament carries. An axial load also bends it, as its centroid moves."""
    if form == "hole":
        final.formula("raise_bending", "(w - dh) / (w - dh - 2 * a)", source=MECHANICS)
        final.formula("raise_axial", "raise_bending", hidden=True)
    elif form == "edge":
        final.formula("raise_bending", "1 / (1 - alpha)^2", source=MECHANICS)
        final.formula("raise_axial", "1 / (1 - alpha) + 3 * alpha / (1 - alpha)^2", source=MECHANICS)
    else:
        _define_round_ligament(part, final)
    normal = " + ".join(f"raise_{load} * peak_{load}" for load in part.loads if load != "torsion")
    shear = "raise_bending * peak_torsion"
    if "torsion" not in part.loads:
        stress = normal
    else:
        stress = f"sqrt(({normal})^2 + 3 * ({shear})^2)" if normal else f"sqrt(3) * {shear}"
    final.formula("sigma_net", stress, source=sources.OWN_RULE)


def _define_round_ligament(part: Part, final: Scope) -> None:
    """The circle less a segment as deep as the crack, and less a cross hole."""
    squares, fourths = powers_of_diameter(has_bore=is_hollow(part))
    final.formula("A_uncracked", f"pi * {squares} / 4", source=MECHANICS)
    final.formula("I_uncracked", f"pi * {fourths} / 64", source=MECHANICS)
    area = "A_uncracked - d^2 * (beta - sin(2 * beta) / 2) / 4"
    inertia = "I_uncracked - d^4 * (beta - sin(4 * beta) / 4) / 64 - A_net * shift^2"
    if part.notch == "hole":
        area += " - dh * (d - di)" if is_hollow(part) else " - dh * d"
        inertia += " - dh * (d^3 - di^3) / 12" if is_hollow(part) else " - dh * d^3 / 12"
    final.formula("beta", "acos(1 - 2 * alpha)")
    final.formula("A_net", area, source=MECHANICS)
    final.formula("shift", "(d * sin(beta))^3 / (12 * A_net)", source=MECHANICS)
    final.formula("I_net", inertia, source=MECHANICS)
    final.formula("fibre", "d / 2 + max(shift - a, -shift)")
    final.formula("raise_bending", "2 * I_uncracked * fibre / (d * I_net)", source=MECHANICS)
    final.formula("raise_axial", "A_uncracked * (1 / A_net + shift * fibre / I_net)", source=MECHANICS)


def _depth_reaching(final: Scope, name: str, limit: str, note: str) -> Numeric:
    """The least depth at which a step reaches its limit. It is infinite if that is past the end of the formulas."""
    depth = final.id("a")
    kernel = Kernel(final.graph, final.prefixes[0], [depth], final.id(name))
    # What a hole leaves of a bar can run out before the end of the formulas.
    left = Kernel(final.graph, final.prefixes[0], [depth], final.id("I_net")) if final.find("I_net") else None
    checks_ligament = left is not None and name == "sigma_net"
    ids = [final.resolve("a_limit"), final.resolve(limit), *kernel.constants]

    def search(values: Sequence[float]) -> float:
        import numpy as np

        deepest, greatest = values[:2]
        known = dict(zip(ids, values, strict=True))
        if deepest <= 0:
            return inf
        depths = deepest * np.geomspace(_SHALLOWEST, 1, _SCANNED)
        holds = kernel.of_arrays({**known, depth: depths}) < greatest
        if left and checks_ligament:
            holds = holds & (left.of_arrays({**known, depth: depths}) > 0)
        if holds.all():
            return inf
        first = int(holds.argmin())
        if first == 0:
            return 0.0

        def margin(a: float) -> float:
            if left and checks_ligament and left.of_numbers({**known, depth: a}) <= 0:
                return -inf
            return greatest - kernel.of_numbers({**known, depth: a})

        return safe_edge(margin, float(depths[first - 1]), float(depths[first]))

    return Numeric(search, ids, {"note": Message(note)})
