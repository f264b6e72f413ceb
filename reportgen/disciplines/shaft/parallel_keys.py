"""A shaft's parallel keys, each as a use of the sheet `parallel-key`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from reportgen.calc.number_format import Quantity
from reportgen.calc.step import CaseWarning
from reportgen.calc.units import LENGTH
from reportgen.disciplines.authoring.uses import SheetInputs, SheetUse
from reportgen.disciplines.shaft.model import Key
from reportgen.disciplines.shaft.requirements import numbered_title
from reportgen.disciplines.shaft.shaft_sheets import ShaftSheets
from reportgen.disciplines.shaft.statics import greatest_size
from reportgen.errors import Refusal
from reportgen.messages import Message

_INCH = 25.4
# ANSI B17.1, in inches: the side of the square key, by the greatest diameter that takes it. None is for 5/16 or less.
_SQUARE_KEYS = {
    5 / 16: None, 7 / 16: 3 / 32, 9 / 16: 1 / 8, 7 / 8: 3 / 16, 1.25: 1 / 4, 1.375: 5 / 16, 1.75: 3 / 8, 2.25: 1 / 2,
    2.75: 5 / 8, 3.25: 3 / 4, 3.75: 7 / 8, 4.5: 1.0, 5.5: 1.25, 6.5: 1.5,
}  # fmt: skip
_SEAT_DEPTH = 0.65  # of the key's height: the deepest seats of DIN 6885-1
_CHECKS = ("check.shear", "check.crushing", "check.proportions")


class ParallelKeys:
    def __init__(self, sheets: ShaftSheets) -> None:
        self._sheets = sheets
        self._layout = sheets.layout
        self._in_inches: list[int] = []
        self.uses: dict[int, SheetUse] = {}  # by the number of the load

    def define(self) -> None:
        layout = self._layout
        for k, load in enumerate(layout.shaft.loads, 1):
            if load.key:
                self.uses[k] = self._use(k, load.key, numbered_title("key.numbered", k, load.title))
        driven = {k for k, load in enumerate(layout.loads, 1) if "torque" in load.components}
        if self.uses and driven <= self.uses.keys():
            layout.checked.add("keys")

    def _use(self, k: int, key: Key, title: Message) -> SheetUse:
        setup = self._sheets.setup
        load = self._layout.loads[k - 1]
        diameter = f"shaft.d{self._layout.segment_at(load.x)}"
        side = None if key.width and key.height else self._standard_side(k, key, diameter)
        high, low = load.components["torque"]
        inputs: SheetInputs = {
            "T": self._sheets.at_peak(high if high == low else greatest_size((high, low))),
            "d": diameter,
            "L": f"shaft.key_length{k}",
            "S_y": key.yield_,
            "S_y_seat": self._sheets.strength,
            "n_req": setup.scope.id("yield_safety" if setup.has_yield else "safety"),
            "b": key.width or side,
            "h": key.height or side,
        }
        return self._sheets.use(f"key{k}", "parallel-key", inputs, _CHECKS, title, key.place, str(k))

    def _standard_side(self, k: int, key: Key, diameter: str) -> str | None:
        """The side of the square key for a shaft in inches.

        None for a metric one, whose key is in the sheet's table.
        """
        scope = self._layout.scope
        units = self._sheets.calculation.inputs.units(diameter, LENGTH)
        if units and all(unit.atoms == (("inch", 1),) for unit in units):
            if side := scope.graph.decide(_square_key, [diameter]):
                self._in_inches.append(k)
                return f"{side} in"
        elif scope.holds(f"6 mm <= {diameter} <= 260 mm"):
            return None
        raise Refusal("key.no_standard", key.place, d=scope.quantity(diameter))

    def warnings(self) -> Iterator[CaseWarning]:
        for k, use in self.uses.items():
            if self._layout.torque_reverses(k):
                yield CaseWarning(use.id("T"), Message("key.key_reversed", number=str(k)))
            segment = self._layout.segment_at(self._layout.loads[k - 1].x)
            if self._layout.shaft.segments[segment - 1].bore:
                wall = (self._layout.scope.value(f"d{segment}") - self._layout.scope.value(f"di{segment}")) / 2
                height = use.step("h")
                if wall <= _SEAT_DEPTH * height.value:
                    sizes = {"h": height.quantity, "wall": Quantity(wall, LENGTH)}
                    yield CaseWarning(height.id, Message("key.key_through_wall", number=str(k), **sizes))

    def reservations(self) -> Iterator[Message]:
        if self.uses:
            yield Message("key.hub")

    def assumptions(self) -> Iterator[Message]:
        yield Message("key.lead")
        if self._in_inches:
            yield Message("key.inches")
        yield from self.reservations()


def _square_key(values: Sequence[float]) -> float | None:
    inches = values[0] / _INCH
    return next((side for greatest, side in _SQUARE_KEYS.items() if inches <= greatest * (1 + 1e-9)), None)
