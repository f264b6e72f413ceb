"""TOML 1.0 on every Python. From 3.15 `tomllib` also takes TOML 1.1, which would not open on a colleague's 3.11."""

from __future__ import annotations

import re
import tomllib
from typing import Any

from reportgen.case.positions import TOKEN

_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_TIME_WITHOUT_SECONDS = re.compile(r"\s*(?:\d{4}-\d\d-\d\d[Tt ])?\d\d(:)\d\d(?!:\d\d)")


def loads(text: str) -> dict[str, Any]:
    """As `tomllib.loads`. A `?` is put into what only TOML 1.1 allows, so that either parser stops at that place."""
    position = _first_extension(text)
    if position is not None:
        text = f"{text[:position]}?{text[position:]}"
    return tomllib.loads(text)


def _first_extension(text: str) -> int | None:
    """Where the text first has a line break or a last comma in braces, a `\\e` or `\\x`, or a time without seconds."""
    brackets: list[str] = []
    previous = ""
    for match in TOKEN.finditer(text):
        token = match[0].strip(" \t\r")
        if not token:
            continue
        if brackets[-1:] == ["{"] and (token[0] in "\n#" or (previous, token) == (",", "}")):
            return match.start()
        if token in ("{", "["):
            brackets.append(token)
        elif token in ("}", "]"):
            del brackets[-1:]
        elif token[0] == '"':
            for escape in _ESCAPE.finditer(text, *match.span()):
                if escape[1] in "ex":
                    return escape.start(1)
        elif time := _TIME_WITHOUT_SECONDS.match(text, *match.span()):
            return time.start(1)
        previous = token
    return None
