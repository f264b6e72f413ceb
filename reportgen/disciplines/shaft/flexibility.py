"""The reactions of the inner bearings of a shaft that has three or more, by the flexibility method."""

from __future__ import annotations

from functools import partial
from itertools import combinations_with_replacement

from reportgen.calc.rules import Rule
from reportgen.calc.step import StepInfo
from reportgen.calc.units import FORCE, LENGTH
from reportgen.disciplines.fatigue.sources import MECHANICS
from reportgen.disciplines.shaft.beam import closing_forces, released, under_unit_force
from reportgen.disciplines.shaft.elastic import ElasticLayout, loading, numeric
from reportgen.disciplines.shaft.layout import PLANES, Plane, Values, state_ids, state_names
from reportgen.disciplines.shaft.step_infos import row_info
from reportgen.messages import Message


def flexibility_name(i: int, j: int) -> str:
    return f"flexibility{min(i, j)}_{max(i, j)}"


def define_inner_reactions(layout: ElasticLayout) -> None:
    scope = layout.scope
    inner = layout.inner_supports
    for i, j in combinations_with_replacement(sorted(inner), 2):
        title = Message("step.shaft_flexibility", first=str(i), second=str(j))
        info = StepInfo(title, f"f|{i},{j}", LENGTH / FORCE, "flexibility", is_numbered=True, in_symbols="never")
        rule = numeric(partial(_flexibility, layout, i, j), layout.beam_ids, source=MECHANICS)
        scope.define(flexibility_name(i, j), rule, info)
    for plane in PLANES:
        axis = plane.force
        is_cyclic = layout.is_cyclic(plane.force, plane.couple)
        for k in inner:
            for state, suffix, label in state_names(is_cyclic):
                reaction: Rule = scope.rule(0, hidden=True)
                if layout.is_loaded(plane):
                    ids = layout.curve_ids(plane, state)
                    gap = numeric(partial(_gap, layout, k, plane, state), ids, source=MECHANICS)
                    info = row_info(f"gap_{axis}", k, f"δ|0{axis},{k}", LENGTH, "flexibility", state=label)
                    scope.define(f"gap{k}_{axis}{suffix}", gap, info)
                    reaction = _reaction(layout, k, f"_{axis}{suffix}")
                info = row_info(f"reaction_{axis}", k, f"R|{k}{axis}", FORCE, "reaction", state=label)
                scope.define(f"R{k}_{axis}{suffix}", reaction, info)
                scope.show(f"R{k}_{axis}{suffix}")
            if layout.is_loaded(plane):
                layout.supports[k - 1].components[axis] = state_ids(scope, f"R{k}_{axis}", is_cyclic)


def _flexibility(layout: ElasticLayout, i: int, j: int, known: Values) -> float:
    supports = layout.supports
    return under_unit_force(layout.beam(known), supports[j - 1].x).deflection(supports[i - 1].x)


def _gap(layout: ElasticLayout, k: int, plane: Plane, state: int, known: Values) -> float:
    """The deflection at support k once the inner supports are released."""
    curve = released(layout.beam(known), loading(known, layout.applied, plane, state))
    return curve.deflection(layout.supports[k - 1].x)


def _reaction(layout: ElasticLayout, k: int, ending: str) -> Rule:
    scope = layout.scope
    inner = layout.inner_supports
    if len(inner) == 1:
        return scope.rule(f"-gap{k}{ending} / {flexibility_name(k, k)}", source=MECHANICS)
    matrix = [[scope.id(flexibility_name(i, j)) for j in inner] for i in inner]
    gaps = [scope.id(f"gap{i}{ending}") for i in inner]

    def solve(known: Values) -> float:
        flexibilities = [[known[step_id] for step_id in row] for row in matrix]
        return closing_forces(flexibilities, [known[step_id] for step_id in gaps])[inner.index(k)]

    ids = [*(step_id for row in matrix for step_id in row), *gaps]
    return numeric(solve, ids, source=MECHANICS, note=Message("note.from_flexibility"))
