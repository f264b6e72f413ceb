"""A recorded step: its value, how it was reached, and what a reader should be told about it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypedDict

from reportgen.calc.angles import NO_ANGLE, AngleCount
from reportgen.calc.number_format import Quantity, SafeSide
from reportgen.calc.tree import Measure, Node
from reportgen.calc.units import Dimension, Unit
from reportgen.errors import Place
from reportgen.messages import Message, Words

Kind = Literal["input", "formula", "table", "numeric"]
# What an input is to a designer. Remedies change sizes, radii, holes and loads; nobody varies the others.
Role = Literal["", "size", "radius", "hole", "load", "position", "service"]


def is_internal(step_id: str) -> bool:
    """A step that only serves the calculation has a `~` in its id, which no name in a case can hold."""
    return "~" in step_id


def side_id(check_id: str, side: str) -> str:
    """The id of the internal step for the "left" or "right" side of a check."""
    return f"{check_id}~{side}"


def owner_of(step_id: str) -> str:
    owner, dot, _ = step_id.partition(".")
    return owner if dot else ""


@dataclass(frozen=True, slots=True)
class Bound:
    admits: Callable[[float], bool]
    key: str  # of the message for a value that it does not admit


FINITE = Bound(lambda _: True, "error.finite")
POSITIVE = Bound(lambda value: value > 0, "error.positive")
NOT_NEGATIVE = Bound(lambda value: value >= 0, "error.not_negative")


@dataclass(frozen=True, slots=True)
class Subscript:
    rank: int
    sign: Words
    meaning: Words


@dataclass(frozen=True, slots=True)
class StepInfo:
    """What a step is, whichever way its value is reached."""

    title: Words | None
    symbol: str  # `base|subscript`, or a user's name; `{axial}` and the like await a language
    dimension: Dimension | None = None  # None takes whatever the formula gives
    group: str = ""
    unit: Unit | None = None  # to show it in, whatever the report's units
    usual: tuple[float, float] | None = None  # a value outside this range is legal, but draws a warning
    bound: Bound | None = None  # what a value from the case must satisfy
    safe_side: SafeSide | None = None  # for a limit, such as a solved size or an interval
    unit_is_inferred: bool = False  # from the units in its formula, rather than declared
    unit_is_built_in: bool = False  # declared by a built-in sheet, so not the choice of the case's author
    role: Role = ""
    zero_stands_below: int = 0  # a life of zero means "fewer than this many cycles"
    full_title: Words | None = None  # with the block or the state of the loads that it belongs to
    label: str = ""  # of that block: it joins the symbol's subscript in formulas
    is_numbered: bool = False  # its id holds the position of a row, so it names another thing once rows move
    is_coefficient: bool = False  # a design equation keeps it as a symbol, and does not write it out
    trial_rank: int = 0  # a table of trials shows the steps of lowest rank; 0 is never shown
    # The step without its last subscript, such as Kt for Kt in bending, and that subscript.
    general: tuple[StepInfo, Subscript] | None = None
    in_symbols: Literal["always", "if used", "never"] = "always"
    use: str = ""  # the prefix of the use of a sheet that it belongs to
    is_borrowed: bool = False  # evaluated in another graph, which also gives its warnings


class Remarks(TypedDict, total=False):
    source: Words | None
    note: Words | None
    warning: Message | None
    entry_warnings: tuple[Message, ...]  # on how its formula was read
    reading_notes: tuple[Message, ...]  # on the conversions that were written into its formula
    hidden: bool  # says nothing to a reader: kept in the results, left out of the report
    also: tuple[str, ...]  # ids of steps that are reported whenever this one is
    is_noisy: bool  # from a mesh, so a small change of an input may not show
    detail: object  # for a table or a figure


@dataclass(frozen=True, slots=True)
class Origin:
    """The origin of a step that the case file supplies, or that a default supplies for it."""

    place: Place
    typed: str | None  # None for a default


@dataclass(slots=True)
class Step:
    id: str
    kind: Kind
    value: float  # in base units
    dimension: Dimension
    info: StepInfo
    tree: Node | None
    inputs: Mapping[str, str]  # name in the tree → step id
    reads: tuple[str, ...] = ()  # steps that chose the formula
    remarks: Remarks = field(default_factory=lambda: Remarks())
    entry: Origin | None = None
    given: bool = False
    own: float | None = None  # the method's value for a given step
    count: AngleCount = NO_ANGLE  # turns or radians; of a check, those of its sides

    @property
    def owner(self) -> str:
        """The table, section or use that the step belongs to. It is empty for the case's own."""
        return owner_of(self.id)

    @property
    def title(self) -> Words | None:
        return self.info.full_title or self.info.title

    @property
    def is_below_range(self) -> bool:
        return self.info.zero_stands_below > 0 and self.value == 0

    @property
    def quantity(self) -> Quantity:
        return Quantity(self.value, self.dimension, self.info.unit, self.info.safe_side)

    @property
    def written_unit(self) -> Unit | None:
        return self.tree.unit if isinstance(self.tree, Measure) else None


@dataclass(frozen=True, slots=True)
class CaseWarning:
    """A warning. Its code is its catalogue name, spelled with hyphens."""

    step: str | None
    message: Message
    original: Message | None = None  # where `message` only adds which sheet it comes from

    @property
    def code(self) -> str:
        return (self.original or self.message).key.partition(".")[2].replace("_", "-")
