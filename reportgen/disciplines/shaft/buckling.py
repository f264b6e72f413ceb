"""A shaft in compression, as a use of the sheet `column`. Each choice made here is on the safe side."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from reportgen.calc.number_format import Quantity
from reportgen.calc.step import Bound, CaseWarning
from reportgen.calc.units import NUMBER
from reportgen.disciplines.authoring.uses import SheetInputs, SheetUse
from reportgen.disciplines.fatigue.metals import metal_of
from reportgen.disciplines.shaft.layout import Action
from reportgen.disciplines.shaft.shaft_sheets import ShaftSheets
from reportgen.messages import Message

_REQUIRED = 4.0  # the design factor of Shigley's examples of columns
_AMPLIFYING = 0.1  # of the Euler load: above it, bending grows by more than a tenth
_NOISE = 1e-9
_AT_LEAST_ONE = Bound(lambda factor: factor >= 1, "error.at_least_one")

_Terms = tuple[tuple[float, str], ...]  # a sum of steps, each with its factor


@dataclass(frozen=True)
class _Cut:
    start: Action  # of the interval that it lies in
    end: Action
    compression: _Terms


@dataclass(frozen=True)
class _Strut:
    """A span or an overhang, as a bar with pinned ends."""

    length: float
    formula: str
    left: float  # the length of shaft that bends with it
    right: float


class Buckling:
    def __init__(self, sheets: ShaftSheets) -> None:
        self._sheets = sheets
        self._layout = sheets.layout
        self._stated = sheets.stated("buckling")
        self.is_judged = bool(self._stated) or any(support.bearing for support in sheets.layout.shaft.supports)
        self.uses: dict[int, SheetUse] = {}

    def define(self) -> None:
        sheets = self._sheets
        has_modulus = "material.modulus" in sheets.calculation.model.tables
        if not (self.is_judged or has_modulus or metal_of(sheets.setup.model) in ("steel", "aluminium")):
            return
        compressed = self._compressed_cuts()
        if not compressed:
            return
        if self.is_judged:
            sheets.setup.checked_on_shaft.add("buckling")
        struts = self._struts(compressed)
        segments = self._segments(struts)
        inputs: SheetInputs = {
            "F": sheets.at_peak(f"({_formula(compressed[0].compression)})"),
            "L": max(struts, key=lambda strut: strut.length).formula,
            "C": 1.0,
            "A": f"pi * {self._least(segments, 2)} / 4",
            "I": f"pi * {self._least(segments, 4)} / 64",
            "E": "material.modulus",
            "S_y": sheets.strength,
            "n_req": self._stated or _REQUIRED,
        }
        wanted = ["check.buckling" if self.is_judged else "n"]
        place = self._stated.place if self._stated else self._layout.shaft.place
        self.uses[1] = sheets.use("buckling", "column", inputs, wanted, Message("buckling.column"), place, "c")
        if self._stated:
            required = self._layout.scope.graph.definitions[self.uses[1].id("n_req")]
            required.info = replace(required.info, bound=_AT_LEAST_ONE)

    def _cuts(self) -> Iterator[_Cut]:
        """The cuts at both ends of each interval, in each state. A weight along the shaft makes the two ends differ."""
        layout = self._layout
        points = list(layout.points)
        for weight in layout.weights:
            if weight.extent and "axial" in weight.components:
                points += weight.points
        for start, end in pairwise(sorted(points, key=lambda point: point.x)):
            if layout.coincide(start.x, end.x):
                continue
            before, at_start, after_start = layout.divide(start.x)
            before_end, at_end, after = layout.divide(end.x)
            just_after_start = (before + at_start, after_start)
            just_before_end = (before_end, at_end + after)
            for left, right in (just_after_start, just_before_end):
                for state in layout.states("axial"):
                    yield _Cut(start, end, min(_axial(left, state, 1), _axial(right, state, -1), key=len))

    def _compressed_cuts(self) -> list[_Cut]:
        """The one under most compression comes first."""
        if not any("axial" in action.components for action in self._layout.applied):
            return []
        cuts = list(self._cuts())
        ids = list(dict.fromkeys(step_id for cut in cuts for _, step_id in cut.compression))

        def choose(values: Sequence[float]) -> list[int]:
            known = dict(zip(ids, values, strict=True))
            forces = [sum(factor * known[step_id] for factor, step_id in cut.compression) for cut in cuts]
            noise = _NOISE * max(map(abs, values), default=0)
            found = [index for index, force in enumerate(forces) if force > noise]
            return [max(found, key=forces.__getitem__), *found] if found else []

        return [cuts[index] for index in self._layout.scope.graph.decide(choose, ids)]

    def _struts(self, compressed: Sequence[_Cut]) -> list[_Strut]:
        """A hinge at each support only weakens the shaft. An overhang a beyond a span l counts as 2a + l."""
        layout = self._layout
        supports = sorted(layout.supports, key=lambda support: support.x)
        spans = [_between(left, right) for left, right in pairwise(supports)]
        middles = [(cut.start.x + cut.end.x) / 2 for cut in compressed]
        struts = [span for span in spans if any(span.left < x < span.right for x in middles)]
        leftmost = min((cut.start for cut in compressed), key=lambda point: point.x)
        rightmost = max((cut.end for cut in compressed), key=lambda point: point.x)
        if min(middles) < supports[0].x:
            struts.append(_overhang(_between(leftmost, supports[0]), spans[0] if spans else None))
        if max(middles) > supports[-1].x:
            struts.append(_overhang(_between(supports[-1], rightmost), spans[-1] if spans else None))
        return struts

    def _segments(self, struts: Sequence[_Strut]) -> list[int]:
        """The numbers of those that bend with any of the struts."""
        slack = _NOISE * self._layout.length
        return [
            k
            for k, (left, right) in enumerate(self._layout.segment_bounds, 1)
            if any(left < strut.right - slack and right > strut.left + slack for strut in struts)
        ]

    def _least(self, segments: Sequence[int], power: int) -> str:
        """The formula for the least of d^power - di^power."""
        ids = self._layout.size_ids(segments)

        def choose(values: Sequence[float]) -> int:
            raised = {step_id: value**power for step_id, value in zip(ids, values, strict=True)}
            return min(segments, key=lambda k: raised[f"shaft.d{k}"] - raised.get(f"shaft.di{k}", 0.0))

        least = self._layout.size_ids([self._layout.scope.graph.decide(choose, ids)])
        return "(" + " - ".join(f"{step_id}^{power}" for step_id in least) + ")"

    def warnings(self) -> Iterator[CaseWarning]:
        for use in self.uses.values():
            force, critical, euler = map(use.step, ("F", "P_cr", "P_E"))
            if force.value >= critical.value:
                if not self.is_judged:
                    message = Message("buckling.shaft_buckles", F=force.quantity, P=critical.quantity)
                    yield CaseWarning(force.id, message)
            elif force.value > _AMPLIFYING * euler.value:
                factor = Quantity(1 / (1 - force.value / euler.value), NUMBER)
                message = Message("buckling.amplified_bending", F=force.quantity, P=euler.quantity, factor=factor)
                yield CaseWarning(force.id, message)

    def reservations(self) -> Sequence[Message]:
        return ()

    def assumptions(self) -> Iterator[Message]:
        yield Message("buckling.lead")
        if not self.is_judged:
            yield Message("buckling.not_judged")


def _axial(actions: Sequence[Action], state: int, sign: int) -> _Terms:
    return tuple(
        (sign * action.share, action.components["axial"][state]) for action in actions if "axial" in action.components
    )


def _formula(terms: _Terms) -> str:
    written = []
    for factor, step_id in terms:
        share = "" if abs(factor) == 1 else f"{abs(factor):.6f} * "
        written.append(f"{'-' if factor < 0 else '+'} {share}{step_id}")
    return " ".join(written)


def _between(left: Action, right: Action) -> _Strut:
    return _Strut(right.x - left.x, f"{right.position} - {left.position}", left.x, right.x)


def _overhang(arm: _Strut, span: _Strut | None) -> _Strut:
    """An overhang as a strut. With no span beside it, it is clamped."""
    if span is None:
        return _Strut(2 * arm.length, f"2 * ({arm.formula})", arm.left, arm.right)
    left, right = min(arm.left, span.left), max(arm.right, span.right)
    return _Strut(2 * arm.length + span.length, f"2 * ({arm.formula}) + {span.formula}", left, right)
