"""Interprets the units of an entry by what its key needs: kg as a weight, rad/s as turns, h/day as hours in a day."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from reportgen.calc.angles import AngleCount
from reportgen.calc.dimensions import kilograms_as_force
from reportgen.calc.expression import Expression, built_in
from reportgen.calc.graph import Graph
from reportgen.calc.handbook_constants import with_gravity_units
from reportgen.calc.operands import Operands
from reportgen.calc.rules import Formula
from reportgen.calc.shown_units import check_unit, difference_unit, is_in_system, shown_unit
from reportgen.calc.step import Kind, Step, StepInfo
from reportgen.calc.temperatures import (
    CELSIUS,
    ICE_POINT,
    KELVIN,
    absolute,
    from_absolute,
    is_absolute,
    read_temperatures,
    warn_of_kelvins,
)
from reportgen.calc.tree import BareUnit, Binary, Compare, Measure, Name, Node, Number, is_condition, map_children, walk
from reportgen.calc.turns import read_turns
from reportgen.calc.units import (
    FORCE,
    MASS,
    NUMBER,
    TEMPERATURE,
    TEMPERATURE_DIFFERENCE,
    TIME,
    Dimension,
    Unit,
    holds_mass,
    unit_named,
    unit_of,
)
from reportgen.messages import Message

CALENDAR = frozenset({"day", "week", "month", "year"})
# The keys that count one unit of time within another.
_COUNTED_IN = {"duty.hours_per_day": ("hour", "day"), "duty.days_per_year": ("day", "year")}


def is_calendar(unit: Unit) -> bool:
    return any(name in CALENDAR for name, _ in unit.atoms)


def kind_of(tree: Node) -> Kind:
    return "input" if isinstance(tree, Number | Measure) else "formula"


def nodes_upstream(graph: Graph, tree: Node, ids: list[str]) -> list[Node]:
    """The nodes of a formula, of those of its inputs `ids`, and so on back to the case's entries."""
    nodes = list(walk(tree))
    pending = list(ids)
    seen = set(ids)
    while pending:
        step = graph.step(pending.pop())
        if step.tree is not None:
            nodes += walk(step.tree)
            unseen = [step_id for step_id in step.inputs.values() if step_id not in seen]
            pending += unseen
            seen.update(unseen)
    return nodes


def units_of(nodes: list[Node], dimension: Dimension) -> list[Unit]:
    return [node.unit for node in nodes if isinstance(node, Measure | BareUnit) and node.unit.dimension == dimension]


def interpret(graph: Graph, rule: Formula, info: StepInfo, system: str) -> Formula:
    """The entry as it is computed and printed. `system` is the report's system of units."""
    entry = rule.entry
    operands = Operands(graph, rule.resolve, entry.place.key if entry else "")
    for step_id in rule.ids():
        graph.step(step_id)  # its own fault comes before any guess at this formula
    rule, info = _with_temperatures(operands, rule, info)
    rule = _with_weights(operands, rule, info)
    rule = _with_unit_of_key(operands, rule, info)
    warn_of_kelvins(operands, rule.expression.tree, (entry and entry.typed) or "")
    tree, count = read_turns(operands, rule.expression.tree, info.unit)
    rule = _rewritten(rule, tree)
    if info.unit is None and not is_condition(tree):
        info = _with_shown_unit(info, shown_unit(operands, tree, count), count, system)
    remarks = rule.remarks | {"entry_warnings": tuple(operands.warnings), "reading_notes": tuple(operands.notes)}
    return replace(rule, remarks=remarks, count=count, info=info)


def compared_as(graph: Graph, step: Step, comparison: Compare, system: str) -> tuple[StepInfo, AngleCount]:
    """How both sides of a comparison in a step's formula are shown, and what they count."""
    operands = Operands(graph, step.inputs.__getitem__, "")
    count = step.count if comparison is step.tree else read_turns(operands, comparison, None)[1]
    unit = check_unit(operands, comparison, count)
    return _with_shown_unit(StepInfo(None, "", group="check"), unit, count, system), count


def _with_shown_unit(info: StepInfo, unit: Unit | None, count: AngleCount, system: str) -> StepInfo:
    """Results and checks keep their author's unit, and so does whatever counts turns or radians."""
    if unit is None or (system == "US" and not is_in_system(unit, system)):
        return info
    is_angular = info.group == "parameter" and (count.is_stated or bool(count.unstated))
    if is_angular or info.group in ("calc", "check"):
        return replace(info, unit=unit, unit_is_inferred=True)
    return info


def _with_temperatures(operands: Operands, rule: Formula, info: StepInfo) -> tuple[Formula, StepInfo]:
    tree = read_temperatures(operands, rule.expression.tree)
    found = operands.dimension_or_none(tree)
    due = info.dimension
    if found is None:
        return rule, info
    if (found, due) == (TEMPERATURE, TEMPERATURE_DIFFERENCE) and info.unit == KELVIN:
        operands.note("reading.absolute")
        tree = absolute(tree)
    elif (found, due) == (TEMPERATURE_DIFFERENCE, TEMPERATURE):
        if isinstance(tree, Measure):
            celsius = Measure(tree.unit.to_base(tree.magnitude) - ICE_POINT, CELSIUS)
            return _rewritten(rule, celsius, "kelvin"), info
        if is_absolute(operands, tree):
            return _rewritten(rule, from_absolute(tree), "kelvin"), info
        if info.group == "calc" and info.unit and _is_temperature_rise(operands, tree):
            # The scale's symbol with the size of its degree: a rise of 60 °C.
            degree = replace(difference_unit(info.unit), label=info.unit.symbol)
            info = replace(info, dimension=found, unit=degree)
    return _rewritten(rule, tree), info


def _is_temperature_rise(operands: Operands, tree: Node) -> bool:
    """Whether it subtracts one temperature from another, here or in the step that it names."""
    if isinstance(tree, Name):
        step = operands.step(tree.name)
        return step.tree is not None and _is_temperature_rise(
            replace(operands, resolve=step.inputs.__getitem__), step.tree
        )
    differences = (node for node in walk(tree) if isinstance(node, Binary) and node.operator == "-")
    return any(operands.dimension(node.right) == TEMPERATURE for node in differences)


def _with_weights(operands: Operands, rule: Formula, info: StepInfo) -> Formula:
    """A mass is a weight where nothing else makes sense, by the formula's own 9.81 if it has one."""
    tree = rule.expression.tree
    due = info.dimension
    with_gravity = with_gravity_units(operands, tree)
    found = operands.dimension_or_none(tree)
    if found is not None and due in (None, found):
        return rule
    if with_gravity != tree and _fits(operands.dimension_or_none(with_gravity), due):
        return _rewritten(rule, with_gravity)
    if found is None:
        for as_weight in _weight_readings(operands, tree):
            if _fits(operands.dimension_or_none(as_weight), due):
                return _rewritten(rule, as_weight, "kg_as_force")
    elif due is not None and found == due * MASS / FORCE:
        as_weight = kilograms_as_force(tree)
        if operands.dimension_or_none(as_weight) != due:
            as_weight = _weight(tree)
        return _rewritten(rule, as_weight, "kg_as_force")
    return rule


def _fits(found: Dimension | None, due: Dimension | None) -> bool:
    return found is not None and due in (None, found)


def _with_unit_of_key(operands: Operands, rule: Formula, info: StepInfo) -> Formula:
    """Hours in a day, days in a year, and a percentage typed without its sign."""
    tree = rule.expression.tree
    found = operands.graph.dimension(rule.expression, rule.resolve)
    if operands.key in _COUNTED_IN:
        return _counted(operands.graph, rule, found, *_COUNTED_IN[operands.key])
    percent = info.unit if info.group != "calc" and info.unit and info.unit.symbol == "%" else None
    if percent and isinstance(tree, Number) and 1 < tree.value <= 100:
        return _rewritten(rule, Measure(tree.value, percent))
    return rule


def _weight(tree: Node) -> Node:
    return Binary("*", tree, built_in("9.80665 m/s^2").tree)


def _weight_readings(operands: Operands, tree: Node) -> Iterator[Node]:
    """For a formula whose dimensions do not agree: the ways to read its masses as weights."""
    yield kilograms_as_force(tree)
    if isinstance(tree, Compare):
        left, right = map(operands.dimension_or_none, (tree.left, tree.right))
        if left is not None and holds_mass(left):
            yield replace(tree, left=_weight(tree.left))
        if right is not None and holds_mass(right):
            yield replace(tree, right=_weight(tree.right))
    else:
        yield _with_compared_weights(operands, tree)


def _with_compared_weights(operands: Operands, node: Node) -> Node:
    """Reads masses as weights in each comparison whose dimensions do not agree."""
    if not isinstance(node, Compare) or operands.dimension_or_none(node) is not None:
        return map_children(node, lambda child: _with_compared_weights(operands, child))
    readings = _weight_readings(operands, node)
    return next((reading for reading in readings if operands.dimension_or_none(reading) is not None), node)


def _counted(graph: Graph, rule: Formula, found: Dimension, part: str, whole: str) -> Formula:
    """`16`, `16 h` and `16 h/day` all mean sixteen, though the last is two thirds as a pure number."""
    tree = rule.expression.tree
    if found == TIME:
        return _rewritten(rule, Binary("/", tree, BareUnit(unit_named(part))))
    nodes = nodes_upstream(graph, tree, rule.ids())
    divisors = [node.right for node in nodes if isinstance(node, Binary) and node.operator == "/"]
    periods = [unit for unit in units_of(divisors, TIME) if any(name in CALENDAR - {part} for name, _ in unit.atoms)]
    if found == NUMBER and (periods or any(map(is_calendar, units_of(nodes, NUMBER)))):
        return _rewritten(rule, Binary("/", tree, Measure(1.0, unit_of(((part, 1), (whole, -1))))))
    return rule


def _rewritten(rule: Formula, tree: Node, note: str | None = None) -> Formula:
    if note is None and tree == rule.expression.tree:
        return rule
    remarks = rule.remarks.copy()
    if note == "kg_as_force" and rule.entry:
        remarks["warning"] = Message("entry_warning.kg_as_force", key=rule.entry.place.key)
    elif note and not remarks.get("note"):
        remarks["note"] = Message(f"note.{note}")
    kind = rule.kind if isinstance(tree, Number | Measure) else "formula"
    return replace(rule, expression=Expression(tree), remarks=remarks, kind=kind)
