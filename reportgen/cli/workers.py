"""Runs one job for each of many cases, on every core."""

from __future__ import annotations

import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from reportgen.cli import process, terminal
from reportgen.errors import CaseError, Problem

_Result = TypeVar("_Result")
_MOST_WORKERS = 61  # Windows allows no more


def attempt(job: Callable[[Path], _Result], case: Path) -> _Result | CaseError:
    """Returns an error instead of raising it, so that one case does not stop the others."""
    try:
        return job(case)
    except CaseError as error:
        return error
    except Exception as error:
        return CaseError([Problem(str(case), 1, "", process.internal_error_text(error))])


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def for_each(job: Callable[[Path], _Result], cases: Sequence[Path], label: str) -> Iterator[_Result | CaseError]:
    """Yields the results in the order of `cases`. A job must write nothing: it may be ended at any moment."""
    size = min(cores(), len(cases), _MOST_WORKERS)
    guarded = partial(attempt, job)
    results = _in_pool(guarded, cases, size) if size > 1 else map(guarded, cases)
    with terminal.progress(label) as advance:
        for done, result in enumerate(results, 1):
            yield result
            if len(cases) > 1:
                advance(done, len(cases))


def _start_worker() -> None:
    process.configure()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends its workers
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _in_pool(job: Callable[[Path], _Result], cases: Sequence[Path], size: int) -> Iterator[_Result]:
    import multiprocessing
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    # A forked worker starts with everything imported, and each then serves many cases.
    can_fork = sys.platform == "linux" and process.is_configured
    context = multiprocessing.get_context("fork" if can_fork else "spawn")
    earlier_children = set(multiprocessing.active_children())
    done = 0
    try:
        pool = ProcessPoolExecutor(size, context, _start_worker)
    except (OSError, NotImplementedError):  # a system without semaphores
        yield from map(job, cases)
        return
    try:
        futures = deque(pool.submit(job, case) for case in cases)
        while futures:
            yield futures.popleft().result()
            done += 1
    except BrokenProcessPool:  # a worker was killed, as for want of memory; one case at a time needs less
        yield from map(job, cases[done:])
    finally:
        if done < len(cases):
            for worker in set(multiprocessing.active_children()) - earlier_children:
                worker.terminate()
        pool.shutdown()
