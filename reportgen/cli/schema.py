"""`reportgen schema`: prints the JSON Schema of a case."""

import json
from argparse import ArgumentParser, Namespace

from reportgen.case.choices import LANGUAGE
from reportgen.case.schema import json_schema
from reportgen.cli import options, terminal


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--lang", type=options.word_of(LANGUAGE), default="en", metavar="L", help="of each key's help: es or en (en)"
    )


def run(arguments: Namespace) -> int:
    schema = json_schema(arguments.lang.partition("+")[0])
    terminal.show_data(json.dumps(schema, ensure_ascii=False, indent=2) + "\n")
    return 0
