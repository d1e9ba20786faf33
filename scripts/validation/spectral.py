"""On a fixed mesh, the errors of DG and of spectral elements fall exponentially with the order, until they meet rounding."""
from _harness import finish, held, row, run, table
from _plots import MARKED, lines, picture

ROUNDING = 1e-12
METHODS = {"DG, triangles": ("dg", "triangle"), "DG, quads": ("dg", "quad"), "SEM, quads": ("sem", "quad")}

# Each case with its highest order, the least fall of the error with every two orders above 3, its bound at the highest, and its overrides.
CASES = {
    "standing-wave": (15, 10, ROUNDING, "mesh.grid.cells=[2,2]", "time={end=0.25,dt=1e-4,scheme='lsrk4'}"),
    "kelvin-wave": (15, 5, 1e-8, "time={end=5,dt=2.5e-3,scheme='lsrk4'}"),
    "stommel-gyre": (11, 5, 1e-6, "time.end=300*day"),
}


def error(case, method, shape, order, overrides):
    summary, _ = run(f"cases/{case}.toml", "spectral", f"space={{method='{method}',order={order}}}", f"mesh.grid.shape={shape}", *overrides,
                     "output={formats=[]}")
    return summary["fields"]["eta"]["error"]["l2"]


with picture("docs/exponential-convergence.png", columns=3, panel=(3.4, 3.2)) as panels:
    for panel, (case, (highest, fall, last, *overrides)) in zip(panels, CASES.items()):
        orders, curves = range(1, highest + 1, 2), {}
        table(f"{case}: N", *orders)
        for label, (method, shape) in METHODS.items():
            errors = [error(case, method, shape, order, overrides) for order in orders]
            bounds = [10, errors[0], *(max(before / fall, ROUNDING) for before in errors[1:-2]), last]
            row(label, *(held(value, ".1e", most=bound) for value, bound in zip(errors, bounds)))
            curves[label] = (orders, errors, MARKED)
        lines(panel, curves, "order N", "relative L2 error of eta", case, log="y")
        panel.set_xticks(orders)
finish()
