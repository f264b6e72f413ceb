"""The mean stress of the operating point, the notch factor on it, and the sums that combine loads."""

from collections.abc import Callable, Sequence

from reportgen.calc.scope import Scope, otherwise, when
from reportgen.calc.step import FINITE, NOT_NEGATIVE
from reportgen.calc.units import NUMBER, STRESS
from reportgen.disciplines.fatigue.glossary import SHARE, declare
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Level, Part, for_load, stress_name
from reportgen.disciplines.fatigue.sources import NORTON
from reportgen.messages import Message

declare("notch", NUMBER, {"Kfm_i": "K|fm"}, bound=NOT_NEGATIVE, trial_rank=6)
declare("point", NUMBER, {"relief": "ρ"}, bound=SHARE, is_coefficient=True, trial_rank=6)
declare("point", STRESS, {"sigma_a": "{s}′|a"}, bound=NOT_NEGATIVE, trial_rank=7)
declare("point", STRESS, {"sigma_a_notch": "{s}|a,el", "sigma_m_notch": "{s}|m,el"}, bound=NOT_NEGATIVE)
declare("point", STRESS, {"sigma_m_elastic": "{s}′|m,el"}, bound=FINITE)
declare("point", STRESS, {"sigma_m": "{s}′|m"}, bound=FINITE, trial_rank=7)


def combined(part: Part, loads: Sequence[LoadKind], term: Callable[[LoadKind], str], shear_weight: int = 3) -> str:
    """The von Mises sum of each load's term. Under torsion alone it is the shear term itself."""
    normal = " + ".join(term(load) for load in loads if load != "torsion")
    if "torsion" not in loads:
        return normal or "0 MPa"
    weight = "" if shear_weight == 1 else f"{shear_weight} * "
    if normal:
        return f"sqrt(({normal})^2 + {weight}({term('torsion')})^2)"
    return term("torsion") if part.in_shear or not weight else f"sqrt({shear_weight}) * {term('torsion')}"


def relaxes(part: Part) -> bool:
    """Whether yielding at the notch root is taken to relieve the mean stress."""
    return part.setup.options.notch_mean == "residual" and not part.setup.model.material.brittle


def define_mean_factor(part: Part, load: LoadKind) -> None:
    """Kfm, where it does not depend on the level of the load."""
    scope = part.of(load)
    if part.setup.model.material.brittle:
        scope.formula("Kfm", "Kf", note=Message("note.brittle_mean"))
    elif part.setup.options.notch_mean == "full":
        scope.formula("Kfm", "Kf", hidden=True)
    elif part.setup.options.notch_mean == "none":
        scope.formula("Kfm", 1, hidden=True)


def mean_factor(part: Part, scope: Scope, load: LoadKind) -> str:
    """`Kfm * ` to stand before a stress, or nothing where the method has no such factor."""
    name = f"Kfm_{load}"
    absent = part.setup.options.notch_mean == "none" and not part.setup.model.material.brittle
    return "" if absent and not scope.is_given(name) else f"{name} * "


def define_relief(part: Part, level: Level) -> None:
    scope = part.judged(level.scope)
    if not part.setup.has_yield:
        scope.missing("relief", "error.residual_needs_yield", part.setup.place_of(part.setup.model.material))
    elif part.setup.options.criterion == "swt" and not part.setup.method.notch_raises_stress:
        scope.formula("relief", 1, note=Message("note.no_relief"))
    else:
        amplitude = combined(part, level.alternating, lambda load: f"Kf_{load} * {stress_name(load, 'a')}")
        scope.formula("sigma_a_notch", amplitude, source=NORTON)
        scope.define(
            "sigma_m_notch",
            lambda: scope.rule(
                combined(part, level.with_mean, lambda load: f"Kf_{load} * {level.magnitude(stress_name(load, 'm'))}"),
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


def mean_term(part: Part, level: Level, load: LoadKind, factor: str | None = None, *, relieves: bool = False) -> str:
    """One load's mean stress at the fibre in tension: an axial one keeps its sign, and the others act by their size.

    A compression that `relieves` that fibre takes no greater factor than the bending does, and no gain from a hole:
    its own peak lies elsewhere.
    """
    stress = stress_name(load, "m")
    if load != "axial":
        stress = level.magnitude(stress)
    elif relieves and part.has("w_net"):
        stress += " * w_net / w"
    own = f"{factor}_{load} * " if factor else mean_factor(part, level.scope, load)
    if load == "axial" and relieves and own:
        name = factor or "Kfm"
        own = f"min({name}_axial, {name}_bending) * "
    weight = "" if load == "axial" and relieves else swt_weight(part, load)
    return weight + own + stress


def swt_weight(part: Part, load: LoadKind) -> str:
    """SWT multiplies the mean by the amplitude, so a load's mean must weigh no less than its amplitude does."""
    setup = part.setup
    if setup.options.criterion != "swt" or len(part.loads) == 1:
        return ""
    if setup.method.notch_raises_stress:
        return "1 / 0.85 * " if load == "axial" and load in part.alternating else ""
    if load == part.loads[0]:
        return ""
    ratio = f"Se_{part.loads[0]} / " + (f"(sqrt(3) * Se_{load})" if load == "torsion" else f"Se_{load}")
    return f"{ratio} * " if part.scope.holds(f"{ratio} > 1") else ""


def define_mean(part: Part, level: Level, name: str = "sigma_m", factor: str | None = None) -> None:
    """`factor` names another notch factor than Kfm."""
    scope = level.scope
    source = part.setup.method.source
    loads = level.with_mean
    if not loads:
        scope.formula(name, 0, note=Message("note.no_mean"))
        return

    def total(loads: Sequence[LoadKind], *, relieves: bool = False) -> str:
        return combined(part, loads, lambda load: mean_term(part, level, load, factor, relieves=relieves))

    normal = [load for load in loads if load != "torsion"]
    is_notched = part.notch is not None or bool(part.section.given)
    may_relieve = len(normal) == 2 and (is_notched or bool(swt_weight(part, "axial")))
    branches = []
    if level.stands_for_many and normal and "torsion" in loads:
        # One cycle of a history may have no mean shear, and then its normal mean stress keeps its sign.
        if may_relieve:
            branches.append(when("abs(tau_m) + max(sigma_m_axial, 0) == 0", total(normal, relieves=True)))
        branches.append(when("tau_m == 0", total(normal)))
    if len(loads) == 3:
        # A compression counts as a tension here, so a mean bending that only cancels it would seem to help.
        is_compressed = f"{total(normal, relieves=may_relieve)} < -({total(['axial'])})"
        branches.append(when(is_compressed, total(loads[1:]), note=Message("note.compression_as_tension")))
    if may_relieve:
        branches.append(when("sigma_m_axial < 0", total(loads, relieves=True), note=Message("note.relieving_mean")))
    elif "axial" in loads and "torsion" in loads:
        branches.append(when("sigma_m_axial < 0", total(loads), note=Message("note.compression_as_tension")))
    scope.cases(name, *branches, otherwise(total(loads)), source=source)
