from math import cos, hypot, inf, pi, sin
from random import Random

import pytest

from reportgen.disciplines.fatigue.discipline import parts_of
from reportgen.disciplines.shaft.diagrams import diagram
from reportgen.disciplines.shaft.discipline import ShaftStatics

METHODS = ("shigley", "shigley-11", "equivalent-stress", "reduced-strength")
UNITS = {"y": "N", "z": "N", "axial": "N", "torque": "N*mm", "moment_y": "N*mm", "moment_z": "N*mm"}
HEAD = """[report]
language = "en"
[material]
ultimate = "700 MPa"
yield = "500 MPa"
[conditions]
finish = "machined"
"""
SEEDS = pytest.mark.parametrize("seed", range(8))


def random_shaft(seed):
    """600 mm long. Each component of a load is its value at `max` and at `min`."""
    random, turning, clamped = Random(seed), seed % 2 == 0, seed % 3 == 2
    places = random.sample(range(0, 601, 100), 5)

    def size(part):
        high = random.randint(-2000, 2000) * (1 if UNITS[part] == "N" else 100)
        return high, high if turning else round(high * random.uniform(-1, 0.5))

    loads = [(x, {part: size(part) for part in random.sample(list(UNITS), 4)}) for x in random.sample(places, 3)]
    if not clamped:
        loads[0][1]["torque"] = tuple(-sum(parts.get("torque", (0, 0))[k] for _, parts in loads[1:]) for k in (0, 1))
    return {
        "method": METHODS[seed // 2 % 4],
        "turning": turning,
        "supports": places[: 1 if clamped else 2],
        "segments": [(200, 36), (100, 44), (300, 40)],
        "loads": loads,
    }


def text(shaft):
    supports = [f'"{x} mm"' for x in shaft["supports"]]
    lines = [HEAD, f'[method]\nname = "{shaft["method"]}"\n[shaft]\nrotating = {str(shaft["turning"]).lower()}']
    lines.append(f"clamp = {supports[0]}" if len(supports) == 1 else f"supports = [{', '.join(supports)}]")
    for k, (length, diameter) in enumerate(shaft["segments"]):
        lines.append(f'[[shaft.segments]]\nlength = "{length} mm"\ndiameter = "{diameter} mm"')
        if k:
            lines.append('fillet = "2 mm"')
    for x, parts in shaft["loads"]:
        lines.append(f'[[shaft.load]]\nat = "{x} mm"')
        for part, ends in parts.items():
            high, low = (f'"{end:.12e} {UNITS[part]}"' for end in ends)
            lines.append(f"{part} = {high}" if high == low else f"{part} = {{ max = {high}, min = {low} }}")
    return "\n".join(lines)


def factors(design):
    """The least at each position."""
    found = {}
    for name in parts_of(design):
        for factor in ("n", "n_yield"):
            key = round(design.value(f"{name}.x")), factor
            found[key] = min(found.get(key, inf), design.value(f"{name}.{factor}"))
    return found


def actions(shaft, design):
    """The loads and reactions at `max`, as position, force and couple."""
    found = [
        (x, *([parts.get(part, (0,))[0] for part in trio] for trio in (("axial", "y", "z"), list(UNITS)[3:])))
        for x, parts in shaft["loads"]
    ]
    for k, x in enumerate(shaft["supports"], 1):
        ids = ([f"shaft.{letter}{k}_{axis}" for axis in "xyz"] for letter in "RM")
        found.append((x, *([design.value(name) if name in design.steps else 0 for name in trio] for trio in ids)))
    return found


@pytest.mark.slow
@SEEDS
def test_loads_and_reactions_are_in_equilibrium(study_of, seed):
    shaft = random_shaft(seed)
    terms = [
        (*force, couple[0], couple[1] - x * force[2], couple[2] + x * force[1])
        for x, force, couple in actions(shaft, study_of(text(shaft)).design)
    ]
    assert [sum(column) for column in zip(*terms, strict=True)] == pytest.approx([0] * 6, abs=1e-6)


@pytest.mark.slow
@SEEDS
def test_mirroring_the_shaft_or_turning_its_loads_changes_no_factor(study_of, seed):
    shaft = random_shaft(seed)
    original = factors(study_of(text(shaft)).design)

    def reflected(parts):
        return {part: [-end if part[:3] in ("axi", "mom") else end for end in ends] for part, ends in parts.items()}

    mirrored = shaft | {
        "supports": [600 - x for x in shaft["supports"]],
        "segments": shaft["segments"][::-1],
        "loads": [(600 - x, reflected(parts)) for x, parts in shaft["loads"]],
    }
    found = factors(study_of(text(mirrored)).design)
    assert {(600 - x, name): value for (x, name), value in found.items()} == pytest.approx(original)

    def turned(parts):
        parts = dict(parts)
        for first, second in (("y", "z"), ("moment_y", "moment_z")):
            pairs = list(zip(parts.get(first, (0, 0)), parts.get(second, (0, 0)), strict=True))
            parts[first] = [a * cos(0.7) - b * sin(0.7) for a, b in pairs]
            parts[second] = [a * sin(0.7) + b * cos(0.7) for a, b in pairs]
        return parts

    rotated = shaft | {"loads": [(x, turned(parts)) for x, parts in shaft["loads"]]}
    assert factors(study_of(text(rotated)).design) == pytest.approx(original)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 2, 4])
def test_reactions_and_moments_agree_with_sympy(study_of, seed):
    from sympy import symbols
    from sympy.physics.continuum_mechanics.beam import Beam

    shaft = random_shaft(seed)
    design = study_of(text(shaft)).design
    beam, unknowns = Beam(601, 1, 1), symbols("first second")
    beam.apply_load(unknowns[0], shaft["supports"][0], -1)
    beam.apply_load(unknowns[1], shaft["supports"][-1], -1 if len(shaft["supports"]) == 2 else -2)
    for x, parts in shaft["loads"]:
        beam.apply_load(parts.get("y", (0,))[0], x, -1)
        beam.apply_load(-parts.get("moment_z", (0,))[0], x, -2)  # SymPy's couples are clockwise
    beam.solve_for_reaction_loads(*unknowns)
    second = design.value("shaft.R2_y") if len(shaft["supports"]) == 2 else -design.value("shaft.M1_z")
    assert [design.value("shaft.R1_y"), second] == pytest.approx([float(beam.reaction_loads[r]) for r in unknowns])
    moment = beam.bending_moment()
    for name, part in parts_of(design).items():
        x = design.value(f"{name}.x") + (1e-9 if part.side == "right" else -1e-9)
        assert design.value(f"{name}.M_xy") == pytest.approx(-float(moment.subs(beam.variable, x)), abs=1e-3)


@pytest.mark.slow
@SEEDS
def test_the_diagrams_agree_with_the_steps(study_of, seed):
    shaft = random_shaft(seed)
    shaft["loads"] += [(200, {"y": (0, 0)}), (300, {"y": (0, 0)})]  # so that the diagrams have a cut at each shoulder
    design = study_of(text(shaft)).design
    cuts = diagram(design.calculation.get(ShaftStatics).layout, 0)
    for name, part in parts_of(design).items():
        x, end = design.value(f"{name}.x"), "m" if f"{name}.T_max" not in design.steps else "max"
        if x in (0, 600) and (part.side == "right") == (x == 600):
            continue
        cut = [cut for cut in cuts if cut.x == pytest.approx(x)][-1 if part.side == "right" else 0]
        axial = design.value(f"{name}.F_{'m' if f'{name}.F_max' not in design.steps else 'max'}")
        steps = [*(design.value(f"{name}.{step}") for step in ("M_xy", "M_xz", f"T_{end}")), axial]
        assert [*cut.moment, cut.torque, cut.axial] == pytest.approx(steps, abs=1e-6)


@pytest.mark.slow
@SEEDS
def test_where_a_load_jumps_the_worse_side_counts(study_of, seed):
    design = study_of(text(random_shaft(seed))).design
    found, graph = factors(design), design.calculation.graph
    for name in [name for name in parts_of(design) if graph.has(f"{name}_left.n")]:
        for factor in ("n", "n_yield"):
            least = min(design.value(f"{name}_{side}.{factor}") for side in ("left", "right"))
            assert found[round(design.value(f"{name}.x")), factor] == pytest.approx(least)


SPAN = '[shaft]\nspeed = "{speed}"\nsupports = ["0 mm", "400 mm"]\nsegments = [{segments}]\nload = [{loads}]\n'
GEARS = '{ at = "100 mm", y = "4 kN", z = "3 kN", power = "10 kW" }, { at = "400 mm", power = "-10 kW" }'


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("speed", "radians"), [("600 rpm", 20 * pi), ("50 rad/s", 50)])
def test_a_point_of_a_shaft_is_the_section_with_its_loads(values_of, method, speed, radians):
    head = HEAD + f'[method]\nname = "{method}"\n'
    section = '[[section]]\nname = "key"\nnotch = { kind = "keyseat" }\n'
    segments = '{ length = "400 mm", diameter = "40 mm", bore = "20 mm" }'
    on_shaft = values_of(head + SPAN.format(speed=speed, segments=segments, loads=GEARS) + section + 'at = "100 mm"')
    alone = values_of(
        head + section + 'shape = "round"\ndiameter = "40 mm"\nbore = "20 mm"\nrotating = true\n'
        f'bending = "{hypot(4, 3) * 75} N*m"\ntorsion = "{1e4 / radians:.9e} N*m"'
    )
    assert [on_shaft[name] for name in ("n", "n_yield", "key.N_extended")] == pytest.approx(
        [alone[name] for name in ("n", "n_yield", "key.N_extended")]
    )
    assert on_shaft["duty.cycles_per_year"] == pytest.approx(radians / (2 * pi) * 3600 * 24 * 365)


@pytest.mark.slow
def test_two_hundred_loads(study_of):
    loads = ", ".join(f'{{ at = "{100 * (1 + k % 3)} mm", y = "{k} N" }}' for k in range(200))
    segments = '{ length = "400 mm", diameter = "60 mm" }'
    design = study_of(HEAD + SPAN.format(speed="1 Hz", segments=segments, loads=loads)).design
    assert design.value("shaft.R2_y") == pytest.approx(-sum(k * (1 + k % 3) / 4 for k in range(200)))


def test_a_section_named_like_a_side_does_not_take_its_place(study_of):
    loads = (
        '{ at = "100 mm", y = "4 kN", moment_z = "-200 N*m", torque = "900 N*m" }, { at = "0 mm", torque = "-900 N*m" }'
    )
    shaft = HEAD + SPAN.format(speed="1 Hz", segments='{ length = "400 mm", diameter = "40 mm" }', loads=loads)
    plain, named = (
        factors(study_of(shaft + f'[[section]]\nname = "{name}"\nat = "399 mm"').design) for name in ("a", "x100_right")
    )
    assert named == plain
