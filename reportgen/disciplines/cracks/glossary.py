"""What each step is. A module declares its steps above their formulas; titles are in the `crack_step` catalogue."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import Any

from reportgen.calc.step import POSITIVE, Bound, StepInfo
from reportgen.calc.units import STRESS, Dimension
from reportgen.disciplines.fatigue.glossary import split, with_subscript
from reportgen.messages import Message

_TERMS: dict[str, StepInfo] = {}


def declare(dimension: Dimension | None, symbols: dict[str, str], **traits: Any) -> None:
    """`symbols` maps each step's name to its symbol. A name that ends in `_i` is one step for each load."""
    traits = {"group": "maintenance", "in_symbols": "if used", "is_coefficient": True, **traits}
    for name, symbol in symbols.items():
        _TERMS[name] = StepInfo(Message(f"crack_step.{name.replace('.', '_')}"), symbol, dimension, **traits)


def declare_entry(name: str, symbol: str, dimension: Dimension | None, bound: Bound = POSITIVE, **traits: Any) -> None:
    """A value that the case writes."""
    declare(dimension, {name: symbol}, bound=bound, role="service", group="inspection", **traits)


@cache
def step_info(name: str) -> StepInfo:
    if name in _TERMS:
        return _TERMS[name]
    term, load = split(name)
    found = _TERMS[term]
    if load == "torsion" and found.dimension == STRESS:
        symbol = found.symbol.replace("σ", "τ")
    else:
        symbol = with_subscript(found.symbol, f"{{{load}}}")
    return replace(found, title=Message(f"crack_step.{term}", load=Message(f"term.in_{load}")), symbol=symbol)


@cache
def info_at_final_depth(name: str) -> StepInfo:
    found = step_info(name)
    if name in ("alpha", "theta", "G", "tube", "x_hole") or name.partition("_")[0] in ("Y", "k"):
        base, _, subscript = found.symbol.partition("|")
        symbol = f"{base}|{subscript},f" if subscript else f"{base}|f"
        return replace(found, symbol=symbol, in_symbols="never")
    return found
