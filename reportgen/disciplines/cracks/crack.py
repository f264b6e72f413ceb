"""The crack of one section: all its steps, under `<section>.crack.`, and what becomes of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from math import floor, inf
from typing import Literal

from reportgen.calc.aggregates import gathered
from reportgen.calc.rules import Recipe, Rule
from reportgen.calc.scope import Scope
from reportgen.calc.step import Step
from reportgen.calc.units import LENGTH, NUMBER, STRESS, TIME
from reportgen.disciplines.cracks import geometry, intensity, sources
from reportgen.disciplines.cracks.final_depth import ENDS, define_final_depth, final_scope
from reportgen.disciplines.cracks.glossary import declare, step_info
from reportgen.disciplines.cracks.growth import Growth, driving_stresses, stress_id
from reportgen.disciplines.cracks.material import SHARED
from reportgen.disciplines.cracks.model import InspectionTable
from reportgen.disciplines.fatigue.damage import duty_cycles
from reportgen.disciplines.fatigue.geometry import is_hollow
from reportgen.disciplines.fatigue.given import replacement
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Level, Part
from reportgen.errors import Place, Refusal
from reportgen.messages import Message

Fate = Literal["grows", "still", "undetectable"]
MAY_BE_GIVEN = ("crack.Y", "crack.a_final")
MANY_PASSES = 10  # with fewer, the order of the cycles in a pass matters
_IN_HOURS = "days_per_year * hours_per_day * 1 h"

declare(LENGTH, {"a": "a"})
declare(STRESS, {"amplitude_i": "{s}|a", "mean_i": "{s}|m"})
declare(NUMBER, {"n_th": "n|th", "pass_cycles": "n|c", "passes": "n|g"})
declare(NUMBER, {"N": "N|g", "N_worst": "N|g,{min}", "N_no_threshold": "N|g,0"})
declare(NUMBER, {"N_interval": "N|insp"}, safe_side="below")
declare(TIME, {"interval": "t|g"}, safe_side="below", unit="year")
declare(TIME, {"hours": "t|g,op", "hours_no_threshold": "t|g,0"}, safe_side="below", unit="h")


def check_givens(part: Part) -> None:
    """The integral runs the formulas at every depth, so any other given step would hold where it must not."""
    faults = []
    for key, given in part.section.given.items():
        if key in MAY_BE_GIVEN:
            part.given_ids.setdefault(key, [])
        elif key.startswith("crack."):
            faults.append(Refusal("crack.given_step", given.value.place, name=key))
    part.scope.graph.fail(faults)


class Crack:
    def __init__(self, part: Part, table: InspectionTable) -> None:
        self.part = part
        self.table = table
        self.form = geometry.form_of(part, table)
        self.scope = replace(part.scope.under("crack").with_aliases(**SHARED), info=step_info, given=self._given)
        self.growth = Growth(part, self.scope)

    def _given(self, scope: Scope, name: str) -> tuple[Recipe, Place] | None:
        """A bare `N` or `interval` in `given` is the section's own, never the crack's."""
        return replacement(self.part, scope, name) if f"crack.{name}" in self.part.section.given else None

    def define(self) -> None:
        part = self.part
        scope = self.scope
        scope.formula("a", "a0", hidden=True)
        for name, (load, component) in driving_stresses(part).items():
            scope.define(name, partial(self._stress, load, component))
        geometry.define_sizes(part, scope, self.form)
        geometry.define_factors(part, scope, self.form)
        intensity.define_range(part, scope, self.form)
        intensity.define_growth_rate(part, scope, self.table)
        scope.define("n_th", self._threshold_margin)
        define_final_depth(part, scope, self.form, self.table)
        self._define_life()
        self._define_interval()
        if scope.is_given("a_final") and self.form != "unknown":
            self._require_room()

    def _require_room(self) -> None:
        """With a given Y the formulas have no end, but the section has."""
        place = self.part.section.given["crack.a_final"].value.place
        if not self.scope.is_given("Y"):
            self.scope.require("a_final <= a_limit", "crack.given_past_formulas", place)
        else:
            size = "wall" if is_hollow(self.part) else geometry.crossed_size(self.part)
            self.scope.require(f"a_final <= {size}", "crack.given_past_section", place)

    @cached_property
    def level(self) -> Level:
        """The cycle that the report derives: the one with the greatest ΔK at the first depth."""
        levels = self.part.levels
        if len(levels) == 1:
            return levels[0]
        ids = [self.scope.resolve("a0"), *self.growth.needs("dK")]

        def greatest(values: Sequence[float]) -> int:
            return int(self.growth.table("dK", dict(zip(ids, values, strict=True)), values[:1]).argmax())

        return levels[self.scope.graph.decide(greatest, ids)]

    def _stress(self, load: LoadKind, component: str) -> Rule:
        if step_id := stress_id(self.level, load, component):
            return self.scope.with_aliases(stress=f"/{step_id}").rule("stress", hidden=True)
        return self.scope.rule(0)

    def _threshold_margin(self) -> Rule:
        scope = self.scope
        growth = self.growth
        if not scope.holds("a_final > a0"):
            return scope.rule(0, note=Message("crack.no_life"))
        rule = growth.over_life(growth.threshold_margin, "margin", {"note": Message("crack.margin_over_life")})
        if self.part.is_spectrum or scope.holds("dK == 0"):
            return rule
        ids = [scope.id("margin"), *rule.inputs]
        is_at_first_depth = scope.graph.decide(lambda values: rule.function(values[1:]) <= values[0] * (1 + 1e-9), ids)
        return scope.rule("dK_th / dK") if is_at_first_depth else rule

    def _define_life(self) -> None:
        part = self.part
        scope = self.scope
        growth = self.growth

        def integral(note: str, *, threshold: bool = True) -> Rule:
            if not scope.holds("a_final > a0"):
                return scope.rule(0, note=Message("crack.no_life"))
            return growth.over_life(partial(growth.passes, threshold=threshold), "dadN", {"note": Message(note)})

        if not part.is_spectrum:
            scope.define("N", partial(integral, "crack.integral"))
            scope.define("N_no_threshold", partial(integral, "crack.integral_no_threshold", threshold=False))
            return

        def without_threshold() -> Rule:
            passes = integral("crack.integral_no_threshold", threshold=False)
            scope.define("~passes", passes, step_info("passes"))
            note = Message("crack.integral_no_threshold")
            return scope.computed(lambda passes, cycles: passes * cycles, ["~passes", "pass_cycles"], note=note)

        scope.define("pass_cycles", self._pass_cycles)
        scope.define("passes", partial(integral, "crack.integral_of_passes"))
        scope.define("N_worst", lambda: growth.over_life(growth.worst_cycles, "dadN", {}))
        scope.define("N", self._life_of_spectrum)
        scope.define("N_no_threshold", without_threshold)

    def _pass_cycles(self) -> Rule:
        """The cycles that the duty's rate counts: without the swings between blocks, and without a record's noise."""
        part = self.part
        if part.record:
            return self.scope.rule(duty_cycles(part), hidden=True)
        if part.has("cycles"):
            return self.scope.rule("cycles", hidden=True)
        return gathered(self.scope, "sum", [level.scope.id("cycles") for level in part.written_levels])

    def _life_of_spectrum(self) -> Rule:
        scope = self.scope
        if not self.has_few_passes:
            return scope.rule("passes * pass_cycles")
        return scope.computed(
            lambda passes, cycles, worst: max(floor(passes) * cycles, min(worst, passes * cycles)),
            ["passes", "pass_cycles", "N_worst"],
            source=sources.OWN_RULE,
            note=Message("crack.few_passes"),
        )

    @property
    def has_few_passes(self) -> bool:
        scope = self.scope
        return self.part.is_spectrum and scope.holds("passes > 0") and scope.holds(f"passes < {MANY_PASSES}")

    def _define_interval(self) -> None:
        scope = self.scope
        scope.formula("N_interval", "N / factor")
        if self.has_rate:
            scope.formula("interval", "N / (factor * cycles_per_year) * 1 year")
            scope.formula("hours", f"interval / year * {_IN_HOURS}")
            scope.formula("hours_no_threshold", f"N_no_threshold / cycles_per_year * {_IN_HOURS}")
        else:
            for name in ("interval", "hours"):
                scope.missing(name, "error.no_interval", self.part.setup.place_of(self.part.setup.model.duty))

    @property
    def has_rate(self) -> bool:
        return self.part.has("cycles_per_year")

    @property
    def fate(self) -> Fate:
        if not self.scope.holds("a_final > a0"):
            return "undetectable"
        return "still" if self.scope.value("N") == inf else "grows"

    @property
    def stops_later(self) -> bool:
        """It grows at first, until the notch's effect fades or the higher threshold of a long crack applies."""
        if self.fate != "still":
            return False
        return bool(self.growth.per_pass(self.growth.known("dadN"), [self.value("a0")])[0] > 0)

    def why_still(self) -> Message:
        """Why the crack does not grow, in a few words, for a table."""
        if self.value("n_th") == inf:
            return Message("crack.brief_closed")
        key = "crack.brief_stops" if self.stops_later else "crack.brief_still"
        return Message(key, margin=self.step("n_th").quantity)

    @property
    def end(self) -> str:
        """The name of the depth that ends the life."""
        if self.scope.is_given("a_final"):
            return "a_final"
        return min(ENDS, key=self.value)

    def ending(self) -> Message:
        """What happens at the final depth."""
        is_through_wall = self.end == "a_limit" and is_hollow(self.part)
        return Message("crack.end_wall" if is_through_wall else f"crack.end_{self.end}")

    def results(self) -> list[str]:
        """The ids of the steps that are wanted whatever the case requires."""
        names = ["a_final", "N"]
        if self.fate != "undetectable":
            names += ["Y", "dK", "dadN"]
            if self.table.has_threshold:
                names += ["dK_th", "n_th"]
            if self.scope.holds("dK < dK_th"):
                names.append("dadN_no_threshold")  # so that the law is printed
        if self.fate == "grows":
            names += ["interval", "hours"] if self.has_rate else ["N_interval"]
        elif self.fate == "still":
            names += ["N_no_threshold", "hours_no_threshold"] if self.has_rate else ["N_no_threshold"]
        return [self.scope.id(name) for name in names] + list(self.proofs().values())

    def proofs(self) -> dict[str, str]:
        """By the depth that each proves, the ids of K and of the ligament's stress at the final depth."""
        if self.scope.is_given("a_final") or self.value("a_final") <= 0:
            return {}
        final = final_scope(self.scope)
        return {"a_fracture": final.id("K_end"), "a_yield": final.id("sigma_net")}

    def step(self, name: str) -> Step:
        return self.scope.graph.step(self.scope.resolve(name))

    def value(self, name: str) -> float:
        return self.step(name).value
