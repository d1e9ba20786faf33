"""Adapted meshes against the figures of Giraldo and Warburton (2008), section 5.4: Stommel's gyre and the circular dam break."""
import resource

from _harness import columns, finish, held, row, run, table
from _plots import REFERENCE, fields, lines, picture, samples

import numpy

# A ray that follows no edge of the meshes.
RADII = numpy.linspace(0.01, 6, 240)
RAY = "output.stations={" + ", ".join(f"s{k} = [{r * numpy.cos(0.4)}, {r * numpy.sin(0.4)}]" for k, r in enumerate(RADII)) + "}"


def dam_break(case, name, *overrides):
    """The summary, the folder, the last eta along the ray, and the CPU time of the whole process."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    summary, folder = run(f"cases/{case}.toml", name, RAY, *overrides)
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    stations = columns(folder / "stations.csv")
    return summary, folder, numpy.array([stations[f"s{k}.eta"][-1] for k in range(len(RADII))]), seconds


def draw_mesh(panel, folder, title, unit, scale=1):
    x, y, eta = samples(fields(folder)[-1], "eta")
    panel.tripcolor(x / scale, y / scale, numpy.arange(len(x)).reshape(-1, 3), eta, cmap="YlGnBu", edgecolors="0.25", linewidth=0.2)
    panel.set(xlabel=f"x ({unit})", ylabel=f"y ({unit})", aspect="equal")
    panel.set_title(title, fontsize="medium")


gyre, gyre_folder = run("cases/adaptive-stommel.toml", "adaptive-stommel")
even, _ = run("cases/adaptive-stommel.toml", "uniform-stommel", "adapt={}", "mesh.grid.cells=[39,39]")
table("Stommel's gyre, order 1", "elements", "L2 error of eta", "of v")
row("adapted", held(gyre["elements"], "d", most=2984), held(gyre["fields"]["eta"]["error"]["l2"], ".4f", most=0.0052), f"{gyre['fields']['v']['error']['l2']:.3f}")
row("uniform", even["elements"], *(f"{even['fields'][name]['error']['l2']:{form}}" for name, form in [("eta", ".4f"), ("v", ".3f")]))

fine, _, fine_eta, fine_seconds = dam_break("circular-dam-break", "dam-break-80000", "mesh.grid.cells=[200,200]")
coarse, _, coarse_eta, coarse_seconds = dam_break("circular-dam-break", "dam-break-20000")
adapted, adapted_folder, adapted_eta, seconds = dam_break("adaptive-dam-break", "adaptive-dam-break")
gap, coarse_gap = (numpy.abs(eta - fine_eta).mean() for eta in (adapted_eta, coarse_eta))
table("dam break at 0.4 s", "most elements", "highest eta (m)", "mean distance from 80,000 along a ray (m)", "CPU time (s)")
row("uniform", fine["elements"], f"{fine['fields']['eta']['max']:.3f}", "", f"{fine_seconds:.1f}")
row("uniform", coarse["elements"], f"{coarse['fields']['eta']['max']:.3f}", f"{coarse_gap:.4f}", f"{coarse_seconds:.1f}")
row("adapted", held(adapted["adapt"]["elements_max"], ".0f", most=17000), f"{adapted['fields']['eta']['max']:.3f}", held(gap, ".4f", most=coarse_gap / 2),
    held(seconds, ".1f", most=fine_seconds))

with picture("docs/adapted-meshes.png", columns=3, panel=(3.1, 3)) as (left, middle, right):
    draw_mesh(left, gyre_folder, f"Stommel, {gyre['elements']} elements", "km", 1e3)
    draw_mesh(middle, adapted_folder, f"dam break, {adapted['elements']} elements", "m")
    middle.set(xlim=(-1, 11), ylim=(-1, 11))
    lines(right, {"adapted": (RADII, adapted_eta), "20,000": (RADII, coarse_eta), "80,000": (RADII, fine_eta, REFERENCE)}, "r (m)", "eta (m)", "dam break at 0.4 s")
finish()
