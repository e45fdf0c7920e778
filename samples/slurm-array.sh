#!/usr/bin/env bash
#SBATCH --job-name=rgtd
#SBATCH --cpus-per-task=1
#SBATCH --requeue

# One shard of a sweep for each task of a Slurm array. The arguments are those of "rgtd run":
#
#   sbatch --array=1-8 slurm-array.sh random --algorithm rgtd,gtd2 --runs 256 --out sweep
#
# The array must count from 1. Submit the same command again to redo what is missing; finished shards are skipped.
set -euo pipefail
exec rgtd run "$@" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_MAX" --threads "${SLURM_CPUS_PER_TASK:-1}"
