"""Joins a shaft's steps to the beam that `beam.py` solves, so that each result is a step that can be replayed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from math import inf, isfinite, pi
from typing import TypeVar, Unpack

from reportgen.calc.rules import Numeric
from reportgen.calc.step import Remarks
from reportgen.disciplines.shaft.beam import Beam, ElasticCurve, LineLoad, Loading, PointLoad, supported
from reportgen.disciplines.shaft.layout import PLANES, Action, Plane, ShaftLayout, Values, diameter_and_bore
from reportgen.errors import Refusal

Curves = Sequence[Sequence[ElasticCurve]]  # by state, and then by plane
_Result = TypeVar("_Result")
MODULUS = "material.modulus"
SHEAR_MODULUS = "material.shear_modulus"
DENSITY = "material.density"
_POISSON = 0.3


def numeric(function: Callable[[Values], float], ids: Iterable[str], **remarks: Unpack[Remarks]) -> Numeric:
    inputs = list(dict.fromkeys(ids))

    def evaluate(values: Sequence[float]) -> float:
        try:
            value = function(dict(zip(inputs, values, strict=True)))
        except (ArithmeticError, ValueError):  # NumPy's LinAlgError is a ValueError
            value = inf
        if not isfinite(value):
            raise Refusal("error.no_elastic_line")
        return value

    return Numeric(evaluate, inputs, remarks)


def load_ids(actions: Sequence[Action], planes: Iterable[Plane], states: Sequence[int]) -> list[str]:
    ids = []
    for plane, state, action in product(planes, states, actions):
        if plane.is_loaded_by(action):
            ids += [action.components[name][state] for name in (plane.force, plane.couple) if name in action.components]
            ids.append(action.position)
    return ids


def loading(known: Values, actions: Iterable[Action], plane: Plane, state: int) -> Loading:
    def value(action: Action, component: str) -> float:
        return known[action.components[component][state]] if component in action.components else 0.0

    points = []
    lines = []
    for action in filter(plane.is_loaded_by, actions):
        force = value(action, plane.force)
        if extent := action.extent:
            lines.append(LineLoad(extent.left, extent.right, force / (extent.right - extent.left)))
        else:
            points.append(PointLoad(action.x, force, plane.couple_sign * value(action, plane.couple)))
    return Loading(tuple(points), tuple(lines))


def solve_each(
    solve: Callable[[Beam, Loading], _Result],
    beam: Beam,
    known: Values,
    actions: Sequence[Action],
    states: Iterable[int],
) -> list[list[_Result]]:
    """The results by state, and then by plane."""
    return [[solve(beam, loading(known, actions, plane, state)) for plane in PLANES] for state in states]


def uniform_beam(layout: ShaftLayout) -> Beam:
    """A beam for moments that follow from statics alone, whatever the stiffness."""
    return Beam((layout.length,), (1.0,), (inf,), tuple(sorted(support.x for support in layout.supports)))


def _shear_coefficient(d: float, di: float) -> float:
    """Cowper's, for a tube: 0.886 when it is solid, and 0.53 when it is thin."""
    ratio = (di / d) ** 2
    square = (1 + ratio) ** 2
    return 6 * (1 + _POISSON) * square / ((7 + 6 * _POISSON) * square + (20 + 12 * _POISSON) * ratio)


@dataclass
class ElasticLayout(ShaftLayout):
    """A layout that can also be solved as a beam."""

    _latest: dict[tuple[Plane, int], tuple[list[float], ElasticCurve]] = field(default_factory=dict)
    _curve_ids: dict[tuple[Plane, int], list[str]] = field(default_factory=dict)

    @cached_property
    def geometry_ids(self) -> list[str]:
        return self.size_ids(self.segment_numbers, ("end", "d", "di"))

    @cached_property
    def beam_ids(self) -> list[str]:
        moduli = [MODULUS, SHEAR_MODULUS] if self.shaft.shear else [MODULUS]
        return [*self.geometry_ids, *(support.position for support in self.supports), *moduli]

    def beam(self, known: Values, *, with_shear: bool = False) -> Beam:
        """`with_shear` adds shear to a shaft that leaves it out, to see what that would change."""
        sizes = [diameter_and_bore(known, k) for k in self.segment_numbers]
        bending = tuple(known[MODULUS] * pi * (d**4 - di**4) / 64 for d, di in sizes)
        shear = (inf,) * len(sizes)
        if self.shaft.shear or with_shear:
            modulus = known.get(SHEAR_MODULUS, known[MODULUS] / (2 * (1 + _POISSON)))
            shear = tuple(_shear_coefficient(d, di) * modulus * pi * (d**2 - di**2) / 4 for d, di in sizes)
        return Beam(tuple(self.ends), bending, shear, tuple(sorted(support.x for support in self.supports)))

    def is_loaded(self, plane: Plane) -> bool:
        return any(map(plane.is_loaded_by, self.applied))

    def curve_ids(self, plane: Plane, state: int) -> list[str]:
        if (plane, state) not in self._curve_ids:
            self._curve_ids[plane, state] = [*self.beam_ids, *load_ids(self.applied, [plane], [state])]
        return self._curve_ids[plane, state]

    def curve(self, known: Values, plane: Plane, state: int) -> ElasticCurve:
        """Many steps read one curve, so the latest is kept."""
        values = [known[step_id] for step_id in self.curve_ids(plane, state)]
        latest = self._latest.get((plane, state))
        if latest is None or latest[0] != values:
            curve = supported(self.beam(known), loading(known, self.applied, plane, state))
            latest = self._latest[plane, state] = values, curve
        return latest[1]

    def all_curve_ids(self) -> list[str]:
        return [each for state in self.bending_states for plane in PLANES for each in self.curve_ids(plane, state)]

    def all_curves(self, known: Values | None = None) -> Curves:
        """The elastic lines. With no values given they are at the present ones, for a message or a figure."""
        known = known or self.values(self.all_curve_ids())
        return [[self.curve(known, plane, state) for plane in PLANES] for state in self.bending_states]
