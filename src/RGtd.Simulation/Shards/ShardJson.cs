using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using RGtd.Storage;

namespace RGtd.Simulation;

/// <summary>The content of a shard's file.</summary>
internal sealed record ShardJson(int Shard, int Shards, string Kernel, PlanJson Experiment, RunJson[][] Records)
{
    /// <summary>The places of the settings that each kernel ran. Up to release 1.1, one name stood for all.</summary>
    public Dictionary<string, int[]>? SettingsByKernel { get; init; }

    /// <summary>Since version 3: each target's own runs as [target][setting][run], if they are kept.</summary>
    public RunJson[][][]? TargetRecords { get; init; }

    /// <summary>Since version 4: as <see cref="Share.CutsRuns"/>.</summary>
    public bool? CutsRuns { get; init; }

    public static Dictionary<string, int[]> GroupByKernel(string[] kernels) => kernels
        .Index()
        .GroupBy(setting => setting.Item, setting => setting.Index)
        .ToDictionary(group => group.Key, group => group.ToArray());

    public string[] KernelOfEachSetting()
    {
        string[] kernels = [.. Experiment.Settings.Select(_ => Kernel)];
        foreach ((string kernel, int[] settings) in SettingsByKernel ?? [])
        {
            foreach (int setting in settings)
            {
                kernels[Guard.InRange(setting, 0, kernels.Length - 1, "A kernel's setting")] = kernel;
            }
        }

        return kernels;
    }
}

/// <summary>One run. Its numbers are little-endian doubles in Base64, which keeps them short and exact.</summary>
internal sealed record RunJson(RunOutcome Outcome, byte[] Theta, byte[] Average, byte[] Curve)
{
    public static RunJson Of(RunRecord run) =>
        new(run.Outcome, ToBytes(run.Weights), ToBytes(run.Averages), ToBytes(run.Curve));

    /// <summary>The records of some runs of a plan.</summary>
    /// <exception cref="ArgumentException">A run has too few numbers, or too many.</exception>
    public static RecordBook ToBook(RunJson[] runs, Plan plan)
    {
        // No room is made for numbers that the file does not have.
        RunJson? finished = Array.Find(runs, run => run.Outcome == RunOutcome.Finished);
        if (finished is not null && finished.Theta.Length != (long)plan.WeightCount * sizeof(double))
        {
            throw Misfit();
        }

        RecordBook book = finished is null
            ? new(runs.Length, plan.Metrics, points: 0, featureCount: 0)
            : new(runs.Length, plan.Metrics, plan.CurveSteps().Length, plan.WeightCount);
        foreach ((int place, RunJson run) in runs.Index())
        {
            book.Outcomes[place] = run.Outcome;
            if (run.Outcome == RunOutcome.Finished)
            {
                Copy(run.Theta, book.Weights(place));
                Copy(run.Average, book.Averages(place));
                Copy(run.Curve, book.Curve(place));
            }
        }

        return book;
    }

    public static ArgumentException Misfit() => new("Its records do not fit its experiment.");

    private static byte[] ToBytes(ReadOnlySpan<double> numbers) => MemoryMarshal.AsBytes(numbers).ToArray();

    private static void Copy(byte[] bytes, Span<double> numbers)
    {
        if (bytes.Length != numbers.Length * sizeof(double))
        {
            throw Misfit();
        }

        bytes.CopyTo(MemoryMarshal.AsBytes(numbers));
    }
}

/// <summary>A whole plan.</summary>
internal sealed class PlanJson : PlanHeadingJson
{
    [JsonConstructor]
    public PlanJson()
    {
    }

    public PlanJson(Plan plan)
        : base(plan)
    {
        Metrics = [.. plan.Metrics];
        KeepsCurves = plan.KeepsCurves;
        Settings = [.. plan.Settings.Select(setting => new SettingJson(setting))];
        References = [.. plan.References.Select(values => Metrics.Where(values.ContainsKey).Select(metric => values[metric]).ToArray())];
        Reachable = [.. plan.Reachable];
        RankBy = plan.RankBy;
        FreshRuns = plan.FreshRuns;
        Source = [.. plan.Source];
        Start = plan.Start;
        TargetStarts = plan.Targets.IsEmpty ? null : [.. plan.Targets.Select(target => target.Start)];
        Warnings = [.. plan.Warnings.Messages()];
        WarningCodes = [.. plan.Warnings.Codes()];
    }

    [JsonRequired]
    public Metric[] Metrics { get; set; } = [];

    [JsonRequired]
    public SettingJson[] Settings { get; set; } = [];

    /// <summary>The metrics at each setting's fixed point, as [setting][metric].</summary>
    [JsonRequired]
    public double[][] References { get; set; } = [];

    [JsonRequired]
    public string[] Warnings { get; set; } = [];

    /// <summary>Release 1.0 wrote neither this nor the next five.</summary>
    public string[] WarningCodes { get; set; } = [];

    public Metric[][] Reachable { get; set; } = [];

    public RankBy RankBy { get; set; }

    public int FreshRuns { get; set; }

    public string[] Source { get; set; } = [];

    public StartOfEpisodes? Start { get; set; }

    /// <summary>Since version 2: false if each run has only its first and last records.</summary>
    public bool KeepsCurves { get; set; } = true;

    /// <summary>Since version 3: where the episodes of each target start.</summary>
    public StartOfEpisodes?[]? TargetStarts { get; set; }

    public Plan ToPlan() => new()
    {
        KeepsCurves = KeepsCurves,
        Problem = Problem,
        Fingerprint = ProblemSha256,
        Version = RgtdVersion,
        Command = Command,
        FeatureCount = FeatureCount,
        Discount = Gamma,
        Runs = (int)Guard.InRange(Runs, 1, int.MaxValue, "runs"),
        Steps = Guard.InRange(Steps, 1, LaneSamples.MostSteps, "steps"),
        Seed = Seed,
        Sampling = Sampling,
        RecordEvery = Guard.InRange(RecordEvery, 1, LaneSamples.MostSteps, "recordEvery"),
        Metrics = [.. Metrics],
        Settings = [.. Settings.Select(setting => setting.ToSetting())],
        References = [.. References.Select(values => Metrics.Zip(values).ToDictionary())],
        Reachable = [.. Settings.Select((_, setting) => Reachable.ElementAtOrDefault(setting) ?? [])],
        RankBy = RankBy,
        FreshRuns = (int)Guard.InRange(FreshRuns, 0, 10_000_000, "freshRuns"),
        Source = [.. Source],
        Start = Fitting(Start),
        Targets = [.. Targets?.Select(Planned) ?? []],
        Warnings = [.. Warnings.Select(StoredWarning), .. WarningsOfRules().Distinct()],
    };

    private StartOfEpisodes? Fitting(StartOfEpisodes? start) => start?.Features.Length == FeatureCount ? start : null;

    private PlannedTarget Planned(TargetJson target, int place) =>
        new(target.Name, target.Gamma) { Start = Fitting(TargetStarts?.ElementAtOrDefault(place)) };

    private Warning StoredWarning(string message, int place) =>
        Warning.FromStored(WarningCodes.ElementAtOrDefault(place), message);

    private IEnumerable<Warning> WarningsOfRules() =>
        from setting in Settings
        where setting.HasFormerHash()
        select Catalogue.RuleMayDiffer(setting.Algorithm);
}

[JsonSerializable(typeof(ShardJson))]
[JsonSerializable(typeof(JsonElement))]
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class ShardJsonContext : JsonSerializerContext
{
    public static JsonCodec Codec => field ??=
        new(Default, JsonCodec.Names<Metric>(), JsonCodec.Names<Sampling>(), JsonCodec.Names<RunOutcome>(), JsonCodec.Names<RankBy>());
}
