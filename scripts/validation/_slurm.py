"""A SLURM of one node and two processors that listens on the loopback address alone. All that it keeps is in a temporary folder."""
import contextlib
import getpass
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# SLURM loads PMIx by a name that only the package for developers has.
PACKAGES = ["munge", "slurmctld", "slurmd", "slurm-client", "libpmix-dev"]
PATIENCE = 600

# cred_expire is also how long a requeued job waits. A job in "urgent" pre-empts one in "usual".
CONFIGURATION = """\
ClusterName=hpcdg
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/munge
AuthInfo=socket={folder}/munge.socket,cred_expire=15
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
SlurmctldDebug=debug
PlugStackConfig={folder}/plugstack.conf
TmpFS={folder}
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
MessageTimeout=30
MinJobAge=3600
KillWait=60
NodeName=node NodeHostname={host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=usual Nodes=node Default=YES PriorityTier=1
PartitionName=urgent Nodes=node PriorityTier=2
"""

# MPI's own transports stay off the network too.
LOOPBACK = {"UCX_TLS": "self,sm", "OMPI_MCA_btl": "self,vader", "OMPI_MCA_oob_tcp_if_include": "lo", "SLURM_PMIX_DIRECT_CONN": "false"}


def free_ports(count):
    with contextlib.ExitStack() as stack:
        return [stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(count)]


def wait_until(condition, what, patience=PATIENCE):
    deadline = time.monotonic() + patience
    while not (value := condition()):
        if time.monotonic() > deadline:
            sys.exit(f"Waited {patience} s in vain for {what}.")
        time.sleep(0.1)
    return value


class Slurm:
    def __init__(self, folder):
        self.folder, self.daemons = folder, []
        # Nothing of a site's own SLURM may reach the commands, which would then speak to that.
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith(("SLURM", "SBATCH_", "SQUEUE_", "SCANCEL_"))}
        self.environment |= LOOPBACK | {"SLURM_CONF": f"{folder}/slurm.conf", "PATH": f"{os.environ['PATH']}:/usr/sbin"}

    def call(self, *command, check=True, cwd=None, **variables):
        done = subprocess.run(
            [str(word) for word in command], env=self.environment | variables, cwd=cwd, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
        return done.stdout.strip() if done.returncode == 0 or not check else sys.exit(f"{command[0]} failed: {done.stderr}")

    def submit(self, *arguments, cwd, **variables):
        return self.call("sbatch", "--parsable", *arguments, cwd=cwd, **variables)

    def job(self, number):
        """What scontrol shows of a job, up to its command."""
        shown = self.call("scontrol", "--oneliner", "show", "job", number).split(" Command=")[0]
        return dict(word.split("=", 1) for word in shown.split() if "=" in word)

    def is_empty(self):
        return not self.call("squeue", "--noheader", check=False)

    def drain(self):
        wait_until(self.is_empty, "the jobs to end")

    def log(self, daemon):
        return (self.folder / f"{daemon}.log").read_text(errors="replace")

    def start(self, stack, daemon, *arguments):
        with open(self.folder / f"{daemon}.log", "w") as log:
            process = subprocess.Popen(
                [daemon, *arguments], env=self.environment, cwd=self.folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True)
        stack.callback(stop, process)
        self.daemons.append(process.pid)

    def public_ports(self, job):
        """Where the daemons, or the processes of a job, listen on any address but the loopback."""
        processes = self.daemons + [line.split()[0] for line in self.call("scontrol", "listpids", job).splitlines()[1:]]
        own = {os.path.realpath(handle).rpartition("/")[2] for process in processes for handle in Path(f"/proc/{process}/fd").glob("*")}
        sockets = [line.split() for table in Path("/proc/net").glob("tcp*") for line in table.read_text().splitlines()[1:]]
        listening = [words[1] for words in sockets if words[3] == "0A" and f"socket:[{words[9]}]" in own]
        return [address for address in listening if not address.startswith("0100007F:")] if listening else ["none found"]

    def cancel_all(self):
        """Steps outlive their daemons, so they go first."""
        for options in (["--state=PENDING"], ["--signal=KILL", "--full"], []):
            self.call("scancel", f"--user={getpass.getuser()}", *options, check=False)
        wait_until(self.is_empty, "the jobs to be cancelled", 90)


def stop(process):
    process.terminate()
    try:
        process.wait(20)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


@contextlib.contextmanager
def running(logs):
    """Starts the daemons, and stops them however the block ends. Their logs are then copied to a folder."""
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda heard, _: sys.exit(128 + heard))
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="slurm-")))
        stack.callback(lambda: [shutil.copy(log, logs) for log in folder.glob("*.log")])
        slurm = Slurm(folder)
        for name in ("state", "spool"):
            (folder / name).mkdir()
        (folder / "plugstack.conf").touch()
        (folder / "slurm.conf").write_text(
            CONFIGURATION.format(host=socket.gethostname().split(".")[0], ports=free_ports(2), user=getpass.getuser(), folder=folder))
        slurm.call("mungekey", "--create", f"--keyfile={folder}/munge.key")

        # munged insists that all users can reach its socket.
        folder.chmod(0o711)
        files = {"socket": "socket", "key-file": "key", "pid-file": "pid", "seed-file": "seed"}
        slurm.start(stack, "munged", "--foreground", "--origin=127.0.0.1", *(f"--{key}={folder}/munge.{end}" for key, end in files.items()))
        wait_until((folder / "munge.socket").exists, f"munged. See {logs}", 60)
        slurm.start(stack, "slurmctld", "-D")
        slurm.start(stack, "slurmd", "-D", "-N", "node")
        wait_until(lambda: slurm.call("sinfo", "--noheader", "--format=%t", check=False) == "idle", f"the node to come up. See {logs}", 90)
        stack.callback(slurm.cancel_all)
        yield slurm
