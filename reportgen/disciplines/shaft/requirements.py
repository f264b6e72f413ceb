"""What a shaft must meet besides strength. Only a stated limit, or a type of bearing, makes a requirement."""

from __future__ import annotations

from collections.abc import Iterator
from math import radians

from reportgen.analysis.requirement import Requirement, Topic
from reportgen.calc.step import POSITIVE, Bound
from reportgen.calc.units import LENGTH, NUMBER
from reportgen.case.inputs import Inputs
from reportgen.case.model import Model
from reportgen.disciplines.shaft.layout import ShaftLayout
from reportgen.disciplines.shaft.model import Shaft
from reportgen.disciplines.shaft.step_infos import DEGREE_PER_METRE, MILLIRADIAN, row_info, shaft_info
from reportgen.messages import Message, Words

DEFLECTION = Topic(reason="cli.shaft_deflection")
SLOPE = Topic(reason="cli.shaft_slope")
BEARING_SLOPE = Topic(reason="cli.shaft_bearing_slope")
TWIST = Topic(reason="cli.shaft_twist")
CRITICAL_SPEED = Topic(reason="cli.shaft_critical_speed")
# In mrad: the low end of each range in Shigley's table 7-2.
_SLOPES = {"deep-groove": 1.0, "cylindrical": 0.8, "tapered": 0.5, "spherical": 26.0, "self-aligning": 26.0}
_SLOPE = Bound(lambda angle: 0 < angle <= 0.1, "error.slope_limit")
_TWIST = Bound(lambda rate: 0 < rate <= radians(30) / 1000, "error.twist_limit")
_CRITICAL_RATIO = Bound(lambda ratio: ratio >= 1, "error.critical_ratio")
_STATED = {
    "twist": shaft_info("twist_limit", "φ|L,{max}", NUMBER / LENGTH, "requirement", DEGREE_PER_METRE, _TWIST),
    "critical_speed": shaft_info("critical_limit", "k|cr,{min}", NUMBER, "requirement", bound=_CRITICAL_RATIO),
}


def enter_limits(inputs: Inputs, layout: ShaftLayout, model: Model) -> None:
    scope = layout.scope
    for name, info in _STATED.items():
        if value := model.tables.get(f"requirement.{name}"):
            inputs.enter(scope.with_aliases(limit=f"/requirement.{name}"), "limit", value, info)
    for k, load in enumerate(layout.shaft.loads, 1):
        if load.max_deflection:
            info = row_info("max_deflection", k, f"δ|{k},{{max}}", LENGTH, "limit", POSITIVE)
            inputs.enter(scope, f"max_deflection{k}", load.max_deflection, info)
        if load.max_slope:
            info = row_info("max_slope", k, f"θ|{k},{{max}}", NUMBER, "limit", _SLOPE, unit=MILLIRADIAN)
            inputs.enter(scope, f"max_slope{k}", load.max_slope, info)
    for k, support in enumerate(layout.shaft.supports, 1):
        info = row_info("max_support_slope", k, f"θ|R{k},{{max}}", NUMBER, "limit", _SLOPE, unit=MILLIRADIAN)
        if support.max_slope:
            inputs.enter(scope, f"max_slope_R{k}", support.max_slope, info)
        elif support.bearing:
            # The table has no row for angular contact, which is as stiff against tilting as a tapered bearing.
            slope = _SLOPES.get(support.bearing, _SLOPES["tapered"])
            note = Message("note.bearing_slope" if support.bearing in _SLOPES else "note.slope_stand_in")
            rule = scope.lookup(f"{slope} mrad", source=Message("source.shigley_table", table="7-2"), note=note)
            scope.define(f"max_slope_R{k}", rule, info, support.place)


def numbered_title(key: str, k: int, title: Words | None) -> Message:
    """A title such as "Bearing 2 (drive end)"."""
    name = Message(key, number=str(k))
    return Message("report.numbered_title", name=name, title=title) if title else name


def shaft_requirements(shaft: Shaft, model: Model) -> Iterator[Requirement]:
    def at_most(topic: Topic, key: str, where: Words, name: str) -> Requirement:
        return Requirement(Message(key, where=where), f"shaft.{name}", "<=", f"shaft.max_{name}", topic=topic)

    for k, load in enumerate(shaft.loads, 1):
        where = numbered_title("report.load_number", k, load.title)
        if load.max_deflection:
            yield at_most(DEFLECTION, "report.row_deflection", where, f"deflection{k}")
        if load.max_slope:
            yield at_most(SLOPE, "report.row_slope", where, f"slope{k}")
    for k, support in enumerate(shaft.supports, 1):
        if support.max_slope or support.bearing:
            where = numbered_title("report.support_number", k, support.title)
            yield at_most(BEARING_SLOPE, "report.row_slope", where, f"slope_R{k}")
    if "requirement.twist" in model.tables:
        yield Requirement(Message("report.row_twist"), "shaft.twist_rate", "<=", "requirement.twist", topic=TWIST)
    if "requirement.critical_speed" in model.tables and shaft.speed:
        title = Message("report.row_critical_speed")
        yield Requirement(title, "shaft.critical_ratio", ">=", "requirement.critical_speed", topic=CRITICAL_SPEED)
