#!/usr/bin/env bash
# Measures whole processes: the tool's start-up, the reproduction, one pass over large logs, and what a declaration adds to a build.
# Needs GNU time, and 3 GB in the temporary folder.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
dotnet build src/RGtd.Cli -c Release > "$work/build.log" || { cat "$work/build.log"; exit 1; }
rgtd=(dotnet "$PWD/artifacts/bin/RGtd.Cli/release/RGtd.Cli.dll")

# Prints the seconds and peak kilobytes of the fastest of some runs.
best() {
  local runs=$1
  shift
  for _ in $(seq "$runs"); do
    /usr/bin/time -o "$work/time" -f '%e %M' "$@" > "$work/out" 2>&1 || { cat "$work/out" >&2; exit 1; }
    cat "$work/time"
  done | sort -n | sed -n 1p
}

best 15 "${rgtd[@]}" learn samples/random-walk.csv --gamma 1 | awk '{ print "learn on the sample log: " $1 " s" }'
best 3 "${rgtd[@]}" reproduce --out "$work/report" | awk '{ print "reproduce: " $1 " s" }'

pass() {
  local name=$1 log=$2
  shift 2
  for verb in "learn --algorithm rgtd --c 2 --step-size 0.001" solve; do
    # shellcheck disable=SC2086
    best 3 "${rgtd[@]}" $verb "$log" --gamma 0.9 "$@" |
      awk -v what="${verb%% *}, $name" -v mb="$(($(wc -c < "$log") / 1000000))" \
        '{ printf "%s, %d MB: %.2f s, %.0f MB/s, %.0f MB of memory\n", what, mb, $1, mb / $1, $2 / 1000 }'
  done
}

for steps in 225000 2250000; do
  "${rgtd[@]}" sample random --steps "$steps" --out "$work/wide.csv" 2> /dev/null
  pass "10 feature columns" "$work/wide.csv"
done

# The same rows as state numbers, repeated up to a gigabyte: ten times as many rows for each byte.
cut -d, -f1-7 "$work/wide.csv" > "$work/part.csv"
{ cat "$work/part.csv"; for _ in $(seq 8); do tail -n +2 "$work/part.csv"; done; } > "$work/states.csv"
awk 'BEGIN { srand(1); for (s = 0; s < 100; s++) for (i = 0; i < 10; i++) printf "%f%s", 2 * rand() - 1, i < 9 ? "," : "\n" }' > "$work/features.csv"
pass "states and a table" "$work/states.csv" --features "$work/features.csv" --accept RGTD129

mkdir "$work/user"
cat > "$work/user/user.csproj" << PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
  <ItemGroup>
    <Reference Include="$PWD/artifacts/bin/RGtd/release/RGtd.dll" />
    <Analyzer Include="$PWD/artifacts/bin/RGtd.Generators/release/RGtd.Generators.dll" />
  </ItemGroup>
</Project>
PROJECT
dotnet restore "$work/user" > /dev/null
for size in none 4 10 32 64; do
  attribute=$([ $size = none ] || echo "[RGtd.GtdProblem(Features = $size, Discount = 0.9)]")
  echo "$attribute partial class P { static void Encode(in int s, System.Span<double> f) => f[s] = 1; }" > "$work/user/P.cs"
  [ $size = none ] || echo 'partial class P { static object Generated => (System.Delegate)CreateLearner; }' >> "$work/user/P.cs"
  best 5 dotnet build "$work/user" -c Release --no-restore --no-incremental | awk -v size=$size '{ print "build, declared features " size ": " $1 " s" }'
done
