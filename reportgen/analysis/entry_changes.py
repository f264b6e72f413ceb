"""Which entries of two cases differ in meaning. Spelling, units, comments and order do not count."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass
from hashlib import sha256
from itertools import zip_longest
from types import NoneType
from typing import Any

from reportgen.analysis.outcome import Outcome
from reportgen.calc.angles import angle_count
from reportgen.calc.formula_text import to_text
from reportgen.calc.tree import Binary, Call, Compare, Measure, Negate, Node, Number
from reportgen.calc.units import NUMBER, RATE, TIME, Unit
from reportgen.case.choices import fold
from reportgen.case.model import Attachment, Designation, Model, Value
from reportgen.case.unit_readings import is_calendar
from reportgen.errors import Place
from reportgen.messages import LANGUAGES, Message, Text, Words

_LEAVES = (Value, Text, Attachment, Designation, Unit, Compare, Call)


@dataclass(frozen=True)
class EntryChange:
    key: str
    old: Words | None  # None where the entry is absent
    new: Words | None


class EntryComparison:
    def __init__(self, old: Model, new: Model, designs: tuple[Outcome, Outcome]) -> None:
        self._read = [_as_read(design) for design in designs]
        self.is_renumbered = False  # whether the blocks or a shaft's loads have changed places
        untitled = all(model.report.title == Text.of(model.source.path.stem) for model in (old, new))
        changes = self._between("", _by_key(old), _by_key(new))
        self.changes = tuple(change for change in changes if not (untitled and change.key == "report.title"))

    def _between(self, key: str, old: Any, new: Any) -> Iterator[EntryChange]:
        old, new = _comparable(old), _comparable(new)
        if old is None and new is None:
            return
        if type(old) is not type(new) and {type(old), type(new)}.isdisjoint({NoneType, str}):
            yield from self._between(key, old, None)
            yield from self._between(key, None, new)
            return
        entry = new if old is None else old
        if hasattr(entry, "WHOLE") and (old is None or new is None):
            whole = Message(entry.WHOLE)
            yield EntryChange(key, old and whole, new and whole)
        elif isinstance(entry, Text):
            yield from _in_each_language(key, old, new)
        elif isinstance(entry, Mapping):
            old, new = old or {}, new or {}
            for name in {**old, **new}:
                yield from self._between(_joined(key, name), old.get(name), new.get(name))
        elif isinstance(entry, tuple):
            for label, before, after in self._paired(old or (), new or ()):
                yield from self._between(key + label, before, after)
        elif is_dataclass(entry) and not isinstance(entry, _LEAVES):
            for field in fields(entry):
                before, after = getattr(old, field.name, None), getattr(new, field.name, None)
                if field.name != getattr(entry, "NAMED_BY", None) and not isinstance(before or after, Place):
                    yield from self._between(_joined(key, field.metadata.get("key", field.name)), before, after)
        elif old is None or new is None or not self._is_same(old, new):
            yield EntryChange(key, _shown(old), _shown(new))

    def _paired(self, old: Sequence[Any], new: Sequence[Any]) -> list[tuple[str, Any, Any]]:
        """Each row's label, such as `[2]`, with its old and its new version."""
        entry = next(iter([*old, *new]), None)
        if named_by := getattr(entry, "NAMED_BY", None):
            before, after = ({getattr(row, named_by): row for row in rows} for rows in (old, new))
            return [(f"[{name}]", before.get(name), after.get(name)) for name in before | after]
        olds, news = dict(enumerate(old, 1)), dict(enumerate(new, 1))
        if getattr(entry, "UNORDERED", False):
            for number in list(news):
                for other in sorted(olds, key=lambda other: other != number):
                    if not any(self._between("", olds[other], news[number])):
                        self.is_renumbered |= other != number and getattr(entry, "NUMBERED", False)
                        del olds[other], news[number]
                        break
        # What is left is taken to have been edited in place, and the surplus added or removed.
        return [
            (f"[{number or other}]", olds.get(other), news.get(number)) for other, number in zip_longest(olds, news)
        ]

    def _is_same(self, old: object, new: object) -> bool:
        if _meaning(old) == _meaning(new):
            return True
        if not isinstance(old, Value) or not isinstance(new, Value):
            return False
        before = self._read[0].get((old.place, old.typed))
        after = self._read[1].get((new.place, new.typed))
        return before is not None and before == after


def _comparable(entry: Any) -> Any:
    """A used sheet counts by its entries, and prose by its words as they were typed."""
    entry = getattr(entry, "entries", entry)
    if isinstance(entry, Model):
        return _by_key(entry)
    return Text(entry.versions) if isinstance(entry, Text) else entry


def _by_key(model: Model) -> dict[str, object]:
    studies = {"solve": model.solve, "alternative": model.alternatives, "sweep": model.sweeps}
    documents = {"revision": model.revisions, "drawing": model.drawings}
    return {"report": model.report, "parameters": model.parameters, **model.tables, **studies, **documents}


def _joined(key: str, name: str) -> str:
    return ".".join(filter(None, (key, name)))


def _as_read(design: Outcome) -> dict[tuple[Place, str], list[Hashable]]:
    """The constants as their keys read them: a reliability of 99 is 0.99, and a load in kg is in kgf."""
    read: dict[tuple[Place, str], list[Hashable]] = {}
    for step in design.steps.values():
        if step.entry and step.entry.typed and not step.inputs and step.dimension != TIME:
            meaning = (_rounded(step.value), step.dimension, step.count.turns if step.info.unit_is_inferred else 0)
            read.setdefault((step.entry.place, step.entry.typed), []).append(meaning)
    return read


def _rounded(value: float) -> float:
    return float(f"{value:.11g}")


def _in_each_language(key: str, old: Text | None, new: Text | None) -> Iterator[EntryChange]:
    def words(text: Text | None, language: str) -> str | None:
        return " ".join(text.get(language).split()) if text else None

    versions = {f"{key}.{language}": (words(old, language), words(new, language)) for language in LANGUAGES}
    if len(distinct := set(versions.values())) == 1:
        versions = {key: distinct.pop()}
    return (EntryChange(name, before, after) for name, (before, after) in versions.items() if before != after)


def _meaning(entry: object) -> object:
    match entry:
        case Value():
            return _in_base_units(entry.tree)
        case Compare() | Call():
            return _in_base_units(entry)
        case Designation():
            return fold(entry.text)
        case Attachment():
            return entry.name, entry.content
        case Unit():
            return _in_base_units(Measure(1.0, entry))
    return entry


def _in_base_units(node: Node) -> object:
    match node:
        case Number(value):
            return _rounded(value), NUMBER, False
        case Measure(magnitude, unit):
            # 1 day is not 24 h of operation, nor 1 rad/s one turn a second.
            is_in_days = unit.dimension in (TIME, RATE) and is_calendar(unit)
            return _rounded(unit.to_base(magnitude)), unit.dimension, is_in_days or _differs_from_count(unit)
        case Binary(operator, left, right) | Compare(operator, left, right):
            return operator, _in_base_units(left), _in_base_units(right)
        case Call(function, arguments):
            return function, *map(_in_base_units, arguments)
        case Negate(operand):
            return "-", _in_base_units(operand)
    return node


def _differs_from_count(unit: Unit) -> bool:
    """A bare number is an angle in radians, but a bare rate is in turns."""
    count = angle_count(unit)
    return bool(count.radians) if unit.dimension.time else count.revolutions


def _shown(entry: object) -> Words | None:
    match entry:
        case None:
            return None
        case Value():
            return entry.typed
        case Compare() | Call():
            return to_text(entry)
        case Designation():
            return entry.text
        case Attachment():
            return Message("review.file_content", name=entry.name, checksum=sha256(entry.content).hexdigest()[:8])
        case Unit():
            return entry.symbol
        case bool():
            return str(entry).lower()
    return str(entry)
