"""Private. The text of a file, in whichever encoding an editor, a spreadsheet or a logger saved it."""

from __future__ import annotations

import codecs
import re

from reportgen.errors import Place, Refusal

# UTF-32 first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DOCUMENTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF-", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b", b"{\\rtf")
_CONTROLS = [chr(code) for code in (*range(9), *range(14, 32))]
# Latin signs and accents, Greek, and mathematical signs, as UTF-8 spells them.
_UTF8_SIGN = re.compile(rb"[\xc2\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\x8b][\x80-\xbf]")
# What no writer of Spanish or English types, but what their accents and signs become in the wrong code page.
_GARBLE = re.compile(
    r"[^\x00-\x7fÀ-ÿŒœŠšŽž\xa0\xad¡¿«»‘’“”„–—…•€£§©®™°ºª±²³¹µ·¼½¾´‰]"
    r"|[ýÝþÞðÐ]"
    r"|(?<=[a-z])[À-ÖÙ-ÞŽ]"
    r"|(?<=[a-z])[¡£œ](?=[a-z])(?<!œ(?=u))"
    r"|(?<=[cs]i)—(?=n\b)|(?<=[aeiu])–(?=[ao]s?\b)|(?<=\b[a-z])’(?=[b-df-gj-np-tv-z][a-z]{2})"
    r"|(?<=[0-9 ])[¡øí](?=[CF]\b)|(?<=\bN)ú(?=m)|(?<=[0-9 \"])ñ(?= ?[0-9])"
)


def decode(content: bytes, name: str) -> str:
    """The text without its byte-order mark, and with every line ending in a line feed."""
    if content.startswith(_DOCUMENTS):
        raise Refusal("encoding.binary", Place(name))
    encoding = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None) or _wide(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        before = content[: error.start].decode(encoding or "utf-8")
        place = Place(name, _line_feeds(before).count("\n") + 1)
        if encoding:
            raise Refusal("encoding.damaged", place, encoding=encoding.upper()) from None
        text = _code_page(content, place)
    text = _line_feeds(text).removeprefix("\ufeff").removesuffix("\x1a")  # DOS programs end a file with Ctrl-Z
    found = [position for control in _CONTROLS if (position := text.find(control)) >= 0]
    if found:
        raise Refusal("encoding.binary", Place(name, text.count("\n", 0, min(found)) + 1))
    return text


def _line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _wide(content: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark: mostly Latin text leaves zeros at fixed places."""
    head = content[:4096]
    zeros = tuple(2 * head[start::4].count(0) > len(head[start::4]) for start in range(4))
    return {
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
    }.get((zeros[0], zeros[1], zeros[2], zeros[3]))


def _code_page(content: bytes, place: Place) -> str:
    """Windows-1252, unless that gives garble and the code page of a Mac or of DOS gives none."""
    if b"\0" in content:
        raise Refusal("encoding.binary", place)
    if _UTF8_SIGN.search(content):
        raise Refusal("encoding.mixed", place)
    head = content[:100_000]
    clean = [page for page in ("cp1252", "mac-roman", "cp850") if not _GARBLE.search(head.decode(page, "replace"))]
    if clean != ["mac-roman", "cp850"]:
        try:
            return content.decode(clean[0] if clean else "cp1252")
        except UnicodeDecodeError:
            pass
    raise Refusal("encoding.unknown", place)
