"""Typst source to PDF/A-3b: the same bytes on any machine, from the given files and our fonts alone."""

import re
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import cast

import typst

from reportgen.document.assets import TEMPLATES
from reportgen.document.typeset import missing_glyphs
from reportgen.errors import Refusal
from reportgen.messages import Message
from reportgen.writers.pdf_archival import MAX_GRAPHICS_STATES, PLACEHOLDER, character_names, with_placeholders
from reportgen.writers.typst_code import string

_MAIN = "main.typ"
_PACKAGE = re.compile(r'"@[\w-]+/[^"]*')
# Strings whose text is not drawn: a file's or an anchor's name, and the document's properties.
_NOT_DRAWN = re.compile(r'(\b(?:attach\(|web-link\(|(?:title|author|description): )"[^"]*")')


def write_pdf(source: str, files: Mapping[str, bytes], warn: Callable[[Message], None]) -> bytes:
    """A PDF that would break PDF/A is made again: with placeholders for missing glyphs, or else without the claim."""
    for code in [source, *(file.decode() for name, file in files.items() if name.endswith(".typ"))]:
        if package := _PACKAGE.search(code):
            raise Refusal("output.pdf_resource", name=package[0][1:200])
    files = {**files, _MAIN: source.encode()}
    try:
        return _compile(files, archival=True)
    except typst.TypstError as error:
        violation = error.message
    if missing := _missing_characters(files):
        warn(Message("pdf.typst_glyphs", characters=character_names(missing), placeholder=PLACEHOLDER))
        files = {name: _with_placeholders(name, file, missing) for name, file in files.items()}
        try:
            return _compile(files, archival=True)
        except typst.TypstError as error:
            violation = error.message
    try:
        ordinary = _compile(files, archival=False)
    except typst.TypstError as error:
        raise Refusal("output.pdf_failed", cause=error.message[:300]) from None
    warn(Message("pdf.not_archival", causes=[_cause(violation)]))
    return ordinary


@cache
def report_fonts() -> typst.Fonts:
    """Ours, and for other alphabets those inside the wheel."""
    return typst.Fonts(include_system_fonts=False, include_embedded_fonts=True, font_paths=[TEMPLATES / "fonts"])


def _compile(files: Mapping[str, bytes], *, archival: bool) -> bytes:
    """Runs Typst in a folder of its own, outside which Typst reads nothing. A report with no date gets that of 1970."""
    with TemporaryDirectory(prefix="reportgen-") as folder:
        root = Path(folder)
        for name, file in files.items():
            (root / name).parent.mkdir(exist_ok=True)
            (root / name).write_bytes(file)
        compiler = typst.Compiler(root / _MAIN, root=root, font_paths=report_fonts(), ignore_system_fonts=True)
        pdf = compiler.compile(format="pdf", pdf_standards=["a-3b"] if archival else [], timestamp=0, pdf_tags=False)
    return cast(bytes, pdf)


def _is_text(name: str) -> bool:
    return name == _MAIN or name.endswith(".svg")


def _missing_characters(files: Mapping[str, bytes]) -> set[str]:
    """Typst is asked about each character that our own font lacks."""
    text = "".join(file.decode() for name, file in files.items() if _is_text(name))
    not_in_our_font = missing_glyphs(text) | missing_glyphs(" ".join(set(text)))
    return {character for character in not_in_our_font if not _can_draw(character)}


@cache
def _can_draw(character: str) -> bool:
    try:
        _compile({_MAIN: f'#text(font: "Report Serif", {string(character)})'.encode()}, archival=True)
    except typst.TypstError:
        return False
    return True


def _with_placeholders(name: str, file: bytes, characters: set[str]) -> bytes:
    if name == _MAIN:
        return with_placeholders(file.decode(), characters, _NOT_DRAWN).encode()
    return with_placeholders(file.decode(), characters).encode() if _is_text(name) else file


def _cause(violation: str) -> Message:
    if "nesting" in violation:
        return Message("pdf.cause_nesting", limit=MAX_GRAPHICS_STATES)
    return Message("pdf.cause_typst", cause=violation[:200])
