"""The lecture's table of limiters beside its own figures, three shapes in rotation, the order of `bounds`, and plankton. Remakes docs/limiters.png."""
import math

from _harness import finish, held, row, run, table
from _plots import REFERENCE, field_map, fields, flagged, lines, numpy, picture, samples

ROUNDING, LIMITERS = 1e-12, ["none", "fct", "minmod", "bounds"]

# Bonaventura (2015), "Comparison of limiters (1)": max(c) - 1, and the same of the means.
LECTURE = {(1, "none"): (6.9e-2, 5.8e-2), (1, "fct"): (1.0e-2, 0), (1, "minmod"): (5.2e-4, 5.2e-4),
           (3, "none"): (1.5e-1, 8.9e-2), (3, "fct"): (1.5e-2, -1.9e-4), (3, "minmod"): (0, 0)}


def overshoots(summary, limiter, low, high):
    """How far points and means pass the bounds, each held to what the limiter promises."""
    c = summary["fields"]["c"]
    points, means = max(c["max"] - high, low - c["min"]), max(c["cell_max"] - high, low - c["cell_min"])
    return (held(points, ".1e", most=ROUNDING if limiter in ["minmod", "bounds"] else math.inf),
            held(means, ".1e", most=math.inf if limiter == "none" else ROUNDING))


def square_wave(panel):
    table("intervals", "N", "limiter", "overshoot", "of means", "lecture: overshoot", "of means", "L1 error")
    curves = {"exact": ([0.55, 0.7, 0.7, 0.85], [1, 1, -1, -1], REFERENCE)}
    for cells, order in [(100, 1), (50, 3)]:
        for limiter in LIMITERS:
            summary, folder = run("cases/square-wave.toml", "square-wave", f"mesh.grid.cells=[{cells}]", f"space.order={order}",
                                  f"space.limiter={limiter}", "transport.species.c.exact=wave")
            theirs = [f"{figure:.1e}" if figure else "0" for figure in LECTURE.get((order, limiter), [])] or ["", ""]
            row(cells, order, limiter, *overshoots(summary, limiter, -1, 1), *theirs, f"{summary['fields']['c']['error']['l1']:.3f}")
            x, _, c = samples(fields(folder)[-1], "c")
            along = numpy.lexsort((x, numpy.arange(len(x)) // (order + 1)))
            if order == 3:
                curves[limiter] = (x[along], c[along], {"linewidth": 1.2})
    lines(panel, curves, "x", "c", "a square wave's front, order 3")
    panel.set_xlim(0.6, 0.8)


def rotation(panels):
    table("rotation", "overshoot", "of means", "budget residual", "L1 error")
    for method, limiter in [*(("dg", limiter) for limiter in LIMITERS), ("fv", "bounds")]:
        finer = ["space.method=fv", "mesh.grid.cells=[128,128]"] if method == "fv" else []
        summary, folder = run("cases/rotating-slab.toml", "rotation", *finer, f"space.limiter={limiter}", "transport.species.c.exact=shapes")
        row(f"{method}, {limiter}", *overshoots(summary, limiter, 0, 1), held(summary["budgets"]["c"]["residual"], ".0e", most=ROUNDING),
            f"{summary['fields']['c']['error']['l1']:.3f}")
        if method == "dg" and limiter in panels:
            field_map(panels[limiter], fields(folder)[-1], "c", "", f"c after one turn, limiter = {limiter}", levels=numpy.linspace(-0.001, 1.001, 11),
                      colours=flagged("YlGnBu"))


def swirl():
    table("swirl: N", "cells", "error without a limiter", "with bounds", "its rate")
    for order, cells in [(1, 48), (2, 24), (3, 16), (4, 12)]:
        def error(limiter, n):
            return run("cases/swirl.toml", "swirl", f"space.order={order}", f"space.limiter={limiter}", f"mesh.grid.cells=[{n},{n}]",
                       "constants.period=0.5", "output={formats=[]}")[0]["fields"]["c"]["error"]["l2"]

        coarse, fine = error("bounds", cells), error("bounds", 2 * cells)
        row(order, f"{cells}, {2 * cells}", f"{error('none', 2 * cells):.2e}", f"{fine:.2e}", held(math.log2(coarse / fine), ".2f", least=order + 0.5))


def plankton():
    table("plankton with bounds", "N + P + Z - 5", "least value", "mean of P")
    for steps, local in [("local steps", "true"), ("one step for all", "false")]:
        summary, folder = run("cases/npz-seamount.toml", "bounded-plankton", "space.limiter=bounds", f"time.local={local}")
        values = numpy.concatenate([samples(file, "N", "P", "Z")[2:] for file in fields(folder)], axis=1)
        row(steps, held(abs(values.sum(axis=0) - 5).max(), ".0e", most=1e-11), held(values.min(), "g", least=0), f"{summary['fields']['P']['mean']:.4f}")


with picture("docs/limiters.png", columns=3, panel=(3.9, 3.1)) as (left, middle, right):
    square_wave(left)
    rotation({"none": middle, "bounds": right})
swirl()
plankton()
finish()
