"""What PDF/A-3b forbids and an engine writes anyway. Some of it is corrected here, and the rest is detected."""

import re
from typing import Any

from reportgen.messages import Message

MAX_GRAPHICS_STATES = 28
PLACEHOLDER = "[?]"  # for a character that no font has
_MOST_CHARACTERS_NAMED = 10
# Those of HTML or SVG, except `<body>`, whose attributes hold the running heads.
_TAGS = re.compile(r"(<(?:title|style)\b[^<]*|<(?!body\b)[^>]*>)")


def character_names(characters: set[str]) -> list[str]:
    names = [f"{character} (U+{ord(character):04X})" for character in sorted(characters)]
    return names if len(names) <= _MOST_CHARACTERS_NAMED else [*names[:_MOST_CHARACTERS_NAMED], "…"]


def with_placeholders(markup: str, characters: set[str], not_drawn: re.Pattern[str] = _TAGS) -> str:
    """Replaces the characters everywhere but in what `not_drawn` captures, so that links still work."""
    if not characters:
        return markup
    table = dict.fromkeys(map(ord, characters), PLACEHOLDER)
    pieces = not_drawn.split(markup)
    pieces[::2] = [text.translate(table) for text in pieces[::2]]
    return "".join(pieces)


def stop_interpolation(pdf: Any) -> None:
    for stream in _streams(pdf):
        if "Interpolate" in stream.extra:
            stream.extra["Interpolate"] = "false"


def missing_characters(document: Any) -> set[str]:
    """The characters that no font had, and that were drawn as `.notdef`."""
    return {chr(code) for font in document.fonts.values() for code in font.missing}


def violations(pdf: Any, missing: set[str]) -> list[Message]:
    found = []
    if missing:
        found.append(Message("pdf.cause_glyph"))
    if any(_nesting(stream) > MAX_GRAPHICS_STATES for stream in _streams(pdf)):
        found.append(Message("pdf.cause_nesting", limit=MAX_GRAPHICS_STATES))
    if any(stream.extra.get("ColorSpace") == "/DeviceCMYK" for stream in _streams(pdf)):
        found.append(Message("pdf.cause_cmyk"))
    return found


def _streams(pdf: Any) -> list[Any]:
    import pydyf

    return [item for item in pdf.objects if isinstance(item, pydyf.Stream)]


def _nesting(stream: Any) -> int:
    depth = deepest = 0
    for operator in stream.stream:
        if operator == b"q":
            depth += 1
            deepest = max(deepest, depth)
        elif operator == b"Q":
            depth -= 1
    return deepest
