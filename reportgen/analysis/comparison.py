"""Two versions of a case: which entries changed, which steps followed, and the studies to judge them by."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from math import isclose, isfinite

from reportgen.analysis.entries import Entries, EntryChange
from reportgen.analysis.study import Study, study
from reportgen.calc.step import Step
from reportgen.calc.units import TEMPERATURE
from reportgen.case.model import Model

_NUMBERED = re.compile(r"shaft\.|.*\.block\d+\.")


@dataclass(frozen=True)
class StepChange:
    old: Step
    new: Step

    @property
    def relative(self) -> float | None:
        """None where a per cent would mean nothing."""
        old, new = self.old, self.new
        is_comparable = old.dimension == new.dimension != TEMPERATURE and new.about.group != "check"
        if is_comparable and old.value * new.value > 0 and isfinite(old.value) and isfinite(new.value):
            return new.value / old.value - 1
        return None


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
    return replace(study(replace(model, sweeps=())), model=model)


def compare(old: Study, new: Study) -> Comparison:
    entries = Entries(old.model, new.model, (old.design, new.design))
    steps = [
        StepChange(before, after)
        for step_id, after in new.design.steps.items()
        if (before := old.design.steps.get(step_id))
        and step_id not in new.design.asides
        and not (entries.is_renumbered and _NUMBERED.match(step_id))
        and _has_followed(before, after)
    ]
    return Comparison(old, new, entries.changes, tuple(steps))


def _has_followed(old: Step, new: Step) -> bool:
    is_typed = all(step.entry and not step.inputs for step in (old, new))
    is_trivial = all(step.remarks.get("hidden") for step in (old, new))
    is_same = old.dimension == new.dimension and isclose(old.value, new.value, rel_tol=1e-9)
    return not (is_typed or is_trivial or is_same)
