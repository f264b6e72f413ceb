"""Looks up what a step is by its name: its title, symbol, dimension and admissible values.

Each module declares its steps above their formulas.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from reportgen.calc.scope import Scope
from reportgen.calc.step import Bound, StepInfo, Subscript
from reportgen.calc.units import NUMBER, TIME, Dimension, unit_of
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.messages import Message, Words

LOADS: tuple[LoadKind, ...] = ("bending", "axial", "torsion")  # the first one present is the reference load
LEAST_LIFE = 1000  # cycles: where the S-N line starts
USUAL_SIZE = (0.3, 3000.0)
AT_LEAST_ONE = Bound(lambda value: value >= 1, "error.at_least_one")
SHARE = Bound(lambda value: 0 <= value <= 1, "error.share")

_UNITS = {
    "%": (("percent", 1),),
    "h": (("hour", 1),),
    "J": (("joule", 1),),
    "µm": (("micrometer", 1),),
    "year": (("year", 1),),
    "cycles/min": (("cycle", 1), ("minute", -1)),
}


@dataclass
class Glossary:
    """The steps of one discipline. In a symbol, `{s}` is the letter of the stress: τ in torsion, and otherwise σ."""

    catalogue: str  # of the titles
    group_traits: Callable[[str, Dimension | None], dict[str, Any]]  # the fields of `StepInfo` that a group sets
    for_load: Callable[[StepInfo, LoadKind], StepInfo]  # adds one load's subscript
    declared: dict[str, StepInfo] = field(default_factory=dict)
    steps: dict[str, tuple[str, LoadKind | None]] = field(default_factory=dict)  # each one's declared name and load

    def declare(
        self, group: str, dimension: Dimension | None, symbols: dict[str, str], unit: str = "", **traits: Any
    ) -> None:
        """`symbols` maps each step's name to its symbol. `Kt_i` declares `Kt_bending`, `Kt_axial` and `Kt_torsion`."""
        traits = self.group_traits(group, dimension) | traits
        shown_in = unit_of(_UNITS[unit]) if unit else None
        for name, symbol in symbols.items():
            title = Message(f"{self.catalogue}.{name.replace('.', '_')}")
            self.add(name, StepInfo(title, symbol, dimension, group, shown_in, **traits))

    def add(self, name: str, info: StepInfo) -> None:
        self.declared[name] = info
        if name.endswith("_i"):
            self.steps |= {name.removesuffix("i") + load: (name, load) for load in LOADS}
        else:
            self.steps[name] = name, None

    def info(self, name: str, *, in_shear: bool = False) -> StepInfo:
        declared_name, load = self.steps[name]
        info = self.declared[declared_name]
        if load and isinstance(info.title, Message):
            title = Message(info.title.key, load=Message(f"term.in_{load}"))
            info = replace(self.for_load(info, load), title=title)
        letter = "τ" if in_shear or load == "torsion" else "σ"
        return replace(info, symbol=info.symbol.replace("{s}", letter))


def _group_traits(group: str, dimension: Dimension | None) -> dict[str, Any]:
    traits: dict[str, Any] = {}
    if group in ("load", "stress") and dimension not in (NUMBER, TIME):
        traits["role"] = "load"
    if group in ("requirement", "duty"):
        traits["role"] = "service"
    if group in ("strength", "notch", "limit", "line"):
        traits["is_coefficient"] = True
    if group in ("stress", "point", "safety", "maintenance"):
        traits["in_symbols"] = "if used"
    if group == "maintenance":
        traits["safe_side"] = "below"
    return traits


def _for_load(info: StepInfo, load: LoadKind) -> StepInfo:
    assert isinstance(info.title, Message)
    general = replace(info, title=Message(info.title.key, load=""))
    subscript = Subscript(LOADS.index(load), Message(f"term.sub_{load}"), Message(f"term.{load}"))
    return replace(info, symbol=with_subscript(info.symbol, f"{{{load}}}"), general=(general, subscript))


GLOSSARY = Glossary("step", _group_traits, _for_load)
declare = GLOSSARY.declare
step_info = cache(GLOSSARY.info)


def with_each_load(*names: str) -> set[str]:
    """`Kt`, and also `Kt_bending`, `Kt_axial` and `Kt_torsion`."""
    return {*names, *(f"{name}_{load}" for name in names for load in LOADS)}


def with_subscript(symbol: str, subscript: str) -> str:
    """Adds a subscript after any subscript that the symbol already has."""
    return symbol + subscript if symbol.endswith("|") else f"{symbol},{subscript}"


def info_at_life(found: StepInfo) -> StepInfo:
    """The same quantity, with the loads weighted at the part's own life."""
    symbol = with_subscript(found.symbol, "t")
    return replace(
        found, title=Message("step.at_life", title=found.title), symbol=symbol, group="life", general=None, trial_rank=0
    )


def level_scope(scope: Scope, name: str, label: str, title: Callable[[Words], Words] | None = None) -> Scope:
    """The scope for the steps of one cycle of a spectrum.

    A subscript tells its life from that of the whole spectrum.
    """

    def info(term: str) -> StepInfo:
        found = scope.info(term)
        own_label = label or ("i" if found.zero_stands_below else "")
        full_title = title(found.title) if title and found.title else None
        return replace(found, label=own_label, full_title=full_title, is_numbered=bool(label), trial_rank=0)

    return replace(scope.under(name), info=info)
