"""What a discipline gives to a calculation. docs/architecture.md says how to add one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from math import inf
from typing import Any, ClassVar, TypeVar

from reportgen.analysis.requirement import Requirement
from reportgen.calc.graph import Graph
from reportgen.calc.scope import INTERNAL_NUMBER, Scope
from reportgen.calc.step import CaseWarning, Step
from reportgen.case.format import Keys
from reportgen.case.inputs import Inputs
from reportgen.case.model import Model
from reportgen.errors import Place, Refusal
from reportgen.messages import Message, Words

_Kind = TypeVar("_Kind", bound="Discipline")


@dataclass(frozen=True)
class Inspection:
    """What a design's maintenance plan orders."""

    is_unfit: bool = False  # for service, so that no interval would help
    interval: str | None = None  # the step of the interval in calendar time; None if no inspection is called for
    hours: str | None = None  # the step of the same in running time
    start: date | None = None
    dates: tuple[date, ...] = ()  # the next ones, where the plan repeats
    remark: Words | None = None  # in a few words, what holds in place of an interval or beside it


@dataclass(frozen=True)
class Change:
    """A remedy to try, other than changing a number."""

    model: Model
    key: str  # of its words, which also take `reaches`
    arguments: Mapping[str, object]


@dataclass(frozen=True)
class TextTable:
    """A table for the terminal. A bool is a verdict."""

    head: Sequence[str]  # names of the entries `cli.head_<name>`
    rows: Sequence[Sequence[str | bool]]


class Workspace:
    """The graph of one case, and the disciplines that have defined their steps in it."""

    def __init__(self, model: Model, graph: Graph, dropped: frozenset[str]) -> None:
        self.model = model
        self.graph = graph
        self.inputs = Inputs(self.graph, model, dropped)
        self.scope = Scope(self.graph, Place(model.source.file), lambda _: INTERNAL_NUMBER)
        self.disciplines: list[Discipline] = []
        # The sheets that they use. A discipline gives the requirements and the chapters of its own.
        self.uses: list[Discipline] = []

    @property
    def with_uses(self) -> list[Discipline]:
        return self.disciplines + self.uses

    def find(self, kind: type[_Kind]) -> _Kind | None:
        return next((each for each in self.disciplines if isinstance(each, kind)), None)

    def get(self, kind: type[_Kind]) -> _Kind:
        """A discipline that is known to apply."""
        if (found := self.find(kind)) is None:
            raise LookupError(kind.__name__)
        return found


class Discipline:
    """An instance is made for each calculation of a case that it applies to. Every method has a default."""

    keys: ClassVar[Keys] = Keys()
    # Its subclass of `document.draft.Chapters`. Given as "module:class", it loads only when a report is made.
    chapters: ClassVar[str | type | None] = None
    reported_after: ClassVar[type[Discipline] | None] = None  # its chapters follow those of this discipline
    lasting_faults: ClassVar[tuple[str, ...]] = ()  # faults that no value of a parameter would remove
    distinguishes_running_time = False  # it reads hours as running time and days as calendar time

    def __init__(self, calculation: Workspace) -> None:
        self.calculation = calculation
        self.model = calculation.model
        self.graph = calculation.graph
        self.inputs = calculation.inputs

    @classmethod
    def applies_to(cls, model: Model) -> bool:
        return any(key in model.tables for key in cls.keys.work)

    @classmethod
    def follows_from(cls, fault: Refusal, dropped: frozenset[str]) -> bool:
        """Whether a fault may be no more than the result of leaving out what the reader refused."""
        return False

    def define(self) -> None:
        """Defines its steps, and `show`s those that are wanted even if no requirement needs them."""

    def requirements(self) -> Iterable[Requirement]:
        return ()

    def prerequisites(self) -> Iterable[str]:
        """The steps that must evaluate for any other to make sense."""
        return ()

    def faults(self) -> Iterable[Refusal]:
        """Defines whatever it has postponed, and returns the faults that no step would find."""
        return ()

    def entries_to_check(self) -> Iterable[str]:
        """The steps of entries that must be valid even if nothing needs them, beyond those of `Inputs.enter`."""
        return ()

    def finish(self) -> None:
        """Called once the case is known to have no fault, before its results are gathered."""

    def sections(self) -> Mapping[str, Words]:
        """The title of each place that it checks, by name."""
        return {}

    def owners(self) -> Iterable[str]:
        """The prefixes of its steps that a report derives after the case's data, in reading order."""
        return ()

    def is_result(self, step_id: str) -> bool:
        """False for a step that it evaluated only to choose what to check."""
        return True

    def warnings(self) -> Iterable[CaseWarning]:
        return ()

    def reservations(self) -> Iterable[Message]:
        """What a pass rests on, and what it leaves unchecked."""
        return ()

    def inspection(self) -> Inspection | None:
        return None

    def importance(self, step: Step) -> float:
        """A higher value makes an input more likely to be tried for its effect, where there are too many to try all."""
        return inf

    def with_scalable_loads(self) -> Model | None:
        """A copy of the case in which every load has a step that a remedy can scale. None if none lacks one."""
        return None

    def changes_to_try(self, failing: Sequence[Requirement]) -> Iterable[Change]:
        """The mildest first."""
        return ()

    def text_tables(self, summary: Any) -> Iterable[TextTable] | None:
        """What `check` prints, in the words of a `PlainSummary`. None gives a row for each requirement."""
        return None
