"""The thesis's cosine bell after twenty periods: a high order keeps its height with fewer nodes than a low one."""
from _harness import finish, held, row, run, table

table("method", "N", "triangles", "nodes", "height", "L2 error")
for method, order, cells, least in [("fv", 1, 32, 0), ("dg", 1, 20, 0), ("dg", 2, 12, 0), ("dg", 5, 6, 0.98)]:
    summary, _ = run("cases/cosine-bell.toml", "bell", f"space.method={method}", f"space.order={order}", f"mesh.grid.cells=[{cells},{cells}]",
                     "output.formats=[]")
    bell = summary["fields"]["c"]
    row(method, order, summary["elements"], summary["nodes"], held(bell["max"], ".3f", least=least), f"{bell['error']['l2']:.1e}")
finish()
