"""Iterations of GMRES with p-multigrid to a true residual of 1e-10. Arguments: any of the variants below; the plain table always runs."""
import math
import sys

from _harness import finish, held, row, study, table

STEPS = ["0.2", "2", "20", "200", "2000"]
CASES = {"solver-benchmark": 20, "solver-recirculating": 25}
VARIANTS = {"refined": ("16 times the elements", 1, 2), "4": ("4 ranks", 4, 0), "8": ("8 ranks", 8, 0)}
GROWTH = 1.25


def iterations(case, name, ranks=1, refine=0):
    """By scheme and regime, for each step. A solve that failed counts as endless."""
    rows, _ = study("solvers", f"cases/{case}.toml", f"{case}-{name}", "--solvers", "gmres", "--preconditioners", "p-multigrid",
                    "--schemes", "ldg,hdg", "--dt", ",".join(STEPS), "--max-products", "100",
                    "--set", f"mesh.refine={refine}", "--set", "solver.tolerance=1e-10", ranks=ranks)
    counts = {}
    for solve in rows:
        converged = solve["status"] == "converged" and float(solve["residual"]) <= 1e-10
        counts.setdefault(f"{solve['scheme']}, {solve['regime']}", []).append(int(solve["iterations"]) if converged else math.inf)
    return counts


chosen = sys.argv[1:] or VARIANTS
if set(chosen) - {"plain", *VARIANTS}:
    sys.exit(f"Choose from: plain, {', '.join(VARIANTS)}.")
for case, most in CASES.items():
    plain = iterations(case, "plain")
    table(f"{case}: dt", *STEPS)
    for system, counts in plain.items():
        row(system, *(held(count, "g", most=most) for count in counts))
    for name in filter(VARIANTS.__contains__, chosen):
        title, ranks, refine = VARIANTS[name]
        table(f"{title}: dt", *STEPS)
        for system, counts in iterations(case, name, ranks, refine).items():
            # Counts are whole, so a quarter more is rounded up.
            bounds = [math.ceil(GROWTH * min(before, most)) for before in plain[system]]
            row(system, *(held(count, "g", most=bound) for count, bound in zip(counts, bounds)))
finish()
