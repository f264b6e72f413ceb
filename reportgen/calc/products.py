"""A product as a flat list of factors, whatever its brackets and order, and back."""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import NamedTuple

from reportgen.calc.tree import BareUnit, Binary, Measure, Negate, Node, Number, Pi
from reportgen.calc.units import MAX_EXPONENT, TEMPERATURE, Unit

TWO_PI = Binary("*", Number(2.0), Pi())


class Factor(NamedTuple):
    node: Node
    power: int


def is_scale_reading(node: Node) -> bool:
    """`T / °C` and `x * °C` shift a zero, so they are no products."""
    return isinstance(node, Binary) and isinstance(node.right, BareUnit) and node.right.unit.dimension == TEMPERATURE


def is_unit(node: Node) -> bool:
    """`rpm` or `1 rev`: it reads a value in that unit, or gives a number that unit."""
    return isinstance(node, BareUnit) or (isinstance(node, Measure) and node.magnitude == 1)


def map_factors(node: Node, change: Callable[[Factor], Node], power: int = 1) -> Node:
    match node:
        case Binary("*" | "/" as operator, left, right) if not is_scale_reading(node):
            right_power = power if operator == "*" else -power
            return Binary(operator, map_factors(left, change, power), map_factors(right, change, right_power))
        case Binary("^", base, Number(value) as exponent) if value % 1 == 0 and 0 < abs(value * power) <= MAX_EXPONENT:
            return Binary("^", map_factors(base, change, power * int(value)), exponent)
        case Negate(operand):
            return Negate(map_factors(operand, change, power))
    return change(Factor(node, power))


def with_factor_replaced(product: Node, old: Node, new: Node) -> Node:
    return map_factors(product, lambda factor: new if factor.node is old else factor.node)


def factors_of(node: Node) -> list[Factor]:
    """Signs are left out. Anything but a product is its own only factor."""
    found: list[Factor] = []

    def collect(factor: Factor) -> Node:
        found.append(factor)
        return factor.node

    map_factors(node, collect)
    return found


def is_product(node: Node) -> bool:
    """True also for a quotient, a whole power or a negation: whatever `factors_of` takes apart."""
    return factors_of(node) != [Factor(node, 1)]


def is_negated(node: Node) -> bool:
    """Whether the signs that `factors_of` leaves out amount to a minus."""
    match node:
        case Binary("*" | "/", left, right):
            return is_negated(left) != is_negated(right)
        case Binary("^", base, Number(value)):
            return value % 2 == 1 and is_negated(base)
        case Negate(operand):
            return not is_negated(operand)
    return False


def product_of(factors: Sequence[Factor]) -> Node:
    above = [_raised(node, power) for node, power in factors if power > 0]
    below = [_raised(node, -power) for node, power in factors if power <= 0]
    return Binary("/", multiplied(above), multiplied(below)) if below else multiplied(above)


def with_unit(number: Node, unit: Unit) -> Node:
    return Measure(number.value, unit) if isinstance(number, Number) else Binary("*", number, Measure(1.0, unit))


def times_two_pi(node: Node, power: float) -> Node:
    if power == 0:
        return node
    turn = _raised(TWO_PI, abs(power))
    return Binary("*", turn, node) if power > 0 else Binary("/", node, turn)


def _raised(node: Node, power: float) -> Node:
    return node if power == 1 else Binary("^", node, Number(float(power)))


def multiplied(nodes: Sequence[Node]) -> Node:
    return reduce(partial(Binary, "*"), nodes) if nodes else Number(1.0)
