#!/usr/bin/env bash
# Starts a Slurm of one node in the present folder, and runs the sample script on it. rgtd must be on the path.
# It wants a network and a host name of its own, as from "unshare --net --uts", so that it listens on the loopback alone.
set -euo pipefail

script=$(dirname "$(realpath "$0")")/../samples/slurm-array.sh
[ "$(ip -oneline address | wc -l)" -eq 0 ] || { echo "this network is not a new one"; exit 1; }
ip link set lo up
# Without a second address, the resolver that Slurm asks takes IPv4 for absent.
ip address add 127.0.0.2/8 dev lo
hostname localhost

export SLURM_CONF=$PWD/slurm.conf
mkdir state spool
cat > "$SLURM_CONF" << CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
SlurmUser=$(id -un)
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/controller.pid
SlurmdPidFile=$PWD/node.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=localhost Default=YES State=UP
CONF

slurmctld -D 2> controller.log &
controller=$!
slurmd -D 2> node.log &
node=$!
trap 'status=$?; kill "$controller" "$node" || true; wait; [ "$status" -eq 0 ] || tail -n 20 ./*.log ./*.out' EXIT
is_ready() { [ "$(timeout 2 sinfo --noheader --format %t 2> /dev/null)" = idle ]; }
while ! is_ready && [ "$SECONDS" -lt 30 ]; do
  kill -0 "$controller" && kill -0 "$node" || exit 1
  sleep 0.2
done
is_ready

sweep=(random --algorithm "rgtd,gtd2" --c "1,2" --runs 8 --steps 1000)
submit() { timeout 60 sbatch --parsable --wait "$@"; }

# An array, with threads of the user's own, and a merge that waits for it.
mkdir shards
ln -s shards link
array=$(sbatch --parsable --array=1-4 "$script" "${sweep[@]}" --shards=4 --threads 2 --out link)
submit --dependency="afterok:$array" --kill-on-invalid-dep=yes --wrap 'rgtd merge link --out merged'
rgtd run "${sweep[@]}" --out whole > /dev/null
diff --recursive whole merged

# One task alone learns the number of shards from those behind the link. Without any, it cannot.
mv shards/shard-3-of-4.json first.json
submit --array=3 "$script" "${sweep[@]}" --out=link
cmp first.json shards/shard-3-of-4.json
refusal=0
submit --array=3 --output refused.out "$script" "${sweep[@]}" --out empty || refusal=$?
[ "$refusal" -eq 2 ]
grep "the number of shards is not clear" refused.out
[ ! -e empty ]
