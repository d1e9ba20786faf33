"""Runs on far more ranks than cores, against one rank. Argument: the ranks, 32 by default."""
import sys

from _harness import finish, held, row, run, table
from _results import field_difference, is_same

RANKS = int(sys.argv[1]) if sys.argv[1:] else 32

# Each with the ranks that its steps may send to. Solvers also merge borders and coarse levels up a tree, whose partners lie anywhere.
RUNS = {
    "DG": ("adjacent", "cases/standing-wave.toml", "mesh.grid.cells=[24,24]", "space.order=3", "time.end=0.1"),
    "SEM": ("touching", "cases/rotating-tracer.toml", "space.method=sem", "mesh.grid.cells=[32,32]", "time.end=0.05"),
    "implicit": (None, "cases/solver-recirculating.toml", "space.order=2", "time.end=10", "solver.tolerance=1e-10"),
}

# A hundred times the solver's tolerance, for the condition of the system and the number of steps.
SOLVED = 1e-8

table("method", "steps", f"stepping on {RANKS} ranks, ms a step", "difference from one rank", "most ranks sent to", "pairs that are no neighbours",
      "exchanges of all with all")
for name, (allowed, case, *overrides) in RUNS.items():
    _, alone = run(case, f"oversubscribed-{name}-1", *overrides)
    summary, folder = run(case, f"oversubscribed-{name}", *overrides, ranks=RANKS)
    ranks, difference = summary["per_rank"], field_difference(folder, alone)
    strays = sum(len(set(rank["neighbours"]) - set(rank[allowed or "touching"])) for rank in ranks)
    exchanges = max(rank["all_to_alls"] for rank in ranks)
    row(name, summary["steps"], f"{1e3 * summary['timing']['stepping_s'] / summary['steps']:.0f}",
        "none" if is_same(folder, alone) else held(difference or float("inf"), ".0e", most=0 if allowed else SOLVED),
        held(max(len(rank["neighbours"]) for rank in ranks), "d", least=1),
        *(held(count, "d", most=0) if allowed else count for count in (strays, exchanges)))
finish()
