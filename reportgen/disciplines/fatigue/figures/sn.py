"""The S-N line of a section, with its operating point or its spectrum."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from math import ceil, inf, isfinite, log10

from reportgen.analysis.outcome import Outcome
from reportgen.disciplines.fatigue.glossary import LEAST_LIFE
from reportgen.disciplines.fatigue.history import spectrum
from reportgen.disciplines.fatigue.life import life_stress
from reportgen.disciplines.fatigue.requirements import OF_CYCLES
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.fatigue.sn_line import knee_of
from reportgen.document.charts import chart
from reportgen.document.charts.chart import (
    ACCENT,
    GREY,
    INK,
    Area,
    Axis,
    Curve,
    Mark,
    Note,
    Panel,
    Point,
    dots,
)
from reportgen.document.charts.graphic import Graphic
from reportgen.document.charts.labels import Labels, value, verdict_colour
from reportgen.messages import Message

_FARTHEST = 1e10  # to which the axis follows the extended line
_STAIRS = 150


def strength_at(part: Part, cycles: float) -> float:
    """The strength on the sloping line, or on its extension."""
    if part.setup.options.sn == "log-log":
        return float(value(part.scope, "sn_a") * cycles ** value(part.scope, "sn_b"))
    return value(part.scope, "sn_C") + value(part.scope, "sn_D") * log10(cycles)


def plot(outcome: Outcome, part: Part, labels: Labels) -> Graphic:
    plot = _Plot(part, labels)
    if part.is_spectrum:
        reading = "sn_spectrum" if plot.stairs else "sn_steady"
        marks = [*plot.spectra(), *plot.line(), *plot.miner_branch()]
    else:
        stress = value(part.scope, "sigma_rev")
        life = value(part.scope, "N")
        reading = "sn_steady" if stress == 0 else {0: "sn_low", inf: "sn_endless"}.get(life, "sn_point")
        marks = [*plot.point(verdict_colour(outcome, part.name, *OF_CYCLES)), *plot.line()]
        marks += plot.extension() if part.setup.has_limit else plot.miner_branch()
    caption = Message("figure.sn_caption", section=part.title, reading=Message(f"figure.{reading}"))
    return Graphic(f"sn-{part.name}", caption, labels.chart(plot.panel([*marks, *plot.bounds()]), height=52))


def exceedance(part: Part) -> list[Point]:
    """From the greatest equivalent stress down: how many cycles of one pass reach it, and the stress."""
    if not part.record:
        levels = [(value(level.scope, "sigma_rev"), value(level.scope, "cycles")) for level in part.levels]
        levels.sort(reverse=True)
        totals = accumulate(count for _, count in levels)
        return [(total, stress) for total, (stress, _) in zip(totals, levels, strict=True) if stress > 0]
    if not part.alternating:
        return []
    import numpy as np

    cycles = spectrum(part, part.record)
    order = np.argsort(-cycles.sigma_rev, kind="stable")
    stresses = cycles.sigma_rev[order]
    counts = np.cumsum(cycles.count[order])
    # A step that stands for several cycles takes the greatest of their stresses.
    last = np.arange(len(order))
    if len(order) > _STAIRS:
        last = np.unique(np.geomspace(1, len(order), _STAIRS).round().astype(int)) - 1
    first = np.concatenate([[0], last[:-1] + 1])
    stairs = zip(counts[last].tolist(), stresses[first].tolist(), strict=True)
    return [(count, stress) for count, stress in stairs if stress > 0]


class _Plot:
    def __init__(self, part: Part, labels: Labels) -> None:
        self.part = part
        self.scope = part.scope
        self.labels = labels
        self.limit = value(part.scope, knee_of(part).stress)
        start = value(part.scope, "S_1e3")
        self.unit = labels.stress_unit(start)
        self.required = value(part.scope, "N_required") if part.setup.requires_finite_life else None
        self.knee = value(part.scope, "endurance_cycles") if part.has("endurance_cycles") else 1e6
        self.stress = life_stress(part.levels[0])
        counts = [10 * self.knee, self.required or 0]
        if part.is_spectrum:
            self.stairs = exceedance(part)
            stresses = [max(stress, self.limit / 8) for _, stress in self.stairs]
            counts += [count for count, _ in self.stairs]
            self.first = min(100, self.stairs[0][0] / 4) if self.stairs else 100.0
        else:
            stresses = [value(part.scope, self.stress)]
            if value(part.scope, "N_extended") < _FARTHEST:
                counts.append(value(part.scope, "N_extended"))
            self.first = 100.0 if value(part.scope, "N") == 0 else LEAST_LIFE
        self.last = 10.0 ** ceil(log10(1.5 * max(counts)))
        stresses = [start, self.limit, *(stress for stress in stresses if 0 < stress < inf)]
        self.is_log = part.setup.options.sn == "log-log"
        self.low = 0.7 * min(stresses) if self.is_log else 0.0
        # Room for the label of the line's start, however many decades the axis spans.
        self.high = max(stresses) * (max(1.25, (start / self.low) ** 0.12) if self.is_log else 1.12)

    def shown(self, *points: Point) -> list[Point]:
        return [(cycles, self.unit.from_base(stress)) for cycles, stress in points]

    def panel(self, marks: list[Mark]) -> Panel:
        symbol = self.labels.symbol(self.part.levels[0].scope, "sigma_rev")
        title = self.labels.with_unit(self.labels.say("reversed", symbol), self.unit)
        low, high = self.unit.from_base(self.low), self.unit.from_base(self.high)
        cycles = Axis(self.labels.say("cycles", self.labels.symbol(self.scope, "N")), self.first, self.last, "log")
        return Panel(cycles, Axis(title, low, high, "log" if self.is_log else "linear"), marks)

    def line(self) -> Iterator[Mark]:
        ends = [(cycles, strength_at(self.part, cycles)) for cycles in (LEAST_LIFE, self.knee)]
        level = [] if self.falls_past_knee() else [(self.knee, self.limit), (self.last, self.limit)]
        yield Curve(self.shown(*ends, *level), self.labels.say("sn_line"), ACCENT, 1.9)
        start, knee = self.shown((LEAST_LIFE, value(self.scope, "S_1e3")), (self.knee, self.limit))
        yield dots([start, knee], "", ACCENT, size=4, hollow=True)
        yield Note(start, self.labels.stated(self.scope, "S_1e3"))
        name = "S_1e6" if self.scope.is_given("S_1e6") else "Se"
        yield Note(knee, self.labels.stated(self.part.judged(), name), on_white=True)

    def extension(self) -> Iterator[Mark]:
        ends = [(cycles, strength_at(self.part, cycles)) for cycles in (self.knee, self.last)]
        yield Curve(self.shown(*ends), self.labels.say("extension"), ACCENT, 0.9, chart.DASHED)

    def falls_past_knee(self) -> bool:
        variant = self.part.setup.options.miner
        if not self.part.setup.has_limit:
            return True
        if not self.part.is_spectrum:
            return False
        return variant == "elementary" or (variant == "haibach" and value(self.scope, "sigma_rev_max") > self.limit)

    def miner_branch(self) -> Iterator[Mark]:
        if self.falls_past_knee():
            variant = self.part.setup.options.miner
            slope = value(self.scope, "k")
            slope = 2 * slope - 1 if variant == "haibach" else slope
            counts = [self.knee * (self.last / self.knee) ** (step / 16) for step in range(17)]
            branch = self.shown(*((cycles, self.limit * (self.knee / cycles) ** (1 / slope)) for cycles in counts))
            label = self.labels.say(f"miner_{variant}" if self.part.setup.has_limit else "no_limit")
            yield Curve(branch, label, ACCENT, 1.4, chart.DASHED)

    def point(self, colour: str) -> Iterator[Mark]:
        labels = self.labels
        scope = self.scope
        stress, life, extended = (value(scope, name) for name in (self.stress, "N", "N_extended"))
        if stress in (0, inf):
            yield Curve([], labels.say("mean_fails" if stress else "no_alternation"), width=0)
            return
        # A life off the scale is an arrowhead at its edge, never a point on the line.
        if life == 0:
            at = LEAST_LIFE / 1.3
            marker = "<"
        elif life > self.last:
            at = self.last
            marker = ">"
        else:
            at = life
            marker = "o"
        too_few = labels.equation(labels.symbol(scope, "N"), float(LEAST_LIFE), "<")
        cycles = labels.stated(scope, "N") if life else too_few
        label = "\n".join([labels.say("operating_point"), labels.stated(scope, self.stress), cycles])
        yield dots(self.shown((at, stress)), label, colour, marker, 6.5)
        drop = [(at, self.low)] if marker == "o" else []
        yield Curve(self.shown((self.first, stress), (at, stress), *drop), "", colour, 0.8, chart.DOTTED)
        if life == inf and extended <= self.last:
            label = labels.say("on_extension") + "\n" + labels.stated(scope, "N_extended")
            yield dots(self.shown((extended, stress)), label, colour, size=5, hollow=True)

    def spectra(self) -> Iterator[Mark]:
        if not self.stairs:
            yield Curve([], self.labels.say("no_alternation"), width=0)
            return
        if not isfinite(self.stairs[0][1]):
            yield Curve([], self.labels.say("mean_fails"), width=0)
        yield Curve(self._staircase(1), self.labels.say("one_pass"), GREY if self.required else INK, 0.9)
        if self.required:
            repeats = self.required / value(self.scope, "cycles")
            yield Curve(self._staircase(repeats), self.labels.say("whole_life"), INK, 1.4)

    def _staircase(self, repeats: float) -> list[Point]:
        corners = []
        before = self.first
        for count, stress in self.stairs:
            height = min(stress, 2 * self.high)
            corners += [(before, height), (count * repeats, height)]
            before = count * repeats
        return self.shown(*corners, (before, min(self.low, corners[-1][1])))

    def bounds(self) -> Iterator[Mark]:
        if self.required:
            label = self.labels.say("required_life") + "\n" + self.labels.stated(self.scope, "N_required")
            yield Curve(
                self.shown((self.required, self.low), (self.required, self.high)), label, GREY, 0.9, chart.DASH_DOT
            )
        if self.first < LEAST_LIFE and not self.part.is_spectrum:
            corners = [(self.first, self.low), (LEAST_LIFE, self.low), (LEAST_LIFE, self.high), (self.first, self.high)]
            yield Area(self.shown(*corners), self.labels.say("low_cycle"), "#ececec")
