"""The standard's diagram of amplitude against equivalent mean stress, one panel for each load that alternates."""

from __future__ import annotations

from dataclasses import dataclass

from reportgen.analysis.outcome import Outcome
from reportgen.calc.units import Unit
from reportgen.disciplines.din743.proofs import mean_name, mean_stays_fixed, worst_level
from reportgen.disciplines.din743.strengths import IN_STANDARD_ORDER
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.requirements import FATIGUE
from reportgen.disciplines.fatigue.section_setup import Level, Part, stress_name
from reportgen.document.charts import chart
from reportgen.document.charts.chart import ACCENT, INK, Area, Axis, Curve, Mark, Note, Panel, Point, dots
from reportgen.document.charts.graphic import Graphic
from reportgen.document.charts.labels import Labels, value, verdict_colour
from reportgen.document.draft import SMALL_DIAGRAM
from reportgen.messages import Message


@dataclass(frozen=True)
class LoadLimits:
    """The limits of one load, in base units. Points are (mean, amplitude)."""

    fatigue: float
    slope: float
    yielding: float
    compression: float | None  # the yield strength in compression, where the mean is compressive
    point: Point
    endurable: Point

    @classmethod
    def of(cls, part: Part, level: Level, load: LoadKind) -> LoadLimits:
        scope = level.scope
        mean = value(scope, mean_name(load))
        amplitude = value(scope, stress_name(load, "a"))
        endurable = value(scope, f"ADK_{load}")
        reached = mean if mean_stays_fixed(part.setup) else mean * endurable / amplitude
        fatigue, slope, yielding = (value(scope, f"{name}_{load}") for name in ("WK", "mean_slope", "FK"))
        compression = value(scope, "FK_axial") if mean < 0 else None
        return cls(fatigue, slope, yielding, compression, (mean, amplitude), (reached, endurable))

    def height(self, mean: float) -> float:
        heights = [self.fatigue - self.slope * mean, self.yielding - mean]
        if self.compression and mean < 0:
            heights.append(self.compression + mean)
        return min(heights)

    def boundary(self) -> list[Point]:
        left = -self.compression if self.compression else 0.0
        corners = [(self.fatigue - self.compression) / (1 + self.slope)] if self.compression else []
        if self.slope != 1:
            corners.append((self.yielding - self.fatigue) / (1 - self.slope))
        means = sorted({left, 0.0, self.yielding, *(mean for mean in corners if left < mean < self.yielding)})
        return [(mean, self.height(mean)) for mean in means]


def diagram(outcome: Outcome, part: Part, labels: Labels) -> list[Graphic]:
    level = worst_level(part)
    loads = [load for load in IN_STANDARD_ORDER if load in level.alternating]
    if not loads:
        return []
    panels = [_panel(outcome, part, load, labels, with_legend=load == loads[0]) for load in loads]
    caption = Message(
        "din.diagram_caption",
        section=part.title,
        together=Message("din.diagram_together") if len(loads) > 1 else "",
    )
    return [Graphic(f"din743-{part.name}", caption, labels.chart(*panels, height=58))]


def small_diagram(outcome: Outcome, part: Part, labels: Labels) -> Graphic | None:
    """The diagram on page one, of the load that uses most of its endurable amplitude."""
    level = worst_level(part)
    if not level.alternating:
        return None
    load = min(
        level.alternating,
        key=lambda load: value(level.scope, f"ADK_{load}") / value(level.scope, stress_name(load, "a")),
    )
    width, height = SMALL_DIAGRAM
    drawn = labels.chart(_panel(outcome, part, load, labels, with_legend=False), height=height, width=width)
    caption = "din.diagram_small" if len(level.alternating) == 1 else "din.diagram_one_of_several"
    return Graphic("overview-din743", Message(caption, load=Message(f"term.in_{load}")), drawn)


def _panel(outcome: Outcome, part: Part, load: LoadKind, labels: Labels, *, with_legend: bool) -> Panel:
    level = worst_level(part)
    scope = level.scope
    limits = LoadLimits.of(part, level, load)
    unit = labels.stress_unit(limits.yielding)
    boundary = limits.boundary()

    def legend(name: str) -> str:
        return labels.words(Message(f"din.legend_{name}")) if with_legend else ""

    left = 1.05 * min(boundary[0][0], limits.point[0])
    right = 1.08 * max(limits.yielding, limits.point[0], limits.endurable[0])
    top = 1.25 * max(limits.point[1], limits.endurable[1], *(height for _, height in boundary))
    start = (limits.point[0] if mean_stays_fixed(part.setup) else 0.0, 0.0)
    path = [start, max(limits.point, limits.endurable, key=lambda point: point[1])]
    marks: list[Mark] = [
        dots(_shown([limits.point], unit), legend("point"), verdict_colour(outcome, part.name, FATIGUE), size=6),
        Curve(_shown(path, unit), legend("overload"), INK, 0.7, chart.DASHED),
        Curve(_shown(boundary, unit), legend("limit"), ACCENT, 1.6),
        Area(_shown([(boundary[0][0], 0.0), *boundary], unit)),
    ]
    if limits.endurable[1] > 0:
        (endurable,) = _shown([limits.endurable], unit)
        marks += [
            dots([endurable], legend("endurable"), ACCENT, "D", 5, hollow=True),
            Note(endurable, labels.symbol(scope, f"ADK_{load}"), (1 if limits.endurable[0] < 0.8 * right else -1, 1)),
        ]
    x, y = (labels.with_unit(labels.symbol(scope, name), unit) for name in (mean_name(load), stress_name(load, "a")))
    return Panel(Axis(x, unit.from_base(left), unit.from_base(right)), Axis(y, 0, unit.from_base(top)), marks)


def _shown(points: list[Point], unit: Unit) -> list[Point]:
    return [(unit.from_base(mean), unit.from_base(amplitude)) for mean, amplitude in points]
