"""The first cycle: yielding or, where the yield strength is not known, rupture."""

from collections.abc import Callable
from typing import Unpack

from reportgen.calc.step import NOT_NEGATIVE, POSITIVE, Remarks
from reportgen.calc.units import NUMBER, STRESS
from reportgen.disciplines.fatigue.glossary import declare
from reportgen.disciplines.fatigue.material import needs_hot_yield
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.operating_point import combined, mean_factor, relaxes, swt_weight
from reportgen.disciplines.fatigue.section_setup import Level, Part, stress_name
from reportgen.disciplines.fatigue.sources import SHIGLEY
from reportgen.messages import Message

declare("summary", NUMBER, {"least.n_yield": "n|y", "least.n_yield_net": "n|y,nom"})
declare("safety", STRESS, {"sigma_a_yield": "{s}|a,y", "sigma_m_yield": "{s}|m,y"}, bound=NOT_NEGATIVE)
declare("safety", STRESS, {"sigma_peak": "{s}′|{max}"}, bound=NOT_NEGATIVE)
declare("safety", NUMBER, {"n_yield": "n|y"}, bound=POSITIVE, in_symbols="always")
declare("safety", NUMBER, {"n_yield_peak": "n|y,VM", "n_yield_net": "n|y,nom", "n_ultimate": "n|u"}, bound=POSITIVE)
declare("safety", NUMBER, {"n_yield_hot": "n|y,θ"}, bound=POSITIVE)


def static_factor(part: Part) -> str:
    return "n_yield" if part.setup.has_yield else "n_ultimate"


def define_static_checks(part: Part, level: Level) -> None:
    scope = part.judged(level.scope)
    at_root = part.setup.method.notch_raises_stress
    present = [load for load in part.loads if level.has(load)]
    # These methods take the nominal stresses times Kfm. A relieved Kfm would make their factor rise with the load.
    # Under a peak load, the relief found for the cycle does not hold either.
    has_peak = part.setup.model.conditions.peak is not None
    elastic = relaxes(part) and (has_peak or not at_root)

    def at_peak(stress: str) -> str:
        return f"conditions.peak * ({stress})" if has_peak else stress

    def define_stress(name: str, stress: str, **remarks: Unpack[Remarks]) -> None:
        if has_peak and name != "sigma_peak":
            remarks["hidden"] = False
        scope.formula(name, at_peak(stress), **remarks)

    def factor(load: LoadKind, component: str) -> str:
        return f"Kf_{load} * " if elastic or (at_root and component == "a") else mean_factor(part, scope, load)

    def amplitude(load: LoadKind) -> str:
        return factor(load, "a") + stress_name(load, "a")

    def mean(load: LoadKind) -> str:
        return factor(load, "m") + level.magnitude(stress_name(load, "m"))

    def peak(alternating: Callable[[LoadKind], str], steady: Callable[[LoadKind], str]) -> str:
        def term(load: LoadKind) -> str:
            terms = []
            if load in level.alternating:
                terms.append(alternating(load))
            if load in level.with_mean:
                terms.append(steady(load))
            return " + ".join(terms) if len(terms) == 1 or len(present) > 1 else f"({' + '.join(terms)})"

        return combined(part, present, term)

    # Where these repeat the operating point, the point itself is used, so that a given one counts here too.
    if _amplitude_differs(part, level):
        if at_root:
            note = Message("note.yield_at_root")
        else:
            note = Message("note.yield_elastic" if elastic else "note.yield_nominal")
        define_stress("sigma_a_yield", combined(part, level.alternating, amplitude), source=SHIGLEY, note=note)
    else:
        define_stress("sigma_a_yield", "sigma_a", hidden=True)
    compressed = "axial" in level.with_mean and (level.stands_for_many or scope.holds("sigma_m_axial < 0"))
    if compressed or elastic:
        note = Message("note.worse_fibre")
        define_stress("sigma_m_yield", combined(part, level.with_mean, mean), source=SHIGLEY, note=note)
    elif scope.is_given("sigma_m"):
        define_stress("sigma_m_yield", "abs(sigma_m)")
    elif any(swt_weight(part, load) for load in level.with_mean):
        define_stress("sigma_m_yield", combined(part, level.with_mean, mean), source=SHIGLEY)
    else:
        define_stress("sigma_m_yield", "sigma_m", hidden=True)

    if not part.setup.has_yield:
        note = Message("note.rupture")
        scope.formula("n_ultimate", "Sut / (sigma_a_yield + sigma_m_yield)", note=note)
        scope.show("n_ultimate")
        return
    langer = "Sy / (sigma_a_yield + sigma_m_yield)"
    mises = "Sy / sigma_peak"
    if elastic:
        relieved = "min(1, Sy / sigma_a_yield)" if at_root else "1"
        langer = f"max({langer}, {relieved})"
        mises = f"min(max({mises}, {relieved}), n_yield_net)"
    nominal = peak(lambda load: stress_name(load, "a"), lambda load: level.magnitude(stress_name(load, "m")))
    scope.formula("n_yield_net", f"Sy / ({at_peak(nominal)})", note=Message("note.net_yield"))
    scope.offer("n_yield_net")
    if relaxes(part):
        langer = f"min({langer}, n_yield_net)"
    scope.formula("n_yield", langer, source=SHIGLEY)
    alike = "torsion" not in present or len(present) == 1
    define_stress("sigma_peak", peak(amplitude, mean), source=SHIGLEY, hidden=alike)
    scope.formula("n_yield_peak", mises, source=SHIGLEY, hidden=alike, note=Message("note.peak_informs"))
    scope.show("n_yield", "n_yield_peak")


def define_hot_yield(part: Part) -> None:
    """A further requirement, which leaves the method's own figures as its book has them."""
    if needs_hot_yield(part.setup):
        part.scope.formula("n_yield_hot", "n_yield * yield_hot / Sy")
        part.scope.show("n_yield_hot")


def _amplitude_differs(part: Part, level: Level) -> bool:
    """Whether the first cycle needs another amplitude than the operating point's, which is weighted for fatigue."""
    has_several_loads = len(part.loads) > 1
    if part.setup.method.notch_raises_stress:
        return has_several_loads and "axial" in level.alternating
    if not part.alternating:
        return False
    load = part.loads[0]
    return has_several_loads or level.scope.is_given(f"alpha_{load}") or bool(mean_factor(part, level.scope, load))
