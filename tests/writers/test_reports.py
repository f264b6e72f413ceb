"""What a report says, read from its Markdown and from the formulas' labels in its HTML."""

import csv
import html
import io
import re
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from reportgen.errors import Refusal
from reportgen.writers.formats import report_files

CASES = Path(__file__).parents[2] / "cases"
NAMES = [path.stem for path in sorted(CASES.glob("*.toml")) if "study" not in path.stem]
BAR = """
[report]
language = "en"
[material]
ultimate = "600 MPa"
yield = "500 MPa"
[[section]]
name = "bar"
bending = {{ amplitude = "{amplitude}" }}
given = {{ Se = "200 MPa" }}
{more}
"""


def bar(amplitude, more=""):
    return BAR.format(amplitude=amplitude, more=more)


def formulas(document):
    page = next(
        content for name, content in report_files(document, ["html"]).items() if name.endswith(".html")
    ).decode()
    return [html.unescape(label) for label in re.findall(r'role="math" aria-label="([^"]*)"', page)]


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_every_example_is_plain_markdown_with_nothing_left_unsaid(example, name):
    text = example(name).markdown
    tokens = MarkdownIt("gfm-like", {"linkify": False}).parse(text)
    inline = [child for token in tokens for child in token.children or ()]
    assert {token.content for token in tokens + inline if token.type.startswith("html")} <= {"<sub>", "</sub>"}
    words = " ".join(token.content for token in inline if token.type == "text")
    assert not re.findall(r"[{}*]|\bNone\b|\bnan\b|\binf\b|Message\(|Quantity\(|report\.\w", words)
    numbers = re.findall(r"^\*\*(\d+\.\d+)\*\*", text, flags=re.MULTILINE)
    assert len(numbers) == len(set(numbers)) == text.count("```math")


@pytest.mark.slow
def test_each_language_has_its_words_and_its_decimal_sign(example):
    spanish, english, both = (example("stepped-shaft", language).markdown for language in ("es", "en", "en+es"))
    assert "0,9369" in spanish
    assert "Límite de fatiga" in spanish
    assert "Endurance" not in spanish
    assert "0.9369" in english
    assert "fatiga" not in english
    assert "0,9369" not in both
    assert "Endurance limit / *Límite de fatiga*" in both
    assert both.count("```math") == english.count("```math")


@pytest.mark.slow
def test_us_units_convert_the_constants_of_a_formula_too(example):
    # 1030 MPa is 149.39 ksi, and 345 MPa is 50.04 ksi.
    document = example("stepped-shaft", "en", "US")
    assert any(line.endswith("= 149.4 ksi + 50.04 ksi = 199.4 ksi") for line in formulas(document))
    assert "Tensile strength enters as 1030 MPa." in document.markdown


def test_a_factor_just_short_is_not_rounded_up_to_a_pass(document_of):
    text = document_of(bar("200.002 MPa")).markdown
    assert "The design fails." in text
    assert "is 0.99999 (Goodman), short of the required 1." in text


def test_a_near_miss_differs_from_its_limit_in_the_unit_that_is_printed(document_of):
    case = '[parameters]\np = "9.9996 MPa"\nq = "9.9994 MPa"\n[[check]]\nname = "c"\ncondition = "p <= q"'
    text = document_of(case, language="en", units="US").markdown
    assert "| ≤ 1.45029 ksi | 1.45032 ksi |" in text  # at 6.894757 MPa to the ksi


@pytest.mark.parametrize("operator", ["<", "!="])
def test_a_strict_check_that_barely_passes_differs_from_its_limit(document_of, operator):
    case = f'[parameters]\np = "99.999 MPa"\nq = "100 MPa"\n[[check]]\nname = "c"\ncondition = "p {operator} q"'
    assert "100 MPa | 99.999 MPa |" in document_of(case, language="en").markdown


@pytest.mark.parametrize("other", ["s < 500 MPa", "s <= 50 MPa"])
def test_a_near_miss_keeps_its_digits_beside_another_check_of_the_same_step(document_of, other):
    case = '[parameters]\nF = "1000.01 N"\nA = "10 mm^2"\n[[calc]]\nname = "s"\nformula = "F / A"\n'
    case += f'[[check]]\nname = "near"\ncondition = "s <= 100 MPa"\n[[check]]\nname = "far"\ncondition = "{other}"'
    assert "| *s* | 100.001 MPa |" in document_of(case, language="en").markdown


def test_a_line_that_cancels_shows_digits_enough_to_redo_it(document_of):
    document = document_of("""
        [report]
        language = "en"
        [parameters]
        a = "pi * 1 mm"
        b = "3.1414 mm"
        [[calc]]
        name = "gap"
        formula = "a - b"
    """)
    first, second = map(float, re.findall(r"([\d.]+) mm − ([\d.]+) mm", formulas(document)[-1])[0])
    assert first - second == pytest.approx(3.14159265358979 - 3.1414, rel=2e-3)


def test_a_part_that_lasts_under_1000_cycles_gets_no_interval(document_of):
    text = document_of(bar("590 MPa", '[duty]\nrate = "1 Hz"')).markdown
    assert "fewer than 1000 cycles" in text
    assert "not fit for service, because it yields in the first cycle" in text
    assert "Inspect " not in text


def test_an_unfit_part_that_does_not_yield_is_told_its_own_cause(document_of):
    case = bar("560 MPa", '[duty]\nrate = "1 Hz"').replace("500 MPa", "580 MPa")
    assert "because it lasts under 1000 cycles" in document_of(case).markdown


def test_a_design_that_fails_only_against_yielding_speaks_of_that_factor(document_of):
    text = document_of(bar("100 MPa", "[requirement]\nyield_safety = 6")).markdown
    assert "is 2 (Goodman), against a required 1." in text
    assert "yielding is 5, short of the required 6." in text
    assert "What would make it pass" in text
    assert "for a fatigue factor" not in text
    assert re.search(r"Effect on\s\S*n\S*y", text)


@pytest.mark.parametrize(("least", "warned"), [("-10 MPa", True), ("0 MPa", False)])
def test_buckling_is_said_to_be_unchecked_where_a_load_compresses(document_of, least, warned):
    case = bar("50 MPa", f'axial = {{ min = "{least}", max = "40 MPa" }}')
    assert ("Buckling" in document_of(case).markdown) == warned


@pytest.mark.slow
def test_a_shafts_torque_is_named_by_the_state_of_the_loads_not_by_its_size(example):
    # There the torque is −10 N·m with the loads at their maximum, and −5 N·m at their minimum.
    assert re.search(r"\*\*\d+\.\d+\*\* Torque \(loads at maximum\)", example("hoist-shaft", "en").markdown)


@pytest.mark.slow
def test_the_life_of_a_history_and_of_its_largest_cycle_have_different_symbols(example):
    lines = formulas(example("link-history", "en"))
    assert sum(line.startswith("N = ") for line in lines) == 1


CAPPED = '[duty]\nrate = "1 rpm"\nmax_interval = "18 months"\nin_service = 2025-01-01'


def test_a_part_of_infinite_life_is_inspected_when_the_case_says(document_of):
    text = document_of(bar("100 MPa", CAPPED)).markdown
    for words in ("Fatigue calls for no inspection", "1 year and 6 months", "2026-07-02"):
        assert words in text


def test_the_maintenance_plan_says_when_where_and_how(document_of):
    text = document_of(bar("201 MPa", CAPPED))
    for words in ("“bar”", "1 year and 6 months", "13\u202f140 h", "2026-07-02", "dye penetrant", "leaves no margin"):
        assert words in text.markdown


@pytest.mark.slow
def test_an_interval_from_the_extended_line_is_called_a_convention(example):
    assert "is a convention from the extended S-N line" in example("filleted-bar", "en").markdown


@pytest.mark.slow
def test_given_values_and_defaults_are_marked(example):
    text = example("tie-rod-as-printed", "en").markdown
    assert re.search(r"Size factor under axial load \|.*\(given\)", text)
    assert "The method's own value is 1." in text
    assert "| Factor for other effects | *k*<sub>f</sub> | default | 1 |" in text


@pytest.mark.slow
def test_a_solved_case_derives_its_equation_and_adopts_a_rounded_value(example):
    document = example("tie-rod", "en")
    assert any(line.startswith("d = ") and "√" in line and line.endswith("= 1.818 in") for line in formulas(document))
    assert "The adopted value is d = 1.875 in." in document.markdown


@pytest.mark.slow
def test_a_failing_design_is_told_what_would_pass(example):
    assert re.search(r"- Diameter: from 35 mm to 3\d(\.\d)? mm", example("stepped-shaft", "en").markdown)


@pytest.mark.slow
def test_a_shaft_derives_only_the_governing_and_the_named_sections(example):
    text = example("overhung-shaft", "en").markdown
    assert len(re.findall(r"^## \d+ Section: ", text, flags=re.MULTILINE)) == 1
    assert "| x250 |" in text
    assert "Not checked: deflection, slope, twist, critical speed," in text


@pytest.mark.slow
def test_one_changed_input_changes_only_the_lines_that_rest_on_it(document_of):
    case = (CASES / "stepped-shaft.toml").read_text(encoding="utf-8")
    old, new = (document_of(case.replace("life_factor = 2", f"life_factor = {k}")).markdown for k in (2, 3))
    added = [line for before, line in zip(old.splitlines(), new.splitlines(), strict=True) if line != before]
    assert added
    assert [line for line in added if not re.search(r"<sub>L</sub>|k_\{?L|t_\{|[Ii]nspec|SHA-256", line)] == []


def test_a_sweep_has_a_table_a_csv_and_reasons_for_what_it_refuses(document_of):
    document = document_of("""
        [report]
        language = "en"
        [parameters]
        x = 2
        [[calc]]
        name = "y"
        formula = "10 mm / x"
        [[sweep]]
        vary = { x = [0, 4] }
        show = ["y"]
    """)
    rows = list(csv.reader(io.StringIO(report_files(document, [])["sweep-1.csv"].decode())))
    assert [row[:2] for row in rows] == [["x", "y [mm]"], ["0.0", ""], ["4.0", "2.5"]]
    assert "zero" in rows[1][2]
    assert "| 4 | 2.5 mm |" in document.markdown
    assert "| 0 | – |" in document.markdown


@pytest.mark.slow
def test_a_house_style_replaces_one_template_and_adds_css(document_of, tmp_path):
    (tmp_path / "title.md.j2").write_text("# House {{ report.title }}\n")
    (tmp_path / "house.css").write_text("h1 { color: teal }")
    document = document_of(bar("100 MPa"), templates=tmp_path)
    page = report_files(document, ["html"])["case.html"].decode()
    assert "<h1>House case</h1>" in page
    assert "color: teal" in page
    assert "Endurance limit" in page
    assert document.digest != document_of(bar("100 MPa")).digest


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["{% if %}", "{{ report.no_such_thing }}", "{{ 1 / 0 }}"])
def test_a_broken_house_template_is_refused_with_its_line(document_of, tmp_path, fault):
    (tmp_path / "title.md.j2").write_text(f"# Title\n\n{fault}\n")
    with pytest.raises(Refusal) as caught:
        _ = document_of(bar("100 MPa"), templates=tmp_path).markdown
    assert (Path(caught.value.place.file).name, caught.value.place.line) == ("title.md.j2", 3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("operator", "words"), [(">=", "least value that passes is d = 124.2"), ("<=", "d = 124.1 mm")]
)
def test_an_unrounded_solution_is_stated_on_its_safe_side(document_of, operator, words):
    case = f"""
        [report]
        language = "en"
        digits = 2
        [parameters]
        d = "1 mm"
        [[check]]
        name = "fits"
        condition = "d {operator} 124.15 mm"
        [solve]
        for = "d"
    """
    assert words in document_of(case).markdown


@pytest.mark.slow
def test_a_history_tabulates_its_worst_cycles_with_equal_ones_together(document_of):
    case = bar("1 MPa").replace('{ amplitude = "1 MPa" }', '{ history = "s.csv", unit = "MPa" }')
    case = case.replace('Se = "200 MPa"', 'Se = "200 MPa", S_1e3 = "400 MPa"')
    text = document_of(case, {"s.csv": "300\n-300\n250\n-250\n250\n-250\n"}).markdown
    # On a line that halves in three decades, N = 10⁶ (200 / σ)^9.966: 17 584 at 300 MPa, and 108 197 at 250 MPa.
    assert "| 1 | 300 MPa | 0 MPa | 300 MPa | 17\u202f580 | 5.687 × 10⁻⁵ |" in text
    assert "| 2 | 250 MPa | 0 MPa | 250 MPa | 108\u202f200 | 1.848 × 10⁻⁵ |" in text
