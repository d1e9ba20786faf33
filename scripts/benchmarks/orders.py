"""Error against time for nonlinear water by DG at orders 1 to 8. It redraws docs/orders.png."""
from _harness import finish, held, row, run, table
from _plots import MARKED, lines, picture

SHAPES, ORDERS = ("triangle", "quad"), range(1, 9)

# The cells across the coarsest mesh of triangles, by order. Each further mesh has half as many again, and takes three times as long.
COARSEST, MESHES = [None, 48, 24, 16, 11, 8, 6, 5, 4], 3


def measure(shape, order, cells, *overrides):
    summary, _ = run("cases/travelling-vortex.toml", "orders", f"mesh.grid.shape={shape}", f"mesh.grid.cells=[{cells},{cells}]",
                     f"space.order={order}", "output.formats=[]", *overrides)
    return summary["timing"]["stepping_s"], summary["fields"]["eta"]["error"]["l2"]


def curve(shape, order):
    """Compiling the kernels is the same for every mesh, and is taken off."""
    compiling, _ = measure(shape, order, 1, "time.end=1e-3")
    first = COARSEST[order] * (1.4 if shape == "quad" else 1)
    seconds, errors = zip(*(measure(shape, order, round(first * 1.5**k)) for k in range(MESHES)))
    return [max(time - compiling, 0.01) for time in seconds], errors


table("shape", "order", "seconds on the finest mesh", "its error")
with picture("docs/orders.png", columns=2, panel=(4.8, 4)) as panels:
    for panel, shape in zip(panels, SHAPES):
        curves = {order: curve(shape, order) for order in ORDERS}
        for order, (seconds, errors) in curves.items():
            row(shape, order, f"{seconds[-1]:.2f}", held(errors[-1], ".1e", most=errors[0]))
        lines(panel, {f"N = {order}": (*points, MARKED) for order, points in curves.items()}, "time of the steps (s)", "relative L2 error of eta",
              f"{shape}s", log="xy")
    panels[1].sharey(panels[0])
    panels[0].autoscale()
finish()
