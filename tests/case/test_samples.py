import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reportgen.case import samples
from reportgen.case.samples import read_samples
from reportgen.errors import Place, Refusal
from reportgen.messages import LANGUAGES, translate

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=200)


def read(text, column=None, decimal=None):
    return read_samples(text.encode(), "f.csv", column, decimal)


@pytest.mark.parametrize(
    ("text", "column", "header", "unit"),
    [
        ("1.5\n-2\n3.25", None, None, None),
        ("\n\n 1.5 \n\n−2\n+325e-2\n\n", None, None, None),
        ("Force\n1,5\n-2\n3,25\n", None, "Force", None),
        ("Force, kN\n1,5\n-2,0\n3,25\n", "force", "Force", "kN"),
        ("Press 3, line B\nForce\nkN\n1.5\n-2\n3.25\n", None, "Force", "kN"),
        ("kN\n1.5\n-2\n3.25\n", None, None, "kN"),
        ('"1,5"\n"-2"\n"3,25"\n', None, None, None),
        ("t,F\n0,1.5\n1,-2\n2,3.25\n", "f", "F", None),
        ("t,M\n0,1.5\n1,-2\n2,3.25\n", 2, "M", None),
        ("t,N\n0,1.5\n1,-2\n2,3.25\n", 2, "N", None),
        ("t, Force (kN)\n0, 1.5\n1, -2\n2, 3.25\n", "FORCE", "Force", "kN"),
        ("t,Force (left)\n0,1.5\n1,-2\n2,3.25\n", 2, "Force (left)", None),
        ('t,F\n"0,1","1,5"\n"0,2",-2\n"0,3","3,25"\n', "F", "F", None),
        ("t;Par [N·m]\n0,1;1,5\n0,2;-2\n;\n0,3;3,25\n;\n", "par [n·m]", "Par", "N·m"),
        ("sep=;\nt;F;\n0;1,5;\n1;-2;\n2;3,25;\n", 2, "F", None),
        ("sep=|\n0|1.5\n1|-2\n2|3.25\n", 2, None, None),
        ("Ensayo;\nRate;100\nBy;Lab\n\nt;F\ns;kN\n0;1,5\n1;-2\n2;3,25\n", 2, "F", "kN"),
        ("2024-05-01;\nt;F\n[s];[kN]\n0;1,5\n1;-2\n2;3,25\n", "F", "F", "kN"),
        ("t;F\ns;toneladas\n0;1,5\n1;-2;restart\n2;3,25\n", "F", "F", "toneladas"),
        ("Time\tLoad\n10:00:00\t1,5\n10:00:01\t-2\n10:00:02\t3,25\n", None, "Load", None),
        ("2024-05-01 10:00:00,1.5,OK\n2024-05-01 10:00:01,-2,OK\n2024-05-01 10:00:02,3.25,\n", None, None, None),
        ("01.05.2024;1,5\n02.05.2024;-2\n03.05.2024;3,25\n", None, None, None),
        ("# Time [s]  Force [kN]\n  0.0   1.5\n  0.1  -2\n  0.2   3.25\n", "force", "Force", "kN"),
        ("0,1 1,5\n0,2 -2,0\n0,3 3,25\n", 2, None, None),
        ("step,F\nlift,1.5\nhold,-2\ndrop,3.25\n", None, "F", None),
        (",F\n0,1.5\n1,-2\n2,3.25\n", "F", "F", None),
        ("0,1;1,500\n0,2;-2,000\n0,3;3,250\n", 2, None, None),
        ("1.500\n-2.000\n3.250\n", None, None, None),
    ],
)
def test_forms(text, column, header, unit):
    found = read(text, column)
    assert found.values.dtype == np.float64
    assert (found.values.tolist(), found.header, found.unit) == ([1.5, -2, 3.25], header, unit)


@pytest.mark.parametrize(
    ("text", "column", "decimal", "values"),
    [
        ("1,5\n2,7\n", None, "comma", [1.5, 2.7]),
        ("Fuerza\n1,5\n2,7\n", None, None, [1.5, 2.7]),
        ("1,5\n2,7\n", 1, "point", [1, 2]),
        ("1,5\n2,7\n", 2, None, [5, 7]),
        ("t,F\n1,5\n2,7\n", "t", None, [1, 2]),
        ("0;1,500\n1;2,250\n", 2, "comma", [1.5, 2.25]),
        ("0;1,500\n1;2,250\n", 2, "point", [1500, 2250]),
        ("0;1.234,5\n1;2 000\n2;7\n", 2, "comma", [1234.5, 2000, 7]),
        ('F\n"1,500"\n950\n', None, "point", [1500, 950]),
    ],
)
def test_two_readings_are_settled_by_the_case(text, column, decimal, values):
    assert read(text, column, decimal).values.tolist() == values


@pytest.mark.parametrize(
    ("text", "column", "cause", "line"),
    [
        ("", None, "too_few", 1),
        ("F\n1\n", None, "too_few", 2),
        ("a\nb\n", None, "no_numbers", 2),
        ("t;F\n0;1\n1;\n2;3\n", 2, "gap", 3),
        ("t;F\n0;\n1;2\n2;3\n", 2, "gap", 2),
        ("10:00;\n10:01;2\n10:02;3\n", None, "gap", 1),
        ('F\n1\n""\n3\n', None, "gap", 3),
        ("step,F\nlift,\nhold,2\ndrop,3\n", None, "gap", 2),
        ("t,F\n0,1.5\n1,2\n2,\n", 2, "gap", 4),
        ("t,F\n0,1.5\n1,2\n2\n", 2, "row_width", 4),
        ("t;F\n0\n1;2\n2;3\n", 2, "row_width", 2),
        ("0 1 2\n1   3\n2 5 6\n", 2, "row_width", 2),
        ("0.1,950\n0.2,1,500\n0.3,900\n", 2, "row_width", 2),
        ("NaN\n1\n2\n", None, "not_a_number", 1),
        ("F\n#N/A\n1\n2\n", None, "not_a_number", 2),
        ("F\nlost\n1\n2\n", "F", "not_a_number", 2),
        ("Force\nlost\n1\n2\n", None, "not_a_number", 2),
        ("F\nkN\nlost\n1\n2\n", None, "not_a_number", 3),
        ("F\n1.2.3\n1\n2\n", None, "not_a_number", 2),
        ("t;F\n0;lost\n1;2\n2;3\n", 2, "not_a_number", 2),
        ("t;F\n0;kN\n1;2\n2;3\n", 2, "not_a_number", 2),
        ("1\n2\nlost\n3\n4\n", None, "not_a_number", 3),
        ("t;F\n0;1\n1;2\nPause\n2;3\n", 2, "not_a_number", 4),
        ("t;F\n0;1\n1;2\n2;3\nrestart;3\n", 2, "note_or_sample", 5),
        ("1\n1e999\n", None, "not_a_number", 2),
        ("1\n1_0\n", None, "not_a_number", 2),
        ("F\n1,5\n0,5x\n1,5\n", 1, "not_a_number", 3),
        ("Rate;100\n0;1\n1;2\n", 2, "note_or_sample", 1),
        ("1,5\n2,5\n", None, "one_or_two", 1),
        ("1,5\n2,5\n", 1, "one_or_two", 1),
        ("Press\n0,5\n1,7\n2,3\n", None, "one_or_two", 2),
        ("Press 3, line B\n4,5\n1,7\n", 1, "one_or_two", 2),
        ("10:00:00 1,5\n10:00:01 2,5\n", None, "one_or_two", 1),
        ("t,F\n0,1,2,5\n0,2,3,5\n", 2, "commas_twice", 2),
        ("1 500\n2 250\n", 1, "spaced", 1),
        ("0;950\n1;1,500\n", 2, "thousands", 2),
        ("0;1.500\n1;2.250\n", 2, "thousands", 1),
        ("950\n1.500\n", None, "thousands", 2),
        ("0;2,5\n1;1,234.5\n", 2, "thousands", 2),
        ("0;2,5\n1;1.5\n", 2, "other_mark", 2),
        ("t;F\n0;1\n1;2\n", None, "which_column", 2),
        ("t;F\n0;NaN\n1;NaN\n", None, "which_column", 2),
        ("t;F\n0;1\n1;2\n", 0, "no_such_column", 2),
        ("t;F\n0;1\n1;2\n", 3, "no_such_column", 2),
        ("t;F\n0;1\n1;2\n", "G", "unknown_header", 1),
        ("F;F\n0;1\n1;2\n", "F", "repeated_header", 1),
        ("t;F\n0;1;5\n1;2;5\n", "F", "header_width", 1),
        ("0;1\n1;2\n", "F", "no_header", 1),
        pytest.param("1;" * 20_000, 1, "long_line", 1, id="long"),
    ],
)
def test_refusals(text, column, cause, line):
    with pytest.raises(Refusal) as caught:
        read(text, column)
    assert (caught.value.message.key, caught.value.place) == (f"csv.{cause}", Place("f.csv", line))
    for language in LANGUAGES:
        words = translate(caught.value.message, language)
        assert cause not in ("one_or_two", "thousands") or 'decimal = "comma"' in words


@pytest.mark.parametrize("text", ["0;2,5\n1;-1.234,5\n", "0;2,5\n1;-1\xa0234,5\n", '0,2.5\n1,"-1,234.5"\n'])
def test_thousands_before_the_files_decimal_mark(text):
    assert read(text, 2).values.tolist() == [2.5, -1234.5]


def test_a_spreadsheets_unicode_text():
    found = read_samples("t\tTensión [N/mm²]\r\n0\t1,5\r\n1\t2\r\n".encode("utf-16"), "f.txt", "tensión", None)
    assert (found.values.tolist(), found.unit) == ([1.5, 2], "N/mm²")


@pytest.mark.slow
def test_long_files_keep_every_sample_and_line():
    text = "t;F\n" + "".join(f"{n};{n}\n\n" for n in range(40_000))
    assert read(text + "1;0,5\n", 2).values.tolist() == [*range(40_000), 0.5]
    with pytest.raises(Refusal) as caught:
        read(text + "1;nan\n", 2)
    assert caught.value.place.line == 80_002


def test_the_limit_on_samples(monkeypatch):
    monkeypatch.setattr(samples, "MAX_SAMPLES", 3)
    assert len(read("1\n2\n3\n").values) == 3
    with pytest.raises(Refusal) as caught:
        read("1\n2\n\n3\n4\n")
    assert (caught.value.message.key, caught.value.place.line) == ("csv.too_many", 5)


@pytest.mark.slow
@SEEDED
@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=2, max_size=8),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), ("  ", "."), ("  ", ",")]),
    st.sampled_from(["F", 2]),
)
def test_written_samples_read_back(values, marks, column):
    separator, mark = marks
    rows = [f"{n / 2}{separator}{value!r}".replace(".", mark) for n, value in enumerate(values)]
    assert read("\n".join(["Test 7", f"t{separator}F", *rows]), column).values.tolist() == values


@pytest.mark.slow
@SEEDED
@given(
    st.lists(st.sampled_from([*'12,;.\t "-#F\n\n\n\u2003\x0c', "kN", "[s]", "nan", "1,5", "\n3\n"])).map("".join),
    st.sampled_from([None, 1, 2, "F"]),
    st.sampled_from([None, "point", "comma"]),
)
def test_any_text_gives_numbers_or_a_refusal(text, column, decimal):
    try:
        values = read(text, column, decimal).values
    except Refusal:
        return
    assert np.isfinite(values).all()
