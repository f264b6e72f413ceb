"""The S-N line that each of several loads would have alone.

Past the knee only the slope of a line counts, and the line of the loads together may be flatter than that of one of
them. A small second load would then lengthen the life.
"""

from dataclasses import dataclass

from reportgen.disciplines.fatigue.model import LoadKind
from reportgen.disciplines.fatigue.section_setup import Part, stress_name


@dataclass(frozen=True)
class SingleLoadLine:
    """Terms for a formula."""

    start: str  # the strength at 10³ cycles
    limit: str
    amplitude: str  # of the load, as this line takes it


def single_load_lines(part: Part) -> dict[LoadKind, SingleLoadLine]:
    """The lines of the alternating loads whose line is not the section's own."""
    if len(part.loads) == 1:
        return {}
    if part.setup.method.notch_raises_stress:
        lines: dict[LoadKind, SingleLoadLine] = {
            "axial": SingleLoadLine("S_1e3", "(0.85 * Se)", "Kf_axial * sigma_a_axial"),
            "torsion": SingleLoadLine("0.67 * S_1e3", "(0.59 * Se)", "Kf_torsion * tau_a"),
        }
    else:
        lines = {load: SingleLoadLine(f"S_1e3_{load}", f"Se_{load}", stress_name(load, "a")) for load in part.loads[1:]}
    return {load: line for load, line in lines.items() if load in part.alternating}
