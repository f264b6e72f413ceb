"""The maintenance plan: where to look, how, for what, how often, and what to do on a finding."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from hashlib import sha256
from math import inf

from reportgen.analysis.calculation import Calculation
from reportgen.analysis.intervals import DAY, YEAR, due_dates, interval_words
from reportgen.calc.number_format import Quantity
from reportgen.calc.units import LENGTH
from reportgen.disciplines.cracks.crack import Crack
from reportgen.disciplines.cracks.discipline import FOUND_IN_TIME, LONG_ENOUGH, Cracks
from reportgen.disciplines.cracks.ics import Event
from reportgen.disciplines.cracks.model import DETECTABLE_DEPTHS
from reportgen.disciplines.cracks.remedies import usable_methods, with_method
from reportgen.disciplines.fatigue.maintenance import INTERVAL
from reportgen.document.blocks import Block, Inline, Prose, Row, Styled, Table, say
from reportgen.document.draft import Draft
from reportgen.document.typeset import plain
from reportgen.messages import Message, Words

_MOST_PLACES = 4
_CALENDAR_YEARS = 20
_FEWEST_EVENTS = 5
_MOST_EVENTS = 100
_LONG = 10 * YEAR
_HOURS = "maintenance.hours"


def say_crack(name: str, /, **arguments: object) -> Message:
    return Message(f"crack.{name}", **arguments)


def calendar_name(draft: Draft) -> str:
    return f"{draft.model.source.path.stem}.ics"


def failures(draft: Draft, discipline: Cracks) -> list[Words]:
    design = draft.design
    depth = design.tightest_of(FOUND_IN_TIME)
    if depth and not design.meets(depth):
        worst = discipline.ranked()[0]
        words = {"section": worst.part.title, "depth": worst.step("a0").quantity, "end": worst.ending()}
        return [say_crack("undetectable", final=worst.step("a_final").quantity, **words)]
    interval = design.tightest_of(LONG_ENOUGH)
    if interval and not design.meets(interval):
        reached, required = map(plain, draft.derivation.reached_and_limit(interval))
        return [say_crack("too_short", section=design.owner_title(interval), reached=reached, required=required)]
    return []


def outcome(draft: Draft, discipline: Cracks) -> list[Words]:
    """The plan in a sentence or two."""
    design = draft.design
    ranked = discipline.ranked()
    if design.inspection.is_unfit:
        return [say_crack("unfit")]
    if not ranked:
        return [say("no_inspection"), *([_order(draft, discipline)] if design.inspection.interval else [])]
    worst = ranked[0]
    if worst.fate == "undetectable":
        advice: list[Words] = [say_crack("no_plan"), say_crack(f"help_{worst.end}")]
        return advice if discipline.required else [*advice, say_crack("ask_for_interval")]
    if worst.fate == "still":
        return [*_stays_still(worst), _order(draft, discipline) if design.inspection.interval else say_crack("once")]
    life = say_crack("cycles", cycles=replace(worst.step("N").quantity, safe_side="below"))
    if worst.has_rate:
        hours = worst.step("hours").quantity
        life = Message("cli.hours", hours=replace(hours, value=hours.value * worst.value("factor")))
    sentences: list[Words] = [say_crack("grows", life=life), _order(draft, discipline)]
    if design.verdict == "fail":
        sentences.append(say("interval_no_pass"))
    return sentences


def _stays_still(crack: Crack) -> list[Words]:
    depth = crack.step("a0").quantity
    if crack.value("N_no_threshold") == inf:
        return [say_crack("never_opens", depth=depth)]
    if crack.has_rate:
        life = Message("cli.hours", hours=crack.step("hours_no_threshold").quantity)
    else:
        life = say_crack("cycles", cycles=crack.step("N_no_threshold").quantity)
    margin = crack.step("n_th").quantity
    fate = "stops" if crack.stops_later else "still"
    return [say_crack(fate, depth=depth, margin=margin, place=_name(crack)), say_crack("if_it_grew", life=life)]


def _order(draft: Draft, discipline: Cracks) -> Message:
    places = _places(discipline)
    dates = draft.design.inspection.dates
    where: Words = say_crack("the_part")
    if places:
        where = _name(places[0])
    if len(places) > 1:
        where = say_crack("several_places", first=_name(places[0]), count=str(len(places)))
    return say_crack(
        "order_by_cap" if _is_capped(draft, discipline) else "order",
        where=where,
        method=say_crack(f"by_{discipline.table.method}"),
        depth=draft.design.step("inspection.depth").quantity,
        often=_how_often(draft, discipline),
        first=say("first_due", date=dates[0].isoformat()) if dates else "",
    )


def _is_capped(draft: Draft, discipline: Cracks) -> bool:
    design = draft.design
    has_cap = discipline.has_interval and discipline.fatigue.case.duty.max_interval is not None
    return has_cap and design.value(INTERVAL) == design.value("maintenance.cap")


def _places(discipline: Cracks) -> list[Crack]:
    """The places of the routine inspection: where the crack grows or, if it grows nowhere, all."""
    ranked = _distinct_places(discipline)
    return [crack for crack in ranked if crack.fate == "grows"] or ranked


def _distinct_places(discipline: Cracks) -> list[Crack]:
    """The places from the worst to the best. The two sides of a shaft's point are one place to the inspector."""
    places: dict[object, Crack] = {}
    for crack in discipline.ranked():
        part = crack.part
        places.setdefault((part.scope.quantity("x").value, part.notch) if part.has("x") else part.name, crack)
    return list(places.values())


def _how_often(draft: Draft, discipline: Cracks) -> Message:
    design = draft.design
    if not discipline.has_interval:
        growing = [crack for crack in discipline.ranked() if crack.fate == "grows"]
        return (
            say_crack("every_cycles", cycles=growing[0].step("N_interval").quantity)
            if growing
            else say_crack("only_once")
        )
    seconds = design.value(INTERVAL)
    hours = design.step(_HOURS).quantity
    if seconds < DAY:
        return say_crack("every_hours", hours=hours)
    return say_crack("every", hours=hours, interval=interval_words(seconds))


def _name(crack: Crack) -> Words:
    """A point of a shaft that the case does not name is known by its position."""
    part = crack.part
    if part.named or not part.has("x"):
        return say_crack("one_place", section=part.title)
    return say_crack("point", x=part.scope.quantity("x"))


def _place(crack: Crack) -> Message:
    part = crack.part
    facts: list[Words] = []
    if part.has("x"):
        facts.append(say_crack("from_left_end", x=part.scope.quantity("x")))
    if part.section.shape == "round":
        facts.append(say_crack("diameter", d=part.scope.quantity("d")))
    if part.notch == "hole":
        spot = say_crack("spot_hole")
    elif part.notch:
        kind = {"keyseat": "keyseat", "sled-keyseat": "keyseat", "press-fit": "fit"}.get(part.notch, "root")
        spot = say_crack(f"spot_{kind}", notch=Message(f"term.{part.notch}"))
    else:
        spot = say_crack("spot_notch" if part.has_given_notch else "spot_plain")
    return say_crack("place_with_facts" if facts else "place", section=part.title, facts=facts, spot=spot)


def _instructions(draft: Draft, discipline: Cracks) -> dict[str, list[Words]]:
    """The rows of the work order, by the names of their headings."""
    design = draft.design
    table = discipline.table
    places = _places(discipline)
    worst = places[0]
    depth = design.step("inspection.depth").quantity
    where: list[Words] = [_place(crack) for crack in places[:_MOST_PLACES]]
    if len(places) > _MOST_PLACES:
        where.append(say_crack("also_at", places=[_name(crack) for crack in places[_MOST_PLACES:]]))
    if others := _distinct_places(discipline)[len(places) :]:
        where.append(say_crack("once_also_at", places=[_name(crack) for crack in others]))
    has_torsion = any("torsion" in crack.part.alternating for crack in places)
    often: list[Words] = [say_crack("how_often", often=_how_often(draft, discipline))]
    if _is_capped(draft, discipline):
        often.append(say_crack("capped"))
    elif discipline.has_interval and design.value(INTERVAL) > _LONG:
        often.append(say_crack("long"))
    elif worst.fate == "still":
        often.append(say_crack("set_a_cap"))
    elif not discipline.has_interval:
        often.append(say_crack("state_a_rate"))
    critical = min((crack.step("a_final") for crack in places), key=lambda step: step.value).quantity
    return {
        "where": where,
        "method": [
            say_crack("method_is", method=say_crack(f"by_{table.method}")),
            say_crack(f"prepare_{table.method}"),
        ],
        "what": [say_crack("find", depth=depth), say_crack("run_oblique" if has_torsion else "run_across")],
        "often": often,
        "dates": _dates(draft, discipline),
        "finding": [say_crack("on_finding", critical=critical)],
        "review": [say_crack("review")],
    }


def _dates(draft: Draft, discipline: Cracks) -> list[Words]:
    plan = draft.design.inspection
    start = discipline.fatigue.case.duty.in_service
    sentences: list[Words] = [say_crack("baseline_on", date=start.isoformat()) if start else say_crack("baseline")]
    if plan.dates:
        sentences.append(say_crack("dates", dates=[day.isoformat() for day in plan.dates], file=calendar_name(draft)))
    elif plan.interval and not start and draft.design.value(INTERVAL) >= DAY:
        sentences.append(say_crack("state_a_start"))
    return sentences


def add_plan(draft: Draft, discipline: Cracks) -> None:
    design = draft.design
    ranked = discipline.ranked()
    blocks: list[Block] = [Prose([*failures(draft, discipline), *outcome(draft, discipline)])]
    if ranked and not design.inspection.is_unfit:
        if ranked[0].fate != "undetectable":
            rows = [
                Row([Styled("strong", say_crack(f"head_{name}")), draft.edition.joined(sentences)])
                for name, sentences in _instructions(draft, discipline).items()
            ]
            blocks.append(Table([say_crack("head_item"), say_crack("head_instruction")], "ll", rows))
        blocks += [_other_methods(draft, discipline), Prose([say_crack("methods_note")])]
    draft.add(say("maintenance"), blocks, "maintenance")


def _other_methods(draft: Draft, discipline: Cracks) -> Table:
    table = discipline.table
    design = draft.design
    own_depth = design.value("inspection.depth")
    allowed = {own_depth: _allowed_interval(discipline)}
    rows = []
    for method in usable_methods(discipline.fatigue.case, table):
        depth = own_depth if method == table.method else DETECTABLE_DEPTHS[method]
        if depth not in allowed:
            pins = {key: pin for key, pin in design.calculation.graph.pins.items() if key != "inspection.depth"}
            other = Calculation(with_method(draft.model, table, method), pins)
            allowed[depth] = _allowed_interval(other.get(Cracks))
        name: Inline = say_crack(f"method_{method}")
        if method == table.method:
            name = Styled("strong", say_crack("adopted", method=say_crack(f"method_{method}")))
        rows.append(Row([name, draft.edition.amount(Quantity(depth, LENGTH)), allowed[depth]]))
    return Table(
        [say_crack("head_method"), say_crack("head_depth"), say_crack("head_earned")],
        "lrl",
        rows,
        "",
        say_crack("methods"),
    )


def _allowed_interval(discipline: Cracks) -> Words:
    """What growth alone allows, whatever the longest interval of the duty."""
    worst = discipline.ranked()[0]
    if worst.fate == "undetectable":
        return say_crack("brief_undetectable")
    if worst.fate == "still":
        return worst.why_still()
    if not worst.has_rate:
        return say_crack("cycles", cycles=worst.step("N_interval").quantity)
    return say_crack("earned", hours=worst.step("hours").quantity, interval=interval_words(worst.value("interval")))


def events(draft: Draft, discipline: Cracks) -> list[Event]:
    """An event for each inspection of the next twenty years, within limits.

    The last says that the calendar ends there.
    """
    design = draft.design
    edition = draft.edition
    report = draft.model.report
    start = design.inspection.start
    seconds = design.value(INTERVAL)
    if start is None:
        return []
    count = min(max(int(_CALENDAR_YEARS * YEAR / seconds), _FEWEST_EVENTS), _MOST_EVENTS)
    dates = due_dates(start, seconds, count)
    stem = draft.model.source.path.stem
    name = edition.text(report.title or stem)
    series = sha256(f"{stem}\n{start}".encode(errors="replace")).hexdigest()[:24]
    rows = _instructions(draft, discipline) if discipline.cracks() else {}
    rows.pop("dates", None)

    def description(closing: Sequence[Words]) -> str:
        paragraphs = []
        for language in edition.languages:
            lines = [edition.text(say_crack("event_fails"), language)] if design.verdict == "fail" else []
            for key, sentences in rows.items():
                text = " ".join(edition.text(sentence, language) for sentence in sentences)
                lines.append(f"{edition.text(say_crack(f'head_{key}'), language)}: {text}")
            paragraphs.append("\n".join([*lines, *(edition.text(sentence, language) for sentence in closing)]))
        return "\n\n".join(paragraphs)

    summary = f"{' / '.join(edition.texts(say_crack('event')))}: {name}"
    usual = description([])
    last = description([say_crack("last_event")])
    return [
        Event(f"{series}-{number}@reportgen", day, start, summary, last if day == dates[-1] else usual)
        for number, day in enumerate(dates, 1)
    ]
