"""Times whole processes."""
import statistics
import subprocess
import time

from _harness import RESULTS, ROOT

MOST_SECONDS, REPEATS = 1, 7


def seconds(*command):
    def once():
        start = time.perf_counter()
        subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=True)
        return time.perf_counter() - start
    return statistics.median(once() for _ in range(REPEATS))


def install():
    """Takes two minutes, and returns the prefix."""
    subprocess.run([ROOT / "scripts/install", RESULTS / "installed"], stdout=subprocess.DEVNULL, check=True)
    return RESULTS / "installed"


def whole_wave(prefix):
    longer = ["--set", "time.end=2", "--set", "time.scheme=lsrk4"]
    return seconds(prefix / "bin/hpcdg", "run", ROOT / "cases/standing-wave.toml", "--out", RESULTS / "start", "--overwrite", *longer)
