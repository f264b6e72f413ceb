"""Writes to the terminal: plain text anywhere, colour and progress bars where someone is watching."""

from __future__ import annotations

import os
import re
import sys
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from time import monotonic
from typing import TYPE_CHECKING, TextIO

if TYPE_CHECKING:
    from rich.progress import Progress

Span = str | tuple[str, str]  # text, or text and its style in Rich's words

# Control codes, line separators, and the marks that reverse the order of what follows.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_PLAINER = {"≥": ">=", "≤": "<=", "−": "-", "–": "-", "×": "x", "·": "*", "∞": "inf", "…": "...", "→": "->", "°": "deg"}
_PLAINER |= dict.fromkeys("“”«»", '"') | dict.fromkeys("‘’", "'") | {"±": "+/-", "√": "sqrt"}
_POWER = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PATIENCE = 0.4  # seconds of work before a bar is worth showing


def clean(text: str) -> str:
    """One line that cannot steer a terminal."""
    return _UNSAFE.sub(lambda match: " " if match[0] in "\t\n\r" else ascii(match[0])[1:-1], text)


def printable(text: str, stream: TextIO | None = None) -> str:
    """Clean, and spelled with what the stream can encode: `sigma` for σ, `10^6` for 10⁶."""
    text, encoding = clean(text), (stream or sys.stdout).encoding or "utf-8"

    def fits(part: str) -> bool:
        return part.encode(encoding, "replace").decode(encoding) == part

    if fits(text):
        return text
    text = _POWER.sub(lambda power: power[0] if fits(power[0]) else "^" + unicodedata.normalize("NFKC", power[0]), text)
    return "".join(character if fits(character) else _plainer(character) for character in text)


def _plainer(character: str) -> str:
    if character in _PLAINER:
        return _PLAINER[character]
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"


def _is_watched(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def show(*spans: Span, stream: TextIO | None = None) -> None:
    """One line, on standard output by default."""
    stream = stream or sys.stdout
    pairs = [(span, "") if isinstance(span, str) else span for span in spans]
    if any(style for _, style in pairs) and _is_watched(stream) and not os.environ.get("NO_COLOR"):
        from rich.style import Style

        if sys.platform == "win32":
            os.system("")  # turns on the console's colour codes
        line = "".join(Style.parse(style or "none").render(printable(text, stream)) for text, style in pairs)
    else:
        line = "".join(printable(text, stream) for text, _ in pairs)
    with _bar_aside():
        print(line.rstrip(), file=stream, flush=True)


def complain(*problems: object) -> None:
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
        return len(printable(cell if isinstance(cell, str) else cell[0]))

    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = ((cell, " " * (most - width(cell) + 2)) for cell, most in zip(row, widths, strict=True))
        yield ["  ", *(span for pair in cells for span in pair)]


def show_table(rows: Sequence[Sequence[Span]]) -> None:
    for line in table(rows):
        show(*line)


_bars: list[Progress] = []


@contextmanager
def _bar_aside() -> Iterator[None]:
    for bar in _bars:
        bar.stop()
    yield
    for bar in _bars:
        bar.start()


@contextmanager
def progress(label: str) -> Iterator[Callable[[int, int], None]]:
    """Gives a function to tell how much is done of how much. A bar appears on a terminal once the work drags on."""
    if not _is_watched(sys.stderr):
        yield lambda done, total: None
        return
    due, bar = monotonic() + _PATIENCE, None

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
    bar.add_task(printable(label, sys.stderr))
    _bars.append(bar)
    try:
        with bar:
            yield bar
    finally:
        _bars.remove(bar)
