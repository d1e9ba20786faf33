"""Error against processor time for spectral elements, DG and finite volumes on one smooth problem. It redraws docs/methods.png."""
import math
import resource

from _harness import finish, held, row, run, table
from _plots import MARKED, lines, numpy, picture

# Each with the cells across its first mesh. A mesh has a third more than the last, so it takes over twice as long.
METHODS = {
    "FV": (64, "space.method=fv"),
    "DG, N = 3": (16, "space.method=dg", "space.order=3"),
    "SEM, N = 3": (28, "space.method=sem", "space.order=3"),
    "DG, N = 7": (6, "space.method=dg", "space.order=7"),
    "SEM, N = 7": (12, "space.method=sem", "space.order=7"),
}
MESHES, TICKS = 4, [0.1, 0.3, 1, 3, 10]


def timed(cells, *overrides):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    summary, _ = run("scripts/benchmarks/methods.toml", "methods", f"mesh.grid.cells=[{cells},{cells}]", *overrides)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, summary


def curve(first, *overrides):
    """Starting the program and compiling its kernels are the same for every mesh, and are taken off."""
    start = min(timed(4, "time.end=0.01", *overrides)[0] for _ in range(2))
    runs = [timed(round(first * (4 / 3) ** k), *overrides) for k in range(MESHES)]
    return [max(seconds - start, 0.05) for seconds, _ in runs], [summary["fields"]["c"]["error"]["l2"] for _, summary in runs], runs[-1][1]["nodes"]


curves = {name: curve(*method) for name, method in METHODS.items()}
table("method", "nodes of the finest mesh", "its error", "its time, s", "error after 1 s")
for name, (seconds, errors, nodes) in curves.items():
    _, level = numpy.polyfit(numpy.log(seconds), numpy.log(errors), 1)
    row(name, f"{nodes:,}", held(errors[-1], ".1e", most=errors[0]), f"{seconds[-1]:.1f}", f"{math.exp(level):.0e}")
with picture("docs/methods.png", panel=(5.6, 3.8)) as panel:
    lines(panel, {name: (seconds, errors, MARKED) for name, (seconds, errors, _) in curves.items()}, "processor time (s)", "relative L2 error", log="xy")
    panel.set_xticks(TICKS, [str(tick) for tick in TICKS])
finish()
