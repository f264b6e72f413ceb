"""The glossary of a crack's steps. Each module declares its own above their formulas."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, partial
from typing import Any

from reportgen.calc.step import POSITIVE, Bound, StepInfo
from reportgen.calc.units import STRESS, Dimension
from reportgen.disciplines.fatigue.glossary import Glossary, with_subscript
from reportgen.disciplines.fatigue.model import LoadKind


def _for_load(info: StepInfo, load: LoadKind) -> StepInfo:
    if load == "torsion" and info.dimension == STRESS:  # the letter τ already says so
        return info
    return replace(info, symbol=with_subscript(info.symbol, f"{{{load}}}"))


GLOSSARY = Glossary("crack_step", lambda *_: {"in_symbols": "if used", "is_coefficient": True}, _for_load)
declare = partial(GLOSSARY.declare, "maintenance")
step_info = cache(GLOSSARY.info)


def declare_entry(name: str, symbol: str, dimension: Dimension | None, bound: Bound = POSITIVE, **traits: Any) -> None:
    """A value that the case writes."""
    GLOSSARY.declare("inspection", dimension, {name: symbol}, bound=bound, role="service", **traits)


def info_at_final_depth(name: str) -> StepInfo:
    """The symbol at the final depth, for a step that is also derived at the first depth."""
    info = step_info(name)
    base, _, subscript = info.symbol.partition("|")
    return replace(info, symbol=f"{base}|{subscript},f" if subscript else f"{base}|f", in_symbols="never")
