from itertools import pairwise
from pathlib import Path

import pytest

from reportgen.analysis.design_equation import how_solved
from reportgen.analysis.study import study
from reportgen.calc.arithmetic import evaluate_tree
from reportgen.calc.formula_text import to_text
from reportgen.calc.tree import Number, walk
from reportgen.disciplines.registry import load

CASES = Path(__file__).parents[2] / "cases"


def design_equation(done):
    return how_solved(done)[0]


def trials(done):
    return how_solved(done)[1]


def solved(name):
    return study(load(CASES / f"{name}.toml"))


def checked(condition, guess=1):
    return f"""
        [parameters]
        x = {guess}
        a = 2
        b = 30
        [[calc]]
        name = "y"
        formula = "x^3 + a * x"
        [[check]]
        name = "c"
        condition = "{condition}"
        [solve]
        for = "x"
    """


def value(equation):
    return evaluate_tree(equation.tree, lambda name: equation.steps[name].value)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["tie-rod", "torsion-bar", "cantilever", "forged-plate", "grooved-shaft", "overhung-shaft", "collared-bar"]
)
def test_the_equation_gives_the_exact_solution_with_small_whole_numbers(name):
    done = solved(name)
    equation = design_equation(done)
    assert value(equation) == pytest.approx(done.solution.exact, rel=1e-8)
    assert done.solution.parameter not in equation.steps
    assert {node.value for node in walk(equation.tree) if isinstance(node, Number)} <= {1, 2, 3, 4, 16, 32}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("tie-rod", "sqrt(4 * rod.F_a * requirement.safety / (pi * rod.Se))"),
        ("torsion-bar", "cbrt(16 * requirement.safety / pi * (bar.T_m / bar.Ssy + bar.T_a / bar.Sse))"),
    ],
)
def test_the_equation_is_the_books(name, text):
    assert to_text(design_equation(solved(name)).tree) == text


@pytest.mark.slow
def test_factors_are_those_of_the_exact_solution_not_of_the_rounded_one():
    path = CASES / "torsion-bar.toml"
    text = path.read_text(encoding="utf-8").partition("[solve]")[0] + '[solve]\nfor = "d"\nround = "5 mm"\n'
    done = study(load(path, content=text.encode()))
    assert design_equation(done).steps["bar.Sse"].value > 1.01 * done.design.value("bar.Sse")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("condition", "guess", "text"),
    [
        ("a * x^2 >= b", 1, "sqrt(b / a)"),
        ("b / x^3 <= 0.577 * a", 1, "cbrt(b / (0.577 * a))"),
        ("x^4 >= b * x", 5, "cbrt(b)"),
        ("sqrt(x^2 + a^2) <= b", 1, "sqrt(b^2 - a^2)"),
        ("a * (x - 1) + x <= b", 1, "(a + b) / (1 + a)"),
        ("max(a * x, x, 1) <= b", 1, "b / a"),
        ("abs(x - a) <= b", -1, "-(b - a)"),
        ("x^a >= b", 1, "b^(1 / a)"),
        ("x * sin(a) >= b", 1, "b / sin(a)"),
    ],
)
def test_a_check_is_solved_for_its_unknown(study_of, condition, guess, text):
    done = study_of(checked(condition, guess))
    assert to_text(design_equation(done).tree) == text
    assert trials(done) is None


@pytest.mark.slow
def test_what_cannot_be_isolated_is_left_to_trials(study_of):
    done = study_of(checked("y >= b"))
    table = trials(done)
    assert design_equation(done) is None
    assert [step.id for step in table.columns] == ["x", "y"]
    assert [y for _, y in table.rows] == pytest.approx([x**3 + 2 * x for x, _ in table.rows])
    assert table.rows[-1][1] == pytest.approx(30)


@pytest.mark.slow
def test_a_chain_that_doubles_at_each_step_is_given_up(study_of):
    steps = "".join(f'[[calc]]\nname = "s{k}"\nformula = "(s{k - 1} + s{k - 1}) / 2"\n' for k in range(1, 300))
    done = study_of(f'[parameters]\ns0 = 1\n{steps}[[check]]\nname = "c"\ncondition = "s299 >= 3"\n[solve]\nfor = "s0"')
    assert design_equation(done) is None


@pytest.mark.slow
def test_trials_close_in_where_a_factor_follows_the_unknown():
    done = solved("torsion-bar")
    table = trials(done)
    assert [step.id for step in table.columns] == ["d", "bar.kb_torsion", "bar.Sse", "bar.n"]
    assert 3 <= len(table.rows) <= 5
    assert all(far > near for far, near in pairwise(abs(row[0] - done.solution.exact) for row in table.rows))
    assert table.rows[-1][-1] == pytest.approx(done.design.value("requirement.safety"))
    assert table.rows[-1][1] == pytest.approx((done.solution.exact / 7.62) ** -0.1133)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["tie-rod", "overhung-shaft", "stepped-shaft"])
def test_there_are_no_trials_where_no_factor_varies_or_nothing_is_solved(name):
    assert trials(solved(name)) is None
