"""The thesis's 100 days of plankton over a seamount: what it conserves, split and unsplit, and a picture of the bloom."""
import numpy
from _harness import finish, held, row, run, table
from _plots import field_map, fields, picture, samples

SPECIES = {"N": "nutrient", "P": "phytoplankton", "Z": "zooplankton"}
folders = {}

table("set", "splitting", "N + P + Z - 5", "mean of P", "least P")
for parameters in (1, 2):
    for splitting in ("none", "strang"):
        summary, folder = run("cases/npz-seamount.toml", f"plankton-{parameters}-{splitting}", f"constants.set={parameters}", f"time.splitting={splitting}")
        drift = max(abs(sum(samples(file, *SPECIES)[2:]) - 5).max() for file in fields(folder))
        row(parameters, splitting, held(drift, ".0e", most=1e-11), f"{summary['fields']['P']['mean']:.4f}", f"{summary['fields']['P']['min']:.2f}")
        folders.setdefault(parameters, folder)

with picture("docs/plankton.png", rows=2, columns=3, panel=(3.6, 2.6)) as panels:
    for panel, (parameters, name) in zip(panels, [(parameters, name) for parameters in folders for name in SPECIES]):
        # No level lies at 0 or 5, round which the deep water ripples.
        levels = numpy.arange(0.5, 5, 0.5) if name == "N" else numpy.arange(0.25, 3.3, 0.25)
        field_map(panel, fields(folders[parameters])[-1], name, "µmol/L", f"{SPECIES[name]}, set {parameters}", levels=list(levels))
finish()
