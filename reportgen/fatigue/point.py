"""The mean stress of the operating point, the notch factor on it, and the sums that combine loads."""

from collections.abc import Callable, Sequence

from reportgen.calc.scope import Scope, otherwise, when
from reportgen.case.model import LoadKind
from reportgen.fatigue.basis import Level, Part, for_load, stress_name
from reportgen.fatigue.sources import NORTON
from reportgen.messages import Message


def combined(part: Part, loads: Sequence[LoadKind], term: Callable[[LoadKind], str], shear_weight: int = 3) -> str:
    """The von Mises sum of each load's term. Under torsion alone it is the shear term itself."""
    normal = " + ".join(term(load) for load in loads if load != "torsion")
    if "torsion" not in loads:
        return normal or "0 MPa"
    weight = f"{shear_weight} * " * (shear_weight != 1)
    if normal:
        return f"sqrt(({normal})^2 + {weight}({term('torsion')})^2)"
    return term("torsion") if part.in_shear or not weight else f"sqrt({shear_weight}) * {term('torsion')}"


def relaxes(part: Part) -> bool:
    """Whether yielding at the notch root is taken to relieve the mean stress."""
    return part.basis.options.notch_mean == "residual" and not part.basis.model.material.brittle


def define_mean_factor(part: Part, load: LoadKind) -> None:
    """Kfm, where it does not depend on the level of the load."""
    scope = part.of(load)
    if part.basis.model.material.brittle:
        scope.formula("Kfm", "Kf", note=Message("note.brittle_mean"))
    elif part.basis.options.notch_mean == "full":
        scope.formula("Kfm", "Kf", hidden=True)
    elif part.basis.options.notch_mean == "none":
        scope.formula("Kfm", 1, hidden=True)


def mean_factor(part: Part, scope: Scope, load: LoadKind) -> str:
    """`Kfm * ` to stand before a stress, or nothing where the method has no such factor."""
    name = f"Kfm_{load}"
    absent = part.basis.options.notch_mean == "none" and not part.basis.model.material.brittle
    return "" if absent and not scope.is_given(name) else f"{name} * "


def define_relief(part: Part, level: Level) -> None:
    scope = part.judged(level.scope)
    if not part.basis.has_yield:
        scope.missing("relief", "error.residual_needs_yield", part.basis.place_of(part.basis.model.material))
    else:
        amplitude = combined(part, level.alternating, lambda load: f"Kf_{load} * {stress_name(load, 'a')}")
        scope.formula("sigma_a_notch", amplitude, source=NORTON)
        scope.define(
            "sigma_m_notch",
            lambda: scope.rule(
                combined(part, level.with_mean, lambda load: f"Kf_{load} * {level.size(stress_name(load, 'm'))}"),
                source=NORTON,
            ),
        )
        scope.cases(
            "relief",
            when("sigma_a_notch + sigma_m_notch <= Sy", 1, note=Message("note.stays_elastic")),
            when("sigma_a_notch >= Sy", 0, note=Message("note.reversed_yielding")),
            otherwise("(Sy - sigma_a_notch) / sigma_m_notch", note=Message("note.relieved")),
            source=NORTON,
        )
    for load in part.loads:
        for_load(level.scope, load).formula("Kfm", "relief * Kf", source=NORTON)


def mean_term(part: Part, level: Level, load: LoadKind) -> str:
    """At the fibre in tension: an axial mean stress keeps its sign, and the others act by their size."""
    stress = stress_name(load, "m")
    return mean_factor(part, level.scope, load) + (stress if load == "axial" else level.size(stress))


def define_mean(part: Part, level: Level) -> None:
    scope, source = level.scope, part.basis.method.source
    if not level.with_mean:
        scope.formula("sigma_m", 0, note=Message("note.no_mean"))
    elif level.stands_for_many and "torsion" in level.with_mean and len(level.with_mean) > 1:
        # One cycle of a history may have no mean shear, and then its normal mean stress keeps its sign.
        normal = [load for load in level.with_mean if load != "torsion"]
        with_shear, without = (
            combined(part, loads, lambda load: mean_term(part, level, load)) for loads in (level.with_mean, normal)
        )
        scope.cases("sigma_m", when("tau_m == 0", without), otherwise(with_shear), source=source)
    else:
        scope.formula(
            "sigma_m", combined(part, level.with_mean, lambda load: mean_term(part, level, load)), source=source
        )
