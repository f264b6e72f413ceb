"""`reportgen sheets`: lists the built-in sheets, shows how to use one, or copies it out."""

from __future__ import annotations

import json
import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from reportgen.calc.tree import Name, walk
from reportgen.case.choices import first_language
from reportgen.case.model import Model, Parameter
from reportgen.case.suggestions import nearest_name
from reportgen.cli import options, terminal
from reportgen.cli.new_file import create_case
from reportgen.disciplines.authoring.sheet_files import BUILT_IN, built_in_names, built_in_sheet
from reportgen.disciplines.registry import case_format
from reportgen.messages import Message, translate

_WIDTH = 100


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="print this sheet's inputs, as a [[use]] to paste")
    parser.add_argument(
        "--copy", nargs="?", const="", metavar="FILE", help="write the sheet to a new file, to change it (NAME.toml)"
    )
    options.add_language(parser, "es or en (en)", default="en")


def run(arguments: Namespace) -> int:
    name = arguments.name
    language = first_language(arguments.lang)
    names = built_in_names()
    if name is None:
        if arguments.copy is not None:
            arguments.usage_error("--copy follows the name of a sheet, as in: reportgen sheets column --copy")
        terminal.show_table([[(each, "bold"), _model(each).report.title.get(language)] for each in names])
        terminal.show()
        terminal.show(translate(Message("library.next"), language))
    elif name not in names:
        meant = nearest_name(name, names)
        hint = f"; did you mean {meant}?" if meant else ""
        arguments.usage_error(f"{name!r} is not one of {', '.join(names)}{hint}")
    elif arguments.copy is None:
        for line in _use_lines(name, language):
            terminal.show(line)
    else:
        target = Path(arguments.copy)
        if target.is_dir():
            target /= f"{name}.toml"
        path = create_case(target, (BUILT_IN / f"{name}.toml").read_bytes(), language)
        terminal.show(translate(Message("library.copied", path=path.as_posix()), language))
    return 0


def _model(name: str) -> Model:
    return built_in_sheet(name, case_format().disciplines).model


def _use_lines(name: str, language: str) -> Iterator[str]:
    """A `[[use]]` of the sheet, as valid TOML with comments."""
    model = _model(name)

    def comment(words: object) -> list[str]:
        return textwrap.wrap(translate(words, language), _WIDTH, initial_indent="# ", subsequent_indent="# ")

    yield from comment(model.report.title)
    yield from comment(model.report.description or "")
    label = name.replace("-", "_")
    yield from ("[[use]]", f'name = "{label}"', f'sheet = "{name}"', "", "[use.parameters]")
    for key, parameter in model.parameters.items():
        if parameter.value is None:
            yield _entry(key, parameter, language)
    yield ""
    yield from comment(Message("library.optional"))
    for key, parameter in model.parameters.items():
        if parameter.value is not None:
            yield "# " + _entry(key, parameter, language)
    yield ""
    yield from comment(Message("library.results", names=[f"{label}.{calc.name}" for calc in model.tables["calc"]]))
    yield from comment(Message("library.checks", names=[check.name for check in model.tables["check"]]))


def _entry(key: str, parameter: Parameter, language: str) -> str:
    value = parameter.value
    remark = translate(parameter.title or "", language)
    typed = f"? {parameter.unit.symbol if parameter.unit else ''}".strip()
    if value and any(isinstance(leaf, Name) for leaf in walk(value.tree)):
        remark += f" ({value.typed})"  # in the sheet's names, which the case that uses it cannot write
    elif value:
        typed = value.typed
    assignment = f"{key} = {json.dumps(typed, ensure_ascii=False)}"
    return f"{assignment:<24}  # {remark}"
