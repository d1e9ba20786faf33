"""Strong and weak efficiency on two ranks. Arguments: any of the methods below."""
import sys
from concurrent.futures import ThreadPoolExecutor

from _harness import finish, held, require, row, study, table

LEAST = 0.9

# Whatever else runs on the host delays one rank and then both, so each point is the best of several.
REPEATS = 5

# Each takes about a second on one rank.
METHODS = {
    "dg": ("scripts/benchmarks/basin.toml", 20, "space.order=3", "time.end=1e4"),
    "sem": ("scripts/benchmarks/methods.toml", 30, "space.method=sem", "space.order=4", "mesh.grid.cells=[224,224]", "constants.kappa=0"),
    "implicit": ("cases/solver-recirculating.toml", 15, "mesh.grid.cells=[64,64]", "space.order=3"),
}


def pace(point):
    return int(point["elements"]) / float(point["step_s"])


def side_by_side(case, options):
    """The step of the slower of two runs of one rank, which share nothing but the machine."""
    with ThreadPoolExecutor() as pool:
        twins = pool.map(lambda twin: study("scaling", case, f"scaling-{twin}", "--ranks", "1", "--kind", "strong", *options)[0][0], ["left", "right"])
        return max(float(point["step_s"]) for point in twins)


if set(sys.argv[1:]) - set(METHODS):
    sys.exit(f"Choose from: {', '.join(METHODS)}.")
require("fonts-dejavu-core")
table("method", "kind", "elements", "ms a step on one rank", "on two", "efficiency", "that of two separate runs", "imbalance", "waiting", "iterations a step")
for name in sys.argv[1:] or METHODS:
    case, steps, *overrides = METHODS[name]
    options = ["--steps", str(steps), "--project", "0", *(word for override in overrides for word in ("--set", override))]
    repeats = [study("scaling", case, f"scaling-{name}", "--ranks", "1,2", *options)[0] for _ in range(REPEATS)]
    points = [min(tries, key=lambda point: float(point["step_s"])) for tries in zip(*repeats)]
    crowded = min(side_by_side(case, options) for _ in range(REPEATS))
    for one, two in zip(points[::2], points[1::2]):
        row(name, two["kind"], f"{int(two['elements']):,}", *(f"{1e3 * float(point['step_s']):.1f}" for point in (one, two)),
            held(pace(two) / pace(one) / 2, ".1%", least=LEAST), f"{float(one['step_s']) / crowded:.1%}", f"{float(two['imbalance']):.1%}",
            f"{float(two['halo_wait']) + float(two['collective_wait']):.1%}",
            " to ".join(f"{float(point['iterations']):.1f}" for point in (one, two) if point["iterations"]))
finish()
