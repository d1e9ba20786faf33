"""Dam breaks: Ritter's and Stoker's against their exact solutions, and the circular one against a fine solution in the radius alone."""
from _harness import columns, finish, held, row, run, table
from _plots import REFERENCE, fields, lines, picture, samples

import numpy

G = 9.81
DOTS = {"marker": ".", "markersize": 2.5, "linestyle": "none"}
STRIP = "mesh.grid={{ x = [-10, 10], y = [0, 0.1], cells = [200, 1], shape = '{}' }}"
MESHES = {"intervals": [], **{f"{shape}s": [STRIP.format(shape), "output.stations={}"] for shape in ("triangle", "quad")}}


def ritter(x):
    return (2 * G**0.5 - numpy.clip(x / 1.2, -G**0.5, 2 * G**0.5))**2 / (9 * G)


def stoker(x):
    middle = 0.3961748167994429
    bore = 2 * (G**0.5 - (G * middle)**0.5) * middle / (middle - 0.1)
    return numpy.where(x / 2 < bore, numpy.maximum(ritter(x * 0.6), middle), 0.1)


def radial(cells=4000, end=0.4):
    """Finite volumes on rings, with minmod slopes, Rusanov's flux and Heun's steps. It shares nothing with the program."""
    edges = numpy.linspace(0, 5, cells + 1)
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

    q, steps = numpy.array([numpy.where(centres < 2.5, 2.5, 0.5), 0 * centres]), int(end * 14 / width)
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


def circular(shape, size, order, side=20):
    """Runs one quarter. The error is summed over stations on a fine spiral, out to 5 m: nothing has moved beyond."""
    count = numpy.arange(1000) + 0.5
    r, angle = 5 * (count / len(count))**0.5, count * (5**0.5 - 1) / 2 % 1 * numpy.pi / 2
    stations = ", ".join(f"s{k} = [{x:.6f}, {y:.6f}]" for k, (x, y) in enumerate(zip(r * numpy.cos(angle), r * numpy.sin(angle))))
    cells = round(side / size)
    summary, folder = run("cases/circular-dam-break.toml", f"circular-{shape}-{size}-{order}", f"space.order={order}", "output.formats=[]",
                          f"mesh.grid={{ x = [0, {side}], y = [0, {side}], cells = [{cells}, {cells}], shape = '{shape}' }}",
                          f"output.stations={{ {stations} }}")
    values = columns(folder / "stations.csv")
    eta, right = numpy.array([values[f"s{k}.eta"][-1] for k in range(len(count))]), numpy.interp(r, *RADIAL)
    missed, water, extremes = abs(eta - right).mean(), 40**2 * 0.5 + numpy.pi * 2.5**2 * 2, summary["fields"]["eta"]
    row(size, shape, order, held(100 * missed * numpy.pi * 5**2 / water, ".2f", most=1),
        f"{100 * missed / right.mean():.2f}", f"{extremes['min']:.3f}")
    return {f"order {order}": (r, eta, DOTS), "radial": (*RADIAL, REFERENCE)}


table("dam break", "limiter", "mesh", "RMS error (% of the upstream depth)", "water lost")
straight("Ritter", ritter, "none", 0.6)
curves = {"Ritter": straight("Ritter", ritter, "shock", 0.6), "Stoker": straight("Stoker", stoker, "shock", 1)}

RADIAL = radial()
table("squares (m)", "shape", "N", "L1 error (%)", "within 5 m (%)", "least h")
for setting in (("triangle", 0.4, 1), ("triangle", 0.2, 1), ("quad", 0.2, 3), ("triangle", 0.05, 1, 5)):
    curves["Circular"] = circular(*setting)

with picture("docs/dam-breaks.png", columns=3, panel=(3.6, 2.8)) as panels:
    for panel, (title, drawn) in zip(panels, curves.items()):
        lines(panel, drawn, "r (m)" if title == "Circular" else "x (m)", "h (m)", title)
finish()
