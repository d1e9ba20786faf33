"""The one table of the overview, and what its figures stand beside: this machine's limits, the yardstick and the peers."""
import functools
import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from _harness import held, row, table

HEADER = "work", "time", "beside", "ratio", "target", "arithmetic", "memory", "without AVX-512"
MOST_WITHOUT_AVX512 = 2
YARDSTICK = Path(os.environ.get("HPCDG_YARDSTICK") or Path(os.environ.get("HPCDG_DATA", ""), "../bench/stage-model.cs"))
rows = []


def printed_by(program, *arguments):
    """Runs a copy of a C# file, so that no build settings in the folders above it apply."""
    with tempfile.TemporaryDirectory() as scratch:
        command = ["dotnet", "run", "-c", "Release", "--disable-build-servers", shutil.copy(program, scratch), "--", *map(str, arguments)]
        done = subprocess.run(command, cwd=scratch, capture_output=True, text=True, check=False)
    return done.stdout if done.returncode == 0 else sys.exit(f"{done.stdout}{done.stderr}{program} ended with status {done.returncode}.")


@functools.cache
def limits():
    """Operations and bytes in a nanosecond."""
    return [int(word) / 1e9 for word in printed_by(Path(__file__).with_name("limits.cs")).split()[-2:]]


def yardstick(orders):
    """Its nanoseconds for a node and stage, by order. Empty if it is not at hand."""
    if not YARDSTICK.is_file():
        print("No yardstick: HPCDG_YARDSTICK does not name the stage model.", file=sys.stderr)
        return {}
    return {int(order): float(time) for order, time in re.findall(r"order (\d+): ([\d.]+) ns", printed_by(YARDSTICK, *orders))}


def peer(name, *keys):
    """The commit and the named figures of a peer in the file that HPCDG_PEERS names, or None."""
    if not (file := os.environ.get("HPCDG_PEERS")):
        return None
    try:
        figures = tomllib.loads(Path(file).read_text()).get(name)
        return figures and [figures[key] for key in ("commit", *keys)]
    except (OSError, ValueError) as cause:
        sys.exit(f"Cannot read {file}, which HPCDG_PEERS names: {cause}")
    except KeyError as key:
        sys.exit(f"{file}: [{name}] has no {key}.")


def amount(value, unit):
    return f"{value:.{0 if value >= 100 else 1 if value >= 10 else 2}f} {unit}"


def as_long(ours, name, theirs, unit, most):
    return f"{name}: {amount(theirs, unit)}", f"{held(ours / theirs, '.2f', most=most)} × as long", f"at most {most}"


def as_fast(ours, name, theirs, unit, least):
    return f"{name}: {amount(theirs, unit)}", f"{held(theirs / ours, '.1f', least=least)} × as fast", f"at least {least}"


def add(name, time, unit, beside=None, work=None, narrow=None):
    """Keeps a row. WORK is what is done in TIME, which is then in ns, and NARROW is the time without AVX-512."""
    shares = [f"{100 * done / time / limit:.0f} %" if done else "" for done, limit in zip(work, limits())] if work else ["", ""]
    slowing = f"{held(narrow / time, '.1f', most=MOST_WITHOUT_AVX512)} ×" if narrow else ""
    rows.append([name, amount(time, unit), *(beside or ["", "", ""]), *shares, slowing])
    print(f"{name}: {amount(time, unit)}", file=sys.stderr)


def show():
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"\nOne core of {model[1] if model else 'this machine'}, whose limits are {limits()[0]:.0f} Gflop/s and {limits()[1]:.0f} GB/s.")
    table(*HEADER)
    for cells in rows:
        row(*cells)
