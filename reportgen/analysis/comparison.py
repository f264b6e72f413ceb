"""Two versions of a case: which entries differ, and which steps changed as a result."""

from dataclasses import dataclass, replace
from math import isclose, isfinite

from reportgen.analysis.entry_changes import EntryChange, EntryComparison
from reportgen.analysis.study import Study, study
from reportgen.calc.step import Step
from reportgen.calc.units import TEMPERATURE
from reportgen.case.model import Model


@dataclass(frozen=True)
class StepChange:
    old: Step
    new: Step

    @property
    def relative(self) -> float | None:
        """The change as a fraction of the old value. None where a percentage would mean nothing."""
        old, new = self.old, self.new
        if old.dimension != new.dimension or new.dimension == TEMPERATURE or new.info.group == "check":
            return None
        if not (isfinite(old.value) and isfinite(new.value)) or old.value * new.value <= 0:
            return None
        return new.value / old.value - 1


@dataclass(frozen=True)
class Comparison:
    old: Study
    new: Study
    entries: tuple[EntryChange, ...]
    steps: tuple[StepChange, ...]  # of those that both designs have, in reading order

    @property
    def differs(self) -> bool:
        return bool(self.entries or self.steps)


def evaluated(model: Model) -> Study:
    """Raises CaseError. Sweeps are compared as written, so they are not run."""
    without_sweeps = study(replace(model, sweeps=()))
    return replace(without_sweeps, model=model)


def compare(old: Study, new: Study) -> Comparison:
    entries = EntryComparison(old.model, new.model, (old.design, new.design))
    steps = []
    for step_id, after in new.design.steps.items():
        before = old.design.steps.get(step_id)
        if before is None or step_id in new.design.asides:
            continue
        if entries.is_renumbered and after.info.is_numbered:
            continue
        if _is_changed_result(before, after):
            steps.append(StepChange(before, after))
    return Comparison(old, new, entries.changes, tuple(steps))


def _is_changed_result(old: Step, new: Step) -> bool:
    """An input is not one: its change is listed among the entries."""
    is_input = all(step.entry and not step.inputs for step in (old, new))
    is_hidden = all(step.remarks.get("hidden") for step in (old, new))
    is_same = old.dimension == new.dimension and isclose(old.value, new.value, rel_tol=1e-9)
    return not (is_input or is_hidden or is_same)
