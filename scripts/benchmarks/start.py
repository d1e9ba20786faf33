"""The whole process of a small run as installed, and what scripts/hpcdg adds. An argument names a prefix that is already installed."""
import statistics
import subprocess
import sys
import time
from pathlib import Path

from _harness import RESULTS, ROOT, finish, held, row, table

MOST_SECONDS, MOST_ADDED, REPEATS = 1, 0.5, 7


def seconds(*command):
    def once():
        start = time.perf_counter()
        subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=True)
        return time.perf_counter() - start
    return statistics.median(once() for _ in range(REPEATS))


prefix = Path(sys.argv[1]) if sys.argv[1:] else RESULTS / "installed"
if not sys.argv[1:]:
    subprocess.run([ROOT / "scripts/install", prefix], stdout=subprocess.DEVNULL, check=True)
installed, built = prefix / "bin/hpcdg", ["dotnet", ROOT / "artifacts/script/program/hpcdg.dll"]
launcher = subprocess.run([*built, "launcher", "2"], capture_output=True, text=True, check=True).stdout.splitlines()

table("command", f"seconds, median of {REPEATS}")
row("hpcdg --version", f"{seconds(installed, '--version'):.2f}")
longer = ["--set", "time.end=2", "--set", "time.scheme=lsrk4"]
wave = seconds(installed, "run", ROOT / "cases/standing-wave.toml", "--out", RESULTS / "start", "--overwrite", *longer)
row("hpcdg run cases/standing-wave.toml, to t = 2", held(wave, ".2f", most=MOST_SECONDS))
for ranks, direct in [("1", built), ("2", [*launcher, *built])]:
    added = seconds(ROOT / "scripts/hpcdg", "-n", ranks, "--version") - seconds(*direct, "--version")
    row(f"what scripts/hpcdg -n {ranks} adds", held(added, ".2f", most=MOST_ADDED))
finish()
