"""A report being put together: it numbers the chapters, steps and figures."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from pkgutil import resolve_name
from typing import Generic, TypeVar

from reportgen.analysis.discipline import Discipline
from reportgen.analysis.requirement import with_section
from reportgen.analysis.study import Study
from reportgen.calc.step import Step
from reportgen.calc.step_order import upstream
from reportgen.calc.tree import Measure, Name, Number
from reportgen.case.model import Drawing
from reportgen.document.blocks import Block, Chapter, Figure, Inline, Row, StepBlock, Styled, Table, say
from reportgen.document.charts.graphic import Graphic
from reportgen.document.charts.labels import Labels
from reportgen.document.derivation import Derivation
from reportgen.document.drawings import Picture
from reportgen.document.edition import Edition
from reportgen.document.typeset import plain
from reportgen.messages import Words

_Kind = TypeVar("_Kind", bound=Discipline)


def is_datum(step: Step) -> bool:
    """Whether it is an input with no formula to derive, so that a row in a table of data is enough."""
    if step.given:
        return False
    return isinstance(step.tree, Number | Measure | Name) and (step.entry is not None or step.info.group == "size")


@dataclass(frozen=True)
class Overview:
    """The figures of page one: a sketch about 100 mm wide, and a diagram of `SMALL_DIAGRAM`."""

    sketch: Graphic | None = None
    diagram: Graphic | None = None


SMALL_DIAGRAM = (66.0, 44.0)  # mm


class Draft:
    def __init__(self, study: Study, edition: Edition) -> None:
        self.study = study
        self.model = study.model
        self.design = study.design
        self.edition = edition
        self.derivation = Derivation(study.design, edition)
        self.labels = Labels(edition)
        self.chapters: list[Chapter] = []
        self.all_figures: list[Figure] = []
        definitions = self.design.calculation.graph.definitions
        self._definition_order = {step_id: index for index, step_id in enumerate(definitions)}
        self._file_stems: set[str] = set()
        self._line_numbers = count(1)
        self._figure_numbers = count(1)
        self._by_owner: dict[str, list[Step]] = {}
        for step in self.design.steps.values():
            if not step.info.use:
                self._by_owner.setdefault(step.owner, []).append(step)
        disciplines = self.design.calculation.disciplines
        self.contributors: list[Chapters[Discipline]] = [_chapters_of(each)(self, each) for each in disciplines]

    def steps(self, *owners: str) -> list[Step]:
        """The steps of some tables or sections; the empty owner is the case itself. A sheet's steps are left out."""
        return [step for owner in owners for step in self._by_owner.get(owner, ())]

    def add(self, title: Words, blocks: Sequence[Block], template: str = "steps") -> None:
        """Ends a chapter. Its steps have already been numbered."""
        self.chapters.append(Chapter(str(len(self.chapters) + 1), title, blocks, template))
        self._line_numbers = count(1)

    def next_number(self) -> str:
        return f"{len(self.chapters) + 1}.{next(self._line_numbers)}"

    def lines(self, steps: Iterable[Step]) -> list[StepBlock]:
        return [self.derivation.line(step, self.next_number()) for step in steps]

    @cached_property
    def used_by_author(self) -> set[str]:
        """The steps that a formula of the case names, and all that they rest on."""
        named = [step_id for step in self.design.steps.values() if step.entry for step_id in step.inputs.values()]
        return {step.id for step in upstream(self.derivation.steps, named, choices=False)}

    def figures(self, graphics: Iterable[Graphic]) -> list[Figure]:
        return [self.add_figure(graphic, graphic.name, graphic.caption, graphic.caption) for graphic in graphics]

    def name(self, step: Step) -> Words:
        return self.title_at(step.title or step.id, step.owner)

    def title_at(self, title: Words, owner: str | None) -> Words:
        return with_section(title, owner, self.design.sections)

    def add_figure(
        self, image: Graphic | Picture, name: str, caption: Inline, alt: Words, *, numbered: bool = True
    ) -> Figure:
        in_ascii = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
        stem = unique = "-".join(re.findall(r"[a-z0-9]+", in_ascii))[:80]
        repeats = count(2)
        while unique in self._file_stems:
            unique = f"{stem}-{next(repeats)}"
        self._file_stems.add(unique)
        number = next(self._figure_numbers) if numbered else 0
        file = f"figures/{unique}{image.suffix if isinstance(image, Picture) else '.svg'}"
        self.all_figures.append(Figure(number, file, caption, alt, image))
        return self.all_figures[-1]

    def data(self, steps: Sequence[Step], constants: Sequence[Step] = ()) -> list[Table]:
        """The inputs among these steps, each once, as typed and as read. Then the `constants`, which nobody typed."""
        distinct = {step.id: step for step in steps}
        written = sorted(distinct.values(), key=lambda step: self._definition_order.get(step.id, 0))
        rows = [self._data_row(step) for step in written if is_datum(step) or self._is_listed_as_typed(step)]
        rows += [replace(self._data_row(step), anchor=self.derivation.place(step)) for step in constants]
        head = [say("quantity"), say("symbol"), say("as_typed"), say("as_read")]
        return [Table(head, "lclr", rows, "data")] if rows else []

    def _is_listed_as_typed(self, step: Step) -> bool:
        """An entry that is a formula has a line of its own, unless it is an aside. Only a full report lists it too."""
        if step.given or not step.entry:
            return False
        return self.edition.detail == "full" or step.id in self.design.asides

    def _data_row(self, step: Step) -> Row:
        derivation = self.derivation
        typed: Inline = ""
        if step.entry and step.entry.typed is not None:
            typed = Styled("typed", step.entry.typed)
        elif step.entry:
            typed = Styled("default", say("default"))
        elif isinstance(step.tree, Name):
            typed = derivation.symbol(derivation.stand_in(step.inputs[step.tree.name]))
        if self.study.solution and step.id == self.study.solution.parameter:
            typed = (typed, " ", Styled("default", say("first_guess")))
        cells = [step.title or say("parameter"), derivation.symbol(step, step.id), typed, derivation.value(step)]
        return Row(cells, derivation.place(step) if is_datum(step) else "", derivation.uses(step))


class Chapters(Generic[_Kind]):
    """What one discipline says in a report. `outline` calls these in turn, and every one has a default."""

    def __init__(self, draft: Draft, discipline: _Kind) -> None:
        self.draft = draft
        self.design = draft.design
        self.discipline = discipline

    def purpose(self) -> Words | None:
        """One sentence, for a case that has no description."""
        return None

    def drawings(self) -> list[Drawing]:
        """The drawings that it shows in its own chapters. The others stand with the description."""
        return []

    def facts(self) -> list[Words]:
        """Sentences that open the chapter of data."""
        return []

    def data(self) -> list[Step]:
        """Its steps that stand in that chapter."""
        return []

    def assumptions(self) -> list[Words]:
        return []

    def introduce(self) -> None:
        """Adds the chapters that come before the sizing."""

    def derive(self) -> None:
        """Adds the main chapters: by default, one with the steps of each of its owners."""
        draft = self.draft
        for owner in self.discipline.owners():
            steps = draft.derivation.worth_showing(draft.steps(owner))
            draft.add(owner, [*draft.data(steps), *draft.lines(step for step in steps if not is_datum(step))])

    def conclude(self) -> None:
        """Adds the chapters that follow the conclusions."""

    def findings(self) -> list[Words]:
        """Sentences for page one and the conclusions: by default, one for each requirement that fails."""
        sentences: list[Words] = []
        for requirement in self.design.requirements_of(self.discipline):
            if not self.design.meets(requirement):
                reached, limit = map(plain, self.draft.derivation.reached_and_limit(requirement))
                sentences.append(say("requirement_fails", title=requirement.title, reached=reached, required=limit))
        return sentences

    def maintenance(self) -> list[Words]:
        """Sentences for page one."""
        return []

    def overview(self) -> Overview:
        return Overview()

    def further_rows(self) -> list[Row]:
        """Rows for the table of page one, under its requirements."""
        return []

    def conclusions(self) -> list[Block]:
        return []

    def compared_steps(self) -> list[str]:
        """The results by which alternatives are compared."""
        return []

    def alternative_figures(self) -> list[Graphic]:
        return []

    def files(self) -> dict[str, bytes]:
        """Data files for the report's folder, by name. The same case must give the same bytes."""
        return {}


def _chapters_of(discipline: Discipline) -> type:
    if isinstance(discipline.chapters, str):
        named: type = resolve_name(discipline.chapters)
        return named
    return discipline.chapters or Chapters
