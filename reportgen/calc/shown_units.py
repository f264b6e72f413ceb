"""The unit to show a result in where none is declared: the one that its author's own units lead to."""

from reportgen.calc.angles import AngleCount, typed_angle_count
from reportgen.calc.operands import Operands
from reportgen.calc.products import factors_of, is_product
from reportgen.calc.tree import BareUnit, Binary, Call, Compare, Measure, Name, Node
from reportgen.calc.unit_spellings import FORCES, LENGTHS, MASSES
from reportgen.calc.units import (
    DIFFERENCE_UNITS,
    NUMBER,
    RATE,
    STRESS,
    TEMPERATURE_DIFFERENCE,
    Atoms,
    Dimension,
    Unit,
    unit_of,
)

_CUSTOMARY = frozenset({
    "inch", "foot", "thou", "yard", "mile", "force_pound", "force_ounce", "kip", "pound", "slug", "psi", "ksi",
    "megapsi", "horsepower", "degree_Fahrenheit", "degree_Rankine", "gallon", "Btu",
})  # fmt: skip
_NEWTONS = ("millinewton", "newton", "decanewton", "kilonewton", "meganewton")


def is_in_system(unit: Unit, system: str) -> bool:
    is_customary = any(name in _CUSTOMARY for name, _ in unit.atoms)
    return unit.dimension.is_power_of_time or is_customary == (system == "US")


def difference_unit(scale: Unit) -> Unit:
    return unit_of(tuple((DIFFERENCE_UNITS.get(name, name), power) for name, power in scale.atoms))


def shown_unit(operands: Operands, tree: Node, count: AngleCount) -> Unit | None:
    dimension = operands.dimension(tree)
    if unit := _authors_unit(operands, tree):
        own = typed_angle_count(unit)
        if (own.turns, own.radians) == (count.turns, count.radians):
            return unit
    return _counting_unit(dimension, count)


def check_unit(operands: Operands, condition: Compare, count: AngleCount) -> Unit | None:
    """One unit for both sides, which count `count`. A declared one comes first."""
    sides = [side for side in (condition.left, condition.right) if operands.dimension(side) != NUMBER]
    sides = sides or [condition.left, condition.right]
    sides.sort(key=lambda side: not _has_declared_unit(operands, side))
    for side in sides:
        unit = _written_unit(operands, side) or _authors_unit(operands, side)
        if unit is not None and typed_angle_count(unit).turns == count.turns:
            return unit
    return _counting_unit(operands.dimension(sides[0]), count)


def _has_declared_unit(operands: Operands, node: Node) -> bool:
    if not isinstance(node, Name):
        return False
    info = operands.step(node.name).info
    return info.unit is not None and not info.unit_is_inferred


def _counting_unit(dimension: Dimension, count: AngleCount) -> Unit | None:
    """A rate or an angle must say what it counts."""
    if not dimension.is_power_of_time or dimension.time > 0 or not (count.is_stated or count.unstated):
        return None
    if count.turns == 1 and not count.radians and dimension == RATE:
        return unit_of((("turn", 1), ("minute", -1)) if count.revolutions else (("hertz", 1),))
    if dimension == NUMBER and (count.turns, count.radians) not in ((1, 0), (0, 1)):
        return None
    turn = "turn" if count.revolutions else "cycle"
    return unit_of(((turn, count.turns), ("radian", count.radians), ("second", dimension.time)))


def _written_unit(operands: Operands, node: Node) -> Unit | None:
    if isinstance(node, Name):
        step = operands.step(node.name)
        return step.info.unit or step.written_unit
    return node.unit if isinstance(node, Measure | BareUnit) else None


def _authors_unit(operands: Operands, node: Node) -> Unit | None:
    if is_product(node):
        return _product_unit(operands, node)
    match node:
        case Binary("+" | "-", left, right):
            terms: tuple[Node, ...] = (left, right)
        case Call("min" | "max" | "abs" | "hypot", arguments):
            terms = arguments
        case Call("if", arguments):
            terms = arguments[1:]
        case Call("floor" | "ceil" | "round", arguments):
            terms = arguments[::-1]  # a whole number of steps looks round only in the step's unit
        case Binary("*", _, BareUnit(scale)):
            return scale
        case _:
            unit = _written_unit(operands, node)
            return None if unit is None or unit.symbol in ("%", "") else unit
    dimension = operands.dimension(node)
    for term in terms:
        if unit := _authors_unit(operands, term):
            unit = difference_unit(unit) if dimension == TEMPERATURE_DIFFERENCE else unit
            if unit.dimension == dimension:
                return unit
    return None


def _product_unit(operands: Operands, product: Node) -> Unit | None:
    dimension = operands.dimension(product)
    atoms: Atoms = ()
    units = []
    for node, power in factors_of(product):
        is_number = operands.dimension(node) == NUMBER
        unit = None if is_number and dimension != NUMBER else _authors_unit(operands, node)
        if unit is not None:
            atoms += tuple((name, exponent * power) for name, exponent in unit.atoms)
            units.append(unit)
        elif not is_number:
            return None
    unit = unit_of(atoms)
    if not unit.atoms or unit.dimension != dimension:
        return None
    return unit if unit in units or _is_familiar(unit) else None


def _is_familiar(unit: Unit) -> bool:
    """One load and one length at most, as in kgf·cm or in². N/m² is better read in MPa."""
    loads = [name for name, _ in unit.atoms if name in FORCES | MASSES]
    lengths = [name for name, _ in unit.atoms if name in LENGTHS]
    if len(loads) > 1 or len(lengths) > 1 or len(loads) + len(lengths) < len(unit.atoms):
        return False
    if unit.dimension == STRESS:
        return loads[0] not in _NEWTONS
    return unit.atoms != (("newton", 1), ("millimeter", 1))
