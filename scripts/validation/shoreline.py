"""Shorelines that cut through elements: one at rest around an island, and one that circles in Thacker's bowl."""
import math

from _harness import finish, held, row, run, table
from _plots import MARKED, field_map, fields, lines, picture, samples

import numpy

table("island: shape", "N", "steps", "greatest of eta, u and v")
for shape, order in (("triangle", 1), ("triangle", 3), ("quad", 4)):
    summary, _ = run("cases/island-at-rest.toml", f"island-{shape}-{order}", f"mesh.grid.shape={shape}", f"space.order={order}")
    greatest = max(abs(field[end]) for field in summary["fields"].values() for end in ("min", "max"))
    row(shape, order, summary["steps"], held(greatest, ".0e", most=1e-11))

table("bowl: shape", "N", "squares", "L2 error of eta", "rate", "water lost", "salt off by")
curves = {}
for shape, order, sizes in (("quad", 1, (24, 48, 96)), ("triangle", 2, (24, 48)), ("triangle", 1, (24, 48, 96))):
    errors = []
    for cells in sizes:
        summary, folder = run("cases/thacker-bowl.toml", f"bowl-{shape}-{order}-{cells}", f"mesh.grid.shape={shape}", f"space.order={order}",
                              f"mesh.grid.cells=[{cells}, {cells}]")
        errors.append(summary["fields"]["eta"]["error"]["l2"])
        salt = max(abs(summary["fields"]["salt"][end] / 35 - 1) for end in ("min", "max"))
        row(shape, order, f"{cells} x {cells}", f"{errors[-1]:.4f}", held(math.log2(errors[-2] / errors[-1]), ".2f", least=1.3) if errors[1:] else "",
            held(summary["budgets"]["water"]["residual"], ".0e", most=1e-12), held(salt, ".0e", most=1e-11))
    curves[f"{shape}s, N = {order}"] = (sizes, errors, MARKED)

with picture("docs/thacker.png", columns=2) as (left, right):
    *_, eta, depth = samples(fields(folder)[-1], "eta", "depth")
    field_map(left, fields(folder)[-1], numpy.where(eta + depth > 0, eta, numpy.nan), "eta (m)", "After one turn", unit="m")
    lines(right, curves, "squares each way", "L2 error of eta", log="xy")
    right.set_xticks(sizes, map(str, sizes))
    right.set_xticks([], minor=True)
finish()
