"""Boyd's Rossby soliton, by DG and by spectral elements, reaches the height and place that a converged Fourier solution gives it at t = 40."""
from _harness import finish, held, row, run, table
from _plots import field_map, fields, picture, samples

import numpy
from numpy.polynomial import legendre

ORDER, HEIGHT, PLACE = 8, 0.1496, -15.45


def peak(file):
    """The height and x of the northern hump's top, sought between the nodes of every quad that comes near it."""
    xs, ys, etas = (column.reshape(-1, (ORDER + 1) ** 2) for column in samples(file, "eta"))
    near = (ys.mean(axis=1) > 0) & (etas.max(axis=1) > 0.9 * etas.max())
    fine, tops = numpy.linspace(-1, 1, 1001), []
    for x, y, eta in zip(xs[near], ys[near], etas[near]):
        basis = legendre.legvander2d(*(2 * (along - along.min()) / numpy.ptp(along) - 1 for along in (x, y)), [ORDER, ORDER])
        crest = legendre.leggrid2d(fine, fine, numpy.linalg.solve(basis, eta).reshape(ORDER + 1, -1)).max(axis=1)
        tops.append((crest.max(), x.min() + numpy.ptp(x) * (fine[crest.argmax()] + 1) / 2))
    return max(tops)


table("method", "height at t = 0", "height at t = 40", "x at t = 40", "water budget")
with picture("docs/rossby-soliton.png", columns=2, panel=(5.4, 2.7)) as panels:
    for panel, method in zip(panels, ["dg", "sem"]):
        summary, folder = run("cases/rossby-soliton.toml", f"soliton-{method}", f"space={{method='{method}',order={ORDER}}}")
        first, *_, last = fields(folder)
        height, x = peak(last)
        row(method.upper(), f"{peak(first)[0]:.5f}", held(height, ".5f", HEIGHT - 5e-4, HEIGHT + 5e-4), held(x, ".3f", PLACE - 0.05, PLACE + 0.05),
            held(summary["budgets"]["water"]["residual"], ".0e", most=1e-12))
        field_map(panel, last, "eta", "eta", f"{method.upper()}, t = 40", levels=numpy.linspace(0.01, 0.15, 15))
        panel.set(xlim=(-24, -4), ylim=(-5, 5))
finish()
