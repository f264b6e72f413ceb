"""The table `[shaft]`, as read. `None` means left out."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import ClassVar, Literal

from reportgen.case.model import Cycle, Value, entry
from reportgen.errors import Place
from reportgen.messages import Text


@dataclass(frozen=True)
class Segment:
    place: Place
    length: Value
    diameter: Value
    bore: Value | None = None
    fillet: Value | None = None


@dataclass(frozen=True)
class Support:
    place: Place
    at: Value = field(metadata=entry(key=""))
    title: Text | None = None
    thrust: bool | None = None
    bearing: str | None = None  # its type
    C: Value | None = None
    C0: Value | None = None
    f0: Value | None = None
    e: Value | None = None
    Y: Value | None = None
    Y0: Value | None = None
    Y1: Value | None = None
    Y2: Value | None = None
    max_slope: Value | None = None


@dataclass(frozen=True)
class Key:
    place: Place
    length: Value
    yield_: Value = field(metadata=entry(key="yield"))
    width: Value | None = None
    height: Value | None = None


@dataclass(frozen=True)
class Gear:
    place: Place
    diameter: Value | None = None  # of the pitch circle; of a bevel gear, at mid-face
    module: Value | None = None
    teeth: Value | None = None
    pressure_angle: Value | None = None
    helix: Value | None = None
    hand: Literal["right", "left"] | None = None
    cone: Value | None = None
    apex: Literal["+x", "-x"] | None = None


@dataclass(frozen=True)
class Pulley:
    place: Place
    diameter: Value
    ratio: Value | None = None


@dataclass(frozen=True)
class Sprocket:
    place: Place
    diameter: Value


@dataclass(frozen=True)
class ShaftLoad:
    """It acts `at` a point, or is spread from `start` to `end`."""

    UNORDERED: ClassVar = True
    NUMBERED: ClassVar = True
    place: Place
    components: dict[str, Cycle] = field(metadata=entry(key=""))  # by y, z, axial, torque and so on
    at: Value | None = None
    start: Value | None = field(default=None, metadata=entry(key="from"))
    end: Value | None = field(default=None, metadata=entry(key="to"))
    title: Text | None = None
    mass: Value | None = None
    max_deflection: Value | None = None
    max_slope: Value | None = None
    key: Key | None = None
    toward: Value | None = None
    gear: Gear | None = None
    pulley: Pulley | None = None
    sprocket: Sprocket | None = None

    @property
    def element(self) -> Gear | Pulley | Sprocket | None:
        return self.gear or self.pulley or self.sprocket


@dataclass(frozen=True)
class Shaft:
    WHOLE: ClassVar = "review.whole_shaft"
    place: Place
    segments: tuple[Segment, ...]
    loads: tuple[ShaftLoad, ...] = field(metadata=entry(key="load"))
    supports: tuple[Support, ...] = ()
    clamp: Value | None = None
    speed: Value | None = None
    rotating: bool | None = None
    paired: bool | None = None
    sense: Literal["+x", "-x"] | None = None
    gravity: str | None = None  # a sign and an axis, such as "-y"
    shear: bool | None = None

    @property
    def locating(self) -> int:
        """The number, from 1, of the support that takes the thrust."""
        for thrust in (True, None):  # the one that is marked, or else the first that is not ruled out
            for k, support in enumerate(self.supports, 1):
                if support.thrust is thrust:
                    return k
        return 1
