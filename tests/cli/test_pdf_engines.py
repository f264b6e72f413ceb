"""Choosing the PDF's engine, and what is Typst's alone. tests/writers/test_pages.py reads both engines' pages."""

import json
import shutil
from pathlib import Path

import pytest
from pypdf import PdfReader

import reportgen
from reportgen.cli.watch import Watch
from reportgen.document.assets import TEMPLATES
from reportgen.output.builder import BuildOptions

pytestmark = pytest.mark.slow

PDF = Path("output/pin/pin.pdf")
TYPST = ("--pdf-engine", "typst")


def maker():
    """By the PDF's own word, and by the manifest's."""
    note = json.loads(Path("output/pin/.reportgen.json").read_bytes())["files"]["results.json"]
    return "typst" if "Typst" in PdfReader(PDF).metadata.creator else "weasyprint", json.loads(note)["pdf_engine"]


def text():
    return " ".join(" ".join(page.extract_text() for page in PdfReader(PDF).pages).split())


@pytest.mark.needs("pango")
def test_the_flag_comes_before_the_case_and_the_case_before_the_default(cli, pin):
    cli("build", pin())
    assert maker() == ("weasyprint", "weasyprint")
    case = pin(title='Pin"\npdf_engine = "Typst')
    assert cli("build", case).code == 0
    assert maker() == ("typst", "typst")
    cli("build", case, "--pdf-engine", "weasyprint")
    assert maker() == ("weasyprint", "weasyprint")


def test_an_unknown_engine_is_refused(cli, pin):
    code, _, err = cli("build", pin(), "--pdf-engine", "latex")
    assert (code, "weasyprint, typst" in err) == (2, True)
    code, _, err = cli("build", pin(title='Pin"\npdf_engine = "latex'))
    assert (code, "pin.toml:3" in err, "typst" in err) == (2, True, True)
    with pytest.raises(ValueError, match="weasyprint, typst"):
        reportgen.build(pin(), pdf_engine="latex")


def test_verify_knows_a_pdf_of_typsts(cli, pin):
    reportgen.build(pin(), pdf_engine="typst")
    cli("build", "pin.toml", "--format", "md")  # the PDF is current, and stays
    assert maker() == ("typst", "typst")
    assert cli("verify", "pin.toml").code == 0
    assert "pin.pdf: stale" in cli("verify", pin(force="6 kN")).out


def test_a_watch_keeps_to_its_engine(pin):
    watch = Watch([pin()], Path("output"), BuildOptions(("pdf", "md"), pdf_engine="typst"), [])
    watch.catch_up()
    pin(force="6.5 kN")
    watch.catch_up()
    assert maker() == ("typst", "typst")
    assert "65 MPa" in text()


def test_a_typst_build_loads_no_heavy_library(spawn, copy_case):
    heavy = {"weasyprint", "matplotlib", "pint", "numpy"}
    before = f"import atexit; atexit.register(lambda: print(sys.modules.keys() & {heavy}, file=sys.stderr))"
    code, _, err = spawn("build", copy_case("stepped-shaft"), *TYPST, before=before)
    assert (code, err) == (0, "set()\n")


def test_the_same_bytes_at_another_time_and_place_with_other_fonts(cli, spawn, pin, tmp_path):
    case = pin(title="Pin Вал 轴")
    cli("build", case, *TYPST)
    settings = tmp_path / "fonts.conf"
    settings.write_text("<fontconfig/>", encoding="utf-8")
    changes = {"TZ": "Asia/Tokyo", "LC_ALL": "C", "PYTHONHASHSEED": "7", "SOURCE_DATE_EPOCH": "99999"}
    spawn("build", case, *TYPST, "-o", "other", env=changes | {"FONTCONFIG_FILE": str(settings)})
    assert Path("other/pin/pin.pdf").read_bytes() == PDF.read_bytes()
    assert "Pin Вал [?]" in text()
    assert PdfReader(PDF).metadata.title == "Pin Вал 轴"


@pytest.fixture
def house(project):
    folder = project / "house"
    folder.mkdir()
    return folder


def test_a_house_style_that_typst_cannot_read_is_reported(cli, pin, house):
    (house / "house.css").write_text("h2 { color: teal; }", encoding="utf-8")
    assert "does not reach this PDF" in cli("build", pin(), *TYPST, "--templates", house).out
    style = Path(shutil.copy(TEMPLATES / "report.typ", house))
    style.write_text(style.read_text(encoding="utf-8") + '#let kicker(body) = "Our works"', encoding="utf-8")
    assert "Warning" not in cli("build", pin(), *TYPST, "--templates", house).out
    assert "Our works" in text()


@pytest.mark.parametrize(
    ("line", "cause"),
    [('#import "@local/house:1.0.0"', "@local/house"), ('#read("pin.toml")', "not found"), ("#let = 3", "expected")],
)
def test_a_template_gets_no_package_and_no_other_file(cli, pin, house, line, cause):
    (house / "report.typ.j2").write_text(line, encoding="utf-8")
    code, _, err = cli("build", pin(), *TYPST, "--templates", house)
    assert (code, cause in err) == (2, True)
    assert not PDF.exists()
