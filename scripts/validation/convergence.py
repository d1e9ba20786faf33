"""The error falls at N + 1/2 or better as the cells are halved, on both shapes, linear and nonlinear. Arguments: the orders."""
import math
import sys

from _harness import finish, held, row, run, table


def errors(case, shape, order, cells):
    summary, _ = run(f"cases/{case}.toml", "convergence", f"space.order={order}", f"mesh.grid.shape={shape}",
                     f"mesh.grid.cells=[{cells},{cells}]", "time={end=0.25,scheme='lsrk4',cfl=0.25}", "output={formats=[]}")
    return {name: field["error"]["l2"] for name, field in summary["fields"].items()}


for case in ["standing-wave", "travelling-vortex"]:
    table(f"{case}: N", "cells", "triangles: error of eta", "rate", "least rate", "quads: error of eta", "rate", "least rate")
    for order in map(int, sys.argv[1:] or range(1, 7)):
        cells, figures = 16 if order < 3 else 6, []
        for shape in ["triangle", "quad"]:
            coarse, fine = errors(case, shape, order, cells), errors(case, shape, order, 2 * cells)
            rates = {name: math.log2(coarse[name] / fine[name]) for name in fine}
            figures += [f"{fine['eta']:.1e}", f"{rates['eta']:.2f}", held(min(rates.values()), ".2f", least=order + 0.5)]
        row(order, f"{cells}, {2 * cells}", *figures)
finish()
