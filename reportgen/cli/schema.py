"""`reportgen schema`: prints the JSON Schema of a case, or writes it to a file."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from reportgen.case.choices import LANGUAGE
from reportgen.cli import options, terminal
from reportgen.disciplines.registry import case_format
from reportgen.errors import Refusal


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--lang", type=options.word_of(LANGUAGE), default="en", metavar="L", help="of each key's help: es or en (en)"
    )
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write it to this file, in UTF-8")


def run(arguments: Namespace) -> int:
    schema = case_format().json_schema(arguments.lang.partition("+")[0])
    text = json.dumps(schema, ensure_ascii=False, indent=2) + "\n"
    if arguments.output is None:
        terminal.show_data(text)
    else:
        _write(arguments.output, text)
    return 0


def _write(path: Path, text: str) -> None:
    if path.is_file() and path.suffix.lower() != ".json":  # such as a case, named by mistake
        raise Refusal("cli.schema_over_file", path=str(path))
    try:
        if not path.parent.exists():
            path.parent.mkdir(parents=True)
        path.write_bytes(text.encode())
    except OSError as error:
        raise Refusal("cli.schema_unwritable", path=str(path), cause=error.strerror or str(error)) from None
