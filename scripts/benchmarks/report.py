"""Size, time and memory of `hpcdg report` on large runs. The argument is the number of triangles, by default two million."""
import math
import os
import shutil
import subprocess
import sys
import time

from _harness import finish, held, hpcdg, row, run, table

MOST_MEGABYTES, MOST_SECONDS, TIMES, ROWS, STATIONS = 20, 10, 40, 1_000_000, 4


def measure(name, folder):
    began = time.perf_counter()
    process = subprocess.Popen([*hpcdg(), "report", folder], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"The report of {folder} failed.")
    seconds, size = time.perf_counter() - began, (folder / "report.html").stat().st_size / 1e6
    row(name, held(size, ".1f", most=MOST_MEGABYTES), held(seconds, ".2f", most=MOST_SECONDS), f"{usage.ru_maxrss / 1e3:.0f}")


def fill_stations(folder):
    """Rows as long as a run's, which would take hours to compute."""
    columns = [f"gauge{k}.{field}" for k in range(STATIONS) for field in ("eta", "u", "v")]
    cycle = [",".join(repr(math.sin(0.0063 * step + k)) for k in range(len(columns))) for step in range(997)]
    with open(folder / "stations.csv", "w") as text:
        text.write(f"time,{','.join(columns)}\n")
        text.writelines(f"{step},{cycle[step % len(cycle)]}\n" for step in range(ROWS))


table("run", "report.html, MB", "seconds", "peak memory, MB")
_, small = run("cases/standing-wave.toml", "report-small")
measure("standing-wave.toml", small)
fill_stations(small)
measure(f"{ROWS:,} rows of {STATIONS} stations", small)
shutil.rmtree(small)

# Ripples finer than the samples are the worst case for compression.
side = round(math.sqrt(float(sys.argv[1] if len(sys.argv) > 1 else 2e6) / 2))
step = 1e5 / side / 400
summary, large = run("scripts/benchmarks/basin.toml", "report-large", "space.order=1", f"mesh.grid.cells=[{side},{side}]", f"time.dt={step}",
                     f"time.end={TIMES * step}", f"output={{every={step},formats=[]}}", "water.initial.eta=0.1 * sin(x * y / 1e5)", long=True)
measure(f"{summary['elements']:,} triangles at {TIMES + 1} times", large)
shutil.rmtree(large)
finish()
