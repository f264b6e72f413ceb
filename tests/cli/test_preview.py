"""`reportgen preview`, as a process of its own, with a browser or a plain client on the loopback interface."""

import re
import signal
import socket
import sys
import threading
from http.client import HTTPConnection
from pathlib import Path

import pytest

from reportgen.cli.preview import page as preview_page
from reportgen.cli.preview.server import PreviewServer
from reportgen.errors import Problem
from tests.cli.helpers import CIRCLE

FILLER = "".join(f'[[calc]]\nname = "x{number}"\nformula = "A * {number}"\n' for number in range(2, 40))


def get(port, path="/", host=None):
    connection = HTTPConnection("127.0.0.1", port, timeout=60)
    connection.request("GET", path, headers={"Host": host} if host is not None else {})
    with connection.getresponse() as response:
        return response.status, response.read().decode()


@pytest.fixture
def server():
    server = PreviewServer(0)
    with server.running():
        server.show(preview_page.assemble("<main>The report</main>", "en"))
        yield server


@pytest.fixture
def previewing(start):
    """Starts the command, and returns its process and its address."""
    guards = []

    def previewing(*words, before="", browser=False):
        before += "\nimport signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
        process = start("preview", *words, *([] if browser else ["--no-browser"]), before=before)
        guards.append(threading.Timer(240, process.kill))  # so that a fault cannot hang the tests
        guards[-1].start()
        for line in process.stdout:
            if address := re.search(r"http://\S+", line.decode()):
                return process, address[0]
        pytest.fail(process.stderr.read().decode())

    yield previewing
    for guard in guards:
        guard.cancel()


@pytest.fixture
def open_page(browser):
    with browser.new_context(viewport={"width": 1000, "height": 600}) as context:
        context.set_default_timeout(60_000)

        def open_page(url):
            page = context.new_page()
            page.faults = []
            page.on("console", lambda message: page.faults.append(message.text))
            page.on("pageerror", lambda error: page.faults.append(str(error)))
            page.goto(url)
            return page

        yield open_page


@pytest.mark.slow
def test_it_listens_on_loopback_and_serves_only_the_report(server, pin):
    address, port = server.socket.getsockname()
    assert address == "127.0.0.1"
    assert "The report" in get(port)[1]
    pin()
    for path in ("/pin.toml", "/../pin.toml", "/results.json", "/preview.js", "/index.html"):
        assert get(port, path)[0] == 404


@pytest.mark.slow
@pytest.mark.parametrize("path", ["/", "/events"])
@pytest.mark.parametrize("host", ["other.test", "localhost.other.test", "127.0.0.1.other.test:80", ""])
def test_a_request_for_another_host_is_refused(server, path, host):
    status, text = get(server.server_address[1], path, host)
    assert status == 403
    assert "The report" not in text


@pytest.mark.slow
def test_localhost_is_its_own_host(server):
    port = server.server_address[1]
    assert get(port, host=f"localhost:{port}")[0] == 200


def test_bad_arguments(cli, pin):
    assert cli("preview", "none.toml").err.startswith("none.toml:1:")
    assert "name one case file" in cli("preview", ".").err
    assert "0 to 65535" in cli("preview", pin(), "--port", "70000").err
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ran = cli("preview", pin(), "--port", taken.getsockname()[1])
    assert ran.code == 2
    assert "give another with --port" in ran.err


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="a test cannot send Ctrl-C there")
def test_it_opens_the_browser_writes_nothing_and_ends_on_ctrl_c(previewing, pin, tree):
    pin()
    files = tree(".")
    announce = "import webbrowser; webbrowser.open = lambda url: print('opened', url, flush=True)"
    process, url = previewing("pin.toml", "--lang", "es", before=announce, browser=True)
    assert process.stdout.readline().decode().split() == ["opened", url]
    assert "Memoria de cálculo" in get(int(url.split(":")[2].strip("/")))[1]
    process.send_signal(signal.SIGINT)
    assert (process.wait(), process.stderr.read()) == (0, b"")
    assert tree(".") == files
    assert [path.name for path in Path().iterdir()] == ["pin.toml"]


@pytest.mark.slow
def test_a_save_renews_the_page_in_place_and_marks_what_changed(previewing, open_page, pin):
    process, url = previewing(pin(more=FILLER))
    page = open_page(url)
    assert page.locator(".changed").count() == 0
    step = page.locator("#step-x20")
    step.evaluate("step => step.scrollIntoView()")
    scrolled, top = page.evaluate("scrollY"), step.bounding_box()["y"]
    assert scrolled > 600

    pin(force="6 kN", more=FILLER)
    page.wait_for_selector("#step-tau.changed")
    assert page.evaluate("scrollY") == scrolled
    assert "60 MPa" in page.locator("#step-tau .formula").get_attribute("aria-label")
    assert page.locator("#step-tau").get_attribute("title").endswith("= 50 MPa")
    assert page.locator("#step-tau rect.changed").count() == 1
    assert page.locator("#step-tau a.changed").evaluate_all("all => all.map(link => link.hash)") == ["#step-F"]
    assert page.locator("#step-F td.changed").first.inner_text() == "6 kN"
    assert page.locator("#step-A .changed, [id^=step-x].changed, .verdict .changed").count() == 0

    pin(force="20 kN", more=FILLER)  # it fails, and page one grows
    page.wait_for_selector(".verdict.fails h2.changed")
    assert step.bounding_box()["y"] == pytest.approx(top, abs=1)

    page.locator("#step-tau").hover()  # the report's own script still runs
    assert "used" in page.locator("#step-F").get_attribute("class")
    assert page.faults == []
    process.kill()
    assert "has stopped" in page.wait_for_selector("#preview-stopped").inner_text()


@pytest.mark.slow
def test_a_number_in_a_sentence_is_marked(previewing, open_page, pin):
    sentence = 'Pin"\ndescription = "It has 2 shear planes and {} holes.'
    page = open_page(previewing(pin(title=sentence.format(3)))[1])
    pin(title=sentence.format(4))
    assert page.wait_for_selector("mark.changed").get_attribute("title") == "Before: 3"
    assert page.locator(".changed").all_inner_texts() == ["4"]


def test_the_line_of_a_named_file_is_quoted_and_that_of_any_other_is_not(pin):
    case = pin("cases/pin.toml")
    Path("cases/loads.csv").write_text("F\n1\nten\n")
    problems = [Problem("loads.csv", 3, "", "not a number")]
    assert "ten</pre>" in preview_page.error_panel(problems, case, [case, Path("cases/loads.csv")], "en", True)
    assert "<pre>" not in preview_page.error_panel(problems, case, [case], "en", True)


@pytest.mark.slow
def test_an_error_stands_with_its_line_over_the_last_good_page(previewing, open_page, pin):
    _, url = previewing(pin(force="5 kQ"))
    page = open_page(url)
    assert "pin.toml:6:" in page.locator("#preview-errors").inner_text()
    assert page.locator("main").count() == 0
    pin()
    page.wait_for_selector("#step-tau")

    pin(force="<b>5 kN")
    page.wait_for_selector("#preview-errors")
    for shown in (page, open_page(url)):
        assert "out of date" in shown.locator("#preview-errors strong").inner_text()
        assert shown.locator("#preview-errors pre").text_content() == '6F = "<b>5 kN"'
        assert "50 MPa" in shown.locator("#step-tau .formula").get_attribute("aria-label")
    pin(force="7 kN")
    page.wait_for_selector("#step-tau.changed")
    assert page.locator("#preview-errors").count() == 0
    assert page.faults == []


@pytest.mark.slow
def test_it_follows_a_named_file_and_the_house_style(previewing, open_page, pin):
    Path("house").mkdir()
    Path("house/house.css").touch()
    Path("pin.svg").write_text(CIRCLE.format(3))
    _, url = previewing(pin(more='[[drawing]]\nfile = "pin.svg"\n'), "--templates", "house")
    page = open_page(url)
    first = page.locator(".figure img").get_attribute("src")
    Path("pin.svg").write_text(CIRCLE.format(4.5))
    page.wait_for_selector(f'.figure img:not([src="{first}"])')
    Path("house/house.css").write_text("h1 { display: none; }")
    page.wait_for_selector("h1", state="hidden")
    assert page.faults == []
