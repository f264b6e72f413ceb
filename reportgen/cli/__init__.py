"""The `reportgen` command. Each subcommand is a module with `add_arguments` and `run`."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from reportgen.cli import process, terminal
from reportgen.errors import CaseError, Refusal
from reportgen.version import __version__

COMMANDS = {
    "build": "write the report of each case",
    "preview": "show the report in the browser, and renew it on every save",
    "check": "evaluate cases and print their verdicts",
    "explain": "print how one step follows from the inputs",
    "diff": "say what changed between two cases, or since a git revision",
    "verify": "tell whether the reports on disk are those of the cases",
    "init": "write a commented starter case",
    "sheets": "list the built-in sheets, show how to use one, or copy it out",
    "schema": "print the JSON Schema of a case, for editors",
}
_EXIT_CODES = "exit codes: 0 done; 1 the design fails, the cases differ or a report is stale; 2 bad input"
_BAD_INPUT = 2
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Returns the exit code. Without `argv` it reads the command line, and configures the whole process."""
    if argv is None:
        process.configure()
    try:
        code = _run(sys.argv[1:] if argv is None else list(argv))
        sys.stdout.flush()
        return code
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        process.discard_stdout()
        return _PIPE_CLOSED
    except OSError as error:
        terminal.show_errors(f"reportgen: {error.filename or 'output'}: {error.strerror or error}")
        process.discard_stdout()
    except Exception as error:  # Python's own exit code, 1, would read as a design that fails
        if argv is not None:
            raise
        terminal.show_errors(f"reportgen: {process.internal_error_text(error)}")
    return _BAD_INPUT


def _run(words: list[str]) -> int:
    chosen = next((word for word in words if not word.startswith("-")), None)
    parser = _parser(chosen)
    try:
        arguments = parser.parse_args(words)
        if arguments.command is None:
            parser.print_help(sys.stderr)
            return _BAD_INPUT
        return int(import_module(f"{__name__}.{arguments.command}").run(arguments))
    except SystemExit as system_exit:  # argparse ends this way after the help, the version or a wrong flag
        return system_exit.code if isinstance(system_exit.code, int) else _BAD_INPUT
    except CaseError as error:
        terminal.show_errors(*error.problems)
    except Refusal as refusal:
        from reportgen.analysis.faults import plain_text

        terminal.show_errors(f"{refusal.place or 'reportgen'}: {plain_text(refusal.message, 'en')}")
    return _BAD_INPUT


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    """Only the chosen command is imported."""
    parser = argparse.ArgumentParser(
        prog="reportgen", description="Compiles a TOML case into a fatigue calculation report.", epilog=_EXIT_CODES
    )
    parser.add_argument("--version", action="version", version=f"reportgen {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")
    for name, purpose in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=f"{purpose[0].upper()}{purpose[1:]}.")
        if name == chosen:
            command.set_defaults(usage_error=command.error)
            import_module(f"{__name__}.{name}").add_arguments(command)
    return parser
