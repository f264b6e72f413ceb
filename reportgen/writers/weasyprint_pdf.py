"""HTML to PDF/A-3b by WeasyPrint: the same bytes every time, from the given files alone."""

import gc
import logging
import pickle
import platform
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, redirect_stdout, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import PurePosixPath
from typing import Any, TextIO, cast
from urllib.parse import unquote, urldefrag

from reportgen.errors import Refusal
from reportgen.messages import Message
from reportgen.writers import pdf_archival
from reportgen.writers.pdf_archival import with_placeholders
from reportgen.writers.pdf_fonts import referenced, subset_fonts

_BASE = "https://reportgen.invalid/"  # relative URLs need a base; this one is never contacted
# The system's own table differs from one machine to the next.
_MEDIA_TYPES = {
    ".css": "text/css",
    ".csv": "text/csv",
    ".jpeg": "image/jpeg",
    ".jpg": "image/jpeg",
    ".json": "application/json",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".toml": "application/toml",
    ".txt": "text/plain",
}
_APT = "sudo apt install libpango-1.0-0 libpangoft2-1.0-0"
_LINUX = {
    "debian": _APT,
    "fedora": "sudo dnf install pango",
    "rhel": "sudo dnf install pango",
    "arch": "sudo pacman -S pango",
    "alpine": "sudo apk add pango",
    "suse": "sudo zypper install libpango-1_0-0",
}
_CHILD_PROGRAM = """
import pickle, sys
sys.path[:] = sys.argv[1:]
pickle.dump(pickle.load(sys.stdin.buffer)(), sys.stdout.buffer)
"""
_ONE_AT_A_TIME = threading.Lock()  # standard output and the garbage collector belong to the whole process


class PangoMissing(Refusal):
    """WeasyPrint cannot load the system's text libraries. Typst then makes the PDF."""


@dataclass
class _Result:
    content: bytes = b""
    faults: list[Refusal] = field(default_factory=list)
    missing_characters: set[str] = field(default_factory=set)
    violations: list[Message] = field(default_factory=list)  # of PDF/A
    warnings: list[Message] = field(default_factory=list)


def preload() -> None:
    """Imports WeasyPrint before any work is spent on its HTML. Raises PangoMissing."""
    _weasyprint()


def write_pdf(
    html: str,
    *,
    files: Mapping[str, bytes],
    attachments: Sequence[tuple[str, bytes]],
    identifier: bytes,
    warn: Callable[[Message], None] = lambda warning: None,
) -> bytes:
    """`files` are all that the HTML may load, by relative URL, besides data URLs."""
    render = partial(_render, html, files, attachments, identifier)
    result = _run_with_logging(partial(_write, render))
    if result.faults:
        raise result.faults[0]
    for warning in result.warnings:
        warn(warning)
    return result.content


def _run_with_logging(job: Callable[[], _Result]) -> _Result:
    """WeasyPrint only logs what it cannot draw. If the host program has silenced that log, use a child process."""
    if sys.executable and not getattr(sys, "frozen", False) and not _logger().isEnabledFor(logging.ERROR):
        with suppress(OSError, subprocess.CalledProcessError, pickle.UnpicklingError):
            command = [sys.executable, "-c", _CHILD_PROGRAM, *sys.path]
            child = subprocess.run(command, input=pickle.dumps(job), capture_output=True, check=True)
            return cast(_Result, pickle.loads(child.stdout))
    return job()


def _write(render: Callable[..., _Result]) -> _Result:
    """A PDF that would break PDF/A is made again: with placeholders for missing glyphs, or else without the claim."""
    result = render(replaced=set(), archival=True)
    missing = result.missing_characters
    notes = []
    if missing:
        result = render(replaced=missing, archival=True)
        named = pdf_archival.character_names(missing)
        notes.append(Message("pdf.missing_glyphs", characters=named, placeholder=pdf_archival.PLACEHOLDER))
    if result.violations:
        notes.append(Message("pdf.not_archival", causes=result.violations))
        result = render(replaced=missing, archival=False)
    result.warnings = notes
    return result


def _render(
    html: str,
    files: Mapping[str, bytes],
    attachments: Sequence[tuple[str, bytes]],
    identifier: bytes,
    *,
    replaced: set[str],
    archival: bool,
) -> _Result:
    weasyprint = _weasyprint()
    result = _Result()

    def finish(document: Any, pdf: Any) -> None:
        subset_fonts(document, pdf)
        _make_reproducible(pdf)
        pdf_archival.stop_interpolation(pdf)
        result.missing_characters = pdf_archival.missing_characters(document)
        result.violations = pdf_archival.violations(pdf, result.missing_characters)

    attached = [
        weasyprint.Attachment(string=content, name=name, relationship="Source")
        for name, content in sorted(dict(attachments).items())  # a PDF's tree of names must be in order
    ]
    with _ONE_AT_A_TIME, _logged_errors(result.faults), _no_garbage_collection(), _font_configuration() as fonts:
        fetcher = _fetcher(files, result.faults, replaced)
        source = weasyprint.HTML(string=with_placeholders(html, replaced), base_url=_BASE, url_fetcher=fetcher)
        result.content = source.write_pdf(
            font_config=fonts,
            finisher=finish,
            full_fonts=True,
            pdf_variant="pdf/a-3b" if archival else None,
            pdf_identifier=identifier,
            attachments=attached,
        )
    return result


class _Muted:
    """Standard output, less what this thread prints. The host program's other threads may go on printing."""

    def __init__(self) -> None:
        self._stream = sys.stdout
        self._thread = threading.get_ident()

    def write(self, text: str) -> int:
        return len(text) if threading.get_ident() == self._thread else self._stream.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def _weasyprint() -> Any:
    # On failure it prints advice of its own, which would spoil JSON on standard output.
    with _ONE_AT_A_TIME, redirect_stdout(cast(TextIO, _Muted())), warnings.catch_warnings(action="ignore"):
        try:
            with _no_garbage_collection():
                import weasyprint
        except (OSError, ImportError):
            raise _pango_missing() from None
    return weasyprint


def _pango_missing() -> PangoMissing:
    system = platform.system()
    if system == "Windows":
        return PangoMissing("output.pango_windows", command="pacman -S mingw-w64-ucrt-x86_64-pango")
    if system == "Darwin":
        return PangoMissing("output.pango", command="brew install pango")
    families = []
    with suppress(OSError):
        release = platform.freedesktop_os_release()
        families = [release["ID"], *release.get("ID_LIKE", "").split()]
    return PangoMissing("output.pango", command=next((_LINUX[name] for name in families if name in _LINUX), _APT))


def _media_type(name: str) -> str:
    return _MEDIA_TYPES.get(PurePosixPath(name).suffix.lower(), "application/octet-stream")


def _fetcher(files: Mapping[str, bytes], faults: list[Refusal], replaced: set[str]) -> Any:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class GivenFiles(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if replaced and url.startswith("data:image/svg+xml"):
                drawing = super().fetch(url).read().decode(errors="surrogateescape")
                content = with_placeholders(drawing, replaced).encode(errors="surrogateescape")
                return URLFetcherResponse(url, content, {"Content-Type": "image/svg+xml"})
            if url[:5].lower() == "data:":
                return super().fetch(url)
            name = unquote(urldefrag(url).url.removeprefix(_BASE))
            if not url.startswith(_BASE) or name not in files:
                # Noted here, because a missing font would be a mere warning.
                faults.append(Refusal("output.pdf_resource", name=name[:200]))
                raise FileNotFoundError(name)
            return URLFetcherResponse(url, files[name], {"Content-Type": _media_type(name)})

    return GivenFiles(allowed_protocols={"data"})


@contextmanager
def _font_configuration() -> Iterator[Any]:
    """It copies the fonts to a temporary folder, which would stay if the process ended before the next collection."""
    from weasyprint.text.fonts import FontConfiguration

    fonts = FontConfiguration()
    try:
        yield fonts
    finally:
        if clean_up := getattr(fonts, "__del__", None):
            clean_up()


def _logger() -> logging.Logger:
    return logging.getLogger("weasyprint")


@contextmanager
def _logged_errors(faults: list[Refusal]) -> Iterator[None]:
    """Adds those of this thread to `faults`. Another thread's belong to a PDF of the host program's."""
    thread = threading.get_ident()

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if threading.get_ident() == thread:
                faults.append(Refusal("output.pdf_failed", cause=record.getMessage().replace(_BASE, "")[:300]))

    collector = Collector(logging.ERROR)
    _logger().addHandler(collector)
    try:
        yield
    finally:
        _logger().removeHandler(collector)


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """Layout makes a great many objects and frees few, so looking for garbage meanwhile is wasted time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _make_reproducible(pdf: Any) -> None:
    """Takes the clock and the machine out of the attachments, and the stand-in base out of relative links."""
    date = pdf.info.get("ModDate") or pdf.info.get("CreationDate")
    for item in pdf.objects:
        if not isinstance(item, dict):
            continue
        if item.get("Type") == "/Filespec":
            stream = referenced(pdf, item["EF"]["F"]).extra
            stream["Subtype"] = "/" + _media_type(item["UF"].string).replace("/", "#2f")
            if date:
                stream["Params"].update(CreationDate=date, ModDate=date)
            else:
                del stream["Params"]  # an associated file may have these only with a date
        elif item.get("Subtype") == "/Link" and item.get("A", {}).get("URI"):
            link = item["A"]["URI"]
            link.string = link.string.removeprefix(_BASE)
    if "AF" in pdf.catalog:
        pdf.catalog["AF"][:] = dict.fromkeys(pdf.catalog["AF"])  # WeasyPrint lists each twice
