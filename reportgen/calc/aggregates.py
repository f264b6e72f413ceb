"""Steps that gather many others: the least, the greatest, the sum."""

from collections.abc import Callable, Iterable, Sequence
from math import fsum
from typing import Unpack

from reportgen.calc.rules import Rule
from reportgen.calc.scope import Scope
from reportgen.calc.step import Remarks

_MOST_TERMS = 12  # more are for a table, not for a formula
_FUNCTIONS: dict[str, Callable[[Iterable[float]], float]] = {"min": min, "max": max, "sum": fsum}


def gathered(scope: Scope, how: str, ids: Sequence[str], **remarks: Unpack[Remarks]) -> Rule:
    """`how` is "min", "max" or "sum". The formula calls the steps `n_1`, `n_2` and so on, after their own names."""
    names = [f"{step_id.rpartition('.')[2]}_{number}" for number, step_id in enumerate(ids, 1)]
    scope = scope.with_aliases(**{name: f"/{step_id}" for name, step_id in zip(names, ids, strict=True)})
    if len(names) > _MOST_TERMS:
        return scope.computed(lambda *values: _FUNCTIONS[how](values), names, **remarks)
    if len(names) == 1:
        return scope.rule(names[0], **remarks)
    return scope.rule(" + ".join(names) if how == "sum" else f"{how}({', '.join(names)})", **remarks)
