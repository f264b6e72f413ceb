"""Reads the formulas that take temperatures as points on a scale: means, and absolute temperatures."""

import re
from collections.abc import Sequence
from math import isclose

from reportgen.calc.arithmetic import compile_tree
from reportgen.calc.operands import Operands
from reportgen.calc.products import Factor, factors_of, is_product, is_scale_reading, map_factors
from reportgen.calc.tree import (
    ROUNDINGS,
    BareUnit,
    Binary,
    Call,
    Measure,
    Name,
    Node,
    Number,
    calls,
    map_children,
    map_leaves,
    walk,
)
from reportgen.calc.units import MASS, MOMENT, NUMBER, STRESS, TEMPERATURE, TEMPERATURE_DIFFERENCE, unit_named

CELSIUS = unit_named("degree_Celsius")
KELVIN = unit_named("kelvin")
ICE_POINT = 273.15
_LEAST_ABSOLUTE = 200  # kelvins: fewer are likelier a difference than a temperature
_GAS_CONSTANT = MOMENT / MASS / TEMPERATURE_DIFFERENCE


def absolute(temperature: Node) -> Node:
    return Binary("*", Binary("+", _in_celsius(temperature), Number(ICE_POINT)), BareUnit(KELVIN))


def from_absolute(kelvins: Node) -> Node:
    return Binary("*", Binary("-", Binary("/", kelvins, BareUnit(KELVIN)), Number(ICE_POINT)), BareUnit(CELSIUS))


def _in_celsius(temperature: Node) -> Node:
    if isinstance(temperature, Binary) and temperature.operator == "*" and temperature.right == BareUnit(CELSIUS):
        return temperature.left
    return Binary("/", temperature, BareUnit(CELSIUS))


def read_temperatures(operands: Operands, node: Node, *, in_root: bool = False) -> Node:
    """The formula with its means and absolute temperatures spelled out. What has no such reading is left alone."""
    if operands.dimension_or_none(node) is not None:
        return node
    if mean := _mean(operands, node):
        return mean
    if is_product(node):
        product = map_factors(node, lambda factor: read_temperatures(operands, factor.node))
        return _with_absolutes(operands, product, in_root=in_root)
    is_root = isinstance(node, Call) and node.function == "sqrt"
    return map_children(node, lambda child: read_temperatures(operands, child, in_root=is_root))


def _mean(operands: Operands, node: Node) -> Node | None:
    """A sum of temperatures whose weights add up to one is the same on every scale."""

    def is_temperature(leaf: Node) -> bool:
        return isinstance(leaf, Name | Measure) and operands.dimension_or_none(leaf) == TEMPERATURE

    if sum(map(is_temperature, walk(node))) < 2 or any(map(is_scale_reading, walk(node))):
        return None
    if not calls(node).isdisjoint(("if", "hypot", *ROUNDINGS)):  # two trial levels prove nothing of these
        return None
    readings = map_leaves(node, lambda leaf: _in_celsius(leaf) if is_temperature(leaf) else leaf)
    if operands.dimension_or_none(readings) != NUMBER:
        return None

    def is_mean_at(level: float) -> bool:
        """Whether the formula gives this level when every temperature in it is at that level."""
        names, function = compile_tree(map_leaves(node, lambda leaf: Number(level) if is_temperature(leaf) else leaf))
        return operands.holds(names, lambda values: isclose(function(values), level, rel_tol=1e-9))

    # The level below zero sets apart a geometric mean, which needs absolute temperatures.
    return Binary("*", readings, BareUnit(CELSIUS)) if is_mean_at(100) and is_mean_at(-7) else None


def _with_absolutes(operands: Operands, product: Node, *, in_root: bool) -> Node:
    factors = factors_of(product)
    dimensions = [operands.dimension_or_none(factor.node) for factor in factors]
    points = [factor for factor, dimension in zip(factors, dimensions, strict=True) if dimension == TEMPERATURE]
    if not points or None in dimensions:
        return product
    corrected = map_factors(product, lambda factor: absolute(factor.node) if factor in points else factor.node)
    coefficients = [each for each in dimensions if each and each.temperature_difference]
    if not _is_surely_absolute(points, in_root=in_root):
        # Twice 20 °C has no meaning, and a coefficient of expansion takes a difference.
        if not coefficients or TEMPERATURE_DIFFERENCE**-1 in coefficients:
            return product
        is_gas_law = _GAS_CONSTANT in coefficients and STRESS in (*dimensions, operands.dimension_or_none(corrected))
        if not is_gas_law:
            operands.warn("entry_warning.absolute_temperature", text=points[0].node)
    operands.note("reading.absolute")
    return corrected


def _is_surely_absolute(points: Sequence[Factor], *, in_root: bool) -> bool:
    """T⁴, √(γRT) and T₂/T₁."""
    return in_root or any(abs(point.power) == 4 for point in points) or sum(point.power for point in points) == 0


def is_absolute(operands: Operands, node: Node, typed: str = "") -> bool:
    """Whether these kelvins look like a temperature. `typed` is the formula's text: Δ°C is always a difference."""
    if isinstance(node, Name):
        step = operands.step(node.name)
        if step.tree is not None and Number(ICE_POINT) in walk(step.tree):
            return step.dimension == TEMPERATURE_DIFFERENCE
        unit = step.written_unit
        typed = (step.entry and step.entry.typed) or ""
    else:
        unit = node.unit if isinstance(node, Measure) else None
    if unit != KELVIN or re.search("Δ|∆|delta_", typed):
        return False
    return operands.value_is(node, lambda kelvins: kelvins >= _LEAST_ABSOLUTE)


def warn_of_kelvins(operands: Operands, tree: Node, typed: str) -> None:
    """Beside a temperature, K is a difference: `80 °C - 300 K` is −220 °C."""
    for node in walk(tree):
        if not isinstance(node, Binary) or node.operator not in ("+", "-"):
            continue
        for point, kelvins in ((node.left, node.right), (node.right, node.left)):
            if not isinstance(kelvins, Name | Measure) or operands.dimension(kelvins) != TEMPERATURE_DIFFERENCE:
                continue
            if operands.dimension(point) != TEMPERATURE:
                continue
            if node.operator == "+" and operands.value_is(kelvins, lambda value: 273 <= value <= 273.2):
                operands.warn("entry_warning.kelvin_offset", text=node, temperature=point)
            elif node.operator == "-" and is_absolute(operands, kelvins, typed):
                celsius = Binary("+", Measure(-ICE_POINT, CELSIUS), kelvins)
                operands.warn("entry_warning.kelvin_as_difference", text=kelvins, corrected=Binary("-", point, celsius))
