"""The tests of Tumolo, Bonaventura and Restelli, by semi-implicit, semi-Lagrangian steps.

Where docs/sisl.md says that their figure is missed, the bound is our own.
"""
import resource

from _harness import finish, held, row, run, table
from _plots import field_map, fields, lines, picture, samples

import h5py
import numpy
from numpy.polynomial import legendre

G = 9.81
FINE = numpy.linspace(-1, 1, 41)[:-1] + 1 / 40


def on_cells(file, degree, *names):
    """Each field's Legendre coefficients in x and y on each cell of a grid, and the cells' middles and half width."""
    x, y, *values = samples(file, *names)
    with h5py.File(file) as content:
        nodes = content["VTKHDF/Offsets"][1]
    x, y = x.reshape(-1, nodes), y.reshape(-1, nodes)
    middle, half = (x.mean(axis=1), y.mean(axis=1)), numpy.ptp(x[0]) / 2
    modes = legendre.legvander2d((x[0] - middle[0][0]) / half, (y[0] - middle[1][0]) / half, [degree, degree if nodes > degree + 1 else 0])
    return [numpy.linalg.solve(modes, value.reshape(-1, nodes).T).reshape(degree + 1, -1, len(x)) for value in values], middle, half


def rarefaction():
    table("rarefaction: order", "cells", "steps", "E2 of h", "slides")
    for order, cells, step, slides in [(0, 100, 0.01, 3.89e-2), (1, 200, 0.004, 4.27e-3), (2, 800, 0.0005, 3.18e-4)]:
        summary, _ = run("cases/rarefaction.toml", "rarefaction", f"space.order={order}", f"mesh.grid.cells=[{cells}]", f"time.dt={step}")
        row(order, cells, summary["steps"], held(summary["fields"]["eta"]["error"]["l2"], ".2e", most=slides), slides)


def bump():
    table("bump: step", "Courant number of the waves", "E2 of Q", "slides", "water lost")
    for step, slides in [(0.1, 5.85e-5), (0.2, 2.18e-4)]:
        summary, folder = run("cases/bump.toml", "bump", f"time.dt={step}")
        (eta, depth, u), _, _ = on_cells(fields(folder)[-1], 3, "eta", "depth", "u")
        height, speed = legendre.legval(FINE, (eta + depth)[:, 0]), legendre.legval(FINE, u[:, 0])
        error = numpy.sqrt(numpy.mean((height * speed / 4.42 - 1) ** 2))
        row(step, f"{numpy.max(speed + numpy.sqrt(G * height)) * step * 2 / 0.25:.1f}", held(error, ".1e", most=slides), slides,
            held(summary["budgets"]["water"]["residual"], ".0e", most=1e-11))


def celerity():
    """One quarter of the square, whose walls are its lines of symmetry. The crest is followed along one of them from 5 to 10 hours."""
    def crest(file):
        (eta,), (x, y), half = on_cells(file, 5, "eta")
        along = numpy.linspace(-1, 1, 4001)
        edge = y < 5e6 + 2 * half
        levels = legendre.legval2d(along, -numpy.ones_like(along), eta[..., edge])
        return (x[edge, None] + half * along).flat[levels.argmax()]

    table("gravity wave: step", "Courant number", "error of the celerity", "slides")
    for step, most in [(150, 2.34e-3), (1125, 2.34e-3)]:
        _, folder = run("cases/gravity-wave.toml", "celerity", "time.scheme=sisl", f"time.dt={step}", "water.linear=true",
                        "mesh.grid={x=[5e6,1e7],y=[5e6,1e7],cells=[25,25],shape='quad'}", "output.every=18000", "output.station_every=18000")
        early, late = map(crest, fields(folder)[1:])
        speed = numpy.sqrt(G * 1000)
        row(step, f"{speed * step * 4 / 2e5:.1f}", held(abs((late - early) / 18000 / speed - 1), ".1e", most=most), 2.34e-3)


def geostrophy():
    """The mean imbalance in the middle fifth of each axis. Linear water, in which no curvature of the flow adds to it."""
    table("geostrophic adjustment: step", "imbalance", "slides")
    _, folder = run("cases/geostrophic-adjustment.toml", "geostrophic-adjustment", "water.linear=true")
    (eta, u, v), (x, y), half = on_cells(fields(folder)[-1], 4, "eta", "u", "v")
    inside = (abs(x - 5e6) < 1e6) & (abs(y - 5e6) < 1e6)

    def imbalance(axis, turned):
        return abs(G / half * legendre.leggrid2d(FINE, FINE, legendre.legder(eta, axis=axis)) + 1e-4 * legendre.leggrid2d(FINE, FINE, turned))[inside].mean()

    row(900, held(max(imbalance(0, -v), imbalance(1, u)), ".1e", most=2.98e-8), 2.98e-8)


def stommel():
    def timed(*overrides):
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        summary, _ = run("cases/stommel-gyre.toml", "stommel", "mesh.grid.cells=[4,4]", "output.formats=[]", *overrides)
        return summary["steps"], summary["fields"]["v"]["error"]["l2"], resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before

    table("Stommel: scheme", "steps", "L2 error of v", "CPU seconds")
    steps, error, seconds = timed()
    row("lsrk4, triangles of order 8", steps, f"{error:.1e}", f"{seconds:.1f}")
    steps, own_error, own_seconds = timed("mesh.grid.shape=quad", "time.scheme=sisl", "time.theta=1", "time.dt=432000", "space.order=9")
    row("sisl, quads of order 9", steps, held(own_error, ".1e", most=error), held(own_seconds, ".1f", most=seconds))


def deformation():
    table("deformation: least", "greatest", "mass lost")
    summary, folder = run("cases/deformation.toml", "deformation", "output.every=50")
    cone = summary["fields"]["cone"]
    row(f"{cone['min']:.2f}", held(cone["max"], ".2f", most=1), held(summary["budgets"]["cone"]["residual"], ".0e", most=1e-11))
    _, channel = run("cases/bump.toml", "channel")
    x, _, eta = samples(fields(channel)[-1], "eta")
    with picture("docs/sisl.png", columns=2) as (left, right):
        field_map(left, fields(folder)[1], "cone", "concentration", "The cone after 12 steps")
        lines(right, {"eta": (x[x.argsort()], eta[x.argsort()])}, "x (m)", "eta (m)", "Over the bump, at a Courant number of 10.7")


for test in [rarefaction, bump, celerity, geostrophy, stommel, deformation]:
    test()
finish()
