"""A case as read: typed, with every formula parsed and every entry's place in the file. `None` means left out."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, ClassVar, Literal

from reportgen.calc.number_parsing import Notation
from reportgen.calc.tree import Node
from reportgen.calc.units import Unit
from reportgen.errors import Place
from reportgen.messages import Message, Text


def entry(*, key: str) -> Mapping[str, object]:
    """A field's metadata, for `diff`: its key in the file, where that is not its name. Empty if it has none."""
    return {"key": key}


@dataclass(frozen=True)
class Value:
    """A number, a quantity or a formula."""

    tree: Node
    typed: str
    place: Place


@dataclass(frozen=True)
class LiveValue:
    """A `{= …}` in the user's prose."""

    step_id: str
    typed: str  # with its braces
    is_strict: bool  # otherwise it may be plain text, and a fault leaves it as typed
    value: Value
    unit: Unit | None = None
    fault: Message | None = None  # why it could not be parsed


@dataclass(frozen=True)
class Attachment:
    """A file that the case names. It is read with the case, so a report and its checksum see the same bytes."""

    name: str  # as the case writes it, with forward slashes
    path: Path
    content: bytes
    place: Place


@dataclass(frozen=True)
class Cycle:
    """A load in one of its forms: `steady`; `min` and `max`; `mean` and `amplitude` (or one); `max` and `ratio`."""

    place: Place
    steady: Value | None = field(default=None, metadata=entry(key=""))
    min: Value | None = None
    max: Value | None = None
    mean: Value | None = None
    amplitude: Value | None = None
    ratio: Value | None = None


@dataclass(frozen=True)
class History:
    """A recorded load: each sample × `unit` × `scale`."""

    place: Place
    history: Attachment
    column: str | int | None = None
    unit: Unit | None = None
    scale: Value | None = None
    duration: Value | None = None
    residue: Literal["closed", "half"] | None = None
    decimal: Literal["point", "comma"] | None = None
    sheet: str | int | None = None


@dataclass(frozen=True)
class Report:
    place: Place
    title: Text = field(default=Text.of(""))  # if it is empty, the reader puts the file's stem in its place
    project: Text | None = None
    description: Text | None = None
    notes: Text | None = None
    document: str | None = None
    revision: str | None = None
    date: str | None = None  # a TOML date becomes its ISO form
    author: str | None = None
    checked: str | None = None
    approved: str | None = None
    logo: Attachment | None = None
    language: str = "es+en"
    units: Literal["SI", "US"] = "SI"
    paper: Literal["A4", "letter"] = "A4"
    decimal: Literal["point", "comma"] | None = None
    digits: int = 4
    detail: Literal["summary", "standard", "full"] = "standard"
    pdf_engine: Literal["weasyprint", "typst"] = "weasyprint"


@dataclass(frozen=True)
class Revision:
    NAMED_BY: ClassVar = "id"  # `diff` pairs such rows by this field
    place: Place
    id: str
    date: str | None = None
    author: str | None = None
    change: Text | None = None


@dataclass(frozen=True)
class Drawing:
    UNORDERED: ClassVar = True  # `diff` does not report that such rows have changed places
    place: Place
    file: Attachment
    caption: Text | None = None
    number: str | None = None
    page: int = 1  # of a PDF


@dataclass(frozen=True)
class Parameter:
    place: Place
    value: Value | None = field(default=None, metadata=entry(key=""))  # None: an input that each use must supply
    title: Text | None = None
    unit: Unit | None = None


@dataclass(frozen=True)
class Designation:
    """A name to look up in a built-in table."""

    text: str
    place: Place


@dataclass(frozen=True)
class Solve:
    place: Place  # of its `for`
    parameter: str = field(metadata=entry(key="for"))
    between: tuple[Value, Value] | None = None
    round: Value | None = None


@dataclass(frozen=True)
class Alternative:
    NAMED_BY: ClassVar = "name"
    place: Place
    name: str
    parameters: dict[str, Value]
    title: Text | None = None


@dataclass(frozen=True)
class Span:
    """Evenly spaced values, both ends included."""

    start: Value = field(metadata=entry(key="from"))
    stop: Value = field(metadata=entry(key="to"))
    count: int


@dataclass(frozen=True)
class SweepAxis:
    place: Place
    name: str  # a parameter, or `method.<option>`
    values: Span | tuple[Value, ...] | tuple[str, ...] = field(metadata=entry(key=""))  # words only for a method option


@dataclass(frozen=True)
class Sweep:
    WHOLE: ClassVar = "review.whole_sweep"  # what `diff` says of one that is added or removed
    UNORDERED: ClassVar = True
    place: Place  # of its `show`
    vary: tuple[SweepAxis, ...]
    show: tuple[str, ...]
    title: Text | None = None


@dataclass(frozen=True)
class Source:
    """Where a case came from."""

    path: Path
    file: str  # as the user named it, for messages
    text: str  # decoded, with \n line ends
    content: bytes
    attachments: tuple[Attachment, ...]


@dataclass(frozen=True)
class Model:
    source: Source
    disciplines: tuple[Any, ...]  # the classes of the disciplines that it was read with
    report: Report
    parameters: dict[str, Parameter]
    tables: dict[str, Any]  # the disciplines' own, by key; `table.key` for a key that one adds to another's table
    names: dict[str, Place]  # of the parameters and the calcs, which formulas use
    solve: Solve | None = None
    alternatives: tuple[Alternative, ...] = ()
    sweeps: tuple[Sweep, ...] = ()
    revisions: tuple[Revision, ...] = ()
    drawings: tuple[Drawing, ...] = ()
    live_values: tuple[LiveValue, ...] = ()
    notation: Notation = field(default_factory=Notation)

    @property
    def languages(self) -> tuple[str, ...]:
        return tuple(self.report.language.split("+"))

    def with_tables(self, **tables: Any) -> Model:
        return replace(self, tables=self.tables | tables)
