#!/usr/bin/env bash
# A strong or a weak scaling study, or both, as an array. It takes the arguments of 'hpcdg study scaling', less --ranks:
#
#   sbatch --ntasks=256 --array=0-8 jobs/scaling.sbatch bay.toml --kind strong --out out/strong
#   sbatch --ntasks=256 --array=0,2,4,6,8 jobs/scaling.sbatch bay.toml --kind weak --out out/weak
#
# Task k measures on --ntasks / 2^k ranks. The first also submits the job that collects the points once all tasks have ended.
# HPCDG names the program. SLURM_MPI_TYPE is pmi2 for MPICH and its relatives, and pmix for Open MPI.
#SBATCH --job-name=hpcdg-scaling
#SBATCH --ntasks=2
#SBATCH --array=0-1
#SBATCH --time=0:20:00
#SBATCH --exclusive
#SBATCH --no-requeue
set -euo pipefail

hpcdg=${HPCDG:-$(command -v hpcdg || echo scripts/hpcdg)}
export SLURM_MPI_TYPE=${SLURM_MPI_TYPE:-pmi2}

# SLURM tells a task the ends and the count of its array, but not the list.
first=$SLURM_ARRAY_TASK_MIN last=$SLURM_ARRAY_TASK_MAX gaps=$((SLURM_ARRAY_TASK_COUNT - 1))
stride=$((gaps > 0 ? (last - first) / gaps : 1))
if ((last > 30 || SLURM_NTASKS >> last == 0 || first + gaps * stride != last || (SLURM_ARRAY_TASK_ID - first) % stride != 0)); then
  echo "--array must be evenly spaced, and --ntasks=$SLURM_NTASKS halved $last times must leave a rank." >&2
  exit 2
fi
counts=
for ((task = last; task >= first; task -= stride)); do
  counts+=,$((SLURM_NTASKS >> task))
done
study=("$hpcdg" study scaling --ranks "${counts#,}" "$@")

# A checkout builds here, once, and a program that is not there says so once.
"$hpcdg" --version

# The collector is no array, and must not take this job's shape from the environment.
submit_collector() (
  options=(--job-name=hpcdg-collect --ntasks=1 --time=0:30:00 --dependency="afterany:$SLURM_ARRAY_JOB_ID" --partition="$SLURM_JOB_PARTITION")
  options+=(${SLURM_JOB_ACCOUNT:+"--account=$SLURM_JOB_ACCOUNT"})
  unset SBATCH_ARRAY_INX "${!SLURM_ARRAY_@}"
  sbatch "${options[@]}" /dev/stdin "${study[@]}" --collect <<< $'#!/bin/sh\nexec "$@"'
)
if ((SLURM_ARRAY_TASK_ID == first)) && ! submit_collector; then
  echo "When the array has ended, collect its points with: ${study[*]@Q} --collect" >&2
fi

# Ranks fill one node before the next, as those of a run of that size would.
ranks=$((SLURM_NTASKS >> SLURM_ARRAY_TASK_ID))
nodes=$(((ranks * SLURM_JOB_NUM_NODES + SLURM_NTASKS - 1) / SLURM_NTASKS))
srun --ntasks="$ranks" --nodes="$nodes" "${study[@]}" --measure
