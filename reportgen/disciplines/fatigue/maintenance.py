"""From a life in cycles to an interval between inspections."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf

from reportgen.calc.aggregates import gathered
from reportgen.calc.rules import Rule
from reportgen.calc.step import POSITIVE, Bound
from reportgen.calc.units import NUMBER, RATE, TIME
from reportgen.case.unit_readings import CALENDAR
from reportgen.disciplines.fatigue.glossary import AT_LEAST_ONE, declare
from reportgen.disciplines.fatigue.section_setup import FatigueSetup, Part
from reportgen.errors import Refusal
from reportgen.messages import Message

INTERVAL = "maintenance.interval"
UNFIT = "error.unfit"
_PER_YEAR = "rate * 60 min * hours_per_day * days_per_year"

_HOURS = Bound(lambda value: 0 < value <= 24, "error.hours")
_DAYS = Bound(lambda value: 0 < value <= 366, "error.days")
declare("duty", RATE, {"duty.rate": "f|c"}, bound=POSITIVE, usual=(1e-07, 5000.0), unit="cycles/min")
declare("duty", NUMBER, {"duty.hours_per_day": "h|d"}, bound=_HOURS)
declare("duty", NUMBER, {"duty.days_per_year": "d|{year}"}, bound=_DAYS)
declare("duty", NUMBER, {"duty.life_factor": "k|L"}, bound=AT_LEAST_ONE)
declare("duty", TIME, {"duty.max_interval": "t|{max}"}, bound=POSITIVE)
declare("duty", NUMBER, {"duty.cycles_per_year": "N|{year}"}, bound=POSITIVE)
declare("maintenance", TIME, {"interval": "t|L", "maintenance.cap": "t|lim"}, bound=POSITIVE, unit="year")
declare("maintenance", TIME, {"maintenance.interval": "t|insp"}, bound=POSITIVE, unit="year")
declare("maintenance", TIME, {"maintenance.hours": "t|op"}, unit="h")
declare("line", NUMBER, {"cycles_per_year": "N|{year}"}, bound=POSITIVE)
declare("line", RATE, {"rate": "f|c"}, bound=POSITIVE, unit="cycles/min")


def has_duty_rate(setup: FatigueSetup) -> bool:
    return bool(setup.model.duty.rate or (setup.model.shaft and setup.model.shaft.speed))


def define_duty(setup: FatigueSetup) -> None:
    duty = setup.model.duty
    inputs = setup.inputs
    scope = setup.scope.with_aliases(rate="/duty.rate", cycles_per_year="/duty.cycles_per_year", speed="/shaft.speed")
    if duty.rate:
        inputs.enter(scope, "rate", duty.rate)
    elif has_duty_rate(setup):
        scope.formula("rate", "speed", note=Message("note.one_cycle_a_turn"))
    inputs.enter_or(scope, "hours_per_day", duty.hours_per_day, "24", duty.place)
    inputs.enter_or(scope, "days_per_year", duty.days_per_year, "365", duty.place)
    inputs.enter_or(scope, "life_factor", duty.life_factor, "1", duty.place)
    if duty.max_interval:
        inputs.enter(scope, "max_interval", duty.max_interval)

    def cycles_per_year() -> Rule:
        """500 cycles a day at 8 hours a day may be 500 in each working day, or a third of that."""
        periods = {name for unit in inputs.units(scope.id("rate"), RATE) for name, _ in unit.atoms} & CALENDAR
        for key, stated, clash, whole in (
            ("hours_per_day", duty.hours_per_day, periods, 24),
            ("days_per_year", duty.days_per_year, periods - {"day"}, 365),
        ):
            if stated and clash and scope.holds(f"{key} < {whole}"):
                raise Refusal("error.calendar_rate", duty.rate.place if duty.rate else stated.place, key=key)
        return scope.rule(_PER_YEAR)

    if has_duty_rate(setup):
        scope.define("cycles_per_year", cycles_per_year)
        scope.show("cycles_per_year")


def turns_faster_than_duty(part: Part) -> bool:
    """Rotating bending makes a cycle at every turn, whatever else the duty's rate counts."""
    model = part.setup.model
    if not (model.duty.rate and model.shaft and model.shaft.speed and part.section.rotating):
        return False
    is_reversed = part.on_neutral_axis or "bending" in part.alternating
    return is_reversed and part.scope.holds("shaft.speed > duty.rate")


def define_rate(part: Part) -> bool:
    """A history with a duration sets its own rate. Returns whether the section has one at all."""
    scope = part.scope
    if part.has("duration") and scope.holds("cycles > 0"):
        scope.formula("rate", "cycles / duration")
        scope.formula("cycles_per_year", _PER_YEAR)
        if "duty.cycles_per_year" not in scope.graph.definitions:
            duty = scope.with_aliases(all="/duty.cycles_per_year")
            duty.formula("all", "cycles_per_year", hidden=True)
            duty.show("all")
    elif turns_faster_than_duty(part):
        scope.formula("rate", "shaft.speed", note=Message("note.rate_of_turning"))
        scope.formula("cycles_per_year", _PER_YEAR)
    elif has_duty_rate(part.setup):
        scope.formula("rate", "duty.rate", hidden=True)
        scope.formula("cycles_per_year", "duty.cycles_per_year", hidden=True)
    else:
        return False
    if part.setup.procedure is None and not part.setup.model.has_inspection:
        scope.formula("interval", "N_extended / (life_factor * cycles_per_year) * 1 year")
    return True


def orders_inspection(part: Part) -> bool:
    """Only `equivalent-stress` inspects a part of infinite life, by its convention of the extended line."""
    if not part.has("interval"):
        return False
    life = "N_extended" if part.setup.method.inspects_infinite_life else "N"
    return part.scope.quantity(life).value < inf


def define_maintenance(setup: FatigueSetup, checked: Callable[[], Sequence[Part]], unfit: Callable[[], bool]) -> None:
    scope = setup.scope.with_aliases(
        interval="/maintenance.interval", cap="/maintenance.cap", hours="/maintenance.hours"
    )

    def interval() -> Rule:
        if unfit():
            raise Refusal(UNFIT, setup.model.duty.place)
        parts = [part for part in checked() if part.loads]
        if not parts or not all(part.has("interval") for part in parts):
            raise Refusal("error.no_interval", setup.model.duty.place)
        ids = [part.scope.id("interval") for part in parts]
        if setup.model.duty.max_interval:
            ids.append(scope.id("cap"))
        return gathered(scope, "min", ids, also=(scope.id("hours"),))

    def cap() -> Rule:
        if setup.inputs.is_calendar(scope.id("max_interval")):
            return scope.rule("max_interval", hidden=True)
        formula = "max_interval / (1 h * hours_per_day * days_per_year) * 1 year"
        return scope.rule(formula, note=Message("note.operating_cap"))

    if setup.model.duty.max_interval:
        scope.define("cap", cap)
    scope.define("interval", interval)
    scope.formula("hours", "interval / year * days_per_year * hours_per_day * 1 h")
