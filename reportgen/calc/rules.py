"""The ways to reach a step's value."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from reportgen.calc.angles import AngleCount
from reportgen.calc.expression import Expression
from reportgen.calc.step import Kind, Origin, Remarks, Step, StepInfo
from reportgen.calc.units import Dimension


@dataclass(slots=True)
class Formula:
    expression: Expression
    resolve: Callable[[str], str]  # a name in the formula → a step id
    remarks: Remarks
    kind: Kind = "formula"
    entry: Origin | None = None
    given: bool = False
    admit: Callable[[float], None] | None = None  # refuses a value that is out of bounds
    interpret: Callable[[Formula], Formula] | None = None  # adapts it, once its inputs are known: kg to kgf, say
    count: AngleCount | None = None  # None: whatever the unit of its step counts
    info: StepInfo | None = None  # in place of the definition's, where reading the formula has decided its unit

    def ids(self) -> list[str]:
        return [self.resolve(name) for name in self.expression.names]


@dataclass(slots=True)
class Cases:
    """The first formula whose condition holds. The last has no condition."""

    branches: Sequence[tuple[Expression | None, Formula]]
    resolve: Callable[[str], str]


@dataclass(slots=True)
class Numeric:
    """A result with no closed form. `function` depends on its inputs alone, so that it can be replayed."""

    function: Callable[[Sequence[float]], float]
    inputs: Sequence[str]
    remarks: Remarks
    dimension: Dimension | None = None
    kind: Kind = "numeric"


@dataclass(slots=True)
class Borrowed:
    """A step that another graph evaluates and records: a result of a sheet, or an input handed to one."""

    fetch: Callable[[], Step]
    inputs: Sequence[str] = ()  # none in this graph


Rule: TypeAlias = Formula | Cases | Numeric | Borrowed
Recipe: TypeAlias = Rule | Callable[[], Rule]
"""A callable picks its rule when the step is first needed, and may look at other steps to do so."""
