"""A page of a PDF as a drawing, judged by the pixels of the PDF that shows it."""

import base64
import io
from pathlib import Path

import pydyf
import pypdfium2
import pytest
from pypdf import PdfWriter

from reportgen.case.model import Attachment
from reportgen.document import drawings
from reportgen.errors import Place, Refusal
from reportgen.messages import translate
from reportgen.writers.weasyprint_pdf import write_pdf

RED, BLUE, WHITE = (255, 0, 0), (0, 0, 255), (255, 255, 255)


def sheets(*contents, stamp=False, **entries):
    """Pages of 300 by 150 points."""
    pdf = pydyf.PDF()
    if stamp:
        appearance = pydyf.Stream(["0 0 1 rg 0 0 50 50 re f"], {"Subtype": "/Form", "BBox": "[0 0 50 50]"})
        pdf.add_object(appearance)
        normal = pydyf.Dictionary({"N": appearance.reference})
        note = pydyf.Dictionary({"Subtype": "/Stamp", "F": 4, "Rect": "[250 100 300 150]", "AP": normal})
        pdf.add_object(note)
        entries["Annots"] = pydyf.Array([note.reference])
    for content in contents:
        stream = pydyf.Stream([content])
        pdf.add_object(stream)
        page = {"Type": "/Page", "Parent": pdf.pages.reference, "MediaBox": "[0 0 300 150]", "Resources": "<<>>"}
        pdf.add_page(pydyf.Dictionary(page | entries | {"Contents": stream.reference}))
    pdf.write(buffer := io.BytesIO())
    return buffer.getvalue()


def encrypted(content, password):
    writer = PdfWriter(clone_from=io.BytesIO(content))
    writer.encrypt(password, "owner")
    writer.write(buffer := io.BytesIO())
    return buffer.getvalue()


def picture(content, page=1):
    return drawings.picture(Attachment("plan", Path("plan"), content, Place("case.toml")), page)


def printed(found):
    """One pixel to a point."""
    url = f"data:{found.media_type};base64,{base64.b64encode(found.content).decode()}"
    html = f'<style>@page {{margin: 0}}</style><body style="margin: 0"><img style="display: block" src="{url}">'
    with pypdfium2.PdfDocument(write_pdf(html, files={}, attachments=[], identifier=b"case")) as pdf:
        return pdf[0].render().to_pil().convert("RGB")


TWO = sheets("1 0 0 rg 0 0 100 50 re f", "0 0 1 rg 0 0 100 50 re f")


@pytest.mark.slow
@pytest.mark.parametrize(("page", "colour"), [(1, RED), (2, BLUE)])
def test_the_page_is_a_vector_drawing_of_its_own_size(page, colour):
    found = picture(TWO, page)
    assert (found.suffix, found.width, found.height) == (".svg", pytest.approx(400), pytest.approx(200))
    assert b"<image" not in found.content
    assert found == picture(TWO, page)
    image = printed(found)
    assert (image.getpixel((50, 125)), image.getpixel((50, 25))) == (colour, WHITE)


@pytest.mark.slow
def test_a_stamp_is_shown():
    image = printed(picture(sheets("1 0 0 rg 0 0 100 50 re f", stamp=True)))
    assert (image.getpixel((50, 125)), image.getpixel((275, 25))) == (RED, BLUE)


@pytest.mark.slow
def test_a_turned_page_stands_as_in_a_viewer():
    image = printed(picture(sheets("1 0 0 rg 0 0 100 50 re f", stamp=True, Rotate=90)))
    assert (image.getpixel((25, 50)), image.getpixel((125, 275))) == (RED, BLUE)


def test_a_hairline_is_given_a_width():
    assert b'stroke-width="1.5"' in picture(sheets("0.1 0 0 0.1 0 0 cm 0 w 0 0 m 900 900 l S")).content


@pytest.mark.slow
def test_blending_is_kept_in_a_raster_image():
    blend = "<</ExtGState <</M <</BM /Multiply>>>>>>"
    found = picture(sheets("1 1 0 rg 0 0 300 150 re f /M gs 1 0 1 rg 0 0 300 150 re f", Resources=blend))
    assert found.suffix == ".png"
    assert printed(found).getpixel((50, 50)) == RED


def test_a_file_that_is_only_locked_against_editing_opens():
    assert picture(encrypted(TWO, "")) == picture(TWO)


@pytest.mark.parametrize(
    ("content", "page", "words"),
    [
        (TWO, 3, "its last page is 2"),
        (b"%PDF-1.7", 1, "damaged"),
        (encrypted(TWO, "secret"), 1, "password"),
        (b'<svg viewBox="0 0 1 1"/>', 2, "is not a PDF"),
    ],
    ids=["no such page", "cut", "password", "not a PDF"],
)
def test_refusals(content, page, words):
    with pytest.raises(Refusal) as caught:
        picture(content, page)
    assert words in translate(caught.value.message, "en")
    assert caught.value.place == Place("case.toml")
