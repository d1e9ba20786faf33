"""A whole nonlinear stage on a million nodes and one core, beside the yardstick. Arguments: the orders."""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from _basin import basin
from _harness import finish, held, row, table

ORDERS = [int(order) for order in sys.argv[1:]] or [1, 2, 3, 4, 6, 8]
TARGETS = {1: 2, 3: 2}
FORCES = ["water.coriolis=1e-4 + 1e-11 * y", "water.friction.manning=0.025", "water.wind_stress=[0.1,0]"]
YARDSTICK = Path(os.environ.get("HPCDG_YARDSTICK") or Path(os.environ.get("HPCDG_DATA", ""), "../bench/stage-model.cs"))


def ours(order, *overrides, shape="triangle"):
    steps = 100 if order < 3 else 40
    return basin(order, 1e6, steps, "output.formats=[]", *overrides, shape=shape)["timing"]["ns_per_node_stage"]


def yardstick(model, order):
    printed = subprocess.run(["dotnet", "run", "-c", "Release", model, str(order)], capture_output=True, text=True, check=True).stdout
    return float(re.search(r"([\d.]+) ns", printed)[1])


with tempfile.TemporaryDirectory() as scratch:
    # A copy, so that no build settings in the folders above it apply.
    model = shutil.copyfile(YARDSTICK, Path(scratch, "model.cs")) if YARDSTICK.is_file() else None
    if not model:
        print("No yardstick: HPCDG_YARDSTICK does not name the stage model.")
    table("order", "triangles, ns", "yardstick, ns", "ratio", "with forces, ns", "quads, ns")
    for order in ORDERS:
        plain = ours(order)
        beside = ["", ""]
        if model and order <= 8:
            theirs = yardstick(model, order)
            beside = [f"{theirs:.1f}", held(plain / theirs, ".2f", most=TARGETS.get(order, float("inf")))]
        row(order, f"{plain:.1f}", *beside, f"{ours(order, *FORCES):.1f}", f"{ours(order, shape='quad'):.1f}")
finish()
