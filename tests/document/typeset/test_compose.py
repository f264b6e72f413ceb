"""Brackets: what is printed must read back as the formula that was computed."""

import math
import re

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from reportgen.calc.tree import Binary, Name, Number
from reportgen.document.typeset import Amount, Side, Symbol, inline_html, inline_latex, plain
from reportgen.document.typeset.compose import compose
from reportgen.document.typeset.markup import plain_row

VALUES = {"n": "−3", "p": "2", "d": "35 mm", "F": "10 N", "k": Amount("2", 3), "t": Amount("", 3), "h": "1,5"}


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        ("5 - n", "5 − (−3)"),
        ("a * n", "a · (−3)"),
        ("n * a", "−3 · a"),
        ("a + n * b", "a + (−3) · b"),
        ("n ** 2", "(−3)²"),
        ("-n", "−(−3)"),
        ("-(a ** 2)", "−a²"),
        ("(-a) ** 2", "(−a)²"),
        ("d ** 2", "(35 mm)²"),
        ("k ** 2", "(2 × 10³)²"),
        ("t ** 2", "(10³)²"),
        ("a / k", "a/(2 × 10³)"),
        ("F / d", "(10 N)/(35 mm)"),
        ("(a / b) ** c", "(a/b)^c"),
        ("(a ** b) ** c", "(a^b)^c"),
        ("a ** (1 / b)", "a^(1/b)"),
        ("a - (b - c)", "a − (b − c)"),
        ("(a - b) - c", "a − b − c"),
        ("a / b * c", "(a/b) · c"),
        ("a / (b * c)", "a/(b · c)"),
        ("a * (b + c * (a + b))", "a · [b + c · (a + b)]"),
        ("min(a, p)", "min(a, 2)"),
        ("min(h, p)", "min(1,5; 2)"),
        ("sqrt(d) + cbrt(a)", "√(35 mm) + ∛a"),
        ("sin(a) ** 2", "[sin(a)]²"),
        ("abs(a) <= pi", "|a| ≤ π"),
    ],
)
def test_brackets_stand_where_they_are_needed(side, formula, text):
    assert plain(side(formula, **VALUES)) == text


@pytest.mark.parametrize(
    ("formula", "dot"),
    [
        ("a * b", False),
        ("2 * a", False),
        ("q * (a - 1)", False),
        ("a * 2", True),
        ("d * a", True),
        ("a * speed", True),
        ("2 * (1 / 3)", True),
        ("2 * cbrt(a)", True),
    ],
)
def test_a_product_shows_a_dot_where_it_could_be_misread(side, formula, dot):
    assert (r"\cdot" in inline_latex(side(formula, **VALUES))) is dot


def formulas(children):
    pairs = st.tuples(children, st.sampled_from(["+", "-", "*", "/", "**"]), children)
    wrapped = st.tuples(st.sampled_from(["-", "sqrt", "sin"]), children)
    return pairs.map(lambda parts: "({} {} {})".format(*parts)) | wrapped.map(lambda parts: "({}({}))".format(*parts))


def read_plain(text):
    """As Python, which knows the usual precedence. A unit is one more factor."""
    text = re.sub(
        "[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda match: "^" + match[0].translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")), text
    )
    text = re.sub(r"√([\w.]+)", r"√(\1)", text).replace(" mm", " * mm")
    return text.translate(str.maketrans({"−": "-", "·": "*", "×": "*", "^": "**", "[": "(", "]": ")", "√": "sqrt"}))


def read_latex(text):
    for old, new in [(r"\left", ""), (r"\right", ""), (r"\;", "*"), (r"\,", "*"), (r"\cdot", "*"), (r"\times", "*")]:
        text = text.replace(old, new)
    text = re.sub(r"\\mathrm\{(\w+)\}", r"\1", text).replace(r"\sqrt", "sqrt").replace(r"\dfrac{", "over{")
    return read_plain(text.replace("}{", ",").replace("{", "(").replace("}", ")"))


def evaluate(text):
    names = {"a": 1.3, "n": -3.0, "d": 3.5 * 0.7, "k": 0.2, "mm": 0.7}
    return eval(text, {"sqrt": math.sqrt, "sin": math.sin, "over": lambda top, bottom: top / bottom}, names)


@pytest.mark.slow
@settings(derandomize=True, max_examples=400, deadline=None)
@given(formula=st.recursive(st.sampled_from(["a", "n", "d", "k", "1.5"]), formulas, max_leaves=8))
def test_printed_formulas_read_back_with_the_same_value(side, formula):
    try:
        expected = evaluate(formula)
    except (ArithmeticError, ValueError, TypeError):
        expected = None
    assume(isinstance(expected, float) and abs(expected) < 1e6)
    printed = side(formula, n="−3.0", d="3.5 mm", k=Amount("2.0", -1))
    broken_up = plain_row(compose(printed, lambda item: False))
    for text in (read_plain(plain(printed)), read_plain(broken_up), read_latex(inline_latex(printed))):
        assert evaluate(text) == pytest.approx(expected, rel=1e-6, abs=1e-9), text


def test_a_long_sum_does_not_exhaust_the_stack():
    node = Name("a")
    for _ in range(1500):
        node = Binary("+", node, Number(1))
    assert plain(Side(node, lambda leaf: Amount("1"))).count("+") == 1500


def test_inline_html_has_italics_scripts_and_links(side):
    assert inline_html(side("Sut ** 2 + d", link="s-1", d="3 mm")) == (
        '<span class="math"><i>S</i><sub>ut</sub><sup>2</sup> + <a href="#s-1">3\u00a0mm</a></span>'
    )


def test_inline_html_keeps_markup_as_text():
    assert inline_html(Symbol("<b>", "&")) == '<span class="math">&lt;b&gt;<sub>&amp;</sub></span>'
    assert inline_html(Amount("1", link='"><i')) == '<span class="math"><a href="#&quot;&gt;&lt;i">1</a></span>'
