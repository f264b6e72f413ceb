"""A standard report derives what decides, once, and a checker can follow every printed line."""

import re
from functools import cache
from io import BytesIO
from pathlib import Path

import pytest
from pypdf import PdfReader

from reportgen.analysis.study import study
from reportgen.disciplines.registry import load
from reportgen.document.draft import Draft
from reportgen.document.edition import Edition
from reportgen.document.outline import outline
from reportgen.writers.formats import report_files
from reportgen.writers.rendering import Document, Request

CASES = Path(__file__).parents[2] / "cases"
NAMES = sorted(path.stem for path in CASES.glob("*.toml") if "study" not in path.stem)
BAR = """
[report]
language = "en"
[material]
steel = "1045 CD"
[conditions]
finish = "machined"
[requirement]
safety = 1.5
"""


def section(name, diameter, moment, notch=""):
    keys = f'shape = "round"\ndiameter = "{diameter} mm"\nrotating = true\nbending = "{moment} N·m"'
    return f'[[section]]\nname = "{name}"\n{keys}\n{notch}\n'


@cache
def studied(name):
    return study(load(CASES / f"{name}.toml"))


def markdown(name, detail=None, language="en"):
    return Document(studied(name), Request(language, detail=detail)).markdown


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("detail", ["standard", "full"])
def test_every_value_used_in_a_printed_line_is_itself_printed(name, detail):
    draft = Draft(studied(name), Edition.of(studied(name).model, detail=detail))
    outline(draft)
    derivation = draft.derivation
    used = {
        derivation.stand_in(step_id).id for step in derivation.derived if step.tree for step_id in step.inputs.values()
    }
    assert used
    assert sorted(used - derivation.shown.keys()) == []


@pytest.mark.slow
def test_only_the_chosen_criterion_is_derived_and_the_others_are_one_table():
    report = markdown("stepped-shaft")
    assert re.search(r"\*\*4\.\d+\*\* Safety factor by Goodman", report)
    assert "Safety factor by Gerber" not in report
    assert "| Gerber | 1.081 |" in report
    assert "Safety factor by Gerber" in markdown("stepped-shaft", "full")


@pytest.mark.slow
def test_a_factor_of_one_is_a_row():
    assert re.search(r"^\| Temperature factor \|.*\| 1 \|", markdown("stepped-shaft"), re.MULTILINE)


@pytest.mark.slow
def test_the_line_of_a_part_with_infinite_life_is_not_derived():
    assert "Exponent of the S-N line" not in markdown("gearbox-shaft")


@pytest.mark.slow
def test_the_other_sections_are_columns(study_of):
    report = Document(study_of(BAR + section("a", 30, 200) + section("b", 30, 100)), Request()).markdown
    assert report.count("Section: ") - report.count("](#") <= 1
    assert re.search(r"Alternating stress in bending \| 75\.45 MPa \| 37\.73 MPa", report)  # 32 M / π d³


@pytest.mark.slow
def test_a_summary_has_no_derivation():
    report = markdown("stepped-shaft", "summary")
    assert "```math" not in report
    assert "from 35 mm to 36 mm" in report


def test_a_short_report_has_no_contents_and_shows_its_main_results():
    report = markdown("parallel-key")
    assert "Contents" not in report
    assert re.search(r"Main results.*573\.0 N·m", report, re.DOTALL)


def test_no_chapter_says_only_that_it_is_empty(study_of):
    assert "Maintenance plan" not in Document(study_of(BAR + section("a", 30, 200)), Request()).markdown


@pytest.mark.slow
def test_a_requirement_has_a_bar_of_its_utilisation():
    assert "█████ 107\u00a0%" in markdown("stepped-shaft")  # 1 / 0.9369


@pytest.mark.slow
def test_marks_badges_and_the_interval_are_in_both_languages():
    report = markdown("stepped-shaft", language="es+en")
    assert "**✗\u00a0no cumple** / *fails*" in report
    assert "valor impuesto / *given*" in report
    assert re.search(r"^\| Intervalo de inspección: 2 meses y 7 días / .*2 months and 7 days", report, re.MULTILINE)


@pytest.mark.slow
@pytest.mark.parametrize("detail", ["standard", "full"])
def test_the_markdown_stays_within_githubs_budget_for_mathematics(detail):
    report = markdown("gearbox-shaft", detail, "es+en")
    blocks = re.findall(r"```math\n(.*?)```", report, re.DOTALL)
    assert "$`" not in report
    assert len(blocks) + sum(block.count("{") for block in blocks) < 2000
    assert len(blocks) >= len(re.findall(r"^\*\*\d+\.\d+\*\*", report, re.MULTILINE))


@pytest.mark.slow
@pytest.mark.parametrize("notch", ["", 'notch = {{ kind = "shoulder", outer = "{0} mm", radius = "{1} mm" }}'])
@pytest.mark.parametrize("moment", [30, 400, 4000])
def test_a_section_of_the_required_diameter_just_passes(values_of, notch, moment):
    def factor_and_diameter(d):
        values = values_of(BAR + section("s", d, moment, notch.format(1.2 * d, 0.05 * d)))
        return values["s.n"], values["s.d_required"]

    required = factor_and_diameter(30)[1]
    assert factor_and_diameter(required) == pytest.approx((1.5, required), rel=1e-4)


def test_the_required_diameter_has_a_closed_form_with_a_given_limit(values_of):
    values = values_of(BAR + section("s", 30, 400, 'given = { Se = "200 MPa" }'))
    assert values["s.d_required"] == pytest.approx((32 * 1.5 * 400e3 / (3.14159265 * 200)) ** (1 / 3), rel=1e-5)


def test_a_section_loaded_by_stresses_has_no_required_diameter(values_of):
    assert "s.d_required" not in values_of(BAR + section("s", 30, 100).replace("N·m", "MPa"))


@pytest.mark.slow
@pytest.mark.needs("pango")
@pytest.mark.parametrize(
    ("name", "detail", "most"),
    [
        ("stepped-shaft", None, 8),
        ("filleted-bar", None, 10),
        ("gearbox-shaft", None, 13),
        ("parallel-key", None, 2),
        ("gearbox-shaft", "summary", 2),
    ],
)
def test_the_number_of_pages(name, detail, most):
    pdf = report_files(Document(studied(name), Request(detail=detail)), ["pdf"])[f"{name}.pdf"]
    pages = len(PdfReader(BytesIO(pdf)).pages)
    assert pages <= most
