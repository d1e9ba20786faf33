"""The second day of tide in Shinnecock Inlet, imported from ADCIRC's input, against ADCIRC's result.

Arguments: the orders, and any KEY=VALUE for all of their runs. Each order has its own folder, and may be run on its own. A finished run is
used as it is, and a broken one goes on from its last checkpoint: remove the folder to measure again.
"""
import csv
import itertools
import json
import math
import sys

from _harness import RESULTS, ROOT, columns, data, finish, held, import_adcirc, row, run, table
from _plots import POINTS, lines, picture

DAY = 86400
CENTIMETRES = {"offshore": 0.5, "nearshore": 0.5, "inlet": 5, "flood_shoal": 5, "bay_east": 5, "bay_west": 5}
overrides = [word for word in sys.argv[1:] if "=" in word]
orders = [int(word) for word in sys.argv[1:] if "=" not in word] or [1, 2, 3]


def simulate(order):
    name = f"shinnecock-{order}"
    done = RESULTS / name / "summary.json"
    if done.exists() and (summary := json.loads(done.read_text()))["status"] == "finished" and summary["time"] == 2 * DAY:
        return summary, done.parent
    case = import_adcirc(data("shinnecock"), name)
    case.write_text(f"{case.read_text()}\n{(ROOT / 'scripts/validation/shinnecock.toml').read_text()}")
    with open(data("shinnecock/stations.csv"), newline="") as text:
        stations = [f"output.stations.{place['name']}=[{place['lon_deg']}, {place['lat_deg']}]" for place in csv.DictReader(text)]
    times = ["output.station_every=1800", "output.every=21600", "checkpoint.every=3600"]
    return run(case, name, f"space.order={order}", *stations, *times, *overrides, long=True, resume=True)


def second_half(series, times, suffix=""):
    """Each station's elevations by time, in the second half of a record."""
    return {name: {time: eta for time, eta in zip(series[times], series[name + suffix]) if time > series[times][-1] / 2} for name in CENTIMETRES}


def rms_in_centimetres(first, second):
    differences = [first[time] - second[time] for time in first if time in second]
    return 100 * math.hypot(*differences) / math.sqrt(len(differences)) if differences else math.nan


def draw():
    with picture("docs/shinnecock.png", rows=2, columns=3, panel=(3.6, 2.6)) as panels:
        for panel, name in zip(panels, CENTIMETRES):
            curves = {f"order {order}": (*in_hours(ours[name]), {"linewidth": 1}) for order, ours in elevations.items()}
            lines(panel, curves | {"ADCIRC": (*in_hours(adcirc[name]), POINTS | {"color": "black", "markersize": 2})}, "t (h)", "eta (m)", name)
            if panel is not panels[0]:
                panel.get_legend().remove()


def in_hours(series):
    return [time / 3600 for time in series], list(series.values())


adcirc = second_half(columns(data("shinnecock/adcirc_elevation.csv")), "time_s")
runs = {order: simulate(order) for order in orders}
elevations = {order: second_half(columns(folder / "stations.csv"), "time", ".eta") for order, (_, folder) in runs.items()}

table("RMS (cm)", *CENTIMETRES)
for order, ours in elevations.items():
    row(f"order {order} - ADCIRC", *(held(rms_in_centimetres(ours[name], adcirc[name]), ".2f", most=bound) for name, bound in CENTIMETRES.items()))
for lower, higher in itertools.combinations(elevations, 2):
    row(f"order {lower} - order {higher}", *(f"{rms_in_centimetres(elevations[lower][name], elevations[higher][name]):.2f}" for name in CENTIMETRES))

table("N", "water budget", "tracer budgets", "uniform tracer", "least dye or product", "most", "highest speed (m/s)", "steps")
for order, (summary, _) in runs.items():
    fields, residuals = summary["fields"], {name: budget["residual"] for name, budget in summary["budgets"].items()}
    row(order,
        held(residuals.pop("water"), ".0e", most=1e-10),
        held(max(residuals.values()), ".0e", most=1e-10),
        held(max(fields["uniform"]["max"] - 1, 1 - fields["uniform"]["min"]), ".0e", most=1e-11),
        held(min(fields[name]["min"] for name in ("dye", "product")), ".3f", least=-1),
        held(max(fields[name]["max"] for name in ("dye", "product")), ".3f", most=1),
        f"{summary['highest']['speed']['value']:.2f}",
        f"{summary['steps']:,}")
draw()
finish()
