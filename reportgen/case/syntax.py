"""TOML text to plain data. A syntax error is corrected in a copy of the text, so that later ones are found too."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from reportgen.case import limits, strict_toml
from reportgen.case.context import excerpt
from reportgen.case.positions import Positions, too_deep
from reportgen.case.toml_hints import correct, open_brackets, without_comment
from reportgen.errors import Place, Refusal

_HEADER = re.compile(r"\s*+(\[\[?)\s*+([^\[\]\s]++(?: ++[^\[\]\s]++)*+)\s*+\]\]?\s*+(?:#.*)?")
_KEY = re.compile(r"\s*([\w.\"-]+)\s*=")
_LONGEST_LINE = 500  # characters; a longer line gets no hint, as the corrections search it many times over
_LONGEST_JOINED = 30  # lines of an inline table


@dataclass(frozen=True)
class TomlDocument:
    data: dict[str, Any]
    positions: Positions


@dataclass(frozen=True)
class _Fault:
    index: int  # of the line, from 0
    column: int
    is_repeat: bool
    is_at_end: bool = False


def load(text: str, file: str, row_tables: Collection[str]) -> tuple[TomlDocument | None, list[Refusal]]:
    """`row_tables` are the tables that take double brackets. No document is given if an error cannot be corrected."""
    repairer = _Repairer(text, file, row_tables)
    for _ in range(min(limits.SYNTAX_ERRORS, limits.REREAD_CHARACTERS // (len(text) + 1))):
        text = "\n".join(repairer.lines)
        if line := too_deep(text):
            repairer.refusals.append(Refusal("case.too_deep", Place(file, line), limit=limits.NESTING))
            break
        parsed = _parse(text)
        if not isinstance(parsed, _Fault):
            document = TomlDocument(parsed, Positions(text)) if repairer.is_complete else None
            return document, repairer.refusals
        if not repairer.repair(parsed):
            break
    return None, repairer.refusals


def _parse(text: str) -> dict[str, Any] | _Fault:
    try:
        return strict_toml.loads(text)
    except tomllib.TOMLDecodeError as error:
        is_repeat = str(error).startswith(("Cannot", "Duplicate"))
        if where := re.search(r"\(at line (\d+), column (\d+)\)$", str(error)):
            return _Fault(int(where[1]) - 1, int(where[2]), is_repeat)
        # The file ended with something still open: most often a long string.
        opened = [text.rfind(quotes) for quotes in ('"""', "'''") if text.count(quotes) % 2]
        end = len(text.rstrip()) if is_repeat or not opened else opened[0]
        quote = re.search(r"=[ \t]*+'[^']*+$", text) if "'" in str(error) and not opened else None
        if quote:
            end = quote.start()
    except ValueError:  # an integer of thousands of digits
        is_repeat = False
        digits = re.search(r"(?<![\d_])[\d_]{600}", text)
        end = digits.start() if digits else 0
    column = end - text.rfind("\n", 0, end)
    return _Fault(text.count("\n", 0, end), column, is_repeat, is_at_end=end == len(text.rstrip()))


def _is_whole_statement(line: str) -> bool:
    """Whether it is a `key = value` that does not go on in the next line."""
    if len(line) > _LONGEST_LINE or not _KEY.match(line) or re.search(r"\"\"\"|'''", line):
        return False
    return open_brackets(line, "[]") == open_brackets(line, "{}") == 0


class _Repairer:
    """The text under repair. Every line keeps its number."""

    def __init__(self, text: str, file: str, row_tables: Collection[str]) -> None:
        self.lines = text.split("\n")
        self.refusals: list[Refusal] = []
        self.is_complete = True  # false once a line has been left out
        self._typed = list(self.lines)
        self._file = file
        self._row_tables = row_tables
        self._hints: dict[int, Refusal] = {}  # by the index of each corrected line

    def repair(self, fault: _Fault) -> bool:
        """Record the fault. False if nothing after it can be trusted."""
        index = fault.index
        if len(self.lines[index]) <= _LONGEST_LINE:
            if fault.is_repeat:
                return self._repeated_key(index)
            if self._join_inline_table(index) or self._add_comma(index) or self._correct(index):
                return True
        if failed := self._hints.pop(index, None):
            self.refusals.remove(failed)
        line = self._typed[index]
        if fault.is_at_end or self._is_statement(index):
            opening = self._open_list(index + 1 if fault.is_at_end else index)
            if opening is not None:
                self._refuse("case.open_list", opening, before=index + 1)
                return False
        self._refuse("case.syntax", index, line=excerpt(line.strip()), column=fault.column)
        return _is_whole_statement(line) and self._skip(index)

    def _refuse(self, key: str, index: int, **arguments: object) -> Refusal:
        name = _KEY.match(self._typed[index])
        refusal = Refusal(key, Place(self._file, index + 1, excerpt(name[1].strip('"')) if name else ""), **arguments)
        self.refusals.append(refusal)
        return refusal

    def _replace(self, index: int, cause: str, line: str) -> bool:
        if earlier := self._hints.get(index):
            self.refusals.remove(earlier)
        self.lines[index] = line
        self._hints[index] = self._refuse(f"case.hint_{cause}", index, corrected=excerpt(line.strip(), _LONGEST_LINE))
        return True

    def _skip(self, index: int) -> bool:
        self.lines[index] = ""
        self.is_complete = False
        return True

    def _correct(self, index: int) -> bool:
        if index in self._hints:
            return False
        line, causes = correct(self.lines[index])
        return bool(causes) and self._replace(index, causes[0], line)

    def _is_statement(self, index: int) -> bool:
        line = self.lines[index][:_LONGEST_LINE]
        return bool(_HEADER.fullmatch(line) or _KEY.match(line))

    def _open_list(self, index: int) -> int | None:
        """The line that opens a list which is still open at this one."""
        for earlier in reversed(range(index)):
            if self._is_statement(earlier):
                between = self.lines[earlier:index]
                depth = sum(open_brackets(line[:_LONGEST_LINE], "[]") for line in between)
                return earlier if depth > 0 else None
        return None

    def _join_inline_table(self, index: int) -> bool:
        """Bring an inline table onto one line, or close it."""
        if index in self._hints or open_brackets(self.lines[index], "{}") <= 0:
            return False
        joined = first = without_comment(self.lines[index])
        for last, line in enumerate(self.lines[index + 1 : index + _LONGEST_JOINED], index + 1):
            if len(joined) + len(line) > _LONGEST_LINE or _HEADER.fullmatch(line):
                break
            if part := without_comment(line).strip():
                joined += (" " if joined[-1] in "{[,=" or part[0] in "}]," else ", ") + part
            if open_brackets(joined, "{}") <= 0:
                self.lines[index + 1 : last + 1] = [""] * (last - index)
                return self._replace(index, "inline", correct(joined)[0])
        closed = first.rstrip(",") + " }" * open_brackets(first, "{}")
        if first.endswith(","):
            closed += ","
        return self._replace(index, "unclosed", correct(closed)[0])

    def _add_comma(self, index: int) -> bool:
        """Put in the comma that the list item before this one lacks."""
        if not self.lines[index].lstrip().startswith(("{", '"')) or self._open_list(index) is None:
            return False
        for earlier in reversed(range(index)):
            if len(self.lines[earlier]) > _LONGEST_LINE:
                break
            if item := without_comment(self.lines[earlier]):
                return item[-1] in '}"' and self._replace(earlier, "separator", item + ",")
        return False

    def _repeated_key(self, index: int) -> bool:
        line = self.lines[index]
        if header := _HEADER.fullmatch(line):
            return self._repeated_table(index, header[2])
        key = _KEY.match(line)
        first = self._earlier_line_of(key[1], index) if key else None
        if first is None:
            self._refuse("case.repeated_inline", index, line=excerpt(line.strip()))
        else:
            self._refuse("case.repeated_key", index, first=first + 1, line=excerpt(line.strip()))
        return key is not None and self._skip(index)

    def _earlier_line_of(self, key: str, index: int) -> int | None:
        """The line of the same table that sets this key too."""
        for earlier in reversed(range(index)):
            other = _KEY.match(self.lines[earlier])
            if other and other[1].strip('"') == key.strip('"'):
                return earlier
            if self.lines[earlier].startswith("["):
                break
        return None

    def _repeated_table(self, index: int, name: str) -> bool:
        headers = {
            number: _HEADER.fullmatch(line) for number, line in enumerate(self.lines) if len(line) <= _LONGEST_LINE
        }
        brackets = {number: header[1] for number, header in headers.items() if header and header[2] == name}
        singles = [number for number in brackets if brackets[number] == "["]
        if name in self._row_tables and singles:
            for number in singles[: limits.SYNTAX_ERRORS]:
                self._replace(number, "rows", f"[[{name}]]")
            return True
        earlier = [number for number in brackets if number < index]
        if earlier:
            self._refuse("case.repeated_table", index, table=excerpt(name), first=earlier[-1] + 1)
        else:
            self._refuse("case.repeated_inline", index, line=excerpt(self.lines[index].strip()))
        self.is_complete = False
        self.lines[index] = f'["{index} repeated"]'  # its keys may hold further errors
        return True
