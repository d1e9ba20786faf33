"""A run that is killed again and again, stopped by signals, or robbed of its disk or its newest checkpoint, ends like an unbroken one.

kills:N makes N kills and not 100."""
import os
import random
import select
import shutil
import signal
import subprocess
import sys
import time
from collections import Counter

from _harness import RESULTS, finish, held, require, row, table
from _victim import Victim, command, send

require("python3-netcdf4")
import netCDF4

KILLS, ROWS, SHORT = int(sys.argv[1]) if sys.argv[1:] else 100, 600, "time.end=2"
RANKS = [(1, "mpich"), (2, "mpich"), (1, "mpich"), (2, "openmpi"), (1, "mpich"), (1, "mpich"), (3, "mpich"), (1, "mpich")]
random.seed(7)


def fresh(name):
    shutil.rmtree(RESULTS / name, ignore_errors=True)
    return RESULTS / name


def completed(folder, ranks=1, *overrides):
    run = Victim(folder, ranks, *overrides)
    return run.errors if run.end() == 0 else sys.exit(f"{run.errors}{folder} did not finish.")


def differences(folder, unbroken):
    """How many files of stations and fields differ in any byte, or are in one folder only."""
    def files(root):
        return {(path.relative_to(root), path.read_bytes()) for pattern in ("stations.csv", "fields.nc", "fields/*") for path in root.glob(pattern)}
    return len({name for name, _ in files(folder) ^ files(unbroken)})


def frames(folder):
    with netCDF4.Dataset(folder / "fields.nc") as file:
        return [file[name][:].filled().tobytes() for name in ("time", "eta", "u", "v", "dye")]


def is_spoilt(folder, unbroken):
    """Whether fields.nc is anything but the beginning of the unbroken run's."""
    try:
        return (folder / "fields.nc").exists() and not all(whole.startswith(part) for part, whole in zip(frames(folder), frames(unbroken)))
    except OSError:
        return True


def interrupted(folder):
    """What the files say was under way."""
    if any(folder.glob("checkpoints/*.partial")):
        return "a checkpoint"
    if any(folder.glob("fields/*.partial")):
        return "a VTKHDF file or its index"
    in_ugrid = len(frames(folder)[0]) // 8 if (folder / "fields.nc").exists() else 0
    return "a frame of `fields.nc`" if in_ugrid < len(list(folder.glob("fields/*.hdf"))) else "a step, a row or a flush"


def kill_again_and_again(unbroken):
    folder, hits, spoilt, lingering = fresh("kills"), Counter(), 0, {}
    for life, rows in enumerate(sorted(random.sample(range(int(0.85 * ROWS)), KILLS))):
        ranks, mpi = RANKS[life % len(RANKS)]
        victim, is_starting = Victim(folder, ranks, mpi=mpi), life % 10 == 5
        if is_starting:
            select.select([victim.process.stderr], [], [], random.uniform(0.2, 1.5))
        else:
            victim.await_rows(rows + 4)
            time.sleep(random.uniform(0, 0.02))
        processes = victim.processes()
        # Checkpoints take little of the time, so some kills lie in wait for one.
        while life % 5 == 1 and victim.process.poll() is None and not any(folder.glob("checkpoints/*.partial")):
            pass
        alone, began = ranks > 1 and not is_starting and random.random() < 0.5, time.monotonic()
        for process in processes[-1:] if alone else reversed(processes):
            send(process, signal.SIGKILL)
        if victim.end(processes) in (0, 2, 3) or "damaged" in victim.errors:
            sys.exit(f"{victim.errors}Life {life} did not die of its kill.")
        if alone:
            lingering[mpi] = max(lingering.get(mpi, 0), time.monotonic() - began)
        spoilt += is_spoilt(folder, unbroken)
        hits["the start" if is_starting else interrupted(folder)] += 1
    completed(folder, 2)

    table("SIGKILL during", "kills")
    for what, count in hits.most_common():
        row(what, count)
    table("after them", "figure")
    row("kills that hit a checkpoint, as a share", held(hits["a checkpoint"] / KILLS, ".2f", least=0.1))
    row("kills that left `fields.nc` unreadable or wrong", held(spoilt, "d", most=0))
    row("files of stations and fields that differ at the end", held(differences(folder, unbroken), "d", most=0))
    for mpi, seconds in sorted(lingering.items()):
        row(f"seconds from the death of one rank to the end of all, at most, {mpi}", held(seconds, ".1f", most=10))


def report(what, status, expected, folder, unbroken, *overrides):
    spoilt = is_spoilt(folder, unbroken)
    completed(folder, 1, *overrides)
    row(what, held(status, "d", least=expected, most=expected), held(spoilt + differences(folder, unbroken), "d", most=0))


def stop_by_signals(unbroken):
    folder = fresh("kills-signals")
    for what, ranks, mpi, number, deliver in [
        ("Ctrl-C to the process group, MPICH", 2, "mpich", signal.SIGINT, os.killpg),
        ("Ctrl-C to the process group, Open MPI", 2, "openmpi", signal.SIGINT, os.killpg),
        ("SIGTERM to the script, Open MPI", 2, "openmpi", signal.SIGTERM, os.kill),
        ("SIGUSR1 to the script, MPICH", 2, "mpich", signal.SIGUSR1, os.kill),
    ]:
        victim = Victim(folder, ranks, mpi=mpi)
        victim.await_rows(0)
        deliver(victim.process.pid, number)
        row(what, held(victim.end(), "d", least=4, most=4), "")

    # Held still, the first run keeps its folder for as long as the second takes.
    victim = Victim(folder)
    victim.await_rows(0)
    send(victim.process.pid, signal.SIGSTOP)
    second = Victim(folder)
    status = second.end()
    row("a second run into the folder", held(status if "in use" in second.errors else -1, "d", least=2, most=2), "")
    send(victim.process.pid, signal.SIGTERM)
    send(victim.process.pid, signal.SIGCONT)
    report("SIGTERM to the first", victim.end(), 4, folder, unbroken)


def damage_checkpoints(unbroken):
    for what, damage in [("truncated", lambda data: data[:len(data) // 2]), ("corrupted", lambda data: data[:-9] + bytes([data[-9] ^ 1]) + data[-8:])]:
        folder = shutil.copytree(unbroken, fresh("kills-damage"))
        newest = max(folder.glob("checkpoints/*.h5"))
        newest.write_bytes(damage(newest.read_bytes()))
        is_reported = f"{newest.name} is damaged" in completed(folder, 1, SHORT)
        row(f"the newest checkpoint is {what}", held(0 if is_reported else -1, "d", least=0), held(differences(folder, unbroken), "d", most=0))


def fill_disks(unbroken):
    """Each disk is in memory, and only its run sees it."""
    script = 'mount -t tmpfs -o "size=$1" none "$2" || exit 125; "${@:4}"; status=$?; cp -a "$2/." "$3"; exit $status'
    disk = RESULTS / "kills-disk"
    disk.mkdir(exist_ok=True)
    for kilobytes, ranks in [(150, 1), (400, 2), (700, 1)]:
        folder = fresh("kills-full")
        done = subprocess.run(
            ["unshare", "--map-root-user", "--mount", "bash", "-c", script, "full", f"{kilobytes}k", disk, folder, *command(disk, ranks, SHORT)],
            capture_output=True, text=True, check=False)
        if not folder.exists():
            print(f"Skipped the full disks: {done.stderr.strip()}")
            return
        status = done.returncode if done.stderr.count("No space left on device") == 1 else -1
        report(f"a disk of {kilobytes} kB fills, on {ranks} rank{'s' * (ranks > 1)}", status, 3, folder, unbroken, SHORT)


whole, short = fresh("kills-unbroken"), fresh("kills-short")
completed(whole)
completed(short, 1, SHORT)
kill_again_and_again(whole)
table("mishap", "exit status", "files that differ after a restart")
stop_by_signals(whole)
damage_checkpoints(short)
fill_disks(short)
finish()
