"""A formula tree made ready for repeated use: compiled once, its dimensions checked once."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from reportgen.calc.arithmetic import compile_tree
from reportgen.calc.dimensions import dimension_of
from reportgen.calc.parser import parse_any, resolve_units
from reportgen.calc.tree import Node
from reportgen.calc.units import Dimension


class Expression:
    __slots__ = ("_dimensions", "function", "names", "tree")

    def __init__(self, tree: Node) -> None:
        self.tree = tree
        self.names, self.function = compile_tree(tree)
        self._dimensions: dict[tuple[Dimension, ...], Dimension] = {}

    def dimension(self, operands: Sequence[Dimension], constant: Callable[[str], float]) -> Dimension:
        key = tuple(operands)
        if key in self._dimensions:
            return self._dimensions[key]
        exponents: list[str] = []

        def exponent(name: str) -> float:
            exponents.append(name)
            return constant(name)

        found = dimension_of(self.tree, dict(zip(self.names, key, strict=True)).__getitem__, exponent)
        if not exponents:  # otherwise it depends on values too
            self._dimensions[key] = found
        return found


@lru_cache(maxsize=4096)
def built_in(text: str) -> Expression:
    """A method's own formula or condition. None of its steps is named like a unit."""
    return Expression(resolve_units(parse_any(text), lambda _: False))
