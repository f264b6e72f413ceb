import ast

import pytest

from reportgen.calc.tree import Binary, Call, Compare, Name, Negate, Number, Pi
from reportgen.document.assets import TEMPLATES
from reportgen.document.typeset import Amount, Side, Symbol

OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^", ast.LtE: "<=", ast.Lt: "<"}
FACES = {"Regular": "", "Italic": "font-style:italic", "Bold": "font-weight:bold"}
FACES["BoldItalic"] = "font-style:italic;font-weight:bold"


def tree(node):
    match node:
        case ast.BinOp(left, operator, right):
            return Binary(OPERATORS[type(operator)], tree(left), tree(right))
        case ast.Compare(left, [operator], [right]):
            return Compare(OPERATORS[type(operator)], tree(left), tree(right))
        case ast.UnaryOp(ast.USub(), operand):
            return Negate(tree(operand))
        case ast.Call(ast.Name(function), arguments):
            return Call(function, tuple(map(tree, arguments)))
        case ast.Name(name):
            return Pi() if name == "pi" else Name(name)
    return Number(node.value)


def make_side(formula, link="", **values):
    """A formula in Python's syntax. The names in `values` print as given: "35 mm" or an Amount."""

    def atom(leaf):
        if isinstance(leaf, Number):
            return Amount(f"{leaf.value:g}")
        value = values.get(leaf.name, Symbol.from_name(leaf.name))
        if isinstance(value, str):
            digits, _, unit = value.partition(" ")
            return Amount(digits, unit=unit, link=link)
        return value

    return Side(tree(ast.parse(formula, mode="eval").body), atom)


def make_page(body):
    """A page whose text is 12 pt and 36 em wide, between margins of 60 pt."""
    faces = "".join(
        f'@font-face{{font-family:"Report Serif";src:url({(TEMPLATES / "fonts" / f"ReportSerif-{name}.ttf").as_uri()});'
        f"{style}}}"
        for name, style in FACES.items()
    )
    sheet = (TEMPLATES / "formulas.css").read_text(encoding="utf-8")
    page = '@page{size:552pt 800pt;margin:60pt}body{margin:0;font:12pt "Report Serif"}'
    return f'<!doctype html><meta charset="utf-8"><style>{faces}{page}{sheet}</style><body>{body}'


@pytest.fixture(scope="session")
def side():
    return make_side


@pytest.fixture(scope="session")
def page():
    return make_page
