import base64
import io
import logging
import os
import platform
import subprocess
import sys
import threading
from importlib.metadata import distribution
from pathlib import Path
from types import SimpleNamespace

import pypdfium2
import pytest
from fontTools.ttLib import TTFont
from PIL import Image
from pypdf import PdfReader

from reportgen.errors import Refusal
from reportgen.messages import translate
from reportgen.writers.weasyprint_pdf import PangoMissing, write_pdf

pytestmark = [pytest.mark.slow, pytest.mark.needs("pango")]

FIGURE = b'<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30"><text y="20">Haigh</text></svg>'
FILES = {
    "fonts/a.ttf": distribution("matplotlib").locate_file("matplotlib/mpl-data/fonts/ttf/STIXGeneral.ttf").read_bytes(),
    "figures/árbol 1.svg": FIGURE,
}
PAGE = """<html lang="es"><style>@font-face {font-family: A; src: url(fonts/a.ttf)} body {font-family: A}</style>
<h1>Sección</h1><img src="figures/árbol 1.svg"><a href="plan.pdf">plano</a>"""


def build(html=PAGE, **options):
    attachments = [("eje ñ.toml", b"a = 1"), ("a.csv", b"1")]
    return write_pdf(html, files=FILES, attachments=attachments, identifier=b"case", **options)


def attached(reader):
    return {entry["/UF"]: entry for entry in (item.get_object() for item in reader.root_object["/AF"])}


def test_a_pdf_a3_with_its_sources_and_no_date():
    reader = PdfReader(io.BytesIO(build()))
    page = reader.pages[0]
    assert all(word in page.extract_text() for word in ("Sección", "Haigh"))
    assert page["/Annots"][0].get_object()["/A"]["/URI"] == "plan.pdf"
    xmp = reader.root_object["/Metadata"].get_data()
    assert b'part="3"' in xmp
    assert b'conformance="B"' in xmp
    assert len(reader.root_object["/AF"]) == 2
    case = attached(reader)["eje ñ.toml"]
    assert (case["/AFRelationship"], case["/EF"]["/F"].get_data()) == ("/Source", b"a = 1")
    assert case["/EF"]["/F"]["/Subtype"] == "/application/toml"
    assert "Date" not in f"{xmp} {reader.metadata} {case['/EF']['/F']}"


def test_the_only_date_is_that_of_the_page():
    reader = PdfReader(io.BytesIO(build('<meta name="dcterms.created" content="2020-03-04">' + PAGE)))
    assert reader.metadata["/CreationDate"].startswith("D:20200304")
    assert attached(reader)["a.csv"]["/EF"]["/F"]["/Params"]["/ModDate"].startswith("D:20200304")


def test_the_same_bytes_in_another_process(tmp_path):
    script = f"import runpy, sys; sys.stdout.buffer.write(runpy.run_path({__file__!r})['build']())"
    changes = {"TZ": "Asia/Tokyo", "LC_ALL": "C", "PYTHONHASHSEED": "7", "SOURCE_DATE_EPOCH": "99999"}
    environment = {**os.environ, **changes, "PYTHONPATH": str(Path(__file__).parents[2])}
    other = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True, check=True
    )
    assert other.stdout == build()


@pytest.mark.parametrize(
    "html",
    [
        '<img src="{}">',
        '<link rel="attachment" href="{}">',
        "<style>@font-face {{font-family: B; src: url({})}}</style>",
    ],
)
def test_no_other_file_is_read(html, tmp_path, monkeypatch):
    (tmp_path / "other.svg").write_bytes(FIGURE)
    monkeypatch.chdir(tmp_path)
    for url in ("other.svg", (tmp_path / "other.svg").as_uri()):
        with pytest.raises(Refusal, match="pdf_resource") as caught:
            build(html.format(url))
        assert url in translate(caught.value.message, "es")


def test_data_urls_are_allowed():
    url = "data:image/svg+xml," + FIGURE.decode()
    assert "Haigh" in PdfReader(io.BytesIO(build(f"<img src='{url}'>"))).pages[0].extract_text()


def test_what_cannot_be_drawn_is_refused_even_with_the_logger_silenced(caplog):
    caplog.set_level(logging.CRITICAL, "weasyprint")
    with pytest.raises(Refusal, match="pdf_failed"):
        build('<svg width="9" height="9"><rect width="5" height="5" transform="rotate()"/></svg>')


def test_the_hosts_logging_is_never_changed(caplog, monkeypatch):
    logger = logging.getLogger("weasyprint")
    expected = build()
    monkeypatch.setattr(logger, "disabled", True)  # as logging.config leaves it
    monkeypatch.setattr(logger, "setLevel", pytest.fail)
    with pytest.raises(Refusal, match="pdf_failed"):
        build('<svg width="9" height="9"><rect width="5" height="5" transform="rotate()"/></svg>')
    assert build() == expected
    assert caplog.records == []


def test_an_error_in_another_threads_pdf_is_not_ours():
    class Files(dict):
        def __getitem__(self, name):
            other = threading.Thread(target=logging.getLogger("weasyprint").error, args=["the host's own fault"])
            other.start()
            other.join()
            return super().__getitem__(name)

    assert write_pdf(PAGE, files=Files(FILES), attachments=[], identifier=b"case").startswith(b"%PDF")


WITHOUT_HARFBUZZ_SUBSET = """
import cffi, logging, runpy, sys
dlopen = cffi.FFI.dlopen
def dlopen_all_but_subset(ffi, name, *flags):
    if "subset" in name:
        raise OSError(name)
    return dlopen(ffi, name, *flags)
cffi.FFI.dlopen = dlopen_all_but_subset
logging.basicConfig()
sys.stdout.buffer.write(runpy.run_path(sys.argv[1])["build"]())
assert sys.modules["weasyprint.text.ffi"].harfbuzz_subset is None
"""


def test_the_same_bytes_and_no_noise_without_harfbuzz_subset():
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[2])}
    command = [sys.executable, "-W", "default::DeprecationWarning", "-c", WITHOUT_HARFBUZZ_SUBSET, __file__]
    other = subprocess.run(command, env=environment, capture_output=True, check=True)
    assert (other.stdout, other.stderr) == (build(), b"")


STYLE = "<style>@font-face {font-family: A; src: url(fonts/a.ttf)} body {font-family: A}</style>"


def test_a_font_keeps_only_the_glyphs_that_are_shown():
    (font,) = PdfReader(io.BytesIO(build(STYLE + "xy"))).pages[0]["/Resources"]["/Font"].values()
    file = font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]["/FontFile2"]
    outlines = TTFont(io.BytesIO(file.get_data()))["glyf"]
    assert {name for name in outlines.glyphOrder[1:] if outlines[name].numberOfContours} == {"x", "y"}


def test_a_house_font_with_cff_outlines_in_woff_is_drawn_and_has_no_clock(monkeypatch):
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.t2CharStringPen import T2CharStringPen

    pen = T2CharStringPen(1000, None)
    pen.moveTo((0, 0))
    for corner in ((1000, 0), (1000, 1000), (0, 1000)):
        pen.lineTo(corner)
    pen.closePath()
    names = [".notdef", "a", "b"]
    builder = FontBuilder(1000, isTTF=False)
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({ord("a"): "a", ord("b"): "b"})
    builder.setupCFF("Squares", {}, {name: pen.getCharString() for name in names}, {})
    builder.setupHorizontalMetrics(dict.fromkeys(names, (1000, 0)))
    builder.setupHorizontalHeader(ascent=1000, descent=0)
    builder.setupNameTable({"familyName": "Squares", "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    builder.font.flavor = "woff"
    builder.save(buffer := io.BytesIO())
    html = "<style>@font-face {font-family: S; src: url(s.woff)} body {font: 40pt S}</style>b"
    pdfs = []
    for clock in ("1000000000", "1500000000"):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", clock)
        pdfs.append(write_pdf(html, files={"s.woff": buffer.getvalue()}, attachments=[], identifier=b"case"))
    assert pdfs[0] == pdfs[1]
    with pypdfium2.PdfDocument(pdfs[0]) as pdf:
        assert pdf[0].render().to_pil().convert("L").histogram()[0] == pytest.approx(40 * 40, rel=0.1)


def is_archival(pdf):
    return "/Metadata" in PdfReader(io.BytesIO(pdf)).root_object


def image_url(mode, kind):
    Image.new(mode, (4, 4)).save(buffer := io.BytesIO(), kind)
    return f"data:image/{kind.lower()};base64,{base64.b64encode(buffer.getvalue()).decode()}"


@pytest.mark.parametrize("html", ['<img src="{}">', '<svg width="9" height="9"><image href="{}"/></svg>'])
def test_no_raster_image_is_interpolated(html):
    pdf = build(html.format(image_url("RGBA", "PNG")))
    assert b"/Interpolate false" in pdf
    assert b"/Interpolate true" not in pdf
    assert is_archival(pdf)


NO_FONT_HAS = "\U0010fffd"
LETTERED = FIGURE.decode().replace("Haigh", f"a{NO_FONT_HAS}b")


@pytest.mark.parametrize(
    "html",
    [
        f"<p>a{NO_FONT_HAS}b",
        LETTERED,
        f'<img src="data:image/svg+xml;base64,{base64.b64encode(LETTERED.encode()).decode()}">',
        f'<style>body::before {{content: attr(data-title)}}</style><body data-title="a{NO_FONT_HAS}b">',
    ],
    ids=["text", "figure", "drawing", "running head"],
)
def test_a_missing_glyph_gets_a_placeholder_and_a_warning(html):
    warnings = []
    pdf = build(STYLE + html, warn=warnings.append)
    assert "a[?]b" in "".join(PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split())
    assert is_archival(pdf)
    assert ["U+10FFFD" in translate(warning, "en") for warning in warnings] == [True]


@pytest.mark.parametrize(
    ("html", "cause"),
    [
        ('<svg width="9" height="9">' + "<g>" * 30 + '<rect width="5" height="5"/>', "28 levels"),
        (f'<img src="{image_url("CMYK", "JPEG")}">', "CMYK"),
        ('<style>p::before {content: "\\10fffd"}</style><p>', "no glyph"),
    ],
    ids=["nesting", "cmyk", "glyph"],
)
def test_what_cannot_be_pdf_a_does_not_claim_to_be(html, cause):
    warnings = []
    pdf = build(html, warn=warnings.append)
    assert not is_archival(pdf)
    assert cause in translate(warnings[-1], "en")
    assert PdfReader(io.BytesIO(pdf)).attachments["a.csv"] == [b"1"]


def test_warnings_reach_the_logger(caplog):
    build('<p style="colour: red">a')
    assert "colour" in caplog.text


@pytest.mark.parametrize(
    ("system", "release", "command"),
    [
        ("Linux", {"ID": "ubuntu", "ID_LIKE": "debian"}, "apt install"),
        ("Linux", {"ID": "rocky", "ID_LIKE": "rhel fedora"}, "dnf install"),
        ("Darwin", {}, "brew install"),
        ("Windows", {}, "MSYS2"),
    ],
)
def test_missing_pango_gives_the_command(system, release, command, monkeypatch, capsys):
    def find_spec(name, *_):
        if name == "weasyprint":
            print("advice")
            raise OSError("cannot load library")

    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    monkeypatch.setattr(sys, "meta_path", [SimpleNamespace(find_spec=find_spec), *sys.meta_path])
    monkeypatch.setattr(platform, "system", lambda: system)
    monkeypatch.setattr(platform, "freedesktop_os_release", lambda: release)
    with pytest.raises(PangoMissing) as caught:
        build()
    assert command in translate(caught.value.message, "en")
    assert capsys.readouterr().out == ""
