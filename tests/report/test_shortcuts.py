"""The quick path through WeasyPrint must give the pages of its stock path."""

import io
from pathlib import Path

import pdfplumber
import pytest
import weasyprint
from pypdf import PdfReader

from reportgen.analysis.study import load, study
from reportgen.report import shortcuts
from reportgen.report.document import Document, Request
from reportgen.report.pdf import write_pdf
from reportgen.report.shortcuts import repeats
from reportgen.report.templating import font_files, font_rules

CASES = Path(__file__).parents[2] / "cases"

pytestmark = pytest.mark.skipif(
    weasyprint.__version__.partition(".")[0] != shortcuts.WRITTEN_FOR, reason="this WeasyPrint takes the stock path"
)


def marks(pdf):
    """Each glyph, stroke, link and anchor in the order of the file: what it is, and where in points."""
    reader, found = PdfReader(io.BytesIO(pdf)), []
    with pdfplumber.open(io.BytesIO(pdf)) as opened:
        for number, page in enumerate(opened.pages):
            for mark in page.chars + page.curves + page.rects + page.lines:
                what = number, mark.get("text"), mark.get("fontname", "").partition("+")[2], mark["non_stroking_color"]
                found.append((what, [mark[edge] for edge in ("x0", "x1", "top", "bottom")]))
            links = [note.get_object() for note in reader.pages[number].get("/Annots", [])]
            links.sort(key=lambda link: (link["/Dest"], [round(at) for at in link["/Rect"]]))
            found += [((number, link["/Dest"]), list(link["/Rect"])) for link in links]
    for name, place in sorted(reader.named_destinations.items()):
        found.append(((reader.get_destination_page_number(place), name), [place.left, place.top]))
    return found


def assert_alike(build, monkeypatch):
    quick = build()
    monkeypatch.setattr(shortcuts, "WRITTEN_FOR", "none")
    stock = build()
    assert quick != stock, "the quick path was not taken"
    for (what, where), (stock_what, stock_where) in zip(marks(quick), marks(stock), strict=True):
        assert what == stock_what
        assert max(abs(at - other) for at, other in zip(where, stock_where, strict=True)) < 0.05, what


def pdf_of(body, other_fonts=(), sheet=""):
    sheet += "body { font-family: Report Serif }"
    html = f"<style>{font_rules(embedded=False)}{sheet}</style><main>{body}</main>"
    return write_pdf(html, files=font_files() | dict(other_fonts), attachments=[], identifier=b"case")


def test_a_report_has_the_same_glyphs_and_links_in_the_same_places(monkeypatch):
    done = study(load(CASES / "stepped-shaft.toml"))
    assert_alike(lambda: Document(done, Request()).files(["pdf"])["stepped-shaft.pdf"], monkeypatch)


def test_so_has_what_our_own_templates_do_not_write(monkeypatch):
    body = """<ol><li>first<br>second</li></ol><hr />
    <p lang="en">a &amp; b<span style="float: footnote">below</span></p>
    <svg viewBox="0 0 200 60" font-family="Report Serif" font-size="9"><text x="5" y="20">a &lt; b</text>
    <text x="5" y="35">вал</text><text x="5" y="50" fill="#a32020">S<tspan dy="2" font-size="6">e</tspan> 1</text></svg>
    """
    assert_alike(lambda: pdf_of(body), monkeypatch)


def test_what_was_measured_for_one_report_does_not_change_the_next():
    words = "<p>Kt and Kf <i>differ</i></p>"
    first = pdf_of(words)
    for style in ("font-style: italic", "letter-spacing: 2px", "width: 2em", "visibility: hidden"):
        assert pdf_of(f'<div style="{style}">{words}</div>') != first
    bold = {"fonts/ReportSerif-Regular.ttf": font_files()["fonts/ReportSerif-Bold.ttf"]}
    assert pdf_of(words) == first
    after_ours = pdf_of(words, bold)
    repeats._lines.cache_clear()
    assert pdf_of(words, bold) == after_ours != first


def test_a_house_style_may_quote_the_page_of_a_step():
    body = '<a href="#step-Se">see</a><p id="step-Se" style="break-before: page">Se</p><p id="step-n">n</p>'
    pdf = pdf_of(
        f'<a href="#step-n">and</a>{body}', sheet='a::after { content: " p" target-counter(attr(href), page) }'
    )
    assert PdfReader(io.BytesIO(pdf)).pages[0].extract_text().count("p2") == 2


def test_a_body_that_is_not_well_formed_takes_the_stock_path():
    assert "unclosed" in PdfReader(io.BytesIO(pdf_of("<div><p>unclosed"))).pages[0].extract_text()
