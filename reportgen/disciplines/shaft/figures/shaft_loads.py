"""The arrows of the loads on a shaft, and their values above them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from reportgen.analysis.outcome import Outcome
from reportgen.calc.units import FORCE, LENGTH, MASS
from reportgen.disciplines.fatigue.glossary import with_subscript
from reportgen.disciplines.shaft.figures.axis_labels import GUTTER, fits, spread, write_heading
from reportgen.disciplines.shaft.figures.shaft_body import Body
from reportgen.disciplines.shaft.figures.shaft_elements import draw_spread, element_height
from reportgen.disciplines.shaft.layout import COMPONENTS, MAX, Action, ShaftLayout
from reportgen.disciplines.shaft.model import ShaftLoad
from reportgen.document.edition import Edition
from reportgen.document.sketching import drafting
from reportgen.document.sketching.measured_text import SMALL, Label, heading, magnitude, plain, symbol, unit
from reportgen.document.sketching.page import ACCENT, WIDTH, SketchPage, arc
from reportgen.messages import Message

_Values = Mapping[str, Sequence[float]]  # component → its steady value, or those of the two states
_Column = Sequence[Label | None]  # from the bottom up
_LABELLED = {"spread_y": ("qy", "q|y", FORCE / LENGTH), "spread_z": ("qz", "q|z", FORCE / LENGTH), **COMPONENTS}
_LABELLED["mass"] = ("mass", "m|", MASS)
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
    loads = sorted(layout.numbered_loads, key=lambda numbered: numbered[2].x)
    numbers = [number for number, _, _ in loads]
    places = [body.at(action.x) for _, _, action in loads]
    values = [_values(outcome, *numbered) for numbered in loads]
    heights = [element_height(load) for _, load, _ in loads]
    top = -body.half - max(heights) - _ARROW - 4
    for (_, _, action), x, components, height in zip(loads, places, values, heights, strict=True):
        half = body.half_at(x) + height
        _draw_arrows(canvas, x, body.half_at(x), half, components)
        for component in ("spread_y", "spread_z"):
            if value := _first_nonzero(components.get(component, ())):
                draw_spread(
                    canvas, body, action, -body.half - height - 1, upwards=value > 0, in_plane=component == "spread_y"
                )
        canvas.draw("guide", [(x, -half), (x, top)])

    equations = [_equations(number, components, edition) for number, components in zip(numbers, values, strict=True)]
    if fits(_widths(equations)):
        _stack(canvas, places, equations, top)
        return True
    # Too many for that: a table with a column for each load, or else their numbers alone.
    rows = _rows(values)
    table = [
        [plain(str(number), bold=True), *(_cell(components, component, state, edition) for component, state, _ in rows)]
        for number, components in zip(numbers, values, strict=True)
    ]
    has_values = len(rows) <= _MOST_ROWS and fits(_widths(table))
    if not has_values:
        table = [column[:1] for column in table]
        rows = []
    every = next(every for every in range(1, len(table) + 1) if fits(_widths(table[::every])))
    bottom = _stack(canvas, places[::every], table[::every], top)
    write_heading(canvas, [plain(" / ".join(edition.texts(Message("sketch.load"))))], bottom)
    for index, (component, state, cyclic) in enumerate(rows, 1):
        _, name, dimension = _LABELLED[component]
        if cyclic:
            name = with_subscript(name, edition.text(Message("term.sub_max" if state == MAX else "term.sub_min")))
        y = bottom - index * _LINE
        write_heading(canvas, [heading(edition, name, dimension)], y)
        canvas.draw("guide", [(GUTTER, y + _LINE / 2), (WIDTH, y + _LINE / 2)])
    return has_values


def _values(outcome: Outcome, number: int, load: ShaftLoad, action: Action) -> _Values:
    """The values of a load, without those of a drive element that its direction makes zero."""
    ids = dict(action.components)
    if action.extent:
        ids = {f"spread_{component}": states for component, states in action.extent.intensities.items()}
    values = {component: [outcome.value(state) for state in dict.fromkeys(states)] for component, states in ids.items()}
    if load.mass:
        values["mass"] = [outcome.value(f"shaft.mass{number}")]
    return {component: states for component, states in values.items() if any(states) or not load.element}


def _first_nonzero(states: Iterable[float]) -> float:
    return next(filter(None, states), 0.0)


def _equations(number: int, components: _Values, edition: Edition) -> _Column:
    lines = []
    for component, (_, name, dimension) in reversed(_LABELLED.items()):
        if component in components:
            states = " / ".join(magnitude(edition, value, dimension) for value in components[component])
            lines.append(symbol(f"{name}{number}", f" = {states} {unit(edition, dimension)}", SMALL))
    return lines


def _rows(loads: Sequence[_Values]) -> list[tuple[str, int, bool]]:
    """Each row's component and state, and whether that component has two states."""
    counts = {component: max(len(components.get(component, ())) for components in loads) for component in _LABELLED}
    return [(component, state, count > 1) for component, count in counts.items() for state in range(count)][::-1]


def _cell(components: _Values, component: str, state: int, edition: Edition) -> Label | None:
    if component not in components:
        return None
    return plain(magnitude(edition, components[component][0 if state == MAX else -1], _LABELLED[component][2]))


def _widths(columns: Sequence[_Column]) -> list[float]:
    return [max((label.width + 2 for label in column if label), default=0.0) for column in columns]


def _stack(canvas: SketchPage, places: Sequence[float], columns: Sequence[_Column], base: float) -> float:
    """Writes each column on a leader from its load. Returns the height of the lowest line."""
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


def _draw_arrows(canvas: SketchPage, x: float, seat: float, half: float, components: _Values) -> None:
    """Each arrow points as its load does in the first state in which it acts.

    `half` includes what sits on the `seat`.
    """
    for component, states in components.items():
        value = _first_nonzero(states)
        if not value or component not in COMPONENTS:
            continue
        sign = 1 if value > 0 else -1
        tail, tip = (-half - 1, -half - _ARROW) if value > 0 else (-half - _ARROW, -half - 1)
        if component == "y":
            drafting.arrow(canvas, [(x, tail), (x, tip)])
        elif component == "z":
            drafting.normal_arrow(canvas, (x, 0), towards_reader=value > 0)
        elif component == "axial":
            drafting.arrow(canvas, [(x, 0), (x + sign * _ARROW, 0)])
        elif component == "torque":
            # The near half of a ring round the shaft, which a positive torque turns downwards.
            drafting.arrow(canvas, arc((x, 0), seat + 7, sign * 110, sign * -55, squash=12 / (seat + 7)))
        elif component == "moment_z":
            drafting.arrow(canvas, arc((x, -half - 5), 13, 5, 175)[::sign])
        else:
            beside = x - 7 if "y" in components else x
            drafting.arrow(canvas, [(beside, tail), (beside, tip)], double=True)
