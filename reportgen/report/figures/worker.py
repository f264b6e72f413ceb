"""Draws planned figures: in a second process if one was asked for, and otherwise in this one."""

from __future__ import annotations

import atexit
import gc
import logging
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from hashlib import sha256
from importlib import import_module
from typing import IO, TYPE_CHECKING, cast

if TYPE_CHECKING:
    from reportgen.report.figures.plan import Plan

_REMEMBERED = 64
_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


class _Worker:
    """A plain child process, since multiprocessing would import the caller's script again."""

    def __init__(self) -> None:
        self.parent, self.turn = os.getpid(), threading.Lock()
        self.process = subprocess.Popen(
            [sys.executable, "-c", _PROGRAM, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,  # out of reach of Ctrl-C; it ends when its input does
        )
        atexit.register(self.stop)

    @property
    def is_ready(self) -> bool:
        return self.parent == os.getpid() and self.process.poll() is None

    def draw(self, jobs: dict[bytes, bytes], drawn: dict[bytes, str]) -> None:
        """Whatever it fails to draw is left to the caller, who then sees the fault itself."""
        requests, replies = cast(IO[bytes], self.process.stdin), cast(IO[bytes], self.process.stdout)
        with self.turn:
            try:
                pickle.dump(jobs, requests)
                requests.flush()
                drawn.update(pickle.load(replies))
            except Exception:  # a broken reply can raise anything
                self.process.kill()

    def stop(self) -> None:
        if self.parent == os.getpid():
            self.process.kill()
            with self.turn, suppress(OSError), self.process:
                pass  # leaving closes the pipes and waits


_worker: _Worker | None = None
_own_process = False
_memo: dict[bytes, str] = {}


def warm_up(separate: bool) -> None:
    """Says that this process is reportgen's own. With `separate`, a second one loads matplotlib meanwhile."""
    global _worker, _own_process
    _own_process = True
    if _worker and not (separate and _worker.is_ready):
        _worker.stop()
        _worker = None
    if separate and not _worker and sys.executable:
        with suppress(OSError):
            _worker = _Worker()


def start(plans: Sequence[Plan]) -> Callable[[], list[str]]:
    """Begins to draw. The function that it returns waits for the SVGs, which come in the order of the plans."""
    pickles = [pickle.dumps(plan.draw) for plan in plans]
    keys = [sha256(each).digest() for each in pickles]
    drawn = {key: svg for key in keys if (svg := _memo.get(key))}
    jobs = {key: each for key, each in zip(keys, pickles, strict=True) if key not in drawn}
    errand = None
    if jobs and _worker and _worker.is_ready:
        errand = threading.Thread(target=_worker.draw, args=(jobs, drawn), daemon=True)
        errand.start()

    def wait() -> list[str]:
        global _memo
        if errand:
            errand.join()
        for key, plan in zip(keys, plans, strict=True):
            if key not in drawn:
                drawn[key] = plan.draw()
        older = [(key, svg) for key, svg in _memo.items() if key not in drawn]
        _memo = dict(older[-_REMEMBERED:]) | drawn
        return [drawn[key] for key in keys]

    return wait


def serve() -> None:
    """The second process's whole life."""
    requests, replies, sys.stdout = sys.stdin.buffer, sys.stdout.buffer, sys.stderr
    gc.disable()
    warm_up(False)
    load_matplotlib()
    import_module("reportgen.report.figures.plotting")
    gc.freeze()
    gc.enable()
    with suppress(EOFError, OSError):
        while True:
            drawn = {}
            for key, job in pickle.load(requests).items():
                with suppress(Exception):
                    drawn[key] = pickle.loads(job)()
            pickle.dump(drawn, replies)
            replies.flush()


def load_matplotlib() -> None:
    """In a process of our own it reads no settings, looks for no system font and keeps no cache.

    In someone else's program it loads as that program would expect.
    """
    if "matplotlib" in sys.modules:
        return
    backend = os.environ.pop("MPLBACKEND", None)  # one that is not installed would stop the import
    if _own_process:
        os.environ.update(MATPLOTLIBRC=os.devnull, MPL_IGNORE_SYSTEM_FONTS="1")
        logging.getLogger("matplotlib").setLevel(logging.CRITICAL)
    import matplotlib

    if _own_process:
        matplotlib.get_cachedir = matplotlib.get_configdir = lambda: os.devnull
    elif backend:
        os.environ["MPLBACKEND"] = backend
        with suppress(ValueError):
            matplotlib.rcParams["backend"] = backend
