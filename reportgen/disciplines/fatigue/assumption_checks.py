"""A section evaluated again with one assumption changed, to see whether its result rests on that assumption."""

from __future__ import annotations

from dataclasses import replace

from reportgen.calc.rules import Numeric, Rule
from reportgen.calc.step import POSITIVE
from reportgen.calc.units import NUMBER
from reportgen.disciplines.fatigue import kt_fits, sources
from reportgen.disciplines.fatigue.first_cycle import static_factor
from reportgen.disciplines.fatigue.glossary import declare
from reportgen.disciplines.fatigue.model import LoadKind, Notch, Section
from reportgen.disciplines.fatigue.section_setup import FatigueSetup, Part
from reportgen.errors import Refusal
from reportgen.messages import Message

_LOWEST_FIT = 1.4  # no true Kf − 1 or Kt is this many times the fit's; the worst that was found is 1.34

declare("safety", NUMBER, {"Kt_true": "K|t,{fe}", "Kf_true": "K|f,{fe}", "n_true": "n|{fe}"}, bound=POSITIVE)
declare("safety", NUMBER, {"n_yield_true": "n|y,{fe}"}, bound=POSITIVE)


def trial(part: Part, label: str, section: Section | None = None, setup: FatigueSetup | None = None) -> Part | None:
    """A copy of the section, which no report shows. None if the changed section cannot be evaluated."""
    name = f"{part.name}~{label}"
    if part.repeat is None or part.is_copy:
        return None
    repeat = part.repeat
    changed = replace(section or part.section, name=name)
    graph = part.scope.graph
    if name not in part.setup.parts:
        part.setup.originals[name] = part
        graph.postpone(name, lambda: repeat(setup or part.setup, changed), part.section.place)
    known_faults = set(graph.failures)
    try:
        graph.open(name)
        found = part.setup.parts[name]
        graph.settle(found.scope.id(factor) for factor in ("n", static_factor(found)))
    except Refusal:
        for step_id in set(graph.failures) - known_faults:
            del graph.failures[step_id]
        return None
    return found


def with_keyseat(part: Part) -> Part | None:
    return trial(part, "keyed", replace(part.section, notch=Notch(part.section.place, "keyseat")))


def with_true_kt(part: Part) -> Part | None:
    if part.true_kt is None:
        part.true_kt = trial(part, "fe", setup=replace(part.setup, avoids_low_fit=True))
    return part.true_kt


def loads_with_low_fit(part: Part) -> list[LoadKind]:
    if part.setup.options.kt == "fe":
        return []
    derived = [load for load in part.loads if not part.has_given_kt(load)]
    return [load for load in derived if kt_fits.runs_low(part, load) and kt_fits.fitted(part, part.kt_load(load))]


def define_true_kt(part: Part) -> None:
    """The factors again with Kt by finite elements, where a Kt comes from a fit that is known to be low."""
    scope = part.scope
    low = [] if part.is_copy else loads_with_low_fit(part)
    if not low:
        return

    def again(name: str, note: Message | None = None) -> Rule:
        true = part.true_kt
        if true is None:
            raise Refusal("error.no_fit", part.place)
        return Numeric(
            lambda values: values[0],
            [true.scope.id(name)],
            {"source": sources.FINITE_ELEMENTS, "note": note, "is_noisy": True},
        )

    repeated = Message("note.true_kt")
    scope.define("Kt_true", lambda: again(f"Kt_{low[0]}", Message("note.fit_is_low")))
    scope.define("Kf_true", lambda: again(f"Kf_{low[0]}"))
    scope.define("n_true", lambda: again("n", repeated))
    scope.define("n_yield_true", lambda: again(last_static_factor(part), repeated))


def needs_true_kt(part: Part) -> bool:
    """Whether the section passes by so little that the true Kt could fail it. Finite elements are slow to load."""
    if not part.has("n_true"):
        return False
    scope = part.scope
    static = last_static_factor(part)
    required = "yield_safety" if part.setup.has_yield else "1"
    if not (scope.holds("n >= safety") and scope.holds(f"{static} >= {required}")):
        return False
    if scope.holds(f"n >= {_LOWEST_FIT} * safety") and scope.holds(f"{static} >= {_LOWEST_FIT} * {required}"):
        return False
    if with_true_kt(part) is None:
        return False
    shown = ("Kt_true", "Kf_true", "n_true", "n_yield_true")
    scope.graph.settle(map(scope.id, shown))
    scope.show(*shown)
    return True


def last_static_factor(part: Part) -> str:
    return "n_yield_hot" if part.has("n_yield_hot") else static_factor(part)
