# shellcheck shell=bash
# The counters, the scratch folder, and how a check is run.

passed=0
failed=0
repo=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# check NAME COMMAND...: the command stops at its first error, and its output is shown only if it fails.
check() {
  local name=$1 started=$SECONDS log=$work/check-$BASHPID.log status
  shift
  set +e
  (
    set -e
    "$@"
  ) > "$log" 2>&1
  status=$?
  set -e
  if [ "$status" -eq 0 ]; then
    echo "ok: $name ($((SECONDS - started)) s)"
    passed=$((passed + 1))
  else
    cat "$log"
    echo "FAILED: $name"
    failed=$((failed + 1))
  fi
}

# expect TEXT COMMAND...: the command succeeds, and prints the text.
expect() {
  local text=$1 output
  shift
  output=$("$@" 2>&1) || { echo "$output"; return 1; }
  echo "$output"
  grep -qF -- "$text" <<< "$output"
}

# tally NAME LOG STATUS SUCCEEDED BROKEN: adds a test runner's counts. One can succeed without running any, which fails here.
tally() {
  local broken=$5
  if [ "$3" -ne 0 ] || [ "$4" -eq 0 ]; then
    cat "$2"
    broken=$((broken > 0 ? broken : 1))
  fi
  echo "$1: $4 tests succeeded"
  passed=$((passed + $4))
  failed=$((failed + broken))
}
