"""Kt from published curve fits, each only within its range."""

from __future__ import annotations

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from math import inf, sqrt
from pathlib import Path
from typing import Any

from reportgen.calc.rules import Rule
from reportgen.calc.scope import Scope, otherwise, when
from reportgen.calc.step import FINITE, POSITIVE
from reportgen.calc.units import LENGTH, NUMBER
from reportgen.disciplines.fatigue import sources
from reportgen.disciplines.fatigue.geometry import is_hollow
from reportgen.disciplines.fatigue.glossary import declare
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.messages import Message

_CUBIC = "C1 + C2 * {x} + C3 * {x}^2 + C4 * {x}^3"
# A round bar or tube with a cross hole: each Ci by rising power of di/d, then the greatest dh/d and di/d.
_CROSS_HOLE: dict[LoadKind, tuple[Sequence[Sequence[float]], float, float]] = {
    "axial": (((3,), (0.427, -6.77, 22.698, -16.67), (11.357, 15.665, -60.929, 41.501)), 0.45, 0.9),
    "bending": (((3,), (-6.25, -0.585, 3.115), (41, -1.071, -6.746), (-45, 1.389, 13.889)), 0.4, 0.9),
    "torsion": (((4,), (-6.055, 3.184, -3.461), (32.764, -30.121, 39.887), (-38.33, -27.483)), 0.4, 0.8),
}
_SHARP = {"shoulder": 5, "groove": 8}  # h/r, beyond which the fits run low

declare("notch", LENGTH, {"h": "h"}, bound=POSITIVE)
declare("notch", NUMBER, {"h_over_r": "λ", "depth": "ξ", "hole_ratio": "u", "bore_ratio": "v"}, bound=FINITE)
declare("notch", NUMBER, {"hole_depth": "η"}, bound=FINITE)
declare("notch", NUMBER, {"C1_i": "C|1", "C2_i": "C|2", "C3_i": "C|3", "C4_i": "C|4"}, bound=FINITE, in_symbols="never")


@cache
def _pilkey() -> dict[str, Any]:
    return tomllib.loads((Path(__file__).parent / "data" / "pilkey.toml").read_text(encoding="utf-8"))


def series(coefficients: Sequence[float], factors: Sequence[str]) -> str:
    """`a + b * x - c * y`, with each sign where a person would write it."""
    terms = [f"{c} * {factor}" if factor else f"{c}" for c, factor in zip(coefficients, factors, strict=False) if c]
    return " + ".join(terms).replace("+ -", "- ")


def polynomial(coefficients: Sequence[float], x: str) -> str:
    return series(coefficients, ("", x, f"{x}^2", f"{x}^3"))


def define_ratios(part: Part) -> None:
    scope = part.scope
    if part.notch == "hole":
        scope.formula("hole_ratio", f"dh / {part.size_name}")
        if part.size_name == "w":
            scope.formula("hole_depth", "dh / t")
        elif part.has("di"):
            scope.formula("bore_ratio", "di / d")
    elif part.notch in ("shoulder", "groove"):
        scope.formula("h", f"(D - {part.size_name}) / 2")
        scope.formula("h_over_r", "h / r")
        scope.formula("depth", "2 * h / D")


def define_coefficients(part: Part, load: LoadKind) -> None:
    scope = part.of(load)

    def define(index: int) -> None:
        def from_pilkey() -> Rule:
            fit = _notch_fit(part, load) or {}
            row = _branch(scope, fit)["c"][index]
            return scope.rule(series(row, ("", "sqrt(h_over_r)", "h_over_r")), source=_chart(fit))

        def for_tube() -> Rule:
            row = _CROSS_HOLE[load][0][index]
            extra = " + 51.542 * sqrt(bore_ratio)" if (load, index) == ("torsion", 3) else ""
            return scope.rule(polynomial(row, "bore_ratio") + extra, source=_cross_hole_source(load))

        scope.define(f"C{index + 1}", for_tube if part.notch == "hole" else from_pilkey)

    if part.notch == "hole" and part.has("di"):
        for index in range(len(_CROSS_HOLE[load][0])):
            define(index)
    elif _notch_fit(part, load) and part.notch != "hole":
        for index in range(4):
            define(index)


def fitted(part: Part, load: LoadKind) -> Rule | None:
    """The rule for Kt, or None where no fit is valid."""
    if part.notch == "hole":
        return _cross_hole(part, load) if part.section.shape == "round" else _hole_in_strip(part, load)
    scope = part.of(load)
    fit = _notch_fit(part, load)
    if fit is None or is_hollow(part):
        return None
    least = fit["branches"][0]["h_over_r"][0]
    greatest = fit["branches"][-1]["h_over_r"][1]
    if not (scope.holds(f"h_over_r >= {least}") and scope.holds(f"h_over_r <= {greatest}")):
        return None
    if "greatest_step" in fit and scope.holds(f"D > {fit['greatest_step']} * {part.size_name}"):
        return None
    cubic = _CUBIC.format(x="depth")
    is_used_low = is_always_low(part, load) and part.setup.options.kt == "fit" and not _is_slight_thrust(part)
    resting = Message("note.fit_low_life" if part.setup.model.has_inspection else "note.fit_low_life_and_interval")
    warning = Message("warning.kt_fit_low", section=part.name, resting=resting) if is_used_low else None
    return scope.choice(
        when(f"{cubic} >= 1", cubic, warning=warning), otherwise(f"max({cubic}, 1)"), source=_chart(fit)
    )


def _is_slight_thrust(part: Part) -> bool:
    """Whether a shaft's thrust is small, as that of a helical gear is.

    A fit that is 20 % low then errs by 1 % of the stress at most.
    """
    if not part.has("x") or "bending" not in part.alternating:
        return False
    return part.scope.holds("sigma_a_axial + abs(sigma_m_axial) <= 0.05 * sigma_a_bending")


def is_always_low(part: Part, load: LoadKind) -> bool:
    return (part.section.shape, part.notch, load) == ("round", "shoulder", "axial")


def runs_low(part: Part, load: LoadKind) -> bool:
    """Whether finite elements may give a Kt over a tenth above the fit's."""
    if is_always_low(part, load):
        return True
    return part.notch in _SHARP and bool(part.section.shape) and part.scope.holds(f"h_over_r > {_SHARP[part.notch]}")


@dataclass(frozen=True)
class NotchFit:
    """The fit for a shoulder or a groove as a plain function, to try other radii with."""

    branches: Sequence[Any]
    greatest_step: float

    @cached_property
    def ends(self) -> list[float]:
        """The values of h/r at which a branch begins or ends."""
        return [self.branches[0]["h_over_r"][0], *(branch["h_over_r"][1] for branch in self.branches)]

    def kt(self, h_over_r: float, step: float) -> float | None:
        """`step` is D/d. None outside the fit's range."""
        if not self.ends[0] <= h_over_r <= self.ends[-1] or step > self.greatest_step:
            return None
        rows = next(branch["c"] for branch in self.branches if h_over_r <= branch["h_over_r"][1])
        depth = 1 - 1 / step
        root = sqrt(h_over_r)
        cubic: float = sum((a + b * root + c * h_over_r) * depth**power for power, (a, b, c) in enumerate(rows))
        return max(cubic, 1.0)


def notch_fit(part: Part, load: LoadKind) -> NotchFit | None:
    fit = _notch_fit(part, load)
    if fit is None or is_hollow(part):
        return None
    return NotchFit(fit["branches"], fit.get("greatest_step", inf))


def _notch_fit(part: Part, load: LoadKind) -> dict[str, Any] | None:
    if part.section.shape is None or (load == "bending" and part.section.bent == "flatwise"):
        return None
    shape = "round" if part.section.shape == "round" else "flat"
    fit: dict[str, Any] | None = _pilkey()[shape].get(part.notch, {}).get(load)
    return fit


def _branch(scope: Scope, fit: dict[str, Any]) -> Any:
    *lower, upper = fit["branches"]
    return next((branch for branch in lower if scope.holds(f"h_over_r <= {branch['h_over_r'][1]}")), upper)


def _chart(fit: dict[str, Any]) -> Message:
    return Message("source.peterson_chart", chart=fit["chart"]) if "chart" in fit else sources.PILKEY


def _hole_in_strip(part: Part, load: LoadKind) -> Rule | None:
    scope = part.of(load)
    if load == "axial" and scope.holds("hole_ratio <= 0.9"):
        return scope.rule(polynomial((3, -3.13, 3.66, -1.53), "hole_ratio"), source=sources.ROARK)
    if load == "bending" and part.section.bent != "flatwise":
        return scope.rule("max(2 * hole_ratio, 1)", source=sources.ROARK, note=Message("note.edgewise_hole"))
    if load == "bending" and scope.holds("hole_ratio <= 0.3"):
        thickness = "1.79 + 0.25 / (0.39 + hole_depth) + 0.81 / (1 + hole_depth^2) - 0.26 / (1 + hole_depth^3)"
        width = polynomial((1, -1.04, 1.22), "hole_ratio")
        return scope.rule(f"({thickness}) * ({width})", source=sources.ROARK, note=Message("note.unconfirmed_fit"))
    return None


def _cross_hole(part: Part, load: LoadKind) -> Rule | None:
    scope = part.of(load)
    rows, hole, bore = _CROSS_HOLE[load]
    if scope.holds(f"hole_ratio > {hole}") or (part.has("di") and scope.holds(f"bore_ratio > {bore}")):
        return None
    if part.has("di"):
        formula = " + ".join(_CUBIC.format(x="hole_ratio").split(" + ")[: len(rows)])
    else:
        formula = polynomial([row[0] for row in rows], "hole_ratio")
    note = {"axial": None, "bending": "note.unconfirmed_fit", "torsion": "note.cross_hole_torsion"}[load]
    return scope.rule(formula, source=_cross_hole_source(load), note=Message(note) if note else None)


def _cross_hole_source(load: LoadKind) -> Message:
    return sources.PILKEY if load == "bending" else sources.PETERSON_TUBE
