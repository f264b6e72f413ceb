"""The warnings about a case's drawings and logo."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from reportgen.case.model import Model
from reportgen.errors import Refusal
from reportgen.messages import Message


def drawing_warnings(model: Model) -> Iterator[Message]:
    for file in (model.report.logo, *(drawing.file for drawing in model.drawings)):
        kinds = _differences(file.content) if file and is_markup(file.content) else ()
        if file and kinds:
            features = [Message(f"drawing.uses_{kind}") for kind in kinds]
            yield Message("drawing.drawing_differs", name=file.name, features=features)


def is_markup(content: bytes) -> bool:
    return content[:1000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<")


@lru_cache(maxsize=128)  # each alternative asks again
def _differences(content: bytes) -> tuple[str, ...]:
    from reportgen.svg.cleaning import find_differences

    try:
        return tuple(sorted(find_differences(content)))
    except Refusal:  # building the report refuses it, with its place
        return ()
