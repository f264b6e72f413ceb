"""The sizes of Report Serif's glyphs, from the table that tools/make_fonts.py writes."""

import json
import unicodedata
from functools import cache
from typing import NamedTuple

from reportgen.document.assets import TEMPLATES

FAMILY = "Report Serif"
_STYLES = {(False, False): "Regular", (True, False): "Italic", (False, True): "Bold", (True, True): "BoldItalic"}
# Another font will draw an unknown character: leave it a full square.
_UNKNOWN = [1000, 0, -200, 1000, 800]


class Glyph(NamedTuple):
    """The advance and the edges of the ink, in em."""

    advance: float
    left: float
    bottom: float
    right: float
    top: float


@cache
def _tables() -> dict[str, dict[str, list[int]]]:
    tables: dict[str, dict[str, list[int]]] = json.loads((TEMPLATES / "fonts" / "metrics.json").read_bytes())
    return tables


@cache
def glyph(character: str, italic: bool, bold: bool) -> Glyph:
    return Glyph(*(length / 1000 for length in _tables()[_STYLES[italic, bold]].get(character, _UNKNOWN)))


def text_width(text: str, italic: bool = False, bold: bool = False) -> float:
    """The width in em, without kerning."""
    return sum(glyph(character, italic, bold).advance for character in unicodedata.normalize("NFC", text))


def missing_glyphs(text: str) -> set[str]:
    """The characters that a system font would have to supply. All four faces cover the same ones."""
    return set(unicodedata.normalize("NFC", text)) - _tables()["Regular"].keys() - set("\t\n\r")
