"""The nonlinear case that the benchmarks of explicit steps share."""
import shutil

from _harness import run


def basin(order, nodes, steps, *overrides, shape="triangle"):
    """The summary of a run of about so many nodes. Its files, which are large, are removed."""
    per_cell = (order + 1) * (order + (2 if shape == "triangle" else 1))
    side = round((nodes / per_cell) ** 0.5)
    step = 1e5 / side / 100 / (order + 1) ** 2
    summary, folder = run("scripts/benchmarks/basin.toml", "basin", f"space.order={order}", f"mesh.grid.cells=[{side},{side}]",
                          f"mesh.grid.shape={shape}", f"time.dt={step}", f"time.end={steps * step}", *overrides)
    shutil.rmtree(folder)
    return summary
