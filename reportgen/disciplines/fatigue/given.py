"""Steps that the case replaces with its own value or formula."""

from __future__ import annotations

from dataclasses import replace

from reportgen.calc.rules import Formula, Recipe
from reportgen.calc.scope import Scope
from reportgen.case.inputs import names_under, suggestion
from reportgen.disciplines.fatigue.glossary import GLOSSARY
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.errors import Place, Refusal

_FOR_EVERY_LOAD = ("Kt", "q", "Kf", "Kfm", "kb", "kc", "beta", "KF", "K2", "gamma_F")
# In a spectrum these name the section's total, not each level's own.
_TOTALS = {"n", "n_yield", "n_yield_peak", "n_yield_net", "n_ultimate", "N", "N_extended"}
_TOTALS |= {"cycles", "damage", "damage_extended"}


def replacement(part: Part, scope: Scope, name: str) -> tuple[Recipe, Place] | None:
    step_id = scope.id(name)
    section = f"{part.name}."
    if not step_id.startswith(section):
        return None
    level, _, local = step_id[len(section) :].rpartition(".")
    level = level.removesuffix(".at_life")  # the same level, weighted again
    # From the most particular key to the most general.
    keys = [local]
    if scope.suffix and name in _FOR_EVERY_LOAD:
        keys.append(name)
    if level:
        keys = [f"{level}.{key}" for key in keys] + [key for key in keys if key not in _TOTALS]
    keys = [key for key in keys if key in part.section.given]
    if not keys:
        return None
    for key in keys:
        part.given_ids.setdefault(key, [])
    part.given_ids[keys[0]].append(step_id)
    given = part.section.given[keys[0]]
    # The user's `Se` or `Sut` is the step of that name, never a method's stand-in for it.
    names_scope = replace(
        scope, aliases=part.scope.aliases, suffix=scope.suffix if without_level(keys[0]) == name else ""
    )

    def recipe() -> Formula:
        return replace(part.setup.inputs.rule(names_scope, step_id, given.value, note=given.why), given=True)

    return recipe, given.value.place


def without_level(key: str) -> str:
    """The name of the step that a key of `given` is for: `N` for `block2.N`."""
    return key.rpartition(".")[2]


def unmatched(part: Part) -> list[Refusal]:
    """A fault for each `given` that names no step. One for a load that happens to be zero here is only unused."""
    written = {*part.section.loads, *(load for block in part.section.blocks for load in block.loads)}
    refusals = []
    for key, given in part.section.given.items():
        name = without_level(key)
        _, load = GLOSSARY.steps.get(name, (name, None))
        known = name in GLOSSARY.steps or name in _FOR_EVERY_LOAD
        is_unloaded = not part.loads or (load not in (None, *part.loads) and (load in written or part.has("x")))
        if key in part.given_ids or (known and is_unloaded):
            continue
        if (key, part.in_shear) in (("Se", True), ("Sse", False)):
            refusals.append(Refusal(f"error.given_{key}", given.value.place))
        elif key == "x" and part.has("x"):
            refusals.append(Refusal("error.given_position", given.value.place))
        else:
            nearest = suggestion(key, [*names_under(part.scope.graph, f"{part.name}."), *_FOR_EVERY_LOAD])
            refusals.append(Refusal("error.given_unknown", given.value.place, name=key, suggestion=nearest))
    return refusals
