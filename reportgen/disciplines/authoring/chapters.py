"""The case's own chapters, texts, tables, calculations, uses and checks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import TypeAlias

from reportgen.calc.step import Step
from reportgen.case.model import Drawing, Model
from reportgen.disciplines.authoring.discipline import Authoring
from reportgen.disciplines.authoring.lookups import first_few
from reportgen.disciplines.authoring.model import Calc, ChapterStart, Check, Passage, Use
from reportgen.disciplines.authoring.sheet_draft import SheetDraft
from reportgen.disciplines.authoring.sheet_files import Sheet
from reportgen.disciplines.authoring.table_blocks import table_block
from reportgen.disciplines.authoring.tables import DataTable
from reportgen.disciplines.authoring.use_blocks import further_uses
from reportgen.disciplines.authoring.uses import SheetUse
from reportgen.document.blocks import Block, Heading, UserMarkdown, say
from reportgen.document.chapters.opening import drawing_figure
from reportgen.document.draft import Chapters, Draft
from reportgen.messages import Message, Words

_MOST_NAMES = 8
Item: TypeAlias = ChapterStart | Passage | Calc | Check | DataTable | Drawing | Use


@dataclass
class OwnChapter:
    start: ChapterStart
    items: list[Item] = field(default_factory=list)  # a `ChapterStart` among them is a heading


def _in_file_order(model: Model) -> tuple[list[Item], list[OwnChapter]]:
    """The entries before the first chapter, and the chapters."""
    rows = [row for key in ("chapter", "text", "calc", "check", "table", "use") for row in model.tables.get(key, ())]
    loose: list[Item] = []
    chapters: list[OwnChapter] = []
    for item in sorted([*rows, *model.drawings], key=lambda item: item.place.line):
        if isinstance(item, ChapterStart) and (item.level == 1 or not chapters):
            chapters.append(OwnChapter(item))
        elif chapters:
            chapters[-1].items.append(item)
        elif not isinstance(item, Drawing):  # it goes with the description
            loose.append(item)
    return loose, chapters


class AuthoringChapters(Chapters[Authoring]):
    def __init__(self, draft: Draft, discipline: Authoring) -> None:
        super().__init__(draft, discipline)
        self._loose, self._chapters = _in_file_order(draft.model)
        self._loose_checks = [item for item in self._loose if isinstance(item, Check)]
        self._others = [each for each in self.design.calculation.disciplines if each is not discipline]
        self._first_uses: dict[Sheet, SheetDraft] = {}

    def drawings(self) -> list[Drawing]:
        return [item for chapter in self._chapters for item in chapter.items if isinstance(item, Drawing)]

    def introduce(self) -> None:
        """The calculations that need no section come before the sections, which may need them."""
        self._add(say("calculation"), [item for item in self._loose_calculation if not self._is_late(item)])
        if self._early_chapters:
            self._add(say("checks"), [check for check in self._loose_checks if not self._is_late(check)])
        for chapter in self._early_chapters:
            self.draft.add(chapter.start.title, self._blocks(chapter.items))

    def derive(self) -> None:
        self._add(say("further_calculation"), [item for item in self._loose_calculation if self._is_late(item)])
        checks = self._loose_checks
        if self._early_chapters:  # the other checks stand before those chapters
            checks = [check for check in checks if self._is_late(check)]
        self._add(say("checks"), checks)
        for chapter in self._chapters[len(self._early_chapters) :]:
            self.draft.add(chapter.start.title, self._blocks(chapter.items))

    def findings(self) -> list[Words]:
        checks = self.design.requirements_of(self.discipline)
        count = str(len(checks))
        if failed := [check.title for check in checks if not self.design.meets(check)]:
            return [say("checks_fail", names=failed[:_MOST_NAMES], failed=str(len(failed)), count=count)]
        if checks:
            return [say("checks_pass" if len(checks) > 1 else "check_passes", count=count)]
        return []

    @cached_property
    def _loose_calculation(self) -> list[Item]:
        """Calcs alone are put in the order in which they need each other. Among other entries they keep the file's."""
        items: list[Item] = [item for item in self._loose if not isinstance(item, Check)]
        calcs = {item.name: item for item in items if isinstance(item, Calc)}
        if len(calcs) < len(items):
            return items
        return [calcs[step.id] for step in self.draft.steps("") if step.id in calcs]

    @cached_property
    def _early_chapters(self) -> list[OwnChapter]:
        """The chapters before the first that needs a section, or that the file puts after one."""
        tables = self.draft.model.tables
        written = [tables[key] for each in self._others for key in each.keys.work if tables.get(key)]
        first_rows = [table[0] if isinstance(table, tuple) else table for table in written]
        # With no section at all, every chapter is late: they follow the sizing, which announces them.
        first_line = min((row.place.line for row in first_rows), default=0)
        early = []
        for chapter in self._chapters:
            if chapter.start.place.line > first_line or any(map(self._is_late, chapter.items)):
                break
            early.append(chapter)
        return early

    def _is_late(self, item: Item) -> bool:
        """Whether it must follow the chapters of the other disciplines."""
        if isinstance(item, Use):
            return any(f"{item.name}.{name}" in self._late_steps for name in item.parameters)
        return isinstance(item, Calc | Check) and _step_id(item) in self._late_steps

    @cached_property
    def _late_steps(self) -> set[str]:
        """The steps that another discipline derives in its own chapters, and all that rest on them."""
        owners = {owner for discipline in self._others for owner in discipline.owners()}
        late: set[str] = set()
        for step in self.design.steps.values():
            if step.owner in owners or not late.isdisjoint(step.inputs.values()):
                late.add(step.id)
        return late

    @cached_property
    def _own_steps(self) -> dict[str, Step]:
        return {step.id: step for step in self.draft.steps("", "check")}

    def _add(self, title: Words, items: Sequence[Item]) -> None:
        if blocks := self._blocks(items):
            self.draft.add(title, blocks)

    def _blocks(self, items: Sequence[Item]) -> list[Block]:
        """Uses of one sheet that follow each other share a table."""
        blocks: list[Block] = []
        for sheet, run in groupby(items, lambda item: item.sheet if isinstance(item, Use) else None):
            if sheet:
                blocks += self._uses(sheet, [self.discipline.uses[item.name] for item in run if isinstance(item, Use)])
            else:
                blocks += [block for item in run for block in self._block(item)]
        return blocks

    def _block(self, item: Item) -> Sequence[Block]:
        draft = self.draft
        match item:
            case ChapterStart():
                return [Heading(item.title)]
            case Passage():
                return [UserMarkdown(draft.derivation.filled_in(item.body))]
            case DataTable():
                return [table_block(draft, item)]
            case Drawing():
                return [drawing_figure(draft, item)]
            case Calc() | Check() if _step_id(item) in self._own_steps:
                return draft.lines([self._own_steps[_step_id(item)]])
        return []

    def _uses(self, sheet: Sheet, uses: list[SheetUse]) -> list[Block]:
        blocks: list[Block] = []
        if sheet not in self._first_uses:
            first = self._first_uses[sheet] = SheetDraft(self.draft, uses.pop(0))
            blocks += [Heading(first.use.title), *first.blocks()]
        if uses:
            title = Message("sheet.several", titles=first_few([use.title for use in uses], _MOST_NAMES))
            blocks += [Heading(title), *further_uses(self.draft, self._first_uses[sheet], uses)]
        return blocks


def _step_id(item: Calc | Check) -> str:
    return item.name if isinstance(item, Calc) else f"check.{item.name}"
