"""The chapter that derives one section."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from hashlib import sha256
from itertools import groupby

from reportgen.calc.expression import built_in
from reportgen.calc.step import Step
from reportgen.calc.step_order import upstream
from reportgen.calc.tree import Name, Node
from reportgen.calc.units import NUMBER
from reportgen.disciplines.fatigue import tables
from reportgen.disciplines.fatigue.figures import damage, field, haigh, sn, stresses
from reportgen.disciplines.fatigue.figures.section_sketch import sketch_section
from reportgen.disciplines.fatigue.life import life_stress
from reportgen.disciplines.fatigue.maintenance import INTERVAL, orders_inspection
from reportgen.disciplines.fatigue.section_setup import Level, Part
from reportgen.disciplines.fatigue.sn_line import stress_at_cycles
from reportgen.document.blocks import Block, Equation, SideBySide, StepBlock, prose, say, under_heading
from reportgen.document.charts.graphic import Graphic
from reportgen.document.draft import Draft, is_datum
from reportgen.document.step_selection import deciding, joined_lines, split_lookups
from reportgen.document.typeset import Amount, Side, Symbol
from reportgen.messages import Message, Words

# A group of steps → the heading that it stands under.
_HEADINGS = {
    "size": "size", "load": "load", "section": "stress", "stress": "stress", "strength": "strength",
    "notch": "notch", "limit": "limit", "line": "line", "point": "point", "safety": "safety", "life": "life",
}  # fmt: skip
_ORDER = list(dict.fromkeys(_HEADINGS.values()))


def add_section(draft: Draft, part: Part, *, with_sketch: bool) -> None:
    level = _derived_level(draft, part)
    blocks = section_opening(draft, part, _description(part, level), with_sketch=with_sketch)
    steps = [step for step in _deciding(draft, part) if step.given or level_of(part, step) in (None, level)]
    lookups, steps = split_lookups(draft, steps)
    blocks += lookups
    grouped = dict(_under_headings(part, steps))
    for heading in _ORDER:
        blocks += under_heading(say(f"group_{heading}"), _group(draft, part, heading, grouped.get(heading, [])))
    blocks += draft.lines(required_diameter(draft, part))
    draft.add(say("section_title", title=part.title), blocks)


def section_opening(draft: Draft, part: Part, description: Sequence[Words], *, with_sketch: bool) -> list[Block]:
    blocks: list[Block] = prose(*description)
    if part.section.shape and with_sketch:
        svg, caption = sketch_section(draft.design, part, draft.edition)
        blocks += draft.figures([Graphic(f"sketch-{part.name}", caption, svg)])
    return [*blocks, *draft.data(own_steps(draft, part))]


def required_diameter(draft: Draft, part: Part) -> list[Step]:
    """Empty where the section has none."""
    step = draft.design.steps.get(part.scope.id("d_required"))
    return [step] if step else []


def derived_steps(draft: Draft, part: Part) -> list[Step]:
    return [step for _, steps in _under_headings(part, _deciding(draft, part)) for step in steps]


def steps_towards(draft: Draft, part: Part, further_goals: Sequence[str]) -> list[Step]:
    """The section's steps that its requirements or these goals rest on, less its data."""
    goals = [step_id for each in draft.design.margins if each.section == part.name for step_id in each.steps]
    own = (step for step in draft.steps(part.name) if step.info.group != "maintenance")
    return [step for step in deciding(draft, own, [*goals, *further_goals]) if not is_datum(step)]


def own_steps(draft: Draft, part: Part) -> list[Step]:
    own = (step for step in draft.steps(part.name) if step.info.group != "maintenance")
    return [step for step in own if step.id not in draft.design.asides or step.entry]


def _deciding(draft: Draft, part: Part) -> list[Step]:
    """The steps on the way to the verdict, to the life and, where one is ordered, to the interval."""
    design = draft.design
    scope = part.scope
    goals = [scope.id(name) for name in ("N_required", "Kt_true", "Kf_true", "passes")]
    for level in part.levels:
        goals += [level.scope.id(name) for name in (life_stress(level), "N", "damage")]
    if design.value(scope.id("N")) == 0:
        goals.append(scope.id("S_1e3"))
    if design.inspection.interval == INTERVAL and orders_inspection(part):
        goals.append(scope.id("interval"))
    return steps_towards(draft, part, goals)


def _group(draft: Draft, part: Part, heading: str, members: Sequence[Step]) -> list[Block]:
    blocks: list[Block] = []
    constants = {part.scope.id(name) for name in ("sn_a", "sn_b", "sn_C", "sn_D")}
    shows_conditions = draft.edition.detail == "full" and not part.setup.method.notch_raises_stress
    cut = next((index for index, step in enumerate(members) if step.id in constants and shows_conditions), len(members))
    blocks += joined_lines(draft, members[:cut], partial(step_title, part))
    if members[cut:]:
        blocks += _line_conditions(draft, part)
        blocks += joined_lines(draft, members[cut:], partial(step_title, part))
    blocks += tables.meshes(draft, part, members)
    if heading == "life" and part.section.blocks and part.loads:
        blocks.append(tables.blocks(draft, part))
    elif heading == "life" and part.record and part.alternating:
        blocks.append(tables.cycles(draft, part, part.record))
    if not part.loads:
        return blocks
    if heading == "safety" and draft.edition.detail != "full" and not part.is_spectrum:
        diagram = draft.figures([haigh.plot(draft.design, part, draft.labels, beside_table=True)])
        return [*blocks, SideBySide(diagram, [tables.criteria(draft, part)], 70)]
    return [*blocks, *draft.figures(_plots(draft, part, heading))]


def _plots(draft: Draft, part: Part, heading: str) -> list[Graphic]:
    design = draft.design
    labels = draft.labels
    match heading:
        case "stress":
            return stresses.plots(part, labels) if part.is_spectrum or draft.edition.detail == "full" else []
        case "notch":
            return field.plots(design, part, labels)
        case "safety":
            return [haigh.plot(design, part, labels)]
        case "life":
            return [sn.plot(design, part, labels), *damage.plots(part, labels)]
    return []


def level_of(part: Part, step: Step) -> Level | None:
    """The cycle of a spectrum that the step belongs to."""
    return next((level for level in part.levels if level.name and level.scope.contains(step.id)), None)


def _line_conditions(draft: Draft, part: Part) -> list[StepBlock]:
    """The two equations that fix the constants of the S-N line."""
    derivation = draft.derivation
    lines = []
    for exponent in (3, 6):
        strength = derivation.stand_in(part.scope.id(f"S_1e{exponent}"))
        tree = built_in(stress_at_cycles(part, f"1e{exponent}")).tree

        def atom(leaf: Node, exponent: int = exponent) -> Symbol | Amount:
            if isinstance(leaf, Name):
                return derivation.symbol(derivation.steps[part.scope.id(leaf.name)])
            return Amount("", exponent)

        sides: list[Side | Symbol | Amount] = [
            Side(tree, atom),
            derivation.symbol(strength),
            derivation.amount(strength),
        ]
        lines.append(StepBlock(draft.next_number(), say(f"line_at_1e{exponent}"), Equation(sides)))
    return lines


def step_title(part: Part, step: Step) -> Words | None:
    title = _title_on_shaft(part, step) if part.has("M_xy") else None
    if title:
        return title
    level = level_of(part, step)
    if level is None:
        return None
    title = say("allowed_cycles") if step.id == level.scope.id("N") else step.info.title or step.id
    if part.record:
        return say("of_largest", title=title)
    return say("of_swing" if level.between else "of_block", number=level.label, title=title)


def _title_on_shaft(part: Part, step: Step) -> Words | None:
    """There `max` and `min` are two states of the applied loads, and either may give the greater value."""
    titles: dict[str, Words] = {
        f"{letter}_{state}": say(f"at_{state}", title=Message(key))
        for letter, key in (("T", "sketch.torque"), ("F", "sketch.axial"))
        for state in ("max", "min")
    }
    if part.has("M_xy_min"):
        titles |= dict.fromkeys(("M_xy", "M_xz"), say("at_max", title=step.info.title))
        titles["M"] = say("greatest_moment")
    return {part.scope.id(name): title for name, title in titles.items()}.get(step.id)


def _derived_level(draft: Draft, part: Part) -> Level:
    if not part.section.blocks or not part.loads:
        return part.levels[0]
    value = draft.design.value
    return max(part.levels, key=lambda level: (value(level.scope.id("damage")), value(level.scope.id("sigma_rev"))))


def _under_headings(part: Part, steps: Sequence[Step]) -> list[tuple[str, list[Step]]]:
    def rank(step: Step) -> int:
        if step.id in (part.scope.id("Kt_true"), part.scope.id("Kf_true")):
            return _ORDER.index("safety")
        # A spectrum's own factors follow from its damage.
        is_factor = step.info.group == "safety" and step.dimension == NUMBER
        if is_factor and part.is_spectrum and not level_of(part, step):
            return _ORDER.index("life")
        return _ORDER.index(_HEADINGS.get(step.info.group, "load"))

    everything = part.scope.graph.steps
    wanted = {step.id for step in steps}
    # With kd and ke last, the formula of Se places them, after kb and kc.
    goals = sorted(steps, key=lambda step: (rank(step), step.id in (part.scope.id("kd"), part.scope.id("ke"))))
    ordered = [step for step in upstream(everything, [step.id for step in goals]) if step.id in wanted]
    # A step that an earlier heading needs stands under that heading.
    ranks = {}
    least = len(_ORDER)
    for step in reversed(ordered):
        ranks[step.id] = least = min(least, rank(step))
    return [(_ORDER[index], list(grouped)) for index, grouped in groupby(ordered, lambda step: ranks[step.id])]


def shape_and_loads(part: Part) -> list[Words]:
    section = part.section
    sentences = list[Words]()
    shape = "tube" if part.has("di") else section.shape or "none"
    notch = say("with_notch", notch=Message(f"term.{part.notch}")) if part.notch else ""
    loads = [Message(f"term.{load}") for load in part.loads]
    if loads:
        listed = loads[0] if len(loads) == 1 else say("and", first=loads[:-1], last=loads[-1])
        sentences.append(say(f"shape_{shape}", notch=notch, loads=listed))
    if part.on_neutral_axis:
        sentences.append(say("neutral_axis"))
    if part.negligible:
        sentences.append(say("negligible", loads=[Message(f"term.{load}") for load in part.negligible]))
    if part.side:
        sentences.append(say(f"side_{part.side}"))
    return sentences


def blocks_and_swings(part: Part) -> list[Words]:
    sentences: list[Words] = [say("blocks_lead", count=str(len(part.section.blocks)))]
    if len(part.levels) > len(part.section.blocks):
        sentences.append(say("swings_lead"))
    return sentences


def _description(part: Part, level: Level) -> list[Words]:
    section = part.section
    sentences = shape_and_loads(part)
    if section.finish:
        sentences.append(say("finish_is", finish=Message(f"term.{section.finish}")))
    if section.blocks:
        sentences += blocks_and_swings(part)
        sentences.append(say("swing_derived" if level.between else "block_derived", number=level.label))
    if record := part.record:
        file = record.history.history
        column = record.samples.header or record.history.column
        sentences += [
            say("history_lead", file=file.name, column=say("history_column", name=str(column)) if column else ""),
            Message(f"note.residue_{record.history.residue or 'closed'}"),
            say("history_amplitudes"),
            say("history_checksum", checksum=sha256(file.content).hexdigest()),
        ]
    return sentences
