"""Draws planned figures: in a second process if one was asked for, and otherwise in this one."""

from __future__ import annotations

import logging
import os
import pickle
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from hashlib import sha256
from importlib import import_module
from typing import TYPE_CHECKING

from reportgen.report import errands

if TYPE_CHECKING:
    from reportgen.report.figures.plan import Plan

_REMEMBERED = 64
_worker: errands.Runner | None = None
_own_process = False
_memo: dict[bytes, str] = {}


def warm_up(separate: bool) -> None:
    """Says that this process is reportgen's own. With `separate`, a second one loads matplotlib meanwhile."""
    global _worker, _own_process
    _own_process = True
    if _worker and not (separate and _worker.is_ready):
        _worker.stop()
        _worker = None
    if separate and not _worker:
        _worker = errands.start(prepare)


def start(plans: Sequence[Plan]) -> Callable[[], list[str]]:
    """Begins to draw. The function that it returns waits for the SVGs, which come in the order of the plans."""
    pickles = [pickle.dumps(plan.draw) for plan in plans]
    keys = [sha256(each).digest() for each in pickles]
    drawn = {key: svg for key in keys if (svg := _memo.get(key))}
    jobs = {key: each for key, each in zip(keys, pickles, strict=True) if key not in drawn}
    errand = None
    if jobs and (worker := _worker) and worker.is_ready:
        errand = threading.Thread(target=lambda: drawn.update(worker.run(jobs)), daemon=True)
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


def prepare() -> None:
    """What the second process does before its first job."""
    warm_up(False)
    load_matplotlib()
    import_module("reportgen.report.figures.plotting")


def load_matplotlib() -> None:
    """In a process of our own it reads no settings, lists no fonts and keeps no cache.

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
        data, matplotlib.get_data_path = matplotlib.get_data_path, lambda: os.devnull
        import_module("matplotlib.font_manager")  # it would parse every font that it ships; we name ours by its file
        matplotlib.get_data_path = data
    elif backend:
        os.environ["MPLBACKEND"] = backend
        with suppress(ValueError):
            matplotlib.rcParams["backend"] = backend
