"""Looks up a step by its name, with the standard's symbol. Each module declares its own steps above their formulas."""

from dataclasses import replace
from functools import cache
from typing import Any

from reportgen.calc.step import POSITIVE, Bound, StepInfo
from reportgen.calc.units import NUMBER, Dimension
from reportgen.disciplines.fatigue import glossary as common
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.messages import Message

# The letter of each load's stress, and its subscript.
_SIGNS: dict[LoadKind, dict[str, str]] = {
    "axial": {"s": "σ", "i": "zd", "si": "σ,zd", "is": "zdσ"},
    "bending": {"s": "σ", "i": "b", "si": "σ,b", "is": "bσ"},
    "torsion": {"s": "τ", "i": "t", "si": "τ", "is": "τ"},
}
_SHARED_SYMBOLS = {
    "Sut": "σ|B",
    "Sy": "σ|S",
    "sized.Sut": "σ|B,d",
    "sized.Sy": "σ|S,d",
    "material.yield_hot": "σ|S,θ",
    "requirement.safety": "S|D,{min}",
    "requirement.yield_safety": "S|F,{min}",
    "least.n": "S|D",
    "least.n_yield": "S|F",
    "n": "S|D",
    "h": "t",
    "sigma_a_i": "σ|{i}a",
    "sigma_m_i": "σ|{i}m",
    "tau_a": "τ|ta",
    "tau_m": "τ|tm",
    "R_i": "R|{i}",
    "beta_BK_i": "β|{si},BK",
    "K3_BK_i": "K|3,{i},BK",
    "K3_i": "K|3,{i}",
}


TERMS: dict[str, StepInfo] = {}


def declare(
    name: str, symbol: str, group: str, dimension: Dimension = NUMBER, bound: Bound = POSITIVE, **traits: Any
) -> None:
    """A name that ends in `_i` is one step for each load."""
    is_coefficient = group in ("notch", "limit", "static")
    title = Message(f"din.{name}")
    TERMS[name] = StepInfo(title, symbol, dimension, group, bound=bound, is_coefficient=is_coefficient, **traits)


@cache
def step_info(name: str) -> StepInfo:
    term, load = common.split(name)
    if term in TERMS:
        found = TERMS[term]
        if load:
            found = replace(found, title=Message(f"din.{term}", load=Message(f"term.in_{load}")))
    elif name == "n_yield_hot":
        found = replace(common.step_info(name), symbol="S|F,θ", group="yield")
    elif name == "roughness":
        found = replace(common.step_info("conditions.roughness"), group="size")
    elif term in _SHARED_SYMBOLS:
        found = replace(common.step_info(name), symbol=_SHARED_SYMBOLS[term], general=None)
    else:
        return common.step_info(name)
    symbol = found.symbol
    for placeholder, sign in _SIGNS[load].items() if load else ():
        symbol = symbol.replace(f"{{{placeholder}}}", sign)
    return replace(found, symbol=symbol)
