"""Strong and weak efficiency on two ranks. Arguments: any of the methods below."""
import sys

from _harness import finish, held, require, row, study, table

LEAST = 0.9

# Each takes one to three seconds on one rank.
METHODS = {
    "dg": ("scripts/benchmarks/basin.toml", 40, "space.order=3", "time.end=1e4"),
    "sem": ("scripts/benchmarks/methods.toml", 60, "space.method=sem", "space.order=4", "mesh.grid.cells=[224,224]", "constants.kappa=0"),
    "implicit": ("cases/solver-recirculating.toml", 15, "mesh.grid.cells=[64,64]", "space.order=3"),
}

if set(sys.argv[1:]) - set(METHODS):
    sys.exit(f"Choose from: {', '.join(METHODS)}.")
require("fonts-dejavu-core")
table("method", "kind", "elements", "ms a step on one rank", "on two", "efficiency", "imbalance", "waiting", "iterations a step")
for name in sys.argv[1:] or METHODS:
    case, steps, *overrides = METHODS[name]
    points, _ = study("scaling", case, f"scaling-{name}", "--ranks", "1,2", "--steps", str(steps), "--project", "0",
                      *(word for override in overrides for word in ("--set", override)))
    for one, two in zip(points[::2], points[1::2]):
        row(name, two["kind"], f"{int(two['elements']):,}", *(f"{1e3 * float(point['step_s']):.1f}" for point in (one, two)),
            held(float(two["efficiency"]), ".1%", least=LEAST), f"{float(two['imbalance']):.1%}",
            f"{float(two['halo_wait']) + float(two['collective_wait']):.1%}",
            " to ".join(f"{float(point['iterations']):.1f}" for point in (one, two) if point["iterations"]))
finish()
