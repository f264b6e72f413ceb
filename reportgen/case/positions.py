"""Where each entry of a TOML text stands, and how it was typed. `tomllib` keeps neither."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from typing import TypeAlias

from reportgen.case import limits

Route: TypeAlias = tuple[str | int, ...]

# An unclosed string matches too, so that no stretch of a broken file is searched twice.
TOKEN = re.compile(
    r'''"""(?:[^"\\]|\\[\s\S]|"{1,2}+(?!"))*+"{0,5}'''
    r"""|'''(?:[^']|'{1,2}+(?!'))*+'{0,5}"""
    r"""|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|#[^\n]*+|[\n\[\]{}=,]|[^\n\[\]{}=,"'#]++"""
)


def tokens(text: str) -> Iterator[tuple[str, int]]:
    """Strings, punctuation, line ends and the bare runs between them, each with its line."""
    line = 1
    for match in TOKEN.finditer(text):
        token = match[0].strip(" \t\r")
        if token and token[0] != "#":
            yield token, line
            line += token.count("\n")


def too_deep(text: str) -> int | None:
    """The line where nesting passes the limit. `tomllib` recurses on brackets and is quadratic in a dotted key."""
    depth = dots = 0
    for token, line in tokens(text):
        if token in "[{":
            depth += 1
        elif token in "]}":
            depth = max(0, depth - 1)
        if token in "[]{}=,\n":
            dots = 0
        elif token[0] not in "\"'":
            dots += token.count(".")
        if max(depth, dots) > limits.NESTING:
            return line
    return None


class Positions:
    """The line of every table, key and array item of a valid TOML text, and the spelling of every plain value."""

    def __init__(self, text: str) -> None:
        self.lines: dict[Route, int] = {(): 1}
        self.typed: dict[Route, str] = {}
        self.text_lines = text.split("\n")
        self._rows: dict[Route, int] = {}
        self._tokens = tokens(text)
        table: Route = ()
        while self._advance():
            if self._token == "[":
                table = self._header()
            elif self._token != "\n":
                self._pair(table)

    def is_rows(self, route: Route) -> bool:
        """Whether it is written with double brackets."""
        return route in self._rows

    def _advance(self) -> str:
        self._token, self._line = next(self._tokens, ("", 0))
        return self._token

    def _key(self) -> list[str]:
        parts = []
        while self._token not in "=]":
            if self._token[0] in "\"'":
                parts.append(tomllib.loads(f"key = {self._token}")["key"])
            else:
                parts += self._token.replace(".", " ").split()
            self._advance()
        return parts

    def _header(self) -> Route:
        line = self._line
        is_row = self._advance() == "["
        if is_row:
            self._advance()
        route: Route = ()
        parts = self._key()
        for number, part in enumerate(parts, 1):
            route += (part,)
            self.lines.setdefault(route, line)
            if is_row and number == len(parts):
                self._rows[route] = self._rows.get(route, -1) + 1
                self._advance()
            if route in self._rows:
                route += (self._rows[route],)
        self.lines[route] = line
        return route

    def _pair(self, route: Route) -> None:
        for part in self._key():
            route += (part,)
            self.lines.setdefault(route, self._line)
        self._advance()
        self._value(route)

    def _value(self, route: Route) -> None:
        if self._token == "{":
            while self._advance() != "}":
                if self._token not in ",\n":
                    self._pair(route)
        elif self._token == "[":
            index = 0
            while self._advance() != "]":
                if self._token not in ",\n":
                    self.lines[(*route, index)] = self._line
                    self._value((*route, index))
                    index += 1
        else:
            self.typed[route] = self._token
