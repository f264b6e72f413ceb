"""Stress concentration factors by finite elements: geometry in, numbers and a field out.

NumPy, SciPy and scikit-fem are slow to import, so they load with the first solve.
"""

from reportgen.fem.notch import LIMITS, NotchGeometry, Unsolvable, supports, validated
from reportgen.fem.results import Concentration, Field, Refinement

__all__ = [
    "LIMITS",
    "Concentration",
    "Field",
    "NotchGeometry",
    "Refinement",
    "Unsolvable",
    "concentration",
    "field",
    "supports",
]


def concentration(notch: NotchGeometry) -> Concentration:
    """Kt, from finer and finer meshes until it settles. Equal geometries are solved once."""
    notch = validated(notch)
    from reportgen.fem.refinement import settle

    return settle(notch)


def field(notch: NotchGeometry) -> Field:
    """The stress field on a mesh that is coarse enough to draw."""
    notch = validated(notch)
    from reportgen.fem.contours import stress_field

    return stress_field(notch)
