"""Set-up plus solve on one core, beside PETSc on the same system. Arguments: the unknowns, and the seconds that PETSc may take."""
import math
import sys

from _harness import finish, held, row, table
from _solves import RIVALS, TOLERANCE, ours, seconds, theirs

UNKNOWNS, PATIENCE = [float(word) for word in sys.argv[1:3]] + [1e6, 35][len(sys.argv) - 1:]
MOST_SHARE, MOST_GROWTH = 0.5, 1.5

FAVOURITES = {"diffusion": "GAMG", "advection": "block ILU(2)", "both": "GAMG"}
REGIMES = list(FAVOURITES)

print(f"Order 4, IP, dt = 200, from zero to a true residual of {TOLERANCE:g}. Seconds, and iterations in brackets.")
table("regime", "unknowns", "HpcDg", *RIVALS, "ours over the best that finished")
large = {}
for regime in REGIMES:
    [solve], folder = ours(UNKNOWNS, [regime], "--parts", "table,export", "--format", "petsc", "--repeat", "2")
    large[regime], own = solve, seconds(solve)
    # The favourite has time to finish. The others have only time to make us miss the target.
    limits = {name: PATIENCE if name == FAVOURITES[regime] else min(own / MOST_SHARE, PATIENCE) for name in RIVALS}
    times, cells = zip(*(theirs(folder / "system.petsc", options, limits[name]) for name, options in RIVALS.items()))
    (folder / "system.petsc").unlink()
    ratio = held(own / min(*times, PATIENCE), ".2f", most=MOST_SHARE)
    row(regime, f"{int(solve['unknowns']):,}", f"{own:.2f} ({solve['iterations']})", *cells,
        ratio if min(times) < math.inf else f"under {ratio}")

sizes = [ours(share * UNKNOWNS, REGIMES, "--repeat", "2")[0] for share in [0.1, 0.3]] + [list(large.values())]
table("microseconds an unknown", *(f"{int(solves[0]['unknowns']):,}" for solves in sizes), "growth")
for regime, *solves in zip(REGIMES, *sizes):
    costs = [1e6 * seconds(solve) / int(solve["unknowns"]) for solve in solves]
    row(regime, *(f"{cost:.2f}" for cost in costs), held(costs[-1] / costs[0], ".2f", most=MOST_GROWTH))
finish()
