"""The strengths of the part under each load: its fatigue limit and its yield strength."""

from __future__ import annotations

from functools import partial

from reportgen.calc.rules import Rule
from reportgen.calc.scope import otherwise, when
from reportgen.calc.step import NOT_NEGATIVE
from reportgen.calc.units import NUMBER, STRESS
from reportgen.disciplines.din743.glossary import declare
from reportgen.disciplines.din743.notches import KEYSEATS, has_form_factor, has_hard_layer, is_case_hardened_spline
from reportgen.disciplines.fatigue.geometry import is_hollow
from reportgen.disciplines.fatigue.glossary import LOADS
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.fatigue.sources import DIN_NOTCHES, DIN_STEELS, din_equation
from reportgen.errors import Refusal
from reportgen.messages import Message

FINISH_IN_NOTCH = (*KEYSEATS, "press-fit", "spline")
_TESTED_AT_RZ_20 = ("v-notch", "ring-groove")
_RUNS_ROUND = ("shoulder", "groove", "v-notch", "ring-groove")
_SHARE_OF_TENSILE = {"axial": 0.4, "bending": 0.5, "torsion": 0.3}
_SOLID_SUPPORT = {"axial": 1, "bending": 1.2, "torsion": 1.2}
_HOLLOW_SUPPORT = {"axial": 1, "bending": 1.1, "torsion": 1}
_YIELD_RISE = ((1.5, 1), (2, 1.05), (3, 1.1))  # up to each form factor
_GREATEST_YIELD_RISE = 1.15
IN_STANDARD_ORDER: tuple[LoadKind, ...] = ("axial", "bending", "torsion")
_PART_ONE = Message("source.din_part", part="1")

declare("limit", NUMBER, {"K2_i": "K|2,{i}", "KF_part": "K|F,Rz", "KF_specimen": "K|F,20", "KF_i": "K|F{s}"})
declare("limit", NUMBER, {"KV": "K|V"}, usual=(1.0, 2.5))
declare("limit", NUMBER, {"K_i": "K|{si}"}, trial_rank=1)
declare("limit", STRESS, {"sigma_W_i": "{s}|{i}W"})
declare("limit", STRESS, {"WK_i": "{s}|{i}WK"}, trial_rank=3)
declare("limit", NUMBER, {"mean_slope_i": "ψ|{is}K"}, bound=NOT_NEGATIVE)
declare("static", NUMBER, {"K2F_i": "K|2F,{i}", "gamma_F_i": "γ|F,{i}"})
declare("static", STRESS, {"FK_i": "{s}|{i}FK"})


def equation_for(load: LoadKind, first: int) -> Message:
    """Part 1 numbers its equations in threes: axial load, bending, torsion."""
    return din_equation(1, str(first + IN_STANDARD_ORDER.index(load)))


def define_strengths(part: Part) -> None:
    _define_roughness(part)
    part.scope.formula("KV", 1, note=Message("din.no_hardening"))
    for load in LOADS:
        _define_size_factor(part, load)
        _define_fatigue_limit(part, load)
        _define_yield_strength(part, load)


def _define_size_factor(part: Part, load: LoadKind) -> None:
    scope = part.of(load)
    if load == "axial":
        scope.formula("K2", 1, source=din_equation(2, "15"))
    elif not part.has("d"):
        scope.missing("K2", "error.din_no_size")
    else:
        between = otherwise("1 - 0.2 * log10(d / (7.5 mm)) / log10(20)")
        scope.cases("K2", when("d <= 7.5 mm", 1), when("d >= 150 mm", 0.8), between, source=din_equation(2, "16"))


def _define_roughness(part: Part) -> None:
    scope = part.scope
    axial = part.of("axial")
    bending = part.of("bending")
    torsion = part.of("torsion")
    if part.section.roughness:
        part.setup.inputs.enter(scope, "roughness", part.section.roughness)
    if part.notch in FINISH_IN_NOTCH:
        for each in (bending, torsion):
            each.formula("KF", 1, source=DIN_NOTCHES, note=Message("note.finish_in_notch"))
    elif part.notch in _TESTED_AT_RZ_20:
        scope.define("KF_part", partial(_roughness_factor, part))
        scope.formula("KF_specimen", _roughness_formula("20"), source=din_equation(2, "18"))
        bending.formula("KF", "KF_part / KF_specimen", source=din_equation(2, "20"))
        torsion.formula("KF", "(0.575 * KF_part + 0.425) / (0.575 * KF_specimen + 0.425)", source=din_equation(2, "21"))
    else:
        bending.define("KF", partial(_roughness_factor, part))
        torsion.formula("KF", "0.575 * KF_bending + 0.425", source=din_equation(2, "19"))
    axial.formula("KF", "KF_bending", hidden=True)


def _roughness_formula(micrometres: str) -> str:
    return f"1 - 0.22 * log10({micrometres}) * (log10(Sut / (20 MPa)) - 1)"


def roughness_name(part: Part) -> str | None:
    return next((name for name in ("roughness", "conditions.roughness") if part.has(name)), None)


def _roughness_factor(part: Part) -> Rule:
    name = roughness_name(part)
    if name is None:
        raise Refusal("error.din_no_roughness", part.setup.place_of(part.setup.model.conditions))
    polished = when(f"{name} <= 1 µm", 1, note=Message("din.polished"))
    return part.scope.choice(polished, otherwise(_roughness_formula(f"{name} / (1 µm)")), source=din_equation(2, "18"))


def _define_fatigue_limit(part: Part, load: LoadKind) -> None:
    scope = part.of(load)
    total = "beta / K2 + 1 / KF - 1"
    if not is_case_hardened_spline(part):
        total = f"({total}) / KV"
    scope.formula("K", total, source=din_equation(1, "9" if load == "torsion" else "8"))
    scope.formula("sigma_W", f"{_SHARE_OF_TENSILE[load]} * Sut", source=DIN_STEELS)
    scope.formula("WK", "sigma_W / K", source=equation_for(load, 5))
    scope.define("mean_slope", partial(_mean_stress_sensitivity, part, load))


def _mean_stress_sensitivity(part: Part, load: LoadKind) -> Rule:
    scope = part.of(load)
    scope.require("WK < 2 * Sut", "error.din_fatigue_limit")
    return scope.rule("WK / (2 * Sut - WK)", source=equation_for(load, 20))


def _define_yield_strength(part: Part, load: LoadKind) -> None:
    scope = part.of(load)
    if has_hard_layer(part):
        support = 1.0
        reason = "din.hard_layer"
    elif is_hollow(part):
        support = _HOLLOW_SUPPORT[load]
        reason = "din.hollow"
    else:
        support = _SOLID_SUPPORT[load]
        reason = "din.solid"
    scope.formula("K2F", support, source=_PART_ONE, note=Message(reason))
    scope.define("gamma_F", partial(_yield_rise, part, load))
    if load == "torsion":
        scope.formula("FK", "K2F * gamma_F * Sy / sqrt(3)", source=din_equation(1, "32"))
    else:
        scope.formula("FK", "K2F * gamma_F * Sy", source=din_equation(1, "31"))


def _yield_rise(part: Part, load: LoadKind) -> Rule:
    """A notch that runs round the shaft hinders yielding."""
    scope = part.of(load)
    if load == "torsion" or has_hard_layer(part) or part.notch not in _RUNS_ROUND:
        return scope.rule(1, source=_PART_ONE)
    if has_form_factor(part, load) or (part.notch in ("shoulder", "groove") and not scope.is_given("beta")):
        factor = "Kt"
    elif scope.is_given("beta") or not scope.find("beta_BK"):
        factor = "beta"
    else:
        factor = "beta_BK"
    note = Message("din.by_form_factor" if factor == "Kt" else "din.by_notch_factor")
    rows = [when(f"{factor} <= {limit}", rise, note=note) for limit, rise in _YIELD_RISE]
    return scope.choice(*rows, otherwise(_GREATEST_YIELD_RISE, note=note), source=_PART_ONE)
