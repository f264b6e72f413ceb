"""One case as one graph of steps, and the requirements that decide its verdict."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial

from reportgen.analysis.discipline import Workspace
from reportgen.analysis.faults import is_follow_on
from reportgen.analysis.requirement import Requirement, least_margin, steps_of
from reportgen.calc.graph import Graph
from reportgen.calc.rules import Numeric, Recipe
from reportgen.calc.step import StepInfo
from reportgen.calc.tree import Node
from reportgen.case.model import Model, Parameter
from reportgen.errors import Refusal
from reportgen.messages import Words

MARGIN = "~margin"  # the least of all requirements': not negative where the design passes


class Calculation(Workspace):
    def __init__(
        self,
        model: Model,
        pins: Mapping[str, Node] | None = None,
        dropped: frozenset[str] = frozenset(),
        *,
        graph: Graph | None = None,
        supplied: Mapping[str, Recipe] | None = None,
    ) -> None:
        """A case that is used as a sheet gets its `graph`, and the parameters that are `supplied`, from that use."""
        super().__init__(model, graph or Graph(pins), dropped)
        for name, parameter in model.parameters.items():
            info = parameter_info(name, parameter)
            if supplied and name in supplied:
                self.scope.define(name, supplied[name], info, parameter.place)
            elif parameter.value:
                self.inputs.enter(self.scope, name, parameter.value, info)
            else:
                self.scope.define(name, partial(_refuse_open_input, name), info, parameter.place)
            self.scope.show(name)
        for kind in model.disciplines:
            if kind.applies_to(model):
                discipline = kind(self)
                self.disciplines.append(discipline)
                discipline.define()
        self._sort_for_report()
        self.scope.define(MARGIN, self._least_margin)

    def _sort_for_report(self) -> None:
        self.disciplines.reverse()
        for discipline in list(self.disciplines):
            if discipline.reported_after and (leader := self.find(discipline.reported_after)):
                self.disciplines.remove(discipline)
                self.disciplines.insert(self.disciplines.index(leader) + 1, discipline)

    @property
    def distinguishes_running_time(self) -> bool:
        """Whether 24 h may mean something other than a day."""
        return any(each.distinguishes_running_time for each in self.disciplines)

    def sections(self) -> dict[str, Words]:
        return {name: title for each in self.disciplines for name, title in each.sections().items()}

    def requirements(self) -> list[Requirement]:
        return [requirement for each in self.disciplines for requirement in each.requirements()]

    def margin(self, requirement: Requirement) -> float:
        return requirement.margin([self.graph.step(step_id).value for step_id in requirement.steps])

    def _least_margin(self) -> Numeric:
        requirements = self.requirements()
        ids = steps_of(requirements)
        return Numeric(lambda values: least_margin(requirements, dict(zip(ids, values, strict=True))), ids, {})

    def prerequisites(self) -> list[str]:
        return [step_id for each in self.with_uses for step_id in each.prerequisites()]

    def values(self, ids: Sequence[str]) -> list[float]:
        self.graph.settle(self.prerequisites())
        return [self.graph.step(step_id).value for step_id in ids]

    def faults(self, *, inputs_only: bool = False) -> list[Refusal]:
        """Evaluates the case, and returns every independent fault."""
        graph = self.graph
        found = [fault for each in self.disciplines for fault in each.faults()]
        written = [name for name, each in graph.definitions.items() if name in self.inputs.entered and not each.own]
        written += [step_id for each in self.disciplines for step_id in each.entries_to_check()]
        with suppress(Refusal):
            graph.settle([*written, *self.prerequisites()])
        if not inputs_only:
            with suppress(Refusal):
                graph.settle([*(name for name, wanted in graph.goals.items() if wanted), MARGIN])
        found += [fault for each in self.uses for fault in each.faults()]
        found += graph.faults()
        return [fault for fault in dict.fromkeys(found) if not is_follow_on(fault, self.inputs.dropped, self.model)]


def parameter_info(name: str, parameter: Parameter) -> StepInfo:
    unit = parameter.unit
    dimension = unit.dimension if unit else None
    shown = unit if unit and unit.symbol else None
    return StepInfo(parameter.title, name, dimension, "parameter", shown, in_symbols="never")


def _refuse_open_input(name: str) -> Numeric:
    raise Refusal("error.open_input", name=name)
