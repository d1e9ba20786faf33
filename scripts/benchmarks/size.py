"""Time and peak memory at order 3, fields and checkpoint included, up to ten million nodes."""
from _basin import basin
from _harness import finish, held, row, table

MOST_BYTES, MOST_GROWTH = 300, 1.25

runtime = basin(3, 20, 1)["memory"]["peak_bytes"][0]
print(f"A run of two elements takes {runtime / 1e6:.0f} MB: the runtime's own.")
table("nodes", "bytes a node above that", "stage, ns a node", "set-up, ns a node", "output, ns a node")
first = None
for nodes in [1e6, 3e6, 1e7]:
    summary = basin(3, nodes, 20)
    count, timing = summary["nodes"], summary["timing"]
    first = first or timing["ns_per_node_stage"]
    row(f"{count:,}", held((summary["memory"]["peak_bytes"][0] - runtime) / count, ".0f", most=MOST_BYTES),
        held(timing["ns_per_node_stage"], ".1f", most=MOST_GROWTH * first),
        f"{1e9 * timing['setup_s'] / count:.0f}", f"{1e9 * timing['output_s'] / count:.0f}")
finish()
