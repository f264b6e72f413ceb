"""Finds the templates and style sheets, a house style's before ours, and renders them."""

import re
import traceback
from collections.abc import Callable, Mapping
from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, TemplateError, TemplateSyntaxError, pass_context
from jinja2.runtime import Context
from markupsafe import Markup

from reportgen.case.attachments import normalize_line_ends
from reportgen.document.assets import TEMPLATES
from reportgen.document.drawings import data_url
from reportgen.errors import Place, Refusal

_SHEETS = ("formulas.css", "report.css", "screen.css", "house.css")
_EMBEDDED = {
    ".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".svg": "image/svg+xml",
    ".woff2": "font/woff2", ".woff": "font/woff", ".ttf": "font/ttf", ".otf": "font/otf",
}  # fmt: skip
_FACES = {
    "Regular": "",
    "Italic": "font-style: italic;",
    "Bold": "font-weight: bold;",
    "BoldItalic": "font-style: italic;font-weight: bold;",
}


@pass_context
def _finalize(context: Context, value: object) -> object:
    return value if isinstance(value, Markup) else Markup(context["write"](value))


@lru_cache(maxsize=4)
def _environment(folders: tuple[Path, ...], overridden: tuple[str, ...]) -> Environment:
    """`overridden` only keys the cache: Jinja would not notice a new file that hides a loaded one."""
    loader = FileSystemLoader(folders, encoding="utf-8-sig")
    # With autoescape a macro's output is Markup, which tells it from text that is yet to be escaped.
    return Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_finalize,
        trim_blocks=True,
        lstrip_blocks=True,
    )


class Templates:
    def __init__(self, house: Path | None) -> None:
        if house and not house.is_dir():
            raise Refusal("report.no_templates", Place(str(house)))
        self._house = house
        self._folders = (house, TEMPLATES) if house else (TEMPLATES,)
        self._overridden = _template_names(house) if house else ()
        self._word_files = _word_files(house) if house else []
        if house and not self._word_files and not any((TEMPLATES / name).is_file() for name in self._overridden):
            raise Refusal("report.idle_templates", Place(str(house)))

    def render(self, name: str, write: Callable[[object], object], variables: Mapping[str, Any]) -> str:
        try:
            return _environment(self._folders, self._overridden).get_template(name).render(variables, write=write)
        except TemplateSyntaxError as error:
            raise Refusal(
                "report.bad_template", Place(error.filename or name, error.lineno), cause=error.message
            ) from None
        except (TemplateError, ArithmeticError, LookupError, TypeError, ValueError, RecursionError) as error:
            if not self._house:
                raise
            frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.endswith(".j2")]
            in_house = [frame for frame in frames if Path(frame.filename).is_relative_to(self._house)] or frames
            place = Place(in_house[-1].filename, in_house[-1].lineno or 1) if in_house else Place(str(self._house))
            raise Refusal("report.bad_template", place, cause=f"{type(error).__name__}: {error}") from None

    def text(self, name: str) -> str:
        path = next(folder / name for folder in self._folders if (folder / name).is_file())
        return path.read_text(encoding="utf-8-sig", errors="replace")

    def css(self, *, screen: bool) -> str:
        """All the sheets, with the files that they name embedded."""
        names = [name for name in _SHEETS if screen or name != "screen.css"]
        sheets = "\n".join(re.sub(r"/\*.*?\*/", "", self.text(name), flags=re.DOTALL) for name in names)
        return re.sub(r"""url\(\s*["']?(?!data:|#)([^"')]+)["']?\s*\)""", self._embedded, sheets).replace("</", "<\\/")

    def _embedded(self, match: re.Match[str]) -> str:
        for path in (folder / match[1] for folder in self._folders):
            if path.suffix.lower() in _EMBEDDED and path.is_file():
                content = normalize_line_ends(path.name, path.read_bytes())
                return f'url("{data_url(_EMBEDDED[path.suffix.lower()], content)}")'
        raise Refusal("report.missing_asset", Place(str(self._house)), name=match[1])

    def leaves_out_typst(self) -> bool:
        """Whether there is a house style, and it has nothing that Typst reads."""
        return bool(self._house) and {"report.typ", "report.typ.j2"}.isdisjoint(self._overridden)

    def fingerprint(self) -> str:
        """A hash of a house style. Our own templates are covered by what they write."""
        if not self._house:
            return ""
        digest = sha256("\0".join([self.css(screen=True), *map(self.text, self._overridden)]).encode())
        for path in self._word_files:
            digest.update(read_word_file(path))
        return digest.hexdigest()

    def word_file(self) -> Path | None:
        """The company's file whose styles the Word report takes."""
        if len(self._word_files) > 1:
            raise Refusal("docx.several_files", Place(str(self._house)), names=[path.name for path in self._word_files])
        return self._word_files[0] if self._word_files else None


def _template_names(house: Path) -> tuple[str, ...]:
    paths = (path for path in house.rglob("*") if path.suffix in (".j2", ".css", ".js", ".typ"))
    return tuple(sorted(path.relative_to(house).as_posix() for path in paths))


def _word_files(house: Path) -> list[Path]:
    """Leaves out hidden files, and the lock that Word keeps beside an open one."""
    files = [path for path in sorted(house.iterdir()) if path.suffix.lower() in (".docx", ".dotx") and path.is_file()]
    files = [path for path in files if not path.name.startswith((".", "~$"))]
    return [path for path in files if path.stem.lower() == "house"] or files


def read_word_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise Refusal("docx.unreadable", Place(str(path)), cause=error.strerror or error) from None


def font_files() -> dict[str, bytes]:
    names = (f"fonts/ReportSerif-{face}.ttf" for face in _FACES)
    return {name: (TEMPLATES / name).read_bytes() for name in names}


def font_rules(*, embedded: bool) -> str:
    rules = []
    for face, style in _FACES.items():
        name = f"fonts/ReportSerif-{face}"
        url = data_url("font/woff2", (TEMPLATES / f"{name}.woff2").read_bytes()) if embedded else f"{name}.ttf"
        rules.append(f'@font-face {{ font-family: "Report Serif"; {style} src: url("{url}"); }}')
    return "\n".join(rules)
