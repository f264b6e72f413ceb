"""Looks up what a step is by its name: its title, symbol, dimension and admissible values.

Each module declares its steps above their formulas. Titles are in the `step` catalogue.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from reportgen.calc.scope import Scope
from reportgen.calc.step import Bound, StepInfo, Subscript
from reportgen.calc.units import (
    NUMBER,
    TIME,
    Dimension,
    unit_of,
)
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
    "µm": (("micrometer", 1),),
    "year": (("year", 1),),
    "cycles/min": (("cycle", 1), ("minute", -1)),
}
_SUBSCRIPTS = {
    load: Subscript(rank, Message(f"term.sub_{load}"), Message(f"term.{load}")) for rank, load in enumerate(LOADS)
}
_TERMS: dict[str, StepInfo] = {}


def declare(group: str, dimension: Dimension | None, symbols: dict[str, str], unit: str = "", **traits: Any) -> None:
    """`symbols` maps each step's name to its symbol. A name that ends in `_i` is one step for each load."""
    traits = _traits_of(group, dimension) | traits
    shown_in = unit_of(_UNITS[unit]) if unit else None
    for name, symbol in symbols.items():
        title = Message(f"step.{name.replace('.', '_')}")
        _TERMS[name] = StepInfo(title, symbol, dimension, group, shown_in, **traits)


def _traits_of(group: str, dimension: Dimension | None) -> dict[str, Any]:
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


def split(name: str) -> tuple[str, LoadKind | None]:
    """`Kt_axial` is the term `Kt_i` for the axial load."""
    stem = name.rpartition("_")[0]
    return next(((f"{stem}_i", load) for load in LOADS if name == f"{stem}_{load}"), (name, None))


def with_subscript(symbol: str, subscript: str) -> str:
    """After any subscript that the symbol already has."""
    return symbol + subscript if symbol.endswith("|") else f"{symbol},{subscript}"


def is_term(name: str) -> bool:
    return split(name)[0] in _TERMS


@cache
def step_info(name: str) -> StepInfo:
    term, load = split(name)
    found = _TERMS[term]
    if load is None:
        return found
    symbol = with_subscript(found.symbol, f"{{{load}}}")
    title = Message(f"step.{term}", load=Message(f"term.in_{load}"))
    general = replace(found, title=Message(f"step.{term}", load=""))
    return replace(found, title=title, symbol=symbol, general=(general, _SUBSCRIPTS[load]))


@cache
def info_in_shear(name: str) -> StepInfo:
    """Under torsion alone the operating point is a shear stress."""
    found = step_info(name)
    if name == "sigma_F":
        return found
    general = found.general and (
        replace(found.general[0], symbol=found.general[0].symbol.replace("σ", "τ")),
        found.general[1],
    )
    return replace(found, symbol=found.symbol.replace("σ", "τ"), general=general)


def info_at_life(found: StepInfo) -> StepInfo:
    """The same quantity, with the loads weighted at the part's own life."""
    symbol = with_subscript(found.symbol, "t")
    return replace(
        found, title=Message("step.at_life", title=found.title), symbol=symbol, group="life", general=None, trial_rank=0
    )


def level_scope(scope: Scope, name: str, label: str, title: Callable[[Words], Words] | None = None) -> Scope:
    """For the steps of one cycle of a spectrum. Its life is told from the whole spectrum's by a subscript."""

    def info(term: str) -> StepInfo:
        found = scope.info(term)
        own_label = label or ("i" if found.zero_stands_below else "")
        full_title = title(found.title) if title and found.title else None
        return replace(found, label=own_label, full_title=full_title, is_numbered=bool(label), trial_rank=0)

    return replace(scope.under(name), info=info)
