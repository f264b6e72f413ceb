"""The user's words with values and formulas in them, as data that any writer can walk."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from reportgen.document.typeset import Amount, Side, plain
from reportgen.messages import Text


@dataclass(frozen=True)
class LinkedAmount:
    """Its step may stand further on, so the link is asked for only when the report is written."""

    amount: Amount
    link: Callable[[], str]


Span: TypeAlias = str | Amount | Side  # text, a live value or a formula
Piece: TypeAlias = Span | LinkedAmount


@dataclass(frozen=True)
class RichText(Text):
    """Its `versions` are plain text, with the values written in. `pieces` has each of them in parts."""

    pieces: tuple[Sequence[Piece], ...] = field(default=(), compare=False)

    @classmethod
    def from_pieces(cls, versions: Iterable[tuple[str, Sequence[Piece]]]) -> RichText:
        versions = list(versions)
        texts = tuple((language, "".join(map(_plain, pieces))) for language, pieces in versions)
        return cls(texts, tuple(pieces for _, pieces in versions))

    def pieces_in(self, language: str) -> Sequence[Piece]:
        languages = [tag for tag, _ in self.versions]
        return self.pieces[languages.index(language) if language in languages else 0]

    def spans(self, language: str) -> list[Span]:
        return [
            replace(piece.amount, link=piece.link()) if isinstance(piece, LinkedAmount) else piece
            for piece in self.pieces_in(language)
            if piece != ""
        ]


def _plain(piece: Piece) -> str:
    if isinstance(piece, str):
        return piece
    return plain(piece.amount if isinstance(piece, LinkedAmount) else piece)
