"""`reportgen schema`: prints the JSON Schema of a case, or writes it to a file."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from reportgen.case.choices import first_language
from reportgen.cli import options, terminal
from reportgen.disciplines.registry import case_format
from reportgen.errors import Refusal


def add_arguments(parser: ArgumentParser) -> None:
    options.add_language(parser, "of each key's help: es or en (en)", default="en")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write it to this file, in UTF-8")


def run(arguments: Namespace) -> int:
    schema = case_format().json_schema(first_language(arguments.lang))
    text = json.dumps(schema, ensure_ascii=False, indent=2) + "\n"
    path = arguments.output
    if path is None:
        terminal.show_data(text)
        return 0
    if path.is_file() and path.suffix.lower() != ".json":  # such as a case, named by mistake
        raise Refusal("cli.schema_over_file", path=str(path))
    try:
        if not path.parent.exists():
            path.parent.mkdir(parents=True)
        path.write_bytes(text.encode())
    except OSError as error:
        raise Refusal("cli.schema_unwritable", path=str(path), cause=error.strerror or str(error)) from None
    return 0
