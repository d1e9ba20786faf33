"""Set-up plus solve on one core, beside PETSc on the same system. Arguments: the unknowns, and the seconds that PETSc may take."""
import math
import signal
import subprocess
import sys
from pathlib import Path

from _harness import finish, held, require, row, study, table

UNKNOWNS, PATIENCE = [float(word) for word in sys.argv[1:3]] + [1e6, 35][len(sys.argv) - 1:]
TOLERANCE, MOST_GROWTH = 1e-8, 1.5

# Each is the quickest of the settings tried for it on 30,000 unknowns.
RIVALS = {
    "block ILU(2)": "-mat_type baij -pc_type ilu -pc_factor_levels 2 -pc_factor_mat_ordering_type rcm",
    "GAMG": "-pc_type gamg -mg_levels_ksp_type richardson -mg_levels_ksp_max_it 1 -mg_levels_pc_type ilu",
    "BoomerAMG": "-pc_type hypre",
}
FAVOURITES = {"diffusion": "GAMG", "advection": "block ILU(2)", "both": "GAMG"}
REGIMES = list(FAVOURITES)


def ours(unknowns, regimes, *options):
    side = round(math.sqrt(unknowns / 30))
    return study("solvers", "cases/solver-recirculating.toml", "implicit", "--set", f"mesh.grid.cells=[{side},{side}]",
                 "--set", f"solver.tolerance={TOLERANCE}", "--schemes", "ip", "--regimes", ",".join(regimes), "--dt", "200",
                 "--solvers", "gmres", "--preconditioners", "p-multigrid", *options)


def seconds(solve):
    return float(solve["setup_s"]) + float(solve["solve_s"]) if solve["status"] == "converged" else math.inf


def theirs(system, options, limit):
    """The seconds, which are endless unless it converged in time, and a cell for the table."""
    command = ["/usr/bin/python3", Path(__file__).with_name("_petsc.py"), system, str(TOLERANCE), str(limit), *options.split()]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode == -signal.SIGALRM:
        return math.inf, f"over {limit:.2f}"
    if done.returncode != 0:
        sys.exit(f"{done.stderr}PETSc ended with status {done.returncode} on {options}.")
    iterations, residual, taken = map(float, done.stdout.split())
    if not residual <= 1.1 * TOLERANCE:
        return math.inf, f"failed at {residual:.0e}"
    return taken, f"{taken:.2f} ({iterations:.0f})"


require("python3-petsc4py")
print(f"Order 4, IP, dt = 200, from zero to a true residual of {TOLERANCE:g}. Seconds, and iterations in brackets.")
table("regime", "unknowns", "HpcDg", *RIVALS, "ours over the best that finished")
large = {}
for regime in REGIMES:
    [solve], folder = ours(UNKNOWNS, [regime], "--parts", "table,export", "--format", "petsc", "--repeat", "2")
    large[regime], own = solve, seconds(solve)
    # The favourite has time to finish. The others have only time to beat us, with half as much again.
    limits = {name: PATIENCE if name == FAVOURITES[regime] else min(1.5 * own, PATIENCE) for name in RIVALS}
    times, cells = zip(*(theirs(folder / "system.petsc", options, limits[name]) for name, options in RIVALS.items()))
    (folder / "system.petsc").unlink()
    ratio = held(own / min(*times, PATIENCE), ".2f", most=1)
    row(regime, f"{int(solve['unknowns']):,}", f"{own:.2f} ({solve['iterations']})", *cells,
        ratio if min(times) < math.inf else f"under {ratio}")

sizes = [ours(share * UNKNOWNS, REGIMES, "--repeat", "2")[0] for share in [0.1, 0.3]] + [list(large.values())]
table("microseconds an unknown", *(f"{int(solves[0]['unknowns']):,}" for solves in sizes), "growth")
for regime, *solves in zip(REGIMES, *sizes):
    costs = [1e6 * seconds(solve) / int(solve["unknowns"]) for solve in solves]
    row(regime, *(f"{cost:.2f}" for cost in costs), held(costs[-1] / costs[0], ".2f", most=MOST_GROWTH))
finish()
