"""The cases on square grids that the benchmarks of explicit steps share."""
import shutil

from _harness import run


def gridded(case, order, nodes, steps, crossing, *overrides, shape):
    """The summary of a run of about so many nodes, whose waves need longer than CROSSING for the whole grid. Its large files are removed."""
    per_cell = (order + 1) * (order + (2 if shape == "triangle" else 1))
    side = round((nodes / per_cell) ** 0.5)
    step = crossing / side / (order + 1) ** 2
    summary, folder = run(f"scripts/benchmarks/{case}.toml", case, f"space.order={order}", f"mesh.grid.cells=[{side},{side}]",
                          f"mesh.grid.shape={shape}", f"time.dt={step}", f"time.end={steps * step}", *overrides)
    shutil.rmtree(folder)
    return summary


def basin(order, nodes, steps, *overrides, shape="triangle"):
    """Nonlinear water over a wavy bed."""
    return gridded("basin", order, nodes, steps, 1e3, *overrides, shape=shape)
