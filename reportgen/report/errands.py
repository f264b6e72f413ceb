"""A child process that loads a slow library while this one gets on, and then runs the jobs that need it."""

from __future__ import annotations

import atexit
import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import IO, Any, NoReturn, cast

_PROGRAM = "import gc, sys; gc.disable(); sys.path[:] = sys.argv[1:]; import {}, {} as there; {}.serve(there.{})"
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000  # several times what an ordinary PDF makes


class Runner:
    """A plain child process, since multiprocessing would import the caller's script again."""

    def __init__(self, prepare: Callable[[], None]) -> None:
        """`prepare` is a function of a module, which the child calls first. Raises OSError."""
        self._parent, self._turn = os.getpid(), threading.Lock()
        self.process = subprocess.Popen(
            [
                sys.executable,
                "-c",
                _PROGRAM.format(__name__, prepare.__module__, __name__, prepare.__name__),
                *sys.path,
            ],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,  # out of reach of Ctrl-C; it ends when its input does
        )
        atexit.register(self.stop)

    @property
    def is_ready(self) -> bool:
        return self._parent == os.getpid() and self.process.poll() is None

    def run(self, jobs: Mapping[bytes, bytes]) -> dict[bytes, Any]:
        """Calls each pickled job. One that fails is left out: the caller then runs it, and sees the fault itself."""
        requests, replies = cast(IO[bytes], self.process.stdin), cast(IO[bytes], self.process.stdout)
        with self._turn:
            try:
                pickle.dump(jobs, requests)
                requests.flush()
                return dict(pickle.load(replies))
            except Exception:  # a broken reply can raise anything
                self.process.kill()
                return {}

    def stop(self) -> None:
        if self._parent == os.getpid():
            self.process.terminate()
            with self._turn, suppress(OSError), self.process:
                pass  # leaving closes the pipes and waits


def start(prepare: Callable[[], None]) -> Runner | None:
    """None where no process can be started."""
    with suppress(OSError):
        return Runner(prepare) if sys.executable else None
    return None


def serve(prepare: Callable[[], None]) -> NoReturn:
    """The child's whole life. What a job leaves is collected after the reply, when nobody waits."""
    requests, replies, sys.stdout = sys.stdin.buffer, sys.stdout.buffer, sys.stderr
    try:
        prepare()
        gc.freeze()
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        gc.enable()
        while True:
            jobs, done = pickle.load(requests), {}
            signal.signal(signal.SIGTERM, lambda number, frame: sys.exit())  # unwinds, so no temporary file stays
            for key, job in jobs.items():
                with suppress(Exception):
                    done[key] = pickle.loads(job)()
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            pickle.dump(done, replies)
            replies.flush()
            gc.collect()
    finally:
        os._exit(0)
