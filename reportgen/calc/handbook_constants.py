"""The numbers of handbook formulas that only convert units, which the units here already do."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi

from reportgen.calc.operands import Operands
from reportgen.calc.products import (
    Factor,
    factors_of,
    is_negated,
    is_product,
    is_unit,
    map_factors,
    product_of,
    with_factor_replaced,
    with_unit,
)
from reportgen.calc.tree import Name, Negate, Node, Number, Pi, map_children
from reportgen.calc.unit_names import parse_unit
from reportgen.calc.units import FORCE, MOMENT, STRESS, holds_mass

_ROUNDED = 1e-3
_TWO = Number(2.0)


@dataclass(frozen=True)
class _Constant:
    values: tuple[float, ...]
    remainder: tuple[Factor, ...] = ()  # what it holds besides a change of units
    is_round: bool = False  # under a name it is likelier a ratio or a number of teeth
    needs_pi: bool = False


_PER_TWO_PI = (Factor(_TWO, -1), Factor(Pi(), -1))
_SPEED_CONSTANTS = (
    # 60 / 2π, alone and with kW, CV or hp against N·m, N·mm, kgf·m, kgf·cm, lbf·ft or lbf·in
    _Constant((9.549, 9549, 9.549e6, 955, 974, 97400, 716.2, 71620, 726.2, 7023, 7121, 5252, 63025), _PER_TWO_PI),
    _Constant((0.1047, 0.105, 1.047e-4), (Factor(_TWO, 1), Factor(Pi(), 1))),
    _Constant((0.01097,), (Factor(_TWO, 2), Factor(Pi(), 2))),
    _Constant((19.1, 19100, 318.3, 3.82), (Factor(Pi(), -1),), is_round=True),
    _Constant((16667,), (Factor(Number(1e6), 1),)),
    _Constant((60, 3600, 4500, 33000, 60000, 396000), is_round=True),
    _Constant((120,), (Factor(_TWO, 1),), is_round=True),
    _Constant((30, 30000), (Factor(_TWO, -1),), is_round=True, needs_pi=True),
    _Constant((900,), (Factor(_TWO, -2),), is_round=True, needs_pi=True),
    _Constant((12, 1000), is_round=True, needs_pi=True),
)
_GRAVITY = {"m/s^2": (9.8, 9.81), "cm/s^2": (981,), "mm/s^2": (9810,), "ft/s^2": (32.2,), "in/s^2": (386, 386.4)}


def power_of_pi(operands: Operands, factors: Sequence[Factor]) -> int:
    """How many times π multiplies, as `pi` or in digits."""
    total = 0
    for node, power in factors:
        if isinstance(node, Pi):
            total += power
        elif isinstance(node, Number | Name):
            # A parameter of 3.14 may well be a gear ratio.
            is_pi = operands.is_near(node, (pi,), _ROUNDED if isinstance(node, Number) else 2e-4)
            if is_pi or operands.is_near(node, (2 * pi,), _ROUNDED):
                total += power
            elif operands.is_near(node, (4 * pi**2,), _ROUNDED):
                total += 2 * power
            elif isinstance(node, Number) and operands.is_near(node, (0.1591,), _ROUNDED):
                total -= power
    return total


def warn_of_speed_constant(operands: Operands, product: Node, pi_power: int, radians: float) -> bool:
    """Whether a product with a speed holds such a constant. `radians` is the power of radians in the product."""
    numbers: list[Factor] = []
    others: list[Factor] = []
    found: list[Node] = []
    for factor in factors_of(product):
        constant = _speed_constant(operands, factor, pi_power)
        if constant is None:
            others.append(factor)
            continue
        found.append(factor.node)
        remainder = [Factor(node, power * factor.power) for node, power in constant.remainder]
        if power_of_pi(operands, remainder) * radians <= 0:  # a speed in radians needs no 2π either
            numbers += remainder
    if found:
        operands.warn("entry_warning.speed_constant", number=found[0], **correction_of(product, numbers + others))
    return bool(found)


def _speed_constant(operands: Operands, factor: Factor, pi_power: int) -> _Constant | None:
    if not isinstance(factor.node, Number | Name):
        return None
    for constant in _SPEED_CONSTANTS:
        if constant.is_round and isinstance(factor.node, Name):
            continue
        if constant.needs_pi and pi_power * factor.power >= 0:
            continue
        if operands.is_near(factor.node, constant.values, _ROUNDED):
            return constant
    return None


def degree_conversion(operands: Operands, factors: Sequence[Factor], pi_power: int) -> tuple[int, list[Factor]]:
    """1 where the product holds 180/π, -1 for π/180, else 0; and its other factors."""
    for factor in factors:
        if not isinstance(factor.node, Number) or abs(factor.power) != 1:
            continue
        others = [other for other in factors if other is not factor]
        if pi_power == -factor.power and factor.node.value == 180:
            return factor.power, [other for other in others if not power_of_pi(operands, [other])]
        if operands.is_near(factor.node, (180 / pi,), _ROUNDED):
            return factor.power, others
        if operands.is_near(factor.node, (pi / 180,), 3e-3):
            return -factor.power, others
    return 0, list(factors)


def correction_of(product: Node, factors: Sequence[Factor]) -> dict[str, Node]:
    """The arguments of a warning that proposes these factors in place of the product."""
    corrected = product_of(factors)
    return {"text": product, "corrected": Negate(corrected) if is_negated(product) else corrected}


def with_gravity_units(operands: Operands, node: Node) -> Node:
    """Warns of each bare 9.81 on a mass or a force. In the tree returned, those on a mass are accelerations."""
    if not is_product(node):
        return map_children(node, lambda child: with_gravity_units(operands, child))
    node = map_factors(node, lambda factor: with_gravity_units(operands, factor.node))
    factors = factors_of(node)
    dimension = operands.dimension_or_none(node)
    if dimension is None or not dimension.force:
        return node
    if any(is_unit(each.node) and operands.dimension(each.node).force * each.power < 0 for each in factors):
        return node  # read as a number, as in `(M / kg) * 9.81 * 1 N`
    dimensions = [operands.dimension(each.node) for each in factors]
    has_load = any(each in (FORCE, MOMENT, STRESS) for each in dimensions)
    has_unit = any(is_unit(each.node) for each in factors)
    for factor in factors:
        gravity = _as_gravity(operands, factor.node)
        if gravity is None:
            continue
        if factor.power == 1 and any(map(holds_mass, dimensions)) and dimension.time > 0:
            corrected = with_factor_replaced(node, factor.node, gravity)
            operands.warn("entry_warning.bare_gravity", number=factor.node, text=node, corrected=corrected)
            return corrected
        if has_load and not has_unit:
            correction = correction_of(node, [other for other in factors if other is not factor])
            operands.warn("entry_warning.gravity_on_force", number=factor.node, gravity=gravity, **correction)
    return node


def _as_gravity(operands: Operands, node: Node) -> Node | None:
    for unit, values in _GRAVITY.items():
        if isinstance(node, Number | Name) and operands.is_near(node, values, _ROUNDED):
            return with_unit(node, parse_unit(unit))
    return None
