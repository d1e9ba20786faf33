"""One implicit system solved by us and by PETSc."""
import math
import signal
import subprocess
import sys
from pathlib import Path

from _harness import require, study

TOLERANCE = 1e-8

# Each is the quickest of the settings tried for it on 30,000 unknowns.
RIVALS = {
    "block ILU(2)": "-mat_type baij -pc_type ilu -pc_factor_levels 2 -pc_factor_mat_ordering_type rcm",
    "GAMG": "-pc_type gamg -mg_levels_ksp_type richardson -mg_levels_ksp_max_it 1 -mg_levels_pc_type ilu",
    "BoomerAMG": "-pc_type hypre",
}


def ours(unknowns, regimes, *options):
    side = round(math.sqrt(unknowns / 30))
    return study("solvers", "cases/solver-recirculating.toml", "implicit", "--set", f"mesh.grid.cells=[{side},{side}]",
                 "--set", f"solver.tolerance={TOLERANCE}", "--schemes", "ip", "--regimes", ",".join(regimes), "--dt", "200",
                 "--solvers", "gmres", "--preconditioners", "p-multigrid", *options)


def seconds(solve):
    return float(solve["setup_s"]) + float(solve["solve_s"]) if solve["status"] == "converged" else math.inf


def theirs(system, options, limit):
    """The seconds, which are endless unless it converged in time, and a cell for the table."""
    require("python3-petsc4py")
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
