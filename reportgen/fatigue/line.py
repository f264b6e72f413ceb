"""The S-N line, and the strength that it gives at the required life."""

from reportgen.calc.rules import Rule
from reportgen.calc.scope import Scope
from reportgen.case.model import Value
from reportgen.fatigue.basis import Part
from reportgen.fatigue.maintenance import define_rate
from reportgen.fatigue.material import life_is_time
from reportgen.messages import Message

LEAST_LIFE = 1000


def define_required_life(part: Part) -> None:
    basis, scope, life = part.basis, part.scope, part.basis.model.requirement.life
    has_rate = define_rate(part)
    if not isinstance(life, Value):
        return
    if not life_is_time(basis):
        scope.formula("N_required", "life", hidden=True)
    elif not has_rate:
        scope.missing("N_required", "error.no_rate", life.place)
    elif basis.inputs.is_calendar(scope.id("life")):
        scope.formula("N_required", "cycles_per_year * life / year", note=Message("note.calendar_life"))
    else:
        scope.formula("N_required", "rate * life", note=Message("note.operating_life"))
    scope.require(f"N_required >= {LEAST_LIFE}", "error.life_too_short", life.place)
    scope.show("N_required")
    part.short_life = scope.holds("N_required < 1e6")


def define_line(part: Part) -> None:
    scope, source = part.judged(), part.basis.method.source
    scope.formula("S_1e6", "Se", hidden=True)

    def falling(formula: str, note: str | None = None) -> Rule:
        scope.require("S_1e3 > S_1e6", "error.line_rises")
        return scope.rule(formula, source=source, note=Message(note) if note else None)

    if part.basis.options.sn == "log-log":
        scope.define("sn_b", lambda: falling("-log10(S_1e3 / S_1e6) / 3", "note.log_log"))
        scope.define("sn_a", lambda: falling("S_1e3^2 / S_1e6"))
        scope.show("sn_b", "sn_a")
        if part.short_life:
            scope.formula("S_N", stress_at_cycles(part, "N_required"), source=source)
    else:
        scope.define("sn_D", lambda: falling("(S_1e6 - S_1e3) / 3", "note.lin_log"))
        scope.formula("sn_C", "S_1e3 - 3 * sn_D", source=source)
        scope.show("sn_D", "sn_C")
        if part.short_life:
            scope.formula("S_N", stress_at_cycles(part, "N_required"), source=source)
    if part.is_spectrum:
        scope.define("k", lambda: falling("3 / log10(S_1e3 / S_1e6)"))
    scope.show("S_1e3", "S_1e6", "Se")


def define_load_strength(part: Part, scope: Scope) -> None:
    """One load's strength at the required life, on that load's own line."""
    if part.basis.options.sn == "log-log":
        formula = "S_1e3 * (Se / S_1e3)^(log10(N_required) / 3 - 1)"
    else:
        formula = "S_1e3 + (Se - S_1e3) * (log10(N_required) / 3 - 1)"
    scope.formula("S_N", formula, source=part.basis.method.source)


def decades_at_stress(part: Part) -> str:
    return "log10(sigma_rev / sn_a) / sn_b" if part.basis.options.sn == "log-log" else "(sigma_rev - sn_C) / sn_D"


def stress_at_cycles(part: Part, cycles: str) -> str:
    return f"sn_a * {cycles}^sn_b" if part.basis.options.sn == "log-log" else f"sn_C + sn_D * log10({cycles})"


def cycles_at_stress(part: Part) -> str:
    return "(sigma_rev / sn_a)^(1 / sn_b)" if part.basis.options.sn == "log-log" else "10^((sigma_rev - sn_C) / sn_D)"
