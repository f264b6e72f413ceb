"""Notes, symbols and references."""

import re
from collections import Counter

from reportgen.document.blocks import Bullets, SymbolList, UserMarkdown, prose, say
from reportgen.document.draft import Draft, is_datum
from reportgen.document.typeset import plain
from reportgen.messages import Message, Text, Words, has_entry

_SYMBOLS_FOR_LIST = 6
_PLACE_IN_WORK = re.compile(r", (?:(?:eqs?|ecs?|ch|cap)\. |(?:table|tabla|section|apartado) |\(?\d+\.\d)[^,]*$")


def notes(draft: Draft) -> None:
    if draft.model.report.notes:
        draft.add(say("notes"), [UserMarkdown(draft.derivation.filled_in(draft.model.report.notes))], "notes")


def symbols(draft: Draft) -> None:
    edition = draft.edition
    rows = {}
    subscripts = {}
    shown = draft.derivation.shown.values()
    inputs = (step_id for step in shown if step.tree for step_id in step.inputs.values())
    used = Counter(draft.derivation.stand_in(step_id).id for step_id in inputs)
    for step in shown:
        info = step.info
        # A side result that no formula uses appears only beside its title.
        if info.in_symbols == "never" or (info.in_symbols == "if used" and step.id not in used):
            continue
        # A row of data names its symbol, and one that is used once stands a few lines from its own title.
        if edition.detail != "full" and (is_datum(step) or used[step.id] < 2):
            continue
        if info.general:
            info, subscript = info.general
            subscripts[subscript.rank] = subscript
        if info.title:
            symbol = edition.symbol(info)
            unit = edition.unit(edition.quantity(step)).spelled(edition.language)
            rows[plain(symbol).casefold(), info.group, edition.text(info.title)[:8]] = symbol, info.title, unit
    # In a short calculation every symbol stands beside its title, a few lines away.
    if rows and (len(rows) >= _SYMBOLS_FOR_LIST or edition.detail == "full"):
        # A subscript is written in the first language only.
        listed = [
            say("named_value", name=edition.text(each.sign), value=each.meaning)
            for _, each in sorted(subscripts.items())
        ]
        note = prose(say("subscripts", listed=listed)) if listed else []
        draft.add(say("symbols"), [SymbolList([rows[key] for key in sorted(rows)]), *note], "symbols")


def references(draft: Draft) -> None:
    works: dict[str, Words] = {}
    for step in draft.derivation.shown.values():
        source = step.remarks.get("source")
        if isinstance(source, Message):
            # The catalogue names a source `<work>_<place>`, and the work's full citation `cite_<work>`.
            key = "report.cite_" + source.key.removeprefix("source.").partition("_")[0]
            if has_entry(key):
                works[key] = Message(key)
        elif source:
            if isinstance(source, Text):  # each step gives its clause, so the work is listed once
                source = Text(tuple((tag, _PLACE_IN_WORK.sub("", text)) for tag, text in source.versions))
            works[draft.edition.text(source)] = source
    if works:
        draft.add(say("references"), [Bullets(list(works.values()))], "references")
