"""What adapting the degrees saves on one core, against the same case at its full order. It also draws docs/degrees.png."""
import resource

from _harness import finish, held, row, run, table
from _plots import fields, picture

import h5py
import numpy
from matplotlib.collections import PolyCollection
from numpy.polynomial import legendre

DEPTH, MOST_UNKNOWNS, MOST_TIME, MOST_DIFFERENCE = 1000, 0.45, 0.33, 3.4e-4
ANY = float("inf")


def timed(case, name, *overrides):
    """The summary, the folder, the seconds of stepping and adapting, and the CPU seconds of the whole process."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    summary, folder = run(f"cases/{case}.toml", name, *overrides)
    return summary, folder, sum(summary["timing"]["phases"].values()), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def cells(file):
    with h5py.File(file) as content:
        grid = content["VTKHDF"]
        return grid["Offsets"][:-1], grid["CellData/order"][:], grid["Points"][:, :2], {name: values[:] for name, values in grid["PointData"].items()}


def modes(file, highest):
    """The elevation on equal rectangles, as coefficients of Legendre's polynomials scaled to a mean square of one."""
    offsets, orders, points, values = cells(file)
    found = numpy.zeros((len(orders), highest + 1, highest + 1))
    for order in set(orders):
        nodes = offsets[orders == order, None] + numpy.arange((order + 1) ** 2)
        local = 2 * (points[nodes[0]] - points[nodes[0]].min(axis=0)) / numpy.ptp(points[nodes[0]], axis=0) - 1
        solved = numpy.linalg.solve(legendre.legvander2d(*local.T, [order, order]), values["eta"][nodes].T)
        found[orders == order, :order + 1, :order + 1] = solved.T.reshape(-1, order + 1, order + 1)
    scale = numpy.sqrt(2 * numpy.arange(highest + 1) + 1)
    return found / numpy.outer(scale, scale)


def compare(label, case, tolerance, overrides, most_time, most_whole):
    uniform, adapted = (timed(case, f"{case}-{value}", f"adapt.tolerance={value}", *overrides) for value in (0, tolerance))
    times = [f"{held(adapted[k] / uniform[k], '.0%', most=most)} of {uniform[k]:.1f} s" for k, most in ((2, most_time), (3, most_whole))]
    return [label, held(adapted[0]["adapt"]["dof_fraction"], ".0%", most=MOST_UNKNOWNS), *times], uniform, adapted


def draw(panel, file, corners, title):
    offsets, orders, points, _ = cells(file)
    shapes = PolyCollection(points[offsets[:, None] + numpy.arange(corners)], array=orders, antialiased=False)
    panel.add_collection(shapes)
    panel.set(aspect="equal", xticks=[], yticks=[], xlim=(0, points[:, 0].max()), ylim=(0, points[:, 1].max()), title=title)
    panel.figure.colorbar(shapes, ax=panel, ticks=sorted(set(orders)), label="degree")


run("cases/gravity-wave.toml", "built", "time.end=1")
table("gravity wave, tolerance 0.01", "unknowns", "stepping", "whole process", "L2 difference in depth", "in elevation")
for label, order, overrides, most_time, most_whole in [
    ("50 x 50, order 4", 4, [], MOST_TIME, ANY),
    ("50 x 50, order 3, SISL down to order 0", 3, ["time.scheme=sisl", "time.dt=600", "adapt.min_order=0"], MOST_TIME, ANY),
    ("50 x 50, order 6", 6, [], MOST_TIME, ANY),
    ("100 x 100, order 6", 6, ["mesh.grid.cells=[100,100]"], MOST_TIME, MOST_TIME),
]:
    shares, uniform, ring = compare(label, "gravity-wave", 1e-2, [f"space.order={order}", *overrides], most_time, most_whole)
    full, lean = (modes(fields(result[1])[-1], order + 1) for result in (uniform, ring))
    difference, size = (numpy.sqrt((values ** 2).sum() / len(full)) for values in (lean - full, full))
    row(*shares, held(difference / DEPTH, ".1e", most=MOST_DIFFERENCE), f"{difference / size:.1e}")

table("travelling blob, tolerance 0.0001", "unknowns", "stepping", "whole process", "L2 error", "at the full order")
shares, uniform, blob = compare("18,432 triangles, order 5", "travelling-blob", 1e-4, [], MOST_TIME, MOST_TIME)
row(*shares, *(f"{result[0]['fields']['c']['error']['l2']:.1e}" for result in (blob, uniform)))

with picture("docs/degrees.png", columns=2, panel=(4, 3.2)) as (left, right):
    draw(left, fields(ring[1])[-1], 4, "gravity wave after 10 hours")
    draw(right, fields(blob[1])[-1], 3, "travelling blob")
finish()
