"""What a formula of the state costs, from the time that it adds to a stage as a tracer's source."""
from _harness import row, run, table

FORMULAS = ["exp(-c)", "tanh(c)", "sin(c)", "log(c)", "c^1.3", "0.0025 * (1 + (1 / c)^10)^0.033333", "erfc(c)"]


def stage(source):
    # On quads a formula is evaluated once for each node.
    summary, _ = run("scripts/benchmarks/still.toml", "formulas", f"transport.species.c.source={source}")
    return summary["timing"]["ns_per_node_stage"]


plain = stage("-c")
table("formula", "ns a value")
for formula in FORMULAS:
    row(f"`{formula}`", f"{stage(formula) - plain:.1f}")
