"""Corrects the usual mistakes in a line of TOML. The corrected line is only a hint: no report is built from it."""

from __future__ import annotations

import re
from collections.abc import Callable

from reportgen.case import strict_toml

_STRING = r""""(?:[^"\\]|\\.)*"|(?<!\w)'[^']*'"""
_STRING_OR_COMMENT = re.compile(rf"({_STRING}|#.*)")
_CURLY = "“”„‘’«»″´`"
_VALUE_END = r"(?=\s*(?:[,;}\]#]|$))"
# A value without quotes runs to a bracket, a comment, or a comma that is neither decimal nor inside a call.
_BARE = r"""(?:\((?:[^()]|\([^()]*\))*\)|(?<=\d),(?=\d)|(?<=\d)["']|[<>=]=|[^,=\[\]{}#"'])++"""
_BOOLEANS = {"true": "true", "verdadero": "true", "false": "false", "falso": "false"}


def correct(line: str) -> tuple[str, list[str]]:
    """The line with all its mistakes corrected, and the name of each. `case.hint_<name>` is its message."""
    causes = []
    for cause, change in _CORRECTIONS:
        changed = change(line)
        if changed != line:
            causes.append(cause)
            line = changed
    return line, causes


def without_comment(line: str) -> str:
    return _STRING_OR_COMMENT.sub(lambda match: "" if match[0][0] == "#" else match[0], line).rstrip()


def open_brackets(line: str, pair: str) -> int:
    bare = _STRING_OR_COMMENT.sub("", line)
    return bare.count(pair[0]) - bare.count(pair[1])


def _outside_strings(pattern: str, replacement: str | Callable[[re.Match[str]], str], line: str) -> str:
    def change(match: re.Match[str]) -> str:
        if match["kept"]:
            return match[0]
        return replacement if isinstance(replacement, str) else replacement(match)

    return re.sub(rf"(?P<kept>{_STRING}|#.*)|{pattern}", change, line)


def _is_toml(text: str) -> bool:
    try:
        strict_toml.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


def _odd_spaces(line: str) -> str:
    return _outside_strings(r"[^\S \t]", " ", _outside_strings(r"[\u200b-\u200d\u2060\ufeff]", "", line))


def _curly_quotes(line: str) -> str:
    line = _outside_strings(
        rf"""[{_CURLY}](?P<text>[^"]*?)[{_CURLY}"]{_VALUE_END}""", lambda match: f'"{match["text"]}"', line
    )
    return re.sub(rf'(=\s*"[^"{_CURLY}]*)[{_CURLY}]{_VALUE_END}', r'\1"', line) if line.count('"') % 2 else line


def _comment(line: str) -> str:
    return _outside_strings(r"(?<!\S)//", "#", re.sub(r"^(\s*)[;%]", r"\1#", line))


def _equals(line: str) -> str:
    return _outside_strings(
        r"(?P<key>(?:^|[{,])\s*[^\W\d]\w*)\s*(?::=?|==)\s*", lambda match: f"{match['key']} = ", line
    )


def _key(line: str) -> str:
    def quote(match: re.Match[str]) -> str:
        key = match["key"]
        return match[0] if _is_toml(f"{key} = 0") else f'{match["before"]}"{key}"'

    line = re.sub(r"^(?P<before>\s*\[+)(?P<key>[^\W\d][\w ]*)(?=\]+\s*(?:#|$))", quote, line)
    return _outside_strings(r"(?P<before>(?:^|[{,])\s*)(?P<key>[^\W\d]\w*(?: \w+)*)(?=\s*=)", quote, line)


def _path(line: str) -> str:
    return re.sub(r'\b(?:file|logo|history)\s*=\s*"[^"]*"', lambda match: re.sub(r"\\+", "/", match[0]), line)


def _inch_mark(line: str) -> str:
    return re.sub(r'(?<=\d) ?"(?="|\s*[-+*/^×·)][^",]*")', " in", line)


def _backslash(line: str) -> str:
    def double(match: re.Match[str]) -> str:
        is_faulty_string = match[0].startswith('"') and not _is_toml(f"key = {match[0]}")
        return match[0].replace("\\", "\\\\") if is_faulty_string else match[0]

    return _STRING_OR_COMMENT.sub(double, line)


def _closing_quote(line: str) -> str:
    rest = _STRING_OR_COMMENT.sub(lambda match: " " * len(match[0]), line)
    opened = re.search(r"""=\s*(["'])[^"']*$""", rest)
    return line.rstrip() + opened[1] if opened and not re.search(r"[{\[]", rest) else line


def _quoted(match: re.Match[str]) -> str:
    return match[0].replace(match[0].strip(), f'"{match[0].strip()}"')


def _separators(line: str) -> str:
    if re.search(r"\[[^{]*;", _STRING_OR_COMMENT.sub("", line)):  # [1,5; 2,5] is two numbers, not four
        line = _outside_strings(r"(?<=[\[;])\s*-?\d+,\d+(?=\s*[;\]])", _quoted, line)
    line = _outside_strings(r";", ",", line)
    line = _outside_strings(r",(?=\s*\})", "", line)
    if re.match(r"\s*[\w.-]+\s*=", line) and open_brackets(line, "[]") == 0:
        line = _outside_strings(r",(?=\s*(?:#|$))", "", line)
    return line


def _missing_comma(line: str) -> str:
    def add(match: re.Match[str]) -> str:
        follows = re.match(r"""\s+(?:\w+\s*=|["{])""", line[match.end() :])
        inside = any(open_brackets(line[: match.start()], pair) > 0 for pair in ("{}", "[]"))
        return match[0] + "," if follows and inside and match[0][0] != "#" else match[0]

    return re.sub(rf"{_STRING}|#.*|\d(?=\s+\w+\s*=)", add, line)


def _boolean(line: str) -> str:
    return _outside_strings(
        rf"(?<==)\s*(?P<word>(?i:{'|'.join(_BOOLEANS)})){_VALUE_END}",
        lambda match: match[0].replace(match["word"], _BOOLEANS.get(match["word"].casefold(), match["word"])),
        line,
    )


def _quotes(line: str) -> str:
    def quote(match: re.Match[str]) -> str:
        value = match["value"].strip()
        is_item = match.string[match.start() - 1] != "="
        if not value or _is_toml(f"key = [{value}]" if is_item else f"key = {value}"):
            return match[0]
        return match[0].replace(value, '"' + value.replace('"', " in").replace("\\", "/") + '"')

    if "=" not in line:
        return line
    if whole := re.fullmatch(r"""([^=\[{#]+=)(\s*[^\s"'\[{#][^"\[\]{}#]*?)(\s*#.*)?""", line):
        value = whole[2].strip()
        if "," in value and "=" not in value and "\\" not in value:
            return line if _is_toml(f"key = {value}") else f'{whole[1]} "{value}"{whole[3] or ""}'
    return _outside_strings(rf"(?<=[=\[,])(?P<value>{_BARE}){_VALUE_END}", quote, line)


def _closing_bracket(line: str) -> str:
    if header := re.fullmatch(r"(\s*)(\[\[?)([\w.]+)\]*(\s*(?:#.*)?)", line):
        return f"{header[1]}{header[2]}{header[3]}{']' * len(header[2])}{header[4]}"
    return line


_CORRECTIONS = (
    ("space", _odd_spaces),
    ("curly", _curly_quotes),
    ("comment", _comment),
    ("equals", _equals),
    ("key", _key),
    ("path", _path),
    ("inch", _inch_mark),
    ("backslash", _backslash),
    ("unclosed", _closing_quote),
    ("separator", _separators),
    ("separator", _missing_comma),
    ("boolean", _boolean),
    ("quotes", _quotes),
    ("unclosed", _closing_bracket),
)
