"""A run of kills.toml in the background, to which things are done."""
import os
import signal
import subprocess
import time
from pathlib import Path

from _harness import ROOT, hpcdg

PATIENCE = 120


def command(folder, ranks, *overrides):
    words = [*hpcdg(ranks), "run", ROOT / "scripts/validation/kills.toml", "--out", folder, "--restart", "latest"]
    return words + [word for override in overrides for word in ("--set", override)]


def descendants(process):
    try:
        children = [int(child) for task in Path(f"/proc/{process}/task").iterdir() for child in (task / "children").read_text().split()]
    except OSError:
        return []
    return [*children, *(grandchild for child in children for grandchild in descendants(child))]


def is_alive(process):
    try:
        return "State:\tZ" not in Path(f"/proc/{process}/status").read_text() or len(os.listdir(f"/proc/{process}/task")) > 1
    except OSError:
        return False


def send(process, number):
    try:
        os.kill(process, number)
    except ProcessLookupError:
        pass


class Victim:
    def __init__(self, folder, ranks=1, *overrides, mpi="mpich"):
        self.stations = folder / "stations.csv"
        self.process = subprocess.Popen(
            command(folder, ranks, *overrides), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, start_new_session=True,
            env={**os.environ, "HPCDG_MPI": mpi}, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.errors = ""

    def processes(self):
        """The script or the launcher first, and a rank last."""
        return [self.process.pid, *descendants(self.process.pid)]

    def await_rows(self, rows):
        """Until the run has written a row of its own, and has so many in all."""
        while (line := self.process.stderr.readline()) and not line.startswith("Running"):
            self.errors += line
        rows = max(rows, self.rows() + 1)
        while self.process.poll() is None and self.rows() < rows:
            time.sleep(0.002)

    def rows(self):
        return self.stations.read_bytes().count(b"\n") - 1

    def end(self, processes=()):
        """The exit status, once these processes have gone too."""
        self.errors += self.process.communicate(timeout=PATIENCE)[1]
        deadline = time.monotonic() + PATIENCE
        while any(map(is_alive, processes)) and time.monotonic() < deadline:
            time.sleep(0.005)
        return self.process.returncode
