# shellcheck shell=bash disable=SC2154
# Builds the wheel, and checks it and all Python in the repository.

install_python() {
  local common=(numpy pandas polars pyarrow gymnasium distributed psutil pytest ruff mypy hatchling)
  if command -v micromamba; then
    micromamba create --yes --quiet --prefix "$work/python" --override-channels --channel conda-forge python=3.12 pip "${common[@]}"
  else
    /usr/bin/python3 -m venv "$work/python"
    "$work/python/bin/pip" install --quiet "${common[@]}"
  fi
}

in_python() { PATH=$work/python/bin:$PATH "$@"; }

python_source() {
  ruff check
  ruff format --check
  mypy
}

wheel() {
  src/python/build-wheel "$work/wheel"
  [ "$(stat --format %s "$work"/wheel/*.whl)" -lt 80000000 ]
  python .ci/notices.py "$work"/wheel/*.whl
  python -m pip install --no-index "$work"/wheel/*.whl
}

# The environment has the wheel alone, and the path has no .NET.
bare_wheel() {
  python -m venv "$work/bare"
  "$work/bare/bin/pip" install --no-index "$work"/wheel/*.whl
  local alone=(env --ignore-environment PATH="$work/bare/bin" RGTD_CACHE="$work/bare/cache")
  expect "Choose peaks" "${alone[@]}" rgtd rank samples/pumps.csv --gamma 0.9 --candidate careful,peaks,greedy
  expect tdc-ridge "${alone[@]}" rgtd run baird --rule samples/rules/TdcRidge.cs --steps 100
  expect 0.55028 "${alone[@]}" python -c 'import rgtd; print(rgtd.solve("samples/random-walk.csv", gamma=1))'
}

run_pytest() {
  local status=0 succeeded broken
  in_python pytest --quiet --color=no -p no:cacheprovider > "$work/pytest.log" 2>&1 || status=$?
  count() { tail -n 1 "$work/pytest.log" | grep -oE "[0-9]+ $1" | awk '{ n += $1 } END { print n + 0 }' || true; }
  succeeded=$(count passed)
  broken=$(count '(failed|error)')
  tally pytest "$work/pytest.log" "$status" "$succeeded" "$broken"
}

on_slurm() {
  mkdir "$work/slurm"
  cd "$work/slurm" || return
  PATH=$work/bare/bin:$PATH unshare --net --uts "$repo/.ci/slurm.sh"
}

# It runs in the background, so its counts go into a file.
check_python() {
  passed=0
  failed=0
  check "Ruff and mypy" in_python python_source
  check "the wheel, under 80 MB and with all licences" in_python wheel
  check "the wheel without .NET or any other package" in_python bare_wheel
  run_pytest
  check "an array on Slurm merges to one run" on_slurm
  echo "$passed $failed" > "$work/python.counts"
}
