"""The diameter at which a round section would just pass, with its loads and its proportions held."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from math import exp, inf

from reportgen.analysis.probe import literal
from reportgen.analysis.requirement import Requirement, least_margin, steps_of
from reportgen.calc.roots import safe_edge
from reportgen.calc.rules import Numeric
from reportgen.calc.step import Step, StepInfo
from reportgen.calc.units import LENGTH, STRESS, display_unit
from reportgen.case.model import Value
from reportgen.disciplines.fatigue import assumption_checks
from reportgen.disciplines.fatigue.model import Given
from reportgen.disciplines.fatigue.requirements import requirements_of
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.errors import Refusal
from reportgen.messages import Message

_INFO = StepInfo(Message("step.d_required"), "d|req", LENGTH, "life", safe_side="above")
_INFO_WITH_NO_CRACK = replace(_INFO, title=Message("step.d_required_no_crack"))
_TOLERANCE = 1e-6
_MOST_STEPS = 40
Replay = Callable[[float], float | None]  # from a scale to the margin, or to None where other formulas apply


def define_required_diameter(part: Part) -> None:
    if part.section.shape == "round" and part.loads and not part.is_copy:
        info = _INFO_WITH_NO_CRACK if part.setup.model.has_inspection else _INFO
        part.scope.define("d_required", lambda: _required_diameter(part), info)
        part.scope.offer("d_required")


def _required_diameter(part: Part) -> Numeric:
    scope = part.scope
    # A load that is written as a stress would not fall as the section grows.
    written = [step_id for step_id in part.setup.inputs.entered if scope.contains(step_id)]
    if any(scope.graph.step(step_id).dimension == STRESS and _is_load(part, step_id) for step_id in written):
        raise Refusal("error.no_required_diameter", part.section.place)
    searches = [_ScaledSection(part)]
    if part.has("n_true"):
        searches.append(_ScaledSection(part, with_true_kt=True))
    scale = _least_scale(lambda scale: min(search.margin(scale) for search in searches))
    if scale is None:
        raise Refusal("error.no_required_diameter", part.section.place)
    # The value is found here, so a replay holds only while the section stays as it is.
    for step_id in steps_of(_judged(part)):
        scope.graph.value(step_id)
    diameter = scale * scope.value("d")
    inputs = [scope.resolve("d"), *dict.fromkeys(each.reached for each in _judged(part))]
    note = "note.d_required_no_crack" if part.setup.model.has_inspection else "note.d_required"
    return Numeric(lambda _: diameter, inputs, {"note": Message(note)})


def _is_load(part: Part, step_id: str) -> bool:
    return part.scope.graph.definitions[step_id].info.role == "load"


def _judged(part: Part) -> list[Requirement]:
    own = {part.scope.id(name) for name in ("n_true", "n_yield_true")}
    return [each for each in requirements_of(part) if not each.topic.is_threshold and each.reached not in own]


def _least_scale(margin: Callable[[float], float]) -> float | None:
    """The margin is about three times the logarithm of the scale, which gives a close first guess."""
    remembered = cache(margin)
    scale = 1.0
    for _ in range(_MOST_STEPS):
        here = remembered(scale)
        stride = min(abs(here) / 2.6 + 0.001, 1.0)
        other = scale * exp(-stride if here >= 0 else stride)
        if not 1e-4 < other < 1e4:
            return None
        if (remembered(other) >= 0) != (here >= 0):
            return safe_edge(remembered, max(scale, other), min(scale, other), _TOLERANCE)
        scale = other
    return None


class _ScaledSection:
    """Replays the section's own arithmetic at another size, and evaluates a copy where other formulas apply."""

    def __init__(self, part: Part, *, with_true_kt: bool = False) -> None:
        self._part = part
        self._setup = replace(part.setup, avoids_low_fit=True) if with_true_kt else part.setup
        self._replays = [] if with_true_kt else [_replay(part, 1.0)]
        self._sizes = {step.id.removeprefix(part.scope.prefixes[0]): step.value for step in _dimensions(part)}

    def margin(self, scale: float) -> float:
        try:
            for replay in self._replays:
                if (found := replay(scale)) is not None:
                    return found
        except Refusal:
            pass
        copy = self._copy(scale)
        if copy is None:
            return -inf
        self._replays.insert(0, _replay(copy, scale))
        return min(
            each.margin([copy.scope.graph.step(step_id).value for step_id in each.steps]) for each in _judged(copy)
        )

    def _copy(self, scale: float) -> Part | None:
        section = self._part.section
        unit = display_unit(LENGTH)
        sizes = {
            name: Given(Value(literal(scale * size, unit), "", section.place)) for name, size in self._sizes.items()
        }
        label = f"sized{len(self._part.setup.parts)}"
        return assumption_checks.trial(self._part, label, replace(section, given=section.given | sizes), self._setup)


def _dimensions(part: Part) -> list[Step]:
    graph = part.scope.graph
    ids = [part.scope.id(name) for name in ("d", "di", "D", "dh", "r", "blank", "groove_width") if part.has(name)]
    return [graph.step(step_id) for step_id in ids]


def _replay(part: Part, own_scale: float) -> Replay:
    graph = part.scope.graph
    requirements = _judged(part)
    wanted = steps_of(requirements)
    graph.settle(wanted)
    sizes = _dimensions(part)
    ids = {step.id for step in sizes}
    pending = list(wanted)
    while pending:
        step = graph.steps.get(pending.pop())
        if step and step.id not in ids:
            ids.add(step.id)
            pending += [*step.inputs.values(), *step.reads]
    run = graph.tape.part(ids, set(wanted)).replayer([step.id for step in sizes], wanted)

    def margin(scale: float) -> float | None:
        values = run([step.value * scale / own_scale for step in sizes])
        if values is None:
            return None
        known = dict(zip(wanted, values, strict=True))
        return least_margin(requirements, known)

    return margin
