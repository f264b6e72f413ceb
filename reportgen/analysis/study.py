"""Everything that a case asks for: its design, solved if need be, its alternatives and its sweeps."""

from dataclasses import dataclass, replace
from hashlib import sha256
from itertools import count

from reportgen.analysis import sweep
from reportgen.analysis.calculation import Calculation
from reportgen.analysis.faults import case_error, is_lasting
from reportgen.analysis.outcome import Outcome, evaluate
from reportgen.analysis.solve import Solution, adopt, find
from reportgen.calc.step import CaseWarning
from reportgen.case.model import Alternative, Model, Solve
from reportgen.case.reader import Reading
from reportgen.errors import Refusal, Refusals
from reportgen.messages import Message


@dataclass(frozen=True)
class Variant:
    alternative: Alternative
    outcome: Outcome


@dataclass(frozen=True)
class Study:
    model: Model
    design: Outcome
    solution: Solution | None
    variants: tuple[Variant, ...]
    tables: tuple[sweep.SweepTable, ...]


def accept(reading: Reading, file: str) -> Model:
    """The model of a case that was read without faults. Otherwise raises CaseError, with all that can be found."""
    if reading.model and not reading.refusals:
        return reading.model
    refusals = list(reading.refusals)
    if reading.model:
        # The valid parts of the file may hold faults of their own, such as a wrong dimension.
        calculation = Calculation(reading.model, dropped=reading.dropped)
        found = calculation.faults(inputs_only="method" in reading.dropped)
        if reading.model.solve is not None or "solve" in reading.dropped:
            # The unknown has only its starting value, so a fault that another value would remove is left out.
            found = [fault for fault in found if is_lasting(fault, reading.model)]
        refusals += found
    raise case_error(refusals, file, reading.language, reading.model)


def study(model: Model, progress: sweep.Progress | None = None, *, with_asides: bool = True) -> Study:
    """Raises CaseError. `progress` is told how many points of the sweeps are done, and how many there are."""
    done = count(1)
    total = sum(map(sweep.size, model.sweeps))

    def count_point() -> None:
        if progress:
            progress(next(done), total)

    faults: list[Refusal] = []
    variants = []
    tables = []
    try:
        design, solution = _design(model, with_asides=with_asides)
    except (Refusal, Refusals) as fault:
        raise case_error(fault.refusals, model.source.file, model.languages[0], model) from None
    for alternative in model.alternatives:
        try:
            outcome, _ = _design(_with_alternative(model, alternative))
            variants.append(Variant(alternative, outcome))
        except (Refusal, Refusals) as fault:
            faults += [_placed_in_alternative(alternative, refusal) for refusal in fault.refusals]
    for each in model.sweeps:
        try:
            tables.append(sweep.run(design, each, count_point))
        except Refusal as fault:
            faults.append(fault.at(each.place))
    if faults:
        raise case_error(faults, model.source.file, model.languages[0], model)
    return Study(model, design, solution, tuple(variants), tuple(tables))


def checksum(model: Model) -> str:
    """SHA-256 of the case and the files that it names. Their text has LF line ends since it was read."""
    digest = sha256(model.source.text.encode())
    for attachment in model.source.attachments:
        digest.update(sha256(attachment.content).digest())
    return digest.hexdigest()


def _design(model: Model, *, with_asides: bool = True) -> tuple[Outcome, Solution | None]:
    if model.solve is None:
        return evaluate(model, with_asides=with_asides), None
    try:
        solution = find(model, model.solve, {})
    except (Refusal, Refusals):
        if (unsolved := _hopeless(model, model.solve)) is None:
            raise
        return unsolved, None
    return adopt(model, solution), solution


def _hopeless(model: Model, solve: Solve) -> Outcome | None:
    """The design as written, if it has a requirement that no value can meet. Its own warnings say why."""
    try:
        outcome = evaluate(model)
    except Refusals:
        return None
    if not any(requirement.is_hopeless for requirement in outcome.unmet):
        return None
    warning = CaseWarning(solve.parameter, Message("warning.not_solved", name=solve.parameter))
    return replace(outcome, warnings=(*outcome.warnings, warning))


def _with_alternative(model: Model, alternative: Alternative) -> Model:
    """An alternative is solved anew, unless it sets the unknown itself."""
    changed = {name: replace(model.parameters[name], value=value) for name, value in alternative.parameters.items()}
    solve = model.solve if model.solve and model.solve.parameter not in changed else None
    return replace(model, parameters=model.parameters | changed, solve=solve)


def _placed_in_alternative(alternative: Alternative, refusal: Refusal) -> Refusal:
    place = refusal.place
    if place in [value.place for value in alternative.parameters.values()]:
        return refusal
    where = Message("error.at_line", key=place.key, line=str(place.line)) if place else ""
    return Refusal("error.in_alternative", alternative.place, where=where, cause=refusal.message)
