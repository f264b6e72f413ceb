"""Settings of the whole process. The command makes them; the Python interface never does."""

from __future__ import annotations

import atexit
import gc
import io
import logging
import os
import signal
import sys
from contextlib import suppress
from types import FrameType

is_configured = False  # true in the `reportgen` command, and false where another program calls `main`


def configure() -> None:
    global is_configured
    is_configured = True
    gc.set_threshold(50_000)  # start-up makes many objects that all stay, and the default would search them often
    atexit.register(gc.freeze)  # nor need they be searched on leaving
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and the cores go to whole cases
    # Our plots use none of the user's matplotlib settings, so a fault in those must not stop a build or clutter it.
    os.environ["MATPLOTLIBRC"] = os.devnull
    logging.getLogger("matplotlib").setLevel(logging.CRITICAL)
    signal.signal(signal.SIGTERM, _exit_on_signal)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # closed by the caller
            setattr(sys, name, io.TextIOWrapper(io.FileIO(os.devnull, "w"), encoding="utf-8"))
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _exit_on_signal(number: int, frame: FrameType | None) -> None:
    """Leaves by an exception, so that a report that is half written is undone."""
    sys.exit(128 + number)


def discard_stdout() -> None:
    """Call it after a failed write. Python flushes standard output on leaving, and would meet the same fault again."""
    if is_configured:
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def internal_error_text(error: Exception) -> str:
    """The message for an exception that no input should cause. With REPORTGEN_TRACEBACK it is raised instead."""
    if os.environ.get("REPORTGEN_TRACEBACK"):
        raise error
    return f"internal error ({type(error).__name__}: {error}); REPORTGEN_TRACEBACK=1 shows where, for a bug report"
