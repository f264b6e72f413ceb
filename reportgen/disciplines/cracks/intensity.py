"""From one cycle of the nominal stresses to ΔK, the threshold and the growth in that cycle, at the depth `a`."""

from __future__ import annotations

from functools import partial
from math import inf

from reportgen.calc.rules import Rule
from reportgen.calc.scope import Branch, Scope, otherwise, when
from reportgen.calc.units import INTENSITY, LENGTH, NUMBER
from reportgen.case.model import Value
from reportgen.disciplines.cracks import sources
from reportgen.disciplines.cracks.geometry import Form, intensity
from reportgen.disciplines.cracks.glossary import declare
from reportgen.disciplines.cracks.material import UNIT_INTENSITY, built_in_rate
from reportgen.disciplines.cracks.model import BS7910_LAWS, InspectionTable, OwnLaw
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.messages import Message

SHORT_CRACK = 1.0  # mm: under this depth the threshold has its least value

declare(INTENSITY, {"K_a": "K|a", "K_m": "K|m", "KT_a": "K|τ,a", "KT_m": "K|τ,m"})
declare(INTENSITY, {"K_radius": "K|r", "Ke_a": "K|e,a", "Ke_m": "K|e,m"})
declare(INTENSITY, {"K_max": "K|{max}", "K_min": "K|{min}", "dK": "ΔK", "dK_th": "ΔK|th"})
declare(NUMBER, {"R": "R|K", "margin": "n|th"})
declare(LENGTH, {"dadN": "da/dN", "dadN_no_threshold": "da/dN|0"})


def alternating_loads(part: Part) -> list[LoadKind]:
    return [load for load in part.loads if load in part.alternating]


def mean_loads(part: Part) -> list[LoadKind]:
    """A steady torque opens no crack that the other loads drive, so it counts only beside an alternating one."""
    loads = [load for load in part.loads if any(load in level.with_mean for level in part.levels)]
    return [load for load in loads if load != "torsion" or load in part.alternating]


def define_range(part: Part, scope: Scope, form: Form) -> None:
    """Bending has a side in tension whatever its sign, and the crack is taken to be there."""
    amplitudes = {load: f"amplitude_{load}" for load in alternating_loads(part)}
    means = {load: "mean_axial" if load == "axial" else f"abs(mean_{load})" for load in mean_loads(part)}
    for name, stresses in (("a", amplitudes), ("m", means)):
        normal: dict[LoadKind, str] = {load: stress for load, stress in stresses.items() if load != "torsion"}
        if normal:
            scope.formula(f"K_{name}", intensity(part, form, normal), source=sources.FRACTURE_MECHANICS)
        if "torsion" in stresses:
            shear = intensity(part, form, {"torsion": stresses["torsion"]})
            scope.formula(f"KT_{name}", shear, source=sources.OWN_RULE)
    if "torsion" in amplitudes:
        amplitude = "Ke_a"
        mean = _define_principal_plane(scope)
    else:
        amplitude = "K_a"
        mean = "K_m" if means else None
    if mean is None:
        scope.formula("dK", amplitude, source=sources.OWN_RULE, note=Message("crack.reversed"))
        return
    scope.formula("K_max", f"{mean} + {amplitude}")
    scope.formula("K_min", f"{mean} - {amplitude}")
    scope.cases(
        "dK",
        when("K_min > 0", "K_max - K_min"),
        when("K_max > 0", "K_max", source=sources.OWN_RULE, note=Message("crack.tensile_part")),
        otherwise(0, note=Message("crack.closed")),
    )
    scope.cases("R", when("K_min > 0", "K_min / K_max"), otherwise(0, hidden=True))


def _define_principal_plane(scope: Scope) -> str | None:
    """The amplitude and the mean on the plane of the greatest amplitude. Returns the name of the mean, if any."""
    own = sources.OWN_RULE
    note = Message("crack.principal_plane")
    if scope.find("K_a"):
        scope.formula("K_radius", "sqrt((K_a / 2)^2 + KT_a^2)", source=own)
        scope.formula("Ke_a", "K_a / 2 + K_radius", source=own, note=note)
        terms = {"K_m": "K_m * Ke_a / (2 * K_radius)", "KT_m": "KT_m * KT_a / K_radius"}
    else:
        scope.formula("Ke_a", "KT_a", source=own, note=note)
        terms = {"K_m": "K_m / 2", "KT_m": "KT_m"}
    mean = " + ".join(term for name, term in terms.items() if scope.find(name))
    if not mean:
        return None
    scope.cases("Ke_m", when("Ke_a == 0", 0), otherwise(mean), source=own)
    return "Ke_m"


def define_growth_rate(part: Part, scope: Scope, table: InspectionTable) -> None:
    has_mean = scope.id("R") in scope.graph.definitions
    if isinstance(table.threshold, Value):
        scope.formula("dK_th", "threshold", hidden=True)
    elif table.has_threshold:
        least = f"63 {UNIT_INTENSITY}"
        branches = [when(f"a < {SHORT_CRACK} mm", least, note=Message("crack.short_crack"))]
        if has_mean:
            branches.append(when("R >= 0.5", least, note=Message("crack.high_ratio")))
            branches.append(when("R > 0", f"(170 - 214 * R) * 1 {UNIT_INTENSITY}"))
        scope.cases("dK_th", *branches, otherwise(f"170 {UNIT_INTENSITY}"), source=sources.BS7910)
    else:
        scope.formula("dK_th", 0, hidden=True)
    scope.cases("margin", when("dK == 0", inf), otherwise("dK_th / dK"))

    def rate(*exceptions: Branch) -> Rule:
        formula, source, note = _law(part, table, has_mean)
        return scope.choice(*exceptions, otherwise(formula, source=source, note=note))

    scope.define("dadN", partial(rate, when("dK < dK_th", 0, note=Message("crack.under_threshold"))))
    scope.define("dadN_no_threshold", rate)


def _law(part: Part, table: InspectionTable, has_mean: bool) -> tuple[str, Message, Message | None]:
    if isinstance(table.law, OwnLaw):
        if table.law.walker and has_mean:
            return "law_rate * (dK / ((1 - R)^(1 - walker) * law_at))^law_m", sources.WALKER, None
        return "law_rate * (dK / law_at)^law_m", sources.PARIS, None
    law = table.law or "bs7910"
    if law not in BS7910_LAWS:
        return built_in_rate(law), sources.BARSOM, Message(f"crack.law_{law}")
    if part.scope.holds("Sy > 600 MPa" if part.setup.has_yield else "Sut > 600 MPa"):
        both = f"max({built_in_rate(law)}, {built_in_rate('martensitic')})"
        return both, sources.OWN_RULE, Message("crack.law_high_strength")
    return built_in_rate(law), sources.BS7910, Message(f"crack.law_{law.replace('-', '_')}")
