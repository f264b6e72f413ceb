"""Evaluates a formula tree, as nested closures over floats in base units."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial, reduce
from typing import Any, TypeAlias

from reportgen.calc.tree import BareUnit, Binary, Call, Compare, Measure, Name, Negate, Node, Number, names_in
from reportgen.errors import Refusal

_Operations: TypeAlias = Mapping[str, Callable[..., Any]]

_CANCELLED = 1e-12  # of the operands: what is left of 0.3 - 3 * 0.1 is rounding, and its sign means nothing
_EQUAL = 1e-10
WHOLE = 1e-9  # this near to a whole number of steps is that number: (0.1 + 0.2) / 0.1 must not round up to 4
HALF = 1e-12  # the same for a half, as a fraction of the number


def compile_tree(node: Node) -> tuple[tuple[str, ...], Callable[[Sequence[float]], float]]:
    """The names that the formula reads, and a function of their values in that order."""
    return _compile(node, _SCALAR)


def evaluate_tree(node: Node, value_of: Callable[[str], float]) -> float:
    """For a formula that is evaluated only once."""
    names, function = compile_tree(node)
    return function([value_of(name) for name in names])


def compile_array(node: Node) -> tuple[tuple[str, ...], Callable[[Sequence[Any]], Any]]:
    """As `compile_tree`, over arrays. It never raises: a point with no value is NaN or infinite."""
    import numpy as np

    names, function = _compile(node, _array_operations())

    def evaluate(values: Sequence[Any]) -> Any:
        with np.errstate(all="ignore"):
            return function([np.asarray(value, dtype=float) for value in values])

    return names, evaluate


def _compile(node: Node, operations: _Operations) -> tuple[tuple[str, ...], Callable[[Sequence[Any]], Any]]:
    names = names_in(node)

    def build(node: Node) -> Callable[[Sequence[Any]], Any]:
        match node:
            case Name(name):
                index = names.index(name)
                return lambda values: values[index]
            case Negate(operand):
                inner = build(operand)
                return lambda values: 0.0 - inner(values)
            case Binary("*" | "/" as operator, left, BareUnit(unit)) if unit.offset:
                inner = build(left)
                convert = unit.to_base if operator == "*" else unit.from_base
                return lambda values: convert(inner(values))
            case Binary(operator, left, right) | Compare(operator, left, right):
                operation = operations[operator]
                first = build(left)
                second = build(right)
                return lambda values: operation(first(values), second(values))
            case Call("if" | "and" | "or" as function, arguments):
                # These are handed their arguments unevaluated.
                return partial(operations[function], [build(argument) for argument in arguments])
            case Call(function, arguments) if len(arguments) > 1:
                operation = operations[function]
                parts = [build(argument) for argument in arguments]
                return lambda values: reduce(operation, [part(values) for part in parts])
            case Call(function, (argument,)):
                operation = operations[function]
                inner = build(argument)
                return lambda values: operation(inner(values))
            case Number(value):
                constant = float(value)
            case Measure(magnitude, unit):
                constant = unit.to_base(magnitude)
            case BareUnit(unit):
                constant = unit.factor
            case _:
                constant = math.pi
        return lambda values: constant

    return names, build(node)


def _non_finite(result: float, *operands: float) -> float:
    """An infinite result is legal only where an infinite operand explains it."""
    if math.isnan(result):
        raise Refusal("formula.undefined")
    if all(map(math.isfinite, operands)):
        raise Refusal("formula.overflow")
    return result


def _add(a: float, b: float) -> float:
    total = a + b
    if not math.isfinite(total):
        return _non_finite(total, a, b)
    return 0.0 if abs(total) < _CANCELLED * abs(a) else total


def _multiply(a: float, b: float) -> float:
    product = a * b
    return product if math.isfinite(product) else _non_finite(product, a, b)


def _divide(a: float, b: float) -> float:
    if b == 0:
        raise Refusal("formula.division_by_zero")
    quotient = a / b
    return quotient if math.isfinite(quotient) else _non_finite(quotient, a, b)


def _power(base: float, exponent: float) -> float:
    try:
        result = math.pow(base, exponent)
    except OverflowError:
        raise Refusal("formula.overflow") from None
    except ValueError:
        raise Refusal("formula.division_by_zero" if base == 0 else "formula.negative_base") from None
    return result if math.isfinite(result) else _non_finite(result, base, exponent)


def _guarded(name: str, function: Callable[..., float], key: str = "formula.undefined") -> Callable[..., float]:
    """The function with its errors as refusals. `key` is the message for an argument outside its domain."""

    def call(*arguments: float) -> float:
        try:
            result = function(*arguments)
        except OverflowError:
            raise Refusal("formula.overflow") from None
        except ValueError:
            raise Refusal(key, function=name) from None
        return result if math.isfinite(result) else _non_finite(result, *arguments)

    return call


def _tangent(angle: float) -> float:
    if abs(math.cos(angle)) < 1e-15:  # 90°, but for rounding
        raise Refusal("formula.tangent")
    return math.tan(angle)


def _equal(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=_EQUAL)


def _rounding(whole: Callable[[float], int]) -> Callable[..., float]:
    def rounded(value: float, step: float = 1.0) -> float:
        if not 0 < step < math.inf:
            raise Refusal("formula.step")
        count = _divide(value, step)
        return value if abs(count) > 1e15 else whole(count) * step

    return rounded


def _nearest(count: float) -> int:
    """A half goes away from zero, as it does by hand."""
    return math.floor(count + math.copysign(min(abs(count) * HALF, 1e-3), count) + 0.5)


def _atan2(y: float, x: float) -> float:
    if x == 0 and y == 0:
        raise Refusal("formula.no_direction")
    return math.atan2(y + 0.0, x)  # a negative zero would give -180°


_SCALAR: _Operations = {
    "+": _add,
    "-": lambda a, b: _add(a, -b),
    "*": _multiply,
    "/": _divide,
    "^": _power,
    "==": lambda a, b: float(_equal(a, b)),
    "<=": lambda a, b: float(a < b or _equal(a, b)),
    ">=": lambda a, b: float(a > b or _equal(a, b)),
    "<": lambda a, b: float(a < b and not _equal(a, b)),
    ">": lambda a, b: float(a > b and not _equal(a, b)),
    "!=": lambda a, b: float(not _equal(a, b)),
    "if": lambda parts, values: parts[1](values) if parts[0](values) else parts[2](values),
    "and": lambda parts, values: float(all(part(values) for part in parts)),
    "or": lambda parts, values: float(any(part(values) for part in parts)),
    "not": lambda truth: 1.0 - truth,
    "floor": _rounding(lambda count: math.floor(count + WHOLE)),
    "ceil": _rounding(lambda count: math.ceil(count - WHOLE)),
    "round": _rounding(_nearest),
    "atan2": _atan2,
    "hypot": _guarded("hypot", math.hypot),
    "min": min,
    "max": max,
    "abs": abs,
    "cbrt": math.cbrt,
    "atan": math.atan,
    "sqrt": _guarded("sqrt", math.sqrt, "formula.negative_root"),
    "exp": _guarded("exp", math.exp),
    "ln": _guarded("ln", math.log, "formula.logarithm"),
    "log10": _guarded("log10", math.log10, "formula.logarithm"),
    "sin": _guarded("sin", math.sin),
    "cos": _guarded("cos", math.cos),
    "tan": _guarded("tan", _tangent),
    "asin": _guarded("asin", math.asin, "formula.beyond_one"),
    "acos": _guarded("acos", math.acos, "formula.beyond_one"),
}


@cache
def _array_operations() -> _Operations:
    import numpy as np

    def add(a: Any, b: Any) -> Any:
        total = np.add(a, b)
        return np.where(np.abs(total) < _CANCELLED * np.abs(a), 0.0, total)

    def equal(a: Any, b: Any) -> Any:
        return np.isclose(a, b, rtol=_EQUAL, atol=0)

    def rounding(whole: Callable[[Any], Any]) -> Callable[..., Any]:
        return lambda value, step=1.0: np.where(step > 0, whole(np.divide(value, step)) * step, np.nan)

    return {
        "+": add,
        "-": lambda a, b: add(a, -b),
        "*": np.multiply,
        "/": np.divide,
        "^": np.power,
        "==": lambda a, b: 1.0 * equal(a, b),
        "<=": lambda a, b: 1.0 * (np.less(a, b) | equal(a, b)),
        ">=": lambda a, b: 1.0 * (np.greater(a, b) | equal(a, b)),
        "<": lambda a, b: 1.0 * (np.less(a, b) & ~equal(a, b)),
        ">": lambda a, b: 1.0 * (np.greater(a, b) & ~equal(a, b)),
        "!=": lambda a, b: 1.0 * ~equal(a, b),
        "if": lambda parts, values: np.where(*(part(values) for part in parts)),
        "and": lambda parts, values: reduce(np.minimum, [part(values) for part in parts]),
        "or": lambda parts, values: reduce(np.maximum, [part(values) for part in parts]),
        "not": lambda truth: 1.0 - truth,
        "floor": rounding(lambda count: np.floor(count + WHOLE)),
        "ceil": rounding(lambda count: np.ceil(count - WHOLE)),
        "round": rounding(lambda count: np.floor(count + np.clip(count * HALF, -1e-3, 1e-3) + 0.5)),
        "atan2": lambda y, x: np.where((x == 0) & (y == 0), np.nan, np.arctan2(y + 0.0, x)),
        "hypot": np.hypot,
        "min": np.minimum,
        "max": np.maximum,
        "ln": np.log,
        "asin": np.arcsin,
        "acos": np.arccos,
        "atan": np.arctan,
        **{name: getattr(np, name) for name in ("abs", "sqrt", "cbrt", "exp", "log10", "sin", "cos", "tan")},
    }
