"""Small pictures for the docs, by Debian's matplotlib: line plots, and maps of a field from a run's VTKHDF files.

    with picture("docs/name.png", columns=2) as (left, right):
        lines(left, {"measured": (x, y), "exact": (x, z, REFERENCE)}, "x (m)", "eta (m)")
        field_map(right, fields(folder)[-1], "eta", "eta (m)")
"""
import contextlib
import io
import sys
from pathlib import Path

from _harness import ROOT, require

require("python3-matplotlib", "python3-h5py")

import h5py
import matplotlib
import numpy
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from PIL import Image

MOST_BYTES = 100_000
VTK_TRIANGLES = {5, 69}

# Styles of a curve. Any other keywords of matplotlib's plot will do.
REFERENCE = {"color": "black", "linestyle": "--", "linewidth": 1}
POINTS = {"marker": "o", "markersize": 3.5, "linestyle": "none"}
MARKED = {"marker": "o", "markersize": 3.5}


@contextlib.contextmanager
def picture(file, rows=1, columns=1, panel=(4.4, 3.2)):
    """Yields one panel, or a list of them row by row, and then writes FILE, which is relative to the project. A panel is in inches."""
    figure = Figure(figsize=(panel[0] * columns, panel[1] * rows), dpi=100, constrained_layout=True)
    panels = list(figure.subplots(rows, columns, squeeze=False).flat)
    yield panels if len(panels) > 1 else panels[0]

    drawn, path = io.BytesIO(), ROOT / file
    figure.savefig(drawn, format="png")
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.open(drawn).convert("RGB").quantize(256, method=Image.MAXCOVERAGE, dither=Image.NONE).save(path, optimize=True)
    if path.stat().st_size > MOST_BYTES:
        sys.exit(f"{path} has {path.stat().st_size} bytes, and the limit is {MOST_BYTES}. Use fewer or smaller panels.")


def lines(panel, curves, x_label, y_label, title="", log=""):
    """Draws curves, given as {label: (x, y)} or {label: (x, y, style)}. The axes named in LOG ("x", "y" or "xy") are logarithmic."""
    for label, (x, y, *style) in curves.items():
        panel.plot(x, y, label=label, **dict(*style))
    panel.set(xlabel=x_label, ylabel=y_label, **{f"{axis}scale": "log" for axis in log})
    panel.set_title(title, fontsize="medium")
    panel.grid(alpha=0.3)
    if len(curves) > 1:
        panel.legend(fontsize="small")


def fields(folder):
    """The field files of a run, in order of time."""
    return sorted(Path(folder, "fields").glob("fields-*.hdf"))


def samples(file, *names):
    """The columns x and y, and then the named fields, at the points of a field file."""
    with h5py.File(file) as content:
        grid = content["VTKHDF"]
        return grid["Points"][:, 0], grid["Points"][:, 1], *(grid["PointData"][name][:] for name in names)


def field_map(panel, file, field, label, title="", levels=12, colours="viridis", unit="", scale=1):
    """Fills the contours of a field of a 2D run, given by name or as values at the points of `samples`. Lengths are divided by SCALE.

    LEVELS is a count or a list; values beyond a list take the colours of the bar's arrows, and those that are not finite are left blank.
    """
    x, y, values = samples(file, field) if isinstance(field, str) else (*samples(file), field)
    triangles = _triangles(file)
    finite = numpy.isfinite(values)
    extend = "neither" if isinstance(levels, int) else "both"
    filled = panel.tricontourf(x / scale, y / scale, triangles[finite[triangles].all(axis=1)], numpy.where(finite, values, values[finite][0]),
                               levels=levels, cmap=colours, extend=extend)
    ticks = [tick for tick in MaxNLocator(5).tick_values(*filled.levels[[0, -1]]) if filled.levels[0] <= tick <= filled.levels[-1]]
    panel.figure.colorbar(filled, cax=panel.inset_axes([1.03, 0, 0.035, 1]), label=label, ticks=ticks)
    suffix = f" ({unit})" if unit else ""
    panel.set(xlabel=f"x{suffix}", ylabel=f"y{suffix}", aspect="equal")
    panel.set_title(title, fontsize="medium")


def flagged(colours):
    """Colours in which values below the levels are orange, and those above them red."""
    return matplotlib.colormaps[colours].with_extremes(under="orange", over="red")


def _triangles(file):
    """Every cell, cut into the flat triangles between its points."""
    with h5py.File(file) as content:
        grid = content["VTKHDF"]
        kinds = numpy.column_stack([grid["Types"][:], grid["CellData/order"][:]])
        offsets = grid["Offsets"][:-1]
    return numpy.concatenate([(offsets[(kinds == kind).all(axis=1), None, None] + _pieces(*kind)).reshape(-1, 3)
                              for kind in numpy.unique(kinds, axis=0)])


def _pieces(cell_type, order):
    n = max(int(order), 1)
    number = {at: k for k, at in enumerate(_triangle_lattice(n) if cell_type in VTK_TRIANGLES else _quad_lattice(n))}
    halves = [half for i, j in number for half in ([(i, j), (i + 1, j), (i, j + 1)], [(i + 1, j), (i + 1, j + 1), (i, j + 1)])]
    return numpy.array([[number[at] for at in half] for half in halves if all(at in number for at in half)])


def _triangle_lattice(n):
    """VTK's order: the corners, the edges anticlockwise, and then the inside as a smaller triangle."""
    if n <= 0:
        return [(0, 0)] if n == 0 else []
    inner = range(1, n)
    edges = [(k, 0) for k in inner] + [(n - k, k) for k in inner] + [(0, n - k) for k in inner]
    return [(0, 0), (n, 0), (0, n), *edges, *((i + 1, j + 1) for i, j in _triangle_lattice(n - 3))]


def _quad_lattice(n):
    """VTK's order: the corners, and then the edges and the inside along the axes."""
    inner = range(1, n)
    edges = [(k, 0) for k in inner] + [(n, k) for k in inner] + [(k, n) for k in inner] + [(0, k) for k in inner]
    return [(0, 0), (n, 0), (n, n), (0, n), *edges, *((i, j) for j in inner for i in inner)]
