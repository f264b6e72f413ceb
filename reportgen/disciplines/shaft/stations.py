"""The points of a shaft that are checked: shoulders, supports, loads, peaks of moment, and those the case names."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

from reportgen.calc.aggregates import decide
from reportgen.calc.rules import Numeric
from reportgen.calc.scope import Scope
from reportgen.calc.step import FINITE, StepInfo
from reportgen.calc.units import LENGTH, MOMENT, STRESS
from reportgen.disciplines.fatigue import geometry
from reportgen.disciplines.fatigue.glossary import LOADS, declare, step_info
from reportgen.disciplines.fatigue.loads import define_nominal
from reportgen.disciplines.fatigue.model import Notch, Section
from reportgen.disciplines.fatigue.section import assess, new_part
from reportgen.disciplines.fatigue.section_setup import FatigueSetup, Level, Part
from reportgen.disciplines.fatigue.sources import MECHANICS
from reportgen.disciplines.shaft.layout import Action, ShaftLayout, Side
from reportgen.disciplines.shaft.peaks import define_peaks
from reportgen.disciplines.shaft.shear import Cut, Point, ShearSurvey, define_neutral_axis, side_of
from reportgen.disciplines.shaft.statics import define_internal_loads
from reportgen.errors import Refusal
from reportgen.messages import Message

_SIDES: tuple[Side, Side] = ("left", "right")
_KEYSEATS = ("keyseat", "sled-keyseat")
_JUMPS = ("axial", "torque", "moment_y", "moment_z")

declare("size", LENGTH, {"x": "x"}, bound=FINITE, role="position")
declare("load", MOMENT, {"M_xy": "M|xy", "M_xz": "M|xz", "M_xy_min": "M|xy,{min}"}, bound=FINITE)
declare("load", MOMENT, {"M_xz_min": "M|xz,{min}"}, bound=FINITE)


@dataclass(frozen=True)
class _Station:
    section: Section
    point: Action
    segment: int  # whose diameter and bore it has, from 1
    larger: int | None = None  # the segment across its shoulder
    named: bool = False
    is_other_side: bool = False


def _claimed(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "b"
    taken.add(name)
    return name


def _name_at(x: float) -> str:
    return "x" + f"{abs(x):.2f}".rstrip("0").rstrip(".").replace(".", "_")


class Stations:
    def __init__(self, setup: FatigueSetup, layout: ShaftLayout) -> None:
        self._basis = setup
        self._layout = layout
        self._graph = layout.scope.graph
        self._sides: dict[str, list[Side]] = {}
        self._stations = self._named()
        taken = {section.name for section in setup.model.sections}
        self._add_keyseats(taken)
        self._stations += self._unnamed(taken)
        self._stations.sort(key=lambda station: station.point.x)
        self._fixed = list(self._stations)  # transverse shear is greatest at one of these, never at a peak
        self._stations += self._peaks(taken)
        self._stations.sort(key=lambda station: station.point.x)
        self._twins: dict[tuple[str, Side], str] = {}
        for station in self._stations:
            name, place = station.section.name, station.section.place
            self._graph.postpone(name, partial(self._define_worse, station), place)
            for side in _SIDES:
                twin = self._twins[name, side] = _claimed(f"{name}_{side}", taken)
                one_side = replace(station, section=replace(station.section, name=twin), is_other_side=True)
                self._graph.postpone(twin, partial(self._define, one_side, side), place)
        self._in_shear = self._check_shear(taken)

    def names(self) -> list[str]:
        """Where neither side of a jump has the greater of every load, both are checked."""
        names = []
        for station in self._stations:
            name = station.section.name
            names += [name, *(self._twins[name, side] for side in self._worse_sides(station)[1:])]
        return names + self._in_shear

    def _check_shear(self, taken: set[str]) -> list[str]:
        """Returns the names of the further sections, on the neutral axis of the points where shear could govern."""
        layout = self._layout
        survey = ShearSurvey(layout, [Point(each.point.position, each.point.x, each.segment) for each in self._fixed])
        greatest = Numeric(survey.greatest, survey.ids, {"source": MECHANICS, "note": Message("note.greatest_shear")})
        layout.scope.define(
            "tau_V", greatest, StepInfo(Message("step.shaft_tau_V"), "τ|V", STRESS, "reaction", in_symbols="never")
        )
        layout.scope.show("tau_V")
        names = []
        for index, cut in decide(self._graph, survey.governing, survey.ids).items():
            station = self._fixed[index]
            name = _claimed(f"{station.section.name}_shear", taken)
            # The notch acts at the outer fibre. A case whose every loaded point has its own ka may state no finish.
            finish = station.section.finish or self._basis.model.conditions.finish or "machined"
            section = Section(station.point.place, name, {}, {}, shape="round", rotating=layout.rotating, finish=finish)
            own = station.section
            section = replace(section, blank=own.blank, roughness=own.roughness, hard_layer=own.hard_layer)
            plain = _Station(section, station.point, station.segment)
            self._graph.postpone(name, partial(self._define, plain, side_of(cut), cut=cut), section.place)
            names.append(name)
        return names

    def _named(self) -> list[_Station]:
        stations = []
        faults = []
        layout = self._layout
        for section in self._basis.model.sections:
            if section.at is None:
                continue
            scope = replace(layout.scope, prefixes=(f"{section.name}.",))
            self._basis.inputs.enter(scope, "x", section.at)
            try:
                point = Action(scope.id("x"), layout.position(scope.id("x"), section.at.place), section.at.place, {})
            except Refusal as refusal:
                faults.append(refusal)
                continue
            segment, larger = self._segments_at(point.x)
            section = replace(section, shape="round", rotating=layout.rotating)
            stations.append(_Station(section, point, segment, None if section.notch else larger, named=True))
        self._graph.fail(faults)
        return stations

    def _add_keyseats(self, taken: set[str]) -> None:
        """A key's seat goes to the section that is named there, unless that is another notch."""
        layout = self._layout
        for load, point in zip(layout.shaft.loads, layout.loads, strict=True):
            if load.key is None:
                continue
            here = [each for each in self._stations if layout.coincide(each.point.x, point.x)]
            if any(each.section.notch and each.section.notch.kind in _KEYSEATS for each in here):
                continue
            keyseat = Notch(load.key.place, "keyseat")
            if plain := next((each for each in here if not each.section.notch and not each.larger), None):
                keyed = replace(plain, section=replace(plain.section, notch=keyseat))
                self._stations[self._stations.index(plain)] = keyed
            else:
                section = replace(self._plain_section(point, _name_at(point.x), taken), notch=keyseat)
                self._stations.append(_Station(section, point, layout.segment_at(point.x)))

    def _plain_section(self, point: Action, name: str, taken: set[str]) -> Section:
        return Section(point.place, _claimed(name, taken), {}, {}, shape="round", rotating=self._layout.rotating)

    def _peaks(self, taken: set[str]) -> list[_Station]:
        layout = self._layout
        points = define_peaks(layout, [station.point.x for station in self._stations])
        return [
            _Station(self._plain_section(point, f"peak{number}", taken), point, layout.segment_at(point.x))
            for number, point in enumerate(points, 1)
        ]

    def _unnamed(self, taken: set[str]) -> list[_Station]:
        layout = self._layout
        stations = list[_Station]()
        steps = [
            Action(layout.scope.id(f"end{k}"), x, segment.place, {})
            for k, (x, segment) in enumerate(zip(layout.ends, layout.shaft.segments[1:], strict=False), 1)
            if not layout.scope.holds(f"d{k} == d{k + 1}") or self._bore_grows(k, k + 1) or self._bore_grows(k + 1, k)
        ]
        for point in [*steps, *layout.points]:
            segment, larger = self._segments_at(point.x)
            wanted = [(segment, larger)]
            if larger and self._bore_grows(segment, larger):
                wanted.append((larger, None))  # the larger segment may have the thinner wall
            for own, across in wanted:
                here = (
                    station for station in [*self._stations, *stations] if layout.coincide(station.point.x, point.x)
                )
                if not any(station.segment == own and station.larger == across for station in here):
                    section = self._plain_section(point, _name_at(point.x), taken)
                    stations.append(_Station(section, point, own, across))
        return stations

    def _bore_grows(self, start: int, end: int) -> bool:
        bores = [f"di{k}" if self._layout.shaft.segments[k - 1].bore else "0" for k in (start, end)]
        return bores[1] != "0" and self._layout.scope.holds(f"{bores[1]} > {bores[0]}")

    def _segments_at(self, x: float) -> tuple[int, int | None]:
        layout = self._layout
        k = next(k for k, end in enumerate(layout.ends, 1) if x < end or layout.coincide(x, end))
        if k == len(layout.ends) or not layout.coincide(x, layout.ends[k - 1]):
            return k, None
        if layout.scope.holds(f"d{k} == d{k + 1}"):
            return (k + 1 if self._bore_grows(k, k + 1) else k), None
        return (k, k + 1) if layout.scope.holds(f"d{k} < d{k + 1}") else (k + 1, k)

    def _jumps(self, station: _Station) -> bool:
        _, here, _ = self._layout.divide(station.point.x)
        return any(part in action.parts for action in here for part in _JUMPS)

    def _worse_sides(self, station: _Station) -> list[Side]:
        name = station.section.name
        if name not in self._sides:
            self._sides[name] = self._compare_sides(station) if self._jumps(station) else ["left"]
        return self._sides[name]

    def _compare_sides(self, station: _Station) -> list[Side]:
        name = station.section.name
        scope = self._layout.scope
        for side in _SIDES:
            probe = Scope(self._graph, station.point.place, step_info, (f"shaft.~{name}.{side}.",))
            define_internal_loads(self._layout, probe, station.point, side)

        def covers(side: Side, other: Side) -> bool:
            for load in ("M_a", "M_m", "T_a", "T_m", "F_a", "F_m"):
                pair = scope.reading(this=f"~{name}.{side}.{load}", that=f"~{name}.{other}.{load}")
                if not pair.holds("abs(this) >= abs(that)") or (load == "F_m" and not pair.holds("this >= that")):
                    return False
            # Beside a mean shear, a greater steady moment can lower the mean stress by cancelling a compression.
            means = scope.reading(F=f"~{name}.{other}.F_m", this=f"~{name}.{side}.M_m", that=f"~{name}.{other}.M_m")
            return means.holds("F >= 0") or means.holds("this == that")

        for side, other in (_SIDES, _SIDES[::-1]):
            if covers(side, other):
                return [side]
        factors = scope.reading(**{side: f"/{self._twins[name, side]}.n" for side in _SIDES})
        return ["left", "right"] if factors.holds("left <= right") else ["right", "left"]

    def _define_worse(self, station: _Station) -> None:
        self._define(station, self._worse_sides(station)[0])

    def _define(self, station: _Station, side: Side, setup: FatigueSetup | None = None, cut: Cut | None = None) -> None:
        """With a `cut`, the point is on the neutral axis."""
        part = new_part(setup or self._basis, station.section)
        scope = part.scope
        part.is_other_side = station.is_other_side
        part.repeat = lambda setup, section: self._define(replace(station, section=section), side, setup, cut)
        part.named, part.side = station.named, side if self._jumps(station) else None
        if scope.id("x") != station.point.position:
            scope.reading(position=f"/{station.point.position}").formula("x", "position")
        self._define_geometry(part, station)
        self._graph.settle(geometry.requirements(part))
        geometry.define_properties(part)
        define_internal_loads(self._layout, scope, replace(station.point, position="x"), side)
        if cut:
            part.on_neutral_axis = True
            define_nominal(part, scope, "axial")
            define_neutral_axis(self._layout, scope, station.point.x, cut)
        else:
            for load in LOADS:
                define_nominal(part, scope, load)
        scope.show("x", "d", "M", "T", "F")
        part.levels.append(Level("", scope))
        assess(part, dict.fromkeys(LOADS, self._layout.shaft.place))

    def _define_geometry(self, part: Part, station: _Station) -> None:
        scope = part.scope
        notch = station.section.notch
        k = station.segment
        part.shaft_diameters = [f"shaft.d{number}" for number in range(1, len(self._layout.shaft.segments) + 1)]
        if notch and notch.kind != "hole" and notch.diameter:
            part.notch = notch.kind
            part.setup.inputs.enter(scope, "d", notch.diameter)
            scope.formula("D", f"shaft.d{k}")
            if notch.radius:
                part.setup.inputs.enter(scope, "r", notch.radius)
            if notch.width:
                part.setup.inputs.enter(scope, "groove_width", notch.width)
            scope.require("d < D", "error.groove_root", notch.diameter.place)
        else:
            geometry.enter_dimensions(part)
            scope.formula("d", f"shaft.d{k}")
            if notch and notch.outer:
                scope.require("D > d", "error.groove_outer", notch.outer.place)
        if self._layout.shaft.segments[k - 1].bore:
            scope.formula("di", f"shaft.di{k}", warning=self._bore_warning(station))
        if station.larger:
            part.notch = "shoulder"
            scope.formula("D", f"shaft.d{station.larger}", warning=self._bore_warning(station))
            scope.formula("r", f"shaft.r{max(k, station.larger)}")

    def _bore_warning(self, station: _Station) -> Message | None:
        layout = self._layout
        for k, end in enumerate(layout.ends[:-1], 1):
            if layout.coincide(end, station.point.x) and (self._bore_grows(k, k + 1) or self._bore_grows(k + 1, k)):
                return Message("warning.bore_step", section=station.section.name)
        return None
