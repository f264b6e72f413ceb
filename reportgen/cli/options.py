"""Flags that several commands share."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.case import choices

if TYPE_CHECKING:
    from reportgen.output.builder import BuildOptions


def add_cases(parser: ArgumentParser) -> None:
    parser.add_argument(
        "cases", nargs="+", type=Path, metavar="CASE", help="a case file, a folder of them, or a pattern such as *.toml"
    )


def add_output(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", type=Path, default=Path("output"), metavar="DIR", help="the folder of the reports (output)"
    )


def add_language(parser: ArgumentParser, help_text: str, default: str | None = None) -> None:
    parser.add_argument("--lang", type=word_of(choices.LANGUAGE), default=default, metavar="L", help=help_text)


def add_units(parser: ArgumentParser) -> None:
    parser.add_argument("--units", type=word_of(choices.UNITS), metavar="U", help="SI or US (the case's)")


def add_report_options(parser: ArgumentParser) -> None:
    """The flags that shape a report. `build_options` reads them."""
    add_language(parser, "es, en, es+en or en+es (the case's)")
    add_units(parser)
    parser.add_argument(
        "--detail", type=word_of(choices.DETAIL), metavar="D", help="summary, standard or full (the case's)"
    )
    parser.add_argument("--templates", type=existing_folder, metavar="DIR", help="templates and CSS that replace ours")


def build_options(arguments: Namespace, formats: tuple[str, ...]) -> BuildOptions:
    from reportgen.output.builder import BuildOptions

    return BuildOptions(formats, arguments.lang, arguments.units, arguments.templates, detail=arguments.detail)


def add_allow_read(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--allow-read",
        type=existing_folder,
        action="append",
        default=[],
        metavar="DIR",
        help="let cases name files in this folder, outside their repository; may be repeated",
    )


def existing_folder(typed: str) -> Path:
    if not Path(typed).is_dir():
        raise ArgumentTypeError(f"there is no folder {typed!r}")
    return Path(typed)


def formats(typed: str) -> tuple[str, ...]:
    from reportgen.output.builder import read_formats

    try:
        return read_formats(typed)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def word_of(vocabulary: choices.Vocabulary) -> Callable[[str], str]:
    """A flag's type that takes the same words as the case does."""

    def read(typed: str) -> str:
        if word := vocabulary.find(typed):
            return word
        raise ArgumentTypeError(f"{typed!r} is not one of {', '.join(vocabulary.words)}")

    return read
