"""Installs the last commit from a git URL and as a .NET tool, removes the sources, and runs the README's case on two ranks."""
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from _harness import ROOT, finish, held, require, row, table

FAMILIES = ["mpich", "openmpi"]


def call(*command, **options):
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False, **options)
    return done.stdout if done.returncode == 0 else sys.exit(f"{done.stdout}{done.stderr}{command[0]} ended with status {done.returncode}.")


def stations(program, family, folder, case, environment):
    """Runs the doctor and the case as a user would, and returns the table of stations and the seconds of the run."""
    options = {"cwd": folder, "env": {**environment, "HPCDG_MPI": family}}
    launcher = call(program, "launcher", "2", **options).splitlines()
    call(*launcher, program, "doctor", **options)
    start = time.monotonic()
    call(*launcher, program, "run", case, "--out", "results", "--overwrite", **options)
    return (folder / "results/stations.csv").read_text().splitlines(), time.monotonic() - start


require("git", "mpich", "libhdf5-mpich", "openmpi-bin", "libhdf5-openmpi")
with tempfile.TemporaryDirectory(prefix="hpcdg install ") as temporary:
    home = Path(temporary)
    clone, prefix, tools = home / "clone", home / "prefix", home / "tools"
    call("git", "clone", ROOT.as_uri(), clone)
    call(clone / "scripts/install", prefix)
    call("dotnet", "pack", "--output", home / "packages", "--disable-build-servers", "-p:RunAnalyzers=false", cwd=clone)
    call("dotnet", "tool", "install", "HpcDg.Cli", "--tool-path", tools, "--source", home / "packages", cwd=home)
    shutil.rmtree(clone)

    # A program that looked for the machine's .NET would find only this empty folder.
    (home / "no runtime").mkdir()
    bare = {**os.environ, "DOTNET_ROOT": str(home / "no runtime")}
    table("installed by", "MPI", "rows of stations", "rows that differ from the first run's", "seconds")
    first = None
    for way, program, environment in [("scripts/install", prefix / "bin/hpcdg", bare), ("dotnet tool", tools / "hpcdg", os.environ)]:
        for family in FAMILIES:
            rows, seconds = stations(program, family, home, prefix / "share/hpcdg/cases/estuary.toml", environment)
            first = first or rows
            differing = sum(a != b for a, b in zip(rows, first)) + abs(len(rows) - len(first))
            row(way, family, held(len(rows) - 1, "d", least=2), held(differing, "d", most=0), f"{seconds:.1f}")
finish()
