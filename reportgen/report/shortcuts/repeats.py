"""Work that WeasyPrint would do many times over with one result. Each function here wraps one of its own.

A style is a dictionary, so it is known by its `id`. It is kept too, so that no other can take that `id`.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache, partial
from math import inf
from types import SimpleNamespace
from typing import Any
from xml.etree.ElementTree import Element

_DECLARING = {"id", "lang", "style", "name", "width", "height"}
# The starts of the names of all the properties that bear on a text's glyphs and on where it breaks.
_LOOK = ("font_", "hyphen", "lang", "direction", "letter_spacing", "word_", "white_space", "overflow_wrap", "tab_size",
         "text_decoration_line", "block_ellipsis", "visibility")  # fmt: skip
_MOST_LINES = 20_000


@contextmanager
def without_repeats(steps: set[Element], fonts: Hashable) -> Iterator[None]:
    """The `steps` get no anchors meanwhile: the caller adds them. `fonts` stands for the faces and their files."""
    from weasyprint import css, draw
    from weasyprint.formatting_structure.boxes import Box
    from weasyprint.layout import block, inline, preferred, table

    names = [name for name in css.INITIAL_VALUES if name.startswith(_LOOK)]
    look, lines = _once_for_each_style(lambda style: repr([style[name] for name in names])), _lines(fonts)
    if len(lines) > _MOST_LINES:
        lines.clear()
    with (
        _wrapped([css], "find_style_attributes", partial(_sharing_styles, steps)),
        _wrapped([inline, preferred], "split_first_line", partial(_remembering_lines, lines, look)),
        _wrapped([inline, preferred], "can_break_text", cache),
        _wrapped([block, inline, table], "resolve_percentages", _remembering_sizes),
        _wrapped([inline], "strut", _once_for_each_style),
        _wrapped([Box], "is_in_normal_flow", _asking_once),
        _wrapped([draw], "draw_text", partial(_remembering_glyphs, look)),
    ):
        yield


@contextmanager
def _wrapped(owners: list[Any], name: str, decorator: Callable[[Any], Any]) -> Iterator[None]:
    stock = getattr(owners[0], name)
    quick = decorator(stock)
    try:
        for owner in owners:
            setattr(owner, name, quick)
        yield
    finally:
        for owner in owners:
            setattr(owner, name, stock)


def _sharing_styles(steps: set[Element], stock: Any) -> Any:
    """Like elements share one computed style, but each `id`, `lang` or `style` would set its whole subtree apart."""
    known: dict[tuple[str, str], Any] = {}

    def quick(*arguments: Any) -> Iterator[tuple[Any, ...]]:
        for specificity, element, declarations, base in stock(*arguments):
            causes = [pair for pair in element.items() if pair[0] in _DECLARING]
            if len(causes) != 1:
                yield specificity, element, declarations, base
            elif element not in steps:
                yield specificity, element, known.setdefault(causes[0], declarations), base

    return quick


@lru_cache(maxsize=1)
def _lines(fonts: Hashable) -> dict[Any, Any]:
    """The next report in the same fonts has most of the same texts, above all after an edit under `--watch`."""
    return {}


def _remembering_lines(known: dict[Any, Any], look: Any, stock: Any) -> Any:
    """A text is measured once for each width, and one that fitted whole needs no more where it has as much room."""

    def quick(text: str, style: Any, context: Any, room: Any, spacing: float, **keywords: Any) -> Any:
        whole, limit = (text, look(style), spacing), inf if room is None else room
        if whole in known and known[whole][3] <= limit:
            return known[whole]
        if (split := (*whole, room, *keywords.items())) in known:
            return known[split]
        line = layout, _, rest, width, _, _ = stock(text, style, context, room, spacing, **keywords)
        if style["block_ellipsis"] == "none":  # or drawing would change the layout's text
            known[whole if rest is None and width <= limit and layout.text == text else split] = line
        return line

    return quick


def _remembering_sizes(stock: Any) -> Any:
    """A box's margins, borders, padding and size follow from its style and the size of its container."""
    known: dict[Any, Any] = {}

    def quick(box: Any, containing_block: Any) -> None:
        size = containing_block
        key = id(box.style), (size.width, size.height) if hasattr(size, "width") else tuple(size)
        if key not in known:
            if box.style["border_collapse"] == "collapse":  # then its neighbours count too
                stock(box, size)
                return
            stock(known.setdefault(key, SimpleNamespace(style=box.style)), size)
        vars(box).update(vars(known[key]))

    return quick


def _once_for_each_style(stock: Any) -> Any:
    known: dict[int, Any] = {}
    return lambda style: (known.get(id(style)) or known.setdefault(id(style), (stock(style), style)))[0]


def _asking_once(stock: Any) -> Any:
    return lambda box: (box.style["float"] == "none" and box.style["position"] == "static") or stock(box)


def _remembering_glyphs(look: Any, stock: Any) -> Any:
    """A plain text that was drawn before is shown by the same operator, with no call to Pango."""
    known: dict[Any, Any] = {}

    def quick(stream: Any, box: Any, *arguments: Any) -> None:
        key, style = (box.pango_layout.text, look(box.style), box.justification_spacing, *arguments[1:]), box.style
        if key in known:
            font, shown = known[key]
            stream.set_color(style["color"])
            stream.begin_text()
            stream.set_text_matrix(1, 0, 0, -1, box.position_x, box.position_y + box.baseline)
            stream.set_font_size(*font)
            stream.stream.append(shown)
            stream.end_text()
            return
        before = max(len(stream.stream) - 1, 0)
        stock(stream, box, *arguments)
        written = stream.stream[before:]
        is_one_run = written[-1:] == [b"ET"] and sum(each.endswith(b"TJ") for each in written) == 1
        is_plain = style["text_decoration_line"] == "none" and arguments[1:] == ("clip", "none")  # no ellipsis
        if is_plain and is_one_run and written[-2].endswith(b"TJ"):
            known[key] = stream._old_font, written[-2]

    return quick
