"""The mean-stress criteria: each one's safety factor, and its equivalent fully reversed stress."""

from dataclasses import dataclass
from math import inf

from reportgen.calc.scope import otherwise, when
from reportgen.calc.step import NOT_NEGATIVE, POSITIVE
from reportgen.calc.units import NUMBER, STRESS
from reportgen.disciplines.fatigue.glossary import declare
from reportgen.disciplines.fatigue.operating_point import define_mean, relaxes
from reportgen.disciplines.fatigue.section_setup import Level, Part
from reportgen.disciplines.fatigue.sources import SHIGLEY
from reportgen.errors import Refusal
from reportgen.messages import Message

declare("summary", NUMBER, {"least.n": "n"})
declare("safety", NUMBER, {"n_soderberg": "n|Sod", "n_goodman": "n|Good", "n_gerber": "n|Ger"}, bound=POSITIVE)
declare("safety", NUMBER, {"n_asme": "n|ASME", "n_morrow": "n|Mor", "n_swt": "n|SWT"}, bound=POSITIVE)
declare("safety", NUMBER, {"n_first_yield": "n|1"}, bound=POSITIVE)
declare("safety", NUMBER, {"n": "n"}, bound=POSITIVE, in_symbols="always")
declare("life", STRESS, {"sigma_rev": "{s}|rev"}, bound=NOT_NEGATIVE)


@dataclass(frozen=True)
class Criterion:
    """`{S}` is the fatigue strength at the required life."""

    factor: str
    reversed_stress: str
    static: str | None  # the strength at which the mean stress alone fails


CRITERIA = {
    "soderberg": Criterion("1 / (sigma_a / {S} + sigma_m / Sy)", "sigma_a / (1 - sigma_m / Sy)", "Sy"),
    "goodman": Criterion("1 / (sigma_a / {S} + sigma_m / Sut)", "sigma_a / (1 - sigma_m / Sut)", "Sut"),
    "gerber": Criterion(
        "2 / (sigma_a / {S} + sqrt((sigma_a / {S})^2 + 4 * (sigma_m / Sut)^2))",
        "sigma_a / (1 - (sigma_m / Sut)^2)",
        "Sut",
    ),
    "asme": Criterion("1 / sqrt((sigma_a / {S})^2 + (sigma_m / Sy)^2)", "sigma_a / sqrt(1 - (sigma_m / Sy)^2)", "Sy"),
    "morrow": Criterion("1 / (sigma_a / {S} + sigma_m / sigma_F)", "sigma_a / (1 - sigma_m / sigma_F)", "sigma_F"),
    "swt": Criterion("{S} / sqrt((sigma_m + sigma_a) * sigma_a)", "sqrt((sigma_m + sigma_a) * sigma_a)", None),
}


def available(part: Part) -> list[str]:
    setup = part.setup
    names = [name for name, criterion in CRITERIA.items() if setup.has_yield or criterion.static != "Sy"]
    if setup.options.criterion not in names:
        criterion = Message(f"term.{setup.options.criterion}")
        raise Refusal("error.criterion_needs_yield", setup.place_of(setup.model.material), criterion=criterion)
    return names


def define_factors(part: Part, level: Level) -> None:
    scope = part.judged(level.scope)
    chosen = part.setup.options.criterion
    for name in available(part):
        formula = CRITERIA[name].factor.format(S=part.limit)
        plain = f"{part.limit} / sigma_a"
        without_mean = plain
        source = SHIGLEY
        if name == "soderberg" and scope.find("Sen"):
            formula = without_mean = "Sy / Sen"
            source = part.setup.method.source
        # With no tensile mean the criteria coincide, so only the chosen one is shown.
        hidden = name != chosen
        unloaded = "sigma_a == 0" if name == "swt" else "sigma_a + max(sigma_m, 0) == 0"
        scope.cases(
            f"n_{name}",
            when(unloaded, inf, hidden=hidden, note=Message("note.nothing_alternates")),
            when("sigma_m < 0", plain, hidden=hidden, note=Message("note.compressive_mean")),
            when("sigma_m == 0", without_mean, hidden=hidden, note=Message("note.criteria_alike")),
            otherwise(formula),
            source=source,
        )
        if not part.is_spectrum:
            scope.show(f"n_{name}")
    note = Message("note.chosen", criterion=Message(f"term.{chosen}"))
    if part.never_lasts and not part.is_spectrum:
        define_no_factor(part)
    elif level.scope.find("sigma_a_notch") and level.with_mean and level.alternating:
        _define_first_yield(part, level)
        first = when(f"n_first_yield < n_{chosen}", "n_first_yield", note=Message("note.no_gain_by_yielding"))
        scope.cases("n", when("relief == 1", f"n_{chosen}", note=note), first, otherwise(f"n_{chosen}", note=note))
    else:
        scope.formula("n", f"n_{chosen}", note=note)


def _define_first_yield(part: Part, level: Level) -> None:
    """Relief moves the point along the yield line, which a curved criterion can score as a gain."""
    scope = part.judged(level.scope)
    define_mean(part, level, "sigma_m_elastic", "Kf")
    elastic = CRITERIA[part.setup.options.criterion].factor.format(S=part.limit)
    elastic = elastic.replace("sigma_m", "max(sigma_m_elastic, 0)")
    scope.formula("n_first_yield", f"(sigma_a_notch + sigma_m_notch) / Sy * {elastic}", source=SHIGLEY)


def define_no_factor(part: Part) -> None:
    cause = Message("warning.by_elementary" if part.setup.has_limit else "warning.by_metal")
    part.scope.formula(
        "n", 0, note=Message("note.never_lasts"), warning=Message("warning.no_infinite_life", cause=cause)
    )


def define_reversed_stress(part: Part, level: Level) -> None:
    name = part.setup.options.criterion
    criterion = CRITERIA[name]
    note = Message("note.by_criterion", criterion=Message(f"term.{name}"))
    if relaxes(part) and level.with_mean and not level.alternating:
        # Relief holds a steady stress at Sy, which is no failure: the section as a whole is checked for yield.
        level.scope.formula("sigma_rev", 0, note=Message("note.nothing_alternates"))
        return
    branches = [when("sigma_m <= 0", "sigma_a", note=Message("note.no_tensile_mean"))]
    if criterion.static:
        branches.append(when(f"sigma_m >= {criterion.static}", inf, note=Message("note.mean_alone_fails")))
    branches.append(otherwise(criterion.reversed_stress, note=note))
    part.judged(level.scope).cases("sigma_rev", *branches, source=SHIGLEY)
