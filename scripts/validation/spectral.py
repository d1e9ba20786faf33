"""On a fixed mesh, the error of the standing wave falls exponentially with the order, until it meets rounding."""
from _harness import finish, held, row, run, table

ORDERS, ROUNDING = range(1, 16, 2), 1e-12

table("N", *ORDERS)
for shape in ["triangle", "quad"]:
    cells, before = [], 10
    for order in ORDERS:
        summary, _ = run("cases/standing-wave.toml", "spectral", f"space.order={order}", f"mesh.grid.shape={shape}",
                         "mesh.grid.cells=[2,2]", "time={end=0.25,dt=1e-4,scheme='lsrk4'}", "output={formats=[]}")
        error = summary["fields"]["eta"]["error"]["l2"]
        cells.append(held(error, ".1e", most=ROUNDING if order == ORDERS[-1] else max(before / 10, ROUNDING)))
        before = error
    row(f"{shape}s", *cells)
finish()
