"""The design and its alternatives on one Haigh diagram."""

from __future__ import annotations

from itertools import cycle

from reportgen.analysis.study import Study
from reportgen.disciplines.fatigue.discipline import ranked_parts
from reportgen.disciplines.fatigue.figures import haigh
from reportgen.disciplines.fatigue.figures.haigh_lines import Limits
from reportgen.document.charts import chart, lettering
from reportgen.document.charts.chart import ACCENT, FAIL, INK, PASS, Curve, Mark, Note, Point, dots
from reportgen.document.charts.graphic import Graphic
from reportgen.document.charts.labels import Labels, value
from reportgen.messages import Message

_LISTED = 8  # with more designs than these, only their numbers are shown
_DASHES = (chart.SOLID, chart.DASHED, chart.DOTTED, chart.LONG_DASH, chart.DASH_DOT_DOT)


def plots(study: Study, labels: Labels) -> list[Graphic]:
    outcomes = [(labels.say("design"), study.design)]
    outcomes += [
        (labels.words(each.alternative.title or each.alternative.name), each.outcome) for each in study.variants
    ]
    designs = [
        (number, name, outcome, Limits(part))
        for number, (name, outcome) in enumerate(outcomes, 1)
        for part in ranked_parts(outcome)[:1]
        if part.loads
    ]
    if not study.variants or not designs:
        return []
    limits = [each for *_, each in designs]
    listed = len(designs) <= _LISTED
    criterion = limits[0].part.setup.options.criterion
    points = [each.point(min(each.part.levels, key=lambda level: value(level.scope, "n"))) for each in limits]
    # A point that the first-cycle check does not use must not be read against that check's line.
    static_line = not any(each.static_point(level) for each in limits for level in each.part.levels)
    box = haigh.frame(limits, points, static_line=static_line)

    marks: list[Mark] = []
    fatigue: dict[tuple[Point, ...], list[int]] = {}
    static: dict[tuple[Point, ...], list[int]] = {}
    for (number, name, outcome, each), point, marker in zip(designs, points, cycle(chart.MARKERS)):
        part = each.part
        fails = outcome.verdict == "fail"
        label = labels.say("fails" if fails else "passes")
        if listed:
            where = f" ({lettering.inert(part.name, 30)})" if len(outcome.sections) > 1 else ""
            label = f"{number}.\u00a0{name}{where}\n{label}, {labels.stated(part.scope, 'n')}"
        marks.append(dots([point], label, FAIL if fails else PASS, marker if listed else "o", 6, hollow=fails))
        fatigue.setdefault(tuple(each.line(criterion, box[0])), []).append(number)
        static.setdefault(tuple(each.static_line()), []).append(number)
    marks += haigh.numbered([number for number, *_ in designs], points, box)

    for (line, numbers), dashes in zip(fatigue.items(), cycle(_DASHES if listed else _DASHES[:1])):
        label = labels.say(criterion) + (_owners(numbers) if listed and len(fatigue) > 1 else "")
        marks.append(Curve(line, label, ACCENT, 1.4 if listed else 0.6, dashes))
    if static_line:
        for order, (line, numbers) in enumerate(static.items()):
            label = labels.say("yield_line" if limits[0].part.setup.has_yield else "rupture_line")
            marks.append(Curve(line, label, INK, 0.9, chart.DASH_DOT))
            if listed and len(static) > 1:
                height = min(line[1][1], box[2]) * (0.85 - 0.06 * order)
                marks.append(Note((line[1][1] - height, height), _owners(numbers).strip()))

    caption = Message(
        "figure.alternatives_caption",
        criterion=Message(f"term.{criterion}"),
        spectrum=Message("figure.alternatives_spectrum") if any(each.part.is_spectrum for each in limits) else "",
    )
    panel = haigh.panel([each.part for each in limits], labels, marks, box)
    return [Graphic("alternatives", caption, labels.chart(panel, height=54))]


def _owners(numbers: list[int]) -> str:
    return f" ({', '.join(map(str, numbers))})"
