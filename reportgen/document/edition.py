"""The languages, units and rounding of one report, and the words and numbers that follow from them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from reportgen.calc.number_format import Quantity, numeral, quantity_text
from reportgen.calc.shown_units import is_in_system
from reportgen.calc.step import Step, StepInfo
from reportgen.calc.units import NUMBER, RATE, TIME, Unit, display_unit
from reportgen.case.model import Model
from reportgen.document.rich_text import Piece, RichText, Span
from reportgen.document.typeset import Amount, Symbol
from reportgen.messages import Text, Words, catalogue, template, translate


@dataclass(frozen=True)
class Edition:
    languages: tuple[str, ...]
    system: str  # SI or US
    decimal: str  # point or comma
    digits: int
    detail: str = "standard"  # or "summary" or "full"
    converts: bool = False  # another system than the case's was asked for

    @classmethod
    def of(
        cls, model: Model, language: str | None = None, units: str | None = None, detail: str | None = None
    ) -> Edition:
        report = model.report
        languages = tuple((language or report.language).split("+"))
        decimal = report.decimal or template("unit.decimal", languages[0])
        return cls(
            languages,
            units or report.units,
            decimal,
            report.digits,
            detail or report.detail,
            units not in (None, report.units),
        )

    @property
    def language(self) -> str:
        return self.languages[0]

    def text(self, words: object, language: str | None = None) -> str:
        """Plain text in one language, the first by default. Numbers follow the first language in either."""
        language = language or self.language

        def show(value: object) -> str:
            if isinstance(value, Quantity):
                return quantity_text(value, self.system, language, self.decimal, self.digits)
            return self.number(value) if isinstance(value, float) else str(value)

        return translate(words, language, show)

    def versions(self, words: object) -> dict[str, str]:
        """The text by language. A language whose text is that of an earlier one is left out."""
        found: dict[str, str] = {}
        for language in self.languages:
            text = self.text(words, language)
            if text not in found.values():
                found[language] = text
        return found

    def texts(self, words: object) -> list[str]:
        return list(self.versions(words).values())

    def spans(self, words: Words, language: str) -> list[Span]:
        """The words in one language, with the values and formulas of a user's prose apart from its text."""
        return words.spans(language) if isinstance(words, RichText) else [self.text(words, language)]

    def joined(self, sentences: Sequence[object]) -> Text:
        """Several sentences as one text, so that each language's stay together."""
        rich = RichText.from_pieces((tag, self._joined_pieces(sentences, tag)) for tag in self.languages)
        return rich if any(isinstance(each, RichText) for each in sentences) else Text(rich.versions)

    def _joined_pieces(self, sentences: Sequence[object], language: str) -> list[Piece]:
        pieces: list[Piece] = []
        for sentence in sentences:
            if pieces:
                pieces.append(" ")
            if isinstance(sentence, RichText):
                pieces += sentence.pieces_in(language)
            else:
                pieces.append(self.text(sentence, language).strip())
        return pieces

    def citation(self, source: Words) -> Words:
        """A book with its chapter or table reads the same in any language, so it is given once."""
        first = self.text(source)
        return first if any(character.isdigit() for character in first) else source

    def number(self, value: float, digits: int | None = None, *, trim: bool = False) -> str:
        return str(numeral(value, digits or self.digits, self.decimal, trim=trim))

    def unit(self, quantity: Quantity) -> Unit:
        return quantity.unit or display_unit(quantity.dimension, self.system, quantity.value)

    def quantity(self, step: Step) -> Quantity:
        """Rates, times and angles stay in the unit that they were written in, which says more than any other."""
        unit = step.info.unit
        is_convertible = step.info.unit_is_inferred or step.info.unit_is_built_in
        if unit and is_convertible and self.converts and not is_in_system(unit, self.system):
            return replace(step.quantity, unit=None)
        if unit is None and step.dimension in (RATE, TIME, NUMBER):
            return replace(step.quantity, unit=step.written_unit)
        return step.quantity

    def amount(self, quantity: Quantity, link: str = "", digits: int | None = None) -> Amount:
        unit = self.unit(quantity)
        magnitude = unit.from_base(quantity.value)
        shown = numeral(magnitude, digits or self.digits, self.decimal, safe_side=quantity.safe_side)
        return Amount(shown.digits, shown.exponent, unit.spelled(self.language, singular=magnitude == 1), link)

    def symbol(self, info: StepInfo) -> Symbol:
        if info.group in ("parameter", "calc", "solve"):  # the user named it
            return Symbol.from_name(info.symbol)
        base, _, sub = info.symbol.format_map(_subscript_words(self.language)).partition("|")
        return Symbol(base, sub)


@cache
def _subscript_words(language: str) -> dict[str, str]:
    """What a symbol's `{axial}` and the like stand for."""
    terms = catalogue(language, "term")
    return {key.removeprefix("sub_"): word for key, word in terms.items() if key.startswith("sub_")}
