"""Writes to the terminal: plain text anywhere, colour and progress bars on an interactive one."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from time import monotonic
from typing import TYPE_CHECKING, TextIO

from reportgen.cli.transliteration import transliterate
from reportgen.messages import Message, translate

if TYPE_CHECKING:
    from rich.progress import Progress

Span = str | tuple[str, str]  # text, or text and its style in Rich's words

# Control codes, line separators, and the marks that reverse the order of what follows.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_BAR_DELAY = 0.4  # seconds of work before a bar is worth showing


def message(name: str, language: str, /, **arguments: object) -> str:
    """The text of an entry of the catalogue `cli`."""
    return translate(Message(f"cli.{name}", **arguments), language)


def warning_line(text: str, language: str) -> list[Span]:
    return [(message("warning", language), "yellow"), " ", text]


def clean(text: str) -> str:
    """The text as one line, with control codes escaped so that the text of a case cannot act on the terminal."""
    return _UNSAFE.sub(_escaped, text)


def _escaped(match: re.Match[str]) -> str:
    if match[0] in "\t\n\r":
        return " "
    return match[0].encode("unicode_escape").decode()


def _printable(text: str, stream: TextIO) -> str:
    """Clean, and spelled with what the stream can encode."""
    return transliterate(clean(text), stream.encoding or "utf-8")


def _is_interactive(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def show(*spans: Span, stream: TextIO | None = None) -> None:
    """Prints one line, on standard output by default."""
    stream = stream or sys.stdout
    pairs = [(span, "") if isinstance(span, str) else span for span in spans]
    if any(style for _, style in pairs) and _is_interactive(stream) and not os.environ.get("NO_COLOR"):
        from rich.style import Style

        if sys.platform == "win32":
            os.system("")  # turns on the console's colour codes
        line = "".join(Style.parse(style or "none").render(_printable(text, stream)) for text, style in pairs)
    else:
        line = "".join(_printable(text, stream) for text, _ in pairs)
    with _bars_hidden():
        print(line.rstrip(), file=stream, flush=True)


def show_errors(*problems: object) -> None:
    """Prints each problem on standard error."""
    with suppress(OSError):  # with standard error gone, the exit code is all that is left to say it
        for problem in problems:
            first, *rest = str(problem).split("\n")
            show(first, stream=sys.stderr)
            for line in rest:  # indented, so that no text of a case passes for an error of its own
                show("  ", line, stream=sys.stderr)


def show_data(text: str) -> None:
    """UTF-8 with bare line feeds, whatever the terminal, for another program to read."""
    sys.stdout.flush()
    if buffer := getattr(sys.stdout, "buffer", None):
        buffer.write(text.encode())
    else:
        sys.stdout.write(text)


def table(rows: Sequence[Sequence[Span]]) -> Iterator[list[Span]]:
    """Lines for `show`, in columns."""

    def width(cell: Span) -> int:
        return len(_printable(cell if isinstance(cell, str) else cell[0], sys.stdout))

    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        line: list[Span] = ["  "]
        for cell, column_width in zip(row, widths, strict=True):
            line += [cell, " " * (column_width - width(cell) + 2)]
        yield line


def show_table(rows: Sequence[Sequence[Span]]) -> None:
    for line in table(rows):
        show(*line)


_bars: list[Progress] = []


@contextmanager
def _bars_hidden() -> Iterator[None]:
    for bar in _bars:
        bar.stop()
    yield
    for bar in _bars:
        bar.start()


@contextmanager
def progress(label: str) -> Iterator[Callable[[int, int], None]]:
    """Gives a function that takes the work done and the total. On a terminal, a bar appears if the work takes long."""
    if not _is_interactive(sys.stderr):
        yield lambda done, total: None
        return
    due = monotonic() + _BAR_DELAY
    bar = None

    def advance(done: int, total: int) -> None:
        nonlocal due, bar
        if monotonic() >= due:
            bar = bar or stack.enter_context(_bar(label))
            bar.update(bar.task_ids[0], completed=done, total=total, refresh=True)
            due = monotonic() + 0.1

    with ExitStack() as stack:
        yield advance


@contextmanager
def _bar(label: str) -> Iterator[Progress]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn

    # No thread refreshes it, as a process with threads cannot safely fork.
    bar = Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        MofNCompleteColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    bar.add_task(_printable(label, sys.stderr))
    _bars.append(bar)
    try:
        with bar:
            yield bar
    finally:
        _bars.remove(bar)
