#!/usr/bin/env bash
# A run that goes back into the queue until it is done. It takes the arguments of 'hpcdg run', and adds --restart latest:
#
#   sbatch --ntasks=64 --time=8:00:00 jobs/requeue.sbatch bay.toml --out out/bay
#
# It stops at a checkpoint five minutes before the time limit, when it is pre-empted, or at the case's checkpoint.wall_limit.
# A run that fails or is cancelled is not requeued, and no job more often than HPCDG_REQUEUES times.
# HPCDG names the program. SLURM_MPI_TYPE is pmi2 for MPICH and its relatives, and pmix for Open MPI.
#SBATCH --job-name=hpcdg
#SBATCH --ntasks=2
#SBATCH --time=1:00:00
#SBATCH --signal=USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

hpcdg=${HPCDG:-$(command -v hpcdg || echo scripts/hpcdg)}
export SLURM_MPI_TYPE=${SLURM_MPI_TYPE:-pmi2}
most=${HPCDG_REQUEUES:-50} so_far=${SLURM_RESTART_COUNT:-0} stopped=4

if [[ ! $most =~ ^(0|[1-9][0-9]{0,8})$ ]]; then
  echo "HPCDG_REQUEUES must be a whole number, not '$most'." >&2
  exit 2
fi

# A checkout builds here, once, and a program that is not there says so once.
"$hpcdg" --version

# The job is over when this shell is, so on SIGTERM it waits while the ranks write their checkpoint.
# Without --wait, srun would let the other ranks wait for ever for one that has died.
trap : TERM
status=0
srun --wait=5 "$hpcdg" run --restart latest "$@" || status=$?

# In an array, the plain number of the last task stands for all of them.
job=${SLURM_ARRAY_JOB_ID:+${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID}
job=${job:-$SLURM_JOB_ID}

# A job that is no longer running has been cancelled, or requeued by SLURM itself, or else has reached its limit before it could stop.
case $status:$(squeue --jobs="$job" --noheader --states=all --format=%T:%r) in
  0:*) exit 0 ;;
  "$stopped":RUNNING:* | "$stopped":SIGNALING:* | *:TimeLimit) ;;
  *) exit "$status" ;;
esac
if ((so_far >= most)); then
  echo "The run is not done, but has been requeued $so_far times, which is HPCDG_REQUEUES. Submit it again to go on." >&2
  exit "$status"
fi
echo "Requeueing job $job." >&2
scontrol requeue "$job"
