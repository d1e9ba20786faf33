"""The overview's rows for single kernels."""
import functools
import math
import os
import re
from unittest import mock

import _work
from _basin import basin, gridded
from _harness import columns, data, run
from _scoreboard import add, as_fast, as_long, peer, yardstick
from _work import Work

NODES, MANY = 1e6, 16
FORCES = "water.coriolis=1e-4 + 1e-11 * y", "water.friction.manning=0.025", "water.wind_stress=[0.1,0]"

# Each with its operations, where it is our own code.
FORMULAS = {"exp(-c)": 37, "log(c)": 47, "sin(c)": 45, "c^1.3": 71, "c^2.7": 91, "erfc(c)": 0}


def both_widths(measure, tries=1):
    """Its least result as the processor is, and then its result without AVX-512."""
    wide = min(measure() for _ in range(tries))
    with mock.patch.dict(os.environ, DOTNET_EnableAVX512="0"):
        return wide, measure()


def per_stage(summary):
    return summary["timing"]["ns_per_node_stage"]


def water(shape, order, *overrides, tries=1):
    steps = 40 if order < 3 else 20
    return both_widths(lambda: per_stage(basin(order, NODES, steps, "output.formats=[]", *overrides, shape=shape)), tries)


def carried(nodes, steps, *overrides, shape="quad"):
    return gridded("carried", 3, nodes, steps, 0.5, *overrides, shape=shape)


def triangles():
    orders = range(1, 9)
    model, rival = yardstick(orders), peer("dgswemv2", "ns")
    times = {}
    for order in orders:
        times[order], narrow = water("triangle", order, tries=3)
        beside = as_long(times[order], "yardstick", model[order], "ns", most=1.5) if model else None
        add(f"water, triangles, order {order}", times[order], "ns", beside, _work.water("triangle", order), narrow)
    for order, theirs in zip(orders, rival[1] if rival else []):
        add(f"water, triangles, order {order}", times[order], "ns", as_fast(times[order], f"dgswemv2 {rival[0]}", theirs, "ns", least=10))
    time, narrow = water("triangle", 3, *FORCES)
    add("water with three forces, triangles, order 3", time, "ns", narrow=narrow)


def quads():
    for order in 1, 3, 7:
        time, narrow = water("quad", order)
        add(f"water, quads, order {order}", time, "ns", None, _work.water("quad", order), narrow)


def tracers():
    time, narrow = both_widths(lambda: per_stage(carried(NODES, 60)))
    rival = peer("mfem", "ns")
    beside = rival and as_fast(time, f"MFEM {rival[0]}", rival[1], "ns", least=5)
    add("a tracer, quads, order 3", time, "ns", beside, _work.tracers("quad", 3, 1), narrow)

    species = ", ".join(f'c{k} = {{ initial = "hills", inflow = 1 }}' for k in range(MANY))
    for shape in "quad", "triangle":
        time, narrow = both_widths(lambda: per_stage(carried(NODES / 4, 20, f"transport.species={{ {species} }}", shape=shape)) / MANY)
        add(f"each of {MANY} tracers, {shape}s, order 3", time, "ns", None, _work.tracers(shape, 3, MANY), narrow)


def spectral():
    time, narrow = both_widths(lambda: per_stage(carried(NODES, 60, "space.method=sem")))
    add("a tracer, spectral elements, order 3", time, "ns", None, _work.spectral(3, 1), narrow)
    time, narrow = water("quad", 3, "space.method=sem")
    add("water, spectral elements, order 3", time, "ns", None, _work.spectral(3, 3), narrow)


def limiters():
    def per_step(kind):
        summary = carried(NODES / 2, 40, f"space.limiter={kind}")
        return 1e9 * summary["timing"]["phases"]["limiter"] / (summary["nodes"] * summary["steps"])

    for kind in "bounds", "minmod":
        time, narrow = both_widths(functools.partial(per_step, kind))
        add(f"limiter `{kind}`, quads, order 3, a step", time, "ns", None, _work.limiter(3), narrow)


def formulas():
    def stages(formula, copies=8):
        """So many copies, on unlike arguments, stand out from the rest of the stage."""
        source = " + ".join(re.sub(r"\bc\b", f"(c + {k})", formula) for k in range(copies))
        setting = f"transport.species.c.source=({source}) / 1000"
        return both_widths(lambda: per_stage(run("scripts/benchmarks/still.toml", "formulas", setting)[0]) / copies)

    plain, _ = stages("c")
    for formula, operations in FORMULAS.items():
        time, narrow = stages(formula)
        added = max(time - plain, 0.01)
        add(f"`{formula}` in a source, a value", added, "ns", None, Work(operations), added * narrow / time)


def chemistry():
    compared, thousand_molecules = 16, 1e3 / 2.4476e13

    def smog(*overrides):
        stations = ", ".join(f"cell{k} = [{k + 0.5}]" for k in range(compared))
        summary, folder = run("scripts/benchmarks/smog.toml", "smog", f"output.stations={{ {stations} }}", *overrides)
        ends = {column: values[-1] for column, values in columns(folder / "stations.csv").items()}
        return 1e6 * summary["timing"]["phases"]["chemistry"] / (summary["nodes"] * summary["steps"]), ends

    data("kpp_saprc99")
    _, exact = smog("transport.tolerance.relative=1e-9", f"mesh.grid={{ x = [0, {compared}], cells = {compared} }}")
    (time, found), (narrow, _) = both_widths(smog)
    error = max(abs(found[column] / value - 1) for column, value in exact.items() if value > thousand_molecules)
    rival = peer("kpp", "errors", "microseconds")
    beside = rival and as_fast(time, f"KPP {rival[0]}", time_for(error, *rival[1:]), "µs", least=3)
    add(f"Rosenbrock, SAPRC-99 to an error of {error:.1e}, a cell and interval", time, "µs", beside, narrow=narrow)


def time_for(error, errors, times):
    """Along a straight line in logarithms between the two nearest errors, or the time of the nearest if there is none beyond."""
    curve = sorted(zip(errors, times))
    for (low, slow), (high, quick) in zip(curve, curve[1:]):
        if low < error <= high:
            return slow * (quick / slow) ** (math.log(error / low) / math.log(high / low))
    return curve[0 if error <= curve[0][0] else -1][1]
