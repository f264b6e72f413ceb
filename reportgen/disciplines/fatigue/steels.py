"""The built-in tables of steels: AISI grades from Shigley, and EN grades from DIN 743-3."""

import csv
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from reportgen.case.choices import fold
from reportgen.case.model import Designation
from reportgen.errors import Refusal

_TREATMENTS = {
    "HR": r"hr|hot rolled|laminado( en caliente)?",
    "CD": r"cd|cold drawn|estirado( en frio)?",
    "QT": r"qt|q t|q and t|quenched( and)? tempered|t y r|templado y revenido|bonificado",
    "normalized": r"normali[sz]ed|normalizado",
    "annealed": r"annealed|recocido",
}


@dataclass(frozen=True)
class Steel:
    grade: str
    uns: str
    treatment: str
    temper: str  # °C
    ultimate: float  # MPa
    yield_: float
    table: str  # of Shigley; empty for an EN steel
    group: str | None = None  # of an EN steel: it says how the strength falls with the size

    @property
    def name(self) -> str:
        return f"{self.grade} {self.treatment} {self.temper}".strip()


@cache
def steels() -> tuple[Steel, ...]:
    lines = (Path(__file__).parent / "data" / "steels.csv").read_text(encoding="utf-8").splitlines()
    return tuple(
        Steel(grade, uns, treatment, temper, float(ultimate), float(yield_), table)
        for grade, uns, treatment, temper, ultimate, yield_, table in csv.reader(lines[1:])
    )


@cache
def en_steels() -> dict[str, Steel]:
    """The EN steels by each of their names, normalised by `fold`."""
    lines = (Path(__file__).parent / "data" / "en_steels.csv").read_text(encoding="utf-8").splitlines()
    found: dict[str, Steel] = {}
    for grade, group, ultimate, yield_, other_names in csv.reader(lines[1:]):
        names = [grade, *other_names.split()]
        if group == "quenched-tempered":
            names += [f"{name}{suffix}" for name in names for suffix in ("QT", "+QT")]
        steel = Steel(grade, "", "", "", float(ultimate), float(yield_), "", group)
        found |= dict.fromkeys(map(fold, names), steel)
    return found


def find_en_steel(name: str) -> Steel | None:
    return en_steels().get(re.sub(r"^(acero|steel|din|en)+", "", fold(name)))


def find_steel(designation: Designation) -> Steel:
    if en_steel := find_en_steel(designation.text):
        return en_steel
    plain = unicodedata.normalize("NFKD", designation.text.replace("º", "°")).encode("ascii", "ignore").decode()
    words = " ".join(re.findall(r"[a-z]+|\d+", plain.lower()))
    same_grade = []
    for steel in steels():
        grade = rf"((aisi|sae|uns|acero|steel) )*({steel.grade}|g {steel.uns[1:]})"
        temper = rf"( at| a)? {steel.temper}( c)?" if steel.temper else ""
        if re.fullmatch(rf"{grade} ({_TREATMENTS[steel.treatment]}){temper}", words):
            return steel
        if re.match(rf"{grade}\b", words):
            same_grade.append(f'"{steel.name}"')
    if same_grade:
        raise Refusal("error.steel_treatment", designation.place, name=designation.text, rows=same_grade)
    grades = sorted({steel.grade for steel in steels()})
    grades += list(dict.fromkeys(steel.grade for steel in en_steels().values()))
    raise Refusal("error.steel_grade", designation.place, name=designation.text, grades=grades)
