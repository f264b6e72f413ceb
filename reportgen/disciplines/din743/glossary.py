"""The glossary of the standard's steps and symbols. Each module declares its own steps above their formulas."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import Any

from reportgen.calc.step import POSITIVE, StepInfo
from reportgen.calc.units import Dimension
from reportgen.disciplines.fatigue import glossary as common
from reportgen.disciplines.fatigue.glossary import Glossary
from reportgen.disciplines.fatigue.model import LoadKind

# What each placeholder of a symbol stands for under each load.
_SUBSCRIPTS: dict[LoadKind, dict[str, str]] = {
    "axial": {"{i}": "zd", "{si}": "σ,zd", "{is}": "zdσ"},
    "bending": {"{i}": "b", "{si}": "σ,b", "{is}": "bσ"},
    "torsion": {"{i}": "t", "{si}": "τ", "{is}": "τ"},
}
# The standard's symbols for the steps that it shares with the other methods.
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


def _group_traits(group: str, dimension: Dimension | None) -> dict[str, Any]:
    return {"bound": POSITIVE, "is_coefficient": group in ("notch", "limit", "static")}


def _for_load(info: StepInfo, load: LoadKind) -> StepInfo:
    symbol = info.symbol
    for placeholder, subscript in _SUBSCRIPTS[load].items():
        symbol = symbol.replace(placeholder, subscript)
    return replace(info, symbol=symbol)


GLOSSARY = Glossary("din", _group_traits, _for_load)
declare = GLOSSARY.declare


@cache
def _share_common_steps() -> None:
    """Adds the shared steps with the standard's symbols.

    It runs on first use, because by then every module has declared its steps.
    """
    shared = common.GLOSSARY.declared
    for name, symbol in _SHARED_SYMBOLS.items():
        GLOSSARY.add(name, replace(shared[name], symbol=symbol))
    GLOSSARY.add("n_yield_hot", replace(shared["n_yield_hot"], symbol="S|F,θ", group="yield"))
    GLOSSARY.add("roughness", replace(shared["conditions.roughness"], group="size"))


@cache
def step_info(name: str) -> StepInfo:
    _share_common_steps()
    return GLOSSARY.info(name) if name in GLOSSARY.steps else common.step_info(name)
