import os
import subprocess
import sys
from pathlib import Path

import pytest

import reportgen
from reportgen.document.charts.chart import Axis, Bands, Chart, Curve, Panel
from reportgen.document.charts.graphic import Graphic

FIELD = Bands([(0, 0), (1, 0), (0, 1)], [(0, 1, 2)], [0, 1, 2], [0, 1, 2], "field")  # matplotlib finds its bands
CHART = Chart([Panel(Axis("x", 0, 1), Axis("y", 0, 1), [Curve([(0, 0), (1, 1)], "up"), FIELD])], "point")


def draw():
    return Graphic("chart", "", CHART).svg


def run(folder, script, **environment):
    """In a new process, since matplotlib reads its settings once. `draw()` draws CHART there."""
    program = f"import os, runpy\ndraw = runpy.run_path({__file__!r})['draw']\n{script}"
    environment = os.environ | {"PYTHONPATH": str(Path(reportgen.__file__).parent.parent)} | environment
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=folder, env=environment, capture_output=True, text=True, check=False
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.mark.slow
def test_the_command_draws_the_same_bytes_whatever_the_users_settings(tmp_path):
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\nlines.marker: x\npath.sketch: 1, 100, 2\nnonsense: 1\n")
    script = "from reportgen.cli import process; process.configure(); print(draw(), end='')"
    assert run(tmp_path, script, MPLBACKEND="no such backend") == draw()


@pytest.mark.slow
@pytest.mark.parametrize("backend", ["svg", "no such backend"])
def test_a_calling_program_keeps_its_choice_of_backend(tmp_path, backend):
    script = "draw(); import matplotlib; print(os.environ['MPLBACKEND'], matplotlib.get_backend(auto_select=False))"
    in_use = "svg" if backend == "svg" else None
    assert run(tmp_path, script, MPLBACKEND=backend) == f"{backend} {in_use}\n"


class Counted:
    calls = 0

    def __init__(self, name):
        self.name = name

    def __call__(self):
        Counted.calls += 1
        return Chart([Panel(Axis(self.name, 0, 1), Axis("y", 0, 1), [])], "point")


def test_an_unchanged_figure_is_not_drawn_again():
    for name in ("first", "second", "first", "second", "third"):
        assert name in Graphic("sn", "", Counted(name)).svg
    assert Counted.calls == 3
