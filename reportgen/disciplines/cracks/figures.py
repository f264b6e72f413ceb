"""The crack's depth against time or, where it does not grow, its ΔK against the threshold."""

from __future__ import annotations

from math import floor, inf

from reportgen.calc.number_format import Quantity
from reportgen.calc.units import INTENSITY, LENGTH
from reportgen.disciplines.cracks.crack import Crack
from reportgen.disciplines.cracks.plan import say_crack
from reportgen.document.charts import chart
from reportgen.document.charts.chart import ACCENT, FAIL, GREY, INK, PASS, Axis, Curve, Mark, Panel
from reportgen.document.charts.graphic import Graphic
from reportgen.document.draft import Draft

_POINTS = 60
_MOST_INSPECTIONS = 24


def plots(draft: Draft, crack: Crack) -> list[Graphic]:
    if crack.fate == "grows":
        name = "growth"
        panel = _depth_against_time(draft, crack)
    elif crack.fate == "still" and crack.value("n_th") < inf:
        name = "threshold"
        panel = _range_against_depth(draft, crack)
    else:
        return []
    caption = say_crack(f"{name}_caption", section=crack.part.title)
    return [Graphic(f"crack-{name}-{crack.part.name}", caption, draft.labels.chart(panel, height=65))]


def _depth_against_time(draft: Draft, crack: Crack) -> Panel:
    import numpy as np

    labels = draft.labels
    design = draft.design
    start, end = crack.value("a0"), crack.value("a_final")
    unit = draft.edition.unit(Quantity(end, LENGTH))
    if crack.has_rate:
        life = crack.value("hours") * crack.value("factor") / 3600
        title = labels.words(say_crack("axis_hours"))
    else:
        life = crack.value("N")
        title = labels.words(say_crack("axis_cycles"))
    interval = life / crack.value("factor")
    if crack.has_rate and design.inspection.hours:
        interval = design.value(design.inspection.hours) / 3600
    depths, passes = crack.growth.curve(crack.growth.known("dadN"), start, end)
    shown = np.geomspace(start, end, _POINTS)
    times = np.interp(shown, depths, passes) / passes[-1] * life
    count = min(floor(life / interval + 1e-9), _MOST_INSPECTIONS)
    visits = [number * interval for number in range(count + 1)]
    found = [(time, unit.from_base(float(np.interp(time, times, shown)))) for time in visits]

    def level(name: str, key: str, colour: str, dashes: tuple[float, ...]) -> Curve:
        depth = unit.from_base(crack.value(name))
        label = f"{labels.words(say_crack(key))}, {labels.stated(crack.scope, name)}"
        return Curve([(0, depth), (1.06 * life, depth)], label, colour, 0.9, dashes)

    marks: list[Mark] = [
        Curve(
            list(zip(times.tolist(), (shown / unit.factor).tolist(), strict=True)),
            labels.words(say_crack("missed")),
            ACCENT,
            1.5,
        ),
        level("a_final", "critical", FAIL, chart.DASHED),
        level("a0", "detectable", PASS, chart.DASH_DOT),
        *(Curve([(time, 0), (time, depth)], "", GREY, 0.6, chart.DOTTED) for time, depth in found),
        chart.dots(found, labels.words(say_crack("inspections")), INK, hollow=True),
    ]
    depth_axis = Axis(labels.with_unit(labels.words(say_crack("axis_depth")), unit), 0, 1.1 * unit.from_base(end))
    return Panel(Axis(title, -0.02 * life, 1.06 * life), depth_axis, marks)


def _range_against_depth(draft: Draft, crack: Crack) -> Panel:
    """ΔK and the threshold of the cycle that comes nearest to its threshold."""
    import numpy as np

    labels = draft.labels
    growth = crack.growth
    start, end = crack.value("a0"), crack.value("a_final")
    known = growth.known("margin")
    nearest = int(growth.table("margin", known, [start]).argmin())
    depths = np.linspace(start, min(end, 6 * start + 2), _POINTS)
    length, intensity = (draft.edition.unit(Quantity(1.0, kind)) for kind in (LENGTH, INTENSITY))
    across = (depths / length.factor).tolist()
    ranges, limits = (
        (growth.table(name, known, depths)[:, nearest] / intensity.factor).tolist() for name in ("dK", "dK_th")
    )
    marks: list[Mark] = [
        Curve(list(zip(across, ranges, strict=True)), labels.symbol(crack.scope, "dK"), ACCENT, 1.5),
        Curve(list(zip(across, limits, strict=True)), labels.words(say_crack("threshold")), FAIL, 0.9, chart.DASHED),
        chart.dots(
            [(across[0], ranges[0])],
            f"{labels.words(say_crack('detectable'))}, {labels.stated(crack.scope, 'a0')}",
            PASS,
        ),
    ]
    depth_axis = Axis(labels.with_unit(labels.words(say_crack("axis_depth")), length), 0, 1.04 * across[-1])
    range_axis = Axis(labels.with_unit(labels.symbol(crack.scope, "dK"), intensity), 0, 1.1 * max(*ranges, *limits))
    return Panel(depth_axis, range_axis, marks)
