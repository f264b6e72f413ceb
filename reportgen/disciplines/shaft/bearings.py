"""A shaft's rolling bearings, each as a use of the sheet `rolling-bearing`."""

from __future__ import annotations

from collections.abc import Iterator

from reportgen.calc.step import POSITIVE, Bound, CaseWarning, StepInfo
from reportgen.calc.units import NUMBER, TIME
from reportgen.case.model import Value
from reportgen.disciplines.authoring.uses import SheetInputs, SheetUse
from reportgen.disciplines.shaft.bearing_thrust import axial_loads, inducing, outside_thrust, thrust_reverses
from reportgen.disciplines.shaft.model import Support
from reportgen.disciplines.shaft.requirements import numbered_title
from reportgen.disciplines.shaft.shaft_sheets import ShaftSheets
from reportgen.disciplines.shaft.step_infos import PER_CENT
from reportgen.errors import Refusal
from reportgen.messages import Message

_ROLLERS = ("cylindrical", "tapered", "spherical")
_LIFE = StepInfo(
    Message("bearing.required_life"), "L|B,req", TIME, "requirement", bound=POSITIVE, role="service", in_symbols="never"
)
_RELIABILITY = StepInfo(
    Message("bearing.reliability"),
    "R|B",
    NUMBER,
    "requirement",
    PER_CENT,
    bound=Bound(lambda share: 0.9 <= round(share, 9) <= 0.9995, "bearing.reliability_range"),
    role="service",
    in_symbols="never",
)
_RUNNING_SHARE = "(duty.hours_per_day / 24) * (duty.days_per_year / 365)"
_RADIAL_ONLY = {"e": 0.0, "X": 1.0, "Y": 0.0, "X_0": 1.0, "Y_0": 0.0}
_LEAST_X = {"deep-groove": 0.44, "angular-contact": 0.33}  # with C4 clearance; at 45°
_FIRST_COLUMN = {"e": 0.19, "Y": 2.3}  # of the deep-groove table: no thrust has worse factors


class Bearings:
    def __init__(self, sheets: ShaftSheets) -> None:
        self._sheets = sheets
        self._layout = sheets.layout
        self._life = sheets.stated("bearing_life")
        self._reliability = sheets.stated("bearing_reliability")
        self._thrusts: dict[int, str] = {}
        self.uses: dict[int, SheetUse] = {}  # by the number of the support

    def define(self) -> None:
        supports = dict(enumerate(self._layout.shaft.supports, 1))
        rated = [k for k, support in supports.items() if support.bearing and (self._life or support.C or support.C0)]
        life = self._required_life(self._life, has_bearings=bool(rated)) if self._life else None
        if self._reliability:
            scope = self._layout.scope.with_aliases(share="/requirement.bearing_reliability")
            self._sheets.calculation.inputs.enter(scope, "share", self._reliability, _RELIABILITY)
        if not any(support.bearing for support in supports.values()):
            return
        self._thrusts = axial_loads(self._layout, with_induced=bool(rated))
        if not rated:
            return
        for k in sorted({*rated, *inducing(self._layout)}):
            self.uses[k] = self._use(k, supports[k], life)
        is_still = self._layout.rotating is False
        has_static_checks = all(support.C0 for support in supports.values())
        has_life_checks = life and all(support.C for support in supports.values())
        if has_static_checks and (is_still or has_life_checks):
            self._layout.checked.add("bearings")

    def _required_life(self, life: Value, *, has_bearings: bool) -> str:
        """The formula for it in running time."""
        if not has_bearings:
            raise Refusal("bearing.life_without_bearings", life.place)
        if not self._layout.shaft.speed:
            raise Refusal("bearing.life_without_speed", life.place)
        inputs = self._sheets.calculation.inputs
        step_id = "requirement.bearing_life"
        inputs.enter(self._layout.scope.with_aliases(life=f"/{step_id}"), "life", life, _LIFE)
        duty = self._sheets.setup.model.duty
        if inputs.is_calendar(step_id) and (duty.hours_per_day or duty.days_per_year):
            return f"{step_id} * {_RUNNING_SHARE}"
        return step_id

    def _use(self, k: int, support: Support, life: str | None) -> SheetUse:
        inputs: SheetInputs = {
            "F_r": f"shaft.R{k}",
            "F_a": self._thrusts.get(k),
            "n": "shaft.speed",
            "C": support.C,
            "C_0": support.C0,
            "L_req": life,
            "R": "requirement.bearing_reliability" if self._reliability else None,
            "p": "10 / 3" if support.bearing in _ROLLERS else None,
            "K_peak": self._sheets.peak,
            **self._factors(k, support),
        }
        wanted = ["P"]
        if support.C:
            wanted.append("life" if self._layout.shaft.speed else "L10")
        if life:
            wanted.append("C_required")
        if life and support.C:
            wanted += ["check.life", "check.load_range"]
        if support.C0:
            wanted.append("check.static")
        if support.C0 and support.bearing == "deep-groove" and k in self._thrusts:
            wanted.append("check.thrust")
        title = numbered_title("bearing.numbered", k, support.title)
        return self._sheets.use(f"bearing{k}", "rolling-bearing", inputs, wanted, title, support.place, f"R{k}")

    def _factors(self, k: int, support: Support) -> SheetInputs:
        def need(*keys: str) -> None:
            if missing := [key for key in keys if getattr(support, key) is None]:
                raise Refusal("bearing.factors", support.place, bearing=support.bearing, keys=missing)

        static = ("Y0",) if support.C0 else ()
        if support.bearing == "tapered":
            need("e", "Y", *static)
            return {"e": support.e, "X": 0.4, "Y": support.Y, "X_0": 0.5, "Y_0": support.Y0}
        if support.bearing in ("deep-groove", "angular-contact") and (support.e or support.Y):
            is_angular = support.bearing == "angular-contact"
            need("e", "Y", *(static if is_angular else ()))
            # The two formulas for the equivalent load meet at e, which gives X for any contact angle or clearance.
            # No catalogue's X is less than the floor, which guards against an e and a Y from different rows.
            floor = _LEAST_X[support.bearing]
            radial = f"max({floor}, 1 - shaft.bearing{k}.e * shaft.bearing{k}.Y)"
            return {"e": support.e, "X": radial, "Y": support.Y, "X_0": 0.5 if is_angular else None, "Y_0": support.Y0}
        if support.bearing == "angular-contact":
            return {"e": 1.14, "X": 0.35, "Y": 0.57, "X_0": 0.5, "Y_0": support.Y0 or 0.26}
        if support.bearing == "deep-groove":
            return {"f_0": support.f0, "Y_0": support.Y0} if support.C0 else _FIRST_COLUMN
        if k not in self._thrusts:
            return _RADIAL_ONLY
        need("e", "Y1", "Y2", *static)
        radial_factor = 0.67 if support.bearing == "spherical" else 0.65
        return {"e": support.e, "X": radial_factor, "Y": support.Y2, "Y_1": support.Y1, "X_0": 1.0, "Y_0": support.Y0}

    def warnings(self) -> Iterator[CaseWarning]:
        if self._life:
            for k, support in enumerate(self._layout.shaft.supports, 1):
                if k not in self.uses:
                    yield CaseWarning(f"shaft.R{k}", Message("bearing.bearing_not_stated", number=str(k)))
                elif not support.C:
                    rating = self.uses[k].step("C_required")
                    yield CaseWarning(rating.id, Message("bearing.bearing_not_rated", number=str(k), C=rating.quantity))
        else:
            yield from self._overloaded()
        numbers = inducing(self._layout)
        if self.uses and len(numbers) not in (0, 2):
            message = Message("bearing.bearing_not_opposed", numbers=[str(k) for k in numbers])
            yield CaseWarning(f"shaft.induced{numbers[0]}", message)

    def _overloaded(self) -> Iterator[CaseWarning]:
        """A load over half the rating. Where a life is required, the sheet checks this instead."""
        for k, use in self.uses.items():
            if self._layout.shaft.supports[k - 1].C and self._layout.rotating is not False:
                load, rating = use.step("P"), use.step("C")
                if load.value > 0.5 * rating.value:
                    message = Message("bearing.bearing_overloaded", number=str(k), P=load.quantity, C=rating.quantity)
                    yield CaseWarning(load.id, message)

    def reservations(self) -> Iterator[Message]:
        """The chapter repeats them, since a design that fails lists no reservations."""
        numbers = inducing(self._layout) if self.uses else []
        if (
            self._layout.shaft.locating in numbers
            and outside_thrust(self._layout)
            and not thrust_reverses(self._layout)
        ):
            yield Message("bearing.resisted_by", number=str(self._layout.shaft.locating))

    def assumptions(self) -> Iterator[Message]:
        yield Message("bearing.lead")
        if inducing(self._layout):
            yield Message("bearing.pair")
        for k in self.uses:
            support = self._layout.shaft.supports[k - 1]
            if k in self._thrusts and support.bearing == "deep-groove" and not (support.C0 or support.e):
                yield Message("bearing.first_column", number=str(k))
            elif support.bearing == "angular-contact" and not support.e:
                yield Message("bearing.forty_degrees", number=str(k))
        yield from self.reservations()
