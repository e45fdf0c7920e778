namespace RGtd.Data;

/// <summary>
/// A log that has been read from a file, whose format is known by its content. One that is larger than a share of the
/// memory lies in temporary files that have no name.
/// </summary>
public sealed class LogFile : TransitionLog, IDisposable
{
    private LogFile(Steps steps, StateFeatures features)
    {
        Features = features.Map;
        Transitions = RowWeights.Add(steps, features.Transitions) with
        {
            Ratios = steps[Role.Rho]?.Numbers,
            Targets = steps[Role.TargetProb]?.Numbers,
            Behaviors = steps[Role.BehaviorProb]?.Numbers,
        };
        WeightLabels = features.Labels;
        Reading = new(steps, features.Notes, features.Filled);
        LowerIsBetter = steps.Has(Role.Cost);
        Horizon = steps.Options.Horizon;
        Warnings = [.. steps.Doubts.Where(doubt => !doubt.Refuses).Distinct(), .. IdleOptions(steps)];
        if (steps is { HasFeatures: false, States: [var state], Time: { } time })
        {
            StateWithTime = Role.State.Option(state, time);
        }
    }

    /// <summary>The labels of one-hot states in the order of the weights; null if they keep their numbers.</summary>
    public IReadOnlyList<string>? StateLabels => Features.IsOneHot ? WeightLabels : null;

    /// <summary>Which column has which role, and what was derived or dropped.</summary>
    public LogReading Reading { get; }

    /// <summary>What a saved model needs to number another log's states or words alike.</summary>
    internal IReadOnlyList<string>? WeightLabels { get; }

    internal override FeatureMap Features { get; }

    internal override Transitions Transitions { get; }

    internal override bool LowerIsBetter { get; }

    internal override int? Horizon { get; }

    internal override string? StateWithTime { get; }

    internal override IEnumerable<Finding> Warnings { get; }

    /// <summary>Reads a log.</summary>
    /// <exception cref="IOException">A file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">The log is bad, or can be read in two ways.</exception>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public static LogFile Open(string path, LogOptions? options = null)
    {
        options ??= new();
        using InputFile file = options.Files.Open(path);
        return Read(file, options);
    }

    /// <summary>Reads a log from a stream, such as standard input.</summary>
    /// <param name="stream">The content. It is left open.</param>
    /// <param name="name">What to call it in messages.</param>
    /// <param name="options">How to read it.</param>
    /// <inheritdoc cref="Open(string, LogOptions?)" path="/exception"/>
    public static LogFile FromStream(Stream stream, string name, LogOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        options ??= new();
        using InputFile file = options.Files.Open(name, stream);
        return Read(file, options);
    }

    /// <summary>There is nothing to close. The columns stay for as long as this log or a result needs them.</summary>
    public void Dispose()
    {
    }

    internal static LogFile Read(InputFile file, LogOptions options) => LogReader.Read(file, options, steps =>
    {
        var axes = new TableAxes(steps, steps.All(Role.State));
        steps = CutOffs.Balance(steps);
        StateFeatures features = StateFeatures.Of(steps, axes);
        steps = StepChances.Add(steps, axes, features).Doubt(axes.Warnings);
        return (steps, new LogFile(steps, features));
    });

    /// <summary>The options that make no difference to this log.</summary>
    private static IEnumerable<Finding> IdleOptions(Steps steps)
    {
        LogOptions options = steps.Options;
        bool IsIdle(Role role) => options.Columns.GetValueOrDefault(role.Name())?.Length > 0 && !steps.Has(role);
        bool isOneHot = !steps.HasFeatures && options.FeatureTable is null;
        const string OfRole = "with the other options, that role is not needed";
        const string OfFeatures = "the log has features, and --column phi= would set them aside";
        const string OfStates = "it fills feature columns, and the log has states";
        const string OnPolicy = "the log is taken as on-policy";
        (bool IsIdle, string Option, string Why)[] checks =
        [
            .. Roles.Mappable.Select(role => (IsIdle(role), $"--column {role.Name()}", OfRole)),
            (options.StateCount is not null && !isOneHot, "--states", OfFeatures),
            (options.Intercept && isOneHot, "--intercept", "one-hot states can hold a constant already"),
            (options.Missing is not null && !steps.HasFeatures, "--missing", OfStates),
            (options.BehaviorProbabilityOf is not null && options.OnPolicy, "--behavior-prob-of", OnPolicy),
            (options.TargetProbabilityOf is not null && options.OnPolicy, "--target-prob-of", OnPolicy),
        ];
        return checks.Where(check => check.IsIdle).Select(check => Catalogue.IgnoredOption(check.Option, check.Why));
    }
}
