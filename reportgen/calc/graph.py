"""A graph of named steps, each evaluated once, when first needed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeVar

from reportgen.calc.angles import angle_count
from reportgen.calc.dimensions import fits_any_dimension
from reportgen.calc.expression import Expression
from reportgen.calc.number_format import Quantity
from reportgen.calc.prefixed_tape import PrefixedTape
from reportgen.calc.rules import Borrowed, Cases, Formula, Numeric, Recipe, Rule
from reportgen.calc.step import Step, StepInfo, is_internal
from reportgen.calc.tape import StepFunction, Tape
from reportgen.calc.tree import Node
from reportgen.calc.units import NUMBER, Dimension, describe, display_unit
from reportgen.errors import Place, Refusal
from reportgen.messages import Message

_Choice = TypeVar("_Choice")
_DEEPEST = 50  # steps whose choice of formula waits on another's; Python's own stack ends not far beyond


@dataclass(slots=True)
class Definition:
    info: StepInfo
    recipe: Recipe
    place: Place
    own: Recipe | None = None  # the method's recipe, where `given` has replaced it


@dataclass(slots=True)
class _Frame:
    """A step that is being evaluated."""

    id: str
    reads: list[str]
    rule: Formula | Numeric | Borrowed | None = None
    inputs: Sequence[str] = ()
    ready: int = 0  # how many of the inputs are evaluated


class Graph:
    def __init__(self, pins: Mapping[str, Node] | None = None) -> None:
        self.pins = pins or {}  # other values for entries of the case
        self.definitions: dict[str, Definition] = {}
        self.steps: dict[str, Step] = {}
        self.failures: dict[str, Refusal] = {}
        self.goals: dict[str, bool] = {}  # wanted even if nothing needs them; False: only if they can be had
        self.tape = Tape()
        self._unopened: dict[str, tuple[Callable[[], None], Place]] = {}
        self._active: dict[str, _Frame] = {}
        self._reads: list[str] = []
        self._skipped: list[str] = []  # inputs not reached, because an earlier input of the same step failed
        self._delegates: dict[str, Callable[[str], None]] = {}
        self._outermost = self
        self._depth = 0  # only the outermost graph counts

    def inner(self, prefix: str) -> Graph:
        """A graph for a sheet. It has names of its own, but shares this one's pins and tape under the prefix."""
        start = prefix + "."
        graph = Graph({name.removeprefix(start): pin for name, pin in self.pins.items() if name.startswith(start)})
        graph.tape = PrefixedTape(self.tape, start)
        graph._outermost = self._outermost
        return graph

    def delegate(self, prefix: str, define: Callable[[str], None]) -> None:
        """`define` is asked for any unknown step under the prefix, by the rest of its id."""
        self._delegates[prefix] = define

    def postpone(self, prefix: str, define: Callable[[], None], place: Place) -> None:
        """Which steps a section has depends on values, so they are defined when one is first asked for."""
        self._unopened[prefix] = define, place

    def open(self, prefix: str) -> None:
        """Defines the steps that were postponed under the prefix."""
        if prefix in self._unopened:
            define, place = self._unopened.pop(prefix)
            try:
                self._nested(define)
            except Refusal as refusal:
                self.failures[prefix + "."] = refusal.at(place)
        if failure := self.failures.get(prefix + "."):
            raise failure.with_traceback(None)

    def has(self, step_id: str) -> bool:
        if step_id not in self.definitions and "." in step_id:
            self.open(step_id.partition(".")[0])
            prefix = step_id
            while prefix and step_id not in self.definitions:
                prefix = prefix.rpartition(".")[0]
                if prefix in self._delegates:
                    self._delegates[prefix](step_id[len(prefix) + 1 :])
        return step_id in self.definitions

    def step(self, step_id: str) -> Step:
        """The evaluated step. It counts as read by the step whose rule is being picked."""
        self._reads.append(step_id)
        if step_id not in self.steps:
            self._nested(lambda: self._evaluate(step_id))
        return self.steps[step_id]

    def _nested(self, work: Callable[[], None]) -> None:
        if self._outermost._depth >= _DEEPEST:
            raise Refusal("error.too_deep")
        outer = self._reads
        self._reads = []
        self._outermost._depth += 1
        try:
            work()
        finally:
            self._reads = outer
            self._outermost._depth -= 1

    def decide(self, choose: Callable[[Sequence[float]], _Choice], ids: Sequence[str]) -> _Choice:
        """Makes a choice from the values of these steps. A replay is valid only while the choice stays the same."""
        choice = choose([self.step(step_id).value for step_id in ids])
        self.tape.guard(choose, ids, choice)
        return choice

    def value(self, step_id: str) -> float:
        """A value that decides which steps or formulas apply."""
        return self.decide(lambda values: values[0], [step_id])

    def holds(self, condition: Expression, resolve: Callable[[str], str]) -> bool:
        return bool(self.decide(condition.function, [resolve(name) for name in condition.names]))

    def settle(self, ids: Iterable[str]) -> None:
        """Evaluates them all before it raises, so that every independent fault is recorded."""
        first = None
        for step_id in ids:
            try:
                self.step(step_id)
            except Refusal as refusal:
                first = first or refusal
        if first:
            raise first

    def faults(self) -> list[Refusal]:
        """Every recorded fault, after evaluating the inputs that were skipped because of one."""
        while self._skipped:
            with suppress(Refusal):
                self.step(self._skipped.pop())
        return list(dict.fromkeys(self.failures.values()))

    def fail(self, refusals: Sequence[Refusal]) -> None:
        """Records them all, and raises the first if there is one."""
        for refusal in refusals:
            self.failures[f"~{len(self.failures)}"] = refusal
        if refusals:
            raise refusals[0]

    def rule(self, step_id: str) -> Rule:
        recipe = self.definitions[step_id].recipe
        return recipe() if callable(recipe) else recipe

    def own_value(self, step_id: str) -> float | None:
        """What the method would have made of a given step, if it has the data."""
        definition = self.definitions[step_id]
        if definition.own is not None:
            self.definitions[f"{step_id}~own"] = Definition(definition.info, definition.own, definition.place)
            with suppress(Refusal):
                return self.step(f"{step_id}~own").value
        return None

    def dimension(self, expression: Expression, resolve: Callable[[str], str]) -> Dimension:
        operands = [self.step(resolve(name)).dimension for name in expression.names]
        return expression.dimension(operands, lambda name: self.value(resolve(name)))

    def _evaluate(self, wanted: str) -> None:
        # A stack of our own: a chain of a thousand steps would overflow Python's.
        stack: list[_Frame] = []
        try:
            self._enter(wanted, stack)
            while stack:
                frame = stack[-1]
                self._reads = frame.reads
                if frame.rule is None:
                    frame.rule = self._applicable_rule(frame.id)
                    frame.inputs = frame.rule.ids() if isinstance(frame.rule, Formula) else frame.rule.inputs
                while frame.ready < len(frame.inputs) and frame.inputs[frame.ready] in self.steps:
                    frame.ready += 1
                if frame.ready < len(frame.inputs):
                    self._enter(frame.inputs[frame.ready], stack)
                else:
                    self.steps[frame.id] = self._compute(frame, frame.rule)
                    del self._active[stack.pop().id]
        except Refusal as refusal:
            for frame in reversed(stack):
                self.failures[frame.id] = refusal.at(self.definitions[frame.id].place)
                self._skipped += frame.inputs[frame.ready + 1 :]
                del self._active[frame.id]
            raise

    def _enter(self, step_id: str, stack: list[_Frame]) -> None:
        if step_id in self.failures:
            raise self.failures[step_id].with_traceback(None)
        if step_id in self._active:
            active = list(self._active)
            loop = active[active.index(step_id) :]
            shown = [name for name in loop if not is_internal(name)]
            raise Refusal("error.cycle", self._place_of_loop(loop), loop=" → ".join([*shown[:12], *shown[:1]]))
        if not self.has(step_id):
            raise Refusal("error.no_step", name=step_id)
        if step_id not in self.steps:  # opening its section may have evaluated it
            self._active[step_id] = _Frame(step_id, [])
            stack.append(self._active[step_id])

    def _place_of_loop(self, loop: Sequence[str]) -> Place:
        """The methods have no loops, so one of the user's formulas closed it."""
        rules = [self._active[step_id].rule for step_id in loop]
        entries = [rule.entry.place for rule in rules if isinstance(rule, Formula) and rule.entry]
        return min(entries, default=self.definitions[loop[0]].place)

    def _applicable_rule(self, step_id: str) -> Formula | Numeric | Borrowed:
        rule = self.rule(step_id)
        if isinstance(rule, Cases):
            return next(then for when, then in rule.branches if when is None or self.holds(when, rule.resolve))
        return rule

    def _compute(self, frame: _Frame, rule: Formula | Numeric | Borrowed) -> Step:
        if isinstance(rule, Borrowed):
            return rule.fetch()
        definition = self.definitions[frame.id]
        info = definition.info
        reads = tuple(frame.reads)
        operands = [self.steps[step_id].value for step_id in frame.inputs]
        if isinstance(rule, Numeric):
            function = rule.function
            inputs = {step_id: step_id for step_id in frame.inputs}
            dimension = rule.dimension or info.dimension or NUMBER
            step = Step(frame.id, rule.kind, function(operands), dimension, info, None, inputs, reads, rule.remarks)
            step.count = angle_count(info.unit)
        else:
            rule = rule.interpret(rule) if rule.interpret else rule
            info = rule.info or info
            tree = rule.expression.tree
            function = _checked(frame.id, rule)
            dimension = self._dimension(rule, info)
            inputs = dict(zip(rule.expression.names, frame.inputs, strict=True))
            step = Step(frame.id, rule.kind, function(operands), dimension, info, tree, inputs, reads, rule.remarks)
            step.entry = rule.entry
            step.given = rule.given
            step.count = rule.count or angle_count(info.unit)
            if rule.entry and rule.admit:
                self.tape.limit(frame.id, rule.admit)
            _warn_if_unusual(step)
        self.tape.record(frame.id, function, frame.inputs, step.value, definition.place)
        return step

    def _dimension(self, rule: Formula, info: StepInfo) -> Dimension:
        found = self.dimension(rule.expression, rule.resolve)
        if info.dimension is None or found == info.dimension or fits_any_dimension(rule.expression.tree):
            return info.dimension or found
        key = "error.no_unit" if found == NUMBER else "error.dimension"
        raise Refusal(
            key, unit=display_unit(info.dimension).symbol, due=describe(info.dimension), found=describe(found)
        )


def _warn_if_unusual(step: Step) -> None:
    usual = step.info.usual
    if step.entry and usual and not usual[0] <= step.value <= usual[1]:
        low, high = (Quantity(limit, step.dimension, step.info.unit) for limit in usual)
        warning = Message("warning.unlikely_value", key=step.entry.place.key, value=step.quantity, low=low, high=high)
        step.remarks = {**step.remarks, "warning": warning}


def _checked(step_id: str, rule: Formula) -> StepFunction:
    """The rule's function. That of an entry also checks its bounds; any other names its step in a fault."""
    function = rule.expression.function

    def admitted(values: Sequence[float]) -> float:
        value = function(values)
        if rule.admit:
            rule.admit(value)
        return value

    def named(values: Sequence[float]) -> float:
        try:
            return function(values)
        except Refusal as refusal:
            raise Refusal("error.in_step", name=step_id.replace("~", ""), cause=refusal.message) from None

    return admitted if rule.entry else named
