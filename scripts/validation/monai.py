"""The Monai valley, against the laboratory: three gauges, and the run-up in the gully."""
import subprocess

from _harness import RESULTS, ROOT, columns, data, finish, held, require, row, run, table
from _plots import REFERENCE, lines, picture

import numpy

measured = {name: numpy.array(values[:501]) for name, values in columns(data("monai/gauges.csv")).items()}
require("gmsh")
RESULTS.mkdir(parents=True, exist_ok=True)
subprocess.run(["gmsh", "-2", "-v", "1", ROOT / "scripts/validation/monai.geo", "-o", RESULTS / "monai.msh"], check=True)
summary, folder = run("scripts/validation/monai.toml", "monai", long=True)
ours = columns(folder / "stations.csv")

table("gauge", "peak (m)", "measured (m)", "difference (%)", "late by (s)")
with picture("docs/monai.png", columns=3, panel=(3.6, 2.8)) as panels:
    for gauge, panel in zip((5, 7, 9), panels):
        eta, right = ours[f"gauge{gauge}.eta"], measured[f"gauge{gauge}_m"]
        peak = numpy.nanargmax(eta)
        row(gauge, f"{eta[peak]:.4f}", f"{right.max():.4f}", held(100 * (eta[peak] / right.max() - 1), "+.1f", -15, 15),
            held(ours["time"][peak] - measured["time_s"][right.argmax()], "+.2f", -0.4, 0.4))
        lines(panel, {"order 1": (ours["time"], eta), "measured": (measured["time_s"], right, REFERENCE)}, "t (s)", "eta (m)", f"Gauge {gauge}")
        panel.set_xlim(10, 25)

table("elements", "run-up in the gully (m)", "water lost")
row(summary["elements"], held(summary["highest"]["regions"]["gully"]["value"], ".3f", 0.07, 0.11),
    held(summary["budgets"]["water"]["residual"], ".0e", most=1e-12))
finish()
