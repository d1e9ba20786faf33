"""Spectral elements: their rates in each dimension, their bits on several ranks, and the memory of a large mechanism. Arguments: any of these parts."""
import math
import sys

from _harness import data, finish, held, row, run, table

PARTS = sys.argv[1:] or ["rates", "orders", "ranks", "smog"]


def error(dimension, cells, order, *overrides):
    axes = list("xyz"[:dimension])
    grid = ",".join(f"{axis}=[0,1]" for axis in axes) + f",cells={[cells] * dimension},periodic={axes}"
    summary, _ = run("scripts/validation/elements.toml", "elements", f"mesh.grid={{{grid}}}", f"constants.d={dimension}",
                     f"transport.velocity={[1] * dimension}", f"space.order={order}", *overrides)
    return summary["fields"]["c"]["error"]["l2"]


def rate(dimension, order, *overrides):
    return math.log2(error(dimension, 6, order, *overrides) / error(dimension, 12, order, *overrides))


if "rates" in PARTS:
    table("rate from 6 to 12 cells", *(f"N = {order}" for order in range(1, 5)))
    for d in (1, 2, 3):
        row(f"{d}D", *(held(rate(d, order), ".2f", least=order + 0.8) for order in range(1, 5)))

if "orders" in PARTS:
    table("error on 2 cells each way", *(f"N = {order}" for order in (3, 6, 9, 12)))
    for d in (1, 2, 3):
        errors = [error(d, 2, order) for order in (3, 6, 9, 12)]
        row(f"{d}D", *(held(now, ".1e", most=before / 100) for before, now in zip([100, *errors], errors)))

if "ranks" in PARTS:
    table("ranks", "lines of stations.csv, statistics and budgets that differ from one rank's")
    results = {}
    for ranks in (1, 2, 3, 5):
        summary, folder = run("cases/dimer.toml", "elements", "time.splitting=strang", "space.limiter=bounds", ranks=ranks)
        results[ranks] = [*(folder / "stations.csv").read_text().splitlines(), summary["fields"], summary["budgets"]]
        row(ranks, held(sum(ours != first for ours, first in zip(results[ranks], results[1])), "d", most=0))

if "smog" in PARTS:
    data("kpp_saprc99")
    summary, _ = run("scripts/validation/elements-smog.toml", "elements", ranks=2)
    table("nodes", "species", "ranks", "peak memory of both, GB", "largest budget residual")
    row(f"{summary['nodes']:,}", len(summary["fields"]), summary["ranks"], held(sum(summary["memory"]["peak_bytes"]) / 1e9, ".2f", most=2),
        held(max(budget["residual"] for budget in summary["budgets"].values()), ".0e", most=1e-11))
finish()
