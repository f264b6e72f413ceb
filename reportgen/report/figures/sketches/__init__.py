"""Engineering sketches, written directly as SVG: each section's geometry, and a shaft above its diagrams."""

from collections.abc import Sequence
from functools import partial

from reportgen.analysis.study import Study
from reportgen.fatigue.basis import Part
from reportgen.report.edition import Edition
from reportgen.report.figures.plan import Plan
from reportgen.report.figures.sketches.section import sketch_section
from reportgen.report.figures.sketches.shaft import sketch_shaft


def plans(study: Study, edition: Edition, detailed: Sequence[Part]) -> list[Plan]:
    found, design = [], study.design
    if layout := design.calculation.layout:
        svg, caption = sketch_shaft(design, layout, edition)
        found.append(Plan("shaft", "", "", caption, partial(str, svg)))
    for part in detailed:
        if part.section.shape:
            svg, caption = sketch_section(design, part, edition)
            found.append(Plan("sketch", part.name, "", caption, partial(str, svg)))
    return found
