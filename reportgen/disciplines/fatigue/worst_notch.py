"""The worst-case notch: of all radii from the true one up, the one with the greatest Kf.

The sensitivity falls to zero with the radius faster than Kt grows, and the fits jump a little where they change
branch. Either would make a sharper notch seem safer.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from math import floor, inf, log, sqrt

from reportgen import fem
from reportgen.disciplines.fatigue import kt_fits
from reportgen.disciplines.fatigue.concentration import KEYSEAT_EXPONENT, Meshed, meshed_model, tabulated_kt, wants_mesh
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Part

Sizes = Mapping[str, float]
_PEAK_WITHIN = 6  # times the material's length: beyond it Kf only falls as the radius grows
_FIT_RATIO = 1.04  # between the radii that are tried
_MESH_RATIO = 1.4
_MOST_MESHES = 12
_REFINEMENTS = 20


@dataclass(frozen=True)
class WorstNotch:
    """`sizes` holds the section's dimensions and the material's constant, `a` or `sqrt_a`, by name."""

    fit: kt_fits.NotchFit | None
    meshed: Meshed | None
    prefers_mesh: bool
    tabulated: float | None

    def kt(self, sizes: Sizes, radius: float) -> float | None:
        if self.tabulated:
            return float(1 + (self.tabulated - 1) * max(sizes["r_table"] / radius, 1) ** KEYSEAT_EXPONENT)
        fitted = self._fitted(sizes, radius)
        if fitted or not self.meshed:
            return fitted
        try:
            return max(fem.concentration(self.meshed.notch({**sizes, "r": radius})).kt, 1)
        except fem.Unsolvable:
            return None

    def radius(self, sizes: Sizes) -> float:
        excess = partial(self._excess, sizes)
        others = self._radii_to_try(sizes)
        if not others:
            return sizes["r"]
        worst = max([sizes["r"], *others], key=excess)
        if worst == sizes["r"] and self._fitted(sizes, worst) and excess(worst * (1 + 1e-6)) <= excess(worst):
            return worst  # Kf already falls with the radius
        near = max(worst / _FIT_RATIO, sizes["r"]), min(worst * _FIT_RATIO, sizes.get("r_table", inf))
        if self.tabulated or all(self._fitted(sizes, radius) for radius in near):  # a mesh is too slow to refine with
            worst = max(worst, _peak(excess, *near), key=excess)
        return worst

    def _excess(self, sizes: Sizes, radius: float) -> float:
        """Kf − 1."""
        return _sensitivity(sizes, radius) * ((self.kt(sizes, radius) or 1) - 1)

    def _until_past_peak(self, sizes: Sizes, radii: list[float]) -> Iterator[float]:
        """The radii up to the peak of Kf. It has only one, and each radius costs a mesh."""
        greatest = 0.0
        for radius in radii[:_MOST_MESHES]:
            excess = self._excess(sizes, radius)
            if excess < greatest:
                return
            greatest = excess
            yield radius

    def _fitted(self, sizes: Sizes, radius: float) -> float | None:
        if self.fit is None or (self.prefers_mesh and self.meshed):
            return None
        size = sizes.get("d") or sizes["w"]
        return self.fit.kt((sizes["D"] - size) / 2 / radius, sizes["D"] / size)

    def _radii_to_try(self, sizes: Sizes) -> list[float]:
        """The same series whatever the true radius, so that the greatest Kf in it cannot fall with that radius."""
        true = sizes["r"]
        top = _PEAK_WITHIN * (sizes["a"] if "a" in sizes else sizes.get("sqrt_a", 0) ** 2)
        if self.tabulated:
            return _falling_series(sizes["r_table"], true, _FIT_RATIO)
        radii = [radius for radius in _falling_series(top, true, _FIT_RATIO) if self._fitted(sizes, radius)]
        depth = (sizes["D"] - (sizes.get("d") or sizes["w"])) / 2
        if top / 2 > true:
            # In proportion to the depth, so that a section of another size can use the same meshes.
            meshed = _falling_series(depth * _MESH_RATIO ** floor(log(top / 2 / depth, _MESH_RATIO)), true, _MESH_RATIO)
            radii += self._until_past_peak(sizes, [radius for radius in meshed if not self._fitted(sizes, radius)])
        if self.fit and not self.prefers_mesh:
            blunt, *others = (depth / end for end in self.fit.ends)
            radii += [radius * (1 + 1e-9) for radius in others if true < radius < 3 * true]
            if self.meshed and true < blunt < 1.5 * true:
                radii.append(blunt * (1 + 1e-6))
        return radii


def worst_notch(part: Part, load: LoadKind) -> WorstNotch | None:
    """None where Kt does not follow the radius."""
    if part.notch in ("shoulder", "groove") and part.section.shape:
        load = part.kt_load(load)
        return WorstNotch(kt_fits.notch_fit(part, load), meshed_model(part, load), wants_mesh(part, load), None)
    tabulated = tabulated_kt(part, load)
    if tabulated and part.has("r_table"):
        return WorstNotch(None, None, False, tabulated)
    return None


def _sensitivity(sizes: Sizes, radius: float) -> float:
    if "a" in sizes:
        return 1 / (1 + sizes["a"] / radius)
    return 1 / (1 + sizes.get("sqrt_a", 0) / sqrt(radius))


def _peak(function: Callable[[float], float], low: float, high: float) -> float:
    """Where the function is greatest, by ternary search."""
    for _ in range(_REFINEMENTS):
        third = (high - low) / 3
        if function(low + third) < function(high - third):
            low += third
        else:
            high -= third
    return low


def _falling_series(top: float, bottom: float, ratio: float) -> list[float]:
    radii = []
    while top > bottom * (1 + 1e-9):
        radii.append(top)
        top /= ratio
    return radii
