"""The swings between blocks: cycles that each pass holds, and that no block lists."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from reportgen.calc.scope import Scope
from reportgen.disciplines.fatigue.glossary import level_scope
from reportgen.disciplines.fatigue.loads import define_swing
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Level, Part, for_load, stress_name
from reportgen.disciplines.fatigue.sources import RAINFLOW
from reportgen.messages import Message, Words

Range = tuple[float, float]  # the least and the greatest stress of a block
Pair = tuple[int, int]  # the block that holds a swing's valley and the one that holds its peak, from 0


def find_swings(ranges: Sequence[Range]) -> list[Pair]:
    """The rainflow cycles of the repeating sequence that reach below the block of their peak, the greatest first.

    Each peak closes a cycle with the higher of the two lowest valleys that lie between it and a higher peak.
    """
    count = len(ranges)
    ranks = [(high, -low, index) for index, (low, high) in enumerate(ranges)]

    def lowest_until_higher(peak: int, way: int) -> tuple[int, int]:
        """The lowest block short of the next higher peak, and the lowest with that peak's block."""
        lowest = peak
        for distance in range(1, count):
            other = (peak + way * distance) % count
            lower = other if ranges[other][0] < ranges[lowest][0] else lowest
            if ranks[other] > ranks[peak]:
                return lowest, lower
            lowest = lower
        return lowest, lowest

    def valley_of(block: int) -> float:
        return ranges[block][0]

    swings = []
    for peak in range(count):
        before, before_with_next = lowest_until_higher(peak, -1)
        after, after_with_next = lowest_until_higher(peak, 1)
        # A block may start from its valley or from its peak, so the worse of the two is taken.
        from_valley = max(before, after_with_next, key=valley_of)
        from_peak = max(before_with_next, after, key=valley_of)
        valley = min(from_valley, from_peak, key=valley_of)
        if valley_of(valley) < valley_of(peak):
            swings.append((valley, peak))
    return sorted(swings, key=lambda pair: ranges[pair[0]][0] - ranges[pair[1]][1])


def define_swings(part: Part) -> list[Level]:
    """One level for each swing. The greatest takes every load from its least to its greatest, all in phase."""
    blocks = list(part.levels)
    loads = list(dict.fromkeys(load for level in blocks for load in level.alternating + level.with_mean))
    ids = [
        level.scope.id(stress_name(load, component))
        for load in loads
        for level in blocks
        if level.has(load)
        for component in "ma"
    ]

    def plan(values: Sequence[float]) -> list[list[Pair]]:
        each = iter(values)
        ranges = [
            [_range(next(each), next(each)) if level.has(load) else (0.0, 0.0) for level in blocks] for load in loads
        ]
        return _pairs_by_swing(ranges)

    swings = []
    for number, pairs in enumerate(part.scope.graph.decide(plan, ids), 1):
        between = tuple(sorted({block + 1 for pair in pairs for block in pair}))
        level = numbered_level(part, "swing", number, between)
        level.scope.formula("cycles", 1, source=RAINFLOW, note=Message("note.swing_once"))
        for load, (valley, peak) in zip(loads, pairs, strict=True):
            scope = for_load(level.scope, load)
            _define_end(scope, "sigma_min", blocks[valley], load, "-")
            _define_end(scope, "sigma_max", blocks[peak], load, "+")
            define_swing(scope, "sigma")
        swings.append(level)
    return swings


def _pairs_by_swing(ranges_by_load: Sequence[Sequence[Range]]) -> list[list[Pair]]:
    """For each swing, the two blocks between which each load goes."""
    found = [find_swings(ranges) for ranges in ranges_by_load]
    if not any(found):
        return []
    everything = range(len(ranges_by_load[0]))
    spans: list[Sequence[int]] = [everything]
    for ranges, pairs in zip(ranges_by_load, found, strict=True):
        valley, peak = _extremes(ranges, everything)
        is_counted = pairs and ranges[peak][0] > ranges[valley][0]  # its greatest is that of the first swing
        further = pairs[1:] if is_counted else pairs
        spans += [pair for pair in further if pair not in spans]
    return [[_extremes(ranges, span) for ranges in ranges_by_load] for span in spans]


def _extremes(ranges: Sequence[Range], blocks: Sequence[int]) -> Pair:
    valley = min(blocks, key=lambda block: ranges[block][0])
    peak = max(blocks, key=lambda block: (ranges[block][1], -ranges[block][0]))
    return valley, peak


def _range(mean: float, amplitude: float) -> Range:
    """The least and the greatest stress.

    They are rounded, so that two blocks which start from the same load do not seem to differ.
    """
    return round(mean - amplitude, 8), round(mean + amplitude, 8)


def _define_end(scope: Scope, name: str, block: Level, load: LoadKind, sign: str) -> None:
    if not block.has(load):
        scope.formula(name, 0)
        return
    mean, amplitude = (f"/{block.scope.id(stress_name(load, component))}" for component in "ma")
    scope.with_aliases(mean=mean, amplitude=amplitude).formula(name, f"mean {sign} amplitude")


def numbered_level(part: Part, kind: Literal["block", "swing"], number: int, between: tuple[int, ...] = ()) -> Level:
    label = "–".join(map(str, between)) or str(number)

    def title(words: Words) -> Words:
        return Message(f"report.of_{kind}", number=label, title=words)

    return Level(
        f"{kind}{number}", level_scope(part.scope, f"{kind}{number}", label, title), between=between, label=label
    )
