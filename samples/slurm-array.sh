#!/usr/bin/env bash
#SBATCH --job-name=rgtd
#SBATCH --cpus-per-task=1
#SBATCH --requeue

# One shard of a sweep for each task of a Slurm array. After --shards come the arguments of "rgtd run":
#
#   sbatch --array=1-8 slurm-array.sh --shards 8 random --algorithm rgtd,gtd2 --runs 256 --out sweep
#
# To redo what is missing, submit the same arguments again, with the whole array or with some tasks such as --array=3.
set -euo pipefail

if [ "${1:-}" = --shards ]; then
  shards=$2
  shift 2
else
  # The last task tells the number of shards only in a whole array. Earlier shards in the folder know better.
  folder=$(printf '%s\n' "$@" | sed -n '/^--out$/{n;p;}; s/^--out=//p')
  shards=$(find "$folder" -maxdepth 1 -name 'shard-*-of-*.json' 2> /dev/null | sed -E 's/.*-of-([0-9]+)\.json/\1/' | sort -u || true)
  if [ -z "$shards" ] && [ "$SLURM_ARRAY_TASK_MIN" -eq 1 ] && [ "$SLURM_ARRAY_TASK_COUNT" -eq "$SLURM_ARRAY_TASK_MAX" ]; then
    shards=$SLURM_ARRAY_TASK_MAX
  fi
fi

if ! [[ $shards =~ ^[0-9]+$ ]]; then
  echo "error: the number of shards is not clear from this array. Give it first, as in --shards 8." >&2
  exit 2
fi

exec rgtd run "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}"
