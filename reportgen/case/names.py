"""The names that a user gives to parameters, calcs, sections, checks and alternatives."""

from __future__ import annotations

import re
from dataclasses import dataclass

from reportgen.calc.parser import is_name
from reportgen.case import limits
from reportgen.case.context import Entry, excerpt
from reportgen.case.suggestions import nearest_name
from reportgen.case.value_kinds import Kind, Schema, string

# The prefixes of the case's own step ids.
_RESERVED = ("duty", "maintenance", "solve", "material", "conditions", "requirement", "check")


def define_name(entry: Entry, name: str, namespace: str = "symbol") -> None:
    """Refuses a name that is invalid or taken. A symbol is a parameter's or a calc's name, which formulas use."""
    context = entry.context
    if len(name) > limits.NAME_CHARACTERS:
        entry.refuse("case.too_long", limit=limits.NAME_CHARACTERS)
    elif namespace == "symbol" and not is_name(name):
        entry.refuse("case.bad_symbol", name=excerpt(name))
    elif namespace != "symbol" and not re.fullmatch(r"\w[\w -]*", name):
        entry.refuse("case.bad_name", name=excerpt(name))
    elif namespace == "section" and (name in _RESERVED or (name == "shaft" and context.has_shaft)):
        entry.refuse("case.reserved_name", name=name)
    elif (namespace, name) in context.name_lines:
        entry.refuse("case.repeated_name", name=name, first=context.name_lines[namespace, name])
    else:
        context.name_lines[namespace, name] = entry.place.line


def check_parameter(entry: Entry, name: str) -> None:
    known = entry.context.parameters
    if known is None or name in known:
        return
    if name in entry.context.notation.names:
        entry.refuse("case.calc_not_parameter", name=excerpt(name))
        return
    meant = nearest_name(name, sorted(known))
    entry.refuse("case.unknown_parameter_near" if meant else "case.unknown_parameter", name=excerpt(name), meant=meant)


@dataclass(frozen=True)
class NameKind(Kind):
    """Unique within `namespace`."""

    namespace: str

    def read(self, entry: Entry) -> str:
        name = string(entry)
        define_name(entry, name, self.namespace)
        return name

    def schema(self, language: str) -> Schema:
        return {"type": "string", "minLength": 1, "maxLength": limits.NAME_CHARACTERS}


class ParameterName(Kind):
    def read(self, entry: Entry) -> str:
        name = string(entry)
        check_parameter(entry, name)
        return name
