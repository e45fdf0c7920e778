#!/usr/bin/env bash
#SBATCH --job-name=rgtd
#SBATCH --cpus-per-task=1
#SBATCH --requeue

# One shard of a sweep for each task of a Slurm array. Beside --shards, the arguments are those of "rgtd run":
#
#   sbatch --array=1-8 slurm-array.sh --shards 8 random --algorithm rgtd,gtd2 --runs 256 --out sweep
#
# To redo what is missing, submit the same arguments again, with the whole array or with some tasks such as --array=3.
set -euo pipefail

refuse() {
  echo "error: $1" >&2
  exit 2
}

[ -n "${SLURM_ARRAY_TASK_ID:-}" ] || refuse "this is no task of an array. Submit it as in sbatch --array=1-8."

shards=
folder=
threads=${SLURM_CPUS_PER_TASK:-1}
arguments=()
while [ $# -gt 0 ]; do
  case $1 in
    --shards=* | --threads=* | --out=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" ;;
  esac
  case $1 in
    --shards) shards=${2:?--shards needs a number} && shift ;;
    --threads) threads=${2:?--threads needs a number} && shift ;;
    --out) folder=${2:?--out needs a folder} && shift ;;
    *) arguments+=("$1") ;;
  esac
  shift
done

[ -n "$folder" ] || refuse "give --out, the folder for the shards."

# The last task tells the number of shards only in a whole array. Earlier shards in the folder know better.
if [ -z "$shards" ]; then
  shopt -s nullglob
  shards=$(printf '%s\n' "$folder"/shard-*-of-*.json | sed -E 's/.*-of-([0-9]+)\.json/\1/' | sort -u)
fi
if [ -z "$shards" ] && [ "$SLURM_ARRAY_TASK_MIN" -eq 1 ] && [ "$SLURM_ARRAY_TASK_COUNT" -eq "$SLURM_ARRAY_TASK_MAX" ]; then
  shards=$SLURM_ARRAY_TASK_MAX
fi

[[ $shards =~ ^[0-9]+$ ]] || refuse "the number of shards is not clear from this array. Give it, as in --shards 8."
exec rgtd run "${arguments[@]}" --shard "$SLURM_ARRAY_TASK_ID/$shards" --threads "$threads" --out "$folder"
