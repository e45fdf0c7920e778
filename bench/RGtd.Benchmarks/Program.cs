using System.Diagnostics;
using System.Runtime.Intrinsics.X86;
using RGtd;
using RGtd.Benchmarks;

[assembly: GtdKernels(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 20, 24, 32, 48, 64)]

// Runs RGtd and its opponents in turn, through the public API with its checks on, and prints the ratios.
using var baseline = new Baseline();
var sweeps = new SweepComparison(baseline);
var learners = new LearnerComparison(baseline);
OrderedDictionary<string, Action> parts = new()
{
    ["collision"] = sweeps.OnCollision,
    ["lanes"] = learners.InLanes,
    ["run"] = sweeps.OnRandomMdp,
    ["one"] = learners.OneLearner,
    ["traces"] = learners.WithTraces,
    ["release"] = learners.AgainstRelease,
    ["control"] = new ControlComparison(baseline).OnMountainCar,
    ["rooms"] = sweeps.InFourRooms,
    ["targets"] = SweepComparison.WithManyTargets,
    ["jax"] = SweepComparison.AgainstJax,
    ["threads"] = SweepComparison.OnTwoThreads,
    ["user"] = LearnerComparison.UsersRule,
    ["sparse"] = LearnerComparison.Sparse,
};

if (args is not ["compare", .. var asked] || !asked.All(parts.ContainsKey))
{
    Console.Error.WriteLine($"Usage: compare [PART...], where the parts are: {string.Join(' ', parts.Keys)}");
    return 2;
}

foreach (string part in asked.Length > 0 ? asked : [.. parts.Keys])
{
    parts[part]();
}

// Most users have no AVX-512.
if (Avx512F.IsSupported)
{
    Console.WriteLine("With both sides held to AVX2:");
    var again = new ProcessStartInfo("dotnet", Environment.GetCommandLineArgs());
    again.Environment["DOTNET_EnableAVX512"] = "0";
    using Process child = Process.Start(again)!;
    child.WaitForExit();
    return child.ExitCode;
}

return 0;
