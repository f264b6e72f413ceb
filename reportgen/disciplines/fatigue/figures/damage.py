"""Where the damage of a spectrum comes from: by block, or by class of stress."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, inf

from reportgen.disciplines.fatigue.history import spectrum
from reportgen.disciplines.fatigue.section_setup import Part, Record
from reportgen.disciplines.fatigue.sn_line import knee_of
from reportgen.document.charts import chart
from reportgen.document.charts.chart import ACCENT, GREY, INK, Area, Axis, Curve, Mark, Panel
from reportgen.document.charts.graphic import Graphic
from reportgen.document.charts.labels import Labels, value
from reportgen.messages import Message

_CLASSES = 24
_LABELLED = 16


def plots(part: Part, labels: Labels) -> list[Graphic]:
    """There are no shares of no damage, nor of an unbounded one."""
    if not part.is_spectrum or not 0 < value(part.scope, "damage") < inf:
        return []
    panel = _by_stress(part, part.record, labels) if part.record else _by_block(part, labels)
    caption = Message(f"figure.damage_{'history' if part.record else 'blocks'}_caption", section=part.title)
    return [Graphic(f"damage-{part.name}", caption, labels.chart(panel, height=65))]


def _by_block(part: Part, labels: Labels) -> Panel:
    damage, cycles = ([value(level.scope, name) for level in part.levels] for name in ("damage", "cycles"))
    edges = [number + 0.5 for number in range(len(damage) + 1)]
    ticks = None
    if part.levels[-1].between and len(part.levels) <= _LABELLED:
        ticks = [(float(number), level.label) for number, level in enumerate(part.levels, 1)]
    return _bars(Axis(labels.say("block"), edges[0], edges[-1], "whole", ticks), edges, damage, cycles, labels)


def _by_stress(part: Part, record: Record, labels: Labels) -> Panel:
    import numpy as np

    counted = spectrum(part, record)
    limit = value(part.scope, knee_of(part).stress)
    greatest = float(counted.sigma_rev.max())
    # No class may straddle the endurance limit, or its bar would stand on one side of it.
    width = limit / ceil(_CLASSES * limit / greatest)
    bounds = [width * index for index in range(int(greatest / width) + 2)]
    damage, cycles = (
        np.histogram(counted.sigma_rev, bounds, weights=weights)[0].tolist()
        for weights in (counted.damage, counted.count)
    )
    unit = labels.stress_unit(greatest)
    edges = [unit.from_base(bound) for bound in bounds]
    title = labels.with_unit(labels.say("reversed", labels.symbol(part.levels[0].scope, "sigma_rev")), unit)
    knee = Curve(
        [(unit.from_base(limit), share) for share in (0, 110)], labels.say("endurance_limit"), INK, 0.9, chart.DASHED
    )
    return _bars(Axis(title, 0, 1.04 * unit.from_base(max(bounds[-1], limit))), edges, damage, cycles, labels, knee)


def _bars(
    axis: Axis, edges: Sequence[float], damage: Sequence[float], cycles: Sequence[float], labels: Labels, *more: Mark
) -> Panel:
    marks = []
    tallest = 0.0
    for amounts, start, key, colour, edge in (
        (damage, 0.1, "of_damage", ACCENT, ACCENT),
        (cycles, 0.5, "of_cycles", chart.PALE, GREY),
    ):
        outline = []
        total = sum(amounts)
        for amount, low, high in zip(amounts, edges, edges[1:], strict=False):
            left, right = (low + (high - low) * part for part in (start, start + 0.4))
            share = 100 * amount / total
            outline += [(left, 0.0), (left, share), (right, share), (right, 0.0)]
            tallest = max(tallest, share)
        marks.append(Area(outline, labels.say(key), colour, edge))
    return Panel(axis, Axis(labels.say("share") + "\u00a0(%)", 0, 1.08 * tallest), [*marks, *more])
