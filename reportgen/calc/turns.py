"""Follows turns and radians through a formula. It writes in a 2π where they meet, and warns where that is ambiguous.

A value in rpm stays a number of turns, and one in rad/s a number of radians. So every conversion is part of the tree,
and is printed and exported with it.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import copysign, inf, pi, prod

from reportgen.calc.angles import NO_ANGLE, RADIANS, AngleCount, angle_count, typed_angle_count
from reportgen.calc.formula_text import to_text
from reportgen.calc.handbook_constants import correction_of, degree_conversion, power_of_pi, warn_of_speed_constant
from reportgen.calc.operands import Operands
from reportgen.calc.products import (
    TWO_PI,
    Factor,
    factors_of,
    is_product,
    is_unit,
    map_factors,
    product_of,
    times_two_pi,
    with_factor_replaced,
    with_unit,
)
from reportgen.calc.tree import (
    BareUnit,
    Binary,
    Call,
    Compare,
    Measure,
    Name,
    Node,
    Number,
    Pi,
    is_condition,
    map_children,
    walk,
)
from reportgen.calc.units import (
    FORCE,
    LENGTH,
    MASS,
    MOMENT,
    NUMBER,
    POWER,
    RATE,
    STRESS,
    TIME,
    Dimension,
    Unit,
    unit_named,
)
from reportgen.errors import Refusal

_ONE_TURN = Measure(1.0, unit_named("turn"))
_ONE_RADIAN = Measure(1.0, unit_named("radian"))
_DEGREE = unit_named("degree")
_FULL_ANGLE = Measure(360, _DEGREE)
_LIKE_DECIMALS = (Number(1), Number(2), Number(3), Number(4))  # a spreadsheet's ROUND(x, 2) keeps two decimals
_VOLUME = LENGTH**3
_PUMP_OUTPUTS = (_VOLUME, _VOLUME / TIME, MASS, MASS / TIME)  # so much a turn, never so much a radian
_OF_TWO_PI_N = (NUMBER, RATE, LENGTH / TIME, FORCE, MOMENT, POWER)  # what handbooks write with 2πn or πdn


@dataclass(frozen=True)
class _Term:
    node: Node
    dimension: Dimension
    count: AngleCount = NO_ANGLE
    rotation: Node | None = None  # the speed or the revolutions in it that count turns


_Raised = tuple[_Term, int]  # a factor of a product, and its power


def read_turns(operands: Operands, tree: Node, due: Unit | None) -> tuple[Node, AngleCount]:
    """The formula with its conversions, and what its value or its two sides count. `due` is its declared unit."""
    reader = _Reader(operands, tree, due)
    if isinstance(tree, Compare):
        return reader.comparison(tree)
    if is_condition(tree):
        return reader.condition(tree), NO_ANGLE
    term = reader.term(tree)
    if due is not None:
        # 1/min stands for rpm, except under the 2πn that makes it radians.
        wanted = angle_count(due) if Pi() in walk(tree) else typed_angle_count(due)
        if wanted.is_stated:
            return reader.as_declared(term, wanted).node, wanted
    count = reader.without_angle(term).count
    return term.node, NO_ANGLE if count.unstated < 0 else count  # a time such as L / v is only a time


def _is_mechanical(dimension: Dimension) -> bool:
    return bool(dimension.length or dimension.force)


def _is_speed(dimension: Dimension) -> bool:
    return dimension.time < 0 and not _is_mechanical(dimension)


def _common_power(first: float, second: float) -> float:
    """The part of the first power that the second has too, if their signs agree."""
    return copysign(min(abs(first), abs(second)), first) if first * second > 0 else 0


def _in_radians(count: AngleCount, turns: float) -> AngleCount:
    return replace(count, turns=count.turns - turns, radians=count.radians + turns)


@dataclass(frozen=True)
class _Reader:
    operands: Operands
    root: Node
    due: Unit | None

    def term(self, node: Node) -> _Term:
        if is_product(node):
            return self.product(node)
        match node:
            case Name(name):
                step = self.operands.step(name)
                return self.leaf(node, step.dimension, step.count)
            case Measure(_, unit) | BareUnit(unit):
                return self.leaf(node, unit.dimension, typed_angle_count(unit))
            case Binary("+" | "-" as operator, left, right):
                (left, right), common = self.in_common_count([self.term(left), self.term(right)])
                node = Binary(operator, left, right)
                return replace(common, node=node, dimension=self.operands.dimension(node))
            case Call("if", (condition, *branches)):
                nodes, common = self.in_common_count(map(self.term, branches))
                node = Call("if", (self.condition(condition), *nodes))
                return replace(common, node=node, dimension=self.operands.dimension(node))
            case Call("floor" | "ceil" | "round"):
                return self.rounded(node)
            case Call("atan2", arguments):
                nodes, _ = self.in_common_count(map(self.term, arguments))
                return _Term(Call("atan2", tuple(nodes)), NUMBER, RADIANS)
            case Call("min" | "max" | "abs" | "hypot" as function, arguments):
                nodes, common = self.in_common_count(map(self.term, arguments))
                return replace(common, node=Call(function, tuple(nodes)))
            case Call("sqrt" | "cbrt" as function, (argument,)):
                base = self.term(argument)
                return self.raised(base, Call(function, (base.node,)))
            case Binary("^", left, right):
                base = self.term(left)
                return self.raised(base, Binary("^", base.node, self.term(right).node))
            case Call(function, (argument,)):
                return self.call(function, self.without_angle(self.term(argument)))
        return _Term(node, self.operands.dimension(node))

    def comparison(self, node: Compare) -> tuple[Compare, AngleCount]:
        (left, right), common = self.in_common_count(
            [self.without_angle(self.term(side)) for side in (node.left, node.right)]
        )
        return Compare(node.operator, left, right), common.count

    def condition(self, node: Node) -> Node:
        return self.comparison(node)[0] if isinstance(node, Compare) else map_children(node, self.condition)

    def rounded(self, node: Call) -> _Term:
        value, *step = map(self.term, node.arguments)
        has_angular_step = bool(step) and (step[0].count.is_stated or Pi() in walk(step[0].node))
        if value.dimension == NUMBER and value.count == RADIANS and not has_angular_step:
            raise Refusal("formula.rounded_angle", function=node.function, text=to_text(value.node))
        if node.function == "round" and step and step[0].node in _LIKE_DECIMALS:
            assert isinstance(step[0].node, Number)
            decimals = Call("round", (value.node, Number(10 ** -step[0].node.value)))
            multiple = Binary("*", step[0].node, Call("round", (Binary("/", value.node, step[0].node),)))
            self.operands.warn("entry_warning.round_to_step", text=node, decimals=decimals, multiple=multiple)
        nodes, common = self.in_common_count([value, *step])
        return replace(common, node=Call(node.function, tuple(nodes)))

    def leaf(self, node: Node, dimension: Dimension, count: AngleCount) -> _Term:
        rotates = count.turns > 0 and (_is_speed(dimension) or (count.revolutions and not is_unit(node)))
        return _Term(node, dimension, count, node if rotates else None)

    def raised(self, base: _Term, node: Node) -> _Term:
        dimension = self.operands.dimension(node)
        if not base.dimension.time:
            return _Term(node, dimension)
        count = base.count ** (dimension.time / base.dimension.time)
        return _Term(node, dimension, replace(count, likely_radians=bool(count.unstated)), base.rotation)

    def call(self, function: str, argument: _Term) -> _Term:
        if function in ("sin", "cos", "tan"):
            self.warn_of_bare_angle(argument)
            if argument.count.turns == 1:
                argument = self.converted(argument, 1)
        elif function == "exp" and argument.count.turns == 1 and argument.count.revolutions:
            self.warn_of_turns_in_product(argument)  # a rope's angle of wrap, or a number of revolutions
        count = RADIANS if function in ("asin", "acos", "atan") else NO_ANGLE
        return _Term(Call(function, (argument.node,)), NUMBER, count)

    def converted(self, term: _Term, turns: float) -> _Term:
        """The term with that power of its turns as radians. A negative one goes the other way."""
        if not turns:
            return term
        self.operands.note("note.turns" if turns > 0 else "note.radians")
        return replace(term, node=times_two_pi(term.node, turns), count=_in_radians(term.count, turns))

    def as_declared(self, term: _Term, wanted: AngleCount) -> _Term:
        if term.count.is_stated:
            return self.converted(term, term.count.turns - wanted.turns)
        if term.count.unstated and wanted.turns:
            self.warn_of_unstated_rate("entry_warning.turns_or_radians", term)
        elif self.due == _DEGREE:
            self.warn_of_bare_angle(term)
        return term

    def in_common_count(self, operands: Iterable[_Term]) -> tuple[list[Node], _Term]:
        """Converts terms that are added or compared to one count. Also returns the term whose count that is."""
        terms = list(operands)
        if _is_mechanical(terms[0].dimension) and len({term.count.turns for term in terms}) > 1:
            terms = [self.without_angle(term) for term in terms]
        has_turns = any(term.count.turns for term in terms)
        for index, term in enumerate(terms):
            if has_turns and term.count.unstated and term.count.likely_radians:
                self.warn_of_unstated_rate("entry_warning.taken_as_radians", term)
                terms[index] = replace(term, count=AngleCount(radians=term.count.unstated))
            elif has_turns and term.count.unstated:
                self.warn_of_unstated_rate("entry_warning.turns_or_radians", term)
        stated = [term for term in terms if term.count.is_stated]
        if not stated:
            common = max(terms, key=lambda term: (bool(term.count.unstated), term.dimension != NUMBER))
            return [term.node for term in terms], common
        common = stated[0]
        for index, term in enumerate(terms):
            if term.count.is_stated:
                terms[index] = self.converted(term, term.count.turns - common.count.turns)
            elif common.dimension == NUMBER and common.count == RADIANS:
                self.warn_of_bare_angle(term)
        return [term.node for term in terms], common

    def without_angle(self, term: _Term) -> _Term:
        """A force, a speed along a line or a power counts no angle, so any turns left in it draw a warning."""
        if not _is_mechanical(term.dimension):
            return term
        if term.rotation and term.count.turns and term.dimension not in _PUMP_OUTPUTS:
            self.warn_of_turns_in_product(term)
        is_per_angle = term.count.turns + term.count.radians < 0 and not term.rotation
        return term if is_per_angle else _Term(term.node, term.dimension)

    def product(self, written: Node) -> _Term:
        terms: list[_Raised] = []

        def read(factor: Factor) -> Node:
            term = self.term(factor.node)
            terms.append((term, factor.power))
            return term.node

        node = map_factors(written, read)
        rate = _implied_rate(terms)
        rotation = next((term.rotation for term, _ in terms if term.rotation), None)
        whole = _Term(node, self.operands.dimension(node), _count_of(terms) * rate, rotation)
        pi_power = power_of_pi(self.operands, factors_of(node))
        has_speed = _has_speed(terms) or (whole.dimension == RATE and rate.unstated)
        if has_speed and warn_of_speed_constant(self.operands, node, pi_power, whole.count.radians):
            return _Term(node, whole.dimension)  # one warning is enough, and the number stays as it was written
        if in_degrees := self.with_degree_constant(whole, terms, pi_power, is_root=written is self.root):
            return in_degrees
        whole = self.with_pi(whole, terms, pi_power)
        whole = self.converted(whole, _common_power(whole.count.turns, -whole.count.radians))
        return self.with_final_count(whole, terms)

    def with_degree_constant(
        self, whole: _Term, terms: Sequence[_Raised], pi_power: int, *, is_root: bool
    ) -> _Term | None:
        """180/π rightly makes a bare number of degrees, and π/180 rightly reads one. None if there is neither."""
        factors = factors_of(whole.node)
        of_units = _count_of((term, power) for term, power in terms if is_unit(term.node))
        is_shown_in_degrees = is_root and self.due == _DEGREE and not of_units.is_stated
        direction, others = degree_conversion(self.operands, factors, pi_power)
        holds_angle = whole.count.radians > 0 and not of_units.is_stated
        if direction:
            if (direction > 0 and is_shown_in_degrees) or (direction < 0 and holds_angle):
                self.warn_of_degree_constant(whole, others)
            return _Term(whole.node, whole.dimension, of_units if of_units.radians > 0 else NO_ANGLE)
        for factor in factors:
            if factor.node != Number(360):
                continue
            others = [other for other in factors if other is not factor]
            if factor.power < 0 and holds_angle:
                self.warn_of_degree_constant(whole, [*others, Factor(_FULL_ANGLE, -1)])
            elif factor.power > 0 and is_shown_in_degrees:
                self.warn_of_degree_constant(whole, [Factor(_FULL_ANGLE, 1), *others])
            else:
                continue
            return _Term(whole.node, whole.dimension)
        return None

    def with_pi(self, whole: _Term, terms: Sequence[_Raised], pi_power: int) -> _Term:
        """The author's own π does the converting: 2πn counts radians, and ω/2π turns."""
        count = whole.count
        is_labelled = any(is_unit(term.node) and term.dimension == NUMBER and power > 0 for term, power in terms)
        if not pi_power or (is_labelled and not whole.rotation):  # `… * 1 rev` states the count
            return whole
        if turns := _common_power(count.turns, pi_power) or -_common_power(count.radians, -pi_power):
            return replace(whole, count=_in_radians(count, turns))
        if count.unstated == -pi_power:
            return replace(whole, count=replace(count, turns=count.turns + count.unstated, unstated=0))
        if whole.dimension == RATE and not count.is_stated and not count.unstated and abs(pi_power) == 1:
            return replace(whole, count=RADIANS if pi_power > 0 else AngleCount(turns=1))
        return self.with_speed_in_turns(whole, terms, pi_power)

    def with_speed_in_turns(self, whole: _Term, terms: Sequence[_Raised], pi_power: int) -> _Term:
        """`P / (2 * pi * n)` is written for turns, even if n was typed in rad/s."""
        speeds = [(term, power) for term, power in terms if _is_speed(term.dimension)]
        others = [(term, power) for term, power in terms if _is_mechanical(term.dimension)]
        if len(speeds) != 1 or whole.dimension not in _OF_TWO_PI_N:
            return whole
        speed, power = speeds[0]
        if power != pi_power or speed.count != RADIANS or isinstance(speed.node, Measure | BareUnit):
            return whole
        # Beside a power of a length, or many lengths, π is that of a circle.
        length_powers = [each for term, each in others if term.dimension == LENGTH]
        if len(others) > 2 or any(abs(each) > 1 and each != pi_power for each in length_powers):
            return whole
        in_turns = times_two_pi(speed.node, -1)
        self.operands.warn("entry_warning.two_pi_twice", text=whole.node, speed=speed.node, turns=in_turns)
        return replace(whole, node=with_factor_replaced(whole.node, speed.node, in_turns))

    def with_final_count(self, whole: _Term, terms: Sequence[_Raised]) -> _Term:
        """The product with the count that its value is taken to have."""
        count = whole.count
        has_angle = any(term.dimension == NUMBER and term.count == RADIANS and power == 1 for term, power in terms)
        if has_angle and count.turns == 1 and count.radians == 1:  # so many degrees for each turn or pulse
            return _Term(whole.node, whole.dimension, RADIANS)
        if _is_mechanical(whole.dimension):
            has_speed = any(_is_speed(term.dimension) for term, _ in terms)
            if has_speed and not count.turns:
                return _Term(whole.node, whole.dimension)
            return replace(whole, count=replace(count, unstated=0))
        if count.unstated and count.turns and whole.rotation:
            rate = next((term for term, _ in terms if term.count.unstated), None)
            if rate and count.likely_radians and count.unstated == -count.turns:
                self.warn_of_unstated_rate("entry_warning.taken_as_radians", rate)
                return _Term(self.converted(whole, count.turns).node, whole.dimension)
            self.warn_of_turns_in_product(whole)
            return _Term(whole.node, whole.dimension)
        if count.unstated and count.radians and whole.dimension == NUMBER:
            return _Term(whole.node, NUMBER)
        if count.is_stated:
            return replace(whole, count=AngleCount(count.turns, count.radians, revolutions=count.revolutions))
        return _Term(whole.node, whole.dimension, count if count.unstated else NO_ANGLE)

    def warn_of_degree_constant(self, whole: _Term, corrected: Sequence[Factor]) -> None:
        self.operands.warn("entry_warning.degree_constant", **correction_of(whole.node, corrected))

    def warn_of_turns_in_product(self, term: _Term) -> None:
        rotation = term.rotation or term.node
        is_torque = term.dimension == MOMENT and term.count.turns < 0
        self.operands.warn(
            "entry_warning.power_over_turns" if is_torque else "entry_warning.turns_in_product",
            speed=rotation,
            radians=_substituted(term.node, rotation, Binary("*", TWO_PI, rotation)),
            turns=_substituted(term.node, rotation, Binary("/", rotation, _ONE_TURN)),
        )

    def warn_of_unstated_rate(self, message_key: str, term: _Term) -> None:
        power = round(term.count.unstated) if term.dimension == RATE**2 and term.count.likely_radians else 1
        self.operands.warn(
            message_key,
            text=term.node,
            radians=product_of([Factor(term.node, 1), Factor(_ONE_RADIAN, power)]),
            turns=product_of([Factor(term.node, 1), Factor(_ONE_TURN, power)]),
        )

    def warn_of_bare_angle(self, term: _Term) -> None:
        node = term.node
        if Pi() in walk(node) or not self.operands.is_bare(node):
            return
        if self.operands.value_is(node, lambda angle: 2 * pi * 1.001 < abs(angle) < inf):
            self.operands.warn("entry_warning.bare_angle", text=node, corrected=with_unit(node, _DEGREE))


def _count_of(terms: Iterable[_Raised]) -> AngleCount:
    return prod((term.count**power for term, power in terms), start=NO_ANGLE)


def _has_speed(terms: Sequence[_Raised]) -> bool:
    """Whether a speed in the product keeps its unit."""
    speeds = [(term, power) for term, power in terms if _is_speed(term.dimension)]
    if sum(term.dimension.time * power for term, power in speeds) == 0:  # n / rpm
        return False
    units = sum(is_unit(term.node) for term, _ in speeds)
    return units < len(speeds) and units < 2  # with two, it is read in one unit and given another


def _implied_rate(terms: Sequence[_Raised]) -> AngleCount:
    """The rate that is left where lengths and forces cancel, as in v / r and k / m."""
    dimensions = [term.dimension for term, _ in terms]
    net = NUMBER
    for term, power in terms:
        if _is_mechanical(term.dimension):
            net *= term.dimension**power
    is_displacement = any(each.length == 3 for each in dimensions) and not any(each.force for each in dimensions)
    is_sommerfeld = STRESS * TIME in dimensions  # that number is defined with turns
    if not net.time or not net.is_power_of_time or is_displacement or is_sommerfeld:
        return NO_ANGLE
    return AngleCount(unstated=-net.time, likely_radians=POWER in dimensions)


def _substituted(tree: Node, old: Node, new: Node) -> Node:
    return new if tree == old else map_children(tree, lambda child: _substituted(child, old, new))
