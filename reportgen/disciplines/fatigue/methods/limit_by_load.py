"""What the methods share in which the notch lowers the limit: a line for each load, and weights to add the loads."""

from collections.abc import Callable, Mapping

from reportgen.calc.scope import Scope
from reportgen.calc.step import POSITIVE
from reportgen.calc.units import NUMBER
from reportgen.disciplines.fatigue.endurance import needs_no_size_factor
from reportgen.disciplines.fatigue.glossary import declare
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.operating_point import combined
from reportgen.disciplines.fatigue.section_setup import Level, Part, stress_name
from reportgen.disciplines.fatigue.sn_line import define_load_strength
from reportgen.messages import Message

declare("point", NUMBER, {"alpha_i": "α|"}, bound=POSITIVE, is_coefficient=True, trial_rank=6)


def define_limits(
    part: Part,
    size_factor: Callable[[Part, Scope], None],
    load_factor: Callable[[Scope, LoadKind], None],
    at_1000: Mapping[LoadKind, str],
) -> None:
    source = part.setup.method.source
    reference = part.loads[0]
    for load in part.loads:
        scope = part.of(load)
        if load == "axial":
            scope.formula("kb", 1, source=source, note=Message("note.no_size_effect"))
        elif needs_no_size_factor(part):
            scope.formula("kb", 1, note=Message("note.nothing_alternates"))
        else:
            size_factor(part, scope)
        load_factor(scope, load)
        scope.formula("Se", "ka * kb * kc * kd * ke * k_other * Se_prime / Kf", source=source)
    note = Message("note.reference_load", load=Message(f"term.{reference}")) if len(part.loads) > 1 else None
    part.judged().formula("Se", f"Se_{reference}", note=note)

    for load in part.loads:
        scope = part.of(load)
        if part.setup.model.material.brittle:
            scope.formula("S_1e3", f"{at_1000[load]} / Kf", source=source, note=Message("note.brittle_line"))
        else:
            scope.formula("S_1e3", at_1000[load], source=source)
        if part.short_life:
            define_load_strength(part, scope)
    part.scope.formula("S_1e3", f"S_1e3_{reference}", hidden=True)

    for load in part.loads:
        if load == reference:
            part.scope.formula(f"alpha_{load}", 1, note=Message("note.is_reference"), hidden=len(part.loads) == 1)
        else:
            weight = f"{part.limit} / {part.limit}_{load}"
            part.scope.formula(f"alpha_{load}", weight, source=source, note=Message("note.weight"))
        part.scope.offer(f"alpha_{load}", f"Se_{load}", f"S_1e3_{load}")


def weighted(part: Part, load: LoadKind) -> str:
    alone = len(part.loads) == 1 and not part.scope.is_given(f"alpha_{load}")
    return stress_name(load, "a") if alone else f"alpha_{load} * {stress_name(load, 'a')}"


def amplitude(part: Part, level: Level) -> None:
    if level.alternating:
        formula = combined(part, level.alternating, lambda load: weighted(part, load), shear_weight=1)
        level.scope.formula("sigma_a", formula, source=part.setup.method.source)
    else:
        level.scope.formula("sigma_a", 0, note=Message("note.nothing_alternates"))
