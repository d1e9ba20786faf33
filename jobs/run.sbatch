#!/usr/bin/env bash
# One run of a case. It takes the arguments of 'hpcdg run', and sbatch's options replace those below:
#
#   sbatch --ntasks=64 --time=8:00:00 jobs/run.sbatch bay.toml --out out/bay
#
# Five minutes before the time limit it stops at a checkpoint, with status 4. To go on, submit it again with --restart latest.
# HPCDG names the program. SLURM_MPI_TYPE is pmi2 for MPICH and its relatives, and pmix for Open MPI.
#SBATCH --job-name=hpcdg
#SBATCH --ntasks=2
#SBATCH --time=1:00:00
#SBATCH --signal=USR1@300
#SBATCH --no-requeue
set -euo pipefail

hpcdg=${HPCDG:-$(command -v hpcdg || echo scripts/hpcdg)}
export SLURM_MPI_TYPE=${SLURM_MPI_TYPE:-pmi2}

# A checkout builds here, once, and a program that is not there says so once.
"$hpcdg" --version

# The job is over when this shell is, so on SIGTERM it waits while the ranks write their checkpoint.
# Without --wait, srun would let the other ranks wait for ever for one that has died.
trap : TERM
srun --wait=5 "$hpcdg" run "$@"
