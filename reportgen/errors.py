"""Bad input: what is wrong, and where."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from reportgen.messages import Message


@dataclass(frozen=True, order=True)
class Place:
    file: str
    line: int = 1
    key: str = ""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" + (f": {self.key}" if self.key else "")


class Refusal(Exception):
    """One fault, not yet in any language. Code that does not know the place leaves it to its caller."""

    def __init__(self, key: str, place: Place | None = None, /, **arguments: object) -> None:
        super().__init__(key)
        self.message = Message(key, **arguments)
        self.place = place

    def at(self, place: Place | None) -> Refusal:
        self.place = self.place or place
        return self

    @property
    def refusals(self) -> tuple[Refusal, ...]:
        """Lets one handler take a `Refusal` and `Refusals` alike."""
        return (self,)


class Refusals(Exception):
    """Several independent faults."""

    def __init__(self, refusals: Iterable[Refusal]) -> None:
        self.refusals = tuple(refusals)
        super().__init__(self.refusals)


@dataclass(frozen=True)
class Problem:
    """One fault of a case file, in the case's first language."""

    file: str
    line: int
    key: str
    cause: str

    def __str__(self) -> str:
        return f"{Place(self.file, self.line, self.key)}: {self.cause}"


class CaseError(Exception):
    """A case cannot be read, evaluated or written. `problems` holds every independent fault found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))
