using static RGtd.Cli.PropertyOptions<RGtd.Simulation.Experiment>;

namespace RGtd.Cli;

/// <summary>All that defines the experiment of <c>run</c>. Where and how to run it is not here.</summary>
internal sealed class ExperimentFlags(FlagSet flags, InputFiles? stored = null)
{
    public const string AboutSampling = "Whether states are drawn independently, or along trajectories with episodes.";

    public const string AboutKernel = "Which kernel to run on; specialized fails where there is none, and written runs "
        + "the rule's own method. Default: auto.";

    public const string AboutRanking =
        "Ranks settings by their return or value error (else RMSPBE) over all records, or after the last step.";

    private readonly Flag<string?> _input = flags.Argument<string?>(
        "problem", $"{ProblemFlags.Help} Or a C# file with a [GtdProblem].", ArgumentArity.ZeroOrOne);
    private readonly SettingFlags _settings =
        new(flags, "rgtd-reduced, with gtd2 on singular and td in control", "tuned", hasControl: true);
    private readonly Flag<string[]> _ownLists = flags.Repeated(
        "--for", "algorithms:option=list", "A list for some algorithms alone, as in tdc,gtd2:step-ratio=2^-2..2^2.");
    private readonly Flag<Func<Experiment, Experiment>>[] _options = [.. Options.Select(each => each.AddTo(flags))];
    private readonly ProblemFlags _problem = new(flags, stored);

    /// <summary>An experiment's properties besides its problem and grid, in the order of a command.</summary>
    public static PropertyOption<Experiment>[] Options { get; } =
    [
        List(
            "metrics",
            $"Any of {Values.Choices<Metric>(", ")}. Default: all.",
            Values.Choice<Metric>,
            experiment => experiment.Metrics,
            (experiment, metrics) => experiment with { Metrics = metrics }),
        One(
            "runs",
            "count",
            "Runs of each setting. Default: 30.",
            Values.Count,
            experiment => experiment.Runs,
            (experiment, runs) => experiment with { Runs = runs }),
        Count(
            "steps",
            "Updates in a run. Default: 100000.",
            experiment => experiment.Episodes is null ? experiment.Steps : null,
            (experiment, steps) => experiment with { Steps = steps }),
        Count(
            "episodes",
            "Episodes in a run, in place of --steps. Each then has a record.",
            experiment => experiment.Episodes,
            (experiment, episodes) => experiment with { Episodes = episodes }),
        Count(
            "time-limit",
            "With --backup or --episodes, the steps after which an episode is cut off. "
            + "Default: the problem's, or 10000.",
            experiment => experiment.TimeLimit,
            (experiment, limit) => experiment with { TimeLimit = limit }),
        List(
            "keep",
            "Fields of the rules, such as theta, to keep for each run at each record. They go to kept.npz in --out.",
            name => name,
            experiment => experiment.Keep,
            (experiment, fields) => experiment with { Keep = fields }),
        One(
            "seed",
            "number",
            "The seed of the samples. Default: 0.",
            Values.Seed,
            experiment => experiment.Seed,
            (experiment, seed) => experiment with { Seed = seed }),
        Choice<Sampling>(
            "sampling",
            $"{AboutSampling} Default: iid, or trajectory on collision, in the four rooms, and for rules with traces.",
            experiment => experiment.Sampling,
            (experiment, sampling) => experiment with { Sampling = sampling }),
        Count(
            "record-every",
            "Updates between measurements, over which average errors are taken. Default: a hundredth of the steps, "
            + "or one episode.",
            experiment => experiment.RecordEvery,
            (experiment, distance) => experiment with { RecordEvery = distance }),
        Choice<KernelChoice>(
            "kernel",
            AboutKernel,
            experiment => experiment.Kernel == KernelChoice.Auto ? null : experiment.Kernel,
            (experiment, kernel) => experiment with { Kernel = kernel }),
        One(
            "fresh-runs",
            "count",
            "Further runs that score each algorithm's best setting; 0 for none. Default: as many as --runs, if an "
                + "algorithm has several settings.",
            text => (int)Values.Whole(text, 0, int.MaxValue),
            experiment => experiment.FreshRuns,
            (experiment, runs) => experiment with { FreshRuns = runs }),
        Choice<RankBy>(
            "rank-by",
            $"{AboutRanking} Default: average.",
            experiment => experiment.RankBy == RankBy.Average ? null : experiment.RankBy,
            (experiment, rankBy) => experiment with { RankBy = rankBy }),
    ];

    /// <summary>The problem, or else the first of these options that was given.</summary>
    public string? FirstGiven => _input.Value ?? flags.All.Find(flag => flag.IsGiven)?.Name;

    /// <summary>Reads the files, and loads the rules.</summary>
    public Job Read()
    {
        string input = _input.Value
            ?? throw new ArgumentException("Name a problem to run, as in rgtd run baird, or give --job.");
        if (flags.Parsed.GetResult("--steps") is not null && flags.Parsed.GetResult("--episodes") is not null)
        {
            throw new ArgumentException("Give the length of a run as --steps or as --episodes, and not both.");
        }

        ProblemSource problem = _problem.Read(input);
        RuleSource[] rules = _settings.Rules(_problem.Files);
        string[] own = RuleLoader.Load(rules);
        Experiment With(string[] usual) => problem.Experiment with
        {
            Grid = _settings.Read(usual) with { ByAlgorithm = SettingFlags.ReadOwnLists(_ownLists.Value) },
        };

        // R-GTD alone would misrepresent control, and would not show what the singular problem is there for.
        string? rival = With(own).IsControl ? "td" : input == "singular" ? "gtd2" : null;
        Experiment experiment = With(own.Length == 0 && rival is not null ? ["rgtd-reduced", rival] : own);
        return new(problem, rules, Changed(experiment, _options));
    }
}
