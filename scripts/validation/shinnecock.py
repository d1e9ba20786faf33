"""The second day of tide in Shinnecock Inlet, against ADCIRC. Arguments: the orders."""
import math
import sys

from _harness import columns, data, finish, held, row, run, table

DAY = 86400
CENTIMETRES = {"offshore": 0.5, "nearshore": 0.5, "inlet": 5, "flood_shoal": 5, "bay_east": 5, "bay_west": 5}
adcirc = columns(data("shinnecock/adcirc_elevation.csv"))


def rms_in_centimetres(stations, name):
    ours = dict(zip(stations["time"], stations[f"{name}.eta"]))
    differences = [ours[time] - theirs for time, theirs in zip(adcirc["time_s"], adcirc[name]) if time > DAY]
    return 100 * math.hypot(*differences) / math.sqrt(len(differences))


table("N", *CENTIMETRES, "water budget", "tracer budgets", "uniform tracer", "steps")
for order in map(int, sys.argv[1:] or [1, 2, 3]):
    summary, folder = run("scripts/validation/shinnecock.toml", f"shinnecock-{order}", f"space.order={order}", long=True)
    stations, uniform = columns(folder / "stations.csv"), summary["fields"]["uniform"]
    residuals = {name: budget["residual"] for name, budget in summary["budgets"].items()}
    row(order,
        *(held(rms_in_centimetres(stations, name), ".2f", most=bound) for name, bound in CENTIMETRES.items()),
        held(residuals.pop("water"), ".0e", most=1e-10),
        held(max(residuals.values()), ".0e", most=1e-10),
        held(max(uniform["max"] - 1, 1 - uniform["min"]), ".0e", most=1e-11),
        f"{summary['steps']:,}")
finish()
