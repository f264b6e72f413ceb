"""What a design must meet, as data. The verdict, page one, solving and remedies all loop over these."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf, log

from reportgen.calc.conditions import OPPOSITE, gap
from reportgen.messages import Message, Words

_ROUNDING = 1e-10
_SIGNS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "<": "<", ">": ">"}


def is_met(margin: float) -> bool:
    return margin >= -_ROUNDING


@dataclass(frozen=True)
class Topic:
    """What the requirements of one sort share. Its words are catalogue keys, which take `owner` and the two values."""

    reason: str | None = None  # in the terminal's one line, which otherwise lists its name
    limits_solution: str = "error.limited_by_requirement"
    isolated_key: str = "report.isolated_requirement"  # introduces the design equation
    fails_alternative: str = "report.variant_fails_requirement"
    remedy_reaches: str | None = None  # a remedy says what it brings this to
    is_safety_factor: bool = False
    is_by_section: bool = False  # page one shows only the tightest of all the sections'
    is_shown_when_met: bool = True
    is_validity: bool = False  # a range in which a method holds, rather than something to design for
    is_threshold: bool = False  # only passes or fails, and has no row on page one
    case_step: str | None = None  # the step that holds the worst of all the sections'
    name: str = ""  # tells apart topics that are alike in all else


GENERAL = Topic()


@dataclass(frozen=True, eq=False)
class Requirement:
    title: Words
    reached: str  # a step id
    operator: str
    limit: str | float  # a step id, or a number
    section: str | None = None
    name: str = ""  # by which the terminal knows one that has no section
    truth: str | None = None  # the step of a written condition, which decides a tie
    topic: Topic = GENERAL
    is_hopeless: bool = False  # no size or load can meet it

    @property
    def label(self) -> str:
        """What messages call it: its section, or else its own name."""
        return self.section or self.name or self.reached

    @cached_property
    def steps(self) -> tuple[str, ...]:
        """The ids of the steps whose values `margin` takes."""
        ids = (self.truth, self.reached, self.limit)
        return tuple(step_id for step_id in ids if isinstance(step_id, str))

    def sign(self, *, met: bool = True) -> str:
        return _SIGNS[self.operator if met else OPPOSITE[self.operator]]

    def margin(self, values: Sequence[float]) -> float:
        """The margin is not negative where it is met, and about the fraction by which it is met or missed."""
        known = dict(zip(self.steps, values, strict=True))
        reached = known[self.reached]
        limit = known[self.limit] if isinstance(self.limit, str) else self.limit
        if self.truth:
            margin = gap(self.operator, reached, limit)
            if not known[self.truth]:
                return min(margin, -2 * _ROUNDING)
            # A factor of 1 that must be at least 1 would otherwise be the tightest requirement of every design.
            if self.topic.is_validity and reached == limit:
                return inf
            return max(margin, 0)
        greater, lesser = (reached, limit) if self.operator in (">", ">=") else (limit, reached)
        if self.topic.is_threshold:
            return inf if greater >= lesser else -1e-6
        if lesser <= 0:
            return inf if greater >= lesser else -inf
        if not greater / lesser > 0:
            return inf if greater == inf else -inf
        margin = log(greater / lesser)
        # A notch root relieved by yielding has a factor of 1 over a range of loads, give or take the rounding.
        return 0.0 if abs(margin) < 1e-14 else margin


def with_section(title: Words, section: str | None, sections: Mapping[str, Words]) -> Words:
    """The title, followed by its section's where there are several."""
    if section and section in sections and len(sections) > 1:
        return Message("report.row_at", title=title, section=sections[section])
    return title


def steps_of(requirements: Iterable[Requirement]) -> list[str]:
    return [step_id for each in requirements for step_id in each.steps]


def least_margin(requirements: Iterable[Requirement], values: Mapping[str, float]) -> float:
    """`values` holds those of `steps_of(requirements)`."""
    return min((each.margin([values[step_id] for step_id in each.steps]) for each in requirements), default=inf)
