"""The bands of a field on a mesh, found by matplotlib. Only a report with such a figure pays for its import."""

import os
import sys
from contextlib import suppress

from reportgen.document.charts.chart import Bands, Point


def band_outlines(bands: Bands) -> list[tuple[str, list[list[Point]]]]:
    """Each band's colour and rings. The colours go from light to dark, so that they keep their order in grey."""
    _load_matplotlib()
    import matplotlib
    import numpy as np
    from matplotlib.colors import to_hex
    from matplotlib.figure import Figure
    from matplotlib.tri import Triangulation

    x, y = np.transpose(bands.points)
    values = np.clip(bands.values, bands.levels[0], bands.levels[-1])
    shades = matplotlib.colormaps["YlOrRd"](np.linspace(0, 0.95, len(bands.levels) - 1))
    axes = Figure().add_axes((0, 0, 1, 1))
    paths = axes.tricontourf(Triangulation(x, y, bands.triangles), values, levels=bands.levels).get_paths()
    outlines = []
    for shade, path in zip(shades, paths, strict=True):
        path.should_simplify = False
        rings = [[(across, up) for across, up in np.asarray(ring).tolist()] for ring in path.to_polygons()]
        outlines.append((to_hex(shade), rings))
    return outlines


def mesh_edges(bands: Bands) -> list[tuple[Point, Point]]:
    sides = {(min(a, b), max(a, b)) for i, j, k in bands.triangles for a, b in ((i, j), (j, k), (k, i))}
    return [(bands.points[a], bands.points[b]) for a, b in sorted(sides)]


def _load_matplotlib() -> None:
    """Imports matplotlib, even if MPLBACKEND names a backend that is not installed. Our plots use none."""
    if "matplotlib" in sys.modules or "MPLBACKEND" not in os.environ:
        return
    backend = os.environ.pop("MPLBACKEND")
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = backend  # as the import would have done, for the calling program's own plots
