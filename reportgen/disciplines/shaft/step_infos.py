"""Makes the `StepInfo` of a shaft's steps. Their titles are the entries `step.shaft_<title>`."""

from __future__ import annotations

from reportgen.calc.step import FINITE, Bound, Role, StepInfo
from reportgen.calc.units import Dimension, Unit, unit_named, unit_of
from reportgen.disciplines.fatigue.glossary import USUAL_SIZE, step_info
from reportgen.disciplines.shaft.layout import COMPONENTS
from reportgen.messages import Message

DEGREE = unit_named("degree")
DEGREE_PER_METRE = unit_of((("degree", 1), ("meter", -1)))
MILLIRADIAN = unit_named("milliradian")
PER_CENT = unit_named("percent")

# By title.
_USUAL = {"segment_diameter": USUAL_SIZE, "segment_length": (0.3, 20_000.0), "segment_fillet": step_info("r").usual}
_ROLES: dict[str, Role] = {"segment_diameter": "size", "segment_bore": "size", "segment_fillet": "radius"}
_ROLES |= dict.fromkeys(("segment_length", "support", "clamp", "position", "from", "to", "toward"), "position")
_ROLES |= dict.fromkeys((*COMPONENTS, "spread_y", "spread_z", "mass"), "load")


def shaft_info(
    title: str, symbol: str, dimension: Dimension, group: str, unit: Unit | None = None, bound: Bound | None = None
) -> StepInfo:
    return StepInfo(Message(f"step.shaft_{title}"), symbol, dimension, group, unit, bound=bound, in_symbols="never")


def row_info(
    title: str,
    number: int,
    symbol: str,
    dimension: Dimension,
    group: str,
    bound: Bound = FINITE,
    state: str = "",
    unit: Unit | None = None,
) -> StepInfo:
    """The description for a step of one segment, support or load. `state` is "max" or "min" if it varies."""
    words = Message(f"step.shaft_{title}", number=str(number))
    return StepInfo(
        words,
        symbol + (f",{{{state}}}" if state else ""),
        dimension,
        group,
        unit,
        usual=_USUAL.get(title),
        bound=bound,
        role=_ROLES.get(title, ""),
        full_title=Message(f"report.at_{state}", title=words) if state else None,
        is_numbered=True,
        in_symbols="never",
    )
