"""The Word file: its XML against the schema, and its pages as LibreOffice sets them."""

import subprocess
import time
from io import BytesIO
from zipfile import ZipFile

import docx
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt
from PIL import Image

from reportgen.errors import Refusal
from reportgen.writers import word

PIN = """
[report]
title = { es = "Pasador", en = "Pin" }
language = "es+en"
document = "MC-7"
revision = "B"
author = "Design office"
description = '''
Plain, **strong** and a [link](https://example.com/a?b=1&c=2).

3. third
   - inside
4. fourth

> quoted

| Left | Right |
|---|--:|
| a | 1 |

```
x < y
  z
```
'''

[parameters]
F = "5 kN"
A = "100 mm^2"
x = 8

[[calc]]
name = "tau"
formula = "F / A"

[[calc]]
name = "y"
formula = "sqrt(x + 1) + abs(-x)^2 + floor(x / 3)"

[[check]]
name = "shear"
condition = "tau <= 100 MPa"
"""
LONG = f"""
[report]
language = "en"
[parameters]
load = "1234.5 N"
[[calc]]
name = "total"
formula = "sqrt(({" + ".join(f"{number}.5 * load" for number in range(1, 25))})^2) / 7"
"""


def opened(content):
    return docx.Document(BytesIO(content))


def texts(element):
    return "".join(element.itertext(qn("w:t"), qn("m:t"), with_tail=False))


def styled(document, name):
    return [paragraph for paragraph in document.paragraphs if paragraph.style.name == name]


def equation_of(document, symbol):
    return next(each for each in document.element.iter(qn("m:oMath")) if texts(each).startswith(f"{symbol}="))


def schema_errors(content, tmp_path):
    from openxml_audit import OpenXmlValidator

    (path := tmp_path / "checked.docx").write_bytes(content)
    found = [str(error) for error in OpenXmlValidator().validate(path).errors]
    # ECMA-376, 17.9.18: a numId of 0 refers to no definition, and takes the numbering off a paragraph.
    return [error for error in found if "Numbering definition '0'" not in error]


def picture(kind, **options):
    Image.new("RGB", (96, 48), "navy").save(content := BytesIO(), kind, **options)
    return content.getvalue()


@pytest.fixture(scope="module")
def pin(document_of):
    return word.write(document_of(PIN))


@pytest.fixture(scope="module")
def long_report(document_of):
    steps = "".join(f'[[calc]]\nname = "z{number}"\nformula = "x * {number}"\n' for number in range(2, 60))
    return word.write(document_of(PIN + steps))


@pytest.fixture
def house(tmp_path):
    """A company's file as Word in Spanish saves it, with a letterhead, numbered headings and a text of its own."""
    company = docx.Document()
    company.core_properties.author = "Template desk"
    company.styles["Normal"].font.name = "Arial"
    company.styles.element.xpath("w:docDefaults//w:lang")[0].set(qn("w:val"), "es-MX")
    heading = company.styles["Heading 1"]
    heading.font.size = Pt(21)
    heading.element.pPr.get_or_add_numPr().get_or_add_numId().val = 5
    for attribute in company.styles.element.xpath(".//@*[. = 'Heading1']"):
        attribute.getparent().set(attribute.attrname, "Ttulo1")
    company.styles.add_style("Another step", WD_STYLE_TYPE.PARAGRAPH).style_id = "Step"
    section = company.sections[0]
    section.left_margin = section.right_margin = Mm(35)
    section.header.paragraphs[0].add_run("Letterhead").add_picture(BytesIO(picture("PNG")))
    text = company.add_paragraph("Sample text")
    text.add_run().add_picture(BytesIO(picture("JPEG")))
    company.add_comment(text.runs, "Internal remark")
    company.add_section()
    (folder := tmp_path / "house").mkdir()
    company.save(folder / "Company.docx")
    return folder


def test_formulas_are_equations_with_their_structure(pin):
    document = opened(pin)
    tau = equation_of(document, "τ")
    assert [[texts(part) for part in each] for each in tau.iter(qn("m:f"))] == [["F", "A"], ["5000 N", "100 mm²"]]
    assert texts(tau).endswith("=50 MPa")
    y = equation_of(document, "y")
    assert texts(y.find(qn("m:rad"))) == "x+1"
    assert [texts(part) for part in y.find(qn("m:sSup"))] == ["−x", "2"]
    assert [sign.get(qn("m:val")) for sign in y.iter(qn("m:begChr"))][:2] == ["|", "⌊"]


def test_a_long_formula_is_broken_into_lines_and_loses_nothing(document_of):
    lines = [texts(line._p) for line in styled(opened(word.write(document_of(LONG))), "Equation")]
    assert len(lines) > 5
    whole = "".join(lines)
    for number in range(1, 25):
        assert f"{number}.5" in whole
    assert whole.count("+") == 2 * 23
    assert whole.count("1234.5 N") == 24
    assert whole.count("(") == whole.count(")")


def test_headings_title_block_header_and_footer(pin):
    document = opened(pin)
    assert styled(document, "Title")[0].text == "Pasador\nPin"
    assert styled(document, "Heading 1")[0].text.split() == ["1", "Objeto", "Purpose"]
    block = document.tables[0]
    assert [block.cell(*at).paragraphs[1].text for at in ((0, 0), (0, 1), (1, 0))] == ["MC-7", "B", "Design office"]
    section = document.sections[0]
    assert (round(section.page_width.mm), round(section.page_height.mm)) == (210, 297)
    assert section.header.paragraphs[0].text == "Pasador"
    assert section.footer.paragraphs[0].text.startswith("MC-7 Rev. B\treportgen")
    assert (document.core_properties.title, document.core_properties.author) == ("Pasador", "Design office")


@pytest.mark.parametrize(("language", "first", "second"), [("es+en", "es-ES", "en-GB"), ("en+es", "en-GB", "es-ES")])
def test_each_language_is_proofed_as_itself(document_of, language, first, second):
    document = opened(word.write(document_of(PIN, language=language)))
    assert set(document.styles.element.xpath(".//w:lang/@w:val")) == {first}
    assert [run._r.xpath(".//w:lang/@w:val") for run in styled(document, "Title")[0].runs] == [[], [], [second]]


def test_a_users_markdown_keeps_its_lists_links_and_tables(pin):
    document = opened(pin)
    opening = next(paragraph for paragraph in document.paragraphs if paragraph.text.startswith("Plain"))
    assert [run.text for run in opening.runs if run.bold] == ["strong"]
    assert [link.address for link in opening.hyperlinks] == ["https://example.com/a?b=1&c=2"]
    assert [item.text for item in styled(document, "List Number")] == ["third", "fourth"]
    assert styled(document, "Quote")[0].text == "quoted"
    assert styled(document, "Code Block")[0].text == "x < y\n  z"
    assert ["Left", "Right", "a", "1"] in [[cell.text for cell in table._cells] for table in document.tables]


@pytest.mark.slow
def test_the_contents_are_a_field_that_links_to_each_chapter(long_report, pin):
    document = opened(long_report)
    headings, entries = styled(document, "Heading 1"), styled(document, "toc 1")
    assert entries[0]._p.xpath(".//w:instrText")[0].text.split()[0] == "TOC"
    assert [entry.text.rstrip("\t") for entry in entries] == [heading.text for heading in headings]
    targets = [entry.hyperlinks[0].fragment for entry in entries]
    assert targets == [heading._p.xpath("w:bookmarkStart/@w:name")[0] for heading in headings]
    assert document.settings.element.xpath("w:updateFields")
    assert not opened(pin).settings.element.xpath("w:updateFields")  # Word would ask about it for nothing


@pytest.mark.slow
def test_words_of_the_case_stay_text(document_of, tmp_path):
    words = "</w:t>&amp; <b> 'a' \\\" " + "x" * 300
    content = word.write(document_of(f'[report]\ntitle = "{words}"\ndocument = "{words}"\n' + LONG.split("\n", 2)[2]))
    assert styled(opened(content), "Title")[0].text.startswith("</w:t>&amp; <b> 'a' \"")
    assert schema_errors(content, tmp_path) == []


def test_the_bytes_do_not_depend_on_the_clock(pin, document_of, monkeypatch):
    later = time.time() + 1e6
    monkeypatch.setattr(time, "time", lambda: later)
    assert word.write(document_of(PIN)) == pin
    assert opened(pin).core_properties.modified is None


@pytest.mark.slow
@pytest.mark.parametrize("name", ["gearbox-shaft", "filleted-bar"])
def test_a_whole_report_is_valid_and_has_every_figure_and_link(example, name, tmp_path):
    content = word.write(example(name))
    assert schema_errors(content, tmp_path) == []
    document, figures = opened(content), example(name).outline.all_figures
    assert len(document.inline_shapes) == len(figures)
    assert max(shape.width for shape in document.inline_shapes) <= Mm(170)
    body = document.element.body
    assert len(body.xpath(".//w:instrText[contains(., 'SEQ')]")) == sum(figure.number > 0 for figure in figures)
    links = set(body.xpath(".//w:hyperlink/@w:anchor"))
    assert links
    assert links <= set(body.xpath(".//w:bookmarkStart/@w:name"))


@pytest.mark.slow
def test_a_companys_file_gives_its_look_and_nothing_else(document_of, house, tmp_path):
    content = word.write(document_of(PIN, templates=house))
    assert schema_errors(content, tmp_path) == []
    document = opened(content)
    heading = styled(document, "Heading 1")[0]
    assert (heading.style.style_id, heading.style.font.size) == ("Ttulo1", Pt(21))
    assert heading._p.pPr.numPr.numId.val == 0
    assert styled(document, "Step")
    assert not styled(document, "Another step")
    assert document.styles["Normal"].font.name == "Arial"
    assert set(document.styles.element.xpath(".//w:lang/@w:val")) == {"es-MX"}
    (section,) = document.sections
    assert sum(column.width for column in document.tables[0].columns) == pytest.approx(Mm(215.9 - 70), rel=1e-3)
    assert section.header.paragraphs[0].text == "Letterhead"
    assert "SHA-256" in section.footer.paragraphs[-1].text
    with ZipFile(BytesIO(content)) as package:
        everything = b"".join(map(package.read, package.namelist()))
    assert picture("PNG") in everything
    for left_behind in (b"Sample text", b"Internal remark", b"Template desk", picture("JPEG")):
        assert left_behind not in everything


@pytest.mark.slow
def test_an_earlier_report_as_the_house_file_leaves_no_title_or_checksum(pin, document_of, tmp_path):
    earlier = opened(pin)
    earlier.styles["Step Number"].font.size = Pt(14)
    page_number = f'<w:p {nsdecls("w")}><w:fldSimple w:instr="PAGE"/></w:p>'
    earlier.sections[0].footer.part.element.insert(0, parse_xml(page_number))
    earlier.save(tmp_path / "house.docx")
    (tmp_path / "other.docx").touch()
    report = document_of(LONG.replace("[report]", '[report]\ntitle = "Sum"'), templates=tmp_path)
    document = opened(word.write(report))
    assert document.styles["Step Number"].font.size == Pt(14)
    section = document.sections[0]
    assert [line.text for line in section.header.paragraphs] == ["Sum"]
    _, identity = section.footer.paragraphs
    assert identity.text.endswith(f"SHA-256 {report.checksum[:12]}")  # and no second page number


@pytest.mark.slow
def test_a_template_without_lists_serves_too(document_of, house, tmp_path):
    company = docx.Document()
    company.part.drop_rel(next(key for key, each in company.part.rels.items() if each.reltype.endswith("/numbering")))
    company.save(saved := BytesIO())
    with ZipFile(saved) as source, ZipFile(house / "house.dotx", "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"document.main+xml", b"template.main+xml"))
    document = opened(word.write(document_of(PIN, templates=house)))
    assert document.part.numbering_part.element.xpath("w:abstractNum/w:lvl[1]/w:start/@w:val")[0] == "3"


@pytest.mark.parametrize("content", [b"", b"\xd0\xcf\x11\xe0 an old or locked file", b"PK\x05\x06" + bytes(18)])
def test_a_house_file_that_is_no_document_is_refused(document_of, tmp_path, content):
    (tmp_path / "house.docx").write_bytes(content)
    with pytest.raises(Refusal, match=r"docx\.not_a_document") as caught:
        word.write(document_of(PIN, templates=tmp_path))
    assert caught.value.place.file.endswith("house.docx")


def test_it_does_not_guess_among_several_house_files(document_of, house):
    (house / "~$mpany.docx").touch()  # Word's lock
    assert document_of(PIN, templates=house).templates.word_file().name == "Company.docx"
    (house / "Other.docx").touch()
    with pytest.raises(Refusal, match=r"docx\.several_files"):
        word.write(document_of(PIN, templates=house))


@pytest.mark.slow
@pytest.mark.needs("soffice", "lomath")
def test_libreoffice_sets_the_pages(pin, example, document_of, tmp_path):
    import pdfplumber

    reports = {"pin": pin, "long": word.write(document_of(LONG)), "shaft": word.write(example("gearbox-shaft"))}
    for name, content in reports.items():
        (tmp_path / f"{name}.docx").write_bytes(content)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", *(f"{name}.docx" for name in reports)]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=600)
    pages = {}
    for name in reports:
        with pdfplumber.open(tmp_path / f"{name}.pdf") as pdf:
            pages[name] = [page.extract_text() for page in pdf.pages]
            for page in pdf.pages:
                inked = [letter for letter in page.chars if letter["text"].strip()]
                assert max(letter["x1"] for letter in inked) < page.width - Mm(19).pt, (name, page.page_number)
        assert "¿" not in "".join(pages[name])  # LibreOffice's sign for a formula that it cannot read
    assert "El diseño cumple" in pages["pin"][0]
    assert f"Página 1 de {len(pages['pin'])}" in pages["pin"][0]
    assert "=50MPa" in "".join("".join(pages["pin"]).split())
    assert "Figura 1." in "".join(pages["shaft"])
