import tomllib

import pytest

CALC = '[[calc]]\nname = "twice"\nformula = 2\n'


@pytest.mark.slow
@pytest.mark.parametrize(
    ("typed", "corrected", "cause"),
    [
        ("d = 35 mm", 'd = "35 mm"', "needs quotes"),
        ("d = 35mm  # outer", 'd = "35mm"  # outer', "needs quotes"),
        ("d = 1,5", 'd = "1,5"', "decimal comma"),
        ("d = 1,500", 'd = "1,500"', "decimal comma"),
        ("d = 1.234,5 N", 'd = "1.234,5 N"', "needs quotes"),
        ("d = .5", 'd = ".5"', "needs quotes"),
        ("d = 1/8 in", 'd = "1/8 in"', "needs quotes"),
        ('d = 0.5"', 'd = "0.5 in"', "needs quotes"),
        ("d = 2 * max(a, b)", 'd = "2 * max(a, b)"', "needs quotes"),
        ("d = 1'5 mm", 'd = "1\'5 mm"', "needs quotes"),
        ("condition = tau <= Sy / 2", 'condition = "tau <= Sy / 2"', "needs quotes"),
        ("finish = machined", 'finish = "machined"', "needs quotes"),
        ("date = 12/03/2025", 'date = "12/03/2025"', "needs quotes"),
        ("a = { min = -20 kN, max = 1,5 kN }", 'a = { min = "-20 kN", max = "1,5 kN" }', "needs quotes"),
        ("a = { max = 3, ratio = 0,5 }", 'a = { max = 3, ratio = "0,5" }', "needs quotes"),
        ("a = [0 mm, 50 mm]", 'a = ["0 mm", "50 mm"]', "needs quotes"),
        ("d = “35 mm”", 'd = "35 mm"', "straight quotes"),
        ('d = "35 mm”', 'd = "35 mm"', "straight quotes"),
        ("a = { min = “1 N”, max = ‘2 N’ }", 'a = { min = "1 N", max = "2 N" }', "straight quotes"),
        ("title = «Eje d’acer»", 'title = "Eje d’acer"', "straight quotes"),
        ('d = "0.5""', 'd = "0.5 in"', "inch mark"),
        ('d = "1/2" * 2"', 'd = "1/2 in * 2"', "inch mark"),
        ('a = { outer = "2"", radius = "0.1"" }', 'a = { outer = "2 in", radius = "0.1 in" }', "inch mark"),
        (r'file = "C:\Users\plans\a.png"', 'file = "C:/Users/plans/a.png"', "forward slashes"),
        (r'note = "see \sigma"', r'note = "see \\sigma"', "doubled"),
        ("rotating = True", "rotating = true", "lower-case"),
        ("rotating = FALSO", "rotating = false", "lower-case"),
        ('a = { min = "1 N"; max = "2 N" }', 'a = { min = "1 N", max = "2 N" }', "commas"),
        ('a = { min = "1 N" max = "2 N" }', 'a = { min = "1 N", max = "2 N" }', "commas"),
        ("a = { min = 1, max = 2, }", "a = { min = 1, max = 2 }", "commas"),
        ("a = [1,5; 2,5]", 'a = ["1,5", "2,5"]', "commas"),
        ('d = "35 mm";', 'd = "35 mm"', "commas"),
        ('d = "35 mm', 'd = "35 mm"', "not closed"),
        ("d = '35 mm", "d = '35 mm'", "not closed"),
        ("a = { min = 1, max = 2", "a = { min = 1, max = 2 }", "not closed"),
        ("[[section]", "[[section]]", "not closed"),
        ('d: "35 mm"', 'd = "35 mm"', "single ="),
        ('d\u00a0= "35 mm"', 'd = "35 mm"', "non-breaking"),
        ('d = "35 mm" // outer', 'd = "35 mm" # outer', "comment"),
        ('σ = "35 MPa"', '"σ" = "35 MPa"', "Greek"),
        ("diámetro = 35 mm", '"diámetro" = "35 mm"', "accents"),
    ],
)
def test_a_syntax_error_shows_the_corrected_line(faults, typed, corrected, cause):
    line, _, message = faults(f"[parameters]\n{typed}\n{CALC}")[0]
    assert line == 2
    assert cause in message
    assert message.endswith(f": {corrected}")
    tomllib.loads(corrected)


def test_syntax_errors_and_the_faults_behind_them_come_together(faults):
    found = faults("""
        [material]
        ultimate = 690 MPa
        yeild = “580 MPa”
        [[section]]
        name = "a"
        rotating = True
        axial = {
          min = "1 kN",
          max = "2 kN",
        }
        finish = "shiny"
    """)
    assert [line for line, _, _ in found] == [2, 3, 3, 6, 7, 11]
    assert found[2][2] == "unknown key; did you mean yield?"
    assert found[4][2].endswith('axial = { min = "1 kN", max = "2 kN" }')


def test_a_repeated_table_points_to_the_first(faults):
    found = faults(f'[material]\nyield = "1 MPa"\n[material]\nultimate = 2 MPa\n{CALC}')
    assert [line for line, _, _ in found] == [3, 4]
    assert "already opened at line 1" in found[0][2]


def test_a_repeated_key_gives_no_model(faults, read_text):
    text = f"[parameters]\nd = 1\nL = 2\nd = 3\n{CALC}"
    assert faults(text) == [(4, "d", "this key was already set at line 2; delete that line or this one: d = 3")]
    assert read_text(text).model is None


@pytest.mark.parametrize("count", [1, 2])
def test_single_brackets_for_sections(faults, count):
    found = faults("".join(f'[section]\nname = "s{i}"\naxial = "1 MPa"\n' for i in range(count)))
    assert [(line, message[-11:]) for line, _, message in found] == [(1, "[[section]]"), (4, "[[section]]")][:count]


def test_double_brackets_for_a_table(faults):
    [(line, _, message)] = faults(f'{CALC}[[material]]\nultimate = "1 MPa"')
    assert (line, message[-12:]) == (4, ": [material]")


def test_a_list_item_without_its_comma(faults):
    [(line, _, message)] = faults("""
        [[section]]
        name = "a"
        block = [
          { cycles = 1, axial = "1 MPa" }
          { cycles = 2, axial = "2 MPa" },
        ]
    """)
    assert line == 4
    assert message.endswith('{ cycles = 1, axial = "1 MPa" },')


@pytest.mark.parametrize("rest", ["", CALC, "clamp = 0\n"])
def test_an_open_list_is_reported_where_it_opens(faults, rest):
    [(line, _, message)] = faults(f"[shaft]\nsegments = [\n  {{ length = 1, diameter = 1 }},\n{rest}")
    assert line == 2
    assert "close it with ]" in message


def test_an_open_long_string_is_reported_where_it_opens(faults):
    [(line, _, _)] = faults(f'[report]\nnotes = """One\ntwo\n{CALC}')
    assert line == 2


def test_a_line_with_no_hint_is_shown_and_the_search_goes_on(faults):
    found = faults(f"[parameters]\nd =\nL = 5 in\n{CALC}")
    assert [line for line, _, _ in found] == [2, 3]
    assert "not valid TOML" in found[0][2]


def test_the_language_is_found_in_a_broken_file(read_text):
    assert read_text("[report]\nlanguage = “en+es”\n???").language == "en"
    assert read_text("???").language == "es"
