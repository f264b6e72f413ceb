"""The chapter on a shaft's stiffness and critical speed. What has no limit is only stated and plotted."""

from __future__ import annotations

from reportgen.analysis.requirement import Topic
from reportgen.calc.number_format import Quantity
from reportgen.calc.step import Step
from reportgen.calc.tree import Measure, Number
from reportgen.calc.units import NUMBER
from reportgen.disciplines.shaft import checker_tables
from reportgen.disciplines.shaft.beam import supported
from reportgen.disciplines.shaft.deflection import Displacement, size_at
from reportgen.disciplines.shaft.discipline import ShaftStatics
from reportgen.disciplines.shaft.elastic import DENSITY, MODULUS, SHEAR_MODULUS
from reportgen.disciplines.shaft.figures.stiffness_diagrams import draw_stiffness
from reportgen.disciplines.shaft.requirements import CRITICAL_SPEED, TWIST
from reportgen.disciplines.shaft.step_infos import PER_CENT
from reportgen.disciplines.shaft.stiffness_warnings import solve_with_shear
from reportgen.disciplines.shaft.tables import ShaftTables
from reportgen.document.blocks import Block, Heading, Prose, say
from reportgen.document.draft import Chapters, Draft
from reportgen.document.step_selection import split_lookups
from reportgen.messages import Words

_SPEEDS = ("mode_sag", "critical_speed", "dunkerley_sag", "dunkerley", "rayleigh_sag", "rayleigh", "critical_ratio")


class StiffnessChapter(Chapters[ShaftStatics]):
    def __init__(self, draft: Draft, discipline: ShaftStatics) -> None:
        super().__init__(draft, discipline)
        self._layout = discipline.layout
        self._requirements = self.design.requirements_of(discipline)
        self._in_full = draft.edition.detail == "full"

    def derive(self) -> None:
        """There is none where the material's constants are not known, or nothing deforms the shaft."""
        draft = self.draft
        graphics = draw_stiffness(self.design, self.discipline, draft.edition)
        if not graphics and not self._requirements:
            return
        results = Prose(self._results())
        displacements = self._displacements()
        # Their table comes first, to fill a page that has no room left for the figure.
        blocks: list[Block] = [results, *displacements[:1], *draft.figures(graphics), *displacements[1:]]
        if self._step("twist_rate") and self._is_derived(TWIST):
            blocks += [Heading(say("group_twist")), *checker_tables.twist_table(draft, self._layout)]
            blocks += draft.lines(self._steps("twist_rate"))
        if self._step("critical_speed") and self._is_derived(CRITICAL_SPEED):
            blocks += [Heading(say("group_critical")), Prose([say("mode_lead"), say("mode_bounds")])]
            blocks += [*checker_tables.mode_table(draft, self._layout), *draft.lines(self._steps(*_SPEEDS))]
        draft.add(say("stiffness"), blocks)

    def _step(self, name: str) -> Step | None:
        return self.design.steps.get(f"shaft.{name}")

    def _steps(self, *names: str) -> list[Step]:
        return list(filter(None, map(self._step, names)))

    def _is_derived(self, topic: Topic) -> bool:
        return self._in_full or any(each.topic is topic for each in self._requirements)

    def _results(self) -> list[Words]:
        sentences: list[Words] = []
        quantity = self.draft.edition.quantity
        deflection = self._step("greatest_deflection")
        if deflection and deflection.value:
            x = self.design.step("shaft.x_greatest")
            sentences.append(say("greatest_deflection", value=quantity(deflection), x=quantity(x)))
            if not self._layout.shaft.shear:
                more = size_at(solve_with_shear(self._layout, supported), "deflection", x.value) / deflection.value - 1
                sentences.append(say("shear_would_add", share=Quantity(round(more, 3), NUMBER, PER_CENT)))
        twist = self._step("twist")
        if twist and twist.value:
            rate = self.design.step("shaft.twist_rate")
            sentences.append(say("twist_is", value=quantity(twist), rate=quantity(rate)))
        if critical := self._step("critical_speed"):
            low, high = (quantity(self.design.step(f"shaft.{name}")) for name in ("dunkerley", "rayleigh"))
            sentences.append(say("critical_is", value=quantity(critical), low=low, high=high))
            has_masses = any(load.mass for load in self._layout.shaft.loads)
            sentences.append(say("critical_with_masses" if has_masses else "critical_bare"))
        constants = [self.design.steps.get(step_id) for step_id in (MODULUS, SHEAR_MODULUS, DENSITY)]
        # The chapter of data leaves out a default that the verdict does not rest on.
        unprinted = [step for step in constants if step and step.id not in self.draft.derivation.shown]
        if unprinted:
            values = [say("constant", symbol=step.info.symbol, value=quantity(step)) for step in unprinted]
            sentences.append(say("constants_are", values=values))
        if not self._requirements:
            sentences.append(say("no_stiffness_limit"))
        return sentences

    def _displacements(self) -> list[Block]:
        draft = self.draft
        points = self._points_to_derive()
        if not self._step("greatest_deflection"):
            return []
        limits = [step for step in draft.steps("shaft") if step.info.group == "limit"]
        tabulated, limit_lines = split_lookups(draft, [step for step in limits if not step.entry])
        if self._in_full:
            limit_lines += [step for step in limits if step.entry and not isinstance(step.tree, Number | Measure)]
        resultants = self._steps(*(point.name for point in points))
        derived = {step.id for step in (*limit_lines, *resultants)}
        blocks: list[Block] = [*ShaftTables(draft, self._layout, derived).displacements(), *tabulated]
        blocks += draft.lines(limit_lines)
        if points:
            blocks += [Heading(say("group_unit_load")), Prose(unit_load_lead(self._layout.shaft.shear))]
        for point, step in zip(points, resultants, strict=True):
            blocks += [*checker_tables.displacement_table(draft, self._layout, point), *draft.lines([step])]
        return blocks

    def _points_to_derive(self) -> list[Displacement]:
        """The deflection or slope with the least margin. A full report has all that have a limit."""
        points = self.discipline.displacements
        limited = [each for each in self._requirements if each.reached in points]
        if limited and not self._in_full:
            limited = [min(limited, key=self.design.margins.__getitem__)]
        return [points[each.reached] for each in limited]


def unit_load_lead(has_shear: bool | None) -> list[Words]:
    return [say("unit_load_lead"), say("unit_load_shear")] if has_shear else [say("unit_load_lead")]
