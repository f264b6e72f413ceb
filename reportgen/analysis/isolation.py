"""Isolates an unknown by undoing one operation at a time, which always ends, unlike a general solver."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import permutations
from operator import add, mul, sub, truediv
from typing import Any, TypeAlias

import sympy

from reportgen.calc.arithmetic import evaluate_tree
from reportgen.calc.products import multiplied
from reportgen.calc.tree import Binary, Call, Name, Negate, Node, Number, Pi, names_in, spelled_out, walk
from reportgen.errors import Refusal

_Term: TypeAlias = Any  # a SymPy expression
_ROOTS = {"sqrt": 2, "cbrt": 3}
_LARGEST = 10**9
_OPERATIONS = {"+": add, "-": sub, "*": mul, "/": truediv}


class _NotIsolable(Exception):
    """The unknown cannot be brought to one side alone."""


def isolate(left: Node, right: Node, unknown: str, value_of: Callable[[str], float]) -> Node | None:
    """What `unknown` equals where the sides are equal. Values pick signs and branches; the caller checks the result."""
    algebra = _Algebra(unknown, value_of)
    try:
        first, second = algebra.term(left), algebra.term(right)
        if not first.has(algebra.x):
            first, second = second, first
        if second.has(algebra.x):
            is_power = algebra.as_power(first / second)
            first, second = (first / second, sympy.S.One) if is_power else (first - second, sympy.S.Zero)
        tree = algebra.root(*algebra.undo(first, second))
    except (_NotIsolable, Refusal):
        return None
    return Negate(tree) if value_of(unknown) < 0 else tree


class _Algebra:
    """Whatever SymPy has no need to look into, such as 0.577, 25 mm or sin(a), is a symbol to it."""

    def __init__(self, unknown: str, value_of: Callable[[str], float]) -> None:
        self._unknown = Name(unknown)
        self._value = partial(evaluate_tree, value_of=value_of)
        self.x = sympy.Symbol("x", positive=True)
        self._symbols: dict[Node, _Term] = {}
        self._nodes: dict[_Term, Node] = {}

    def _symbol(self, node: Node) -> _Term:
        if node not in self._symbols:
            value = self._value(node)
            if value == 0:
                return sympy.S.Zero
            symbol = sympy.Symbol(f"s{len(self._symbols):03}", real=True, positive=value > 0 or None)
            self._symbols[node] = symbol
            self._nodes[symbol] = node
        return self._symbols[node]

    def term(self, node: Node) -> _Term:
        if node == self._unknown:
            return self.x if self._value(node) > 0 else -self.x
        match node:
            case Number(value) if float(value).is_integer() and abs(value) <= 1000:
                return sympy.Integer(int(value))
            case Pi():
                return sympy.pi
            case Negate(operand):
                return -self.term(operand)
            case Binary(operator, left, right) if operator in _OPERATIONS:
                return _OPERATIONS[operator](self.term(left), self.term(right))
            case Binary("^", base, exponent) if (power := self._fraction(exponent)) is not None:
                raised = self.term(base) ** power
                if any(max(abs(number.p), number.q) > _LARGEST for number in raised.atoms(sympy.Rational)):
                    raise _NotIsolable
                return raised
            case Call("sqrt" | "cbrt" as function, (argument,)):
                return sympy.root(self.term(argument), _ROOTS[function])
        if self._unknown not in walk(node):
            return self._symbol(node)
        match node:
            case Binary("^", base, exponent) if self._unknown not in walk(exponent):
                return self.term(base) ** self._symbol(exponent)
            case Call("abs", (argument,)):
                inner = self.term(argument)
                if power := self.as_power(inner):
                    return sympy.Abs(power[0]) * self.x ** power[1]
                return inner if self._value(argument) >= 0 else -inner
            case Call("hypot") if longhand := spelled_out(node):
                return self.term(longhand)
            case Call("min" | "max" as extreme, arguments):
                pick = min if extreme == "min" else max
                return self.term(pick(arguments, key=self._value))
        raise _NotIsolable

    def _fraction(self, exponent: Node) -> _Term | None:
        if names_in(exponent):
            return None
        value = self._value(exponent)
        near = Fraction(value).limit_denominator(6) if abs(value) <= 12 else None
        return sympy.Rational(near) if near is not None and abs(near - value) < 1e-12 else None

    def as_power(self, term: _Term) -> tuple[_Term, _Term] | None:
        """(c, k) such that the term is c·x^k."""
        if not term.has(self.x):
            return term, sympy.S.Zero
        if term == self.x:
            return sympy.S.One, sympy.S.One
        parts = [part for argument in term.args if (part := self.as_power(argument))]
        if len(parts) < len(term.args):
            return None
        factors, degrees = zip(*parts, strict=True)
        if term.is_Mul:
            return sympy.Mul(*factors), sum(degrees)
        if term.is_Pow:
            return factors[0] ** term.exp, degrees[0] * term.exp
        if term.is_Add and len(set(degrees)) == 1:
            return sympy.factor_terms(sympy.Add(*factors)), degrees[0]
        return None

    def undo(self, term: _Term, target: _Term) -> tuple[_Term, _Term]:
        """(t, k) such that x^k = t. `term` and `target` are the two sides of the equation."""
        while (power := self.as_power(term)) is None:
            if term.is_Pow:
                term, target = term.base, target ** (1 / term.exp)
                continue
            known, rest = term.as_independent(self.x, as_Add=term.is_Add)
            if rest != term:
                target = target - known if term.is_Add else target / known
                term = rest
            elif not (slope := term.diff(self.x)).has(self.x):
                term, target = slope * self.x, target - term.subs(self.x, 0)
            else:
                raise _NotIsolable
        factor, degree = power
        if degree == 0 or target == 0:
            raise _NotIsolable
        return (factor / target, -degree) if degree.could_extract_minus_sign() else (target / factor, degree)

    def root(self, radicand: _Term, degree: _Term) -> Node:
        """Whole powers come out of the root, as they would by hand."""
        radicand = _shortened(sympy.factor_terms(radicand))
        if degree == 1:
            return self.tree(radicand)
        if not degree.is_Integer:
            return self._raised(self.tree(radicand), 1 / degree)
        powers = [factor.as_base_exp() for factor in sympy.Mul.make_args(radicand)]
        outside = sympy.Mul(*(b ** (e / degree) for b, e in powers if b.is_positive and (e / degree).is_Integer))
        number = sympy.root(abs(radicand.as_coeff_Mul()[0]), degree)
        if outside != 1 and number.is_Rational:
            outside *= number
        inside = radicand / outside**degree
        if inside == 1:
            return self.tree(outside)
        root = self._raised(self.tree(inside), 1 / degree)
        return root if outside == 1 else Binary("*", self.tree(outside), root)

    def tree(self, term: _Term) -> Node:
        if term in self._nodes:
            return self._nodes[term]
        if term == sympy.pi:
            return Pi()
        if term.is_Integer and term >= 0:
            return Number(float(term))
        if term.is_Add:
            return self._sum(term.args)
        if isinstance(term, sympy.Abs):
            return Call("abs", (self.tree(term.args[0]),))
        if term.is_Pow and not term.exp.could_extract_minus_sign():
            return self._raised(self.tree(term.base), term.exp)
        if term.is_Mul or term.is_Pow or term.is_Rational:
            return self._product(term)
        raise _NotIsolable

    def _raised(self, base: Node, exponent: _Term) -> Node:
        roots = [function for function, degree in _ROOTS.items() if exponent * degree == 1]
        return Call(roots[0], (base,)) if roots else Binary("^", base, self.tree(exponent))

    def _order_key(self, term: _Term) -> list[str]:
        """Symbols are numbered as they were met, so terms keep the order of the method's formulas."""
        return sorted(symbol.name for symbol in term.free_symbols)

    def _sum(self, terms: Sequence[_Term]) -> Node:
        first, *others = sorted(terms, key=lambda term: (_is_negative(term), self._order_key(term), str(term)))
        total = self.tree(first)
        for term in others:
            total = Binary("-", total, self.tree(-term)) if _is_negative(term) else Binary("+", total, self.tree(term))
        return total

    def _product(self, term: _Term) -> Node:
        number, rest = term.as_coeff_Mul()
        if not number.is_Rational:
            raise _NotIsolable
        factors = sorted(sympy.Mul.make_args(rest) if rest != 1 else (), key=self._rank)
        roots = [factor for factor in factors if factor.is_Pow and factor.exp == sympy.S.Half]
        if len(roots) > 1:  # SymPy gives each factor under a root a root of its own
            joined = sympy.Pow(sympy.Mul(*(root.base for root in roots)), sympy.S.Half, evaluate=False)
            factors = [*(factor for factor in factors if factor not in roots), joined]
        sums = [index for index, factor in enumerate(factors) if factor.is_Add and any(map(_is_negative, factor.args))]
        if number < 0 and sums:
            number = -number
            factors[sums[0]] = -factors[sums[0]]
        above = [sympy.Integer(abs(number.p))]
        below = [sympy.Integer(number.q)]
        for factor in factors:
            base, exponent = factor.as_base_exp()
            if exponent.could_extract_minus_sign():
                below.append(base**-exponent)
            else:
                above.append(factor)
        # A bracket that holds fractions stands beside the fraction, not on top of it.
        beside = [factor for factor in above if any(power.exp.is_negative for power in factor.atoms(sympy.Pow))]
        top = [self.tree(factor) for factor in above if factor != 1 and factor not in beside]
        bottom = [self.tree(factor) for factor in below if factor != 1]
        lead = [Binary("/", multiplied(top), multiplied(bottom))] if bottom else top
        product = multiplied([*lead, *map(self.tree, beside)])
        return Negate(product) if number < 0 else product

    def _rank(self, factor: _Term) -> tuple[int, list[str], str]:
        """Numbers, π, symbols, and brackets last."""
        base = factor.as_base_exp()[0]
        is_number = base.is_Rational or isinstance(self._nodes.get(base), Number)
        if is_number:
            rank = 0
        elif base == sympy.pi:
            rank = 1
        else:
            rank = 2 if base.is_Symbol else 3
        return rank, self._order_key(base), str(factor)


def _shortened(product: _Term) -> _Term:
    """A factor goes into a bracket where it cancels: (Sy·a/Se + m)/Sy becomes a/Se + m/Sy."""
    for first, second in permutations(sympy.Mul.make_args(product), 2):
        bracket, power = first.as_base_exp()
        symbol = second.as_base_exp()[0]
        if bracket.is_Add and abs(power) == 1 and symbol.is_Symbol:
            merged = sympy.Add(*(term * second**power for term in bracket.args))
            if merged.count(symbol) <= bracket.count(symbol):
                return _shortened(product / first / second * merged**power)
    return product


def _is_negative(term: _Term) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)
