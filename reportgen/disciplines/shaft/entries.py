"""Enters a shaft's segments, supports and loads as steps, and checks that they make a shaft."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from reportgen.calc.rules import Numeric
from reportgen.calc.scope import Scope
from reportgen.calc.step import NOT_NEGATIVE, POSITIVE, StepInfo
from reportgen.calc.units import FORCE, LENGTH, MASS, MOMENT, NUMBER, RATE, RPM, unit_of
from reportgen.case.inputs import Inputs
from reportgen.case.model import Cycle, Value
from reportgen.disciplines.fatigue.glossary import step_info
from reportgen.disciplines.fatigue.sources import STATICS
from reportgen.disciplines.shaft.drives import define_drive, enter_element
from reportgen.disciplines.shaft.elastic import ElasticLayout
from reportgen.disciplines.shaft.layout import (
    COMPONENTS,
    MAX,
    MIN,
    Action,
    Components,
    Extent,
    ShaftLayout,
    StateIds,
    state_ids,
    state_names,
)
from reportgen.disciplines.shaft.model import Segment, Shaft, ShaftLoad
from reportgen.disciplines.shaft.step_infos import row_info
from reportgen.disciplines.shaft.weights import define_weights
from reportgen.errors import Refusal
from reportgen.messages import Message

_SPREAD = {"y": ("qy", "q|y", FORCE / LENGTH), "z": ("qz", "q|z", FORCE / LENGTH)}
_SPEED = StepInfo(Message("step.shaft_speed"), "n|r", RATE, "duty", unit_of(RPM), bound=POSITIVE, role="service")


class LayoutReader:
    def __init__(self, inputs: Inputs, shaft: Shaft) -> None:
        self._inputs = inputs
        self._scope = Scope(inputs.graph, shaft.place, step_info, ("shaft.",))
        self._layout = ElasticLayout(shaft, self._scope)
        self._required: list[str] = []  # the steps to evaluate before anything is placed
        self._faults: list[Refusal] = []

    def read(self) -> ElasticLayout:
        layout = self._layout
        shaft = layout.shaft
        scope = self._scope
        if shaft.speed:
            self._enter("speed", shaft.speed, _SPEED)
        for k, segment in enumerate(shaft.segments, 1):
            self._enter_segment(k, segment)
        supports = [shaft.clamp] if shaft.clamp else [support.at for support in shaft.supports]
        for k, at in enumerate(supports, 1):
            self._enter(f"xR{k}", at, row_info("clamp" if shaft.clamp else "support", k, f"x|R{k}", LENGTH, "support"))
        entered = [self._enter_load(k, load) for k, load in enumerate(shaft.loads, 1)]
        scope.graph.settle(self._required)
        # The conditions among them have no title.
        scope.show(*(step_id for step_id in self._required if scope.graph.steps[step_id].info.title))

        layout.ends = [scope.value(f"end{k}") for k in range(1, len(shaft.segments) + 1)]
        layout.supports = [self._placed(f"xR{k}", at, {}) for k, at in enumerate(supports, 1)]
        if not self._faults:
            pairs = combinations(layout.supports, 2)
            shared = [second for first, second in pairs if layout.coincide(first.x, second.x)]
            key = "error.coincident_supports" if len(supports) == 2 else "error.repeated_support"
            self._faults += [Refusal(key, support.place) for support in shared[:1]]
        for k, (load, components) in enumerate(zip(shaft.loads, entered, strict=True), 1):
            if load.at:
                layout.loads.append(self._placed(f"x{k}", load.at, components))
            elif load.start and load.end:
                layout.loads.append(self._spread(k, load.start, load.end, components))
        scope.graph.fail([*self._faults, *_fillet_faults(layout), *_torque_faults(layout)])
        define_weights(layout)
        return layout

    def _enter(self, name: str, value: Value, info: StepInfo) -> None:
        self._inputs.enter(self._scope, name, value, info)
        self._required.append(self._scope.id(name))

    def _enter_segment(self, k: int, segment: Segment) -> None:
        scope = self._scope
        self._enter(f"L{k}", segment.length, row_info("segment_length", k, f"L|{k}", LENGTH, "segment", POSITIVE))
        self._enter(f"d{k}", segment.diameter, row_info("segment_diameter", k, f"d|{k}", LENGTH, "segment", POSITIVE))
        if segment.bore:
            self._enter(f"di{k}", segment.bore, row_info("segment_bore", k, f"d|i{k}", LENGTH, "segment", NOT_NEGATIVE))
            named = scope.with_aliases(d=f"d{k}", di=f"di{k}")
            self._required.append(named.precondition("di < d", "error.di_d", segment.bore.place))
        if segment.fillet:
            self._enter(f"r{k}", segment.fillet, row_info("segment_fillet", k, f"r|{k}", LENGTH, "segment", POSITIVE))
        end = scope.rule(f"end{k - 1} + L{k}" if k > 1 else "L1", hidden=k == 1)
        scope.define(f"end{k}", end, row_info("segment_end", k, f"s|{k}", LENGTH, "segment"))

    def _enter_load(self, k: int, load: ShaftLoad) -> Components:
        """Returns its components. Those of a spread load are forces over length."""
        for name, title, symbol, value in (
            (f"x{k}", "position", f"x|{k}", load.at),
            (f"from{k}", "from", f"a|{k}", load.start),
            (f"to{k}", "to", f"b|{k}", load.end),
        ):
            if value:
                self._enter(name, value, row_info(title, k, symbol, LENGTH, "applied"))
        if load.mass:
            self._enter(f"mass{k}", load.mass, row_info("mass", k, f"m|{k}", MASS, "applied", NOT_NEGATIVE))
        if load.key:
            info = row_info("key_length", k, f"l|{k}", LENGTH, "applied", POSITIVE)
            self._enter(f"key_length{k}", load.key.length, info)
        components = {
            component: self._enter_component(component, k, cycle, load.at is None)
            for component, cycle in load.components.items()
        }
        self._required += [step_id for ids in components.values() for step_id in ids]
        if "power" in components:
            components["torque"] = self._torque_from_power(k, components.pop("power"))
        if load.element:
            self._required += enter_element(self._inputs, self._scope, k, load)
            components |= define_drive(self._scope, k, load, components["torque"])
        return components

    def _enter_component(self, component: str, k: int, cycle: Cycle, is_spread: bool) -> StateIds:
        scope = self._scope
        stem, symbol, dimension = _SPREAD[component] if is_spread else COMPONENTS[component]
        title = f"spread_{component}" if is_spread else component
        high, low = f"{stem}{k}", f"{stem}{k}_min"

        def info(subscript: str = "", state: str = "") -> StepInfo:
            return row_info(title, k, f"{symbol}{k}{subscript}", dimension, "applied", state=state)

        steady = cycle.steady or cycle.mean
        if steady and not cycle.amplitude:
            self._inputs.enter(scope, high, steady, info())
            return scope.id(high), scope.id(high)
        at_max, at_min = info(state="max"), info(state="min")
        for name, value, own_info in (
            (high, cycle.max, at_max),
            (low, cycle.min, at_min),
            (f"{high}_m", cycle.mean, info(",m")),
            (f"{high}_a", cycle.amplitude, info(",a")),
            (f"{high}_ratio", cycle.ratio, row_info("ratio", k, f"R|{stem}{k}", NUMBER, "applied")),
        ):
            if value:
                self._inputs.enter(scope, name, value, own_info)
        if cycle.ratio:
            scope.define(low, scope.rule(f"{high}_ratio * {high}"), at_min)
        elif cycle.amplitude:
            scope.define(high, scope.rule(f"{high}_m + {high}_a" if cycle.mean else f"{high}_a"), at_max)
            scope.define(low, scope.rule(f"{high}_m - {high}_a" if cycle.mean else f"-{high}_a"), at_min)
        return scope.id(high), scope.id(low)

    def _torque_from_power(self, k: int, power: StateIds) -> StateIds:
        scope = self._scope
        is_cyclic = power[MAX] != power[MIN]
        sign = "-" if self._layout.shaft.sense == "-x" else ""
        for _, suffix, label in state_names(is_cyclic):
            rule = scope.rule(f"{sign}P{k}{suffix} / (2 * pi * speed)", source=STATICS)
            scope.define(f"T{k}{suffix}", rule, row_info("torque", k, f"T|{k}", MOMENT, "applied", state=label))
            scope.show(f"T{k}{suffix}")
        return state_ids(scope, f"T{k}", is_cyclic)

    def _placed(self, name: str, value: Value, components: Components) -> Action:
        step_id = self._scope.id(name)
        try:
            return Action(step_id, self._layout.position(step_id, value.place), value.place, components)
        except Refusal as refusal:
            self._faults.append(refusal)
            return Action(step_id, 0, value.place, components)

    def _spread(self, k: int, from_: Value, to: Value, components: Components) -> Action:
        scope = self._scope
        known_faults = len(self._faults)
        start, end = self._placed(f"from{k}", from_, {}), self._placed(f"to{k}", to, {})
        if len(self._faults) == known_faults and (end.x < start.x or self._layout.coincide(start.x, end.x)):
            ends = {"start": scope.quantity(f"from{k}"), "end": scope.quantity(f"to{k}")}
            self._faults.append(Refusal("error.empty_stretch", to.place, **ends))
        scope.define(f"x{k}", scope.rule(f"(from{k} + to{k}) / 2"), row_info("middle", k, f"x|{k}", LENGTH, "applied"))
        resultants = {}
        for component, ids in components.items():
            stem, symbol, _ = COMPONENTS[component]
            for _, suffix, label in state_names(ids[MAX] != ids[MIN]):
                rule = scope.rule(f"{_SPREAD[component][0]}{k}{suffix} * (to{k} - from{k})")
                scope.define(
                    f"{stem}{k}{suffix}",
                    rule,
                    row_info(component, k, f"{symbol}{k}", FORCE, "applied", state=label),
                )
            resultants[component] = state_ids(scope, f"{stem}{k}", ids[MAX] != ids[MIN])
        extent = Extent(start.position, end.position, start.x, end.x, components)
        return Action(scope.id(f"x{k}"), (start.x + end.x) / 2, from_.place, resultants, extent)


def _fillet_faults(layout: ShaftLayout) -> Iterator[Refusal]:
    first, *others = layout.shaft.segments
    if first.fillet:
        yield Refusal("error.first_fillet", first.fillet.place)
    for k, segment in enumerate(others, 2):
        if segment.fillet is None and not layout.scope.holds(f"d{k - 1} == d{k}"):
            yield Refusal("error.no_fillet", segment.place, x=layout.scope.quantity(f"end{k - 1}"))


def _torque_faults(layout: ShaftLayout) -> list[Refusal]:
    """Bearings take no torque. A thousandth is allowed, for torques that were rounded when typed."""
    loads = [load for load in layout.loads if "torque" in load.components]
    if layout.shaft.clamp or not loads:
        return []
    for state in (MAX, MIN):
        ids = [load.components["torque"][state] for load in loads]
        balance = layout.scope.with_aliases(excess=f"~excess{state}", greatest=f"~greatest{state}")
        internal = StepInfo(None, "", MOMENT)
        balance.define("excess", Numeric(sum, ids, {}), internal)
        balance.define("greatest", Numeric(lambda torques: max(map(abs, torques)), ids, {}), internal)
        try:
            balance.require("abs(excess) <= 0.001 * greatest", "error.torque_unbalanced", loads[-1].place)
        except Refusal as refusal:
            return [refusal]
    return []
