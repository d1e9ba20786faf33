"""What a lower order for zooplankton saves of the plankton over a seamount, beside the most that it could: all that zooplankton costs."""
import tomllib

from _harness import ROOT, finish, held, row, run, table

CASE = "cases/npz-seamount.toml"
REPEATS = 5

others = tomllib.loads((ROOT / CASE).read_text())["transport"]["species"]
del others["Z"]
tables = ", ".join(f'{name} = {{ initial = "{keys["initial"]}", source = "{keys["source"]}" }}' for name, keys in others.items())
# Each with the saving that the thesis reports, in per cent.
variants = [(f"order {order}", [f"transport.species.Z.order={order}"], target) for order, target in [(3, 0), (2, 20), (1, 33)]]
variants.append(("not stepped", [f"transport.species={{ {tables} }}", "definitions.Z=Z0"], 0))

rounds = [[run(CASE, "species", "output.formats=[]", *overrides)[0] for _, overrides, _ in variants] for _ in range(REPEATS)]
best = [min(summary["timing"]["ns_per_node_stage"] for summary in runs) for runs in zip(*rounds)]

table("zooplankton", "share of the unknowns", "ns for each node and stage", "saving, %")
for (name, _, target), summary, time in zip(variants, rounds[0], best):
    share = summary["adapt"]["dof_fraction"] if "adapt" in summary else 2 / 3
    row(name, f"{share:.2f}", f"{time:.1f}", held(100 * (1 - time / best[0]), ".0f", least=target))
finish()
