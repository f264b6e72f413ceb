"""Drawings, from the case file to the report."""

import json
import shutil
from pathlib import Path

import pypdfium2
import pytest
from pypdf import PdfReader, PdfWriter

import reportgen

DRAWINGS = Path(__file__).parents[1] / "document" / "drawings"


def drawing(name):
    return f'[[drawing]]\nfile = "{name}"\n'


@pytest.mark.slow
def test_exports_of_drawio_print_right_and_quietly(cli, pin, engine):
    names = ["drawio-black.svg", "drawio-labels-cut.svg"]
    for name in names:
        shutil.copy(DRAWINGS / name, name)
    code, out, _ = cli("build", pin(more="".join(map(drawing, names))), "--pdf-engine", engine)
    assert (code, "Warning" in out) == (0, False)
    assert json.loads(Path("output/pin/results.json").read_bytes())["warnings"] == []
    text = "".join("".join(page.extract_text().split()) for page in PdfReader("output/pin/pin.pdf").pages)
    assert all(words in text for words in ("D=60", "Filletr=2mm", "Ground,Ra0.8"))
    assert "notSVG" not in text
    with pypdfium2.PdfDocument("output/pin/pin.pdf") as pdf:
        black = [page.render().to_pil().convert("L").histogram()[0] for page in pdf]
    assert max(black) < 3000  # the drawing covers 225 by 75 points


def test_a_drawing_that_will_differ_is_a_warning_of_the_case(cli, pin):
    Path("a.svg").write_text('<svg viewBox="0 0 9 9"><rect style="filter: blur(1px)"/></svg>', encoding="utf-8")
    results = json.loads(cli("check", "--json", pin(more=drawing("a.svg"))).out)
    assert [warning["code"] for warning in results["warnings"]] == ["drawing-differs"]
    assert "a.svg" in results["warnings"][0]["message"]


def test_the_page_key_picks_the_page_of_a_pdf(cli, pin):
    writer = PdfWriter()
    writer.add_blank_page(72, 72)
    writer.add_blank_page(144, 72)
    writer.write("plan.pdf")
    assert cli("build", pin(more=drawing("plan.pdf") + "page = 2\n"), "--format", "md,html").code == 0
    assert 'width="192"' in Path("output/pin/figures/drawing-1.svg").read_text(encoding="utf-8")
    assert "figures/drawing-1.svg" in Path("output/pin/pin.md").read_text(encoding="utf-8")
    assert "data:image/svg+xml" in Path("output/pin/pin.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_missing_glyph_is_reported(cli, pin, engine):
    case = pin(title="Pin \U0010fffd")
    code, out, _ = cli("build", case, "--pdf-engine", engine)
    assert (code, "U+10FFFD" in out) == (0, True)
    with pytest.warns(UserWarning, match="10FFFD"):
        reportgen.build(case, pdf_engine=engine)
