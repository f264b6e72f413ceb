"""Puts the values and the formulas into a user's prose."""

from dataclasses import replace
from functools import partial

from reportgen.calc.parser import resolve_units
from reportgen.calc.tree import Name, Node
from reportgen.case.model import LiveValue
from reportgen.case.prose import InlineFormula, LiveText, SymbolName
from reportgen.document.edition import Edition
from reportgen.document.printed_steps import PrintedSteps
from reportgen.document.rich_text import LinkedAmount, Piece, RichText
from reportgen.document.typeset import Amount, Side, Symbol
from reportgen.messages import Message, Text, Words


def filled_in(text: Text, printed: PrintedSteps) -> Text:
    if not isinstance(text, LiveText):
        return text
    return RichText.from_pieces(
        (language, [_piece(piece, language, printed) for piece in pieces])
        for (language, _), pieces in zip(text.versions, text.pieces, strict=True)
    )


def with_symbols(message: Message, edition: Edition) -> Words:
    """The same words, with each `SymbolName` among its arguments set as a symbol."""

    def marked(argument: object) -> object:
        if isinstance(argument, Message):
            return Message(argument.key, **{key: marked(each) for key, each in argument.arguments.items()})
        if isinstance(argument, SymbolName):
            return f"\0{argument.name}\0"  # no text of a case can hold this character
        return argument

    def pieces(text: str) -> list[Piece]:
        parts = enumerate(text.split("\0"))
        return [Side(Name(part), _named_symbol) if index % 2 else part for index, part in parts]

    texts = {tag: edition.text(marked(message), tag) for tag in edition.languages}
    if "\0" not in texts[edition.language]:
        return message
    return RichText.from_pieces((tag, pieces(text)) for tag, text in texts.items())


def _named_symbol(leaf: Node) -> Symbol:
    assert isinstance(leaf, Name)
    return Symbol.from_name(leaf.name)


def _piece(piece: str | LiveValue | InlineFormula, language: str, printed: PrintedSteps) -> Piece:
    if isinstance(piece, LiveValue):
        return _value(piece, printed)
    if isinstance(piece, InlineFormula):
        tree = resolve_units(piece.value.tree, printed.steps.__contains__)
        return Side(tree, partial(_atom, printed), language or printed.edition.language)
    return piece


def _value(live: LiveValue, printed: PrintedSteps) -> Piece:
    step = printed.steps.get(live.step_id)
    if step is None:  # a warning says why
        return live.typed
    if not isinstance(step.tree, Name):
        return printed.amount(step)
    # It reads as it does where it is derived: in that unit, to those digits, and rounded to the same side.
    named = printed.steps[step.inputs[step.tree.name]]
    shown = replace(named, info=replace(named.info, unit=live.unit, unit_is_inferred=False)) if live.unit else named
    if named.is_below_range:
        return printed.value(named)
    return LinkedAmount(printed.amount(shown), partial(printed.link, named.id))


def _atom(printed: PrintedSteps, leaf: Node) -> Symbol | Amount:
    if not isinstance(leaf, Name):
        return printed.literal(leaf)
    step = printed.steps.get(leaf.name)
    return printed.symbol(step, "") if step and step.info.symbol else Symbol.from_name(leaf.name)
