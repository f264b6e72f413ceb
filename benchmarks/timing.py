"""Runs commands as cold processes, and measures their time and memory."""

import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from tempfile import mkdtemp
from time import perf_counter, sleep

import psutil

ROOT = Path(__file__).resolve().parents[1]
_SAMPLING = 0.002  # seconds between two looks at the memory


class BenchmarkError(Exception):
    """A job did not do its work, so its time would mean nothing."""


@dataclass(frozen=True)
class Command:
    words: tuple[str, ...]
    exit_codes: tuple[int, ...] = (0,)


def python(*words: str | Path) -> Command:
    return Command((sys.executable, *map(str, words)))


def check(case: Path) -> Command:
    return Command(python("-m", "reportgen", "check", case).words, (0, 1))  # 1 is a design that fails


def build(case: Path, *flags: str) -> Command:
    return python("-m", "reportgen", "build", case, *flags)


FLOOR = python("-c", "import weasyprint; weasyprint.HTML(string='<p>One line</p>').write_pdf('floor.pdf')")


@dataclass(frozen=True)
class Run:
    seconds: float
    folder: Path

    @property
    def printed(self) -> str:
        return printed(self.folder)

    def file(self, pattern: str) -> Path:
        found = list(self.folder.rglob(pattern))
        if len(found) != 1:
            raise BenchmarkError(f"expected one {pattern} and found {len(found)}:\n{self.printed}")
        return found[0]


@dataclass(frozen=True)
class Timing:
    seconds: float
    floor: float  # seconds, from the floors run just before and after
    last: Run

    @property
    def floors(self) -> float:
        return self.seconds / self.floor


def printed(folder: Path) -> str:
    return (folder / "printed.txt").read_text(encoding="utf-8", errors="replace")


class Bench:
    def __init__(self, scratch: Path, repeats: int, samples: int) -> None:
        self.scratch, self.repeats, self.samples = scratch, repeats, samples
        self.floors: list[float] = []

    def folder(self) -> Path:
        return Path(mkdtemp(dir=self.scratch))

    def save(self, name: str, text: str) -> Path:
        path = self.folder() / name
        path.write_text(text, encoding="utf-8")
        return path

    def start(self, command: Command, folder: Path) -> subprocess.Popen[bytes]:
        """In `folder`, which takes the output, the caches and what is printed."""
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
        environment |= {name: str(folder / "cache") for name in ("XDG_CACHE_HOME", "MPLCONFIGDIR")}
        with (folder / "printed.txt").open("wb") as log:
            return subprocess.Popen(
                command.words, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )

    def run(self, command: Command) -> Run:
        folder = self.folder()
        start = perf_counter()
        with self.start(command, folder) as process:
            process.wait()
        seconds = perf_counter() - start
        _expect_success(command, process.returncode, folder)
        return Run(seconds, folder)

    def floor(self) -> float:
        self.floors.append(self.run(FLOOR).seconds)
        return self.floors[-1]

    def time(self, commands: Sequence[Command], repeats: int | None = None) -> list[Timing]:
        """Medians. The commands take turns with each other and with the floor, so that drift cancels."""
        floors, rounds = [self.floor()], []
        for _ in range(repeats or self.repeats):
            rounds.append([self.run(command) for command in commands])
            floors.append(self.floor())
        return [
            Timing(median(run.seconds for run in runs), median(floors), runs[-1]) for runs in zip(*rounds, strict=True)
        ]

    def megabytes(self, command: Command) -> float:
        """The peak of the resident memory summed over the process tree. Sampling takes CPU, so it is not timed."""
        folder, peak = self.folder(), 0
        with self.start(command, folder) as process:
            root = psutil.Process(process.pid)
            while process.poll() is None:
                with suppress(psutil.NoSuchProcess):
                    peak = max(peak, sum(each.memory_info().rss for each in [root, *root.children(recursive=True)]))
                sleep(_SAMPLING)
        _expect_success(command, process.returncode, folder)
        return peak / 1e6


def _expect_success(command: Command, code: int, folder: Path) -> None:
    # Python also exits with 1 when it cannot import the program.
    if code not in command.exit_codes or "Traceback (most recent call last)" in printed(folder):
        raise BenchmarkError(f"{' '.join(command.words)} exited with {code}:\n{printed(folder)}")
