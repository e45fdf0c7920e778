namespace RGtd.Data;

/// <summary>What takes the place of a blank feature.</summary>
public enum MissingValues
{
    /// <summary>The feature's last value in the episode, or else its mean.</summary>
    Previous,

    /// <summary>The feature's mean over the log.</summary>
    Mean,
}

/// <summary>What the last row of an episode means.</summary>
public enum EpisodeEnd
{
    /// <summary>Nothing follows it.</summary>
    Terminated,

    /// <summary>The log stops there, but the process would have gone on.</summary>
    Truncated,
}

/// <summary>What a blank reward means.</summary>
public enum BlankReward
{
    /// <summary>There was none, as where only an episode's outcome is written down.</summary>
    Zero,

    /// <summary>It is not known, so the step is left out. The step before still leads to its state.</summary>
    Drop,
}

/// <summary>How to read a log.</summary>
public sealed record LogOptions : InputOptions
{
    /// <summary>
    /// The number of states, for a log whose states are one-hot; other logs ignore it. The default is one more than the
    /// largest in the log.
    /// </summary>
    public int? StateCount { get; init; }

    /// <summary>The labels of one-hot states in the order of the weights, to number them as another log did.</summary>
    public IReadOnlyList<string>? StateLabels { get; init; }

    /// <summary>Renumbers one-hot states whose numbers are large and far apart. States with names always are.</summary>
    public bool CompactStates { get; init; }

    /// <summary>Appends a constant feature. By default, a log with episodes gets one if it lacks one.</summary>
    public bool Intercept { get; init; }

    /// <summary>Takes the features exactly as they are given.</summary>
    public bool NoIntercept { get; init; }

    /// <summary>Values are sums over this many first steps, so it does not matter how longer episodes end.</summary>
    public int? Horizon { get; init; }

    /// <summary>How to fill blank features. Without it, they are refused.</summary>
    public MissingValues? Missing { get; init; }

    /// <summary>What an episode's last row means where no flag is set on it. By default, it is truncated.</summary>
    public EpisodeEnd? EpisodeEnd { get; init; }

    /// <summary>An episode's row of this number is truncated, even if it is flagged as terminated.</summary>
    public int? TimeLimit { get; init; }

    /// <summary>Says that the discount will be 0. The log then needs no states and no next states.</summary>
    public bool IsBandit { get; init; }

    /// <summary>Estimates the behavior policy from the logged actions.</summary>
    public bool EstimateBehavior { get; init; }

    /// <summary>Takes every importance ratio as 1, whatever columns the log has.</summary>
    public bool OnPolicy { get; init; }

    /// <summary>
    /// The log's own names for columns, by their standard names: <c>reward</c> → <c>payoff</c>. For <c>phi</c> and
    /// <c>next_phi</c>, give the stem of numbered columns or a list with commas. An empty name says that there is no
    /// such column.
    /// </summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>
    /// The library that wrote the log, such as <c>gymnasium-vector</c>, <c>dm-env</c>, <c>rlds</c>, <c>torchrl</c> or
    /// <c>ppo</c>; or <c>plain</c>, if each row is one whole step. By default, one is taken where the file proves it.
    /// </summary>
    public string? Layout { get; init; }

    /// <summary>The value that padding has for its state, such as −999 or 0. NaN stands for a blank.</summary>
    public double? Filler { get; init; }

    /// <summary>A number that stands for a blank in rewards and features, such as −999.</summary>
    public double? MissingCode { get; init; }

    /// <summary>What a blank reward means. Without it, one is refused unless its row only shows a last state.</summary>
    public BlankReward? BlankReward { get; init; }

    /// <summary>Leaves out the rows that were logged or exported more than once.</summary>
    public bool DropRepeats { get; init; }

    /// <summary>The one of two actions whose probability the behavior's column holds, whichever was taken.</summary>
    public string? BehaviorProbabilityOf { get; init; }

    /// <summary>The same for the target's column.</summary>
    public string? TargetProbabilityOf { get; init; }

    /// <summary>The columns that mean nothing. They get no role, and no audit asks about them.</summary>
    public IReadOnlyList<string> Ignored { get; init; } = [];

    /// <summary>Gets the share of the file that has been read, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the reading.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The policies to be ranked, if the log is read for that.</summary>
    internal IReadOnlyList<CandidateSource>? Candidates { get; init; }

    /// <summary>The number of features of a model that is resumed.</summary>
    internal int? ModelFeatureCount { get; init; }
}
