"""Which evaluated steps a reader needs, and in what order."""

from collections.abc import Iterable, Mapping

from reportgen.calc.step import Step, is_internal
from reportgen.calc.tree import Name


def upstream(steps: Mapping[str, Step], ids: Iterable[str], *, choices: bool = True) -> list[Step]:
    """These steps and all that they rest on, each after its inputs. `choices` adds what picked their formulas."""
    ordered: dict[str, Step] = {}
    seen: set[str] = set()
    for root in ids:
        pending = [(root, False)]
        while pending:
            step_id, finished = pending.pop()
            step = steps[step_id]
            if finished:
                ordered[step_id] = step
            elif step_id not in seen:
                seen.add(step_id)
                reads = step.reads if choices else ()
                needs = [*reads, *step.inputs.values()]
                pending.append((step_id, True))
                pending += [(need, False) for need in reversed(needs) if need not in seen and need in steps]
    return [step for step in ordered.values() if not is_internal(step.id)]


def stand_in(steps: Mapping[str, Step], step_id: str) -> Step:
    """A hidden step that only renames another is shown as that other."""
    step = steps[step_id]
    while step.remarks.get("hidden") and isinstance(step.tree, Name):
        step = steps[step.inputs[step.tree.name]]
    return step
