import unicodedata
from datetime import date
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reportgen.calc.tree import Name, Number
from reportgen.case import choices, limits
from reportgen.case.model import Span
from reportgen.disciplines.fatigue.model import FatigueModel
from reportgen.disciplines.registry import read
from reportgen.messages import LANGUAGES, translate

CALC = '[[calc]]\nname = "twice"\nformula = 2\n'
SECTION = '[[section]]\nname = "a"\n'
LOADED = SECTION + 'axial = "1 MPa"\n'
SHAFT = """[shaft]
supports = [0, "1 m"]
segments = [{ length = "1 m", diameter = "20 mm" }]
load = [{ at = "0.5 m", y = "1 kN" }]
"""
WHOLE = Path(__file__).with_name("every-table.toml")


def test_every_table_reaches_the_model():
    reading = read(WHOLE)
    assert (reading.refusals, reading.dropped, reading.language) == ((), frozenset(), "en")
    model = reading.model
    assert (model.report.title.get("es"), model.report.date, model.report.revision) == ("Eje", "2025-03-31", "2")
    assert model.parameters["r"].title.get("en") == "Fillet radius"
    assert (model.tables["method"].name, model.tables["method"].kt, model.tables["conditions"].finish) == (
        "reduced-strength",
        "fe",
        "cold-drawn",
    )
    assert (model.tables["material"].steel.text, model.tables["material"].notch_constant) == ("1045 CD", "aluminium")
    assert (model.tables["requirement"].life.tree, model.tables["requirement"].life.typed) == (
        Number(200_000),
        "200_000",
    )
    assert model.tables["duty"].in_service == date(2025, 6, 1)

    plate, groove = model.tables["section"]
    assert (plate.shape, plate.bent, plate.notch.kind) == ("rectangle", "flatwise", "hole")
    torsion = plate.loads["torsion"]
    assert (torsion.mean.tree.magnitude, torsion.amplitude.tree.magnitude) == (200, 50)
    assert [block.cycles.tree.value for block in plate.blocks] == [20, 480]
    assert list(plate.given) == ["Kt", "block1.N", "block2.N"]
    assert plate.given["Kt"].why.get("en") == "Read off the chart"
    assert (groove.at.typed, groove.notch.diameter.typed) == ("100 mm", "28 mm")

    assert list(model.tables["shaft"].loads[1].components) == ["y", "power"]
    assert model.tables["shaft"].segments[1].fillet.tree == Name("r")
    radius, kt, sn = model.sweeps[0].vary
    assert isinstance(radius.values, Span)
    assert (kt.name, kt.values, sn.name) == ("method.kt", ("fit", "fe"), "method.sn")
    assert (model.solve.parameter, list(model.alternatives[0].parameters)) == ("d", ["r"])


def test_places_are_those_of_the_lines():
    model = read(WHOLE).model
    lines = WHOLE.read_text(encoding="utf-8").splitlines()
    for place, key, text in [
        (model.tables["section"][0].notch.diameter.place, "section[plate].notch.diameter", "notch ="),
        (model.tables["section"][0].blocks[1].cycles.place, "section[plate].block[2].cycles", "cycles = 480"),
        (model.tables["section"][0].given["block1.N"].value.place, "section[plate].given.block1.N", "block1.N ="),
        (model.tables["shaft"].segments[1].fillet.place, "shaft.segments[2].fillet", "fillet ="),
        (model.solve.place, "solve.for", "for ="),
        (model.sweeps[0].place, "sweep[1].show", "show ="),
        (model.tables["check"][0].place, "check[shear stress].condition", "condition ="),
    ]:
        assert place.key == key
        assert text in lines[place.line - 1]


def test_tables_left_out_are_empty(sound_model):
    model = sound_model(CALC)
    assert (model.report.title.get("en"), model.languages) == ("case", ("es", "en"))
    case = FatigueModel.of(model)
    assert (case.material.ultimate, case.material.place.line, case.is_fatigue) == (None, 1, False)


@pytest.mark.parametrize(
    ("text", "line", "key", "cause"),
    [
        ("format = 2\n[future]\n", 1, "format", "upgrade reportgen"),
        ("[parameters]\nd = 1", 1, "", "nothing to compute"),
        (CALC + "[material]\nultimte = 1", 5, "material.ultimte", "did you mean ultimate?"),
        (CALC + "[material]\nSut = 1", 5, "material.Sut", "did you mean ultimate?"),
        (CALC + '[material]\nfinish = "ground"', 5, "material.finish", "move it under [conditions]"),
        (CALC + '[material]\nacabado = "ground"', 5, "material.acabado", "finish belongs in another table"),
        (CALC + "[duty]\nformat = 1", 5, "duty.format", "above the first header"),
        (CALC + "[duty]\nzzz = 1", 5, "duty.zzz", "the keys here are: rate,"),
        ('[[sections]]\nname = "a"', 1, "sections", "did you mean section?"),
        (CALC + '[parametros]\nd = 1\n[solve]\nfor = "d"', 4, "parametros", "did you mean parameters?"),
        (LOADED + 'shape = "round"\ndiametro = 1', 5, "section[a].diametro", "did you mean diameter?"),
        (LOADED + "Kt = 2", 4, "section[a].Kt", "given = { Kt = 2 }"),
        (CALC + '[conditions]\nfinish = "machned"', 5, "conditions.finish", 'did you mean "machined"?'),
        (CALC + '[requirement]\nlife = "infinit"', 5, "requirement.life", 'did you mean "infinite"?'),
        (CALC + "[requirement]\nlife = 200.000", 5, "requirement.life", "200000"),
        (CALC + "[requirement]\nsafety = nan", 5, "requirement.safety", "not a finite number"),
        (CALC + "[requirement]\nsafety = 0x" + "f" * 5000, 5, "requirement.safety", "not a finite number"),
        (CALC + "[requirement]\nsafety = " + "9" * 5000, 5, "safety", "not valid TOML"),
        (CALC + "[requirement]\nsafety = true", 5, "requirement.safety", "expected a number"),
        (CALC + '[parameters]\na = "1,5 mm"\nF = "4.000 N"', 6, "parameters.F", "4000"),
        (CALC + '[material]\nbrittle = "yes"', 5, "material.brittle", "true or false"),
        (CALC + '[material]\nsteel = "1045 CD"\nyield = 1', 6, "material.yield", "steel already sets yield"),
        (CALC + "[report]\ndigits = 40", 5, "report.digits", "from 2 to 10"),
        (CALC + '[report]\ntitle = "a\\u001b[2J"', 5, "report.title", "U+001B"),
        (CALC + '[report]\ntitle = { fr = "Arbre" }', 5, "report.title.fr", "unknown language"),
        (CALC + '[duty]\nin_service = "01/02/2025"', 5, "duty.in_service", "2025-02-01 or in_service = 2025-01-02"),
        (CALC + '[duty]\nin_service = "2025-02-30"', 5, "duty.in_service", "year-month-day"),
        (CALC + "[parameters]\nsqrt = 1", 5, "parameters.sqrt", "cannot stand in a formula"),
        (CALC + "[parameters]\ntwice = 1", 5, "parameters.twice", "already taken at line 2"),
        (CALC + '[solve]\nfor = "twice"', 5, "solve.for", "is a [[calc]]"),
        (CALC + '[parameters]\nd = 1\n[solve]\nfor = "D"', 7, "solve.for", "did you mean d?"),
        (CALC + '[parameters]\nd = 1\n[solve]\nfor = "d"\nbetween = [1]', 8, "solve.between", "exactly two"),
        (CALC + '[[alternative]]\nname = "b"\nparameters = { x = 1 }', 6, "alternative[b].parameters.x", "not a param"),
        (CALC + '[[sweep]]\nshow = ["n"]\nvary.method.k = ["a"]', 6, "sweep[1].vary.method.k", "not an option"),
        (CALC + '[[sweep]]\nshow = ["n"]\nvary.method.kt = []', 6, "sweep[1].vary.method.kt", "empty"),
        (
            CALC + '[parameters]\nr = 1\n[[sweep]]\nshow = ["n"]\nvary.r = [1,5, 2]',
            8,
            "sweep[1].vary.r",
            '["1,5", "2"]',
        ),
        (LOADED + LOADED, 5, "section[a].name", "already taken at line 2"),
        (LOADED.replace('"a"', '"a.b"'), 2, "section[a.b].name", "cannot be a name"),
        (LOADED.replace('"a"', '"duty"'), 2, "section[duty].name", "own steps"),
        (SHAFT + '[[section]]\nname = "shaft"\nat = 0', 6, "section[shaft].name", "own steps"),
        ('[[section]]\naxial = "1 MPa"', 1, "section[1]", "name is missing"),
        (SECTION, 1, "section[a]", "has no load"),
        (SECTION + "axial = { max = 1 }", 3, "section[a].axial", "{ max } is not a form"),
        (SECTION + "axial = { min = 0, max = 1, mean = 1 }", 3, "section[a].axial", "not a form"),
        (SECTION + "axial = { min = 0, max = 1, unit = 1 }", 3, "section[a].axial.unit", "the keys here are: min"),
        (SECTION + "axial = [0, 1]", 3, "section[a].axial", "one steady value"),
        (SECTION + "block = [{ cycles = 1 }]", 3, "section[a].block[1]", "neither this block"),
        (LOADED + "block = [{ cycles = 1.000 }]", 4, "section[a].block[1].cycles", "1000"),
        (LOADED + 'diameter = "1 mm"', 4, "section[a].diameter", 'add the line: shape = "round"'),
        (LOADED + 'shape = "rectangle"\nwidth = 1', 1, "section[a]", "thickness is missing"),
        (LOADED + 'shape = "round"\ndiameter = 1\nwidth = 1', 6, "section[a].width", "takes no width"),
        (LOADED + 'notch = { kind = "keyseat" }', 4, "section[a].notch", "needs the section's shape"),
        (LOADED + 'notch = { kind = "groove", outer = 1 }', 4, "section[a].notch", "radius is missing"),
        (LOADED + 'notch = { kind = "hole", diameter = 1, radius = 1 }', 4, "section[a].notch.radius", "takes no"),
        (
            LOADED + 'shape = "rectangle"\nwidth = 1\nthickness = 1\nnotch.kind = "keyseat"',
            7,
            "section[a].notch",
            "round",
        ),
        (SECTION + "at = 0", 3, "section[a].at", "has no [shaft]"),
        (SHAFT + LOADED + "at = 0", 7, "section[a].axial", "from [shaft]"),
        (SHAFT + SECTION + 'at = 0\nnotch.kind = "shoulder"', 8, "section[a].notch.kind", "come from its segments"),
        (SHAFT + SECTION + 'at = 0\nnotch = { kind = "groove", radius = 1 }', 8, "section[a].notch", "exactly one"),
        (SHAFT + "clamp = 0", 5, "shaft.clamp", "either supports or one clamp"),
        (SHAFT.replace("[0, ", "["), 2, "shaft.supports", "two or more"),
        (SHAFT.replace("supports", "# supports"), 1, "shaft", "nothing holds"),
        (SHAFT + 'speed = "1 rpm"\nrotating = false', 6, "shaft.rotating", "contradicts"),
        (SHAFT.replace("y =", "power ="), 4, "shaft.load[1].power", "known speed"),
        (SHAFT.replace("y =", "torque = 1, power ="), 4, "shaft.load[1].power", "same load twice"),
        (SHAFT.replace(', y = "1 kN"', ""), 4, "shaft.load[1]", "no force or moment"),
        (SHAFT.replace('"1 kN"', '{ history = "a.csv" }'), 4, "shaft.load[1].y", "only a section's own load"),
    ],
    ids=lambda value: value[-30:] if isinstance(value, str) else None,
)
def test_one_mistake_gives_one_message(faults, text, line, key, cause):
    [found] = faults(text)
    assert found[:2] == (line, key)
    assert cause in found[2]


def test_the_sound_parts_survive_beside_the_faults(read_text):
    reading = read_text("""
        [parameters]
        d = "35 mmm"
        L = "1 m"
        [material]
        ultimate = true
        yield = "500 MPa"
        [shaft]
        clamp = 0
        [[section]]
        name = "seat"
        at = 0
        [[section]]
        name = "bad"
        axial = { max = 1 }
        [[section]]
        name = "good"
        axial = "1 MPa"
        [solve]
        for = "d"
    """)
    assert [refusal.place.line for refusal in reading.refusals] == [2, 5, 7, 7, 14]
    assert reading.dropped == {"d", "parameters", "material", "shaft", "seat", "bad", "section", "solve"}
    model = reading.model
    assert (list(model.parameters), [section.name for section in model.tables["section"]]) == (["L"], ["good"])
    assert (model.tables["material"].yield_.typed, model.tables.get("shaft"), model.solve) == ("500 MPa", None, None)


def test_a_comma_in_a_title_is_no_decimal_comma(sound_model):
    model = sound_model(CALC + '[report]\ntitle = "Eje de 1,5 m"\n[parameters]\nF = "4.000 N"')
    assert model.parameters["F"].value.tree.magnitude == 4


@pytest.mark.parametrize(("decimal", "newtons"), [("coma", 1.5), ("Point", 1500)])
def test_decimal_settles_a_doubtful_number(sound_model, decimal, newtons):
    model = sound_model(f'[parameters]\nF = "1,500 N"\n[report]\ndecimal = "{decimal}"\n{CALC}')
    assert model.parameters["F"].value.tree.magnitude == newtons


def test_an_accent_typed_apart_is_the_same_name(sound_model):
    apart = unicodedata.normalize("NFD", "diámetro")
    model = sound_model(f'[parameters]\n"{apart}" = 1\n[solve]\nfor = "diámetro"\n{CALC}')
    assert model.solve.parameter in model.parameters


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_saved_forms_keep_their_values_and_lines(encoding):
    text = WHOLE.read_text(encoding="utf-8")
    saved = read(WHOLE, content=text.replace("\n", "\r\n").encode(encoding)).model
    assert saved.tables["section"] == read(WHOLE).model.tables["section"]


def test_no_two_choices_share_a_spelling():
    vocabularies = [value for value in vars(choices).values() if isinstance(value, choices.Vocabulary)]
    for vocabulary in [*vocabularies, *choices.METHOD.values()]:
        assert all(vocabulary.find(spelling.upper()) == word for spelling, word in vocabulary.spellings.items())
    assert set(choices.LANGUAGE.words) == {"es", "en", "es+en", "en+es"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("#" * (limits.CASE_BYTES + 1), "limit of 2 MB"),
        ("a = " + "[" * 5000, "nest more than 16"),
        ("a" + ".a" * 100_000 + " = 1", "nest more than 16"),
        (LOADED * (limits.SECTIONS + 1), "2001 entries"),
        (CALC + "[duty]\n" + "".join(f"k{i} = 1\n" for i in range(1000)), "stopped after 100 errors"),
        (
            CALC
            + '[parameters]\na = 1\nb = 1\nc = 1\n[[sweep]]\nshow = ["n"]\n'
            + "".join(f"vary.{name} = {{ from = 0, to = 1, count = 1000 }}\n" for name in "abc"),
            "1000000000 points",
        ),
    ],
    ids=["bytes", "brackets", "dots", "sections", "faults", "points"],
)
def test_limits(faults, text, cause):
    assert cause in faults(text)[-1][2]


PIECES = [*"\"'[]{}=,.#\\\n“;", '"""', "[[", "true", "nan", "[]", "{}", "0", "1979-05-27", '"1 mm"', "name", "at"]


@pytest.mark.slow
@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 12), st.sampled_from(PIECES)), min_size=1, max_size=3))
def test_a_damaged_case_gives_a_model_or_placed_refusals(edits):
    text = WHOLE.read_text(encoding="utf-8")
    for start, length, piece in edits:
        text = text[:start] + piece + text[start + length :]
    reading = read(WHOLE, content=text.encode())
    assert reading.model or reading.refusals
    for refusal in reading.refusals:
        assert 1 <= refusal.place.line <= text.count("\n") + 1
        assert all(translate(refusal.message, language) for language in LANGUAGES)
