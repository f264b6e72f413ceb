"""Notation on one line: Unicode text for terminals and screen readers, and HTML for prose and tables."""

import re
from html import escape

from reportgen.calc.number_format import THIN_SPACE
from reportgen.document.typeset.atoms import SUPERSCRIPT, AnySide
from reportgen.document.typeset.compose import compose, on_one_line
from reportgen.document.typeset.notation import Atom, Fence, Item, MathText, OperatorRole, Root, Row, Scripts, Sign

RADICALS = {2: "√", 3: "∛"}


def plain(side: AnySide) -> str:
    return plain_row(compose(side, on_one_line))


def inline_html(side: AnySide) -> str:
    return f'<span class="math">{_html_row(compose(side, on_one_line))}</span>'


def plain_row(row: Row) -> str:
    return "".join(map(_plain, row))


def _plain(item: Item) -> str:
    match item:
        case MathText(text):
            return text
        case Sign(text, role):
            # With no italics to tell symbols from units, every product shows its dot.
            return _spaced(text or "·", role, " ")
        case Atom(row):
            return plain_row(row)
        case Fence(row, pair):
            return pair[0] + plain_row(row) + pair[1]
        case Root(row, degree):
            return RADICALS[degree] + _enclosed(plain_row(row), row)
        case Scripts(base, sub, sup):
            below = "_" + plain_row(sub) if sub else ""
            above = plain_row(sup)
            if only_primes(sup):
                return _plain(base) + above + below
            if re.fullmatch("−?[0-9]+", above):
                return _plain(base) + below + above.translate(SUPERSCRIPT)
            return f"{_plain(base)}{below}^{_enclosed(above, sup)}"
    raise TypeError(item)


def _html_row(row: Row) -> str:
    return "".join(map(_html, row))


def _html(item: Item) -> str:
    match item:
        case MathText(text, italic):
            text = escape(text).replace(" ", "\u00a0")
            return f"<i>{text}</i>" if italic else text
        case Sign():
            return escape(sign_in_prose(item))
        case Atom(row, link):
            return f'<a href="#{escape(link)}">{_html_row(row)}</a>' if link else _html_row(row)
        case Fence(row, pair):
            return pair[0] + _html_row(row) + pair[1]
        case Root(row, degree):
            return RADICALS[degree] + _enclosed(_html_row(row), row)
        case Scripts(base, sub, sup):
            below = f"<sub>{_html_row(sub)}</sub>" if sub else ""
            if only_primes(sup):
                return _html(base) + _html_row(sup) + below
            return f"{_html(base)}{below}<sup>{_html_row(sup)}</sup>"
    raise TypeError(item)


def only_primes(superscript: Row) -> bool:
    """Primes are already raised, and come before a subscript. An empty superscript counts too."""
    return not plain_row(superscript).strip("′″")


def sign_in_prose(sign: Sign) -> str:
    """The sign with its spaces. A product by juxtaposition is a thin space."""
    if not sign.text:
        return THIN_SPACE
    return _spaced(sign.text, sign.role, THIN_SPACE if sign.role is OperatorRole.TIMES_TEN else " ")


def _spaced(text: str, role: OperatorRole, space: str) -> str:
    if role is OperatorRole.SLASH:
        return text
    return text + space if role is OperatorRole.COMMA else space + text + space


def needs_brackets(row: Row) -> bool:
    """With no bar over it and no raised baseline, anything but one name or one number needs brackets."""
    return not all(letter.isalpha() or letter in "0123456789_.," for letter in plain_row(row))


def _enclosed(written: str, row: Row) -> str:
    return f"({written})" if needs_brackets(row) else written
