# shellcheck shell=bash disable=SC2154
# Runs a sweep under GNU parallel with the installed tool, kills one shard, resumes, and compares with one whole run.

killed_and_resumed() {
  export PATH=$work/bin:$PATH
  mkdir "$work/sweep"
  cd "$work/sweep" || return
  local sweep="run random --algorithm rgtd,gtd2 --c 1,2 --step-size 0.001 --runs 24 --steps 12000000" victim

  # Each job notes its process id, and then becomes the shard.
  parallel --will-cite --jobs 3 "echo \$\$ > pid{}; exec rgtd $sweep --shard {}/3 --out shards" ::: 1 2 3 &
  for _ in $(seq 300); do [ -s pid2 ] && break || sleep 0.1; done
  victim=$(cat pid2)
  sleep 0.7
  kill -KILL "$victim"
  if wait $!; then echo "parallel did not notice the killed shard"; return 1; fi
  if rgtd merge shards 2> refusal.txt; then echo "an incomplete sweep was merged"; return 1; fi
  grep "Shard 2 of 3 is missing" refusal.txt

  parallel --will-cite "rgtd $sweep --shard {}/3 --out shards" ::: 1 2 3 2> resumed.txt
  [ "$(grep -c skipped resumed.txt)" -eq 2 ]
  rgtd merge shards --out merged
  # shellcheck disable=SC2086
  rgtd $sweep --out whole
  diff --recursive whole merged
}

check "a killed shard is resumed, and the merge equals one run" killed_and_resumed
