"""The PDF, as a checker receives it from either engine."""

import base64
import io
import re
from pathlib import Path
from textwrap import dedent

import pdfplumber
import pypdfium2
import pytest
from PIL import Image
from pypdf import PdfReader

from reportgen.messages import translate
from reportgen.writers.formats import report_files

pytestmark = pytest.mark.slow

MM = 72 / 25.4
CASES = Path(__file__).parents[2] / "cases"


def text_of(pdf):
    return re.sub(r"\s+", " ", " ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages))


def links_in(pdf):
    """The text under each link within the document, and the line that it leads to."""
    reader = PdfReader(io.BytesIO(pdf))
    found = []
    with pdfplumber.open(io.BytesIO(pdf)) as opened:
        for page, drawn in zip(reader.pages, opened.pages, strict=True):
            for link in (note.get_object() for note in page.get("/Annots", [])):
                if "/Dest" not in link:
                    continue
                target = link["/Dest"]
                target = reader.named_destinations[target].dest_array if isinstance(target, str) else target
                there = opened.pages[reader.get_page_number(target[0].get_object())]
                left, y1, right, y2 = map(float, link["/Rect"])
                top = there.height - float(target[3])
                under = letters_in(drawn, left, drawn.height - max(y1, y2), right, drawn.height - min(y1, y2))
                found.append((under, letters_in(there, 0, top, there.width, top + 26)))
    return found


def letters_in(page, left, top, right, bottom):
    return "".join(
        mark["text"]
        for mark in page.chars
        if left <= (mark["x0"] + mark["x1"]) / 2 <= right and top <= (mark["top"] + mark["bottom"]) / 2 <= bottom
    )


def pdf_of(document):
    return report_files(document, ["pdf"])[f"{document.model.source.path.stem}.pdf"]


def is_archival(pdf):
    metadata = PdfReader(io.BytesIO(pdf)).root_object.get("/Metadata")
    return metadata is not None and bool(re.search(rb'pdfaid:part(="|>)3', metadata.get_object().get_data()))


def assert_within_margins_in_our_font(pdf):
    with pdfplumber.open(io.BytesIO(pdf)) as opened:
        for page in opened.pages:
            margin = (page.width - 170 * MM) / 2
            marks = [mark for mark in page.chars if mark["text"].strip()]
            outside = [
                mark["text"] for mark in marks if mark["x0"] < margin - 2 or mark["x1"] > page.width - margin + 2
            ]
            assert outside == [], f"page {page.page_number}"
            assert max(mark["bottom"] for mark in marks) < page.height - 5 * MM
            assert {mark["text"] for mark in marks if "Report" not in mark["fontname"]} == set()


@pytest.mark.parametrize(
    ("name", "language", "units"),
    [
        ("stepped-shaft", "es+en", None),
        ("filleted-bar", "en+es", None),
        ("torsion-bar", "es", None),
        ("gearbox-shaft", "en", "US"),
        ("press-rod", "es", None),
        ("piston-rod", "en", None),
        ("parallel-key", "es+en", None),
    ],
)
def test_nothing_leaves_the_page_or_the_font(example, quiet, engine, name, language, units):
    assert_within_margins_in_our_font(pdf_of(example(name, language, units, engine)))


def test_the_stepped_shaft_report_is_complete(example, engine):
    pdf = pdf_of(example("stepped-shaft", "es+en", None, engine))
    reader = PdfReader(io.BytesIO(pdf))
    first, whole = re.sub(r"\s+", " ", reader.pages[0].extract_text()), text_of(pdf)
    # 0.186636 year is 2 months and 7.2 days.
    for words in ("El diseño no cumple.", "The design fails.", "0,9369", "1,916", "2 meses y 7 días", "Aprobado"):
        assert words in first
    for result in ("343,2", "306,0", "181,0", "371,3", "0,8761"):
        assert result in whole
    for number, page in enumerate(reader.pages, 1):
        assert f"Página {number} de {len(reader.pages)}" in page.extract_text()
    assert any("Conclusiones" in entry.title for entry in reader.outline if not isinstance(entry, list))
    assert reader.attachments["stepped-shaft.toml"] == [(CASES / "stepped-shaft.toml").read_bytes()]
    assert b'part="3"' in reader.xmp_metadata.stream.get_data() or b">3<" in reader.xmp_metadata.stream.get_data()
    assert len(pdf) < 300_000

    links = links_in(pdf)
    assert any("343,2" in text and "Límite de fatiga de la pieza" in target for text, target in links)
    assert any("1030" in text and "Resistencia a la tracción" in target for text, target in links)


def test_long_formulas_and_names_stay_on_a_letter_page(document_of, quiet, engine):
    terms = " + ".join(f"{n}.25 * some_long_parameter_name * sqrt(other_name + {n})" for n in range(1, 25))
    document = document_of(
        f"""
        [report]
        title = "{"W" * 150}"
        document = "{"D" * 120}"
        paper = "letter"
        [parameters]
        some_long_parameter_name = {{ value = "12345.678 N*m", title = "{"t" * 200}" }}
        other_name = 3
        [[calc]]
        name = "total"
        formula = "sqrt(({terms}) / (1 N*m))"
    """,
        pdf_engine=engine,
    )
    pdf = pdf_of(document)
    assert_within_margins_in_our_font(pdf)
    assert float(PdfReader(io.BytesIO(pdf)).pages[0].mediabox.width) == pytest.approx(612)


SMALL = """
[parameters]
a = 2
[[calc]]
name = "b"
formula = "3 * a"
"""


def test_the_contents_lead_to_the_pages_that_they_name(example, engine):
    pdf = pdf_of(example("gearbox-shaft", "en", "US", engine))
    reader = PdfReader(io.BytesIO(pdf))
    marks = [entry for entry in reader.outline if not isinstance(entry, list) and entry.title[0].isdigit()]
    assert len(marks) > 5
    text = re.sub(r"[\s.]", "", text_of(pdf))
    for mark in marks:
        assert re.sub(r"[\s.]", "", mark.title) + str(reader.get_destination_page_number(mark) + 1) in text
    assert any("Conclusions" in text and "Conclusions" in target for text, target in links_in(pdf))


def test_the_running_head_the_footer_and_the_properties(document_of, engine):
    report = 'title = "Crank pin"\ndocument = "C-17"\nrevision = "B"\nauthor = "Design office"\ndate = 2020-03-04'
    notes = "A line.\\n\\n" * 70
    pdf = pdf_of(document_of(f'[report]\nlanguage = "en"\n{report}\nnotes = "{notes}"\n{SMALL}', pdf_engine=engine))
    reader = PdfReader(io.BytesIO(pdf))
    last = " ".join(reader.pages[-1].extract_text().split())
    assert all(words in last for words in ("Crank pin", "C-17 Rev. B", f"Page {len(reader.pages)} of"))
    assert (reader.metadata.title, reader.metadata.author) == ("Crank pin", "Design office")
    assert reader.metadata["/CreationDate"].startswith("D:20200304")
    assert is_archival(pdf)


def test_a_users_markdown_is_set(document_of, engine):
    notes = """
        #### Scope
        Some **bold**, *slanted*, ~~struck~~ and `typed` words, with {= b} and $a^2 / 3$ and [a page](https://example.org/a).

        7. seventh
        8. eighth
           - nested

        > quoted

        | Part | Mass |
        |---|--:|
        | pin | 12 |

        ---
            code  block
    """
    pdf = pdf_of(document_of(f'[report]\nlanguage = "en"\nnotes = """{dedent(notes)}"""\n{SMALL}', pdf_engine=engine))
    text = text_of(pdf)
    for words in ("Scope", "Some bold, slanted, struck and typed words, with 6", "8.", "nested", "quoted", "pin 12"):
        assert words.replace(" ", "") in text.replace(" ", "")
    assert not set("*~|$`{").intersection(text)
    notes = [note.get_object() for page in PdfReader(io.BytesIO(pdf)).pages for note in page.get("/Annots", [])]
    assert {note["/A"]["/URI"] for note in notes if "/A" in note} == {"https://example.org/a"}
    assert_within_margins_in_our_font(pdf)


def test_signs_of_markup_in_a_users_text_are_printed_as_typed(document_of, engine):
    typed = r'Shaft #2 "A" [B] C:\new <x> @shop/lathe:1 // 50% _a_ -- it'
    case = f"[report]\ntitle = '{typed}'\nauthor = '{typed}'\n{SMALL}title = '{typed}'"
    pdf = pdf_of(document_of(case, language="en", pdf_engine=engine))
    assert text_of(pdf).replace(" ", "").count(typed.replace(" ", "")) >= 3


def test_a_text_longer_than_a_page_loses_nothing(document_of, engine):
    long = " ".join(f"word{number}" for number in range(1500))
    case = f'[report]\nnotes = "- {long}"\n[[revision]]\nid = "A"\nchange = "{long}"\n{SMALL}'
    pdf = pdf_of(document_of(case, language="en", pdf_engine=engine))
    assert len(re.findall(r"word\d+", text_of(pdf))) == 3000
    assert_within_margins_in_our_font(pdf)


def test_every_symbol_of_a_long_list_is_on_the_page(document_of, engine):
    titles = [f"Item{number}z" + " and more" * (number % 23) for number in range(70)]
    steps = "".join(f'[[calc]]\nname = "x{n}"\nformula = "a"\ntitle = "{title}"\n' for n, title in enumerate(titles))
    pdf = pdf_of(document_of(f"{SMALL}{steps}", language="en", pdf_engine=engine))
    assert_within_margins_in_our_font(pdf)
    with pdfplumber.open(io.BytesIO(pdf)) as opened:
        for page in opened.pages:
            places = [(round(word["x0"] / 20), round(word["top"] / 5)) for word in page.search(r"Item\d+z")]
            assert len(places) == len(set(places))


def drawn(document_of, engine, body):
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100">{body}</svg>'
    document = document_of(f'[[drawing]]\nfile = "a.svg"\n{SMALL}', {"a.svg": svg}, language="en", pdf_engine=engine)
    return pdf_of(document), [translate(warning, "en") for warning in document.pdf_warnings]


def test_a_drawing_with_a_photograph_has_its_size_and_is_pdf_a(document_of, engine):
    Image.new("RGBA", (4, 2), "blue").save(buffer := io.BytesIO(), "PNG")
    url = f"data:image/png;base64,{base64.b64encode(buffer.getvalue()).decode()}"
    pdf, warnings = drawn(document_of, engine, f'<image width="200" height="100" href="{url}"/>')
    assert (warnings, is_archival(pdf)) == ([], True)
    assert b"/Interpolate true" not in pdf
    with pypdfium2.PdfDocument(pdf) as opened:
        colours = [pair for page in opened for pair in page.render().to_pil().convert("RGB").getcolors(10**6)]
    assert sum(count for count, colour in colours if colour == (0, 0, 255)) == pytest.approx(150 * 75, rel=0.04)


def test_a_missing_glyph_in_a_drawing_is_told_and_keeps_pdf_a(document_of, engine):
    pdf, (warning,) = drawn(document_of, engine, '<text y="20">a\U0010fffdb</text>')
    assert "U+10FFFD" in warning
    assert "a[?]b" in text_of(pdf).replace(" ", "")
    assert is_archival(pdf)


def test_a_drawing_nested_too_deep_is_told_and_claims_no_pdf_a(document_of, engine):
    clip = '<clipPath id="c"><rect width="99" height="99"/></clipPath>'
    groups = '<g clip-path="url(#c)"><rect width="5" height="5"/>' * 30 + "</g>" * 30
    pdf, (warning,) = drawn(document_of, engine, clip + groups)
    assert "28 levels" in warning
    assert not is_archival(pdf)
