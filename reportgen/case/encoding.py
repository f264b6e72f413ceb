"""The text of a file, in whichever encoding an editor, a spreadsheet or a logger saved it."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from reportgen.errors import Place, Refusal

# UTF-32 first: its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_BINARY_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF-", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b", b"{\\rtf")
_CONTROLS = [chr(code) for code in (*range(9), *range(14, 32))]
# Latin signs and accents, Greek, and mathematical signs, as UTF-8 spells them.
_UTF8_SIGN = re.compile(rb"[\xc2\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\x8b][\x80-\xbf]")
# What no writer of Spanish or English types, but what their accents and signs become in the wrong code page.
_MOJIBAKE = re.compile(
    r"[^\x00-\x7fÀ-ÿŒœŠšŽž\xa0\xad¡¿«»‘’“”„–—…•€£§©®™°ºª±²³¹µ·¼½¾´‰]"
    r"|[ýÝþÞðÐ]"
    r"|(?<=[a-z])[À-ÖÙ-ÞŽ]"
    r"|(?<=[a-z])[¡£œ](?=[a-z])(?<!œ(?=u))"
    r"|(?<=[cs]i)—(?=n\b)|(?<=[aeiu])–(?=[ao]s?\b)|(?<=\b[a-z])’(?=[b-df-gj-np-tv-z][a-z]{2})"
    r"|(?<=[0-9 ])[¡øí](?=[CF]\b)|(?<=\bN)ú(?=m)|(?<=[0-9 \"])ñ(?= ?[0-9])"
)
# The code pages of loggers set up in other languages, each with words that their headers hold.
_HEADER_WORDS = {
    "cp1250": "siła|obciążenie|naprężenie|odkształcenie|čas|zatížení|napětí|erő|idő|forţă",
    "cp1251": r"время|сила|нагрузка|усилие|момент|напряжение|деформация|\bкн\b|\bмпа\b|\bмм\b",
    "cp932": "時間|時刻|荷重|試験力|変位|応力|ひずみ|トルク|単位|μ[εm]|n・m",
    "gb18030": "时间|载荷|负荷|力值|试验力|位移|应力|应变|扭矩|单位|μ[εm]|n·m",
    "cp950": "時間|荷重|負荷|位移|應力|應變|扭矩|單位|μ[εm]",
    "cp949": "시간|하중|변위|응력|토크|단위",
    "cp1253": "χρόνος|δύναμη|φορτίο",
    "cp1254": "ağırlık|şekil|değer",
    "cp866": "время|сила|нагрузка|усилие",
    "koi8-r": "время|сила|нагрузка|усилие",
    "cp852": "siła|obciążenie|zatížení",
    "iso8859-2": "obciążenie|zatížení",
    "euc-jp": "時間|荷重|変位",
    "cp1257": "jėga|spēks",
    "cp1255": "זמן|עומס",
    "cp1256": "الزمن|القوة",
    "cp874": "เวลา|แรง",
}
_HEAD_BYTES = 100_000
UNREADABLE = "\ufffd"


def decode_record(content: bytes, name: str, column: str | None) -> str:
    """As `decode`, in any code page: all write numbers alike. Unknown letters become `UNREADABLE`."""
    return decode(content, name, partial(_record_code_page, column=column))


def decode(content: bytes, name: str, fallback: Callable[[bytes, Place], str] | None = None) -> str:
    """The text without its byte-order mark, with line feeds. `fallback` decodes what is not Unicode."""
    if content.startswith(_BINARY_SIGNATURES):
        raise Refusal("encoding.binary", Place(name))
    marked = (encoding for mark, encoding in _BYTE_ORDER_MARKS if content.startswith(mark))
    encoding = next(marked, None) or _unmarked_wide_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        before = content[: error.start].decode(encoding or "utf-8")
        place = Place(name, _line_feeds(before).count("\n") + 1)
        if encoding:
            raise Refusal("encoding.damaged", place, encoding=encoding.upper()) from None
        if b"\0" in content:
            raise Refusal("encoding.binary", place) from None
        text = fallback(content, place) if fallback else _code_page(content, place)
    text = _line_feeds(text).removeprefix("\ufeff").removesuffix("\x1a")  # DOS programs end a file with Ctrl-Z
    found = [position for position in map(text.find, _CONTROLS) if position >= 0]
    if found:
        raise Refusal("encoding.binary", Place(name, text.count("\n", 0, min(found)) + 1))
    return text


def _line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _unmarked_wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark: mostly Latin text leaves zeros at fixed places."""
    head = content[:4096]
    pattern = "".join("0" if 2 * head[start::4].count(0) > len(head[start::4]) else "x" for start in range(4))
    return {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}.get(pattern)


def _code_page(content: bytes, place: Place) -> str:
    """Windows-1252, unless that garbles the text and the code page of a Mac or of DOS does not."""
    if _UTF8_SIGN.search(content):
        raise Refusal("encoding.mixed", place)
    head = content[:_HEAD_BYTES]
    clean = [page for page in ("cp1252", "mac-roman", "cp850") if not _MOJIBAKE.search(head.decode(page, "replace"))]
    if clean != ["mac-roman", "cp850"]:  # those two could not be told apart
        with suppress(UnicodeDecodeError):
            return content.decode(clean[0] if clean else "cp1252")
    raise Refusal("encoding.unknown", place)


def _record_code_page(content: bytes, place: Place, column: str | None) -> str:
    """The code page that spells the column's name or, failing that, the most words of a header."""
    try:
        western = _code_page(content, place)
    except Refusal:
        western = ""
    head = b"\n".join(line for line in content[:_HEAD_BYTES].splitlines() if not line.isascii())
    readings = {page: head.decode(page, "replace").casefold() for page in _HEADER_WORDS}
    counts = {page: len(re.findall(words, readings[page])) for page, words in _HEADER_WORDS.items()}
    pages = [page for page in counts if counts[page]]
    if column and not column.isascii():
        wanted = "".join(column.casefold().split())
        if wanted in "".join(western[:_HEAD_BYTES].casefold().split()):
            return western
        pages = [page for page in readings if wanted in "".join(readings[page].split())] or pages
    if pages:
        return content.decode(max(pages, key=counts.__getitem__), "replace")
    # Single bytes in a row are letters of another alphabet.
    if western and not re.search(rb"[\xc0-\xff]{4}", head):
        garbled = _MOJIBAKE.search(western[:_HEAD_BYTES])
        if not garbled or not re.search(rb"[\x80-\xff]{2}", head):
            return western
    return content.decode("ascii", "replace")
