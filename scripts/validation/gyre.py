"""DG and spectral elements find the same nonlinear Stommel gyre, which has no exact solution."""
from _harness import finish, held, row, run, table
from _plots import field_map, fields, picture, samples

import numpy

RUNS = {"linear, DG": ["water.linear=true"], "nonlinear, DG": [], "nonlinear, SEM": ["space.method=sem"]}

files = {label: fields(run("cases/stommel-nonlinear.toml", f"gyre-{k}", *overrides)[1])[-1] for k, (label, overrides) in enumerate(RUNS.items())}
states = {label: samples(file, "eta", "u", "v")[2:] for label, file in files.items()}

table("run", "lowest eta (m)", "highest eta (m)", "fastest current (m/s)", "RMS of eta less nonlinear DG's, over RMS of eta")
with picture("docs/stommel-gyre.png", columns=3, panel=(3.7, 2.9)) as panels:
    for panel, (label, (eta, u, v)) in zip(panels, states.items()):
        gap = numpy.linalg.norm(eta - states["nonlinear, DG"][0]) / numpy.linalg.norm(eta)
        row(label, f"{eta.min():.4f}", f"{eta.max():.4f}", f"{numpy.hypot(u, v).max():.4f}",
            held(gap, ".1e", most=5e-3) if label.startswith("nonlinear") else held(gap, ".1e", least=5e-2))
        field_map(panel, files[label], "eta", "eta (m)", label, levels=numpy.linspace(-0.14, 0.18, 17), unit="km", scale=1e3)
finish()
