"""Strings, runs of text and formulas as expressions of Typst's code mode. Text is only ever inside a string."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from reportgen.document.typeset import text_width
from reportgen.document.typeset.boxes import Contour
from reportgen.document.typeset.placement import FormulaPart, PlacedText
from reportgen.writers.runs import MARKS, Run, set_apart

# With `@` among these, no string can look like the name of a package.
_ESCAPED = re.compile('["\\\\@\x00-\x1f\x7f-\x9f\u2028\u2029]')
_OVERLONG_WORD = re.compile(r"[^ \n]{32,}")


class TypstCode(str):
    """Typst code that is ready, and is not to be quoted."""


def string(text: str) -> TypstCode:
    return TypstCode('"' + _ESCAPED.sub(lambda match: f"\\u{{{ord(match[0]):x}}}", text) + '"')


def number(value: float, unit: str = "") -> TypstCode:
    return TypstCode(f"{round(value, 3) + 0:g}{unit}")


def array(items: Iterable[str]) -> TypstCode:
    return TypstCode("(" + "".join(f"{item}," for item in items) + ")")


def joined(items: Iterable[str], separator: str = ";") -> TypstCode:
    parts = list(items)
    if len(parts) == 1:
        return TypstCode(parts[0])
    return TypstCode("{" + separator.join(parts) + "}" if parts else "[]")


def call(function: str, *arguments: str, **named: str | bool | None) -> TypstCode:
    """Named arguments that are None or False are left to their defaults."""
    options = [
        f"{name.replace('_', '-')}:{'true' if value is True else value}" for name, value in named.items() if value
    ]
    return TypstCode(f"{function}({','.join([*arguments, *options])})")


def prepared(runs: Sequence[Run], stacked: Collection[str] = ()) -> list[Run]:
    """Set apart, and with breaks in any overlong word, which Typst would let leave the page."""
    return [
        replace(run, text=_OVERLONG_WORD.sub(_breakable, run.text)) if _OVERLONG_WORD.search(run.text) else run
        for run in set_apart(runs, stacked)
    ]


def _breakable(word: re.Match[str]) -> str:
    return re.sub(".{12}(?=.{4})", "\\g<0>\u200b", word[0])


def content(runs: Sequence[Run]) -> TypstCode:
    parts = []
    for (anchor, url), group in groupby(runs, lambda run: (run.anchor, run.url)):
        inner = _styled(list(group), 0)
        if anchor:
            inner = call("go-to", string(anchor), inner)
        elif url:
            inner = call("web-link", string(url), inner)
        parts.append(inner)
    return joined(parts)


def _styled(runs: Sequence[Run], depth: int) -> TypstCode:
    """Runs that share a style share its call, so that a badge has one background."""
    parts = []
    for styles, group in groupby(runs, lambda run: run.styles[depth : depth + 1]):
        members = list(group)
        if not styles:
            parts.append(string(_with_whole_units("".join(run.text for run in members))))
            continue
        style = styles[0]
        first = members[0]
        inner = _styled(members, depth + 1)
        if style == "bar" and first.bar:
            parts += [call("bar", number(min(max(first.bar.utilisation, 0), 1)), str(first.bar.exceeds).lower()), inner]
            continue
        if style == "second":
            inner = call("text", inner, lang=string(first.language))
            if not MARKS.isdisjoint(first.styles):
                style = "second-of-mark"
        parts.append(call("styled", string(style), inner))
    return joined(parts)


def _with_whole_units(text: str) -> str:
    """A line may break after a slash, so one in the unit of a value, as in m/s², gets a word joiner."""
    return re.sub(r"(\u00a0[^\s/]+/)(?=\S)", "\\1\u2060", text)


def formula(part: FormulaPart) -> TypstCode:
    texts = (_placed(text) for text in _merged(part.texts) if text.text.strip(" "))
    outlines = (segment for contour in part.contours for segment in _outline(contour))
    links = (
        array([string(link.anchor), *map(number, (link.left, link.top, link.width, link.height))])
        for link in part.links
    )
    return call("formula", number(part.width), number(part.height), array(texts), array(outlines), array(links))


def _merged(texts: Sequence[PlacedText]) -> list[PlacedText]:
    """A number and its unit become one text, which a search then finds."""
    merged: list[PlacedText] = []
    end = 0.0
    for text in texts:
        last = merged[-1] if merged else None
        if last and abs(text.x - end) < 1e-6 and text._replace(text=last.text, x=last.x) == last:
            merged[-1] = last._replace(text=last.text + text.text)
        else:
            merged.append(text)
        end = text.x + text.size * text_width(text.text, text.italic, text.bold)
    return merged


def _placed(text: PlacedText) -> TypstCode:
    """Typst drops the spaces that open a line, so they become an offset."""
    stripped = text.text.lstrip(" ")
    x = text.x + text.size * text_width(text.text.removesuffix(stripped), text.italic, text.bold)
    body = string(stripped)
    if text.size != 1 or text.italic or text.bold:
        size = number(text.size, "em") if text.size != 1 else None
        style = '"italic"' if text.italic else None
        body = call("text", body, size=size, style=style, weight='"bold"' if text.bold else None)
    return array([number(x), number(text.y), body])


def _outline(contour: Contour) -> list[TypstCode]:
    segments: list[TypstCode] = []
    for segment in contour:
        command = "curve.cubic" if len(segment) == 3 else "curve.line"
        points = (f"({number(x, 'em')},{number(y, 'em')})" for x, y in segment)
        segments.append(call(command if segments else "curve.move", *points))
    return [*segments, call("curve.close", mode='"straight"')]
