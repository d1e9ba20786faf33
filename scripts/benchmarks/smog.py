"""SAPRC-99 in cells that differ: the time of a cell and an interval of 900 s, and the error that goes with it."""
from _harness import columns, data, finish, held, row, run, table

CASE = "scripts/benchmarks/smog.toml"
TARGETS = {1e-4: 11}
COMPARED = 16
THOUSAND_MOLECULES = 1e3 / 2.4476e13


def ends(name, *overrides):
    stations = ", ".join(f"cell{k} = [{k + 0.5}]" for k in range(COMPARED))
    summary, folder = run(CASE, name, f"output.stations={{ {stations} }}", *overrides)
    return summary, {column: values[-1] for column, values in columns(folder / "stations.csv").items()}


data("kpp_saprc99")
_, exact = ends("smog-exact", "transport.tolerance.relative=1e-9", f"mesh.grid={{ x = [0, {COMPARED}], cells = {COMPARED} }}")
table("relative tolerance", "microseconds", "largest error", "set-up, s")
for tolerance in (1e-3, 1e-4, 1e-5):
    summary, found = ends("smog", f"transport.tolerance.relative={tolerance}")
    each = 1e6 * summary["timing"]["phases"]["chemistry"] / (summary["nodes"] * summary["steps"])
    error = max(abs(found[column] / value - 1) for column, value in exact.items() if value > THOUSAND_MOLECULES)
    row(f"{tolerance:.0e}", held(each, ".1f", most=TARGETS.get(tolerance, float("inf"))), f"{error:.1e}", f"{summary['timing']['setup_s']:.1f}")
finish()
