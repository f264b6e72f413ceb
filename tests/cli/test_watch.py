import errno
import json
import signal
import sys
import threading
from pathlib import Path

import pytest

from reportgen.cli import watch
from reportgen.output.builder import BuildOptions, ReportBuilder
from tests.cli.helpers import CIRCLE


def tau():
    return json.loads(Path("output/pin/results.json").read_bytes())["steps"]["tau"]["value"]


@pytest.fixture
def watching(capsys):
    """Gives a function that lets a watch catch up, and returns the lines that it printed."""

    def watching(path, formats=("md",), templates=None):
        watcher = watch.Watch([Path(path)], Path("output"), BuildOptions(formats, templates=templates), [])

        def catch_up():
            watcher.catch_up()
            return "".join(capsys.readouterr()).splitlines()

        return catch_up

    return watching


@pytest.mark.slow
def test_the_pdf_comes_after_the_rest(watching, pin):
    catch_up = watching(pin(), ("pdf", "html", "md"))
    first, second = catch_up()
    assert "passes" in first
    assert "pin.{html,md}" in first
    assert "passes" in second
    assert "pin.pdf" in second
    assert catch_up() == []


@pytest.mark.slow
def test_a_save_during_a_build_is_not_lost(watching, pin, cli, monkeypatch):
    catch_up, render = watching(pin(), ("pdf", "md")), ReportBuilder.render
    catch_up()
    pin(force="6 kN")
    with monkeypatch.context() as patch:
        patch.setattr(ReportBuilder, "render", lambda *words, **named: pin(force="7.0 kN") and render(*words, **named))
        assert len(catch_up()) == 1
    assert "pin.pdf: stale" in cli("verify", "pin.toml").out
    catch_up()
    assert tau() == 70
    assert cli("verify", "pin.toml").code == 0


@pytest.fixture
def locks(monkeypatch):
    """The files that cannot be moved, by name, each with its error number. Windows refuses so while a file is open."""
    locks = {}
    rename = Path.replace

    def replace(source, target):
        if source.name in locks:
            raise OSError(locks[source.name], "refused", str(source))
        return rename(source, target)

    monkeypatch.setattr(Path, "replace", replace)
    return locks


@pytest.mark.slow
def test_a_locked_pdf_is_reported_and_written_once_it_is_free(watching, pin, cli, locks):
    pin()
    catch_up = watching(".", ("pdf", "html", "md"))
    catch_up()
    locks["pin.pdf"] = errno.EACCES
    pin(force="20 kN")
    written, refused, promise = catch_up()
    assert "pin.{html,md}" in written
    assert "pin.pdf is in use" in refused
    assert refused.endswith("the other files are up to date")
    assert "as soon as the file is free" in promise
    assert tau() == 200
    assert "| FAILS |" in Path("output/index.md").read_text(encoding="utf-8")
    assert catch_up() == []
    assert "pin.pdf: stale" in cli("verify", ".").out

    locks.clear()
    [line] = catch_up()
    assert "FAILS" in line
    assert "pin.pdf" in line
    assert catch_up() == []
    assert cli("verify", ".").code == 0


@pytest.mark.slow
@pytest.mark.parametrize(("formats", "locked"), [(("pdf", "md"), "pin.md"), (("pdf",), "pin.pdf")])
def test_a_lock_that_stops_the_whole_report(watching, pin, cli, locks, formats, locked):
    catch_up = watching(pin(), formats)
    catch_up()
    locks[locked] = errno.EACCES
    for force in ("6 kN", "7.0 kN"):
        pin(force=force)
        refused, _ = catch_up()
        assert refused.endswith("The earlier report is unchanged")
        assert tau() == 50
    locks.clear()
    assert len(catch_up()) == 1
    assert tau() == 70
    assert cli("verify", "pin.toml").code == 0


def test_a_write_that_waited_is_dropped_when_the_case_breaks(watching, pin, locks):
    catch_up = watching(pin())
    catch_up()
    locks["pin.md"] = errno.EACCES
    pin(force="6.0 kN")
    catch_up()
    pin(force="5 kQ")
    catch_up()
    locks.clear()
    assert (catch_up(), tau()) == ([], 50)


@pytest.mark.slow
def test_a_disk_that_fills_before_the_pdf_does_not_claim_that_nothing_changed(watching, pin, locks):
    catch_up = watching(pin(), ("pdf", "md"))
    catch_up()
    locks["pin.pdf"] = errno.ENOSPC
    pin(force="20 kN")
    assert catch_up()[-1].endswith("the other files are up to date")


@pytest.mark.slow
def test_it_survives_a_broken_or_missing_case(watching, pin):
    catch_up = watching(pin())
    catch_up()
    pin(force="5 kQ!")
    assert catch_up()[0].startswith("pin.toml:6:")
    Path("pin.toml").unlink()
    assert catch_up()[0].startswith("pin.toml:1:")
    assert (catch_up(), tau()) == ([], 50)
    pin(force="20 kN")
    assert "FAILS" in catch_up()[0]


def test_it_follows_a_drawing_even_one_yet_to_be_made(watching, pin):
    catch_up = watching(pin(more='[[drawing]]\nfile = "art/pin.svg"\n'))
    assert "art/pin.svg" in catch_up()[0]
    Path("art").mkdir()
    for radius in (3, 4.5):
        Path("art/pin.svg").write_text(CIRCLE.format(radius))
        assert "passes" in catch_up()[0]
        assert f'r="{radius}"' in next(Path("output/pin/figures").iterdir()).read_text()


def test_it_follows_the_templates(watching, pin):
    Path("house").mkdir()
    Path("house/house.css").touch()
    catch_up = watching(pin(), templates=Path("house"))
    catch_up()
    Path("house/.title.md.j2.swp").touch()
    assert catch_up() == []
    Path("house/title.md.j2").write_text("# Our own title")
    catch_up()
    assert "Our own title" in Path("output/pin/pin.md").read_text(encoding="utf-8")


def test_in_a_folder_only_new_and_changed_cases_are_built(watching, pin):
    pin()
    catch_up = watching(".")
    catch_up()
    pin("new.toml")
    assert [line.partition(":")[0] for line in catch_up()] == ["new.toml"]
    assert "new.toml" in Path("output/index.md").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="a test cannot send Ctrl-C there")
def test_the_command_follows_an_editor_that_replaces_the_file(start, pin):
    before = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    process = start("build", pin(), "--watch", "--format", "md", before=before)
    guard = threading.Timer(120, process.kill)  # so that a fault cannot hang the tests
    guard.daemon = True
    guard.start()
    assert b"passes" in process.stdout.readline()
    assert b"Watching" in process.stdout.readline()
    for force, verdict in (("20 kN", b"FAILS"), ("6 kN", b"passes")):
        pin("saving", force).replace("pin.toml")
        assert verdict in process.stdout.readline()
    process.send_signal(signal.SIGINT)
    assert (process.wait(), process.stderr.read(), tau()) == (0, b"", 60)
    guard.cancel()
