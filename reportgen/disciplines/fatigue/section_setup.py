"""The types of a fatigue check: the setup that all sections share, a checked section, and its load levels."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal

from reportgen.calc.scope import Scope
from reportgen.calc.step import StepInfo
from reportgen.calc.units import Unit
from reportgen.case.inputs import Inputs
from reportgen.case.model import History
from reportgen.disciplines.fatigue.glossary import LOADS, with_each_load
from reportgen.disciplines.fatigue.metals import has_endurance_limit
from reportgen.disciplines.fatigue.model import Conditions, Duty, FatigueModel, LoadKind, Material, Section
from reportgen.errors import Place
from reportgen.messages import Message, Words

if TYPE_CHECKING:
    from reportgen.case.samples import Samples
    from reportgen.disciplines.fatigue.counting import Cycles, Spectrum

LETTERS: dict[LoadKind, str] = {"axial": "F", "bending": "M", "torsion": "T"}
_NOTCH_FACTORS = with_each_load("Kt", "Kf", "Kfm", "Kf_global", "beta", "beta_BK")
_TAU = {f"sigma_{part}": f"tau_{part}" for part in ("a", "m", "min", "max", "unit")}


@dataclass(frozen=True)
class Options:
    criterion: str
    sn: str
    sensitivity: str
    notch_mean: str
    kt: str = "fit"
    miner: str = "haibach"


@dataclass(frozen=True)
class Method:
    name: str
    source: Message
    defaults: Options
    surface: Mapping[str, tuple[float, float]]  # finish → a, b
    surface_source: Message
    temperature: Mapping[int, float]  # °C → strength ratio
    temperature_source: Message
    weakens_when_hot: bool  # the ratio multiplies Sut, instead of being kd
    notch_raises_stress: bool  # instead of lowering the limit
    shear_yield: float  # Ssy / Sy
    strengths: Callable[[Part], None]  # defines Se and S_1e3
    amplitude: Callable[[Part, Level], None]  # defines sigma_a
    static_equivalent: Callable[[Part, Level], None] | None = None  # defines Sen
    inspects_infinite_life: bool = False
    has_reliability_at_1000: bool = False  # `ke` lowers the start of the S-N line too
    described_as: str | None = None  # the method whose account in the report serves for this one


@dataclass(frozen=True)
class Procedure:
    """A standard's way from a section's nominal stresses to its safety factors. It computes no life."""

    step_info: Callable[[str], StepInfo]  # of its own steps, and of the common ones
    required_factor: str  # unless the case states one
    define_properties: Callable[[Part], None]  # A, I and J; also W_b and W_t, if the nominal stresses take those
    define_factors: Callable[[Part], None]  # n, n_yield, and Kt for each load


@dataclass(frozen=True)
class FatigueSetup:
    model: FatigueModel
    inputs: Inputs
    scope: Scope  # of the case; its aliases name the material, conditions, requirement and duty
    method: Method
    options: Options
    parts: dict[str, Part] = field(default_factory=dict)
    originals: dict[str, Part] = field(default_factory=dict)  # of the changed copies of sections, by each copy's name
    avoids_low_fit: bool = False  # finite elements replace the one fit that is known to be low
    procedure: Procedure | None = None  # with one, `method` and `options` play no part
    checked_on_shaft: set[str] = field(default_factory=set)  # what others judge of the whole shaft: "buckling"
    extensions: list[Callable[[Part], None]] = field(default_factory=list)  # define others' steps in each section

    @property
    def has_yield(self) -> bool:
        return self.model.material.yield_ is not None or self.model.material.steel is not None

    def place_of(self, table: Material | Conditions | Duty) -> Place:
        """A table that the case leaves out has no line, so its faults go to the first thing that needs it."""
        if table.place.line > 1 or any(value is not None for name, value in vars(table).items() if name != "place"):
            return table.place
        users = [user.place.line for user in (*self.model.sections[:1], self.model.shaft) if user]
        return replace(table.place, line=min(users, default=table.place.line))

    @property
    def requires_finite_life(self) -> bool:
        """Whether a finite life is required. It is by default for a metal that has no endurance limit."""
        life = self.model.requirement.life
        if life is None:
            return not self.has_limit
        return life != "infinite"

    @property
    def has_limit(self) -> bool:
        return has_endurance_limit(self.model)


def for_load(scope: Scope, load: LoadKind) -> Scope:
    """A scope where `Kf` means this load's, and `sigma_a` its nominal stress."""
    return replace(scope.with_aliases(**_TAU) if load == "torsion" else scope, suffix=f"_{load}")


def stress_name(load: LoadKind, part: str) -> str:
    return f"tau_{part}" if load == "torsion" else f"sigma_{part}_{load}"


@dataclass(frozen=True)
class Record:
    """A load that is read from a file."""

    load: LoadKind
    history: History
    samples: Samples
    cycles: Cycles  # in the units of the samples
    unit: Unit | None


@dataclass(eq=False)
class Level:
    """One cycle of the loads: the section's only one, a block's, or the largest of a history."""

    name: str  # empty for the section's only one
    scope: Scope
    alternating: list[LoadKind] = field(default_factory=list)
    with_mean: list[LoadKind] = field(default_factory=list)
    stands_for_many: bool = False  # its formulas serve every cycle of a history, so they may assume no sign
    label: str = ""  # a block's number, or those of the blocks that a swing goes between
    between: tuple[int, ...] = ()  # of a swing between blocks: the numbers of those blocks
    at_life: Scope | None = None  # where the loads are weighted again, at the life that they give

    def has(self, load: LoadKind) -> bool:
        return load in self.alternating or load in self.with_mean

    @property
    def is_loaded(self) -> bool:
        return bool(self.alternating or self.with_mean)

    def magnitude(self, name: str) -> str:
        """`abs(name)`, or the plain name where the value cannot be negative."""
        return f"abs({name})" if self.stands_for_many or self.scope.holds(f"{name} < 0") else name


@dataclass
class Part:
    """A checked section."""

    setup: FatigueSetup
    section: Section
    scope: Scope
    notch: str | None = None  # its kind
    named: bool = True  # False for a point of a shaft that the case does not name
    side: Literal["left", "right"] | None = None  # of a point where a shaft's loads jump
    levels: list[Level] = field(default_factory=list)
    loads: list[LoadKind] = field(default_factory=list)  # those present, the reference first
    record: Record | None = None
    spectrum: Spectrum | None = None  # of the record, once a table or a figure has asked for it
    short_life: bool = False  # the required life lies on the sloping part of the S-N line
    negligible: list[LoadKind] = field(default_factory=list)  # loads, or parts of them, that are left out
    repeat: Callable[[FatigueSetup, Section], None] | None = None  # defines the same point again, with a change
    true_kt: Part | None = None  # the same section with Kt by finite elements, where the fit is known to be low
    is_other_side: bool = False  # the second of two sides of a jump that are both checked
    on_neutral_axis: bool = False  # the point of a shaft where transverse shear peaks
    shaft_diameters: list[str] = field(default_factory=list)  # the steps of every segment of its shaft
    warnings: list[Message] = field(default_factory=list)  # those that belong to no one step
    given_ids: dict[str, list[str]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.section.name

    @property
    def original(self) -> Part:
        return self.setup.originals.get(self.name, self)

    @property
    def is_copy(self) -> bool:
        """Whether it is a section evaluated again with one change, for a warning or a search."""
        return self.original is not self

    @property
    def title(self) -> Words:
        return self.section.title or self.name

    @property
    def place(self) -> Place:
        return self.section.notch.place if self.section.notch else self.section.place

    @property
    def in_shear(self) -> bool:
        """A stress-life method judges torsion alone against strengths in shear."""
        return self.loads == ["torsion"] and self.setup.procedure is None

    @property
    def is_spectrum(self) -> bool:
        return bool(self.levels and self.levels[0].name)

    @property
    def written_levels(self) -> list[Level]:
        """The levels without the swings between blocks."""
        return [level for level in self.levels if not level.between]

    @property
    def size_name(self) -> str:
        """The name of the dimension that a notch reduces."""
        return "w" if self.section.shape == "rectangle" else "d"

    @property
    def is_turning_rectangle(self) -> bool:
        return self.section.shape == "rectangle" and bool(self.section.rotating)

    @property
    def never_lasts(self) -> bool:
        """Infinite life is required, and every cycle does damage."""
        if self.setup.requires_finite_life or not self.alternating:
            return False
        return not self.setup.has_limit or (self.is_spectrum and self.setup.options.miner == "elementary")

    @property
    def alternating(self) -> set[LoadKind]:
        return {load for level in self.levels for load in level.alternating}

    def has(self, name: str) -> bool:
        return self.scope.find(name) is not None

    @property
    def has_given_notch(self) -> bool:
        """The case states a notch factor, whether or not it draws the notch."""
        return not _NOTCH_FACTORS.isdisjoint(self.section.given)

    def find_loads(self) -> None:
        self.loads = [load for load in LOADS if any(level.has(load) for level in self.levels)]

    def of(self, load: LoadKind) -> Scope:
        return for_load(self.scope, load)

    def judged(self, scope: Scope | None = None) -> Scope:
        """A scope where `Se`, `Sut` and `Sy` are the strengths that the operating point is held against."""
        scope = scope or self.scope
        return scope.with_aliases(Se="Sse", Sut="Ssu", Sy="Ssy", sigma_F="tau_F") if self.in_shear else scope

    def kt_load(self, load: LoadKind) -> LoadKind:
        """The load whose Kt applies. A turning rectangle in bending takes the axial one."""
        return "axial" if load == "bending" and self.is_turning_rectangle else load

    def has_given_kt(self, load: LoadKind) -> bool:
        return self.of(load).is_given("Kt") or self.of(load).is_given("Kf")

    @property
    def limit(self) -> str:
        """The name of the fatigue strength at the required life."""
        return "S_N" if self.short_life else "Se"
