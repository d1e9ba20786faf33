"""Dam breaks: Ritter's and Stoker's against their exact solutions, and the circular one against a fine solution in the radius alone."""
from _harness import finish, held, row, run, table
from _plots import REFERENCE, fields, lines, picture, samples

import numpy

G = 9.81
DOTS = {"marker": ".", "markersize": 2.5, "linestyle": "none"}
STRIP = "mesh.grid={{ x = [-10, 10], y = [0, 0.2], cells = [200, 2], shape = '{}' }}"
MESHES = {"intervals": [], **{f"{shape}s": [STRIP.format(shape), "output.stations={}"] for shape in ("triangle", "quad")}}


def ritter(x):
    return (2 * G**0.5 - numpy.clip(x / 1.2, -G**0.5, 2 * G**0.5))**2 / (9 * G)


def stoker(x):
    middle = 0.3961748167994429
    bore = 2 * (G**0.5 - (G * middle)**0.5) * middle / (middle - 0.1)
    return numpy.where(x / 2 < bore, numpy.maximum(ritter(x * 0.6), middle), 0.1)


def radial(cells=8000, end=0.4):
    """Finite volumes on rings, with minmod slopes, Rusanov's flux and Heun's steps. It shares nothing with the program."""
    edges = numpy.linspace(0, 8, cells + 1)
    centres, width = (edges[1:] + edges[:-1]) / 2, edges[1]

    def rates(q):
        padded = numpy.pad(q, ((0, 0), (2, 2)), "symmetric")
        padded[1, :2] *= -1
        jumps = numpy.diff(padded)
        slopes = numpy.maximum(0, numpy.minimum(jumps[:, 1:], jumps[:, :-1])) + numpy.minimum(0, numpy.maximum(jumps[:, 1:], jumps[:, :-1]))
        sides = (padded[:, 1:-1] + slopes / 2)[:, :-1], (padded[:, 1:-1] - slopes / 2)[:, 1:]
        speed = numpy.maximum(*(abs(m / h) + (G * h)**0.5 for h, m in sides))
        flux = (sum(numpy.array([m, m * m / h + G * h * h / 2]) for h, m in sides) - speed * (sides[1] - sides[0])) / 2
        return (numpy.array([0 * centres, G * q[0]**2 / 2]) - numpy.diff(edges * flux) / width) / centres

    q, steps = numpy.array([numpy.where(centres < 2.5, 2.5, 0.5), 0 * centres]), int(end * 20 / width)
    for _ in range(steps):
        first = q + end / steps * rates(q)
        q = (q + first + end / steps * rates(first)) / 2
    return centres, q[0]


def straight(name, exact, limiter, most):
    along = numpy.linspace(-10, 10, 4001)
    for mesh, overrides in MESHES.items():
        summary, folder = run(f"cases/{name.lower()}-dam-break.toml", f"{name}-{limiter}-{mesh}", f"space.limiter={limiter}", *overrides)
        rms = summary["fields"]["eta"]["error"]["l2"] * numpy.mean(exact(along)**2)**0.5
        row(name, limiter, mesh, held(100 * rms, ".2f", most=most), held(summary["budgets"]["water"]["residual"], ".0e", most=1e-12))
        if mesh == "intervals":
            x, _, eta = samples(fields(folder)[-1], "eta")
    return {"order 2": (x, eta, DOTS), "exact": (along, exact(along), REFERENCE)}


def circular(shape, cells, order):
    """The error is relative to the water within 5 m of the centre, which is all that has moved, and is summed over stations on a fine spiral."""
    count = numpy.arange(2000) + 0.5
    r, angle = 5 * (count / len(count))**0.5, count * numpy.pi * (3 - 5**0.5)
    stations = ", ".join(f"s{k} = [{x:.6f}, {y:.6f}]" for k, (x, y) in enumerate(zip(r * numpy.cos(angle), r * numpy.sin(angle))))
    summary, folder = run("cases/circular-dam-break.toml", f"circular-{shape}-{cells}-{order}", f"mesh.grid.shape={shape}",
                          f"mesh.grid.cells=[{cells}, {cells}]", f"space.order={order}", f"output.stations={{ {stations} }}", "output.formats=[]")
    last = numpy.genfromtxt(folder / "stations.csv", delimiter=",", names=True)[-1]
    eta, right = numpy.array([last[f"s{k}eta"] for k in range(len(count))]), numpy.interp(r, *REFERENCE_SOLUTION)
    missed, extremes = abs(eta - right).mean(), summary["fields"]["eta"]
    row(f"{cells} x {cells}", shape, order, held(100 * missed * numpy.pi * 25 / (1600 * extremes["mean"]), ".3f", most=1),
        held(100 * missed / right.mean(), ".2f", most=1 if cells > 200 else numpy.inf), f"{extremes['min']:.3f}", f"{extremes['max']:.3f}")
    return {f"order {order}": (r, eta, DOTS), "radial": (*(part[:5000] for part in REFERENCE_SOLUTION), REFERENCE)}


table("dam break", "limiter", "mesh", "RMS error (% of the upstream depth)", "water lost")
straight("Ritter", ritter, "none", 0.6)
curves = {"Ritter": straight("Ritter", ritter, "shock", 0.6), "Stoker": straight("Stoker", stoker, "shock", 1)}

REFERENCE_SOLUTION = radial()
table("squares", "shape", "N", "L1 error (%)", "within 5 m (%)", "least h", "greatest h")
for setting in (("triangle", 100, 1), ("triangle", 200, 1), ("quad", 200, 3), ("triangle", 300, 2)):
    curves["Circular"] = circular(*setting)

with picture("docs/dam-breaks.png", columns=3, panel=(3.6, 2.8)) as panels:
    for panel, (title, drawn) in zip(panels, curves.items()):
        lines(panel, drawn, "r (m)" if title == "Circular" else "x (m)", "h (m)", title)
finish()
