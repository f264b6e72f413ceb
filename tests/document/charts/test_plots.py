"""What the plots show, checked on their data, and the SVG that they become."""

import math
import re
from xml.etree import ElementTree

import numpy as np
import pytest

from reportgen.analysis.study import study
from reportgen.disciplines.fatigue.criteria import CRITERIA
from reportgen.disciplines.fatigue.discipline import parts_of
from reportgen.disciplines.fatigue.figures import alternatives, damage, field, haigh, sn, stresses
from reportgen.disciplines.registry import load
from reportgen.document.charts import lettering, plotting, sweeps
from reportgen.document.charts.chart import FAIL, PASS, Area, Axis, Chart, Curve, Panel
from reportgen.document.charts.labels import Labels
from reportgen.document.charts.ticks import ticks
from reportgen.document.edition import Edition
from reportgen.document.typeset import missing_glyphs
from reportgen.messages import catalogue

BAR = """
format = 1
[report]
title = "Bar"
[parameters]
d = "30 mm"
F = "60 kN"
[material]
ultimate = "690 MPa"
yield = "580 MPa"
[conditions]
finish = "machined"
[[section]]
name = "s"
shape = "round"
diameter = "d"
notch = { kind = "shoulder", outer = "36 mm", radius = "3 mm" }
"""
AREA = math.pi * 15**2
PULSE = 'axial = { mean = "F", amplitude = "F" }\n'
BLOCKS = """block = [
  { cycles = 480, axial = { min = "-50 kN", max = "100 kN" } },
  { cycles = 20, axial = { min = "-80 kN", max = "160 kN" } },
]
[requirement]
life = 1e6
"""
HISTORY = 'axial = { history = "log.csv", unit = "kN", duration = "2 h" }\n'
STUDIES = """
[[alternative]]
name = "heavy"
title = "_$x$ <b> & more"
parameters = { F = "90 kN" }
[[alternative]]
name = "thin"
parameters = { d = "28 mm" }
[[sweep]]
vary = { d = ["20 mm", "30 mm", "35 mm", "40 mm"], "method.criterion" = ["goodman", "gerber"] }
show = ["s.n", "s.N"]
"""


class Case:
    def __init__(self, folder, text, language="en", units="SI"):
        (folder / "case.toml").write_text(text, encoding="utf-8")
        self.study = study(load(folder / "case.toml"))
        self.edition = Edition.of(self.study.model, language, units)
        design, labels = self.study.design, Labels(self.edition)
        part = parts_of(design)["s"]
        self.graphics = [
            *stresses.plots(part, labels),
            *field.plots(design, part, labels),
            haigh.plot(design, part, labels),
            sn.plot(design, part, labels),
            *damage.plots(part, labels),
            *alternatives.plots(self.study, labels),
        ]
        for number, table in enumerate(self.study.tables, 1):
            self.graphics += sweeps.plots(table, number, labels)

    def __getitem__(self, name):
        return self.study.design.value(f"s.{name}")

    def of_kind(self, slot):
        return [graphic for graphic in self.graphics if graphic.name.partition("-")[0] == slot]

    def graphic(self, slot, index=0):
        return self.of_kind(slot)[index]

    def caption(self, slot, index=0):
        return self.edition.text(self.graphic(slot, index).caption)

    def panel(self, slot, index=0):
        return self.graphic(slot, index).content.panels[0]

    def mark(self, slot, label, index=0):
        return next(mark for mark in self.panel(slot, index).marks if getattr(mark, "label", "").startswith(label))


@pytest.fixture
def case(tmp_path):
    return lambda text, *edition: Case(tmp_path, BAR + text, *edition)


@pytest.fixture
def samples(tmp_path):
    values = np.random.default_rng(1).normal(20, 35, 20_000).round(2)
    np.savetxt(tmp_path / "log.csv", values, "%.2f")
    return values


def height(line, x):
    return np.interp(x, *np.transpose(line.points))


@pytest.mark.slow
@pytest.mark.parametrize("criterion", CRITERIA)
@pytest.mark.parametrize(
    "loads",
    [
        PULSE,
        PULSE + "[requirement]\nlife = 5e4\n",
        'axial = { mean = "-20 kN", amplitude = "F" }\n',
        'torsion = { mean = "300 N*m", amplitude = "200 N*m" }\n',
    ],
)
def test_the_point_times_its_safety_factor_lies_on_the_line(case, criterion, loads):
    bar = case(f'{loads}[method]\ncriterion = "{criterion}"\n')
    [(mean, amplitude)] = bar.mark("haigh", "Operating point").points
    line = bar.mark("haigh", catalogue("en", "figure")[criterion])
    assert line.width == max(mark.width for mark in bar.panel("haigh").marks if isinstance(mark, Curve))
    assert height(line, bar["n"] * mean) == pytest.approx(bar["n"] * amplitude, rel=1e-3)


def test_the_lines_have_their_textbook_shapes(case):
    bar = case(PULSE)
    shares = {
        "Goodman": 1 - 345 / 690,
        "Gerber": 0.75,
        "Soderberg": 1 - 345 / 580,
        "ASME": math.sqrt(1 - (345 / 580) ** 2),
    }
    for name, share in shares.items():
        assert height(bar.mark("haigh", name), 345) == pytest.approx(share * bar["Se"], rel=1e-3)
    assert height(bar.mark("haigh", "Yield"), 345) == pytest.approx(580 - 345)


@pytest.mark.slow
@pytest.mark.parametrize(("mean", "amplitude"), [(30, 30), (60, 60), (-100, 30), (-170, 30), (165, 1), (180, 1)])
def test_the_required_region_holds_the_point_exactly_when_the_design_passes(case, mean, amplitude):
    from matplotlib.path import Path as Outline

    load = f'axial = {{ mean = "{mean} kN", amplitude = "{amplitude} kN" }}\n'
    bar = case(load + '[method]\nkt = "fe"\n[requirement]\nsafety = 1.5\n')  # the fit would add a requirement
    point, passes = bar.mark("haigh", "Operating point"), bar.study.design.verdict == "pass"
    assert Outline(bar.mark("haigh", "Allowed region").points).contains_point(point.points[0]) == passes
    assert point.colour == (PASS if passes else FAIL)
    assert bar.panel("haigh").x.low <= min(point.points[0][0], 0)


def test_a_yield_check_with_other_stresses_has_a_point_of_its_own(case):
    bar = case(PULSE + 'torsion = "200 N*m"\n')
    [point] = bar.mark("haigh", "Point of the yield check").points
    assert 580 / sum(point) == pytest.approx(bar["n_yield"])
    assert max(mean for mean, _ in bar.mark("haigh", "Safe in fatigue").points) == pytest.approx(690)
    assert "fatigue alone" in bar.caption("haigh")


def test_without_a_yield_strength_the_limit_is_rupture(tmp_path):
    bar = Case(tmp_path, BAR.replace('yield = "580 MPa"', "") + PULSE)
    assert height(bar.mark("haigh", "Rupture"), 0) == 690
    assert not any(getattr(mark, "label", "").startswith("Soderberg") for mark in bar.panel("haigh").marks)


@pytest.mark.parametrize("form", ["log-log", "lin-log"])
def test_a_finite_life_lies_on_the_sn_line(case, form):
    bar = case(f'axial = {{ amplitude = "150 kN" }}\n[method]\nsn = "{form}"\n')
    [(cycles, stress)] = bar.mark("sn", "Operating point").points
    counts, levels = np.transpose(bar.mark("sn", "S-N line").points)
    scale = np.log if bar.panel("sn").y.scale == "log" else np.array
    assert 1e3 < cycles == bar["N"] < 1e6
    assert np.interp(np.log(cycles), np.log(counts), scale(levels)) == pytest.approx(scale(stress))


@pytest.mark.slow
@pytest.mark.parametrize(("load", "marker", "words"), [(20, ">", "infinite"), (400, "<", "under 1000 cycles")])
def test_a_life_off_the_line_is_an_arrowhead(case, load, marker, words):
    bar = case(f'axial = {{ amplitude = "{load} kN" }}\n')
    assert bar.mark("sn", "Operating point").marker == marker
    assert words in bar.caption("sn")


def test_the_cycle_is_in_the_units_of_the_report(case):
    wave = case(PULSE, "en", "US").panel("cycle").marks[1]
    levels = [stress for _, stress in wave.points]
    assert (min(levels), max(levels)) == pytest.approx((0, 120_000 / AREA / 6.894757), abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(("variant", "label"), [("haibach", "Miner-Haibach"), ("elementary", "Elementary")])
def test_the_branch_below_the_knee_gives_the_allowed_cycles(case, variant, label):
    bar = case(f'{BLOCKS}[method]\nminer = "{variant}"\n')
    (n1, s1), *_, (n2, s2) = bar.mark("sn", label).points
    allowed = n1 * (bar["block1.sigma_rev"] / s1) ** (math.log(n2 / n1) / math.log(s2 / s1))
    assert allowed == pytest.approx(bar["block1.N"])


@pytest.mark.slow
def test_blocks_accumulate_from_the_most_severe(case):
    bar = case(BLOCKS)
    corners = bar.mark("sn", "Over the required life").points
    assert corners[1] == pytest.approx((20 * 1e6 / 500, bar["block2.sigma_rev"]))
    assert corners[3] == pytest.approx((1e6, bar["block1.sigma_rev"]))
    shares = [share for _, share in bar.mark("damage", "Of the damage").points[1::4]]
    assert shares == pytest.approx([100 * bar["block1.share"], 100 * bar["block2.share"]])


def test_a_long_history_keeps_its_peaks_in_few_points(case, samples):
    bar = case(HISTORY)
    [band] = [mark for mark in bar.panel("history").marks if isinstance(mark, Area)]
    hours, levels = np.transpose(band.points)
    assert len(hours) <= 800
    assert hours.max() == pytest.approx(2)
    assert (levels.min(), levels.max()) == pytest.approx(np.array([samples.min(), samples.max()]) * 1000 / AREA)
    assert len(bar.mark("haigh", "Counted").points) < bar["cycles"] / 3
    assert bar.mark("sn", "One pass").points[0][1] == pytest.approx(bar["sigma_rev_max"])
    assert sum(share for _, share in bar.mark("damage", "Of the damage").points[1::4]) == pytest.approx(100)


@pytest.mark.slow
def test_only_a_kt_by_finite_elements_has_a_field(case):
    method = '[method]\nkt = "fe"\n'
    assert not case(PULSE).of_kind("field")
    assert not case(PULSE + "given = { Kt_axial = 2 }\n" + method).of_kind("field")
    bar = case(PULSE + method)
    bands, _, peak = bar.graphic("field").content().panels[1].marks
    assert max(bands.values) == pytest.approx(bar["Kt_axial"], rel=0.01)
    assert 15 <= peak.points[0][1] < 15.5  # on the fillet, near its foot


def test_each_alternative_is_held_against_its_own_line(case):
    bar = case('bending = { amplitude = "5 mm * F", mean = "2 mm * F" }\n' + STUDIES)
    outcomes = [bar.study.design, *(variant.outcome for variant in bar.study.variants)]
    for number, (outcome, line) in enumerate(zip(outcomes, ["(1, 2)", "(1, 2)", "(3)"], strict=True), 1):
        point, factor = bar.mark("alternatives", f"{number}."), outcome.value("s.n")
        [(mean, amplitude)] = point.points
        assert height(bar.mark("alternatives", f"Goodman {line}"), factor * mean) == pytest.approx(factor * amplitude)
        assert point.hollow == (outcome.verdict == "fail")


@pytest.mark.slow
def test_a_sweep_marks_what_it_cannot_plot(case):
    bar = case(PULSE + STUDIES)
    diameters, factors = np.transpose(bar.mark("sweep", "Goodman").points)
    assert list(diameters) == pytest.approx([20, 30, 35, 40])
    assert factors[1] == pytest.approx(bar["n"])
    assert math.isnan(factors[3])  # wider than the shoulder
    assert [at for at, _ in bar.mark("sweep", "No value").points] == pytest.approx([40])
    assert [at for at, _ in bar.mark("sweep", "Infinite", 1).points] == pytest.approx([30, 35])
    difference = bar.panel("sweep", 2).marks[1].points[1][1]
    assert difference == pytest.approx(100 * (bar["n_gerber"] / bar["n_goodman"] - 1))
    assert len({graphic.name for graphic in bar.of_kind("sweep")}) == 4


@pytest.mark.slow
def test_large_sweeps_are_thinned_and_say_so(case):
    sweep = '[[sweep]]\nvary = {{ {} }}\nshow = ["s.n"]\n'
    span = 'F = {{ from = "10 kN", to = "90 kN", count = {} }}'
    vary = [span.format(2000), '"method.criterion" = ["goodman", "swt"], ' + span.format(40)]
    bar = case(PULSE + "".join(map(sweep.format, vary)))
    curve, rows = bar.panel("sweep").marks[0].points, bar.study.tables[0].rows
    assert len(curve) <= 502
    assert (curve[0], curve[-1]) == (rows[0], rows[-1])
    assert [word for _, word in bar.panel("sweep", 1).x.ticks] == ["Goodman", "Smith-Watson-Topper"]
    assert "12 of the 40" in bar.caption("sweep", 1)


@pytest.mark.slow
@pytest.mark.usefixtures("samples")
@pytest.mark.parametrize(
    "text",
    [
        PULSE + STUDIES,
        BLOCKS,
        HISTORY,
        'axial = "F"\n',
        'axial = { mean = "9 * F", amplitude = "F" }\n[method]\nkt = "fe"',
    ],
    ids=["studies", "blocks", "history", "steady", "broken"],
)
def test_every_svg_can_stand_alone_or_share_a_page(case, text):
    bar = case(text, "es+en")
    for graphic in bar.graphics:
        svg = graphic.svg
        root = ElementTree.fromstring(svg)
        _, _, width, tall = map(float, root.get("viewBox").split())
        assert svg.startswith("<svg")
        assert {element.tag.partition("}")[2] for element in root.iter()} <= {"svg", "rect", "path", "text", "tspan"}
        assert not re.search(r' id=|nan|\d\.\d{3}[ "L]', " ".join(re.findall("<path[^>]*>", svg)))
        assert len(root) < 150
        assert not missing_glyphs("".join(root.itertext()))
        assert all(
            0 < float(each.get("x")) < width and 0 < float(each.get("y")) < tall for each in root if each.get("x")
        )
        assert len(bar.edition.texts(graphic.caption)) == 2
        assert plotting.draw(graphic.content() if callable(graphic.content) else graphic.content) == svg


@pytest.mark.slow
def test_labels_follow_the_edition_and_names_stay_text(case):
    bar = case(PULSE + STUDIES, "es+en")
    words = "".join(ElementTree.fromstring(bar.graphic("alternatives").svg).itertext())
    assert "Esfuerzo medio / Mean stress" in words
    assert "_$x$ <b> & more" in words
    assert f"{bar['n']:.3f}".replace(".", ",") in words


def test_a_line_is_drawn_where_its_ticks_say_and_cut_at_the_frame():
    axis = Axis("", 0, 10, ticks=[(0, "0"), (10, "10")])
    svg = plotting.draw(Chart([Panel(axis, axis, [Curve([(5, 0), (5, 1000)], colour="#123456")])], "point"))
    grid, line = (
        [float(at) for at in re.findall(r"[\d.]+", re.search(f'd="([^"]*)"[^>]*{colour}', svg)[1])]
        for colour in ("#dcdcdc", "#123456")
    )
    left, bottom, _, top, right = grid[:5]
    assert line[:2] + line[-2:] == pytest.approx([(left + right) / 2, bottom, (left + right) / 2, top], abs=0.05)


def test_ticks_are_written_as_the_report_writes_numbers():
    assert [text for _, text in ticks(Axis("", -0.5, 0.5), 2, "comma")] == ["−0,5", "0", "0,5"]
    assert [text for _, text in ticks(Axis("", 1e3, 1e6, "log"), 6, "point")] == ["10³", "10⁴", "10⁵", "10⁶"]


def test_a_long_label_breaks_between_its_languages():
    assert lettering.wrap("Esfuerzo medio / Mean stress", 8) == "Esfuerzo medio\nMean stress"
    assert lettering.width(lettering.wrap("x" * 80, 8)) <= 8
