"""The thesis's 100 days of plankton over a seamount, on one core, with each of its parameter sets."""
from _harness import finish, held, row, run, table

MOST_SECONDS = 3

table("set", "local steps", "set-up, s", "stepping, s", "output, s", "in all, s")
for parameters, local in [(1, True), (2, True), (1, False)]:
    summary, _ = run("cases/npz-seamount.toml", "plankton", f"constants.set={parameters}", f"time.local={str(local).lower()}")
    parts = [summary["timing"][part] for part in ("setup_s", "stepping_s", "output_s")]
    row(parameters, "yes" if local else "no", *(f"{part:.2f}" for part in parts), held(sum(parts), ".2f", most=MOST_SECONDS if local else float("inf")))
finish()
