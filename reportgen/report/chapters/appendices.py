"""Notes, symbols and references."""

from dataclasses import replace

from reportgen.fatigue.glossary import LOADS
from reportgen.messages import Message, Words, has_entry
from reportgen.report.chapters.draft import Draft
from reportgen.report.content import say
from reportgen.report.typeset import plain

# Their own tables already say what these are.
_EXPLAINED = ("parameter", "solve", "check", "segment", "support", "applied", "reaction")
# One of these that no formula uses appears only beside its title.
_SIDE_RESULTS = ("stress", "point", "safety", "maintenance")


def notes(draft: Draft) -> None:
    if draft.model.report.notes:
        draft.add("notes", say("notes"), notes=draft.model.report.notes)


def symbols(draft: Draft) -> None:
    edition, rows, loads = draft.edition, {}, set()
    shown = draft.derivation.shown.values()
    used = {draft.derivation.stand_in(step_id).id for step in shown if step.tree for step_id in step.inputs.values()}
    for step in shown:
        about, title = step.about, step.about.title
        is_dead_end = about.group in _SIDE_RESULTS and step.id not in used and about.symbol not in ("n", "n|y")
        if about.group in _EXPLAINED or title is None or is_dead_end:
            continue
        if isinstance(title, Message) and "load" in title.arguments:
            load = next(load for load in LOADS if about.symbol.endswith(f"{{{load}}}"))
            loads.add(load)
            about, title = (
                replace(about, symbol=about.symbol.removesuffix(f"{{{load}}}").rstrip(",")),
                Message(title.key, load=""),
            )
        symbol = edition.symbol(about)
        unit = edition.unit(edition.quantity(step)).spelled(edition.language)
        rows[plain(symbol).casefold(), about.group, edition.text(title)[:8]] = symbol, title, unit
    if rows:
        subscripts = [
            say("named_value", name=edition.text(Message(f"word.sub_{load}")), value=Message(f"word.{load}"))
            for load in LOADS
            if load in loads
        ]
        note = [say("subscripts", listed=subscripts)] * bool(loads)
        draft.add("symbols", say("symbols"), symbols=[rows[key] for key in sorted(rows)], subscripts=note)


def references(draft: Draft) -> None:
    works: dict[str, Words] = {}
    for step in draft.derivation.shown.values():
        source = step.remarks.get("source")
        if isinstance(source, Message):
            if has_entry(key := "report.cite_" + source.key.removeprefix("source.").partition("_")[0]):
                works[key] = Message(key)
        elif source:
            works[draft.edition.text(source)] = source
    if works:
        draft.add("references", say("references"), works=list(works.values()))
