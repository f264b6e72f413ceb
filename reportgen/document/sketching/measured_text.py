"""A line of lettering whose width is known before it is placed."""

from dataclasses import dataclass
from typing import NamedTuple

from reportgen.calc.number_format import Quantity
from reportgen.calc.units import Dimension
from reportgen.document.edition import Edition
from reportgen.document.typeset import text_width
from reportgen.messages import Message

NORMAL = 12.0  # 8.5 pt
SMALL = 10.5  # 7.4 pt
_SUBSCRIPT = 0.75


class LabelRun(NamedTuple):
    text: str
    italic: bool = False
    lowered: bool = False


@dataclass(frozen=True)
class Label:
    runs: tuple[LabelRun, ...]
    size: float = NORMAL
    bold: bool = False

    def size_of(self, run: LabelRun) -> float:
        return self.size * (_SUBSCRIPT if run.lowered else 1)

    def width_of(self, run: LabelRun) -> float:
        return text_width(run.text, run.italic, self.bold) * self.size_of(run)

    @property
    def width(self) -> float:
        return sum(map(self.width_of, self.runs))


def plain(text: str, size: float = SMALL, bold: bool = False) -> Label:
    return Label((LabelRun(text),), size, bold)


def symbol(name: str, after: str = "", size: float = NORMAL) -> Label:
    """`name` is `base|subscript`."""
    base, _, sub = name.partition("|")
    runs = (
        LabelRun(base, italic=True),
        LabelRun(sub, italic=len(sub) < 3 and sub.isalpha(), lowered=True),
        LabelRun(after),
    )
    return Label(tuple(run for run in runs if run.text), size)


def words(edition: Edition, name: str) -> list[Label]:
    """A line for each language."""
    return [plain(text) for text in edition.texts(Message(f"sketch.{name}"))]


def magnitude(edition: Edition, value: float, dimension: Dimension) -> str:
    return edition.number(edition.unit(Quantity(value, dimension)).from_base(value))


def unit(edition: Edition, dimension: Dimension) -> str:
    return edition.unit(Quantity(1.0, dimension)).spelled(edition.language)


def heading(edition: Edition, name: str, dimension: Dimension) -> Label:
    return symbol(name, f" ({unit(edition, dimension)})", SMALL)
