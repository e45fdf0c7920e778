# shellcheck shell=bash disable=SC2154
# Packs the product and uses it from outside the checkout, by the manual's steps and with its first C# example.

platform=$(dotnet --info | awk '$1 == "RID:" { print $2 }')

pack() {
  # The analyzers have seen this code in the build for the tests.
  dotnet pack --output "$work/feed" -p:RunAnalyzers=false
  for package in RGtd RGtd.Analysis RGtd.Data RGtd.Simulation "RGtd.Cli.$platform"; do
    ls "$work/feed/$package".[0-9]*.snupkg
    # A zip file's directory has the names of its entries in plain text.
    for entry in README.md LICENSE "${package%".$platform"}.xml"; do grep -qF "$entry" "$work/feed/$package".[0-9]*.nupkg; done
  done

  python3 .ci/notices.py "$work/feed/RGtd.Cli.$platform".[0-9]*.nupkg

  # The tool has one platform's Parquet reader, which a zip file names twice. The core depends on none.
  [ "$(grep -aoF ParquetSharpNative "$work/feed/RGtd.Cli.$platform".[0-9]*.nupkg | wc -l)" -eq 2 ]
  names_parquet() { awk '/ParquetSharpNative/ { found = 1 } END { print found + 0 }' "$1/project.assets.json"; }
  [ "$(names_parquet "$repo/artifacts/obj/RGtd.Data")" -eq 1 ]
  [ "$(names_parquet "$repo/artifacts/obj/RGtd")" -eq 0 ]
  [ "$(names_parquet "$repo/artifacts/obj/RGtd.Analysis")" -eq 0 ]
}

# The user's side has a package folder of its own, since a cached package of the same version would be preferred.
as_user() {
  export NUGET_PACKAGES=$work/packages
  cd "$work/user" || return
  "$@"
}

example() { awk '/^```/ { if (inside) exit; inside = ($0 == "```csharp"); next } inside' "$repo/docs/csharp.md"; }

installed_tool() {
  dotnet new nugetconfig
  dotnet nuget add source "$work/feed" --name rgtd --configfile nuget.config
  dotnet tool install RGtd.Cli --tool-path "$work/bin"
  expect "specialized (5 features" "$work/bin/rgtd" learn "$repo/samples/random-walk.csv" --gamma 1
  "$work/bin/rgtd" solve "$repo/tests/RGtd.Tests/Samples/formats/log-flat.parquet" --gamma 0.9
  RGTD_CACHE=$work/cache expect tdc-ridge "$work/bin/rgtd" run baird --rule "$repo/samples/rules/TdcRidge.cs" --steps 100
}

fresh_project() {
  dotnet new console --output app
  dotnet add app package RGtd
  example > app/Program.cs
  dotnet run --project app -c Release -p:TreatWarningsAsErrors=true > managed.txt 2> complaints.txt
  grep specialized managed.txt
  [ ! -s complaints.txt ]
}

unoptimized_build() { expect "built without optimization" dotnet run --project app -c Debug; }

# The example gains a user's rule, found by its name, which learns in one learner and in lanes.
native_aot() {
  cp "$repo/samples/rules/TdrcAdam.cs" app
  sed -i '/^Console.WriteLine(\$"Kernel/i \
var setting = new Setting(Algorithm.FromName("tdrc-adam"), StepSize.Constant(0.5));\
var lanes = new LearnerSet(1, 0, [setting]);\
var one = new Learner(1, 0, setting.Algorithm, setting.StepSize);\
lanes.Update([1], 3, [0]);\
one.Update([1], 3, [0]);\
Console.WriteLine($"specialized rule: {lanes.GetState(0).Weights[0]:F3} {one.Weights[0]:F3}");' app/Program.cs
  dotnet publish app -p:PublishAot=true -p:TreatWarningsAsErrors=true --output native
  expect "specialized (5 features" native/app
  expect "rule: 0.500 0.500" native/app
  diff <(grep -v specialized managed.txt) <(native/app | grep -v specialized)
}

single_file() {
  { echo '#:package RGtd@*'; example; } > app.cs
  expect specialized dotnet run -c Release app.cs
}

skipped_generator() {
  dotnet new console --output skipped
  dotnet add skipped package RGtd.Simulation
  cat > skipped/Program.cs << 'CODE'
[assembly: RGtd.GtdKernels(2)]
Console.WriteLine(new RGtd.Simulation.Experiment(RGtd.Simulation.StandardProblems.Create("toy")).Run().Kernel);
CODE
  expect specialized dotnet run --project skipped -c Release
  cat > skipped/Directory.Build.targets << 'CODE'
<Project>
  <Target Name="Skip" BeforeTargets="BeforeCompile"><ItemGroup><Analyzer Remove="@(Analyzer)" /></ItemGroup></Target>
</Project>
CODE
  expect RGTD009 dotnet build skipped -c Release --no-incremental
  expect "source generator did not run" dotnet run --project skipped -c Release --no-build
}

check_as_user() {
  mkdir "$work/user"
  check "the installed tool" as_user installed_tool
  check "the manual's example in a fresh project" as_user fresh_project
  check "an unoptimized build is announced" as_user unoptimized_build
  check "the example under Native AOT" as_user native_aot
  check "the example as a single file" as_user single_file
  check "a skipped generator is announced" as_user skipped_generator
}
