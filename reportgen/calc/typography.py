"""Replaces the signs that word processors and keyboards produce by the few that the parser reads."""

import re
import unicodedata

from reportgen.errors import Refusal

MAX_CHARACTERS = 4000

_VARIANTS = {
    "-": "\u2212\u2010\u2011\u2012\u2013\u2014\ufe63\uff0d",
    "+": "\uff0b",
    "*": "\u2217\uff0a",
    "×": "\u2a2f\u2715\u2716",
    "·": "\u22c5\u2022\u2219",
    "/": "\u00f7\u2215\u2044",
    "°": "\u00ba\u02da",
    "°C": "\u2103",
    "°F": "\u2109",
    '"': "\u2033\u201c\u201d",
    "'": "\u2032\u2018\u2019\u00b4",
    "Δ": "\u2206",
    "<=": "\u2264\u2a7d",
    ">=": "\u2265\u2a7e",
    "": "\u200b\u200c\u200d\u2060\ufeff\u00ad",
}
_SIGNS = str.maketrans({sign: plain for plain, signs in _VARIANTS.items() for sign in signs})
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_RAISED = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
# Read as two signs, `+-200 N` would turn a reversed load into a steady one.
_PLUS_MINUS = re.compile(r"\+ ?/ ?-|\+-|^\+ -")


def plain_signs(text: str) -> str:
    if len(text) > MAX_CHARACTERS:
        raise Refusal("formula.too_many_characters", limit=MAX_CHARACTERS)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_SIGNS)
        text = _RAISED.sub(lambda raised: f"^({raised[0].translate(_LOWERED)})", text)
    return _PLUS_MINUS.sub("±", " ".join(text.split()).replace("**", "^"))
