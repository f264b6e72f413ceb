"""A shaft as the calculation sees it: where its segments end, and what acts on it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, pairwise
from typing import Literal

from reportgen.calc.scope import Scope
from reportgen.calc.units import FORCE, MOMENT, POWER, Dimension
from reportgen.disciplines.shaft.model import Shaft, ShaftLoad
from reportgen.errors import Place, Refusal

# A component of a load → its steps' stem, its symbol and its dimension.
COMPONENTS: dict[str, tuple[str, str, Dimension]] = {
    "y": ("Fy", "F|y", FORCE),
    "z": ("Fz", "F|z", FORCE),
    "axial": ("Fx", "F|x", FORCE),
    "torque": ("T", "T|", MOMENT),
    "power": ("P", "P|", POWER),
    "moment_y": ("My", "M|y", MOMENT),
    "moment_z": ("Mz", "M|z", MOMENT),
}
TRANSVERSE = ("y", "z", "moment_y", "moment_z")
MAX, MIN = 0, 1  # the two states of the loads
SUFFIX = {MAX: "", MIN: "_min"}  # of their steps

Side = Literal["left", "right"]
StateIds = tuple[str, str]  # the steps of a value in the two states, equal where it is steady
Components = dict[str, StateIds]  # by the keys of COMPONENTS
Values = Mapping[str, float]  # by step id


@dataclass(frozen=True)
class Plane:
    name: str
    force: str
    couple: str
    normal: str  # the axis that the couple is about
    couple_sign: int  # 1 if the couple turns as the force does about a point on its left

    def is_loaded_by(self, action: Action) -> bool:
        return self.force in action.components or self.couple in action.components


PLANES = (Plane("xy", "y", "moment_z", "z", 1), Plane("xz", "z", "moment_y", "y", -1))


@dataclass(frozen=True)
class Extent:
    """Where a load is spread."""

    start: str  # step ids
    end: str
    left: float
    right: float
    intensities: Components


@dataclass(eq=False)
class Action:
    """What a load, a weight or a support puts on the shaft. Of a spread load it is the resultant, at its middle."""

    position: str  # a step id
    x: float
    place: Place
    components: Components
    extent: Extent | None = None
    kept: Side | None = None  # of a spread load that a cut divides: the side that this is
    share: float = 1.0  # of the resultant, on that side

    @property
    def points(self) -> list[Action]:
        """Itself, or the two ends of a spread load."""
        if self.extent is None:
            return [self]
        return [
            Action(self.extent.start, self.extent.left, self.place, {}),
            Action(self.extent.end, self.extent.right, self.place, {}),
        ]

    def varies(self, *names: str) -> bool:
        """Whether any of these components differs between the two states."""
        return any(high != low for name, (high, low) in self.components.items() if name in names)


@dataclass
class ShaftLayout:
    shaft: Shaft
    scope: Scope
    ends: list[float] = field(default_factory=list)  # of each segment, on its right
    loads: list[Action] = field(default_factory=list)  # in the order of the case
    weights: list[Action] = field(default_factory=list)  # of the masses and the segments
    supports: list[Action] = field(default_factory=list)
    checked: set[str] = field(default_factory=set)  # of "bearings" and "keys", those that are all judged

    @property
    def length(self) -> float:
        return self.ends[-1]

    @property
    def segment_numbers(self) -> range:
        return range(1, len(self.ends) + 1)

    @property
    def segment_bounds(self) -> list[tuple[float, float]]:
        return list(pairwise([0.0, *self.ends]))

    @property
    def diameter_ids(self) -> list[str]:
        return [f"shaft.d{k}" for k in self.segment_numbers]

    @property
    def numbered_loads(self) -> Iterator[tuple[int, ShaftLoad, Action]]:
        """Each load with its number, as the case writes it and as it acts."""
        return zip(count(1), self.shaft.loads, self.loads)

    @property
    def applied(self) -> list[Action]:
        return [*self.loads, *self.weights]

    @property
    def actions(self) -> list[Action]:
        return sorted([*self.supports, *self.applied], key=lambda action: action.x)

    @property
    def component_ids(self) -> list[str]:
        return [step_id for action in self.actions for ids in action.components.values() for step_id in ids]

    @property
    def points(self) -> list[Action]:
        """The supports, the loads at a point, and the ends of the spread ones."""
        points = [point for load in self.loads for point in load.points]
        return sorted([*self.supports, *points], key=lambda point: point.x)

    @property
    def inner_supports(self) -> list[int]:
        """The numbers of those between the outer two, from left to right."""
        return sorted(range(1, len(self.supports) + 1), key=lambda k: self.supports[k - 1].x)[1:-1]

    @property
    def rotating(self) -> bool | None:
        """None if the case does not tell."""
        shaft = self.shaft
        if shaft.rotating is not None:
            return shaft.rotating
        return True if shaft.speed or shaft.sense or any(load.element for load in shaft.loads) else None

    @property
    def bending_states(self) -> tuple[int, ...]:
        return self.states(*TRANSVERSE)

    def values(self, ids: Iterable[str]) -> dict[str, float]:
        """The values of steps, for a message or a figure only: a replay does not notice when they change."""
        return {step_id: self.scope.graph.step(step_id).value for step_id in ids}

    def size_ids(self, segments: Iterable[int], names: Sequence[str] = ("d", "di")) -> list[str]:
        """A solid segment has no `di`."""
        return list(filter(None, (self.scope.find(f"{name}{k}") for k in segments for name in names)))

    def torque_reverses(self, k: int) -> bool:
        """That of load k. For a message only."""
        torques = self.values(self.loads[k - 1].components["torque"]).values()
        return min(torques) < 0 < max(torques)

    def coincide(self, first: float, second: float) -> bool:
        return abs(first - second) <= 1e-9 * self.length

    def is_cyclic(self, *names: str) -> bool:
        return any(load.varies(*names) for load in self.loads)

    def states(self, *names: str) -> tuple[int, ...]:
        return (MAX, MIN) if self.is_cyclic(*names) else (MAX,)

    def segments_at(self, x: float) -> tuple[int, int]:
        """The numbers, from 1, of the segments to the left and to the right. Within a segment, both are its own."""
        k = next(k for k, end in enumerate(self.ends, 1) if x < end or self.coincide(x, end))
        is_at_joint = k < len(self.ends) and self.coincide(x, self.ends[k - 1])
        return k, k + 1 if is_at_joint else k

    def segment_at(self, x: float) -> int:
        """The number of the segment at `x`. At a shoulder it is the one with the smaller diameter."""
        left, right = self.segments_at(x)
        return right if left != right and self.scope.holds(f"d{right} < d{left}") else left

    def position(self, step_id: str, place: Place) -> float:
        graph = self.scope.graph
        x = graph.value(step_id)
        if not (0 <= x <= self.length or self.coincide(x, 0) or self.coincide(x, self.length)):
            length = self.scope.quantity(f"end{len(self.ends)}")
            raise Refusal("error.off_shaft", place, x=graph.step(step_id).quantity, length=length)
        return x

    def divide(self, x: float) -> tuple[list[Action], list[Action], list[Action]]:
        """What acts to the left of x, at x, and to its right. A spread load across x is cut in two."""
        left: list[Action] = []
        here: list[Action] = []
        right: list[Action] = []
        for action in self.actions:
            extent = action.extent
            if extent is None and self.coincide(action.x, x):
                here.append(action)
            elif extent and self._is_before(extent.left, x) and self._is_before(x, extent.right):
                share = (x - extent.left) / (extent.right - extent.left)
                left.append(replace(action, x=(extent.left + x) / 2, kept="left", share=share))
                right.append(replace(action, x=(x + extent.right) / 2, kept="right", share=1 - share))
            elif action.x < x:
                left.append(action)
            else:
                right.append(action)
        return left, here, right

    def _is_before(self, first: float, second: float) -> bool:
        return first < second and not self.coincide(first, second)


def state_names(is_cyclic: bool) -> list[tuple[int, str, str]]:
    """Each state that has steps of its own, with the suffix of their names and its label: "max", "min" or none."""
    return [(MAX, "", "max"), (MIN, "_min", "min")] if is_cyclic else [(MAX, "", "")]


def state_ids(scope: Scope, name: str, is_cyclic: bool) -> StateIds:
    return scope.id(name), scope.id(f"{name}_min" if is_cyclic else name)


def diameter_and_bore(known: Values, k: int) -> tuple[float, float]:
    return known[f"shaft.d{k}"], known.get(f"shaft.di{k}", 0.0)
