"""The arrows of the loads on a shaft, and their values above them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from reportgen.analysis.outcome import Outcome
from reportgen.calc.units import FORCE, LENGTH, MASS
from reportgen.disciplines.shaft.figures.axis_labels import GUTTER, fits, spread, write_heading
from reportgen.disciplines.shaft.figures.shaft_body import Body
from reportgen.disciplines.shaft.figures.shaft_elements import draw_spread, standing_out
from reportgen.disciplines.shaft.layout import COMPONENTS, ShaftLayout
from reportgen.document.edition import Edition
from reportgen.document.sketching import drafting
from reportgen.document.sketching.measured_text import SMALL, Label, heading, magnitude, plain, symbol, unit
from reportgen.document.sketching.page import ACCENT, WIDTH, SketchPage, arc
from reportgen.messages import Message

_Values = Mapping[str, Sequence[float]]  # component → its steady value, or those of the two states
_Column = Sequence[Label | None]  # from the bottom up
_LETTERED = {"spread_y": ("qy", "q|y", FORCE / LENGTH), "spread_z": ("qz", "q|z", FORCE / LENGTH), **COMPONENTS}
_LETTERED["mass"] = ("mass", "m|", MASS)
_ARROW = 26.0
_LINE = 12.5
_MOST_ROWS = 8


def draw_axes(canvas: SketchPage) -> None:
    x, y = 22.0, 8.0
    for name, tip, beyond in (("x", (x + 28, y), (x + 34, y)), ("y", (x, y - 28), (x + 8, y - 26))):
        canvas.draw("thin", [(x, y), tip])
        drafting.head(canvas, tip, (x, y))
        canvas.write(symbol(name, size=SMALL), *beyond)
    drafting.normal_arrow(canvas, (x, y), towards_reader=True)
    canvas.write(symbol("z", size=SMALL), x - 11, y + 2)


def draw_loads(canvas: SketchPage, body: Body, outcome: Outcome, layout: ShaftLayout, edition: Edition) -> bool:
    """Returns whether there was room for their values."""
    loads = sorted(enumerate(layout.loads, 1), key=lambda numbered: numbered[1].x)
    numbers = [number for number, _ in loads]
    places = [body.at(load.x) for _, load in loads]
    values = [_values(outcome, layout, number) for number in numbers]
    heights = [standing_out(layout.shaft.loads[number - 1]) for number in numbers]
    top = -body.half - max(heights) - _ARROW - 4
    for (_, load), x, parts, height in zip(loads, places, values, heights, strict=True):
        half = body.half_at(x) + height
        _draw_arrows(canvas, x, body.half_at(x), half, parts)
        for part in ("spread_y", "spread_z"):
            if value := next((value for value in parts.get(part, ()) if value), 0.0):
                draw_spread(canvas, body, load, -body.half - height - 1, upwards=value > 0, in_plane=part == "spread_y")
        canvas.draw("guide", [(x, -half), (x, top)])

    equations = [_equations(number, parts, edition) for number, parts in zip(numbers, values, strict=True)]
    if fits(_widths(equations)):
        _stack(canvas, places, equations, top)
        return True
    # Too many for that: a table with a column for each load, or else their numbers alone.
    rows = _rows(values)
    table = [
        [plain(str(number), bold=True), *(_cell(parts, part, state, edition) for part, state, _ in rows)]
        for number, parts in zip(numbers, values, strict=True)
    ]
    valued = len(rows) <= _MOST_ROWS and fits(_widths(table))
    if not valued:
        table = [column[:1] for column in table]
        rows = []
    every = next(every for every in range(1, len(table) + 1) if fits(_widths(table[::every])))
    bottom = _stack(canvas, places[::every], table[::every], top)
    write_heading(canvas, [plain(" / ".join(edition.texts(Message("sketch.load"))))], bottom)
    for index, (part, state, cyclic) in enumerate(rows, 1):
        _, name, dimension = _LETTERED[part]
        ending = edition.text(Message(("term.sub_max", "term.sub_min")[state])) if cyclic else ""
        name = f"{name},{ending}".replace("|,", "|").rstrip(",")
        y = bottom - index * _LINE
        write_heading(canvas, [heading(edition, name, dimension)], y)
        canvas.draw("guide", [(GUTTER, y + _LINE / 2), (WIDTH, y + _LINE / 2)])
    return valued


def _values(outcome: Outcome, layout: ShaftLayout, number: int) -> _Values:
    """Without those of a drive element that its direction makes zero."""
    load = layout.shaft.loads[number - 1]
    action = layout.loads[number - 1]
    ids = dict(action.parts)
    if action.stretch:
        ids = {f"spread_{part}": states for part, states in action.stretch.intensities.items()}
    values = {part: [outcome.value(state) for state in dict.fromkeys(states)] for part, states in ids.items()}
    if load.mass:
        values["mass"] = [outcome.value(layout.scope.id(f"mass{number}"))]
    return {part: states for part, states in values.items() if any(states) or not load.element}


def _equations(number: int, parts: _Values, edition: Edition) -> _Column:
    lines = []
    for part, (_, name, dimension) in reversed(_LETTERED.items()):
        if part in parts:
            states = " / ".join(magnitude(edition, value, dimension) for value in parts[part])
            lines.append(symbol(f"{name}{number}", f" = {states} {unit(edition, dimension)}", SMALL))
    return lines


def _rows(loads: Sequence[_Values]) -> list[tuple[str, int, bool]]:
    """Each one's component and state, and whether that component has two states."""
    counts = {part: max(len(parts.get(part, ())) for parts in loads) for part in _LETTERED}
    return [(part, state, count > 1) for part, count in counts.items() for state in range(count)][::-1]


def _cell(parts: _Values, part: str, state: int, edition: Edition) -> Label | None:
    if part not in parts:
        return None
    return plain(magnitude(edition, parts[part][-1 if state else 0], _LETTERED[part][2]))


def _widths(columns: Sequence[_Column]) -> list[float]:
    return [max((label.width + 2 for label in column if label), default=0.0) for column in columns]


def _stack(canvas: SketchPage, places: Sequence[float], columns: Sequence[_Column], base: float) -> float:
    """Each column on a leader from its load. Returns the height of the lowest line."""
    centres = spread(places, _widths(columns))
    rise = min(18.0, max((abs(place - x) for place, x in zip(places, centres, strict=True)), default=0) / 2)
    bottom = base - rise - 8
    for place, x, column in zip(places, centres, columns, strict=True):
        if rise > 1:
            canvas.draw("thin", [(place, base + 2), (place, base), (x, base - rise)])
        for index, label in enumerate(column):
            if label:
                canvas.write(label, x, bottom - index * _LINE, colour=ACCENT)
    return bottom


def _draw_arrows(canvas: SketchPage, x: float, seat: float, half: float, parts: _Values) -> None:
    """Each points as its load does in the first state in which it acts. `half` includes what sits on the `seat`."""
    for part, states in parts.items():
        value = next((value for value in states if value), 0.0)
        if not value or part not in COMPONENTS:
            continue
        sense = 1 if value > 0 else -1
        if part == "y":
            drafting.arrow(canvas, [(x, -half - 1), (x, -half - _ARROW)][::sense])
        elif part == "z":
            drafting.normal_arrow(canvas, (x, 0), towards_reader=value > 0)
        elif part == "axial":
            drafting.arrow(canvas, [(x, 0), (x + sense * _ARROW, 0)])
        elif part == "torque":
            # The near half of a ring round the shaft, which a positive torque turns downwards.
            drafting.arrow(canvas, arc((x, 0), seat + 7, sense * 110, sense * -55, squash=12 / (seat + 7)))
        elif part == "moment_z":
            drafting.arrow(canvas, arc((x, -half - 5), 13, 5, 175)[::sense])
        else:
            beside = x - 7 * ("y" in parts)
            drafting.arrow(canvas, [(beside, -half - 1), (beside, -half - _ARROW)][::sense], double=True)
