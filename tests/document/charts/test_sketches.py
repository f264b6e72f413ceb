import re
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import pytest

from reportgen.analysis.study import study
from reportgen.disciplines.fatigue.figures.proportions import proportions
from reportgen.disciplines.registry import load
from reportgen.disciplines.shaft.figures.axis_labels import spread
from reportgen.document.draft import Draft
from reportgen.document.edition import Edition
from reportgen.document.outline import outline
from reportgen.document.sketching.drafting import flank
from reportgen.document.typeset import missing_glyphs, text_width

HEAD = '[material]\nultimate = "700 MPa"\nyield = "500 MPa"\n[conditions]\nfinish = "machined"\n'
BENT = 'bending = "±20 N·m"'
PULLED = 'axial = "±2 kN"'
EVERY_LOAD = f'{BENT}\n{PULLED}\ntorsion = "30 N·m"'


def bar(d, notch="", more=BENT):
    return f'[[section]]\nname = "s"\nshape = "round"\ndiameter = "{d} mm"\n{notch}\n{more}\ngiven = {{ Kf = 2 }}'


def plate(w, t, notch="", more=BENT):
    sizes = f'width = "{w} mm"\nthickness = "{t} mm"'
    return f'[[section]]\nname = "s"\nshape = "rectangle"\n{sizes}\n{notch}\n{more}\ngiven = {{ Kf = 2 }}'


def stepped(kind, outer, radius):
    return f'notch = {{ kind = "{kind}", outer = "{outer} mm", radius = "{radius} mm" }}'


def hole(diameter):
    return f'notch = {{ kind = "hole", diameter = "{diameter} mm" }}'


def crowded(count, parts):
    loads = ",".join(
        f'{{ at = "{200 + 7.5 * k} mm", {parts.format(n=(-1) ** k * (1234 + 517 * k), t=(-1) ** k * 150)} }}'
        for k in range(count)
    )
    return f"""[shaft]
rotating = true
supports = ["0 mm", "900 mm"]
segments = [{{ length = "100 mm", diameter = "60 mm" }}, {{ length = "800 mm", diameter = "80 mm", fillet = "4 mm" }}]
load = [{loads}]"""


GEARBOX = """[shaft]
speed = "900 rpm"
supports = ["15 mm", "285 mm"]
segments = [
  { length = "30 mm", diameter = "30 mm" },
  { length = "80 mm", diameter = "38 mm", fillet = "1.5 mm" },
  { length = "70 mm", diameter = "48 mm", fillet = "3 mm" },
  { length = "90 mm", diameter = "38 mm", fillet = "3 mm" },
  { length = "30 mm", diameter = "30 mm", fillet = "1.5 mm" },
]
load = [
  { at = "75 mm", y = "-900 N", z = "2400 N", torque = "360 N·m", axial = "-600 N", moment_z = "90 N·m" },
  { at = "215 mm", y = "-3200 N", z = "-8800 N", torque = "-360 N·m" },
]
[[section]]
name = "wheel"
at = "75 mm"
notch = { kind = "sled-keyseat" }
given = { Kf = 2 }
[[section]]
name = "pinion"
at = "215 mm"
notch = { kind = "keyseat" }
[[section]]
name = "ring"
at = "255 mm"
notch = { kind = "ring-groove", radius = "0.25 mm" }
"""
CLAMPED = """[shaft]
rotating = false
clamp = "0 mm"
segments = [
  { length = "80 mm", diameter = "53 mm", bore = "20 mm" },
  { length = "320 mm", diameter = "40 mm", bore = "20 mm", fillet = "5 mm" },
]
load = [{ at = "400 mm", y = { max = "-3500 N", min = "600 N" }, torque = { max = "700 N·m", min = "-120 N·m" } }]
[[section]]
name = "relief"
at = "250 mm"
notch = { kind = "groove", diameter = "34 mm", radius = "4 mm" }
given = { Kf = 1.5 }
"""
SLENDER = """[shaft]
rotating = false
clamp = "1 m"
segments = [{ length = "3 m", diameter = "25 mm" }]
load = [{ at = "0 m", moment_y = "±20 N·m" }, { at = "3 m", y = "10 N", moment_y = "5 N·m" }]
"""
STUB = """[shaft]
rotating = true
supports = ["0 mm", "50 mm"]
segments = [{ length = "50 mm", diameter = "60 mm" }]
load = [{ at = "20 mm", y = "-10 kN" }]
"""
CYCLIC = 'y = {{ max = "{n} N", min = "10 N" }}, z = "{n} N", axial = "{n} N", torque = "{t} N·m"'
SHAFTS = {
    "gearbox": GEARBOX,
    "clamped": CLAMPED,
    "slender": SLENDER,
    "stub": STUB,
    "twelve loads": crowded(12, CYCLIC),
    "eighty loads": crowded(80, 'y = "{n} N"'),
}
SECTIONS = {
    "shoulder": bar(32, stepped("shoulder", 38, 2.5), f"{EVERY_LOAD}\nrotating = true"),
    "long fillet": bar(20, stepped("shoulder", 24, 12), 'torsion = "±30 N·m"'),
    "hollow groove": bar(30, stepped("groove", 42, 3), f'{BENT}\nbore = "18 mm"'),
    "shallow groove": bar(30, stepped("groove", 34, 10), 'axial = { min = "-9 kN", max = "0 kN" }'),
    "drilled tube": bar(40, hole(8), f'{BENT}\nbore = "26 mm"'),
    "drilled bar": bar(40, hole(14)),
    "keyseat": bar(40, 'notch = { kind = "keyseat" }', f"{EVERY_LOAD}\nrotating = true"),
    "sled keyseat": bar(40, 'notch = { kind = "sled-keyseat" }', f'{BENT}\nbore = "36 mm"'),
    "ring groove": bar(40, 'notch = { kind = "ring-groove", radius = "0.25 mm" }'),
    "plain": bar(25),
    "holed plate": plate(60, 10, hole(12), f"{BENT}\n{PULLED}"),
    "flatwise": plate(40, 6, stepped("shoulder", 60, 5), f'{BENT}\nbent = "flatwise"'),
    "notched foil": plate(200, 0.5, stepped("groove", 201, 0.05), PULLED),
    "needle": bar(2, stepped("shoulder", 100, 0.2), f"{BENT}\nrotating = true"),
    "sweeping fillet": bar(10, stepped("groove", 12, 5000)),
    "slab": plate(4, 300, hole(3.9)),
}


OF_SHAFT = ("shaft", "shaft-diagrams", "shaft-stiffness")


def studied(body):
    return study(load(Path("case.toml"), content=(HEAD + body).encode()))


def drawn(body, language="es+en", units="SI", index=0):
    """A sketch and its caption in English. The second of a shaft holds its diagrams."""
    result = studied(body)
    edition = Edition.of(result.model, language, units)
    sketch = sketches(result, edition)[index]
    return sketch.content, edition.text(sketch.caption, "en")


def sketches(result, edition):
    graphics = [figure.image for figure in outline(Draft(result, replace(edition, detail="full"))).all_figures]
    return [graphic for graphic in graphics if graphic.name in OF_SHAFT or graphic.name.startswith("sketch-")]


def texts(svg):
    return list(ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text"))


def lettering(svg):
    return [text.text for text in texts(svg)]


def ink(text):
    """Left, top, right and bottom, from the SVG alone."""
    x, y, size = (float(text.get(name)) for name in ("x", "y", "font-size"))
    width = size * text_width(text.text, text.get("font-style") == "italic", text.get("font-weight") == "bold")
    if turn := text.get("transform"):
        dx, dy = map(float, re.findall(r"-?[\d.]+", turn)[:2])
        return dx + y - 0.68 * size, dy - x - width, dx + y, dy - x
    return x, y - 0.68 * size, x + width, y


@pytest.mark.slow
@pytest.mark.parametrize(("language", "units"), [("es+en", "SI"), ("en", "US")])
@pytest.mark.parametrize("name", [*SECTIONS, *SHAFTS])
def test_lettering_stays_on_the_sheet_and_apart(name, language, units):
    result = studied((SECTIONS | SHAFTS)[name])
    found = sketches(result, Edition.of(result.model, language, units))
    assert found
    for sketch in found:
        assert_is_legible(sketch.content, 125 if sketch.name in OF_SHAFT else 45)


def assert_is_legible(svg, tallest):
    root = ElementTree.fromstring(svg)
    left, top, width, height = map(float, root.get("viewBox").split())
    boxes = [(ink(text), text.text) for text in texts(svg)]
    for box, words in boxes:
        assert left <= box[0] < box[2] <= left + width, words
        assert top <= box[1] < box[3] <= top + height, words
    for (a, first), (b, second) in combinations(boxes, 2):
        assert min(a[2], b[2]) - max(a[0], b[0]) < 0.2 or min(a[3], b[3]) <= max(a[1], b[1]), (first, second)
    assert not missing_glyphs("".join(lettering(svg)))
    assert root.get("width") == "160mm"
    assert float(root.get("height").removesuffix("mm")) <= tallest
    assert svg.startswith("<svg xmlns=")
    assert not re.search(r" id=|<style|nan|inf", svg)


def test_dimensions_follow_the_edition():
    assert {"= 32 mm", "= 38 mm", "= 2,5 mm", "gira", "rotating"} <= set(lettering(drawn(SECTIONS["shoulder"])[0]))
    english = set(lettering(drawn(SECTIONS["shoulder"], "en", "US")[0]))
    assert {"= 1.260 in", "= 1.496 in", "rotating"} <= english
    assert "gira" not in english


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "symbols"),
    [
        ("shoulder", "DdrFMT"),
        ("long fillet", "DdrT"),
        ("drilled tube", "dihM"),
        ("holed plate", "wtdhFM"),
        ("plain", "dM"),
    ],
)
def test_only_the_sizes_and_loads_present_are_shown(name, symbols):
    assert {text.text for text in texts(drawn(SECTIONS[name])[0]) if text.get("font-style")} == set(symbols)


@pytest.mark.slow
def test_a_section_without_a_shape_has_no_sketch():
    result = studied('[[section]]\nname = "s"\naxial = "±90 MPa"')
    assert sketches(result, Edition.of(result.model)) == []


def test_usual_proportions_are_true():
    sizes = proportions({"d": 32, "D": 38, "r": 2.5, "di": 10}, "shoulder")
    assert [length / sizes.half for length in (sizes.outer, sizes.radius, sizes.bore)] == pytest.approx(
        [38 / 32, 2.5 / 16, 10 / 32]
    )


@pytest.mark.parametrize(("radius", "run"), [(2, 2), (13, 12)])
def test_a_fillet_is_an_arc_tangent_to_the_root(radius, run):
    """The larger one ends on a 5-12-13 triangle."""
    *curve, end = flank((0, 0), radius, 8, 1)
    assert [x**2 + (y + radius) ** 2 for x, y in curve] == pytest.approx([radius**2] * len(curve))
    assert curve[0] == pytest.approx((0, 0))
    assert end == pytest.approx((run, -8))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "remark"),
    [
        ("needle", "Not to scale"),
        ("keyseat", "schematic"),
        ("slender", "enlarged 5 times"),
        ("stub", "at 1/5 of the scale"),
        ("gearbox", "to scale"),
        ("clamped", "max / min"),
        ("eighty loads", "numbered as in the inputs"),
    ],
)
def test_the_caption_says_how_to_read_the_sketch(name, remark):
    assert remark in drawn((SECTIONS | SHAFTS)[name])[1]


def test_diagrams_of_a_simple_beam():
    """P b / L, −P a / L and P a b / L; it has no other diagram."""
    shown = lettering(drawn(STUB, "en", index=1)[0])
    assert {"6000", "−4000", "120"} <= set(shown)
    assert (shown.count("Shear force"), shown.count("Bending moment")) == (1, 1)
    assert not {"Resultant moment", "Torque", "Axial force"} & set(shown)


@pytest.mark.slow
def test_diagrams_of_both_states():
    """F L at the clamp, hogging under the downward load."""
    assert {"3500", "−600", "−1400", "240", "700", "−120"} <= set(lettering(drawn(CLAMPED, index=1)[0]))


@pytest.mark.slow
def test_two_planes_have_a_resultant_and_the_governing_section_is_bold():
    svg, diagrams = (drawn(GEARBOX, "en", index=index)[0] for index in (0, 1))
    # At the pinion, by moments about the first bearing.
    planes = (900 * 60 + 3200 * 200 - 90_000) / 270 * 0.07, (8800 * 200 - 2400 * 60) / 270 * 0.07
    assert {f"{moment:.1f}" for moment in (*planes, abs(complex(*planes)))} <= set(lettering(diagrams))
    assert [text.text for text in texts(svg) if text.get("font-weight")] == ["pinion"]
    assert drawn(GEARBOX, "en")[0] == svg


@pytest.mark.slow
def test_twelve_loads_keep_their_values():
    shown = set(lettering(drawn(SHAFTS["twelve loads"])[0]))
    assert {f"{'−' * (k % 2)}{1234 + 517 * k}" for k in range(12)} <= shown


def test_crowded_labels_move_as_little_as_they_can():
    assert spread([200, 300, 302], [20, 20, 20]) == pytest.approx([200, 288.5, 313.5])
