"""The stress field and the mesh behind a Kt by finite elements."""

from __future__ import annotations

from dataclasses import dataclass

from reportgen import fem
from reportgen.analysis.outcome import Outcome
from reportgen.calc.number_format import Quantity
from reportgen.calc.units import LENGTH
from reportgen.disciplines.fatigue.concentration import SIZES, Meshed
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.document.charts import chart
from reportgen.document.charts.chart import ACCENT, INK, Area, Axis, Bands, Chart, Curve, Panel, dots
from reportgen.document.charts.graphic import Graphic
from reportgen.document.charts.labels import Labels, value
from reportgen.messages import Message

_BANDS = 10


@dataclass(frozen=True)
class FieldPlot:
    """It solves for the field only when it is drawn."""

    notch: fem.NotchGeometry
    size: float  # the net diameter or width, in the report's unit
    kt: float
    decimal: str
    overview: str
    detail: str
    along: str
    across: str
    scale: str

    def __call__(self) -> Chart:
        field = fem.field(self.notch)
        points = field.points * self.size
        outline = field.outline * self.size
        z, y = (at * self.size for at in field.peak)
        first, bottom = outline.min(axis=0).tolist()
        last, top = outline.max(axis=0).tolist()
        reach = min(2.2 * self.notch.radius * self.size, 0.6 * (top - bottom))
        left = max(z - reach, first - 0.15 * reach)
        low = max(y - 1.1 * reach, bottom - 0.15 * reach)
        right, high = left + 2 * reach, low + 2 * reach
        corners = points[field.triangles]
        seen = ((corners.max(axis=1) > (left, low)) & (corners.min(axis=1) < (right, high))).all(axis=1)

        edge = [(at[0], at[1]) for at in outline.tolist()]
        window = [(left, low), (right, low), (right, high), (left, high), (left, low)]
        room = 0.04 * (last - first)
        overview = Panel(
            Axis("", min(first, left) - room, max(last, right) + room, ticks=()),
            Axis("", min(bottom, low) - room, max(top, high) + room, ticks=()),
            [Area(edge, "", chart.TINT, INK), Curve(window, "", ACCENT, 0.9)],
            self.overview,
            to_scale=True,
        )
        levels = [self.kt * band / _BANDS for band in range(_BANDS + 1)]
        bands = Bands(points.tolist(), field.triangles[seen].tolist(), field.stress.tolist(), levels, self.scale)
        marks = (bands, Curve([*edge, edge[0]], width=0.9), dots([(z, y)], "", INK, size=5, hollow=True))
        detail = Panel(
            Axis(self.along, left, right), Axis(self.across, low, high), marks, self.detail, 2.3, to_scale=True
        )
        return Chart((overview, detail), self.decimal, 82)


def plots(outcome: Outcome, part: Part, labels: Labels) -> list[Graphic]:
    found = []
    for load in part.loads:
        step = outcome.steps.get(part.of(load).resolve("Kt"))
        meshed = step.remarks.get("detail") if step else None
        if not step or step.given or step.id in outcome.asides or not isinstance(meshed, Meshed):
            continue
        sizes = {name: value(part.scope, name) for name in SIZES if part.has(name)}
        net = sizes["d" if meshed.shape == "round" else "w"] - (sizes["dh"] if meshed.kind == "hole" else 0)
        unit = labels.edition.unit(Quantity(net, LENGTH))
        plot = FieldPlot(
            meshed.notch(sizes),
            unit.from_base(net),
            step.value,
            labels.edition.decimal,
            labels.say("overview"),
            labels.say("detail", labels.stated(part.of(load), "Kt")),
            labels.with_unit(labels.say("along"), unit),
            labels.with_unit(labels.say("across"), unit),
            labels.say("shear_ratio" if load == "torsion" else "principal_ratio"),
        )
        caption = Message("figure.field_caption", section=part.title, load=Message(f"term.in_{load}"))
        found.append(Graphic(f"field-{part.name}-{load}", caption, plot))
    return found
