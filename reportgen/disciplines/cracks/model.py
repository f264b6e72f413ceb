"""The table `[inspection]`, as read, and the methods and laws that it may name. `None` means left out."""

from __future__ import annotations

from dataclasses import dataclass

from reportgen.case.model import Value
from reportgen.errors import Place

# In mm, from the finest to the coarsest. They are assumptions, for a clean, bare and accessible surface.
DETECTABLE_DEPTHS = {"magnetic": 2.0, "eddy": 2.0, "penetrant": 3.0, "ultrasonic": 3.0, "visual": 10.0}

# The growth in one cycle, in mm, at a ΔK of 1 MPa·√mm, and the exponent.
LAWS = {
    "bs7910": (5.21e-13, 3.0),
    "bs7910-corrosion": (2.3e-12, 3.0),
    "ferritic": (2.179e-13, 3.0),
    "martensitic": (5.735e-11, 2.25),
    "austenitic": (7.481e-14, 3.25),
}
BS7910_LAWS = ("bs7910", "bs7910-corrosion")


@dataclass(frozen=True)
class OwnLaw:
    """One point of the line and its slope, so that no constant depends on a choice of units."""

    place: Place
    rate: Value
    at: Value
    m: Value
    walker: Value | None = None


@dataclass(frozen=True)
class InspectionTable:
    place: Place
    method: str
    depth: Value | None = None
    toughness: Value | None = None
    charpy: Value | None = None
    law: str | OwnLaw | None = None
    threshold: Value | bool | None = None
    front: str | None = None
    factor: Value | None = None

    @property
    def built_in_law(self) -> str | None:
        if isinstance(self.law, OwnLaw):
            return None
        return self.law or "bs7910"

    @property
    def has_threshold(self) -> bool:
        if self.threshold is None:
            return self.law != "bs7910-corrosion"
        return self.threshold is not False
