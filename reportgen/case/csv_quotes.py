"""Quoted cells that hold line breaks, as a spreadsheet writes a wrapped header or remark."""

from __future__ import annotations

import re
from itertools import accumulate

from reportgen.case.csv_cells import is_number, is_timestamp

_MOST_LINES = 50  # of one row
_ALL_BUT_QUOTES_AND_LINE_FEEDS = bytes(code for code in range(256) if code not in b'"\n')
_OPENS = re.compile(r'(?:^|([,;\t|]) *|( ))"(?:[^"]|"")*+$')
_CLOSES = re.compile(r'(?:[^"]|"")*+"(?:[,;|\s]|$)')


def join_quoted_lines(text: str) -> tuple[str, list[int]]:
    """The text with each row on one line, and the lines inside quotes that were left alone since they read as samples.

    Blank lines take the place of the joined ones, so that every row keeps its number.
    """
    unbalanced = _unbalanced_lines(text)
    if len(unbalanced) < 2:
        return text, []
    lines = text.split("\n")
    doubtful = []
    position = 0
    while position + 1 < len(unbalanced):
        first, last = unbalanced[position : position + 2]
        opening = _OPENS.search(lines[first]) if last - first < _MOST_LINES else None
        if not opening or not _CLOSES.match(lines[last]):
            position += 1
            continue
        position += 2
        separators = opening[1] or opening[2] or ",;\t"
        if any(_starts_as_sample(line, separators) for line in lines[first + 1 : last + 1]):
            doubtful.append(last + 1)
        else:
            lines[first : last + 1] = [" ".join(lines[first : last + 1])] + [""] * (last - first)
    return "\n".join(lines), doubtful


def _unbalanced_lines(text: str) -> list[int]:
    """The lines, from 0, with an odd number of quotes."""
    if '"' not in text:
        return []
    # Looping over a million lines is slow. With pairs dropped, each quote that is left marks such a line.
    marks = text[: text.rfind('"') + 1].encode().translate(None, _ALL_BUT_QUOTES_AND_LINE_FEEDS).replace(b'""', b"")
    line_feeds_before_each = map(len, marks.split(b'"')[:-1])
    return list(accumulate(line_feeds_before_each))


def _starts_as_sample(line: str, separators: str) -> bool:
    cells = [cell.strip(' "') for cell in re.split(f"[{separators}]", line.strip())]
    if len(cells) == 1:
        return is_number(cells[0]) and len(separators) > 1  # only a quote that opens its line may be in a single column
    return is_timestamp(cells[0]) or any(map(is_number, cells[:2]))
