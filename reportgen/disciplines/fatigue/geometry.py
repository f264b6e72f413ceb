"""A section's dimensions, its area and its moments of area."""

from reportgen.calc.step import NOT_NEGATIVE, POSITIVE
from reportgen.calc.units import AREA, LENGTH
from reportgen.disciplines.fatigue.glossary import USUAL_SIZE, declare
from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Part
from reportgen.disciplines.fatigue.sources import MECHANICS
from reportgen.errors import Refusal
from reportgen.messages import Message

ESTIMATED_NOTCHES = ("keyseat", "sled-keyseat", "ring-groove")

declare("size", LENGTH, {"d": "d", "D": "D", "w": "w", "t": "t"}, bound=POSITIVE, usual=USUAL_SIZE, role="size")
declare("size", LENGTH, {"groove_width": "m"}, bound=POSITIVE, usual=USUAL_SIZE, role="size")
declare("size", LENGTH, {"dh": "d|h"}, bound=POSITIVE, usual=USUAL_SIZE, role="hole")
declare("size", LENGTH, {"r": "r"}, bound=POSITIVE, usual=(0.02, 3000.0), role="radius")
declare("size", LENGTH, {"di": "d|i"}, bound=NOT_NEGATIVE, role="size")
declare("section", AREA, {"A": "A"}, bound=POSITIVE)
declare("section", LENGTH**4, {"I": "I", "I_across": "I|2", "J": "J"}, bound=POSITIVE)
declare("section", LENGTH, {"w_net": "w|n"}, bound=POSITIVE)
declare("notch", LENGTH, {"r_table": "r|0"}, bound=POSITIVE)


def enter_dimensions(part: Part) -> None:
    section = part.section
    notch = part.section.notch
    values = {"d": section.diameter, "di": section.bore, "w": section.width, "t": section.thickness}
    if notch:
        part.notch = notch.kind
        values |= {"D": notch.outer, "dh": notch.diameter, "r": notch.radius, "groove_width": notch.width}
    for name, value in values.items():
        if value:
            part.setup.inputs.enter(part.scope, name, value)


def preconditions(part: Part) -> list[str]:
    """Ids of the steps that must evaluate for the geometry to be possible."""
    scope = part.scope
    size = part.size_name
    ids = [scope.id(name) for name in ("d", "di", "w", "t", "D", "dh", "r", "groove_width") if part.has(name)]
    for name, condition in (("di", "di < d"), ("D", f"D > {size}"), ("dh", f"dh < {size}")):
        if part.has(name) and part.has(size):
            place = scope.graph.definitions[scope.id(name)].place
            ids.append(scope.precondition(condition, f"error.{name}_{size}", place))
    return ids


def is_hollow(part: Part) -> bool:
    return part.has("di") and part.scope.holds("di > 0")


def powers_of_diameter(*, has_bore: bool) -> tuple[str, str]:
    """The square and the fourth power, less those of the bore, as terms for a formula."""
    return ("(d^2 - di^2)", "(d^4 - di^4)") if has_bore else ("d^2", "d^4")


def define_properties(part: Part) -> None:
    if part.setup.procedure:
        part.setup.procedure.define_properties(part)
        return
    scope = part.scope
    hole = part.notch == "hole"
    if hole:
        scope.formula("r", "dh / 2")
    elif part.notch == "keyseat" and part.has("r"):
        scope.formula("r_table", "0.02 * d", note=Message("note.keyseat_radius"))
    elif part.notch == "keyseat":
        scope.formula("r", "0.02 * d", note=Message("note.keyseat_radius"))
    if part.section.shape == "round":
        note = Message("note.gross_section") if hole else None
        squares, fourths = powers_of_diameter(has_bore=part.has("di"))
        scope.formula("A", f"pi * {squares} / 4", source=MECHANICS, note=note)
        scope.formula("I", f"pi * {fourths} / 64", source=MECHANICS, note=note)
        scope.formula("J", f"pi * {fourths} / 32", source=MECHANICS, note=note)
    elif part.section.shape == "rectangle":
        net = "w_net" if hole else "w"
        if hole:
            scope.formula("w_net", "w - dh")
        scope.formula("A", f"{net} * t", source=MECHANICS)
        flatwise, edgewise = ("I", "I_across") if part.section.bent == "flatwise" else ("I_across", "I")
        cubes = "(w^3 - dh^3)" if hole else "w^3"
        scope.formula(flatwise, f"{net} * t^3 / 12", source=MECHANICS, note=Message("note.flatwise"))
        scope.formula(edgewise, f"t * {cubes} / 12", source=MECHANICS, note=Message("note.edgewise"))


def stress_formula(part: Part, load: LoadKind, action: str) -> str:
    """The nominal stress that the force or moment named `action` causes."""
    shape = part.section.shape
    if shape is None:
        raise Refusal("error.no_shape", part.section.loads[load].place if load in part.section.loads else None)
    if load == "axial":
        return f"{action} / A"
    modulus = "W_b" if load == "bending" else "W_t"
    if part.has(modulus):
        return f"{action} / {modulus}"
    if shape == "round":
        return f"{action} * d / (2 * {'I' if load == 'bending' else 'J'})"
    if load == "bending":
        depth, across = ("t", "w") if part.section.bent == "flatwise" else ("w", "t")
        if part.is_turning_rectangle:  # at a corner, in the worst of the planes that it turns through
            return f"{action} * sqrt(({depth} / (2 * I))^2 + ({across} / (2 * I_across))^2)"
        return f"{action} * {depth} / (2 * I)"
    net = "w_net" if part.notch == "hole" else "w"
    long, short = (net, "t") if part.scope.holds(f"t <= {net}") else ("t", net)
    return f"{action} * (3 + 1.8 * {short} / {long}) / ({long} * {short}^2)"
