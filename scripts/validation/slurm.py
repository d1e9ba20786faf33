"""Runs every script of jobs/ under a real SLURM, and compares the results with those of an unbroken run on one rank."""
import csv
import json
import os
import shutil

from _harness import RESULTS, ROOT, finish, misses, require, row, run, table
from _results import is_same
from _slurm import PACKAGES, running, wait_until

require("fonts-dejavu-core", "mpich", "libhdf5-mpich", "openmpi-bin", "libhdf5-openmpi", *PACKAGES)

# Some seconds of steps, so that a run can be caught on its way.
OVERRIDES = ["mesh.grid.cells=[32,32]", "time.end=3", "output.every=1", "output.station_every=0.02"]
WORK = RESULTS / "slurm"

# Every path goes through the scripts as it is.
FOLDER = WORK / "it's a \"bay\" $(exit 9); *"
CASE = [FOLDER / "wave.toml", *(word for override in OVERRIDES for word in ("--set", override))]


def submit(script, name, *arguments, options=(), installed=True, **variables):
    """The number of a job that runs the case into FOLDER/NAME, with an hpcdg that is on the path or else with the checkout's."""
    variables |= {"PATH": f"{FOLDER}:{slurm.environment['PATH']}", "HPCDG": ""} if installed else {"HPCDG": str(ROOT / "scripts/hpcdg")}
    return slurm.submit(*options, ROOT / "jobs" / script, *CASE, "--out", FOLDER / name, *arguments, cwd=WORK, **variables)


def check(what, job, state, requeues, outcome, holds):
    found = slurm.job(job)
    ending = f"{found['JobState']} {found['ExitCode'].split(':')[0]}"
    is_right = holds and (ending, int(found["Restarts"])) == (state, requeues)
    row(what, ending, found["Restarts"], outcome if is_right else f"**misses {state}, {requeues}, {outcome}**")
    if not is_right:
        misses.append(what)


def log(job):
    return (WORK / f"slurm-{job}.out").read_text()


def status(name):
    summary = FOLDER / name / "summary.json"
    return summary.exists() and json.loads(summary.read_text())["status"]


def await_rows(job, name):
    def size():
        stations = FOLDER / name / "stations.csv"
        return stations.stat().st_size if stations.exists() else 0
    more = size() + 500
    wait_until(lambda: size() > more or slurm.is_empty(), f"job {job} to take steps")


def hold(job, name):
    """Freezes the ranks once they have got further, so that what follows meets them in mid-run on a machine of any speed."""
    await_rows(job, name)
    slurm.call("scancel", "--signal=STOP", job)


def single_runs():
    for mpi, plugin, installed in (("MPICH, the checkout", "pmi2", False), ("Open MPI, on the path", "pmix", True)):
        job = submit("run.sbatch", plugin, installed=installed, SLURM_MPI_TYPE=plugin)
        slurm.drain()
        check(f"run: {mpi}", job, "COMPLETED 0", 0, "same bits", status(plugin) == "finished" and is_same(FOLDER / plugin, unbroken))


def requeued_run():
    job = submit("requeue.sbatch", "requeued", options=["--time=30"])
    hold(job, "requeued")
    strays = slurm.public_ports(job)

    # The script's signal is due five minutes before the limit, so SLURM sends it when it next looks.
    slurm.call("scontrol", "update", f"JobId={job}", "TimeLimit=5")
    wait_until(lambda: f"warning signal 10 to JobId={job}" in slurm.log("slurmctld"), "the signal before the time limit")
    slurm.call("scancel", "--signal=CONT", job, check=False)
    wait_until(lambda: slurm.job(job)["Restarts"] == "1" or slurm.is_empty(), "the job to requeue itself")
    slurm.call("scontrol", "update", f"JobId={job}", "TimeLimit=30")
    hold(job, "requeued")
    slurm.submit("--partition=urgent", "--ntasks=2", "--wrap=true", cwd=WORK)
    slurm.drain()
    check("requeue: signalled, then pre-empted", job, "COMPLETED 0", 2, "two stops, same bits, loopback ports only",
          log(job).count("Stopped by a signal") == 2 and is_same(FOLDER / "requeued", unbroken) and not strays)


def runs_that_must_end():
    job = submit("requeue.sbatch", "cancelled", "--set", "time.end=300", SLURM_MPI_TYPE="pmix")
    await_rows(job, "cancelled")
    slurm.call("scancel", job)
    slurm.drain()
    check("requeue: cancelled", job, "CANCELLED 4", 0, "stopped at a checkpoint", status("cancelled") == "stopped")

    job = submit("requeue.sbatch", "failed", "--set", "time.dt=0.01")
    slurm.drain()
    check("requeue: an unstable run", job, "FAILED 3", 0, "failed", status("failed") == "failed")

    job = submit("requeue.sbatch", "limited", "--set", "checkpoint.wall_limit=0.01", HPCDG_REQUEUES="1")
    slurm.drain()
    check("requeue: wall limit, once at most", job, "FAILED 4", 1, "two stops", log(job).count("Stopped by the wall limit") == 2)


def scaling(kind, expected, cancels=False, **variables):
    array = submit("scaling.sbatch", kind + "-cancelled" * cancels, "--kind", kind, "--steps", "20", "--project", "4", options=["--hold"], **variables)
    if cancels:
        slurm.call("scancel", f"{array}_1")
    slurm.call("scontrol", "release", array, check=False)
    slurm.drain()
    collector = log(f"{array}_0").split("Submitted batch job ")[1].split()[0]
    with open(FOLDER / (kind + "-cancelled" * cancels) / "scaling.csv", newline="") as text:
        found = ", ".join(f"{point['status']} {point['ranks']}" for point in csv.DictReader(text)).replace("oversubscribed", "measured")
    check(f"scaling: {kind}{', one task cancelled' * cancels}", collector, "FAILED 3" if cancels else "COMPLETED 0", 0, expected,
          found == expected and cancels == (f"{kind} on 1 rank, missing" in log(collector)))


shutil.rmtree(WORK, ignore_errors=True)
FOLDER.mkdir(parents=True)
shutil.copy(ROOT / "cases/standing-wave.toml", CASE[0])
os.symlink(ROOT / "scripts/hpcdg", FOLDER / "hpcdg")
_, unbroken = run("cases/standing-wave.toml", "slurm/unbroken", *OVERRIDES)
with running(logs=WORK) as slurm:
    table("job", "its end", "requeues", "results")
    single_runs()
    requeued_run()
    runs_that_must_end()
    scaling("strong", "measured 1, measured 2, model 2, model 4")
    scaling("weak", "measured 1, measured 2, model 2, model 4", SLURM_MPI_TYPE="pmix")
    scaling("strong", "missing 1, measured 2, model 2, model 4", cancels=True)
finish()
