"""The points of a shaft that are checked: shoulders, supports, loads, peaks of moment, and those the case names."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

from reportgen.calc.rules import Numeric
from reportgen.calc.scope import Scope
from reportgen.calc.step import FINITE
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
from reportgen.disciplines.shaft.shear import Cut, ShearSurvey, define_neutral_axis, side_of
from reportgen.disciplines.shaft.statics import define_internal_loads
from reportgen.disciplines.shaft.step_infos import shaft_info
from reportgen.errors import Refusal
from reportgen.messages import Message

_SIDES: tuple[Side, Side] = ("left", "right")
_KEYSEATS = ("keyseat", "sled-keyseat")
_JUMPS = ("axial", "torque", "moment_y", "moment_z")

declare("size", LENGTH, {"x": "x"}, bound=FINITE, role="position")
declare("load", MOMENT, {"M_xy": "M|xy", "M_xz": "M|xz"}, bound=FINITE)
declare("load", MOMENT, {"M_xy_min": "M|xy,{min}", "M_xz_min": "M|xz,{min}"}, bound=FINITE)


@dataclass(frozen=True)
class _Station:
    section: Section
    point: Action
    segment: int  # whose diameter and bore it has, from 1
    larger: int | None = None  # the segment across its shoulder
    named: bool = False
    is_other_side: bool = False


def _name_at(x: float) -> str:
    return "x" + f"{abs(x):.2f}".rstrip("0").rstrip(".").replace(".", "_")


class Stations:
    def __init__(self, setup: FatigueSetup, layout: ShaftLayout) -> None:
        self._setup = setup
        self._layout = layout
        self._graph = layout.scope.graph
        self._sides: dict[str, list[Side]] = {}
        self._taken_names = {section.name for section in setup.model.sections}
        self._stations: list[_Station] = []
        self._add_named()
        self._add_keyseats()
        self._add_unnamed()
        # Transverse shear is greatest at one of these, never at a peak.
        without_peaks = sorted(self._stations, key=lambda station: station.point.x)
        for number, point in enumerate(define_peaks(layout, [station.point.x for station in without_peaks]), 1):
            self._stations.append(
                _Station(self._plain_section(point, f"peak{number}"), point, layout.segment_at(point.x))
            )
        self._stations.sort(key=lambda station: station.point.x)
        self._side_names: dict[tuple[str, Side], str] = {}
        for station in self._stations:
            name = station.section.name
            self._graph.postpone(name, partial(self._define_worse, station), station.section.place)
            for side in _SIDES:
                side_name = self._side_names[name, side] = self._unique_name(f"{name}_{side}")
                one_side = replace(station, section=replace(station.section, name=side_name), is_other_side=True)
                self._graph.postpone(side_name, partial(self._define, one_side, side), station.section.place)
        self._in_shear: list[str] = []
        self._add_neutral_axes(without_peaks)

    def names(self) -> list[str]:
        """Where neither side of a jump has the greater of every load, both are checked."""
        names = []
        for station in self._stations:
            name = station.section.name
            names += [name, *(self._side_names[name, side] for side in self._worse_sides(station)[1:])]
        return names + self._in_shear

    def _add_neutral_axes(self, stations: list[_Station]) -> None:
        """A further section on the neutral axis of each point where transverse shear could govern."""
        survey = ShearSurvey(self._layout, [(each.point.x, each.segment) for each in stations])
        greatest = Numeric(survey.greatest, survey.ids, {"source": MECHANICS, "note": Message("note.greatest_shear")})
        self._layout.scope.define("tau_V", greatest, shaft_info("tau_V", "τ|V", STRESS, "reaction"))
        self._layout.scope.show("tau_V")
        for index, cut in self._graph.decide(survey.governing, survey.ids).items():
            station = stations[index]
            own = station.section
            # The notch acts at the outer fibre. A case whose every loaded point has its own ka may state no finish.
            finish = own.finish or self._setup.model.conditions.finish or "machined"
            section = self._plain_section(station.point, f"{own.name}_shear")
            section = replace(
                section, finish=finish, blank=own.blank, roughness=own.roughness, hard_layer=own.hard_layer
            )
            plain = _Station(section, station.point, station.segment)
            self._graph.postpone(section.name, partial(self._define, plain, side_of(cut), cut=cut), section.place)
            self._in_shear.append(section.name)

    def _add_named(self) -> None:
        faults = []
        layout = self._layout
        for section in self._setup.model.sections:
            if section.at is None:
                continue
            scope = replace(layout.scope, prefixes=(f"{section.name}.",))
            self._setup.inputs.enter(scope, "x", section.at)
            try:
                point = Action(scope.id("x"), layout.position(scope.id("x"), section.at.place), section.at.place, {})
            except Refusal as refusal:
                faults.append(refusal)
                continue
            segment, larger = self._segments_at(point.x)
            section = replace(section, shape="round", rotating=layout.rotating)
            self._stations.append(_Station(section, point, segment, None if section.notch else larger, named=True))
        self._graph.fail(faults)

    def _add_keyseats(self) -> None:
        """A key's seat goes to the section that is named there, unless that is another notch."""
        layout = self._layout
        for _, load, point in layout.numbered_loads:
            if load.key is None:
                continue
            here = [each for each in self._stations if layout.coincide(each.point.x, point.x)]
            if any(each.section.notch and each.section.notch.kind in _KEYSEATS for each in here):
                continue
            keyseat = Notch(load.key.place, "keyseat")
            plain = next((each for each in here if not each.section.notch and not each.larger), None)
            if plain:
                keyed = replace(plain, section=replace(plain.section, notch=keyseat))
                self._stations[self._stations.index(plain)] = keyed
            else:
                section = replace(self._plain_section(point, _name_at(point.x)), notch=keyseat)
                self._stations.append(_Station(section, point, layout.segment_at(point.x)))

    def _plain_section(self, point: Action, name: str) -> Section:
        return Section(point.place, self._unique_name(name), {}, {}, shape="round", rotating=self._layout.rotating)

    def _add_unnamed(self) -> None:
        """Every change of diameter or bore, support and load that has no station yet."""
        layout = self._layout
        joints = [
            Action(f"shaft.end{k}", layout.ends[k - 1], segment.place, {})
            for k, segment in enumerate(layout.shaft.segments[1:], 1)
            if not layout.scope.holds(f"d{k} == d{k + 1}") or self._bore_changes(k, k + 1)
        ]
        for point in [*joints, *layout.points]:
            segment, larger = self._segments_at(point.x)
            wanted = [(segment, larger)]
            if larger and self._bore_grows(segment, larger):
                wanted.append((larger, None))  # the larger segment may have the thinner wall
            present = [(each.segment, each.larger) for each in self._stations if layout.coincide(each.point.x, point.x)]
            for segments in wanted:
                if segments not in present:
                    self._stations.append(_Station(self._plain_section(point, _name_at(point.x)), point, *segments))

    def _unique_name(self, name: str) -> str:
        while name in self._taken_names:
            name += "b"
        self._taken_names.add(name)
        return name

    def _bore_grows(self, start: int, end: int) -> bool:
        before, after = (f"di{k}" if self._layout.shaft.segments[k - 1].bore else "0" for k in (start, end))
        return after != "0" and self._layout.scope.holds(f"{after} > {before}")

    def _bore_changes(self, left: int, right: int) -> bool:
        return self._bore_grows(left, right) or self._bore_grows(right, left)

    def _segments_at(self, x: float) -> tuple[int, int | None]:
        """The segment to check there, and the larger one across a shoulder."""
        scope = self._layout.scope
        left, right = self._layout.segments_at(x)
        if left == right:
            return left, None
        if scope.holds(f"d{left} == d{right}"):
            return (right if self._bore_grows(left, right) else left), None
        return (left, right) if scope.holds(f"d{left} < d{right}") else (right, left)

    def _has_jump(self, station: _Station) -> bool:
        _, here, _ = self._layout.divide(station.point.x)
        return any(name in action.components for action in here for name in _JUMPS)

    def _worse_sides(self, station: _Station) -> list[Side]:
        name = station.section.name
        if name not in self._sides:
            self._sides[name] = self._compare_sides(station) if self._has_jump(station) else ["left"]
        return self._sides[name]

    def _compare_sides(self, station: _Station) -> list[Side]:
        name = station.section.name
        scope = self._layout.scope
        for side in _SIDES:
            probe = Scope(self._graph, station.point.place, step_info, (f"shaft.~{name}.{side}.",))
            define_internal_loads(self._layout, probe, station.point, side)

        def covers(side: Side, other: Side) -> bool:
            """Whether every load on this side is at least as bad as on the other."""
            for load in ("M_a", "M_m", "T_a", "T_m", "F_a", "F_m"):
                pair = scope.with_aliases(this=f"~{name}.{side}.{load}", that=f"~{name}.{other}.{load}")
                if not pair.holds("abs(this) >= abs(that)"):
                    return False
                if load == "F_m" and not pair.holds("this >= that"):  # tension is worse than compression
                    return False
            # Beside a mean shear, a greater steady moment can lower the mean stress by cancelling a compression.
            means = scope.with_aliases(
                F=f"~{name}.{other}.F_m", this=f"~{name}.{side}.M_m", that=f"~{name}.{other}.M_m"
            )
            return means.holds("F >= 0") or means.holds("this == that")

        if covers("left", "right"):
            return ["left"]
        if covers("right", "left"):
            return ["right"]
        factors = scope.with_aliases(**{side: f"/{self._side_names[name, side]}.n" for side in _SIDES})
        return ["left", "right"] if factors.holds("left <= right") else ["right", "left"]

    def _define_worse(self, station: _Station) -> None:
        self._define(station, self._worse_sides(station)[0])

    def _define(self, station: _Station, side: Side, setup: FatigueSetup | None = None, cut: Cut | None = None) -> None:
        """With a `cut`, the point is on the neutral axis."""
        part = new_part(setup or self._setup, station.section)
        scope = part.scope
        part.is_other_side = station.is_other_side
        part.repeat = lambda setup, section: self._define(replace(station, section=section), side, setup, cut)
        part.named = station.named
        part.side = side if self._has_jump(station) else None
        if scope.id("x") != station.point.position:
            scope.with_aliases(position=f"/{station.point.position}").formula("x", "position")
        self._define_geometry(part, station)
        self._graph.settle(geometry.preconditions(part))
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
        part.shaft_diameters = self._layout.diameter_ids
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
        left, right = self._layout.segments_at(station.point.x)
        if left != right and self._bore_changes(left, right):
            return Message("warning.bore_step", section=station.section.name)
        return None
