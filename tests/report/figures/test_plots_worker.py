"""The second process. Each test runs a program of its own, since `warm_up` is for a whole process."""

import os
import subprocess
import sys
from pathlib import Path

import reportgen
from reportgen.report import figures
from reportgen.report.figures.chart import Axis, Chart, Line, Panel
from reportgen.report.figures.plan import Plan

# It has no `__main__` guard, on purpose.
PROGRAM = """
import os, sys
from reportgen.report import figures
from reportgen.report.figures import worker
from reportgen.report.figures.chart import Axis, Chart, Line, Panel
from reportgen.report.figures.plan import Plan

def draw(*jobs):
    return figures.start([Plan("sn", "", "", "", job) for job in jobs])()

chart = Chart([Panel(Axis("x", 0, 1), Axis("y", 0, 1), [Line([(0, 0), (1, 1)], "up")])], "point")
"""
CHART = Chart([Panel(Axis("x", 0, 1), Axis("y", 0, 1), [Line([(0, 0), (1, 1)], "up")])], "point")


def run(folder, script, **environment):
    (folder / "program.py").write_text(PROGRAM + script)
    environment = os.environ | {"PYTHONPATH": str(Path(reportgen.__file__).parent.parent)} | environment
    done = subprocess.run(
        [sys.executable, "program.py"],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_the_worker_draws_the_same_bytes_whatever_the_settings_and_leaves_no_cache(tmp_path):
    home = tmp_path / "home"
    home.mkdir()
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\nlines.marker: x\npath.sketch: 1, 100, 2\nnonsense: 1\n")
    script = """
figures.warm_up(True)
[svg], [first], [second] = draw(chart), draw(os.getpid), draw(os.getppid)
assert first == worker._worker.process.pid and second == os.getpid()
assert "matplotlib" not in sys.modules
print(svg, end="")
"""
    folders = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "MPLCONFIGDIR", "TMPDIR"), str(home))
    assert run(tmp_path, script, MPLBACKEND="no such backend", **folders) == CHART()
    assert not list(home.iterdir())


def test_drawing_goes_on_here_if_the_worker_dies(tmp_path):
    script = """
figures.warm_up(True)
wait = figures.start([Plan("sn", "", "", "", chart)])
worker._worker.process.kill()
print(wait()[0], end="")
"""
    assert run(tmp_path, script) == CHART()


def test_the_worker_ends_with_a_parent_that_had_no_time_to_stop_it(tmp_path):
    # The worker is left the stderr that `run` reads to its end, so `run` returns only once the worker has gone.
    script = """
import subprocess
subprocess.DEVNULL = None
figures.warm_up(True)
print(draw(os.getpid) != [os.getpid()], flush=True)
os._exit(0)
"""
    assert run(tmp_path, script) == "True\n"


class Counted:
    calls = 0

    def __init__(self, name):
        self.name = name

    def __call__(self):
        Counted.calls += 1
        return self.name


def test_an_unchanged_figure_is_not_drawn_again(monkeypatch):
    monkeypatch.setattr(figures.worker, "_worker", None)

    def draw(*names):
        return figures.start([Plan("sn", "", "", "", Counted(name)) for name in names])()

    assert draw("a", "b", "a") == ["a", "b", "a"]
    assert draw("b", "c") == ["b", "c"]
    assert Counted.calls == 3
