namespace RGtd.Simulation;

/// <summary>Refuses an experiment that cannot be run, before any work is done.</summary>
internal static class Validator
{
    public const int MostRuns = 10_000_000;

    private const long MostKeptFields = 1L << 26;
    private const long ExactInSingle = 1 << 24;
    private const long MostRecordedNumbers = 1L << 29;

    // What a record costs besides its numbers, counted in doubles.
    private const int RecordOverhead = 5;

    public static void Check(Experiment experiment)
    {
        Guard.InRange(experiment.Runs, 1, MostRuns, "The number of runs");
        Guard.InRange(experiment.FreshRuns ?? 0, 0, MostRuns, "The number of fresh runs");
        Guard.Defined(experiment.RankBy);
        Guard.InRange(experiment.Steps, 1, LaneSamples.MostSteps, "The number of steps");
        Guard.InRange(experiment.Episodes ?? 1, 1, LaneSamples.MostSteps, "The number of episodes");
        Guard.InRange(experiment.TimeLimit ?? 1, 1, LaneSamples.MostSteps, "The time limit");
        Guard.InRange(experiment.RecordEvery ?? 1, 1, long.MaxValue, "The distance between records");
        Guard.InRange(experiment.Threads ?? 1, 1, 4096, "The number of threads");
        if (experiment.InitialWeights is { } weights)
        {
            int features = experiment.Problem?.FeatureCount ?? experiment.Simulator!.FeatureCount;
            int actions =
                !experiment.IsControl ? 1 : experiment.Problem?.ActionCount ?? experiment.Simulator!.ActionCount;
            int needed = weights.Count == features ? features : features * actions;
            Guard.Features([.. weights], needed, nameof(experiment.InitialWeights));
        }

        if (Mismatch(experiment) is { } mismatch)
        {
            throw new ArgumentException(mismatch);
        }

        if (experiment.Simulator is not null && experiment.Sampling is not (null or Sampling.Trajectory))
        {
            throw new ArgumentException("A simulator cannot draw states independently. Use trajectory sampling.");
        }

        if (experiment is { Sampling: Sampling.Iid, Remembering: { } algorithm })
        {
            throw new ArgumentException($"{algorithm} remembers earlier steps, so it cannot learn from iid samples. Use trajectory sampling.");
        }
    }

    /// <summary>Refuses settings whose results would be those of rounding, and not of their rule.</summary>
    /// <param name="squaredLength">The mean of ‖φ‖².</param>
    public static void CheckPrecision(Plan plan, double squaredLength)
    {
        // Steps that together move a value by under 0.1% give the same result in either precision.
        bool Matters(Setting setting) => setting.StepSize.At(0) * squaredLength * plan.Steps > 1e-3;
        IEnumerable<Setting> moving = plan.Settings.Where(Matters);
        if (Catalogue.StepsTooSmall(moving, plan.Steps, squaredLength).FirstOrDefault() is { } tooSmall)
        {
            throw new ArgumentException(tooSmall.Message);
        }

        static bool CountsInSingle(Setting setting) => setting.Algorithm.Precision == Precision.Single
            && setting.Algorithm.Variant.Columns.Contains(CompilerServices.StepColumn.Count);
        if (plan.Steps > ExactInSingle && plan.Settings.FirstOrDefault(CountsInSingle) is { } counting)
        {
            throw new ArgumentException(
                $"The rule {counting.Algorithm.Name} reads the step's Count, which single precision rounds after "
                + Invariant($"{ExactInSingle:N0} steps. Use double precision."));
        }
    }

    public static void CheckKeptSize(Plan plan)
    {
        double kept = (double)plan.Records * plan.KeptLength * plan.Runs * plan.Settings.Length;
        if (kept > MostKeptFields)
        {
            throw new ArgumentException(
                Invariant($"The fields to keep would take {kept * sizeof(double) / (1 << 20):N0} MiB: ")
                + Invariant($"{plan.Settings.Length:N0} × {plan.Runs:N0} × {plan.Records:N0} × {plan.KeptLength:N0} ")
                + "settings, runs, records and numbers. "
                + "The most is 512 MiB. Take fewer runs or settings, or a larger --record-every.");
        }
    }

    public static void Check(Plan plan)
    {
        CheckKeptSize(plan);
        if (plan.Settings.DistinctBy(setting => setting.Algorithm.Precision).Count() > 1)
        {
            throw new ArgumentException("The algorithms of one experiment must have the same precision.");
        }

        long numbersPerRun = (3 * plan.Metrics.Length) + plan.WeightCount + RecordOverhead;
        if (numbersPerRun * plan.Runs * plan.Settings.Length > MostRecordedNumbers)
        {
            throw new ArgumentException(
                "The summaries of these runs and settings would take more than 4 GiB. Split the settings over several "
                + "experiments.");
        }

        // All learners of a run are at work at once, each with a few vectors.
        long numbersPerLearner = (3 + plan.Metrics.Length) * (plan.FeatureCount + RecordOverhead);
        if (numbersPerLearner * plan.Targets.Length * plan.Settings.Length > MostRecordedNumbers)
        {
            throw new ArgumentException(
                "The learners of these targets and settings would take more than 4 GiB. Split the settings over several "
                + "experiments, or take one target at a time.");
        }
    }

    /// <summary>What the problem cannot give; null if there is nothing.</summary>
    private static string? Mismatch(Experiment experiment) => experiment switch
    {
        { Simulator.HasActions: false, Grid.AsksForControl: true } or { IsControl: true, Problem.ActionCount: 1 } =>
            "Control needs a problem with a choice of actions, and this has none.",
        { HasAgents: true, Sampling: Sampling.Iid } => "Control and episodes need trajectories, and not iid samples.",
        { HasAgents: false, TimeLimit: not null } => "A time limit applies only with --backup or --episodes.",
        { Problem.Targets: [_, ..] } when experiment.IsControl || experiment.Keep.Count > 0 =>
            "A backup and fields to keep are for one target at a time. Choose it with --target.",
        { IsControl: false, Episodes: not null, Problem: { Targets: [_, ..] } or { Whole: not null } } =>
            "Targets share one stream, which is counted in steps and not in episodes.",
        _ => null,
    };
}
