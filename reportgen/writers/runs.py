"""Inline content as runs of text in one style each, for the writers that take no markup."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias, assert_never

from reportgen.calc.number_format import Quantity
from reportgen.document import markdown
from reportgen.document.blocks import Bar, Inline, Once, Styled
from reportgen.document.edition import Edition
from reportgen.document.typeset import Amount, Side, Symbol, notation, plain
from reportgen.document.typeset.compose import compose, on_one_line
from reportgen.document.typeset.markup import RADICALS, needs_brackets, only_primes, sign_in_prose
from reportgen.messages import Message, Text, Words
from reportgen.writers.markdown_text import one_line

MARKS = {"pass", "fail", "given"}  # the styles of verdicts and badges, which stay on one line


@dataclass(frozen=True, slots=True)
class Run:
    text: str
    # Outermost first: those of `Styled`, `second` for another language, `math`, `variable`, `sub` and `sup`,
    # and from a user's Markdown `strong`, `em`, `s` and `code`.
    styles: tuple[str, ...] = ()
    anchor: str = ""  # that it links to
    language: str = ""  # if it is not the report's first
    url: str = ""
    bar: Bar | None = None  # with the style `bar`: a writer that can draws it before the text


Content: TypeAlias = "Inline | markdown.MarkdownInline | tuple[Content, ...]"
Cells = Sequence[Sequence[Run]]  # of one row of a table


def runs(content: Content | None, edition: Edition) -> list[Run]:
    """Words come in each language, with nothing between: the writer sets a `second` run apart."""
    match content:
        case None:
            return []
        case tuple():
            return _in_sequence(content, edition)
        case Amount() if not content.link:
            return [Run(_unbreakable(plain(content)))]
        case Symbol() | Amount() | Side():
            return _styled("math", _row_runs(compose(content, on_one_line)))
        case Bar():
            return [Run(content.label, ("bar",), bar=content)]
        case Quantity():
            return [Run(_unbreakable(edition.text(content)))]
        case Styled() | markdown.Emphasis():
            return _styled(content.style, runs(content.content, edition))
        case Once(words):
            return _word_runs(words, edition, edition.language)
        case Message() | Text():
            return bilingual_runs([content], edition)
        case str():
            text = one_line(content)
            return [Run(text)] if text else []
        case markdown.Code(text):
            return [Run(one_line(text), ("code",))]
        case markdown.Link(target, inner):
            return [replace(run, url=target) for run in runs(inner, edition)]
        case markdown.LineBreak():
            return [Run("\n")]
    assert_never(content)


def _in_sequence(parts: Sequence[Content], edition: Edition) -> list[Run]:
    found: list[Run] = []
    for part in parts:
        following = runs(part, edition)
        if found and following and "stacked" in (*found[-1].styles, *following[0].styles):
            found.append(Run("\n"))
        found += following
    return found


def bilingual_runs(sentences: Sequence[Words], edition: Edition) -> list[Run]:
    """The sentences in one language after the other."""
    return [run for version in runs_by_language(sentences, edition) for run in version]


def runs_by_language(sentences: Sequence[Words], edition: Edition) -> list[list[Run]]:
    """The sentences together, once for each language in which they differ."""
    words = sentences[0] if len(sentences) == 1 else edition.joined(sentences)
    return [in_language(_word_runs(words, edition, tag), tag, edition) for tag in edition.versions(words)]


def in_language(found: list[Run], language: str, edition: Edition) -> list[Run]:
    """Marks the runs of any language but the report's first."""
    if language == edition.language:
        return found
    return [replace(run, language=language) for run in _styled("second", found)]


def _word_runs(words: Words, edition: Edition, language: str) -> list[Run]:
    return runs(tuple(edition.spans(words, language)), edition)


def set_apart(runs: Sequence[Run], stacked: Collection[str] = ()) -> list[Run]:
    """Puts a new line before each of the `stacked` styles, or else a wide space, `gap`, before a second language."""
    found: list[Run] = []
    before: tuple[str, ...] = ()
    for run in runs:
        entered = set(run.styles).difference(before)
        is_mark = not MARKS.isdisjoint(run.styles)
        if found and found[-1].text != "\n" and not entered.isdisjoint(stacked):
            found.append(Run("\n"))
        elif found and "second" in entered:
            found.append(replace(run, text="\u00a0\u00a0") if is_mark else Run(" ", ("gap",)))
        found.append(replace(run, text=_unbreakable(run.text)) if is_mark else run)
        before = run.styles
    return found


def _styled(style: str, inner: Iterable[Run]) -> list[Run]:
    return [replace(run, styles=(style, *run.styles)) for run in inner]


def _unbreakable(text: str) -> str:
    return text.replace(" ", "\u00a0")


def _row_runs(row: notation.Row) -> list[Run]:
    return [run for item in row for run in _item_runs(item)]


def _item_runs(item: notation.Item) -> list[Run]:
    match item:
        case notation.MathText(text, italic):
            return [Run(_unbreakable(text), ("variable",) if italic else ())]
        case notation.Sign():
            return [Run(sign_in_prose(item))]
        case notation.Atom(row, link):
            return [replace(run, anchor=link) for run in _row_runs(row)] if link else _row_runs(row)
        case notation.Fence(row, pair):
            return [Run(pair[0]), *_row_runs(row), Run(pair[1])]
        case notation.Root(row, degree):
            inside = [Run("("), *_row_runs(row), Run(")")] if needs_brackets(row) else _row_runs(row)
            return [Run(RADICALS[degree]), *inside]
        case notation.Scripts(base, sub, sup):
            below = _styled("sub", _row_runs(sub))
            if only_primes(sup):
                return [*_item_runs(base), *_row_runs(sup), *below]
            return [*_item_runs(base), *below, *_styled("sup", _row_runs(sup))]
    raise TypeError(item)  # on one line there are no stacked fractions
