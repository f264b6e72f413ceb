"""Kt: from an estimate, a curve fit or finite elements."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Unpack, cast

from reportgen import fem
from reportgen.calc.rules import Formula, Rule
from reportgen.calc.scope import otherwise, when
from reportgen.calc.step import Remarks
from reportgen.calc.units import NUMBER
from reportgen.disciplines.fatigue import kt_fits, sources
from reportgen.disciplines.fatigue.glossary import AT_LEAST_ONE, declare
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.fatigue.tested_notches import TESTED_NOTCHES, define_tested_factor, specimen_of
from reportgen.errors import Place, Refusal
from reportgen.fem.notch import Kind, Shape
from reportgen.messages import Message

SIZES = ("d", "di", "w", "D", "dh", "r")  # those that a mesh may need
_ESTIMATES: dict[str, dict[LoadKind, float]] = {
    "keyseat": {"bending": 2.14, "torsion": 3.0},
    "sled-keyseat": {"bending": 1.7},
    "ring-groove": {"bending": 5.0, "torsion": 3.0, "axial": 5.0},
}
# The table has no value for these. Each takes that of another notch or load, and the report says so.
_STAND_INS: dict[tuple[str, LoadKind], tuple[str, LoadKind]] = {
    ("keyseat", "axial"): ("keyseat", "bending"),
    ("sled-keyseat", "axial"): ("sled-keyseat", "bending"),
    ("sled-keyseat", "torsion"): ("keyseat", "torsion"),  # its straight run is that of an end-milled one
}
# Kt − 1 grows as this power of 1/r. It fits a keyseat in torsion from r/d = 0.02 to 0.005, solved by boundary elements.
KEYSEAT_EXPONENT = 0.44

declare("notch", NUMBER, {"Kt_i": "K|t"}, bound=AT_LEAST_ONE, usual=(1.0, 12.0), trial_rank=4)
declare("notch", NUMBER, {"Kt_mises_i": "K|t,VM", "Kt_fit_i": "K|t,{fit}", "fe_meshes_i": "n|{mesh}"})
declare("notch", NUMBER, {"fe_elements_i": "n|el"})
declare("notch", NUMBER, {"Kt_difference_i": "ΔK|t", "fe_change_i": "δ|"}, unit="%")


@dataclass(frozen=True)
class Meshed:
    """The finite-element problem behind a Kt."""

    shape: Shape
    kind: Kind
    load: LoadKind

    def notch(self, sizes: Mapping[str, float]) -> fem.NotchGeometry:
        """`sizes` holds the section's dimensions, by name."""
        size = sizes["d" if self.shape == "round" else "w"]
        if self.kind == "hole":
            net = size - sizes["dh"]
            return fem.NotchGeometry(self.shape, self.kind, self.load, size / net, sizes["dh"] / 2 / net)
        return fem.NotchGeometry(
            self.shape, self.kind, self.load, sizes["D"] / size, sizes["r"] / size, sizes.get("di", 0) / size
        )


def define_concentration(part: Part, load: LoadKind) -> None:
    scope = part.of(load)
    if part.notch is None:
        if part.has_given_notch:
            _without_geometry(part, load)
        else:
            scope.formula("Kt", 1, hidden=True)
    elif part.notch in TESTED_NOTCHES:
        factor = define_tested_factor(part, load, specimen_of(part, load))
        scope.formula("Kt", factor, source=sources.din_equation(2, "3"), note=Message("note.tested_as_kt"))
    elif part.notch in _ESTIMATES:
        _define_estimate(part, part.notch, load)
    elif load == "bending" and part.is_turning_rectangle:
        if "axial" not in part.loads:
            define_concentration(part, "axial")
        scope.formula("Kt", "Kt_axial", note=Message("note.turning_notch"))
    else:
        kt_fits.define_coefficients(part, load)
        meshed = meshed_model(part, load)
        scope.define("Kt", lambda: _from_geometry(part, load, meshed))
        if meshed:
            _define_mesh_results(part, meshed)


def _define_estimate(part: Part, notch: str, load: LoadKind) -> None:
    row, column = _STAND_INS.get((notch, load), (notch, load))
    estimate = _ESTIMATES[row][column]
    source = sources.SHIGLEY_ESTIMATES
    note = Message("note.estimate", notch=Message(f"term.{notch}"))
    sharper_note = Message("note.sharper_keyseat")
    if (notch, load) in _STAND_INS:
        source = sources.STAND_IN
        note = Message("note.stand_in", notch=Message(f"term.{row}"), load=Message(f"term.in_{column}"))
        sharper_note = Message("note.sharper_stand_in", stand_in=note)
    tabulated = otherwise(estimate, source=source, note=note)
    if not part.has("r_table"):
        part.of(load).cases("Kt", tabulated)
        return
    sharper = when(
        "r < r_table",
        f"1 + ({estimate} - 1) * (r_table / r)^{KEYSEAT_EXPONENT}",
        source=sources.KEYSEAT_RADIUS,
        note=sharper_note,
        warning=Message("warning.keyseat_radius", section=part.name),
    )
    part.of(load).cases("Kt", sharper, tabulated)


def tabulated_kt(part: Part, load: LoadKind) -> float | None:
    notch = part.notch or ""
    row, column = _STAND_INS.get((notch, load), (notch, load))
    return _ESTIMATES.get(row, {}).get(column)


def wants_mesh(part: Part, load: LoadKind) -> bool:
    return part.setup.options.kt == "fe" or (part.setup.avoids_low_fit and kt_fits.runs_low(part, load))


def _without_geometry(part: Part, load: LoadKind) -> None:
    """The case gives a notch factor but no notch, so the method cannot compute a value of its own."""
    scope = part.of(load)

    def recipe() -> Rule:
        if part.has_given_kt(load):
            raise Refusal("error.no_notch", part.place, step=f"Kt_{load}")
        warning = Message("warning.kt_taken_as_one", section=part.name, load=Message(f"term.in_{load}"))
        return scope.rule(1, note=Message("note.no_notch"), warning=warning)

    scope.define("Kt", recipe)


def meshed_model(part: Part, load: LoadKind) -> Meshed | None:
    shape: Shape = "round" if part.section.shape == "round" else "flat"
    if part.section.shape is None or (load == "bending" and part.section.bent == "flatwise"):
        return None
    return Meshed(shape, cast(Kind, part.notch), load) if fem.supports(shape, str(part.notch), load) else None


def _from_geometry(part: Part, load: LoadKind, meshed: Meshed | None) -> Rule:
    if part.section.shape is None:
        raise Refusal("error.no_shape_for_kt", part.place, step=f"Kt_{load}")
    scope = part.of(load)
    fit = kt_fits.fitted(part, load)
    words = Message(f"term.in_{load}")
    wanted = wants_mesh(part, load)
    if fit and not wanted:
        return fit
    if meshed is None:
        if fit is None:
            raise Refusal("error.no_kt", part.place, step=f"Kt_{load}", load=words)
        if isinstance(fit, Formula):
            fit.remarks["warning"] = Message("warning.fe_unavailable", section=part.name, load=words)
        return fit
    shown = ["Kt_mises", "fe_meshes", "fe_elements", "fe_change"]
    if fit:
        shown += ["Kt_fit", "Kt_difference"]
    return _solved(
        part,
        meshed,
        lambda found: max(found.kt, 1),  # a gentle groove in a tube can come out just under 1
        note=Message("note.fe"),
        warning=None if wanted else Message("warning.kt_out_of_range", section=part.name, load=words),
        also=tuple(scope.id(name) for name in shown),
        detail=meshed,
    )


def _define_mesh_results(part: Part, meshed: Meshed) -> None:
    scope = part.of(meshed.load)

    def fit() -> Rule:
        if rule := kt_fits.fitted(part, meshed.load):
            return rule
        raise Refusal("error.no_fit", part.place)

    scope.define("Kt_mises", lambda: _solved(part, meshed, lambda found: found.kt_mises))
    scope.define("fe_meshes", lambda: _solved(part, meshed, lambda found: len(found.meshes), hidden=True))
    scope.define("fe_elements", lambda: _solved(part, meshed, lambda found: found.meshes[-1].elements, hidden=True))
    scope.define("fe_change", lambda: _solved(part, meshed, lambda found: found.change))
    scope.define("Kt_fit", fit)
    scope.formula("Kt_difference", "(Kt_fit - Kt) / Kt")


def _solved(part: Part, meshed: Meshed, pick: Callable[[fem.Concentration], float], **remarks: Unpack[Remarks]) -> Rule:
    names = [name for name in SIZES if part.has(name)]

    def solve(*sizes: float) -> float:
        return float(pick(_concentration(meshed.notch(dict(zip(names, sizes, strict=True))), part.place)))

    return part.scope.computed(solve, names, **Remarks(source=sources.FINITE_ELEMENTS, is_noisy=True) | remarks)


def _concentration(notch: fem.NotchGeometry, place: Place) -> fem.Concentration:
    try:
        return fem.concentration(notch)
    except fem.Unsolvable as failure:
        ratios = f"D/d = {notch.outer:.5g}, r/d = {notch.radius:.3g}"
        if notch.bore:
            ratios += f", di/d = {notch.bore:.3g}"
        raise Refusal(f"error.fe_{failure.reason}", place, step=f"Kt_{notch.load}", ratios=ratios) from None
