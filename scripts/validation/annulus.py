"""The tide in a quarter annulus: against Lynch and Gray's solution, and as ADCIRC's own input against ADCIRC's own result."""
import cmath
import math

from _harness import columns, data, finish, held, import_adcirc, row, run, table
from _plots import POINTS, REFERENCE, lines, picture, samples

INNER, OUTER, OMEGA, FRICTION = 60960, 152400, 1.405257e-4, 1e-4


def exact(r):
    """Lynch and Gray (1978), over a bed that deepens as r^2. The elevation is the real part of this times exp(i omega t)."""
    root = cmath.sqrt(1 - (OMEGA**2 - 1j * OMEGA * FRICTION) * INNER**2 / (9.81 * 3.048))
    shape, at_sea = ((-root - 1) * (at / INNER)**(root - 1) - (root - 1) * (at / INNER)**(-root - 1) for at in (r, OUTER))
    return 0.3048 * shape / at_sea


def tides(folder):
    """The place and the complex tide of each point of a run's harmonic analysis."""
    points = zip(*samples(folder / "harmonics.hdf", "eta_M2_amplitude", "eta_M2_phase"))
    return [(x, y, cmath.rect(amplitude, -math.radians(lag))) for x, y, amplitude, lag in points]


def compare(name, order, ratios, percent=math.inf, degrees=math.inf):
    row(name, order,
        held(100 * max(abs(abs(ratio) - 1) for ratio in ratios), ".2f", most=percent),
        held(max(abs(math.degrees(cmath.phase(ratio))) for ratio in ratios), ".2f", most=degrees))


def draw(ours):
    radii = [INNER + k * (OUTER - INNER) / 50 for k in range(51)]
    along = [(x, tide) for x, y, tide in ours if abs(y) < 1]
    parts = {"amplitude (m)": abs, "phase lag (degrees)": lambda tide: -math.degrees(cmath.phase(tide))}
    with picture("docs/annulus.png", columns=2) as panels:
        for panel, (label, part) in zip(panels, parts.items()):
            lines(panel, {"Lynch and Gray": ([r / 1000 for r in radii], [part(exact(r)) for r in radii], REFERENCE),
                          "order 2": ([x / 1000 for x, _ in along], [part(tide) for _, tide in along], POINTS)}, "r (km)", label)


table("against", "N", "amplitude (%)", "phase (degrees)")
for order in (3, 2):
    ours = tides(run("cases/quarter-annulus.toml", f"annulus-{order}", f"space.order={order}")[1])
    compare("Lynch and Gray", order, [tide / exact(math.hypot(x, y)) for x, y, tide in ours], 0.2, 0.2)
draw(ours)

theirs = columns(data("quarter_annulus/adcirc_m2_elevation.csv"))
case = import_adcirc(data("quarter_annulus"), "annulus-imported")
for order in (1, 3):
    ours, ratios = tides(run(case, f"annulus-imported-{order}", f"space.order={order}", "output.every=5 * day")[1]), {False: [], True: []}
    for x, y, amplitude, lag in zip(theirs["x_m"], theirs["y_m"], theirs["amp_m"], theirs["phase_deg"]):
        meeting = [tide for at_x, at_y, tide in ours if math.hypot(at_x - x, at_y - y) < 1]
        ratios[math.hypot(x, y) < 1.01 * INNER].append(sum(meeting) / len(meeting) / cmath.rect(amplitude, -math.radians(lag)))
    compare("ADCIRC, off the inner wall", order, ratios[False], 2, 2)
    compare("ADCIRC, on the inner wall", order, ratios[True])
finish()
