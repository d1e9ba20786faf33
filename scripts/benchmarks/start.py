"""The whole process of a small run as installed, and what scripts/hpcdg adds. An argument names a prefix that is already installed."""
import subprocess
import sys
from pathlib import Path

from _harness import ROOT, finish, held, row, table
from _process import MOST_SECONDS, REPEATS, install, seconds, whole_wave

MOST_ADDED = 0.5

prefix = Path(sys.argv[1]) if sys.argv[1:] else install()
built = ["dotnet", ROOT / "artifacts/script/program/hpcdg.dll"]
launcher = subprocess.run([*built, "launcher", "2"], capture_output=True, text=True, check=True).stdout.splitlines()

table("command", f"seconds, median of {REPEATS}")
row("hpcdg --version", f"{seconds(prefix / 'bin/hpcdg', '--version'):.2f}")
row("hpcdg run cases/standing-wave.toml, to t = 2", held(whole_wave(prefix), ".2f", most=MOST_SECONDS))
for ranks, direct in [("1", built), ("2", [*launcher, *built])]:
    added = seconds(ROOT / "scripts/hpcdg", "-n", ranks, "--version") - seconds(*direct, "--version")
    row(f"what scripts/hpcdg -n {ranks} adds", held(added, ".2f", most=MOST_ADDED))
finish()
