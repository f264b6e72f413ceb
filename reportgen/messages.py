"""Messages that are translated when they are shown, and their catalogues in `locale/`."""

from __future__ import annotations

import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

_LOCALE = Path(__file__).parent / "locale"
LANGUAGES = tuple(sorted(folder.name for folder in _LOCALE.iterdir() if folder.is_dir()))


class Message:
    """A catalogue entry and its arguments. The key `error.x` is the entry `x` of `locale/<language>/error.toml`."""

    __slots__ = ("arguments", "key")

    def __init__(self, key: str, /, **arguments: object) -> None:
        self.key = key
        self.arguments = arguments

    def __repr__(self) -> str:
        return f"Message({self.key!r}, {self.arguments})"


@dataclass(frozen=True)
class Text:
    """The user's own words: one string for all languages (under the key ""), or one for each."""

    versions: tuple[tuple[str, str], ...]

    @classmethod
    def of(cls, words: str) -> Text:
        return cls((("", words),))

    def get(self, language: str) -> str:
        return dict(self.versions).get(language, self.versions[0][1])


Words = Message | Text | str


@cache
def catalogue(language: str, topic: str) -> dict[str, str]:
    """The common entries of a topic, and those that each discipline adds to it."""
    entries: dict[str, str] = {}
    for folder in locale_folders():
        if (file := folder / language / f"{topic}.toml").is_file():
            entries |= tomllib.loads(file.read_text(encoding="utf-8"))
    return entries


@cache
def locale_folders() -> list[Path]:
    return [_LOCALE, *sorted(_LOCALE.parent.glob("disciplines/*/locale"))]


def template(key: str, language: str) -> str:
    topic, _, name = key.partition(".")
    return catalogue(language, topic)[name]


def has_entry(key: str) -> bool:
    topic, _, name = key.partition(".")
    return name in catalogue("en", topic)


def translate(words: object, language: str, show: Callable[[object], str] = str) -> str:
    """Plain text. `show` writes the arguments that are not words, such as quantities."""
    if isinstance(words, str):
        return words
    if isinstance(words, Text):
        return words.get(language)
    if isinstance(words, list):
        return ", ".join(translate(item, language, show) for item in words)
    if isinstance(words, Message):
        arguments = {name: translate(value, language, show) for name, value in words.arguments.items()}
        return template(words.key, language).format_map(arguments)
    return show(words)
