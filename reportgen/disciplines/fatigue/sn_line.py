"""The S-N line, and the strength that it gives at the required life."""

from dataclasses import dataclass

from reportgen.calc.rules import Rule
from reportgen.calc.scope import Scope, otherwise, when
from reportgen.calc.step import FINITE, POSITIVE
from reportgen.calc.units import NUMBER, STRESS
from reportgen.case.model import Value
from reportgen.disciplines.fatigue.glossary import LEAST_LIFE, declare
from reportgen.disciplines.fatigue.maintenance import define_rate, turns_faster_than_duty
from reportgen.disciplines.fatigue.material import life_is_time
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.fatigue.single_load_lines import single_load_lines
from reportgen.messages import Message

declare("line", STRESS, {"S_1e3": "S|10³", "S_1e3_i": "S|10³", "S_1e6": "S|10⁶", "S_N_i": "S|N"}, bound=POSITIVE)
declare("line", STRESS, {"sn_a": "a", "sn_C": "C"}, bound=POSITIVE)
declare("line", STRESS, {"S_N": "S|N"}, bound=POSITIVE, trial_rank=3)
declare("line", STRESS, {"sn_D": "D′"}, bound=FINITE)
declare("line", NUMBER, {"k": "k", "N_required": "N|req", "k_i": "k|"}, bound=POSITIVE)
declare("line", NUMBER, {"sn_b": "b"}, bound=FINITE)


@dataclass(frozen=True)
class Knee:
    """Where the S-N line reaches the endurance, as terms for a formula."""

    stress: str
    cycles: str
    decades: str  # from 10³ cycles


def knee_of(part: Part) -> Knee:
    if part.has("endurance_cycles"):
        return Knee("Sse" if part.in_shear else "Se", "endurance_cycles", "(log10(endurance_cycles) - 3)")
    return Knee("S_1e6", "1e6", "3")


def define_required_life(part: Part) -> None:
    setup = part.setup
    scope = part.scope
    life = part.setup.model.requirement.life
    has_rate = define_rate(part)
    if not setup.requires_finite_life:
        return
    if not isinstance(life, Value):
        scope.formula("N_required", "endurance_cycles", note=Message("note.default_life"))
    else:
        if not life_is_time(setup):
            _define_required_cycles(part)
        elif not has_rate:
            scope.missing("N_required", "error.no_rate", life.place)
        elif setup.inputs.is_calendar(scope.id("life")):
            scope.formula("N_required", "cycles_per_year * life / year", note=Message("note.calendar_life"))
        else:
            scope.formula("N_required", "rate * life", note=Message("note.operating_life"))
        least = "N_required"
        if part.has("main_cycles"):  # the count with its noise is what the S-N line has to cover
            least = "N_required * cycles / main_cycles"
        scope.require(f"{least} >= {LEAST_LIFE}", "error.life_too_short", life.place)
    scope.show("N_required")
    part.short_life = not setup.has_limit or scope.holds(f"N_required < {knee_of(part).cycles}")


def _define_required_cycles(part: Part) -> None:
    """The case counts its life in the cycles of its duty, which may not be those that the section counts."""
    scope = part.scope
    if turns_faster_than_duty(part):
        warning = Message("warning.life_in_turns", section=part.name)
        scope.formula("N_required", "life * rate / duty.rate", warning=warning)
    elif part.has("main_cycles") and part.has("duration"):
        scope.formula("N_required", "life * cycles / main_cycles", note=Message("note.life_with_noise"))
    else:
        scope.formula("N_required", "life", hidden=True)


def define_line(part: Part) -> None:
    scope = part.judged()
    source = part.setup.method.source
    knee = knee_of(part)
    if knee.stress == "S_1e6":
        scope.formula("S_1e6", "Se", hidden=True)
    else:
        scope.formula("S_1e6", _between_ends(part, f"3 / {knee.decades}"), note=Message("note.line_to_endurance"))

    def falling(formula: str, note: str | None = None) -> Rule:
        scope.require("S_1e3 > S_1e6", "error.line_rises")
        return scope.rule(formula, source=source, note=Message(note) if note else None)

    if part.setup.options.sn == "log-log":
        scope.define("sn_b", lambda: falling("-log10(S_1e3 / S_1e6) / 3", "note.log_log"))
        scope.define("sn_a", lambda: falling("S_1e3^2 / S_1e6"))
        scope.show("sn_b", "sn_a")
    else:
        scope.define("sn_D", lambda: falling("(S_1e6 - S_1e3) / 3", "note.lin_log"))
        scope.formula("sn_C", "S_1e3 - 3 * sn_D", source=source)
        scope.show("sn_D", "sn_C")
    if part.short_life:
        _define_strength(part, scope, "N_required", stress_at_cycles(part, "N_required"))
    if part.is_spectrum or not part.setup.has_limit:
        ratios = [f"{line.start} / {line.limit}" for line in single_load_lines(part).values()]
        note = "note.steepest_line" if ratios else None
        if len(ratios) < len(part.alternating) or not ratios:
            ratios.insert(0, f"S_1e3 / {knee.stress}")
        steepest = ratios[0] if len(ratios) == 1 else f"max({', '.join(ratios)})"
        scope.define("k", lambda: falling(f"{knee.decades} / log10({steepest})", note))
    scope.show("S_1e3", "S_1e6", "Se")


def define_load_strength(part: Part, scope: Scope, cycles: str = "N_required") -> None:
    """One load's strength at a number of cycles, on that load's own line."""
    decades = knee_of(part).decades
    share = f"log10({cycles}) / 3 - 1" if decades == "3" else f"(log10({cycles}) - 3) / {decades}"
    _define_strength(part, scope, cycles, _between_ends(part, share))


def _between_ends(part: Part, share: str) -> str:
    if part.setup.options.sn == "log-log":
        return f"S_1e3 * (Se / S_1e3)^({share})"
    return f"S_1e3 + (Se - S_1e3) * ({share})"


def _define_strength(part: Part, scope: Scope, cycles: str, on_line: str) -> None:
    source = part.setup.method.source
    knee = knee_of(part)
    if part.setup.has_limit:
        scope.formula("S_N", on_line, source=source)
        return
    # Past the endurance every load's line goes on as the same power of the cycles. A lin-log one would reach zero.
    beyond = f"Se * ({knee.cycles} / {cycles})^(1 / k)"
    scope.cases("S_N", when(f"{cycles} <= {knee.cycles}", on_line), otherwise(beyond), source=source)


def decades_at_stress(part: Part, stress: str) -> str:
    return f"log10({stress} / sn_a) / sn_b" if part.setup.options.sn == "log-log" else f"({stress} - sn_C) / sn_D"


def stress_at_cycles(part: Part, cycles: str) -> str:
    return f"sn_a * {cycles}^sn_b" if part.setup.options.sn == "log-log" else f"sn_C + sn_D * log10({cycles})"


def cycles_at_stress(part: Part, stress: str) -> str:
    return f"({stress} / sn_a)^(1 / sn_b)" if part.setup.options.sn == "log-log" else f"10^(({stress} - sn_C) / sn_D)"
