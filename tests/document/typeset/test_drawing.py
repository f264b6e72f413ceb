import io
import logging
import re
from xml.etree import ElementTree

import pytest

from reportgen.document.typeset import Amount, Symbol, svg, text_width

MISES = "sqrt((Kf * sigma_a + Kf_axial * sigma_axial / 0.85) ** 2 + 3 * (Kfs * tau_a) ** 2)"
VALUES = {"Kf": "1,563", "sigma_a": "120,4 MPa", "sigma_axial": "−30 MPa", "tau_a": "50 MPa"}
VALUES |= {"Kf_axial": "1,7", "Kfs": "1,3"}
TERMS = " + ".join(f"x{index} * y" for index in range(30))
LONG = [
    MISES,
    TERMS,
    f"cbrt({TERMS})",
    f"({TERMS}) / (1 + sqrt({TERMS}))",
    f"2 * abs({TERMS}) ** 2 <= 1",
    f"a ** ({TERMS})",
    f"max({TERMS.replace('+', ',')})",
    " * ".join(["speed"] * 30),
    "long" * 60,
]


def letters(html):
    """Each letter with its left and right edge and its baseline, in em."""
    for text in ElementTree.fromstring(html).iter("text"):
        xs, ys = ([float(value) / 100 for value in text.get(axis).split()] for axis in "xy")
        size = float(text.get("font-size", 100)) / 100
        for index, (letter, x) in enumerate(zip(text.text, xs, strict=True)):
            advance = text_width(letter, "font-style" in text.attrib, "font-weight" in text.attrib)
            yield letter, x, x + size * advance, ys[min(index, len(ys) - 1)]


@pytest.fixture(scope="module")
def mises(side):
    return [Symbol("σ", "a"), side(MISES), side(MISES, link="target", **VALUES), Amount("245,3", unit="MPa")]


@pytest.mark.slow
@pytest.mark.parametrize("width", [8, 20, 44])
@pytest.mark.parametrize("formula", LONG, ids=range(len(LONG)))
def test_nothing_is_wider_than_asked_and_nothing_is_lost(side, formula, width):
    chain = [Symbol("z"), side(formula), Amount("7", unit="mm")]
    html = svg(chain, width, strong=True)
    (box,) = {float(found) for found in re.findall(r'"width:([\d.]+)em', html)}
    assert box <= width
    assert all(0 <= left <= right <= box for _, left, right, _ in letters(html))
    broken, whole = ([one[0] for one in letters(text) if one[0].isalpha()] for text in (html, svg(chain, 999)))
    assert broken == whole


def test_a_chain_breaks_at_aligned_equals_signs(mises):
    signs = [(left, y) for letter, left, _, y in letters(svg(mises, 30)) if letter == "="]
    assert len({left for left, _ in signs}) == 1
    assert len({y for _, y in signs}) > 1


def test_a_sum_breaks_before_a_plus_rather_than_inside_a_product(side):
    lines = {}
    for letter, _, _, y in letters(svg([side(" + ".join(["a * b * c"] * 8))], 10)):
        lines[y] = lines.get(y, "") + letter
    assert len(lines) > 1
    assert all(re.fullmatch(r"(\+?abc)+", line) for line in lines.values())


def test_a_fraction_is_stacked_about_its_baseline(side):
    baselines = {letter: y for letter, _, _, y in letters(svg([Symbol("x"), side("a / b")], 30))}
    assert baselines["a"] < baselines["x"] < baselines["b"]


def test_only_the_result_is_bold(mises):
    root = ElementTree.fromstring(svg(mises, 40, strong=True))
    assert [text.text for text in root.iter("text") if text.get("font-weight")] == ["245,3 MPa"]


def test_text_is_escaped_and_labelled():
    root = ElementTree.fromstring(svg([Symbol('<b>  &"'), Amount("1", link='"><i')], 30, separator="<"))
    assert root.get("aria-label") == '<b> &" < 1'
    assert "".join(root.itertext()) == '<b> &"<1'
    assert root.find(".//a").get("href") == '#"><i'


def test_no_sides_or_no_room_is_an_error():
    with pytest.raises(ValueError, match="at least one side"):
        svg([], 30)
    with pytest.raises(ValueError, match="one em"):
        svg([Symbol("a")], 0)


@pytest.mark.slow
@pytest.mark.needs("pango")
def test_the_pdf_is_searchable_linked_and_inside_its_margins(side, page, mises, caplog):
    import pdfplumber
    import pypdf
    import weasyprint

    tall = svg([Symbol("z"), side(" + ".join(["speed / 2"] * 250))], 36)
    with caplog.at_level(logging.WARNING):
        pdf = weasyprint.HTML(string=page(f'{svg(mises, 36)}{tall}<p id="target">End</p>')).write_pdf(
            full_fonts=True  # or it warns where HarfBuzz cannot subset
        )
    assert not caplog.records

    reader = pypdf.PdfReader(io.BytesIO(pdf))
    links = [annotation.get_object() for annotation in reader.pages[0]["/Annots"]]
    assert [link["/Dest"] for link in links] == ["target"] * 6
    assert reader.get_destination_page_number(reader.named_destinations["target"]) == len(reader.pages) - 1

    with pdfplumber.open(io.BytesIO(pdf)) as document:
        texts = ["".join(char["text"] for char in sheet.chars) for sheet in document.pages]
        chars = [char for sheet in document.pages for char in sheet.chars]
        first = document.pages[0]
        area = [first.annots[0][edge] for edge in ("x0", "top", "x1", "bottom")]
        under_link = first.crop((area[0] + 1, area[1] + 3, area[2] - 1, area[3] - 3)).extract_text()
    assert "1,563 · 120,4 MPa +" in reader.pages[0].extract_text()
    assert re.match("σa=Kf.*=1,563.*=245,3MPaz=", texts[0])
    assert under_link == "1,563"
    assert 0 < texts[0].count("speed") < 250 == "".join(texts).count("speed")
    assert all(char["x0"] >= 60 and char["x1"] <= 492 and "Report" in char["fontname"] for char in chars)


@pytest.mark.slow
def test_a_browser_follows_links_and_keeps_a_wide_formula_in_its_box(browser, page, mises, tmp_path):
    file = tmp_path / "page.html"
    file.write_text(page(f'{svg(mises, 44)}<p id="target">End</p>'), encoding="utf-8")
    tab = browser.new_page(viewport={"width": 280, "height": 600})
    tab.goto(file.as_uri())
    assert tab.evaluate("document.documentElement.scrollWidth") == 280
    tab.get_by_role("link", name="120,4 MPa").click()
    assert tab.url.endswith("#target")
