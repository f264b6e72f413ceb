"""`reportgen init`: writes a commented starter case."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from reportgen.case.choices import Vocabulary, first_language, fold
from reportgen.cli import options, terminal
from reportgen.cli.new_file import create_case
from reportgen.document.assets import TEMPLATES
from reportgen.messages import Message, translate

_KINDS = Vocabulary({"section": "sección", "shaft": "eje, árbol", "calc": "cálculo", "document": "memoria, documento"})


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "kind",
        nargs="?",
        metavar="KIND",
        help="section (the default), shaft, calc or document; or sección, eje, cálculo or memoria",
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="the file to write (KIND.toml)")
    options.add_language(parser, "es or en (the language of KIND)")


def run(arguments: Namespace) -> int:
    word = arguments.kind or "section"
    path = arguments.file
    if path is None and word.lower().endswith(".toml"):
        path = Path(word)
        word = "section"
    kind = _KINDS.find(word)
    if kind is None:
        arguments.usage_error(f"{word!r} is not one of {', '.join(_KINDS.spellings)}, nor a file that ends in .toml")
    language_of_word = "en" if fold(word) == kind else "es"
    language = first_language(arguments.lang or language_of_word)
    path = path or Path(f"{fold(word)}.toml")
    starter = (TEMPLATES / "starters" / language / f"{kind}.toml").read_bytes()
    path = create_case(path, starter, language)
    name = f'"{path}"' if " " in str(path) else str(path)
    terminal.show(translate(Message("review.started", name=name), language))
    return 0
