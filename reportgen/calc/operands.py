"""What is known of the parts of a case's formula while it is being read, and the warnings about it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from reportgen.calc.arithmetic import compile_tree
from reportgen.calc.dimensions import dimension_of
from reportgen.calc.formula_text import to_text
from reportgen.calc.graph import Graph
from reportgen.calc.step import Step
from reportgen.calc.tree import BareUnit, Measure, Name, Node, walk
from reportgen.calc.units import NUMBER, Dimension
from reportgen.errors import Refusal
from reportgen.messages import Message


@dataclass
class Operands:
    graph: Graph
    resolve: Callable[[str], str]
    key: str  # of the entry, for messages
    warnings: list[Message] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)

    def step(self, name: str) -> Step:
        return self.graph.step(self.resolve(name))

    def dimension(self, node: Node) -> Dimension:
        return dimension_of(
            node, lambda name: self.step(name).dimension, lambda name: self.graph.value(self.resolve(name))
        )

    def dimension_or_none(self, node: Node) -> Dimension | None:
        try:
            return self.dimension(node)
        except Refusal:
            return None

    def is_bare(self, node: Node) -> bool:
        """Whether it holds only numbers that were typed with no unit, in place or under a name."""
        for leaf in walk(node):
            if isinstance(leaf, Measure | BareUnit):
                return False
            if isinstance(leaf, Name):
                step = self.step(leaf.name)
                if step.inputs or not step.entry or step.tree is None or not self.is_bare(step.tree):
                    return False
                if step.dimension != NUMBER or step.info.unit:
                    return False
        return True

    def holds(self, names: Sequence[str], test: Callable[[Sequence[float]], bool]) -> bool:
        """A test of these steps' values. It is false where it cannot be evaluated."""

        def answer(values: Sequence[float]) -> bool:
            try:
                return test(values)
            except Refusal:
                return False

        return self.graph.decide(answer, [self.resolve(name) for name in names])

    def value_is(self, node: Node, test: Callable[[float], bool]) -> bool:
        names, function = compile_tree(node)
        return self.holds(names, lambda values: test(function(values)))

    def is_near(self, node: Node, values: Sequence[float], tolerance: float) -> bool:
        """Whether it is a bare number within this relative tolerance of one of the values."""

        def matches(found: float) -> bool:
            return any(abs(abs(found) - value) <= tolerance * value for value in values)

        return self.is_bare(node) and self.value_is(node, matches)

    def warn(self, message_key: str, **formulas: Node) -> None:
        texts = {name: to_text(node) for name, node in formulas.items()}
        self.warnings.append(Message(message_key, key=self.key, **texts))

    def note(self, message_key: str) -> None:
        if all(note.key != message_key for note in self.notes):
            self.notes.append(Message(message_key))
