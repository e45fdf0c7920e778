namespace RGtd.Simulation;

/// <summary>A share of an experiment's runs, as it is stored.</summary>
/// <param name="Share">Which runs.</param>
/// <param name="Plan">The whole experiment.</param>
/// <param name="Kernels">The kernel that ran each setting.</param>
/// <param name="Records">Its runs, as [setting][run].</param>
internal sealed record Shard(Share Share, Plan Plan, string[] Kernels, RunRecord[][] Records)
{
    private static readonly ChecksummedJson Format = new("rgtd-shard", 5, "shard");

    /// <exception cref="InvalidDataException">The file is damaged, from a newer release, or no shard.</exception>
    public static Shard Load(string path) => Format.Read(path, ShardJson.Read);

    public void Save(string path) => Format.Write(path, ShardJson.Of(this));

    /// <summary>The result of a shard that has all the runs.</summary>
    /// <param name="experiment">One on the same problem, for fresh seeds and curves that were not kept.</param>
    public ExperimentResult AsResult(Experiment? experiment, CancellationToken cancellation = default)
    {
        bool hasRules = Plan.Settings.All(setting => !setting.Algorithm.Rule.IsAbsent);
        PreparedExperiment? prepared =
            experiment is not null && hasRules ? Planner.Revive(Plan, experiment, cancellation) : null;
        if (prepared is not null && Plan.Warnings.Any(IsDoubt) && !RepeatsItsFirstRun(prepared))
        {
            throw new ArgumentException("A rule's constants have changed since the shards were run.");
        }

        return new(Plan with { Warnings = Plan.Warnings.RemoveAll(IsDoubt) }, Kernels, Records, prepared);
    }

    /// <summary>
    /// Release 1.1 did not record all of a rule's constants, so further runs might be of another rule.
    /// </summary>
    private static bool IsDoubt(Finding warning) => warning.Kind == FindingKind.RuleMayDiffer;

    private bool RepeatsItsFirstRun(PreparedExperiment prepared)
    {
        static bool IsNear(double stored, double again) => Math.Abs(stored - again) <= 1e-6 * Math.Abs(stored);
        static bool Agree(RunRecord[] stored, RunRecord[] again) => stored[0].Outcome == again[0].Outcome
            && stored[0].Averages.ToArray().Zip(again[0].Averages.ToArray(), IsNear).All(isNear => isNear);
        return Records.Zip(prepared.Run(Plan, firstRun: 0, runs: 1), Agree).All(agree => agree);
    }
}
